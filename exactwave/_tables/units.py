"""The unit in the last place of each tap, for decimals, for floats of either width, and for fixed point.

A text does not always show its unit: 0.3535533845424652 is a float32, and 0.482971 may be 15826/32768. So a table has
several readings, which are listed in the order of what they assume.
"""

import struct
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby
from math import floor, frexp, hypot, lcm, log10, prod, remainder

from filterbank import Bank
from numfield import Number

from .flat import FlatTable, Tap, entries
from .numerals import TypedNumber
from .thresholds import (
    CHANCE,
    DOUBLE_DIGITS,
    DOUBLE_UNIT,
    FEWEST_PLACES,
    LARGEST_DEGREE,
    LARGEST_SIZE,
    LEAST_WHOLE,
    MOST_TAPS,
    ROUNDS,
    SPARE_BITS,
)

_FINEST_PLACE = 100  # later places are not weighed, so that the squares of units stay within floats
_SINGLE_BITS, _SAFE_DIGITS, _WORD_BITS = 24, 15, 32  # of a float32, of a double, and of a fixed-point word


def readings(typed: Bank, numerals: Sequence[TypedNumber]) -> list[FlatTable]:
    """A bank that was not rescaled, as flat tables with each choice of units that its digits allow.

    First comes the format of each filter; then each decimal's own places, for one that ended early; then fixed point.
    There is none for a bank that floats cannot speak of, or not quickly.
    """
    if not _suits_floats(typed):
        return []
    table = flattened(typed, numerals)
    return [table, *filter(None, [_to_own_places(table), _in_fixed_point(table, numerals)])]


def _suits_floats(bank: Bank) -> bool:
    polynomials = [polynomial for _, polynomial in entries(bank) if polynomial]
    if sum(polynomial.span + 1 for polynomial in polynomials) > MOST_TAPS:
        return False
    if any(polynomial._field.degree > LARGEST_DEGREE for polynomial in polynomials):
        return False
    return has_usual_sizes(bank)


def has_usual_sizes(bank: Bank) -> bool:
    """Whether the largest tap of each polynomial is far within the range of floats."""
    sizes = [max(abs(tap) for tap in polynomial.balls(32)) for _, polynomial in entries(bank) if polynomial]
    return all(1 / LARGEST_SIZE < size < LARGEST_SIZE for size in sizes)


def flattened(bank: Bank, numerals: Sequence[TypedNumber] = ()) -> FlatTable:
    """The flat table of a bank, in which whole numbers are exact. With no numerals, `decimal_places` gives the unit."""
    decimals = [numeral for numeral in numerals if numeral.places > 0]
    exact = _exact_taps(bank)
    taps = _with_units(_as_typed(exact, decimals))
    if not any(tap.unit for tap in taps) and (places := bank.decimal_places) is not None:
        taps = [replace(tap, unit=_unit(places), places=places) if tap.value else tap for tap in exact]
    zeros = sum(not numeral.value for numeral in decimals)
    table = FlatTable(tuple(taps), bank.dilation, bank.multiplicity, zeros)
    table = _in_float32(table, 1.0) or _in_float32(table, bank.dilation**0.5) or _in_float64(table) or table
    return table.with_taps(_with_rounded_zeros(table.taps)) if zeros else table


def _exact_taps(bank: Bank) -> list[Tap]:
    polynomials = [(entry, polynomial) for entry, polynomial in entries(bank) if polynomial]
    is_complex = not all(polynomial.is_real for _, polynomial in polynomials)
    return [
        Tap(entry, power, bool(imaginary), part)
        for entry, polynomial in polynomials
        for power, value in enumerate(polynomial.coefficients(), polynomial.low)
        for imaginary, part in enumerate((value.real, value.imag) if is_complex else (value,))
    ]


def with_error(table: FlatTable, error: float) -> FlatTable:
    """Computed taps as rounded ones, each of which may be off by so much of its filter's norm.

    Outer taps that are far smaller than that are crumbs of the computation, and are left out.
    """
    taps = []
    for span in table.spans.values():
        bound = error * hypot(*(table.floats[k] for k in span))
        large = [k - k % table.parts for k in span if abs(table.floats[k]) > bound * CHANCE] or span[:: table.parts]
        taps += [replace(tap, unit=2 * bound, places=None) for tap in table.taps[large[0] : large[-1] + table.parts]]
    return replace(table, taps=tuple(taps), form="typed")


def _unit(places: int, factor: Number | int = 1) -> float:
    return 10.0 ** -min(places, _FINEST_PLACE) * abs(float(factor))


