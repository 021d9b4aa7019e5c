"""Laurent polynomials whose coefficients are balls: the working form of an enclosed construction.

All arithmetic is at the working precision in force. A coefficient is 0 only if it is exactly 0, so `low` and `high`
are bounds; terms that a theorem says must cancel are removed by `section`, never by a look at their balls.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from flint import acb, acb_poly, arb, fmpq

from numfield._internal import current_precision

from .._polynomials.laurent import Laurent


class BallLaurent:
    """Σ taps[k]·z^(low + k). An exact `Laurent` may stand on either side of `+`, `-` and `*`."""

    __slots__ = ("low", "poly")

    def __init__(self, taps: acb_poly | Iterable[acb | arb | int] = (), low: int = 0):
        poly = taps if isinstance(taps, acb_poly) else acb_poly(list(taps))
        if len(poly) and poly[0].is_zero():
            skip = next((k for k in range(len(poly)) if not poly[k].is_zero()), 0)
            poly, low = poly.right_shift(skip), low + skip
        self.poly, self.low = poly, low if len(poly) else 0

    @staticmethod
    def of(value: BallOperand) -> BallLaurent:
        """An exact polynomial or a number, in balls of the working precision."""
        if isinstance(value, BallLaurent):
            return value
        if isinstance(value, Laurent):
            if value._field.degree == 1 and value._radicand is None:
                return BallLaurent(acb_poly(value._parts[0]), value.low)
            return BallLaurent(value.balls(current_precision()), value.low)
        return BallLaurent([acb(value)])

    @staticmethod
    def from_cosets(cosets: Sequence[BallLaurent]) -> BallLaurent:
        """Σ z^g·cosets[g](z^d), d being their number."""
        return sum((coset.upsample(len(cosets)).shift(g) for g, coset in enumerate(cosets)), BallLaurent())

    @property
    def high(self) -> int:
        """The highest power that may be present."""
        return self.low + self.span

    @property
    def span(self) -> int:
        """The highest power less the lowest; -1 for an exact zero."""
        return len(self.poly) - 1

    def __bool__(self) -> bool:
        return self.span >= 0

    def __getitem__(self, power: int) -> acb:
        return self.poly[power - self.low] if self.low <= power <= self.high else acb(0)

    def coefficients(self) -> list[acb]:
        """The balls from `low` to `high`."""
        return list(self.poly.coeffs())

    def __call__(self, point: acb) -> acb:
        """The value at a point."""
        return self.poly(point) * point**self.low

    def energy(self) -> arb:
        """The sum of the squared moduli of the coefficients."""
        return sum(((tap * tap.conjugate()).real for tap in self.coefficients()), arb(0))

    def real_part(self) -> BallLaurent:
        """The real parts of the coefficients: a tighter enclosure of a polynomial that is known to be real."""
        return BallLaurent([tap.real for tap in self.coefficients()], self.low)

    def __neg__(self) -> BallLaurent:
        return BallLaurent(-self.poly, self.low)

    def __add__(self, other: BallOperand) -> BallLaurent:
        other = BallLaurent.of(other)
        if not len(self.poly) or not len(other.poly):
            return self or other
        first, second = (self, other) if self.low <= other.low else (other, self)
        return BallLaurent(first.poly + second.poly.left_shift(second.low - first.low), first.low)

    def __sub__(self, other: BallOperand) -> BallLaurent:
        return self + -BallLaurent.of(other)

    def __rsub__(self, other: BallOperand) -> BallLaurent:
        return -self + other

    def __mul__(self, other: BallOperand) -> BallLaurent:
        other = BallLaurent.of(other)
        return BallLaurent(self.poly * other.poly, self.low + other.low)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, number: acb | arb | int) -> BallLaurent:
        return self * (1 / acb(number))

    def shift(self, power: int) -> BallLaurent:
        """The product with z^power."""
        return BallLaurent(self.poly, self.low + power)

    def section(self, low: int, high: int) -> BallLaurent:
        """The terms from z^low to z^high."""
        low, high = max(low, self.low), min(high, self.high)
        return BallLaurent([self[k] for k in range(low, high + 1)], low)

    def reflect(self) -> BallLaurent:
        """p(1/z)."""
        return BallLaurent(self.coefficients()[::-1], -self.high)

    def adjoint(self) -> BallLaurent:
        """p*: conjugated coefficients, and z → 1/z."""
        return BallLaurent([tap.conjugate() for tap in self.coefficients()[::-1]], -self.high)

    def upsample(self, factor: int) -> BallLaurent:
        """p(z^factor)."""
        taps = [acb(0)] * (self.span * factor + 1)
        taps[::factor] = self.coefficients()
        return BallLaurent(taps, self.low * factor)

    def cosets(self, dilation: int) -> list[BallLaurent]:
        """Σ_k p[g + dk]·z^k for g = 0..d-1."""
        taps, starts = self.coefficients(), [(g - self.low) % dilation for g in range(dilation)]
        return [BallLaurent(taps[k::dilation], (self.low + k - g) // dilation) for g, k in enumerate(starts)]


BallOperand: TypeAlias = BallLaurent | Laurent | acb | arb | fmpq | int
