"""`repair`, and the repair that other commands do first."""

from __future__ import annotations

from dataclasses import replace
from math import inf
from numbers import Real

from filterbank import Bank, EnclosedBank
from filterbank._internal import require_one_dimension, rows_of
from numfield import InputError
from numfield._internal import check_digits, described, extra_room, import_on_demand

from .._catalogue.entry import Entry
from .._catalogue.needs import Need
from .._reading.sources import one_bank, read_source
from .._repair.result import Repair, RepairRequest
from .notes import noting

if not import_on_demand(globals()):
    from lifting import Lifting

    from .._reading.kinds import Reading, Source
    from .._reading.lifting_bank import computed_bank, leak_note
    from .._repair.steps import repair_bank
    from .._tables.step_errors import stands_for
    from .._verdicts.intent import leaks_by_rounding


@extra_room()
def repair(
    source: Source,
    digits: int | None = None,
    tolerance: float | None = None,
    *,
    dual: Source | None = None,
    dilation: int | None = None,
    start: int | None = None,
) -> Repair:
    """Turn a rounded or mistyped table into the exact bank that it stands for, or into an exact bank beside it.

    Typos are corrected, and so is a sign, a shift or a reversal. A name or a typo is claimed only on evidence.

    Parameters
    ----------
    source : Source
        A file, a table as text, a list or array of taps, lifting steps, or a bank. See `load`. The taps are decimals,
        floats of either width, or whole numbers in fixed point. A low-pass alone is taken as orthogonal.
    digits : int, optional
        Whatever cannot be exact holds to so many digits, and the bank is printed to them. The default is 30.
    tolerance : float, optional
        How far a tap may move, typos apart: by default 1e-4, or ten units of the last place. It only permits a move,
        and does not change which bank is found.
    dual : Source, optional
        The dual low-pass, where the source is a low-pass.
    dilation : int, optional
        The factor of subsampling; 2 unless the source states another.
    start : int, optional
        The index of the first tap of a list; 0 by default.

    Returns
    -------
    Repair
        The `bank`, the `outcome`, and what was `corrected`. `print` shows it all.

    Raises
    ------
    ImpossibleError
        If no bank is near enough; it has the attributes `defect` and `tolerance`. Also if the digits cannot tell which
        of several taps is mistyped; its `candidates` then hold each correction.
    InputError
        If the source cannot be read as one bank.

    Examples
    --------
    >>> found = repair([0.482963, 0.836516, 0.224144, -0.129410])
    >>> found.outcome, found.matches, found.bank.lowpass
    ('identified', 'db2', ((1 - sqrt(3))*z^3 + (3 - sqrt(3))*z^2 + (3 + sqrt(3))*z + 1 + sqrt(3))/8)
    """
    if digits is not None:
        check_digits(digits)
    is_number = isinstance(tolerance, Real) and not isinstance(tolerance, bool)
    if tolerance is not None and not (is_number and 0 < tolerance < inf):
        raise InputError(f"the tolerance must be a positive number; it is {described(tolerance)}")
    value = read_source(source, dual, dilation, start)
    request = RepairRequest(digits, tolerance and float(tolerance), Need.of(digits))
    with noting(value):
        return _repair_of(value, request)


@extra_room()
def repaired(value: Reading, need: Need) -> Reading:
    """What was read, repaired: a bank whose notes say what was done, or the same value if it needed nothing.

    A bank of the catalogue is enclosed if that suits the need, and then has its high-pass too.
    """
    if isinstance(value, Entry | EnclosedBank):
        return value
    found = _repair_of(value, RepairRequest(upright=True, largest_degree=need))
    return value if found.is_unchanged else found.bank._annotated(after=found._summary())


def _repair_of(value: Reading, request: RepairRequest) -> Repair:
    # The usual kinds are tried first, since asking for `Lifting` loads its package.
    steps = None if isinstance(value, Bank | Entry) or not isinstance(value, Lifting) else value
    bank = one_bank(value, request.largest_degree) if steps is None else computed_bank(steps)
    require_one_dimension(bank, "repair")
    if isinstance(value, Entry) or isinstance(bank, EnclosedBank):
        name = value.name if isinstance(value, Entry) else None
        return Repair(bank, "identified", matches=name, digits=request.digits, is_unchanged=True)
    found = repair_bank(bank, request)
    if steps is not None and _is_another_bank(found, steps, bank):
        found = repair_bank(bank, replace(request, may_identify=False))
    if steps is not None and not found.is_unchanged:  # it leaks no more
        notes = tuple(note for note in found.bank.notes if note != leak_note(steps))
        return replace(found, bank=replace(found.bank, notes=notes))
    return found


def _is_another_bank(found: Repair, steps: Lifting, computed: Bank) -> bool:
    """Whether the bank that was identified from the taps has other constants than steps that were merely rounded."""
    if found.outcome != "identified" or found.is_unchanged or not leaks_by_rounding(computed):
        return False
    return not stands_for(steps[0], [rows_of(value)[0][0] for value in found.bank.analysis])
