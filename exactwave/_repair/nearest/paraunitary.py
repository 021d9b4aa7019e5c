"""An exact orthogonal bank or tight frame beside one that is known to many digits, with the same symmetry.

The bank is folded to a matrix with orthonormal columns, which `extension` factors and rounds.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from flint import arb, fmpq

from extension._internal import Channel, ParaunitaryFactors, factor_paraunitary
from laurent import Laurent
from laurent._internal import BallLaurent
from numfield._internal import working_precision

from ..._tables.flat import TableEntry
from ..fitting.polish import bits_for
from ..fitting.structure import Fit
from ..rationals import is_root_times_rational
from .folding import FoldedLine, Folding

_DIGITS_A_TAP = 30  # each factor may lose as many digits as the end taps have zeros


def paraunitary_banks(fit: Fit, ladder: Sequence[int]) -> Iterator[dict[TableEntry, Laurent]]:
    """Exact banks beside a solution, one for each number of places. They keep any symmetry that is one mirror's."""
    table = fit.structure.table
    # Factoring keeps each channel's length, so filters make the best channels. They must not be fewer than the cosets.
    if table.filter_count >= table.dilation:
        yield from _banks(fit, ladder, by_filters=True)
    if table.filter_count <= table.dilation:
        yield from _banks(fit, ladder, by_filters=False)


def _banks(fit: Fit, ladder: Sequence[int], *, by_filters: bool) -> Iterator[dict[TableEntry, Laurent]]:
    """The banks that come from taking the filters for channels, or else the cosets."""
    table = fit.structure.table
    most = 8 * ladder[-1] + _DIGITS_A_TAP * max(map(len, table.spans.values())) // table.parts
    digits, factors = ladder[-1], None
    while factors is None:
        digits = 2 * digits + 20
        if digits >= most:
            return
        point = fit.solution.point(digits)
        with working_precision(bits_for(digits)):
            matrix = _Orthonormal(Folding(fit, point, arb(10) ** -(digits // 2)), by_filters)
            factors = matrix.factors()
    for places in ladder:
        with working_precision(bits_for(digits)):
            entries = matrix.unfolded(factors.rounded(places))
        if not all(map(is_root_times_rational, entries.values())):
            return
        yield entries


class _Orthonormal:
    """A folded bank with orthonormal columns. The channels' weights take up the square roots of the lines' norms."""

    def __init__(self, folding: Folding, by_filters: bool):
        self._folding, self._by_filters = folding, by_filters
        if by_filters:
            self._channels, self._columns = folding.rows, folding.cosets
            self._weights = [fmpq(1)] * len(self._channels)
            if not folding.is_symmetric:
                for k, line in enumerate(self._columns):
                    self._weights[k] = fmpq(line.square, self._columns[0].square)
        else:
            self._channels, self._columns = folding.cosets, folding.rows
            self._weights = [fmpq(1, line.square) for line in self._channels]

    def _cells(self) -> Iterator[tuple[int, int, FoldedLine, FoldedLine, fmpq]]:
        """Each channel and column, with its line of rows, its line of cosets, and the square of their factor."""
        for (k, channel), (j, column) in product(enumerate(self._channels), enumerate(self._columns)):
            row, coset = (channel, column) if self._by_filters else (column, channel)
            yield k, j, row, coset, self._folding.dilation / (self._weights[k] * row.square * coset.square)

    def factors(self) -> ParaunitaryFactors | None:
        """The matrix's factors, or None if the digits are too few."""
        columns = [[BallLaurent()] * len(self._channels) for _ in self._columns]
        for k, j, row, coset, square in self._cells():
            columns[j][k] = self._folding.cell(row, coset) * arb(square).sqrt()
        channels = [Channel(weight, line.sign, line.offset % 2) for line, weight in zip(self._channels, self._weights)]
        groups: dict[int, list[int]] = {}
        for j, line in enumerate(self._columns):
            groups.setdefault(line.offset % 2, []).append(j)
        return factor_paraunitary(
            columns, channels, list(groups.values()), symmetric=self._folding.is_symmetric, tiny=self._folding.tiny
        )

    def unfolded(self, columns: list[list[Laurent]]) -> dict[TableEntry, Laurent]:
        """The filters' entries, given exact columns."""
        return self._folding.unfolded(
            (row, coset, columns[j][k] * Laurent.sqrt_of(1 / square) / (row.square * coset.square))
            for k, j, row, coset, square in self._cells()
        )
