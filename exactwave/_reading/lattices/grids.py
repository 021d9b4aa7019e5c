"""Grids of taps as text: one that was pasted, and those that `show` prints."""

import re
from dataclasses import dataclass, field
from typing import Any

from filterbank._internal import Json
from numfield import InputError
from numfield._internal import abbreviate

_PASTED = re.compile(
    r"""(?:[A-Za-z_]\w*\s*=)?  (?:(?P<before>[^][=*;]+?)\.?\*)?  \s*(?P<call>(?:np\.|numpy\.)?array\s*\()?
    \s*(?P<body>\[.*\])  \s*(?(call)\))  \s*(?:\.?(?P<after>[*/][^][;]+))?;?""",
    re.VERBOSE | re.DOTALL,
)
_TITLE = re.compile(r"(?:(?P<name>.*): )?[a-z -]+, dilation (?P<dilation>\[\[[^a-z]*\]\])")
_LABEL = r"(?P<label>a|b[1-9][0-9]{0,5})(?P<dual>~?)"
_HEADING = re.compile(_LABEL + r", from \((?P<start>[-0-9, ]+)\)(?:, times (?P<factor>.+))?:")
_EXPRESSION = re.compile(_LABEL + r"\s*\(\s*z1\s*,\s*z2\s*(?:,\s*z3\s*)?\)\s*=(?P<text>.+)")
_REMARK = re.compile(r"(?:note|tier): .*|[a-zA-Z][a-zA-Z0-9~^ ]{21}[ n] \S.*")  # or a row of a certificate
_ROW_DEPTH = 8


def pasted_grid(text: str) -> tuple[list[Any], str]:
    """Read one grid, as nested lists of the texts of its taps, and the text of a factor outside it.

    It is in brackets, as Python or MATLAB write it, or is bare rows. A blank line parts the planes of a cube.
    """
    text = text.strip().translate(str.maketrans("{}", "[]")) if "\\" not in text else text.strip()
    if "[" not in text:
        planes = [[_cells(line) for line in block.splitlines()] for block in re.split(r"\n\s*\n", text)]
        return (planes if len(planes) > 1 else planes[0]), "1"
    found = _PASTED.fullmatch(text)
    if found is None or not _is_one_factor(found["before"] or "") or not _is_one_factor(found["after"] or ""):
        raise InputError("under a dilation matrix the text must be one grid, such as [[1,2,1],[2,4,2],[1,2,1]]/16")
    return _nested(found["body"], _ROW_DEPTH), f"({found['before'] or 1}){found['after'] or ''}"


def _is_one_factor(text: str) -> bool:
    """Return whether a text has no sum outside brackets, which would not multiply the whole grid."""
    return len(_split(re.sub(r"^[\s*/]*[-+]|[0-9.][eE][-+]|\^-", "", text), r"[-+]")) == 1


def _split(text: str, separator: str) -> list[str]:
    """Cut a text at the separators that stand outside all brackets."""
    pieces, depth, start = [], 0, 0
    for found in re.finditer(rf"[][()]|{separator}", text):
        depth += (found[0] in "[(") - (found[0] in "])")
        if depth == 0 and found[0] not in "])":
            pieces.append(text[start : found.start()])
            start = found.end()
    return [*pieces, text[start:]]


def _nested(bracketed: str, depth: int) -> list[Any]:
    inner = bracketed[1:-1].strip().removesuffix(",").rstrip()
    if "[" not in inner:
        rows = [_cells(row) for row in _split(inner, r"\s*;\s*|(?<![,\s])[^\S\n]*\n\s*") if row.strip()]
        return rows if len(rows) != 1 else rows[0]
    items = _split(inner, r"\s*[,;]\s*|\s+")
    if not depth or not all(item[:1] + item[-1:] == "[]" for item in items):
        raise InputError(f"the brackets of the grid do not match, or hold other than rows: {abbreviate(inner, 60)}")
    return [_nested(item, depth - 1) for item in items]


def _cells(row: str) -> list[str]:
    cells = _split(row.strip(), ",")
    cells = [cell.strip() for cell in (cells if len(cells) > 1 else _split(row.strip(), r"\s+"))]
    for cell in cells:
        if not cell or re.fullmatch(r"[-+]?0[0-9]+", cell):  # an empty cell is no 0, and 014 is 12 in C
            raise InputError(f"the row {abbreviate(row.strip(), 60)!r} has a cell that is empty, or has a leading zero")
    return cells


@dataclass
class _ShownGrid:
    start: list[str]
    factor: str
    lines: list[str] = field(default_factory=list)

    def filter(self) -> Json:
        planes = [
            [line.split() for line in block.splitlines()] for block in "\n".join(self.lines).strip().split("\n\n")
        ]
        is_flat = len(self.start) == 2 and len(planes) == 1
        return {"start": self.start, "taps": planes[0] if is_flat else planes, "factor": self.factor}


def is_shown(text: str) -> bool:
    """Return whether a text has a line that introduces a filter in several variables, as `show` writes it."""
    lines = (line.strip() for line in text.splitlines())
    return any(_HEADING.fullmatch(line) or _EXPRESSION.fullmatch(line) for line in lines)


def shown_bank(text: str) -> Json:
    """Read what `show` prints, as the object of a bank file."""
    table: Json = {}
    filters: dict[str, _ShownGrid | str] = {}
    grid = None
    for number, raw in enumerate(text.splitlines(), 1):
        line = raw.strip()
        if found := _HEADING.fullmatch(line) or _EXPRESSION.fullmatch(line):
            if found["label"] + found["dual"] in filters:
                raise InputError(f"line {number}: {found['label']}{found['dual']} is given twice")
            grid = _ShownGrid(found["start"].split(","), found["factor"] or "1") if found.re is _HEADING else None
            filters[found["label"] + found["dual"]] = grid or found["text"]
        elif not filters and (found := _TITLE.fullmatch(line)):
            table = {key: value for key, value in found.groupdict().items() if value}
        elif table and _REMARK.fullmatch(raw):
            grid = None
        elif grid is not None:
            grid.lines.append(line)
        elif line:
            raise InputError(f"line {number} belongs to no filter: {abbreviate(line, 60)}")
    return table | {"primal": _side(filters, ""), "dual": _side(filters, "~")}


def _side(filters: dict[str, _ShownGrid | str], mark: str) -> list[Json | str]:
    count = sum(label.endswith("~") == bool(mark) for label in filters)
    labels = [(f"b{k}" if k else "a") + mark for k in range(count)]
    if missing := [label for label in labels if label not in filters]:
        raise InputError(f"the filter {missing[0]} is missing")
    return [value if isinstance(value, str) else value.filter() for value in map(filters.__getitem__, labels)]
