"""Kronecker's substitution: the taps of a box in Zⁿ, row after row, are those of a polynomial in one variable.

In a box that is large enough to hold the result, sums, products and exact quotients are those of the packed
polynomials. So the fields, the square roots and the limits are all `Laurent`'s, and only the places are kept here.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from flint import fmpq_poly, fmpz, fmpz_poly

from numfield import get_limits
from numfield._internal import check_limit, has_room

from .._polynomials.laurent import Laurent
from .dilation import Point


class Box(NamedTuple):
    """The points from `low` on, `shape` of them along each axis. They are counted with the last axis fastest."""

    low: Point
    shape: Point

    @staticmethod
    def around(points: Iterable[Sequence[int]]) -> Box:
        """Return the smallest box that holds some points."""
        axes = list(zip(*points))
        return Box(tuple(map(min, axes)), tuple([max(axis) - min(axis) + 1 for axis in axes]))

    @property
    def high(self) -> Point:
        """The last point."""
        return tuple([x + n - 1 for x, n in zip(self.low, self.shape)])

    @property
    def size(self) -> int:
        """The number of points."""
        return prod(self.shape)

    def points(self) -> list[Point]:
        """Return all points, in order."""
        return list(product(*[range(x, x + n) for x, n in zip(self.low, self.shape)]))

    def place(self, point: Sequence[int]) -> int:
        """Return where a point of the box comes in its order."""
        place = 0
        for x, start, count in zip(point, self.low, self.shape):
            place = place * count + x - start
        return place

    def holds(self, point: Sequence[int]) -> bool:
        """Return whether a point is in the box."""
        return all(0 <= x - start < count for x, start, count in zip(point, self.low, self.shape))

    def checked(self) -> Box:
        """Return the box, if it is within the limit on taps."""
        if self.size > get_limits().taps and not has_room(self.size, 0):
            check_limit("taps", self.size, "a support of {} taps")
        return self


def numerators(p: Laurent) -> list[tuple[list[fmpz], fmpz]]:
    """Return a polynomial's coordinates in its field: for each, the integers from `low` on, and their denominator."""
    return [(part.numer().coeffs(), part.denom()) for part in p._parts]


def padded(values: list[fmpz], start: int, size: int) -> list[fmpz]:
    """Return a list of some size that has the values from a place on, and zeros elsewhere."""
    return [0] * start + values + [0] * (size - start - len(values))


def rearranged(p: Laurent, size: int, move: Callable[[list[fmpz]], list[fmpz]]) -> Laurent:
    """Apply a function that moves entries, or scales them by integers, to the taps 0 to size - 1 of a polynomial."""
    parts = []
    for values, denominator in numerators(p):
        parts.append(fmpq_poly(fmpz_poly(move(padded(values, p.low, size))), denominator))
    return p._with(tuple(parts), 0)


def occupied(p: Laurent) -> list[int]:
    """Return the powers that have a non-zero tap, in rising order."""
    return sorted({k for values, _ in numerators(p) for k, value in enumerate(values, p.low) if value})


def widened(p: Laurent, own: Box, box: Box) -> Laurent:
    """Pack again, for a box that holds the polynomial's own."""
    if own.shape[1:] == box.shape[1:] or own.size == own.shape[-1]:  # no gap opens between the rows
        return p.shift(box.place(own.low))
    width = own.shape[-1]
    starts = [box.place(point) for point in Box(own.low, (*own.shape[:-1], 1)).points()]

    def spread(values: list[fmpz]) -> list[fmpz]:
        result: list[fmpz] = []
        for row, start in enumerate(starts):
            result += [0] * (start - len(result))
            result += values[row * width : (row + 1) * width]
        return result

    return rearranged(p, own.size, spread)


def gathered(p: Laurent, own: Box, moves: Sequence[tuple[int, Point]]) -> tuple[Laurent, Box]:
    """Send the taps at some places of a box to new points, and drop the others. Return them packed, with their box."""
    box = Box.around(point for _, point in moves).checked()
    places = [(old, box.place(point)) for old, point in moves]

    def scatter(values: list[fmpz]) -> list[fmpz]:
        result = [0] * box.size
        for old, new in places:
            result[new] += values[old]
        return result

    return rearranged(p, own.size, scatter), box
