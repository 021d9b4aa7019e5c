"""What the rounding of lifting constants does to the filters that the steps compute.

Steps always reconstruct, so their identity shows no error. It comes from the constants instead, in each of which the
filters are linear.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import hypot
from typing import TYPE_CHECKING

from flint import acb, arb

from filterbank._internal import ScalarFilter
from laurent import Laurent
from numfield import Number
from numfield._internal import nearest_combination, newton, working_precision

from .chance import is_beyond_chance
from .thresholds import AGREES, CHANCE, NEAR_STEPS, PATIENCE, ROUNDS
from .units import magnitude, terminating_places

if TYPE_CHECKING:
    from lifting import Scheme


def tap_error(scheme: Scheme) -> float:
    """Give the error of a tap in a filter of norm 1, if each decimal constant was rounded."""
    units, norms = _units(scheme), [_norm(value) for value in scheme.analysis()]
    moves = [units.get(tap, 0.0) / abs(complex(tap)) for value in scheme.scale for tap in value.coefficients()]
    for place, value in _step_filters(scheme):
        gain = max(max(_sizes(slope), default=0.0) / norm for slope, norm in zip(_slopes(scheme, place, 0), norms))
        moves += [units.get(tap, 0.0) * gain for tap in value.coefficients()]
    return ROUNDS * hypot(*moves)


def leaks(analysis: Sequence[Laurent]) -> list[float]:
    """Give what a low-pass of norm 1 makes of the signal 1, -1, 1, ..., and what its high-pass makes of a constant."""
    return [abs(complex(value(point))) / _norm(value) for value, point in zip(analysis, (-1, 1))]


def is_leak_of_rounding(analysis: Sequence[Laurent], error: float) -> bool:
    """Tell whether two filters leak, and an error of their taps explains that. The high-pass's leak counts first."""
    low, high = leaks(analysis)
    return 0 < (high or low) <= min(4 * error, NEAR_STEPS)  # a sum of taps errs more than one does


def stands_for(scheme: Scheme, analysis: Sequence[ScalarFilter]) -> bool:
    """Tell whether the constants that give two filters, at any scale, round to a scheme's or are near beyond chance.

    The taps alone cannot tell: along a family of banks they may change far less than the constants do.
    """
    units = _units_by_place(scheme)
    if not units:
        return True
    moves = _moves_toward(scheme, analysis, units)
    if moves is None:
        return False
    sizes = [abs(float(move)) for move in moves]
    return all(size <= AGREES or is_beyond_chance(size * unit, 1) for size, unit in zip(sizes, units.values()))


def _moves_toward(
    scheme: Scheme, analysis: Sequence[ScalarFilter], units: Mapping[tuple[int, int], float]
) -> list[arb] | None:
    """Find by how many units each constant must move to give two filters at any scale; None if no move does."""
    damping, norms = (tap_error(scheme) * CHANCE) ** 2, [_norm(value) for value in scheme.analysis()]

    def across(filters: Sequence[ScalarFilter], factor: float, powers: range) -> list[acb]:
        """List the taps of those parts of two filters that no scale of the wanted ones gives."""
        parts = (_rest(_taps(one, powers), _taps(other, powers)) for one, other in zip(filters, analysis))
        return [tap * factor / norm for part, norm in zip(parts, norms) for tap in part]

    def correction(moves: list[arb]) -> list[arb]:
        """Give Gauss and Newton's step toward the filters."""
        moved = _moved(scheme, {at: Fraction(float(move) * units[at]) for at, move in zip(units, moves)})
        own = moved.analysis()
        powers = range(min(x.low for x in (*own, *analysis)), max(x.high for x in (*own, *analysis)) + 1)
        columns = [across(_slopes(moved, *at), unit, powers) for at, unit in units.items()]
        return [step.real for step in nearest_combination(columns, across(own, 1.0, powers), damping=damping)]

    with working_precision(256):
        return newton(correction, [0.0] * len(units), ROUNDS, steps=PATIENCE)


def _units_by_place(scheme: Scheme) -> dict[tuple[int, int], float]:
    """Give the last place of each decimal constant of the steps, by the place of its step and its power."""
    known = _units(scheme)
    return {
        (place, power): known[tap]
        for place, value in _step_filters(scheme)
        for power, tap in enumerate(value.coefficients(), value.low)
        if tap in known
    }


def _moved(scheme: Scheme, changes: Mapping[tuple[int, int], Fraction | int]) -> Scheme:
    """Add to some constants, each given by the place of its step and its power."""
    steps = list(scheme.steps)
    for (place, power), change in changes.items():
        steps[place] = replace(steps[place], filter=Laurent.monomial(power, change) + (steps[place].filter or 0))
    return replace(scheme, steps=tuple(steps), mirrored=False, bits=None)


def _step_filters(scheme: Scheme) -> Iterator[tuple[int, Laurent]]:
    return ((place, step.filter) for place, step in enumerate(scheme.steps) if step.filter is not None)


def _units(scheme: Scheme) -> dict[Number, float]:
    """Give the last place of each decimal constant. Their format fixes either the places or the significant digits."""
    filters = [*(value for _, value in _step_filters(scheme)), *scheme.scale]
    constants = [tap for value in filters for tap in value.coefficients() if tap]
    places = {tap: own for tap in constants if (own := terminating_places(tap)) is not None}
    most_places = max([1, *places.values()])
    most_digits = scheme.digits or max((own + magnitude(float(tap)) for tap, own in places.items()), default=0)
    return {tap: 10.0 ** -min(most_places, most_digits - magnitude(float(tap))) for tap in places}


def _slopes(scheme: Scheme, place: int, power: int) -> list[Laurent]:
    """Give what the two analysis filters gain as one constant grows by 1."""
    is_cancelled = scheme.steps[place].filter == Laurent.monomial(power, -1)  # a step's filter may not be 0
    change = -1 if is_cancelled else 1
    moved = _moved(scheme, {(place, power): change})
    return [(new - old) * change for new, old in zip(moved.analysis(), scheme.analysis())]


def _taps(value: ScalarFilter, powers: range) -> list[acb]:
    taps = dict(enumerate(value.balls(256), value.low)) if value else {}
    return [acb(taps.get(power, 0)).mid() for power in powers]


def _rest(taps: list[acb], direction: list[acb]) -> list[acb]:
    [share] = nearest_combination([direction], taps)
    return [tap - share * along for tap, along in zip(taps, direction)]


def _sizes(value: Laurent) -> list[float]:
    return [abs(complex(tap)) for tap in value.balls(53)]


def _norm(value: Laurent) -> float:
    return hypot(*_sizes(value))
