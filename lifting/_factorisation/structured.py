"""The structured scheme of a symmetric bank of even length.

Given a symmetric low-pass and an antisymmetric high-pass, both centred between samples 2n and 2n + 1, whose polyphase
determinant is a monomial. The determinant's outer terms vanish, so the lengths differ by a multiple of 4, and the
longer filter is a shorter one of its kind lifted by an antisymmetric step. Taking such steps off leaves a base of two
filters of one length. In the banks of codecs that is Haar's, d -= s and s += d/2; a longer base is factored by
monomial steps. Guarantees: the steps make 1 of a constant 1 in the low band, there is no swap, the scheme's last steps
are antisymmetric, and it is multiplied back. Filters centred one sample later get the same constants, and a swap.
"""

from filterbank import FilterBank
from filterbank._internal import two_band_filters
from laurent import Laurent, z
from laurent._internal import tidy
from numfield import Number
from numfield._internal import certify

from .._schemes.scheme import Scheme
from .._steps.steps import Step
from .euclid import Node
from .problem import LiftingProblem, laurent_of, steps_of, taps_of
from .stable import kill, magnitude
from .taps import ZERO, Divider, FieldTaps

_WIDTH = 24
_ONE = FieldTaps(0, (Number(1),))


def has_structure(bank: FilterBank) -> bool:
    """Whether the analysis filters are exact, and as the theorem needs them."""
    low, high = two_band_filters(bank, "lifting")[2:]
    if not (isinstance(low, Laurent) and isinstance(high, Laurent) and low(1)):
        return False
    first, second = low.symmetry(), high.symmetry()
    if not (first and second and (first.sign, second.sign) == (1, -1)):
        return False
    return first.power % 2 == 1 and (first.power - second.power) % 4 == 0


def structured_schemes(bank: FilterBank) -> list[Scheme]:
    """Exact structured schemes that differ in the steps of their base: the fewest steps and least constants first."""
    problem = LiftingProblem(bank)
    is_late = (problem.cores[0].low + problem.cores[0].high) % 4 == 3
    gain = problem.cores[0](1)
    factors = gain, problem.determinant(1) / (-gain if is_late else gain)
    powers = [(core.low + core.high) // 4 for core in problem.cores]
    rows = [core.shift(-2 * power - is_late) / factor for core, power, factor in zip(problem.cores, powers, factors)]
    low, high = (tidy(root * factor).shift(power) for root, factor, power in zip(problem.roots, factors, powers))
    last_steps = _peel(rows)
    schemes = [Scheme((*steps, *last_steps), (low, high)) for steps in _base_steps(rows)]
    schemes = list(map(_one_sample_later, schemes)) if is_late else schemes
    certify(schemes[0].analysis() == tuple(problem.filters), "the product of the lifting steps")
    return schemes


def _one_sample_later(scheme: Scheme) -> Scheme:
    """The scheme of z times the filters: d takes the part of s, and z·s that of d."""
    steps = (Step("update", f / z) if target else Step("predict", f * z) for target, f in scheme._passes)
    return Scheme((*steps, Step("swap")), (scheme.scale[0], scheme.scale[1] * z))


def _peel(rows: list[Laurent]) -> list[Step]:
    """Shorten the rows, in place, to one length. Returns the antisymmetric steps that lengthen them again."""
    steps = []
    while rows[0].span != rows[1].span:
        k = int(rows[1].span > rows[0].span)
        step, other = Laurent(0), rows[1 - k]
        while rows[k].span > other.span:
            reach = (rows[k].span - other.span) // 4
            term = (z**reach - z**-reach) * (rows[k][rows[k].high] / other[other.high])
            step, rows[k] = step + term, rows[k] - term.upsample(2) * other
        steps.append(Step(("update", "predict")[k], step))
    return steps[::-1]


def _base_steps(rows: list[Laurent]) -> list[tuple[Step, ...]]:
    """Ways to factor the base with the scale (1, 1): shorten the low-pass's cosets until the odd one is a monomial."""
    beam, ends = [Node.start((taps_of(rows[0]).cosets(), taps_of(rows[1]).cosets()), _ONE)], []
    while beam:
        ends += [_to_one(node).finished() for node in beam if node.row[1].span == 0]
        successors = [
            node.after(target, *kill(node.row, target, end))
            for node in beam
            for target in (0, 1)
            for end in (0, 1)
            if node.row[1].span > 0 and node.row[target].span >= node.row[1 - target].span
        ]
        beam = sorted(successors, key=lambda node: _largest([step for _, step in node.moves]))[:_WIDTH]
    ends.sort(key=lambda factors: (len(factors.moves), _largest([step for _, step in factors.moves])))
    return list(dict.fromkeys(steps_of(f, [laurent_of(step) for _, step in f.moves]) for f in ends))


def _to_one(node: Node) -> Node:
    """From a row whose second entry is a monomial to the row (1, 0)."""
    excess = node.row[0].plus(_ONE.negated())
    if excess.values:
        node = node.after(0, Divider(excess, node.row[1]).quotient(0), _ONE)
    return node.after(1, node.row[1], ZERO)


def _largest(steps: list[FieldTaps]) -> float:
    return max(magnitude(value) for step in steps for value in step.values)
