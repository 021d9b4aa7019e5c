"""Reading a binary file. Its sizes are checked before it is unpacked, and nothing is unpickled."""

import itertools
import re
from collections.abc import Iterator, Sequence
from io import BytesIO
from math import prod
from typing import TypeAlias, cast
from zipfile import ZipFile

from filterbank import Bank
from numfield import ExactwaveError, InputError
from numfield._internal import Array, abbreviate, check_limit, np, optional

from ..draft import Draft
from ..lattices.banks import lattice_arrays, lattice_text
from ..layout.arrays import read_arrays
from ..text.reader import read_text
from .mat_file import check_mat_file
from .workbook import workbook_text

_Arrays: TypeAlias = Iterator[tuple[str, object]]


def read_binary(data: bytes, kind: str, draft: Draft) -> Draft | Bank:
    """Fill a draft from a file of the kind "npy", "mat" or "zip". Under a dilation matrix, give its bank."""
    try:
        content = _zip(data, draft) if kind == "zip" else list(_mat(data) if kind == "mat" else _npy("", data))
    except ExactwaveError:
        raise
    except Exception as error:  # these libraries raise errors of every kind on a damaged file
        raise InputError(f"the {kind} file is damaged: {abbreviate(error, 80) or type(error).__name__}") from None
    if isinstance(content, str):
        if draft.placement.matrix is not None:
            return cast(Bank, lattice_text(re.sub(r"(?m)^\||\|$", "", content).replace("|", ","), draft))
        read_text(content, draft)
        return draft
    arrays = []
    for name, value in content:
        if isinstance(value, np.ndarray) and value.dtype.kind in "iufc" and value.size > 1:
            arrays.append((name, cast(Sequence[object], value)))
        else:
            draft.notes.append(f"{abbreviate(name or 'the array', 40)!r} is no list of numbers, and was skipped")
    if not arrays:
        raise InputError("the file holds no list of numbers")
    check_limit("operators", sum(np.size(cast(Array, value)) for _, value in arrays), "a file of {} numbers")
    if draft.placement.matrix is not None:
        return lattice_arrays(arrays, draft)
    read_arrays(arrays, draft)
    return draft


def _zip(data: bytes, draft: Draft) -> list[tuple[str, object]] | str:
    """The arrays of an .npz file, or the text of a workbook."""
    with ZipFile(BytesIO(data)) as archive:
        members = archive.infolist()
        # `zipfile` reads no more of a member than its stated size.
        check_limit("file_bytes", sum(member.file_size for member in members), "a file that unpacks to {} bytes")
        if "xl/workbook.xml" in archive.namelist():
            return workbook_text(data, archive, draft.notes)
        if not all(member.filename.endswith(".npy") for member in members):
            raise InputError("this archive is no .npz or .xlsx file: save the taps as one of those, or as text")
        arrays: list[tuple[str, object]] = []
        for member in members:
            with archive.open(member) as stream:
                arrays += _npy(member.filename.removesuffix(".npy"), stream.read(member.file_size))
        return arrays


def _npy(name: str, data: bytes) -> _Arrays:
    """The arrays of a file: several, if `save` was called on it several times."""
    header, stream = np.lib.format, BytesIO(data)
    for count in itertools.count(1):
        check_limit("unknowns", count, "a file of {} arrays or more")
        start, is_first = stream.tell(), header.read_magic(stream) == (1, 0)
        shape, _, dtype = (header.read_array_header_1_0 if is_first else header.read_array_header_2_0)(stream)
        if dtype.hasobject:
            raise InputError(
                "the file holds pickled objects, which are never loaded: save each filter as an array of floats"
            )
        check_limit("operators", prod(shape), "an array of {} numbers")
        if prod(shape) * dtype.itemsize > len(data) - stream.tell():
            raise InputError("the npy file is cut short")
        stream.seek(start)
        yield from _leaves("" if name.startswith("arr_") else name, np.load(stream, allow_pickle=False))
        if stream.tell() == len(data):
            return


def _leaves(name: str, value: object) -> _Arrays:
    """The arrays within a record, a struct or a cell array."""
    if isinstance(value, np.ndarray) and value.dtype.names:
        for field in value.dtype.names:
            yield from _leaves(f"{name} {field}".strip(), value[field])
    elif isinstance(value, np.ndarray) and value.dtype.hasobject:
        for item in value.flat:
            yield from _leaves(name, item)
    else:
        yield name, value


def _mat(data: bytes) -> _Arrays:
    if data.startswith(b"MATLAB 7.3"):
        raise InputError("this is a MAT-file of version 7.3: save it again with the flag -v7")
    scipy_io = optional("scipy.io", "scipy")
    if data.startswith(b"MATLAB"):
        check_mat_file(data)
    check_limit(
        "operators", sum(prod(shape) for _, shape, _ in scipy_io.whosmat(BytesIO(data))), "a file of {} numbers"
    )
    for name, value in scipy_io.loadmat(BytesIO(data)).items():
        if not name.startswith("__"):
            yield from _leaves(name, value)
