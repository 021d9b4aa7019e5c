"""From a float that a search proposes to the short exact number that is used."""

from flint import acb, arb, fmpq

from numfield import Number
from numfield._internal import midpoint


def on_grid(value: acb, exponent: int) -> Number:
    """The multiple of 2^exponent nearest to a ball's midpoint; a Gaussian one if that is not real."""
    return _nearest_multiple(value, fmpq(2) ** exponent)


def to_places(value: acb, places: int) -> Number:
    """A ball's midpoint with both its parts rounded to so many decimal places."""
    return _nearest_multiple(value, fmpq(10) ** -places)


def on_circle(phase: acb, places: int) -> Number:
    """A number of Q(i) that has the modulus 1 exactly: c over its conjugate, for c near the phase's root."""
    root = to_places(phase.sqrt() if phase.real > 0 else (-phase).sqrt() * acb(0, 1), places)
    return root / root.conjugate()


def _nearest_multiple(value: acb, step: fmpq) -> Number:
    real, imaginary = ((midpoint(part) / step + fmpq(1, 2)).floor() * step for part in (value.real, value.imag))
    return Number(real) + Number(-1).sqrt() * imaginary if imaginary else Number(real)


def magnitude(value: arb) -> int:
    """The e with 2^(e-1) ≤ |midpoint| < 2^e."""
    mantissa, exponent = value.mid().man_exp()
    return int(mantissa.bit_length() + exponent)
