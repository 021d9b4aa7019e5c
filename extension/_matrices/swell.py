"""The common factor that swells the numbers of a row in Euclid's algorithm.

A remainder's numbers grow with the square of the number of divisions. But all except a part that grows linearly is one
constant factor, which the whole row shares.
"""

from collections.abc import Sequence

from flint import fmpq

from laurent import Laurent
from numfield import Number
from numfield._internal import content

_SHORT_BITS = 256  # numbers up to this length cost less to carry than to reduce


def is_swollen(entries: Sequence[Laurent]) -> bool:
    """Whether the numbers of some polynomials are long enough for a common factor to be worth finding."""
    parts = next((entry._parts for entry in entries if entry), ())
    return any(part.denom().bit_length() > _SHORT_BITS or part.numer().height_bits() > _SHORT_BITS for part in parts)


def reducing_factor(entries: Sequence[Laurent]) -> Number:
    """The constant that makes the first tap positive and all coordinates coprime integers. Square roots stay."""
    first = next(entry for entry in entries if entry)._under(None)
    lead = first[first.low]
    if lead.is_rational:
        unit = Number(lead.sign())
    else:
        unit = 1 / lead
        entries = [entry * unit for entry in entries]
    return unit / content(fmpq(part.numer().content(), part.denom()) for entry in entries for part in entry._parts)


def plain(entries: Sequence[Laurent]) -> list[Laurent]:
    """The multiple of some polynomials whose first tap is positive and whose coordinates are coprime integers."""
    factor = Laurent(reducing_factor(entries))
    return [entry * factor for entry in entries]


def without_swell(entries: list[Laurent]) -> list[Laurent]:
    """A constant multiple of some polynomials whose numbers are short, or as short as they can be."""
    return plain(entries) if is_swollen(entries) else entries
