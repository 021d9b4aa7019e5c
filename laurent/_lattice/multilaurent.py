"""The class of Laurent polynomials in several variables that users see."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import isfinite
from operator import add
from typing import Any, TypeAlias

from flint import acb, fmpz

from numfield import InputError, Number, NumberField
from numfield._internal import (
    Array,
    ArrayLike,
    NumberLike,
    abbreviate,
    check_limit,
    import_on_demand,
    np,
    require_integer,
)

from .._polynomials.laurent import Laurent
from .._ring.smallest import tidy
from .dilation import DilationLike, DilationMatrix, Point, transformed
from .packed import PackedPoly
from .packing import Box, gathered, numerators, padded
from .text import MOST_VARIABLES, parse, spelled

if not import_on_demand(globals()):
    from .symmetry import Label, SymmetryGroup, find_symmetries

_SCREEN = 400  # characters of a repr


class MultiLaurent(PackedPoly):
    """A Laurent polynomial Σ p[k1, k2, ...]·z1^k1·z2^k2··· with algebraic coefficients.

    It has ``+ - * **`` and the exact ``/``, with others of its kind and with numbers. ``str`` reads back.

    Parameters
    ----------
    taps
        Text in z1, z2, ...; a mapping from points to coefficients; a number; or a grid of exact numbers, as nested
        lists or an array, whose first index is the power of z1.
    start
        The point by which to shift all that: for a grid, the point of its first tap.
    dimension
        The number of variables, where the taps do not show it. Without it, text and numbers have at least two.

    Raises
    ------
    InputError
        If the text is not in the grammar, a tap is no exact number, or the grid is ragged.
    LimitError
        If the box round the taps is past the limit `taps`.

    See Also
    --------
    variables : The polynomials z1, z2, ...

    Examples
    --------
    >>> p = MultiLaurent("(1 + z1)*(1 + z2)*(1 + 1/(z1*z2))/8")
    >>> p == MultiLaurent([[1, 1, 0], [1, 2, 1], [0, 1, 1]], start=(-1, -1)) / 8, p(1, 1), p[0, 0]
    (True, 1, 1/4)
    >>> p.cosets(2)[3]
    (1 + z1^-1*z2^-1)/8
    """

    __slots__ = ()

    def __new__(
        cls, taps: MultiLaurentSource = 0, start: Sequence[int] | None = None, *, dimension: int | None = None
    ) -> MultiLaurent:
        """Read any form of the taps."""
        shift = None if start is None else _point("start", start, dimension)
        if dimension is not None:
            dimension = _check_dimension(dimension)
        elif shift is not None:
            dimension = len(shift)
        result = _read(taps, dimension)
        if dimension is not None and result._variables_used > dimension:
            raise InputError(f"the polynomial has z{result._variables_used}, but there are only {dimension} variables")
        result = result._in_dimension(dimension or result.dimension)
        return result if shift is None else result.shift(shift)

    @staticmethod
    def parse(text: str, dimension: int | None = None) -> MultiLaurent:
        """Return the polynomial that a text in z1, z2, ... spells."""
        return parse(text, MultiLaurent, None if dimension is None else _check_dimension(dimension))

    @staticmethod
    def monomial(point: Sequence[int], coefficient: NumberLike | str = 1) -> MultiLaurent:
        """Return coefficient·z^point."""
        return MultiLaurent._term(Laurent(Number(coefficient)), _point("point", point))

    @staticmethod
    def from_numpy(array: ArrayLike, start: Sequence[int] | None = None) -> MultiLaurent:
        """Return the polynomial of an array, with each float as the rational that it is exactly."""
        values = np.asarray(array)
        taps = [_exactly(value) for value in values.ravel().tolist()]
        shape = values.shape
        return MultiLaurent(
            MultiLaurent._trimmed(Laurent(taps), Box((0,) * _check_dimension(len(shape)), shape)), start
        )

    @staticmethod
    def from_cosets(cosets: Sequence[MultiLaurent], dilation: DilationLike) -> MultiLaurent:
        """Return Σ z^g·cosets[g](z^M) over the dilation's `cosets` g: the inverse of `cosets`."""
        matrix = DilationMatrix(dilation, cosets[0].dimension if isinstance(dilation, int) and cosets else None)
        if len(cosets) != matrix.bands:
            raise InputError(f"the dilation {matrix} has {matrix.bands} cosets, not {len(cosets)}")
        parts = [MultiLaurent(part, dimension=matrix.dimension).upsample(matrix) for part in cosets]
        return MultiLaurent._sum(map(MultiLaurent.shift, parts, matrix.cosets), matrix.dimension)

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, (self._packed, *self._box)

    def __str__(self) -> str:
        return spelled(self)

    def __repr__(self) -> str:
        is_short = self._packed._field.degree <= 16 and len(self.points()) < _SCREEN // 4
        if is_short and len(text := str(self)) <= _SCREEN:
            return text
        return f"<MultiLaurent: {len(self.points())} taps from {self.low} to {self.high}>"

    def latex(self) -> str:
        """Return the polynomial in LaTeX, without dollar signs."""
        return spelled(self, latex=True)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    @property
    def low(self) -> Point:
        """The lowest power of each variable; zeros for the zero polynomial."""
        return self._box.low

    @property
    def high(self) -> Point:
        """The highest power of each variable; -1 in each for the zero polynomial."""
        return self._box.high

    @property
    def shape(self) -> Point:
        """The size of the box from `low` to `high` along each axis."""
        return self._box.shape

    @property
    def support(self) -> tuple[Point, Point] | None:
        """(low, high), or None for the zero polynomial."""
        return (self.low, self.high) if self else None

    @property
    def is_real(self) -> bool:
        """Whether all coefficients are real."""
        return self._packed.is_real

    @property
    def field(self) -> NumberField:
        """The smallest field that holds the coefficients."""
        return self._packed.field

    def __getitem__(self, point: Sequence[int]) -> Number:
        at = _point("the index", point, self.dimension)
        return self._packed[self._box.place(at)] if self._box.holds(at) else Number(0)

    def points(self) -> list[Point]:
        """Return the points of the non-zero taps, in rising order."""
        return [point for _, point in self._placed()]

    def terms(self) -> dict[Point, Number]:
        """Return the non-zero coefficients by their points, in rising order."""
        points = self._box.points()
        return {points[place]: c for place, c in self._packed.terms().items()}

    def balls(self, precision: int = 64) -> dict[Point, acb]:
        """Return Arb enclosures of the non-zero coefficients by their points, each to so many bits."""
        balls = self._packed.balls(precision)
        return {point: balls[place - self._packed.low] for place, point in self._placed()}

    def coefficients(self) -> list[Any]:
        """Return the coefficients from `low` to `high` as nested lists, whose first index is the power of z1."""
        return nested(self._cells(), self.shape)

    def _cells(self) -> list[Number]:
        """Return the coefficient at every point of the box, last axis fastest."""
        terms, zero = self._packed.terms(), Number(0)
        return [terms.get(place, zero) for place in range(self._box.size)]

    def to_numpy(self) -> Array:
        """Return the taps from `low` to `high` as an array of correctly rounded floats, complex if they are."""
        kind = float if self.is_real else complex
        values = np.zeros(self._box.size, kind)
        for place, c in self._packed.terms().items():
            values[place] = kind(c)
        return values.reshape(self.shape)

    def __call__(self, *point: NumberLike | str) -> Number:
        """Return the value at a point, given as one number for each variable."""
        if len(point) != self.dimension:
            raise InputError(f"the polynomial has {self.dimension} variables, but the point has {len(point)}")
        values = [Number(x) for x in point]
        if not self or all(x == 1 for x in values):
            return self._total
        taps = self._cells()
        for x, low, count in reversed(list(zip(values, *self._box))):
            taps = [Laurent(taps[k : k + count], low)(x) for k in range(0, len(taps), count)]
        return taps[0]

    def shift(self, point: Sequence[int]) -> MultiLaurent:
        """Return the product with z^point."""
        low = tuple(map(add, self.low, _point("the shift", point, self.dimension)))
        return self._of(self._packed, Box(low, self.shape))

    def reflect(self) -> MultiLaurent:
        """Return p(1/z1, 1/z2, ...)."""
        return self._of(self._packed.reflect().shift(self._box.size - 1), Box(tuple(-x for x in self.high), self.shape))

    def conjugate(self) -> MultiLaurent:
        """Return the polynomial with conjugated coefficients."""
        return self._with(self._packed.conjugate())

    def adjoint(self) -> MultiLaurent:
        """Return p*: conjugated coefficients, and each variable inverted."""
        return self.conjugate().reflect()

    def modulate(self, signs: Sequence[int]) -> MultiLaurent:
        """Return p(±z1, ±z2, ...), for one sign 1 or -1 a variable."""
        if not {*_point("signs", signs, self.dimension)} <= {1, -1}:
            raise InputError(f"each of the signs must be 1 or -1; they are {abbreviate(signs, 40)}")
        odd = [(place, k) for place, k in self._placed() if sum(x for x, sign in zip(k, signs) if sign < 0) % 2]
        return self - 2 * self._moved(odd)

    def upsample(self, matrix: DilationLike) -> MultiLaurent:
        """Return p(z^M), whose tap at M·k is p[k]. For a singular M, taps that meet are added."""
        rows = DilationMatrix(matrix, self.dimension) if isinstance(matrix, int | str) else matrix
        checked = [_point("a row of the matrix", row, self.dimension) for row in rows]
        moves = [(place, transformed(checked, point)) for place, point in self._placed()]
        if not moves:
            return MultiLaurent(0, dimension=len(checked))
        return self._trimmed(*gathered(self._packed, self._box, moves))

    def cosets(self, dilation: DilationLike) -> list[MultiLaurent]:
        """Return Σ_k p[g + M·k]·z^k for each g of the dilation's `cosets`, with no factor √m."""
        matrix = dilation if isinstance(dilation, DilationMatrix) else DilationMatrix(dilation, self.dimension)
        own = MultiLaurent(self, dimension=matrix.dimension)
        moves: list[list[tuple[int, Point]]] = [[] for _ in matrix.cosets]
        placed = own._placed()
        for (place, _), (coset, quotient) in zip(placed, matrix._split_all([point for _, point in placed])):
            moves[coset].append((place, quotient))
        return [own._moved(part) for part in moves]

    def divides(self, other: MultiLaurentSource) -> bool:
        """Return whether the other polynomial is a multiple of this one."""
        multiple = MultiLaurent(other)
        dimension = max(self.dimension, multiple.dimension)
        if not self:
            return not multiple
        return multiple._in_dimension(dimension)._quotient(self._in_dimension(dimension)) is not None

    def symmetry(self) -> SymmetryGroup | None:
        """Return the group of matrices that map the taps onto a shift of ±p; None if they lie in a hyperplane."""
        return find_symmetries(self._labels())

    @property
    def _total(self) -> Number:
        """The sum of the taps, which is the value at (1, ..., 1)."""
        return self._packed(1)

    def _coordinates(self) -> list[list[fmpz]]:
        """Return, for each coordinate of the field, integers in proportion to it at every point of the box."""
        return [padded(values, self._packed.low, self._box.size) for values, _ in numerators(self._packed)]

    def _labels(self) -> dict[Point, Label]:
        """Return those integers for each non-zero tap."""
        grids = self._coordinates()
        return {point: tuple([int(grid[place]) for grid in grids]) for place, point in self._placed()}

    def _tidy(self) -> MultiLaurent:
        """Return the same value as √t times a polynomial over the smallest field that allows it."""
        return self._with(tidy(self._packed))

    def _split_root(self) -> tuple[Number, MultiLaurent]:
        """Return (t, q), where this polynomial is √t·q and q holds no root outside its field."""
        return self._packed._radicand or Number(1), self._with(self._packed._under(None))


