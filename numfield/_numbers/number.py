"""Exact real and complex algebraic numbers, and their fields."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Self, TypeAlias, TypeVar, cast, overload

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from .._base.arguments import described, require_type
from .._base.errors import InputError, abbreviate, require_index, require_integer
from .._base.formatting import NumberFormat
from .._base.precision import rising_precision
from .._base.room import extra_room
from .._base.rounding import (
    check_digits,
    complex_text,
    decimal_sketch,
    nearest_integer,
    round_ball,
    to_decimal,
    to_float,
)
from .._elements.conjugation import conjugate
from .._elements.element import LARGE_JOIN, Element, Exact, are_nested
from .._elements.printing import LatexPrinter, Printer, Term, field_text, short_text
from .._elements.radicals import enclosed_root, express, principal_root, shrunk
from .._elements.surd import Surd, quadratic_parts, stays_outside
from .._fields.field import Field, Q
from .._fields.generators import Generator
from .._grammar.evaluate import read_number
from .sympy_numbers import SymPy, number_to_sympy

T = TypeVar("T")
NumberLike: TypeAlias = Exact
_REPR_WIDTH = 240  # a longer exact form is shown in decimals


class Number(Element):
    """An exact real or complex algebraic number.

    It mixes with `int`, `Fraction` and other libraries' rationals in `+ - * / **` and in comparisons. `float`, `round`
    and `format` round correctly. `str` is exact and reads back; `repr` shows decimals where that text is long.

    Parameters
    ----------
    value : int, Fraction, Number or str, default 0
        A rational, or a text such as "0.1", "(1 + sqrt(5))/2" or "root(x^3 - 2, 1.26)".

    Raises
    ------
    InputError
        For a float, which is rarely the number that was meant: give its text, or call `identify`.
    ParseError
        For a text that is not in the grammar.

    Examples
    --------
    >>> root = Number("sqrt(3 + 2*sqrt(2))")
    >>> root, root > 2, root.minimal_polynomial(), root.decimal(20)
    (1 + sqrt(2), True, x^2 + (-2)*x + (-1), '2.4142135623730950488')
    >>> f"{root:.30f}", round(root, 3)
    ('2.414213562373095048801688724210', 1207/500)
    """

    __slots__ = ()

    def __new__(cls, value: NumberLike | str = 0) -> Number:
        if isinstance(value, str):
            return read_number(value, Number)
        number = Number._coerce(value)
        if number is None:
            shown = "" if type(value).__repr__ is object.__repr__ else f" {abbreviate(value, 60)}"
            raise InputError(
                f"an exact number is needed, not the {type(value).__name__}{shown}: "
                "give an int, a Fraction, or text such as '0.1' or 'sqrt(2)'"
            )
        return number

    def _joined(self, other: Self) -> tuple[Field, fmpq_poly, fmpq_poly]:
        if self._field.degree * other._field.degree > LARGE_JOIN and not are_nested(self._field, other._field):
            self, other = shrunk(self), shrunk(other)
        return Element._joined(self, other)

    def _quick_sqrt(self) -> Self | None:
        return cast(Self, self.sqrt())

    def _kept_apart(self, other: Self) -> tuple[Self, Self] | None:
        small, large = (self, other) if self._field.degree == 2 else (other, self)
        if small._field.degree != 2 or large._field.degree <= 16:
            return None
        a, b, t = quadratic_parts(small)
        if not stays_outside(large._field, t):
            return None
        surd = cast(Self, SurdNumber._root(large._field, t) * b + a)
        return (surd, other) if small is self else (self, surd)

    def __pow__(self, exponent: NumberLike) -> Number:
        """Raise to a whole power; or, for an exponent p/q, raise the principal q-th root to the power p."""
        number = self._coerce(exponent)
        if number is None:
            return NotImplemented
        if not number.is_rational:
            raise InputError(f"an exponent must be rational; it is {abbreviate(number, 60)}")
        power = number._poly[0]
        return (self if power.q == 1 else self.root(int(power.q)))._power(int(power.p))

    @property
    @extra_room()
    def field(self) -> NumberField:
        """The smallest field that holds the number."""
        return NumberField._of(shrunk(self)._field)

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, (self._field, self._poly.numer().coeffs(), self._poly.denom())

    @extra_room()
    def __abs__(self) -> Number:
        return self * self._real_sign() if self.is_real else (self * self.conjugate()).sqrt()

    @extra_room()
    def conjugate(self) -> Number:
        """Return the complex conjugate."""
        return conjugate(self)

    @property
    def real(self) -> Number:
        """The real part."""
        return self if self._has_real_field else (self + self.conjugate()) / 2

    @property
    def imag(self) -> Number:
        """The imaginary part."""
        return Number(0) if self._has_real_field else (self.conjugate() - self) * Number(-1).sqrt() / 2

    def sqrt(self) -> Number:
        """Return the principal square root."""
        return self.root(2)

    @extra_room()
    def root(self, index: int) -> Number:
        """Return the principal n-th root, whose argument is in (-π/n, π/n].

        Parameters
        ----------
        index : int
            The n, 1 or more.
        """
        is_square_root = require_integer("the index of a root", index, 1) == 2
        return SurdNumber._root(self._field, self) if is_square_root else principal_root(self, index)

    def _relative_degree(self, field: NumberField | None, own_degree: int) -> int:
        if field is None:
            return 1
        require_type("field", field, NumberField, "a NumberField or None")
        if self not in field:
            raise InputError(f"{abbreviate(self, 80)} is not in {abbreviate(field, 80)}")
        return field.degree // own_degree

    @extra_room()
    def norm(self, field: NumberField | None = None) -> Number:
        """Return the product of the conjugates over Q.

        Parameters
        ----------
        field : NumberField, optional
            A field that holds the number. The default is the smallest.
        """
        poly = self.minimal_polynomial()
        return Number((-1) ** poly.degree() * poly[0]) ** self._relative_degree(field, poly.degree())

    @extra_room()
    def trace(self, field: NumberField | None = None) -> Number:
        """Return the sum of the conjugates over Q.

        Parameters
        ----------
        field : NumberField, optional
            A field that holds the number. The default is the smallest.
        """
        poly = self.minimal_polynomial()
        return Number(-poly[poly.degree() - 1] * self._relative_degree(field, poly.degree()))

    def _round(self, rounder: Callable[[fmpq], T], precision: int, imaginary: bool = False) -> T:
        """Apply a rounding function to the real or the imaginary part."""
        number = self
        if imaginary and self.is_real:
            return rounder(fmpq(0))
        is_irrational = self._has_real_field
        for bits in rising_precision(precision):
            if number.is_rational:
                break
            ball = number.ball(bits)
            result = round_ball(ball.imag if imaginary else ball.real, rounder)
            if result is not None:
                return result
            if not is_irrational:  # the part may be rational, and sit where no ball can settle it
                number, imaginary, is_irrational = number.imag if imaginary else number.real, False, True
        return rounder(number._poly[0])

    def decimal(self, digits: int = 17) -> str:
        """Write the number in decimals, correctly rounded.

        Parameters
        ----------
        digits : int, default 17
            The significant digits, of each part if the number is complex.
        """
        precision = check_digits(digits)
        parts = (self._round(lambda value: to_decimal(value, digits), precision, part) for part in (False, True))
        return complex_text(*parts)

    def __float__(self) -> float:
        self._require_real("a float")
        return self._round(to_float, 96)

    def __complex__(self) -> complex:
        return complex(self._round(to_float, 96), self._round(to_float, 96, imaginary=True))

    def _sympy_(self) -> SymPy:
        """SymPy asks for this, and would otherwise take the number's float."""
        return number_to_sympy(self)

    def __floor__(self) -> int:
        self._require_real("a floor")
        return self._round(lambda value: int(value.floor()), 64)

    def __ceil__(self) -> int:
        return -(-self).__floor__()

    def __int__(self) -> int:
        return self.__floor__() if self >= 0 else self.__ceil__()

    __trunc__ = __int__

    @overload
    def __round__(self, ndigits: None = None) -> int: ...

    @overload
    def __round__(self, ndigits: int) -> Number: ...

    def __round__(self, ndigits: int | None = None) -> int | Number:
        """Round to the nearest `int`, or to a rational `Number` of so many decimal places. Ties go to the even one."""
        self._require_real("a rounded value")
        if ndigits is None:
            return int(self._round(nearest_integer, 64))
        places = require_index("ndigits", ndigits)
        precision, scale = check_digits(max(abs(places), 1)), fmpq(10) ** places
        return Number(self._round(lambda value: nearest_integer(value * scale), precision) / scale)

    def __format__(self, specification: str) -> str:
        """Format as a float or a complex number would be, but correctly rounded; with no digits asked for, as `str`."""
        layout = NumberFormat.parse(specification)
        if not layout.kind:
            return layout.padded(str(self))
        text = self._round(layout.rounded, layout.bits)
        if not self.is_real:
            imaginary = self._round(layout.rounded, layout.bits, imaginary=True)
            text += f"{'' if imaginary.startswith('-') else '+'}{imaginary}j"
        return layout.padded(text)

    def __str__(self) -> str:
        return self._spelled(Printer())

    def _short_text(self) -> str | None:
        return short_text(self.__str__, [piece._poly for piece in self._pieces()], _REPR_WIDTH)

    def __repr__(self) -> str:
        return self._short_text() or f"<Number ~ {decimal_sketch(self.ball(96), 17)}>"

    @extra_room()
    def _spelled(self, printer: Printer) -> str:
        return printer.finish(printer.number(self))

    def latex(self) -> str:
        """Write the number in LaTeX, without dollar signs."""
        return self._spelled(LatexPrinter())

    def _repr_latex_(self) -> str | None:
        return f"${self.latex()}$" if self._short_text() else None


