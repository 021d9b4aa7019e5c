"""A rational matrix, applied to a vector of polynomials."""

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import TypeVar

from flint import acb_poly, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_mod_poly, fmpz_poly, nmod_mat, nmod_poly

R = TypeVar("R", fmpz, fmpz_poly, nmod_poly, nmod_mat, fmpz_mod_poly, acb_poly)
_FEW_TERMS = 4  # for each coefficient of the result; with more, one product of matrices is quicker than the sums


def padded(poly: fmpq_poly | fmpz_poly, length: int) -> list[fmpq | fmpz]:
    """A polynomial's coefficients, filled up with zeros."""
    coefficients = poly.coeffs()
    missing = length - len(coefficients)
    return coefficients + [0] * missing if missing else coefficients


def horner(values: Sequence[R], point: object) -> R:
    """Σ values[k]·point^k, in any ring. On a polynomial's parts, it gives θ a value."""
    total = values[-1]
    for value in values[-2::-1]:
        total = total * point + value
    return total


class LinearMap:
    """Row k of the matrix is the image of the k-th unit vector."""

    def __init__(self, matrix: fmpq_mat):
        numerators, self._denominator = matrix.numer_denom()
        self._matrix = numerators.transpose()
        self._sums: list[tuple[fmpq, list[tuple[int, fmpz | None]]]] = []  # a factor times Σ c·x[k]; None is 1
        for column in self._matrix.tolist():
            common = fmpz_poly(column).content()
            terms = [(k, None if c == common else c // common) for k, c in enumerate(column) if c]
            self._sums.append((fmpq(common, self._denominator), terms))
        self._terms = sum(len(terms) for _, terms in self._sums)

    def __call__(self, vector: Sequence[fmpz_poly], denominator: fmpz) -> tuple[fmpq_poly, ...]:
        """The image of a vector over a denominator."""
        if len(vector) > 16 and self._terms > _FEW_TERMS * len(self._sums):
            size = max(entry.length() for entry in vector)
            rows = (self._matrix * fmpz_mat([padded(entry, size) for entry in vector])).tolist()
            return tuple([fmpq_poly(fmpz_poly(row), denominator * self._denominator) for row in rows])
        image = []
        for factor, terms in self._sums:
            summands = [vector[k] if c is None else vector[k] * c for k, c in terms] or [fmpz_poly()]
            total, factor = reduce(add, summands), factor / denominator
            image.append(fmpq_poly(total if factor.p == 1 else total * factor.p, factor.q))
        return tuple(image)
