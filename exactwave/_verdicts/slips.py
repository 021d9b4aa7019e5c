"""Finding the mistyped taps of a table.

One tap, or one set of equal taps, is freed at a time. It is a slip if the identity's error then falls to the table's
rounding, or by more than chance would explain: with m equations, a free tap cuts a random error to the part ρ with
a probability of about ρ^(m-1). Floats do all of this, as what it finds is a proposal, and is shown.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice, pairwise
from math import fsum, hypot, log, log10, sqrt
from operator import mul

from numfield import Number
from numfield._internal import working_precision

from .._tables.equations import Direction, Residuals, identity, least_squares, usual_gain, value_at
from .._tables.flat import FEWEST_PLACES, SIDES, FlatTable, Tap
from .._tables.moments import moment_forms
from .respellings import nearest_respelling, spelled

_MOST_SLIPS = 3
_SUM_RULES = 3  # so many may speak for a correction
_SHORTLIST = 8  # of the directions that look best to first order, so many are fitted
_ROUNDING = sqrt(1 / 12)  # the deviation of a rounding error, in units
_AT_ROUNDING = 0.8
_CHANCE, _CHANCE_ABOVE_ROUNDING = log(1e-3), log(1e-6)
_NO_CHANCE = log(1e-15)  # one tap that fits so well is wrong, though no slip of the hand is seen
_LEAST_FALL = 30  # of an error that does not reach the rounding
_LEAST_SLIP, _LEAST_OF_SEVERAL = 2.5, 300  # in units. Several small ones are noise
DOUBLE_NOISE = 1e-11
_GAIN_SLACK = (1, 0.75, 1.3)  # a gross slip may bring a gain nearer to another usual one than to its own
_GROSS = 0.05  # a change past this part of the largest tap is more than a mended decimal


@dataclass(frozen=True)
class Slip:
    """A mistyped tap: `index` is its power of z, and `entry` its row and column in a matrix filter."""

    side: str
    filter: int
    index: int
    was: str
    now: str
    entry: tuple[int, int] | None = None

    def __str__(self) -> str:
        where = f"{self.side}[{self.filter}]" + ("" if self.entry is None else f", entry {self.entry}")
        return f"the tap at z^{self.index} of {where} is {self.was}, and should be {self.now}"


def slips_between(table: FlatTable, corrected: FlatTable) -> tuple[Slip, ...]:
    """The taps that differ, but for those that only ended early."""
    slips = []
    for start in range(0, len(table.taps), table.parts):
        was, now = (one.taps[start : start + table.parts] for one in (table, corrected))
        if any(_is_changed(old, new) for old, new in zip(was, now)):
            side, number, *entry = was[0].entry
            place = (entry[0], entry[1]) if table.multiplicity > 1 else None
            slips.append(Slip(SIDES[side], number, was[0].power, _text(was), _text(now), place))
    return tuple(slips)


def _is_changed(old: Tap, new: Tap) -> bool:
    own_rounding = (
        0 if old.places is None or old.places < FEWEST_PLACES else 10.0**-old.places * abs(float(old.factor)) / 2
    )
    return abs(float(new.value - old.value)) > own_rounding


def _text(parts: Sequence[Tap]) -> str:
    real, *imaginary = (str(tap.value) if tap.places is None else spelled(_decimal(tap), tap.places) for tap in parts)
    if not imaginary or not parts[1].value:
        return real
    return f"{real}{'' if imaginary[0].startswith('-') else '+'}{imaginary[0]}*i"


def _decimal(tap: Tap) -> Fraction:
    """The tap without its factor."""
    value = tap.value / tap.factor
    return value.as_fraction() if value.is_rational else Fraction(value.decimal(40))


def mended(table: FlatTable) -> FlatTable:
    """The table with its slips corrected. A corrected tap's unit says how well it is known."""
    wide = _widened(table)
    equations = identity(wide)
    free = Residuals(wide, equations.at_any_scale())
    if free.is_rounding():
        return table
    gains = [float(value_at(group[0], wide.balls)) for group in equations.gains]
    usual = dict.fromkeys(tuple(usual_gain(gain * factor, table.dilation) for gain in gains) for factor in _GAIN_SLACK)
    trials = [free, *(Residuals(wide, equations.with_gains(own)) for own in usual)]
    given = set(table.places)
    directions = [direction for direction in _directions(wide) if all(wide.places[k] in given for k, _ in direction)]
    fits = [fit for errors in trials for fit in _pursuit(errors, directions)]
    best = min((fit for fit in fits if fit.is_convincing), key=lambda fit: _doubt(wide, fit), default=None)
    if best is None or not all(_is_slip(wide, k, tap) for k, tap in best.taps.items()):
        return table
    corrected = {wide.places[k]: tap for k, tap in best.taps.items()}
    fixed = table.with_taps([corrected.get(place, tap) for place, tap in zip(table.places, table.taps)])
    return fixed if all(any(fixed.floats[k] for k in span) for span in fixed.spans.values()) else table


