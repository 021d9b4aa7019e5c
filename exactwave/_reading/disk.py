"""The bytes of a file, and its text in whatever encoding it was saved."""

import codecs
import os
import re
import sys
from typing import BinaryIO

from numfield import InputError, get_limits
from numfield._internal import check_limit

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# From version 5 on a MAT-file has a header. Version 4 starts with a matrix's type (of numbers, text or sparse), its
# size, whether it is complex, and its name, in either byte order.
_MAT_FILE = (
    rb"(?s)MATLAB \d\.\d MAT-file.{107}(?:IM|MI)|[\0-4]\0{3}.{8}[\0\1]\0{3}[\2-@]\0{3}[A-Za-z]"
    rb"|\0\0[\3\4]..{8}\0{3}[\0\1]\0{3}[\2-@][A-Za-z]"
)


def read_standard_input() -> bytes:
    """The bytes of standard input, within the limit."""
    if sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    try:
        return read_stream(sys.stdin.buffer)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read standard input: {getattr(error, 'strerror', None) or error}") from None


def read_stream(stream: BinaryIO) -> bytes:
    """The bytes of a stream, within the limit."""
    data = stream.read(get_limits().file_bytes + 1)
    check_limit("file_bytes", len(data), "a file of {} bytes or more")
    return data


def binary_kind(data: bytes) -> str | None:
    """The kind of a binary file, "npy", "zip" or "mat"; None for text."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is a workbook of the old kind, or a locked one: save it as .xlsx or CSV")
    is_mat = re.match(_MAT_FILE, data)
    return (
        "npy" if data.startswith(b"\x93NUMPY") else "zip" if data.startswith(b"PK\3\4") else "mat" if is_mat else None
    )


def decoded(data: bytes) -> tuple[str, list[str]]:
    """The text of a file with plain line ends, and a note if its encoding was a guess."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and 0 in data[:4] and len(data) % 2 == 0:  # UTF-16 or UTF-32 with no mark
        width = 32 if b"\0\0" in (data[:2], data[2:4]) else 16
        firsts, lasts = (data[start : 64 : width // 8].count(0) for start in (0, width // 8 - 1))
        encoding = f"utf-{width}-{'be' if firsts > lasts else 'le'}"
    notes = []
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"the file starts as {encoding.upper()} text, but is not") from None
        text, notes = data.decode("cp1252", "replace"), ["the file is not UTF-8, and was read as Windows-1252"]
    if "\0" in text:
        raise InputError("the file is not text: save it as JSON, CSV, plain text, .npy, .mat or .xlsx")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), notes


def read_file(path: str | os.PathLike[str]) -> bytes:
    """The bytes of a file, within the limit."""
    try:
        with open(path, "rb") as stream:
            check_limit("file_bytes", os.fstat(stream.fileno()).st_size, "a file of {} bytes")
            return read_stream(stream)
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None
