"""What a mistyped tap may have been, given an estimate of it: a slip of the hand undone, or the estimate itself."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import hypot, lcm, log, log10

from numfield import Number

from .._tables.equations import Direction, Residuals
from .._tables.flat import FlatTable, Tap
from .._tables.thresholds import (
    AGREES,
    CHANCE,
    DOUBLE_NOISE,
    DOUBLE_UNIT,
    LOST_DIGITS,
    MARGIN,
    MISTYPED,
    MOST_RESPELLINGS,
    STANDS_OUT,
)
from .evidence import ROUNDING
from .respellings import near_respellings, spelled
from .slips import bare_value, spelling


@dataclass(frozen=True)
class Spelling:
    """Other taps for some places; the surprise of that slip; and how well the identity fixes their values."""

    taps: dict[int, Tap]
    cost: float
    error: float


def spellings_near(errors: Residuals, ways: list[Direction], moves: dict[int, float], level: float) -> list[Spelling]:
    """The spellings that a fit suggests. For several slips, each has its likeliest one, or each has its estimate."""
    options = [list(_spellings_of(errors, way, moves, level)) for way in ways]
    if len(ways) == 1 or not all(options):
        return options[0] if len(ways) == 1 else []
    picks = [[own[end] for own in options] for end in (0, -1)]
    return [
        Spelling(
            {k: tap for one in pick for k, tap in one.taps.items()},
            sum(one.cost for one in pick),
            max(one.error for one in pick),
        )
        for pick in picks
    ]


def _spellings_of(errors: Residuals, way: Direction, moves: dict[int, float], level: float) -> Iterator[Spelling]:
    """What the taps of one direction may have been: by a slip of the hand, and last by their estimate."""
    table, (place, sign) = errors.table, way[0]
    tap, move = table.taps[place], moves[place]
    deviation = max(level, ROUNDING) / (hypot(*errors.slope(way, moves)) or DOUBLE_UNIT) + abs(move) * DOUBLE_UNIT
    error = max(MARGIN * deviation, AGREES * errors.units[place])
    if abs(move) <= MISTYPED * errors.units[place] or abs(move) <= least_typo(table, is_by_hand=True):
        return
    if len({abs(errors.point[k]) for k, _ in way}) > 1:
        yield from _exchanges(table, way, moves, error)
        return

    def copied(new: Tap) -> dict[int, Tap]:
        """The direction's taps, which are equal up to their signs."""
        return {
            k: replace(_with_number_of(table.taps[k], new, sign * own), is_estimate=new.is_estimate) for k, own in way
        }

    estimate = replace(tap, value=tap.value + Fraction(move))
    for new, cost in _slips_of_the_hand(table, tap, estimate, error):
        if abs(float(new.value - tap.value)) > MISTYPED * errors.units[place]:
            yield Spelling(copied(new), cost, error)
    if abs(move) <= max(error / 2, least_typo(table, is_by_hand=False)):
        return
    unit = format_unit(table, tap)
    sizes = 2 * log(table.largest / unit + 2)  # any size is as likely as any other, on a logarithmic scale
    cost = log(abs(move) * sizes / max(2 * deviation, unit))
    # Filters often repeat a tap. That is no proof, since the identity itself may force two taps to be equal.
    for twin in _copies(table, tap, float(estimate.value), error):
        yield Spelling(copied(twin), cost - log(STANDS_OUT), error)
    places = round(-log10(unit / float(tap.factor)))
    new = replace(tap, value=Number(spelled(bare_value(estimate), places)) * tap.factor, places=places, unit=unit)
    yield Spelling(copied(as_estimate(new, error)), cost, error)


def _exchanges(table: FlatTable, way: Direction, moves: dict[int, float], error: float) -> Iterator[Spelling]:
    """Two neighbours that were swapped; or a real and an imaginary part that were added, since an i was lost."""
    (j, _), (k, _) = way
    first, second = table.taps[j], table.taps[k]
    if lacks_i(table, k):
        yield Spelling({n: _restored(table, table.taps[n], first, moves[n], error) for n in (j, k)}, 0.0, error)
    elif abs(table.floats[j] + moves[j] - table.floats[k]) <= error:
        yield Spelling({j: _with_number_of(first, second, 1), k: _with_number_of(second, first, 1)}, 0.0, error)


def _restored(table: FlatTable, tap: Tap, like: Tap, move: float, error: float) -> Tap:
    """A part of a complex tap after a move: another number of the table if one is that near, or else the estimate."""
    estimate = replace(like, value=tap.value + Fraction(move), imaginary=tap.imaginary)
    twin = next(_copies(table, tap, float(estimate.value), error), None)
    if twin is not None:
        return twin
    places = round(-log10(format_unit(table, like) / float(like.factor)))
    value = Number(spelled(bare_value(estimate), places)) * like.factor
    return as_estimate(replace(estimate, value=value, places=places), error)


