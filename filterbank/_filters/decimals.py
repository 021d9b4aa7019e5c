"""A scalar filter's taps, exact or enclosed, as correctly rounded decimals and floats."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from flint import arb, fmpq

from laurent import Laurent
from numfield._internal import (
    bounds,
    check_digits,
    complex_text,
    rising_precision,
    round_ball,
    to_decimal,
    to_float,
    working_precision,
)

from .protocol import TieredFilter

T = TypeVar("T")
DEFAULT_DIGITS = 17
UNDECIDED_BITS = 1100  # how much further a tap is followed while its ball holds 0 or a tie; floats end at 2^-1074
_BRIEF_DIGITS = 6
_BRIEF_TAPS = 8


def _round_taps(
    value: TieredFilter, radicand: int, rounder: Callable[[fmpq], T], precision: int, settle: Callable[[arb], T | None]
) -> list[tuple[T, T]]:
    """Round the real and imaginary parts of √radicand times each tap.

    No enclosure can show that a part is 0 or a tie. `settle` says what can be proven of one that goes on looking so.
    """

    def rounded_part(ball: arb, power: int, is_imaginary: bool, bits: int) -> T | None:
        if (part := round_ball(ball, rounder)) is not None:
            return part
        if isinstance(value, Laurent):
            tap = (value.section(power, power) * Laurent.sqrt_of(radicand))[power]
            return tap._round(rounder, bits, imaginary=is_imaginary)
        return settle(ball) if bits >= precision + UNDECIDED_BITS else None

    for bits in rising_precision(precision):
        with working_precision(bits + 16):
            root = arb(radicand).sqrt()
            table = [(ball.real * root, ball.imag * root) for ball in value.balls(bits)]
        taps = []
        for power, parts in enumerate(table, value.low):
            real, imaginary = rounded_part(parts[0], power, False, bits), rounded_part(parts[1], power, True, bits)
            if real is None or imaginary is None:
                break
            taps.append((real, imaginary))
        if len(taps) == len(table):
            break
    return taps


def decimals(value: TieredFilter, digits: int, radicand: int = 1, positional: bool = False) -> list[tuple[str, str]]:
    """Give the real and imaginary parts of √radicand times each tap, from the lowest, to so many significant digits.

    An enclosed part that cannot be told from 0 is 0.00...0, to so many places; and from a tie, gets one digit more.
    """

    def settle(part: arb) -> str | None:
        if part.contains(0):
            return "0." + "0" * digits if max(map(abs, bounds(part))) * 2 * 10**digits < 1 else None
        return round_ball(part, partial(to_decimal, digits=digits + 1, positional=positional))

    rounder = partial(to_decimal, digits=digits, positional=positional)
    return _round_taps(value, radicand, rounder, check_digits(digits), settle)


def floats(value: TieredFilter, radicand: int = 1) -> list[complex]:
    """Give the floats, or complex numbers, nearest to √radicand times each tap; at an enclosed tie, one of the two."""
    taps = _round_taps(value, radicand, to_float, 96, lambda part: to_float(bounds(part)[0]))
    return [complex(*parts) if parts[1] else parts[0] for parts in taps]


def rounded(value: TieredFilter, digits: int) -> Laurent:
    """Make the filter whose taps are the rounded decimals."""
    return from_decimals(decimals(value, digits), value.low)


def from_decimals(taps: Sequence[tuple[str, str]], low: int) -> Laurent:
    """Make the polynomial that pairs of decimals spell."""
    return Laurent([complex_text(*tap) for tap in taps], low)


def _times_z(power: int) -> str:
    return "" if power == 0 else "*z" if power == 1 else f"*z^{power}"


def decimal_text(value: TieredFilter, digits: int, monomial: Callable[[int], str] = _times_z) -> str:
    """Write a filter in the grammar, with rounded decimals for its taps. `monomial` writes what follows a tap."""
    text = ""
    for power, (real, imaginary) in reversed(list(enumerate(decimals(value, digits, positional=True), value.low))):
        tap = real if imaginary == "0" else f"({complex_text(real, imaginary)})"
        if tap != "0":
            text += (f" - {tap[1:]}" if tap.startswith("-") else f" + {tap}") + monomial(power)
    return text[3:] if text.startswith(" +") else f"-{text[3:]}" if text else "0"


def in_latex(text: str) -> str:
    """Turn the text of a filter with decimal taps into LaTeX."""
    return re.sub(r"\^(-?\d+)", r"^{\1}", text).replace("*", r"\,")


def brief_taps(value: TieredFilter) -> str:
    """Show a filter's first and last taps to a few digits, and where they start, in a line."""
    taps = [complex_text(*tap) for tap in decimals(value, _BRIEF_DIGITS)]
    if len(taps) > _BRIEF_TAPS:
        shown = [*taps[: _BRIEF_TAPS - 3], "...", *taps[-2:]]
        return f"[{', '.join(shown)}], {len(taps)} taps from z^{value.low}"
    return f"[{', '.join(taps)}] from z^{value.low}"
