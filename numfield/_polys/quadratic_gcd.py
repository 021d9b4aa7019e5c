"""The gcd over a quadratic field from one prime, which suffices for the short integers that most filters have.

With θ² = d and r² = d modulo p, the gcds g₊ and g₋ at θ = ±r give a candidate g = g₀ + θ·g₁. No common divisor has a
higher degree. If g is coprime to its conjugate, then it divides a₀ + θ·a₁ just if its norm divides a₁·g₀ - a₀·g₁.
"""

from flint import fmpz_poly, nmod_poly

from .._base.rational import ONE
from .._fields.field import Field
from .._fields.primes import least_residues, split_primes
from . import dense
from .dense import Parts


def quadratic_gcd(field: Field, a: Parts, b: Parts) -> Parts | None:
    """The monic gcd of two polynomials of two parts each; None if one prime does not prove it."""
    place = next(split_primes(field), None)
    if place is None:
        return None
    prime, root = place.prime, place.roots[0]
    (a0, a1), (b0, b1) = dense.integer_parts(a)[0], dense.integer_parts(b)[0]
    p0, p1, q0, q1 = (
        nmod_poly(a0, prime),
        nmod_poly(a1, prime) * root,
        nmod_poly(b0, prime),
        nmod_poly(b1, prime) * root,
    )
    at_plus, at_minus, top = p0 + p1, p0 - p1, max(a0.degree(), a1.degree())
    if at_plus.degree() < top or at_minus.degree() < top:
        return None
    plus = at_plus.gcd(q0 + q1)
    if (degree := plus.degree()) == 0:
        return (ONE,)
    minus = at_minus.gcd(q0 - q1)
    if minus.degree() != degree or not plus.gcd(minus).is_one():
        return None
    plus, minus = plus * at_plus[top], minus * at_minus[top]  # times a's leading coefficient, the gcd is integral
    g0, g1 = least_residues(plus + minus, prime), least_residues((plus - minus) * place.inverse_root, prime)
    norm = g0 * g0 + g1 * g1 * field._integer_modulus[0]
    norm /= norm.content()  # so that division over the integers is that over the rationals
    if (a1 * g0 - a0 * g1) % norm or (b1 * g0 - b0 * g1) % norm:
        return None
    return dense.over_element(field, [g0, g1], fmpz_poly([g0[degree], g1[degree]]))