def _with_number_of(tap: Tap, other: Tap, sign: int) -> Tap:
    return replace(tap, value=other.value * sign, unit=other.unit, places=other.places, factor=other.factor)


def _copies(table: FlatTable, tap: Tap, estimate: float, error: float) -> Iterator[Tap]:
    """The tap with the size of any other that is near an estimate, the nearest first."""
    near = {abs(x): other for x, other in zip(table.floats, table.taps) if x and abs(abs(x) - abs(estimate)) <= error}
    for size in sorted(near, key=lambda size: abs(size - abs(estimate)))[:2]:
        yield _with_number_of(tap, near[size], 1 if float(near[size].value) * estimate > 0 else -1)


def _slips_of_the_hand(table: FlatTable, tap: Tap, estimate: Tap, error: float) -> Iterator[tuple[Tap, float]]:
    """The taps near an estimate from which a slip leads to the given one, each with the surprise of that slip."""
    near = float(estimate.value)
    if abs(float(tap.value) + near) <= error:
        yield replace(tap, value=-tap.value), 0.0
    if tap.places is not None:
        yield from _respelled(table, tap, estimate, error)
    elif not tap.unit:
        yield from _short_multiples(table, tap, near, error)


def _respelled(table: FlatTable, tap: Tap, estimate: Tap, error: float) -> Iterator[tuple[Tap, float]]:
    """The decimals near an estimate that are one slip from a tap, each with all the places of the table's format."""
    unit, factor = format_unit(table, tap), float(tap.factor)
    cost = log(10 * len(spelling(tap)))  # of one digit in one place
    usual = round(-log10(unit / factor)) if table.form == "typed" else 0
    has_fixed_places = table.form == "typed" and len(set(_other_units(table, tap))) == 1
    for text in near_respellings(spelling(tap), bare_value(estimate), error / factor)[:MOST_RESPELLINGS]:
        places = len(text.partition(".")[2])
        needed = len(text.partition(".")[2].rstrip("0")) if table.form == "typed" else places
        if needed > usual and has_fixed_places:
            continue
        yield replace(tap, value=Number(text) * tap.factor, unit=unit, places=max(needed, usual)), cost
        if places < usual:  # a digit too many has pushed the last one out, and only the estimate gives that
            value = Number(spelled(bare_value(estimate), usual)) * tap.factor
            yield as_estimate(replace(tap, value=value, unit=unit, places=usual), error), cost + log(10)


def _short_multiples(table: FlatTable, tap: Tap, estimate: float, error: float) -> Iterator[tuple[Tap, float]]:
    """An exact tap near an estimate that is a multiple of what divides its neighbours, or of a simple part of that."""
    others = [one.value for one in table.taps if one.entry == tap.entry and one.value and not one.unit and one != tap]
    if not others:
        return
    ratios = [ratio.as_fraction() for value in others if (ratio := value / others[0]).is_rational]
    step = others[0] / lcm(*(ratio.denominator for ratio in ratios))
    multiple = Fraction(estimate / float(step)).limit_denominator(MARGIN)
    if abs(float(step * multiple) - estimate) <= error < abs(float(step)) * CHANCE:
        yield replace(tap, value=step * multiple), log(MARGIN * multiple.denominator * (abs(multiple.numerator) + 1))


def format_unit(table: FlatTable, tap: Tap) -> float:
    """The unit that a tap would have if it were typed like its neighbours, since a typo may have changed its length."""
    others = _other_units(table, tap)
    if not others or not tap.unit:
        return tap.unit or table.least_unit
    return min(max(tap.unit, min(others)), max(others))


def _other_units(table: FlatTable, tap: Tap) -> list[float]:
    return [one.unit for one in table.taps if one.entry == tap.entry and one.unit and one.value and one != tap]


def least_typo(table: FlatTable, is_by_hand: bool) -> float:
    """The size below which an error is the computation's. Floats were never typed, and may once have been narrower."""
    if table.form == "float32":
        return LOST_DIGITS * table.largest
    if table.form == "float64":
        return (DOUBLE_NOISE if is_by_hand else LOST_DIGITS) * table.largest
    return 0.0 if is_by_hand else DOUBLE_NOISE * table.largest


def as_estimate(tap: Tap, error: float) -> Tap:
    return replace(tap, unit=max(tap.unit, error / 2), is_estimate=True)


def lacks_i(table: FlatTable, place: int) -> bool:
    return table.taps[place].imaginary and not table.floats[place]
