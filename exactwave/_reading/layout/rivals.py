"""A lone list that is no low-pass as it stands, but is one if it is read another way.

Any list may be given, with or without a sum rule. But a slip in copying does not give the first sum rule by chance, so
where another reading has it, that reading is taken with a note, or the list is refused.
"""

import re
from dataclasses import replace

from numfield import InputError

from ..draft import Draft
from .cells import Cells, Series, as_signed, trimmed
from .fitness import FloatTaps, fits, floats, is_filter, is_highpass, is_lowpass, reconstructs
from .indices import Index, whole

_DIVIDED = re.compile(r"([-+]?\d++)( *+)/ *+(\d++)")
_MULTIPLIED = re.compile(r"[\d./]{1,20}+ *+\* *+\(?(-?\d++)\)?")
_WORD_BITS = (8, 12, 14, 16, 18, 20, 24, 30)


def without_rivals(series: Series, is_table: bool, draft: Draft) -> Series:
    """The list that was meant. Only one with no brackets round it may have picked up other numbers."""
    cells = series.cells
    if len(cells) < 2 or None in cells or fits(cells, draft, 0.05):
        return series
    if len(cells) > 2:
        _check_unsigned(cells, draft)
        _check_commas(cells)
    check_half(series, draft)
    if not is_table or series.start is not None or len(cells) < 3:
        return series
    *taps, last = floats(cells, draft)
    if len(taps) > 2 and abs(sum(taps) - last) < 0.002 * abs(last) and fits(cells[:-1], draft):
        raise InputError(f"the last number, {cells[-1]}, is the sum of the others: delete it, or use brackets")
    if (lead := _MULTIPLIED.fullmatch(str(cells[0]))) and fits([lead[1], *cells[1:]], draft):
        raise InputError(f"the factor in {cells[0]} may be of one tap or all: put the taps in brackets")
    return _divided(series, draft) or _unmixed(series, draft) or series


def _check_unsigned(cells: Cells, draft: Draft) -> None:
    """Refuse machine words that were printed without their sign."""
    words = [word for cell in cells if (word := whole(cell)) is not None and word >= 0]
    bits = max(words, default=0).bit_length()
    if len(words) == len(cells) and bits in _WORD_BITS:
        signed = [as_signed(word, bits) for word in words]
        if fits([*map(float, signed)], draft) and -min(signed) < min(max(signed), 2 ** (bits - 2)):
            raise InputError(
                f"{max(words)} may be {max(words) - 2**bits} in a word of {bits} bits: give taps their signs"
            )


def _check_commas(cells: Cells) -> None:
    """Refuse decimals whose commas were taken for separators."""
    decimals = [f"{units},{places}" for units, places in zip(cells[::2], cells[1::2])]
    if all(re.fullmatch(r"-?[01],\d{2,}", x) for x in decimals) and 2 * len(decimals) == len(cells):
        raise InputError(f"{decimals[0]} may be a decimal or two taps: write decimals with a point")


def check_half(series: Series, draft: Draft) -> None:
    """Refuse the taps from a symmetric filter's centre on, or up to it."""
    taps = floats(trimmed(series.cells), draft)
    if sum(map(bool, taps)) < 2 or is_lowpass(taps, [draft.dilation or 2]):
        return
    for half in (taps, taps[::-1]):
        if abs(half[0]) <= max(map(abs, half[1:])):
            continue
        # Any list has one sum rule once it is mirrored with its centre doubled, so there three are asked for.
        moment = sum((-1) ** k * (2 * k + 1) * tap for k, tap in enumerate(half))
        is_even = (draft.dilation or 2) == 2 and abs(moment) < 0.002 * abs(sum(half))
        total = (2 * sum(half) - (0 if is_even else half[0])) * draft.approximate(series.factor or "1")
        # Two taps are such a half by chance too, unless the whole has one of the usual sums.
        is_likely = sum(map(bool, half)) > 2 or any(abs(total - usual) < 0.002 for usual in (1, 2**0.5, 2))
        if is_likely and (is_even or fits([*half[:0:-1], *half], draft)):
            raise InputError(
                "the taps are no low-pass, but are half of a symmetric one: give all its taps, or a table with the "
                "indices 0, ±1, ±2; if they are the whole filter, write it as an expression in z"
            )


def check_is_filter(filters: list[FloatTaps], choices: list[str], draft: Draft) -> None:
    """Refuse a reading whose first filter is no low-pass at all, if anything was skipped or chosen on the way."""
    if not choices or is_highpass(filters[0]) or is_filter(filters[0], draft.dilation):
        return
    if len(filters) == 1 or not reconstructs(filters, filters):
        raise InputError(
            f"what was read is no low-pass filter, so the reading may be wrong ({choices[0]}): "
            "give each filter alone, as a list in brackets"
        )


def _divided(series: Series, draft: Draft) -> Series | None:
    """`1, 3, 3, 1 / 8`, where the divisor is that of all."""
    *first, last = series.cells
    found = _DIVIDED.fullmatch(str(last))
    if not found or any(whole(cell) is None for cell in first) or not fits([*first, found[1]], draft):
        return None
    if not found[2]:
        raise InputError(f"the / of {last} may divide one tap or all: put the taps in brackets, as in [1 2 1]/4")
    draft.notes.append(f"the / {found[3]} was read as dividing every tap")
    return replace(series, cells=[*first, found[1]], factor=f"{series.factor or 1}/{found[3]}")


def _unmixed(series: Series, draft: Draft) -> Series | None:
    """Decimals with whole numbers among them, as a table that is copied from a page has its indices, or a count."""
    others: Cells = [cell for cell in series.cells if re.fullmatch(r"[-+]?\d++", str(cell))]
    taps: Cells = [cell for cell in series.cells if re.search(r"\.\d{3}|\.0$", str(cell))]
    if len(taps) < 2 or len(taps) + len(others) != len(series.cells) or not fits(taps, draft):
        return None
    if len(others) == len(taps) and (index := Index.of(others)):
        draft.notes.append("the whole numbers count, and were read as the indices of the decimals")
        return index.place(replace(series, cells=taps))
    if stray := next((cell for cell in others if abs(whole(cell) or 0) > 1), None):
        raise InputError(
            f"{stray} stands among decimals that are a low-pass without it: "
            "delete it if it is a count or a page's number, or put the taps in brackets"
        )
    return None
