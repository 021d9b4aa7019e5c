"""Finding the sign, shift, reversal or scale that keeps a bank from its identity.

The identity is a sum with one term for each row of each filter, so it is linear in the rows' constants. Orientations
and shifts are tried, fewest first, and for each the constants are fitted at a few points of the circle, in floats.
What fits is then applied to the exact taps, and is reported only if the identity is then found to hold.
"""

from cmath import exp, pi
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, islice, product
from math import hypot, inf
from operator import mul
from typing import TypeAlias

from flint import acb

from filterbank import Bank, Defect
from filterbank._internal import Filter, as_filter, as_matrix, identity_tolerance, is_explained, rounded, support_of
from laurent import Laurent
from numfield import InputError
from numfield._internal import nearest_combination, working_precision

from .._tables.alignments import ANGLES
from .._tables.scales import normalised
from .._tables.thresholds import (
    AGREES,
    CHANCE,
    DENSITY,
    DOUBLE_NOISE,
    DOUBLE_UNIT,
    FAR,
    LARGEST_SIZE,
    MOST_ALTERNATIVES,
    MOST_CHECKS,
    MOST_SAMPLED,
    MOST_TERMS,
    RIVAL_ODDS,
    STANDS_OUT,
)
from .edits import Change, Edit, Place, Verb, filters_of

Edits: TypeAlias = tuple[Edit, ...]
Values: TypeAlias = list[list[list[complex]]]  # of a filter: by point, row and column
Cell: TypeAlias = tuple[int, int, int, int]  # of the identity: a point, its turn, a row and a column

_ANGLES = ANGLES[:4]  # where the identity is sampled


