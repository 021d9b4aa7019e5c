"""Correct rounding, to decimals and to floats, of rationals and of balls."""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import TypeVar

from flint import acb, arb, fmpq, fmpz

from .errors import require_integer
from .limits import check_limit

T = TypeVar("T")


def midpoint(ball: arb) -> fmpq:
    """The midpoint of a finite ball, exactly."""
    mantissa, exponent = ball.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def bounds(ball: arb) -> tuple[fmpq, fmpq]:
    """The ends of a finite ball, exactly."""
    middle, radius = midpoint(ball), midpoint(ball.rad())
    return middle - radius, middle + radius


def round_ball(ball: arb, rounder: Callable[[fmpq], T]) -> T | None:
    """What every point of a ball rounds to, or None if the ball is too wide to say."""
    if not ball.is_finite():
        return None
    low, high = (rounder(end) for end in bounds(ball))
    return low if low == high else None


def check_digits(digits: int) -> int:
    """Check a number of decimal digits, and give the bits that will usually settle them."""
    check_limit("digits", require_integer("digits", digits, 1), "a number of {} digits")
    return digits * 10 // 3 + 32


def to_float(value: fmpq) -> float:
    """The nearest float; infinite past the floats' range."""
    try:
        return int(value.p) / int(value.q)
    except OverflowError:
        return float("inf") if value > 0 else float("-inf")


def nearest_integer(value: fmpq) -> fmpz:
    """The nearest integer, ties to even."""
    whole, remainder = divmod(value.p, value.q)
    rounds_up = 2 * remainder > value.q or (2 * remainder == value.q and whole % 2)
    return whole + 1 if rounds_up else whole


def significant_digits(size: fmpq, digits: int) -> tuple[str, int]:
    """So many digits of a positive rational, rounded with ties to even, and the power of 10 of the first."""
    exponent = (size.p.bit_length() - size.q.bit_length()) * 30103 // 100000
    while size >= fmpq(10) ** (exponent + 1):
        exponent += 1
    while size < fmpq(10) ** exponent:
        exponent -= 1
    text = str(nearest_integer(size * fmpq(10) ** (digits - 1 - exponent)))
    return (text, exponent) if len(text) == digits else (text[:-1], exponent + 1)


def to_decimal(value: fmpq, digits: int, positional: bool = False) -> str:
    """A rational rounded to so many significant digits, ties to even.

    >>> to_decimal(fmpq(-2, 3), 4), to_decimal(fmpq(1, 8), 2), to_decimal(fmpq(1, 10**9), 2)
    ('-0.6667', '0.12', '1.0e-9')
    """
    if not value:
        return "0"
    text, exponent = significant_digits(abs(value), digits)
    sign = "-" if value < 0 else ""
    if not positional and not -7 < exponent < digits:
        return f"{sign}{text[0]}{'.' if digits > 1 else ''}{text[1:]}e{exponent}"
    if exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{text}"
    whole, fraction = text[: exponent + 1].ljust(exponent + 1, "0"), text[exponent + 1 :]
    return sign + whole + (f".{fraction}" if fraction else "")


def complex_text(real: str, imaginary: str) -> str:
    """Two decimals as one complex number in the grammar."""
    if imaginary == "0":
        return real
    if real == "0":
        return f"{imaginary}*i"
    return f"{real}{'' if imaginary.startswith('-') else '+'}{imaginary}*i"


def decimal_sketch(ball: acb, digits: int) -> str:
    """The centre of a tight ball to so many digits, for a `repr`. A part that may be 0 is left out."""
    parts = (fmpq(0) if part.contains(0) else midpoint(part) for part in (ball.real, ball.imag))
    return complex_text(*(to_decimal(part, digits) for part in parts))


def bound_text(bound: float, digits: int, is_upper: bool) -> str:
    """Write a bound to so many significant digits, rounded outward so that it is still one.

    >>> bound_text(3.135e-9, 2, is_upper=True), bound_text(0.0199, 2, is_upper=False), bound_text(0.1, 2, is_upper=True)
    ('3.2e-09', '0.019', '0.1')
    """
    context = Context(digits, ROUND_CEILING if is_upper else ROUND_FLOOR)
    return f"{float(context.create_decimal(repr(float(bound)))):.{digits}g}"
