"""Nested lists and arrays of numbers, as grids."""

from collections.abc import Sequence
from typing import cast

from numfield import InputError

from ..draft import Draft, is_list
from .cells import Grid
from .roles import read_grids


def _lists(value: object) -> list[Sequence[object]] | None:
    """The items of a list, if they are all lists."""
    items = cast(Sequence[Sequence[object]], value)
    return list(items) if len(items) and all(map(is_list, items)) else None


def squeezed(value: Sequence[object]) -> Sequence[object]:
    """An array without its axes of length 1."""
    rows = _lists(value)
    if rows is None:
        return value
    if len(rows) == 1:
        return squeezed(rows[0])
    rows = list(map(squeezed, rows))
    return [row[0] for row in rows] if all(len(row) == 1 for row in rows) else rows


def grids_of(value: Sequence[object], label: str = "", factor: str = "") -> list[Grid]:
    """The grid of an array of one or two axes; or of square matrices; or one for each item of another array."""
    value = squeezed(value)
    if taps := _matrix_taps(value):
        flat = [[entry for row in tap for entry in row] for tap in taps]
        return [Grid(flat, label, factor=factor, multiplicity=len(taps[0]))]
    rows = _lists(value)
    if rows and all(map(_lists, rows)):
        return [grid for row in rows for grid in grids_of(row, "", factor)]
    cells = [list(row) for row in rows or [value]]
    kinds = {type(cell): cell for row in cells for cell in row}
    if any(is_list(cell) or cell is None for cell in kinds.values()):
        raise InputError("a list must hold numbers only, or lists of numbers only")
    return [Grid(cells, label, usual="rows", factor=factor)]


def read_arrays(arrays: Sequence[tuple[str, Sequence[object]]], draft: Draft) -> None:
    """Fill a draft from named arrays."""
    read_grids([grid for label, value in arrays for grid in grids_of(value, label)], draft, len(draft.notes))


def _matrix_taps(value: Sequence[object]) -> list[list[Sequence[object]]]:
    """The items of an array, if they are square matrices of one size."""
    taps = [_lists(tap) or [] for tap in _lists(value) or ()]
    sizes = {len(rows) for tap in taps for rows in (tap, *tap)}
    return taps if len(sizes) == 1 and 0 not in sizes else []