# Whatever `MultiLaurent` is made from.
MultiLaurentSource: TypeAlias = (
    MultiLaurent | Laurent | NumberLike | str | Mapping[Point, NumberLike | str] | Iterable[Iterable[Any]]
)


def variables(n: int) -> tuple[MultiLaurent, ...]:
    """Return the variables z1 to zn of the Laurent polynomials in several variables.

    Parameters
    ----------
    n
        How many, from 1 to 9.

    Returns
    -------
    tuple of MultiLaurent
        The variables, in order.

    Raises
    ------
    InputError
        If `n` is no whole number in that range.

    Examples
    --------
    >>> z1, z2 = variables(2)
    >>> (z1**2 - z2**-2) / (z1 - 1 / z2)
    z1 + z2^-1
    """
    count = _check_dimension(n, "n")
    return tuple(MultiLaurent.monomial([int(k == axis) for k in range(count)]) for axis in range(count))


def nested(cells: list[Any], shape: Sequence[int]) -> list[Any]:
    """Fold the cells of a box, last axis fastest, into nested lists."""
    for count in reversed(shape[1:]):
        cells = [cells[k : k + count] for k in range(0, len(cells), count or 1)]
    return cells


def flattened(grid: Any) -> tuple[list[Any], Point]:
    """Return the cells of nested lists or of an array, last axis fastest, and its shape."""
    cells, shape = [grid], []
    while cells:
        cells = [cell.tolist() if getattr(cell, "ndim", 0) else cell for cell in cells]
        lengths = {len(cell) if isinstance(cell, list | tuple) else None for cell in cells}
        if len(lengths) > 1:
            raise InputError("the grid of taps is ragged: every row must have the same length")
        if (length := lengths.pop()) is None:
            break
        shape.append(length)
        _check_dimension(len(shape), "the depth of a grid")
        check_limit("taps", len(cells) * length, "a grid of {} taps")
        cells = [cell for row in cells for cell in row]
    return cells, tuple(shape)


