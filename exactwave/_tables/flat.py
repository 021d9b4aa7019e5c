"""A bank as one flat list of real numbers, each with its place and the unit to which it was rounded."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from math import log2
from statistics import median_low
from typing import Literal, NamedTuple

from flint import arb, fmpq

from filterbank import Bank
from filterbank._internal import as_matrix
from laurent import Laurent
from numfield import Number, sqrt
from numfield._internal import cached_property

from .thresholds import CHANCE, DOUBLE_UNIT

SIDES = ("primal", "dual")
_ZERO, _ONE = Number(0), Number(1)


class TableEntry(NamedTuple):
    """One polynomial of a bank. Side 0 is the primal one."""

    side: int
    filter: int
    row: int = 0
    column: int = 0


@dataclass(frozen=True)
class Tap:
    """The real or the imaginary part of a tap. It is exact if its unit is 0; else a decimal times the factor."""

    entry: TableEntry
    power: int
    imaginary: bool
    value: Number
    unit: float = 0.0
    places: int | None = None
    factor: Number = _ONE
    is_estimate: bool = False  # it replaces a mistyped tap, and its last digits are not known


@dataclass(frozen=True)
class FlatTable:
    """The taps, entry by entry and by rising power. A complex table has both parts of every tap."""

    taps: tuple[Tap, ...]
    dilation: int
    multiplicity: int
    printed_zeros: int = 0  # decimals such as 0.0000, which may stand for a tap that is not 0
    form: Literal["typed", "float32", "float64", "fixed point"] = "typed"

    @cached_property
    def floats(self) -> list[float]:
        """The taps' values."""
        return [float(tap.value) for tap in self.taps]

    @cached_property
    def largest(self) -> float:
        """The size of the largest number."""
        return max(map(abs, self.floats))

    @cached_property
    def least_unit(self) -> float:
        """The finest last place of a decimal."""
        return min((tap.unit for tap in self.taps if tap.unit), default=self.largest * DOUBLE_UNIT)

    @cached_property
    def usual_unit(self) -> float:
        """The last place of most decimals, which no typo changes; 0 if there is none."""
        return median_low([tap.unit for tap in self.taps if tap.unit] or [0.0])

    @cached_property
    def units(self) -> list[float]:
        """Each number's last place. An exact one has a far finer place than the others, so that it can be weighed."""
        return [tap.unit or self.exact_unit for tap in self.taps]

    @property
    def exact_unit(self) -> float:
        """What stands for the unit of an exact number."""
        return self.least_unit / 100

    @property
    def bits(self) -> int:
        """A precision that loses nothing of the table."""
        return 96 + round(log2(self.largest / self.least_unit))

    @cached_property
    def balls(self) -> list[arb]:
        """The values at that precision, and then a 1."""
        return [*(tap.value.ball(self.bits).real.mid() for tap in self.taps), arb(1)]

    @cached_property
    def spans(self) -> dict[TableEntry, range]:
        """Where in the list each entry that is not 0 lies."""
        spans, start = {}, 0
        for entry, taps in groupby(self.taps, lambda tap: tap.entry):
            spans[entry] = range(start, start := start + len(list(taps)))
        return spans

    @cached_property
    def places(self) -> list[tuple[TableEntry, int, bool]]:
        """What each number is a part of: the entry, the power, and whether it is the imaginary part."""
        return [(tap.entry, tap.power, tap.imaginary) for tap in self.taps]

    @cached_property
    def parts(self) -> int:
        """How many numbers make a tap: 1 or 2."""
        return 1 + any(tap.imaginary for tap in self.taps)

    @property
    def has_dual(self) -> bool:
        """Whether there are two sides."""
        return self.taps[-1].entry.side == 1

    @property
    def filter_count(self) -> int:
        """The number of filters on one side."""
        return self.taps[-1].entry.filter + 1

    def assembled(self, polynomials: Mapping[TableEntry, Laurent]) -> Bank:
        """The bank of this shape with the given entries; any other is 0."""
        lines = range(self.multiplicity)
        primal, dual = (
            [
                [
                    [polynomials.get(TableEntry(side, place, row, column), Laurent()) for column in lines]
                    for row in lines
                ]
                for place in range(self.filter_count)
            ]
            for side in (0, 1)
        )
        return Bank(primal, dual if self.has_dual else None, self.dilation)

    def polynomial(self, entry: TableEntry, values: Sequence[Number | fmpq]) -> Laurent:
        """An entry, given a value for each of its numbers."""
        real = Laurent(values[:: self.parts], low := self.taps[self.spans[entry][0]].power)
        return real if self.parts == 1 else real + Laurent(values[1::2], low) * sqrt(-1)

    def bank(self, values: Sequence[Number | fmpq]) -> Bank:
        """The bank with other values for the table's numbers."""
        return self.assembled(
            {entry: self.polynomial(entry, values[span.start : span.stop]) for entry, span in self.spans.items()}
        )

    def typed_bank(self, like: Bank) -> Bank:
        """A bank of this shape with the table's own numbers for its taps."""
        taps = self.bank([tap.value for tap in self.taps])
        return replace(like, primal=taps.primal, dual=taps.dual)

    def with_lost_ends(self) -> FlatTable:
        """The table with the taps that may have been rounded to 0 beyond each small end."""
        most = 2 * self.dilation
        return self.padded({entry: self.where_small(entry, most, most) for entry in self.spans})

    def where_small(self, entry: TableEntry, before: int, after: int) -> tuple[int, int]:
        """Two numbers of taps, each only if that end of an entry is so small that rounding may have lost more."""
        ends = self.spans[entry][: self.parts], self.spans[entry][-self.parts :]
        first, last = (all(abs(self.floats[k]) * CHANCE < self.units[k] for k in end) for end in ends)
        return before if first else 0, after if last else 0

    def padded(self, zeros: Mapping[TableEntry, tuple[int, int]]) -> FlatTable:
        """The table with so many taps of 0 before and after some entries, each with the unit of the tap beside it."""
        taps: list[Tap] = []
        for entry, span in self.spans.items():
            own, (before, after) = self.taps[span.start : span.stop], zeros.get(entry, (0, 0))
            first, last = own[: self.parts], own[-self.parts :]
            taps += [replace(tap, power=tap.power - n, value=_ZERO) for n in range(before, 0, -1) for tap in first]
            taps += [*own, *(replace(tap, power=tap.power + n + 1, value=_ZERO) for n in range(after) for tap in last)]
        return self.with_taps(taps)

    def lowpasses(self) -> FlatTable:
        """The table without its high-pass filters."""
        return self.with_taps([tap for tap in self.taps if not tap.entry.filter])

    def with_taps(self, taps: Sequence[Tap]) -> FlatTable:
        """A table of this kind with other taps."""
        return replace(self, taps=tuple(taps))


def entries(bank: Bank) -> Iterator[tuple[TableEntry, Laurent]]:
    """Every polynomial of a bank."""
    for side, filters in enumerate((bank.primal, bank.dual or ())):
        for place, value in enumerate(filters):
            for row, line in enumerate(as_matrix(value).rows):
                for column, polynomial in enumerate(line):
                    yield TableEntry(side, place, row, column), polynomial
