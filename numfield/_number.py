"""Exact real and complex algebraic numbers."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

from flint import acb, fmpq, fmpq_poly

from ._errors import DivisionByZeroError, InputError, abbreviate
from ._extend import adjoin, join
from ._field import QQ, NumberField
from ._generators import Generator, isolated_roots
from ._poly import characteristic_polynomial
from ._rational import ONE, as_fmpq
from ._rounding import check_digits, complex_text, round_ball, to_decimal, to_float

T = TypeVar("T")
# A Number, or an exact rational of any library: int, Fraction, fmpz, fmpq, gmpy2's mpz and mpq.
NumberLike: TypeAlias = Any

_new = object.__new__
_LARGE_JOIN = 16  # past this degree, operands are moved to their smallest fields before these are joined


def element(field: NumberField, poly: fmpq_poly) -> Number:
    """The number poly(θ), for a reduced polynomial."""
    number = _new(Number)
    number._field = field if poly.degree() > 0 else QQ
    number._poly = poly
    return number


def coerce(value: object) -> Number | None:
    """A Number or an exact rational as a Number; None for anything else."""
    if isinstance(value, Number):
        return value
    rational = value if type(value) is int else as_fmpq(value)
    return None if rational is None else element(QQ, fmpq_poly([rational]))


def _together(a: Number, b: Number) -> tuple[NumberField, fmpq_poly, fmpq_poly]:
    if a._field is b._field or b._field is QQ:
        return a._field, a._poly, b._poly
    if a._field is QQ:
        return b._field, a._poly, b._poly
    if a._field.degree * b._field.degree > _LARGE_JOIN and not _nested(a._field, b._field):
        a, b = a._shrunk(), b._shrunk()
    left, right = join(a._field, b._field)
    return left.target, left(a._poly), right(b._poly)


def _nested(first: NumberField, second: NumberField) -> bool:
    small, large = sorted((first._tower, second._tower), key=len)
    return all(generator in large for generator in small)


class Number:
    """An algebraic number, exactly. It is made from a rational or from text.

    >>> root = Number("sqrt(3 + 2*sqrt(2))")
    >>> root, root > 2, root.minimal_polynomial(), root.decimal(20)
    (1 + sqrt(2), True, x^2 + (-2)*x + (-1), '2.4142135623730950488')
    """

    __slots__ = ("_field", "_poly")
    _field: NumberField
    _poly: fmpq_poly

    def __new__(cls, value: NumberLike | str = 0) -> Number:
        if isinstance(value, str):
            from ._evaluate import parse_number

            return parse_number(value)
        number = coerce(value)
        if number is None:
            raise InputError(
                f"an exact number is needed, not the {type(value).__name__} {abbreviate(value, 60)}: "
                "give an int, a Fraction, or text such as '0.1' or 'sqrt(2)'"
            )
        return number

    @staticmethod
    def _of_generator(generator: Generator) -> Number:
        field, value = adjoin(generator.base or QQ, generator)
        return element(field, value / generator.scale)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self._field, self._poly.numer().coeffs(), self._poly.denom())

    def __add__(self, other: NumberLike) -> Number:
        if type(other) is Number and other._field is self._field:
            return element(self._field, self._poly + other._poly)
        if (number := coerce(other)) is None:
            return NotImplemented
        field, a, b = _together(self, number)
        return element(field, a + b)

    __radd__ = __add__

    def __sub__(self, other: NumberLike) -> Number:
        if (number := coerce(other)) is None:
            return NotImplemented
        field, a, b = _together(self, number)
        return element(field, a - b)

    def __rsub__(self, other: NumberLike) -> Number:
        return (-self).__add__(other)

    def __neg__(self) -> Number:
        return element(self._field, -self._poly)

    def __pos__(self) -> Number:
        return self

    def __mul__(self, other: NumberLike) -> Number:
        if type(other) is Number and other._field is self._field:
            field, product = self._field, self._poly * other._poly
        elif type(other) is Number and (other._field is QQ or self._field is QQ):
            return element(self._field if other._field is QQ else other._field, self._poly * other._poly)
        elif (number := coerce(other)) is None:
            return NotImplemented
        else:
            field, a, b = _together(self, number)
            product = a * b
        return element(field, product if field is QQ else field._reduce(product))

    __rmul__ = __mul__

    def __truediv__(self, other: NumberLike) -> Number:
        if (number := coerce(other)) is None:
            return NotImplemented
        if number._poly.is_zero():
            raise DivisionByZeroError("division by zero")
        if self._field is QQ or self._field is number._field:
            return element(number._field, number._field._divide(self._poly, number._poly))
        if number._field.degree < self._field.degree and number._field is not QQ:
            return self * (1 / number)
        field, a, b = _together(self, number)
        return element(field, field._divide(a, b))

    def __rtruediv__(self, other: NumberLike) -> Number:
        number = coerce(other)
        return NotImplemented if number is None else number / self

    def __pow__(self, exponent: NumberLike) -> Number:
        """A whole power; or, for an exponent p/q, the p-th power of the principal q-th root."""
        number = coerce(exponent)
        if number is None:
            return NotImplemented
        if not number.is_rational:
            raise InputError(f"an exponent must be rational; it is {abbreviate(number, 60)}")
        power = number._poly[0]
        base = self if power.q == 1 else self.root(int(power.q))
        base = base if power >= 0 else 1 / base
        result = element(QQ, ONE)
        for bit in bin(abs(int(power.p)))[2:]:
            result = result * result * base if bit == "1" else result * result
        return result

    def __bool__(self) -> bool:
        return not self._poly.is_zero()

    def __eq__(self, other: object) -> bool:
        if (number := coerce(other)) is None:
            return NotImplemented
        if self._field is number._field or self._field is QQ or number._field is QQ:
            return bool(self._poly == number._poly)
        if not self.ball().overlaps(number.ball()):
            return False
        if self._field.degree * number._field.degree <= _LARGE_JOIN or _nested(self._field, number._field):
            return not self - number
        return self._as_root() == number._as_root()

    def __hash__(self) -> int:
        if self._field is QQ:
            return hash(self.as_fraction())
        # The mean of the conjugates of x² + x is the same in every field that holds x.
        field = self._field
        return hash(field._trace(field._reduce(self._poly * (self._poly + 1))) / field.degree)

    def _compare(self, other: NumberLike, accepted: tuple[int, ...]) -> bool:
        if (number := coerce(other)) is None:
            return NotImplemented
        self._require_real("an order")
        number._require_real("an order")
        if self._field is number._field or self._field is QQ or number._field is QQ:
            return (self - number)._real_sign() in accepted
        if self == number:
            return 0 in accepted
        precision = 64
        while (a := self.ball(precision).real).overlaps(b := number.ball(precision).real):
            precision *= 2
        return (1 if a > b else -1) in accepted

    def __lt__(self, other: NumberLike) -> bool:
        return self._compare(other, (-1,))

    def __le__(self, other: NumberLike) -> bool:
        return self._compare(other, (-1, 0))

    def __gt__(self, other: NumberLike) -> bool:
        return self._compare(other, (1,))

    def __ge__(self, other: NumberLike) -> bool:
        return self._compare(other, (0, 1))

    def __abs__(self) -> Number:
        return self * self._real_sign() if self.is_real else (self * self.conjugate()).sqrt()

    def _require_real(self, what: str) -> None:
        if not self.is_real:
            raise InputError(f"only real numbers have {what}, and {abbreviate(self, 80)} is not real")

    def _real_sign(self) -> int:
        if self._field is QQ:
            value = self._poly[0]
            return (value > 0) - (value < 0)
        return 1 if self.ball(8).real > 0 else -1

    def sign(self) -> int:
        """-1, 0 or 1, for a real number."""
        self._require_real("a sign")
        return self._real_sign()

    @property
    def is_rational(self) -> bool:
        """Whether the number is rational."""
        return self._field is QQ

    @property
    def is_real(self) -> bool:
        """Whether the number is real."""
        if self._field.is_real:
            return True
        if self._field.degree == 2 or not self.ball().imag.contains(0):
            return False
        coefficients, place = self._as_root()
        return bool(isolated_roots(coefficients)[place].imag.is_zero())

    def _as_root(self) -> tuple[tuple[Any, ...], int]:
        """The integer minimal polynomial, and this number's place among its roots."""
        coefficients = tuple(self.minimal_polynomial().numer().coeffs())
        precision = 64
        while True:
            ball = self.ball(precision)
            places = [k for k, root in enumerate(isolated_roots(coefficients)) if root.overlaps(ball)]
            if len(places) == 1:
                return coefficients, places[0]
            precision *= 2

    def _shrunk(self) -> Number:
        from ._subfield import shrink

        field, (poly,) = shrink(self._field, [self._poly])
        return element(field, poly)

    @property
    def field(self) -> NumberField:
        """The smallest field that holds the number."""
        return self._shrunk()._field

    def conjugate(self) -> Number:
        """The complex conjugate."""
        if self._field.is_real:
            return self
        from ._radicals import conjugation

        number = self._shrunk() if self._field.degree > _LARGE_JOIN else self
        mirror = conjugation(number._field)
        return element(mirror.target, mirror(number._poly))

    @property
    def real(self) -> Number:
        """The real part."""
        return self if self._field.is_real else (self + self.conjugate()) / 2

    @property
    def imag(self) -> Number:
        """The imaginary part."""
        return Number(0) if self._field.is_real else (self.conjugate() - self) * Number(-1).sqrt() / 2

    def sqrt(self) -> Number:
        """The principal square root."""
        return self.root(2)

    def root(self, index: int) -> Number:
        """The principal n-th root: its argument is in (-π/n, π/n]."""
        from ._radicals import principal_root

        return principal_root(self, index)

    def minimal_polynomial(self) -> fmpq_poly:
        """The monic minimal polynomial over Q."""
        power = characteristic_polynomial(self._field, self._poly)
        return power // power.gcd(power.derivative())

    def _relative_degree(self, field: NumberField | None, own_degree: int) -> int:
        if field is None:
            return 1
        if self not in field:
            raise InputError(f"{abbreviate(self, 80)} is not in {abbreviate(field, 80)}")
        return field.degree // own_degree

    def norm(self, field: NumberField | None = None) -> Number:
        """The product of the conjugates over Q, in the given field or else in the number's own."""
        poly = self.minimal_polynomial()
        return Number((-1) ** poly.degree() * poly[0]) ** self._relative_degree(field, poly.degree())

    def trace(self, field: NumberField | None = None) -> Number:
        """The sum of the conjugates over Q, in the given field or else in the number's own."""
        poly = self.minimal_polynomial()
        return Number(-poly[poly.degree() - 1] * self._relative_degree(field, poly.degree()))

    def ball(self, precision: int = 64) -> acb:
        """An Arb enclosure, to a relative accuracy of so many bits."""
        return self._field._ball(self._poly, precision)

    def as_fmpq(self) -> fmpq:
        """A rational number as FLINT's `fmpq`."""
        if self._field is not QQ:
            raise InputError(f"{abbreviate(self, 80)} is not rational")
        return self._poly[0]

    def as_fraction(self) -> Fraction:
        """A rational number as a `Fraction`."""
        value = self.as_fmpq()
        return Fraction(int(value.p), int(value.q))

    def _round(self, rounder: Callable[[fmpq], T], precision: int, imaginary: bool = False) -> T:
        """Apply a rounding function to the real or the imaginary part."""
        number = self
        if imaginary and self.is_real:
            return rounder(fmpq(0))
        is_irrational = self._field.is_real
        while not number.is_rational:
            ball = number.ball(precision)
            result = round_ball(ball.imag if imaginary else ball.real, rounder)
            if result is not None:
                return result
            if not is_irrational:  # the part may be rational, and sit where no ball can settle it
                number, imaginary, is_irrational = number.imag if imaginary else number.real, False, True
            precision *= 2
        return rounder(number._poly[0])

    def decimal(self, digits: int = 17) -> str:
        """The number correctly rounded to so many significant digits (in each part, if it is complex)."""
        precision = check_digits(digits)
        parts = (self._round(lambda value: to_decimal(value, digits), precision, part) for part in (False, True))
        return complex_text(*parts)

    def __float__(self) -> float:
        self._require_real("a float")
        return self._round(to_float, 96)

    def __complex__(self) -> complex:
        return complex(self._round(to_float, 96), self._round(to_float, 96, imaginary=True))

    def __floor__(self) -> int:
        self._require_real("a floor")
        return self._round(lambda value: int(value.floor()), 64)

    def __ceil__(self) -> int:
        return -(-self).__floor__()

    def __int__(self) -> int:
        return self.__floor__() if self >= 0 else self.__ceil__()

    def __repr__(self) -> str:
        from ._printing import Printer

        printer = Printer()
        return printer.finish(printer.number(self))

    def latex(self) -> str:
        """The number in LaTeX, without dollar signs."""
        from ._printing import LatexPrinter

        printer = LatexPrinter()
        return printer.finish(printer.number(self))

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def _unpickle(field: NumberField, numerators: list[Any], denominator: Any) -> Number:
    return element(field, fmpq_poly(numerators, denominator))
