"""Shortening the rows of a basis by adding to each multiples of the others, keeping their symmetry.

The rows are rows of filters, and the multiples are polynomials in z^d.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, cycle, islice

from laurent import Laurent, Symmetry
from laurent._internal import LaurentRow, joint_support
from numfield import Number
from numfield._internal import cached_property, solve

from .swell import without_swell

_HALF = Laurent(1) / 2


def row_support(row: Sequence[Laurent]) -> tuple[int, int]:
    """The lowest and the highest power in a row."""
    return (row[0].low, row[0].high) if len(row) == 1 else joint_support(row) or (0, -1)


def row_span(row: Sequence[Laurent]) -> int:
    """The length of a row's support."""
    low, high = row_support(row)
    return high - low


def row_type(row: Sequence[Laurent], types: Sequence[Symmetry]) -> Symmetry:
    """The type of a non-zero row that is known to fit the columns' types."""
    entry, kind = next(pair for pair in zip(row, types) if pair[0])
    ends_match = all(part[0] == part[entry.span] for part in entry._parts)
    return Symmetry(1 if ends_match else -1, entry.low + entry.high) / kind


class _SpannedRow:
    """A row, with the facts that the search looks up for every other row."""

    def __init__(self, row: LaurentRow, types: Sequence[Symmetry] | None):
        self.row, self.types = row, types
        self.support = row_support(row)
        self.span = self.support[1] - self.support[0]

    @cached_property
    def kind(self) -> Symmetry:
        return row_type(self.row, self.types or ())

    def taps(self, power: int) -> list[Number]:
        return [entry[power] for entry in self.row]

    def plus(self, other: "_SpannedRow", factor: Laurent) -> "_SpannedRow":
        return _SpannedRow([p + q * factor for p, q in zip(self.row, other.row)], self.types)


def shorten(rows: list[LaurentRow], duals: list[LaurentRow], dilation: int, types: Sequence[Symmetry] | None) -> bool:
    """Shorten rows in place while their total length, with that of their duals if any, falls. True if it fell.

    `types` are the columns' symmetry types, if the rows have symmetry to keep. Rows that have no duals may come back
    with other constant factors.
    """
    lines, dual_lines = ([_SpannedRow(row, types) for row in side] for side in (rows, duals))
    before, places = _total(lines, dual_lines), range(len(rows))
    _shear(lines, dual_lines, places, dilation)
    while types and any(_rotate(lines, dual_lines, j, k, dilation) for j, k in combinations(places, 2)):
        _shear(lines, dual_lines, places, dilation)
    rows[:], duals[:] = ([line.row for line in side] for side in (lines, dual_lines))
    return _total(lines, dual_lines) < before


def _total(rows: list[_SpannedRow], duals: list[_SpannedRow]) -> int:
    return sum([line.span for line in rows + duals])


def _shear(rows: list[_SpannedRow], duals: list[_SpannedRow], places: Sequence[int], dilation: int) -> None:
    """Try the rows in turn, until each has been tried in vain since the last change."""
    failures = 0
    for j in cycle(places):
        moved = [_try_move(rows, duals, j, move) for move in _moves(rows, j, dilation)]
        failures = 0 if any(moved) else failures + 1
        if failures == len(places):
            return


def _rotate(rows: list[_SpannedRow], duals: list[_SpannedRow], j: int, k: int, dilation: int) -> bool:
    """A symmetric and an antisymmetric row with one top: their sum and difference are shorter, and pair up anew."""
    top, shift = rows[j].support[1], rows[j].support[1] - rows[k].support[1]
    if shift % dilation or rows[j].kind / rows[k].kind != Symmetry(-1, 2 * shift):
        return False
    ratio = _amounts([rows[k].taps(top - shift)], rows[j].taps(top))
    if ratio is None:
        return False
    scale = Laurent.monomial(shift, ratio[0])
    trial = list(rows), list(duals)
    for side, factor in zip(trial, (scale, 1 / scale.adjoint())):
        if side:
            pairs = [(x, y * factor) for x, y in zip(side[j].row, side[k].row)]
            halves = [((x + y) * _HALF, ((x - y) * _HALF).shift(dilation)) for x, y in pairs]
            side[j] = _SpannedRow([x + y for x, y in halves], rows[j].types)
            side[k] = _SpannedRow([x - y for x, y in halves], rows[j].types)
    _shear(*trial, (j, k), dilation)
    if _total(*trial) >= _total(rows, duals):
        return False
    rows[:], duals[:] = trial
    return True


def _moves(rows: list[_SpannedRow], j: int, dilation: int) -> Iterator[dict[int, Laurent]]:
    """Multiples of the other rows that cancel an end of row j and stay within its support."""
    for end in (1,) if rows[j].types else (1, 0):
        place, found = rows[j].support[end], _multipliers(rows, j, end, dilation)
        multipliers: dict[int, dict[int, int]] = {}
        for count in (len(rows[j].row), None):  # the first few do as a rule, and then the others would get 0
            if more := dict(islice(found, count)):
                multipliers |= more
                ends = [_taps_of_product(rows[k], terms, place) for k, terms in multipliers.items()]
                amounts = _amounts(ends, rows[j].taps(place))
                if amounts is not None:
                    yield {k: _polynomial(terms, -x) for (k, terms), x in zip(multipliers.items(), amounts) if x}
                    break


def _multipliers(rows: list[_SpannedRow], j: int, end: int, dilation: int) -> Iterator[tuple[int, dict[int, int]]]:
    """The rows that can be laid on an end of row j, each with the terms of a multiplier that keeps the symmetry."""
    line = rows[j]
    place, span = line.support[end], line.span
    for k, other in enumerate(rows):
        if other.span <= span and (shift := place - other.support[end]) % dilation == 0 and k != j:
            terms = {shift: 1}
            if line.types:
                mirror = line.kind.power - other.kind.power - shift
                terms[mirror] = terms.get(mirror, 0) + line.kind.sign * other.kind.sign
            if terms[shift]:
                yield k, terms


def _taps_of_product(line: _SpannedRow, terms: dict[int, int], place: int) -> list[Number]:
    return [sum((entry[place - power] * c for power, c in terms.items()), Number(0)) for entry in line.row]


def _polynomial(terms: dict[int, int], factor: Number) -> Laurent:
    constant = Laurent(factor)
    return sum(((constant * c).shift(power) for power, c in terms.items()), Laurent())


def _amounts(columns: list[list[Number]], target: list[Number]) -> list[Number] | None:
    """The amounts of the earliest columns that add up to the target, if there are any."""
    if len(target) == 1 and columns[0][0]:
        return [target[0] / columns[0][0]]
    return solve([*zip(*columns)], target)


def _try_move(rows: list[_SpannedRow], duals: list[_SpannedRow], j: int, move: dict[int, Laurent]) -> bool:
    line = rows[j]
    for k, factor in move.items():
        line = line.plus(rows[k], factor)
    changed = {k: duals[k].plus(duals[j], -factor.adjoint()) for k, factor in move.items() if duals}
    if _total([line], [*changed.values()]) >= _total([rows[j]], [duals[k] for k in changed]):
        return False
    rows[j] = line if duals else _SpannedRow(without_swell(line.row), line.types)
    for k, dual in changed.items():
        duals[k] = dual
    return True
