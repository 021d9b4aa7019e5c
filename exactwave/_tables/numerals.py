"""Numbers as they were written: their value and their last decimal place."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from numbers import Complex, Integral, Rational
from typing import cast

from flint import fmpq

from numfield import Number

_ROOT_POINT = re.compile(r"(root\s*+\((?:(?!root)[^,])*+),[^)]*+\)?")
_DECIMAL = re.compile(
    r"(?<![0-9])[0-9]*+(?:\.([0-9]++)(?:(?:[eE]|\*\^)([-+−]?[0-9]{1,9}))?|(?<=[0-9])\.?(?:[eE]|\*\^)([-−][0-9]{1,9}))"
)


@dataclass(frozen=True)
class TypedNumber:
    """A decimal, a float or a whole tap, as it was written. A unit in its last place is 10^-places.

    `factor` multiplies the whole list that it stands in. A float has the places of the shortest text that gives it.
    """

    value: Number
    places: int
    factor: Number


@dataclass(frozen=True)
class TypedList:
    """Taps or expressions as they were given, and the factor that stood outside them."""

    values: tuple[object, ...]
    factor: Number

    def numerals(self) -> list[TypedNumber]:
        """The numerals in them."""
        return [TypedNumber(*found, self.factor) for value in self.values for found in _written(value)]


def _written(value: object) -> list[tuple[Number, int]]:
    if isinstance(value, Complex) and not isinstance(value, Rational) and not hasattr(value, "free_symbols"):
        parts = [value.real, value.imag] if value.imag else [value.real]
        return [(exact_float(part), max(places_in(str(part)), default=0)) for part in parts]
    if isinstance(value, Integral):
        return [(Number(int(value)), 0)]
    if not isinstance(value, str | Decimal) and not hasattr(value, "free_symbols"):
        return []
    text = str(value).strip()
    if re.fullmatch(r"[-+]?[0-9]+", text):
        return [(Number(text), 0)]
    return [(Number(found[0]), _place(found)) for found in _decimals(text)]


def exact_float(value: object) -> Number:
    """The rational that a real float of any width is."""
    ratio = cast(float, value if hasattr(value, "as_integer_ratio") else float(cast(float, value))).as_integer_ratio()
    return Number(fmpq(*map(int, ratio)))


def _decimals(text: str) -> Iterator[re.Match[str]]:
    return _DECIMAL.finditer(_ROOT_POINT.sub(r"\1)", text) if "root" in text else text)


def _place(decimal: re.Match[str]) -> int:
    fraction, exponent, bare = decimal.groups("")
    return len(fraction) - int((exponent or bare or "0").replace("−", "-"))


def places_in(text: str) -> list[int]:
    """The last place of each decimal in a text.

    >>> places_in("0.25 + 1.5e-3*i + 7")
    [2, 4]
    """
    may_have_some = "." in text or "e" in text or "E" in text or "*^" in text
    return list(map(_place, _decimals(text))) if may_have_some else []
