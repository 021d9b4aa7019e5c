"""`verify`."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal, overload

from filterbank import Bank, FilterBank
from laurent._internal import DilationLike
from numfield._internal import extra_room, import_on_demand, require_flags, require_integer

from .._catalogue.entry import Entry
from .._catalogue.matching import JPEG_NAMES, Match, find_match
from .._reading.conventions import at_best_scale
from .._reading.placement import Start
from .._reading.sources import one_bank, read_source
from .._tables.thresholds import NEAR_STEPS
from .._verdicts.verdict import EnclosedVerdict, Verdict
from .notes import noting

if not import_on_demand(globals()):
    from lifting import Lifting
    from splitting import Design

    from .._reading.kinds import Reading, Source
    from .._verdicts.lattices.verdict import LatticeVerdict


@overload
def verify(
    source: Source,
    *,
    dual: Source | None = ...,
    dilation: DilationLike | None = ...,
    start: Start | None = ...,
    norms: int | None = ...,
    bounds: bool = ...,
    each: Literal[False] = ...,
) -> Verdict | EnclosedVerdict: ...


@overload
def verify(
    source: Source,
    *,
    dual: Source | None = ...,
    dilation: DilationLike | None = ...,
    start: Start | None = ...,
    norms: int | None = ...,
    bounds: bool = ...,
    each: bool,
) -> Verdict | EnclosedVerdict | list[Verdict | EnclosedVerdict]: ...


@extra_room()
def verify(
    source: Source,
    *,
    dual: Source | None = None,
    dilation: DilationLike | None = None,
    start: Start | None = None,
    norms: int | None = None,
    bounds: bool = False,
    each: bool = False,
) -> Verdict | EnclosedVerdict | list[Verdict | EnclosedVerdict]:
    """Check a bank exactly, and say what it is or what is wrong with it.

    Parameters
    ----------
    source : Source
        A family's name, a file, a table as text, an expression in z, a list or array of taps, or a bank. See `load`.
    dual : Source, optional
        The dual low-pass, where the source is a low-pass.
    dilation : int or matrix, optional
        The factor of subsampling; 2 unless the source states another. With a matrix, or "quincunx", a grid of taps is
        one filter in several variables.
    start : int or tuple of int, optional
        The index of the first tap of a list, or the point of a grid's; 0 by default.
    norms : int, optional
        Add the norm of each band's synthesis sequence, for so many levels, as `Bank.norms` gives them.
    bounds : bool
        Add proven bounds on the eigenvalues of P*·P over the unit circle, as `Bank.bounds` gives them.
    each : bool
        If the source is a list of banks, as a saved `design` is, give a list with a verdict on each.

    Returns
    -------
    Verdict or EnclosedVerdict
        The bank's certificate, with the name that it `matches` and a `diagnosis`. It is false, and `failure` says why,
        if the bank is wrong or rounded. `print` shows it all.

    Raises
    ------
    InputError
        If the source cannot be read as one bank. A wrong bank raises nothing.

    Examples
    --------
    >>> verdict = verify("db2")
    >>> bool(verdict), verdict.kind, verdict.vanishing_moments
    (True, 'orthogonal', (2,))
    """
    require_flags(each=each, bounds=bounds)
    if norms is not None:
        require_integer("norms", norms, 1)
    value = read_source(source, dual, dilation, start)
    is_one_bank = isinstance(value, FilterBank | Entry)
    if each and not is_one_bank and isinstance(value, Design) and value.banks:
        return [_with_constants(_verdict_on(bank), norms, bounds) for bank in value.banks]
    with noting(value):
        return _with_constants(_verdict_on(value), norms, bounds)


def _with_constants(verdict: Verdict | EnclosedVerdict, norms: int | None, bounds: bool) -> Verdict | EnclosedVerdict:
    """Add what was asked for. It is computed now, so that a refusal comes from the call that asked."""
    if norms is None and not bounds:
        return verdict
    verdict = replace(verdict, norm_levels=norms, has_bounds=bool(bounds))
    _ = verdict.norms, verdict.bounds
    return verdict


def _verdict_on(value: Reading) -> Verdict | EnclosedVerdict:
    """The verdict on one bank, however it was given."""
    bank = one_bank(value)
    known, leak = None, None
    if isinstance(value, Entry):
        known = Match(value.name, 0.0)
    elif value is not bank and isinstance(value, Lifting):
        match = find_match(bank, NEAR_STEPS)  # steps go by JPEG 2000's names
        known, leak = match and replace(match, name=JPEG_NAMES.get(match.name, match.name)), value[0].leak
    if not isinstance(bank, Bank):
        return EnclosedVerdict(bank, known, leak)
    if bank.dimension > 1:
        return LatticeVerdict(bank, known)
    return Verdict(at_best_scale(bank), known, leak)
