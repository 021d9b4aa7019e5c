"""Banks as readable text."""

from collections.abc import Iterator, Sequence
from typing import cast

from laurent import MultiLaurent
from numfield._internal import abbreviate, import_on_demand, on_command_line, option

from .._filters.decimals import DEFAULT_DIGITS, brief_taps
from .._filters.filters import AnyFilter, ScalarFilter
from .._filters.names import printable
from .base import FilterBank

if not import_on_demand(globals()):
    from .._filters.grids import grid_lines
    from .._filters.text import filter_text, readable_text

_LEAST_DIGITS = 4  # to which rounded taps are printed
_BRIEF_LINES = 12
_BRIEF_WIDTH = 100  # characters of an exact filter in a `repr`
_KIND_NAMES = {
    "orthogonal": "orthogonal bank",
    "tight": "tight frame",
    "biorthogonal": "biorthogonal bank",
    "dual-frame": "dual frame",
}


def labelled_filters(bank: FilterBank) -> list[tuple[str, AnyFilter]]:
    """List the filters as a, b1, b2, ... and a~, b1~, ...; and then theta, if it is not 1."""
    sides = (("", bank.primal), ("~", bank.dual or ()))
    filters = [((f"b{k}" if k else "a") + mark, value) for mark, side in sides for k, value in enumerate(side)]
    return filters if bank.theta == 1 else [*filters, ("theta", bank.theta)]


def title(bank: FilterBank) -> str:
    """Write the first line about a bank: its name, its kind and its dilation."""
    if bank.is_lowpass_only:
        kind = "low-pass filter" if bank.dual is None else "low-pass filters"
    else:
        kind = _KIND_NAMES.get(bank.kind or "", "filters")
    name = f"{printable(bank.name)}: " if bank.name else ""
    size = f", multiplicity {bank.multiplicity}" if bank.multiplicity > 1 else ""
    return f"{name}{kind}, dilation {bank.dilation}{size}"


def note_lines(bank: FilterBank) -> list[str]:
    """Write a line for each of a bank's notes."""
    return [f"note: {printable(note)}" for note in bank.notes]


def filter_lines(bank: FilterBank, digits: int | None) -> list[str]:
    """Write a line for each filter, or for each entry of one, or its grid: exactly, or rounded to `digits`."""
    if bank.dimension > 1:
        is_decimal = bank.decimal_places is not None
        return [line for pair in _lattice_filters(bank) for line in grid_lines(*pair, digits, is_decimal)]
    return [f"  {label} = {filter_text(entry, digits)}" for label, entry in _labelled_entries(bank)]


def _lattice_filters(bank: FilterBank) -> list[tuple[str, MultiLaurent]]:
    return cast(list[tuple[str, MultiLaurent]], labelled_filters(bank)) if bank.dimension > 1 else []


def _labelled_entries(bank: FilterBank) -> Iterator[tuple[str, ScalarFilter]]:
    for label, value in labelled_filters(bank):
        if isinstance(value, ScalarFilter):
            yield f"{label + '(z)':6}", value
        else:
            for j, row in enumerate(value.rows):
                yield from ((f"{label}[{j},{k}](z)", entry) for k, entry in enumerate(row))


def readable_lines(bank: FilterBank) -> list[str]:
    """Write the filters for a person: an exact one that is too long to read is rounded, and a last line says so."""
    if not bank.is_exact:
        return filter_lines(bank, DEFAULT_DIGITS)
    if bank.dimension > 1:
        return filter_lines(bank, None)
    lines, is_rounded = [], False
    for label, entry in _labelled_entries(bank):
        text = readable_text(entry)
        lines.append(f"  {label} = {text or filter_text(entry, DEFAULT_DIGITS)}")
        is_rounded |= text is None
    if is_rounded:
        way = f"{option('json')} or -o FILE" if on_command_line() else "str() of a filter, or save(),"
        lines.append(f"long filters are correctly rounded to {DEFAULT_DIGITS} digits; {way} gives them exactly")
    return lines


def bank_text(bank: FilterBank, digits: int | None = None, exact_degree: int | None = None) -> str:
    """Write a bank's filters, and which tier they come from. Nothing is verified.

    `exact_degree` is that of the field in which an enclosed bank could be had exactly.
    """
    rounding = "" if digits is None else f"; shown correctly rounded to {digits} digits"
    tier = f"tier: {_tier_text(bank, exact_degree)}{rounding}"
    return "\n".join([title(bank), *note_lines(bank), tier, *filter_lines(bank, digits), ""])


def readable_bank_text(bank: FilterBank) -> str:
    """Write a bank as `bank_text` does, but with decimals for rounded taps and for a filter too long to read."""
    if not bank.is_exact:
        return bank_text(bank, DEFAULT_DIGITS).removesuffix("\n")
    if bank.dimension == 1 and _is_rounded(bank):
        return bank_text(bank, max(bank.decimal_places or 0, _LEAST_DIGITS)).removesuffix("\n")
    return "\n".join([title(bank), *note_lines(bank), f"tier: {_tier_text(bank, None)}", *readable_lines(bank)])


def _is_rounded(bank: FilterBank) -> bool:
    return bank.decimal_places is not None and bank.certificate.rounding is not None


def _tier_text(bank: FilterBank, exact_degree: int | None) -> str:
    if bank.is_exact:
        return "rounded decimals, as given" if _is_rounded(bank) else "exact"
    if exact_degree:
        return f"exact, in a field of degree {exact_degree} ({option('format', 'json')} has the exact taps)"
    return "enclosure (every digit is proven)"


def is_brief(bank: FilterBank) -> bool:
    """Tell whether a bank's exact filters fit on a screen."""
    if bank.dimension > 1:
        return False
    entries = [entry for _, entry in _labelled_entries(bank)]
    return len(entries) <= _BRIEF_LINES and all(readable_text(entry, _BRIEF_WIDTH) for entry in entries)


def brief_text(bank: FilterBank) -> str:
    """Show a bank on a screen, for its `repr`: a few taps of each long filter, as decimals."""
    entries: Sequence[tuple[str, ScalarFilter | MultiLaurent]] = _lattice_filters(bank) or [*_labelled_entries(bank)]
    lines = [f"<{type(bank).__name__}: {abbreviate(title(bank), 100)}"]
    lines += [_brief_line(label, entry) for label, entry in entries[:_BRIEF_LINES]]
    if len(entries) > _BRIEF_LINES:
        lines.append(f"  and {len(entries) - _BRIEF_LINES} more")
    return "\n".join(lines) + ">"


def _brief_line(label: str, entry: ScalarFilter | MultiLaurent) -> str:
    if isinstance(entry, MultiLaurent):
        if len(text := repr(entry)) > _BRIEF_WIDTH or text.startswith("<"):
            return f"  {label} has {len(entry.points())} taps from {entry.low} to {entry.high}"
        return f"  {label} = {text}"
    exact = readable_text(entry, _BRIEF_WIDTH)
    return f"  {label} ~ {brief_taps(entry)}" if exact is None else f"  {label} = {exact}"
