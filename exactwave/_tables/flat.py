"""A bank as one flat list of real numbers, each with its place and the unit to which it was rounded."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby
from math import floor, lcm, log2, log10
from statistics import median_low
from typing import NamedTuple

from flint import arb, fmpq

from filterbank import Bank
from filterbank._internal import as_matrix
from laurent import Laurent
from numfield import Number, sqrt
from numfield._internal import cached_property

from .numerals import Numeral

SIDES = ("primal", "dual")
FEWEST_PLACES = 4  # decimals with fewer may well be exact
_ZERO, _ONE = Number(0), Number(1)
_FINEST_PLACE = 100  # later places are not weighed, so that the squares of units stay within floats
_DOUBLE_ERROR = 2.0**-51  # of a table that was computed in double precision, relative to its largest tap
_EXACT_UNIT = 1e-15  # what floats can tell of a table that has no decimals
_DOUBLE_DIGITS = 25  # with more digits than this, a table was not
_OWN_DIGITS = 5  # a filter with fewer is one of short, exact decimals, and says nothing of the table's precision
_SMALL_END = 1000  # in units
_FEWEST_DIGITS = 3  # no table keeps a smaller number of significant digits fixed


class Entry(NamedTuple):
    """One polynomial of a bank. Side 0 is the primal one."""

    side: int
    filter: int
    row: int = 0
    column: int = 0


@dataclass(frozen=True)
class Tap:
    """The real or the imaginary part of a tap. It is exact if its unit is 0; else a decimal times the factor."""

    entry: Entry
    power: int
    imaginary: bool
    value: Number
    unit: float = 0.0
    places: int | None = None
    factor: Number = _ONE


@dataclass(frozen=True)
class FlatTable:
    """The taps, entry by entry and by rising power. A complex table has both parts of every tap."""

    taps: tuple[Tap, ...]
    dilation: int
    multiplicity: int
    printed_zeros: int = 0  # decimals such as 0.0000, which may stand for a tap that is not 0

    @staticmethod
    def of(bank: Bank, numerals: Sequence[Numeral] = (), *, round_integers: bool = False) -> FlatTable:
        """The table of a bank that was not rescaled, given the numerals that it was read from.

        Whole numbers are exact unless `round_integers` is set. With no numerals, `decimal_places` gives the units.
        """
        numerals = [numeral for numeral in numerals if numeral.places > 0 or round_integers]
        polynomials = list(entries(bank))
        is_complex = not all(polynomial.is_real for _, polynomial in polynomials)
        taps = [
            Tap(entry, power, bool(imaginary), part)
            for entry, polynomial in polynomials
            if polynomial
            for power, value in enumerate(polynomial.coefficients(), polynomial.low)
            for imaginary, part in enumerate((value.real, value.imag) if is_complex else (value,))
        ]
        typed = _with_units(_as_typed(taps, numerals))
        if not any(tap.unit for tap in typed) and bank.decimal_places is not None:
            typed = [_rounded_to(tap, bank.decimal_places) for tap in taps]
        printed_zeros = sum(not numeral.value and numeral.places > 0 for numeral in numerals)
        typed = _with_rounded_zeros(typed) if printed_zeros else typed
        return FlatTable(tuple(typed), bank.dilation, bank.multiplicity, printed_zeros)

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
        return min((tap.unit for tap in self.taps if tap.unit), default=self.largest * _EXACT_UNIT)

    @cached_property
    def usual_unit(self) -> float:
        """The last place of most decimals, which no typo changes; 0 if there is none."""
        return median_low([tap.unit for tap in self.taps if tap.unit] or [0.0])

    @cached_property
    def units(self) -> list[float]:
        """Each number's last place. An exact one has a far finer place than the others, so that it can be weighed."""
        return [tap.unit or self.least_unit / 100 for tap in self.taps]

    @property
    def is_double(self) -> bool:
        """Whether the taps have all the digits of doubles, and no more. One tap may owe its length to a typo."""
        units = sorted({abs(value): tap.unit for value, tap in zip(self.floats, self.taps) if tap.unit}.values())
        return 1e-17 < max(units[:2], default=self.least_unit) / self.largest < 5e-16

    @property
    def bits(self) -> int:
        """A precision that loses nothing of the table."""
        return 96 + round(log2(self.largest / self.least_unit))

    @cached_property
    def balls(self) -> list[arb]:
        """The values at that precision, and then a 1."""
        return [*(tap.value.ball(self.bits).real.mid() for tap in self.taps), arb(1)]

    @cached_property
    def spans(self) -> dict[Entry, range]:
        """Where in the list each entry that is not 0 lies."""
        spans, start = {}, 0
        for entry, taps in groupby(self.taps, lambda tap: tap.entry):
            spans[entry] = range(start, start := start + len(list(taps)))
        return spans

    @cached_property
    def places(self) -> list[tuple[Entry, int, bool]]:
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
        """Of one side."""
        return self.taps[-1].entry.filter + 1

    def assembled(self, polynomials: Mapping[Entry, Laurent]) -> Bank:
        """The bank of this shape with the given entries; any other is 0."""
        lines = range(self.multiplicity)
        primal, dual = (
            [
                [[polynomials.get(Entry(side, place, row, column), Laurent()) for column in lines] for row in lines]
                for place in range(self.filter_count)
            ]
            for side in (0, 1)
        )
        return Bank(primal, dual if self.has_dual else None, self.dilation)

    def polynomial(self, entry: Entry, values: Sequence[Number | fmpq]) -> Laurent:
        """An entry, given a value for each of its numbers."""
        real = Laurent(values[:: self.parts], low := self.taps[self.spans[entry][0]].power)
        return real if self.parts == 1 else real + Laurent(values[1::2], low) * sqrt(-1)

    def bank(self, values: Sequence[Number | fmpq]) -> Bank:
        """The bank with other values for the table's numbers."""
        return self.assembled(
            {entry: self.polynomial(entry, values[span.start : span.stop]) for entry, span in self.spans.items()}
        )

    def where_small(self, entry: Entry, before: int, after: int) -> tuple[int, int]:
        """Two numbers of taps, each only if that end of an entry is so small that rounding may have lost more."""
        ends = self.spans[entry][: self.parts], self.spans[entry][-self.parts :]
        first, last = (all(abs(self.floats[k]) < _SMALL_END * self.units[k] for k in end) for end in ends)
        return before * first, after * last

    def padded(self, zeros: Mapping[Entry, tuple[int, int]]) -> FlatTable:
        """The table with so many taps of 0 before and after some entries, each with the unit of the tap beside it."""
        taps: list[Tap] = []
        for entry, span in self.spans.items():
            own, (before, after) = self.taps[span.start : span.stop], zeros.get(entry, (0, 0))
            first, last = own[: self.parts], own[-self.parts :]
            taps += [replace(tap, power=tap.power - n, value=_ZERO) for n in range(before, 0, -1) for tap in first]
            taps += [*own, *(replace(tap, power=tap.power + n + 1, value=_ZERO) for n in range(after) for tap in last)]
        return self.with_taps(taps)

    def with_taps(self, taps: Sequence[Tap]) -> FlatTable:
        """The same kind of table, with other taps."""
        return replace(self, taps=tuple(taps))


