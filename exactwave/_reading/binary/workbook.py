"""An .xlsx workbook as a text, with a | between cells and a row a line."""

import csv
import re
from io import BytesIO, StringIO
from typing import Any
from zipfile import ZipFile

from numfield import InputError
from numfield._internal import abbreviate, check_limit, optional

_TOTAL = re.compile(r"(?i)(?:sum|total):?(?: =SUM\(\w++:\w++\))++")  # a row that only checks the taps
_WORK_OF_A_TAG = 8  # in operators: openpyxl takes about as long over one XML tag as the grammar does over so many


def workbook_text(data: bytes, archive: ZipFile, notes: list[str]) -> str:
    """Write out the sheets that have numbers. Their tags are counted first, as openpyxl holds a whole row."""
    parts = [archive.read(member) for member in archive.infolist() if "/media/" not in member.filename]
    tags = sum(part.count(b"<") - part.count(b"</") for part in parts)
    check_limit("operators", _WORK_OF_A_TAG * tags, "a workbook that takes about {} operations")
    openpyxl = optional("openpyxl", "xlsx")
    values, formulas = (openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=x) for x in (True, False))
    sheets: dict[str, list[list[str]]] = {}
    size = 0
    for sheet, source in zip(values.worksheets, formulas.worksheets):
        rows, size = _rows(sheet, source, size)
        if any(re.search(r"\d", cell) for row in rows for cell in row):
            sheets[sheet.title] = rows
    text = StringIO()
    for title, rows in sheets.items():
        margin = min(next(k for k, cell in enumerate(row) if cell) for row in rows if row)
        if len(sheets) > 1:
            text.write(f"sheet {title}:\n")
        csv.writer(text, delimiter="|", lineterminator="\n").writerows(["", *row[margin:], ""] for row in rows)
    if len(sheets) > 1:
        notes.append(f"the workbook has numbers on {len(sheets)} sheets, and all were read")
    return text.getvalue()


def _rows(sheet: Any, source: Any, size: int) -> tuple[list[list[str]], int]:
    """The texts of a sheet's cells, and the cells and characters so far. One string may stand in every cell."""
    sheet.reset_dimensions()
    source.reset_dimensions()
    rows: list[list[str]] = []
    for number, pair in enumerate(zip(sheet.iter_rows(values_only=True), source.iter_rows(values_only=True)), 1):
        size += _WORK_OF_A_TAG + sum(len(cell) if isinstance(cell, str) else 1 for cell in pair[1])
        size += sum(len(cell) for cell in pair[0] if isinstance(cell, str))
        check_limit("operators", size, "a workbook of {} cells and characters or more")
        typed = " ".join(str(cell) for cell in pair[1] if cell is not None)
        row = [] if _TOTAL.fullmatch(typed) else [_cell(value, formula, number) for value, formula in zip(*pair)]
        while row and not row[-1]:
            row.pop()
        rows.append(row)
    while rows and not rows[-1]:
        rows.pop()
    return rows, size


def _cell(value: object, formula: object, line: int) -> str:
    """A cell's text. A formula that was never worked out stands for itself, if it needs no other cell."""
    if value is not None or formula is None:
        return "" if value is None else " ".join(str(value).split())
    text = str(formula).removeprefix("=").lower().replace("pi()", "pi")
    # A spreadsheet takes a sign before a power, so that -2^2 is 4.
    if re.search(r"[^-+*/^(). \d]|-.*\^", re.sub(r"sqrt|pi|cos|sin|(?<=\d)e", "", text)):
        raise InputError(
            f"line {line}: the formula {abbreviate(formula, 40)} was never worked out: "
            "open the workbook and save it again, or paste the values"
        )
    return text
