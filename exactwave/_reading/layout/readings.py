"""The few readings that rows of cells allow, and the choice among them.

Titles and an index column settle it. Otherwise a filter may be a row or a column, or one filter may be wrapped over the
lines, and the reading is taken that looks most like a bank. If none does, or two do, the input is refused.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from numfield import InputError
from numfield._internal import check_limit, option

from ..draft import Draft, reading
from ..numerals import is_short_decimal
from .cells import Cells, Grid, Series, quoted, trimmed
from .columns import by_index, columns_of, complex_series, has_pairs, joined_parts
from .fitness import Grade, fits, floats, grade, is_highpass, is_mask
from .indices import PAIR, Index, whole
from .titles import has_role, is_index_title, is_remark_title


@dataclass(frozen=True)
class _GridReading:
    layout: str
    series: list[Series]
    words: str  # what was read, for a note or a refusal


def series_of(grid: Grid, draft: Draft, is_alone: bool) -> list[Series]:
    """The lists of taps in a grid. Unless it is alone in its source, it may hold just a high-pass."""
    width = max(map(len, grid.rows), default=0)
    if not width:
        raise InputError("the list of taps is empty")
    check_limit("taps", max(width, len(grid.rows)), "a support of {} taps")
    check_limit("operators", width * len(grid.rows), "a table of {} cells")
    _check_cells(grid, draft)
    found = _read(grid, draft, is_alone)
    if grid.breaks and found[0].start is None and len(found[0].cells) == len(grid.rows):
        _check_gaps(grid, found, draft)
    return [
        replace(series, label=grid.label, factor=grid.factor, start=series.start if grid.start is None else grid.start)
        for series in found
    ]


def _check_gaps(grid: Grid, columns: list[Series], draft: Draft) -> None:
    """Refuse columns that were read across a gap, if that may be a tap of 0."""
    if _grade(columns, draft) == Grade.RECONSTRUCTS:
        return
    filled, breaks = [], set(grid.breaks)
    for place, cell in enumerate(columns[0].cells):
        filled += ["0", cell] if place in breaks else [cell]
    if grid.has_empty_row or fits(filled, draft):
        line = f"line {grid.lines[grid.breaks[0]] - 1}: " if grid.lines else ""
        raise InputError(f"{line}there is an empty cell between the taps: write 0 for a zero tap, or delete the line")


def _check_cells(grid: Grid, draft: Draft) -> None:
    """Refuse a cell that is no number, by its line."""
    for line, row in zip(grid.lines, grid.rows):
        for cell in row:
            if isinstance(cell, str) and not is_short_decimal(cell) and not PAIR.fullmatch(cell):
                with reading(f"line {line}"):
                    draft.approximate(cell.lstrip("±∓"))


def _read(grid: Grid, draft: Draft, is_alone: bool) -> list[Series]:
    if len(grid.rows) == 1:
        row = grid.rows[0]
        if len(grid.titles) > 2 and not grid.titles[0] and whole(row[0]) in (0, 1):
            draft.notes.append("the first cell has no title, and was read as the row's number")
            row = row[1:]
        index = Index.of([re.sub(r"^[A-Za-z]{1,5}[_(\[]?|[)\]]$", "", title) for title in grid.titles])
        return [index.place(Series(row)) if index and index.step != 1 else Series(row)]
    columns = columns_of(grid.rows, grid.titles)
    for column in filter(lambda column: is_remark_title(column.title), columns[1:]):
        draft.notes.append(f"the column {quoted(column.title)} holds no taps")
        columns.remove(column)
    if len(columns) == 1:
        return _one_column(grid, columns[0], draft, is_alone)
    if not grid.is_titled:
        _check_mask(grid, columns, draft)
    if grid.is_table and (indexed := by_index(columns, draft)):
        return _or_across(joined_parts(_best_packing(indexed, grid, draft), draft), draft)
    if grid.is_titled:
        return _or_across(joined_parts(columns, draft), draft)
    return _chosen(grid, list(_readings(grid, columns, draft)), draft, is_alone)


def _one_column(grid: Grid, column: Series, draft: Draft, is_alone: bool) -> list[Series]:
    """One filter; or several, if blank lines part them and they make the better bank."""
    index, title = Index.of(column.cells), column.title
    if is_alone and index and title and (is_index_title(title) or index.powers[:3] == [(0,), (1,), (2,)]):
        raise InputError(f"the table has the indices {quoted(title)}, but no taps")
    parts = _parts([[cell] for cell in column.cells], grid)
    if parts and _grade(parts.series, draft) >= max(Grade.SOUND, _grade([column], draft)):
        draft.notes.append(f"the numbers were read as {parts.words}")
        return parts.series
    if 0 < len(grid.breaks) < len(grid.rows) // 2 and grid.lines:
        draft.notes.append(f"the taps go on after a gap, on line {grid.lines[grid.breaks[0]]}")
    return [column]


def _check_mask(grid: Grid, columns: list[Series], draft: Draft) -> None:
    """Refuse a matrix that looks like one filter in two variables, unless its rows or its columns are a bank."""
    rows = list(map(Series, grid.rows))
    if has_pairs(rows) or not is_mask([floats(row.cells, draft) for row in rows]):
        return
    for lists in (rows, columns):
        has_highpass = any(is_highpass(floats(series.cells, draft)) for series in lists)
        if _grade(lists, draft) >= (Grade.SOUND if has_highpass else Grade.RECONSTRUCTS):
            return
    raise mask_error(len(rows), len(columns))


def mask_error(height: int, width: int) -> InputError:
    """The refusal of a filter in two variables that came with no matrix as its dilation."""
    return InputError(
        f"{height} rows of {width} numbers look like one filter in two variables: give its dilation as a matrix, "
        f"such as {option('dilation', '[[2,0],[0,2]]')}; or put each filter in one variable in a list of its own"
    )


def _or_across(columns: list[Series], draft: Draft) -> list[Series]:
    """Columns; or the rows of a wide table, if its titles only number the taps and its rows make the better bank."""
    if len(columns) <= len(columns[0].cells) or any(has_role(column.title) for column in columns):
        return columns
    rows = [Series(list(row)) for row in zip(*(column.cells for column in columns))]
    if _grade(rows, draft) <= max(Grade.WEAK, _grade(columns, draft)):
        return columns
    draft.notes.append("each row was read as a filter, since the columns make no bank")
    return rows


def _parts(rows: list[Cells], grid: Grid) -> _GridReading | None:
    parts = [[cell for row in rows[a:b] for cell in row] for a, b in pairwise([0, *grid.breaks, len(rows)])]
    if len(parts) < 2 or min(map(len, parts)) < 2:
        return None
    return _GridReading("parts", list(map(Series, parts)), "filters with blank lines between them")


def _readings(grid: Grid, columns: list[Series], draft: Draft) -> Iterator[_GridReading]:
    rows = list(map(trimmed, grid.rows))
    if grid.may_wrap and not any(cell is None for row in rows for cell in row):
        yield from filter(None, [_parts(rows, grid)])
        yield _GridReading("wrapped", [Series([cell for row in rows for cell in row])], "one filter on several lines")
        if grid.is_table and not grid.is_packed:
            down = [cell for column in columns for cell in trimmed(column.cells)]
            yield _GridReading("down", [Series(down)], "one filter that runs down the columns")
    if grid.is_table or len(set(map(len, rows))) == 1:
        yield from _readings_along("columns", columns, draft)
    yield from _readings_along("rows", list(map(Series, grid.rows)), draft)
    if grid.is_table and len(rows) > 2 and list(map(whole, rows[0])) == list(range(len(columns))):
        yield _GridReading("numbered", columns_of(rows[1:], []), "a filter a column, under the columns' numbers")


def _readings_along(layout: str, lists: list[Series], draft: Draft) -> Iterator[_GridReading]:
    """The readings of the rows, or of the columns: with indices in the first, as filters, or as complex parts."""
    one, index = layout[:-1], Index.of(lists[0].cells)
    if index and len(index.powers) >= max(len(trimmed(series.cells)) for series in lists):
        words = f"indices in the first {one} and a filter in each other"
        yield _GridReading("indexed", [index.place(series) for series in lists[1:]], words)
    yield _GridReading(layout, lists, f"a filter a {one}")
    second = floats(lists[1].cells, draft) if len(lists) == 2 and not has_pairs(lists) else [1j]
    if is_highpass(second) or not any(second):
        words = f"real parts in one {one} and imaginary parts in the other"
        yield _GridReading("complex", [complex_series(lists[0], lists[1], draft)], words)


def _grade(lists: list[Series], draft: Draft) -> Grade:
    return Grade.NONE if has_pairs(lists) else grade([floats(x.cells, draft) for x in lists], draft.dilation)


def _natural_layout(grid: Grid) -> str:
    """The taps lie along the longer side."""
    height, width = len(grid.rows), max(map(len, grid.rows))
    return "columns" if height > width or (height == width and grid.is_table) else "rows"


def _evidence(candidate: _GridReading, grid: Grid, draft: Draft, is_alone: bool) -> Grade:
    """A reading's grade. A fault makes a bank weak, but only the likely layouts get the benefit of that doubt."""
    if has_pairs(candidate.series):
        return Grade.NONE
    layout, natural = candidate.layout, _natural_layout(grid)
    starts_high = is_highpass(floats(candidate.series[0].cells, draft))
    if starts_high and layout == "wrapped" and not is_alone:
        return Grade.SOUND
    own = _grade(candidate.series, draft)
    if layout == "down":
        return own if own == Grade.RECONSTRUCTS else Grade.NONE
    is_ragged = grid.may_wrap and len(grid.rows[-1]) < max(map(len, grid.rows))  # as a wrapped filter is
    if layout in ("wrapped", "indexed") or (layout == natural and not is_ragged):
        return own
    if own < Grade.SOUND or (starts_high and layout != (grid.usual or natural)):
        return Grade.NONE
    return Grade.WEAK if own == Grade.SOUND and len(candidate.series[0].cells) < 3 else own  # as most pairs are


