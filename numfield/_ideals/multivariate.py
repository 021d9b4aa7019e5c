"""Polynomials in several named variables, with algebraic coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from math import prod
from typing import TypeAlias, cast

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from .._base.arguments import require_type
from .._base.errors import DivisionByZeroError, InputError, abbreviate, require_index
from .._base.room import extra_room
from .._elements.element import Element
from .._elements.extend import include
from .._elements.printing import LatexPrinter, Printer
from .._elements.subfields import compositum
from .._fields.field import Field, Q
from .._grammar.evaluate import RESERVED, Ring, check_size, evaluate
from .._grammar.syntax import read_expression
from .._numbers.number import Number, NumberLike

Monomial = tuple[int, ...]
REPR_WIDTH = 800
_MERGED = 100  # a product is not even tried if it may have this many times the terms that the limits allow


@lru_cache(maxsize=256)
def context(count: int) -> fmpq_mpoly_ctx:
    """The FLINT ring for so many variables and, last, the field's generator θ."""
    return fmpq_mpoly_ctx.get(("v", count + 1), "lex")


def in_theta(poly: fmpq_poly, count: int) -> fmpq_mpoly:
    """A polynomial in θ, in the ring for so many variables."""
    return context(count).from_dict({(*[0] * count, k): c for k, c in enumerate(poly.coeffs()) if c})


class Polynomial:
    """A polynomial in several named variables, with algebraic coefficients.

    Parameters
    ----------
    value : str, Polynomial or an exact number
        The polynomial's text, or a constant.
    variables : sequence of str
        The names of the variables. One text such as "x, y" will do.

    Raises
    ------
    InputError
        If the text cannot be read, or a name cannot be that of a variable.

    Examples
    --------
    >>> Polynomial("(x + sqrt(2)*y)^2", ["x", "y"])
    x^2 + 2*sqrt(2)*x*y + 2*y^2
    """

    __slots__ = ("_field", "_poly", "_variables")
    _variables: tuple[str, ...]
    _field: Field
    _poly: fmpq_mpoly

    def __new__(cls, value: PolynomialSource, variables: Sequence[str]) -> Polynomial:
        variables = check_variables(variables)
        if isinstance(value, Polynomial) and value._variables == variables:
            return value
        if isinstance(value, str | Polynomial):
            return evaluate(str(value), PolynomialRing(variables))
        number = Number(value)
        return cls._of(variables, number._field, in_theta(number._poly, len(variables)))

    @staticmethod
    def _of(variables: tuple[str, ...], field: Field, poly: fmpq_mpoly) -> Polynomial:
        result = object.__new__(Polynomial)
        if field is not Q and poly.degrees()[-1] >= field.degree:
            poly %= in_theta(field._modulus, len(variables))
        result._variables, result._poly = variables, poly
        result._field = field if field is not Q and poly.degrees()[-1] > 0 else Q
        return result

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, (self._variables, self._field, self._poly.to_dict())

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables."""
        return self._variables

    def _over(self, field: Field) -> fmpq_mpoly:
        if self._field is field or self._field is Q:
            return self._poly
        count = len(self._variables)
        image = self._poly.compose(*context(count).gens()[:-1], in_theta(include(field, self._field).image, count))
        return image % in_theta(field._modulus, count)

    def _combine(
        self, other: Polynomial | NumberLike, operation: Callable[[fmpq_mpoly, fmpq_mpoly], fmpq_mpoly]
    ) -> Polynomial:
        if not isinstance(other, Polynomial):
            if Number._coerce(other) is None:
                return NotImplemented
            other = Polynomial(other, self._variables)
        if other._variables != self._variables:
            raise InputError(f"the polynomials have different variables: {self._variables} and {other._variables}")
        field = compositum([self._field, other._field])
        return Polynomial._of(self._variables, field, operation(self._over(field), other._over(field)))

    def __add__(self, other: Polynomial | NumberLike) -> Polynomial:
        return self._combine(other, fmpq_mpoly.__add__)

    def __sub__(self, other: Polynomial | NumberLike) -> Polynomial:
        return self._combine(other, fmpq_mpoly.__sub__)

    def __rsub__(self, other: Polynomial | NumberLike) -> Polynomial:
        return (-self).__add__(other)

    def __mul__(self, other: Polynomial | NumberLike) -> Polynomial:
        return self._combine(other, _product)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Polynomial:
        return Polynomial._of(self._variables, self._field, -self._poly)

    def __truediv__(self, other: Polynomial | NumberLike) -> Polynomial:
        """Divide by a constant."""
        number = other.as_number() if isinstance(other, Polynomial) else Number._coerce(other)
        if number is None:
            raise InputError(f"a polynomial can be divided by a constant only, not by {abbreviate(other, 60)}")
        if not number:
            raise DivisionByZeroError("division by zero")
        return self * (1 / number)

    def __pow__(self, exponent: int) -> Polynomial:
        if (exponent := require_index("the exponent", exponent)) < 0:
            raise InputError("a polynomial has no negative powers")
        check_powers([(self, exponent)])
        return Polynomial._of(self._variables, self._field, self._poly**exponent)

    def __bool__(self) -> bool:
        return not self._poly.is_zero()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial) and other._variables != self._variables:
            return False
        difference = self.__sub__(cast(Polynomial, other))
        return difference if difference is NotImplemented else not difference

    def __hash__(self) -> int:
        number = self.as_number()
        return hash(frozenset(self.terms().items()) if number is None else number)

    def terms(self) -> dict[Monomial, Number]:
        """Return the coefficients by their exponents, in falling lexicographic order."""
        table: dict[Monomial, fmpq_poly] = {}
        for (*exponents, power), coefficient in self._poly.terms():
            table.setdefault(tuple(map(int, exponents)), fmpq_poly())[int(power)] = coefficient
        return {exponents: Number._of(self._field, poly) for exponents, poly in table.items()}

    def as_number(self) -> Number | None:
        """Return a constant as a number, and None for any other polynomial."""
        if any(degree > 0 for degree in self._poly.degrees()[:-1]):
            return None
        return next(iter(self.terms().values()), Number(0))

    @extra_room()
    def __call__(self, values: Mapping[str, NumberLike]) -> Number:
        """Evaluate at a point, which maps each variable's name to a number."""
        require_type("values", values, Mapping, "a mapping from the variables' names to numbers")
        missing = [name for name in self._variables if name not in values]
        if missing:
            raise InputError(f"no value is given for {', '.join(missing)}")
        total = Number(0)
        for exponents, term in self.terms().items():
            for name, exponent in zip(self._variables, exponents):
                term = term * Number(values[name]) ** exponent if exponent else term
            total += term
        return total

    def _spell(self, printer: Printer) -> str:
        terms = []
        for exponents, coefficient in self.terms().items():
            powers = tuple(printer.power(name, k) for name, k in zip(self._variables, exponents) if k)
            terms += printer.grouped(printer.terms(coefficient), powers)
        return printer.sum(terms)

    def __str__(self) -> str:
        printer = Printer(self._variables)
        return printer.finish(self._spell(printer))

    def __repr__(self) -> str:
        if len(text := str(self)) <= REPR_WIDTH:
            return text
        return f"<Polynomial of {len(self.terms())} terms in {abbreviate(', '.join(self._variables))}>"

    def latex(self) -> str:
        """Write the polynomial in LaTeX, without dollar signs."""
        printer = LatexPrinter(self._variables)
        return printer.finish(self._spell(printer))