def find_changes(bank: Bank) -> tuple[Change, ...]:
    """The shortest changes, each enough by itself, that make a bank at any usual scale hold, or nearly if rounded."""
    start = normalised(bank)
    defect = start.certificate.defect
    if defect is None or not _is_worth_searching(start, defect):
        return ()
    allowed = min(float(identity_tolerance(bank)), defect.size / STANDS_OUT)
    samples, shortest = _SampledBank(start), inf
    most_steps = 3 if defect.size > FAR else 1  # a small defect does not come of two mistakes
    terms = len(_ANGLES) * bank.dilation * bank.multiplicity**3 * len(bank.primal)
    found: dict[Bank, Change] = {}
    checked: set[Change] = set()
    for steps, edits in islice(_trials(samples), MOST_TERMS // terms):
        if steps > min(shortest, most_steps) or len(checked) > MOST_CHECKS:
            break
        constants, error = samples.fit(edits)
        if error >= 2 * AGREES * allowed + DOUBLE_NOISE:
            continue
        for scalings in _scalings(constants, error, bank):
            change = Change.of(edits + scalings, bank)
            if not 0 < len(change.edits) <= shortest:
                continue
            checked.add(change)
            if _holds(result := change.applied(bank), allowed):
                if len(change.edits) < shortest:
                    found, shortest = {}, len(change.edits)
                found.setdefault(result, change)
                break
    return tuple(found.values())[:MOST_ALTERNATIVES]


def _is_worth_searching(bank: Bank, defect: Defect) -> bool:
    """Whether rounding does not explain a defect, and floats can find what does."""
    if bank.decimal_places and is_explained(defect, bank.certificate._rounding_bound):
        return False
    taps = sum(entry.span + 1 for value in filters_of(bank).values() for entry in as_matrix(value)._entries())
    has_too_few_filters = 1 < len(bank.primal) < bank.dilation
    return taps <= MOST_SAMPLED and not has_too_few_filters and DOUBLE_NOISE < defect.size < LARGEST_SIZE


def _holds(bank: Bank, allowed: float) -> bool:
    try:
        defect = normalised(bank).certificate.defect
    except InputError:  # the change has left no low-pass
        return False
    return defect is None or defect.size < allowed


def _trials(samples: "_SampledBank") -> Iterator[tuple[int, Edits]]:
    """An orientation, an alignment of the two sides and a shift of both, with the number of those that are used."""
    bank = samples.bank
    for uses in sorted(product((False, True), repeat=3), key=sum):
        for turn in _orientations(bank) if uses[0] else [()]:
            for alignment in _alignments(samples, turn) if uses[1] else [()]:
                for shift in _common_shifts(bank) if uses[2] else [()]:
                    yield sum(uses), turn + alignment + shift


def _groups(bank: Bank) -> list[tuple[Place, ...]]:
    """The filters that one mistake may have hit: a side, one filter, one band, or the high-pass ones."""
    places = list(filters_of(bank))
    groups = [[place for place in places if place[0]], *([place] for place in reversed(places))]
    groups += [[place for place in places if place[1] == band] for band in range(1, len(bank.primal))]
    groups.append([place for place in places if place[1]])
    return list(dict.fromkeys(tuple(group) for group in groups if 0 < len(group) < len(places)))


def _orientations(bank: Bank) -> Iterator[Edits]:
    """Yield each way to turn a group of filters, and then each exchange of two filters."""
    filters, mirrors = filters_of(bank), _mirrors(bank)
    for group in _groups(bank):
        powers = (_ends([filters[place] for place in group]), _ends(list(filters.values())))
        for verbs in mirrors:
            edits = tuple(Edit(verb, group) for verb in verbs)
            if edits:
                yield edits
            yield from ((Edit("reverse", group, power), *edits) for power in dict.fromkeys(powers))
        if all(band for _, band in group):
            yield (Edit("alternate", group),)
    if bank.dual and not bank.is_lowpass_only:
        yield from ((Edit("exchange", pair),) for pair in combinations(filters, 2) if _may_be_exchanged(*pair))


def _mirrors(bank: Bank) -> list[tuple[Verb, ...]]:
    """List the ways to conjugate and to transpose that change a bank's filters, after the empty one."""
    is_real = all(entry.is_real for value in filters_of(bank).values() for entry in as_matrix(value)._entries())
    mirrors: list[tuple[Verb, ...]] = [()] if is_real else [(), ("conjugate",)]
    if bank.multiplicity > 1:
        mirrors += [(*verbs, "transpose") for verbs in mirrors]
    return mirrors


def _may_be_exchanged(first: Place, second: Place) -> bool:
    """Tell whether two filters are both dual ones, or are a high-pass and its dual."""
    (side, band), (other_side, other_band) = first, second
    return side == other_side == 1 or band == other_band > 0


def _ends(filters: Sequence[Filter]) -> int:
    """The first power plus the last: a list that holds these filters is reversed about half of that."""
    lows, highs = zip(*map(support_of, filters))
    return int(min(lows) + max(highs))


def _alignments(samples: "_SampledBank", turn: Edits) -> Iterator[Edits]:
    """Shifts of one side against the other: of all of it, of one filter, or of each filter by its own amount."""
    if samples.bank.dual is None:
        return
    bands = range(len(samples.bank.primal))
    products = [samples.correlation(band, turn) for band in bands]
    peaks = [_peaks(value, samples.bank.dilation) for value in products]
    side = tuple((1, band) for band in bands)
    if len(bands) > 1:
        powers = dict.fromkeys(_peaks(sum(products, Laurent()), 1)[:1] + peaks[0])
        yield from ((Edit("shift", side, -power),) for power in powers if power)
    for band in bands:
        for power in filter(None, dict.fromkeys([*peaks[band], 1, -1, 2, -2])):
            yield (Edit("shift", ((1, band),), -power),)
            if len(bands) > 1:
                yield (Edit("shift", ((0, band),), power),)
    own = tuple(Edit("shift", (place,), -peak[0]) for place, peak in zip(side, peaks) if peak and peak[0])
    if len(own) > 1:
        yield own


def _peaks(correlation: Laurent, dilation: int) -> list[int]:
    """The likely places of its centre: taps that are large, and best of all alone in their coset."""
    sizes = {power: abs(complex(tap)) for power, tap in enumerate(correlation.balls(32), correlation.low)}
    cosets = [hypot(*(size for power, size in sizes.items() if power % dilation == g)) for g in range(dilation)]
    largest = sorted((power for power in sizes if sizes[power]), key=lambda power: -sizes[power])
    alone = [power for power in largest if sizes[power] > (1 - CHANCE) * cosets[power % dilation]]
    return list(dict.fromkeys(alone[:2] + largest[:2]))


def _common_shifts(bank: Bank) -> Iterator[Edits]:
    """Shifts of one band, of all the high-pass ones, or of two, on both sides. Only their remainder by d matters."""
    places, d = list(filters_of(bank)), bank.dilation
    groups = [tuple(place for place in places if place[1] == band) for band in range(1, len(bank.primal))]
    powers = sorted(range(-((d - 1) // 2), d // 2 + 1), key=abs)[1:]
    singles = [Edit("shift", group, power) for power in powers for group in groups]
    yield from ((edit,) for edit in singles)
    if len(groups) > 1:
        yield from ((Edit("shift", tuple(place for place in places if place[1]), power),) for power in powers)
    if len(singles) < 7:
        yield from (pair for pair in combinations(singles, 2) if pair[0].places != pair[1].places)


class _SampledBank:
    """A bank's filters, after some edits, at the points of the sample and at their turns by d-th roots of unity."""

    def __init__(self, bank: Bank):
        self.bank, d = bank, bank.dilation
        self._points = [exp(1j * angle + 2j * pi * turn / d) for angle in _ANGLES for turn in range(d)]
        self._filters = {
            place: as_filter(as_matrix(value).map(lambda entry: entry and rounded(entry, 17)))
            for place, value in filters_of(bank).items()
        }
        self._theta = [self._values(value)[::d] for value in (bank.theta, bank.theta.upsample(d))]
        self._edited = cache(self._edit)
        self._sampled = cache(lambda place, edits: self._values(self._edited(place, edits)))

    def _edit(self, place: Place, edits: Edits) -> Filter:
        return edits[-1].of(self._edited(place, edits[:-1])) if edits else self._filters[place]

    def _history(self, side: int, band: int, edits: Edits) -> tuple[Place, Edits]:
        """Where a filter came from, and the edits that it met."""
        place, met = (side if self.bank.dual else 0, band), []
        for edit in reversed(edits):
            if place in edit.places:
                met.append(edit)
            place = edit.source(place)
        return place, tuple(reversed(met))

    def _values(self, value: Filter) -> Values:
        rows = [
            [list(enumerate(map(complex, entry.balls(53)), entry.low)) for entry in row]
            for row in as_matrix(value).rows
        ]
        return [[[sum(tap * z**k for k, tap in entry) for entry in row] for row in rows] for z in self._points]

    def correlation(self, band: int, edits: Edits) -> Laurent:
        """The trace of the dual filter times the adjoint of the primal one."""
        primal, dual = (as_matrix(self._edited(*self._history(side, band, edits)))._entries() for side in (0, 1))
        return sum((other * one.adjoint() for one, other in zip(primal, dual)), Laurent())

    def fit(self, edits: Edits) -> tuple[list[complex], float]:
        """The best constant for each row of each dual filter, and the largest error that they leave."""
        d, lines = self.bank.dilation, range(self.bank.multiplicity)
        turns = range(1 if self.bank.is_lowpass_only else d)
        cells = list(product(range(len(_ANGLES)), turns, lines, lines))
        terms: list[list[complex]] = []
        for band in range(len(self.bank.primal)):
            a, b = (self._sampled(*self._history(side, band, edits)) for side in (0, 1))
            terms += self._lowpass_terms(a, b, cells) if self.bank.is_lowpass_only else self._terms(a, b, cells, band)
        target = [self._theta[0][n][0][0].conjugate() if g == 0 and j == k else 0j for n, g, j, k in cells]
        return _best_factors(terms, target)

    def _lowpass_terms(self, a: Values, b: Values, cells: list[Cell]) -> list[list[complex]]:
        """Each row's part of Σ_ω ã(ωz)·a(ωz)* = I."""
        d, lines = self.bank.dilation, range(self.bank.multiplicity)
        gram = [
            sum(b[n * d + g][j][i] * a[n * d + g][k][i].conjugate() for g in range(d) for i in lines)
            for n, _, j, k in cells
        ]
        return [[value if cell[2] == row else 0j for cell, value in zip(cells, gram)] for row in lines]

    def _terms(self, a: Values, b: Values, cells: list[Cell], band: int) -> list[list[complex]]:
        """Each row's part of Σ a(ωz)*·ã(z), which is I for ω = 1, and 0 otherwise."""
        d, weights = self.bank.dilation, [1 if band else value[0][0].conjugate() for value in self._theta[1]]
        return [
            [a[n * d + g][row][j].conjugate() * weights[n] * b[n * d][row][k] for n, g, j, k in cells]
            for row in range(self.bank.multiplicity)
        ]


@working_precision(128)
def _best_factors(terms: list[list[complex]], target: list[complex]) -> tuple[list[complex], float]:
    """The factors of the terms whose sum is nearest to the target; where they are not determined, nearest to 1."""
    rows = list(zip(*terms))
    rest = [wanted - sum(map(acb, row)) for wanted, row in zip(target, rows)]
    factors = [complex(1 + change) for change in nearest_combination(terms, rest, damping=DOUBLE_NOISE**2)]
    return factors, max(abs(sum(map(mul, factors, row)) - wanted) for wanted, row in zip(target, rows))


def _scalings(constants: list[complex], error: float, bank: Bank) -> Iterator[Edits]:
    """The edits that give the rows their constants, up to a gain that reading takes out; the fewest first."""
    gains: list[complex] = [bank.dilation**power for power in (0, -1, -2, 1, 2)]
    if bank.is_lowpass_only:
        gains.append(constants[0])
    errors = [min(factor * (error + 2 * DOUBLE_UNIT), FAR) for factor in (1 / CHANCE, DENSITY)]  # it may be ill-posed
    options = [_scaling([value / gain for value in constants], one, bank) for one in errors for gain in gains if gain]
    yield from sorted((edits for edits in dict.fromkeys(options) if edits is not None), key=len)


def _scaling(constants: list[complex], error: float, bank: Bank) -> Edits | None:
    r, side = bank.multiplicity, int(bank.dual is not None)
    if any(abs(value) < DOUBLE_NOISE or not (side or value.real > 0) for value in constants):
        return None
    factors = [_simplest(value if side else value.real**0.5, error) for value in constants]
    bands: dict[str, list[Place]] = {}
    rows: list[Edit] = []
    for band in range(len(bank.primal)):
        own = factors[band * r : band * r + r]
        if len(set(own)) == 1:
            bands.setdefault(own[0], []).append((side, band))
        else:
            rows += [Edit("scale", ((side, band),), factor=factor, row=row) for row, factor in enumerate(own)]
    edits = [Edit("scale", tuple(places), factor=factor) for factor, places in bands.items()] + rows
    return tuple(edit for edit in edits if edit.factor != "1")


def _simplest(value: complex, error: float) -> str:
    """A constant that is known to a relative error: a short fraction or its root, if it is one, or else a decimal."""
    for unit, text in ((1, ""), (-1, "-"), (1j, "i*"), (-1j, "-i*")):
        for power in (1, 2) if abs(value / unit - abs(value)) <= error * abs(value) else ():
            size = abs(value) ** power
            ratio = Fraction(max(size, 1 / size)).limit_denominator(max(int((RIVAL_ODDS * error) ** -0.5), 1))
            ratio = ratio if size >= 1 else 1 / ratio
            if abs(ratio / size - 1) <= power * error:
                return f"{text}{ratio if power == 1 else f'sqrt({ratio})'}".replace("i*1", "i", ratio == 1)
    digits = min(max(len(str(int(1 / error))) + 1, 3), 12)
    imaginary = f"{value.imag:+.{digits}g}*i" if abs(value.imag) > error * abs(value) else ""
    return f"{value.real:.{digits}g}{imaginary}"
