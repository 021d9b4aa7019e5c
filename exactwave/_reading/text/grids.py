"""The numbers of a text, each list or table whole, before any is taken for a filter."""

from itertools import pairwise
from typing import Any

from numfield import InputError

from ..draft import Draft
from ..grammar.values import Items, mapped
from ..layout.cells import Grid
from ..scanning.languages import PLAIN, languages_of, uncommented
from ..scanning.markup import rendered
from ..scanning.tokens import tokens_of
from .document import Document
from .lists import nested
from .memories import memory_in


def grids_in_text(text: str, draft: Draft) -> list[Grid]:
    """Read the lists and tables of a text."""
    document = _document(text, draft)
    return [document] if isinstance(document, Grid) else document.grids()


def array_in_text(text: str, draft: Draft) -> tuple[list[Any], str]:
    """Read the one array of a text, as nested lists of the texts of its taps, and the text of a factor outside it.

    It is a list of lists, a matrix, or bare rows. A blank line parts the planes of a cube.
    """
    document = _document(text, draft)
    grids = [document] if isinstance(document, Grid) else document.grids()
    lists = [] if isinstance(document, Grid) or document.blocks else document.lists
    if len(lists) == 1 and isinstance(items := lists[0].value, Items):
        rows = Items([mapped(value, lambda tap: tap) for value in items.values])  # each with its own factor in it
        return nested(rows, draft.notes), items.factor.text if items.factor else "1"
    if len(grids) > 1 or grids[0].is_titled or any(None in row for row in grids[0].rows):
        raise InputError(
            "under a dilation matrix the text must be one grid with no titles and no empty cell, "
            "such as [[1,2,1],[2,4,2],[1,2,1]]/16"
        )
    grid = grids[0]
    planes = [grid.rows[start:end] for start, end in pairwise([0, *grid.breaks, len(grid.rows)])]
    return planes if len(planes) > 1 else planes[0], grid.factor or "1"


def values_in_text(text: str) -> dict[str, Any]:
    """Read the values that a program names: each the text of a number, or nested lists of such texts."""
    document = _document(text, Draft())
    values = {}
    for binding in [] if isinstance(document, Grid) else document.scope.bindings:
        name = binding.name if binding.index is None else f"{binding.name}{binding.index}"
        if binding.value is None:
            raise InputError(f"line {binding.line}: {binding.problem}")
        values[name] = nested(Items([mapped(binding.value, lambda tap: tap)]), [])[0]
    return values


def _document(text: str, draft: Draft) -> Document | Grid:
    text, is_latex = rendered(text)
    memory = memory_in(uncommented(text), draft.notes)
    if isinstance(memory, Grid):
        return memory
    languages = PLAIN if is_latex or memory else languages_of(text, draft.suffix)
    try:
        return Document(tokens_of(memory or text, languages, draft.notes), languages, draft)
    except RecursionError:
        raise InputError("the text is nested too deeply") from None