class SurdNumber(Surd, Number):
    """A `Number` whose square root stays outside a large field."""

    __slots__ = ()
    _plain = Number

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle_surd, (self._base, self._a, self._b, self._t)

    def _alone(self) -> Number:
        """The number in the field that it generates."""
        return Number._cast(enclosed_root(self.minimal_polynomial(), self.ball))

    @property
    def field(self) -> NumberField:
        """The smallest field that holds the number."""
        return NumberField._of(self._alone()._field)

    def root(self, index: int) -> Number:
        """Return the principal n-th root."""
        return self._alone().root(index)

    def conjugate(self) -> Number:
        """Return the complex conjugate."""
        return self if self.is_real else self._with(self._a, -self._b)

    def _sympy_(self) -> SymPy:
        a, b, t = map(number_to_sympy, (self._a, self._b, self._t))
        return a + b * t ** number_to_sympy(Number(fmpq(1, 2)))

    def _spelled(self, printer: Printer) -> str:
        if self._t.is_rational:
            radicand = self._t.as_fmpq().p
            unit = ("i",) if radicand < 0 else ()
            terms = [Term(c, factors + unit) for c, factors in printer.terms(self._b, abs(radicand))]
        else:
            terms = printer.grouped(printer.terms(self._b), (printer.radical(self._t),))
        return printer.finish(printer.sum(printer.terms(self._a) + terms))


