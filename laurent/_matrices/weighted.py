"""Matrices with their square roots drawn out as row and column weights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from numfield import Number, NumberField, field_of
from numfield._internal import compositum, conjugation, extra_room, is_square_in

from .._polynomials.laurent import Laurent
from .._ring.smallest import smallest_if_cheap, tidy
from .._ring.symmetry import spanning_forest
from .matrix import LaurentMatrix


@dataclass(frozen=True)
class WeightedMatrix:
    """A matrix with its square roots drawn out: diag(√row_weights) · core · diag(√column_weights).

    Work on the core then needs no field that holds all the roots. Make one with `WeightedMatrix.of`.

    Parameters
    ----------
    row_weights : tuple of Number
        Positive numbers, one for each row.
    core : LaurentMatrix
        A matrix over one field.
    column_weights : tuple of Number
        Positive numbers, one for each column.

    Examples
    --------
    >>> form = WeightedMatrix.of(LaurentMatrix([["sqrt(2)*z", "sqrt(6)"], ["sqrt(5)", "sqrt(15)"]]))
    >>> form.row_weights, form.core.to_strings(), form.column_weights, form.field
    ((2, 5), [['z', '1'], ['1', '1']], (1, 3), Q)
    """

    row_weights: tuple[Number, ...]
    core: LaurentMatrix
    column_weights: tuple[Number, ...]

    @staticmethod
    @extra_room()
    def of(matrix: LaurentMatrix) -> WeightedMatrix:
        """Draw out of a matrix all the square roots that weights can take."""
        entries = _with_outer_roots_only(LaurentMatrix(matrix).map(tidy))
        rows, columns = _row_and_column_roots(entries)
        core = [
            [smallest_if_cheap((entry / row / column)._plain()) for entry, column in zip(line, columns)]
            for line, row in zip(entries.rows, rows)
        ]
        row_weights, column_weights = (tuple(r._radicand or Number(1) for r in side) for side in (rows, columns))
        return WeightedMatrix(row_weights, LaurentMatrix(over_one_field(core)), column_weights)

    @property
    @extra_room()
    def matrix(self) -> LaurentMatrix:
        """The matrix itself. Each entry keeps its own square root outside the field."""
        columns = [Laurent.sqrt_of(weight) for weight in self.column_weights]
        return LaurentMatrix._of(
            [entry * (row * column) if entry else entry for entry, column in zip(line, columns)]
            for line, row in zip(self.core.rows, map(Laurent.sqrt_of, self.row_weights))
        )

    @property
    def field(self) -> NumberField:
        """The field of the core and the weights."""
        weights = (*self.row_weights, *self.column_weights)
        return field_of(self.core.field, *(weight.field for weight in weights))

    def to_strings(self) -> list[list[str]]:
        """Write the matrix as rows of exact texts."""
        return self.matrix.to_strings()


def _with_outer_roots_only(matrix: LaurentMatrix) -> LaurentMatrix:
    """Multiply out each square root that the entries' common field holds anyway, where that is quick to tell."""
    radicands = {entry._radicand for entry in matrix._entries() if entry._radicand is not None}
    field = compositum([*(entry._field for entry in matrix._entries()), *(t._field for t in radicands)])
    inside = {t for t in radicands if 1 < field.degree <= 32 and is_square_in(t, field)}
    return matrix.map(lambda entry: entry._plain() if entry._radicand in inside else entry)


def _row_and_column_roots(matrix: LaurentMatrix) -> tuple[list[Laurent], list[Laurent]]:
    """A square root for each row and each column, whose products are the roots of a spanning forest of the entries."""
    rows, columns = ([Laurent(1)] * count for count in matrix.shape)
    for j, k, reaches_row in spanning_forest([[bool(entry) for entry in row] for row in matrix.rows]):
        root = Laurent(1)._under(matrix[j, k]._radicand)
        if reaches_row:
            rows[j] = Laurent(1)._under((root * columns[k])._radicand)
        else:
            columns[k] = Laurent(1)._under((root * rows[j])._radicand)
    return rows, columns


def over_one_field(rows: Sequence[Sequence[Laurent]]) -> list[list[Laurent]]:
    """Entries rewritten over one field that is closed under conjugation, so that arithmetic joins no fields."""
    plain = [[entry._plain() for entry in row] for row in rows]
    field = conjugation(compositum(entry._field for row in plain for entry in row)).target
    return [[entry._over(field) for entry in row] for row in plain]
