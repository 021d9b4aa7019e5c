"""Cutting the rows of a table into cells: by its separator, or else by white space and by where they stand."""

import re
from dataclasses import replace
from itertools import pairwise

from numfield import InputError

from ..grammar.cells import COMMA_DECIMAL, by_space, is_plain, with_point
from ..layout.indices import Index
from ..scanning.languages import PLAIN
from ..scanning.tokens import TextToken, Tokens, has, spelled, split

Row = list[Tokens]  # its cells, some perhaps empty
_TWO_INDICES = re.compile(r'"?([-+]?\d{1,9})(?: ?, ?|/(?=-)| and )([-+]?\d{1,9})"?')


def with_index_pairs(lines: list[Tokens]) -> list[Tokens]:
    """Rows that start with two indices, as "1, -1" does in a half table, with those as the one token 1&-1."""
    if not any(map(_index_pair, lines[:2])):
        return lines
    found = [_index_pair(line) for line in lines]
    pairs = [pair for pair in found if pair]
    if len(lines) < 2 or len(pairs) < len(lines) - 1 or len({a + b for a, b, _ in pairs}) > 1:
        return lines
    joined = [
        [replace(line[0], kind="pair", raw=f"{pair[0]}&{pair[1]}", end=line[pair[2] - 1].end), *line[pair[2] :]]
        if pair
        else line
        for pair, line in zip(found, lines)
    ]
    return joined if Index.of([line[0].raw.strip('"') for line in joined]) else lines


def _index_pair(line: Tokens) -> tuple[int, int, int] | None:
    for size in range(1, min(len(line), 6)):
        is_apart = line[size].gap or line[size].kind in (";", "|") or size == 1
        if is_apart and (found := _TWO_INDICES.fullmatch(spelled(line[:size]))):
            return int(found[1]), int(found[2]), size
    return None


def _outline(line: Tokens) -> str:
    """A line without what stands in its brackets and quotes."""
    return "".join(token.gap + ("q" if token.kind == "string" or token.inner else token.raw) for token in line)


def separator_of(lines: list[Tokens], header: Tokens, has_title: bool) -> str:
    """The separator of the columns; a space stands for white space, or for a single column."""
    rows, titles = list(map(_outline, lines)), _outline(header)
    text = "\n".join(rows)
    if "|" in text:
        return "|"
    if ";" in text and (";" in titles or re.search(r"; *+[^\s;]", text)):
        return ";"
    if "\t" in text and not re.search(r",(?:\s|$)", text):
        is_spaced = re.search(r"\d ++(?:-?[\d.]|- \d*+\.\d++(?! ?[ijI*]))", text)
        if not is_spaced and ("\t" in titles.strip() or re.search(r"\S *+\t++ *+\S", text)):
            return "\t"
    rows = [row.strip().rstrip("; \t") for row in rows]
    return "," if _commas_separate(rows, titles, has_title or ";" in text) else " "


def _commas_separate(rows: list[str], titles: str, has_title: bool) -> bool:
    """Whether commas part cells, and are no decimal marks. In doubt the table is refused."""
    commas = [row for row in rows if "," in row]
    if all(map(_has_spaced_decimals, commas)):
        return False
    if _parts_titles(titles) or not all(map(COMMA_DECIMAL.fullmatch, commas)):
        return True
    return _are_two_columns(rows, commas, has_title or bool(titles))


def _parts_titles(header: str) -> bool:
    """Whether the commas of a header part titles, and are not those of a sentence."""
    is_sentence = re.search(r"\w \w.*, |, .*\w \w", header)
    return header.startswith(",") or ("," in header.strip(",") and not is_sentence)


def _are_two_columns(rows: list[str], commas: list[str], has_title: bool) -> bool:
    """Whether rows such as 1,25 are an index and a tap, and no decimals. `commas` are the rows that have one."""
    text = "\n".join(commas)
    if re.search(r"-0,|,0\d", text):  # no whole number is written so
        return False
    index = Index.of([row.partition(",")[0] for row in rows])
    if len(rows) > 2 and index and index.step == 1:
        return True
    is_decimal = re.search(r",\d{5}", text) or all(row.startswith("0,") for row in commas)
    if is_decimal or has_title or len(commas) < len(rows):
        return False
    raise InputError(
        f"{commas[0]} may be a decimal or two columns: write decimals with a point, or separate columns with ;"
    )


def _has_spaced_decimals(row: str) -> bool:
    return len(row.split()) > 1 and all("," not in cell or COMMA_DECIMAL.fullmatch(cell) for cell in row.split())


def separated(line: Tokens, separator: str) -> Row:
    """The cells of a row that has separators."""
    if separator != ";" and line and line[-1].kind == ";":
        line = line[:-1]
    if separator != "\t":
        return split(line, separator)
    cells: Row = [[]]
    for token in line:
        cells += [[] for _ in range(token.gap.count("\t"))]
        cells[-1].append(token)
    return cells


