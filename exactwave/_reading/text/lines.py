"""What kind of line a statement is: a list, a row of cells, or a label with numbers after it."""

import re
from dataclasses import replace

from ..grammar.cells import COMMA_DECIMAL, by_space, has_numbers, is_plain, unknown_words
from ..grammar.parser import is_no_number
from ..scanning.languages import PLAIN, Languages
from ..scanning.tokens import OPENERS, TextToken, Tokens, bracketed, has, spelled, split, tokens_of
from .skipped import TAP_LIKE

SEPARATORS = (",", ";", "|")


def unwrapped(tokens: Tokens) -> Tokens:
    """A statement whose language gives it a form of its own, as an assignment, a list or a row."""
    if len(tokens) < 2:
        return _from_lisp(tokens[0].inner) or tokens
    kinds = [token.kind for token in tokens]
    if len(tokens) > 4 and kinds[-2] == ">>" and set(kinds[:-2]) <= {"number", "-", ","}:  # the shift of a whole row
        return [bracketed(tokens[:-2]), *tokens[-2:]]
    return _from_constants(tokens) or _from_r(tokens) or _returned(tokens) or _from_vector(tokens, kinds) or tokens


def _from_constants(tokens: Tokens) -> Tokens:
    """The assignments in Fortran's `PARAMETER (...)` or C's `enum {...}`; nothing for any other statement."""
    if len(tokens) == 2 and tokens[0].text.lower() in ("parameter", "enum") and has(tokens[1].inner, "="):
        return [token for token in tokens[1].inner if token.kind != "newline"]
    return []


def _from_r(tokens: Tokens) -> Tokens:
    """The row of R's `num [1:3] 1 2 1`, or the assignment of `c(1, 2, 1) -> h`; nothing for any other statement."""
    if len(tokens) > 2 and re.fullmatch(r"(?:num|int) \[1:\d++\]", spelled(tokens[:2])):
        return tokens[2:]
    if tokens[-2].raw == "->" and tokens[-1].kind == "name":
        return [tokens[-1], tokens[-2], *tokens[:-2]]
    return []


def _returned(tokens: Tokens) -> Tokens:
    """The list of `return [1, 2, 1]`; nothing for any other statement."""
    return tokens[1:] if tokens[0].text == "return" and has(tokens, *OPENERS) else []


def _from_vector(tokens: Tokens, kinds: list[str]) -> Tokens:
    """The assignment of Eigen's `h << 1, 2, 1` or of Armadillo's `vec h = "1 2 1"`; nothing for any other."""
    if kinds[:2] == ["name", "<<"] and "," in kinds:
        return [tokens[0], replace(tokens[1], kind="="), *tokens[2:]]
    if kinds == ["name", "name", "=", "string"] and tokens[0].text.endswith("vec"):
        return [*tokens[:3], *tokens_of(f"[{tokens[3].text}]", PLAIN, [], tokens[3].line)]
    return []


def _from_lisp(form: Tokens) -> Tokens:
    """The assignment of `(define h '(1 2 1))`; nothing for any other form."""
    if len(form) < 3 or form[0].text not in ("def", "define"):
        return []
    return [form[1], replace(form[0], kind="="), *(token for token in form[2:] if token.kind != "'")]


def starts_empty(row: Tokens) -> bool:
    """Whether the first cell of a row is empty."""
    return row[0].kind in SEPARATORS or "\t" in row[0].gap


def is_one_list(tokens: Tokens, before: Tokens | None = None) -> bool:
    """Whether some tokens have a pair of brackets with several cells in it, or with such a pair."""
    for previous, token in zip([spelled(before or []), *(token.text for token in tokens)], tokens):
        if token.kind not in OPENERS or not has_numbers(token.inner) or previous in ("root", "_"):
            continue
        if has(token.inner, ",", ";") or is_one_list(token.inner):
            return True
        cells = by_space([part for part in token.inner if part.kind != "newline"], Languages(["matlab"]))
        is_spaced = len(cells) > 1 and (token.kind != "(" or all(map(is_plain, cells)))
        if is_spaced or (token.kind != "(" and has(token.inner[1:-1], "newline")):
            return True
    return False


