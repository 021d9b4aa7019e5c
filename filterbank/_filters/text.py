"""A filter as text in the grammar, or in LaTeX: exact where it can be, or rounded."""

from laurent import Laurent, MultiLaurent
from numfield._internal import import_on_demand

from .decimals import DEFAULT_DIGITS, decimal_text, in_latex
from .filters import AnyFilter, Filter, ScalarFilter
from .protocol import TieredFilter

if not import_on_demand(globals()):
    from .grids import lattice_text

_READABLE = 600  # characters of one filter


def filter_text(value: TieredFilter | MultiLaurent, digits: int | None) -> str:
    """Write a scalar filter in the grammar: exactly where it can be, or rounded to `digits`."""
    if isinstance(value, MultiLaurent):
        return lattice_text(value, digits)
    if digits is None and isinstance(value, Laurent):
        return str(value)
    return decimal_text(value, digits or DEFAULT_DIGITS)


def readable_text(value: TieredFilter, most: int | None = None) -> str | None:
    """Write a filter exactly, or give None if that takes over `most` characters: by default, far more than decimals."""
    if not isinstance(value, Laurent):
        return None
    most = most or max(_READABLE, 3 * DEFAULT_DIGITS * (value.span + 1))
    if sum(len(part) * part.numer().height_bits() for part in value._parts) > 200 * most:
        return None  # merely to write it out would take long
    text = str(value)
    return text if len(text) <= most else None


def filter_latex(value: AnyFilter | MultiLaurent, digits: int | None) -> str:
    """Write a filter in LaTeX: exactly where it can be, or rounded to `digits`."""
    if digits is None and isinstance(value, Filter | MultiLaurent):
        return value.latex()
    if isinstance(value, MultiLaurent):
        return in_latex(lattice_text(value, digits).replace("z", "z_"))
    if isinstance(value, ScalarFilter):
        return in_latex(filter_text(value, digits))
    rows = r" \\ ".join(" & ".join(filter_latex(entry, digits) for entry in row) for row in value.rows)
    return rf"\begin{{bmatrix}} {rows} \end{{bmatrix}}"
