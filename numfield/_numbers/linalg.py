"""Linear algebra on matrices of numbers, given as lists of rows."""

from collections.abc import Sequence

from flint import fmpq_mat, fmpq_poly

from .._base.progress import progress
from .._base.rational import ONE, ZERO
from .._elements.subfields import unify
from .._fields.field import Field, Q
from .number import Number

SystemRows = Sequence[Sequence[Number]]
_LARGE = 8  # rows and columns for each degree of the field, past which it is quicker to work over Q


def rref(rows: SystemRows) -> tuple[list[list[Number]], list[int]]:
    """The non-zero rows of the reduced row echelon form, and their pivot columns."""
    if not rows or not rows[0]:
        return [], []
    width = len(rows[0])
    field, entries = unify([entry for row in rows for entry in row])
    if field is Q:
        matrix, rank = fmpq_mat(len(rows), width, [entry[0] for entry in entries]).rref()
        reduced = [[fmpq_poly([entry]) for entry in row] for row in matrix.tolist()[:rank]]
    elif _LARGE * field.degree < min(len(rows), width):
        reduced = _reduced_over_rationals(field, entries, width)
    else:
        reduced = _eliminated(field, entries, width)
    pivots = [next(k for k, entry in enumerate(row) if entry) for row in reduced]
    return [[Number._of(field, entry) for entry in row] for row in reduced], pivots


def _eliminated(field: Field, entries: list[fmpq_poly], width: int) -> list[list[fmpq_poly]]:
    """Gauss–Jordan elimination in the field, on a matrix that is given row after row."""
    waiting = [entries[start : start + width] for start in range(0, len(entries), width)]
    reduced: list[list[fmpq_poly]] = []
    for column in range(width):
        place = next((k for k, row in enumerate(waiting) if row[column]), None)
        if place is None:
            continue
        progress("solving a linear system")
        lead, *rest = waiting.pop(place)[column:]
        if any(rest):
            inverse = field._divide(ONE, lead)
            rest = [field._multiply(entry, inverse) for entry in rest]
        for row in (*reduced, *waiting):
            if factor := row[column]:
                tail = [x - field._multiply(factor, p) if p else x for x, p in zip(row[column + 1 :], rest)]
                row[column:] = [ZERO, *tail]
        reduced.append([*[ZERO] * column, ONE, *rest])
    return reduced


def _reduced_over_rationals(field: Field, entries: list[fmpq_poly], width: int) -> list[list[fmpq_poly]]:
    """The echelon form of a large matrix over a small field, by FLINT: each entry becomes the block that multiplies."""
    n = field.degree
    blocks = fmpq_mat(len(entries) // width * n, width * n)
    for place, entry in enumerate(entries):
        row, column = divmod(place, width)
        for power in range(n if entry else 0):
            for k, coordinate in enumerate(field._reduce(entry.left_shift(power)).coeffs()):
                blocks[row * n + k, column * n + power] = coordinate
    matrix, rank = blocks.rref()
    return [
        [fmpq_poly([matrix[top + k, column * n] for k in range(n)]) for column in range(width)]
        for top in range(0, rank, n)
    ]


def nullspace(rows: SystemRows, width: int) -> list[list[Number]]:
    """A basis of the vectors x of the given length with rows·x = 0: one for each free column, in order."""
    reduced, pivots = rref(rows)
    basis = []
    for free in sorted(set(range(width)) - set(pivots)):
        vector = [Number(0)] * width
        vector[free] = Number(1)
        for row, pivot in zip(reduced, pivots):
            vector[pivot] = -row[free]
        basis.append(vector)
    return basis


def solve(rows: SystemRows, right: Sequence[Number]) -> list[Number] | None:
    """A solution of rows·x = right, with its free variables 0; or None if there is none."""
    width = len(rows[0])
    reduced, pivots = rref([[*row, value] for row, value in zip(rows, right)])
    if width in pivots:
        return None
    solution = [Number(0)] * width
    for row, pivot in zip(reduced, pivots):
        solution[pivot] = row[width]
    return solution
