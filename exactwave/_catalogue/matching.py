"""Naming the catalogue's bank that some taps stand for, whatever their scale, sign, shift and orientation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from math import comb, inf
from typing import TypeAlias

from flint import acb, arb

from filterbank import FilterBank
from filterbank._internal import AnyFilter, Json, ScalarFilter, box, is_two_band, rows_of, support_of
from laurent._internal import BallLaurent
from numfield import ExactwaveError
from numfield._internal import command, import_on_demand, working_precision

if not import_on_demand(globals()):
    from extension import pseudospline
    from filterbank import EnclosedFilter

    from .equations import ghm_lowpass
    from .families import family

BallEntries: TypeAlias = list[BallLaurent]  # of a filter, or of one row
Candidate: TypeAlias = tuple[str, tuple[AnyFilter, ...]]  # a name, with its low-pass and any dual one

_NEAR, _FAR = 1e-4, 0.01  # the tables of one bank differ by less than the first; or, with few places, the second
_CRUMBS = (0, 1e-7, _NEAR, _FAR)  # rounded lifting steps leave outer taps of any such size
_COARSE = 1e-3  # a table that is this far from its bank has lost its smallest taps
_LONGEST = 201
_LONGEST_FRAME = 9  # of a low-pass whose framelets are built in order to compare them
_IRREGULAR_PAIRS = {"4.4": (7, 9), "5.5": (11, 9), "6.8": (11, 17)}  # with their numbers of taps
_SPLINE_PAIRS = ("1.3", "1.5", "2.2", "2.4", "2.6", "2.8", "3.1", "3.3", "3.5", "3.7", "3.9")
JPEG_NAMES = {"bior4.4": "cdf97", "bior2.2": "cdf53"}


@dataclass(frozen=True)
class Match:
    """A bank of the catalogue, and the largest difference of a tap from it, with each filter scaled to norm 1."""

    name: str
    distance: float
    is_reversed: bool = False
    is_conjugated: bool = False
    lowpasses: tuple[AnyFilter, ...] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        alias = f" ({JPEG_NAMES[self.name]})" if self.name in JPEG_NAMES else ""
        return oriented_name(replace(self, name=self.name + alias))

    def _json(self) -> Json:
        return {key: getattr(self, key) for key in ("name", "distance", "is_reversed", "is_conjugated")}


def find_match(bank: FilterBank, within: float | None = None) -> Match | None:
    """The nearest bank of the catalogue, if it is so near; by default, as near as the decimal places allow."""
    places = min(max(bank.decimal_places or 20, 1), 280)
    within = match_distance(10.0**-places) if within is None else within
    if _length(bank.lowpass) > _LONGEST or bank.theta != 1:
        return None
    with working_precision(bits := 64 + 4 * places):
        given = [_balls(_entries(side[0]), bits) for side in (bank.primal, bank.dual) if side]
        matches = [
            match
            for name, lowpasses in _candidates(bank, given, within)
            for match in _orientations(name, lowpasses, given, bits)
            if match.distance <= within
        ]
        least = min((match.distance for match in matches), default=0)
        ties = (match for match in matches if match.distance <= 1.001 * least)  # the first is the plainest
        return next(filter(None, (_with_highpass(match, bank, within, bits) for match in ties)), None)


def match_distance(unit: float) -> float:
    """How far taps with some unit may be from a bank that they match."""
    return min(max(_NEAR, 1.5 * unit), _FAR)


def distance_to(match: Match, bank: FilterBank) -> Match:
    """A match that was found for another bank, with its distance from this one's low-pass filters."""
    with working_precision(128):
        given = [_balls(_entries(side[0]), 128) for side in (bank.primal, bank.dual) if side]
        known = [_turned(_balls(_entries(value), 128), match) for value in match.lowpasses]
        return replace(match, distance=max(match.distance, *map(_distance, given, [known[0], known[-1]])))


def oriented_name(match: Match) -> str:
    """The name of a match, with the words "reversed" and "conjugated" where they apply."""
    turns = [word for word, is_so in (("reversed", match.is_reversed), ("conjugated", match.is_conjugated)) if is_so]
    return f"{match.name} {' and '.join(turns)}".strip()


def sum_rules_of(match: Match) -> list[int]:
    """The sum rules of the primal and the dual side of a match with two scalar bands."""
    lowpasses = (_entries(match.lowpasses[side])[0] for side in (0, -1))
    return [value.rules if isinstance(value, EnclosedFilter) else value.multiplicity(box(2)) for value in lowpasses]


def match_advice(match: Match) -> str:
    """What to do about rounded taps that have a match."""
    return f"the taps match the catalogue's {match}: use that name instead"


