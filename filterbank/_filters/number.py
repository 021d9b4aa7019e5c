"""A number that is known through enclosures."""

from collections.abc import Callable
from functools import partial
from math import ceil, log10
from typing import TypeAlias, TypeVar

from flint import acb, arb, fmpq

from numfield import InputError, LimitError, Number
from numfield._internal import bounds, check_digits, complex_text, round_ball, to_decimal, to_float, working_precision

from .decimals import DEFAULT_DIGITS

T = TypeVar("T")
_EXTRA_BITS = 640  # of effort, to tell a tiny number from 0
_MOST_DOUBLINGS = 10


class EnclosedNumber:
    """A number that is not written in a field, but can be enclosed to any precision. Every digit of it is proven.

    Balls cannot show that it is 0. A part that stays round 0 is written 0e-N, which says that it is below 10^-N.
    """

    def __init__(self, enclose: Callable[[], acb], digits: int = DEFAULT_DIGITS):
        self._enclose, self._digits = enclose, digits

    def ball(self, precision: int = 64) -> acb:
        """An Arb enclosure: to a relative accuracy of so many bits, or else far narrower than 2^-precision."""
        working = 192
        while working < precision + 32:  # few distinct precisions, so that numbers share their work
            working *= 2
        for doublings in range(_MOST_DOUBLINGS):
            with working_precision(working << doublings):
                ball = self._enclose()
                parts = ball.real, ball.imag
                floor = arb(2) ** -(precision + _EXTRA_BITS)
                if all(part.rel_accuracy_bits() >= precision or part.rad() < floor for part in parts):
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
        """The number correctly rounded to so many significant digits (in each part, if it is complex)."""
        return complex_text(*decimal_parts(self, digits))

    def __complex__(self) -> complex:
        return complex(*self._rounded(to_float, lambda _: 0.0, 96))

    def __float__(self) -> float:
        if (value := complex(self)).imag:
            raise InputError(f"only real numbers have a float, and {self} is not real")
        return value.real

    def __repr__(self) -> str:
        return self.decimal(self._digits)


def _zero_text(ball: arb) -> str:
    mantissa, exponent = ball.abs_upper().man_exp()
    return f"0e{ceil((mantissa.bit_length() + int(exponent)) * log10(2))}"


Value: TypeAlias = Number | EnclosedNumber
Result: TypeAlias = Value | tuple[Value, ...]  # for a matrix low-pass, one for each component


def decimal_parts(value: Value, digits: int) -> list[str]:
    """The real and the imaginary part, correctly rounded."""
    rounder, precision = partial(to_decimal, digits=digits), check_digits(digits)
    if isinstance(value, Number):
        return [value._round(rounder, precision, imaginary) for imaginary in (False, True)]
    return value._rounded(rounder, _zero_text, precision)
