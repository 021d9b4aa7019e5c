"""How much some lists look like a filter bank. Floats only choose among readings here; they certify nothing."""

from cmath import exp, isfinite, pi
from collections.abc import Sequence
from enum import IntEnum
from itertools import filterfalse
from math import hypot
from typing import TypeAlias

from numfield import InputError

from ..draft import Draft
from .cells import Cells

FloatTaps: TypeAlias = list[complex]

_NEAR = 0.05  # relative; tables of three digits and banks that only nearly reconstruct are within it
_SHARP, _SLIP, _ROUGH = 0.002, 0.2, 0.5
_POINTS = [exp(1j * angle) for angle in (0.0, 0.4, 0.9, 1.3, 1.7, 2.1, 2.6, 3.0)]


class Grade(IntEnum):
    """The evidence for a reading."""

    NONE = 0
    WEAK = 1  # a low-pass roughly, or a bank with a fault
    SOUND = 2  # every filter is a low-pass or a high-pass
    RECONSTRUCTS = 3


def floats(cells: Cells, draft: Draft) -> FloatTaps:
    """Cells as floats; all zero if one is past their range."""
    taps = [0j if cell is None else draft.approximate(cell) for cell in cells]
    return taps if all(isfinite(tap) and abs(tap.real) + abs(tap.imag) < 1e60 for tap in taps) else [0j] * len(taps)


def _at(taps: FloatTaps, point: complex) -> complex:
    total = 0j
    for tap in reversed(taps):
        total = total * point + tap
    return total


def centre(taps: FloatTaps) -> float:
    """A low-pass's delay at frequency 0."""
    return (sum(k * tap for k, tap in enumerate(taps)) / (sum(taps) or 1)).real


def is_highpass(taps: FloatTaps) -> bool:
    """Whether the taps nearly sum to 0."""
    return abs(sum(taps)) < _NEAR * hypot(*map(abs, taps))


def is_lowpass(taps: FloatTaps, dilations: Sequence[int], within: float = _NEAR) -> bool:
    """Whether the taps have a sum, and nearly the first sum rule for one of the dilations."""
    return not is_highpass(taps) and any(abs(_at(taps, exp(2j * pi / d))) < within * abs(sum(taps)) for d in dilations)


def fits(cells: Cells, draft: Draft, within: float = _SHARP) -> bool:
    """Whether some cells are a low-pass."""
    try:
        return is_lowpass(floats(cells, draft), [draft.dilation or 2], within)
    except InputError:  # a cell that is no number is refused later, with its line
        return False


def _ripple(values: Sequence[complex]) -> float:
    sizes = list(map(abs, values))
    return 1 - min(sizes) / max(sizes) if max(sizes) else 1


def reconstructs(primal: Sequence[FloatTaps], dual: Sequence[FloatTaps]) -> bool:
    """Whether Σ dual*·primal is nearly a multiple of a power of z."""
    return _ripple([sum(_at(a, w) * _at(b, w).conjugate() for a, b in zip(primal, dual)) for w in _POINTS]) < _NEAR


def is_convolution(synthesis: Sequence[FloatTaps], analysis: Sequence[FloatTaps]) -> bool:
    """Whether two sides nearly reconstruct, with the analysis filters in the order of a convolution."""
    longest = max(map(len, analysis))
    return reconstructs(synthesis, [[0j] * (longest - len(taps)) + taps[::-1] for taps in analysis])


def are_dual(first: FloatTaps, second: FloatTaps, dilation: int) -> bool:
    """Whether two low-pass filters are nearly dual, and are not two orthogonal ones that are merely alike."""
    error = _duality_error(first, second, dilation)
    return error < _NEAR and (
        error < _SHARP or error < 10 * max(_duality_error(x, x, dilation) for x in (first, second))
    )


def _duality_error(first: FloatTaps, second: FloatTaps, dilation: int) -> float:
    """The least, at any shift and in either orientation."""
    errors = []
    turns = [exp(2j * pi * k / dilation) for k in range(dilation)]
    for other in (second, second[::-1]):
        products = [[_at(first, w * t) * _at(other, w * t).conjugate() for t in turns] for w in _POINTS]
        errors += [_ripple([sum(p * t**k for p, t in zip(row, turns)) for row in products]) for k in range(dilation)]
    return min(errors)