def rounding_advice(bank: FilterBank) -> str:
    """What to do about rounded taps."""
    match = find_match(bank)
    if match is not None:
        return f"{match_advice(match)}, or give exact taps, which `{command('repair')}` finds"
    return f"give exact taps instead, such as (1+sqrt(3))/8, or let `{command('repair')}` find them"


def _orientations(name: str, lowpasses: tuple[AnyFilter, ...], given: list[BallEntries], bits: int) -> Iterator[Match]:
    known = [_balls(_entries(value), bits) for value in (lowpasses[0], lowpasses[-1])[: len(given)]]
    is_real = all(entry.is_real for entry in _entries(lowpasses[0]))
    for is_conjugated, is_reversed in product((False, True)[: 2 - is_real], (False, True)):
        turn = Match(name, inf, is_reversed, is_conjugated)
        distance = max(_distance(one, _turned(other, turn)) for one, other in zip(given, known))
        yield Match(name, distance, is_reversed, is_conjugated, lowpasses)


def _with_highpass(match: Match, bank: FilterBank, within: float, bits: int) -> Match | None:
    """The match, if each row of each high-pass is also one of the catalogue's."""
    if bank.is_lowpass_only:
        return match
    rows = [_turned(row, match) for row in _highpass_rows(match, bank, bits)]
    given = [_balls(row, bits) for value in (*bank.highpass, *(bank.dual or ())[1:]) for row in rows_of(value)]
    distance = max(match.distance, *(min((_distance(one, row) for row in rows), default=inf) for one in given))
    return replace(match, distance=distance) if distance <= within else None


def _highpass_rows(match: Match, bank: FilterBank, bits: int) -> list[BallEntries]:
    if is_two_band(bank):
        lowpasses = [_balls(_entries(value), bits) for value in match.lowpasses]
        return [[_flipped(entries[0])] for entries in lowpasses]
    try:
        known = family(match.name).highpass if _length(bank.lowpass) <= _LONGEST_FRAME else ()
    except ExactwaveError:
        return []
    if len(known) != len(bank.highpass):
        return []
    return [_balls(row, bits) for value in known for row in rows_of(value)]


def _flipped(value: BallLaurent) -> BallLaurent:
    signed = [-tap if k % 2 else tap for k, tap in enumerate(value.coefficients())]
    return BallLaurent(signed).adjoint()


