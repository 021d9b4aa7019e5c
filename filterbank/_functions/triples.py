"""Connection coefficients of three terms, ∫φ⁽ᵃ⁾(x)·φ⁽ᵇ⁾(x - l)·φ⁽ᶜ⁾(x - m) dx (Latto, Resnikoff and Tenenbaum).

The j-th derivative of φ is the j-th difference of φ_j. So they are differences of the values at whole numbers of
F(l, m) = ∫φ_a(x)·φ_b(x - l)·φ_c(x - m) dx, which is refinable in the plane: those values are the fixed vector with sum
1 of its mask's operator (Dahmen and Micchelli). F is continuous if each two of the factors' Sobolev exponents have a
positive sum, and all three a sum above 1/2. An order past the sum rules is first lowered by integrating by parts.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import TypeAlias

from flint import acb

from laurent import z
from numfield import Number
from numfield._internal import check_limit, progress

from .._spectra.masks import P, fixed_vector

Orders: TypeAlias = tuple[int, int, int]
Shifts: TypeAlias = tuple[int, int]
PlaneValues: TypeAlias = dict[Shifts, Number | acb]


def by_parts(orders: Orders, most: int) -> dict[Orders, int]:
    """An integral as a combination of those in which no factor has more than `most` derivatives."""
    highest = max(range(3), key=orders.__getitem__)
    weights = {orders: 1}
    for _ in range(orders[highest] - most):  # the others stay within `most`, as each two have less than twice that
        lowered: dict[Orders, int] = {}
        for term, weight in weights.items():
            for other in {0, 1, 2} - {highest}:
                a, b, c = (order + (k == other) - (k == highest) for k, order in enumerate(term))
                lowered[a, b, c] = lowered.get((a, b, c), 0) - weight
        weights = lowered
    return weights


def triple_connection(mask: Callable[[int], P], combination: P, dilation: int, orders: Orders) -> PlaneValues:
    """The integrals that may differ from 0, for Σ combination[k]·φ(x - k). `mask` gives the low-pass of each φ_j."""
    values = _values([mask(order) for order in orders], dilation)
    differences = _correlation([combination * (1 - z) ** order for order in orders])
    integrals: PlaneValues = {}
    for (first, second), value in values.items():
        for (p, q), weight in differences.items():
            integrals[first - p, second - q] = integrals.get((first - p, second - q), 0) + weight * value
    return integrals


def overlaps(supports: Sequence[tuple[Fraction, Fraction]]) -> list[Shifts]:
    """The (l, m) for which three intervals overlap, once the second is moved by l and the third by m."""

    def shifts(fixed: int, moved: int) -> range:
        return range(floor(supports[fixed][0] - supports[moved][1]) + 1, ceil(supports[fixed][1] - supports[moved][0]))

    check_limit("unknowns", 3 * len(shifts(0, 1)) * len(shifts(0, 2)) // 4, "a system of about {} unknowns")
    apart = shifts(1, 2)
    return [(first, second) for first in shifts(0, 1) for second in shifts(0, 2) if second - first in apart]


def _correlation(factors: Sequence[P]) -> PlaneValues:
    """Σ_k f[k]·g[k + p]·h[k + q] for each (p, q)."""
    f, g, h = (list(enumerate(factor.coefficients(), factor.low)) for factor in factors)
    sums: PlaneValues = {}
    for k, x in f:
        for i, y in g:
            product = x * y
            for j, w in h:
                sums[i - k, j - k] = sums.get((i - k, j - k), 0) + product * w
    return sums


def _values(masks: Sequence[P], dilation: int) -> PlaneValues:
    """F at the whole numbers inside its support."""
    d = dilation
    places = overlaps([(Fraction(mask.low, d - 1), Fraction(mask.high, d - 1)) for mask in masks])
    progress(f"solving for {len(places)} connection coefficients")
    taps = {shifts: tap * d**2 for shifts, tap in _correlation(masks).items()}
    zero = masks[0][masks[0].high + 1]
    rows = [[taps.get((p - d * first, q - d * second), zero) for p, q in places] for first, second in places]
    return dict(zip(places, fixed_vector(rows, [1] * len(places), 0)))
