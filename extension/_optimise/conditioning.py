"""The condition numbers of a bank's two polyphase matrices, and a constant mixing that lowers them. In floats.

Mixing the high-pass rows B by T, and their duals by T⁻*, changes the singular values only through X = T*·T, which has
a block for each class. With S = A*·A + B*·X·B, the logarithm of Σ trace S^(p+1) over the circle has the gradient
G = Σ B·S^p·B* over that sum. In a basis 1/S has the eigenvalues of the dual's S, so the condition number is stationary
where X·G·X = G̃. So X moves toward the geometric mean of G⁻¹ and G̃, as p rises. A frame has terms for each 1/S too.

The result chooses the bank that is returned, so the arithmetic is FLINT's: a BLAS differs from machine to machine.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from math import inf

from flint import acb, acb_mat, arb, fmpq

from laurent._internal import BallLaurent
from numfield._internal import current_precision, progress, working_precision

Groups = Sequence[Sequence[int]]
_SCHEDULE = [(0, 1)] * 2 + [(2, 2)] * 2 + [(4, 4)] * 3 + [(16, 8)] * 5 + [(64, 32)] * 6  # p, and 1/step
_POWER_BITS = 53  # high powers of S depend only on its large eigenvalues
_WORK = 250_000  # the points times the cube of the size times the steps, at which the schedule is cut short


@dataclass(frozen=True)
class _Sample:
    """A*·A, B and B* at one point."""

    low: acb_mat
    high: acb_mat
    star: acb_mat

    def square(self, metric: acb_mat, sign: int) -> acb_mat:
        """The matrix S at this point, or 1/S for the sign -1."""
        square = (self.low + self.star * metric * self.high).mid()
        return square if sign > 0 else _inverse(square)


class Conditioning:
    """A bank at points of the circle. Each side is its rows, those of the low-pass first."""

    def __init__(self, sides: Sequence[Sequence[Sequence[BallLaurent]]], dilation: int):
        entries = [p for side in sides for row in side for p in row if p]
        self.is_real = all(tap.imag.is_zero() for p in entries for tap in p.coefficients())
        count, r = min(4 * (max(p.span for p in entries) // dilation + 2), 96), len(sides[0][0])
        points = [acb(fmpq(k, count)).exp_pi_i() for k in range(0 if self.is_real else 1 - count, count + 1)]
        self.sides = [
            [_Sample(_adjoint(low) * low, high, _adjoint(high)) for low, high in zip(*values)]
            for values in ([_values(part, dilation, points) for part in (side[:r], side[r:])] for side in sides)
        ]
        self.size, self.is_frame = len(sides[0]) - r, len(sides[0]) > r * dilation

    def numbers(self, metric: acb_mat | None = None) -> tuple[float, ...]:
        """The largest singular value on the circle over the least, for each side; after a mixing, if there is an X."""
        try:
            metrics = [_identity(self.size)] * 2 if metric is None else [metric, _inverse(metric)]
            largest = self._largest(metrics, 1)
            of_inverses = self._largest(metrics, -1) if self.is_frame else largest[::-1]
        except ZeroDivisionError:  # where Θ is 0, one side of a frame may lose rank
            return inf, inf
        return tuple(float((x * y).sqrt()) for x, y in zip(largest, of_inverses))

    def _largest(self, metrics: Sequence[acb_mat], sign: int) -> list[arb]:
        """The largest eigenvalue on the circle of each side's S, or of its 1/S for the sign -1."""
        return [max(_largest_eigenvalue(at.square(x, sign)) for at in side) for side, x in zip(self.sides, metrics)]

    def metrics(self, groups: Groups) -> Iterator[acb_mat]:
        """The X that each p reaches. They end early where rows are dependent, as a frame's may be."""
        steps = _SCHEDULE[: max(7, _WORK // (len(self.sides[0]) * self.size**3))]
        metric = _identity(self.size)
        with suppress(ZeroDivisionError):
            for _, stage in groupby(steps):
                for power, damping in stage:
                    metric = self._step(metric, groups, power, damping)
                yield metric

    def _step(self, metric: acb_mat, groups: Groups, power: int, damping: int) -> acb_mat:
        progress("lowering the condition number")
        pair = metric, _inverse(metric)
        grams = [self._gradient(side, x, power, 1) for side, x in zip(self.sides, pair)]
        if self.is_frame:
            others = [x * self._gradient(side, x, power, -1) * x for side, x in zip(self.sides, pair)]
            grams = [gram + other for gram, other in zip(grams, others[::-1])]
        # A high power sees only the worst direction, and the ridge keeps the others where they are.
        ridges = [
            x * ((gram * y).trace() / (1000 * self.size) if power else 0) for gram, x, y in zip(grams, pair[::-1], pair)
        ]
        gram, dual_gram = (self._blocks(gram + ridge, groups) for gram, ridge in zip(grams, ridges))
        target = _geometric_mean(_inverse(gram), dual_gram)
        for _ in range(damping.bit_length() - 1):
            target = _geometric_mean(metric, target)
        return target

    def _gradient(self, side: Sequence[_Sample], metric: acb_mat, power: int, sign: int) -> acb_mat:
        """The gradient G, for S or for 1/S."""
        gram, total = acb_mat(self.size, self.size), acb(0)
        for at in side:
            square = at.square(metric, sign)
            with working_precision(_POWER_BITS):
                weight = (square**power).mid()
            whole = weight * square
            gram, total = gram + at.high * (weight if sign > 0 else whole * square) * at.star, total + whole.trace()
        return gram / total.real

    def _blocks(self, gram: acb_mat, groups: Groups) -> acb_mat:
        blocks = acb_mat(self.size, self.size)
        for j, k in ((j, k) for group in groups for j in group for k in group):
            blocks[j, k] = gram[j, k].real if self.is_real else gram[j, k]
        return blocks.mid()


def _values(rows: Sequence[Sequence[BallLaurent]], dilation: int, points: Sequence[acb]) -> list[acb_mat]:
    """The polyphase matrix of some rows at each point."""
    root = arb(dilation).sqrt()
    table = [[coset * root for p in row for coset in p.cosets(dilation)] for row in rows]
    powers = {k for row in table for p in row for k in range(p.low, p.high + 1)}
    taps = {k: acb_mat([[p[k] for p in row] for row in table]) for k in sorted(powers)}
    zero = acb_mat(len(table), len(table[0]))
    return [sum((tap * point**k for k, tap in taps.items()), zero).mid() for point in points]


def _identity(size: int) -> acb_mat:
    return acb_mat(size, size, 1)


def _adjoint(matrix: acb_mat) -> acb_mat:
    return matrix.conjugate().transpose()


def _inverse(matrix: acb_mat) -> acb_mat:
    """The inverse at the working precision. `ZeroDivisionError` if the matrix is singular to that."""
    return matrix.inv().mid()


@working_precision(_POWER_BITS)
def _largest_eigenvalue(square: acb_mat) -> arb:
    """The largest eigenvalue of a semi-definite matrix, a little from below."""
    power = square**128
    return ((power * square).trace() / power.trace()).real.mid()


def _geometric_mean(a: acb_mat, b: acb_mat) -> acb_mat:
    """The geometric mean of positive definite matrices: the common limit of their arithmetic and harmonic means."""
    for _ in range(current_precision()):  # each step takes a factor of 4 off the ratio of the two
        inverse = _inverse(a + b)
        gap = (a - b) * inverse
        a, b = ((a + b) / 2).mid(), (a * inverse * b * 2).mid()
        if abs((gap * gap).trace()) < 1e-6:
            break
    return a
