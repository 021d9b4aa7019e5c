"""From expressions, grids and files to a bank with a dilation matrix, in our convention."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from filterbank import Bank
from filterbank._internal import Json, dimension_of, on_lattice
from laurent import DilationMatrix, Laurent
from laurent._internal import variables_in
from numfield import InputError, Number, ParseError
from numfield._internal import abbreviate, extra_room, import_on_demand, option

from ..._tables.numerals import TypedList
from ..._tables.table import Table, table_of
from ..draft import Draft, is_list, mentions_z, reading
from ..from_sympy import symbols_in
from ..json_values import LATTICE_FORMAT, check_keys, format_of, integer_at, kind_at, text_at
from ..placement import Placement, read_start

if not import_on_demand(globals()):
    from filterbank._internal import peak
    from laurent import MultiLaurent
    from laurent._internal import Box, flattened

    from ..._tables.lattice_scales import lattice_scales
    from ..text.grids import array_in_text
    from .grids import header_bank, is_shown, latex_as_shown, shown_bank

_KEYS = ("format", "name", "kind", "dilation", "primal", "dual", "start", "decimal_places")
_NO_START = "a grid that does not say where it starts was put at the origin, with the power of z1 down its rows"
_NOT_IN_Z = "under a dilation matrix a filter is written in z1, z2, ..., and not in z"
_NEARLY_DUAL = 0.02


def lattice_text(text: str, draft: Draft) -> Bank | None:
    """Read a text, if it is in several variables or the dilation is a matrix; else return None."""
    if (header := header_bank(text)) is not None:
        return lattice_file(header, draft)
    if "(z_1, z_2" in text:
        text = latex_as_shown(text)
    if ("z1" in text or ", from (" in text) and is_shown(text):
        return lattice_file(shown_bank(text), draft)
    if variables_in(text):
        trial = replace(draft, notes=[*draft.notes], lists=[*draft.lists])  # if it fails, it must leave no trace
        try:
            return _bank({"primal": [text]}, trial)
        except ParseError:
            if "\n" not in text.strip() and "[" not in text and "{" not in text:  # else z1 may be a program's name
                raise
    if draft.placement.matrix is None:
        return None
    if mentions_z(text):
        raise InputError(_NOT_IN_Z)
    taps, factor = array_in_text(text, draft)
    return _bank({"primal": [{"taps": taps, "factor": factor}]}, draft)


def lattice_value(source: object, draft: Draft) -> Bank | None:
    """Read a Python value, if it holds filters in several variables or the dilation is a matrix; else return None."""
    if draft.placement.matrix is None and _variables(source) == 1:
        return None
    return _bank({"primal": source}, draft)


def lattice_arrays(arrays: Sequence[tuple[str, object]], draft: Draft) -> Bank:
    """Read the one array of a binary file as a grid."""
    if len(arrays) > 1:
        names = abbreviate(", ".join(name or "one with no name" for name, _ in arrays), 80)
        raise InputError(f"under a dilation matrix the file must hold one array, but it has {names}")
    return _bank({"primal": arrays[0][1]}, draft)


def lattice_file(table: Json, draft: Draft) -> Bank | None:
    """Read the object of a bank file, or one filter's, if it is in several variables; else return None."""
    stated = _stated_dilation(table)
    is_matrix = isinstance(stated, DilationMatrix) or draft.placement.matrix is not None
    if "taps" in table and "primal" not in table:
        if not is_matrix and _variables(table) == 1:
            return None
        own = {key: value for key, value in table.items() if key in ("start", "taps", "factor")}
        table = {key: value for key, value in table.items() if key not in own} | {"primal": [own]}
    elif not is_matrix and _variables(table.get("primal")) == 1 and format_of(table) != LATTICE_FORMAT:
        return None
    if "theta" in table:
        raise InputError("a bank with a dilation matrix can have no theta")
    draft.notes += check_keys(table, _KEYS, ("primal",))
    draft.places = integer_at(table, "decimal_places")
    if draft.placement.start is None and "start" in table:
        draft.placement = replace(draft.placement, start=read_start(_integers(table["start"])))
    return _bank(table, draft)


