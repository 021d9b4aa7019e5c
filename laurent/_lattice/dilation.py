"""A dilation matrix M, its lattice M·Zⁿ, and the cosets of that lattice."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import mul
from typing import TypeAlias

from flint import fmpq_mat, fmpz_mat

from numfield import InputError
from numfield._internal import abbreviate, cached_property, check_limit, require_integer

Point: TypeAlias = tuple[int, ...]  # of Zⁿ: the place of a tap, or the exponents of a monomial
IntegerRows: TypeAlias = tuple[Point, ...]

_NAMED = {"quincunx": ((1, 1), (1, -1))}
_FORMS = 'an integer matrix such as "[[1,1],[1,-1]]", or quincunx'


def transformed(rows: Iterable[Sequence[int]], point: Sequence[int]) -> Point:
    """Return the product of an integer matrix with a point."""
    return tuple([sum(map(mul, row, point)) for row in rows])


def transformed_axes(rows: Iterable[Sequence[int]], points: Sequence[Point]) -> list[list[int]]:
    """Return the products of an integer matrix with many points, as a list for each coordinate."""
    axes, images = list(zip(*points)), []
    for row in rows:
        total = [0] * len(points)
        for entry, axis in zip(row, axes):
            if entry:
                total = [sum_so_far + entry * x for sum_so_far, x in zip(total, axis)]
        images.append(total)
    return images


@dataclass(frozen=True, init=False, repr=False, eq=False)
class DilationMatrix:
    """An invertible 2×2 or 3×3 integer matrix M, which subsamples a signal to the lattice M·Zⁿ.

    Parameters
    ----------
    matrix
        The rows; their text, as ``"[[1,1],[1,-1]]"`` or ``"[1 1; 1 -1]"``; ``"quincunx"`` for that matrix; or a whole
        number d, for d times the identity. The identity matrix means no subsampling.
    dimension
        The number of rows. It is needed with a whole number, and checked otherwise.

    Raises
    ------
    InputError
        If the matrix is not square, not of integers, singular, or of another size.
    LimitError
        If its determinant or an entry is past the limit `dilation`.

    Examples
    --------
    >>> quincunx = DilationMatrix("quincunx")
    >>> print(quincunx, quincunx.bands, quincunx.cosets)
    [[1, 1], [1, -1]] 2 ((0, 0), (1, 0))
    >>> quincunx.split((2, 3))
    (1, (2, -1))
    """

    rows: IntegerRows

    def __init__(self, matrix: DilationLike, dimension: int | None = None):
        rows = _rows(matrix, dimension)
        if len(rows) not in (2, 3) or any(len(row) != len(rows) for row in rows):
            raise InputError(f"a dilation matrix must be 2x2 or 3x3; it is {abbreviate(list(map(list, rows)), 60)}")
        check_limit("dilation", max(abs(entry) for row in rows for entry in row), "a dilation with the entry {}")
        object.__setattr__(self, "rows", rows)
        if dimension not in (None, len(rows)):
            raise InputError(f"the dilation {self} is for {len(rows)} variables, but the filters have {dimension}")
        if not self.determinant:
            raise InputError(f"the dilation {self} is singular")
        check_limit("dilation", self.bands, "a dilation with {} cosets")

    def __reduce__(self) -> tuple[object, ...]:
        return DilationMatrix, (self.rows,)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, DilationMatrix):
            return self.rows == other.rows
        return other in (self.rows, self.tolist()) if isinstance(other, list | tuple) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Point]:
        return iter(self.rows)

    def __getitem__(self, row: int) -> Point:
        return self.rows[row]

    def __str__(self) -> str:
        return str(self.tolist())

    def __repr__(self) -> str:
        return f"DilationMatrix({self})"

    def tolist(self) -> list[list[int]]:
        """Return the rows as lists."""
        return [list(row) for row in self.rows]

    @property
    def dimension(self) -> int:
        """The number n of variables."""
        return len(self.rows)

    @cached_property
    def determinant(self) -> int:
        """The determinant, with its sign."""
        return int(fmpz_mat(self.tolist()).det())

    @property
    def bands(self) -> int:
        """The number m = |det M| of cosets, which is the number of filters in a basis."""
        return abs(self.determinant)

    @cached_property
    def scaled_inverse(self) -> IntegerRows:
        """The integer matrix m·M⁻¹."""
        inverse = fmpq_mat(self.tolist()).inv() * self.bands
        return tuple(tuple(int(entry) for entry in row) for row in inverse.tolist())

    def apply(self, point: Sequence[int]) -> Point:
        """Return M·point."""
        return transformed(self.rows, point)

    def transpose(self) -> DilationMatrix:
        """Return Mᵀ, which dilates frequencies."""
        return DilationMatrix(list(zip(*self.rows)))

    def _remainder(self, point: Sequence[int]) -> Point:
        quotient = [x // self.bands for x in transformed(self.scaled_inverse, point)]
        return tuple([x - y for x, y in zip(point, self.apply(quotient))])

    @cached_property
    def cosets(self) -> tuple[Point, ...]:
        """A point of each coset of M·Zⁿ: those in M·[0, 1)ⁿ, with 0 first and the others in rising order."""
        found = [(0,) * self.dimension]
        for point in found:
            for axis in range(self.dimension):
                neighbour = self._remainder([x + (k == axis) for k, x in enumerate(point)])
                if neighbour not in found:
                    found.append(neighbour)
        return (found[0], *sorted(found[1:]))

    @cached_property
    def _places(self) -> dict[Point, int]:
        """The place of each coset, by m·M⁻¹ times its point. That is what all its points give modulo m."""
        return {transformed(self.scaled_inverse, point): place for place, point in enumerate(self.cosets)}

    def split(self, point: Sequence[int]) -> tuple[int, Point]:
        """Return (g, k) with point = cosets[g] + M·k."""
        quotient, residue = zip(*(divmod(x, self.bands) for x in transformed(self.scaled_inverse, point)))
        return self._places[residue], quotient

    def _split_all(self, points: Sequence[Point]) -> Iterator[tuple[int, Point]]:
        """Give `split` of each of many points."""
        axes, m = transformed_axes(self.scaled_inverse, points), self.bands
        residues = zip(*([x % m for x in axis] for axis in axes))
        return zip(map(self._places.__getitem__, residues), zip(*([x // m for x in axis] for axis in axes)))

    @cached_property
    def is_expanding(self) -> bool:
        """Whether every eigenvalue lies outside the unit circle, so that a low-pass defines a refinable function."""
        coefficients = [int(c) for c in fmpz_mat(self.tolist()).charpoly().coeffs()]
        while len(coefficients) > 1:  # Schur and Cohn's test
            first, last = coefficients[0], coefficients[-1]
            if abs(first) <= abs(last):
                return False
            coefficients = [first * x - last * y for x, y in zip(coefficients, coefficients[::-1])][:-1]
        return True

    @cached_property
    def is_isotropic(self) -> bool:
        """Whether M is expanding, with all eigenvalues of one modulus."""
        unit = fmpq_mat(self.tolist()) ** self.dimension / self.bands  # its eigenvalues must lie on the unit circle
        for factor, _ in unit.charpoly().factor()[1]:
            c = factor.coeffs()
            is_on_circle = abs(c[0]) == abs(c[1]) if len(c) == 2 else len(c) == 3 and c[0] == c[2] > abs(c[1]) / 2
            if not is_on_circle:
                return False
        return self.bands > 1


DilationLike: TypeAlias = DilationMatrix | Iterable[Iterable[int]] | str | int


def _rows(matrix: object, dimension: int | None) -> IntegerRows:
    """Read any form of a dilation matrix as rows of integers."""
    if isinstance(matrix, str):
        return _NAMED.get(matrix.strip().lower()) or _rows(_parsed(matrix), dimension)
    if hasattr(matrix, "tolist"):
        matrix = matrix.tolist()
    if hasattr(matrix, "__index__") and dimension is not None:
        factor = require_integer("the dilation", matrix, 1)
        return tuple(tuple(factor if j == k else 0 for k in range(dimension)) for j in range(dimension))
    if not isinstance(matrix, list | tuple) or not all(isinstance(row, Iterable) for row in matrix):
        raise InputError(f"the dilation must be {_FORMS}; it is {abbreviate(repr(matrix), 60)}")
    return tuple(tuple(map(_entry, row)) for row in matrix)


def _entry(value: object) -> int:
    if isinstance(value, float) and value.is_integer():  # MATLAB and NumPy hold integers so
        return int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"the entries of a dilation matrix must be integers; one is {abbreviate(repr(value), 40)}")
    return value.__index__()


def _parsed(text: str) -> int | list[list[int]]:
    """Read a whole number, rows in brackets, or rows between semicolons."""
    plain = text.strip().replace("−", "-").translate(str.maketrans("(){}", "[][]"))
    if re.fullmatch(r"[0-9]{1,18}", plain):
        return int(plain)
    inner = plain[1:-1].strip() if plain[:1] + plain[-1:] == "[]" else plain
    rows = re.split(r"\]\s*[,;]?\s*\[", inner[1:-1]) if inner[:1] + inner[-1:] == "[]" else inner.split(";")
    cells = [row.replace(",", " ").split() for row in rows]
    if not all(re.fullmatch(r"[-+]?[0-9]{1,18}", cell) for row in cells for cell in row):
        raise InputError(f"the dilation must be a whole number, {_FORMS}; it is {abbreviate(repr(text), 60)}")
    return [[int(cell) for cell in row] for row in cells]
