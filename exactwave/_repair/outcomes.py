"""The best that a normalised table gives: the one bank that it stands for, an exact one beside it, or digits."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from math import ceil, log10

from flint import arb

from filterbank import Bank
from filterbank._internal import AnyBank, lowpass_gram, rounded_bank, rows_of
from laurent import Laurent, LaurentMatrix
from numfield import LimitError
from numfield._internal import import_on_demand, working_precision

from .._tables.chance import free_parameters, is_beyond_chance, rounds_to
from .._tables.flat import FlatTable, TableEntry
from .._tables.moments import Apparent
from .._tables.thresholds import AGREES, LOST_DIGITS, SAME_BANK, STANDS_OUT
from .fitting.polish import SingularError
from .fitting.structure import Fit, asymmetric_fit, best_fit, plainest_fit
from .identifying.algebraic import recognised
from .identifying.pins import pinned
from .identifying.two_bands import KnownLowpasses, from_catalogue, from_roots, is_two_band, two_band_bank
from .rationals import on_grid
from .result import DIGITS, Outcome, RepairRequest

if not import_on_demand(globals()):
    from .nearest.candidates import nearest


@dataclass(frozen=True)
class FoundBank:
    """A bank with the table's filters, and its name in the catalogue."""

    bank: AnyBank
    outcome: Outcome
    name: str | None = None
    notes: tuple[str, ...] = ()


def best_bank(table: FlatTable, typed: Apparent, reach: float, request: RepairRequest) -> FoundBank | None:
    """The bank of a normalised table, given what held of it as it was typed; None if there is none within the reach."""
    is_flip = is_two_band(table)  # then the high-pass filters follow from the low-pass ones
    core = table.lowpasses() if is_flip else table
    if is_flip and request.may_identify and (known := _named(core, typed.noise > 0, request.largest_degree)):
        return FoundBank(two_band_bank(table, known), "identified", known.name)
    fit, notes = _filtering(best_fit(core, reach, _least_orders(core, typed))), []
    if fit is None and request.tolerance is not None:  # only one who permits a move can mean another filter
        fit = _filtering(asymmetric_fit(core, reach))
        notes = ["no bank so near has the table's structure, so that was given up"]
    if fit is None:
        return None
    fit = _without_accidents(fit, reach) if request.may_identify else plainest_fit(fit, reach) or fit
    if is_flip and (known := _by_roots(fit, request.largest_degree)):
        return FoundBank(two_band_bank(table, known), "identified", known.name)
    return _from_fit(table, fit, reach, max(request.digits or 0, DIGITS), notes)


def _least_orders(table: FlatTable, typed: Apparent) -> dict[TableEntry, int]:
    """The orders that the scalar filters of a noisy table showed as they were typed."""
    if typed.noise > 0 and table.multiplicity == 1:
        return {entry: typed.order(entry) for entry in table.spans}
    return {}


def _filtering(fit: Fit | None) -> Fit | None:
    """A fit, unless its low-pass has shrunk to a delay, which meets the identity but filters nothing."""
    if fit is None or (table := fit.structure.table).multiplicity > 1 or table.has_dual:
        return fit

    def count(values: Sequence[float]) -> int:
        places = table.spans.get(TableEntry(0, 0), ())
        return len({table.taps[k].power for k in places if abs(values[k]) > table.least_unit / STANDS_OUT})

    return None if count([*map(float, fit.solution.point(0))]) == 1 < count(table.floats) else fit


def _from_fit(table: FlatTable, fit: Fit, reach: float, places: int, notes: list[str]) -> FoundBank:
    """The first that can be had: the solution as algebraic numbers, an exact bank beside it, or its digits."""

    def whole(entries: dict[TableEntry, Laurent]) -> AnyBank:
        if is_two_band(table):
            return two_band_bank(table, KnownLowpasses(tuple(entries.values())))
        return table.assembled(entries)

    with suppress(SingularError):
        if entries := _identified(fit, reach):
            return FoundBank(whole(entries), "identified")
    if not fit.solution.freedom:
        notes = [*notes, "the table stands for one bank, but that lies in too large a field"]
    with suppress(SingularError):
        if entries := nearest(fit, places):
            return FoundBank(whole(entries), "nearest", notes=tuple(notes))
    return FoundBank(rounded_bank(whole(_decimals(fit, places)), places + 2), "polished", notes=tuple(notes))


