"""Periodic zeros of φ^ at rational frequencies, which make the shifts of φ unstable (Cohen's cycles).

Let S be a finite set of frequencies modulo 2π, without 0, such that each η with Mᵀ·η in S is in S or is a zero of the
low-pass. The factors of φ^ at a point of S are taken at points that tend to 0. So those leave S, and one factor is 0.
The largest such S among the multiples of 2π/N is what remains when the points that break the rule are taken away.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from itertools import product
from math import gcd
from operator import mul

from flint import fmpz_poly

from laurent import DilationMatrix, MultiLaurent
from laurent._internal import Point, transformed
from numfield._internal import progress

_MOST_PAIRS = 300_000  # of a frequency and a tap


def periodic_zero(
    lowpass: MultiLaurent, dilation: DilationMatrix, orders: Iterable[int]
) -> tuple[Fraction, ...] | None:
    """Return t with φ^(π·t + 2π·k) = 0 for all k, on the grids of step 2π/N for some orders N; None proves nothing."""
    is_zero, pairs = _zero_test(lowpass), 0
    for order in orders:
        pairs += order**dilation.dimension * len(lowpass.points())
        if pairs > _MOST_PAIRS:
            break
        progress("seeking a periodic zero")
        if closed := _closed_set(is_zero, dilation, order):
            return tuple(Fraction(2 * x, order) for x in min(closed))
    return None


def _closed_set(is_zero: Callable[[Point, int], bool], dilation: DilationMatrix, order: int) -> set[Point]:
    """Return the largest S, in units of 2π/order."""
    transpose, m = dilation.transpose(), dilation.bands
    points = set(product(range(order), repeat=dilation.dimension)) - {(0,) * dilation.dimension}

    def may_stay(point: Point) -> bool:
        for coset in transpose.cosets:
            source = transformed(transpose.scaled_inverse, [x + order * g for x, g in zip(point, coset)])
            is_inside = not any(x % m for x in source) and tuple(x // m % order for x in source) in points
            if not is_inside and not is_zero(source, order * m):
                return False
        return True

    while (kept := set(filter(may_stay, points))) != points:
        points = kept
    return points


def _zero_test(lowpass: MultiLaurent) -> Callable[[Point, int], bool]:
    """Return a function that proves a zero at the frequency 2π·point/order, by dividing by a cyclotomic polynomial."""
    labels = lowpass._labels()
    coordinates = list(zip(*labels.values()))

    @cache
    def is_zero(point: Point, order: int) -> bool:
        common = gcd(order, *point)
        powers = [sum(map(mul, point, k)) % order // common for k in labels]
        for taps in coordinates:
            folded = [0] * (order // common)
            for power, tap in zip(powers, taps):
                folded[power] += tap
            if fmpz_poly(folded) % fmpz_poly.cyclotomic(order // common):
                return False
        return True

    return is_zero
