"""One side of a biorthogonal bank, which is all that codecs and papers print, read as the whole bank.

If d filters have a polyphase matrix whose determinant is a monomial, the other side is the adjoint of its inverse.
For two bands that is the same taps again, flipped and with alternating signs.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import floor, log10

from filterbank import Bank
from filterbank._internal import alternating_flip, coset_rows, is_explained, is_within, tolerance
from laurent import Laurent, LaurentMatrix
from numfield import Number
from numfield._internal import complex_text, extra_room, import_on_demand

from .numerals import TypedList
from .scales import usual_scales
from .table import Table
from .thresholds import DOUBLE_NOISE, FEWEST_PLACES, LEAST_WHOLE, MOST_BANDS, MOST_SEARCHED

if not import_on_demand(globals()):
    from statistics import median_low

    from .determinants import SideFit, Typo, fit_one_side

PRIMAL, DUAL = 0, 1


@extra_room()
def read_one_side(table: Table, side: int, may_shift: bool) -> Table | None:
    """Give the table of the whole bank of which a table has one side, PRIMAL or DUAL; None if it is no such side."""
    fit = _fit(table, may_shift)
    if fit is None:
        return None
    typed = table.typed
    given = [value.shift(shift) for value, shift in zip(_scalar_filters(typed), fit.shifts)]
    meant = given if fit.typo is None else _corrected(given, fit.typo)
    scale = _side_scale(meant[0](1), typed)
    if not scale:
        return None
    if len(given) == 2:
        other, lists = _flipped(given, meant, fit.power), table.lists
        gain = _gain(meant, _flipped(meant, meant, fit.power))
        other_scale = _side_scale((gain / scale.conjugate())[0], typed)
    else:
        other, other_lists = _inverted(meant, fit.power, scale, typed.decimal_places)
        lists, other_scale = (*table.lists, *other_lists), Laurent(1)
    if not all(other) or not other_scale:
        return None
    order = 1 if side == PRIMAL else -1
    primal, dual = (tuple(given), tuple(other))[::order]
    whole = replace(typed, primal=primal, dual=dual, notes=(*typed.notes, *_notes(fit, side)))
    return replace(Table.of(whole, lists, (scale, other_scale)[::order]), typed_side=side)


def one_side_advice(table: Table) -> str | None:
    """Say what the filters of a bank that is stated to be its own dual are, if they are one side of another."""
    fit = _fit(table, may_shift=True)
    if fit is None or fit.is_orthogonal:
        return None
    return (
        "the filters are not orthogonal, but are one side of a biorthogonal bank: "
        "give the other side as `dual`, or give them as plain lists of taps, from which it follows"
    )


def _fit(table: Table, may_shift: bool) -> SideFit | None:
    typed, filters = table.typed, _scalar_filters(table.typed)
    is_basic = typed.dual is None and typed.theta == 1 and len(filters) == typed.dilation <= MOST_BANDS
    if not is_basic or sum(value.span + 1 for value in filters) > MOST_SEARCHED:
        return None
    certificate = table.settled.certificate
    if certificate.defect is None:
        return None
    if (typed.decimal_places or 0) >= FEWEST_PLACES and is_explained(certificate.defect, certificate._rounding_bound):
        return None
    may_be_exact = (typed.decimal_places or 0) < FEWEST_PLACES or all(map(_is_short_binary, filters))
    fit = fit_one_side(filters, may_shift) if may_be_exact else None
    if (fit is None or fit.typo is not None) and (unit := _relative_unit(table)):
        return fit_one_side(filters, may_shift, unit) or fit
    return fit


def _relative_unit(table: Table) -> float:
    """Give the last place of most taps beside their usual size, if they may have been rounded; else 0."""
    numerals = [numeral for numeral in table.numerals if numeral.value]
    sizes = [max(abs(complex(numeral.value)), 1e-300) for numeral in numerals]
    if table.typed.decimal_places is None and max(sizes, default=0) < LEAST_WHOLE:
        return 0.0
    places = median_low([numeral.places for numeral in numerals] or [table.typed.decimal_places or 0])
    largest = sorted(sizes)[len(sizes) * 3 // 4] if sizes else 1.0  # no typo changes that much
    return max(10.0 ** -max(min(places, 300), -300) / largest, DOUBLE_NOISE)


def _is_short_binary(value: Laurent) -> bool:
    """Tell whether decimals or floats are fractions such as 3/64, which were surely not rounded."""
    return all(tap.is_rational and 2**16 % tap.as_fmpq().q == 0 for tap in value.coefficients())


def _scalar_filters(bank: Bank) -> list[Laurent]:
    return [value for value in bank.primal if isinstance(value, Laurent)]


def _polyphase(filters: Sequence[Laurent]) -> LaurentMatrix:
    return LaurentMatrix([coset_rows(value, len(filters))[0] for value in filters])


def _corrected(filters: list[Laurent], typo: Typo) -> list[Laurent]:
    """Correct a typo by its sign, or by the amount that cancels one term of the determinant exactly."""
    change = sum((Laurent.monomial(power, sign) for power, sign in typo.signs.items()), Laurent())

    def with_filter(value: Laurent) -> list[Laurent]:
        return [value if band == typo.band else own for band, own in enumerate(filters)]

    if typo.power is None:
        amount = 2 * filters[typo.band][min(typo.signs)]
    else:
        amount = _polyphase(filters).det()[typo.power] / _polyphase(with_filter(change)).det()[typo.power]
    return with_filter(filters[typo.band] - change * amount)


def _side_scale(total: Number, typed: Bank) -> Laurent:
    """Give 1, √d or d, with either sign, if a sum of rounded taps is that as nearly as they can show; else the sum."""
    if (typed.decimal_places or 0) < FEWEST_PLACES:
        return Laurent(total)
    usual = usual_scales(typed.dilation)
    near = (own * sign for own in usual for sign in (1, -1) if is_within(total - own[0] * sign, tolerance(typed)))
    return next(near, Laurent(total))


def _gain(side: Sequence[Laurent], other: Sequence[Laurent]) -> Laurent:
    """Give the constant term of the identity of two sides, which is 1 for a bank."""
    return sum(((theirs * ours.adjoint()).section(0, 0) for ours, theirs in zip(side, other)), Laurent())


def _flipped(given: Sequence[Laurent], meant: Sequence[Laurent], power: int) -> list[Laurent]:
    """Make the other side of two bands from the same taps, with the sign that gives its low-pass the given one's."""
    other = [alternating_flip(given[1], 2 * power + 1), -alternating_flip(given[0], 2 * power + 1)]
    check = [alternating_flip(meant[1], 2 * power + 1), -alternating_flip(meant[0], 2 * power + 1)]
    return [-value for value in other] if complex(_gain(meant, check)[0]).real < 0 else other


