"""Telling rounded decimals from exact ones: something that should be zero is nearly, but not quite, zero."""

from collections.abc import Iterator
from math import floor, log10

from laurent import Laurent
from numfield import Number, sqrt
from numfield._internal import import_on_demand, working_precision

from .._filters.filters import Filter, tap_lists
from .._interface.base import FilterBank
from .._interface.defect import Defect
from .._interface.lattice import on_lattice
from .identity import duality_defect

if not import_on_demand(globals()):
    from .._lattices.moments import sum_rule_miss

_MANY_PLACES = 5  # with so many, a table may be far worse than its last place, or have fewer places in its large taps
_POOR_SUM, _POOR_IDENTITY, _POOREST = Number("1e-4"), Number("1e-2"), Number("2e-2")
_LOST_DIGITS = 1e-6  # published tables of any length are often no better than this


def tolerance(bank: FilterBank[Filter]) -> Number:
    """Say how far from its true value a sum of the bank's taps may be, and still be taken for a rounding of it."""
    if bank.decimal_places is None:
        return Number(0)
    count = sum(entry.span + 1 for entry in tap_lists(bank.lowpass))
    bound = Number(2 * count * bank.bands) / Number(10) ** min(bank.decimal_places, 2000)
    return min(max(bound, _POOR_SUM) if bank.decimal_places >= _MANY_PLACES else bound, _POOREST)


def identity_tolerance(bank: FilterBank[Filter]) -> Number:
    """Say how far the identity may be off, and still be taken for what the decimals aim at."""
    has_many_places = (bank.decimal_places or 0) >= _MANY_PLACES
    return max(tolerance(bank), _POOR_IDENTITY) if has_many_places else tolerance(bank)


@working_precision(64)
def is_within(value: Number, bound: Number) -> bool:
    """Tell whether a number is zero, or plainly smaller than a bound."""
    return not value or bool(abs(value.ball()) < bound.ball().real)


def is_rounded(bank: FilterBank[Filter], defect: Defect | None) -> bool:
    """Tell whether decimals that miss their identity show that they are rounded."""
    if bank.decimal_places is None or defect is None:
        return False
    return any(amount and is_within(amount, bound) for amount, bound in _near_misses(bank, defect))


def _near_misses(bank: FilterBank[Filter], defect: Defect) -> Iterator[tuple[Number, Number]]:
    """Yield what would be zero if the taps were exact, each with how far from zero it may be."""
    yield defect.amount, identity_tolerance(bank)
    if not bank.is_lowpass_only and (alone := duality_defect(bank)):
        yield alone.amount, tolerance(bank)
    if (sides := on_lattice(bank)) is not None:
        for a in (sides.primal[0], sides.analysis[0]):
            yield from ((a._total - usual, tolerance(bank)) for usual in (1, sqrt(bank.bands), bank.bands))
            yield sum_rule_miss(a, sides.dilation), tolerance(bank)
        return
    box = Laurent([1] * bank.dilation)
    for lowpass in (bank.lowpass, *(bank.dual or ())[:1]):
        if isinstance(lowpass, Laurent):
            yield from ((lowpass(1) - usual, tolerance(bank)) for usual in (1, sqrt(bank.dilation), bank.dilation))
            rest = lowpass / box ** lowpass.multiplicity(box) % box  # the first sum rule that fails
            with working_precision(64):
                largest = max(rest.coefficients(), key=lambda tap: abs(tap.ball()).mid())
            yield largest, tolerance(bank)


@working_precision(64)
def rounding_bound(bank: FilterBank[Filter], unit: float) -> float:
    """Say how far the identity moves, at most and to first order, if each tap moves by a unit."""
    sizes = [
        max(float(sum(abs(tap) for entry in tap_lists(value) for tap in entry.balls(32))) for value in side)
        for side in (bank.primal, bank.analysis)
    ]
    return min(unit * bank.bands * sum(sizes), float(_POOREST))


def is_explained(defect: Defect, bound: float) -> bool:
    """Tell whether rounding explains a defect: to the last place, which gives the bound, or to fewer places."""
    return defect.size <= max(bound, _LOST_DIGITS)


def rounding_message(bank: FilterBank[Filter], defect: Defect, bound: float | None) -> str:
    """Say how far rounded taps are from their identity, and whether rounding is the cause; with no bound, it is not."""
    size = defect._size_text()
    if bound is None or not is_explained(defect, bound):
        claim = "the identity is" if not bank.is_lowpass_only else f"not {'dual' if bank.dual else 'orthogonal'}:"
        return f"the taps are decimals, and {claim} off by {size}, which no rounding explains"
    mantissa, _, exponent = size.partition("e")
    digits = max(floor(0.3 - log10(float(mantissa))) - int(exponent or 0), 1)
    fewer = ", though more are given" if defect.size > bound > 0 else ""
    return (
        f"the taps are decimals, and the identity is off by {size}: "
        f"rounding to about {digits} digits would explain it{fewer}"
    )