def _unpickle_surd(base: Field, a: Number, b: Number, t: Number) -> Number:
    return SurdNumber._of_parts(base, a, b, t)


def _unpickle(field: Field, numerators: list[fmpz], denominator: fmpz) -> Number:
    return Number._of(field, fmpq_poly(numerators, denominator))


class NumberField:
    """A subfield of the complex numbers, of finite degree over Q.

    Get one from `field_of`, or as the `field` of a number or a polynomial; the constructor is not for users.
    `x in field` tests a number, and `<=` a subfield. Equal fields may show different generators.

    Examples
    --------
    >>> from numfield import field_of, sqrt
    >>> field = field_of(sqrt(2) + sqrt(3))
    >>> field, field.degree, sqrt(6) in field
    (Q(sqrt(2), sqrt(3)), 4, True)
    """

    __slots__ = ("_field",)
    _field: Field

    def __init__(
        self,
        modulus: fmpz_poly,
        parent: NumberField | None = None,
        generator: Generator | None = None,
        relation: Sequence[fmpq_poly] = (),
        twist: int = 0,
    ):
        require_type("modulus", modulus, fmpz_poly, "an fmpz_poly (to make a field, call field_of)")
        self._field = Field(modulus, parent._field if parent else None, generator, relation, twist)

    @staticmethod
    def _of(field: Field) -> NumberField:
        fresh = object.__new__(NumberField)
        fresh._field = field
        public: NumberField = field._cache.setdefault("public", fresh)  # one for each, so that `is QQ` holds
        return public

    def __reduce__(self) -> tuple[object, ...]:
        return NumberField._of, (self._field,)

    @property
    def degree(self) -> int:
        """The dimension over Q."""
        return self._field.degree

    @property
    def is_real(self) -> bool:
        """Whether all its numbers are real."""
        return self._field.is_real

    @property
    def generators(self) -> tuple[Number, ...]:
        """The numbers that the field was built from, in order."""
        return tuple(map(Number._of_generator, self._field._tower))

    def __hash__(self) -> int:
        return hash(self.degree)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NumberField):
            return NotImplemented
        return self is other or (self.degree == other.degree and self <= other)

    def __le__(self, other: NumberField) -> bool:
        if not isinstance(other, NumberField):
            return NotImplemented
        return other.degree % self.degree == 0 and all(number in other for number in self.generators)

    @extra_room()
    def __contains__(self, value: object) -> bool:
        number = Number._coerce(value)
        if number is None or (self.is_real and not number.is_real):
            return False
        return express(number, self._field) is not None

    def __str__(self) -> str:
        return field_text(self._field)

    def __repr__(self) -> str:
        kind = "real" if self.is_real else "complex"
        return (
            short_text(self.__str__, [self._field._modulus], _REPR_WIDTH) or f"<{kind} field of degree {self.degree}>"
        )


QQ = NumberField._of(Q)


def require_number(name: str, value: NumberLike | str) -> Number:
    """Read an argument that must be an exact number."""
    if not isinstance(value, str) and Number._coerce(value) is None:
        forms = "an int, a Fraction, or text such as '0.1' or 'sqrt(2)'"
        raise InputError(f"{name} must be an exact number ({forms}); it is {described(value)}")
    return Number(value)
