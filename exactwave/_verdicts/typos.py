"""Finding the mistyped taps of a table.

Least squares proposes: one tap, or one set of equal taps, is freed at a time, and then a second and a third. Each
estimate suggests spellings, which are the slips of the hand that lie near it, and the estimate itself. Bayes' rule
disposes: a spelling's cost is the surprise of the table that it gives, plus the surprise of the slip. It is a typo only
if it beats the table as it stands by odds of 1/`CHANCE`, and it has rivals unless it beats them by `RIVAL_ODDS`.

Floats and midpoints of balls do all of this, without a BLAS, so every machine gives one answer.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from math import hypot, log, sqrt
from operator import mul

from flint import arb

from numfield import Number
from numfield._internal import nearest_combination, newton, working_precision

from .._tables.equations import ONE, Direction, ExtendedResiduals, Residuals, usual_signed_gain, value_at
from .._tables.flat import FlatTable
from .._tables.moments import moments_of
from .._tables.thresholds import (
    AGREES,
    CHANCE,
    DOUBLE_UNIT,
    MARGIN,
    MOST_TYPOS,
    RIVAL_ODDS,
    ROUNDS,
    SHORTLIST,
    SLIP_KINDS,
    STANDS_OUT,
)
from .evidence import ROUNDING, TableEvidence
from .spellings import Spelling, as_estimate, lacks_i, spellings_near


@dataclass(frozen=True)
class Typos:
    """Tables with so many slips corrected: the likeliest, then its rivals. They `fit` if only rounding is left."""

    corrected: tuple[FlatTable, ...]
    count: int
    fit: bool


@dataclass(frozen=True)
class _Hypothesis:
    """The spelling of so many slips, with the table's own surprise in its cost, and the level of error it leaves."""

    spelling: Spelling
    count: int
    level: float

    @property
    def cost(self) -> float:
        return self.spelling.cost

    @property
    def fits(self) -> bool:
        return self.level <= AGREES * ROUNDS


def find_typos(table: FlatTable, side: int | None = None) -> Typos | None:
    """The typos of a table that rounding does not explain, on one side or on any; None if it may as well be noisy."""
    wide = _evened(table).with_lost_ends()
    evidence = TableEvidence(wide)
    as_typed = evidence.weigh({})
    given = {place for place in table.places if side in (None, place[0].side)}
    directions = [way for way in _directions(wide) if all(wide.places[k] in given for k, _ in way)]
    hypotheses = [
        one for one in _hypotheses(evidence, directions) if one.fits or one.level * STANDS_OUT < as_typed.level
    ]
    best = _best(hypotheses, as_typed.surprise)
    if best is None:
        return None
    close = [one for one in hypotheses if one.count == best.count and one.cost < best.cost + log(RIVAL_ODDS)]
    spellings = _distinct([one.spelling for one in sorted(close, key=lambda one: one.cost)], wide)
    return Typos(tuple(_with_spelling(table, wide, one) for one in spellings), best.count, best.fits)


def _best(hypotheses: list[_Hypothesis], cost: float) -> _Hypothesis | None:
    """The likeliest, if it beats a cost beyond chance. Each further slip must earn its place in the same way."""
    best = None
    for count in range(1, MOST_TYPOS + 1):
        likeliest = min((one for one in hypotheses if one.count == count), key=lambda one: one.cost, default=None)
        if likeliest is not None and likeliest.cost < cost + log(CHANCE):
            best, cost = likeliest, likeliest.cost
    return best


def _evened(table: FlatTable) -> FlatTable:
    """Small taps may be printed to more places than the large ones, but were seldom computed to more."""
    least = {entry: max(table.taps[k].unit for k in span) / 10 for entry, span in table.spans.items()}
    return table.with_taps([replace(tap, unit=tap.unit and max(tap.unit, least[tap.entry])) for tap in table.taps])


def _with_spelling(table: FlatTable, wide: FlatTable, one: Spelling) -> FlatTable:
    corrected = {wide.places[k]: tap for k, tap in one.taps.items()}
    return table.with_taps([corrected.get(place, tap) for place, tap in zip(table.places, table.taps)])


