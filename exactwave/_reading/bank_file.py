"""Reading a bank file."""

from collections.abc import Sequence

from filterbank._internal import KINDS, Json, check_dilation
from numfield import InputError
from numfield._internal import import_on_demand

from .draft import Draft, is_list, is_numeric, reading
from .json_values import check_keys, integer_at, kind_at, text_at

if not import_on_demand(globals()):
    from difflib import get_close_matches

    from .layout.arrays import read_arrays
    from .layout.cells import Grid
    from .layout.roles import read_grids
    from .layout.titles import has_role

_BANK_KEYS = ("format", "name", "kind", "dilation", "primal", "dual", "theta", "start", "decimal_places", "repair")


def read_bank(table: Json, draft: Draft) -> None:
    """Fill a draft from a bank file's object, or from one that has lists of taps under other names."""
    draft.name = text_at(table, "name")
    lists = {} if "primal" in table else _named_lists(table)
    rest = {key: value for key, value in table.items() if key not in lists and not (lists and isinstance(value, dict))}
    draft.notes += check_keys(rest, _BANK_KEYS, () if lists else ("primal",))
    draft.kind = _kind_in(table)
    draft.dilation = integer_at(table, "dilation") if "dilation" in table else draft.dilation
    draft.places = integer_at(table, "decimal_places")
    if draft.start is None and "start" in table:
        draft.start = integer_at(table, "start")
    if lists:
        check_dilation(2 if draft.dilation is None else draft.dilation)
        read_arrays(list(lists.items()), draft)
    else:
        draft.primal, draft.side_given = draft.side("primal", table["primal"]), "stated"
        draft.dual = draft.side("dual", table["dual"]) if table.get("dual") else None
    if "theta" in table:
        with reading("theta"):
            if is_list(table["theta"]):
                raise InputError("write it as an expression in z, which says where it starts")
            draft.theta = draft.entry(table["theta"])


def _kind_in(table: Json) -> str | None:
    """The kind that a file states, which must be a known one."""
    kind = kind_at(table)
    if kind is not None and kind not in KINDS:
        close = get_close_matches(kind[:40], KINDS, n=1, cutoff=0.4) or [", ".join(KINDS)]
        raise InputError(f"unknown kind {kind[:40]!r}: did you mean {close[0]}?")
    return kind


def is_table(records: Sequence[Json]) -> bool:
    """Whether some objects are the rows of a table: they have the same keys, and a number under each."""
    return all(
        list(row) == list(records[0]) and "primal" not in row and is_numeric([*row.values()], 1) for row in records
    )


def read_records(records: Sequence[Json], draft: Draft) -> None:
    """Fill a draft from such rows."""
    read_grids([Grid([[*row.values()] for row in records], titles=[*records[0]], is_table=True, is_titled=True)], draft)


def _named_lists(table: Json) -> dict[str, Sequence[object]]:
    """The lists of numbers under names such as dec_lo, Lo_D, lowpass or taps; not under a mistyped key of ours."""
    lists = {}
    for key, value in table.items():
        if isinstance(value, dict) and [*value] == [*map(str, range(len(value)))]:  # a column, as pandas writes it
            value = [*value.values()]
        for name, inner in value.items() if isinstance(value, dict) else [("", value)]:
            if is_numeric(inner) and (has_role(key) or not get_close_matches(key[:40], _BANK_KEYS, cutoff=0.7)):
                lists[f"{key} {name}".strip()] = inner
    titled = {key: value for key, value in lists.items() if has_role(key)}
    return {} if set(lists) == {"dual"} else titled if len(titled) == 4 else lists
