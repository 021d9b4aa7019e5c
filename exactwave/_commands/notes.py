"""Giving an error the notes on how its command's source was read."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from filterbank import Bank
from numfield import ExactwaveError, ImpossibleError
from numfield._internal import import_on_demand

from .._reading.conventions import add_notes

if not import_on_demand(globals()):
    from lifting import Lifting

    from .._reading.kinds import Reading
    from .._reading.lifting_bank import leak_note
    from .._verdicts.lattices.verdict import verdict_class


@contextmanager
def noting(value: Reading) -> Iterator[None]:
    """An error in this block gets the notes on what was read; and its diagnosis too, if the answer was no."""
    try:
        yield
    except (ExactwaveError, OSError) as error:
        if isinstance(value, Bank):
            causes = verdict_class(value)(value).diagnosis if isinstance(error, ImpossibleError) else ()
            add_notes(error, [*value.notes, *causes])
        elif isinstance(value, Lifting) and len(value):
            add_notes(error, [*value.notes, *filter(None, [leak_note(value)])])
        raise