def _distinct(spellings: list[Spelling], table: FlatTable) -> list[Spelling]:
    """The first of each group that the identity cannot tell apart; an estimate, if it has two slips of the hand."""

    def gap(first: Spelling, second: Spelling) -> float:
        pairs = ([one.taps.get(k, table.taps[k]).value for one in (first, second)] for k in first.taps | second.taps)
        return max(abs(float(x - y)) for x, y in pairs)

    kept: list[Spelling] = []
    for one in spellings:
        twin = next((k for k, other in enumerate(kept) if gap(one, other) <= one.error + other.error), None)
        if twin is None:
            kept.append(one)
        elif gap(one, kept[twin]) and not any(tap.is_estimate for tap in one.taps.values()):
            taps = {k: as_estimate(tap, one.error) for k, tap in kept[twin].taps.items()}
            kept[twin] = replace(kept[twin], taps=taps)
    return kept


def _directions(table: FlatTable) -> list[Direction]:
    """One tap; the equal taps of a filter, of a side or of the bank; two neighbours swapped; a lost i."""
    equal: dict[tuple[float, ...], list[tuple[int, int]]] = defaultdict(list)
    for k, (tap, value) in enumerate(zip(table.taps, table.floats)):
        for depth in range(3) if value else ():
            equal[abs(value), *tap.entry[:depth]].append((k, 1 if value > 0 else -1))
    directions: list[Direction] = [((k, 1),) for k in range(len(table.taps))]
    directions += dict.fromkeys(tuple(group) for group in equal.values() if len(group) > 1)
    for span in table.spans.values():
        directions += [((j, 1), (k, -1)) for j, k in pairwise(span) if table.parts == 1 or lacks_i(table, k)]
    return directions


