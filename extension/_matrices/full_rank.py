"""General extension (Lawton, Lee and Shen 1996, Theorem 3.2 and Corollary 3.1).

Given an r×s matrix P of rank r. Returns a square matrix with P on top whose new rows are orthogonal to P's.
Guarantees: the new rows have full rank at every z ≠ 0, so the result has full rank wherever P has; every Laurent row
orthogonal to P's is a Laurent combination of them; and they keep P's compatible symmetry, if it has any.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import prod

from laurent import Laurent, LaurentMatrix, WeightedMatrix, has_circle_zero
from laurent._internal import LaurentRow, matrix_argument
from numfield import ImpossibleError, InputError
from numfield._internal import certify, extra_room

from .brief import brief_repr
from .paraunitary import require_wide
from .reduction import KernelReduction, Reduction
from .shorten import row_support, shorten
from .swell import plain


@dataclass(frozen=True)
class Triangularisation:
    """A unimodular Q with Q·A = [B; 0], as `triangularise` gives it.

    Attributes
    ----------
    transform : LaurentMatrix
        The matrix Q.
    inverse : LaurentMatrix
        The inverse of Q, which is a Laurent matrix too.
    triangle : LaurentMatrix
        The upper triangular B.

    Examples
    --------
    >>> found = triangularise([["1 - z^2"], ["1 + z"]])
    >>> found.transform @ found.inverse == LaurentMatrix.identity(2)
    True
    """

    transform: LaurentMatrix
    inverse: LaurentMatrix
    triangle: LaurentMatrix

    __repr__ = brief_repr


@dataclass(frozen=True)
class FullRankExtension:
    """A square extension whose new rows are orthogonal to the given ones, as `extend_full_rank` gives it.

    Attributes
    ----------
    matrix : LaurentMatrix
        The given rows, and below them the new ones.

    Examples
    --------
    >>> extend_full_rank([[1, "2 + z"]]).matrix.shape
    (2, 2)
    """

    matrix: LaurentMatrix


def _reduce(reduction: Reduction, symmetric: bool) -> Reduction:
    """Column operations that make the rows lower triangular. A dependent row gets no pivot."""
    for row in range(reduction.count):
        (reduction.symmetric_euclid if symmetric else reduction.euclid)(row)
        reduction.pivots += reduction.active(row)
    return reduction


@extra_room()
def triangularise(matrix: LaurentMatrix) -> Triangularisation:
    """Bring a tall Laurent matrix to triangular form by unimodular row operations.

    Parameters
    ----------
    matrix : LaurentMatrix or list of rows
        An n×r matrix A, with r ≤ n.

    Returns
    -------
    Triangularisation
        Q, its inverse and B, with Q·A = [B; 0].

    Raises
    ------
    InputError
        If the matrix has more columns than rows.

    Examples
    --------
    >>> triangularise(LaurentMatrix([["1-z^2"], ["1+z"]])).triangle
    LaurentMatrix([['z + 1']])
    """
    matrix = matrix_argument("matrix", matrix)
    if matrix.shape[1] > matrix.shape[0]:
        raise InputError(
            "a matrix to triangularise cannot have more columns than rows; it is {}x{}".format(*matrix.shape)
        )
    size, count = matrix.shape
    reduction = _reduce(Reduction(matrix.columns), symmetric=False)
    transform, inverse = (
        LaurentMatrix(reduction.product_columns()),
        LaurentMatrix(reduction.inverse_rows()).transpose(),
    )
    reduced = transform @ matrix
    certify(not any(reduced[j, k] for k in range(count) for j in range(k + 1, size)), "Q·A is triangular")
    certify(transform @ inverse == LaurentMatrix.identity(size), "Q is unimodular")
    return Triangularisation(transform, inverse, reduced[:count])


@extra_room()
def has_full_rank_on_circle(matrix: LaurentMatrix) -> bool:
    """Decide whether a Laurent matrix has full rank at every point of the unit circle.

    Parameters
    ----------
    matrix : LaurentMatrix or list of rows
        A matrix of any shape. Its full rank is the lesser of its two dimensions.

    Returns
    -------
    bool
        The exact answer.

    Raises
    ------
    InputError
        If the argument is no matrix.

    Examples
    --------
    >>> [has_full_rank_on_circle(LaurentMatrix([[p, f"z*({p})"]])) for p in ("2+z", "1+z")]
    [True, False]
    """
    core = WeightedMatrix.of(matrix_argument("matrix", matrix)).core
    return not has_circle_zero(common_minor(core if core.shape[0] <= core.shape[1] else core.transpose()))


def common_minor(matrix: LaurentMatrix) -> Laurent:
    """The gcd, up to a unit, of the largest minors of a wide matrix: its roots are where the rows are dependent."""
    reduction = _reduce(KernelReduction(matrix.rows), symmetric=False)
    diagonal = [reduction.entry(row, pivot) for row, pivot in enumerate(reduction.pivots)]
    return prod(diagonal, start=Laurent(int(len(diagonal) == matrix.shape[0])))


def orthogonal_rows(matrix: LaurentMatrix, symmetric: bool) -> list[LaurentRow]:
    """A basis of the rows orthogonal to those of a matrix of full row rank."""
    reduction = _reduce(KernelReduction(matrix.rows), symmetric)
    if len(reduction.pivots) < matrix.shape[0]:
        raise ImpossibleError(f"the {matrix.shape[0]} rows are dependent: their rank is {len(reduction.pivots)}")
    return [[entry.adjoint() for entry in column] for column in reduction.product_columns()[matrix.shape[0] :]]


@extra_room()
def extend_full_rank(matrix: LaurentMatrix) -> FullRankExtension:
    """Extend a Laurent matrix of full row rank to a square one, by short rows that are orthogonal to its own.

    The new rows have full rank at every z ≠ 0, and keep any compatible symmetry of the given ones.

    Parameters
    ----------
    matrix : LaurentMatrix or list of rows
        An r×s matrix P of rank r.

    Returns
    -------
    FullRankExtension
        The square matrix.

    Raises
    ------
    ImpossibleError
        If the rows are dependent.
    InputError
        If r > s.

    Examples
    --------
    >>> extend_full_rank(LaurentMatrix([["1", "2+z"]])).matrix.to_strings()[1]
    ['2*z + 1', '-z']
    """
    matrix = matrix_argument("matrix", matrix)
    require_wide(matrix)
    form = WeightedMatrix.of(matrix)
    pattern = form.core.symmetry()
    rows = orthogonal_rows(form.core, pattern is not None)
    shorten(rows, [], 1, pattern.columns if pattern else None)
    roots = [Laurent.sqrt_of(weight) for weight in form.column_weights]
    low = (matrix.support or (0, 0))[0]
    new_rows = [[p.shift(low - row_support(row)[0]) / root for p, root in zip(plain(row), roots)] for row in rows]
    result = LaurentMatrix([*matrix.rows, *new_rows])
    certify(not new_rows or not matrix @ LaurentMatrix(new_rows).adjoint(), "the new rows are orthogonal to P")
    return FullRankExtension(result)
