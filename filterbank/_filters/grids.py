"""A filter in several variables as text: a grid of its taps, or an expression with rounded decimals."""

from laurent import Laurent, MultiLaurent
from laurent._internal import Box, nested
from numfield._internal import Printer, complex_text, content

from .decimals import decimal_text, decimals

_MOST_PLACES = 40
_SPARSE = 20  # times as many points in its box as taps make a filter shorter as an expression


def variable_names(dimension: int) -> str:
    """Write z1, z2, ... with commas between them."""
    return ", ".join(f"z{axis}" for axis in range(1, dimension + 1))


def lattice_text(value: MultiLaurent, digits: int | None) -> str:
    """Write a filter in the grammar: exactly, or rounded to `digits`."""
    if digits is None:
        return str(value)
    points = Box(value.low, value.shape).points()

    def monomial(place: int) -> str:
        powers = [(axis, k) for axis, k in enumerate(points[place], 1) if k]
        return "".join(f"*z{axis}" if k == 1 else f"*z{axis}^{k}" for axis, k in powers)

    return decimal_text(value._packed, digits, monomial)


def grid_lines(label: str, value: MultiLaurent, digits: int | None, is_decimal: bool = False) -> list[str]:
    """Write a filter as a heading and its rows, one for each power of z1. In three variables, those are blocks.

    A filter that is mostly zeros, or whose taps need names for their roots, is written as an expression.
    If it was given as decimals, and still has short ones, it is written so.
    """
    box = Box(value.low, value.shape)
    if digits is not None:
        factor, taps = "1", [complex_text(*tap) for tap in decimals(value._packed, digits)]
    elif is_decimal and (short := _decimal_cells(value._packed)):
        factor, taps = "1", short
    else:
        factor, taps = _exact_cells(value._tidy()._packed)
    if box.size > _SPARSE * len(value.points()) or any("where" in text for text in (factor, *taps)):
        return [f"  {label}({variable_names(value.dimension)}) = {lattice_text(value, digits)}"]
    cells = ["0"] * value._packed.low + [tap.replace(" ", "") for tap in taps]
    cells += ["0"] * (box.size - len(cells))
    rows = nested(cells, (box.size // box.shape[-1], box.shape[-1]))
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = [f"  {label}, from {value.low}{'' if factor == '1' else f', times {factor}'}:"]
    for place, row in enumerate(rows):
        if place and place % box.shape[-2] == 0:
            lines.append("")
        lines.append("    " + "  ".join(cell.rjust(width) for cell, width in zip(row, widths)))
    return lines


def _exact_cells(packed: Laurent) -> tuple[str, list[str]]:
    """Write a common factor, with the denominator and any root outside the field, and the taps over it."""
    taps = packed._under(None).coefficients()
    common = content(term.coefficient for tap in set(taps) for term in Printer().terms(tap))
    scale = Laurent(common if common.q > 1 else 1)._under(packed._radicand)
    return str(scale), [str(tap / common if common.q > 1 else tap) for tap in taps]


def _decimal_cells(packed: Laurent) -> list[str] | None:
    """Write the taps as decimals with equally many places; None unless that is exact and short."""
    taps = packed.coefficients()
    if not all(tap.is_rational for tap in taps):
        return None
    denominator = content(tap.as_fmpq() for tap in taps).q
    places = next((n for n in range(1, _MOST_PLACES + 1) if 10**n % denominator == 0), None)
    return None if places is None else [f"{tap:.{places}f}" if tap else "0" for tap in taps]
