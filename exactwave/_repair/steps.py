"""The steps of a repair: change whole filters, correct typos, find the bank, and measure how far the taps moved."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from math import fsum

from flint import arb

from filterbank import Bank, EnclosedBank
from filterbank._internal import rows_of
from numfield import ImpossibleError, InputError, LimitError, Number
from numfield._internal import abbreviate, certify, check_limit, working_precision

from .._tables.equations import Residuals, gradient, identity
from .._tables.flat import FEWEST_PLACES, SIDES, Entry, FlatTable, entries
from .._tables.moments import Apparent
from .._tables.numerals import Numeral
from .._tables.scales import is_long, misfit, normalised
from .._tables.table import table_of
from .._verdicts.changes import find_changes
from .._verdicts.edits import Change, Edit
from .._verdicts.slips import DOUBLE_NOISE, Slip, mended, slips_between
from .outcomes import Found, best_bank, holds
from .rationals import on_grid
from .result import Repair, Request
from .scaling import Place, Scale, filter_scales, normalised_table

_TOLERANCE, _UNITS = 1e-4, 10  # a tap may move so far, or so many units of its last place
_LARGEST_MOVE = 0.1  # of the largest tap
_LEAST_INTEGER = 100  # whole taps may have been rounded only if they reach this
_OTHER_SIGN = str.maketrans("+-", "-+")
_RIGHT, _WRONG = 0.55, 1.9  # in units: how far off a tap is that was rounded, and one that was mistyped
_STANDS_OUT = 30  # a typo in a noisy table is so many times worse than the other taps
_FAR = 0.02  # a defect that is larger never was meant to be 0


class RefusedError(ImpossibleError):
    """No bank lies beside a table. `defect` is its identity's error, and `tolerance` how far a tap could move."""

    defect: float
    tolerance: float


def repair_bank(bank: Bank, request: Request) -> Repair:
    """The repair of a bank as it was read."""
    unchanged = Repair(bank, "identified", digits=request.digits, lowpass_only=bank.is_lowpass_only, is_unchanged=True)
    typed = table_of(bank).typed
    if holds(bank):
        return _richer(bank, request) or unchanged
    if bank.is_lowpass_only and bank.dual is None and _is_meant_exactly(bank):
        return unchanged
    numerals = table_of(bank).numerals
    changes = _changes(typed, numerals)
    for change in changes:
        typed = change.applied(typed)
        if holds(changed := normalised(typed)) and (changed.decimal_places or 0) < FEWEST_PLACES:
            return replace(unchanged, bank=changed, changes=(str(change),), is_unchanged=False)
        factors = [*(Number(edit.factor) for edit in change.edits), Number(1)]  # a scaled tap is still a decimal
        numerals = [Numeral(one.value, one.places, one.factor * factor) for factor in factors for one in numerals]
    found = _repaired(typed, _table(typed, numerals), request)
    edits = [edit for change in changes for edit in change.edits]
    slips = tuple(reduce(_before, reversed(edits), slip) for slip in found.corrected)
    return replace(found, corrected=slips, changes=tuple(map(str, changes)))


def _before(slip: Slip, edit: Edit) -> Slip:
    """Where a mistyped tap was before an edit, and with which sign."""
    place = SIDES.index(slip.side), slip.filter
    if place not in edit.places:
        return slip
    if edit.factor == "-1" or (edit.verb == "alternate" and slip.index % 2):
        was, now = (text.translate(_OTHER_SIGN).removeprefix("+") for text in map(_signed, (slip.was, slip.now)))
        return replace(slip, was=was, now=now)
    side, number = edit.source(place)
    index = {"shift": slip.index - edit.power, "reverse": edit.power - slip.index}.get(edit.verb, slip.index)
    return replace(slip, side=SIDES[side], filter=number, index=index)


def _signed(text: str) -> str:
    return text if text.startswith("-") else f"+{text}"


