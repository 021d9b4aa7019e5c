"""Quotients in Z[θ], by linear algebra on the matrix of a product. Euclid's algorithm would swell far more."""

from collections.abc import Sequence

from flint import fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from .linear import padded

_FRACTION_FREE = 20  # the degree up to which elimination is quicker than lifting from a prime
_SHORT_BITS = 600  # up to which Python's own integers are quicker than calls of FLINT


def solved_quotient(top: fmpz_poly, bottom: fmpz_poly, modulus: fmpz_poly) -> fmpq_poly:
    """The x with bottom·x = top, modulo a monic irreducible polynomial."""
    n, entries = modulus.degree(), []
    for _ in range(n):  # the high powers of θ have the shortest coordinates, so their equations go first
        entries += padded(bottom, n)[::-1]
        bottom = bottom.left_shift(1) % modulus
    right = padded(top, n)[::-1]
    if n <= _FRACTION_FREE:
        reduced, denominator, _ = fmpz_mat(n + 1, n, entries + right).transpose().rref()
        return fmpq_poly(fmpz_poly([reduced[k, n] for k in range(n)]), denominator)
    solution = fmpz_mat(n, n, entries).transpose().solve(fmpz_mat(n, 1, right))
    numerators, denominator = solution.numer_denom()
    return fmpq_poly(fmpz_poly(numerators.entries()), denominator)


def quartic_inverse(element: fmpz_poly, modulus: Sequence[int]) -> tuple[fmpz_poly, int | fmpz]:
    """An inverse's numerator and denominator by Cramer's rule, given the four lower coefficients of θ's polynomial."""
    m0, m1, m2, m3 = modulus
    a0, a1, a2, a3 = element[0], element[1], element[2], element[3]
    if element.height_bits() < _SHORT_BITS:
        a0, a1, a2, a3 = int(a0), int(a1), int(a2), int(a3)
    # The rows a, b, c and d are the element times 1, θ, θ² and θ³.
    b0, b1, b2, b3 = -a3 * m0, a0 - a3 * m1, a1 - a3 * m2, a2 - a3 * m3
    c0, c1, c2, c3 = -b3 * m0, b0 - b3 * m1, b1 - b3 * m2, b2 - b3 * m3
    d0, d1, d2, d3 = -c3 * m0, c0 - c3 * m1, c1 - c3 * m2, c2 - c3 * m3
    ab, ac, ad = a2 * b3 - a3 * b2, a2 * c3 - a3 * c2, a2 * d3 - a3 * d2
    bc, bd, cd = b2 * c3 - b3 * c2, b2 * d3 - b3 * d2, c2 * d3 - c3 * d2
    x0, x1 = b1 * cd - c1 * bd + d1 * bc, c1 * ad - a1 * cd - d1 * ac
    x2, x3 = a1 * bd - b1 * ad + d1 * ab, b1 * ac - a1 * bc - c1 * ab
    return fmpz_poly([x0, x1, x2, x3]), a0 * x0 + b0 * x1 + c0 * x2 + d0 * x3
