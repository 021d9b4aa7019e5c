"""Prewavelets of refinable splines (Lawton, Lee and Shen 1996, sections 3 and 4).

ψ = Σ q[k]·φ(d·x - k) is orthogonal to every shift of φ just when q's polyphase row is orthogonal to the rows of the
dual polyphase matrix, whose entries (1.2) are the integrals d·∫φ_i(x)·φ_j(d·x - k) dx. Guarantees: the (d - 1)·r
prewavelets have symmetry, every finite combination of the φ(d·x - k) that is orthogonal to the shifts of φ is a
finite combination of their shifts, and none can be shortened by adding symmetric combinations of the others.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, TypeVar, cast

from flint import fmpq, fmpq_poly

from filterbank._internal import Filter, as_filter, as_matrix, check_dilation, coset_rows, merged_rows, stacked_filters
from laurent import Laurent, LaurentMatrix
from numfield._internal import certify, check_limit, extra_room, require_integer

from .._matrices.brief import brief_repr
from .._matrices.full_rank import orthogonal_rows
from .._matrices.shorten import row_span, row_support, shorten
from .._matrices.swell import plain
from .symmetriser import Symmetriser

Spline = list[fmpq_poly]  # piece k is the function on [k, k + 1], as a polynomial in x - k
F = TypeVar("F", bound=Filter, covariant=True)


@dataclass(frozen=True)
class Prewavelets(Generic[F]):
    """The prewavelets of a refinable spline: functions of the finer space that are orthogonal to its shifts.

    Attributes
    ----------
    dilation : int
        The dilation d.
    dual_mask : Laurent or LaurentMatrix
        Σ p̃[k]·z^k, where p̃[k] holds the integrals d·∫φ_i(x)·φ_j(d·x - k) dx.
    dual_polyphase : LaurentMatrix
        The cosets of `dual_mask` side by side, with no factor 1/√d.
    highpass : tuple of Laurent or of LaurentMatrix
        d - 1 filters. Each row holds the q[k] of one prewavelet Σ q[k]·φ(d·x - k), as coprime integers.

    Examples
    --------
    >>> bspline_prewavelets(2).dual_mask
    (z^3 + 6*z^2 + 10*z + 6 + z^-1)/12
    """

    dilation: int
    dual_mask: F
    dual_polyphase: LaurentMatrix
    highpass: tuple[F, ...]

    __repr__ = brief_repr


@extra_room()
def bspline_prewavelets(order: int, dilation: int = 2) -> Prewavelets[Laurent]:
    """Construct the symmetric prewavelets of the B-spline on [0, order].

    Parameters
    ----------
    order : int
        The order of the B-spline, which is its degree plus 1.
    dilation : int, default 2
        The dilation d.

    Returns
    -------
    Prewavelets
        Their scalar filters.

    Raises
    ------
    InputError
        If the order is less than 1, or the dilation less than 2.
    LimitError
        If their product is past the limit `unknowns`.

    Examples
    --------
    >>> bspline_prewavelets(2).highpass
    (z^4 - 6*z^3 + 10*z^2 - 6*z + 1,)
    """
    order = require_integer("order", order, 1)
    check_limit("unknowns", order * check_dilation(dilation), "a linear system in {} unknowns")
    pieces, zero = [fmpq_poly([1])], fmpq_poly()
    for _ in range(order - 1):  # convolve with the box on [0, 1]
        integrals = [piece.integral() for piece in pieces]
        pieces = [now + before(1) - before for now, before in zip([*integrals, zero], [zero, *integrals])]
    return cast("Prewavelets[Laurent]", _prewavelets([pieces], dilation))


@extra_room()
def hermite_prewavelets(dilation: int = 2) -> Prewavelets[LaurentMatrix]:
    """Construct the symmetric prewavelets of the cubic Hermite splines on [0, 2], with φ₁(1) = 1 and φ₂'(1) = 1.

    Parameters
    ----------
    dilation : int, default 2
        The dilation d.

    Returns
    -------
    Prewavelets
        Their 2×2 filters.

    Raises
    ------
    InputError
        If the dilation is no whole number of 2 or more.

    Examples
    --------
    >>> [value.shape for value in hermite_prewavelets(3).highpass]
    [(2, 2), (2, 2)]
    """
    value = [fmpq_poly([0, 0, 3, -2]), fmpq_poly([1, 0, -3, 2])]
    slope = [fmpq_poly([0, 0, -1, 1]), fmpq_poly([0, 1, -2, 1])]
    return cast("Prewavelets[LaurentMatrix]", _prewavelets([value, slope], check_dilation(dilation)))


def _integrals(coarse: Spline, fine: Spline, dilation: int) -> Laurent:
    """Σ_k z^k·∫ coarse(y/d)·fine(y - k) dy."""
    stretched = [piece(fmpq_poly([g, 1], dilation)) for piece in coarse for g in range(dilation)]
    taps: dict[int, fmpq] = {}
    for m, left in enumerate(stretched):
        for n, right in enumerate(fine):
            taps[m - n] = taps.get(m - n, 0) + (left * right).integral()(1)
    return Laurent(taps)


def _prewavelets(splines: list[Spline], dilation: int) -> Prewavelets[Filter]:
    mask = as_filter([[_integrals(coarse, fine, dilation) for fine in splines] for coarse in splines])
    symmetriser, one = Symmetriser([mask], dilation), Laurent(1)
    cosets = coset_rows(mask, dilation)
    kernel = orthogonal_rows(LaurentMatrix(symmetriser.forward(cosets, one)), symmetric=True)
    rows = merged_rows(symmetriser.backward(kernel, one), len(splines))
    shorten(rows, [], dilation, symmetriser.filter_types)
    rows = [[p.shift(-(row_support(row)[0] // dilation) * dilation) for p in plain(row)] for row in rows]
    rows.sort(key=lambda row: (row_span(row), row_support(row), row[0](1) == 0))
    inner = LaurentMatrix(rows) @ as_matrix(mask).adjoint()
    certify(not inner.map(lambda p: p.cosets(dilation)[0]), "the prewavelets are orthogonal to the splines")
    return Prewavelets(dilation, mask, LaurentMatrix(cosets), tuple(stacked_filters(rows)))
