"""The part of a Laurent polynomial that knows its field: bringing two into one, and their product within the limits."""

from __future__ import annotations

from collections.abc import Sequence

from numfield import Number
from numfield._internal import (
    Field,
    Operand,
    Parts,
    Q,
    check_size,
    dense,
    field_height,
    has_room,
    join,
    limits_in_force,
    size_bits,
)

from .shape import ShiftedPoly


class OverField(ShiftedPoly):
    """√radicand · z^low · a dense polynomial over a field."""

    __slots__ = ("_field", "_operand", "_radicand", "_size")
    _field: Field
    _radicand: Number | None
    _size: tuple[int, int] | None  # the taps and the bits of the longest integer, once a product has asked
    _operand: Operand | None  # unset until `_ready` is asked

    def _measure(self) -> tuple[int, int]:
        taps = bits = 0
        for part in self._parts:  # comparisons, since this is as hot as the product, and `max` is a call
            length, top, bottom = part.length(), part.numer().height_bits(), part.denom().bit_length()
            taps = length if length > taps else taps
            bits = top if top > bits else bits
            bits = bottom if bottom > bits else bits
        self._size = taps, bits
        return taps, bits

    def _ready(self) -> Operand | None:
        """The polynomial as a factor, if it is long enough and over a field for that to pay."""
        if not hasattr(self, "_operand"):
            pays = len(self._parts) in Operand.DEGREES and self.span > 14
            self._operand = Operand(self._field, self._parts) if pays else None
        return self._operand

    def _product(self, other: OverField) -> tuple[Field, Parts]:
        """The product of two non-zero dense polynomials, over Q if it is rational."""
        (taps, bits), (more_taps, more_bits) = self._size or self._measure(), other._size or other._measure()
        count, bits, allowed = taps + more_taps - 1, bits + more_bits, limits_in_force()
        width = len(self._parts) if other._field is Q else len(other._parts)
        if count > allowed.taps or bits > allowed.digits or count * width * bits > allowed.total_digits:
            size = (count, bits, width) if taps > 1 and more_taps > 1 else (1, bits, width * count)
            if not has_room(*size):
                check_size(*size)
        if width == 1 and self._field is Q:
            return Q, (self._parts[0] * other._parts[0],)
        if width in Operand.DEGREES and (x := self._ready()) and (y := other._ready()) and x.field is y.field:
            field, parts = x.field, x.times(y)
        else:
            field, a, b = together(self, other)
            parts = dense.multiply(field, a, b)
        return (field, parts) if any(parts[1:]) else (Q, parts[:1])


def together(a: OverField, b: OverField) -> tuple[Field, Parts, Parts]:
    """The dense polynomials of two values, over one field."""
    if a._field is b._field or b._field is Q:
        return a._field, a._parts, b._parts
    if a._field is Q:
        return b._field, a._parts, b._parts
    left, right = join(a._field, b._field)
    return left.target, dense.embed(left, a._parts), dense.embed(right, b._parts)


def check_powers(powers: Sequence[tuple[OverField, int]]) -> None:
    """Refuse Π value^exponent if it would be past the limits."""
    taps, bits, degree = 1, 0, 1
    for value, power in powers:
        taps += max(value.span, 0) * power
        if power == 1:
            bits += (value._size or value._measure())[1]
        else:
            bits += size_bits(value._parts, field_height(value._field), power)
        degree = max(degree, len(value._parts))
        if value._radicand is not None:
            bits += size_bits([value._radicand._poly], field_height(value._radicand._field), power) // 2
    check_size(taps, bits, degree)