def _candidates(bank: FilterBank, given: list[BallEntries], within: float) -> Iterator[Candidate]:
    """The catalogue's banks of a shape that could fit."""
    d, length = bank.dilation, _length(bank.lowpass)
    if bank.multiplicity > 1:
        if (d, bank.multiplicity, length) == (2, 2, 4):
            yield "ghm", (ghm_lowpass(),)
        return
    sides = [[complex(tap) for tap in (side[0] / _norm(side)).coefficients()] for side in given]
    total = sum(sides[0])
    is_orthogonal = abs(abs(total) ** 2 / d - 1) < 10 * within
    if d == 2 and len(bank.primal) <= 2:
        for name in _two_band_names(bank, sides, within, is_orthogonal):
            known = family(name, exact=False)
            yield name, (known.lowpass, *(known.dual or ())[:1])
    if is_orthogonal and length % d == 0:
        is_real = not total or all(abs((tap / total).imag) < 2 * within for tap in sides[0])
        yield from _other_daubechies(length // d, d, is_real)
    if (not bank.is_lowpass_only or bank.dual is None) and not is_two_band(bank):
        yield from _splines(length, d, len(bank.primal))


def _two_band_names(bank: FilterBank, sides: list[list[complex]], within: float, is_orthogonal: bool) -> list[str]:
    """The names that suit the low-pass filters, with or without their tiny outer taps."""
    names = []
    for crumb in (crumb for crumb in _CRUMBS if crumb <= within):
        trimmed = [_trimmed(taps, crumb) for taps in sides]
        if is_orthogonal:
            names += _orthogonal_names(trimmed[0], within)
        if len(sides) == 2 or bank.is_lowpass_only:
            names += _pair_names([len(taps) for taps in trimmed])
    if within > _COARSE and len(sides) == 2:  # so coarse a table may have lost a pair of end taps
        for lost in ((0, 2), (2, 0), (2, 2)):
            names += _pair_names([len(taps) + more for taps, more in zip(sides, lost)])
    return list(dict.fromkeys(names))


def _trimmed(taps: list[complex], least: float) -> list[complex]:
    kept = [k for k, tap in enumerate(taps) if abs(tap) >= least]
    return taps[kept[0] : kept[-1] + 1]


def _other_daubechies(order: int, d: int, is_real: bool) -> Iterator[Candidate]:
    """Short Daubechies filters with more bands, or with complex taps."""
    suffix = f"-d{d}" if d > 2 else ""
    if order > (7 if d == 2 else 6):
        return
    if is_real and d > 2:
        yield f"db{order}{suffix}", (pseudospline(order, order, d, "I"),)
    if not is_real and order % 2:
        yield f"cdb{order}{suffix}", (pseudospline(order, order, d, "complex"),)


def _splines(length: int, d: int, filters: int) -> Iterator[Candidate]:
    """The B-spline and the short pseudo-splines of a length."""
    order, rest = divmod(length - 1, d - 1)
    if not order or rest:
        return
    yield f"bspline{order}" + (f"-d{d}" if d > 2 else ""), (box(d) ** order,)
    if d == 2 and filters == length:
        yield f"ronshen{order}", (box(d) ** order,)
    if d == 2 and length % 2 and length < 32:
        for n in range(2, (length + 1) // 4 + 1):
            yield f"pseudo{(length + 1) // 2 - n}.{n}", (pseudospline((length + 1) // 2 - n, n),)


def _orthogonal_names(taps: list[complex], within: float) -> list[str]:
    """Σ a[k]·a[k + 1] rises with the order, so it tells that even of a table whose ends were rounded to 0."""
    neighbours = abs(sum(tap * after.conjugate() for tap, after in pairwise(taps)))

    def gap(order: int) -> float:
        return float(neighbours - 2 * order * (comb(2 * order, order) / 4**order) ** 2)

    shortest, slack = (len(taps) + 1) // 2, 4 * within * len(taps) ** 0.5
    ranked = sorted(range(shortest, min(2 * shortest, _LONGEST // 2 + 1) + 1), key=lambda order: abs(gap(order)))
    nearest = ranked[:4] if within > _COARSE else ranked[:1]  # a coarse table tells its order only roughly
    orders = [order for order in dict.fromkeys((shortest, *nearest)) if abs(gap(order)) <= slack]
    names = [f"db{order}" if order > 1 else "haar" for order in orders]
    names += [f"sym{order}" for order in orders if 3 < order <= 20]
    coiflets = [n for n in range((len(taps) + 5) // 6, 18) if gap(2 * n) > -slack and gap(3 * n) < slack]
    coiflets.sort(key=lambda order: (6 * order != len(taps), abs(gap(round(2.2 * order)))))  # as measured
    return names + [f"coif{order}" for order in coiflets[:3] if 2 * order <= len(taps)]


def _pair_names(lengths: list[int]) -> list[str]:
    """The pairs whose primal low-pass, and dual one if there are two lengths, have so many taps."""
    names = []
    for prefix, step in (("bior", 1), ("rbio", -1)):
        names += [prefix + key for key, both in _IRREGULAR_PAIRS.items() if [*both[::step][: len(lengths)]] == lengths]
        first, second = (lengths * 2)[:2][::step]
        rules, odd = divmod(second - first + 2, 2)
        if len(lengths) == 2 and first > 1 and rules > 0 and not odd and (first + rules) % 2 and first + rules < 60:
            names.append(f"{prefix}{first - 1}.{rules}")
    duals = [f"rbio{key}" for key in _SPLINE_PAIRS if [int(key[0]) + 2 * int(key[2]) - 1] == lengths]
    return names + duals


def _length(value: AnyFilter) -> int:
    low, high = support_of(value)
    return high - low + 1


def _entries(value: AnyFilter) -> list[ScalarFilter]:
    return [entry for row in rows_of(value) for entry in row]


def _balls(entries: Sequence[ScalarFilter], bits: int) -> BallEntries:
    return [BallLaurent(entry.balls(bits), entry.low) for entry in entries]


def _turned(entries: BallEntries, match: Match) -> BallEntries:
    if match.is_conjugated:
        entries = [entry.adjoint().reflect() for entry in entries]
    return [entry.reflect() for entry in entries] if match.is_reversed else entries


def _norm(entries: BallEntries) -> arb:
    return sum((entry.energy().mid() for entry in entries), arb(0)).sqrt()


def centre_of(entries: BallEntries) -> float:
    """The mean of the powers of z, weighted by the squares of the taps."""
    taps = (pair for entry in entries for pair in enumerate(entry.coefficients(), entry.low))
    return float(sum((k * abs(tap).mid() ** 2 for k, tap in taps), arb(0)) / _norm(entries) ** 2)


def _distance(given: BallEntries, known: BallEntries) -> float:
    """The largest difference, once the known filter has the shift and the factor that fit. Balls round 0 count as 0."""
    if not any(given) or not any(known) or len(given) != len(known):
        return inf
    shift = round(centre_of(given) - centre_of(known))
    moved = [entry.shift(shift) for entry in known]
    inner = sum(((one * other.adjoint())[0] for one, other in zip(given, moved)), acb(0))
    factor = inner / sum(entry.energy() for entry in moved)
    gaps = (gap for one, other in zip(given, moved) for gap in (one - other * factor).coefficients())
    return float(max((gap.abs_lower() for gap in gaps), default=arb(0)) / _norm(given))
