"""Filters as expressions in z, one a line; and the labels and the title with which `show` prints them."""

import re

from filterbank._internal import Filter
from numfield import InputError

from ..draft import Draft, mentions_z

_NOT_PROSE = re.compile(r"sqrt|root|where|\b(?:cos|sin|tan|exp)(?= ?[(\[])", re.IGNORECASE)
_TITLE = re.compile(
    r"(?:(?P<name>.*): )?(?:low-pass filters?|filters|\w+ bank|\w+ frame), dilation (?P<dilation>\d{1,9})"
    r"(?:, multiplicity \d+)?"
)
_REMARK = re.compile(r"(?:note|tier): .*|long filters are correctly rounded .*")
_LABEL = re.compile(
    r"(?P<stem>[A-Za-z]{1,12}?)(?P<early>[~\u0303]?)(?:_?\{?(?P<number>\d{1,4})\}?)?(?P<late>~?)"
    r"(?:\[(?P<row>\d{1,3}),(?P<column>\d{1,3})\])?\(z\) *+= *+"
)


def read_formulas(text: str, draft: Draft) -> bool:
    """Fill a draft from a text without comments, and say whether it was one of expressions in z."""
    if not re.search("[zZ]", text) or re.search(r"(?m)(?:^|;) *+[zZ] *+=", text):
        return False
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;"')]
    if title := _TITLE.fullmatch(lines[0][1]):
        draft.name, draft.dilation = title["name"], int(title["dilation"])
        lines = [line for line in lines[1:] if not _REMARK.fullmatch(line[1])]
    else:
        lines = _from_first_formula(lines)
    if lines:
        _read_filters(_joined(lines), draft)
    return bool(lines)


def _from_first_formula(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The lines after any titles; none if no line is an expression in z."""
    formulas = [place for place, (_, line) in enumerate(lines) if len(lines) == 1 or not _is_prose(line)]
    has_z = any(mentions_z(re.sub(r"\(z\)(?=\s*+[=:])", "", lines[place][1])) for place in formulas)
    return lines[formulas[0] :] if has_z else []


def _joined(lines: list[tuple[int, str]]) -> list[str]:
    """One filter a line, but for lines that plainly carry on."""
    filters: list[list[str]] = []
    depth, has_clause, before = 0, False, ""
    for number, line in lines:
        is_open = depth > 0 or before.endswith((*"+-*/^=", "where")) or (has_clause and before.endswith(";"))
        if re.fullmatch(r"z\S{0,12}\s+-?\d*\.\d+", line) and len(lines) > 2:
            raise InputError(f"line {number} may be a power of z and its tap: give the power as a plain index")
        if not filters or not (is_open or line.startswith((*"+*/", "where"))):
            if filters and line.startswith("-"):
                raise InputError(
                    f"line {number} may carry on the line before or start a filter: "
                    "put the minus on that line, or `b =` before it"
                )
            filters.append([])
            depth, has_clause = 0, False
        filters[-1].append(line)
        depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
        has_clause, before = has_clause or "where" in line, line
    return [" ".join(parts) for parts in filters]


def _read_filters(formulas: list[str], draft: Draft) -> None:
    """A label with a tilde makes a dual, and one such as a[0,1](z) an entry of a matrix."""
    sides: dict[bool, dict[object, list[list[str]]]] = {False: {}, True: {}}
    for place, formula in enumerate(formulas):
        label = _LABEL.match(formula)
        if label is None:
            sides[False][place] = [[formula]]
        elif label["stem"].lower() == "theta":
            draft.theta = draft.entry(formula[label.end() :])
        else:
            _add(formula[label.end() :], label, sides[bool(label["early"] or label["late"])])
    primal, dual = ([_filter(rows, draft) for rows in side.values()] for side in sides.values())
    draft.primal, draft.dual = (primal, dual or None) if primal else (dual, None)


def _add(value: str, label: re.Match[str], side: dict[object, list[list[str]]]) -> None:
    name = label["stem"], label["number"]
    if label["row"] is None:
        is_matrix = value.startswith("[") and value.endswith("]") and ";" in value
        rows = [re.split(r",(?![^()]*+\))", row) for row in value[1:-1].split(";")] if is_matrix else [[value]]
        side[len(side) if name in side else name] = rows
        return
    rows = side.setdefault(name, [])
    if label["column"] == "0":
        rows.append([])
    if not rows or (len(rows) - 1, len(rows[-1])) != (int(label["row"]), int(label["column"])):
        raise InputError(f"an entry is missing before {label[0].rstrip('= ')}: give a matrix row by row")
    rows[-1].append(value)


def _filter(rows: list[list[str]], draft: Draft) -> Filter:
    return draft.entry(rows[0][0]) if len(rows) == len(rows[0]) == 1 else draft.filter(rows)


def _is_prose(text: str) -> bool:
    """Whether a line is a title: it has a word, or it starts with a name and is no formula."""
    rest = _NOT_PROSE.sub("", text.partition(" where ")[0])
    if "=" in rest[:24] and (mentions_z(rest.partition("=")[2]) or _LABEL.match(text)):
        return False
    has_word = re.search(r"[^\W\d_]{3}", rest) is not None
    return has_word or re.match(r"[\s\",;]*+(?![zZ]\b|[iIj]\s*[-+*/])[^\W\d_]", rest) is not None
