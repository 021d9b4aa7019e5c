"""`plot`: a bank's functions and frequency responses, drawn by Matplotlib."""

from __future__ import annotations

import io
import os
from typing import TYPE_CHECKING, Any

from laurent._internal import DilationLike
from numfield import InputError
from numfield._internal import extra_room, import_on_demand, optional

from .._catalogue.needs import Need
from .._reading.placement import Start
from .._reading.sources import one_bank
from .._writing.disk import check_path, write_file
from .._writing.picture import draw
from .banks import NoteListener, opened, pass_on_notes, whole_bank

if not import_on_demand(globals()):
    from .._reading.kinds import Source

if TYPE_CHECKING:
    from matplotlib.figure import Figure
else:
    Figure = Any


@extra_room()
def plot(
    source: Source,
    path: str | os.PathLike[str] | None = None,
    *,
    dual: Source | None = None,
    dilation: DilationLike | None = None,
    start: Start | None = None,
    repair: bool = False,
    on_note: NoteListener | None = None,
) -> Figure:
    """Draw a bank's refinable function, its wavelets and its frequency responses.

    In one dimension a low-pass alone is completed first. In three, each image is a slice. The picture
    is made in floats, and proves nothing.

    Parameters
    ----------
    source : Source
        A family's name, a file, a table as text, an expression in z, a list or array of taps, or a bank. See `load`.
    path : str or path, optional
        A file to save the picture in. Its ending names the format: .png, .svg, .pdf or another of Matplotlib's.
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
    matplotlib.figure.Figure
        The picture. No window is opened.

    Raises
    ------
    MissingExtraError
        If Matplotlib is not installed.
    InputError
        If the source cannot be read, or the file cannot be written.

    Examples
    --------
    >>> [axes.get_title() for axes in plot("haar").axes][-1]
    'frequency response'
    """
    if path is not None:
        check_path(path)
    figure = optional("matplotlib.figure", "plot").Figure(layout="constrained")
    kind = os.path.splitext(path or "")[1][1:].lower() or "png"
    if kind not in (known := figure.canvas.get_supported_filetypes()):
        raise InputError(f"cannot draw a .{kind} file; the formats are {', '.join(sorted(known))}")
    with opened(source, Need.DIGITS, dual=dual, dilation=dilation, start=start, repair=repair) as value:
        bank = one_bank(value, Need.DIGITS)
        draw(figure, bank if bank.dimension > 1 else whole_bank(bank))
        if path is not None:
            picture = io.BytesIO()
            figure.savefig(picture, format=kind, dpi=110)
            write_file(path, picture.getvalue())
    pass_on_notes(value, on_note)
    return figure
