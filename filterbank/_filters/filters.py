"""A filter of any tier, and the polyphase form of an exact one."""

import re
from collections.abc import Sequence
from typing import TypeAlias, cast

from laurent import DilationMatrix, Laurent, LaurentMatrix, MultiLaurent
from laurent._internal import DilationLike, LaurentLike, LaurentSource, variables_in
from numfield import InputError
from numfield._internal import check_limit, require_integer

from .enclosed import EnclosedFilter
from .enclosed_matrix import EnclosedMatrix

Filter: TypeAlias = Laurent | LaurentMatrix  # exact
ScalarFilter: TypeAlias = Laurent | EnclosedFilter
AnyFilter: TypeAlias = Filter | EnclosedFilter | EnclosedMatrix
# An exact filter, its text, or rows of those.
FilterLike: TypeAlias = Filter | LaurentLike | str | Sequence[Sequence[LaurentLike | str]]


def rows_of(value: AnyFilter) -> Sequence[Sequence[ScalarFilter]]:
    """List a filter's entries, row by row: one, if it is scalar."""
    if isinstance(value, ScalarFilter):
        return [[value]]
    _require_one_variable(value)
    return value.rows


def _require_one_variable(value: object) -> None:
    """Refuse a filter in several variables, where it reaches work that has no such form."""
    if isinstance(value, MultiLaurent):
        raise InputError(f"this is for filters in one variable, but the filter has {value.dimension}")


def tap_lists(value: Filter | MultiLaurent) -> list[Laurent]:
    """List polynomials in one variable that together hold a filter's taps, for work that ignores where they stand."""
    if isinstance(value, Laurent):
        return [value]
    return [value._packed] if isinstance(value, MultiLaurent) else value._entries()


def support_of(value: AnyFilter) -> tuple[int, int]:
    """Give a filter's lowest and highest power."""
    return value.support or (0, 0)


def as_filter(value: FilterLike) -> Filter:
    """Read a scalar filter as a polynomial, and any other as a square matrix."""
    if type(value) is Laurent:
        return value
    if not isinstance(value, LaurentMatrix | list | tuple):
        return Laurent(cast(LaurentSource, value))
    matrix = LaurentMatrix(value)
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError("a matrix filter must be square, not {}x{}".format(*matrix.shape))
    return matrix.rows[0][0] if matrix.shape == (1, 1) else matrix


def filter_argument(name: str, value: FilterLike) -> Filter:
    """Read an argument as an exact filter in one variable. A refusal names the argument."""
    try:
        return as_filter(value)
    except InputError as error:
        raise type(error)(f"{name} must be an exact filter in z: {error}") from None


def as_matrix(value: Filter) -> LaurentMatrix:
    """Give a filter as a matrix, 1×1 if it is scalar."""
    _require_one_variable(value)
    return value if isinstance(value, LaurentMatrix) else LaurentMatrix._of([[value]])


def check_dilation(dilation: object) -> int:
    """Check that a dilation is a whole number, 2 or more, and within the limit."""
    value = require_integer("the dilation", dilation, 2)
    check_limit("dilation", value, "a dilation of {}")
    return value


def any_dilation(dilation: DilationLike, dimension: int = 1) -> int | DilationMatrix:
    """Read a dilation as a whole number or a matrix. For filters in several variables, d stands for d·I."""
    if isinstance(dilation, str) and re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", dilation):
        dilation = int(dilation)
    is_array = bool(getattr(dilation, "shape", ()))  # NumPy's or SymPy's
    if is_array or isinstance(dilation, str | list | tuple | DilationMatrix):
        return DilationMatrix(dilation)
    return check_dilation(dilation) if dimension == 1 else DilationMatrix(dilation, dimension)


def dimension_of(value: object) -> int:
    """Count the variables of a filter or of its text: 1, unless it is written in z1, z2, ..."""
    if isinstance(value, MultiLaurent):
        return max(value.dimension, 2)
    return max(used, 2) if isinstance(value, str) and (used := variables_in(value)) else 1


def coset_rows(value: Filter, dilation: int) -> list[list[Laurent]]:
    """Give a filter's block row of the polyphase matrix, without √d. Column g·r + k is coset g of column k."""
    return [
        [coset for block in zip(*[entry.cosets(dilation) for entry in row]) for coset in block]
        for row in as_matrix(value).rows
    ]


def merged_rows(rows: Sequence[Sequence[Laurent]], multiplicity: int) -> list[list[Laurent]]:
    """Make the rows of filters whose `coset_rows` are the given ones."""
    return [[Laurent.from_cosets(row[k::multiplicity]) for k in range(multiplicity)] for row in rows]


def stacked_filters(rows: Sequence[Sequence[Laurent]]) -> list[Filter]:
    """Make filters of rows of r entries, taken r at a time."""
    r = len(rows[0])
    return [as_filter(rows[start : start + r]) for start in range(0, len(rows), r)]


def alternating_flip(lowpass: Laurent, power: int) -> Laurent:
    """Make the two-band high-pass with taps (-1)^k·conj(a[power - k]), for an odd power."""
    return lowpass.adjoint().shift(power).alternate()
