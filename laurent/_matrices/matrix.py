"""Matrices of Laurent polynomials."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence, Sized
from typing import TypeAlias, overload

from numfield import InputError, Number, NumberField, field_of
from numfield._internal import NumberLike, described, extra_room, require_integer, require_type, short_text

from .._polynomials.laurent import Laurent, LaurentLike
from .._ring.shape import joint_support
from .._ring.symmetry import SymmetryPattern, find_pattern
from .determinant import determinant
from .inverse import inverse, rank
from .products import matrix_product

_REPR_WIDTH = 1600  # of the whole matrix
_MOST_SHOWN = 16  # entries, of a matrix whose exact form is longer


class LaurentMatrix:
    """A matrix of Laurent polynomials.

    `@` is the matrix product, and `*` the product with a polynomial or a number. `m[j, k]` is an entry, `m[j]` a row,
    and an index with a slice a matrix.

    Parameters
    ----------
    rows : sequence of sequences
        The entries, row by row: polynomials, exact numbers or texts.

    Raises
    ------
    InputError
        If the matrix is empty or ragged, or an entry cannot be read.

    Examples
    --------
    >>> m = LaurentMatrix.parse([["1", "z"], ["0", "2"]])
    >>> m.det(), m.inverse().to_strings(), m @ m.inverse() == LaurentMatrix.identity(2)
    (2, [['1', '-z/2'], ['0', '1/2']], True)
    """

    __slots__ = ("_rows",)
    _rows: tuple[tuple[Laurent, ...], ...]
    __array_ufunc__ = None

    def __new__(cls, rows: MatrixLike) -> LaurentMatrix:
        if isinstance(rows, LaurentMatrix):
            return rows
        if not _is_list(rows) or not all(map(_is_list, rows := list(rows))):
            raise InputError("a matrix must be a list of rows, each a list of entries")
        matrix = cls._of([[_entry(entry) for entry in row] for row in rows])
        widths = [len(row) for row in matrix._rows]
        if not widths or not widths[0]:
            raise InputError("a matrix must have at least one row and one column")
        for place, width in enumerate(widths):
            if width != widths[0]:
                raise InputError(f"the matrix is ragged: row 1 has {widths[0]} entries and row {place + 1} has {width}")
        return matrix

    @staticmethod
    def _of(rows: Iterable[Iterable[Laurent]]) -> LaurentMatrix:
        matrix = object.__new__(LaurentMatrix)
        matrix._rows = tuple(map(tuple, rows))
        return matrix

    @staticmethod
    def parse(rows: Sequence[Sequence[str]]) -> LaurentMatrix:
        """Read a matrix from rows of texts."""
        return LaurentMatrix(rows)

    @staticmethod
    def diagonal(entries: Sequence[LaurentLike | str]) -> LaurentMatrix:
        """Make the square matrix that has the given entries on its diagonal."""
        require_type("entries", entries, Sized, "a list")
        zero, size = Laurent(), len(entries)
        return LaurentMatrix([[entry if j == k else zero for k in range(size)] for j, entry in enumerate(entries)])

    @staticmethod
    def identity(size: int) -> LaurentMatrix:
        """Make the identity matrix of a size."""
        return LaurentMatrix.diagonal([Laurent(1)] * require_integer("size", size, 1))

    def __reduce__(self) -> tuple[object, ...]:
        return LaurentMatrix, (self._rows,)

    @property
    def rows(self) -> tuple[tuple[Laurent, ...], ...]:
        """The entries, row by row."""
        return self._rows

    @property
    def columns(self) -> tuple[tuple[Laurent, ...], ...]:
        """The entries, column by column."""
        return tuple(zip(*self._rows))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self._rows), len(self._rows[0])

    @property
    def support(self) -> tuple[int, int] | None:
        """The lowest and the highest power in any entry, or None for a zero matrix."""
        return joint_support(self._entries())

    @property
    def field(self) -> NumberField:
        """The smallest field that holds all coefficients. `WeightedMatrix` finds a smaller one to work in."""
        return field_of(*(entry.field for entry in self._entries()))

    def _entries(self) -> list[Laurent]:
        return [entry for row in self._rows for entry in row]

    @overload
    def __getitem__(self, index: tuple[int, int]) -> Laurent: ...

    @overload
    def __getitem__(self, index: int) -> tuple[Laurent, ...]: ...

    @overload
    def __getitem__(self, index: slice | tuple[slice, int | slice] | tuple[int, slice]) -> LaurentMatrix: ...

    def __getitem__(
        self, index: int | slice | tuple[int | slice, int | slice]
    ) -> Laurent | tuple[Laurent, ...] | LaurentMatrix:
        """Give an entry for m[j, k], a row for m[j], and a matrix for an index with a slice."""
        if not isinstance(index, tuple | slice):
            return self._rows[index]
        j, k = index if isinstance(index, tuple) else (index, slice(None))
        if not isinstance(j, slice) and not isinstance(k, slice):
            return self._rows[j][k]
        rows = self._rows[j] if isinstance(j, slice) else [self._rows[j]]
        return LaurentMatrix([row[k] if isinstance(k, slice) else [row[k]] for row in rows])

    def map(self, function: Callable[[Laurent], Laurent]) -> LaurentMatrix:
        """Apply a function to every entry."""
        if not callable(function):
            raise InputError(f"function must be callable; it is {described(function)}")
        return LaurentMatrix._of([function(entry) for entry in row] for row in self._rows)

    def __bool__(self) -> bool:
        return any(self._entries())

    def __eq__(self, other: object) -> bool:
        return self._rows == other._rows if isinstance(other, LaurentMatrix) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._rows)

    def __add__(self, other: LaurentMatrix) -> LaurentMatrix:
        if not isinstance(other, LaurentMatrix):
            return NotImplemented
        if self.shape != other.shape:
            raise InputError(f"a {self._size()} matrix and a {other._size()} one cannot be added")
        return LaurentMatrix._of([a + b for a, b in zip(*pair)] for pair in zip(self._rows, other._rows))

    def __neg__(self) -> LaurentMatrix:
        return self.map(Laurent.__neg__)

    def __sub__(self, other: LaurentMatrix) -> LaurentMatrix:
        return self + -other if isinstance(other, LaurentMatrix) else NotImplemented

    def __mul__(self, other: LaurentLike) -> LaurentMatrix:
        """Multiply by a polynomial or a number. The matrix product is `@`."""
        factor = Laurent._coerce(other)
        return NotImplemented if factor is None else self.map(factor.__mul__)

    __rmul__ = __mul__

    def __truediv__(self, other: LaurentLike) -> LaurentMatrix:
        divisor = Laurent._coerce(other)
        return NotImplemented if divisor is None else self.map(lambda entry: entry / divisor)

    def __matmul__(self, other: LaurentMatrix) -> LaurentMatrix:
        if not isinstance(other, LaurentMatrix):
            return NotImplemented
        if self.shape[1] != other.shape[0]:
            raise InputError(f"a {self._size()} matrix cannot be multiplied by a {other._size()} one")
        return LaurentMatrix._of(matrix_product(self._rows, other.columns))

    def _size(self) -> str:
        return "{}x{}".format(*self.shape)

    def _require_square(self, what: str) -> None:
        if self.shape[0] != self.shape[1]:
            raise InputError(f"only a square matrix has {what}; this one is {self._size()}")

    def transpose(self) -> LaurentMatrix:
        """Exchange rows and columns."""
        return LaurentMatrix._of(self.columns)

    def adjoint(self) -> LaurentMatrix:
        """Return M*: the conjugate transpose, with 1/z for z."""
        return self.transpose().map(Laurent.adjoint)

    def __call__(self, point: NumberLike) -> list[list[Number]]:
        """Evaluate at an exact number, giving rows of numbers."""
        return [[entry(point) for entry in row] for row in self._rows]

    @extra_room()
    def det(self) -> Laurent:
        """Compute the determinant of a square matrix."""
        self._require_square("a determinant")
        return determinant(self._rows)

    @extra_room()
    def rank(self) -> int:
        """Compute the rank over the rational functions, which is the rank at all but finitely many z."""
        return rank(self._rows)

    @extra_room()
    def inverse(self) -> LaurentMatrix:
        """Invert a square matrix, or raise `ImpossibleError` if its determinant is no monomial."""
        self._require_square("an inverse")
        return LaurentMatrix._of(inverse(self._rows))

    def symmetry(self) -> SymmetryPattern | None:
        """Find the compatible `SymmetryPattern`, or None if there is none. Zero entries match any pattern."""
        types = [[entry.symmetry() if entry else None for entry in row] for row in self._rows]
        if any(entry and kind is None for pair in zip(self._rows, types) for entry, kind in zip(*pair)):
            return None
        return find_pattern(types)

    def to_strings(self) -> list[list[str]]:
        """Write the matrix as rows of exact texts."""
        return [[str(entry) for entry in row] for row in self._rows]

    def __str__(self) -> str:
        return f"LaurentMatrix({self.to_strings()})"

    def _short_text(self) -> str | None:
        return short_text(self.__str__, [part for entry in self._entries() for part in entry._parts], _REPR_WIDTH)

    def __repr__(self) -> str:
        if text := self._short_text():
            return text
        low, high = self.support or (0, 0)
        heading = f"<LaurentMatrix, {self._size()}, z^{low} to z^{high}"
        if len(self._entries()) <= _MOST_SHOWN:
            lines = [f"\n  [{j}, {k}] {p!r}" for j, row in enumerate(self._rows) for k, p in enumerate(row)]
            if sum(map(len, lines)) <= _REPR_WIDTH:
                return f"{heading}:{''.join(lines)}>"
        return f"{heading}; m[j, k] shows an entry>"

    def latex(self) -> str:
        """Write the matrix in LaTeX, without dollar signs."""
        body = r" \\ ".join(" & ".join(entry.latex() for entry in row) for row in self._rows)
        return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"

    def _repr_latex_(self) -> str | None:
        return f"${self.latex()}$" if self._short_text() else None


MatrixLike: TypeAlias = LaurentMatrix | Iterable[Iterable[LaurentLike | str]]


def matrix_argument(name: str, value: MatrixLike) -> LaurentMatrix:
    """An argument as a matrix. What is no list of rows is refused by the argument's name."""
    if not isinstance(value, LaurentMatrix) and not _is_list(value):
        raise InputError(f"{name} must be a LaurentMatrix or a list of rows; it is {described(value)}")
    return LaurentMatrix(value)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | dict)


def _entry(value: LaurentLike | str) -> Laurent:
    return value if isinstance(value, Laurent) else Laurent(value if isinstance(value, str) else Number(value))