def _stated_dilation(table: Json) -> int | DilationMatrix | None:
    value = table.get("dilation")
    with reading("dilation"):
        if isinstance(value, DilationMatrix) or is_list(value):
            return DilationMatrix(_integers(value))
        if isinstance(value, str) and ("[" in value or value.strip().isalpha()):
            return DilationMatrix(value)
    return integer_at(table, "dilation")


def _integers(value: Any) -> Any:
    """Turn the numerals of a JSON value, which are kept as text, into integers where they are whole."""
    if is_list(value):
        return [_integers(item) for item in value]
    if isinstance(value, str) and (number := Number(value)).is_rational and number.as_fmpq().q == 1:
        return int(number)
    return value


def _variables(value: Any, depth: int = 1) -> int:
    """Count the variables that a filter, or a list of filters, shows that it has. A plain grid shows none."""
    if isinstance(value, str):
        return dimension_of(value)
    if isinstance(value, Mapping):
        return len(value["start"]) if is_list(value.get("start")) and len(value["start"]) > 1 else 1
    if isinstance(value, list | tuple) and depth:
        return max((_variables(item, 0) for item in value), default=1)
    if hasattr(value, "free_symbols"):
        symbols = symbols_in(value)
        return dimension_of(" ".join(symbols)) if len(symbols) > 1 else 1
    return dimension_of(value)


def _depth(value: Any) -> int:
    """Count the levels of lists round a number; 0 if the first entry is a filter itself."""
    depth = 0
    while is_list(value) and len(value):
        value, depth = value[0], depth + 1
    return 0 if isinstance(value, Mapping) or _is_polynomial(value) else depth


def _is_polynomial(value: Any) -> bool:
    if isinstance(value, str):
        return mentions_z(value) or variables_in(value) > 0
    return isinstance(value, Laurent | MultiLaurent) or bool(getattr(value, "free_symbols", None))


def _bank(table: Json, draft: Draft) -> Bank:
    dimension = max(2, *(_variables(table.get(side)) for side in ("primal", "dual")))
    stated = _stated_dilation(table)
    matrix = draft.placement.lattice(dimension, stated)
    if stated is None and draft.placement.dilation is None:
        draft.notes.append(f"no dilation is given, so it is {matrix}; {option('dilation', 'MATRIX')} gives another")
    primal = _side("primal", table["primal"], matrix.dimension, draft)
    dual = _side("dual", table["dual"], matrix.dimension, draft) if _is_given(table.get("dual")) else None
    if draft.placement.start is not None and not draft.used_start:
        raise InputError("a start is for a grid of taps that has none; multiply an expression by powers instead")
    kind = kind_at(table)
    notes = dict.fromkeys(draft.notes)
    return settled_on_lattice(
        Bank(primal, dual, matrix, text_at(table, "name"), kind, notes, draft.places), draft.lists
    )


def _is_given(side: Any) -> bool:
    return side is not None and not (is_list(side) and len(side) == 0)


def _side(name: str, values: Any, dimension: int, draft: Draft) -> list[MultiLaurent]:
    """Read a list of filters, or one filter."""
    if hasattr(values, "is_Matrix") and hasattr(values, "tolist"):
        values = values.tolist()
    depth = _depth(values)
    is_too_shallow = 0 < depth < dimension and all(_depth([value]) == depth for value in values)
    is_one = not is_list(values) or depth == dimension or is_too_shallow
    filters = []
    for place, value in enumerate([values] if is_one else values):
        with reading(f"{name}[{place}]"):
            filters.append(_filter(value, dimension, draft))
    return filters


def _filter(value: Any, dimension: int, draft: Draft) -> MultiLaurent:
    if is_list(value):
        return _grid({"taps": value}, dimension, draft)
    if isinstance(value, Mapping):
        draft.notes += check_keys(dict(value), ("taps", "start", "factor"), ("taps",))
        return _grid(value, dimension, draft)
    if isinstance(value, MultiLaurent | Laurent):
        return MultiLaurent(value, dimension=dimension)
    if not isinstance(value, str) and not getattr(value, "free_symbols", None):
        return MultiLaurent(draft.taps([value], 0), dimension=dimension)
    if isinstance(value, str) and mentions_z(value):
        raise InputError(_NOT_IN_Z)
    draft.lists.append(TypedList((value,), Number(1)))
    return MultiLaurent.parse(draft._text(value, dimension), dimension)


