"""Alpert's multiwavelets (1993): an orthonormal basis of piecewise polynomials on [0, 1], with graded moments.

φ holds the first N Legendre polynomials. The next N are projected onto the polynomials of degree below N on each half
of the interval, and Gram–Schmidt makes them orthonormal in that order. So wavelet j, counted from 0, has N + j
vanishing moments, and its next moment is positive. All is rational but for one root in each row and each column.
"""

from flint import fmpq, fmpq_poly

from filterbank import Bank
from filterbank._internal import certified
from laurent import Laurent, LaurentMatrix
from numfield._internal import check_limit


def alpert_bank(order: int) -> Bank:
    """The orthogonal bank of multiplicity N."""
    check_limit("unknowns", order**2, "a matrix filter with {} entries")
    legendre = [fmpq_poly.legendre_p(k) for k in range(2 * order)]  # on [-1, 1]
    weights = [fmpq(1, 2 * (2 * i + 1)) for i in range(order) for _ in range(2)]

    def inner(left: list[fmpq], right: list[fmpq]) -> fmpq:
        return sum((x * y * weight for x, y, weight in zip(left, right, weights)), fmpq())

    rows: list[list[fmpq]] = []  # the coefficient of Legendre polynomial i on the half g has the index 2·i + g
    for polynomial in legendre:
        halves = [_in_basis(polynomial(fmpq_poly([side, 1]) / 2), legendre) for side in (-1, 1)]
        row = [half[i] for i in range(order) for half in halves]
        for earlier in rows:
            share = inner(row, earlier) / inner(earlier, earlier)
            row = [x - share * y for x, y in zip(row, earlier)]
        rows.append(row)
    entries = [
        [
            Laurent(row[2 * i : 2 * i + 2]) * Laurent.sqrt_of(1 / (4 * inner(row, row) * (2 * i + 1)))
            for i in range(order)
        ]
        for row in rows
    ]
    return certified(Bank([LaurentMatrix(entries[:order]), LaurentMatrix(entries[order:])]))


def _in_basis(polynomial: fmpq_poly, basis: list[fmpq_poly]) -> list[fmpq]:
    """The coordinates of a polynomial in a basis with one member of each degree."""
    coordinates = [fmpq()] * len(basis)
    for k in range(polynomial.degree(), -1, -1):
        coordinates[k] = polynomial[k] / basis[k][k]
        polynomial -= basis[k] * coordinates[k]
    return coordinates