def _widened(table: FlatTable) -> FlatTable:
    """The table with the errors that its digits do not show.

    Small taps may be printed to more places than the large ones, but were seldom computed to more. And beyond a small
    end, some taps may have been rounded to 0.
    """
    least = {entry: max(table.taps[k].unit for k in span) / 10 for entry, span in table.spans.items()}
    even = table.with_taps([replace(tap, unit=tap.unit and max(tap.unit, least[tap.entry])) for tap in table.taps])
    return even.padded({entry: table.where_small(entry, 2 * table.dilation, 2 * table.dilation) for entry in least})


def _doubt(table: FlatTable, fit: _Fit) -> float:
    """Of fits with one chance, as two signs in a short filter have, the better leaves the low-pass the larger sum."""
    taps = [fit.taps.get(k, tap) for k, tap in enumerate(table.taps) if tap.entry == (0, 0, 0, 0) and not tap.imaginary]
    values = [float(tap.value) for tap in taps]
    return fit.chance - abs(fsum(values)) / (hypot(*values) or 1)


def _is_slip(table: FlatTable, place: int, now: Tap) -> bool:
    """Doubles were computed and never typed, and the computation's errors reach their twelfth digit."""
    return not table.is_double or abs(float(now.value - table.taps[place].value)) > DOUBLE_NOISE * table.largest


def _sum_rule_chance(errors: Residuals, moves: dict[int, float], level: float) -> float:
    """The logarithm of the chance that moves restore by accident the first few sum rules that they do restore."""
    table, chance = errors.table, 0.0
    for entry, span in table.spans.items():
        if entry.filter or table.multiplicity > 1 or not any(k in span for k in moves):
            continue
        for forms in islice(moment_forms(table, entry), _SUM_RULES):
            rows = [{k: float(c) for c, k, _ in form} for form in forms]
            allowed = [6 * level * hypot(*(c * errors.units[k] for k, c in row.items())) for row in rows]
            before = [fsum(c * errors.point[k] for k, c in row.items()) for row in rows]
            after = [was + fsum(row.get(k, 0) * move for k, move in moves.items()) for row, was in zip(rows, before)]
            if any(abs(moment) > bound for moment, bound in zip(after, allowed)):
                break
            chance += min((log(bound / abs(was)) for was, bound in zip(before, allowed) if abs(was) > bound), default=0)
    return chance


def _directions(table: FlatTable) -> list[Direction]:
    """One tap; the equal taps of a filter, of a side or of the bank; two neighbours swapped; a lost i."""
    equal: dict[tuple[float, ...], list[tuple[int, int]]] = defaultdict(list)
    for k, (tap, value) in enumerate(zip(table.taps, table.floats)):
        for depth in range(3) if value else ():
            equal[abs(value), *tap.entry[:depth]].append((k, 1 if value > 0 else -1))
    directions: list[Direction] = [((k, 1),) for k in range(len(table.taps))]
    directions += dict.fromkeys(tuple(group) for group in equal.values() if len(group) > 1)
    for span in table.spans.values():
        directions += [
            ((j, 1), (k, -1))
            for j, k in pairwise(span)
            if table.parts == 1 or (table.taps[k].imaginary and not table.floats[k])
        ]
    return directions


@dataclass(frozen=True)
class _Fit:
    """Corrected taps by their places, and the logarithm of the chance that they fit so well by accident."""

    taps: dict[int, Tap]
    chance: float
    is_convincing: bool