def _grid(table: Mapping[str, Any], dimension: int, draft: Draft) -> MultiLaurent:
    cells, shape = _cells(table["taps"])
    if any(map(_is_polynomial, cells)):
        raise InputError("a grid holds numbers: filters in several variables are scalar, and no matrices")
    if len(shape) != dimension:
        raise InputError(f"a grid in {dimension} variables needs {dimension} levels of lists, but it has {len(shape)}")
    start = read_start(_integers(table["start"])) if "start" in table else draft.placement.start
    if "start" not in table:
        draft.used_start = True
        if start is None:
            draft.notes.append(_NO_START)
    low = start if isinstance(start, tuple) else (start or 0,) * dimension
    if len(low) != dimension:
        raise InputError(f"the start {low} has {len(low)} numbers, but the grid has {dimension} axes")
    factor = Laurent(str(table.get("factor", 1)))
    if not factor.is_constant:
        raise InputError(f"the factor of a grid must be a number; it is {abbreviate(factor, 40)}")
    return MultiLaurent._trimmed(draft.taps(cells, 0, None if factor == 1 else factor), Box(low, shape))


def _cells(grid: Any) -> tuple[list[Any], tuple[int, ...]]:
    """Flatten a grid. The entries of an array keep their type, which says how precise they are."""
    return (list(grid.flat), grid.shape) if hasattr(grid, "flat") and grid.ndim else flattened(grid)


@extra_room()
def settled_on_lattice(typed: Bank, lists: Sequence[TypedList] = ()) -> Bank:
    """Rescale a bank that follows another convention, with a note. It keeps what was typed as its `table`."""
    divisors = lattice_scales(typed)
    table = Table.of(typed, tuple(lists), tuple(divisors))
    notes = [
        f"{name} was divided by {divisor[0].decimal(9) if typed.decimal_places else abbreviate(divisor, 60)}, "
        "to the scale at which a low-pass sums to 1"
        for name, divisor in zip(("the low-pass" if typed.is_lowpass_only else "the primal side", "the dual"), divisors)
        if divisor != 1
    ]
    return replace(table.settled, notes=(*typed.notes, *notes), table=table)


def placed(bank: Bank, dual: object, placement: Placement) -> Bank:
    """Apply the options to a bank in several dimensions that was read or given. `dual` is what that option read as."""
    sides = on_lattice(bank)
    assert sides is not None
    placement.lattice(bank.dimension, sides.dilation)
    if dual is None:
        return settled_on_lattice(bank) if bank.is_lowpass_only and bank.table is None else bank
    if not isinstance(dual, Bank) or dual.dimension != bank.dimension:
        raise InputError(f"the dual must be an exact low-pass in {bank.dimension} variables")
    own, other = table_of(bank), table_of(dual)
    places = max(bank.decimal_places or 0, dual.decimal_places or 0) or None
    notes = [*own.typed.notes, *(f"the dual: {note}" for note in other.typed.notes if note not in own.typed.notes)]
    pair = Bank(own.typed.primal[:1], other.typed.primal[:1], bank.dilation, bank.name, None, notes, places)
    is_loose = _NO_START in (*own.typed.notes, *other.typed.notes)
    return settled_on_lattice(_aligned(pair) if is_loose else pair, (*own.lists, *other.lists))


@extra_room()
def _aligned(pair: Bank) -> Bank:
    """Shift a dual that came with no start to where it is dual; or else to the low-pass's centre."""
    sides = on_lattice(pair)
    assert sides is not None
    (lowpass,), (dual,), _ = sides
    best = dual.shift([-k for k in peak(dual * lowpass.adjoint())])
    defect = settled_on_lattice(Bank([lowpass], [best], sides.dilation)).certificate.defect
    if defect is not None and defect.size > _NEARLY_DUAL:
        ends = zip(lowpass.low, lowpass.high, dual.low, dual.high)
        best = dual.shift([(a + b - c - d) // 2 for a, b, c, d in ends])
    if best == dual:
        return pair
    note = f"the dual's grid was shifted to start at {best.low}, in line with the low-pass"
    return Bank([lowpass], [best], sides.dilation, pair.name, None, (*pair.notes, note), pair.decimal_places)
