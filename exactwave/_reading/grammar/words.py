"""Machine words: hexadecimal, binary or sized. Whether a top bit is a sign is decided for a whole list."""

import re
from dataclasses import replace

from numfield import InputError

from ..layout.cells import as_signed
from ..layout.fitness import is_lowpass
from ..scanning.languages import Languages
from .values import Scalar

_WORD = re.compile(
    r"""(?:(?P<width>\d*)'(?P<signed>s)?(?P<radix>[dhb])\ ?|0(?P<prefix>[xbo])|(?P<vhdl>[xb]?)"|(?P<base>\d+)\#)
    (?P<digits>[\da-f]+)["\#]?[ul]*""",
    re.VERBOSE,
)
_BASES = {"d": 10, "h": 16, "x": 16, "16": 16, "o": 8, "b": 2, "2": 2, "": 2}
_WIDEST = 128
_NEAR = 0.01  # of a sum rule or a vanishing moment


def word_of(text: str, languages: Languages) -> Scalar:
    """The number that a word spells, such as 0x3DD2, 16'sd5 or x"EF70"."""
    found, base = _parts(text)
    value = int(found["digits"], base)
    bits = int(found["width"] or 0) or len(found["digits"]) * (base - 1).bit_length()
    if value >> bits or bits > 4 * _WIDEST:
        raise InputError(f"{text[:40]} does not fit into its {bits} bits")
    if found["signed"] and found["width"]:
        return Scalar.of(as_signed(value, bits))
    if languages.must_be("python", "julia", "matlab", "r") or base == 8:
        return Scalar.of(value)
    is_sized = bool(found["width"]) or base == 2 or languages.must_be("vhdl")
    return replace(Scalar.of(value), word_bits=bits if is_sized else -bits)


def _parts(text: str) -> tuple[re.Match[str], int]:
    """The parts of a word, and its base."""
    found = _WORD.fullmatch(text.lower().replace("_", ""))
    if found and len(found["digits"]) <= _WIDEST:
        base = _BASES[found["radix"] or found["prefix"] or found["base"] or found["vhdl"]]
        if int(max(found["digits"]), 16) < base:
            return found, base
    raise InputError(f"{text[:40]} is no word of up to {_WIDEST} bits")


def with_signs(scalars: list[Scalar], notes: list[str]) -> list[Scalar]:
    """A list with its words in two's complement, unless they are plainly meant as they stand.

    A word's width is negative where only its number of digits suggests it.
    """
    words = [scalar for scalar in scalars if scalar.word_bits]
    if not words or not all(re.fullmatch(r"-?\d{1,40}", scalar.text) for scalar in scalars):
        return scalars
    bits = max(abs(word.word_bits) for word in words)
    unsigned = [int(scalar.text) for scalar in scalars]
    if all(word.word_bits < 0 for word in words):
        if min(unsigned) < 0:
            return scalars
        _check_width(unsigned, bits)
    signed = [as_signed(x, bits) if scalar.word_bits else x for x, scalar in zip(unsigned, scalars)]
    if signed == unsigned or not _are_signed(signed, unsigned, all(word.is_unsigned for word in words)):
        return scalars
    if (note := f"words with their top bit set were read as negative, in two's complement of {bits} bits") not in notes:
        notes.append(note)
    return [Scalar.of(value) for value in signed]


def _check_width(values: list[int], bits: int) -> None:
    if bits % 8:
        raise InputError(f"the sign of {max(values):#x} depends on its width: give it in decimal")
    if bits in (32, 64) and all(not value or 0x30 <= (value >> bits - 8) % 0x80 <= 0x40 for value in values):
        raise InputError(f"{values[0]:#x} may be the bits of a float: give the taps in decimal")


def _are_signed(signed: list[int], unsigned: list[int], is_declared_unsigned: bool) -> bool:
    def fits(values: list[int]) -> bool:
        return sum(values) > 0 and is_lowpass([complex(value) for value in values], [2], _NEAR)

    if fits(signed):
        return True
    if fits(unsigned) and not is_declared_unsigned:
        raise InputError(f"{max(unsigned):#x} may be negative in two's complement, or not: give the taps in decimal")
    has_no_sum = abs(sum(signed)) <= len(signed)  # as a high-pass has, but for rounding
    return not is_declared_unsigned or (has_no_sum and not fits(unsigned))