def entries(bank: Bank) -> Iterator[tuple[Entry, Laurent]]:
    """Every polynomial of a bank."""
    for side, filters in enumerate((bank.primal, bank.dual or ())):
        for place, value in enumerate(filters):
            for row, line in enumerate(as_matrix(value).rows):
                for column, polynomial in enumerate(line):
                    yield Entry(side, place, row, column), polynomial


def _rounded_to(tap: Tap, places: int) -> Tap:
    return replace(tap, unit=10.0 ** -min(places, _FINEST_PLACE), places=places) if tap.value else tap


def _with_rounded_zeros(taps: list[Tap]) -> list[Tap]:
    """Each 0 with the coarsest unit of its entry."""
    units = {entry: max(tap.unit for tap in own) for entry, own in groupby(taps, lambda tap: tap.entry)}
    return [tap if tap.value else replace(tap, unit=units[tap.entry]) for tap in taps]


def _as_typed(taps: list[Tap], numerals: Sequence[Numeral]) -> list[Tap]:
    """Each tap with the places and the factor of its numeral, if it has one."""
    known = {abs(complex(n.value * n.factor)): n for n in sorted(numerals, key=lambda n: n.places) if n.value}

    def typed(tap: Tap) -> Tap:
        numeral = known.get(abs(float(tap.value)))
        if numeral is not None:
            return replace(tap, places=_own_places(numeral), factor=abs(numeral.factor))
        places = _terminating_places(tap.value)  # two decimals that were added, since an i was lost
        is_sum = places is not None and places >= _OWN_DIGITS and any(n.places == places for n in numerals)
        return replace(tap, places=places) if is_sum else tap

    return [typed(tap) for tap in taps]


def _terminating_places(value: Number) -> int | None:
    if not value.is_rational or value.as_fmpq().q % 5:
        return None
    return next((places for places in range(_FINEST_PLACE) if 10**places % value.as_fmpq().q == 0), None)


def _own_places(numeral: Numeral) -> int:
    """The places as typed; or, for a double that holds a shorter decimal, those of that decimal."""
    value = float(numeral.value)
    digits = numeral.places + floor(log10(abs(value) or 1.0)) + 1
    if 15 < digits <= _DOUBLE_DIGITS and float(f"{value:.13e}") == value:
        return max(-int(Decimal(repr(value)).as_tuple().exponent), 0)
    return numeral.places


def _magnitude(tap: Tap) -> int:
    """The power of ten just above the decimal."""
    return floor(log10(abs(float(tap.value) / float(tap.factor)) or 1e-300)) + 1


def _format(taps: Sequence[Tap]) -> tuple[int, int]:
    """The most decimal places, and the most significant digits. A table keeps one of the two fixed."""
    typed = [(tap.places, _magnitude(tap), tap.value / tap.factor) for tap in taps if tap.places is not None]
    places = max((places for places, _, _ in typed), default=0)
    digits = max((places + magnitude for places, magnitude, _ in typed), default=0)
    denominator = lcm(*(int(value.as_fmpq().q) for _, _, value in typed))
    padding = next((zeros - 1 for zeros in range(places + 1) if 10 ** (places - zeros) % denominator), 0)
    return (places - padding, digits - padding) if padding > 1 and digits - padding >= _OWN_DIGITS else (places, digits)


def _with_units(taps: list[Tap]) -> list[Tap]:
    """Units from the format of each filter. A decimal far shorter than that has lost its trailing zeros."""
    whole, result = _format(taps), []
    for _, group in groupby(taps, lambda tap: tap.entry[:2]):
        members = list(group)
        places, digits = own if (own := _format(members))[1] >= _OWN_DIGITS else whole
        least = max(abs(float(tap.value)) for tap in members) * _DOUBLE_ERROR * (digits <= _DOUBLE_DIGITS)
        for tap in members:
            if tap.places is None:
                result.append(tap)
                continue
            usual = min(places, digits - _magnitude(tap)) if digits >= _FEWEST_DIGITS else places
            last = min(tap.places if tap.places == usual - 1 else usual, _FINEST_PLACE)
            result.append(replace(tap, unit=max(10.0**-last * abs(float(tap.factor)), least)))
    return result
