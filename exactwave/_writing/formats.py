"""A bank in the layouts of other programs: PyWavelets' four lists, and a C header."""

from collections.abc import Iterable
from math import prod

from filterbank import FilterBank
from filterbank._internal import (
    AnyFilter,
    comment_text,
    decimals,
    identifier,
    labelled_filters,
    padded_lists,
    rows_of,
    support_of,
)
from laurent import MultiLaurent


def pywt_lists(bank: FilterBank, digits: int) -> dict[str, list[str]]:
    """Write PyWavelets' four lists as decimals, with the factor √2."""
    return padded_lists(bank, lambda value: [real for real, _ in decimals(value, digits, radicand=2)], "0")


def c_header(bank: FilterBank, digits: int) -> str:
    """Write a C header with an array for each filter."""
    name = identifier(bank.name or "bank")
    arrays = []
    for label, value in labelled_filters(bank):
        array = f"{name}_dual_{label[:-1]}" if label.endswith("~") else f"{name}_{label}"
        if isinstance(value, MultiLaurent):
            arrays += ["", *_c_grid(array, value, digits)]
        else:
            arrays += ["", *_c_array(array, value, digits)]
    lines = [f"/* {comment_text(bank.name or 'A bank')}: dilation {bank.dilation}, with the low-pass summing to 1."]
    lines.append("   An array holds the taps from index _start on, correctly rounded by exactwave. */")
    if any(line.startswith("static const double complex ") for line in arrays):
        lines.append("#include <complex.h>")
    return "\n".join([*lines, *arrays, ""])


def _c_array(name: str, value: AnyFilter, digits: int) -> list[str]:
    """Declare one filter's start, length and taps. A tap of a matrix filter is an r×r array."""
    low, high = support_of(value)
    tables = [[dict(enumerate(decimals(entry, digits), entry.low)) for entry in row] for row in rows_of(value)]
    is_complex = any(imaginary != "0" for row in tables for table in row for _, imaginary in table.values())

    def number(real: str, imaginary: str) -> str:
        return f"{real} + {imaginary} * I" if is_complex else real

    def tap(power: int) -> str:
        rows = [[number(*table.get(power, ("0", "0"))) for table in row] for row in tables]
        return rows[0][0] if len(rows) == 1 else _braced(map(_braced, rows))

    r, length = len(tables), high - low + 1
    shape = f"[{length}]" if r == 1 else f"[{length}][{r}][{r}]"
    return [
        f"enum {{ {name}_start = {low}, {name}_length = {length} }};",
        f"static const {'double complex' if is_complex else 'double'} {name}{shape} = {{",
        *(f"    {tap(power)}," for power in range(low, high + 1)),
        "};",
    ]


def _c_grid(name: str, value: MultiLaurent, digits: int) -> list[str]:
    """Declare the start, the length along each axis, and the taps of a filter in several variables."""
    taps = dict(enumerate(decimals(value._packed, digits), value._packed.low))
    pairs = [taps.get(place, ("0", "0")) for place in range(prod(value.shape))]
    cells = [real if value.is_real else f"{real} + {imaginary} * I" for real, imaginary in pairs]
    for count in value.shape[:0:-1]:
        cells = [_braced(cells[k : k + count]) for k in range(0, len(cells), count)]
    axes = enumerate(zip(value.low, value.shape), 1)
    shape = "".join(f"[{count}]" for count in value.shape)
    return [
        *(f"enum {{ {name}_start{axis} = {low}, {name}_length{axis} = {count} }};" for axis, (low, count) in axes),
        f"static const {'double' if value.is_real else 'double complex'} {name}{shape} = {{",
        *(f"    {row}," for row in cells),
        "};",
    ]


def _braced(items: Iterable[str]) -> str:
    return "{" + ", ".join(items) + "}"
