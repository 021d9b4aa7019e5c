"""Keeping the notes on how a source was read, for an error that comes later."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from filterbank import Bank
from numfield import ExactwaveError, ImpossibleError

from .verdict import Verdict

_read: ContextVar[list[Bank] | None] = ContextVar("read", default=None)


def remember(bank: Bank) -> Bank:
    """Say that the command which is running has read this bank."""
    if (banks := _read.get()) is not None:
        banks.append(bank)
    return bank


@contextmanager
def keeping_notes() -> Iterator[None]:
    """An error in this block, or in a function that it decorates, gets the notes on the last bank that was read.

    If the answer was no, it gets the bank's diagnosis too.
    """
    if _read.get() is not None:  # a command within another leaves it to that one
        yield
        return
    banks: list[Bank] = []
    token = _read.set(banks)
    try:
        yield
    except (ExactwaveError, OSError) as error:
        for bank in banks[-1:]:
            causes = Verdict(bank).diagnosis if isinstance(error, ImpossibleError) else ()
            own = vars(error).pop("__notes__", [])
            for note in dict.fromkeys([*bank.notes, *causes, *own]):
                if note not in str(error):
                    error.add_note(note)
        raise
    finally:
        _read.reset(token)