def _with_rounded_zeros(taps: Sequence[Tap]) -> list[Tap]:
    """Each 0 with the coarsest unit of its entry."""
    units = {entry: max(tap.unit for tap in own) for entry, own in groupby(taps, lambda tap: tap.entry)}
    return [tap if tap.value else replace(tap, unit=units[tap.entry]) for tap in taps]


def _as_typed(taps: list[Tap], numerals: Sequence[TypedNumber]) -> list[Tap]:
    """Each tap with the places and the factor of its numeral, if it has one."""
    known = {abs(complex(n.value * n.factor)): n for n in sorted(numerals, key=lambda n: n.places) if n.value}
    long_places = {numeral.places for numeral in numerals if numeral.places > FEWEST_PLACES}

    def typed(tap: Tap) -> Tap:
        numeral = known.get(abs(float(tap.value)))
        if numeral is not None:
            return replace(tap, places=_own_places(numeral), factor=abs(numeral.factor))
        places = terminating_places(tap.value)  # two decimals that were added, since an i was lost
        return replace(tap, places=places) if places in long_places and tap.value.as_fmpq().q % 5 == 0 else tap

    return [typed(tap) for tap in taps]


def terminating_places(value: Number) -> int | None:
    """The places of a number as a decimal; None if it has no end."""
    if not value.is_rational:
        return None
    return next((places for places in range(_FINEST_PLACE) if 10**places % value.as_fmpq().q == 0), None)


def _own_places(numeral: TypedNumber) -> int:
    """The places as typed; or, for a double that holds a shorter decimal, those of that decimal."""
    value = float(numeral.value)
    digits = numeral.places + magnitude(value)
    if _SAFE_DIGITS < digits <= DOUBLE_DIGITS and float(f"{value:.{_SAFE_DIGITS - 1}g}") == value:
        return max(-int(Decimal(repr(value)).as_tuple().exponent), 0)
    return numeral.places


def magnitude(value: float) -> int:
    """The power of ten just above a number."""
    return floor(log10(abs(value))) + 1 if value else -_FINEST_PLACE


def _decimal(tap: Tap) -> float:
    """A tap without the factor that stood outside its list."""
    return float(tap.value) / float(tap.factor)


def _format(taps: Sequence[Tap]) -> tuple[int, int]:
    """The most decimal places, and the most significant digits, less any padding by zeros. A table fixes one."""
    typed = [(tap.places, tap) for tap in taps if tap.places is not None]
    places = max((own for own, _ in typed), default=0)
    digits = max((own + magnitude(_decimal(tap)) for own, tap in typed), default=0)
    denominator = lcm(*(int((tap.value / tap.factor).as_fmpq().q) for _, tap in typed))
    padding = next((zeros - 1 for zeros in range(places + 1) if 10 ** (places - zeros) % denominator), 0)
    if padding > 1 and digits - padding > FEWEST_PLACES:
        return places - padding, digits - padding
    return places, digits


def _with_units(taps: list[Tap]) -> list[Tap]:
    """Units from the format of each filter. A decimal far shorter than that has lost its trailing zeros."""
    whole, result = _format(taps), []
    for _, group in groupby(taps, lambda tap: tap.entry[:2]):
        members = list(group)
        places, digits = _format(members)
        if digits <= FEWEST_PLACES:  # short, exact decimals say nothing of the table's precision
            places, digits = whole
        least = max(abs(float(tap.value)) for tap in members) * DOUBLE_UNIT if digits <= DOUBLE_DIGITS else 0.0
        for tap in members:
            if tap.places is None:
                result.append(tap)
                continue
            usual = min(places, digits - magnitude(_decimal(tap))) if digits > 1 else places
            last = tap.places if tap.places == usual - 1 else usual
            result.append(replace(tap, unit=max(_unit(last, tap.factor), least)))
    return result


def _in_float64(table: FlatTable) -> FlatTable | None:
    """The table marked as doubles, if it has all their digits and no more. One tap may owe its length to a typo."""
    units = sorted({abs(value): tap.unit for value, tap in zip(table.floats, table.taps) if tap.unit}.values())
    finest = max(units[:2], default=0.0) / table.largest
    return replace(table, form="float64") if DOUBLE_UNIT / 50 < finest <= 1.01 * DOUBLE_UNIT else None


def _single(value: float) -> float:
    """The nearest float32."""
    fraction, exponent = frexp(value)
    return float(struct.unpack("f", struct.pack("f", fraction))[0] * 2.0**exponent)


