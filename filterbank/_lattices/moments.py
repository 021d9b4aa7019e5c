"""Sum rules and vanishing moments in several variables.

A filter has k vanishing moments if Σ p[x]·x^μ = 0 for all |μ| < k, and k sum rules if each of those sums is the same
over every coset of the dilation. All moments up to a degree are one product with a Vandermonde matrix for each axis.
"""

from collections.abc import Callable, Sequence
from itertools import product
from math import prod
from typing import Any, TypeVar

from flint import acb_mat, fmpz_mat

from laurent import DilationMatrix, MultiLaurent
from laurent._internal import Box
from numfield import Number
from numfield._internal import check_limit

IntegerOrBallMatrix = TypeVar("IntegerOrBallMatrix", fmpz_mat, acb_mat)
Measure = Callable[[list[fmpz_mat]], list[list[Any]]]  # from the Vandermonde matrices, moments that should be 0


def contracted(cells: list[Any], factors: Sequence[IntegerOrBallMatrix]) -> list[Any]:
    """Multiply each axis of a box of cells by a matrix, which has a row for each place on that axis."""
    for factor in reversed(factors):
        rows = type(factor)(len(cells) // factor.nrows(), factor.nrows(), cells)
        cells = (rows * factor).transpose().entries()
    return cells


def lattice_vanishing_moments(highpass: MultiLaurent) -> int:
    """Return the order of a non-zero filter's zero at (1, ..., 1)."""
    grids = highpass._coordinates()
    return _least_degree(highpass.shape, lambda powers: [contracted(grid, powers) for grid in grids])


def lattice_sum_rules(lowpass: MultiLaurent, dilation: DilationMatrix) -> int:
    """Return the order of a non-zero filter's sum rules; 0 under a dilation with one coset, which asks for none."""
    if dilation.bands == 1:
        return 0
    cosets = [coset for coset, _ in dilation._split_all(Box(lowpass.low, lowpass.shape).points())]
    grids = [
        [[x if coset == g else 0 for x, coset in zip(grid, cosets)] for g in range(dilation.bands)]
        for grid in lowpass._coordinates()
    ]

    def differences(powers: list[fmpz_mat]) -> list[list[Any]]:
        moments = [[contracted(part, powers) for part in parts] for parts in grids]
        return [[x - y for x, y in zip(first, other)] for first, *others in moments for other in others]

    return _least_degree(lowpass.shape, differences)


def sum_rule_miss(lowpass: MultiLaurent, dilation: DilationMatrix) -> Number:
    """Return the most by which two cosets differ in a moment of the first sum rule that fails."""
    order = lattice_sum_rules(lowpass, dilation)
    centre = [(low + high) // 2 for low, high in zip(lowpass.low, lowpass.high)]
    taps = [(dilation.split(k)[0], [x - c for x, c in zip(k, centre)], tap) for k, tap in lowpass.terms().items()]
    misses = [Number(0)]
    for exponents in product(range(order + 1), repeat=dilation.dimension):
        if sum(exponents) == order:
            moments = [Number(0)] * dilation.bands
            for coset, point, tap in taps:
                moments[coset] += tap * prod(map(pow, point, exponents))
            misses += [moment - moments[0] for moment in moments]
    return max(misses, key=lambda miss: abs(miss.ball()).mid())


def _least_degree(shape: Sequence[int], measure: Measure) -> int:
    """Return the least degree of a moment that is not 0. On an axis of n places, powers from n on add nothing."""
    bound = 4
    while True:
        counts = [min(bound, n) for n in shape]
        digits = prod(shape) * max(counts) * max(shape).bit_length() * 3 // 10
        check_limit("total_digits", max(digits, max(shape) * max(counts) ** 2), "finding moments of {} digits in all")
        powers = [
            fmpz_mat([[(x - n // 2) ** j for j in range(count)] for x in range(n)]) for n, count in zip(shape, counts)
        ]
        degrees = [sum(exponents) for exponents in product(*map(range, counts))]
        least = min((degree for moments in measure(powers) for degree, x in zip(degrees, moments) if x), default=None)
        if least is not None and (least <= bound or bound >= max(shape)):
            return least
        bound *= 2
