"""Among matrix filters with the same sum rules, one whose refinable function is smooth. Floats only propose it.

Let the columns of u generate the filters that the sum rules' y annihilates. The Sobolev exponent is the rate at which
E = ‖a(z^(d^(n-1)))···a(z^d)·a(z)·u‖² falls with n (Han 2003), so the search lowers E for a fixed n. E is quadratic in
each of its n factors, and the sum of those quadratics has E's gradient: its minimum gives the direction of each step.
"""

from collections.abc import Sequence
from itertools import product

from flint import acb_mat, arb

from laurent import LaurentMatrix
from laurent._internal import BallLaurent, inner_sum, joint_support
from numfield._internal import progress, solve_approximately, working_precision

from .._matrices.proposals import on_grid

BallMask = list[list[BallLaurent]]
_LEVELS, _STEPS = 10, 40


def smoothest(
    start: LaurentMatrix, freedom: Sequence[LaurentMatrix], differences: LaurentMatrix, dilation: int
) -> LaurentMatrix:
    """A smooth filter start + Σ c·freedom[f], for short rationals c; `differences` is u."""
    with working_precision(256 + 8 * len(freedom)):
        search = _EnergyModel(start, freedom, differences, dilation)
        amounts = search.model_minimum([(search.identity, search.identity)])
        energy = search.energy(amounts)
        for _ in range(_STEPS):
            progress("smoothing the dual")
            direction = search.model_minimum(search.levels(amounts)) - amounts
            if not all(x.is_finite() for x in direction.entries()):
                break
            trials = ((amounts + direction / 2**k).mid() for k in range(6))
            better = next((trial for trial in trials if search.energy(trial) < energy * 0.98), None)
            if better is None:
                break
            amounts, energy = better, search.energy(better)
        for bits in range(2, 200, 2):
            short = [on_grid(x, -bits) for x in amounts.entries()]
            if search.energy(acb_mat([[x.ball(256)] for x in short])) < energy * 1.2:
                break
    return sum((free * x for free, x in zip(freedom, short)), start)


class _EnergyModel:
    """E and its quadratic model, with the filters held as columns of taps."""

    def __init__(self, start: LaurentMatrix, freedom: Sequence[LaurentMatrix], u: LaurentMatrix, dilation: int):
        self.size, self.dilation = start.shape[0], dilation
        low, high = joint_support(p for matrix in (start, *freedom) for p in matrix._entries()) or (0, 0)
        self.powers = range(low, high + 1)
        self.places = list(product(range(self.size), range(self.size), self.powers))
        self.start, self.freedom = self._columns([start]), self._columns(freedom)
        self.identity, self.first = _balls(LaurentMatrix.identity(self.size)), _balls(u @ u.adjoint())
        self.reach = max((high - low) // (dilation - 1), *(p.high for row in self.first for p in row))

    def _columns(self, matrices: Sequence[LaurentMatrix]) -> acb_mat:
        tables = [_balls(matrix) for matrix in matrices]
        return acb_mat([[table[j][k][power] for table in tables] for j, k, power in self.places])

    def _filter(self, amounts: acb_mat) -> BallMask:
        taps, places = iter((self.start + self.freedom * amounts).entries()), range(self.size)
        return [[BallLaurent([next(taps) for _ in self.powers], self.powers[0]) for _ in places] for _ in places]

    def _rising(self, a: BallMask) -> list[BallMask]:
        """u·u*, and its images under the transition operator."""
        grams = [self.first]
        for _ in range(_LEVELS):
            grams.append([[p.cosets(self.dilation)[0] for p in row] for row in _congruent(a, grams[-1])])
        return grams

    def energy(self, amounts: acb_mat) -> arb:
        """The energy E of the filter with these amounts of the freedom."""
        last = self._rising(self._filter(amounts))[-1]
        return sum((row[j][0].real for j, row in enumerate(last)), arb(0)).mid()

    def levels(self, amounts: acb_mat) -> list[tuple[BallMask, BallMask]]:
        """For each factor a, the Ψ and Φ with E = the constant term of trace(Ψ·a·Φ·a*)."""
        a, weight, pairs = self._filter(amounts), self.identity, []
        for gram in self._rising(a)[-2::-1]:
            pairs.append((weight, gram))
            whole = _congruent(_adjoint(a), weight)
            weight = [[p.section(-self.reach, self.reach).upsample(self.dilation) for p in row] for row in whole]
        return pairs

    def model_minimum(self, pairs: Sequence[tuple[BallMask, BallMask]]) -> acb_mat:
        """The amounts at which the sum of the traces of `levels` is least; not finite if E ignores some freedom."""
        kernels = {
            (j, k, m, n): sum((weight[j][m] * gram[n][k] for weight, gram in pairs), BallLaurent())
            for j, k, m, n in product(range(self.size), repeat=4)
        }
        form = acb_mat([[kernels[j, k, m, n][p - q] for m, n, q in self.places] for j, k, p in self.places])
        left = self.freedom.conjugate().transpose() * form
        return -solve_approximately(left * self.freedom, left * self.start)


def _balls(matrix: LaurentMatrix) -> BallMask:
    return [[BallLaurent.of(p) for p in row] for row in matrix.rows]


def _adjoint(a: BallMask) -> BallMask:
    return [[p.adjoint() for p in column] for column in zip(*a)]


def _congruent(a: BallMask, middle: BallMask) -> BallMask:
    """The product a·middle·a*."""
    for right in (middle, _adjoint(a)):
        a = [[inner_sum(row, column) for column in zip(*right)] for row in a]
    return a
