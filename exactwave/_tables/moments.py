"""How good a table is, and the symmetry and moments that it has within that error.

The error comes from the identity's defect, and not from the printed digits alone: many tables are far worse than they
look. Floats do all of this, and nothing here is certified.

The moments of a scalar filter are taken against the discrete Chebyshev polynomials of its support, not the powers. That
spans the same conditions, and keeps them nearly orthogonal, so that each can be tested on its own.

An order counts only if the digits can show it. A smooth filter's higher moments are all below a coarse table's error,
so being small is not enough: the error must also be well below the size that the moment would otherwise have.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice, product
from math import factorial, hypot, isqrt, prod, sqrt

from flint import arb, fmpq

from laurent import Symmetry
from numfield._internal import cached_property, nearest_combination, working_precision

from .equations import ONE, Form, Residuals, gradient, identity, is_rounding, spread, value_at
from .flat import FlatTable, TableEntry
from .thresholds import AGREES, CHANCE, DOUBLE_UNIT, FAR, LARGEST_SIZE, LOST_DIGITS, MARGIN, MOST_ORDERS, STANDS_OUT


@dataclass(frozen=True)
class Moment:
    """The forms that vanish with one more order, and the size that they have in a typical filter without it."""

    forms: list[Form]
    typical: float


@dataclass(frozen=True)
class MatrixRules:
    """The sum rules of a matrix low-pass: their order, the coefficients of y, which of those is 1, and a(1)'s sign."""

    order: int = 0
    vector: tuple[arb, ...] = ()
    pivot: int = 0
    sign: int = 1


