"""`load` and `save`."""

from __future__ import annotations

import os
from typing import cast

from filterbank import FilterBank
from filterbank._internal import AnyBank
from laurent._internal import DilationLike
from lifting import Lifting
from numfield._internal import extra_room, import_on_demand
from splitting import Design

from .._catalogue.entry import Entry
from .._reading.placement import Start
from .._reading.sources import one_bank, read_source
from .._repair.result import Repair
from .._writing.disk import check_path, write_file
from .._writing.files import Saveable, json_text, to_json

if not import_on_demand(globals()):
    from .._reading.kinds import Source


@extra_room()
def load(
    source: Source, *, dual: Source | None = None, dilation: DilationLike | None = None, start: Start | None = None
) -> AnyBank | Design | Lifting:
    """Read a bank from a name, a file, a text, or another library's object.

    Every function that takes a source reads it in this way. Taps in another convention are rescaled so that the
    low-pass sums to 1, and the bank's `notes` say so. Nothing is verified.

    Parameters
    ----------
    source : Source
        A family's name, such as "db4"; a file's path, or "-" for standard input; a table or a program's constants, as
        text; an expression in z; a list or an array of taps, or one for each filter; a `Laurent`, a bank, a SymPy
        expression or a `pywt.Wavelet`.
    dual : Source, optional
        The dual low-pass, where the source is a low-pass.
    dilation : int or matrix, optional
        The factor of subsampling; 2 unless the source states another. With a matrix, or "quincunx", a grid of taps is
        one filter in several variables.
    start : int or tuple of int, optional
        The index of the first tap of a list, or the point of a grid's; 0 by default.

    Returns
    -------
    Bank, EnclosedBank, Design or Lifting
        A bank, or a low-pass alone as one. A list of banks gives a `Design`, and lifting steps give a `Lifting`.

    Raises
    ------
    InputError
        If the source cannot be read, or could mean several things. The message says what to type.

    Examples
    --------
    >>> load("[1, 2, 1]", start=-1).lowpass
    (z + 2 + z^-1)/4
    """
    value = read_source(source, dual, dilation, start)
    return one_bank(value) if isinstance(value, Entry) else value


def save(value: Saveable | Source, path: str | os.PathLike[str]) -> None:
    """Write a bank as a JSON file that `load` reads back. The file is written whole, or not at all.

    Parameters
    ----------
    value : bank, list of banks, Lifting, Repair or Source
        What to write. Exact taps are written exactly, and enclosed ones to 17 digits: `bank.rounded(n)` gives more.
    path : str or path
        The file. One that exists is replaced.

    Raises
    ------
    InputError
        If the value is no bank, or the file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save("db2", f"{folder}/db2.json")
    ...     load(f"{folder}/db2.json") == load("db2")
    True
    """
    check_path(path)
    is_banks = isinstance(value, list | tuple) and all(isinstance(item, FilterBank) for item in value)
    saveable = cast(Saveable, value) if is_banks or isinstance(value, FilterBank | Repair) else load(value)
    write_file(path, json_text(to_json(saveable)).encode())
