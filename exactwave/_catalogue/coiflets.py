"""Coiflets (Daubechies 1993): orthogonal filters of 6K taps whose φ and ψ both have 2K vanishing moments.

Every filter with those moments is D + (sin²(ξ)/4)^K·f, where D is the interpolating filter with 2K sum rules and f has
2K free taps. Σ|a(±z)|² - 1 is then a cosine polynomial in 2ξ of degree 3K - 1 with a zero of order 2K at 0, so it
vanishes once its highest 2K coefficients do. The coiflet is the solution that Newton's method reaches from f = 0;
Krawczyk's test proves that a box round the limit holds a true solution.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache, partial

from flint import arb, arb_mat, arb_poly

from extension import pseudospline
from laurent import Laurent, z
from numfield import LimitError
from numfield._internal import import_on_demand, krawczyk, newton, progress, solve_approximately, working_precision

if not import_on_demand(globals()):
    from numfield import Polynomial, groebner

_NEWTON_STEPS = 200


@lru_cache(maxsize=64)
def _parts(order: int) -> tuple[Laurent, Laurent]:
    return pseudospline(order, order), ((2 - z**2 - z**-2) / 16) ** order


def _filter(order: int, unknowns: list[arb]) -> tuple[arb_poly, arb_poly]:
    """The low-pass and the factor of f, both times z^(2K)."""
    fixed, carrier = (arb_poly(p._parts[0]).left_shift(p.low + 2 * order) for p in _parts(order))
    return fixed + carrier * arb_poly(unknowns), carrier


def _system(order: int, unknowns: list[arb]) -> tuple[arb_mat, arb_mat]:
    """The autocorrelations at the lags 2K, 2K + 2, ..., 6K - 2, and their Jacobian."""
    lowpass, carrier = _filter(order, unknowns)
    last = 6 * order - 1
    mirror = arb_poly([lowpass[last - k] for k in range(last + 1)])
    square, cross = lowpass * mirror, carrier * mirror

    def at(power: int) -> arb:
        return cross[power + last] if power + last >= 0 else arb(0)

    lags = range(2 * order, 6 * order, 2)
    jacobian = arb_mat([[at(lag - n) + at(-lag - n) for n in range(2 * order)] for lag in lags])
    return arb_mat([[square[last + lag]] for lag in lags]), jacobian


@lru_cache(maxsize=64)
def _solution(order: int, precision: int) -> list[arb]:
    """Proven enclosures of f's taps."""
    size, working = 2 * order, 2 * precision + 48 * order
    with working_precision(working):

        def correction(point: list[arb]) -> list[arb]:
            progress("solving for a coiflet")
            values, jacobian = _system(order, point)
            return list(solve_approximately(jacobian, values).entries())

        radius = arb(2) ** -(precision + 24 * order)
        point = newton(correction, [0] * size, radius / 16, steps=_NEWTON_STEPS)
        if point is None or (box := krawczyk(partial(_system, order), point, radius)) is None:
            raise LimitError(f"Newton's method did not reach a coiflet of order {order} that could be proven")
        return box


@dataclass(frozen=True)
class Coiflet:
    """The low-pass of order K, with taps from z^-2K to z^(4K-1)."""

    order: int

    def __call__(self, precision: int) -> list[arb]:
        with working_precision(2 * precision + 48 * self.order):
            return list(_filter(self.order, _solution(self.order, precision))[0].coeffs())

    def exact(self) -> Laurent:
        """The low-pass in its field, from a Gröbner basis."""
        names = [f"f{n}" for n in range(2 * self.order)]
        fixed, carrier = _parts(self.order)
        taps: list[Polynomial] = [
            sum((Polynomial(name, names) * carrier[k - n] for n, name in enumerate(names)), Polynomial(fixed[k], names))
            for k in range(-2 * self.order, 4 * self.order)
        ]
        equations = [sum(x * y for x, y in zip(taps, taps[lag:])) for lag in range(2 * self.order, 6 * self.order, 2)]
        box = _solution(self.order, 128)
        (point,) = (
            solution.point
            for solution in groebner(equations, names).solve(real=True)
            if all(x.ball(128).real.overlaps(ball) for x, ball in zip(solution.point, box))
        )
        return fixed + carrier * Laurent(point)
