"""The ways to round one scheme's constants to multiples of 2^-B, and how far each is from the true filters.

Near the true constants the filters' errors are linear in the constants' errors. With the directions of the two free
scales taken out, the roundings form a lattice, and the best are its points nearest to 0. The model only proposes: each
point is judged by the filters that it really computes, and the model is made again at the best. Errors are in units
of 2^-B throughout, so that floats will do at any B.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import inf, isfinite
from operator import mul

from flint import arb, fmpq

from filterbank._internal import TieredFilter
from laurent import Laurent
from laurent._internal import BallLaurent
from numfield._internal import bounds, current_precision, progress

from .._schemes.scheme import Scheme
from .._steps.sizes import partial_rows
from .._steps.steps import Step, grouped_taps
from .closest import near_points

Numerators = tuple[int, ...]  # 2^B times each constant
_LEAK_WEIGHT = 64.0
_MANY = 48  # constants, past which the model is good and a rounding with no leak is out of reach


class Roundings:
    """The roundings of one scheme that have been judged. The caller sets the precision.

    Taps of one size in a step are one constant, so a step keeps its symmetry.
    """

    def __init__(self, scheme: Scheme, filters: Sequence[TieredFilter], bits: int):
        self.scheme, self.bits, precision = scheme, bits, current_precision()
        self._unit = arb(2) ** -bits
        self.targets = [target for target, _ in scheme._passes]
        groups = [(k, *group) for k, (_, value) in enumerate(scheme._passes) for group in grouped_taps(value)]
        self.groups = [(k, taps) for k, _, taps in groups]
        self.ideal = [size.ball(precision).real.mid() * 2**bits for _, size, _ in groups]
        self.plain: Numerators = tuple(_nearest(x) for x in self.ideal)
        self.inexact = [j for j, (x, n) in enumerate(zip(self.ideal, self.plain)) if abs(x - n) > 1e-12]
        self.scales = [factor.balls(precision)[0].real / arb(2).sqrt() for factor in scheme.scale]
        self.true = [
            BallLaurent(value.balls(precision), value.low - 2 * factor.low).real_part()
            for value, factor in zip(filters, scheme.scale)
        ]
        # The true filters' supports, and those that the steps would have if nothing cancelled.
        full = [(target, BallLaurent([1] * (f.span + 1), f.low)) for target, f in self._passes(self.ideal)]
        self.windows = [
            range(min(row.low, true.low), max(row.high, true.high) + 1)
            for row, true in zip(self._bands(full), self.true)
        ]
        self._true_taps = [_floats(true, window) for true, window in zip(self.true, self.windows)]
        self.has_moment = abs(sum(self._true_taps[1])) < 1e-7 * sum(map(abs, self._true_taps[1]))
        # A band's errors are its filter times the first of these, plus the second.
        self._error_terms = [
            (BallLaurent([scale * 2**bits]), true * -(2**bits)) for scale, true in zip(self.scales, self.true)
        ]
        self.distances: dict[Numerators, float] = {}

    def _taps(self, point: Sequence[arb | int]) -> list[dict[int, arb | int]]:
        steps: list[dict[int, arb | int]] = [{} for _ in self.targets]
        for (k, taps), size in zip(self.groups, point):
            steps[k].update({power: sign * size for sign, power in taps})
        return steps

    def _passes(self, point: Sequence[arb | int]) -> list[tuple[int, BallLaurent]]:
        return [(target, _spread(taps, self._unit)) for target, taps in zip(self.targets, self._taps(point))]

    def _bands(self, passes: list[tuple[int, BallLaurent]]) -> list[BallLaurent]:
        *_, rows = partial_rows(passes)
        return [rows[parity] for parity in self.scheme._parities]

    def _errors(self, point: Sequence[arb | int]) -> list[tuple[list[float], list[float]]]:
        """For each band, at the true scale: the errors of its taps, and the taps."""
        found = []
        for band, row in enumerate(self._bands(self._passes(point))):
            factor, offset = self._error_terms[band]
            errors, unit = _floats(row * factor + offset, self.windows[band]), 2**self.bits
            found.append((errors, [tap + x / unit for tap, x in zip(self._true_taps[band], errors)]))
        return found

    def distance(self, point: Numerators) -> float:
        """The largest error of a tap, with each band at its best scale. It is kept in `distances`."""
        if point not in self.distances:
            self.distances[point] = max(_best_scale(*band)[0] for band in self._errors(point))
        return self.distances[point]

    def plain_roundings(self) -> list[Numerators]:
        """Each constant rounded to nearest, with ties going away from 0, toward 0, or to even."""
        ties = [abs(n - x - 0.5) < 1e-12 for n, x in zip(self.plain, self.ideal)]
        toward_zero = tuple(n - 1 if tie else n for n, tie in zip(self.plain, ties))
        to_even = tuple(n - n % 2 if tie else n for n, tie in zip(self.plain, ties))
        return [self.plain, toward_zero, to_even]

    def leaks(self, point: Numerators) -> bool:
        """Whether a constant gets into the high band, exactly, though the true high-pass stops it."""
        gains = [fmpq(1), fmpq(1)]
        for target, taps in zip(self.targets, self._taps(point)):
            gains[target] += gains[1 - target] * sum(taps.values()) / 2**self.bits
        return self.has_moment and bool(gains[self.scheme._parities[1]])

    def _slopes(self, point: Sequence[arb | int]) -> list[list[list[float]]]:
        """For each band and each constant, the change of the errors when that constant rises by one unit."""
        passes = self._passes(point)
        before, slopes = list(partial_rows(passes)), []
        backward = [(1 - target, value) for target, value in reversed(passes)]
        for parity, scale, window in zip(self.scheme._parities, self.scales, self.windows):
            after = list(partial_rows(backward, scale * (1 - parity), scale * parity))[-2::-1]
            paths = [rows[1 - t] * onward[t] for t, rows, onward in zip(self.targets, before, after)]
            columns = (paths[k] * _spread({power: sign for sign, power in taps}, 1) for k, taps in self.groups)
            slopes.append([_floats(column.shift(-parity), window) for column in columns])
        return slopes

    def sensitivities(self) -> list[float]:
        """For each step that has a filter, the most by which a unit in one of its constants moves a tap."""
        sizes = [0.0] * len(self.targets)
        for slopes in self._slopes(self.ideal):
            for (k, _), slope in zip(self.groups, slopes):
                sizes[k] = max(sizes[k], *map(abs, slope))
        return sizes

    def _linear_model(
        self, centre: Sequence[arb | int], free: Sequence[int], ridge: float, leak: float
    ) -> tuple[list[list[float]], int]:
        """A vector for each free constant and a last one for the errors; and how many of their entries are taps.

        The taps come with each band's scale taken out. The leak follows them, and then the way from the centre.
        """
        vectors: list[list[float]] = [[] for _ in range(len(free) + 1)]
        for (errors, taps), slopes in zip(self._errors(centre), self._slopes(centre)):
            parts, energy = [*(slopes[j] for j in free), errors], sum(map(mul, taps, taps)) or 1.0
            for vector, part in zip(vectors, parts):
                along = sum(map(mul, part, taps)) / energy
                vector += [x - along * tap for x, tap in zip(part, taps)]
        tap_count = len(vectors[0])
        for k, (vector, high_part) in enumerate(zip(vectors, parts)):
            vector += [leak * sum(high_part), *(ridge if k == place else 0.0 for place in range(len(free)))]
        return vectors, tap_count

    def _proposals(
        self, centre: Sequence[arb | int], free: Sequence[int], ridge: float, leak: float, count: int
    ) -> list[Numerators]:
        """Points that the linear model at a centre favours. `ridge` weighs their way from it, and `leak` their leak."""
        start = [_nearest(arb(x)) for x in centre]
        (*basis, errors), judged = self._linear_model(centre, free, ridge, leak)
        ways = [float(centre[j] - start[j]) for j in free]
        target = [sum(map(mul, ways, column)) - error for column, error in zip(zip(*basis), errors)]
        if not all(abs(x) < 1e100 for vector in (*basis, target) for x in vector):
            return []
        moves = (dict(zip(free, move)) for move in near_points(basis, target, count, judged + 1))
        return [tuple(n + move.get(j, 0) for j, n in enumerate(start)) for move in moves]

    def search(self, thorough: bool) -> float:
        """Judge more points, and give the least distance so far. A thorough search of many constants judges fewer."""
        size = max(len(self.ideal), 1)
        trials = [(0.5, 0.0)]
        if thorough and size <= _MANY:
            trials = [(1.0, 0.0), (0.25, 0.0)]
            if self.has_moment:
                trials.append((0.5, _LEAK_WEIGHT))
        count, rounds = (max(1536 // size, 16), 3) if thorough else (8, 1)
        self.distance(self.plain)
        if thorough and size <= 6 and self.bits <= 4:  # on so coarse a grid the model is poor, and trying is cheap
            for point in product(*(range(n - 1, n + 2) for n in self.plain)):
                self.distance(point)
        # Constants that are exact already often carry the symmetry and the vanishing moment: first leave them be.
        for free in filter(None, dict.fromkeys([tuple(self.inexact), tuple(range(len(self.ideal)))])):
            for ridge, leak in trials:
                self._descend(free, ridge * max(2 ** (-self.bits / 2), 1e-3), leak, count, rounds)
        return min(self.distances.values())

    def _descend(self, free: Sequence[int], ridge: float, leak: float, count: int, rounds: int) -> None:
        centre: Sequence[arb | int] = self.ideal
        judged = max(count // 6, 2)
        for _ in range(rounds):
            progress(f"rounding {len(free)} constants: {len(self.distances)} ways tried")
            points = self._proposals(centre, free, ridge, leak, count)
            tight = [point for point in points[judged:] if leak and not self.leaks(point)]
            best = min(points[:judged] + tight[:judged], key=self.distance, default=centre)
            if best == centre:
                break
            centre = best

    def rounded(self, point: Numerators) -> Scheme:
        """The scheme of a point, at its best scale."""
        steps: list[Step] = []
        filters = (Laurent({k: fmpq(n, 2**self.bits) for k, n in taps.items()}) for taps in self._taps(point))
        for step in self.scheme.steps:
            value = next(filters) if step.filter else step.filter
            if value and steps and steps[-1].kind == step.kind:  # the step between them has become 0
                value += steps.pop().filter or 0
            if value is None or value:
                steps.append(Step(step.kind, value))
        low, high = (
            Laurent.sqrt_of(2).shift(old.low)
            * _short(scale * (1 + arb(_best_scale(*band)[1]) / 2**self.bits), self.bits)
            for old, scale, band in zip(self.scheme.scale, self.scales, self._errors(point))
        )
        return Scheme(tuple(steps), (low, high), bits=self.bits)


def _nearest(value: arb) -> int:
    return int((bounds(value.mid())[0] + fmpq(1, 2)).floor())


def _short(value: arb, bits: int) -> fmpq:
    """A non-zero rational with 40 more significant bits than the constants have."""
    middle = bounds(value.mid())[0] or fmpq(1)
    unit = fmpq(2) ** (middle.p.bit_length() - middle.q.bit_length() - bits - 40)
    return (middle / unit).round() * unit


def _spread(taps: dict[int, arb | int], unit: arb | int) -> BallLaurent:
    """A step's filter f, times a unit, as f(z²): that is how it acts on filters."""
    low = min(taps)
    balls: list[arb | int] = [0] * (2 * (max(taps) - low) + 1)
    for power, tap in taps.items():
        balls[2 * (power - low)] = tap * unit
    return BallLaurent(balls, 2 * low)


def _floats(value: BallLaurent, window: range) -> list[float]:
    taps = {power: float(tap.real) for power, tap in enumerate(value.coefficients(), value.low)}
    return [taps.get(k, 0.0) for k in window]


def _best_scale(errors: list[float], taps: list[float]) -> tuple[float, float]:
    """The least of max|error + δ·tap|, and that δ: at which the largest errors of either sign are equal."""
    lines = [(error, tap) if tap > 0 else (-error, -tap) for error, tap in zip(errors, taps) if tap]
    if not lines or not isfinite(sum(errors)):
        return inf, 0.0
    change, left, right = 0.0, -inf, inf
    for _ in range(60):
        heights = [(error + change * tap, tap) for error, tap in lines]
        (top, top_slope), (bottom, bottom_slope) = max(heights), min(heights)
        if abs(top + bottom) <= 1e-12 * top:
            break
        left, right = (left, change) if top + bottom > 0 else (change, right)
        change -= (top + bottom) / (top_slope + bottom_slope)
        if not left <= change <= right:
            change = (left + right) / 2
    return max(abs(error + change * tap) for error, tap in zip(errors, taps)), change
