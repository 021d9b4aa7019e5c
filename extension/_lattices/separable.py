"""Low-pass filters that are products of filters in one variable, under a diagonal dilation.

Their duals and their bases are the products of those in one variable, which are far shorter than the general ones.
"""

from collections.abc import Sequence
from itertools import product
from typing import cast

from filterbank import Bank
from filterbank._internal import Filter, certified
from laurent import DilationMatrix, Laurent, MultiLaurent
from numfield import ImpossibleError

from .._banks.biorthogonal import biorthogonal_bank
from .._banks.dual import shortest_dual
from .._banks.orthogonal import orthogonal_bank


def _outer(factors: Sequence[Laurent]) -> MultiLaurent:
    """The product of filters, each in a variable of its own. Their square roots stay outside the field."""
    n, result = len(factors), MultiLaurent(1, dimension=len(factors))
    for axis, factor in enumerate(factors):
        taps = factor._under(None).terms()
        line = MultiLaurent({tuple(k if j == axis else 0 for j in range(n)): tap for k, tap in taps.items()})
        result = result * line * Laurent.sqrt_of(factor._radicand or 1)
    return result


def _factors(lowpass: MultiLaurent, dilation: DilationMatrix) -> list[tuple[Laurent, int]] | None:
    """The filter and the dilation along each axis, for a product that sums to 1; None for any other low-pass."""
    steps = [row[axis] for axis, row in enumerate(dilation.rows)]
    is_diagonal = all(sum(map(abs, row)) == step for row, step in zip(dilation.rows, steps))
    if not is_diagonal or min(steps) < 2 or lowpass._total != 1:
        return None
    terms = lowpass.terms().items()
    sums = [sum((Laurent.monomial(point[axis], tap) for point, tap in terms), Laurent()) for axis in range(len(steps))]
    return list(zip(sums, steps)) if _outer(sums) == lowpass else None


def separable_dual(lowpass: MultiLaurent, rules: int, dilation: DilationMatrix) -> MultiLaurent | None:
    """The product of the shortest duals with so many sum rules; None if the low-pass is no product, or has no dual."""
    if (factors := _factors(lowpass, dilation)) is None:
        return None
    try:
        return _outer([shortest_dual(factor, rules, step) for factor, step in factors])
    except ImpossibleError:
        return None


def separable_basis(lowpass: MultiLaurent, dual: MultiLaurent | None, dilation: DilationMatrix) -> Bank | None:
    """The product of the bases of a dual pair, or of an orthogonal low-pass; None if they are no products."""
    factors, duals = _factors(lowpass, dilation), _factors(dual or lowpass, dilation)
    if factors is None or duals is None:
        return None
    lines = [
        orthogonal_bank(factor, step) if dual is None else biorthogonal_bank(factor, other, step)
        for (factor, step), (other, _) in zip(factors, duals)
    ]

    def products(sides: Sequence[Sequence[Filter]]) -> list[MultiLaurent]:
        return [_outer(cast(Sequence[Laurent], choice)) for choice in product(*sides)]

    analysis = None if dual is None else products([line.analysis for line in lines])
    return certified(Bank(products([line.primal for line in lines]), analysis, dilation))
