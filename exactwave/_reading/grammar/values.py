"""The values of the grammar: numbers, which stay texts so that their digits are kept, and lists of values."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor
from typing import TypeAlias

from numfield import InputError, Number
from numfield._internal import check_limit

from ..draft import Draft
from ..layout.cells import quoted
from ..layout.fitness import fits

SUM, PRODUCT, POWER, ATOM = range(4)  # how tightly the outermost operator of a text binds
_LEVELS = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER}
DECIMAL = r"(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+"


@dataclass(frozen=True, slots=True)
class Scalar:
    """A number, as a text that `Number` reads."""

    text: str
    level: int = ATOM
    is_integer: bool = False  # by its type, in a language that has types
    kind: str | None = None  # "float32"; "typed" for MATLAB's int16(5); "macro" for Q15(0.25) with no definition
    word_bits: int = 0  # of a machine word whose top bit may be a sign
    is_unsigned: bool = False  # such a word is declared so

    @staticmethod
    def of(value: int) -> "Scalar":
        """An integer."""
        check_limit("digits", value.bit_length() * 3 // 10, "a number of {} digits")
        return Scalar(
            str(value) if value.bit_length() < 64 else str(Number(value)), PRODUCT if value < 0 else ATOM, True
        )

    def within(self, level: int) -> str:
        """The text, in brackets unless it binds at least so tightly."""
        return self.text if self.level >= level else f"({self.text})"

    def whole(self) -> int:
        """The value, which must be a whole number."""
        if len(self.text) < 19 and self.text.removeprefix("-").isdigit():
            return int(self.text)
        value = Number(self.text)
        if not value.is_rational or value.as_fmpq().q != 1:
            raise InputError(f"{quoted(self.text)} is no whole number, and has no place among the taps")
        return int(value)

    @property
    def is_complex(self) -> bool:
        """Whether it has an imaginary part."""
        return not re.fullmatch(r"[-+*/\d.e() ]++", self.text) and not Number(self.text).is_real

    def __neg__(self) -> "Scalar":
        if self.text.startswith("-") and re.fullmatch(DECIMAL, self.text[1:]):
            return Scalar(self.text[1:], ATOM, self.is_integer, self.kind)
        return Scalar("-" + self.within(PRODUCT), PRODUCT, self.is_integer, self.kind)


@dataclass(frozen=True)
class Items:
    """A list of numbers or of lists, times a factor that is kept apart."""

    values: list["Value"]
    factor: Scalar | None = None
    is_matrix: bool = False  # its values are rows that ; or line ends parted, and had no brackets of their own
    may_wrap: bool = False  # those rows may be just lines
    may_repeat: bool = False  # it may be a list of Python, which a whole factor repeats
    doubt: str = ""  # why it is refused, unless what follows shows that it is no such list
    label: str = ""
    start: int | None = None

    @property
    def is_flat(self) -> bool:
        """Whether it holds numbers only."""
        return all(isinstance(value, Scalar) for value in self.values)

    @property
    def is_lowpass(self) -> bool:
        """Whether its numbers have the first sum rule."""
        return fits([scalar.text for scalar in self.scalars()], Draft())

    def scalars(self) -> Iterator[Scalar]:
        """Give the numbers, row by row, with the factor multiplied in."""
        for value in self.values:
            for scalar in [value] if isinstance(value, Scalar) else value.scalars():
                yield scalar if self.factor is None else combined(scalar, "*", self.factor)


Value: TypeAlias = Scalar | Items
ONE = Scalar("1", is_integer=True)


def combined(left: Scalar, operator: str, right: Scalar, space: str = "") -> Scalar:
    """The sum, difference, product, quotient or power of mathematics."""
    power = re.fullmatch(r"10\^\(?([-+]?\d{1,9})\)?", right.text) if operator == "*" else None
    if power and re.fullmatch(r"-?\d*+\.\d*+", left.text):  # the exponent tells the decimal's last place
        return replace(left, text=f"{left.text}e{power[1]}")
    level = _LEVELS[operator]
    text = space.join([left.within(level + (operator == "^")), operator, right.within(level + 1)])
    if len(text) > 1000:
        check_limit("operators", len(text), "a number whose names stand for {} characters")
    is_integer = left.is_integer and right.is_integer and operator != "/"
    return Scalar(text, level, is_integer, "float32" if "float32" in (left.kind, right.kind) else None)


def scalar_of(value: Value) -> Scalar:
    """A number, perhaps from brackets that only group it."""
    if isinstance(value, Scalar):
        return value
    if len(value.values) != 1 or value.doubt:
        raise InputError(value.doubt or "this is more than a list times a number: give the taps as they are")
    only = scalar_of(value.values[0])
    return only if value.factor is None else combined(only, "*", value.factor)


def mapped(value: Value, change: Callable[[Scalar], Scalar], keeps_factor: bool = False) -> Value:
    """A value with each number changed. The factor is multiplied in first, unless it is kept."""
    if isinstance(value, Scalar):
        return change(value)
    factor = None if keeps_factor else value.factor

    def scaled(scalar: Scalar) -> Scalar:
        return change(scalar if factor is None else combined(scalar, "*", factor))

    values = [mapped(item, scaled, keeps_factor) for item in value.values]
    return replace(value, values=values, factor=value.factor if keeps_factor else None)


def conjugate(value: Value) -> Value:
    """The complex conjugate, with the same digits where changing the sign of i gives it."""

    def one(scalar: Scalar) -> Scalar:
        if not scalar.is_complex:
            return scalar
        text, exact = re.sub(r"\bi\b", "(-i)", scalar.text), Number(scalar.text).conjugate()
        return replace(scalar, text=text) if Number(text) == exact else Scalar(str(exact), SUM)

    if isinstance(value, Scalar):
        return one(value)
    return replace(value, values=list(map(conjugate, value.values)), factor=value.factor and one(value.factor))


def transposed(value: Value) -> Value:
    """A matrix with its rows as columns. A vector stays as it is, since its taps do."""
    rows = [row for row in value.values if isinstance(row, Items)] if isinstance(value, Items) else []
    if isinstance(value, Scalar) or not rows:
        return value
    if len({len(row.values) for row in rows}) > 1 or not all(row.is_flat for row in rows):
        raise InputError("only a matrix with rows of one length can be transposed")
    columns: list[Value] = [Items(list(column)) for column in zip(*(row.scalars() for row in rows))]
    return replace(value, values=columns, may_wrap=False)


def rounded(scalar: Scalar, way: str) -> Scalar:
    """The integer that a machine makes of a number.

    The way is "floor", "ceil", "trunc", or the nearest, with ties "away" from 0, to the "even" one, or "unknown".
    It is refused where the machine's own rounding errors could change it.
    """
    if scalar.is_integer:
        return scalar
    if scalar.is_complex:
        raise InputError(f"{quoted(scalar.text)} is complex, and cannot be rounded")
    number = Number(scalar.text)
    value = Fraction(str(number.as_fmpq()) if number.is_rational else number.decimal(40))
    check_limit("digits", value.numerator.bit_length() * 3 // 10, "a number of {} digits")
    is_nearest = way in ("away", "even", "unknown")
    edge = floor(value) + Fraction(1, 2) if is_nearest else round(value)
    is_close = abs(value - edge) <= abs(value) * Fraction(1, 10**6 if scalar.kind == "float32" else 10**13)
    if is_close and (not _is_exact_in_floats(scalar.text) or way == "unknown"):
        raise InputError(f"how {quoted(scalar.text)} is rounded depends on the machine: give the whole number")
    size = floor(abs(value) + Fraction(way == "away", 2)) * (1 if value > 0 else -1)
    ways = {"floor": floor(value), "ceil": -floor(-value), "trunc": size, "away": size}
    return Scalar.of(ways.get(way, round(value)))


def _is_exact_in_floats(text: str) -> bool:
    """Whether a text has only short binary fractions, and divides by powers of two only."""
    if len(text) > 400 or not re.fullmatch(r"[-+*/^\d.() ]++", re.sub(r"e[-+]?0++\b", "", text)):
        return False
    divisors = [
        Fraction(found or 3) for found in re.findall(rf"/ ?(?:\(?-?({DECIMAL})(?![-+*/\d.]*[-+*/]\d.*\))|)", text)
    ]
    parts = [Fraction(found).denominator for found in re.findall(DECIMAL, text)] + [x.numerator for x in divisors]
    return "^(-" not in text.replace("2^(-", "") and all(part & (part - 1) == 0 for part in parts)


@dataclass(frozen=True)
class NumberType:
    """What a declaration or a cast says of a number."""

    is_integer: bool = False
    bits: int = 0
    is_unsigned: bool = False
    is_complex: bool = False

    @staticmethod
    def named(words: str) -> "NumberType | None":
        """The type that some words name, if they name one."""
        words = words.lower()
        if found := re.search(r"complex|float|double|real\b|single|dble|\bf(?:32|64)\b", words):
            is_single = re.search(r"float(?:32(?:_t|array)?)?\b|single|f32", words)
            is_double = re.search(r"double|dble|64", words)
            return NumberType(bits=32 if is_single else 64 if is_double else 0, is_complex="complex" in words)
        is_unsigned = re.search(r"unsigned|\bu(?:int|\d|short)", words) is not None
        if found := re.search(r"\b(?:u?int(?:_fast|_least)?|[ius]|q(?=\d+_t))(\d\d?)(?:_t|array)?\b", words):
            return NumberType(True, int(found[1]) + found[0].startswith("q"), is_unsigned)
        sizes = {"char": 8, "byte": 8, "short": 16, "long": 64, "int": 32, "integer": 0, "unsigned": 32, "signed": 32}
        bits = next((bits for name, bits in sizes.items() if re.search(rf"\b{name}\b", words)), None)
        return None if bits is None else NumberType(True, bits, is_unsigned)

    def converted(self, scalar: Scalar, way: str, saturates: bool = False) -> Scalar:
        """A number as this type holds it. Decimals keep their digits; `way` rounds them to an integer."""
        if not self.is_integer:
            kind = "float32" if self.bits == 32 else scalar.kind
            return Scalar(scalar.text, scalar.level, kind=kind)
        if scalar.kind == "macro":  # Q15(0.25), whose definition is not given
            return scalar
        value, bits = rounded(scalar, way).whole(), self.bits
        if not bits:
            return Scalar.of(value)
        least = 0 if self.is_unsigned else -(2 ** (bits - 1))
        if self.is_unsigned and 0 <= value < 2**bits:
            return replace(Scalar.of(value), word_bits=bits, is_unsigned=True)
        if not least <= value < least + 2**bits and (saturates or not scalar.word_bits or value >> bits):
            raise InputError(f"{quoted(scalar.text)} does not fit into its type of {bits} bits")
        return Scalar.of((value - least) % 2**bits + least)
