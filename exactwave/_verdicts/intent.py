"""What taps were meant to be: whether they aim at their identity at all, and whether taps that meet it are rounded."""

from __future__ import annotations

from filterbank import Bank
from filterbank._internal import alternating_flip, rows_of, support_of
from laurent import Laurent
from numfield._internal import import_on_demand

from .._catalogue.matching import Match, find_match, sum_rules_of
from .._tables.scales import misfit
from .._tables.table import table_of
from .._tables.thresholds import (
    DOUBLE_UNIT,
    FAR,
    FEWEST_PLACES,
    LARGEST_MOVE,
    LEAST_WHOLE,
    MOST_COARSE,
    NEAR_STEPS,
    STANDS_OUT,
    TOLERANCE,
    TOLERATED_UNITS,
)

if not import_on_demand(globals()):
    from .._tables.chance import free_parameters, is_beyond_chance
    from .._tables.step_errors import is_leak_of_rounding, leaks
    from .._tables.units import readings
    from .search import Explanation


def is_claimed(bank: Bank) -> bool:
    """Whether a bank must meet its identity. A low-pass or a pair may be for a frame, unless it says otherwise."""
    return not bank.is_lowpass_only or bank.stated_kind in ("orthogonal", "biorthogonal")


def aims_at_identity(bank: Bank) -> bool:
    """Whether it is worth asking why a bank misses its identity: it is claimed, a pair, or made of rounded decimals."""
    if is_claimed(bank) or bank.dual is not None:
        return True
    if bank.decimal_places is None or bank.decimal_places >= FEWEST_PLACES:
        return bank.decimal_places is not None
    low, high = support_of(bank.lowpass)
    return high - low < MOST_COARSE and not looks_like_spline(bank)


def looks_like_spline(bank: Bank) -> bool:
    """Whether a low-pass of decimals is far from orthogonal, and has exact sum rules, which rounding spoils."""
    has_usual_sum = all(scale in (1, bank.dilation) for scale in table_of(bank).scales)
    return bank.certificate.sum_rules >= (1 if has_usual_sum else 2) and misfit(bank) >= FAR


def keeps_sum_rules(mended: Explanation, original: Bank) -> bool:
    """Whether no low-pass loses a sum rule; and has one, unless typos in decimals are all that is mended.

    Short exact filters may be made dual by chance.
    """
    bank = mended.bank
    if any(new < old > 1 for new, old in zip(_sum_rules(bank), _sum_rules(original))):
        return False
    if mended.change is None and (original.decimal_places or 0) >= FEWEST_PLACES:
        return True
    values = [value for value in (bank.lowpass, bank.analysis[0]) if isinstance(value, Laurent)]
    cosets = [coset(1) for value in values for coset in value.cosets(bank.dilation)]
    return all(abs(complex(total * bank.dilation) - 1) < LARGEST_MOVE for total in cosets)


def has_two_scalar_bands(bank: Bank) -> bool:
    """Whether a bank is a scalar one of two bands, or the low-pass filters of one."""
    return (bank.dilation, bank.multiplicity) == (2, 1) and len(bank.primal) <= 2


def rounded_from(bank: Bank) -> Match | None:
    """The bank of the catalogue that taps stand for although they reconstruct, as rounded lifting steps always do.

    They are right as they stand, unless that bank has more sum rules, and rounds to them. Or else it is nearer than
    chance would bring it, and they differ from it only in their last places, or by about as much as they leak.
    """
    unit = relative_unit(bank) if has_two_scalar_bands(bank) else 0.0
    match = find_match(bank, NEAR_STEPS) if unit else None
    if match is None or not match.distance:
        return None
    rules = _sum_rules(bank)
    if all(own >= known for own, known in zip(rules, sum_rules_of(match))):
        return None
    if match.distance <= unit < FAR / 2:
        return match
    is_in_last_places = (bank.decimal_places or 0) >= FEWEST_PLACES and match.distance <= usual_tolerance(bank)
    taps = [abs(complex(tap)) for side in (bank.primal, bank.analysis) for tap in rows_of(side[0])[0][0].balls(53)]
    is_evident = is_beyond_chance(match.distance, free_parameters(taps, match.distance))
    is_leak = match.distance <= STANDS_OUT * max(leaks_of(bank))
    return match if is_evident and (is_leak or is_in_last_places) else None


def leaks_of(bank: Bank) -> list[float]:
    """How far the two low-pass filters of two scalar bands are from their first sum rule, at the norm 1."""
    return leaks(_analysis_filters(bank))


def leaks_by_rounding(bank: Bank) -> bool:
    """Whether the bank of some lifting steps misses a first sum rule, by no more than their rounding explains."""
    error = table_of(bank).step_error
    return error > 0 and is_leak_of_rounding(_analysis_filters(bank), error)


def _analysis_filters(bank: Bank) -> list[Laurent]:
    """The analysis side of two scalar bands, but for the high-pass's shift and scale."""
    dual, primal = (value for value in (bank.analysis[0], bank.lowpass) if isinstance(value, Laurent))
    return [dual, alternating_flip(primal, 1)]


def relative_unit(bank: Bank) -> float:
    """What rounding may have done to a tap of norm 1: by decimals, lifting constants or fixed point; else 0."""
    table = table_of(bank)
    if bank.decimal_places is not None:
        return max(table.step_error or 0.1**bank.decimal_places, DOUBLE_UNIT)
    if not any(abs(numeral.value) >= LEAST_WHOLE for numeral in table.numerals):
        return 0.0
    return max((flat.usual_unit / flat.largest for flat in readings(table.typed, table.numerals)), default=0.0)


def usual_tolerance(bank: Bank) -> float:
    """How far a tap of a filter of norm 1 may move by default."""
    return max(TOLERANCE, TOLERATED_UNITS * relative_unit(bank))


def _sum_rules(bank: Bank) -> list[int]:
    return [side.sum_rules for side in (bank.certificate, bank.certificate.dual) if side is not None]
