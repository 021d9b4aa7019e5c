"""The steps of a repair: explain the table, find its bank, and measure how far the taps moved.

The tolerance only permits a move. It is no estimate of the table's error, and the bank that is found does not depend on
it: a wider one gives the same answer, or an answer in place of a refusal.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import fsum, hypot, inf

from flint import arb

from filterbank import Bank
from filterbank._internal import AnyBank, rows_of
from numfield import ImpossibleError, InputError, LimitError
from numfield._internal import abbreviate, certify, check_limit, working_precision

from .._catalogue.matching import Match, find_match, oriented_name
from .._tables.equations import Residuals, gradient, identity
from .._tables.flat import SIDES, FlatTable, TableEntry, entries
from .._tables.moments import Apparent
from .._tables.one_side import one_side_advice
from .._tables.scales import is_alone, is_long
from .._tables.table import table_of
from .._tables.thresholds import CHANCE, FAR, FEWEST_PLACES, LARGEST_MOVE, MARGIN, TOLERANCE, TOLERATED_UNITS
from .._tables.units import flattened, has_usual_sizes, readings, with_error
from .._verdicts.edits import Change, Place
from .._verdicts.intent import (
    has_two_scalar_bands,
    is_claimed,
    leaks_by_rounding,
    leaks_of,
    looks_like_spline,
    relative_unit,
    rounded_from,
    usual_tolerance,
)
from .._verdicts.search import Explanation, explanations
from .hindsight import with_hindsight
from .outcomes import FoundBank, best_bank, holds
from .refusal import RefusedError, ambiguity, too_coarse, too_far
from .result import Repair, RepairRequest
from .scaling import FilterScale, filter_scales, normalised_table

__all__ = ["RefusedError", "repair_bank"]  # pickles of the error name this module


def repair_bank(bank: Bank, request: RepairRequest) -> Repair:
    """The repair of a bank as it was read."""
    if holds(bank):
        return _with_lost_orders(bank, rounded_from(bank), request) or _named(_unchanged(bank, request))
    if is_alone(bank) and _is_plainly_exact(bank):
        return _unchanged(bank, request)
    table = table_of(bank)
    if advice := one_side_advice(table):
        raise ImpossibleError(advice)
    if bank.theta == 1:
        _check_size(table.typed)
    finding, *others = explanations(table)
    if is_alone(bank) and _is_meant_exactly(bank, finding):
        return _unchanged(bank, request)
    if not finding.typos:
        found = _from_fixed_point(bank, finding.change, request) or _by_change_alone(bank, finding, request)
        if found is not None:
            return found
    if bank.theta != 1:
        raise InputError("a bank with a theta can be repaired only by a sign, a shift, a reversal or a scale")
    return _by_fitting(finding, others, request)


def _unchanged(bank: Bank, request: RepairRequest) -> Repair:
    return Repair(bank, "identified", digits=request.digits, lowpass_only=bank.is_lowpass_only, is_unchanged=True)


def _by_change_alone(bank: Bank, finding: Explanation, request: RepairRequest) -> Repair | None:
    """The repair of exact taps that need nothing but a change to whole filters."""
    may_be_rounded = (bank.decimal_places or 0) >= FEWEST_PLACES
    if finding.change is None or may_be_rounded or not holds(finding.bank):
        return None
    changes = (str(finding.change),)
    return _named(replace(_unchanged(bank, request), bank=finding.bank, changes=changes, is_unchanged=False))


def _by_fitting(finding: Explanation, others: list[Explanation], request: RepairRequest) -> Repair:
    """The repair of a table whose taps must move, after any change and the correction of any typos."""
    finding = _flat(finding)
    _require_no_rival(finding, others, request)
    found = _repaired(finding, Apparent(_corrected(finding), most_noise=inf), request)
    return found if finding.change is None else replace(found, changes=(str(finding.change),))


def _require_no_rival(finding: Explanation, others: list[Explanation], request: RepairRequest) -> None:
    """Refuse a table whose typo may as well be in another tap. Another change gives the same bank, and is no rival."""
    if rivals := [one.slips() for one in others if one.change == finding.change]:
        tolerance = request.tolerance or _default_tolerance(finding.flat or _corrected(finding))
        raise ambiguity(finding.table.typed, tolerance, [finding.slips(), *rivals])


def _named(found: Repair) -> Repair:
    """A repair with the catalogue's name for its bank, if it is exactly one of those."""
    match = find_match(found.bank)
    return found if match is None or match.distance else replace(found, matches=oriented_name(match))


def _from_fixed_point(bank: Bank, change: Change | None, request: RepairRequest) -> Repair | None:
    """The catalogue's bank that rounds to whole taps, even if those happen to reconstruct at some odd gain."""
    edits = () if change is None else change.edits
    is_scaling = all(edit.verb == "scale" and not edit.factor.startswith("-") for edit in edits)
    unit = relative_unit(bank) if is_scaling and bank.decimal_places is None and has_two_scalar_bands(bank) else 0.0
    match = find_match(bank, unit) if 0 < unit < FAR / 2 else None
    return None if match is None else _with_lost_orders(bank, match, request)