def _changes(typed: Bank, numerals: Sequence[Numeral]) -> tuple[Change, ...]:
    """The likeliest change to whole filters. Typos are the likelier cause if they are no more than its edits."""
    if typed.is_lowpass_only and typed.dual is None:
        return ()
    if typed.theta != 1:
        return find_changes(typed)[:1]
    table = _table(typed, numerals)
    fixed = mended(table)
    typos = len({slip.was.lstrip("-") for slip in slips_between(table, fixed)})
    corrected = replace(fixed.bank([tap.value for tap in fixed.taps]), decimal_places=typed.decimal_places)
    is_enough = typos and misfit(corrected) < max(_TOLERANCE, _UNITS * max(table.units) / table.largest)
    changes = () if typos == 1 and is_enough else find_changes(typed)[:1]
    edits = [edit for change in changes for edit in change.edits]
    if typed.is_lowpass_only and all(edit.verb == "scale" and edit.factor[0] != "-" for edit in edits):
        changes = ()  # a pair is read at any scale
    if not typos or (changes and len(edits) < typos):
        return changes
    if not changes:
        return find_changes(corrected)[:1]
    return () if is_enough else changes


def _table(typed: Bank, numerals: Sequence[Numeral]) -> FlatTable:
    """Whole taps count as rounded if that explains their defect."""
    if typed.theta != 1:
        raise InputError("a bank with a theta can be repaired only by a sign, a shift, a reversal or a scale")
    polynomials = [polynomial for _, polynomial in entries(typed) if polynomial]
    check_limit("unknowns", sum(polynomial.span + 1 for polynomial in polynomials), "a table of {} taps")
    if not all(1e-30 < max(abs(tap) for tap in polynomial.balls(32)) < 1e30 for polynomial in polynomials):
        raise InputError("each filter's largest tap must lie between 1e-30 and 1e30")
    if typed.decimal_places is None and any(abs(numeral.value) >= _LEAST_INTEGER for numeral in numerals):
        table = FlatTable.of(typed, numerals, round_integers=True)
        if not Apparent(mended(table)).noise:
            return table
    return FlatTable.of(typed, numerals)


def _is_meant_exactly(bank: Bank) -> bool:
    """Whether a low-pass that is not orthogonal is an exact one for a frame, such as a spline's."""
    typed = table_of(bank)
    if bank.decimal_places is not None:
        has_usual_sum = all(scale in (1, bank.dilation) for scale in typed.scales)
        if bank.certificate.sum_rules < (1 if has_usual_sum else 2) or misfit(bank) < _FAR:
            return False
    elif is_long(bank) or not any(abs(numeral.value) >= _LEAST_INTEGER for numeral in typed.numerals):
        return True
    table = _table(typed.typed, typed.numerals)
    if bank.decimal_places is None:
        return not any(tap.unit for tap in table.taps)
    return bank.decimal_places < FEWEST_PLACES or mended(table) == table


def _richer(bank: Bank, request: Request) -> Repair | None:
    """Rounded lifting steps, and some rounded tables, reconstruct exactly but have lost orders. This restores them."""
    if (bank.decimal_places or 0) < FEWEST_PLACES or bank.theta != 1:
        return None
    typed = table_of(bank).typed
    try:
        table = _table(typed, table_of(bank).numerals)
        if not table_of(bank).numerals:  # the taps were computed from decimals, which leaves crumbs at their ends
            places = (bank.decimal_places or 0) - 1
            rounded = table.bank([on_grid(value, places + 2) for value in table.balls])
            table = FlatTable.of(replace(rounded, decimal_places=places))
        apparent = Apparent(table)
        sides = [side for side in (bank.certificate, bank.certificate.dual) if side is not None]
        if all(apparent.sum_rules(number) <= side.sum_rules for number, side in enumerate(sides)):
            return None
        found = _repaired(typed, table, request)
    except (InputError, LimitError, RefusedError):
        return None
    return found if found.outcome == "identified" else None


