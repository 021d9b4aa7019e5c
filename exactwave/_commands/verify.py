"""`verify`."""

from dataclasses import replace

from filterbank import EnclosedBank
from lifting import Lifting

from .._catalogue.families import Entry
from .._catalogue.matching import JPEG_NAMES, Match, find_match
from .._reading.conventions import at_best_scale
from .._reading.sources import Reading, Source, one_bank, read_source
from .._verdicts.verdict import EnclosedVerdict, Verdict
from .notes import noting

_NEAR_STEPS = 0.05  # steps with constants of a few bits are so far from the bank that they stand for


def verify(
    source: Source, *, dual: Source | None = None, dilation: int | None = None, start: int | None = None
) -> Verdict | EnclosedVerdict:
    """A bank's certificate, computed afresh. It is false, and `failure` says why, if the bank is wrong.

    >>> verify("db2").to_dict()["vanishing_moments"]
    [2]
    """
    value = read_source(source, dual, dilation, start)
    with noting(value):
        return verdict_on(value)


def verdict_on(value: Reading) -> Verdict | EnclosedVerdict:
    """The verdict on one bank, however it was given."""
    bank = one_bank(value)
    known, leak = None, None
    if isinstance(value, Entry):
        known = Match(value.name, 0.0)
    if isinstance(value, Lifting):
        match = find_match(bank, _NEAR_STEPS)  # steps go by JPEG 2000's names
        known, leak = match and replace(match, name=JPEG_NAMES.get(match.name, match.name)), value[0].leak
    if isinstance(bank, EnclosedBank):
        return EnclosedVerdict(bank, known, leak)
    return Verdict(at_best_scale(bank), known, leak)
