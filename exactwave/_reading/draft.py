"""Filters as they were read, before any convention is settled."""

import re
from cmath import inf, isfinite
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Complex, Rational
from typing import Literal, TypeGuard, cast

from flint import fmpz

from filterbank._internal import Filter, as_filter
from laurent import Laurent, LaurentMatrix
from numfield import InputError, LimitError, Number, sqrt
from numfield._internal import NumberLike, abbreviate, check_limit, check_size

from .._tables.numerals import TypedList, exact_float, places_in
from .from_sympy import check_one_symbol, float_digits, sympy_text
from .numerals import is_short_decimal, plain_decimals, plain_floats
from .placement import Placement

_LISTS = (list, tuple, range)
_NO_FACTOR = Number(1)
_LONE_Z = re.compile(r"(?<![A-Za-z_])[zZ](?![A-Za-z0-9_])")
_FLOAT_PLACES = {2: 3, 4: 7}  # by the bytes of a real NumPy float; 16 for any other


class reading:
    """Say where in the input an error is. It is a class since it is entered once a line."""

    def __init__(self, place: str):
        self.place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if error is not None and isinstance(error, InputError | LimitError):
            error.args = (f"{self.place}: {error}",)


@dataclass
class Draft:
    """Collects a bank's parts. `start` is the first index of tap lists, if the user gave one.

    `used_start` is set once a list has come with no indices of its own.
    """

    start: int | None = None
    primal: list[Filter] = field(default_factory=list)
    dual: list[Filter] | None = None
    dilation: int | None = None
    name: str | None = None
    kind: str | None = None
    notes: list[str] = field(default_factory=list)
    places: int | None = None  # the most decimal places that any number had
    used_start: bool = False
    theta: Laurent | int = 1
    lists: list[TypedList] = field(default_factory=list)  # what each filter was read from
    side_given: Literal["stated", "synthesis"] | None = None  # what the source says of filters that have no dual
    placement: Placement = field(default_factory=Placement)  # the options, for a source in several variables
    suffix: str = ""  # of the file's name, which may tell its language
    _floats: dict[str, complex] = field(default_factory=dict)

    def absorb(self, other: "Draft") -> None:
        """Take over how another draft, which holds this one's dual, was written."""
        self.lists += other.lists
        self.notes += [f"the dual: {note}" for note in other.notes]
        self.places = max(self.places or 0, other.places or 0) or None
        self.used_start |= other.used_start

    def _saw_places(self, places: int) -> None:
        self.places = max(places, self.places or 1)

    def _text(self, value: object, dimension: int = 1) -> str:
        """A text, a `Decimal` or a SymPy expression in the grammar. Its decimals count toward `places`."""
        if hasattr(value, "free_symbols"):
            if (digits := float_digits(value)) is not None:
                self._saw_places(digits)
            return sympy_text(value, dimension)
        if places := places_in(str(value)):
            self._saw_places(max(places))
        return str(value)

    def number(self, value: object) -> Number:
        """A tap from text, an exact number, or a float, which stands for the rational that it is."""
        if isinstance(value, bool | list | dict) or value is None or getattr(value, "free_symbols", None):
            raise InputError(f"a tap must be a number, not {abbreviate(repr(value), 40)}")
        if isinstance(value, str | Decimal) or hasattr(value, "free_symbols"):
            return Number(self._text(value))
        if isinstance(value, Complex) and not isinstance(value, Rational):
            if not isfinite(complex(value)):
                raise InputError(f"a tap must be finite, not {value}")
            self._saw_places(_FLOAT_PLACES.get(getattr(value.real, "itemsize", 8), 16))
            real = exact_float(value.real)
            return real + exact_float(value.imag) * sqrt(-1) if value.imag else real
        return Number(cast(NumberLike, value))

    def entry(self, value: object) -> Laurent:
        """A polynomial from text, a SymPy expression or a number."""
        if isinstance(value, Laurent):
            return value
        is_text = isinstance(value, str) or hasattr(value, "free_symbols")
        result = Laurent.parse(self._text(value)) if is_text else Laurent(self.number(value))
        self.lists.append(TypedList((value,), _NO_FACTOR))
        return result

    def approximate(self, value: object) -> complex:
        """A tap as a float, infinite if it is too large for one. It leaves no trace in the draft."""
        if isinstance(value, str) and is_short_decimal(value):
            return float(value)
        if isinstance(value, float | complex):
            return value
        if not isinstance(value, str) or value not in self._floats:
            try:
                result = complex(Draft().number(value))
            except OverflowError:
                result = inf
            return self._floats.setdefault(value, result) if isinstance(value, str) else result
        return self._floats[value]

    def taps(self, values: Sequence[object], start: int | None = None, factor: Laurent | None = None) -> Laurent:
        """A filter from its taps, times a constant."""
        check_limit("taps", len(values), "a support of {} taps")
        if len(values) == 0:
            raise InputError("the list of taps is empty")
        values = list(values)
        kinds = set(map(type, values))
        plain = None
        if all(issubclass(kind, str) for kind in kinds):
            plain = plain_decimals(cast(list[str], values))
        elif all(issubclass(kind, float) for kind in kinds) and all(map(isfinite, cast(list[float], values))):
            plain = plain_floats(cast(list[float], values)), 16
        return self._placed(values, plain or (Laurent(self._numbers(values)), None), start, factor)

    def decimals(self, texts: list[str]) -> Laurent | None:
        """A filter from its taps, if they are all plain decimals."""
        check_limit("taps", len(texts), "a support of {} taps")
        plain = plain_decimals(texts)
        return None if plain is None else self._placed(texts, plain, None, None)

    def _placed(
        self, values: Sequence[object], read: tuple[Laurent, int | None], start: int | None, factor: Laurent | None
    ) -> Laurent:
        value, places = read
        if places is not None:
            self._saw_places(places)
        self.used_start |= start is None
        self.lists.append(TypedList(tuple(values), _NO_FACTOR if factor is None else factor[0]))
        return (value if factor is None else value * factor).shift((self.start or 0) if start is None else start)

    def _numbers(self, values: Sequence[object]) -> list[Number]:
        numbers, denominator = [], fmpz(1)
        for place, value in enumerate(values, 1):
            with reading(f"tap {place}"):
                numbers.append(self.number(value))
            denominator = denominator.lcm(numbers[-1]._poly.denom())  # every tap will carry it
            check_size(place, denominator.bit_length())
        return numbers

    def filter(self, value: object) -> Filter:
        """A filter from an expression, a list of taps, or rows of expressions."""
        if isinstance(value, LaurentMatrix):
            return as_filter(value)
        if not is_list(value):
            return self.entry(value)
        rows = [row for row in value if is_list(row)]
        if not rows:
            return self.taps(value)
        if len(rows) < len(value):
            raise InputError("a matrix filter must be a list of rows, each a list of entries")
        check_one_symbol(entry for row in rows for entry in row)
        return as_filter([[self.entry(entry) for entry in row] for row in rows])

    def side(self, name: str, values: object) -> list[Filter]:
        """A list of filters; or one filter, as an expression or as taps."""
        if not is_list(values) or (len(values) > 1 and not any(map(_names_a_filter, values))):
            values = [values]
        filters = []
        for place, value in enumerate(values):
            with reading(f"{name}[{place}]"):
                filters.append(self.filter(value))
        return filters


def is_list(value: object) -> TypeGuard[Sequence[object]]:
    """Whether a value is a list, a tuple or an array."""
    return isinstance(value, _LISTS) or getattr(value, "ndim", 0) > 0


def is_numeric(value: object, depth: int = 4) -> bool:
    """Whether a value is a list of numbers, or lists of those, with no polynomial among them."""
    if not is_list(value) or not len(value) or not depth:
        return False
    if hasattr(value, "dtype") and value.dtype != object and value.dtype.kind != "U":
        return True
    if set(map(type, value)) <= {float, int}:
        return True
    return all(is_numeric(item, depth - 1) if is_list(item) else not _names_a_filter(item) for item in value)


def mentions_z(text: str) -> bool:
    """Whether a text has the variable z in it."""
    return ("z" in text or "Z" in text) and _LONE_Z.search(text) is not None


def _names_a_filter(value: object) -> bool:
    if isinstance(value, str):
        return mentions_z(value) or not value.strip()
    return is_list(value) or hasattr(value, "support") or bool(getattr(value, "free_symbols", None))
