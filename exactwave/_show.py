"""A bank for people or for programs."""

from typing import Any

from filterbank import Bank
from filterbank._bank import aligned_latex, as_matrix
from filterbank._decimals import decimal_latex, decimals
from filterbank._layout import window
from filterbank._names import comment_text, identifier, latex_text
from laurent import LaurentMatrix
from lifting._lift import DEFAULT_DIGITS
from numfield import InputError
from numfield._rounding import check_digits

from ._commands import READABLE_DEGREE, whole_bank
from ._families import Entry
from ._files import json_text, to_json
from ._reports import bank_text, labelled_filters
from ._sources import one_bank, read_source

FORMATS = ("text", "json", "latex", "pywt", "c")


def show(
    source: Any,
    format: str = "text",
    digits: int | None = None,
    *,
    dual: Any = None,
    dilation: int | None = None,
    start: int | None = None,
) -> str:
    """A bank as "text", "json", "latex", "pywt" or "c": exact, or correctly rounded to `digits`.

    >>> print(show("haar", "latex"), end="")
    % haar
    \\begin{aligned}
    a(z) &= \\frac{1}{2} \\left(z + 1\\right) \\\\
    b_{1}(z) &= \\frac{1}{2} \\left(-z + 1\\right)
    \\end{aligned}
    """
    format = format.lower()
    if format not in FORMATS:
        raise InputError(f"the format must be one of {', '.join(FORMATS)}; it is {format!r}")
    if digits is not None:
        check_digits(digits)
    value = read_source(source, dual, dilation, start)
    if format == "json":
        return json_text(
            to_json(one_bank(value, digits and READABLE_DEGREE) if isinstance(value, Entry) else value, digits)
        )
    if format == "pywt":
        return json_text(pywt_lists(whole_bank(value, READABLE_DEGREE), digits or DEFAULT_DIGITS))
    bank = one_bank(value, READABLE_DEGREE)
    if format == "c":
        return _c_header(bank, digits or DEFAULT_DIGITS)
    if not isinstance(bank, Bank):
        digits = digits or DEFAULT_DIGITS
    if format == "latex":
        return (f"% {latex_text(bank.name)}\n" if bank.name else "") + _latex(bank, digits) + "\n"
    exact_degree = value.degree if isinstance(value, Entry) and value.is_exact_tier else None
    return bank_text(bank, digits, exact_degree)


def padded_lists(bank: Any, taps: Any, zero: Any) -> dict[str, list[Any]]:
    """PyWavelets' four lists, given a function from a filter to its taps."""
    low, length = window(bank)
    if not all(value.is_real for value in (*bank.primal, *bank.analysis)):
        raise InputError("PyWavelets' wavelets are real, and this bank is complex")

    def padded(value: Any) -> list[Any]:
        return [zero] * (value.low - low) + taps(value) + [zero] * (low + length - 1 - value.high)

    (dec_lo, dec_hi), (rec_lo, rec_hi) = map(padded, bank.analysis), map(padded, bank.primal)
    return {"dec_lo": dec_lo[::-1], "dec_hi": dec_hi[::-1], "rec_lo": rec_lo, "rec_hi": rec_hi}


def pywt_lists(bank: Any, digits: int) -> dict[str, list[str]]:
    """The same as decimals, with the factor √2."""
    return padded_lists(bank, lambda value: [real for real, _ in decimals(value, digits, radicand=2)], "0")


def _latex(bank: Any, digits: int | None) -> str:
    def spelled(value: Any) -> str:
        if isinstance(value, LaurentMatrix):
            rows = r" \\ ".join(" & ".join(map(spelled, row)) for row in value.rows)
            return rf"\begin{{bmatrix}} {rows} \end{{bmatrix}}"
        return decimal_latex(value, digits or DEFAULT_DIGITS)

    return bank.latex() if digits is None else aligned_latex(bank, spelled)


def _c_header(bank: Any, digits: int) -> str:
    name, r = identifier(bank.name or "bank"), bank.multiplicity
    lines = [f"/* {comment_text(bank.name or 'A bank')}: dilation {bank.dilation}, with the low-pass summing to 1."]
    lines += ["   An array holds the taps from index _start on, correctly rounded by exactwave. */"]
    is_complex = False
    for label, value in labelled_filters(bank):
        entries = as_matrix(value)._entries()
        low, high = value.support
        tables = [dict(enumerate(decimals(entry, digits), entry.low)) for entry in entries]
        taps = [[table.get(k, ("0", "0")) for table in tables] for k in range(low, high + 1)]
        has_imaginary = any(tap[1] != "0" for group in taps for tap in group)
        is_complex |= has_imaginary
        texts = [
            [f"{real} + {imaginary} * I" if has_imaginary else real for real, imaginary in group] for group in taps
        ]
        if r > 1:
            texts = [
                ["{" + ", ".join("{" + ", ".join(group[j * r : j * r + r]) + "}" for j in range(r)) + "}"]
                for group in texts
            ]
        array = f"{name}_{'dual_' * ('~' in label)}{label.replace('~', '')}"
        lines += ["", f"enum {{ {array}_start = {low}, {array}_length = {len(taps)} }};"]
        lines += [f"static const double {'complex ' * has_imaginary}{array}[{len(taps)}]{f'[{r}][{r}]' * (r > 1)} = {{"]
        lines += [*(f"    {group[0]}," for group in texts), "};"]
    return "\n".join([*lines[:2], *["#include <complex.h>"] * is_complex, *lines[2:], ""])
