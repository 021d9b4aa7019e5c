"""The part of a Laurent polynomial that needs no field: where its coefficients stand, and moving them about."""

from collections.abc import Iterable
from typing import Protocol, Self

from flint import fmpq_poly, fmpz_poly

from numfield._internal import ZERO, Parts, check_limit, dense, limits_in_force, require_index, require_integer

from .symmetry import Symmetry


class ShiftedPoly:
    """z^low times a dense polynomial with a non-zero constant term."""

    __slots__ = ("_low", "_parts")
    _parts: Parts
    _low: int

    def _with(self, parts: Parts, low: int) -> Self:
        """Other coefficients over the same field."""
        raise NotImplementedError

    def _rearranged(self, parts: Parts, low: int) -> Self:
        """Other coefficients that need the same field and have a constant term, so that no normal form is sought."""
        raise NotImplementedError

    @property
    def low(self) -> int:
        """The lowest power; 0 for the zero polynomial."""
        return self._low

    @property
    def high(self) -> int:
        """The highest power; -1 for the zero polynomial."""
        return self._low + self.span

    @property
    def span(self) -> int:
        """The papers' length of the support, high - low. It is -1 for the zero polynomial."""
        parts = self._parts
        return parts[0].degree() if len(parts) == 1 else max(map(fmpq_poly.degree, parts))

    @property
    def support(self) -> tuple[int, int] | None:
        """The pair (low, high), or None for the zero polynomial."""
        return (self._low, self._low + span) if (span := self.span) >= 0 else None

    @property
    def is_constant(self) -> bool:
        """Whether the polynomial is a number."""
        return self._low == 0 and self.span < 1

    @property
    def is_monomial(self) -> bool:
        """Whether there is just one term, so that the polynomial has an inverse."""
        return self.span == 0

    def shift(self, power: int) -> Self:
        """Multiply by z^power."""
        if type(power) is not int:
            power = require_index("the power", power)
        return self._rearranged(self._parts, self._low + power) if power else self

    def section(self, low: int, high: int) -> Self:
        """Keep only the terms from z^low to z^high."""
        low, high = max(require_index("low", low), self._low), min(require_index("high", high), self.high)
        if low > high:
            return self._with((ZERO,), 0)
        return self._with(tuple([p.right_shift(low - self._low).truncate(high - low + 1) for p in self._parts]), low)

    def reflect(self) -> Self:
        """Return p(1/z)."""
        span = self.span
        return self._rearranged(dense.reverse(self._parts, span + 1) if span > 0 else self._parts, -self._low - span)

    def alternate(self) -> Self:
        """Return p(-z)."""
        parts = []
        for part in self._parts:
            values = part.numer().coeffs()
            odd = (self._low + 1) % 2
            values[odd::2] = [-value for value in values[odd::2]]
            parts.append(fmpq_poly(fmpz_poly(values), part.denom()))
        return self._rearranged(tuple(parts), self._low)

    def upsample(self, factor: int) -> Self:
        """Return p(z^factor)."""
        factor = require_integer("the factor", factor, 1)
        allowed = limits_in_force()
        # A filter within the limits may always be upsampled by a dilation within them.
        if factor > allowed.dilation or (factor > 1 and self.span >= allowed.taps):
            check_limit("taps", self.span * factor + 1, "a support of {} taps")
        parts = tuple([fmpq_poly(part.numer().inflate(factor), part.denom()) for part in self._parts])
        return self._rearranged(parts, self._low * factor)

    def cosets(self, dilation: int) -> list[Self]:
        """Split into the cosets Σ_k p[g + dk]·z^k for g = 0..d-1, with d the dilation and no factor √d."""
        dilation = require_integer("the dilation", dilation, 1)
        columns = [(part.numer().coeffs(), part.denom()) for part in self._parts]
        result = []
        for g in range(dilation):
            start = (g - self._low) % dilation
            parts = tuple([fmpq_poly(fmpz_poly(values[start::dilation]), den) for values, den in columns])
            result.append(self._with(parts, (self._low + start - g) // dilation))
        return result

    def derivative(self) -> Self:
        """Differentiate by z."""
        parts = tuple([part.derivative().left_shift(1) + part * self._low for part in self._parts])
        return self._with(parts, self._low - 1)

    def symmetry(self) -> Symmetry | None:
        """Return the `Symmetry` of the coefficients, or None. Zero has every type, and gives `Symmetry(1, 0)`."""
        if not self:
            return Symmetry()
        mirrored = dense.reverse(self._parts, self.span + 1)
        sign = 1 if mirrored == self._parts else -1 if mirrored == dense.negate(self._parts) else 0
        return Symmetry(sign, self._low + self.high) if sign else None


class Supported(Protocol):
    """A polynomial in one variable: exact, enclosed or of balls. It is false if it is zero."""

    @property
    def low(self) -> int:
        """The lowest power."""

    @property
    def span(self) -> int:
        """The highest power less the lowest."""


def joint_support(entries: Iterable[Supported]) -> tuple[int, int] | None:
    """The lowest and the highest power in any of the polynomials, or None if all are zero."""
    ends = [(low := entry.low, low + entry.span) for entry in entries if entry]
    if not ends:
        return None
    lows, highs = zip(*ends)
    return min(lows), max(highs)
