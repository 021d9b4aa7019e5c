"""Orthogonal banks by paraunitary extension (Zhuang, Algorithm 2).

An orthogonal low-pass, of any dilation d and multiplicity, gets d - 1 high-pass filters. Guarantees: they have
symmetry if the low-pass has, and each of their rows is a square root times a row over the field of the low-pass.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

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
    support_of,
)
from laurent import Laurent, LaurentMatrix, Symmetry, WeightedMatrix
from laurent._internal import LaurentRow
from numfield import ImpossibleError, Number
from numfield._internal import extra_room

from .._matrices.paraunitary import extend_weighted
from .._matrices.shorten import row_span, row_support, row_type
from .bases import basis_notes, from_basis, in_basis, symmetry_basis
from .symmetriser import Symmetriser


@extra_room()
def orthogonal_bank(lowpass: FilterLike, dilation: int = 2, basis: LaurentMatrix | None = None) -> Bank:
    """Complete an orthogonal low-pass to an orthogonal bank.

    The d - 1 high-pass filters have symmetry if the low-pass has. Each of their rows is a square root times a row over
    the field of the low-pass.

    Parameters
    ----------
    lowpass : Laurent, LaurentMatrix or str
        The low-pass filter a, with a(1) = 1 if it is scalar.
    dilation : int, default 2
        The dilation d.
    basis : LaurentMatrix, optional
        For a matrix low-pass, a constant E such that E·a·E⁻¹ has symmetry. By default one is looked for.

    Returns
    -------
    Bank
        The certified bank.

    Raises
    ------
    ImpossibleError
        If the low-pass is not orthogonal, or the basis shows no symmetry.

    Examples
    --------
    >>> orthogonal_bank("(1 + z + z^2)/3", 3).highpass
    (sqrt(2)/6*(z^2 - 2*z + 1), sqrt(6)/6*(z^2 - 1))
    """
    given = Bank([filter_argument("lowpass", lowpass)], dilation=check_dilation(dilation))
    a, defect = given.lowpass, lowpass_defect(given.lowpass, given.lowpass, dilation)
    if defect is not None:
        raise ImpossibleError(f"the low-pass is not orthogonal: {defect}")
    basis = symmetry_basis(a, None, dilation, basis, unitary=True)
    if dilation == 2 and isinstance(a, Laurent):
        return certified(Bank([a, alternating_flip(a, a.low + a.high)]))
    rows = from_basis(extended_rows(in_basis(a, a, basis)[0], dilation, []), basis)
    return certified(Bank([a, *stacked_filters(rows)], dilation=dilation, notes=basis_notes(basis)))


def filled(rows: list[LaurentRow]) -> list[LaurentRow]:
    """Rows, followed by zero rows up to a whole number of filters."""
    return rows + [[Laurent()] * len(rows[0])] * (-len(rows) % len(rows[0]))


def extended_rows(a: Filter, dilation: int, extra: Sequence[Sequence[Laurent]]) -> list[list[Laurent]]:
    """Symmetrise the polyphase rows, append the extra columns, extend, and go back to rows of filters."""
    symmetriser = Symmetriser([a], dilation)
    root_d, root_half = Laurent.sqrt_of(dilation), Laurent.sqrt_of(Number(1) / 2)
    rows = symmetriser.forward(coset_rows(a * root_d, dilation), root_half)
    types, width, centre = symmetriser.types, len(rows[0]), sum(support_of(a)) // (2 * dilation)
    own = types and row_types(rows, types)
    for column in extra:
        column = [part.shift(centre - sum(row_support(column)) // 2) for part in column]
        rows = [[*row, part] for row, part in zip(rows, column)]
        types = types and own and [*types, row_type(column, own)]
    added, roots = new_rows(LaurentMatrix(rows), types, width)
    filters = merged_rows(symmetriser.backward(added, root_half), len(rows))
    return [
        [entry * presenting_unit(row, a, dilation) / root_d * root for entry in row]
        for row, root in sorted(zip(filters, roots), key=lambda pair: row_span(pair[0]))
    ]


def new_rows(
    polyphase: LaurentMatrix, types: Sequence[Symmetry] | None, width: int
) -> tuple[list[list[Laurent]], list[Laurent]]:
    """The first columns of the rows that extend a matrix; and apart, each row's own square root.

    In a large field, a sum of entries that each held that root would be slow.
    """
    whole, count = extend_weighted(WeightedMatrix.of(polyphase), types).weighted, polyphase.shape[0]
    unscaled = replace(whole, row_weights=(Number(1),) * len(whole.row_weights)).matrix.rows[count:]
    return [[*row[:width]] for row in unscaled], [Laurent.sqrt_of(weight) for weight in whole.row_weights[count:]]


def row_types(rows: Sequence[Sequence[Laurent]], types: Sequence[Symmetry]) -> list[Symmetry]:
    """The types of rows that fit the columns' types."""
    return [row_type(row, types) if any(row) else Symmetry() for row in rows]
