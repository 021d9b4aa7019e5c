"""The columns of a table: those that hold indices, and those that are the two parts of complex taps."""

from dataclasses import replace
from itertools import pairwise, zip_longest

from numfield import InputError

from ..draft import Draft
from .cells import Cells, Series, quoted, trimmed
from .fitness import floats
from .indices import Index, looks_like_index, whole
from .titles import complex_part, has_role, is_half_title, is_index_title, is_part_title


def columns_of(rows: list[Cells], titles: list[str]) -> list[Series]:
    """The columns that are not empty."""
    titles = titles or [""] * max(map(len, rows))
    columns = [Series(list(cells), title) for cells, title in zip(zip_longest(*rows), titles)]
    return [column for column in columns if trimmed(column.cells)]


def has_pairs(lists: list[Series]) -> bool:
    """Whether some cell has a meaning only in a half table."""
    return any(isinstance(cell, str) and (cell[:1] in "±∓" or "&" in cell) for x in lists for cell in x.cells)


def by_index(columns: list[Series], draft: Draft) -> list[Series] | None:
    """The other columns of a table in the order of its indices; None if it has none."""
    columns = _without_numbering(columns, draft)
    titled = [column for column in columns if _is_titled_index(column)]
    first = _index_column(columns, titled)
    others = [column for column in columns if column is not first]
    index = Index.of(first.cells, first.title)
    if index is None:
        return _without_index(first, others, bool(titled), draft)
    if not titled and not index.is_half:
        if not _is_index_by_its_look(index, first, others):
            return None
        place, way = "first" if first is columns[0] else "last", " up" if index.step == 1 else ""
        draft.notes.append(f"the {place} column counts{way}, and was read as the taps' indices")
    draft.notes += filter(None, [index.remark()])
    return _placed(index, others, draft)


def _without_numbering(columns: list[Series], draft: Draft) -> list[Series]:
    """Columns without one that holds the filter's order, nor one of row numbers beside the indices."""
    if len(columns) > 2 and _is_order(columns[0]) and (index := Index.of(columns[1].cells)) and len(index.powers) > 2:
        draft.notes.append(f"the first column, which holds only {quoted(str(columns[0].cells[0]))}, was skipped")
        columns = columns[1:]
    if len(columns) > 2 and _counts(columns[0]) and _counts(columns[1]):
        is_first = is_index_title(columns[0].title) and not is_index_title(columns[1].title)
        draft.notes.append(f"two columns count, and the {'second' if is_first else 'first'} was read as row numbers")
        columns = [columns[not is_first], *columns[2:]]
    return columns


def _is_titled_index(column: Series) -> bool:
    return (is_index_title(column.title) or is_half_title(column.title)) and not _has_fractions([column])


def _index_column(columns: list[Series], titled: list[Series]) -> Series:
    """The column that holds the indices, if any does: one so titled, or the last after decimals, or else the first."""
    if titled:
        return next(
            (column for column in titled if len(titled) == 1 or Index.of(column.cells, column.title)), titled[0]
        )
    last = Index.of(columns[-1].cells) if _has_fractions(columns[:-1]) else None
    return columns[-1] if last and last.step == 1 and len(last.powers) > 2 else columns[0]


def _without_index(first: Series, others: list[Series], is_titled: bool, draft: Draft) -> list[Series] | None:
    """The filters of a table whose first column is no run of indices, but may still hold no taps."""
    if wrapped := _wrapped_after_index(first, others, draft):
        return wrapped
    if _is_abscissa(first, draft):
        draft.notes.append("the first column rises evenly, and was read as the taps' places")
        return others
    if is_titled or has_pairs([first]) or (looks_like_index(first.cells) and _has_fractions(others)):
        name = quoted(first.title) if first.title else "of indices"
        raise InputError(f"the column {name} must count in steps of 1: give one bank, and 0 for a zero tap")
    return None


def _is_index_by_its_look(index: Index, column: Series, others: list[Series]) -> bool:
    """Whether a column counts for long enough to be no filter."""
    is_plain = (
        _has_fractions(others) or (index.step == 1 and not 0 < len(column.title) < 3) or has_role(others[0].title)
    )
    is_wrapped = (
        len(others) > 2 and index.powers == [(-1,), (0,)] and not column.title
    )  # two long lines that start with -1 and 0
    least = 5 if not index.step else 2 if is_plain and not is_wrapped else 3
    longest = max(len(trimmed(other.cells)) for other in others)
    return not has_role(column.title) and len(index.powers) >= max(least, longest)


