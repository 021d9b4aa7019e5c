"""Lines of numbers under their headings, as grids."""

import re
from dataclasses import dataclass, field, replace
from itertools import chain, compress, groupby, pairwise, repeat, zip_longest
from typing import Literal

from numfield import InputError
from numfield._internal import check_limit

from ..draft import Draft, reading
from ..grammar.cells import unknown_words
from ..grammar.names import Scope
from ..grammar.parser import evaluate, is_no_number
from ..grammar.values import Scalar, scalar_of
from ..layout.cells import Cells, Grid, quoted, trimmed
from ..layout.indices import Index
from ..layout.titles import band_of, has_role, is_half_title, is_index_title, is_remark_title, side_of, sides_in
from ..scanning.languages import PLAIN, Languages
from ..scanning.tokens import Tokens, spelled
from .lists import texts_of
from .rows import Row, by_position, separated, separator_of, with_index_pairs, with_points

_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?/\d\d?/\d{4}|\d\d?-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d\d")
_SIGN_WORDS = re.compile(r"(?i)plus|minus|pos|neg")


@dataclass
class TextTable:
    """Consecutive rows of a text, with what was said of them."""

    label: str = ""
    headings: list[Tokens] = field(default_factory=list)
    lines: list[Tokens] = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)  # the rows that follow a blank line
    # A console prints a wide matrix in sections: the row with which each starts, and its first and last column.
    sections: list[tuple[int, int, int]] = field(default_factory=list)
    size: tuple[int, int] | None = None  # as a console announced it
    factor: str = ""
    has_label_cell: bool = False  # the label stood in the first cell of the first row
    has_empty_row: bool = False
    has_title: bool = False  # one that ends in a number, and so is not among the headings


def grids_of_table(table: TextTable, languages: Languages, draft: Draft) -> list[Grid]:
    """The grid of a table, with the titles of its columns; or several, if a column of words names its filters."""
    lines, numbers = with_index_pairs(_without_bullets(table.lines)), [line[0].line for line in table.lines]
    header = table.headings[-1] if table.headings else []
    with reading(f"line {numbers[0]}"):
        separator = separator_of(lines, header, table.has_title)
    rows, titles, is_packed = _cut(lines, header, separator, draft.notes)
    rows, titles, labels = _without_words(rows, titles, numbers[0], draft.notes)
    cells = _evaluated(with_points(rows), numbers, Scope(_for_cells(languages), draft.notes))
    if len(cells) > 1 and not titles and cells[0][:1] == [None] and _are_numbered(cells):
        titles, cells, numbers = ["", *map(_title, rows[0][1:])], cells[1:], numbers[1:]
    elif len(cells) > 2 and header and not cells[0]:  # a row of dashes for units
        cells, numbers = cells[1:], numbers[1:]
    grid = _titled(cells, titles, table)
    grid.lines, grid.is_packed, grid.breaks = numbers, is_packed, table.breaks
    grid.has_empty_row = table.has_empty_row
    if _is_body_of_list(grid, lines):
        grid.usual = "wrapped"
    if table.sections:
        grid.rows, grid.lines, grid.breaks = _side_by_side(grid.rows, numbers, table.sections), (), ()
    return _by_label(grid, labels[len(labels) - len(cells) :]) if len(set(labels)) > 1 else [grid]


def _cut(lines: list[Tokens], header: Tokens, separator: str, notes: list[str]) -> tuple[list[Row], list[str], bool]:
    """The rows, the titles if the separator parts the header too, and whether short rows could not be placed."""
    if separator == " ":
        rows, is_packed = by_position(lines, notes)
        return rows, [], is_packed
    titles = list(map(_title, separated(header, separator)))
    return [separated(line, separator) for line in lines], titles if len(titles) > 1 else [], False


def _for_cells(languages: Languages) -> Languages:
    """A table is print, but in a source file it may be the body of a list."""
    return languages if languages.must_be("c", "verilog", "vhdl") else PLAIN


def _title(cell: Tokens) -> str:
    return spelled(cell).strip(" \"'")


def _without_bullets(lines: list[Tokens]) -> list[Tokens]:
    is_list = len(lines) > 1 and all(len(x) > 1 and x[0].raw in "-*•+" and x[1].gap == " " for x in lines)
    return [line[1:] for line in lines] if is_list else lines


def _is_body_of_list(grid: Grid, lines: list[Tokens]) -> bool:
    """Whether a grid is a list whose brackets were left out: it has no titles, and each line ends in a comma."""
    if grid.titles or max(map(len, grid.rows)) < 2:
        return False
    ends = [line[-1].kind == "," for line in lines]
    return len(lines) > 1 and all(ends[:-1]) and (not ends[-1] or ", " in spelled(lines[0]))