def _inverted(
    filters: Sequence[Laurent], power: int, scale: Laurent, places: int | None
) -> tuple[list[Laurent], list[TypedList]]:
    """Make the other side of d bands from the cofactors, in our convention.

    Where the determinant is only nearly a monomial, it is rounded to the places that the given taps determine.
    """
    d, matrix = len(filters), _polyphase(filters)
    determinant = matrix.det()
    if determinant.is_monomial:
        rows, leading = matrix.inverse().transpose().rows, Laurent(1)
    else:
        rows, leading = _cofactors(matrix), determinant.section(power, power)
    other = [
        Laurent.from_cosets([(entry / leading).adjoint() for entry in row]) * scale.conjugate() / d for row in rows
    ]
    if determinant.is_monomial:
        return other, []
    unit = 10.0 ** -min(places or 0, 250) / abs(complex(scale[0]))
    error = unit * d * max(sum(abs(complex(tap)) for tap in value.balls(32)) for value in other)
    lists = [_rounded_taps(value, max(floor(-log10(error)), 1)) for value in other]
    rounded = [Laurent(taps, value.low) for taps, value in zip(lists, other)]
    return rounded, [TypedList(tuple(taps), Number(1)) for taps in lists]


def _cofactors(matrix: LaurentMatrix) -> tuple[tuple[Laurent, ...], ...]:
    def cofactor(j: int, k: int) -> Laurent:
        minor = [row[:k] + row[k + 1 :] for place, row in enumerate(matrix.rows) if place != j]
        return LaurentMatrix(minor).det() * (-1) ** (j + k)

    size = matrix.shape[0]
    return tuple(tuple(cofactor(j, k) for k in range(size)) for j in range(size))


def _rounded_taps(value: Laurent, places: int) -> list[str]:
    def part(number: Number) -> str:
        return format(number, f"z.{places}f") if number else "0"

    return [complex_text(part(tap.real), part(tap.imag)) for tap in value.coefficients()]


def _notes(fit: SideFit, side: int) -> list[str]:
    given, other = ("synthesis", "analysis") if side == PRIMAL else ("analysis", "synthesis")
    notes = [
        f"the filters were read as the {given} side of a biorthogonal bank, and its {other} side follows from them"
    ]
    for band, shift in enumerate(fit.shifts):
        if shift:
            notes.append(f"the lists do not say where they start, so high-pass {band} was multiplied by z^{shift}")
    return notes