def _repaired(typed: Bank, table: FlatTable, request: Request) -> Repair:
    fixed = mended(table)
    tolerance = request.tolerance or _usual_tolerance(table)
    if (least := _least_move(fixed)) > tolerance:
        raise _refusal(typed, fixed, tolerance, least)
    apparent = Apparent(fixed, most_noise=4 * tolerance / fixed.largest)
    if (scales := filter_scales(apparent)) is None:
        raise _refusal(typed, fixed, tolerance)
    if request.upright and fsum(fixed.floats[k] for k in fixed.spans[Entry(0, 0)][:: fixed.parts]) < 0:
        scales = {place: replace(scale, value=-scale.value) for place, scale in scales.items()}
    reach = tolerance / min(abs(float(scale.value)) for scale in scales.values())
    found = best_bank(normalised_table(apparent, scales), reach, apparent.noise > 0, request)
    if found is None:
        raise _refusal(typed, fixed, tolerance)
    with working_precision(fixed.bits):
        numbers = _at_own_scale(found.bank, fixed, scales)
        targets = [numbers.pop(place, arb(0)) for place in fixed.places]
        gaps = [abs(float(x - y)) for x, y in zip(targets, table.balls)]
        fixed = _confirmed(table, fixed, gaps) if found.outcome == "identified" else fixed
        if found.outcome == "identified" and fixed == table:
            fixed = _respelled(table, _outliers(table, gaps), targets)
        elif not apparent.noise:
            fixed = _respelled(fixed, [k for k, tap in enumerate(table.taps) if tap != fixed.taps[k]], targets)
    moves = [gap for gap, old, new in zip(gaps, table.taps, fixed.taps) if old == new]
    distance = max((*moves, *(abs(float(tap)) for tap in numbers.values())), default=0.0)
    if distance > tolerance:
        raise _refusal(typed, fixed, tolerance, distance, is_found=True)
    if isinstance(found.bank, Bank) and found.outcome != "polished":
        certify(holds(found.bank), "the identity of the repaired bank")
    return Repair(
        _annotated(found, typed, list(_scale_notes(scales))),
        found.outcome,
        distance,
        slips_between(table, fixed),
        matches=found.name,
        digits=request.digits,
        lowpass_only=typed.is_lowpass_only,
    )


def _usual_tolerance(table: FlatTable) -> float:
    """Ten units of the last place; but enough for the coarsest tap, and never so much as to make another filter."""
    units = max(_UNITS * table.usual_unit, 2 * max(tap.unit for tap in table.taps))
    return max(_TOLERANCE, min(units, _LARGEST_MOVE * table.largest))


def _least_move(table: FlatTable) -> float:
    """A distance that some tap must move, for a quadratic form to change by its present value."""
    residuals = Residuals(table, identity(table).at_any_scale())
    moves = [0.0]
    for form, error, size in zip(residuals.forms, residuals.errors, residuals.spreads):
        value, slope = abs(error) * size, fsum(map(abs, gradient(form, residuals.point).values()))
        moves += [2 * value / (slope + (slope**2 + 4 * len(form) * value) ** 0.5)] if value else []
    return max(moves)


def _at_own_scale(
    bank: Bank | EnclosedBank, table: FlatTable, scales: dict[Place, Scale]
) -> dict[tuple[Entry, int, bool], arb]:
    """A bank's numbers by their places, each times its filter's scale in the table."""
    numbers = {}
    for entry in table.spans:
        value = rows_of((bank.primal, bank.analysis)[entry.side][entry.filter])[entry.row][entry.column]
        scale = scales[entry.side, entry.filter].value.ball(table.bits)
        for power, tap in enumerate(value.balls(table.bits), value.low):
            numbers[entry, power, False], numbers[entry, power, True] = (tap * scale).real, (tap * scale).imag
    return numbers


def _confirmed(table: FlatTable, fixed: FlatTable, gaps: list[float]) -> FlatTable:
    """Beside the true bank, a tap that is hardly worse than the uncorrected ones was noise, and no typo."""
    usual = max((gap for gap, old, new in zip(gaps, table.taps, fixed.taps) if old == new), default=0.0)
    least = usual * (_STANDS_OUT if usual > _WRONG * max(table.units) else _WRONG)
    pairs = zip(gaps, table.taps, fixed.taps)
    return fixed.with_taps([old if gap < least else new for gap, old, new in pairs])