def _read(taps: Any, dimension: int | None) -> MultiLaurent:
    if isinstance(taps, MultiLaurent):
        return taps
    if isinstance(taps, str):
        return parse(taps, MultiLaurent, dimension)
    if isinstance(taps, Mapping):
        return _from_terms(taps, dimension)
    if isinstance(taps, list | tuple) or getattr(taps, "ndim", 0) > 0:
        cells, shape = flattened(taps)
        if dimension not in (None, len(shape)):
            raise InputError(f"a grid in {dimension} variables needs {dimension} levels of lists, not {len(shape)}")
        return MultiLaurent._trimmed(Laurent(cells), Box((0,) * len(shape), shape))
    constant = taps if isinstance(taps, Laurent) else Laurent(Number(taps))
    if not constant.is_constant:
        raise InputError("a polynomial in z is not one in several variables: write it in z1, z2, ...")
    return MultiLaurent._term(constant, (0,) * (dimension or 2))


def _from_terms(terms: Mapping[Any, Any], dimension: int | None) -> MultiLaurent:
    if not terms:
        return _read(0, dimension)
    dimension = dimension or len(_point("a key", next(iter(terms))))
    points = [_point("a key", key, dimension) for key in terms]
    box = Box.around(points).checked()
    cells: list[Any] = [Number(0)] * box.size
    for point, value in zip(points, terms.values()):
        cells[box.place(point)] = value
    return MultiLaurent._trimmed(Laurent(cells), box)


