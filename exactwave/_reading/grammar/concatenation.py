"""The list that the cells between two brackets make. The languages differ on whether lists within it are joined."""

from collections.abc import Callable
from dataclasses import replace

from numfield import InputError

from ..scanning.languages import Languages
from ..scanning.tokens import TextToken, Tokens, has, spelled, split
from .cells import rows_in
from .functions import items_of
from .names import Scope
from .values import Items, NumberType, Value, combined, scalar_of

_REALS = [NumberType(bits=bits) for bits in (0, 32, 64)]


def list_in(group: TextToken, evaluate: Callable[[Tokens], Value], scope: Scope) -> Items:
    """The list in a pair of brackets, given the way to evaluate a cell."""
    languages, group = scope.languages, _without_type(group)
    rows, may_wrap = rows_in(group, languages, scope.notes)
    has_commas = has(group.inner, ",")
    lists = [_row(items_of(row, evaluate), row, group, has_commas, languages) for row in rows]
    if not any(row.values for row in lists):
        raise InputError("the list of taps is empty")
    if len(lists) == 1:
        is_python = group.kind != "{" and (has_commas or len(rows[0]) == 1) and languages.may_be("python")
        may_join = not has_commas or (languages.may_be("matlab") and _is_spaced(rows[0][0]))
        return replace(lists[0], may_repeat=is_python, may_wrap=may_join and not lists[0].is_flat)
    if may_wrap and has_commas and languages.may_be("python"):
        _check_carried_on(lists, rows)
    return _stacked(lists, rows, may_wrap, languages)


def _without_type(group: TextToken) -> TextToken:
    """Brackets without the type in Fortran's [real(8) :: 1, 2, 1]."""
    if has(group.inner, "::") and NumberType.named(spelled(split(group.inner, "::")[0])) in _REALS:
        return replace(group, inner=split(group.inner, "::")[-1])
    return group


def _row(items: Items, cells: list[Tokens], group: TextToken, has_commas: bool, languages: Languages) -> Items:
    """A row whose lists are joined end to end, in the languages that do so."""
    if items.is_flat:
        return items
    lists = [value for value in items.values if isinstance(value, Items)]
    if doubt := max(value.doubt for value in lists):
        raise InputError(doubt)
    if len(items.values) > 1 and group.kind != "{" and _joins(cells, has_commas, languages):
        is_turned = any(cell[-1].kind in ("'", ".'") for cell in cells)
        if is_turned or not all(value.is_flat for value in lists):
            raise InputError("columns side by side are not understood: give each filter as a list of its own")
        return Items(list(items.scalars()))
    if len(lists) == len(items.values):
        return items
    if any(len(value.values) > 1 for value in lists):
        raise InputError("a number stands beside a list: give numbers only, or lists only")
    return Items([scalar_of(value) for value in items.values])


def _joins(cells: list[Tokens], has_commas: bool, languages: Languages) -> bool:
    """Whether the lists in some cells make one list, as in MATLAB's [a b], and no list of lists."""
    if cells[0][0].kind == "string":
        return False
    are_names = not has_commas and languages.may_be("matlab") and all(has(cell, "name") for cell in cells)
    return languages.must_be("matlab", "fortran") or (are_names and not has(cells[0], "(", "["))


def _is_spaced(cell: Tokens) -> bool:
    """Whether a cell is a list with no commas, as MATLAB's are."""
    return cell[0].kind == "[" and not has(cell[0].inner, ",")


def _check_carried_on(lists: list[Items], rows: list[list[Tokens]]) -> None:
    """Refuse two rows that are no bank, if the sign that starts the second makes one low-pass of them in Python."""
    first, second = (list(row.scalars()) for row in lists[:2])
    joined = Items([*first[:-1], combined(first[-1], "+", second[0]), *second[1:]])
    if len(lists) == 2 and rows[1][0][0].kind in ("+", "-") and joined.is_lowpass and not lists[0].is_lowpass:
        raise InputError(
            "a line that starts with a sign may be a row, or carry a sum on: end the line above with ; or ,"
        )


def _stacked(lists: list[Items], rows: list[list[Tokens]], are_lines: bool, languages: Languages) -> Items:
    """Rows on top of each other. Where they are lists of their own, Julia may join them end to end."""
    if any(not row.is_flat and _is_column(cells[0], languages) for row, cells in zip(lists, rows)):
        raise InputError("columns on top of each other are not understood: give the taps as one list")
    values = [row.values[0] if len(row.values) == 1 and not row.is_flat else row for row in lists]
    is_matrix = all(row.is_flat for row in lists)
    return Items(values, is_matrix=is_matrix, may_wrap=are_lines or (not is_matrix and languages.may_be("julia")))


def _is_column(cell: Tokens, languages: Languages) -> bool:
    """Whether the list in a cell stands upright, so that a ; after it carries it on."""
    is_vector = languages.must_be("julia") and (has(cell[0].inner, ",") or cell[0].kind == "name")
    return is_vector or cell[-1].kind in ("'", ".'") or has(cell[0].inner, ";")
