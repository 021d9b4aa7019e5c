"""From a draft to a bank in our convention, with a note on each thing that was done to it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from filterbank import Bank
from filterbank._internal import Filter, box, is_within, tolerance
from laurent import Laurent
from numfield import ExactwaveError, Number
from numfield._internal import abbreviate, import_on_demand

from .._catalogue.matching import find_match, match_advice
from .._tables.numerals import TypedList
from .._tables.one_side import DUAL, PRIMAL, read_one_side
from .._tables.scales import exact_norm, fitted_scales, is_long, misfit, scales
from .._tables.table import Table, table_of
from .draft import Draft

if not import_on_demand(globals()):
    from .._verdicts.changes import find_changes
    from .._verdicts.search import is_mistyped_in_place

CENTRED = "the dual's taps were centred on the low-pass"


def settled(draft: Draft) -> Bank:
    """The bank of a draft, aligned and rescaled if it follows another convention. It keeps its `table`."""
    dilation = 2 if draft.dilation is None else draft.dilation
    typed = Bank(draft.primal, draft.dual, dilation, draft.name, draft.kind, draft.notes, draft.places, draft.theta)
    try:
        if typed.is_lowpass_only and typed.dual and draft.used_start and draft.start is None:
            typed = _aligned(typed, tuple(draft.lists))
        divisors = scales(typed)
    except ExactwaveError as error:
        add_notes(error, typed.notes)
        raise
    table = Table.of(typed, tuple(draft.lists), tuple(divisors))
    if draft.side_given != "stated" and draft.kind in (None, "biorthogonal"):
        side = PRIMAL if draft.side_given == "synthesis" else DUAL
        table = read_one_side(table, side, may_shift=draft.used_start) or table
    typed, bank, divisors = table.typed, table.settled, list(table.scales)
    notes = [
        *_scale_notes(typed, divisors, bank, table.typed_side),
        *([] if is_long(bank) else _remarks(bank, divisors)),
    ]
    return bank._relabelled(notes=tuple(dict.fromkeys([*bank.notes, *notes])), table=table)


def add_notes(error: BaseException, notes: Iterable[str]) -> None:
    """Put notes before those that an error has, unless it says them already."""
    own = getattr(error, "__notes__", [])
    if kept := [note for note in dict.fromkeys([*notes, *own]) if note not in str(error)]:
        error.__notes__ = kept


def at_best_scale(bank: Bank) -> Bank:
    """A wrong bank at the scale where its error is least, if its own scale is what is most wrong with it."""
    divisors = fitted_scales(bank)
    if divisors is None:
        return bank
    gain, table = (divisors[0].conjugate() * divisors[-1])[0].decimal(6), table_of(bank)
    note = f"the bank has the unusual gain {gain}, so its error is given at the scale that fits"
    in_all = [one * other for one, other in zip(divisors, table.scales)] or divisors
    table = replace(Table.of(table.typed, table.lists, tuple(in_all)), typed_side=table.typed_side)
    return replace(table.settled, notes=(*bank.notes, note), table=table)


def _aligned(pair: Bank, lists: tuple[TypedList, ...]) -> Bank:
    """Two bare lists say nothing of where they start, so the dual goes where it is dual; or else to the same centre."""
    changes = find_changes(pair)
    for change in changes:
        if [edit.verb for edit in change.edits] == ["shift"]:
            moved = change.applied(pair)
            if is_mistyped_in_place(Table.of(pair, lists), Table.of(moved, lists)):
                return pair
            start = (moved.analysis[0].support or (0, 0))[0]
            note = f"the lists do not say where they start, so the dual's was shifted to z^{start}, where it is dual"
            return replace(moved, notes=(*pair.notes, note))
    moved = replace(pair, dual=(centred(pair.analysis[0], pair.lowpass),))
    if changes or moved == pair or is_long(pair) or misfit(moved) >= misfit(pair):
        return pair
    return replace(moved, notes=(*pair.notes, CENTRED))


def centred(dual: Filter, lowpass: Filter) -> Filter:
    """A dual with the centre of a low-pass, if a shift can give it that."""
    ours, theirs = (sum(value.support or (0, 0)) for value in (lowpass, dual))
    return dual if (ours - theirs) % 2 else dual * Laurent(1).shift((ours - theirs) // 2)


def _scale_notes(typed: Bank, divisors: list[Laurent], bank: Bank, typed_side: int | None) -> Iterator[str]:
    lowpasses = zip(("the low-pass", "the dual low-pass"), (typed.lowpass, typed.analysis[0]), divisors)
    for side, (name, lowpass, divisor) in enumerate(lowpasses):
        if divisor == 1 or typed_side not in (None, side):
            continue
        text = _text(divisor, typed)
        if not isinstance(lowpass, Laurent) or _is_one(lowpass(1) / divisor[0], bank):
            yield f"{name} sums to {text}, so {'it' if typed.is_lowpass_only else 'its side'} was rescaled to sum 1"
        else:
            yield f"{name}{'' if typed.is_lowpass_only else ' and its side'} had the scale {text}, now divided out"


def _remarks(bank: Bank, divisors: list[Laurent]) -> Iterator[str]:
    """Say what the lack of a sum rule meant for the scale; and give the catalogue's name for rounded taps."""
    lowpass, dual = bank.lowpass, bank.analysis[0]
    if isinstance(lowpass, Laurent) and isinstance(dual, Laurent) and bank.theta == 1:
        is_usual = all(divisor == 1 for divisor in divisors) and lowpass(1) == 1 and (dual is lowpass or dual(1) == 1)
        if not is_usual and any(value % box(bank.dilation) for value in (lowpass, dual)):
            yield from _sum_rule_remarks(bank, lowpass, dual, divisors)
    if bank.decimal_places is not None and bank.certificate.tier == "rounded" and (match := find_match(bank)):
        yield match_advice(match)


def _sum_rule_remarks(bank: Bank, lowpass: Laurent, dual: Laurent, divisors: list[Laurent]) -> Iterator[str]:
    if not _is_one(lowpass(1).conjugate() * dual(1), bank):
        defect = bank.certificate.defect
        if defect is None or is_within(defect.amount, tolerance(bank)):
            total = _text(Laurent(lowpass(1)), bank)
            yield f"the low-pass lacks the first sum rule: it sums to {total}, not 1, where it meets its identity"
    elif bank.dual is None and divisors != [1] and lowpass.span >= bank.dilation:
        norm = exact_norm(bank)
        if norm is not None and norm != 1:
            yield f"it lacks the first sum rule, and is orthogonal once divided by {_text(norm * divisors[0], bank)}"


def _is_one(value: Number, bank: Bank) -> bool:
    """Whether a number is 1, as nearly as the taps are exact."""
    is_near = is_within(value - 1, 2 * tolerance(bank))
    return value == 1 or (is_near and (is_long(bank) or bank.certificate.defect is not None))


def _text(constant: Laurent, bank: Bank) -> str:
    """Exactly, unless that is long and the taps were decimals."""
    text = str(constant)
    return constant[0].decimal(9) if bank.decimal_places and len(text) > 12 else abbreviate(text, 60)