def _check_dimension(value: object, name: str = "the dimension") -> int:
    count = require_integer(name, value, 1)
    if count > MOST_VARIABLES:
        raise InputError(f"{name} must be {MOST_VARIABLES} or less; it is {count}")
    return count


def _point(name: str, value: Any, dimension: int | None = None) -> Point:
    """Check that an argument is a point of Zⁿ."""
    is_sequence = isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1
    is_whole = is_sequence and all(hasattr(x, "__index__") and not isinstance(x, bool) for x in value)
    if not is_whole or dimension not in (None, len(value)) or not 0 < len(value) <= MOST_VARIABLES:
        raise InputError(f"{name} must be {dimension or 'a list of'} integers; it is {abbreviate(repr(value), 40)}")
    return tuple([x.__index__() for x in value])


def _exactly(value: Any) -> Number:
    if isinstance(value, complex):
        return _exactly(value.real) + _exactly(value.imag) * Number(-1).sqrt()
    if isinstance(value, float) and not isfinite(value):
        raise InputError(f"a tap must be finite; one is {value}")
    return Number(Fraction(value) if isinstance(value, float) else value)


def _unpickle(packed: Laurent, low: Point, shape: Point) -> MultiLaurent:
    return MultiLaurent._of(packed, Box(low, shape))