# A polynomial, its text, or a number that stands for a constant one.
PolynomialSource: TypeAlias = Polynomial | NumberLike | str


def _product(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    """The product, within the limits. How many of its terms will merge is known only afterwards."""
    if not a or not b:
        return a * b
    bits = a.leading_coefficient().height_bits() + b.leading_coefficient().height_bits()
    if len(a) * len(b) > 64:
        bits = sum(max(c.height_bits() for c in poly.coeffs()) for poly in (a, b))
    most = min(len(a) * len(b), prod(int(p + q) + 1 for p, q in zip(a.degrees(), b.degrees())))
    check_size(max(most // _MERGED, len(a), len(b)), bits)
    product = a * b
    check_size(len(product), bits)
    return product


def _unpickle(variables: tuple[str, ...], field: Field, terms: dict[Monomial, fmpq]) -> Polynomial:
    return Polynomial._of(variables, field, context(len(variables)).from_dict(terms))


def check_variables(variables: Sequence[str] | str) -> tuple[str, ...]:
    """Distinct names that the grammar can read, from a list or from one text such as "x, y"."""
    require_type("variables", variables, Iterable, "a list of names")
    names = tuple(variables.replace(",", " ").split() if isinstance(variables, str) else variables)
    for name in names:
        if not isinstance(name, str) or not name.isidentifier() or name in RESERVED - {"x", "z"}:
            raise InputError(f"{abbreviate(repr(name), 40)} cannot name a variable")
    if len(set(names)) < len(names):
        raise InputError("a variable is named twice")
    return names


def free_names(texts: Sequence[str]) -> list[str]:
    """The names that some texts use and do not bind, sorted."""
    names: set[str] = set()
    for expression in map(read_expression, texts):
        used = {step.argument for step in expression.program if step.operation == "name"}
        names |= used - {token.text for token, _ in expression.bindings} - {"i", "I"}
    return sorted(names, key=lambda name: (name.rstrip("0123456789"), len(name), name))


def check_powers(powers: Sequence[tuple[Polynomial, int]]) -> None:
    """Refuse a product of powers with too many terms or digits."""
    box = [1] * (len(powers[0][0]._variables) + 1)
    count, bits = 1, 0
    for value, power in powers:
        size = len(value._poly)
        box = [side + max(int(degree), 0) * power for side, degree in zip(box, value._poly.degrees())]
        # A power of a sum of n terms has at most C(power + n - 1, power) of them.
        count *= size if power == 1 else min(max(size, 1) ** min(power, 64), (power + 1) ** min(max(size - 1, 0), 64))
        bits += power * (max((c.height_bits() for c in value._poly.coeffs()), default=1) - 1 + (size - 1).bit_length())
    check_size(max(min(count, prod(box)), *box), bits)


class PolynomialRing(Ring[Polynomial]):
    """Evaluates texts as polynomials."""

    def __init__(self, names: tuple[str, ...]):
        self.names = names
        self.variables = {name: Polynomial._of(names, Q, x) for name, x in zip(names, context(len(names)).gens())}

    def constant(self, number: Element) -> Polynomial:
        return Polynomial._of(self.names, number._field, in_theta(number._poly, len(self.names)))

    def as_number(self, value: Polynomial) -> Number | None:
        return value.as_number()

    def check_product(self, powers: Sequence[tuple[Polynomial, int]]) -> None:
        check_powers(powers)
