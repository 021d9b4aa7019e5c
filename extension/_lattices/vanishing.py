"""The polynomials that a sum of squares f = Σ q·q* can be made of: those on a set of points that vanish where f does.

A Gram matrix survives rounding only if it is definite, so its basis must hold nothing that the zeros of f rule out.
Two kinds of condition are found exactly. On a line z = t^u, a cyclotomic factor of f of order 2j is one of each q, of
order j. And at z = 1, in any weighting of the axes, q has at least half the order of f.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from math import ceil, prod
from operator import mul

from flint import fmpz_mat, fmpz_poly

from laurent import Laurent, z
from laurent._internal import Point
from numfield import Number

from .points import directions, exponents, height

Terms = dict[Point, Number]
_HIGHEST_ROOT = 12  # the order of a root of unity


def vanishing_basis(terms: Terms, points: Sequence[Point]) -> list[list[int]]:
    """Short integer vectors that span the taps, on some points, of the q that the zeros of f allow."""
    conditions = [[prod(map(pow, point, powers)) for point in points] for powers in _vanishing_moments(terms)]
    for direction in directions(len(points[0])):
        conditions += _line_conditions(_on_line(terms, direction), [height(direction, point) for point in points])
    conditions.append([0] * len(points))
    # The rows of the unimodular transform that reduce the conditions to 0 span all the integer solutions.
    reduced, transform = fmpz_mat(conditions).transpose().lll(transform=True)
    kernel = [row for row, image in zip(transform.tolist(), reduced.tolist()) if not any(image)]
    return [[int(x) for x in row] for row in fmpz_mat(kernel).lll().tolist()] if kernel else []


def _on_line(terms: Terms, direction: Sequence[int]) -> Laurent:
    """f(t^direction)."""
    return sum((Laurent.monomial(height(direction, point), tap) for point, tap in terms.items()), Laurent())


def _line_conditions(line: Laurent, heights: list[int]) -> list[list[int]]:
    """The linear conditions on the taps of q, given f on a line and each point's power there."""
    if not line:
        return [[int(h == level) for h in heights] for level in sorted(set(heights))]
    divisor = fmpz_poly([1])
    for order in range(1, _HIGHEST_ROOT + 1):
        factor = fmpz_poly.cyclotomic(order)
        divisor *= factor ** ((line.multiplicity(Laurent(factor.coeffs())) + 1) // 2)
    remainders = [fmpz_poly([1]).left_shift(h - min(heights)) % divisor for h in heights]
    return [[int(remainder[k]) for remainder in remainders] for k in range(divisor.degree())]


def _vanishing_moments(terms: Terms) -> Iterator[Point]:
    """Exponents α for which Σ q[k]·k^α must be 0."""
    dimension = len(next(iter(terms)))
    axes = [_on_line(terms, [int(j == k) for k in range(dimension)]) for j in range(dimension)]
    orders = [max(axis.multiplicity(z - 1), 1) if axis else 1 for axis in axes]
    for weights in dict.fromkeys([(Fraction(1),) * dimension, tuple(Fraction(max(orders), n) for n in orders)]):
        order = _weighted_order(terms, weights)
        candidates = (powers for degree in range(ceil(order / 2)) for powers in exponents(dimension, degree))
        yield from (powers for powers in candidates if 2 * sum(map(mul, weights, powers)) < order)


def _weighted_order(terms: Terms, weights: Sequence[Fraction]) -> Fraction:
    """The least weighted degree of a moment of f that is not 0. No weight is below 1."""
    orders: list[Fraction] = []
    for degree in count():
        if orders and degree >= min(orders):
            break
        for powers in exponents(len(weights), degree):
            if sum((tap * prod(map(pow, point, powers)) for point, tap in terms.items()), Number(0)):
                orders.append(sum(map(mul, weights, powers), Fraction()))
    return min(orders)
