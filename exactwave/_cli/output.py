"""Where a command's results, notes and errors go."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress

from numfield import InputError
from numfield._internal import import_on_demand

from .ticker import clear_screen_line

if not import_on_demand(globals()):
    from filterbank._internal import printable

    from .._writing.disk import write_file


def fail(reason: object, status: int) -> int:
    """Print why a command ends, after any notes that an error carries, and give its status."""
    tell(getattr(reason, "__notes__", ()))
    _remark("exactwave: " + "\n".join(map(printable, str(reason).split("\n"))))
    return status


def tell(notes: Iterable[str]) -> None:
    """Print notes, apart from the result."""
    for note in notes:
        tell_note(note)


def tell_note(note: str) -> None:
    """Print one note, apart from the result."""
    _remark(f"note: {printable(note)}")


def _remark(line: str) -> None:
    if sys.stderr is not None:
        with clear_screen_line(), suppress(OSError):  # there is nowhere left to complain
            print(line, file=sys.stderr)


def deliver(options: Namespace, text: str) -> None:
    """Print a text, or write it to the output file."""
    with clear_screen_line():
        if getattr(options, "output", None) in (None, "-"):
            print_whole(text)
        else:
            write_file(options.output, text.encode())


def print_whole(text: str) -> None:
    """Print all of a text, or raise. Python's own unbuffered stream would let a short write pass."""
    if sys.stdout is None:
        raise InputError("cannot write the output: standard output is closed")
    try:
        descriptor = sys.stdout.fileno()
    except OSError:  # a stream in memory
        sys.stdout.write(text)
        return
    try:
        sys.stdout.flush()
        with open(descriptor, "w", encoding=sys.stdout.encoding, errors="backslashreplace", closefd=False) as stream:
            stream.write(text)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the output: {error.strerror}") from None


def wants_json(options: Namespace) -> bool:
    """Tell whether the result is for a program."""
    return bool(options.json or options.output)
