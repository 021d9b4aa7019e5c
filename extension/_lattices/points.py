"""Points of the integer lattice, as places of taps, as directions and as exponents."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import gcd
from operator import mul, sub

from laurent._internal import Point

_LONGEST_STEP = 2  # of a line's direction, along each axis


def difference(first: Point, second: Point) -> Point:
    """The first point less the second."""
    return tuple(map(sub, first, second))


def height(direction: Sequence[int], point: Point) -> int:
    """The inner product of a direction and a point."""
    return sum(map(mul, direction, point))


def centre_of(points: Sequence[Point]) -> tuple[Fraction, ...]:
    """The mean of some points. Every symmetry of their set fixes it."""
    return tuple(Fraction(sum(axis), len(points)) for axis in zip(*points))


def directions(dimension: int) -> list[Point]:
    """The short primitive vectors, one of each opposite pair."""
    steps = product(range(-_LONGEST_STEP, _LONGEST_STEP + 1), repeat=dimension)
    return [step for step in steps if gcd(*step) == 1 and step > (0,) * dimension]


def exponents(dimension: int, degree: int) -> list[Point]:
    """The exponents of the monomials of one total degree."""
    return [powers for powers in product(range(degree + 1), repeat=dimension) if sum(powers) == degree]
