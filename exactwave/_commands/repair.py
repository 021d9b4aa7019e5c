"""`repair`, and the repair that other commands do first."""

from dataclasses import replace
from math import inf
from numbers import Real

from filterbank import EnclosedBank
from lifting import Lifting
from numfield import ImpossibleError, InputError
from numfield._internal import abbreviate, check_digits

from .._catalogue.families import Entry
from .._catalogue.needs import Need
from .._reading.lifting_bank import computed_bank, leak_note
from .._reading.sources import Reading, Source, one_bank, read_source
from .._repair.result import Repair, Request
from .._tables.one_side import one_side_advice
from .._tables.table import table_of
from .._writing.repairs import summary
from .notes import noting


def repair(
    source: Source,
    digits: int | None = None,
    tolerance: float | None = None,
    *,
    dual: Source | None = None,
    dilation: int | None = None,
    start: int | None = None,
) -> Repair:
    """From a table of decimals to the exact bank that it stands for, or to one beside it.

    Typos are corrected, and so is a sign, a shift or a reversal. No other tap moves by more than `tolerance`, which by
    default is 1e-4 or ten units of the table's last place. Whatever cannot be exact holds to `digits`, or to 30.

    >>> found = repair([0.482963, 0.836516, 0.224144, -0.129410])
    >>> found.outcome, found.matches, found.bank.lowpass
    ('identified', 'db2', ((1 - sqrt(3))*z^3 + (3 - sqrt(3))*z^2 + (3 + sqrt(3))*z + 1 + sqrt(3))/8)
    """
    if digits is not None:
        check_digits(digits)
    is_number = isinstance(tolerance, Real) and not isinstance(tolerance, bool)
    if tolerance is not None and not (is_number and 0 < tolerance < inf):
        raise InputError(f"the tolerance must be a positive number; it is {abbreviate(repr(tolerance), 40)}")
    value = read_source(source, dual, dilation, start)
    request = Request(digits, tolerance and float(tolerance), Need.of(digits))
    with noting(value):
        return _repair_of(value, request)


def repaired(value: Reading, need: Need) -> Reading:
    """What was read, repaired: a bank whose notes say what was done, or the same value if it needed nothing.

    A bank of the catalogue is enclosed if that suits the need, and then has its high-pass too.
    """
    if isinstance(value, Entry | EnclosedBank):
        return value
    found = _repair_of(value, Request(upright=True, largest_degree=need))
    return value if found.is_unchanged else found.bank._annotated(after=summary(found))


def _repair_of(value: Reading, request: Request) -> Repair:
    from .._repair.steps import repair_bank  # only a repair pays for loading it

    bank = computed_bank(value) if isinstance(value, Lifting) else one_bank(value, request.largest_degree)
    if isinstance(value, Entry) or isinstance(bank, EnclosedBank):
        name = value.name if isinstance(value, Entry) else None
        return Repair(bank, "identified", matches=name, digits=request.digits, is_unchanged=True)
    if advice := one_side_advice(table_of(bank)):
        raise ImpossibleError(advice)
    found = repair_bank(bank, request)
    if isinstance(value, Lifting) and not found.is_unchanged:  # it leaks no more
        notes = tuple(note for note in found.bank.notes if note != leak_note(value))
        return replace(found, bank=replace(found.bank, notes=notes))
    return found
