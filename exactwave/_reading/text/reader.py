"""Reading any text that is not JSON."""

import re
from itertools import islice

from numfield import get_limits
from numfield._internal import check_limit, import_on_demand

from ..draft import Draft, mentions_z
from ..layout.cells import Series
from ..layout.rivals import without_rivals
from ..scanning.languages import uncommented
from ..scanning.markup import JOIN, rendered
from .formulas import read_formulas

if not import_on_demand(globals()):
    from ..layout.roles import read_grids, read_own_arrays
    from .grids import grids_in_text

_TAP_LINE = re.compile(r"\n(?=[-+−]?[\d.][\d.,;\t eE+-]*+$)", re.MULTILINE)
_LONGEST_HALF = 1000  # a longer list is not searched for other readings, so that it is read at the speed of FLINT
_BARE = re.compile(r"\s*+(?:\[([-+0-9.eE,\s]*+)\]|([-+0-9.eE,\s]*+))\s*+")
# What `show` says in a comment: above a C header, and above LaTeX.
_OWN_HEADER = re.compile(r"\A\s*+/\* (.*): dilation (\d{1,9}), with the low-pass summing to 1\.")
_DILATION = re.compile(r"^% dilation (\d{1,9})$", re.MULTILINE)


def read_text(text: str, draft: Draft) -> None:
    """Fill a draft from expressions in z, or from taps in any language."""
    _check_size(text)
    if (cells := _bare_cells(text)) and (value := draft.decimals(cells)) is not None:
        if len(cells) <= _LONGEST_HALF:
            without_rivals(Series(list(cells)), False, draft)
        draft.primal = [value]
        return
    if stated := _DILATION.search(text):
        draft.dilation = int(stated[1])
    if ("z" in text or "Z" in text) and read_formulas(uncommented(rendered(text)[0]).replace(JOIN, " "), draft):
        return
    first_note = len(draft.notes)
    grids = grids_in_text(text, draft)
    if header := _OWN_HEADER.match(text):
        draft.name, draft.dilation = None if header[1] == "A bank" else header[1], int(header[2])
        read_own_arrays(grids, draft)
    else:
        read_grids(grids, draft, first_note)


def _check_size(text: str) -> None:
    """Refuse a huge text by counts alone, before it is cut into tokens."""
    if text.count(",") > get_limits().taps:
        check_limit("taps", max(run.count(",") for run in re.split(r"[\n\[{;]", text)), "a row of {} taps or more")
    check_limit("operators", text.count("\n"), "a text of {} lines")
    check_limit("operators", sum(map(text.count, "+*/^")), "a text with {} operators")
    if len(text) > (most := get_limits().operators) and not mentions_z(text):
        pieces = islice(re.finditer(r"[^\s\[\](){}|&=]++|\S", text), most + 1)
        check_limit("operators", sum(1 for _ in pieces), "a text of {} cells and brackets or more")
    if text.count("\n") > get_limits().taps:
        check_limit("taps", len(_TAP_LINE.findall(text)), "a table of {} taps")


def _bare_cells(text: str) -> list[str]:
    """The cells of a text that can only be one list, as most long ones are: commas in brackets, a row or a column."""
    found = _BARE.fullmatch(text)
    body = (found[1] or found[2] or "").strip() if found else ""
    if "," in body:
        cells = body.replace(", ", ",").replace(",\n", ",").split(",")
        return cells if (found and found[1]) or ("\n" not in body and body.count(".") == len(cells)) else []
    cells = body.split()
    is_one_way = "\n" not in body or (body.count("\n") == len(cells) - 1 and not re.search(r"\n\s*\n", body))
    return cells if is_one_way and body.count(".") + cells.count("0") == len(cells) else []
