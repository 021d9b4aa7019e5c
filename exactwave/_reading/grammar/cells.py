"""Where white space, commas and line ends part the cells of a list or of a row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from numfield import InputError

from ..layout.cells import quoted
from ..scanning.languages import Languages
from ..scanning.tokens import OPENERS, TextToken, Tokens, has, spelled, split, walk
from .values import DECIMAL

COMMA_DECIMAL = re.compile(r"[-+]?\d*+,\d++(?:[eE][-+]?\d++)?")
FRACTIONS = dict(zip("½¼¾⅓⅔⅛⅜⅝⅞", ["1/2", "1/4", "3/4", "1/3", "2/3", "1/8", "3/8", "5/8", "7/8"]))
BINARY = ("+", "-", "*", "/", "//", "^", "<<", ">>", "%")
_UNITS = ("i", "j", "I")
_PREFIXES = (*BINARY, "√", "±", "∓")
_FUNCTIONS = re.compile(r"(?i)[dc]?(?:sqrt|cos|sin|tan|exp)|root")
_KNOWN = re.compile(r"[ijIJπ]|im|root|M_\w+|(?i:pi|[dc]?sqrt|cos|sin|tan|exp)")


def is_plain(cell: Sequence[TextToken]) -> bool:
    """Whether a cell is a decimal or a fraction of two, with its sign."""
    kinds = [token.kind for token in cell[:5]]
    return kinds[bool(kinds) and kinds[0] in ("+", "-") :] in (["number"], ["number", "/", "number"])


def unknown_words(tokens: Sequence[TextToken]) -> list[str]:
    """The names among some tokens that are no constants or functions of mathematics."""
    words = []
    for place, token in enumerate(tokens):
        if _is_word(token, tokens[min(place + 1, len(tokens) - 1)]):
            words.append(token.text)
        elif token.inner and tokens[place - 1].text != "root":
            words += unknown_words(token.inner)
    return words


def _is_word(token: TextToken, after: TextToken) -> bool:
    if token.kind == "string":
        return not re.fullmatch(rf"(?:{DECIMAL}|[-+*/,() ij]|sqrt)*+", token.text)
    is_call = after.kind in OPENERS and not after.gap and token.raw != token.text  # as np.float64(...)
    is_exponential = after.kind == "^" and token.text in ("e", "E")
    return token.kind == "name" and not (_KNOWN.fullmatch(token.text) or is_call or is_exponential)


def by_space(tokens: Sequence[TextToken], languages: Languages, signs_lead: bool = False) -> list[Tokens]:
    """The cells that white space parts, as in MATLAB: `1 + sqrt(3) -2` has two.

    With `signs_lead`, a sign between two decimals is the second one's, as in `0.22 - 0.12` and `0.224-0.129`.
    """
    cells: list[Tokens] = []
    for place, token in enumerate(tokens):
        before, after = tokens[place - 1], tokens[min(place + 1, len(tokens) - 1)]
        if not cells or _starts_cell(before, token, after):
            cells.append([])
        elif signs_lead and token.kind in "+-" and before.kind == after.kind == "number":
            is_tight = not token.gap and token.kind == "-" and re.search(r"\.\d{3}", before.raw) and "." in after.raw
            follows = tokens[place + 2].kind if place + 2 < len(tokens) else ""
            if (token.gap or is_tight) and follows not in ("*", "^", "name"):
                cells.append([])
        cells[-1].append(token)
    if languages.must_be("matlab", "julia") or not any(cell[-1].text in _UNITS for cell in cells):
        return cells
    return _unpadded(cells if languages.may_be("matlab") else _with_units(cells))


def _starts_cell(before: TextToken, token: TextToken, after: TextToken) -> bool:
    if not token.gap or before.kind in _PREFIXES:
        return False
    if token.kind in ("+", "-"):
        return after is not token and not after.gap
    return token.kind not in BINARY and not (token.kind == "(" and _FUNCTIONS.fullmatch(before.text))


def _with_units(cells: list[Tokens]) -> list[Tokens]:
    """Cells joined where print sets the imaginary unit apart, as in `0.5 + 0.2 i`."""
    joined: list[Tokens] = []
    for cell in cells:
        if not (joined and len(cell) == 1 and cell[0].text in _UNITS and joined[-1][-1].kind == "number"):
            joined.append(cell)
        elif has(joined[-1][1:], "+", "-"):
            joined[-1] = joined[-1] + cell
        else:
            raise InputError(f"{quoted(spelled(joined[-1] + cell))} may be one tap or two: write * or a comma")
    return joined


def _unpadded(cells: list[Tokens]) -> list[Tokens]:
    """Cells joined where NumPy pads a complex number, as in `0.5 -0.2j`. Then every one has an imaginary part."""
    joined: list[Tokens] = []
    for cell in cells:
        is_part = len(cell) == 3 and cell[0].kind in ("+", "-") and cell[-1].text in _UNITS
        if is_part and joined and is_plain(joined[-1]):
            joined[-1] = joined[-1] + cell
        else:
            joined.append(cell)
    is_numpy = all(cell[-1].text in _UNITS and has(cell[1:], "+", "-") for cell in joined)
    return joined if is_numpy and (cells[-1][-1].text == "j" or "." in spelled(cells[0])) else cells


def with_point(cell: Tokens) -> Tokens:
    """A cell such as 0,25 with its decimal comma as a point; any other as it is."""
    if not 1 < len(cell) < 5 or cell[-2].kind != "," or not COMMA_DECIMAL.fullmatch(text := spelled(cell)):
        return cell
    sign = cell[:1] if cell[0].kind in ("+", "-") else []
    return [*sign, replace(cell[-1], text=text.lstrip("+-").replace(",", "."), raw=text.lstrip("+-"))]


def rows_in(group: TextToken, languages: Languages, notes: list[str]) -> tuple[list[list[Tokens]], bool]:
    """The cells of a list by row, and whether its rows are only lines."""
    if directive := next((token for token in group.inner if token.kind == "directive"), None):
        raise InputError(f"line {directive.line}: an #if follows among the taps: keep only those that are compiled")
    parts = [part for part in split(group.inner, ";") if spelled(part).strip()]
    is_square = group.kind == "["
    lines = [line for part in parts for line in _lines(part, is_square, languages)]
    are_lines = len(parts) == 1 < len(lines)
    if len(parts) > 1:
        if not languages.may_be("matlab", "julia", "plain"):
            raise InputError("a ; in a list is not understood in this language: write out the taps")
        if languages.may_be("plain") and _has_decimal_commas(parts):
            return [[with_point(list(chain(*split(part, "newline"))))] for part in parts], False
    elif are_lines and _ends_a_line_with_comma(group.inner) and not languages.must_be("matlab"):
        notes.append(f"some taps have no comma between them, as before {quoted(spelled(lines[1]))}")
    return [_cells(line, is_square, languages, notes) for line in lines], are_lines


def _ends_a_line_with_comma(tokens: Tokens) -> bool:
    return any((first.kind, second.kind) == (",", "newline") for first, second in pairwise(tokens))


def _has_decimal_commas(parts: list[Tokens]) -> bool:
    """Whether a list is one such as [0,25; 0,5; 0,25]."""
    commas = [spelled(part).strip() for part in parts if has(part, ",")]
    is_plainly_so = any(re.fullmatch(r"-?0,\d++|-?\d++,\d{3,}+", text) for text in commas)
    return is_plainly_so and all(map(COMMA_DECIMAL.fullmatch, commas))


def _lines(tokens: Tokens, is_square: bool, languages: Languages) -> list[Tokens]:
    """The lines of a list, with those joined that a comma or an operator carries on."""
    has_rows = is_square and languages.may_be("matlab", "julia", "plain")
    lines: list[Tokens] = []
    is_free = has(tokens, ",") and not has_rows
    for line in filter(None, split(tokens, "newline")):
        if lines and (is_free or lines[-1][-1].kind in (",", *BINARY) or line[0].kind in (",", "*", "/", "^")):
            lines[-1] += line if line[0].gap else [replace(line[0], gap=" "), *line[1:]]
        else:
            lines.append(line)
    return lines


def _cells(line: Tokens, is_square: bool, languages: Languages, notes: list[str]) -> list[Tokens]:
    pieces = split(line, ",")
    if len(pieces) == 1:
        cells = by_space(line, languages)
        if len(cells) > 1 and (cell := next(filter(_is_spaced_sum, cells), None)):
            raise InputError(f"{quoted(spelled(cell))} may be one tap or two: put commas between the taps")
        return cells
    cells = []
    for piece in pieces if pieces[-1] else pieces[:-1]:
        if not piece:
            raise InputError("a list has an empty cell between its taps: write 0 for a zero tap")
        cells += _between_commas(piece, is_square, languages, notes) if len(piece) > 1 else [piece]
    return cells


def _between_commas(piece: Tokens, is_square: bool, languages: Languages, notes: list[str]) -> list[Tokens]:
    """The cells between two commas: MATLAB parts them at white space too, and others do not."""
    if not any(token.gap for token in piece[1:]) or not languages.may_be("matlab", "plain"):
        return [piece]
    is_print = not is_square or not languages.may_be("matlab")
    parts = by_space(piece, Languages(["matlab"]))
    if len(parts) == 1 or (is_square and languages.must_be("matlab")):
        return parts
    may_be_product = not is_square and languages.may_be("mathematica") and all(x.raw.isdigit() for x in piece)
    if may_be_product:
        raise InputError(f"{quoted(spelled(piece))} may be a product or several taps: put in a comma or a *")
    if all(map(is_plain, parts)):
        if not any(note.startswith("some taps have no comma") for note in notes):
            notes.append(f"some taps have no comma between them, as {quoted(spelled(piece))}")
        return parts
    if is_print:
        return [piece]
    raise InputError(f"{quoted(spelled(piece))} may be one tap or two: put a comma, or an operator with no spaces")


def _is_spaced_sum(cell: Tokens) -> bool:
    signs = [token for token in cell[1:] if token.kind in ("+", "-")]
    return bool(signs and signs[0].gap) and all(is_plain(term) for term in split(cell, "+", "-") if term)


def has_numbers(tokens: Sequence[TextToken]) -> bool:
    """Whether a numeral stands among some tokens."""
    return any(
        token.kind in ("number", "word", *FRACTIONS)
        or (token.kind == "string" and re.match(r"[-+(.]*+(?:\d|sqrt)", token.text))
        for token in walk(tokens)
    )
