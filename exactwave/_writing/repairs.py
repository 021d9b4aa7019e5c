"""A repair as readable text, and as a bank file."""

from filterbank._internal import Json, filter_lines, note_lines, readable_lines, title

from .._repair.result import DIGITS, Repair
from .bank_file import bank_json


def _digits(repair: Repair) -> int | None:
    """To which the bank is written; None for its exact form."""
    is_exact = repair.outcome != "polished" and repair.bank.proof is None
    return repair.digits or (None if is_exact else DIGITS + 2)


def repair_json(repair: Repair) -> Json:
    """The filters that the table had, and the key `repair`."""
    table = bank_json(repair.bank, _digits(repair))
    if _digits(repair) is None:
        table.pop("decimal_places", None)
    if repair.lowpass_only:
        table |= {side: table[side][:1] for side in ("primal", "dual") if side in table}
    return table | {"repair": repair.to_dict()}


def _outcome(repair: Repair) -> str:
    digits = max(repair.digits or 0, DIGITS)
    if repair.outcome == "nearest":
        return f"nearest: an exact bank beside the table, with its symmetry, and its orders to {digits} digits"
    if repair.outcome == "polished":
        return f"polished: decimals in which the identity and the table's structure hold to {digits} digits"
    if repair.is_unchanged:
        return "identified: the source is exact, and is unchanged"
    tier = "exact" if repair.bank.proof is None else "enclosed (every digit is proven)"
    return f"identified: {repair.matches or 'the one bank that the table stands for'}, {tier}"


def _rows(repair: Repair) -> list[tuple[str, str]]:
    rows = [("changed", change) for change in repair.changes] + [("typo", str(slip)) for slip in repair.corrected]
    moved = f"no {'other ' * bool(repair.corrected)}tap by more than {repair.distance:.2g}"
    return [("outcome", _outcome(repair)), *rows, *[("moved", moved)] * bool(repair.distance)]


def summary(repair: Repair) -> list[str]:
    """What was done, as notes for the result of another command."""
    return [f"{'repaired, ' if label == 'outcome' else f'{label}: '}{text}" for label, text in _rows(repair)]


def repair_text(repair: Repair) -> str:
    """What the table is, how far it moved, any typo, and the bank."""
    bank = repair.bank
    filters = filter_lines(bank, digits) if (digits := _digits(repair)) else readable_lines(bank)
    rows = [f"{label:8} {text}" for label, text in _rows(repair)]
    return "\n".join([title(bank), *note_lines(bank), *rows, *filters, ""])
