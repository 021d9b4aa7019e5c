"""A bank's primal side as a matrix in w = √z to take apart, and back.

Its polyphase matrix has the filters' rows on one side and the cosets on the other. With symmetry, a mirror maps each
side onto itself, and what it exchanges is replaced by a sum and a difference. Without it, the cosets are replaced by
their sum and by differences, so that the first sum rule survives the rounding exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple, TypeAlias

from flint import acb, arb

from laurent import Laurent, Symmetry
from laurent._internal import BallLaurent

from ..._tables.flat import TableEntry
from ..fitting.structure import Fit

PolyphaseIndex: TypeAlias = tuple[int, int]  # a filter and its row; or a coset and its column
FilterRow: TypeAlias = dict[tuple[int, int], acb]  # of a filter: its taps by column and power


class _Image(NamedTuple):
    """What the mirror makes of an index, and the power of w that centres the two."""

    partner: PolyphaseIndex
    sign: int
    offset: int


@dataclass(frozen=True)
class FoldedLine:
    """A combination of the indices of one side, times w^offset."""

    weights: dict[PolyphaseIndex, int]
    offset: int = 0
    sign: int = 1

    @property
    def square(self) -> int:
        """The square of the combination's norm."""
        return sum(weight**2 for weight in self.weights.values())


class Folding:
    """The lines of `rows` and of `cosets`, and the matrix between them. Whatever is under `tiny` is taken for 0."""

    def __init__(self, fit: Fit, point: Sequence[arb], tiny: arb):
        table, symmetries = fit.structure.table, fit.structure.symmetries
        self.dilation, self.tiny = table.dilation, tiny
        self._taps: dict[PolyphaseIndex, FilterRow] = defaultdict(dict)
        for k in range(0, len(table.taps), table.parts):
            tap, value = table.taps[k], acb(*point[k : k + table.parts])
            if abs(value) > tiny and not tap.entry.side:
                self._taps[tap.entry.filter, tap.entry.row][tap.entry.column, tap.power] = value
        self._origin = min(power for _, power in self._taps[0, 0])
        types = _column_types(symmetries, table.multiplicity)
        images = {index: self._row_image(row, types) for index, row in self._taps.items()} if types else {}
        self.is_symmetric = bool(images) and all(images.values())
        if self.is_symmetric:
            self.rows = _mirrored({index: image for index, image in images.items() if image})
            self.cosets = _mirrored(dict(self._coset_images(types)))
        else:
            starts = {index: min(self._place(power)[0] for _, power in row) for index, row in self._taps.items()}
            self.rows = [FoldedLine({index: 1}, -2 * start) for index, start in starts.items()]
            self.cosets = _helmert(table.dilation, table.multiplicity)

    def _place(self, power: int) -> tuple[int, int]:
        """A tap's power in its coset, and the coset."""
        return divmod(power - self._origin, self.dilation)

    def _row_image(self, row: FilterRow, types: Sequence[Symmetry]) -> _Image | None:
        image = {(j, types[j].power - power): value * types[j].sign for (j, power), value in row.items()}
        for (partner, other), sign in product(self._taps.items(), (1, -1)):
            shift = min(image)[1] - min(other)[1]
            gaps = (image.get((j, power + shift), 0) - value * sign for (j, power), value in other.items())
            if len(image) == len(other) and shift % self.dilation == 0 and all(abs(gap) < self.tiny for gap in gaps):
                return _Image(partner, sign, shift // self.dilation)
        return None

    def _coset_images(self, types: Sequence[Symmetry]) -> Iterator[tuple[PolyphaseIndex, _Image]]:
        for coset, (column, symmetry) in product(range(self.dilation), enumerate(types)):
            power, partner = self._place(symmetry.power - self._origin - coset)
            yield (coset, column), _Image((partner, column), symmetry.sign, -power)

    def cell(self, row: FoldedLine, coset: FoldedLine) -> BallLaurent:
        """The entry between two lines, as a polynomial in w."""
        cell: dict[int, acb] = defaultdict(acb)
        for index, weight in row.weights.items():
            for (column, power), value in self._taps[index].items():
                n, g = self._place(power)
                if share := coset.weights.get((g, column)):
                    cell[2 * n + row.offset + coset.offset] += value * weight * share
        low, high = min(cell, default=0), max(cell, default=-1)
        return BallLaurent([cell[power] for power in range(low, high + 1)], low)

    def unfolded(
        self, cells: Iterable[tuple[FoldedLine, FoldedLine, Laurent]], side: int = 0
    ) -> dict[TableEntry, Laurent]:
        """The filters' entries, from exact cells that are each over the squares of their two lines."""
        entries: dict[TableEntry, Laurent] = defaultdict(Laurent)
        for row, coset, cell in cells:
            phase = cell.shift(-row.offset - coset.offset).cosets(2)[0].upsample(self.dilation)
            for (index, weight), ((g, column), share) in product(row.weights.items(), coset.weights.items()):
                entries[TableEntry(side, *index, column)] += phase.shift(self._origin + g) * (weight * share)
        return entries


def _column_types(symmetries: Mapping[TableEntry, Symmetry], multiplicity: int) -> list[Symmetry]:
    """A symmetry for each column, such that the entries of a row differ as their columns do; or none."""
    types = {entry.column: symmetry for entry, symmetry in list(symmetries.items())[:1]}
    for _, known, entry in product(range(multiplicity), symmetries, symmetries):
        if known[:3] == entry[:3] and known.column in types:
            types.setdefault(entry.column, symmetries[entry] / symmetries[known] * types[known.column])
    return [types[column] for column in range(multiplicity)] if len(types) == multiplicity else []


def _mirrored(images: Mapping[PolyphaseIndex, _Image]) -> list[FoldedLine]:
    """Each index that is its own image, and the sum and the difference of any other and its image."""
    lines = []
    for index, (partner, sign, offset) in images.items():
        if index == partner:
            lines.append(FoldedLine({index: 1}, offset, sign))
        elif index < partner:
            lines += [FoldedLine({index: 1, partner: sign * own}, offset, own) for own in (1, -1)]
    return lines


def _helmert(dilation: int, multiplicity: int) -> list[FoldedLine]:
    """For each column, orthogonal combinations of its cosets, of which the first is their sum."""
    contrasts = [[1] * dilation, *([1] * n + [-n] for n in range(1, dilation))]
    return [
        FoldedLine({(g, column): weight for g, weight in enumerate(contrast)})
        for column in range(multiplicity)
        for contrast in contrasts
    ]
