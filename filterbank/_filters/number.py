"""A number that is known through enclosures."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from math import ceil, log10
from typing import Any, TypeAlias, TypeVar

from flint import acb, arb, fmpq

from numfield import InputError, LimitError, Number
from numfield._internal import (
    bounds,
    check_digits,
    complex_text,
    current_precision,
    require_integer,
    rising_precision,
    round_ball,
    seems_zero,
    to_decimal,
    to_float,
    working_precision,
)

from .arithmetic import EnclosedArithmetic
from .decimals import DEFAULT_DIGITS

T = TypeVar("T")
_EXTRA_BITS = 640  # of effort, to tell a tiny number from 0
_MOST_DOUBLINGS = 10


class EnclosedNumber(EnclosedArithmetic):
    """A number that is not written in a field, but can be enclosed to any precision. Every digit of it is proven.

    Balls cannot show that it is 0. A part that stays round 0 is written 0e-N, which says that it is below 10^-N.
    Arithmetic with exact or enclosed numbers gives an enclosed one. An order is proven, or raises `LimitError`; `==`
    says only whether two were made in the same way.

    Parameters
    ----------
    enclose : callable
        Gives a ball round the number at FLINT's working precision.
    digits : int, optional
        The significant digits of its ``repr``.

    Examples
    --------
    >>> from exactwave import refinable
    >>> value = refinable("db20").value(7)
    >>> value.decimal(5), f"{value:.3f}"
    ('0.32549', '0.325')
    """

    def __init__(self, enclose: Callable[[], acb], digits: int = DEFAULT_DIGITS):
        super().__init__(enclose, digits)

    def ball(self, precision: int = 64) -> acb:
        """Give an Arb enclosure: to a relative accuracy of so many bits, or else far narrower than 2^-precision."""
        require_integer("precision", precision, 1)
        # Few distinct precisions are used, so that numbers share their work.
        first = next(bits for bits in rising_precision(192) if bits >= precision + 32)
        for bits in rising_precision(first, _MOST_DOUBLINGS):
            with working_precision(bits):
                ball = self._enclose()
                parts = ball.real, ball.imag
                if all(x.rel_accuracy_bits() >= precision or seems_zero(x, precision + _EXTRA_BITS) for x in parts):
                    return ball
        raise LimitError(f"a number could not be enclosed to {precision} bits")

    def _rounded(self, rounder: Callable[[fmpq], T], zero: Callable[[arb], T], precision: int) -> list[T]:
        for bits in (precision, precision + _EXTRA_BITS):
            ball = self.ball(bits)
            parts = ball.real, ball.imag
            found = [zero(x) if x.contains(0) and not x.is_zero() else round_ball(x, rounder) for x in parts]
            if None not in found:
                break
        # What is still unsettled lies on a tie, as far as balls can tell, and either neighbour is as near.
        return [rounder(bounds(x)[0]) if value is None else value for x, value in zip(parts, found)]

    def decimal(self, digits: int = DEFAULT_DIGITS) -> str:
        """Round the number correctly to so many significant digits (in each part, if it is complex)."""
        return complex_text(*decimal_parts(self, digits))

    def __complex__(self) -> complex:
        return complex(*self._rounded(to_float, lambda _: 0.0, 96))

    def __float__(self) -> float:
        if (value := complex(self)).imag:
            raise InputError(f"only real numbers have a float, and {self} is not real")
        return value.real

    def __format__(self, spec: str) -> str:
        if not spec:
            return repr(self)
        return format(self._stand_in_for(spec), spec)

    def _stand_in_for(self, spec: str) -> Number:
        """Give an exact number that a format writes as it would this one."""
        places = re.search(r"\.(\d+)", spec)
        return self._stand_in(int(places[1]) if places else DEFAULT_DIGITS)

    def __round__(self, places: int | None = None) -> int | Number:
        return round(self._stand_in(0)) if places is None else round(self._stand_in(max(places, 0)), places)

    def _stand_in(self, places: int) -> Number:
        """Give an exact number that rounds as this one does, to so many places or significant digits."""
        ball = self.ball()
        whole_bits = int(ball.abs_upper().ceil().unique_fmpz()).bit_length()
        ball = self.ball(4 * places + whole_bits + _EXTRA_BITS)
        real, imaginary = (Number(0 if part.contains(0) else bounds(part)[0]) for part in (ball.real, ball.imag))
        return real + imaginary * Number("i") if imaginary else real

    def __repr__(self) -> str:
        return self.decimal(self._digits)


@dataclass(frozen=True)
class _BallTable:
    """A call that gives a table of balls at the working precision. It is made once for each precision."""

    function: Callable[..., Any]
    arguments: tuple[Hashable, ...]
    _by_precision: dict[int, Any] = field(default_factory=dict, compare=False, repr=False)

    def __reduce__(self) -> tuple[object, ...]:
        return _BallTable, (self.function, self.arguments)

    def __getitem__(self, key: Hashable) -> acb:
        bits = current_precision()
        if bits not in self._by_precision:
            self._by_precision[bits] = self.function(*self.arguments)
        return self._by_precision[bits][key]


@dataclass(frozen=True)
class _TableBall:
    table: _BallTable
    key: Hashable

    def __call__(self) -> acb:
        return self.table[self.key]


def shared_numbers(
    function: Callable[..., Any], *arguments: Hashable, digits: int
) -> Callable[[Hashable], EnclosedNumber]:
    """Give the entries of the table of balls `function(*arguments)`, as numbers that share that work and pickle."""
    table = _BallTable(function, arguments)
    return lambda key: EnclosedNumber(_TableBall(table, key), digits)


def _zero_text(ball: arb) -> str:
    mantissa, exponent = ball.abs_upper().man_exp()
    return f"0e{ceil((mantissa.bit_length() + int(exponent)) * log10(2))}"


AnyNumber: TypeAlias = Number | EnclosedNumber
Result: TypeAlias = AnyNumber | tuple[AnyNumber, ...]  # for a matrix low-pass, one for each component


def decimal_parts(value: AnyNumber, digits: int) -> list[str]:
    """Round the real and the imaginary part correctly."""
    rounder, precision = partial(to_decimal, digits=digits), check_digits(digits)
    if isinstance(value, Number):
        return [value._round(rounder, precision, imaginary) for imaginary in (False, True)]
    return value._rounded(rounder, _zero_text, precision)
