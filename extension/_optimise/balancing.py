"""Biorthogonal banks and dual frames, whose high-pass rows may be mixed by any invertible T, and their duals by T⁻*.

The rows Y = T⁻* are to be orthonormal for the metric that `conditioning` proposes. They are made so, nearly, by
Gram–Schmidt with short rational multiples, on directions that grade the moments, keep them, or separate the bands.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from operator import le

from flint import acb, acb_mat

from filterbank import Bank
from filterbank._internal import as_matrix, certified, presenting_unit, stacked_filters, support_of
from laurent import Laurent, LaurentMatrix, z
from laurent._internal import LaurentRow, combination
from numfield._internal import current_precision, working_precision

from .._matrices.proposals import magnitude, on_grid
from .bands import band, in_balls, separating_directions, separation
from .classes import Class, classes, row_kinds, types_of_columns
from .conditioning import Conditioning
from .grading import Probe, direction, independent_moments
from .shears import Kinds, sheared

_SLACK = 1.02  # of the condition number, which rounding the mixing may cost
_LENGTH_COST = 1.2  # of the condition number, which lifting steps must save, unless only they set bands apart


@dataclass(frozen=True)
class _AlignedRows:
    """A bank's rows and their duals, laid on one another within each class."""

    bank: Bank
    groups: list[Class]
    kinds: list[Kinds]
    rows: list[LaurentRow]
    duals: list[LaurentRow]

    @staticmethod
    def of(bank: Bank, basis: LaurentMatrix | None) -> "_AlignedRows":
        sides = [
            [[*row] for value in side[1:] for row in as_matrix(value).rows] for side in (bank.primal, bank.analysis)
        ]
        types, changes = types_of_columns(bank, basis), (basis and basis.inverse(), basis and basis.adjoint())
        dual_types = types if bank.multiplicity > 1 else types_of_columns(bank._exchanged(), None)
        groups = classes(bank.dilation, *map(row_kinds, sides, (types, dual_types), changes))
        for side in sides:
            for j, shift in (pair for group in groups for pair in zip(group.members, group.shifts)):
                side[j] = [p.shift(shift) for p in side[j]]
        return _AlignedRows(bank, groups, [*map(row_kinds, sides, (types, dual_types), changes)], *sides)

    def sheared(self) -> "_AlignedRows":
        longest = sum(high - low for low, high in map(support_of, (self.bank.lowpass, self.bank.analysis[0])))
        rows, duals = sheared(self.rows, self.duals, self.kinds, self.bank.dilation, longest)
        return replace(self, rows=rows, duals=duals)

    def separation(self) -> int:
        return separation([*map(band, in_balls(self.rows))])

    def conditioning(self) -> Conditioning:
        lowpass = (as_matrix(side[0]).rows for side in (self.bank.primal, self.bank.analysis))
        sides = [in_balls([*low, *high]) for low, high in zip(lowpass, (self.rows, self.duals))]
        return Conditioning(sides, self.bank.dilation)


@dataclass(frozen=True)
class _Trial:
    """A metric for a layout, the condition numbers that it gives, and what they count for."""

    layout: _AlignedRows
    metric: acb_mat
    numbers: tuple[float, ...]
    cost: float


def balanced(banks: Sequence[Bank], basis: LaurentMatrix | None) -> tuple[Bank, float, float]:
    """The best mixing of one of the banks; the condition number of the first, and its own, which is above none."""
    layouts = [_AlignedRows.of(bank, basis) for bank in banks]
    taps = [tap for one in layouts for row in (*one.rows, *one.duals) for p in row for tap in p.balls(8)]
    with working_precision(128 + 8 * max(0, *(magnitude(abs(tap)) for tap in taps))):
        unmixed = [layout.conditioning().numbers() for layout in layouts]
        bound = min(unmixed)
        trials = [trial for trial in _promising(layouts) if all(map(le, trial.numbers, bound))]
        for bits in (4, 7, 12, 24) if trials else ():
            best = min(trials, key=lambda trial: trial.cost)
            mixed = _arranged(best.layout, best.metric, bits)
            numbers = mixed.conditioning().numbers()
            if all(map(le, numbers, bound)) and max(numbers) <= max(best.numbers) * _SLACK:
                return _bank(mixed), max(unmixed[0]), max(numbers)
    return banks[unmixed.index(bound)], max(unmixed[0]), max(bound)


def _promising(layouts: Sequence[_AlignedRows]) -> list[_Trial]:
    """The first trial of each layout, with and without lifting steps; and the later ones of the best two."""
    searches = [_trials(layout, 1) for layout in layouts]
    for layout in layouts:
        if (other := layout.sheared()) != layout:
            is_needed = len(layout.groups) == len(layout.rows) and other.separation() > layout.separation()
            searches.append(_trials(other, 1 if is_needed else _LENGTH_COST))
    begun = sorted(((first, rest) for rest in searches for first in islice(rest, 1)), key=lambda pair: pair[0].cost)
    return [first for first, _ in begun] + [trial for _, rest in begun[:2] for trial in rest]