def _check_size(typed: Bank) -> None:
    check_limit("unknowns", sum(value.span + 1 for _, value in entries(typed) if value), "a table of {} taps")
    if not has_usual_sizes(typed):
        raise InputError("each filter's largest tap must lie between 1e-30 and 1e30")


def _flat(finding: Explanation) -> Explanation:
    """An explanation with flat tables, even where a verdict would not wait for them."""
    if finding.flat is not None:
        return finding
    flat = flattened(finding.table.typed, finding.table.numerals)
    return replace(finding, flat=flat, corrected=flat)


def _corrected(finding: Explanation) -> FlatTable:
    assert finding.corrected is not None
    return finding.corrected


def _is_plainly_exact(bank: Bank) -> bool:
    """Whether a low-pass that is not orthogonal has no digit that could have been rounded."""
    if bank.decimal_places is not None:
        return bank.decimal_places < FEWEST_PLACES and looks_like_spline(bank)
    table = table_of(bank)
    return is_long(bank) or len(readings(table.typed, table.numerals)) < 2


def _is_meant_exactly(bank: Bank, finding: Explanation) -> bool:
    """Whether a low-pass that is not orthogonal is one for a frame, such as a spline's, and no table gone wrong."""
    if bank.decimal_places is not None:
        return not finding.typos and looks_like_spline(bank)
    table = _corrected(finding)
    apparent = Apparent(table, most_noise=inf)
    is_real_two_band = (table.dilation, table.parts, table.multiplicity) == (2, 1, 1)
    if table.form != "fixed point" or (is_real_two_band and apparent.symmetry(TableEntry(0, 0))):
        return not is_claimed(bank)
    return not finding.fits and (apparent.noise > CHANCE or max(apparent.errors) > MARGIN * table.usual_unit)


def _with_lost_orders(bank: Bank, match: Match | None, request: RepairRequest) -> Repair | None:
    """Restore the orders that rounded lifting steps, or rounded taps, have lost although they reconstruct exactly.

    A table is right as it stands unless its bank is identified. Steps are not, if they were seen to be rounded.
    """
    if leaks_by_rounding(bank) or (match is not None and table_of(bank).step_error > 0):
        return _of_rounded_steps(bank, match, request)
    may_be_rounded = (bank.decimal_places or 0) >= FEWEST_PLACES and bank.theta == 1
    if match is None and not may_be_rounded:
        return None
    try:
        found = _with_apparent_orders(bank, match, request)
    except RefusedError:
        if match is not None:
            raise
        return None
    except (InputError, LimitError):
        return None
    return found if found is not None and found.outcome == "identified" else None


def _of_rounded_steps(bank: Bank, match: Match | None, request: RepairRequest) -> Repair:
    """The repair of steps that were seen to be rounded. It must identify their bank, or else stop a leak."""
    found = _with_apparent_orders(bank, match, request)
    if found is not None and (found.outcome == "identified" or _stops_a_leak(found, bank)):
        return found
    raise too_coarse(request.tolerance or usual_tolerance(bank))


def _stops_a_leak(found: Repair, bank: Bank) -> bool:
    if not isinstance(found.bank, Bank):
        return True
    return any(new < old * CHANCE for new, old in zip(leaks_of(found.bank), leaks_of(bank)))


def _with_apparent_orders(bank: Bank, match: Match | None, request: RepairRequest) -> Repair | None:
    """The repair of a bank that reconstructs, if it has a match or nearly has more sum rules."""
    _check_size(table_of(bank).typed)
    finding = _as_rounded(bank)
    table = _corrected(finding)
    # The identity shows no error, so past rounding the distance from the catalogue's bank is the only measure of it.
    is_noisy = match is not None and match.distance > relative_unit(bank)
    noise = match.distance * hypot(*table.floats) / table.largest if match and is_noisy else 0.0
    apparent = Apparent(table, most_noise=inf, known_noise=noise)
    sides = [side for side in (bank.certificate, bank.certificate.dual) if side is not None]
    if match is None and all(apparent.sum_rules(number) <= side.sum_rules for number, side in enumerate(sides)):
        return None
    return _repaired(finding, apparent, request)


def _as_rounded(bank: Bank) -> Explanation:
    """A bank that reconstructs, as a table. Taps that lifting steps compute all have the error of their constants."""
    table = table_of(bank)
    flats = readings(table.typed, table.numerals)
    flat = flats[-1] if flats else flattened(table.typed, table.numerals)
    if not table.numerals:
        flat = with_error(flat, relative_unit(bank))
    return Explanation(table, None, flat, flat)