def _without_words(
    rows: list[Row], titles: list[str], line: int, notes: list[str]
) -> tuple[list[Row], list[str], list[str]]:
    """Rows and titles without the columns of words and the empty first ones; and the label that words give each row."""
    check_limit("operators", len(rows) * max(map(len, rows)), "a table of {} cells")
    columns: list[Row] = [[cell or [] for cell in column] for column in zip_longest(*rows)]
    dropped = _columns_with_no_taps(columns, titles)
    labels = [""] * len(rows)
    for place, content in dropped.items():
        if content == "nothing":
            continue
        title, words = titles[place] if place < len(titles) else "", list(map(_title, columns[place]))
        notes.append(f"line {line}: the column {quoted(title or max(words))} holds no taps")
        if content == "words":
            labels = _with_repeated_words(labels, words)
    kept = [place not in dropped for place in range(max(len(columns), len(titles)))]
    return [list(compress(row, kept)) for row in rows], list(compress(titles, kept)), labels


def _columns_with_no_taps(columns: list[Row], titles: list[str]) -> dict[int, Literal["nothing", "remarks", "words"]]:
    """What each such column holds, by its place. An empty one counts only if none with taps stands before it."""
    found: dict[int, Literal["nothing", "remarks", "words"]] = {}
    is_grid = len(columns) > 1 and len(columns[0]) > 1
    for place, (column, title) in enumerate(zip(columns, chain(titles, repeat("")))):
        may_be_aside = place - 1 in found and not title
        if not any(column):
            if len(found) == place and not has_role(title):
                found[place] = "nothing"
        elif _is_remark(title, titles) or (may_be_aside and _is_aside(columns[place - 1], column)):
            found[place] = "remarks"
        elif is_grid and all(map(_is_words, filter(None, column))):
            found[place] = "words"
    return found


def _is_remark(title: str, titles: list[str]) -> bool:
    """Whether a column holds remarks, or the taps of another again in hexadecimal."""
    is_again = title.lower() == "hex" and sum(not is_index_title(other) for other in titles if other) > 1
    return is_again or is_remark_title(title)


def _is_aside(words: Row, figures: Row) -> bool:
    """Whether a column has just a few figures, each after its name, as a sheet has them beside a table."""
    return list(map(bool, words)) == list(map(bool, figures)) and 2 * sum(map(bool, words)) < len(words)


def _with_repeated_words(labels: list[str], words: list[str]) -> list[str]:
    """The labels of some rows, with the words of a column if each stands on several rows in turn."""
    if all(word and len(list(run)) > 1 for word, run in groupby(words)):
        return [f"{label} {word}".strip() for label, word in zip(labels, words)]
    return labels


def _is_words(cell: Tokens) -> bool:
    text = _title(cell)
    is_words = (
        cell[0].kind in ("name", "string") and unknown_words(cell[:1]) and not re.search(r"\d\.\d{3}|\b0\.\d", text)
    )
    return bool(is_words) and not is_no_number(text) and not _SIGN_WORDS.match(text)


def _evaluated(rows: list[Row], numbers: list[int], scope: Scope) -> list[Cells]:
    """The texts of the cells. The signs of machine words are settled for the whole table."""
    values: list[list[Scalar | None]] = []
    for number, row in zip(numbers, rows):
        with reading(f"line {number}"):
            values.append([_cell(cell, scope) for cell in row])
    texts = iter(texts_of([value for row in values for value in row if value], scope.notes))
    return [trimmed([next(texts) if value else None for value in row]) for row in values]


def _cell(cell: Tokens, scope: Scope) -> Scalar | None:
    is_negative = len(cell) == 2 and cell[0].kind == "-"
    if len(cell) == 1 + is_negative and cell[-1].kind == "number" and not scope.languages.must_be("c"):
        return Scalar("-" + cell[1].text if is_negative else cell[0].text)
    text = _title(cell)
    if text in ("", "-", "--", "---"):
        return None
    if _DATE.fullmatch(text):
        raise InputError(f"{quoted(text)} is a date, perhaps a fraction that a spreadsheet changed: type it again")
    if re.fullmatch(r"\([\d.,]+\)", text):
        raise InputError(f"{text} may be a negative number as spreadsheets write it: use a minus, or drop the brackets")
    if cell[0].kind == "pair" or re.fullmatch(r"± ?\d++", text):
        return Scalar(text)
    if cell[0].kind in ("±", "∓"):
        return Scalar(cell[0].kind + scalar_of(evaluate(cell[1:], scope)).text)
    return scalar_of(evaluate(cell, scope))


