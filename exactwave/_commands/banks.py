"""From a source to the bank that a command needs: read, repaired if that is asked for, and completed if need be."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from filterbank import Bank
from filterbank._internal import require_one_dimension
from laurent._internal import DilationLike
from numfield import ImpossibleError, InputError
from numfield._internal import described, import_on_demand, require_flags

from .._catalogue.needs import Need
from .._reading.placement import Start
from .._reading.sources import one_bank, read_source
from .notes import noting

if not import_on_demand(globals()):
    from filterbank._internal import AnyBank

    from .._catalogue.matching import rounding_advice
    from .._completion.choice import complete_lowpass
    from .._completion.request import CompletionRequest
    from .._reading.kinds import Reading, Source
    from .repair import repaired

NoteListener: TypeAlias = Callable[[str], object]


def bank_for(
    source: Source,
    need: Need,
    *,
    whole: bool = False,
    dual: Source | None = None,
    dilation: DilationLike | None = None,
    start: Start | None = None,
    repair: bool = False,
) -> AnyBank:
    """Give a source's bank in the tier that suits a need. If it must be `whole`, a low-pass alone is completed."""
    with opened(source, need, dual=dual, dilation=dilation, start=start, repair=repair) as value:
        return whole_bank(value, need) if whole else one_bank(value, need)


@contextmanager
def opened(
    source: Source,
    need: Need,
    *,
    dual: Source | None = None,
    dilation: DilationLike | None = None,
    start: Start | None = None,
    repair: bool = False,
) -> Iterator[Reading]:
    """Read a source for a `with` block, in which an error gets the notes on how it was read."""
    require_flags(repair=repair)
    value = read_source(source, dual, dilation, start)
    with noting(value):
        yield repaired(value, need) if repair else value


def pass_on_notes(value: Reading, listener: NoteListener | None) -> None:
    """Tell a listener the notes on what was read, for a command whose result has no place for them."""
    if listener is None:
        return
    if not callable(listener):
        raise InputError(f"on_note must be a function of a string, such as print; it is {described(listener)}")
    for note in value.notes:
        listener(note)


def whole_bank(value: Reading, need: Need = Need.EXACT) -> AnyBank:
    """Give what was read as one bank with its high-pass filters."""
    bank = one_bank(value, need)
    return completed(bank) if isinstance(bank, Bank) and bank.is_lowpass_only else bank


def bank_for_pywavelets(value: Reading) -> AnyBank:
    """Give what was read as a whole bank in one dimension. Any other is refused before it is completed."""
    bank = one_bank(value, Need.DIGITS)
    require_one_dimension(bank, "PyWavelets' layout")
    return whole_bank(bank)


def completed(lowpass: Bank, request: CompletionRequest | None = None) -> AnyBank:
    """Complete an exact low-pass, and keep its name and its notes."""
    if lowpass.dimension > 1 and lowpass.dual is None and lowpass.stated_kind == "tight":
        lowpass = lowpass._relabelled(stated_kind=None)  # there it takes the construction to prove that
    require_exact(lowpass)
    return complete_lowpass(lowpass, request)._annotated(lowpass.name, lowpass.notes)


def require_exact(bank: AnyBank) -> None:
    """Refuse rounded taps, and a bank that is not what it should be. An enclosed bank is right by its proof."""
    if not isinstance(bank, Bank):
        return
    certificate = bank.certificate
    if certificate.rounding:
        advice = rounding_advice(bank) if bank.dimension == 1 else "give the taps exactly, as fractions and roots"
        raise ImpossibleError(f"not exact: {certificate.rounding}; {advice}")
    if certificate.failure:
        raise ImpossibleError(certificate.failure)
