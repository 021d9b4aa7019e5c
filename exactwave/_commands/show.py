"""`show`: a bank for people or for programs."""

from __future__ import annotations

from filterbank._internal import DEFAULT_DIGITS, bank_text, latex_text
from laurent._internal import DilationLike
from numfield._internal import check_digits, extra_room, import_on_demand, require_choice

from .._catalogue.entry import Entry
from .._catalogue.needs import Need
from .._reading.placement import Start
from .._reading.sources import one_bank
from .banks import NoteListener, bank_for_pywavelets, opened, pass_on_notes

if not import_on_demand(globals()):
    from .._reading.kinds import Reading, Source
    from .._writing.files import json_text, to_json
    from .._writing.formats import c_header, pywt_lists

FORMATS = ("text", "json", "latex", "pywt", "c")


@extra_room()
def show(
    source: Source,
    format: str = "text",
    digits: int | None = None,
    *,
    dual: Source | None = None,
    dilation: DilationLike | None = None,
    start: Start | None = None,
    repair: bool = False,
    on_note: NoteListener | None = None,
) -> str:
    r"""Write a bank as text, for people or for programs. Nothing is verified.

    Parameters
    ----------
    source : Source
        A family's name, a file, a table as text, an expression in z, a list or array of taps, or a bank. See `load`.
    format : {"text", "json", "latex", "pywt", "c"}
        "json" is a bank file, and "c" a header. "pywt" is PyWavelets' four lists in JSON, whose low-pass filters sum
        to √2; in the other formats they sum to 1.
    digits : int, optional
        Round correctly to so many significant digits. By default taps are exact where the format and the size of
        their field allow it, and else have 17 digits.
    dual : Source, optional
        The dual low-pass, where the source is a low-pass.
    dilation : int or matrix, optional
        The factor of subsampling; 2 unless the source states another. With a matrix, or "quincunx", a grid of taps is
        one filter in several variables.
    start : int or tuple of int, optional
        The index of the first tap of a list, or the point of a grid's; 0 by default.
    repair : bool
        First turn rounded taps into the exact bank that they stand for, as `repair` does.
    on_note : function, optional
        Called with each note on how the source was read, such as that it was rescaled. `print` will do.

    Returns
    -------
    str
        The text, which ends with a new line. It is not printed.

    Raises
    ------
    InputError
        If the source cannot be read, or the format cannot hold the bank.

    Examples
    --------
    >>> print(show("haar", "latex"), end="")
    % haar
    \begin{aligned}
    a(z) &= \frac{1}{2} \left(z + 1\right) \\
    b_{1}(z) &= \frac{1}{2} \left(-z + 1\right)
    \end{aligned}
    """
    format = require_choice("the format", format, FORMATS)
    if digits is not None:
        check_digits(digits)
    need = Need.of(digits) if format == "json" else Need.DIGITS  # only exact JSON is worth a large field
    with opened(source, need, dual=dual, dilation=dilation, start=start, repair=repair) as value:
        text = _written(value, format, digits, need)
    pass_on_notes(value, on_note)
    return text


def _written(value: Reading, format: str, digits: int | None, need: Need) -> str:
    if format == "json":
        return json_text(to_json(one_bank(value, need) if isinstance(value, Entry) else value, digits))
    if format == "pywt":
        return json_text(pywt_lists(bank_for_pywavelets(value), digits or DEFAULT_DIGITS))
    bank = one_bank(value, need)
    if format == "c":
        return c_header(bank, digits or DEFAULT_DIGITS)
    digits = digits or bank._default_digits
    if format == "latex":
        comments = [latex_text(bank.name)] if bank.name else []
        if bank.dimension > 1 or bank.dilation != 2:  # so that it reads back
            comments.append(f"dilation {bank.dilation}")
        return "".join(f"% {comment}\n" for comment in comments) + bank.latex(digits) + "\n"
    exact_degree = value.degree if isinstance(value, Entry) and value.is_exact_tier else None
    return bank_text(bank, digits, exact_degree)
