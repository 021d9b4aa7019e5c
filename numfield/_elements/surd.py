"""a + b·√t over a large real field, with the root kept outside it.

The field that holds such a root has twice the degree, and coordinates so long that building it can take minutes. But
arithmetic, order, digits, text and the minimal polynomial need only the pair (a, b). So that field is built only if
something asks for the number's `_field` or `_poly`. Always b ≠ 0, and t is proven to be no square in the base field.
"""

from __future__ import annotations

from functools import lru_cache
from typing import ClassVar, Self, cast

from flint import acb, fmpq_poly, fmpz

from .._base.precision import rising_precision, working_precision
from .._base.rational import ONE, ZERO, X
from .._base.room import extra_room
from .._fields.field import Field, Q
from .._fields.large import characteristic_polynomial
from .._fields.primes import least_factor_degree
from .element import Element, Exact
from .extend import check_degree
from .radicals import primitive_radicand, principal_root

_COSTLY = 2**18  # the degree squared, times the bits of θ's polynomial and of t


def stays_outside(base: Field, radicand: Element) -> bool:
    """Whether the square root of a number is costly to adjoin to a field, and is proven to lie outside it."""
    if base.degree <= 16 or not base.is_real or base._has_cheap_subfields or radicand._field not in (base, Q):
        return False
    integral = radicand._poly.numer() * radicand._poly.denom()
    size = base.degree**2 * (base._integer_modulus.height_bits() + integral.height_bits())
    return size > _COSTLY and _is_no_square(base, tuple(integral.coeffs()))


@lru_cache(maxsize=256)
def _is_no_square(base: Field, coefficients: tuple[fmpz, ...]) -> bool:
    return least_factor_degree(base, [-fmpq_poly(list(coefficients)), ZERO, ONE], 16) == 2


def quadratic_parts(number: Element) -> tuple[Element, Element, Element]:
    """Rationals (a, b, t) with number = a + b·√t, in a quadratic field. Each is built as θ = √-m(0)."""
    a, b, t = (number._of_rational(c) for c in (number._poly[0], number._poly[1], -number._field._modulus[0]))
    return a, b, t