def _repaired(finding: Explanation, apparent: Apparent, request: RepairRequest) -> Repair:
    """Go on from an explanation, given what holds of its corrected table."""
    typed, table, fixed = finding.table.typed, finding.flat or apparent.table, apparent.table
    tolerance = request.tolerance or _default_tolerance(table)
    if (least := _least_move(fixed)) > tolerance:
        raise too_far(typed, fixed, tolerance, least=least)
    if (scales := filter_scales(apparent)) is None:
        raise too_far(typed, fixed, tolerance)
    if request.upright and fsum(fixed.floats[k] for k in fixed.spans[TableEntry(0, 0)][:: fixed.parts]) < 0:
        scales = {place: replace(scale, value=-scale.value) for place, scale in scales.items()}
    size, normalised = min(abs(float(scale.value)) for scale in scales.values()), normalised_table(apparent, scales)
    reaches = _reaches(max(_default_tolerance(table), least), tolerance, fixed.largest)
    found = next(filter(None, (best_bank(normalised, apparent, reach / size, request) for reach in reaches)), None)
    if found is None:
        raise too_far(typed, fixed, tolerance)
    fixed, distance = _measured(found, table, fixed, scales)
    if distance > tolerance:
        raise too_far(typed, fixed, tolerance, found=distance)
    if isinstance(found.bank, Bank) and found.outcome != "polished":
        certify(holds(found.bank), "the identity of the repaired bank")
    return Repair(
        _annotated(found, typed, list(_scale_notes(scales))),
        found.outcome,
        distance,
        finding.slips(fixed),
        matches=found.name,
        digits=request.digits,
        lowpass_only=typed.is_lowpass_only,
    )


def _reaches(first: float, tolerance: float, largest: float) -> Iterator[float]:
    """How far to search, farther each time. The tolerance only says where to stop."""
    yield first
    while first < min(tolerance, largest):
        first *= TOLERATED_UNITS
        yield first


def _default_tolerance(table: FlatTable) -> float:
    """Ten units of the last place; but enough for the coarsest tap, and never so much as to make another filter."""
    units = max(TOLERATED_UNITS * table.usual_unit, 2 * max(tap.unit for tap in table.taps))
    return max(TOLERANCE, min(units, LARGEST_MOVE * table.largest))


def _least_move(table: FlatTable) -> float:
    """A distance that some tap must move, for a quadratic form to change by its present value."""
    residuals = Residuals(table, identity(table).at_any_scale())
    moves = [0.0]
    for form, error, size in zip(residuals.forms, residuals.errors, residuals.spreads):
        value, slope = abs(error) * size, fsum(map(abs, gradient(form, residuals.point).values()))
        if value:
            moves.append(2 * value / (slope + (slope**2 + 4 * len(form) * value) ** 0.5))
    return max(moves)


def _measured(
    found: FoundBank, table: FlatTable, fixed: FlatTable, scales: dict[Place, FilterScale]
) -> tuple[FlatTable, float]:
    """The table as it should have been typed, and the farthest that any other tap has moved."""
    with working_precision(table.bits):
        numbers = _at_own_scale(found.bank, fixed, scales)
        targets = [numbers.pop(place, arb(0)) for place in fixed.places]
        if found.outcome == "identified":
            fixed = with_hindsight(table, fixed, targets)
        pairs = zip(targets, table.balls, table.taps, fixed.taps)
        moves = [target - value for target, value, old, new in pairs if old.value == new.value]
    return fixed, max((abs(float(move)) for move in (*moves, *numbers.values())), default=0.0)


def _at_own_scale(
    bank: AnyBank, table: FlatTable, scales: dict[Place, FilterScale]
) -> dict[tuple[TableEntry, int, bool], arb]:
    """A bank's numbers by their places, each times its filter's scale in the table."""
    numbers = {}
    for entry in table.spans:
        value = rows_of((bank.primal, bank.analysis)[entry.side][entry.filter])[entry.row][entry.column]
        scale = scales[entry.side, entry.filter].value.ball(table.bits)
        for power, tap in enumerate(value.balls(table.bits), value.low):
            numbers[entry, power, False], numbers[entry, power, True] = (tap * scale).real, (tap * scale).imag
    return numbers


def _scale_notes(scales: dict[Place, FilterScale]) -> Iterator[str]:
    """One for each side, and one for any filter that had another scale than its low-pass."""
    for (side, place), scale in scales.items():
        text, own = (str(s.value) if s.is_exact else s.value.decimal(12) for s in (scale, scales[side, 0]))
        if text != (own if place else "1"):
            what = f"{SIDES[side]}[{place}]" if place else ("the table", "the dual table")[side]
            yield f"{what} had the scale {abbreviate(text, 60)}, now divided out"


def _annotated(found: FoundBank, typed: Bank, notes: list[str]) -> AnyBank:
    bank = found.bank
    if isinstance(bank, Bank) and bank.is_lowpass_only:
        bank = replace(bank, stated_kind="orthogonal" if bank.dual is None else "biorthogonal")
    return bank._annotated(typed.name, [*typed.notes, *notes, *found.notes])
