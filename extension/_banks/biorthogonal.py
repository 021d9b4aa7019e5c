"""Biorthogonal banks from a dual pair of low-pass filters (Zhuang, Algorithm 5; Wang, Theorems 4 and 6).

Guarantees: the high-pass filters are over the field of the pair, and have symmetry if the pair has.
"""

from __future__ import annotations

from flint import arb, fmpq

from filterbank import Bank
from filterbank._internal import (
    Filter,
    FilterLike,
    alternating_flip,
    certified,
    check_dilation,
    coset_rows,
    filter_argument,
    lowpass_defect,
    merged_rows,
    presenting_unit,
    stacked_filters,
)
from laurent import Laurent, LaurentMatrix
from laurent._internal import LaurentRow
from numfield import ImpossibleError, InputError
from numfield._internal import extra_room, working_precision

from .._matrices.biorthogonal import extend_biorthogonal
from .._matrices.polar import reduce_vector
from .._matrices.proposals import magnitude
from .._matrices.shorten import row_span, shorten
from .._matrices.swell import reducing_factor
from .bases import basis_notes, from_basis, in_basis, symmetry_basis
from .symmetriser import Symmetriser, column_types, coset_mirror

METHODS = ("zhuang", "wang")
RowsAndDuals = tuple[list[LaurentRow], list[LaurentRow]]


@extra_room()
def biorthogonal_bank(
    lowpass: FilterLike,
    dual: FilterLike,
    dilation: int = 2,
    method: str | None = None,
    basis: LaurentMatrix | None = None,
) -> Bank:
    """Complete a dual pair of low-pass filters to a biorthogonal bank.

    The high-pass filters are over the field of the pair, and have symmetry if the pair has.

    Parameters
    ----------
    lowpass : Laurent, LaurentMatrix or str
        The low-pass filter a, with a(1) = 1 if it is scalar.
    dual : Laurent, LaurentMatrix or str
        A low-pass that is dual to it.
    dilation : int, default 2
        The dilation d.
    method : {"zhuang", "wang"}, optional
        The extension algorithm. Wang's takes scalar filters only. By default, the one that gives shorter filters.
    basis : LaurentMatrix, optional
        For a matrix low-pass, a constant E such that E·a·E⁻¹ has symmetry. By default one is looked for.

    Returns
    -------
    Bank
        The certified bank, with d filters on each side.

    Raises
    ------
    ImpossibleError
        If the two filters are not dual, or the basis shows no symmetry.
    InputError
        If an argument is not of the kind described.

    Examples
    --------
    >>> biorthogonal_bank("(z + 2 + 1/z)/4", "(-z^2 + 2*z + 6 + 2/z - z^-2)/8").dual[1]
    (-z^2 + 2*z - 1)/4
    """
    given = Bank([filter_argument("lowpass", lowpass)], [filter_argument("dual", dual)], check_dilation(dilation))
    a, dual_a, r = given.lowpass, given.analysis[0], given.multiplicity
    if method not in (None, *METHODS):
        raise InputError(f"the method must be 'zhuang' or 'wang'; it is {method!r}")
    if method == "wang" and r > 1:
        raise InputError("Wang's method takes scalar filters only")
    defect = lowpass_defect(a, dual_a, dilation)
    if defect is not None:
        raise ImpossibleError(f"the low-pass filters are not dual: {defect}")
    basis = symmetry_basis(a, dual_a, dilation, basis)
    if dilation == 2 and isinstance(a, Laurent) and isinstance(dual_a, Laurent) and method is None:
        # The only bank, up to a constant and a shift.
        power = (a.low + a.high + dual_a.low + dual_a.high) // 2 | 1
        return certified(Bank([a, -alternating_flip(dual_a, power)], [dual_a, -alternating_flip(a, power)]))
    pair = in_basis(a, dual_a, basis)
    builders = []
    if method != "wang":
        builders.append(_by_zhuang)
    if method != "zhuang" and r == 1:
        builders.append(_by_wang)
    rows, duals = min((_polished(*build(*pair, dilation), pair, dilation) for build in builders), key=_lengths)
    rows, duals = from_basis(rows, basis), from_basis(duals, basis and basis.inverse().adjoint())
    filters = [a, *stacked_filters(rows)], [dual_a, *stacked_filters(duals)]
    return certified(Bank(*filters, dilation, notes=basis_notes(basis)))


def _by_zhuang(a: Filter, dual: Filter, dilation: int) -> RowsAndDuals:
    symmetriser, one = Symmetriser([a, dual], dilation), Laurent(1)
    rows = symmetriser.forward(coset_rows(a, dilation), one)
    duals = symmetriser.forward(coset_rows(dual * dilation, dilation), one / 2)
    r = len(rows)
    result = extend_biorthogonal(LaurentMatrix(rows), LaurentMatrix(duals), symmetriser.types is not None)
    rows, duals = (
        symmetriser.backward(result.matrix.rows[r:], one / 2),
        symmetriser.backward(result.dual.rows[r:], one),
    )
    return merged_rows(rows, r), merged_rows(duals, r)


def _by_wang(a: Filter, dual: Filter, dilation: int) -> RowsAndDuals:
    types = column_types([a, dual], dilation)
    vector, dual_vector = coset_rows(a, dilation)[0], coset_rows(dual * dilation, dilation)[0]
    mirror = coset_mirror(types, dilation) if types else None
    reduction = reduce_vector(vector, [p.adjoint() for p in dual_vector], mirror, centred=True)
    duals = [[p.adjoint() for p in column] for column in reduction.product_columns()[1:]]
    return merged_rows(reduction.inverse_rows()[1:], 1), merged_rows(duals, 1)


def _polished(
    rows: list[LaurentRow], duals: list[LaurentRow], pair: tuple[Filter, Filter], dilation: int
) -> RowsAndDuals:
    """Both sides shortened, shortest first, and scaled so that a row and its dual are about equally large."""
    types = column_types(pair, dilation)
    shorten(rows, duals, dilation, types)
    while shorten(duals, rows, dilation, types) and shorten(rows, duals, dilation, types):
        pass
    result: RowsAndDuals = [], []
    for row, dual in sorted(zip(rows, duals), key=lambda both: row_span(both[0])):
        factor = Laurent(reducing_factor(row)) if all(p._radicand is None for p in row) else Laurent(1)
        with working_precision(64):
            ratio = _energy(dual) / _energy(row) / (_energy([factor]) * dilation) ** 2
        factor *= fmpq(2) ** ((magnitude(ratio) + 1) // 4)
        factor *= presenting_unit([p * factor for p in row], pair[0], dilation)
        result[0].append([p * factor for p in row])
        result[1].append([p / (factor.adjoint() * dilation) for p in dual])
    return result


def _energy(row: LaurentRow) -> arb:
    return sum(abs(ball) ** 2 for entry in row for ball in entry.balls(32))


def _lengths(pair: RowsAndDuals) -> tuple[int, int]:
    spans = [row_span(row) for side in pair for row in side]
    return max(spans), sum(spans)