def by_position(lines: list[Tokens], notes: list[str]) -> tuple[list[Row], bool]:
    """Rows that white space parts, each cell in the column that it stands in; and whether that could not be told."""
    rows = _spaced([_with_dashes(line) for line in lines], notes)
    width = max(map(len, rows))
    if width == 2 and _are_products(rows):
        return [[line] for line in lines], False
    full = [row for row in rows if len(row) == width]
    if len(full) == len(rows):
        return rows, False
    columns = [(min(row[k][0].start for row in full), max(row[k][-1].end for row in full)) for k in range(width)]
    if width > 64 or any(left[1] >= right[0] for left, right in pairwise(columns)):
        return rows, True
    placed = [_under(row, columns) for row in rows]
    if not all(placed):
        return rows, True
    is_unmoved = list(map(len, placed)) == list(map(len, rows))
    return placed, is_unmoved and not re.search(r"  |\t", "\n".join(map(spelled, lines)))


def _under(row: Row, columns: list[tuple[int, int]]) -> Row:
    """A row with each cell in the column that it stands in; nothing if some cell stands in none, or in several."""
    cells: dict[int, Tokens] = {}
    for cell in row:
        found = [k for k, (start, end) in enumerate(columns) if start < cell[-1].end and cell[0].start < end]
        if len(found) != 1 or found[0] in cells:
            return []
        cells[found[0]] = cell
    return [cells.get(k, []) for k in range(max(cells, default=0) + 1)]


def _are_products(rows: list[Row]) -> bool:
    """Whether two cells in a row are the factors of one tap, as Mathematica writes 1/8 (1 + Sqrt[3])."""
    has_single = min(map(len, rows)) == 1
    for first, second in (row for row in rows if len(row) == 2):
        is_root = has_single and (second[0].kind == "√" or second[0].text.lower() == "sqrt")
        if not (is_plain(first) and (is_root or (second[0].kind == "(" and " " in spelled(second[0].inner)))):
            return False
    return not Index.of([spelled(row[0]) for row in rows])


def _with_dashes(line: Tokens) -> Tokens:
    """A line with each dash that stands for an empty cell as an empty string, and no ; at its end."""
    line = line[:-1] if len(line) > 1 and line[-1].kind == ";" else line
    result: Tokens = []
    for token, after in zip(line, [*line[1:], TextToken("end", "", 0, "  ")]):
        is_dash = token.kind == "-" and (token.gap or not result) and len(after.gap.expandtabs()) > 1
        result.append(replace(token, kind="string", text="") if is_dash else token)
    return result


def _spaced(lines: list[Tokens], notes: list[str]) -> list[Row]:
    """The cells of each line. A sign between two numbers is the second one's, but in a single column of sums."""
    rows = [by_space(line, PLAIN) for line in lines]
    if any(token.text in ("i", "j", "I", "im") for line in lines for token in line):
        return rows
    closed = [
        by_space(line, PLAIN, signs_lead=True) if has(line[1:], "+", "-") else row for line, row in zip(lines, rows)
    ]
    changed = [k for k, (a, b) in enumerate(zip(closed, rows)) if len(a) != len(b)]
    if not changed or (all(len(row) == 1 for row in rows) and not Index.of([spelled(row[0]) for row in closed])):
        return rows
    width = max(map(len, closed))
    for k in changed:
        if len(closed[k]) < width and k < len(lines) - 1:
            raise InputError(
                f"line {lines[k][0].line}: a dash may be a minus or an empty cell: close it up, or write 0"
            )
    notes.append(f"line {lines[changed[0]][0].line}: a sign between two numbers was read as the second one's")
    return closed


def with_points(rows: list[Row]) -> list[Row]:
    """Rows with their decimal commas as points. A table must have one decimal mark, and no marks of thousands."""
    texts = [spelled(cell).strip('"') for row in rows for cell in row if has(cell, ",", "string")]
    commas = [text for text in texts if COMMA_DECIMAL.fullmatch(text)]
    if not commas:
        return rows
    _check_decimal_mark(rows, commas)
    return [list(map(_pointed, row)) for row in rows]


def _check_decimal_mark(rows: list[Row], commas: list[str]) -> None:
    cells = [spelled(cell).strip('"') for row in rows for cell in row]
    if point := next((cell for cell in cells if re.fullmatch(r"[-+]?\d*+\.\d.*", cell)), None):
        raise InputError(f"the table has both {commas[0]} and {point}: use one decimal mark, and no other")
    is_thousands = all(re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", cell) for cell in commas)
    if is_thousands and any(re.fullmatch(r"-?[1-9]\d++", spelled(row[-1])) for row in rows if row):
        raise InputError(f"the comma of {commas[0]} may mark thousands or decimals: leave it out, or write a point")


def _pointed(cell: Tokens) -> Tokens:
    if len(cell) == 1 and COMMA_DECIMAL.fullmatch(cell[0].text):
        return [replace(cell[0], text=cell[0].text.replace(",", "."))]
    return with_point(cell)
