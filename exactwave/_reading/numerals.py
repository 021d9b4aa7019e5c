"""A quick way from many decimals or floats to a filter."""

import re
from collections.abc import Sequence
from itertools import repeat
from operator import mul

from flint import fmpq_poly, fmpz_poly

from laurent import Laurent
from numfield._internal import Q, check_size

from .._tables.numerals import places_in

_SHORT_DECIMAL = re.compile(r"[-+]?+(?:[0-9]{1,300}+(?:\.[0-9]{0,300}+)?+|\.[0-9]{1,300}+)(?:[eE][-+]?+[0-9]{1,3}+)?+")
_CHARACTERS = re.compile(r"[-+0-9.,eE]++")


def is_short_decimal(text: str) -> bool:
    """Whether a text is a decimal of ordinary length and size."""
    return _SHORT_DECIMAL.fullmatch(text) is not None


def plain_floats(values: Sequence[float]) -> Laurent:
    """The filter of finite floats."""
    ratios = [value.as_integer_ratio() for value in values]
    common = max(below for _, below in ratios)
    return Laurent._of(Q, (fmpq_poly(fmpz_poly([above * (common // below) for above, below in ratios]), common),))


def _with_exponents(texts: Sequence[str]) -> list[int]:
    return [k for k, text in enumerate(texts) if "e" in text or "E" in text]


def plain_decimals(texts: Sequence[str]) -> tuple[Laurent, int | None] | None:
    """The filter of taps that are all short decimals, and their finest place; None if some tap is anything else."""
    joined = ",".join(texts)
    if not _CHARACTERS.fullmatch(joined) or ".-" in joined or ".+" in joined or max(map(len, texts)) > 600:
        return None
    digits = joined.replace(".", "").split(",")
    points = list(map(str.find, texts, repeat(".")))
    if len(digits) != len(texts) or joined.count(".") + points.count(-1) != len(texts):
        return None
    places = [size - point - 1 if point >= 0 else 0 for size, point in zip(map(len, texts), points)]
    for k in _with_exponents(texts) if "e" in joined.lower() else ():
        if not is_short_decimal(texts[k]):
            return None
        mantissa, _, exponent = texts[k].lower().partition("e")
        digits[k], places[k] = mantissa.replace(".", ""), len(mantissa.partition(".")[2]) - int(exponent)
    try:
        numerators = list(map(int, digits))
    except ValueError:
        return None
    kinds = set(places)
    finest = max(*kinds, 0)
    check_size(len(texts), (finest - min(kinds) + 20) * 10 // 3)
    if kinds != {finest}:
        tens = {place: 10 ** (finest - place) for place in kinds}
        numerators = list(map(mul, numerators, map(tens.get, places)))
    value = Laurent._of(Q, (fmpq_poly(fmpz_poly(numerators), 10**finest),))
    return value, finest or (1 if places_in(joined) else None)
