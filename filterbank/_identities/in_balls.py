"""The identity of a bank, evaluated in balls. That catches a mistake, but proves nothing: a ball round 0 is not 0."""

from itertools import product

from laurent._internal import BallLaurent
from numfield._internal import working_precision

from .._filters.filters import rows_of
from .._interface.base import FilterBank

_BITS = 192


def encloses_identity(bank: FilterBank) -> bool:
    """Tell whether every coefficient of P* P̃ - I, or of the same with Θ, is enclosed tightly round 0."""
    d, r = bank.dilation, bank.multiplicity
    with working_precision(_BITS + 64):
        primal, dual = (
            [[BallLaurent(entry.balls(_BITS), entry.low) for entry in row] for value in side for row in rows_of(value)]
            for side in (bank.primal, bank.analysis)
        )
        theta = BallLaurent.of(bank.theta).adjoint()
        dual[:r] = [[entry * theta.upsample(d) for entry in row] for row in dual[:r]]
        cosets = [[entry.cosets(d) for entry in row] for row in primal]
        tight = theta.energy().sqrt() * 1e-40
        # Row (g, j) of P* P̃, with its cosets merged again, is a sum of products of coset g with whole filters.
        for g, j, k in product(range(d), range(r), range(r)):
            terms = (row[j][g].adjoint().upsample(d) * dual_row[k] for row, dual_row in zip(cosets, dual))
            error = sum(terms, BallLaurent()) * d - theta.shift(g) * int(j == k)
            if not all(tap.contains(0) and tap.abs_upper() < tight for tap in error.coefficients()):
                return False
    return True
