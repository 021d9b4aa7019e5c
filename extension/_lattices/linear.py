"""Large sparse linear systems, which are looked at modulo a prime before they are solved exactly.

The residues say which rows and columns are independent, and whether there is a solution. An unlucky prime can only
hide a solution, never make one up: what is returned is checked exactly.
"""

from collections.abc import Mapping, Sequence

from flint import nmod_mat, nmod_poly

from numfield import Number
from numfield._internal import degree_one_primes, solve, unify

SparseRow = Mapping[int, Number]  # the entries other than 0, by their columns


def independent_columns(matrix: nmod_mat) -> list[int]:
    """The first columns of a matrix that are independent."""
    reduced, rank = matrix.rref()
    columns, column = [], 0
    for row in range(rank):
        while not int(reduced[row, column]):
            column += 1
        columns.append(column)
    return columns


def earliest_solution(rows: Sequence[SparseRow], width: int) -> dict[int, Number] | None:
    """The x on the earliest columns for which the first row gives 1 and the others 0; None if none is found."""
    residues = _residues(rows, width + 1)
    residues[0, width] = 1
    columns = independent_columns(residues)
    if width in columns:
        return None
    kept, zero = independent_columns(residues.transpose()), Number(0)
    square = [[rows[k].get(column, zero) for column in columns] for k in kept]
    values = solve(square, [Number(int(k == 0)) for k in kept]) or ()
    solution = {column: x for column, x in zip(columns, values) if x}
    for k in set(range(len(rows))) - set(kept[1:]):
        if sum((entry * solution[column] for column, entry in rows[k].items() if column in solution), zero) != (k == 0):
            return None
    return solution


def _residues(rows: Sequence[SparseRow], width: int) -> nmod_mat:
    """The matrix under a map of its field onto the integers modulo a prime."""
    field, entries = unify([entry for row in rows for entry in row.values()])
    denominators = {entry.denom() for entry in entries}
    primes = degree_one_primes(field)
    prime, root = next((prime, root) for prime, root in primes if all(x % prime for x in denominators))
    matrix = nmod_mat(len(rows), width, prime)
    places = ((k, column) for k, row in enumerate(rows) for column in row)
    for place, entry in zip(places, entries):
        matrix[place] = nmod_poly(entry.numer(), prime)(root) / (entry.denom() % prime)
    return matrix