def _pursuit(errors: Residuals, directions: list[Direction]) -> Iterator[_Fit]:
    """Fits with one direction, then with the best of them and another, and so on."""
    equations = len(
        {f"{abs(e) * size:.5e}" for e, size in zip(errors.errors, errors.spreads) if abs(e) > 1e-3}
    )  # symmetry repeats some
    distinct = len({abs(value) for value in errors.table.floats})
    slopes = [errors.slope(direction, {}) for direction in directions]
    chosen: list[Direction] = []
    left = errors.errors
    for _ in range(min(_MOST_SLIPS, equations, (distinct + 1) // 2)):
        ranked = sorted(zip(directions, slopes), key=lambda pair: -abs(_dot(pair[1], left)) / (hypot(*pair[1]) or 1))
        trials = [[*chosen, direction] for direction, _ in ranked if direction not in chosen][:_SHORTLIST]
        fitted = [(trial, moves, errors.after(moves)) for trial in trials for moves in _best_moves(errors, trial)]
        if not fitted:
            return
        for trial, moves, rest in fitted:
            yield _judged(errors, trial, moves, rest, equations - len(trial), len(directions))
        chosen, _, left = min(fitted, key=lambda fit: hypot(*fit[2]))
        if _level(left) <= _AT_ROUNDING:
            return


def _dot(first: Sequence[float], second: Sequence[float]) -> float:
    return sum(map(mul, first, second))


def _level(errors: Sequence[float]) -> float:
    return hypot(*errors) / sqrt(len(errors))


def _best_moves(errors: Residuals, directions: list[Direction]) -> Iterator[dict[int, float]]:
    """The moves that leave the least error, by Gauss–Newton from the table as it is and from a changed sign."""
    place, sign = directions[-1][0]
    is_gross = _level(errors.errors) * errors.table.least_unit > abs(errors.point[place]) * 1e-3
    for start in (0.0, -2 * sign * errors.point[place])[: 1 + is_gross]:
        steps = [0.0] * (len(directions) - 1) + [start]
        for _ in range(8):
            moves = _moves(directions, steps)
            slopes, left = [errors.slope(direction, moves) for direction in directions], errors.after(moves)
            with working_precision(128):
                change = [float(x) for x in least_squares(slopes, left)]
            steps = [step - amount for step, amount in zip(steps, change)]
            if not hypot(*steps) < 1e3 * errors.table.largest:
                break
            if hypot(*change) <= max(errors.table.least_unit / 10, hypot(*steps) * 1e-14):
                yield _moves(directions, steps)
                break


def _moves(directions: list[Direction], steps: list[float]) -> dict[int, float]:
    moves: dict[int, float] = defaultdict(float)
    for direction, step in zip(directions, steps):
        for k, sign in direction:
            moves[k] += sign * step
    return dict(moves)


def _judged(
    errors: Residuals, directions: list[Direction], moves: dict[int, float], rest: list[float], spare: int, choices: int
) -> _Fit:
    """How far a fit is to be believed, with `spare` equations left over and so many `choices` of a direction."""
    before = _level(errors.errors)
    rounding = max(1.0, before * 1e-14)  # floats lose the rest
    after = max(_level(rest), _ROUNDING * rounding)
    is_at_rounding = after <= _AT_ROUNDING * rounding
    if after * (1 if is_at_rounding else _LEAST_FALL) >= before:
        return _Fit({}, 0.0, False)
    chance = spare * log(after / before) + len(directions) * log(choices) + _sum_rule_chance(errors, moves, after)
    is_sole = is_at_rounding and len(directions) == 1
    taps: dict[int, Tap] = {}
    is_plausible = True
    for direction in directions:
        unit = max(errors.units[k] for k, _ in direction)
        error = max(8 * after / (hypot(*errors.slope(direction, moves)) or 1e-300), unit)
        size = min(abs(moves[k]) for k, _ in direction)
        if not max((_LEAST_SLIP if len(directions) == 1 else _LEAST_OF_SEVERAL) * unit, error / 2) < size:
            return _Fit({}, 0.0, False)
        corrections = {k: _corrected(errors, k, moves[k], error) for k, _ in direction}
        taps |= {k: tap for k, (tap, _) in corrections.items()}
        is_equal = len({abs(errors.point[k]) for k, _ in direction}) == 1
        if all(is_explained for _, is_explained in corrections.values()) or _is_lost_i(errors.table, direction):
            chance += min(log(30 * error / size) / 2, -1)
            is_plausible &= is_at_rounding or size > 300 * error
        elif size < DOUBLE_NOISE * errors.table.largest:  # it comes of the computation
            return _Fit({}, 0.0, False)
        else:
            is_plausible &= (
                is_equal
                and is_at_rounding
                and (is_sole or spare > 1)
                and (size < _GROSS * errors.table.largest or (is_sole and spare > 1))
            )
    is_plausible |= len(directions) == 1 and is_equal and chance < _NO_CHANCE
    return _Fit(taps, chance, is_plausible and chance < (_CHANCE if is_at_rounding else _CHANCE_ABOVE_ROUNDING))


def _is_lost_i(table: FlatTable, direction: Direction) -> bool:
    return table.taps[direction[-1][0]].imaginary and not table.floats[direction[-1][0]] and len(direction) == 2


def _corrected(errors: Residuals, place: int, move: float, error: float) -> tuple[Tap, bool]:
    """A tap after a move, and whether a slip of the hand explains that: it is then another tap, or a respelling."""
    table, tap = errors.table, errors.table.taps[place]
    estimate = tap.value + Fraction(move)
    near = float(estimate)
    other, value = min(zip(table.taps, table.floats), key=lambda pair: abs(abs(pair[1]) - abs(near)))
    if value and abs(abs(value) - abs(near)) <= error:
        signed = other.value if value * near > 0 else -other.value
        return replace(tap, value=signed, unit=other.unit and error, places=other.places, factor=other.factor), True
    size = abs(float(tap.factor))
    places = round(-log10((tap.unit or errors.table.least_unit) / size))
    decimal = _decimal(replace(tap, value=estimate))
    was = spelled(_decimal(tap), tap.places or 0)
    text = nearest_respelling(was, decimal, error / size) if tap.places is not None or str(tap.value) == was else None
    if text is not None and tap.places is None:
        return replace(tap, value=Number(text)), True
    typed = text or spelled(decimal, places)
    return replace(
        tap, value=Number(typed) * tap.factor, unit=error, places=len(typed.partition(".")[2])
    ), text is not None
