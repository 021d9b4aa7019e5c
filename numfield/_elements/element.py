"""The bare representation of an algebraic number, with its arithmetic, its order and its enclosures.

Radicals, subfields, printing and the grammar work on this class, and the public `Number` sits on top of them.
An operation gives a value of its operand's own class.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Self, TypeAlias

from flint import acb, fmpq, fmpq_poly, fmpz

from .._base.errors import DivisionByZeroError, InputError, abbreviate, require_integer
from .._base.limits import check_limit, limits_in_force
from .._base.precision import rising_precision
from .._base.rational import ONE, Rational, as_fmpq, independent_radicands
from .._base.room import has_room
from .._fields.field import Field, Q, base_of
from .._fields.generators import Generator, isolated_roots
from .._polys.dense import characteristic_polynomial
from .extend import adjoin, join

LARGE_JOIN = 16  # past this degree, two fields are not joined where that can be avoided
_new = object.__new__


class Element:
    """poly(θ), in the field Q(θ)."""

    __slots__ = ("_field", "_poly")
    _field: Field
    _poly: fmpq_poly

    @classmethod
    def _of(cls, field: Field, poly: fmpq_poly) -> Self:
        """The number poly(θ), for a reduced polynomial."""
        number = _new(cls)
        number._field = field if poly.degree() > 0 else Q
        number._poly = poly
        return number

    def _checked(self, field: Field, poly: fmpq_poly) -> Self:
        """A product or a quotient as a number, within the limits. It at most doubles a size, so is measured after."""
        bits, allowed = poly.numer().height_bits() + poly.denom().bit_length(), limits_in_force()
        if bits > allowed.digits or bits * field.degree > allowed.total_digits:
            bits = max(poly.numer().height_bits(), poly.denom().bit_length())
            if not has_room(1, bits, field.degree):
                check_limit("digits", bits * 3 // 10, "a number of {} digits or more")
                check_limit("total_digits", bits * 3 // 10 * field.degree, "a number of {} digits or more in all")
        number = _new(type(self))
        number._field = field if poly.degree() > 0 else Q
        number._poly = poly
        return number

    @classmethod
    def _of_rational(cls, value: int | fmpq) -> Self:
        return cls._of(Q, fmpq_poly([value]))

    @classmethod
    def _of_generator(cls, generator: Generator) -> Self:
        field, value = adjoin(base_of(generator), generator)
        return cls._of(field, value / generator.scale)

    @classmethod
    def _cast(cls, value: Element) -> Self:
        return value if isinstance(value, cls) else cls._of(value._field, value._poly)

    @classmethod
    def _coerce(cls, value: object) -> Self | None:
        """A number or an exact rational as a value of this class; None for anything else."""
        if type(value) is cls:
            return value
        if isinstance(value, Element):
            return cls._cast(value)
        rational = value if type(value) is int else as_fmpq(value)
        return None if rational is None else cls._of(Q, fmpq_poly([rational]))

    def _together(self, other: Self) -> tuple[Field, fmpq_poly, fmpq_poly]:
        """One field that holds two numbers, and both in it."""
        if self._field is other._field or other._field is Q:
            return self._field, self._poly, other._poly
        if self._field is Q:
            return other._field, self._poly, other._poly
        return self._joined(other)

    def _pieces(self) -> list[Element]:
        """The elements of fields that the number is held as."""
        return [self]

    def _quick_sqrt(self) -> Self | None:
        """The principal square root, where it is better kept outside this number's field."""
        return None

    def _kept_apart(self, other: Self) -> tuple[Self, Self] | None:
        """The two numbers in a form that spares joining their fields, where there is one and that would be costly."""
        return None

    def _joined(self, other: Self) -> tuple[Field, fmpq_poly, fmpq_poly]:
        left, right = join(self._field, other._field)
        return left.target, left(self._poly), right(other._poly)

    def _power(self, exponent: int) -> Self:
        base, result = self if exponent >= 0 else 1 / self, self._of(Q, ONE)
        for bit in bin(abs(exponent))[2:]:
            result = result * result * base if bit == "1" else result * result
        return result

    def __add__(self, other: Exact) -> Self:
        if type(other) is type(self) and other._field is self._field:
            return self._of(self._field, self._poly + other._poly)
        if (number := self._coerce(other)) is None:
            return NotImplemented
        if pair := self._kept_apart(number):
            return pair[0] + pair[1]
        field, a, b = self._together(number)
        return self._of(field, a + b)

    __radd__ = __add__

    def __sub__(self, other: Exact) -> Self:
        if type(other) is type(self) and other._field is self._field:
            return self._of(self._field, self._poly - other._poly)
        if (number := self._coerce(other)) is None:
            return NotImplemented
        if pair := self._kept_apart(number):
            return pair[0] - pair[1]
        field, a, b = self._together(number)
        return self._of(field, a - b)

    def __rsub__(self, other: Exact) -> Self:
        return (-self).__add__(other)

    def __neg__(self) -> Self:
        return self._of(self._field, -self._poly)

    def __pos__(self) -> Self:
        return self

    def __mul__(self, other: Exact) -> Self:
        if type(other) is type(self):
            field = self._field
            if field is Q or other._field is Q:
                return self._checked(other._field if field is Q else field, self._poly * other._poly)
            if field is other._field:
                return self._checked(field, field._multiply(self._poly, other._poly))
        if (number := self._coerce(other)) is None:
            return NotImplemented
        if pair := self._kept_apart(number):
            return pair[0] * pair[1]
        field, a, b = self._together(number)
        return self._checked(field, a * b if field is Q else field._multiply(a, b))

    __rmul__ = __mul__

    def __truediv__(self, other: Exact) -> Self:
        number = other if type(other) is type(self) else self._coerce(other)
        if number is None:
            return NotImplemented
        if number._poly.is_zero():
            raise DivisionByZeroError("division by zero")
        if self._field is Q or self._field is number._field:
            return self._checked(number._field, number._field._divide(self._poly, number._poly))
        if (number._field.degree < self._field.degree and number._field is not Q) or self._kept_apart(number):
            return self * (1 / number)
        field, a, b = self._together(number)
        return self._checked(field, field._divide(a, b))

    def __rtruediv__(self, other: Exact) -> Self:
        number = self._coerce(other)
        return NotImplemented if number is None else number / self

    def __bool__(self) -> bool:
        return not self._poly.is_zero()

    def __eq__(self, other: object) -> bool:
        if type(other) is int:
            return bool(self._poly == other)
        if (number := self._coerce(other)) is None:
            return NotImplemented
        if self._field is number._field or self._field is Q or number._field is Q:
            return bool(self._poly == number._poly)
        if not self.ball().overlaps(number.ball()):
            return False
        if self._field.degree * number._field.degree <= LARGE_JOIN or are_nested(self._field, number._field):
            return not self - number
        return self._as_root() == number._as_root()

    def __hash__(self) -> int:
        if self._field is Q:
            return hash(self.as_fraction())
        # The mean of the conjugates of x² + x is the same in every field that holds x.
        field = self._field
        return hash(field._trace(field._reduce(self._poly * (self._poly + 1))) / field.degree)

    def _compare(self, other: Exact, accepted: tuple[int, ...]) -> bool:
        if (number := self._coerce(other)) is None:
            return NotImplemented
        if self._field is number._field or self._field is Q or number._field is Q:
            self._require_real("an order")
            number._require_real("an order")
            return (self - number)._real_sign() in accepted
        return self._order_by_balls(number) in accepted

    def _order_by_balls(self, number: Self) -> int:
        self._require_real("an order")
        number._require_real("an order")
        if self == number:
            return 0
        pairs = ((self.ball(bits).real, number.ball(bits).real) for bits in rising_precision(64))
        a, b = next(pair for pair in pairs if not pair[0].overlaps(pair[1]))
        return 1 if a > b else -1

    def __lt__(self, other: Exact) -> bool:
        return self._compare(other, (-1,))

    def __le__(self, other: Exact) -> bool:
        return self._compare(other, (-1, 0))

    def __gt__(self, other: Exact) -> bool:
        return self._compare(other, (1,))

    def __ge__(self, other: Exact) -> bool:
        return self._compare(other, (0, 1))

    def _require_real(self, what: str) -> None:
        if not self.is_real:
            raise InputError(f"only real numbers have {what}, and {abbreviate(self, 80)} is not real")

    def _real_sign(self) -> int:
        if self._field is Q:
            value = self._poly[0]
            return (value > 0) - (value < 0)
        return 1 if self.ball(8).real > 0 else -1

    def sign(self) -> int:
        """Return -1, 0 or 1, for a real number."""
        self._require_real("a sign")
        return self._real_sign()

    @property
    def is_rational(self) -> bool:
        """Whether the number is rational."""
        return self._field is Q

    @property
    def _has_real_field(self) -> bool:
        return self._field.is_real

    @property
    def is_real(self) -> bool:
        """Whether the number is real."""
        if self._field.is_real:
            return True
        if self._field.degree == 2 or not self.ball().imag.contains(0):
            return False
        coefficients, place = self._as_root()
        return bool(isolated_roots(coefficients)[place].imag.is_zero())

    def _as_root(self) -> tuple[tuple[fmpz, ...], int]:
        """The integer minimal polynomial, and this number's place among its roots."""
        coefficients = tuple(self.minimal_polynomial().numer().coeffs())
        for precision in rising_precision(64):
            ball = self.ball(precision)
            places = [k for k, root in enumerate(isolated_roots(coefficients)) if root.overlaps(ball)]
            if len(places) == 1:
                return coefficients, places[0]
        raise AssertionError("the precisions do not run out")

    def minimal_polynomial(self) -> fmpq_poly:
        """Return the monic minimal polynomial over Q, as FLINT's `fmpq_poly`."""
        power = characteristic_polynomial(self._field, self._poly)
        return power // power.gcd(power.derivative())

    def ball(self, precision: int = 64) -> acb:
        """Enclose the number in an Arb ball, with a relative accuracy of `precision` bits."""
        if type(precision) is not int or precision < 0:
            precision = require_integer("precision", precision, 0)
        return self._field._ball(self._poly, precision)

    def as_fmpq(self) -> fmpq:
        """Convert a rational number to FLINT's `fmpq`."""
        if not self.is_rational:
            raise InputError(f"{abbreviate(self, 80)} is not rational")
        return self._poly[0]

    def as_fraction(self) -> Fraction:
        """Convert a rational number to a `Fraction`."""
        value = self.as_fmpq()
        return Fraction(int(value.p), int(value.q))


# An algebraic number, or an exact rational of any library: int, Fraction, fmpz, fmpq, gmpy2's mpz and mpq.
Exact: TypeAlias = Element | Rational


def are_nested(first: Field, second: Field) -> bool:
    """Whether one field plainly holds the other: by their generators, or by the radicands of large ones."""
    if max(first.degree, second.degree) > LARGE_JOIN and first._squares and second._squares:
        count = sum(1 for _ in independent_radicands(first._squares + second._squares))
        return count == max(len(first._squares), len(second._squares))
    small, large = sorted((first._tower, second._tower), key=len)
    return all(generator in large for generator in small)