@dataclass(frozen=True)
class Apparent:
    """What holds of a table within its error."""

    table: FlatTable
    most_noise: float = FAR  # a table that is worse than this is not noisy, but something else
    known_noise: float | None = None

    @cached_property
    def noise(self) -> float:
        """The error of a tap, relative to its filter's largest, that the defect shows; 0 if rounding explains it."""
        if self.known_noise is not None:
            return self.known_noise
        if is_rounding(self.table):
            return 0.0
        residuals = Residuals(self.table, identity(self.table).at_any_scale())
        sizes = [size * DOUBLE_UNIT for size in (*self._sizes, 0.0)]  # small, so that they act to first order
        defect = hypot(*(error * size for error, size in zip(residuals.errors, residuals.spreads)))
        expected = hypot(*(spread(form, residuals.point, sizes) for form in residuals.forms)) / DOUBLE_UNIT
        return sqrt(12) * defect / (expected or 1.0)

    @cached_property
    def _sizes(self) -> list[float]:
        """For each number, the largest of its filter, made tiny where the number is exact."""
        largest: dict[tuple[int, ...], float] = {}
        for tap, value in zip(self.table.taps, self.table.floats):
            largest[tap.entry[:2]] = max(largest.get(tap.entry[:2], 0.0), abs(value))
        return [largest[tap.entry[:2]] * (1 if tap.unit else LOST_DIGITS) for tap in self.table.taps]

    @cached_property
    def errors(self) -> list[float]:
        """How far off each number may be."""
        noise = self.noise if self.noise <= self.most_noise else 0.0
        return [max(unit, noise * size) for unit, size in zip(self.table.units, self._sizes)]

    def misfit(self, forms: Iterable[Form], point: Sequence[arb] = ()) -> float:
        """The largest value of some forms, each over what the taps' errors would give it."""
        return self._measured(forms, point)[0]

    def _measured(self, forms: Iterable[Form], point: Sequence[arb] = ()) -> tuple[float, float]:
        """The misfit of some forms, and the largest of their errors.

        A point may hold further unknowns after the taps, which are taken to be as good as those.
        """
        point = point or self.table.balls
        further = [max(self.errors) / self.table.largest] * (len(point) - len(self.errors) - 1)
        floats, errors = [float(x) for x in point], [*self.errors, *further, 0.0]
        with working_precision(self.table.bits):
            sizes = [(abs(float(value_at(form, point))), spread(form, floats, errors)) for form in forms]
        misfit = max((value / (size or self.table.least_unit) for value, size in sizes), default=0.0)
        return misfit, max((size for _, size in sizes), default=0.0)

    def vanishes(self, form: Form) -> bool:
        """Whether the digits show a form to vanish, whose typical size is that of a tap."""
        misfit, error = self._measured([form])
        return _is_shown(misfit, error / self.table.largest)

    def holding(self, moments: Iterable[Moment]) -> list[Moment]:
        """The first moments that the digits show to vanish.

        Those that are merely within the error are shown too, if the next one stands out: moments grow gradually.
        """
        shown: list[Moment] = []
        hidden: list[Moment] = []
        for moment in moments:
            misfit, error = self._measured(moment.forms)
            if not hidden and _is_shown(misfit, error / moment.typical):
                shown.append(moment)
            elif misfit <= AGREES:
                hidden.append(moment)
            else:
                return shown + hidden if misfit > STANDS_OUT * AGREES else shown
        return shown

    def sum_rules(self, side: int = 0) -> int:
        """The sum rules of one side's low-pass. A complex matrix filter is given none."""
        return self.matrix_rules(side).order if self.table.multiplicity > 1 else self.order(TableEntry(side, 0))

    def vanishing_moments(self, side: int = 0) -> list[int | None]:
        """The vanishing moments of each high-pass; None for a matrix filter."""
        places = range(1, self.table.filter_count)
        return [None if self.table.multiplicity > 1 else self.order(TableEntry(side, place)) for place in places]

    def order(self, entry: TableEntry) -> int:
        """The sum rules of a scalar low-pass, or the vanishing moments of a high-pass."""
        order = len(self.holding(moments_of(self.table, entry)))
        if self.noise:  # a table may miss its identity, and still have its orders to the last place
            order = max(order, len(replace(self, known_noise=0.0).holding(moments_of(self.table, entry))))
        return order + self._symmetry_adds_order(entry, order)

    def _symmetry_adds_order(self, entry: TableEntry, order: int) -> bool:
        """Whether the next moment vanishes by symmetry, as every other one of a symmetric filter does."""
        symmetry = self.symmetry(entry)
        if symmetry is None or (self.table.dilation > 2 and not entry.filter):
            return False
        is_odd = symmetry.sign < 0
        if not entry.filter and symmetry.power % 2:  # alternating signs exchange the two kinds
            is_odd = not is_odd
        return order % 2 != is_odd

    def symmetry(self, entry: TableEntry) -> Symmetry | None:
        """The symmetry of a scalar filter, or of one entry of a matrix filter."""
        table, span = self.table, self.table.spans.get(entry)
        if span is None:
            return None
        parts = [span[part :: table.parts] for part in range(table.parts)]
        pairs = [pair for own in parts for pair in zip(own, own[::-1])]
        power = table.taps[span[0]].power + table.taps[span[-1]].power
        signs = (sign for sign in (1, -1) if self.are_tied([(j, k, sign) for j, k in pairs]))
        return next((Symmetry(sign, power) for sign in signs), None)

    def are_tied(self, ties: Sequence[tuple[int, int, int]]) -> bool:
        """Whether the numbers at pairs of places are equal but for a sign: as typed, or nearly and beyond chance."""
        if not all(self._agree(*tie) for tie in ties):
            return False
        values = self.table.floats
        pairs = {(min(j, k), max(j, k), sign) for j, k, sign in ties if j != k or sign < 0}
        gaps = [(abs(values[j] - sign * values[k]), abs(values[j]) + abs(values[k])) for j, k, sign in pairs]
        return not any(gap for gap, _ in gaps) or prod(gap / size for gap, size in gaps if size) < CHANCE

    def _agree(self, first: int, second: int, sign: int) -> bool:
        """Whether one number is the other times a sign, within their errors."""
        allowed = 2 * (self.errors[first] + self.errors[second])
        if (
            abs(self.table.floats[first] - sign * self.table.floats[second])
            > allowed + self.table.largest * DOUBLE_UNIT
        ):
            return False
        with working_precision(self.table.bits):
            return abs(float(self.table.balls[first] - sign * self.table.balls[second])) <= allowed

    def matrix_rules(self, side: int) -> MatrixRules:
        """The most sum rules that a matrix low-pass has at a usual scale."""
        table = self.table
        if table.parts > 1:
            return MatrixRules()
        with working_precision(2 * table.bits):
            scales = [arb(table.dilation).sqrt() ** power for power in (0, -1, -2, 1)]
            choices = product(scales, (1, -1), range(table.multiplicity))
            found = [self._matrix_rules(side, scale, sign, pivot) for scale, sign, pivot in choices]
        return max(found, key=lambda rules: rules.order)

    def _matrix_rules(self, side: int, scale: arb, sign: int, pivot: int) -> MatrixRules:
        """Each order is linear in its own coefficients of y."""
        first, r = len(self.table.taps), self.table.multiplicity
        taps = [tap * scale for tap in self.table.balls[:-1]]
        vector: list[arb] = []
        for order, forms in enumerate(islice(matrix_rule_forms(self.table, side, first, sign), MOST_ORDERS)):
            point = [*taps, *vector, *(arb(int(order == 0 and j == pivot)) for j in range(r)), arb(1)]
            free = [first + order * r + j for j in range(r) if order or j != pivot]
            for _ in range(1 + self.table.bits // 100):  # the slopes are floats
                point = _fitted(forms, point, free)
            misfit, error = self._measured(forms, point)
            is_pivot_largest = order > 0 or max(map(abs, point[first:])) <= AGREES
            # The errors of the earlier orders' coefficients add up.
            if not is_pivot_largest or not _is_shown(misfit / (order + 1), error * 2**order):
                break
            vector = point[first:-1]
        return MatrixRules(len(vector) // r, tuple(vector), pivot, sign)


def _is_shown(misfit: float, coarseness: float) -> bool:
    """Whether a moment is shown to vanish, given its size over its error, and that error over its typical size.

    Within the error it must be more likely than not that a typical moment would have been seen. A table's errors may
    be larger than its identity shows, but then it takes evidence beyond chance.
    """
    if misfit <= AGREES:
        return 2 * AGREES * coarseness < 1
    return misfit <= MARGIN and misfit * coarseness < CHANCE


def moments_of(table: FlatTable, entry: TableEntry) -> Iterator[Moment]:
    """Order by order: the sum rules of a scalar low-pass, or the vanishing moments of a high-pass."""
    d, span = table.dilation, table.spans[entry]
    length, low = len(span) // table.parts, table.taps[span[0]].power
    cosets = [[(k == g) - (k == g + 1) for k in range(d)] for g in range(d - 1)]  # each has the next one's moment
    patterns = [[1] * d] if entry.filter else cosets
    size = hypot(*(table.floats[k] for k in span)) * sqrt(d)
    for polynomial, typical in islice(_chebyshev(length), (length - 1) // len(patterns)):
        weights = [[c * pattern[k % d] for k, c in enumerate(polynomial, low)] for pattern in patterns]
        yield Moment([form for own in weights for form in _weighted(table, entry, own)], typical * size)


def centred_moments(table: FlatTable, entry: TableEntry, centre: fmpq) -> Iterator[Moment]:
    """From the first on, the moments of a low-pass about a point. Those of φ vanish with them, as in a coiflet."""
    span = table.spans[entry]
    length, low = len(span) // table.parts, table.taps[span[0]].power
    size = hypot(*(table.floats[k] for k in span)) / length
    for polynomial, typical in _chebyshev(length):
        weights = [c * (k - centre) / length for k, c in enumerate(polynomial, low)]
        yield Moment(_weighted(table, entry, weights), typical * size)


def _weighted(table: FlatTable, entry: TableEntry, weights: list[fmpq]) -> list[Form]:
    span = table.spans[entry]
    return [[(c, k, ONE) for c, k in zip(weights, span[part :: table.parts]) if c] for part in range(table.parts)]


def _chebyshev(length: int) -> Iterator[tuple[list[fmpq], float]]:
    """The values of the orthogonal polynomials on so many points, each of a norm near 1; and a typical moment.

    That is the moment of ((1 - z)/2)^n against the polynomial of degree n, which is n!/2^n times its first coefficient.
    """
    earlier, last = [0] * length, [1] * length
    for n in range(length):
        norm = 1 << isqrt(sum(p * p for p in last)).bit_length()
        typical = factorial(2 * n) / (factorial(n) * 2**n * norm)
        yield [fmpq(p, norm) for p in last], max(typical, 1 / LARGEST_SIZE**2)
        steps = enumerate(zip(last, earlier))
        following = [(2 * n + 1) * (2 * k + 1 - length) * p - n * (length**2 - n**2) * q for k, (p, q) in steps]
        earlier, last = last, [value // (n + 1) for value in following]


def matrix_rule_forms(table: FlatTable, side: int, first: int, sign: int = 1) -> Iterator[list[Form]]:
    """Order by order, the sum rules y(dt)·a_g(e^t) = ±y(t)/d of a real, normalised matrix low-pass.

    The coefficients of the row vector y are further unknowns, r for each order, from the place `first` on.
    """
    d, r = table.dilation, table.multiplicity
    taps = [(k, tap) for k, tap in enumerate(table.taps) if tap.entry[:2] == (side, 0)]
    centre = sum(tap.power for _, tap in taps) // len(taps)
    for order in count():
        forms: list[Form] = [[(fmpq(-sign, d), first + order * r + j, ONE)] for _ in range(d) for j in range(r)]
        for k, tap in taps:
            forms[tap.power % d * r + tap.entry.column] += [
                (
                    fmpq(d**n * (tap.power - centre) ** (order - n), factorial(order - n)),
                    first + n * r + tap.entry.row,
                    k,
                )
                for n in range(order + 1)
            ]
        yield forms


def _fitted(forms: Sequence[Form], point: list[arb], free: list[int]) -> list[arb]:
    """Move some coordinates of a point to where forms that are linear in them are least."""
    floats = [float(x) for x in point]
    slopes = [gradient(form, floats) for form in forms]
    columns = [[one[k] for one in slopes] for k in free]
    steps = dict(zip(free, nearest_combination(columns, [value_at(form, point) for form in forms])))
    return [(x - steps[k]).mid() if k in steps else x for k, x in enumerate(point)]
