"""Which list is which filter: by its title, or else by its sum and by what reconstructs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from filterbank._internal import Filter, as_filter
from laurent import Laurent
from numfield import InputError
from numfield._internal import check_limit

from ..draft import Draft, reading
from .cells import Grid, Series, quoted, trimmed
from .fitness import (
    FloatTaps,
    are_dual,
    are_proportional,
    centre,
    floats,
    is_convolution,
    is_highpass,
    is_lowpass,
    reconstructs,
)
from .indices import Index
from .readings import mask_error, series_of
from .rivals import check_half, check_is_filter, without_rivals
from .titles import BandTitle, Side, band_of, has_role, is_half_title, is_index_title, side_of


@dataclass(eq=False)
class _Member:
    """A list of taps, with what is known of its part in the bank."""

    series: Series
    name: str
    taps: FloatTaps
    side: Side | None
    band: BandTitle | None  # as titled
    is_low: bool  # as titled, or by its sums


_Sides: TypeAlias = tuple[list[_Member], list[_Member], bool]  # primal, dual, and whether the dual is reversed


def read_grids(grids: Sequence[Grid], draft: Draft, first_note: int = 0) -> None:
    """Fill a draft with the filters of some grids. Its notes from `first_note` on say what was skipped or chosen."""
    if any(grid.multiplicity > 1 for grid in grids):
        draft.primal = [_whole_filter(grid, grids[0].multiplicity, draft) for grid in grids]
        draft.notes.append("an array of square matrices was read as the taps of a matrix filter")
        return
    groups = _indexed([series_of(grid, draft, len(grids) == 1) for grid in grids], draft)
    check_limit("unknowns", sum(map(len, groups)), "a bank of {} filters")
    dual: list[Series]
    if sum(map(len, groups)) == 1:
        if None in groups[0][0].cells:
            draft.notes.append("empty cells at the ends were read as zeros")
        primal, dual, is_reversed = [without_rivals(groups[0][0], grids[0].is_table, draft)], [], False
    else:
        primal, dual, is_reversed = _sides(groups, draft)
    draft.primal = [_filter(series, draft) for series in primal]
    duals: list[Filter] = [_filter(series, draft) for series in dual]
    draft.dual = None if is_reversed and duals == draft.primal else duals or None
    if choices := draft.notes[first_note:]:
        side = dual if dual and len(primal[0].cells) == 1 else primal
        check_is_filter([floats(series.cells, draft) for series in side], choices, draft)


def _sides(groups: list[list[Series]], draft: Draft) -> tuple[list[Series], list[Series], bool]:
    """The primal and the dual lists, each low-pass first; and whether the duals came in the order of a convolution."""
    members = list(_members(groups, draft))
    _check_members(members, len(groups) > 1, draft)
    if any(member.side for member in members):
        primal, dual, is_reversed = _sides_by_title(members, draft)
    else:
        primal, dual, is_reversed = _sides_by_sums(members, len(groups) == 1, draft)
    primal, dual = _low_first(primal, draft), _low_first(dual, draft)
    if len(groups) > 1 and len(primal) > 1 and not dual and not all(member.band for member in members):
        draft.notes.append(f"{primal[0].name} was read as the low-pass, and {_names(primal[1:])} as high-pass")
    if is_reversed:
        _reverse(primal, dual, draft)
    return [member.series for member in primal], [member.series for member in dual], is_reversed


def _check_members(members: list[_Member], are_apart: bool, draft: Draft) -> None:
    """Refuse half of a low-pass, and a list that is no filter among lists that stand apart or have titles."""
    for member in members:
        if member.band == "low" or (member is members[0] and not member.band):
            check_half(member.series, draft)
    if are_apart or (any(member.is_low for member in members) and members[0].series.title):
        _check_strangers(members)


def read_own_arrays(grids: Sequence[Grid], draft: Draft) -> None:
    """Fill a draft from the arrays of the C header that `show` writes: NAME_a, NAME_b1, NAME_dual_a and NAME_theta."""
    prefix = grids[0].label.removesuffix("a")
    for grid in grids:
        role = grid.label.removeprefix(prefix)
        if not re.fullmatch(r"(?:dual_)?(?:a|b\d+)|theta", role):
            raise InputError(f"{quoted(grid.label)} is no array of the header: delete it, or the first comment")
        value = _whole_filter(grid, 1 if role == "theta" else grids[0].multiplicity, draft)
        if role == "theta" and isinstance(value, Laurent):
            draft.theta = value
        elif role.startswith("dual_"):
            draft.dual = [*(draft.dual or ()), value]
        else:
            draft.primal.append(value)
    draft.side_given = "stated"


def _whole_filter(grid: Grid, size: int, draft: Draft) -> Filter:
    """The filter that has all the numbers of a grid."""
    if grid.multiplicity != size:
        raise InputError("the filters must all be scalar, or all be matrices of one size")
    cells = [cell for row in grid.rows for cell in row]
    entries = [
        _filter(Series(cells[k :: size**2], start=grid.start, factor=grid.factor), draft) for k in range(size**2)
    ]
    return as_filter([entries[k : k + size] for k in range(0, size**2, size)]) if size > 1 else entries[0]


def _indexed(groups: list[list[Series]], draft: Draft) -> list[list[Series]]:
    """The groups without a list that gives the indices of the others: one called k or n, or a first that counts."""
    for group in groups if len(groups) > 1 else ():
        others = [other for other in groups if other is not group]
        if index := _index_in(group, others[0][0], is_first=group is groups[0]):
            check_limit("operators", len(group[0].cells) * sum(map(len, others)), "a table of {} cells")
            draft.notes.append(index.remark() or f"{group[0].name(0)} was read as the taps' indices")
            return [[index.place(series) for series in other] for other in others]
    return groups


def _index_in(group: list[Series], other: Series, is_first: bool) -> Index | None:
    """The indices that a group gives, if it is one list whose title or place says so."""
    title, cells = (group[0].title or group[0].label).strip(), group[0].cells
    cells = cells[cells[0] is None :]  # above the rows' titles
    index = Index.of(cells, title) if len(group) == 1 and not has_role(title) else None
    if not index or index.is_half or is_index_title(title) or is_half_title(title):
        return index or None
    counts = is_first and index.step == 1 and 2 < len(cells) == len(other.cells)
    return index if counts else None


def _members(groups: list[list[Series]], draft: Draft) -> Iterator[_Member]:
    count = sum(map(len, groups))
    dilations = [draft.dilation] if draft.dilation else [2, count]
    for place, (series, is_alone) in enumerate((series, len(group) == 1) for group in groups for series in group):
        with reading(series.name(place)):
            taps = floats(series.cells, draft)
        side = side_of(series.title) or (side_of(series.label) if len(groups) > 1 else None)
        band = band_of(series.title) or (band_of(series.label) if is_alone else None)
        if band == "high" and is_lowpass(taps, dilations) and "wavelet" in (series.title + series.label).lower():
            band = None  # "wavelet" is said of low-pass filters too
        name = series.name(place) if series.title or is_alone else f"list {place + 1}"
        is_low = len(taps) == 1 or is_lowpass(taps, dilations)  # an interpolating filter's dual has one tap
        yield _Member(series, name, taps, side, band, band == "low" if band else is_low)


def _names(members: Sequence[_Member]) -> str:
    return ", ".join(member.name for member in members[:6]) + (", ..." if len(members) > 6 else "")


def _check_strangers(members: list[_Member]) -> None:
    """Refuse lists that stand apart or under titles, unless each is plausibly a filter of one bank."""
    lengths = {len(member.taps) for member in members if member.is_low}
    for member in members:
        has_signs = len({tap.real > 0 for tap in member.taps if tap}) > 1
        is_like = member.series.title or (member.series.label and len(member.taps) in lengths)
        is_twin = is_like and has_signs  # perhaps a high-pass with a fault
        is_named = member.side or member.band or re.fullmatch(r"[^\W\d_]{1,2}[\d_kn()\[\]{}]*+", member.series.title)
        if not (member.is_low or is_named or is_highpass(member.taps) or is_twin):
            raise InputError(
                f"the input holds {len(members)} lists ({_names(members)}), and {member.name} is neither a low-pass "
                "nor a high-pass: join the pieces of a filter, delete what is no filter, or call them low and high"
            )


def _sides_by_title(members: list[_Member], draft: Draft) -> _Sides:
    dual = [member for member in members if member.side in ("dual", "convolution")]
    if not dual and any(member.is_low for member in members if not member.side):
        dual = [member for member in members if not member.side]
    primal = [member for member in members if member not in dual]
    if not primal:
        draft.notes.append("there are analysis filters only, and they were read as the bank, in the order given")
        return dual, [], False
    if not dual:
        draft.side_given = "synthesis"
    if dual and len(primal) != len(dual):
        raise InputError(
            f"the synthesis side has {_names(primal)} and the analysis side {_names(dual)}: give both as many filters"
        )
    return primal, dual, any(member.side == "convolution" for member in dual)


def _sides_by_sums(members: list[_Member], is_one_grid: bool, draft: Draft) -> _Sides:
    lows = [member for member in members if member.is_low]
    if len(lows) < 2:
        return members, [], False
    if len(members) == len(lows) and all(are_proportional(lows[0].taps, low.taps) for low in lows[1:]):
        if len(lows[0].taps) < 3:  # Haar's bank with a wrong sign
            return members, [], False
        if is_one_grid and len(lows) > 2 and not lows[0].series.title:
            raise mask_error(len(lows), len(lows[0].taps))
        draft.notes.append(f"{_names(lows)} are one filter in several scales, and only the first was read")
        return lows[:1], [], False
    if len(members) == 2 and are_dual(lows[0].taps, lows[1].taps, draft.dilation or 2):
        draft.notes.append(f"{lows[0].name} and {lows[1].name} are both low-pass: the second was read as the dual")
        return lows[:1], lows[1:], False
    if len(lows) == 2 and (sides := _paired(members, draft)):
        return sides
    raise InputError(
        f"{_names(lows)} are all low-pass filters, and not plainly those of one bank: keep one, "
        "or title the lists (analysis low, analysis high, synthesis low, synthesis high)"
    )


def _splits(members: list[_Member]) -> list[tuple[list[_Member], list[_Member]]]:
    """The ways to part some lists into two sides with a low-pass each: by the numbers in their names, or by place."""

    def is_fair(first: list[_Member], second: list[_Member]) -> bool:
        return len(first) == len(second) > 1 and sum(member.is_low for member in first) == 1

    numbers = [re.findall(r"\d+", member.series.title or member.series.label)[-1:] for member in members]
    first = [member for member, number in zip(members, numbers) if number == min(numbers)]
    second = [member for member in members if member not in first]
    if len(set(map(tuple, numbers))) == 2 and is_fair(first, second):
        return [(first, second)]
    half = len(members) // 2
    splits = [(members[:half], members[half:]), (members[::2], members[1::2])]
    if half == 2:
        splits.append((members[::3], members[1:3]))
    return [(first, second) for first, second in splits if is_fair(first, second)]


def _paired(members: list[_Member], draft: Draft) -> _Sides | None:
    """The two sides of a bank whose lists have no titles, if some way to part them reconstructs."""
    splits = _splits(members)
    for first, second in ((_low_first(a), _low_first(b)) for a, b in splits):
        if re.fullmatch(r"'[fg]0\w?' 'h0\w?'", f"{first[0].name} {second[0].name}".lower()):
            first, second = second, first  # the books' h0 and h1 analyse
        ours, theirs = [member.taps for member in second], [member.taps for member in first]
        is_reversed = is_convolution(ours, theirs)
        if not is_reversed and reconstructs(ours, theirs):
            draft.notes.append(
                f"{_names(first)} were read as the synthesis filters, and {_names(second)} as their duals"
            )
            return first, second, False
        if is_reversed or (len(splits) == 1 and len({len(member.taps) for member in members}) == 1):
            draft.notes.append(
                f"{_names(first)} were read as the analysis filters in the order of a convolution, as PyWavelets lists "
                f"them, and {_names(second)} as the synthesis filters"
            )
            return second, first, True
    return None


def _low_first(side: list[_Member], draft: Draft | None = None) -> list[_Member]:
    """One side, with its low-pass first: the one so titled, or else the only one with a sum."""
    titled = [member for member in side if member.band == "low"]
    if len(titled) > 1:
        raise InputError(f"{_names(titled)} are all low-pass filters: keep one, or call one of two the dual")
    summing = [member for member in side if not is_highpass(member.taps) and member.band != "high"]
    if not titled and (len(summing) != 1 or summing[0] is side[0]):
        return side
    low = (titled or summing)[0]
    if draft and not titled:
        draft.notes.append(f"only {low.name} has a sum, so it was read as the low-pass")
    return [low, *(member for member in side if member is not low)]


def _reverse(primal: list[_Member], dual: list[_Member], draft: Draft) -> None:
    """Turn analysis filters in the order of a convolution into dual filters."""
    is_padded = len({len(member.taps) for member in primal + dual}) == 1
    # PyWavelets' lists have one length, and its delay is that less 1. Otherwise the low-pass filters tell the delay.
    delay = round(centre(primal[0].taps) + centre(dual[0].taps))
    if is_padded and (dual[0].side or abs(delay) > 2 * len(dual[0].taps)):
        for member in primal + dual:
            member.series = replace(
                member.series, cells=member.series.cells[:: -1 if member in dual else 1], start=None
            )
        return
    first = draft.start or 0
    origin = dual[0].series.start or 0
    end = delay + (first if primal[0].series.start is None else primal[0].series.start)
    for member in dual:
        last = (member.series.start or 0) - origin + len(member.taps) - 1
        member.series = replace(member.series, cells=member.series.cells[::-1], start=end - last)


def _filter(series: Series, draft: Draft) -> Laurent:
    """The filter of a list, with the empty cells at its ends as zeros."""
    cells = series.cells
    if any(cell is None for cell in cells):
        present = [k for k, cell in enumerate(cells) if cell is not None]
        if len(present) < len(trimmed(cells)) - min(present, default=0):
            name = series.name(0) if series.title else "a list"
            raise InputError(f"{name} has an empty cell between its taps: write 0 for a zero tap")
        cells = ["0" if cell is None else cell for cell in cells]
    with reading("the factor of the list"):
        factor = draft.entry(series.factor) if series.factor else None
    return draft.taps(cells, series.start, factor)
