"""The exact roots of a polynomial with algebraic coefficients.

Each root of f is a root of its norm, the product of its conjugates, which is rational. Balls tell which: f has no
repeated root, so once it may vanish at only deg f of the norm's roots, it does vanish at them.
"""

from flint import acb, fmpq_poly, fmpz_poly

from numfield import Number
from numfield._internal import (
    dense,
    irreducible_factors,
    isolated_roots,
    refine_root,
    rising_precision,
    root_by_place,
    working_precision,
)

from .._ring.poly import Poly

_LARGE_FIELD = 16  # past this degree, factoring and square roots in the field cost more than the norm


def has_cheap_factors(p: Poly) -> bool:
    """Whether it pays to factor a polynomial over its field before its roots are sought."""
    return p._field.degree <= _LARGE_FIELD


def simple_roots(f: Poly) -> list[Number]:
    """The roots of a monic square-free polynomial whose lowest power is 0."""
    if f.span == 1:
        return [-f[0]]
    if f.span == 2 and has_cheap_factors(f):
        gap = (f[1] * f[1] - 4 * f[0]).sqrt()
        return [(-gap - f[1]) / 2, (gap - f[1]) / 2]
    norm: fmpq_poly = dense.norm(f._field, f._parts)
    candidates = [
        (factor, place, ball)
        for factor in irreducible_factors(norm // norm.gcd(norm.derivative()))
        for place, ball in enumerate(isolated_roots(tuple(factor.coeffs())))
    ]
    for precision in rising_precision(64):
        if len(candidates) == f.span:
            break
        candidates = _where_it_may_vanish(f, candidates, precision)
    return [Number._cast(root_by_place(factor, place)) for factor, place, _ in candidates]


def _where_it_may_vanish(
    f: Poly, candidates: list[tuple[fmpz_poly, int, acb]], precision: int
) -> list[tuple[fmpz_poly, int, acb]]:
    tighter = [(factor, place, refine_root(factor, ball, precision)) for factor, place, ball in candidates]
    with working_precision(precision):
        enclosure = f._ball_poly(precision)
        return [(factor, place, ball) for factor, place, ball in tighter if enclosure(ball).contains(0)]


def position(root: Number) -> tuple[bool, float, float]:
    """A key that sorts the real roots first, and then by real and imaginary parts."""
    ball = root.ball(128)
    real, imaginary = (0.0 if part.contains(0) else float(part) for part in (ball.real, ball.imag))
    return imaginary != 0, real, imaginary