def rough_cells(tokens: Tokens) -> list[Tokens]:
    """The cells of a row, whatever parts them."""
    if COMMA_DECIMAL.fullmatch(spelled(tokens).strip(" \t;|")):
        return [[token for token in tokens if token.kind not in (";", "|")]]
    return [cell for part in split(tokens, *SEPARATORS) for cell in by_space(part, PLAIN)]


def is_row(tokens: Tokens, follows_row: bool) -> bool:
    """Whether a line is a row of cells, good or bad, and no heading."""
    words = [word for word in unknown_words(tokens) if not is_no_number(word) and word != "and"]
    body = spelled(tokens).lstrip(" \t\",;|'")
    if is_no_number(re.split(r"[\s,;|\"]", body)[0]):
        return True
    if not words:
        return any(map(str.isdigit, body)) or not body[:1].isalpha()
    if not re.match(r"[-+±(√]*+[\d.]", body):
        return False
    is_cell = re.match(r"[-+±]?[\d./]++\"? *+[,;\t|]", body) or TAP_LIKE.match(body.lstrip("-+"))
    return bool(is_cell) or all(len(word) < 3 for word in words) or (follows_row and len(words) == 1)


def label_size(tokens: Tokens) -> int:
    """How many tokens of a line are the words before its numbers."""
    if size := _cells_of_words(tokens):
        return size
    size = len(tokens)
    while size and not _ends_label(tokens[size - 1], is_first=size == 1):
        size -= 1
    while 0 < size < len(tokens) and not tokens[size].gap and tokens[size].kind not in SEPARATORS:
        size += 1
    rest = rough_cells(tokens[size:])
    is_numbered = len(rest) > 2 and rest[0][0].gap == " " and re.fullmatch(r"[1-9]\d?", spelled(rest[0]))
    return size + bool(is_numbered and all(TAP_LIKE.search(spelled(cell)) for cell in rest[1:]))  # filter 1  0.48  0.83


def _ends_label(token: TextToken, is_first: bool) -> bool:
    return bool(unknown_words([token])) or (token.text in ("i", "j", "I", "J") and (is_first or bool(token.gap)))


def _cells_of_words(tokens: Tokens) -> int:
    """How many tokens stand before the first number, in a row that has separators and starts with words."""
    marks = [place for place, token in enumerate(tokens) if place and (token.kind in SEPARATORS or "\t" in token.gap)]
    for mark, end in zip(marks, [*marks[1:], len(tokens)]):
        cell = [token for token in tokens[mark:end] if token.kind not in SEPARATORS]
        if has_numbers(cell) and not unknown_words(cell):
            is_label = unknown_words(tokens[:mark]) and not TAP_LIKE.search(spelled(tokens[:mark]))
            cells = list(map(spelled, rough_cells(tokens[mark:])))
            return mark if is_label and len(cells) > 1 and not _ends_in_tap(spelled(tokens[:mark]), cells) else 0
    return 0


def _ends_in_tap(label: str, cells: list[str]) -> bool:
    """Whether a label ends in the first tap, as in `taps 1, 2, 1`, and not in a number of its own: `filter 2,1,-1`."""
    first = label.split()[-1]
    if not re.fullmatch(r"[-+]?[\d./]++", first):
        return False
    if not all(re.fullmatch(r"[-+]?\d{1,18}", cell) for cell in (first, *cells)):
        return not re.fullmatch(r"[1-9]\d?(?:\.\d\d?)?|[1-9]\d?/[1-9]\d?", first) or "/" in "".join(cells)
    taps = list(map(int, cells))
    return int(first) <= 0 or 0 not in (sum(taps), sum(taps[::2]) - sum(taps[1::2]))
