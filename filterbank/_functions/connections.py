"""Connection coefficients as numbers: whether they exist, and whether they are exact or enclosed."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from flint import acb, fmpq

from laurent import Laurent
from laurent._internal import BallLaurent
from numfield import ImpossibleError, InputError, LimitError, Number, get_limits
from numfield._internal import check_limit

from .._filters.number import AnyNumber, shared_numbers
from .integrals import connection
from .refinement import Refinement
from .scalar import ScalarRefinement
from .triples import Orders, PlaneValues, Shifts, by_parts, overlaps, triple_connection

_EXACT_SHARE = 3  # three terms are exact if their system over Q has at most the limit on unknowns over this


def two_terms(refinement: Refinement, order: int, digits: int) -> dict[int, AnyNumber]:
    """∫conj(φ(x - l))·φ⁽ⁿ⁾(x) dx, for each l at which the two supports overlap."""
    combination, core = _scalar(refinement).core
    d = core.dilation
    _require_sobolev(core, order, f"connection coefficients of order {order}")
    check_limit("unknowns", 2 * core.lowpass.span // (d - 1), "a system of {} unknowns")
    reach = ceil(Fraction(_scalar(refinement).lowpass.span, d - 1))
    shifts = range(1 - reach, reach)
    square = core.daubechies_square or (core.exact_weight()[0][0] if core.is_exact else None)
    if square is not None:
        exact = connection(square, core.rules, d, order) * combination * combination.adjoint()
        return {shift: exact[shift] for shift in shifts}
    enclosed = shared_numbers(_two_terms_in_balls, core, order, digits=digits)
    is_odd = order % 2 and core.lowpass.is_real
    return {shift: Number(0) if is_odd and not shift else enclosed(shift) for shift in shifts}


def _two_terms_in_balls(core: ScalarRefinement, order: int) -> BallLaurent:
    return connection(core.weight()[0][0], core.rules, core.dilation, order)


def three_terms(refinement: Refinement, orders: Orders, digits: int) -> dict[Shifts, AnyNumber]:
    """∫φ⁽ᵃ⁾(x)·φ⁽ᵇ⁾(x - l)·φ⁽ᶜ⁾(x - m) dx, for each (l, m) at which the three supports overlap."""
    combination, core = _scalar(refinement).core
    d, what = core.dilation, f"connection coefficients of the orders {orders}"
    _require_sobolev(core, sum(orders) - min(orders), what)
    least = fmpq(2 * sum(orders) + 1, 6)
    if core.sobolev is None or not core.sobolev > least:
        raise LimitError(f"{what} could not be shown to exist: that takes a Sobolev exponent above {least}")
    shifts = overlaps([(Fraction(0), Fraction(_scalar(refinement).lowpass.span, d - 1))] * 3)
    if isinstance(core.lowpass, Laurent):
        degree = core.lowpass._field.degree
        if degree == 1 or _EXACT_SHARE * degree * len(shifts) <= get_limits().unknowns:
            return dict(_triple_integrals(core, combination, orders, shifts, is_exact=True))
    enclosed = shared_numbers(_triple_integrals, core, combination, orders, tuple(shifts), digits=digits)
    return {place: enclosed(place) for place in shifts}


def _triple_integrals(
    core: ScalarRefinement, combination: Laurent, orders: Orders, shifts: Sequence[Shifts], is_exact: bool = False
) -> PlaneValues:
    """The integrals of three terms at some shifts: exactly, or in balls at the working precision."""
    d = core.dilation
    totals: PlaneValues = dict.fromkeys(shifts, Number(0) if is_exact else acb(0))
    for term, weight in by_parts(orders, core.rules).items():
        if is_exact:
            values = triple_connection(lambda j: core.mask(j)[0][0], combination, d, term)
        else:
            values = triple_connection(lambda j: core.ball_mask(j)[0][0], BallLaurent.of(combination), d, term)
        totals = {place: total + values.get(place, 0) * weight for place, total in totals.items()}
    return totals


def _scalar(refinement: Refinement) -> ScalarRefinement:
    if not isinstance(refinement, ScalarRefinement):
        raise InputError("connection coefficients are for a scalar low-pass, and this one is a matrix")
    return refinement


def _require_sobolev(core: ScalarRefinement, halves: int, what: str) -> None:
    """Raise unless the Sobolev exponent is proven to be above halves/2."""
    if exists := core.exceeds(halves):
        return
    needs = f"{what} need a Sobolev exponent above {halves / 2:g}"
    if exists is None or not core.is_sharp:
        raise LimitError(f"{needs}, and that could not be shown")
    has = "" if core.sobolev is None else f", and its own is {float(core.sobolev):z.4f}"
    raise ImpossibleError(f"phi is not smooth enough: {needs}{has}")
