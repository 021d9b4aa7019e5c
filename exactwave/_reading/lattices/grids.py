"""The grids of taps that `show` prints."""

import re
from dataclasses import dataclass, field

from filterbank._internal import Json
from numfield import InputError
from numfield._internal import abbreviate

_TITLE = re.compile(r"(?:(?P<name>.*): )?[a-z -]+, dilation (?P<dilation>\[\[[^a-z]*\]\])")
_LABEL = r"(?P<label>a|b[1-9][0-9]{0,5})(?P<dual>~?)"
_HEADING = re.compile(_LABEL + r", from \((?P<start>[-0-9, ]+)\)(?:, times (?P<factor>.+))?:")
_EXPRESSION = re.compile(_LABEL + r"\s*\(\s*z1\s*,\s*z2\s*(?:,\s*z3\s*)?\)\s*=(?P<text>.+)")
_REMARK = re.compile(r"(?:note|tier): .*|[a-zA-Z][a-zA-Z0-9~^ ]{21}[ n] \S.*")  # or a row of a certificate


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


def latex_as_shown(text: str) -> str:
    """Turn the LaTeX that `show` writes into its plain text."""
    from ..scanning.markup import rendered

    title = "".join(f"filters, dilation {found}\n" for found in re.findall(r"(?m)^% dilation (\[.*\])$", text))
    plain = re.sub(r"(?<=[zb])(~?)_\{?(\d++)\}?", r"\2\1", rendered(re.sub(r"(?m)^%.*", "", text))[0])
    return title + plain


def header_bank(text: str) -> Json | None:
    """Read the C header that `show` writes, as the object of a bank file; None for any other text."""
    title = re.match(r"\s*+/\* (.*): dilation (\[\[.*\]\]), with the low-pass summing to 1\.", text)
    if title is None:
        return None
    from ..text.grids import values_in_text

    values = values_in_text(text)
    arrays = {name: value for name, value in values.items() if isinstance(value, list)}
    prefix = next(iter(arrays), "").removesuffix("a")
    table: Json = {"name": title[1], "dilation": title[2], "primal": [], "dual": []}
    for name, taps in arrays.items():
        start = [values[key] for key in (f"{name}_start{axis}" for axis in "123") if key in values]
        table["dual" if name.startswith(f"{prefix}dual_") else "primal"].append({"start": start, "taps": taps})
    return table


def _side(filters: dict[str, _ShownGrid | str], mark: str) -> list[Json | str]:
    count = sum(label.endswith("~") == bool(mark) for label in filters)
    labels = [(f"b{k}" if k else "a") + mark for k in range(count)]
    if missing := [label for label in labels if label not in filters]:
        raise InputError(f"the filter {missing[0]} is missing")
    return [value if isinstance(value, str) else value.filter() for value in map(filters.__getitem__, labels)]