def _hypotheses(evidence: TableEvidence, directions: list[Direction]) -> Iterator[_Hypothesis]:
    """Every spelling that some fit suggests, weighed. A further slip is sought only while none of them fits."""
    table = evidence.table
    distinct, length = len({abs(value) for value in table.floats if value}), sum(map(bool, table.floats))
    pursuits = [_Pursuit(errors, directions) for errors in _equation_sets(evidence)]
    seen: set[tuple[tuple[int, Number, bool], ...]] = set()
    for count in range(1, 1 + min(MOST_TYPOS, (distinct + 1) // 2, max(length // 4, 1))):  # more make another filter
        found = []
        for one in (one for pursuit in pursuits for one in pursuit.further_spellings()):
            key = tuple(sorted((k, tap.value, tap.is_estimate) for k, tap in one.taps.items()))
            if key not in seen and _leaves_filters(table, one):
                seen.add(key)
                weighed = evidence.weigh(one.taps)
                cost = one.cost + weighed.surprise + count * log(SLIP_KINDS * len(directions) / 2)
                found.append(_Hypothesis(replace(one, cost=cost), count, weighed.level))
        yield from found
        if any(one.fits for one in found) or not any(pursuit.is_promising for pursuit in pursuits):
            return
        pursuits = [pursuits[0], *sorted(pursuits[1:], key=lambda pursuit: pursuit.level)[:1]]


def _leaves_filters(table: FlatTable, one: Spelling) -> bool:
    """Whether a spelling keeps the filters' shapes. To take several taps away is to choose another bank."""
    lost = {table.taps[k].entry: 0 for k in one.taps}
    for k, tap in one.taps.items():
        lost[tap.entry] += abs(float(tap.value)) <= one.error < abs(table.floats[k])
    taps = {entry: sum(bool(table.floats[k]) for k in table.spans[entry]) for entry in lost}
    return all(count <= 1 and count < taps[entry] for entry, count in lost.items())


def _equation_sets(evidence: TableEvidence) -> Iterator[Residuals]:
    """The identity at any scale; with a first order for each filter; and at the usual gains below and above its own."""
    table, free = evidence.table, evidence.residuals
    yield free
    if table.multiplicity == 1:
        first = [moment for entry in table.spans for moment in islice(moments_of(table, entry), 1)]
        yield ExtendedResiduals(free, [form for moment in first for form in moment.forms])
    forms = [group[0] for group in evidence.equations.gains]
    gains = [float(value_at(form, table.balls)) for form in forms]
    for factor in (sqrt(1 / 2), sqrt(2)):
        usual = [usual_signed_gain(gain * factor, table.dilation) for gain in gains]
        yield ExtendedResiduals(free, [[*form, (-gain, ONE, ONE)] for form, gain in zip(forms, usual)])


class _Pursuit:
    """Fits to some equations with one direction, then with the best of them and another, and so on."""

    def __init__(self, errors: Residuals, directions: list[Direction]):
        self._errors, self._left = errors, errors.errors
        self._slopes = {way: errors.slope(way, {}) for way in directions}
        self._chosen: list[Direction] = []

    @property
    def level(self) -> float:
        """The size of the errors that the best fit so far leaves."""
        return _level(self._left)

    @property
    def is_promising(self) -> bool:
        """Whether the slips so far take away their share of the squared error, as the largest of a few typos would."""
        return self.level**2 <= (1 - len(self._chosen) / (MOST_TYPOS + 1)) * _level(self._errors.errors) ** 2

    def further_spellings(self) -> Iterator[Spelling]:
        """The spellings with one more slip, from the fits that take away most of the error."""
        errors = self._errors
        fits = [(ways, moves, errors.after(moves)) for ways, moves in self._fits()]
        if fits:
            self._chosen, _, self._left = min(fits, key=lambda fit: _level(fit[2]))
        for ways, moves, left in fits:
            if _level(left) <= max(MARGIN * ROUNDING, _level(errors.errors) / sqrt(STANDS_OUT)):
                yield from spellings_near(errors, ways, moves, _level(left))

    def _fits(self) -> Iterator[tuple[list[Direction], dict[int, float]]]:
        errors, taken = self._errors, {k for way in self._chosen for k, _ in way}
        fresh = [way for way in self._slopes if taken.isdisjoint(k for k, _ in way)]
        fresh.sort(key=lambda way: -abs(_dot(self._slopes[way], self._left)) / (hypot(*self._slopes[way]) or 1))
        for way in fresh[: SHORTLIST // 2 if self._chosen else SHORTLIST]:
            yield from (([*self._chosen, way], moves) for moves in _best_moves(errors, [*self._chosen, way]))
        if not self._chosen:  # a lost sign may be too gross for the first order to rank it
            flips = [([way], _moves([way], [-2 * way[0][1] * errors.point[way[0][0]]])) for way in fresh]
            yield from sorted(flips, key=lambda flip: _level(errors.after(flip[1])))[:SHORTLIST]


def _dot(first: Sequence[float], second: Sequence[float]) -> float:
    return sum(map(mul, first, second))


def _level(errors: Sequence[float]) -> float:
    return hypot(*errors) / sqrt(len(errors) or 1)


def _best_moves(errors: Residuals, directions: list[Direction]) -> Iterator[dict[int, float]]:
    """The moves that leave the least error, by Gauss–Newton from the table as it is and from a changed sign."""
    table = errors.table

    def correction(steps: list[arb]) -> list[arb] | None:
        if any(abs(step) * CHANCE > table.largest for step in steps):
            return None
        moves = _moves(directions, [float(step) for step in steps])
        slopes, left = [errors.slope(direction, moves) for direction in directions], errors.after(moves)
        changes = [change.real for change in nearest_combination(slopes, left)]
        gain = hypot(*(float(change) * hypot(*slope) for change, slope in zip(changes, slopes)))
        return changes if gain * STANDS_OUT > hypot(*left) else []  # the rest is no tap's fault

    place, sign = directions[-1][0]
    is_gross = _level(errors.errors) * table.least_unit > abs(errors.point[place]) * CHANCE
    settled = max(
        table.least_unit / 10, MARGIN * DOUBLE_UNIT * min(_level(errors.errors) * max(table.units), table.largest)
    )
    for start in (0.0, -2 * sign * errors.point[place]) if is_gross else (0.0,):
        with working_precision(128):
            steps = newton(correction, [*[0.0] * (len(directions) - 1), start], settled, steps=10)
        if steps is not None:
            yield _moves(directions, [float(step) for step in steps])


def _moves(directions: list[Direction], steps: list[float]) -> dict[int, float]:
    moves: dict[int, float] = defaultdict(float)
    for direction, step in zip(directions, steps):
        for k, sign in direction:
            moves[k] += sign * step
    return dict(moves)
