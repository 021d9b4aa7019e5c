"""Symmetry types: the values ±z^k of the operator S p(z) = p(z)/p(1/z)."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, order=True)
class Symmetry:
    """The symmetry of a filter: its coefficients satisfy p[power - k] = sign·p[k].

    That is S p = p(z)/p(1/z) = sign·z^power, so types multiply and divide as monomials do.

    Parameters
    ----------
    sign : int, default 1
        1 for a symmetric filter, and -1 for an antisymmetric one.
    power : int, default 0
        Twice the centre.

    Examples
    --------
    >>> print(Symmetry(1, 1) * Symmetry(-1, 2))
    antisymmetric about 3/2
    """

    sign: int = 1
    power: int = 0

    def __mul__(self, other: "Symmetry") -> "Symmetry":
        return Symmetry(self.sign * other.sign, self.power + other.power)

    def __truediv__(self, other: "Symmetry") -> "Symmetry":
        return Symmetry(self.sign * other.sign, self.power - other.power)

    def __str__(self) -> str:
        centre = f"{self.power}/2" if self.power % 2 else str(self.power // 2)
        return f"{'symmetric' if self.sign > 0 else 'antisymmetric'} about {centre}"


@dataclass(frozen=True)
class SymmetryPattern:
    """The compatible symmetry of a matrix: a non-zero entry (j, k) has the type rows[j]·columns[k].

    Parameters
    ----------
    rows, columns : tuple of Symmetry
        A type for each row, and one for each column.

    Examples
    --------
    >>> from laurent import LaurentMatrix
    >>> [str(kind) for kind in LaurentMatrix([["1 + z", "1 - z"]]).symmetry().columns]
    ['symmetric about 0', 'antisymmetric about 0']
    """

    rows: tuple[Symmetry, ...]
    columns: tuple[Symmetry, ...]


def spanning_forest(present: Sequence[Sequence[bool]]) -> list[tuple[int, int, bool]]:
    """Edges (row, column, reaches_row) that visit every row and column linked by a present entry.

    Each tree starts at a column; an edge either reaches a new row from a known column, or the reverse.
    """
    seen_rows: set[int] = set()
    seen_columns: set[int] = set()
    edges = []
    for start in range(len(present[0])):
        queue = [] if start in seen_columns else [start]
        seen_columns.add(start)
        for column in queue:
            for row, entries in enumerate(present):
                if entries[column] and row not in seen_rows:
                    seen_rows.add(row)
                    edges.append((row, column, True))
                    fresh = [k for k, entry in enumerate(entries) if entry and k not in seen_columns]
                    seen_columns.update(fresh)
                    queue += fresh
                    edges += [(row, k, False) for k in fresh]
    return edges


def find_pattern(types: Sequence[Sequence[Symmetry | None]]) -> SymmetryPattern | None:
    """Factor a table of types into rows times columns, None matching anything; or None if it does not factor."""
    rows, columns = [Symmetry()] * len(types), [Symmetry()] * len(types[0])
    for j, k, reaches_row in spanning_forest([[entry is not None for entry in row] for row in types]):
        entry = types[j][k] or Symmetry()
        if reaches_row:
            rows[j] = entry / columns[k]
        else:
            columns[k] = entry / rows[j]
    fits = all(
        entry is None or entry == rows[j] * columns[k] for j, row in enumerate(types) for k, entry in enumerate(row)
    )
    return SymmetryPattern(tuple(rows), tuple(columns)) if fits else None
