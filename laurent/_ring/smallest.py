"""Writing a polynomial over as small a field as it can be, up to one square root."""

from typing import TypeVar

from numfield import Number, NumberField, field_of, sqrt
from numfield._internal import Field, Q, Radical, dense, generated_degree, is_square_in, shrink, shrunk

from .poly import Poly

P = TypeVar("P", bound=Poly)
_CHEAP_DEGREE = 8
_SEARCH_DEGREE = 32  # looking for a hidden root takes inverses, which are slow in larger fields


def smallest(p: P) -> P:
    """A polynomial rewritten over the field that its coefficients generate."""
    if p._field.degree <= 3:
        return p
    field, elements = shrink(p._field, dense.coefficients(p._parts))
    return p if field is p._field else p._of(field, dense.from_coefficients(field, elements), p._low, p._radicand)


def smallest_if_cheap(p: P) -> P:
    """A polynomial rewritten over its smallest field, unless that is a large one which would take minutes to build."""
    if p._field._has_cheap_subfields or generated_degree(p._field, dense.coefficients(p._parts)) <= _CHEAP_DEGREE:
        return smallest(p)
    return p


def absorbed(p: P) -> P:
    """A polynomial rewritten with no square root outside, if its field has that root anyway."""
    if p._radicand is None or p._field is Q or p._field.degree > _SEARCH_DEGREE:
        return p
    if is_square_in(p._radicand, p._field):
        return p._plain()
    for step in p._field._tower:  # over Q(√31), √62 is as good as √2
        square = step.square if isinstance(step, Radical) else None
        if square is not None and square > 0 and p._radicand is not None and p._radicand.is_rational:
            other = p / sqrt(square) * p.sqrt_of(square)
            p = other if other._radicand is None or other._radicand < p._radicand else p
    return p


def tidy(p: P) -> P:
    """A polynomial rewritten as √t times one over the smallest field that allows it.

    (√114 - 11√2)·z + 16√2 becomes √2 times a polynomial over Q(√57), however it was computed.
    """
    if not p._field._has_cheap_subfields:
        return p
    p = smallest(p)
    if p._field is Q or p._field.degree % 2 or p._field.degree > _SEARCH_DEGREE:
        return p
    shape = smallest(p.monic())
    if shape._field.degree == p._field.degree:
        return absorbed(p)
    lead = p._under(None)[p.high]
    if p._field.degree > 4 and not lead.is_real and not _has_plain_conjugates(p._field):
        return absorbed(p)
    size = _real_factor(lead, shape)
    root = p.sqrt_of(size * size * (p._radicand or 1))
    result = smallest(shape.shift(p.low) * shrunk(lead / size) * root)
    inner = field_of(NumberField._of(result._field), result._radicand or 1)
    return absorbed(result if inner.degree < p._field.degree else p)


def _has_plain_conjugates(field: Field) -> bool:
    """Whether each generator is real or imaginary. If not, a conjugate may need a field of the degree squared."""
    return all(step.is_real or (isinstance(step, Radical) and step.index == 2 and step.axis) for step in field._tower)


def _real_factor(lead: Number, shape: Poly) -> Number:
    """A positive s with s² and lead/s in a small field."""
    if lead.is_real:
        return abs(lead)
    real = lead + lead.conjugate()
    if not real:
        theta = next((g for g in NumberField._of(shape._field).generators if not g.is_real), Number(-1).sqrt())
        real = lead * (theta - theta.conjugate())
    return abs(real)
