"""Exact numbers near a ball's midpoint: on a grid, or as simple as can be."""

from typing import NamedTuple

from flint import arb, fmpq, fmpz

from laurent import Laurent
from numfield import Number, sqrt
from numfield._internal import midpoint

# A value may be the root of one of these times a fraction. Each has the factor by which it is less striking than 1.
_RADICANDS = {1: 1, 2: 3, 3: 5, **dict.fromkeys((5, 6, 7, 10, 14, 15), 30)}


class ShortForm(NamedTuple):
    """fraction·√radicand, and the chance that a random number lies as near to something as short."""

    chance: float
    fraction: fmpq
    radicand: int = 1

    @property
    def value(self) -> Number:
        """The number itself."""
        return sqrt(self.radicand) * self.fraction


def on_grid(ball: arb, places: int) -> fmpq:
    """The nearest decimal with so many places."""
    return fmpq((midpoint(ball) * fmpz(10) ** places + fmpq(1, 2)).floor(), fmpz(10) ** places)


def simplest(ball: arb, error: float) -> fmpq:
    """The first convergent of the continued fraction that lies within the error."""
    rest = value = midpoint(ball)
    allowed = midpoint(arb(error))
    p, q, last_p, last_q = fmpz(1), fmpz(0), fmpz(0), fmpz(1)
    while True:
        whole = rest.floor()
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        if abs(fmpq(p, q) - value) <= allowed:
            return fmpq(p, q)
        rest = 1 / (rest - whole)


def shortest(ball: arb, error: float, *, roots: bool = True) -> ShortForm:
    """The most striking short form within the error. About q²·error of all numbers are so near a fraction p/q."""
    forms = []
    for radicand, penalty in _RADICANDS.items() if roots else [(1, 1)]:
        fraction = simplest(ball / arb(radicand).sqrt(), error / radicand**0.5)
        chance = penalty * float(fraction.q) ** 2 * error / radicand**0.5
        forms.append(ShortForm(chance if fraction else 1.0, fraction, radicand))
    return min(forms)


def is_root_times_rational(entry: Laurent) -> bool:
    """Whether a polynomial is a constant times one over Q(i)."""
    shape = entry._under(None)
    return shape._field.degree == 1 or all(
        tap.real.is_rational and tap.imag.is_rational for tap in shape.monic().coefficients()
    )