def _are_numbered(rows: list[Cells]) -> bool:
    """Whether the first row only numbers the columns beside a column of row numbers, as pandas does."""
    indices = Index.of(rows[0][1:]), Index.of([row[0] for row in rows[1:] if row])
    return all(index and index.step == 1 for index in indices)


def _titled(rows: list[Cells], titles: list[str], table: TextTable) -> Grid:
    """A grid with the titles of its columns, if the last heading has as many."""
    headings, width = [spelled(heading) for heading in table.headings], max(map(len, rows))
    titles = _with_cells_below(titles, rows, has_label=bool(table.label))
    is_separated = len(titles) in (width, width - 1) and len(titles) > 1
    if not is_separated:
        titles = _spaced_titles(headings[-1], width) if headings else []
    if len(titles) == width - 1 > 0:  # the column of row numbers has none
        is_numbered = Index.of([row[0] if row else None for row in rows]) and not is_index_title(titles[0])
        titles = ["", *titles] if is_numbered else []
    grid = Grid(rows, table.label or " ".join(headings[-3:]), _with_sides(titles, headings), factor=table.factor)
    grid.is_table, grid.may_wrap = True, not table.sections and (not table.size or 1 in table.size)
    grid.is_titled = bool(titles) and (is_separated or sum(map(has_role, titles)) == width)
    return grid


def _with_cells_below(titles: list[str], rows: list[Cells], has_label: bool) -> list[str]:
    """Titles without empty ones at their end, nor that of the rows' label. A titled column must not be empty."""
    width = max(map(len, rows))
    while titles and not titles[-1]:
        titles = titles[:-1]
    if has_label and len(titles) == width + 1:
        return titles[1:]
    if len(titles) > width and (width > 1 or any(map(has_role, titles[1:])) or Index.of([*chain(*rows)])):
        raise InputError(f"the column {quoted(titles[width])} is empty")
    return titles


def _spaced_titles(header: str, width: int) -> list[str]:
    """The titles in a line of words, if some way to cut it gives one a column, or one for each but the first."""
    if width == 1:
        return [header.strip(" \t\"',;|")]
    phrases: list[str] = []
    for word in header.split()[:200]:  # a title ends where the next word says again what it has said
        last = phrases[-1] if phrases else ""
        is_new = not has_role(last) or (side_of(word) and side_of(last)) or (band_of(word) and band_of(last))
        phrases += [word] if is_new else [f"{phrases.pop()} {word}"]
    cuts = [re.split(r"\s\s++|\t", header.strip()), phrases, header.split()]
    for count in (width, width - 1):
        for cut in cuts:
            if len(cut) == count and (count == width or not is_index_title(cut[0])):
                return [title.strip("\"',") for title in cut]
    return []


def _with_sides(titles: list[str], headings: list[str]) -> list[str]:
    """Titles with their sides, where the heading above them spans each side's columns."""
    sides = sides_in(headings[-2]) if len(headings) > 1 else []
    named = [k for k, title in enumerate(titles) if title and not is_index_title(title) and not is_half_title(title)]
    if len(sides) != 2 or len(named) % 2 or any(map(side_of, titles)):
        return titles
    words = {"primal": "synthesis", "dual": "analysis", "convolution": "decomposition"}
    side = {k: words[sides[2 * place >= len(named)]] for place, k in enumerate(named)}
    return [f"{side[k]} {title}" if k in side else title for k, title in enumerate(titles)]


def _by_label(grid: Grid, labels: list[str]) -> list[Grid]:
    grids = []
    for label, run in groupby(zip(labels, grid.rows, grid.lines), lambda row: row[0]):
        _, rows, lines = zip(*run)
        grids.append(replace(grid, rows=list(rows), label=label, lines=lines, breaks=()))
    return grids


def _side_by_side(rows: list[Cells], numbers: list[int], sections: list[tuple[int, int, int]]) -> list[Cells]:
    """The rows of a matrix that was printed a few columns at a time."""
    result: list[Cells] = []
    for (start, first, last), (end, _, _) in pairwise([*sections, (len(rows), 0, 0)]):
        part = rows[start:end]
        result = result or [[] for _ in part]
        if sections[0][0] or len(part) != len(result) or any(len(row) != last - first + 1 for row in part) or not part:
            raise InputError(f"line {numbers[min(start, len(rows) - 1)]}: columns {first} to {last} are not all there")
        if len(result[0]) != first - 1:
            raise InputError(f"line {numbers[start]}: column {first} follows column {len(result[0])}")
        for row, more in zip(result, part):
            row += more
    return result
