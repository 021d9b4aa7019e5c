"""A mistyped tap as it is reported: where it stood, what it was, and what it should be."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from fractions import Fraction

from filterbank._internal import Json

from .._tables.flat import SIDES, FlatTable, Tap
from .edits import Edit
from .respellings import spelled

_OTHER_SIGN = str.maketrans("+-", "-+")


@dataclass(frozen=True)
class Slip:
    """A mistyped tap: `index` is its power of z, and `entry` its row and column in a matrix filter.

    With `is_estimate`, the identity gives the value `now` only to within a few units of its last place.
    """

    side: str
    filter: int
    index: int
    was: str
    now: str
    entry: tuple[int, int] | None = None
    is_estimate: bool = False

    def __str__(self) -> str:
        where = f"{self.side}[{self.filter}]" + ("" if self.entry is None else f", entry {self.entry}")
        now = f"about {self.now}" if self.is_estimate else self.now
        return f"the tap at z^{self.index} of {where} is {self.was}, and should be {now}"

    def _json(self) -> Json:
        return {key: value for key, value in asdict(self).items() if value is not None and value is not False}

    def _before(self, edit: Edit) -> Slip:
        """The slip where it stood before an edit, and with the sign that it had."""
        place = SIDES.index(self.side), self.filter
        if place not in edit.places:
            return self
        if edit.factor == "-1" or (edit.verb == "alternate" and self.index % 2):
            return replace(self, was=_negated(self.was), now=_negated(self.now))
        side, number = edit.source(place)
        index = {"shift": self.index - edit.power, "reverse": edit.power - self.index}.get(edit.verb, self.index)
        return replace(self, side=SIDES[side], filter=number, index=index)


def _negated(text: str) -> str:
    signed = text if text.startswith("-") else f"+{text}"
    return signed.translate(_OTHER_SIGN).removeprefix("+")


def slips_between(table: FlatTable, corrected: FlatTable) -> list[Slip]:
    """The taps in which two tables of one shape differ."""
    slips = []
    for start in range(0, len(table.taps), table.parts):
        was, now = (one.taps[start : start + table.parts] for one in (table, corrected))
        if any(old.value != new.value for old, new in zip(was, now)):
            side, number, *entry = was[0].entry
            place = (entry[0], entry[1]) if table.multiplicity > 1 else None
            is_estimate = any(tap.is_estimate for tap in now)
            slips.append(Slip(SIDES[side], number, was[0].power, _text(was), _text(now), place, is_estimate))
    return slips


def _text(parts: Sequence[Tap]) -> str:
    real, *imaginary = map(spelling, parts)
    if not imaginary or not parts[1].value:
        return real
    return f"{real}{'' if imaginary[0].startswith('-') else '+'}{imaginary[0]}*i"


def spelling(tap: Tap) -> str:
    """A number of a table as it is typed."""
    return str(tap.value) if tap.places is None else spelled(bare_value(tap), tap.places)


def bare_value(tap: Tap) -> Fraction:
    """A number of a table without the factor that stood outside its list."""
    value = tap.value / tap.factor
    return value.as_fraction() if value.is_rational else Fraction(value.decimal(40))
