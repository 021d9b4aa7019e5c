"""The representation of a Laurent polynomial in several variables, with its arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import add, sub
from typing import Self

from numfield import DivisionByZeroError, ImpossibleError, Number
from numfield._internal import NumberLike, abbreviate

from .._polynomials.laurent import Laurent
from .._ring.text import LaurentRing
from .dilation import Point
from .packing import Box, gathered, occupied, widened


class PackedPoly:
    """The taps of the smallest box that holds a polynomial's terms, packed into one `Laurent`.

    A polynomial in fewer variables is also one in more, so operands may differ in their dimension.
    """

    __slots__ = ("_box", "_packed")
    _box: Box
    _packed: Laurent
    __iter__ = None  # every point has a coefficient, so iterating by index would never end
    __array_ufunc__ = None  # NumPy's scalars then defer to the reflected operators

    @classmethod
    def _of(cls, packed: Laurent, box: Box) -> Self:
        """Wrap taps that reach every face of their box, or are zero."""
        result = object.__new__(cls)
        result._packed = packed
        result._box = box if packed else Box((0,) * len(box.low), (0,) * len(box.low))
        return result

    @classmethod
    def _trimmed(cls, packed: Laurent, box: Box) -> Self:
        """Wrap taps whose box may have empty margins."""
        if not packed or box.size == 1:
            return cls._of(packed, box)
        points = box.points()
        moves = [(place, points[place]) for place in occupied(packed)]
        if Box.around(point for _, point in moves) == box:
            return cls._of(packed, box)
        return cls._of(*gathered(packed, box, moves))

    @classmethod
    def _term(cls, coefficient: Laurent, point: Point) -> Self:
        """Return a constant times a monomial."""
        return cls._of(coefficient, Box(point, (1,) * len(point)))

    @classmethod
    def _sum(cls, terms: Iterable[Self], dimension: int) -> Self:
        """Add many polynomials of one dimension, with one packing for all."""
        present = [term for term in terms if term]
        if len(present) < 2:
            return present[0] if present else cls._term(Laurent(), (0,) * dimension)
        box = Box.around(corner for term in present for corner in (term._box.low, term._box.high)).checked()
        packed = [widened(term._packed, term._box, box) for term in present]
        return cls._trimmed(packed[0] + packed[1] if len(packed) == 2 else LaurentRing(Laurent).sum(packed), box)

    def _with(self, packed: Laurent) -> Self:
        """Return other taps at the same points."""
        return self._of(packed, self._box)

    def _in_dimension(self, dimension: int) -> Self:
        """Return the same polynomial with more variables, or with fewer where it does not use the last ones."""
        if dimension == self.dimension:
            return self
        low, shape = self._box
        return self._of(self._packed, Box((low + (0,) * dimension)[:dimension], (shape + (1,) * dimension)[:dimension]))

    @property
    def _variables_used(self) -> int:
        """The index of the last variable that occurs."""
        return max((k for k, (x, n) in enumerate(zip(*self._box), 1) if x or n > 1), default=0)

    def _pair(self, other: object) -> tuple[Self, Self] | None:
        """Return both operands in one dimension; None if the other is no polynomial of this kind, nor a constant."""
        if isinstance(other, type(self)):
            dimension = max(self.dimension, other.dimension)
            return self._in_dimension(dimension), other._in_dimension(dimension)
        constant = self._packed._factor(other)
        if constant is None or not constant.is_constant:
            return None
        return self, self._term(constant, (0,) * self.dimension)

    def _placed(self) -> list[tuple[int, Point]]:
        """Return the place in the packing and the point of each non-zero tap."""
        points = self._box.points()
        return [(place, points[place]) for place in occupied(self._packed)]

    def _moved(self, moves: Sequence[tuple[int, Point]]) -> Self:
        """Send the non-zero taps at some places to distinct points, and drop the others."""
        return self._of(*gathered(self._packed, self._box, moves)) if moves else self._with(Laurent())

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return len(self._box.low)

    @property
    def is_monomial(self) -> bool:
        """Whether there is just one term, so that the polynomial has an inverse."""
        return self._packed.is_monomial

    @property
    def is_constant(self) -> bool:
        """Whether the polynomial is a number."""
        return self._variables_used == 0

    def __bool__(self) -> bool:
        return bool(self._packed)

    def __eq__(self, other: object) -> bool:
        if (pair := self._pair(other)) is None:
            return NotImplemented
        return pair[0]._box == pair[1]._box and pair[0]._packed == pair[1]._packed

    def __hash__(self) -> int:
        used = self._variables_used
        return hash((self._box.low[:used], self._box.shape[:used], self._packed) if used else self._packed)

    def __neg__(self) -> Self:
        return self._with(-self._packed)

    def __pos__(self) -> Self:
        return self

    def __add__(self, other: Self | Laurent | NumberLike) -> Self:
        pair = self._pair(other)
        return NotImplemented if pair is None else self._sum(pair, pair[0].dimension)

    __radd__ = __add__

    def __sub__(self, other: Self | Laurent | NumberLike) -> Self:
        pair = self._pair(other)
        return NotImplemented if pair is None else pair[0] + -pair[1]

    def __rsub__(self, other: Self | Laurent | NumberLike) -> Self:
        return (-self).__add__(other)

    def __mul__(self, other: Self | Laurent | NumberLike) -> Self:
        if (pair := self._pair(other)) is None:
            return NotImplemented
        a, b = pair
        if not a or not b:
            return b if a else a
        shape = tuple([j + k - 1 for j, k in zip(a._box.shape, b._box.shape)])
        box = Box(tuple(map(add, a._box.low, b._box.low)), shape).checked()
        return self._of(a._in_shape(shape) * b._in_shape(shape), box)

    __rmul__ = __mul__

    def _in_shape(self, shape: Point) -> Laurent:
        """Pack the taps for a larger box with the same first point."""
        if shape == self._box.shape or self.is_monomial:
            return self._packed
        return widened(self._packed, self._box, Box(self._box.low, shape))

    def __pow__(self, exponent: int) -> Self:
        if not hasattr(exponent, "__index__"):
            return NotImplemented
        exponent = exponent.__index__()
        if exponent < 0:
            return (1 / self) ** -exponent
        if exponent == 0:
            return self._term(Laurent(1), (0,) * self.dimension)
        if not self:
            return self
        low, shape = self._box
        box = Box(tuple([x * exponent for x in low]), tuple([(n - 1) * exponent + 1 for n in shape])).checked()
        return self._of(self._in_shape(box.shape) ** exponent, box)

    def __truediv__(self, other: Self | Laurent | NumberLike) -> Self:
        """Return the exact quotient. `ImpossibleError` if the division leaves a remainder."""
        if (pair := self._pair(other)) is None:
            return NotImplemented
        quotient = pair[0]._quotient(pair[1])
        if quotient is None:
            raise ImpossibleError(f"{abbreviate(other, 80)} does not divide {abbreviate(self, 80)}")
        return quotient

    def __rtruediv__(self, other: Self | Laurent | NumberLike) -> Self:
        pair = self._pair(other)
        return NotImplemented if pair is None else pair[1] / pair[0]

    def _quotient(self, divisor: Self) -> Self | None:
        """Divide the packed polynomials. That is the quotient, if its product with the divisor stays in the box."""
        if not divisor:
            raise DivisionByZeroError("division by the zero polynomial")
        if not self:
            return self
        low, shape = tuple(map(sub, self._box.low, divisor._box.low)), self._box.shape
        if divisor.is_monomial:
            return self._of(self._packed / divisor._packed, Box(low, shape))
        room = Box(low, tuple([j - k + 1 for j, k in zip(shape, divisor._box.shape)]))
        if min(room.shape) < 1:
            return None
        packed, remainder = divmod(self._packed, divisor._in_shape(shape))
        if remainder or packed.low < 0:
            return None
        quotient = self._trimmed(packed, Box(low, shape))
        return quotient if quotient._box == room else None

    def _constant_term(self) -> Number | None:
        """Return a constant as a number; None for any other polynomial."""
        return self._packed[0] if self.is_constant else None