def _outliers(table: FlatTable, gaps: list[float]) -> list[int]:
    """A small slip shows only beside the true bank: one number is off, and all the others are right, or far better."""
    worst = abs(table.floats[gaps.index(max(gaps))])
    wrong = [k for k, tap in enumerate(table.taps) if abs(table.floats[k]) == worst and gaps[k] > _WRONG * tap.unit > 0]
    others = [(gap, tap.unit) for k, (gap, tap) in enumerate(zip(gaps, table.taps)) if k not in wrong and tap.unit]
    if len({abs(value) for value, tap in zip(table.floats, table.taps) if tap.unit}) < 4:
        return []
    if not table.is_double and all(gap <= _RIGHT * unit for gap, unit in others):
        return wrong
    least = max([DOUBLE_NOISE * table.largest, *(_STANDS_OUT * max(pair) for pair in others)])
    return [k for k in wrong if gaps[k] > least]


def _respelled(table: FlatTable, places: list[int], targets: list[arb]) -> FlatTable:
    """The table with some decimals as the bank shows them to have been, unless they are as good as that already."""
    taps = list(table.taps)
    for k in places:
        tap, target = taps[k], targets[k]
        if tap.places is not None and abs(target - table.balls[k]) > 0.75 * float(tap.factor) / 10**tap.places:
            taps[k] = replace(tap, value=tap.factor * on_grid(target / tap.factor.ball(table.bits).real, tap.places))
    return table.with_taps(taps)


def _scale_notes(scales: dict[Place, Scale]) -> Iterator[str]:
    """One for each side, and one for any filter that had another scale than its low-pass."""
    for (side, place), scale in scales.items():
        text, own = (str(s.value) if s.is_exact else s.value.decimal(12) for s in (scale, scales[side, 0]))
        if text != (own if place else "1"):
            what = f"{SIDES[side]}[{place}]" if place else f"the {'dual ' * side}table"
            yield f"{what} had the scale {abbreviate(text, 60)}, now divided out"


def _annotated(found: Found, typed: Bank, notes: list[str]) -> Bank | EnclosedBank:
    bank = found.bank
    if isinstance(bank, Bank) and bank.is_lowpass_only:
        bank = replace(bank, stated_kind="orthogonal" if bank.dual is None else "biorthogonal")
    return bank._annotated(typed.name, [*typed.notes, *notes, *found.notes])


def _refusal(
    typed: Bank, table: FlatTable, tolerance: float, move: float = 0.0, *, is_found: bool = False
) -> RefusedError:
    defect, is_alone = misfit(typed), typed.is_lowpass_only and typed.dual is None
    unit = table.usual_unit
    what = "orthogonal low-pass" if is_alone else "dual pair" if typed.is_lowpass_only else "exact bank"
    reasons = [f"the identity is off by {defect:.2g}" + (f", with taps that are given to {unit:.0e}" if unit else "")]
    is_real_two_band = (table.dilation, table.parts, table.multiplicity) == (2, 1, 1) and len(table.taps) > 2
    if is_alone and defect > _FAR:
        reasons.append("a low-pass alone is taken as orthogonal, so give any other with its dual or its high-pass")
    elif is_alone and is_real_two_band and Apparent(table).symmetry(Entry(0, 0)):
        reasons.append("no real symmetric filter but Haar's is orthogonal, so this one never reconstructed")
    elif is_found:
        reasons.append(f"the bank that was found is {move:.2g} away, which --tolerance can allow")
    elif move:
        reasons.append(f"no typo explains that, and a tap would have to move by {move:.2g} or more (see --tolerance)")
    else:
        is_rounding = defect <= min(_FAR, _UNITS * max(table.units) / table.largest) and not Apparent(table).noise
        cause = "rounding would explain that" if is_rounding else "no typo explains that"
        reasons.append(f"{cause}, and the search found no solution with the table's symmetry so near")
    error = RefusedError(f"found no {what} within {tolerance:.2g} of these taps: {'; '.join(reasons)}")
    error.defect, error.tolerance = defect, tolerance
    return error
