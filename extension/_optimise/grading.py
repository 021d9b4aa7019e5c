"""Directions in which to mix rows so that their vanishing moments are graded.

Let μ_n hold the n-th moments of the rows' wavelets, and take in rising order those μ_n that are independent of the
earlier ones. If row i of a mixing matrix annihilates the first i of them, its wavelet has as many vanishing moments as
the order of the next. No mixing does better. A μ_n is taken only if it is proven independent; one that is passed over
is not thereby taken for dependent, and `proven_orders` does not count past it.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import factorial
from typing import TypeAlias

from flint import acb, acb_mat, fmpq

from filterbank._internal import AnyFilter, refinable_series
from laurent import Laurent, LaurentMatrix
from laurent._internal import BallLaurent, ExactOrBalls, inner_sum, joint_support

from .._banks.bases import without_roots

Probe: TypeAlias = tuple[Laurent, ...]  # a moment of a row is the constant term of its product with a probe


def independent_moments(
    rows: Sequence[Sequence[BallLaurent]], lowpass: AnyFilter, dilation: int
) -> dict[int, Probe] | None:
    """As many probes as rows, by their orders; None if there are not so many, as where φ is not determined."""
    low, high = joint_support(p for row in rows for p in row) or (0, 0)
    powers = range(low, high + 1)
    chosen: dict[int, Probe] = {}
    vectors: list[list[acb]] = []
    for order, probe in enumerate(islice(_probes(lowpass, dilation, powers), 2 * len(rows[0]) * (len(powers) + 1))):
        vector = [x[0] for x in direction(rows, probe)]
        trial = acb_mat([*vectors, vector])
        if (trial * trial.conjugate().transpose()).det().real > 0:
            chosen[order] = probe
            vectors.append(vector)
            if len(chosen) == len(rows):
                return chosen
    return None


def direction(rows: Sequence[Sequence[ExactOrBalls]], probe: Probe) -> list[ExactOrBalls]:
    """The conjugate of μ_n, as constant polynomials."""
    factors = [rows[0][0] * 0 + p for p in probe]
    return [inner_sum(row, factors).section(0, 0).adjoint() for row in rows]


def proven_orders(orders: Sequence[int], least: int, step: int) -> list[int]:
    """The moments that graded rows are sure to have, if the given rows have `least`, and all orders a `step` apart."""
    proven = [least]
    for order in orders[:-1]:
        proven.append(order + step if order == proven[-1] else proven[-1])
    return proven


def _probes(lowpass: AnyFilter, dilation: int, powers: range) -> Iterator[Probe]:
    """The probes for the coefficients of b(e^t)·φ^(t). For a scalar low-pass the factor φ^ changes no order."""

    def monomial(n: int) -> Laurent:
        return Laurent([fmpq(k**n, factorial(n)) for k in powers], powers[0]).reflect()

    if not isinstance(lowpass, LaurentMatrix):
        yield from ((monomial(n),) for n in range(len(powers)))
        return
    plain, roots = without_roots(lowpass)
    series, monomials = [], list[Laurent]()
    for order, vector in enumerate(refinable_series(plain, dilation)):
        series.append([*map(Laurent, vector)])
        monomials.insert(0, monomial(order))
        yield tuple(inner_sum(monomials, line) / roots[k, k] for k, line in enumerate(zip(*series)))