def _counts(column: Series) -> bool:
    """Whether a column counts up, for longer than the taps -1, 0, 1 of a high-pass do."""
    index = Index.of(column.cells)
    is_long = len(column.cells) > 3 or whole(column.cells[0]) != -1
    return bool(index and index.step == 1 and len(index.powers) > 2 and is_long and not has_role(column.title))


def _is_abscissa(column: Series, draft: Draft) -> bool:
    """Whether a column is of times, or of the half-integers about an even filter's centre."""
    if len(column.cells) < 4 or has_pairs([column]) or has_role(column.title) or None in column.cells:
        return False
    steps = [b - a for a, b in pairwise(floats(column.cells, draft))]
    is_even = all(abs(step - steps[0]) < steps[0].real / 1000 for step in steps)
    return is_even and steps[0].real < 1.001 and any(whole(cell) is None for cell in column.cells)


def _has_fractions(columns: list[Series]) -> bool:
    """Whether most cells are no whole numbers."""
    cells = [cell for column in columns for cell in column.cells if cell is not None and cell != "0"]
    return not has_pairs(columns) and 2 * sum(whole(cell) is None for cell in cells) > len(cells)


def _wrapped_after_index(first: Series, others: list[Series], draft: Draft) -> list[Series] | None:
    """One filter whose lines each start with the index of their first tap, as 0, 4, 8 do."""
    start, step = whole(first.cells[0]), len(others)
    if start is None or step < 2 or not _has_fractions(others):
        return None
    if any(whole(cell) != start + k * step for k, cell in enumerate(first.cells)):
        return None
    draft.notes.append("the first column was read as the index of each line's first tap")
    return [Series([cell for row in zip(*(column.cells for column in others)) for cell in row], start=start)]


def _is_order(column: Series) -> bool:
    """Whether a column holds just one whole number, as a book's column of the filter's order does."""
    return whole(column.cells[0]) is not None and set(column.cells) <= {column.cells[0], None}


def _placed(index: Index, columns: list[Series], draft: Draft) -> list[Series]:
    """Columns by their index, where a later one may be the index of those after it, and may carry the first ones on."""
    groups: list[tuple[Index, list[Series]]] = [(index, [])]
    for column, after in zip_longest(columns, columns[1:]):
        own = Index.of(column.cells, column.title) if groups[-1][1] and after and not has_role(column.title) else None
        if (
            own
            and after
            and (is_index_title(column.title) or _has_fractions([after]))
            and (own.step == 1 or own.is_half)
        ):
            groups.append((own, []))
        else:
            groups[-1][1].append(groups[-1][0].place(column))
    result = groups[0][1]
    for (before, left), (own, right) in pairwise(groups):
        if own.powers[0][0] == before.powers[-1][0] + 1 and len(left) == len(right):
            for series, more in zip(result[-len(right) :], right):
                series.cells += more.cells
            draft.notes.append(f"the columns from index {own.powers[0][0]} on carry on those to their left")
        else:
            result += right
    return result


def complex_series(real: Series, imaginary: Series, draft: Draft) -> Series:
    """The taps that have these real and imaginary parts."""

    def tap(a: object, b: object) -> object:
        if b is None:
            return a
        if isinstance(b, str) and isinstance(a, str | None):
            return f"({a or 0}) + ({b})*i"
        return draft.number(a) + draft.number(b) * draft.number("i")

    return replace(real, cells=[tap(a, b) for a, b in zip_longest(real.cells, imaginary.cells)])


def joined_parts(columns: list[Series], draft: Draft) -> list[Series]:
    """Columns, with real and imaginary parts joined where their titles say so."""
    result = columns[:1]
    for before, column in pairwise(columns):
        parts = {complex_part(x.title): x for x in (before, column)}
        if parts.keys() == {"real", "imaginary"} and result[-1] is before:
            result[-1] = complex_series(parts["real"], parts["imaginary"], draft)
        elif is_part_title(column.title):
            raise InputError(f"the column {quoted(column.title)} holds a part of each tap: give each in one cell")
        else:
            result.append(column)
    return result
