"""Short Laurent polynomials over any coefficients: exact numbers, rational functions, or balls.

An exact coefficient is zero if it is false. A ball can only be shown to be non-zero, so a term that an elimination
removes is dropped for that reason and never tested.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, Self, TypeAlias

from flint import acb, arb

from numfield._internal import certify

_BALLS = (arb, acb)


class Coefficient(Protocol):
    """An element of a field. The coefficients of one factorisation are all of one type."""

    def __add__(self, other: Self | int, /) -> Self: ...
    def __sub__(self, other: Self | int, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...
    def __rtruediv__(self, other: int, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...


Inverter: TypeAlias = Callable[[Coefficient], Coefficient]


class UndecidedError(Exception):
    """A ball is too wide to divide by: the precision must rise."""


def is_zero(value: Coefficient) -> bool:
    """Whether a coefficient is certainly zero."""
    return bool(value.is_zero()) if isinstance(value, _BALLS) else not value


def may_be_zero(value: Coefficient) -> bool:
    """Whether a coefficient is zero, or a ball round 0."""
    return bool(value.contains(0)) if isinstance(value, _BALLS) else not value


def require_nonzero(value: Coefficient) -> None:
    """Give up on a ball that may be zero."""
    if isinstance(value, _BALLS) and value.contains(0):
        raise UndecidedError


def inverse(value: Coefficient) -> Coefficient:
    """The reciprocal of a coefficient that must be non-zero."""
    require_nonzero(value)
    return 1 / value


class FieldTaps(NamedTuple):
    """Σ values[k]·z^(low + k), with no zero at either end."""

    low: int
    values: tuple[Coefficient, ...]

    @property
    def span(self) -> int:
        """The highest power less the lowest; -1 for zero."""
        return len(self.values) - 1

    @property
    def high(self) -> int:
        """The highest power that has a tap."""
        return self.low + len(self.values) - 1

    def scaled(self, factor: Coefficient | int, shift: int = 0) -> FieldTaps:
        """The product with factor·z^shift."""
        return FieldTaps(self.low + shift, tuple([value * factor for value in self.values]))

    def negated(self) -> FieldTaps:
        """The polynomial with every sign changed."""
        return FieldTaps(self.low, tuple([-value for value in self.values]))

    def plus(self, other: FieldTaps) -> FieldTaps:
        """The sum with another polynomial."""
        return self.plus_product(FieldTaps(0, (other.values[0] * 0 + 1,)), other) if other.values else self

    def cosets(self) -> tuple[FieldTaps, FieldTaps]:
        """The even and the odd taps."""
        even, odd = (trimmed((self.low + 1 - g) // 2, self.values[(g - self.low) % 2 :: 2]) for g in (0, 1))
        return even, odd

    def plus_product(self, a: FieldTaps, b: FieldTaps, window: tuple[int, int] | None = None) -> FieldTaps:
        """The sum with a·b; or just its terms within a window, where the others are known to cancel."""
        if not (a.values and b.values):
            return self.section(*window) if window else self
        if len(a.values) > len(b.values):
            a, b = b, a
        low, high = window or (a.low + b.low, a.high + b.high)
        if self.values and not window:
            low, high = min(low, self.low), max(high, self.high)
        values = self._padded(low, high, b.values[0] * 0)
        for shift, factor in enumerate(a.values, a.low + b.low - low):
            start, stop = max(shift, 0), max(min(shift + len(b.values), len(values)), 0)
            values[start:stop] = [x + factor * y for x, y in zip(values[start:stop], b.values[start - shift :])]
        return trimmed(low, values)

    def section(self, low: int, high: int) -> FieldTaps:
        """The terms from z^low to z^high."""
        return trimmed(max(low, self.low), self.values[max(low - self.low, 0) : max(high - self.low + 1, 0)])

    def _padded(self, low: int, high: int, zero: Coefficient) -> list[Coefficient]:
        """The coefficients from z^low to z^high."""
        inside = self.values[max(low - self.low, 0) : max(high - self.low + 1, 0)]
        before = self.low - low if inside and self.low > low else 0
        return [*[zero] * before, *inside, *[zero] * (high - low + 1 - before - len(inside))]

    def only_term(self) -> FieldTaps:
        """The one term of what is known to be a monomial: the others are zero since this one is proven not to be."""
        terms = [
            FieldTaps(power, (value,)) for power, value in enumerate(self.values, self.low) if not may_be_zero(value)
        ]
        if not terms:
            raise UndecidedError
        certify(len(terms) == 1, "a monomial")
        return terms[0]


ZERO = FieldTaps(0, ())


def trimmed(low: int, values: Sequence[Coefficient]) -> FieldTaps:
    """Taps without the zeros at their ends."""
    start, stop = 0, len(values)
    while start < stop and is_zero(values[start]):
        start += 1
    while start < stop and is_zero(values[stop - 1]):
        stop -= 1
    return FieldTaps(low + start, tuple(values[start:stop])) if start < stop else ZERO


def _series_quotient(
    a: Sequence[Coefficient], b: Sequence[Coefficient], count: int, invert: Inverter
) -> list[Coefficient]:
    """The first terms of the power series a/b."""
    factor, terms = invert(b[0]), list[Coefficient]()
    for n in range(count):
        rest = a[n] if n < len(a) else a[0] * 0
        for k in range(max(n - len(b) + 1, 0), n):
            rest = rest - terms[k] * b[n - k]
        terms.append(rest * factor)
    return terms


class Divider:
    """The Euclidean divisions of a by b. Each end of the quotient depends on that end alone, so they share the work."""

    def __init__(self, a: FieldTaps, b: FieldTaps, invert: Inverter = inverse):
        self.a, self.b, self.count, self.invert = a, b, a.span - b.span + 1, invert
        self._ends: list[list[Coefficient]] = [[], []]

    def _end(self, side: int, count: int) -> list[Coefficient]:
        if len(self._ends[side]) < count:
            step = 1 - 2 * side
            self._ends[side] = _series_quotient(self.a.values[::step], self.b.values[::step], count, self.invert)
        return self._ends[side][: max(count, 0)]

    def quotient(self, from_low: int) -> FieldTaps:
        """The quotient that removes so many terms at the low end, and the rest at the high end.

        For polynomials of one length, -1 and 2 remove two terms at one end and add one at the other.
        """
        terms = self._end(0, from_low) + self._end(1, self.count - from_low)[::-1]
        return trimmed(self.a.low - self.b.low + min(from_low, 0), terms)

    def remainder(self, quotient: FieldTaps, from_low: int) -> FieldTaps:
        """The remainder that a quotient leaves, which removed so many terms at the low end."""
        start = self.a.low + from_low
        return self.a.plus_product(quotient.negated(), self.b, (start, start + self.b.span - 1))