def _in_float32(table: FlatTable, scale: float) -> FlatTable | None:
    """The table with the units of float32, if its decimals were printed from those, and to more places than they have.

    They may have been divided by a scale first. That, or one mistyped tap, needs evidence beyond chance.
    """
    chances: dict[float, float] = {}
    misses, full, taps, is_overprinted = set(), set(), [], False
    for tap in table.taps:
        if tap.places is None or not tap.value:
            taps.append(tap)
            continue
        value, printed = abs(_decimal(tap)) * scale, _unit(tap.places) * scale
        single = _single(value)
        step = 2.0 ** (frexp(value)[1] - _SINGLE_BITS)
        if abs(value - single) > ROUNDS * printed + DOUBLE_UNIT * value:
            misses.add(value)
        else:
            chances[value] = min(printed / step, 1.0)
            # A short fraction such as 35/128 is a float32 too, and shows nothing.
            if abs(remainder(value, step * 2**SPARE_BITS)) > ROUNDS * printed + DOUBLE_UNIT * value:
                full.add(value)
        unit = step * float(tap.factor) / scale
        is_overprinted |= unit > tap.unit
        taps.append(replace(tap, unit=unit + (0.0 if value == single else tap.unit)))
    is_consistent = (not misses and scale == 1) or (len(misses) <= 1 and prod(chances.values()) * len(chances) < CHANCE)
    is_full = len(full) > 1 or 2 * len(full) >= len(chances)  # one tap among short ones may owe its length to a typo
    if chances and is_consistent and is_overprinted and is_full:
        return replace(table, taps=tuple(taps), form="float32")
    return None


def _to_own_places(table: FlatTable) -> FlatTable | None:
    """The table in which a decimal that is shorter than the others was rounded where it ends; None if there is none."""
    taps = [
        replace(tap, unit=max(tap.unit, _unit(tap.places, tap.factor)))
        if tap.places is not None and tap.places + magnitude(_decimal(tap)) > FEWEST_PLACES
        else tap
        for tap in table.taps
    ]
    return None if tuple(taps) == table.taps or table.form == "float32" else table.with_taps(taps)


def _in_fixed_point(table: FlatTable, numerals: Sequence[TypedNumber]) -> FlatTable | None:
    """The table whose taps are whole multiples of one step and were rounded to that; None if they are not.

    A filter of small multiples, such as 1, 2, 1, stays exact.
    """
    has_decimals = any(tap.unit for tap in table.taps)
    step = _binary_step(table) if has_decimals else _common_step(table, numerals)
    if step is None:
        return None
    size, taps = float(step), []
    for _, group in groupby(table.taps, lambda tap: tap.entry[:2]):
        members = list(group)
        if max(abs(float(tap.value)) for tap in members) < LEAST_WHOLE * size:
            taps += members
        elif has_decimals:
            taps += [replace(tap, unit=tap.unit + size) for tap in members]
        else:
            taps += [replace(tap, unit=size, places=0, factor=step) for tap in members]
    zeros = sum(not numeral.value for numeral in numerals)
    fixed = replace(table, taps=tuple(taps), printed_zeros=zeros, form="fixed point")
    return None if fixed.taps == table.taps else fixed


def _common_step(table: FlatTable, numerals: Sequence[TypedNumber]) -> Number | None:
    """What exact taps are whole multiples of: the factor outside their lists, or 1 over a power of two."""
    steps = list(dict.fromkeys(abs(numeral.factor) for numeral in numerals if numeral.factor.is_real))[:1]
    if all(tap.value.is_rational for tap in table.taps):
        denominator = lcm(*(int(tap.value.as_fmpq().q) for tap in table.taps))
        if denominator.bit_count() == 1:
            steps.append(Number(1) / denominator)
    return next((step for step in steps if step and all(_is_whole(tap.value / step) for tap in table.taps)), None)


def _is_whole(value: Number) -> bool:
    return value.is_rational and value.as_fmpq().q == 1


def _binary_step(table: FlatTable) -> Number | None:
    """The largest power of 1/2 whose multiples the decimals are, beyond chance."""
    units = {abs(value): tap.unit for value, tap in zip(table.floats, table.taps) if value}
    for bits in range(_WORD_BITS):
        one = 2**bits
        is_on_grid = all(abs(x * one - round(x * one)) <= ROUNDS * unit * one for x, unit in units.items())
        if is_on_grid and _WORD_BITS * prod(min(unit * one, 1.0) for unit in units.values()) < CHANCE:
            return Number(1) / one
    return None
