"""Reading text in whatever encoding it was saved, and writing files atomically."""

import codecs
import os
import stat
from contextlib import suppress
from typing import BinaryIO

from numfield import InputError, get_limits
from numfield._limits import check_limit

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_stream(stream: BinaryIO) -> tuple[str, list[str]]:
    """The text of a stream with plain line ends, and a note if its encoding was a guess."""
    data = stream.read(get_limits().file_bytes + 1)
    check_limit("file_bytes", len(data), "a file of {} bytes or more")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and 0 in data[:2]:  # UTF-16 with no mark
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    notes = []
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"the file starts as {encoding.upper()} text, but is not") from None
        text, notes = (data.decode("cp1252", "replace"), ["the file is not UTF-8, and was read as Windows-1252"])
    if "\0" in text:
        raise InputError("the file is not text: save it as JSON, CSV or plain text")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"), notes


def read_file(path: str | os.PathLike[str]) -> tuple[str, list[str]]:
    """The same for a file."""
    try:
        with open(path, "rb") as stream:
            check_limit("file_bytes", os.fstat(stream.fileno()).st_size, "a file of {} bytes")
            return read_stream(stream)
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None


def write_file(path: str | os.PathLike[str], data: bytes) -> None:
    """Write a file whole or not at all: a failure or an interrupt leaves what was there."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            with open(path, "wb") as stream:
                stream.write(data)
            return
        target = os.path.realpath(path)
        temporary = os.path.join(os.path.dirname(target), f".exactwave-{os.urandom(8).hex()}.tmp")
        try:
            with open(temporary, "xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if os.path.exists(target):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
            os.replace(temporary, target)
        finally:
            with suppress(FileNotFoundError):
                os.unlink(temporary)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None