def _named(table: FlatTable, is_noisy: bool, largest_degree: int) -> KnownLowpasses | None:
    """The catalogue's low-pass filters that lie within a table's error, if that is evidence enough."""
    error = max(table.units)
    within = max(AGREES * error, min(STANDS_OUT * error, LOST_DIGITS) if is_noisy else 0.0)
    known = from_catalogue(table, table.balls, within, largest_degree)
    if known is None:
        return None
    with working_precision(table.bits):
        filters = [rows_of(value)[0][0] for value in known.lowpasses]
        taps = [dict(enumerate(value.balls(table.bits), value.low)) for value in filters]
        point = [
            taps[tap.entry.side][tap.power].real if tap.power in taps[tap.entry.side] else arb(0) for tap in table.taps
        ]
    is_rounding = not is_noisy and rounds_to(_gaps(table, point), table.units)
    return known if is_rounding or _is_no_accident(table, point) else None


def _gaps(table: FlatTable, point: Sequence[arb]) -> list[float]:
    with working_precision(table.bits):
        return [abs(float(x - y)) for x, y in zip(point, table.balls[:-1])]


def _is_no_accident(table: FlatTable, point: Sequence[arb], most_parameters: int | None = None) -> bool:
    """Whether a bank is nearer to a table than a random table would be to any candidate."""
    gaps = _gaps(table, point)
    # A bank that misses the table by more than its error must be so near that one parameter would be evidence enough.
    parameters = free_parameters(table.floats, max(gaps)) if max(gaps) <= AGREES * max(table.units) else 1
    return is_beyond_chance(max(gaps) * table.dilation**0.5, min(parameters, most_parameters or parameters))


def _without_accidents(fit: Fit, reach: float) -> Fit:
    """A fit with free parameters in place of an isolated one that the table may have come near by accident.

    Isolated solutions are so many that one which rounds to a coarse table is no evidence.
    """
    table, point = fit.structure.table, fit.solution.point(0)
    if fit.solution.freedom or _is_no_accident(table, point, 1):
        return fit
    plainest = plainest_fit(fit, reach)
    if plainest is None or not plainest.solution.freedom:  # the table's shape allows no other bank
        return fit
    return fit if _is_no_accident(table, point, plainest.solution.freedom) else plainest


def holds(bank: Bank) -> bool:
    """Whether the identity holds exactly. With fewer than d filters, it says that they are dual to each other."""
    if not 1 < len(bank.primal) < bank.dilation:
        return bank.certificate.defect is None
    one = LaurentMatrix.identity(bank.multiplicity)
    pairs = product(enumerate(bank.primal), enumerate(bank.analysis))
    return all(lowpass_gram(a, b, bank.dilation) == one * int(j == k) for (j, a), (k, b) in pairs)


def _by_roots(fit: Fit, largest_degree: int) -> KnownLowpasses | None:
    table = fit.structure.table
    if fit.solution.freedom or table.parts == 2:
        return None
    point = fit.solution.point(0)
    known = from_catalogue(table, point, SAME_BANK, largest_degree)
    if known is None and not table.has_dual and 2 * fit.structure.orders[TableEntry(0, 0)] == len(table.taps):
        return from_roots(table, point, SAME_BANK, largest_degree)
    return known


def _identified(fit: Fit, reach: float) -> dict[TableEntry, Laurent] | None:
    """The bank that is an isolated solution of the structure, or that short values pin down."""
    isolated = pinned(fit, reach) if fit.solution.freedom else fit
    if isolated is None:
        return None
    try:
        entries = recognised(isolated.structure.table, isolated.solution)
        return entries if entries is not None and _has_structure(entries, isolated) else None
    except LimitError as error:
        if error.limit != "field_degree":
            raise
        return None


def _has_structure(entries: dict[TableEntry, Laurent], fit: Fit) -> bool:
    """Exactly: the identity, the symmetry and the orders."""
    structure, bank = fit.structure, fit.structure.table.assembled(entries)
    sides = bank.certificate, bank.certificate.dual or bank.certificate
    zeros = Laurent([1] * bank.dilation), Laurent([-1, 1])
    return (
        holds(bank)
        and all(entries[entry].symmetry() == symmetry for entry, symmetry in structure.symmetries.items())
        and all(entries[entry].multiplicity(zeros[entry.filter > 0]) >= n for entry, n in structure.orders.items())
        and all(sides[side].sum_rules >= rules.order for side, rules in structure.matrix_rules.items())
    )


def _decimals(fit: Fit, digits: int) -> dict[TableEntry, Laurent]:
    table = fit.structure.table
    places = max(digits, ceil(-log10(table.least_unit))) + 10
    point = [on_grid(value, places) for value in fit.solution.point(places)]
    return {entry: table.polynomial(entry, point[span.start : span.stop]) for entry, span in table.spans.items()}
