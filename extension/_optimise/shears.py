"""Lifting steps among high-pass rows that make them more nearly orthogonal (Seysen's reduction, with shifts).

Adding q(z^d) times row k to row j, and taking q* times dual j from dual k, keeps the identity. Each step has one term,
or two that mirror each other, and a short constant that floats propose so as to lower Σ ‖row‖·‖dual‖.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations

from flint import acb, arb

from laurent import Laurent, Symmetry
from laurent._internal import BallLaurent, LaurentRow, inner_sum
from numfield._internal import progress

from .._matrices.proposals import magnitude, on_grid
from .._matrices.shorten import row_span, row_support
from .bands import in_balls

Kinds = Sequence[Symmetry | None]
_SWEEPS, _LEAST_GAIN = 8, 0.04


class _CorrelatedRow:
    """A row, with its correlations in balls."""

    def __init__(self, row: LaurentRow):
        self.row, self.support = row, row_support(row)
        self.balls = in_balls([row])[0]
        self.adjoint = [p.adjoint() for p in self.balls]
        self.own = self.times(self)
        self.energy = self.own[0].real

    def times(self, other: "_CorrelatedRow") -> BallLaurent:
        return inner_sum(self.balls, other.adjoint)

    def span_with(self, other: "_CorrelatedRow", first: int, last: int) -> int:
        """The span once the other is added at shifts from the first to the last."""
        return max(self.support[1], other.support[1] + last) - min(self.support[0], other.support[0] + first)


def sheared(
    rows: Sequence[LaurentRow], duals: Sequence[LaurentRow], kinds: Sequence[Kinds], dilation: int, longest: int
) -> tuple[list[LaurentRow], list[LaurentRow]]:
    """The two sides, with their `kinds` kept, and no row made longer than `longest` or than the longest there is."""
    longest = max(longest, *map(row_span, (*rows, *duals)))
    primal, dual = [*map(_CorrelatedRow, rows)], [*map(_CorrelatedRow, duals)]
    for _ in range(_SWEEPS):
        progress("making the high-pass filters more nearly orthogonal")
        before = list(primal)
        for j, k in permutations(range(len(rows)), 2):
            ratios = {own / other for side in kinds if (own := side[j]) and (other := side[k])}
            if len(ratios) > 1 or any(ratio.power % dilation for ratio in ratios):
                continue
            lines = primal[j], primal[k], dual[j], dual[k]
            if q := _best_step(*lines, _shapes(*lines, min(ratios, default=None), dilation, longest)):
                primal[j] = _CorrelatedRow([x + y * q for x, y in zip(primal[j].row, primal[k].row)])
                dual[k] = _CorrelatedRow([x - y * q.adjoint() for x, y in zip(dual[k].row, dual[j].row)])
        if primal == before:
            break
    return [line.row for line in primal], [line.row for line in dual]


def _shapes(
    row: _CorrelatedRow,
    other: _CorrelatedRow,
    dual: _CorrelatedRow,
    other_dual: _CorrelatedRow,
    ratio: Symmetry | None,
    dilation: int,
    longest: int,
) -> Iterator[dict[int, int]]:
    """The terms of each q that has the type and keeps the lengths."""
    least, most = row.support[0] - other.support[1], row.support[1] - other.support[0]
    for shift in range(least + -least % dilation, most + 1, dilation):
        mirror = shift if ratio is None else ratio.power - shift
        sign = ratio.sign if ratio else 1
        span = max(row.span_with(other, mirror, shift), other_dual.span_with(dual, -shift, -mirror))
        if mirror + (sign < 0) <= shift and span <= longest:
            yield {mirror: sign, shift: 1}


def _best_step(
    row: _CorrelatedRow,
    other: _CorrelatedRow,
    dual: _CorrelatedRow,
    other_dual: _CorrelatedRow,
    shapes: Iterator[dict[int, int]],
) -> Laurent:
    """The q that gains most, with each row and its dual scaled to one norm; 0 if none gains enough."""
    weight, dual_weight = (dual.energy / row.energy).sqrt(), (other.energy / other_dual.energy).sqrt()
    cross = dual.times(other_dual) * dual_weight - row.times(other) * weight
    own = other.own * weight + dual.own * dual_weight
    best, step = (row.energy * weight + other_dual.energy * dual_weight) * _LEAST_GAIN, Laurent()
    for terms in shapes:
        slope = sum((cross[n] * sign for n, sign in terms.items()), acb(0))
        norm = sum((own[m - n].real * x * y for m, x in terms.items() for n, y in terms.items()), arb(0))
        if (gain := abs(slope) ** 2 / norm) > best:
            best, step = gain, Laurent(terms) * on_grid(slope / norm, magnitude(abs(slope) / norm) - 4)
    return step
