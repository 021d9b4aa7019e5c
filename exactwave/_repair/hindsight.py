"""The typos of a table, once the bank that it stands for is known.

Beside that bank a slip of two units shows, which the identity could not see; an estimate gets its true digits; and a
tap that is hardly worse than the others turns out to have been noise.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import log10

from flint import arb

from .._tables.flat import FlatTable, Tap
from .._tables.thresholds import FEWEST_SIZES, MISTYPED, ROUNDS, STANDS_OUT
from .._verdicts.spellings import format_unit, least_typo
from .rationals import on_grid


def with_hindsight(table: FlatTable, corrected: FlatTable, targets: Sequence[arb]) -> FlatTable:
    """The table as it should have been typed, given the true value of each number at its own scale."""
    gaps = [abs(float(target - value)) for target, value in zip(targets, table.balls)]
    suspects = [k for k, (old, new) in enumerate(zip(table.taps, corrected.taps)) if old.value != new.value]
    usual = max((gap for k, gap in enumerate(gaps) if k not in suspects), default=0.0)
    least = usual * (STANDS_OUT if usual > MISTYPED * max(table.units) else MISTYPED)
    wrong = [k for k in suspects if gaps[k] >= least] or _outliers(table, gaps)
    taps = list(table.taps)
    for k in wrong:
        tap = corrected.taps[k]
        gap = abs(float(targets[k] - corrected.balls[k]))
        is_right = k in suspects and not tap.is_estimate and gap <= max(ROUNDS * format_unit(table, taps[k]), usual)
        taps[k] = tap if is_right or tap.places is None else _respelled(table, taps[k], tap, targets[k])
    return table.with_taps(taps)


def _outliers(table: FlatTable, gaps: list[float]) -> list[int]:
    """The places of one number that is off, while all the others are right, or far better."""
    sizes = [abs(value) for value in table.floats]
    if len({size for size, tap in zip(sizes, table.taps) if tap.unit}) < FEWEST_SIZES:
        return []
    worst = sizes[gaps.index(max(gaps))]
    wrong = [k for k, tap in enumerate(table.taps) if sizes[k] == worst and gaps[k] > MISTYPED * tap.unit > 0]
    others = [(gaps[k], tap.unit) for k, tap in enumerate(table.taps) if k not in wrong and tap.unit]
    if table.form in ("typed", "fixed point") and all(gap <= ROUNDS * unit for gap, unit in others):
        return wrong
    least = max([least_typo(table, is_by_hand=False), *(STANDS_OUT * max(pair) for pair in others)])
    return [k for k in wrong if gaps[k] > least]


def _respelled(table: FlatTable, typed: Tap, tap: Tap, target: arb) -> Tap:
    """A tap as its true value rounds, in the table's format."""
    places = round(-log10(format_unit(table, typed) / float(tap.factor)))
    value = tap.factor * on_grid(target / tap.factor.ball(table.bits).real, places)
    return replace(tap, value=value, places=places, is_estimate=False)
