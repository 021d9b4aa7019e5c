"""Biorthogonal extension (Zhuang, Theorem 4 and Algorithm 4).

Given r×s matrices with P·P̃* = I. Returns square ones with P and P̃ on top and the same identity, over the same
field, and their cascades. Guarantees: where P and P̃ share a compatible symmetry, so do the results and their
factors; and then, for r = 1, no entry is longer than the longest of P and the longest of P̃ together.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from laurent import Laurent, LaurentMatrix, WeightedMatrix
from laurent._internal import matrix_argument, smallest
from numfield import ImpossibleError, InputError
from numfield._internal import abbreviate, cached_property, certify, extra_room, require_flags

from .brief import brief_repr
from .paraunitary import require_wide
from .reduction import Reduction, product


@dataclass(frozen=True)
class BiorthogonalExtension:
    """Square Laurent matrices with matrix·dual* = I, as `extend_biorthogonal` gives them.

    Attributes
    ----------
    matrix, dual : LaurentMatrix
        The two extensions, with the given rows on top.
    symmetric : bool
        Whether they share a compatible symmetry.

    Examples
    --------
    >>> pair = extend_biorthogonal([[1, "1 + z"]], [[1, 0]])
    >>> pair.matrix @ pair.dual.adjoint() == LaurentMatrix.identity(2)
    True
    """

    matrix: LaurentMatrix
    dual: LaurentMatrix
    symmetric: bool
    _reduction: Reduction = field(compare=False, repr=False)
    _roots: tuple[list[Laurent], list[Laurent]] = field(compare=False, repr=False)

    __repr__ = brief_repr

    @cached_property
    @extra_room()
    def _cascades(self) -> tuple[tuple[LaurentMatrix, ...], tuple[LaurentMatrix, ...]]:
        left, right = self._roots
        pairs = [*_scaling(left), *self._reduction.cascade(), *_scaling(right)]
        factors = tuple(factor for factor, _ in pairs)
        duals = tuple(inverse.adjoint() for _, inverse in pairs)
        certify(product(factors) == self.matrix and product(duals) == self.dual, "the product of the cascade")
        return factors, duals

    @property
    def factors(self) -> tuple[LaurentMatrix, ...]:
        """Invertible factors whose product, left to right, is `matrix`."""
        return self._cascades[0]

    @property
    def dual_factors(self) -> tuple[LaurentMatrix, ...]:
        """The factors of `dual`: each is biorthogonal to its fellow in `factors`."""
        return self._cascades[1]


def _scaling(roots: list[Laurent]) -> list[tuple[LaurentMatrix, LaurentMatrix]]:
    """The diagonal factor of some square roots, with its inverse; no factor if they are all 1."""
    if all(root == 1 for root in roots):
        return []
    return [(LaurentMatrix.diagonal(roots), LaurentMatrix.diagonal([1 / root for root in roots]))]


def _require_dual(matrix: LaurentMatrix, dual: LaurentMatrix) -> None:
    require_wide(matrix)
    if matrix.shape != dual.shape:
        raise InputError("the matrix is {}x{} but its dual is {}x{}".format(*matrix.shape, *dual.shape))
    for j, row in enumerate((matrix @ dual.adjoint() - LaurentMatrix.identity(matrix.shape[0])).rows):
        for k, error in enumerate(row):
            if error:
                raise ImpossibleError(f"the pair is not dual: entry ({j}, {k}) of P P~* - I is {abbreviate(error)}")


@extra_room()
def extend_biorthogonal(
    matrix: LaurentMatrix, dual: LaurentMatrix, symmetric: bool | None = None
) -> BiorthogonalExtension:
    """Extend r×s matrices with P·P̃* = I to a square pair with that identity.

    Parameters
    ----------
    matrix, dual : LaurentMatrix or list of rows
        P and P̃, of one shape, with r ≤ s.
    symmetric : bool, optional
        True demands that compatible symmetry is kept, and False ignores it. By default it is kept if there is
        any.

    Returns
    -------
    BiorthogonalExtension
        The pair, over the same field, with their elementary factors.

    Raises
    ------
    ImpossibleError
        If P·P̃* is not I, or a symmetry is demanded that they do not share.
    InputError
        If the shapes differ, or r > s.

    Examples
    --------
    >>> extend_biorthogonal(LaurentMatrix([["1", "1+z"]]), LaurentMatrix([["1", "0"]])).dual.to_strings()
    [['1', '0'], ['-1 - z^-1', '1']]
    """
    matrix, dual = matrix_argument("matrix", matrix), matrix_argument("dual", dual)
    require_flags(symmetric=symmetric)
    _require_dual(matrix, dual)
    r, s = matrix.shape
    keep = symmetric is not False and LaurentMatrix([*matrix.rows, *dual.rows]).symmetry() is not None
    if symmetric and not keep:
        raise ImpossibleError("the pair has no common compatible symmetry to keep")

    form = WeightedMatrix.of(matrix)
    left, right = ([Laurent.sqrt_of(w) for w in side] for side in (form.row_weights, form.column_weights))
    duals = [[smallest((p.adjoint() * u * w)._plain()) for p, w in zip(row, right)] for row, u in zip(dual.rows, left)]
    reduction = Reduction(form.core.rows, duals)
    for j in range(r):
        (reduction.symmetric_euclid if keep else reduction.euclid)(j)
        reduction.settle(j)
    new_rows = [[p * w for p, w in zip(row, right)] for row in reduction.inverse_rows()[r:]]
    new_duals = [[p.adjoint() / w for p, w in zip(row, right)] for row in reduction.product_columns()[r:]]
    matrix, dual = LaurentMatrix([*matrix.rows, *new_rows]), LaurentMatrix([*dual.rows, *new_duals])
    certify(matrix @ dual.adjoint() == LaurentMatrix.identity(s), "P·P̃* = I")
    certify(not keep or LaurentMatrix([*matrix.rows, *dual.rows]).symmetry() is not None, "compatible symmetry")
    return BiorthogonalExtension(matrix, dual, keep, reduction, (left + [Laurent(1)] * (s - r), right))
