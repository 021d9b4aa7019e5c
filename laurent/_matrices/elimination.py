"""Fraction-free elimination (Bareiss): every entry on the way is a minor, so every division is exact."""

from dataclasses import dataclass

from numfield._internal import progress

from .._polynomials.laurent import Laurent
from .products import LaurentRows


@dataclass(frozen=True)
class Elimination:
    """The rows after elimination, the pivot columns, the last pivot, and the sign of the row exchanges."""

    rows: list[list[Laurent]]
    pivots: list[int]
    last_pivot: Laurent
    sign: int

    @property
    def determinant(self) -> Laurent:
        """The determinant of the cleared columns; 0 unless they were as many as the rows."""
        return self.last_pivot * self.sign if len(self.pivots) == len(self.rows) else Laurent()


def eliminate(matrix: LaurentRows, width: int, upward: bool = False) -> Elimination:
    """Clear the first `width` columns below their pivots, and with `upward` above them too."""
    rows = [list(row) for row in matrix]
    pivots: list[int] = []
    previous, sign = Laurent(1), 1
    for column in range(width):
        progress("eliminating in a matrix")
        top = len(pivots)
        candidates = [k for k in range(top, len(rows)) if rows[k][column]]
        if not candidates:
            continue
        place = min(candidates, key=lambda k: rows[k][column].span)
        if place != top:
            rows[top], rows[place], sign = rows[place], rows[top], -sign
        pivot_row, pivot = rows[top], rows[top][column]
        for k in range(0 if upward else top + 1, len(rows)):
            if k != top:
                row, factor = rows[k], -rows[k][column]
                start = 0 if upward else column
                row[start:] = [(x * pivot + factor * p) // previous for x, p in zip(row[start:], pivot_row[start:])]
        pivots.append(column)
        previous = pivot
    return Elimination(rows, pivots, previous, sign)
