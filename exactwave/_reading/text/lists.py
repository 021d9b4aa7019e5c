"""The values of the grammar as grids."""

import re
from dataclasses import replace
from itertools import chain, zip_longest

from numfield import InputError

from ..draft import Draft
from ..grammar.values import DECIMAL, Items, Scalar, combined
from ..grammar.words import with_signs
from ..layout.arrays import grids_of
from ..layout.cells import Cells, Grid, Layout, quoted
from ..layout.fitness import fits

_RUN_ON = re.compile(rf"-?(?:\d++\.\d*+|\.\d++)(?:[eE][-+]?\d++)?+(?: ?[-+] ?{DECIMAL})++")


def texts_of(scalars: list[Scalar], notes: list[str]) -> Cells:
    """The cells of one list of numbers."""
    return [scalar.text for scalar in with_signs(scalars, notes)]


def grids_in(items: Items, notes: list[str]) -> list[Grid]:
    """The grid of a list or a matrix; or one for each of some lists that have labels or factors of their own."""
    factor = items.factor.text if items.factor else ""
    parts = [value for value in items.values if isinstance(value, Items)]
    if not parts:
        return [Grid([_row(items, notes)], items.label, factor=factor, start=items.start)]
    if len(parts) == 1 or not _is_plain(items):
        return [grid for part in parts for grid in grids_in(_times(part, items.factor), notes)]
    if not items.is_matrix:
        grids = grids_of(nested(items, notes), items.label, factor)
        return [replace(grid, may_wrap=items.may_wrap, start=items.start) for grid in grids]
    rows = [_row(part, notes) for part in parts]
    is_upright = len(set(map(len, rows))) == 1 and len(rows) > len(rows[0])
    usual: Layout | None = "wrapped" if items.may_wrap and not is_upright else None
    return [Grid(rows, items.label, usual=usual, may_wrap=items.may_wrap, factor=factor, start=items.start)]


def _times(items: Items, factor: Scalar | None) -> Items:
    if factor is None:
        return items
    return replace(items, factor=combined(items.factor, "*", factor) if items.factor else factor)


def _is_plain(items: Items) -> bool:
    """Whether no list within a list has a factor, a label or a start."""
    parts = [value for value in items.values if isinstance(value, Items)]
    return all(not (part.factor or part.label) and part.start is None and _is_plain(part) for part in parts)


def _row(items: Items, notes: list[str]) -> Cells:
    return texts_of([value for value in items.values if isinstance(value, Scalar)], notes)


def nested(items: Items, notes: list[str]) -> Cells:
    """A list as nested lists of texts, without its own factor."""
    if items.is_flat:
        return _row(items, notes)
    return [nested(value, notes) if isinstance(value, Items) else value.text for value in items.values]


def check_run_on(grid: Grid, draft: Draft) -> None:
    """Refuse a cell such as 0.22-0.12, which may be two taps, unless it is plainly a sum.

    It is one where that makes a low-pass, or where it is spaced as one and two taps would make none; and among complex
    taps it is one that has lost its i.
    """
    if not any(map(_RUN_ON.fullmatch, map(str, chain(*grid.rows)))):
        return
    cells = [(line, str(cell)) for line, row in zip_longest(grid.lines, grid.rows) for cell in row or ()]
    line, cell = next(pair for pair in cells if _RUN_ON.fullmatch(pair[1]))
    place = f"line {line}: {quoted(cell)}" if line else quoted(cell)
    if any(re.search(r"\bi\b", other) for _, other in cells):
        draft.notes.append(f"{place} has no i, and was read as a sum")
        return
    apart = [re.findall(rf"[-+]?{DECIMAL}", x.replace(" ", "")) if _RUN_ON.fullmatch(x) else [x] for _, x in cells]
    is_spaced = " " in cell and not fits([*chain(*apart)], draft)
    is_exponent = re.search(r"\.\d{3,}+[-+]\d++$", cell)  # that has lost its e
    if is_exponent or not (is_spaced or fits([x for _, x in cells], draft)):
        raise InputError(f"{place} may be one tap or several: put a separator between taps, or brackets round a sum")
    draft.notes.append(f"{place} was read as a sum")
