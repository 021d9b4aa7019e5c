"""A text's tokens as statements: lines, joined where they carry on, and cut at the ; that ends code."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from numfield import InputError

from ..grammar.cells import BINARY, by_space, has_numbers, unknown_words
from ..grammar.declarations import CHANGES
from ..layout.titles import has_role, is_index_title
from ..scanning.languages import Languages
from ..scanning.tokens import TextToken, Tokens, bracketed, has, spelled, split, tokens_of

_ENDS_WITH_SEMICOLON = ("c", "verilog", "vhdl")
_NUMBERED = re.compile(r'"?([^\W\d]{0,12}?~?)(_?[(\[{]| ?= ?| |_|)(-?\d{1,9})[)\]}]?"?( ?[=:])?')


def statements(tokens: Tokens, languages: Languages, notes: list[str]) -> list[Tokens]:
    """The statements of a text, with no comments. A blank line is an empty one."""
    lines = split(list(_unscoped(tokens)), "newline")
    has_lists = has(tokens, "[", "{")
    if has(tokens, "comment", "{"):
        lines = [_uncommented(line, above, has_lists, languages, notes) for above, line in pairwise([[], *lines])]
    if has(tokens, "=", ";", "{"):
        lines = [part for line in _joined(lines, languages) for part in _parts(line, languages)]
    lines = _with_plain_indices(lines, languages)
    return list(_with_r_vectors(lines)) if has_lists else lines


def _unscoped(tokens: Tokens) -> Iterator[TextToken]:
    """Tokens without the braces round the statements of a function, a class or a loop."""
    before = None
    for token in tokens:
        if token.kind == "{" and before is not None and before.kind in ("name", "(", "string") and _is_scope(token):
            line_end = TextToken("newline", "\n", token.line)
            yield from (line_end, *_unscoped(token.inner), line_end)
        else:
            yield token
        before = before if token.kind in ("newline", "comment") else token


def _is_scope(braces: TextToken) -> bool:
    """Whether braces hold statements, or on lines of their own a function or a class that does."""
    kinds = [token.kind for token in braces.inner if token.kind != "newline"]
    is_nested = any(first in ("name", "(") and second == "{" for first, second in pairwise(kinds))
    return ";" in kinds or "=" in kinds or (is_nested and (has(braces.inner, "newline") or "(" in kinds))


def _uncommented(line: Tokens, above: Tokens, has_lists: bool, languages: Languages, notes: list[str]) -> Tokens:
    """A line without its comments, but for one that holds titles, and one that is only a cell of a table."""
    code = [token for token in line if token.kind != "comment"]
    if not line or line[-1].kind != "comment":
        return code
    comment = line[-1]
    starts_cell = bool(code) and code[-1].kind in (",", ";", "|") and not comment.gap
    if comment.raw.lstrip()[0] not in "#%!" and not (starts_cell and comment.raw.startswith("//")):
        return code
    return _with_cells(comment, code, above, languages, notes) if code else _titles(comment, has_lists, languages)


def _titles(comment: TextToken, has_lists: bool, languages: Languages) -> Tokens:
    """The words of a comment that names the columns, as NumPy writes it, or the array, as Octave does."""
    body = comment.raw.lstrip(" \t#%!")
    if name := re.fullmatch(r"name: (\w+)\s*", body):
        return tokens_of(f"{name[1]} =", languages, [], comment.line)
    words = re.split(r"[,;\s]+", body.strip())
    is_header = any(map(has_role, words)) and all(has_role(x) or is_index_title(x) or x == "pass" for x in words)
    return tokens_of(body, languages, [], comment.line) if is_header and not has_lists else []


def _with_cells(comment: TextToken, code: Tokens, above: Tokens, languages: Languages, notes: list[str]) -> Tokens:
    """A row of a table, with the cells that follow one that starts as a comment does."""
    if has(code, "=", "[", "{"):
        return code
    before, above_text = spelled(code) + comment.gap, "".join(token.gap + token.raw for token in above)
    for mark in ";,\t|":
        remark, _, rest = comment.raw.partition(mark)
        is_title = before.endswith(mark) and rest and not has_numbers(code)
        is_cell = is_title or (mark in before and re.search(rf"[{mark}] *+[-+]?\.?\d", mark + rest))
        # A comma and a space, or a tab, stand before the comments of code too: there the row above must have as many.
        is_sure = mark in ";|" or (before.endswith(",") and not rest.startswith(" "))
        if is_cell and (is_sure or (before + comment.raw).count(mark) == above_text.count(mark)):
            cell = replace(comment, kind="name", raw=remark, text="remark")
            line = [*code, cell, *tokens_of(mark + rest, languages, notes, comment.line)]
            return [token for token in line if token.kind != "comment"]
    return code


def _joined(lines: list[Tokens], languages: Languages) -> list[Tokens]:
    """Lines, with those joined that carry an assignment on."""
    joined: list[Tokens] = []
    is_open = False
    for line in lines:
        if is_open and not line and not languages.may_be("plain"):
            continue
        if is_open and line and _carries_on(joined[-1][-1], line[0], languages):
            joined[-1] += [replace(line[0], gap=" "), *line[1:]]
        else:
            joined.append(line)
            is_open = False
        is_open = bool(line) and (is_open or has(line, "=")) and line[-1].kind != ";" and line[0].kind != "directive"
    return joined


def _carries_on(last: TextToken, first: TextToken, languages: Languages) -> bool:
    if last.kind in BINARY or first.kind in ("*", "/") or (last.kind == "=" and first.kind == "{"):
        return True
    return languages.must_be(*_ENDS_WITH_SEMICOLON) and (last.kind in ("=", ",") or first.kind in ("+", "-", "{"))


def _parts(line: Tokens, languages: Languages) -> list[Tokens]:
    is_code = has(line, "=", *CHANGES) or (not languages.may_be("plain") and line and line[0].kind == "name")
    if not is_code or not has(line, ";") or spelled(line).lower().strip('"').startswith("sep="):
        return [line]
    return [part for part in split(line, ";") if part]


def _with_plain_indices(lines: list[Tokens], languages: Languages) -> list[Tokens]:
    """A table whose rows start with h0, h(0), [0], 1) or n = 0 and so on, with plain indices there."""
    found = {place: start for place, line in enumerate(lines) if (start := _numbered(line))}
    matches = [match for match, _ in found.values()]
    if len(found) < 3 or len({match[1] for match in matches}) > 1 or len({match[3] for match in matches}) < len(found):
        return lines
    place, (first, size) = next(iter(found.items()))
    count = sum(len(by_space(part, languages)) for part in split(lines[place][size:], ",", ";", "|"))
    is_named = first[1] and (first[4] or (count == 1 and not first[2].strip("_([{")))
    if is_named or not 0 < count < len(found):
        return lines
    for place, (match, size) in found.items():
        line = lines[place]
        index = replace(
            line[0], kind="number", raw=match[3], text=match[3], end=line[size - 1].end, inner=[], closer=""
        )
        lines[place] = [index, *line[size:]]
    return lines


def _numbered(line: Tokens) -> tuple[re.Match[str], int] | None:
    """The name and the index that start a row of numbers, and how many tokens they are."""
    if len(line) < 2 or (line[0].kind in ("number", "-") and not has(line[1:3], ")", ":")):
        return None
    for size in range(1, min(len(line), 6)):
        rest = line[size:]
        is_apart = rest[0].gap or rest[0].kind in (",", ";", "|")
        if is_apart and rest[0].kind not in ("=", ":") and (match := _NUMBERED.fullmatch(spelled(line[:size]))):
            return (match, size) if has_numbers(rest) and not unknown_words(rest) else None
    return None


def _with_r_vectors(lines: list[Tokens]) -> Iterator[Tokens]:
    """Statements with each vector that R prints as one list. Its lines start with the place of their first number."""
    vector: Tokens = []
    count = 0
    for line in [*lines, []]:
        is_row = len(line) > 1 and line[0].kind == "[" and line[1].gap and line[1].kind in ("number", "-", "string")
        place = spelled(line[0].inner) if is_row else ""
        if re.fullmatch(r"\d+,", place):  # the row of a matrix
            line = line[1:]
        if vector and (place == "1" or not place.isdigit()):
            yield (
                [bracketed(vector)]
                if count > 1
                else [TextToken("name", "value", vector[0].line, text="value"), TextToken(":", ":", 0), *vector]
            )
            vector, count = [], 0
        if not place.isdigit() or not (vector or place == "1"):
            yield line
        elif place != str(count + 1):
            raise InputError(f"line {line[0].line}: [{place}] follows {count} numbers, so some are missing")
        else:
            vector += line[1:]
            count += len(by_space(line[1:], Languages(["r"])))