def _trials(layout: _AlignedRows, cost: float) -> Iterator[_Trial]:
    conditioning = layout.conditioning()
    for metric in conditioning.metrics([group.members for group in layout.groups]):
        numbers = conditioning.numbers(metric)
        yield _Trial(layout, metric, numbers, max(numbers) * cost)


def _arranged(layout: _AlignedRows, metric: acb_mat, bits: int) -> _AlignedRows:
    """A layout mixed to graded moments, unless other directions set more scalar bands apart."""
    bank = layout.bank
    with working_precision(current_precision() + 192 + 32 * len(layout.rows)):
        blocks = [_block(metric, group.members) for group in layout.groups]
        parts = [[layout.rows[j] for j in group.members] for group in layout.groups]
        probes = [independent_moments(in_balls(rows), bank.lowpass, bank.dilation) for rows in parts]
        best = _mixed(layout, [*map(_grading, parts, probes)], blocks, bits)
        if bank.multiplicity > 1:
            return _by_moments(best, probes)
        if best.separation() == len(best.rows) - 1:
            return best
        others = [*map(_units, parts)], [_separating(rows, block, bits) for rows, block in zip(parts, blocks)]
        trials = (_mixed(layout, directions, blocks, bits) for directions in others)
        return max(best, *trials, key=_AlignedRows.separation)


def _block(metric: acb_mat, members: Sequence[int]) -> acb_mat:
    return acb_mat([[metric[j, k] for k in members] for j in members])


def _grading(rows: Sequence[LaurentRow], probes: dict[int, Probe] | None) -> list[LaurentRow]:
    """Directions that grade the moments of some rows; or that keep them, where there are no probes."""
    return [direction(rows, probe) for probe in probes.values()] if probes else _units(rows)


def _by_moments(layout: _AlignedRows, probes: Sequence[dict[int, Probe] | None]) -> _AlignedRows:
    """A layout with its rows in the order of their moments, and then of their bands."""
    orders: dict[int, int] = {}
    for group, found in zip(layout.groups, probes):
        orders.update(zip(group.members, found or ()))
    keys = [(orders.get(j, 0), band(row).centre) for j, row in enumerate(in_balls(layout.rows))]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    return replace(layout, rows=[layout.rows[j] for j in order], duals=[layout.duals[j] for j in order])


def _units(rows: Sequence[LaurentRow]) -> list[LaurentRow]:
    """Directions with which a row takes in only rows that have as many moments."""
    order = sorted(range(len(rows)), key=lambda j: rows[j][0].multiplicity(z - 1) if len(rows[j]) == 1 else 0)
    return [[Laurent(int(j == k)) for k in range(len(rows))] for j in order]


def _separating(rows: Sequence[LaurentRow], metric: acb_mat, bits: int) -> list[LaurentRow]:
    spread = magnitude((metric.trace() * metric.inv().trace()).real) // 2
    vectors = [[Laurent(on_grid(x, -bits - spread)) for x in v] for v in separating_directions(in_balls(rows), metric)]
    return vectors if LaurentMatrix(vectors).det() else _units(rows)


def _mixed(
    layout: _AlignedRows, directions: Sequence[Sequence[LaurentRow]], blocks: Sequence[acb_mat], bits: int
) -> _AlignedRows:
    rows, duals = list(layout.rows), list(layout.duals)
    for group, vectors, metric in zip(layout.groups, directions, blocks):
        mixing = LaurentMatrix(_nearly_orthonormal(vectors, metric, bits))
        for side, matrix in ((duals, mixing), (rows, mixing.inverse().adjoint())):
            given = [side[j] for j in group.members]
            for j, amounts in zip(group.members, matrix.rows):
                side[j] = combination(amounts, given)
    return replace(layout, rows=rows, duals=duals)


def _nearly_orthonormal(vectors: Sequence[LaurentRow], metric: acb_mat, bits: int) -> list[LaurentRow]:
    """Gram–Schmidt, with each multiple rounded to so many bits."""
    axes: list[LaurentRow] = []
    for vector in vectors:
        first = next(filter(None, vector))
        axes.append([x / first for x in vector])
        table = acb_mat([[p[0] for p in row] for row in in_balls(axes)])
        # The last row of the inverse Gram matrix is the combination that is orthogonal to the others.
        amounts = (table * metric * table.conjugate().transpose()).inv().tolist()[-1]
        root = amounts[-1].real.sqrt()
        scale = on_grid(acb(root), magnitude(root) - bits - 1)
        short = [on_grid(x / amounts[-1] * scale.ball(current_precision()), -bits) for x in amounts[:-1]]
        axes[-1] = combination([*map(Laurent, (*short, scale))], axes)
    return axes


def _bank(layout: _AlignedRows) -> Bank:
    bank = layout.bank
    units = [presenting_unit(row, bank.lowpass, bank.dilation) for row in layout.rows]
    primal, dual = (
        (lowpass, *stacked_filters([[p * unit for p in row] for row, unit in zip(side, units)]))
        for lowpass, side in ((bank.lowpass, layout.rows), (bank.analysis[0], layout.duals))
    )
    return certified(replace(bank, primal=primal, dual=dual))
