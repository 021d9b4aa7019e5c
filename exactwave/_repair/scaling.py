"""A table at our scale, with its true errors for units, and with the taps that rounding may have made 0."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import floor, hypot, log10

from flint import acb, arb

from numfield import Number
from numfield._internal import working_precision

from .._tables.equations import Form, identity, spread, usual_gain, usual_signed_gain, value_at
from .._tables.flat import FlatTable, TableEntry, Tap
from .._tables.moments import Apparent
from .._tables.scales import scales
from .._tables.thresholds import AGREES, MARGIN
from .._verdicts.edits import Place
from .rationals import on_grid


@dataclass(frozen=True)
class FilterScale:
    """What a filter is divided by. It is exact if it is a convention's or an exact filter's; else the one that fits."""

    value: Number
    is_exact: bool = True

    def __truediv__(self, other: "FilterScale") -> "FilterScale":
        return FilterScale(self.value / other.value, self.is_exact and other.is_exact)


def filter_scales(apparent: Apparent) -> dict[Place, FilterScale] | None:
    """The scales at which the identity holds and, with a dual side, the primal low-pass has a sum of size 1.

    None if a filter has nothing in common with its dual.
    """
    table = apparent.table
    groups = identity(table).gains
    gains = [_gain(apparent, group) for group in groups]
    if not all(map(all, groups)) or not all(gain.value for gain in gains):
        return None
    gains *= table.filter_count // len(gains)  # a frame has one for all
    if not table.has_dual:
        return {(0, place): _root(gain, table) for place, gain in enumerate(gains)}
    first = _primal_scale(apparent) or _root(gains[0], table)
    return {(side, place): gain / first if side else first for place, gain in enumerate(gains) for side in (0, 1)}


def _gain(apparent: Apparent, forms: list[Form]) -> FilterScale:
    table = apparent.table
    with working_precision(table.bits):
        gain = sum((value_at(form, table.balls) for form in forms), arb(0)) / len(forms)
        usual = usual_signed_gain(float(gain), table.dilation)
        error = spread(forms[0], [*table.floats, 1.0], [*apparent.errors, 0.0])
        is_usual = abs(gain - usual) < _margin(table) * error
        return FilterScale(Number(usual * table.dilation)) if is_usual else _fitted(gain * table.dilation, table)


def _margin(table: FlatTable) -> float:
    """Exact taps can be kept only at an exact scale."""
    return MARGIN if any(tap.value and not tap.unit for tap in table.taps) else AGREES


def _fitted(value: arb, table: FlatTable) -> FilterScale:
    return FilterScale(Number(on_grid(value, table.bits // 3 - floor(log10(abs(float(value)) or 1)))), False)


def _root(gain: FilterScale, table: FlatTable) -> FilterScale:
    if gain.is_exact:
        return FilterScale(abs(gain.value).sqrt())
    with working_precision(table.bits):
        return _fitted(abs(gain.value.ball(table.bits)).sqrt(), table)


def _primal_scale(apparent: Apparent) -> FilterScale | None:
    table = apparent.table
    if table.multiplicity > 1:
        return FilterScale(abs(scales(table.bank([tap.value for tap in table.taps]))[0][0]))
    span = table.spans[TableEntry(0, 0)]
    parts = [sum((table.taps[k].value for k in span[part :: table.parts]), Number(0)) for part in range(table.parts)]
    size, error = hypot(*map(float, parts)), hypot(*(apparent.errors[k] for k in span))
    if size < 2 * AGREES * error:
        return None
    if table.parts == 1 and not any(table.taps[k].unit for k in span):
        return FilterScale(abs(parts[0]))
    with working_precision(table.bits):
        total = abs(acb(*(part.ball(table.bits).real for part in parts)))
        usual = usual_gain(size**2, table.dilation)
        is_usual = abs(total - arb(usual).sqrt()) < _margin(table) * error
        return FilterScale(Number(usual).sqrt()) if is_usual else _fitted(total, table)


def normalised_table(apparent: Apparent, divisors: dict[Place, FilterScale]) -> FlatTable:
    """Each number over its filter's scale, with its error for its unit."""
    table = apparent.table
    sizes = {place: abs(float(scale.value)) for place, scale in divisors.items()}
    inverses = {place: 1 / scale.value for place, scale in divisors.items()}
    coarsest = {entry: max(apparent.errors[k] for k in span) for entry, span in table.spans.items()}

    def scaled(tap: Tap, error: float) -> Tap:
        place = tap.entry.side, tap.entry.filter
        if not tap.unit:
            error = 0.0 if divisors[place].is_exact or not tap.value else max(table.least_unit, coarsest[tap.entry])
        return Tap(tap.entry, tap.power, tap.imaginary, tap.value * inverses[place], error / sizes[place])

    result = table.with_taps([scaled(tap, error) for tap, error in zip(table.taps, apparent.errors)])
    return result.padded(dict(_lost_ends(apparent)))


def _lost_ends(apparent: Apparent) -> Iterator[tuple[TableEntry, tuple[int, int]]]:
    """How many taps such as 0.0000 stood before and after each entry, if all were lists of one length from z^0 on."""
    table = apparent.table
    spare = (table.printed_zeros - sum(not value for value in table.floats)) // table.parts
    length = -(-(len(table.taps) // table.parts + spare) // len(table.spans))
    start = min(tap.power for tap in table.taps)
    for entry, span in table.spans.items() if spare > 0 else ():
        low, high = table.taps[span[0]].power, table.taps[span[-1]].power
        room = max(length - (high - low + 1), 0)
        before = low - (0 if 0 <= start <= spare else start)
        counts = (before, room - before) if 0 <= before <= room and start >= 0 else (room, room)
        if apparent.symmetry(entry):
            counts = (min(counts),) * 2
        yield entry, table.where_small(entry, *counts)
