"""Searching for a stable scheme. Floats only rank the candidates here; `euclid` builds and checks the winner.

An orthogonal bank is a lattice of rotations, each within ±45° after a swap. A rotation by the angle with tangent τ
and cosine c is two shears and a scaling diag(c, 1/c), in either order of the shears. With the scalings so far
moved to the end as diag(σ, 1/σ), the two orders have the constants

    σ²τ and τc²/σ², leaving σ/c;    or    τ/σ² and τc²σ², leaving σc.

Taking the first when σ ≤ 1 and the second when σ > 1 keeps every constant within 1 and σ within √2. A beam over
the orders does better. A second beam leaves the lattice: any 2n monomial steps that remove n terms at each end
of the cosets cost the same.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import log
from typing import NamedTuple, Protocol, Self, cast

from flint import acb, arb

from numfield import Number

from .euclid import Node, TapsRow, with_entry
from .taps import ZERO, Coefficient, Divider, FieldTaps, UndecidedError, inverse, require_nonzero

# Each item of a plan is a column to shorten, and the end of it: 0 the low one, 1 the high one.
ShorteningPlan = tuple[tuple[int, int], ...]
_BeamState = tuple[float, ShorteningPlan, TapsRow]  # the largest constant so far, the steps, and a row

_WIDTH = 192
_MARGIN = 1 - 1e-6  # a candidate ranked in floats must clear the guarantee by far more than their error


class _Real(Coefficient, Protocol):
    def __abs__(self) -> Self: ...
    def __le__(self, other: int, /) -> bool: ...
    def __lt__(self, other: int, /) -> bool: ...
    def __ge__(self, other: int, /) -> bool: ...
    def __gt__(self, other: int, /) -> bool: ...


def magnitude(value: Coefficient) -> float:
    """The modulus of a number or a ball as a float, which does not depend on the working precision."""
    if isinstance(value, Number):
        return abs(complex(value.ball(60).mid()))
    ball: arb | acb = value
    if ball.rel_accuracy_bits() < 80 and not ball.rad() < 1e-50:
        raise UndecidedError
    return abs(complex(ball.mid()))


def kill(row: Sequence[FieldTaps], target: int, end: int) -> tuple[FieldTaps, FieldTaps]:
    """The monomial step that removes one end of a column, and what it leaves of that column."""
    a, b = row[target], row[1 - target]
    require_nonzero(a.values[-end])  # a true zero there would make the exact column shorter than the plan expects
    step = FieldTaps((a.high - b.high) if end else (a.low - b.low), (a.values[-end] * inverse(b.values[-end]),))
    return step, a.plus_product(step.negated(), b, (a.low + 1 - end, a.high - end))


def follow(node: Node, plan: ShorteningPlan) -> Node:
    """Take a plan's steps. An end of -1 stands for the step that clears the target's entry in the other row."""
    for target, end in plan:
        if end >= 0:
            node = node.after(target, *kill(node.row, target, end))
        else:  # what is left of the other row is that row times the inverse of the product
            (m00, m01), (m10, m11) = node.product
            left, right = node.matrix[1 - node.pivot]
            other = [
                ZERO.plus_product(left, m11).plus_product(right.negated(), m10).only_term(),
                ZERO.plus_product(right, m00).plus_product(left.negated(), m01).only_term(),
            ]
            step = Divider(other[target], other[1 - target]).quotient(0)
            entry = node.row[target].plus_product(step.negated(), node.row[1 - target])
            node = replace(node.after(target, step, entry), cleared=target)
    return node


class RatedPlan(NamedTuple):
    """A plan, and its largest constant."""

    largest: float
    plan: ShorteningPlan


def _decided(holds: bool, fails: bool) -> bool:
    """The outcome of a comparison, given it and its opposite. In balls both may be unproven."""
    if not (holds or fails):
        raise UndecidedError
    return holds


def _rotations(node: Node) -> list[tuple[_Real, ShorteningPlan]]:
    """Each rotation's |τ| ≤ 1, and its two shears with column 0's first."""
    row, square = list(node.row), node.product[0][0].values[0]
    rotations: list[tuple[_Real, ShorteningPlan]] = []
    while row[0].values and row[1].values:
        require_nonzero(row[0].values[0])
        tangent = abs(cast(_Real, row[0].values[0] * inverse(row[1].values[0]) / square))
        # The other end of the row, or in the last rotation the other row, has the tangent 1/τ.
        is_last, is_large = row[0].span == 0, _decided(tangent >= 1, tangent < 1)
        low, high = (0, -1) if is_last else (0, 1)
        moves = ((0, high), (1, low)) if is_large else ((0, low), (1, high))
        rotations.append((1 / tangent if is_large else tangent, moves))
        if is_last:
            break
        for target, end in moves:
            row[target] = kill(row, target, end)[1]
        square *= rotations[-1][0] * rotations[-1][0] + 1
    return rotations


def lattice(node: Node) -> RatedPlan:
    """The best order of the shears that the beam finds, if it is well within the guarantee; else the guaranteed one."""
    guaranteed: ShorteningPlan = ()
    exact_square = cast(_Real, node.product[0][0].values[0])
    beam: list[tuple[float, float, ShorteningPlan]] = [(0.0, 1.0, ())]
    for exact_tangent, moves in _rotations(node):
        rises, factor = _decided(exact_square <= 1, exact_square > 1), exact_tangent * exact_tangent + 1
        guaranteed += moves if rises else moves[::-1]
        exact_square = exact_square * factor if rises else exact_square / factor
        tangent, cosine = magnitude(exact_tangent), 1 / magnitude(factor)
        states = []
        for largest, square, plan in beam:
            states.append((max(largest, square * tangent, tangent * cosine / square), square / cosine, plan + moves))
            states.append(
                (max(largest, tangent / square, tangent * cosine * square), square * cosine, plan + moves[::-1])
            )
        # The best state for each narrow range of σ.
        buckets = {round(log(state[1]) * 64): state for state in sorted(states, reverse=True)}
        beam = sorted(state for state in buckets.values() if 1 / 4 <= state[1] <= 4)[:_WIDTH]
    safe = [RatedPlan(largest, plan) for largest, square, plan in beam if largest < _MARGIN and _is_safe(square)]
    largest, plan = min(safe, default=RatedPlan(1.0, guaranteed))
    # A last step that clears the other row is `finished`'s own.
    return RatedPlan(largest, plan[:-1] if plan and plan[-1][1] < 0 else plan)


def _is_safe(square: float) -> bool:
    return 1 / (2 * _MARGIN) < square < 2 * _MARGIN


def off_lattice(node: Node, bound: float) -> RatedPlan | None:
    """A plan of the same cost and range of scales with no constant as large as the bound, if the beam finds one."""
    n = node.row[0].span
    width = max(2, min(_WIDTH, 300_000 // (n + 1) ** 2))  # each state costs about n², so long filters get fewer
    beam: list[_BeamState] = [(0.0, (), node.row)]
    for _ in range(2 * n + 1):
        successors = [successor for state in beam for successor in _successors(state, n, bound)]
        successors.sort(key=lambda state: state[:2])
        beam = [
            (largest, plan, with_entry(row, plan[-1][0], kill(row, *plan[-1])[1]))
            for largest, plan, row in successors[:width]
        ]
    best, energy = None, sum(magnitude(value) ** 2 for entry in node.row for value in entry.values)
    for largest, plan, row in beam:
        if largest < bound and _ends_safely(row, energy):
            taps = [value for _, step in follow(node, plan).finished().moves for value in step.values]
            largest = max(map(magnitude, taps))
            if largest < bound * _MARGIN and len(taps) <= 2 * n + 2:
                best, bound = RatedPlan(largest, plan), largest
    return best


def _successors(state: _BeamState, n: int, bound: float) -> Iterator[_BeamState]:
    """The plans of one more step with a constant under the bound, each with the row from before that step."""
    largest, plan, row = state
    ends = [0]  # of the last step, whose column has a single tap
    if len(plan) < 2 * n:
        ends = [end for end in (0, 1) if sum(side == end for _, side in plan) < n]
    for target in (0, 1):
        if row[target].span >= row[1 - target].span >= 0:
            for end in ends:
                size = magnitude(row[target].values[-end] / row[1 - target].values[-end])
                if size < bound * _MARGIN:
                    yield max(largest, size), (*plan, (target, end)), row


def _ends_safely(row: TapsRow, energy: float) -> bool:
    """Whether one tap is left of a row, and gives a scale within the guarantee."""
    zero, gcd = sorted(row, key=lambda entry: entry.span)
    return (zero.span, gcd.span) == (-1, 0) and _is_safe(magnitude(gcd.values[0]) ** 2 / energy)


def euclidean_beam(node: Node, cost: Callable[[Node], tuple[float, int]]) -> list[tuple[int, ...]]:
    """The choices, for `Node.divided`, of the branches that a beam over the largest constant finds, cheapest first."""
    beam: list[tuple[float, tuple[int, ...], Node]] = [(0.0, (), node)]
    finished = []
    width = max(4, min(_WIDTH, 20_000 // (1 + node.row[0].span) ** 2))
    while beam:
        finished += [(cost(leaf), path) for _, path, leaf in beam if leaf.is_reduced]
        successors = [
            (max(largest, *map(magnitude, child.moves[-1][1].values)), (*path, choice), child)
            for largest, path, parent in beam
            if not parent.is_reduced
            for choice in parent.choices()
            for child in parent.divided([choice])
        ]
        beam = sorted(successors, key=lambda state: state[:2])[:width]
    return [path for _, path in sorted(finished)]