def _likeliest(grid: Grid, readings: list[_GridReading], grades: list[Grade]) -> list[_GridReading]:
    """The readings with the best grade, and among those the usual one."""
    natural = _natural_layout(grid)
    usual, best = grid.usual or natural, max(Grade.WEAK, *grades)
    likely = [candidate for candidate, own in zip(readings, grades) if own == best]
    if best == Grade.RECONSTRUCTS:  # the taps of Haar's four filters are those of one orthogonal low-pass too
        likely = [candidate for candidate in likely if len(candidate.series) > 1] or likely
    by_layout = {candidate.layout: candidate for candidate in likely}
    for layout in ("parts", usual, "indexed", natural):
        if layout in by_layout:
            return [candidate for candidate in likely if candidate.layout == layout]
    return likely


def _chosen(grid: Grid, readings: list[_GridReading], draft: Draft, is_alone: bool) -> list[Series]:
    likely = _likeliest(grid, readings, [_evidence(candidate, grid, draft, is_alone) for candidate in readings])
    if not likely and (grid.usual == "wrapped" or not (grid.is_table or grid.may_wrap)):
        layouts = {candidate.layout: candidate for candidate in readings}
        likely = [layouts.get("wrapped") or layouts.get(_natural_layout(grid)) or layouts["rows"]]
    if not likely and any(None in trimmed(series.cells) for series in readings[0].series):
        return readings[0].series  # its empty cell is the first thing to mend
    if len(likely) != 1:
        raise _undecided(grid, likely or readings)
    if likely[0].layout != grid.usual or grid.is_table:
        draft.notes.append(f"{len(grid.rows)} rows of numbers were read as {likely[0].words}")
    return likely[0].series


def _undecided(grid: Grid, readings: list[_GridReading]) -> InputError:
    ways = " or ".join([candidate.words for candidate in readings if candidate.layout != "down"][:3])
    return InputError(
        f"{len(grid.rows)} rows of up to {max(map(len, grid.rows))} numbers may be {ways}, and their sums do not "
        "tell which: put each filter on one line in brackets, or title the columns (k, low, high)"
    )


def _best_packing(indexed: list[Series], grid: Grid, draft: Draft) -> list[Series]:
    """The columns of a table whose short rows may belong to its first filters or to its last."""
    width = max(map(len, grid.rows))
    if not grid.is_packed or len(indexed) != width - 1:
        return indexed
    moved = [[*row[:1], *[None] * (width - len(row)), *row[1:]] for row in map(trimmed, grid.rows)]
    other = by_index(columns_of(moved, grid.titles), Draft()) or indexed
    is_better = _grade(other, draft) > _grade(indexed, draft)
    draft.notes.append(f"the taps of the short rows were put in the {'last' if is_better else 'first'} columns")
    return other if is_better else indexed