def are_proportional(first: FloatTaps, second: FloatTaps) -> bool:
    """Whether two low-pass filters are the same but for a factor and their rounding."""
    totals = sum(first) or 1, sum(second) or 1
    return len(first) == len(second) and all(abs(a / totals[0] - b / totals[1]) < _SHARP for a, b in zip(first, second))


def is_filter(taps: FloatTaps, dilation: int | None) -> bool:
    """Whether some taps may be a low-pass, though with a slip: roughly, or but for one sign, or by being orthogonal."""
    dilations = [dilation] if dilation else [2, 3, 4]
    if sum(map(bool, taps)) < 2:
        return False
    if is_lowpass(taps, dilations, _SLIP) or _duality_error(taps, taps, dilations[0]) < _NEAR:
        return True
    total, alternating = sum(taps), _at(taps, -1)
    return any(abs(alternating - 2 * (-1) ** k * tap) < _SHARP * abs(total - 2 * tap) for k, tap in enumerate(taps))


def is_mask(rows: Sequence[FloatTaps]) -> bool:
    """Whether a matrix looks like one low-pass in two variables: by its zeros, or by its symmetry."""
    taps = [tap for row in rows for tap in row]
    if len(set(map(len, rows))) > 1 or min(len(rows), len(rows[0])) < 2 or len(taps) < 6 or is_highpass(taps):
        return False
    corners = [_at([_at(row, x) for row in rows], y) for x, y in ((1, -1), (-1, 1), (-1, -1))]
    columns = [list(column) for column in zip(*rows)]
    is_mirrored = list(rows) == list(rows[::-1]) and columns == columns[::-1]
    is_turned = list(rows) in (columns, [column[::-1] for column in columns[::-1]])
    return is_mirrored or is_turned or max(map(abs, corners)) < _SHARP * abs(sum(taps))


def grade(filters: Sequence[FloatTaps], dilation: int | None) -> Grade:
    """The evidence that some lists are the filters of one bank."""
    dilations = [dilation] if dilation else [2, max(len(filters), 2)]
    if len(filters) == 1:
        if not is_lowpass(taps := filters[0], dilations, _SHARP):
            return Grade(is_lowpass(taps, dilations))
        is_orthogonal = len(taps) > 4 and _duality_error(taps, taps, dilations[0]) < _SHARP
        return Grade.RECONSTRUCTS if is_orthogonal else Grade.SOUND
    return _grade_of_several(filters, dilations)


def _grade_of_several(filters: Sequence[FloatTaps], dilations: list[int]) -> Grade:
    lows, highs = list(filterfalse(is_highpass, filters)), list(filter(is_highpass, filters))
    if len(lows) == 1 and is_lowpass(lows[0], dilations, _ROUGH) and reconstructs(filters, filters):
        return Grade.RECONSTRUCTS
    if not lows or not all(is_lowpass(taps, dilations) for taps in lows):
        return Grade(len(lows) == 1 or is_lowpass(filters[0], dilations))
    if len(lows) > 1 and highs and (len(lows) > 2 or len(highs) % 2):
        return Grade.WEAK
    if len(lows) == 2 and _is_biorthogonal(filters, dilations[0]):
        return Grade.RECONSTRUCTS
    return Grade.SOUND if not highs or any(_passes_highs(taps, dilations) for taps in highs) else Grade.WEAK


def _is_biorthogonal(filters: Sequence[FloatTaps], dilation: int) -> bool:
    """Whether some lists are a low-pass and its dual, or the four that PyWavelets gives."""
    if len(filters) == 2:
        return are_dual(filters[0], filters[1], dilation)
    return len(filters) == 4 and is_convolution(filters[2:], filters[:2])


def _passes_highs(taps: FloatTaps, dilations: list[int]) -> bool:
    return any(abs(_at(taps, exp(2j * pi / d))) > _NEAR * hypot(*map(abs, taps)) for d in dilations)
