"""Sums of products, with one reduction in the field for each sum and not for each product."""

from collections.abc import Sequence
from functools import reduce
from operator import add, mul
from typing import NamedTuple, TypeAlias

from flint import fmpz, fmpz_poly

from numfield._internal import Field, Q, check_size, dense, has_room

from .._polynomials.laurent import Laurent
from .._ring.shape import joint_support

LaurentRow: TypeAlias = list[Laurent]  # or a column
LaurentRows: TypeAlias = Sequence[Sequence[Laurent]]


def dot(left: Sequence[Laurent], right: Sequence[Laurent]) -> Laurent:
    """Σ left[k]·right[k]."""
    total = Laurent()
    for a, b in zip(left, right):
        if a and b:
            total = total + a * b
    return total


def matrix_product(rows: LaurentRows, columns: LaurentRows) -> list[list[Laurent]]:
    """The dot products of every row with every column."""
    entries = [entry for line in (*rows, *columns) for entry in line if entry]
    fields = {entry._field for entry in entries} - {Q}
    if len(fields) <= 1 and len(entries) >= 16 and all(entry._radicand is None for entry in entries):
        stride = _longest(rows) + _longest(columns) - 1
        # Short entries far apart would pack to mostly zeros.
        if stride <= 16 or stride <= 8 * max(entry.span + 2 for entry in entries):
            return _packed_product(rows, columns, fields.pop() if fields else Q, stride)
    return [[dot(row, column) for column in columns] for row in rows]


def _packed_product(rows: LaurentRows, columns: LaurentRows, field: Field, stride: int) -> list[list[Laurent]]:
    """The product of matrices over one field, whose entries will have at most `stride` terms."""
    packed_rows, packed_columns = ([_PackedLine.of(line, stride) for line in side] for side in (rows, columns))
    size = stride, _bits(packed_rows) + _bits(packed_columns), field.degree
    if not has_room(*size):
        check_size(*size)
    result = []
    for row in packed_rows:
        line = []
        for column in packed_columns:
            total = reduce(add, map(mul, row.entries, column.entries))
            parts = dense.unpack(field, total, stride, row.denominator * column.denominator)
            line.append(Laurent._of(field, parts, row.low + column.low))
        result.append(line)
    return result


class _PackedLine(NamedTuple):
    """A row or a column as z^low/denominator times integer polynomials, in which θ is a power of z."""

    entries: list[fmpz_poly]
    denominator: fmpz
    low: int

    @staticmethod
    def of(line: Sequence[Laurent], stride: int) -> "_PackedLine":
        low = min([entry._low for entry in line if entry], default=0)
        packed = [dense.pack(entry._parts, stride) for entry in line]
        packed = [p.left_shift(entry._low - low) if p and entry._low > low else p for p, entry in zip(packed, line)]
        integral, denominator = dense.integer_parts(tuple(packed))
        return _PackedLine(integral, denominator, low)


def _bits(lines: list[_PackedLine]) -> int:
    return max(x.height_bits() for line in lines for x in (*line.entries, line.denominator))


def _longest(lines: LaurentRows) -> int:
    """The most powers of z that the entries of one line span together."""
    return max(high - low + 1 for low, high in (joint_support(line) or (0, 0) for line in lines))


def integral_row(row: Sequence[Laurent], field: Field) -> tuple[list[list[fmpz_poly]], fmpz]:
    """The parts of the entries, with the lowest power made 0 and the denominator cleared; and that denominator."""
    low, _ = joint_support(row) or (0, 0)
    entries = [dense.integer_parts(entry._over(field)._parts) for entry in row]
    multiple = reduce(fmpz.lcm, [denominator for _, denominator in entries])
    result = []
    for entry, (parts, denominator) in zip(row, entries):
        parts = parts if denominator == multiple else [part * (multiple // denominator) for part in parts]
        result.append([part.left_shift(entry.low - low) for part in parts] if entry and entry.low > low else parts)
    return result, multiple