class Surd(Element):
    """a + b·√t."""

    __slots__ = ("_a", "_b", "_base", "_t")
    _plain: ClassVar[type[Element]] = Element  # the class of a, b and t
    _base: Field
    _a: Element
    _b: Element
    _t: Element

    @classmethod
    def _of(cls, field: Field, poly: fmpq_poly) -> Self:
        return cast(Self, cls._plain._of(field, poly))

    @classmethod
    def _cast(cls, value: Element) -> Self:
        return cast(Self, cls._plain._cast(value))

    @classmethod
    def _of_parts(cls, base: Field, a: Element, b: Element, t: Element) -> Self:
        if not b:
            return cls._cast(a)
        number = object.__new__(cls)
        number._base, number._a, number._b, number._t = base, a, b, t
        return number

    @classmethod
    def _root(cls, base: Field, radicand: Element) -> Self:
        """The principal square root of a number, outside a field if that is better."""
        if isinstance(radicand, Surd) or not radicand or not stays_outside(base, radicand):
            return cls._cast(principal_root(radicand, 2))
        check_degree(2 * base.degree)
        outside, inside = primitive_radicand(radicand)
        return cls._of_parts(base, cls._of(Q, ZERO), cls._of_rational(outside), inside)

    def __getattr__(self, name: str) -> object:
        if name not in Element.__slots__:
            raise AttributeError(name)
        root = principal_root(self._t, 2)
        field, b, value = self._b._together(root)
        field, a, value = self._a._together(self._of(field, field._reduce(b * value)))
        self._poly, self._field = a + value, field
        return getattr(self, name)

    def _pieces(self) -> list[Element]:
        return [self._a, self._b, self._t]

    def _with(self, a: Element, b: Element) -> Self:
        return self._of_parts(self._base, a, b, self._t)

    def _whole(self) -> Self:
        """The number as an element of one field."""
        return self._of(self._field, self._poly)

    def _parts_of(self, number: Element) -> tuple[Element, Element, Element] | None:
        """A number as a + b·√t over this one's base, with any t."""
        if isinstance(number, Surd):
            return (number._a, number._b, number._t) if number._base is self._base else None
        if number._field is Q or number._field is self._base:
            return number, self._of(Q, ZERO), self._t
        return quadratic_parts(number) if number._field.degree == 2 else None

    def __add__(self, other: Exact) -> Self:
        if (number := self._coerce(other)) is None:
            return NotImplemented
        if (parts := self._parts_of(number)) and parts[2] == self._t:
            return self._with(self._a + parts[0], self._b + parts[1])
        return self._whole() + self._of(number._field, number._poly)

    def __mul__(self, other: Exact) -> Self:
        if (number := self._coerce(other)) is None:
            return NotImplemented
        if parts := self._parts_of(number):
            a, b, t = parts
            if t == self._t:
                return self._with(self._a * a + self._b * b * t, self._a * b + self._b * a)
            if not a and not self._a:
                return self._root(self._base, self._t * t) * (self._b * b * (-1 if self._t < 0 and t < 0 else 1))
        return self._whole() * self._of(number._field, number._poly)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Self:
        return self._with(-self._a, -self._b)

    def __sub__(self, other: Exact) -> Self:
        number = self._coerce(other)
        return NotImplemented if number is None else self + -number

    def __rsub__(self, other: Exact) -> Self:
        return (-self).__add__(other)

    def __truediv__(self, other: Exact) -> Self:
        number = self._coerce(other)
        return NotImplemented if number is None else self * (1 / number)

    def __rtruediv__(self, other: Exact) -> Self:
        norm = self._a * self._a - self._b * self._b * self._t
        return (self._with(self._a, -self._b) / norm).__mul__(other)

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        if (number := self._coerce(other)) is None:
            return NotImplemented
        parts = self._parts_of(number)
        if parts and parts[2] == self._t:
            return parts[:2] == (self._a, self._b)
        if not self.ball().overlaps(number.ball()):
            return False
        return self._as_root() == number._as_root()

    def __hash__(self) -> int:
        mean = self._a * (self._a + 1) + self._b * self._b * self._t  # of x² + x, over the two signs of the root
        return hash(self._base._trace(mean._poly) / self._base.degree)

    def _compare(self, other: Exact, accepted: tuple[int, ...]) -> bool:
        number = self._coerce(other)
        return NotImplemented if number is None else self._order_by_balls(number) in accepted

    def _real_sign(self) -> int:
        return 1 if self.ball(8).real > 0 else -1

    @property
    def is_rational(self) -> bool:
        """Whether the number is rational."""
        return False

    @property
    def is_real(self) -> bool:
        """Whether the number is real."""
        return self._t > 0

    _has_real_field = is_real

    @extra_room()
    def minimal_polynomial(self) -> fmpq_poly:
        """The monic minimal polynomial over Q."""
        modulus, square = self._base._integer_modulus, (self._b * self._b * self._t)._poly
        if self._a.is_rational:
            power = characteristic_polynomial(square, modulus)((X - self._a._poly) ** 2)
        else:
            power = characteristic_polynomial(self._a._poly, modulus, square)
        return power // power.gcd(power.derivative())

    def ball(self, precision: int = 64) -> acb:
        """An Arb enclosure, to a relative accuracy of so many bits."""
        for working in rising_precision(precision + 16):
            with working_precision(working):
                a, b, t = (x.ball(working).real for x in (self._a, self._b, self._t))
                value = acb(a + b * t.sqrt()) if t > 0 else acb(a, b * (-t).sqrt())
            if value.rel_accuracy_bits() >= precision:
                return value
        raise AssertionError("the precisions do not run out")
