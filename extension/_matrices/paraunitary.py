"""Paraunitary extension (Lawton, Lee and Shen 1996, section 2; Zhuang, Theorem 1 and Algorithm 1).

Given an r×s matrix P with P·P* = I. Returns a paraunitary s×s matrix with P on top, and its cascade. Guarantees:
each new row is a square root times a row over P's field (P's own column weights aside), and lies within P's
support. Where P has compatible symmetry so has the result; each entry is no longer than the longest in its column
of P; and the cascade's factors are mutually compatible and, but for the outer two, supported in [-1, 1].

Both algorithms shorten the rows of P by one kind of step, which `_peeling` describes, until they are constant.
The constant rows are completed by Gram–Schmidt, and the steps are undone on the new rows.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from laurent import Laurent, LaurentMatrix, Symmetry, WeightedMatrix
from laurent._internal import dot, matrix_argument
from numfield import ImpossibleError, InputError
from numfield._internal import abbreviate, cached_property, certify, common_denominator, extra_room, require_flags

from .brief import brief_repr
from .cascade import cascade
from .peeling import Peeling


@dataclass(frozen=True)
class ParaunitaryExtension:
    """A square paraunitary matrix with given rows on top, as `extend_paraunitary` gives it.

    Attributes
    ----------
    matrix : LaurentMatrix
        The s×s extension.
    weighted : WeightedMatrix
        The extension with its square roots drawn out.
    symmetric : bool
        Whether it has compatible symmetry.

    Examples
    --------
    >>> square = extend_paraunitary([["(1 + z)/2", "(1 - z)/2"]]).matrix
    >>> square @ square.adjoint() == LaurentMatrix.identity(2)
    True
    """

    weighted: WeightedMatrix
    symmetric: bool
    _peeling: Peeling = field(compare=False, repr=False)

    __repr__ = brief_repr

    @cached_property
    @extra_room()
    def matrix(self) -> LaurentMatrix:
        """The square matrix, with the given rows on top."""
        return self.weighted.matrix

    @cached_property
    @extra_room()
    def factors(self) -> tuple[LaurentMatrix, ...]:
        """Paraunitary factors whose product, left to right, is `matrix`. The outer two are diagonal shifts."""
        return tuple(factor.matrix for factor in cascade(self._peeling, self.weighted))


@extra_room()
def extend_paraunitary(matrix: LaurentMatrix, symmetric: bool | None = None) -> ParaunitaryExtension:
    """Extend an r×s Laurent matrix with P·P* = I to a square paraunitary one.

    Each new row is a square root times a row over P's field, and lies within P's support.

    Parameters
    ----------
    matrix : LaurentMatrix, WeightedMatrix or list of rows
        The matrix P, with r ≤ s.
    symmetric : bool, optional
        True demands that compatible symmetry is kept, and False ignores it. By default it is kept if there is
        any.

    Returns
    -------
    ParaunitaryExtension
        The square matrix, with its cascade of short factors.

    Raises
    ------
    ImpossibleError
        If the rows are not orthonormal, or a symmetry is demanded that they lack.
    InputError
        If r > s.

    Examples
    --------
    >>> extend_paraunitary(LaurentMatrix([["(1+z)/2", "(1-z)/2"]])).matrix.to_strings()[1]
    ['(-z + 1)/2', '(z + 1)/2']
    """
    require_flags(symmetric=symmetric)
    form = matrix if isinstance(matrix, WeightedMatrix) else WeightedMatrix.of(matrix_argument("matrix", matrix))
    pattern = None if symmetric is False else form.core.symmetry()
    if symmetric and pattern is None:
        raise ImpossibleError("the matrix has no compatible symmetry to keep")
    result = extend_weighted(form, pattern.columns if pattern else None)
    certify(_first_error(result.weighted, form.core.shape[0]) is None, "P·P* = I")
    return result


def extend_weighted(form: WeightedMatrix, column_types: Sequence[Symmetry] | None) -> ParaunitaryExtension:
    """The extension whose new rows fit the given symmetry types of the columns, if there are any.

    The caller certifies the identity, of this matrix or of the bank that it makes from it.
    """
    require_wide(form.core)
    rows = list(form.core.rows)
    error = _first_error(form, 0)
    if error is not None:
        raise ImpossibleError(f"the rows are not orthonormal: entry {error[0]} of P P* - I is {abbreviate(error[1])}")
    peeling = Peeling(rows, form.column_weights, column_types)
    new_rows, new_weights = peeling.complement()
    result = WeightedMatrix((*form.row_weights, *new_weights), LaurentMatrix([*rows, *new_rows]), form.column_weights)
    certify(result.core.shape[0] == result.core.shape[1], "a square extension")
    certify(column_types is None or result.core.symmetry() is not None, "compatible symmetry")
    return ParaunitaryExtension(result, column_types is not None, peeling)


def require_wide(matrix: LaurentMatrix) -> None:
    """Refuse a matrix with more rows than columns."""
    if matrix.shape[0] > matrix.shape[1]:
        raise InputError("a matrix to extend cannot have more rows than columns; it is {}x{}".format(*matrix.shape))


def _first_error(form: WeightedMatrix, start: int) -> tuple[tuple[int, int], Laurent] | None:
    """A non-zero entry of P·P* - I, on or below the diagonal and from row `start` on."""
    # Sums of products are far quicker without denominators.
    scales = [common_denominator(part for entry in row for part in entry._parts) for row in form.core.rows]
    rows = [[entry * scale for entry in row] for row, scale in zip(form.core.rows, scales)]
    weights = [weight / scale**2 for weight, scale in zip(form.row_weights, scales)]
    adjoints = [[entry.adjoint() * w for entry, w in zip(row, form.column_weights)] for row in rows]
    for j in range(start, len(rows)):
        for k in range(j + 1):
            product = dot(rows[j], adjoints[k])
            if (product * weights[j] != 1) if j == k else product:
                return (j, k), product * Laurent.sqrt_of(weights[j] * weights[k]) - int(j == k)
    return None
