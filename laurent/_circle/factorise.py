"""`fejer_riesz`, for a polynomial or a matrix."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import prod
from typing import overload

from flint import acb_mat

from numfield import ImpossibleError, LimitError, NumberField
from numfield._internal import (
    abbreviate,
    cached_property,
    certify,
    extra_room,
    require_flags,
    require_integer,
    working_precision,
)

from .._matrices.matrix import LaurentMatrix
from .._matrices.weighted import WeightedMatrix
from .._polynomials.laurent import Laurent
from . import spectral
from .balls import BallLaurent
from .gram_schmidt import inner_sum
from .matrix_spectral import MatrixPlan, plan_matrix_factor


@dataclass(frozen=True)
class MatrixSpectralFactor:
    """The result of `fejer_riesz` for a matrix: a polynomial matrix U with M = U·U*.

    U is exact, or, where its field is too large, known through `balls`.

    Attributes
    ----------
    rank : int
        The number of U's columns.
    weighted : WeightedMatrix or None
        An exact U with its square roots drawn out, and None for an enclosed one.

    Examples
    --------
    >>> factor = fejer_riesz(LaurentMatrix([["1", "1/z"], ["z", "1"]]))
    >>> factor.rank, factor.is_exact
    (1, True)
    """

    rank: int
    weighted: WeightedMatrix | None
    _plan: MatrixPlan = field(repr=False)

    @property
    def is_exact(self) -> bool:
        """Whether there is a `matrix`."""
        return self.weighted is not None

    @cached_property
    def matrix(self) -> LaurentMatrix:
        """The exact factor U. It raises `LimitError` if the factor is enclosed."""
        if self.weighted is None:
            raise LimitError(
                "the factor's field is too large to build: use balls(), or raise the limit frame_degree",
                limit="frame_degree",
            )
        return self.weighted.matrix

    @extra_room()
    def balls(self, precision: int = 64) -> list[acb_mat]:
        """Enclose U₀, U₁, ... in U = Σ U_k·z^k, each entry to `precision` bits of the largest in its row of U."""
        with working_precision(require_integer("the precision", precision, 2) + 32):
            if self.is_exact:
                rows = [[BallLaurent.of(p) for p in row] for row in self.matrix.rows]
            else:
                rows = self._plan.at(precision)
                for row, given in zip(rows, self._plan.matrix.rows):
                    errors = (inner_sum(row, [p.adjoint() for p in other]) - m for other, m in zip(rows, given))
                    certify(all(tap.contains(0) for error in errors for tap in error.coefficients()), "M = U·U*")
            degree = max(0, *(p.high for row in rows for p in row))
            return [acb_mat([[p[power] for p in row] for row in rows]) for power in range(degree + 1)]


@overload
def fejer_riesz(
    p: Laurent, field: NumberField | None = None, *, symmetric: bool = False, extend: bool = True
) -> spectral.SpectralFactor: ...


@overload
def fejer_riesz(
    p: LaurentMatrix, field: NumberField | None = None, *, symmetric: bool = False, extend: bool = True
) -> MatrixSpectralFactor: ...


@extra_room()
def fejer_riesz(
    p: Laurent | LaurentMatrix, field: NumberField | None = None, *, symmetric: bool = False, extend: bool = True
) -> spectral.SpectralFactor | MatrixSpectralFactor:
    """Factor a polynomial that is non-negative on the unit circle, or a matrix that is semi-definite there.

    The factor is symmetric and in the field if it can be; else in the field; else in an extension, and then real if p
    is. A matrix's factor has a square root for each column besides, and is enclosed if its field would be large.

    Parameters
    ----------
    p : Laurent or LaurentMatrix
        The polynomial or the square matrix, which equals its adjoint.
    field : NumberField, optional
        A field to join to that of p, in which the factor is sought first.
    symmetric : bool, default False
        Whether to demand symmetry, even at the price of a complex extension.
    extend : bool, default True
        Whether the factor may need a larger field.

    Returns
    -------
    SpectralFactor or MatrixSpectralFactor
        For a polynomial, c and d with p = c·d·d*. For a matrix, U with p = U·U*.

    Raises
    ------
    ImpossibleError
        If p is negative somewhere, or a demand cannot be met. The message says where, or what is left over.
    LimitError
        If the factor's field is past the limit `field_degree`.

    Examples
    --------
    >>> fejer_riesz(Laurent.parse("2*z + 5 + 2/z"))
    SpectralFactor(constant=4, factor=(2*z + 1)/2)
    >>> fejer_riesz(LaurentMatrix([["1", "1 + 1/z"], ["1 + z", "z + 2 + 1/z"]])).matrix
    LaurentMatrix([['1'], ['z + 1']])
    """
    require_flags(symmetric=symmetric, extend=extend)
    if isinstance(p, list | tuple) and any(isinstance(row, list | tuple) for row in p):
        p = LaurentMatrix(p)
    if not isinstance(p, LaurentMatrix):
        return spectral.fejer_riesz(p, field, symmetric=symmetric, extend=extend)
    if symmetric and p.symmetry() is None:
        raise ImpossibleError("the matrix has no compatible symmetry, so no factor has")
    plan = plan_matrix_factor(p, field)
    if symmetric or not extend:
        plan = _meeting_demands(plan, symmetric, extend)
    form = plan.exact(symmetric) if symmetric else plan.small()
    if symmetric and form is not None and form.core.symmetry() is None:
        raise LimitError("no factor with symmetry was reached, though one may exist")
    return MatrixSpectralFactor(plan.rank, form, plan)


def _meeting_demands(plan: MatrixPlan, symmetric: bool, extend: bool) -> MatrixPlan:
    """A demand that the determinant cannot meet is impossible. Where only its repeated factors fail, that is open."""
    determinant = prod((half.p**power for half, power in plan.halves), start=Laurent(1))
    try:
        spectral.fejer_riesz(determinant, plan.field, symmetric=symmetric, extend=extend)
    except ImpossibleError as error:
        raise ImpossibleError(f"the matrix has no such factor, since its determinant has none: {error}") from None
    for half, _ in plan.halves:
        try:
            spectral.fejer_riesz(half.p, plan.field, symmetric=symmetric, extend=extend)
        except ImpossibleError:
            raise LimitError(
                f"the determinant has the repeated factor {abbreviate(half.p)}, for which no such factor was reached, "
                "though one may exist"
            ) from None
    return plan_matrix_factor(plan.matrix, plan.field, symmetric) if symmetric else plan
