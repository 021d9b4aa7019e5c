"""Running a parsed text over a ring, within the limits."""

import operator
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Generic, Protocol, Self, TypeVar

from flint import fmpq, fmpq_poly, fmpz

from .._base.errors import DivisionByZeroError, ImpossibleError, InputError, LimitError, ParseError
from .._base.limits import check_limit, get_limits
from .._base.rational import X, independent_radicands
from .._base.room import extra_room
from .._elements.element import Element
from .._elements.extend import check_degree
from .._elements.radicals import evaluate_at, nearest_root, principal_root
from .._fields.field import Field
from .angles import Angle, circular
from .syntax import Instruction, read_expression
from .terms import FoldedTerm, Unknowns, fold_terms
from .tokens import decimal_value, syntax_error


class _RingElement(Protocol):
    def __neg__(self) -> Self: ...
    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...


T = TypeVar("T", bound=_RingElement)
E = TypeVar("E", bound=Element)
_DECIMAL = re.compile(r"-?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?")
_PI = ("pi", "Pi", "PI", "π")
_NO_UNKNOWNS = Unknowns(None)
RESERVED = {"z", "i", "x", "sqrt", "root", "where"}


class Ring(Generic[T]):
    """What a text can be evaluated in."""

    variables: Mapping[str, T] = {}
    term_variable: str | None = None  # the variable that `terms` takes powers of

    def terms(self, terms: list[tuple[fmpq, int]]) -> T:
        """Σ c·variable^k over pairs (c, k)."""
        return self.constant(Element._of_rational(sum([c for c, _ in terms], fmpq(0))))

    def constant(self, number: Element) -> T:
        """A number as a value."""
        raise NotImplementedError

    def as_number(self, value: T) -> Element | None:
        """A constant value as a number; None for any other."""
        raise NotImplementedError

    def sqrt(self, number: Element) -> T:
        """The principal square root of a number."""
        return self.constant(principal_root(number, 2))

    def check_product(self, powers: Sequence[tuple[T, int]]) -> None:
        """Refuse Π value^exponent if it would be past the limits."""

    def multiply(self, left: T, right: T) -> T:
        """The product, within the limits."""
        self.check_product([(left, 1), (right, 1)])
        return left * right

    def power(self, base: T, exponent: int) -> T:
        """A whole power, from 0 up."""
        return operator.pow(base, exponent)

    def divide(self, top: T, bottom: T) -> T:
        """The exact quotient."""
        return top / bottom

    def sum(self, terms: list[T]) -> T:
        """The sum, in a balanced tree: one by one, a long sum would take quadratic time."""
        while len(terms) > 1:
            terms = [a + b for a, b in zip(terms[::2], terms[1::2])] + terms[len(terms) & ~1 :]
        return terms[0]


def size_bits(polys: Sequence[fmpq_poly], field_height: int, exponent: int) -> int:
    """About how many bits the largest integer takes in a power of a value made of rational polynomials."""
    if exponent == 1:
        bits = 0
        for poly in polys:
            bits = max(bits, poly.numer().height_bits(), poly.denom().bit_length())
        return bits
    top = sum(abs(c) for poly in polys for c in poly.numer().coeffs())
    largest = max(top, *(poly.denom() for poly in polys))
    # The logarithm to 1/64 of a bit: a whole bit too many for each factor would refuse 10^999999.
    fine = (largest**64 - 1).bit_length() if largest.bit_length() < 64 else 64 * largest.bit_length()
    return (fine + 32 * field_height) * exponent // 64


def check_size(taps: int, bits: int, degree: int = 1) -> None:
    """Refuse a polynomial of so many coefficients, each of `degree` integers of so many bits."""
    digits = bits * 3 // 10
    limits = get_limits()
    if taps > limits.taps or digits > limits.digits or digits * taps * degree > limits.total_digits:
        check_limit("taps", taps, "a support of {} taps")
        check_limit("digits", digits, "a number of about {} digits")
        check_limit("total_digits", digits * taps * degree, "a polynomial of about {} digits in all")


def field_height(field: Field) -> int:
    """Bits by which reduction in a field can grow a product."""
    return 0 if field.degree == 1 else 2 * field._integer_modulus.height_bits() // field.degree + 1


class _Numbers(Ring[E]):
    def __init__(self, kind: type[E]):
        self.kind = kind

    def constant(self, number: Element) -> E:
        return self.kind._cast(number)

    def sqrt(self, number: Element) -> E:
        return self.kind._cast(number)._quick_sqrt() or super().sqrt(number)

    def power(self, base: E, exponent: int) -> E:
        return base._power(exponent)

    def as_number(self, value: E) -> E:
        return value

    def check_product(self, powers: Sequence[tuple[E, int]]) -> None:
        pieces = [(piece, power) for value, power in powers for piece in value._pieces()]
        check_size(1, sum(size_bits([piece._poly], field_height(piece._field), power) for piece, power in pieces))

    def sum(self, terms: list[E]) -> E:
        fields = [piece._field for term in terms for piece in term._pieces()]
        check_square_roots([-field._integer_modulus[0] for field in fields if field.degree == 2])
        total = self.kind._of_rational(0)
        for term in terms:  # one by one, so that the field grows by one step at a time
            total += term
        return total


def check_square_roots(radicands: Sequence[fmpz]) -> None:
    """Refuse at once a sum whose square roots of integers generate too large a field."""
    most = get_limits().field_degree.bit_length() - 1
    if len(radicands) > most:
        for count, _ in enumerate(independent_radicands(dict.fromkeys(radicands)), 1):
            check_degree(2**count)


class _RationalPolynomials(Ring[fmpq_poly]):
    """The first argument of `root`."""

    def __init__(self) -> None:
        self.variables = {"x": X}

    def constant(self, number: Element) -> fmpq_poly:
        if not number.is_rational:
            raise InputError("the polynomial in root(P, A) must have rational coefficients")
        return number._poly

    def as_number(self, value: fmpq_poly) -> Element | None:
        return Element._of_rational(value[0]) if value.degree() < 1 else None

    def check_product(self, powers: Sequence[tuple[fmpq_poly, int]]) -> None:
        taps = 1 + sum(max(value.degree(), 0) * power for value, power in powers)
        check_size(taps, sum(size_bits([value], 0, power) for value, power in powers))

    def divide(self, top: fmpq_poly, bottom: fmpq_poly) -> fmpq_poly:
        if bottom.degree() > 0:
            raise InputError("the polynomial in root(P, A) cannot be divided by x")
        return top / bottom[0]


class _Angles(Ring[Angle]):
    """The argument of a circular function."""

    def constant(self, number: Element) -> Angle:
        return Angle(number)

    def as_number(self, value: Angle) -> Element | None:
        return None if value.power and value else value.coefficient

    def check_product(self, powers: Sequence[tuple[Angle, int]]) -> None:
        _Numbers(Element).check_product([(value.coefficient, power) for value, power in powers])


def read_number(text: str, kind: type[E]) -> E:
    """The number that a text spells."""
    if isinstance(text, str) and _DECIMAL.fullmatch(text):  # as most taps are
        return kind._of_rational(-decimal_value(text[1:]) if text[0] == "-" else decimal_value(text))
    return evaluate(text, _Numbers(kind))


@extra_room(False)
def evaluate(text: str, ring: Ring[T]) -> T:
    """The value of a text in a ring. It is held to the plain limits, whoever reads it."""
    expression = read_expression(text)
    names, unknowns = dict(ring.variables), Unknowns(ring.term_variable)
    for token, program in expression.bindings:
        if token.text in RESERVED or token.text in names:
            raise syntax_error(text, token.start, f"the name {token.text!r} is taken")
        names[token.text] = _run(text, program, ring, names, unknowns)
        if unknowns.generator is None and [step.operation for step in program] == ["root"]:
            root = _constant(ring, names[token.text], "a root")
            if root._poly.degree() == 1 and root._field.degree > 2:  # its powers then need no reduction
                unknowns = Unknowns(ring.term_variable, token.text, root._field.degree - 1)
    return _run(text, expression.program, ring, names, unknowns)


def _run(
    text: str, program: list[Instruction], ring: Ring[T], names: Mapping[str, T], unknowns: Unknowns = _NO_UNKNOWNS
) -> T:
    stack: list[T] = []
    powers: dict[int, dict[int, T]] = {id(value): {} for value in names.values()}  # every tap repeats a generator's
    for operation, argument, position in fold_terms(program, unknowns):
        try:
            if operation == "terms":
                stack.append(_sum_of_monomials(ring, argument, names, unknowns.generator))
            elif operation == "^" and argument is not None:
                known = powers.get(id(stack[-1]), {})
                if argument not in known:
                    known[argument] = _power(ring, stack[-1], argument)
                stack[-1] = known[argument]
            elif operation == "name":
                stack.append(names[argument] if argument in names else _builtin(argument, ring, names))
            elif operation == "neg":
                stack[-1] = -stack[-1]
            elif operation == "sum":
                stack[-argument:] = [ring.sum(stack[-argument:])]
            elif operation == "sqrt":
                stack[-1] = ring.sqrt(_constant(ring, stack[-1], "a radicand"))
            elif operation == "root":
                polynomial = _run(text, argument[0], _RationalPolynomials(), {"x": X})
                stack.append(ring.constant(nearest_root(polynomial, _run(text, argument[1], _Numbers(Element), {}))))
            elif operation == "circular":
                stack.append(ring.constant(circular(argument[0], _angle(text, argument[1], ring, names))))
            else:
                right = stack.pop()
                stack[-1] = _binary(ring, operation, stack[-1], right)
        except ParseError:
            raise
        except DivisionByZeroError as error:
            raise DivisionByZeroError(str(syntax_error(text, position, str(error)))) from None
        except (InputError, ImpossibleError) as error:
            raise syntax_error(text, position, str(error)) from None
    return stack[0]


def _sum_of_monomials(ring: Ring[T], terms: list[FoldedTerm], names: Mapping[str, T], name: str | None) -> T:
    """Σ c·z^k·a^j·√r, where a is the value of the name."""
    groups: dict[int, list[FoldedTerm]] = {}
    for term in terms:
        groups.setdefault(term[3], []).append(term)
    sums = []
    for radicand, group in groups.items():
        total = _without_root(ring, group, names, name)
        if abs(radicand) != 1:
            total = ring.multiply(total, ring.sqrt(Element._of_rational(abs(radicand))))
        sums.append(ring.multiply(total, _builtin("i", ring, names)) if radicand < 0 else total)
    return sums[0] if len(sums) == 1 else ring.sum(sums)


def _without_root(ring: Ring[T], terms: list[FoldedTerm], names: Mapping[str, T], name: str | None) -> T:
    """Σ c·z^k·a^j."""
    if name is None or not any(term[2] for term in terms):
        return ring.terms([term[:2] for term in terms])
    generator, polys = _constant(ring, names[name], "a root"), defaultdict[int, fmpq_poly](fmpq_poly)
    denominator = fmpz(1)
    for c, k, j, _ in terms:
        denominator = denominator.lcm(c.q)  # every coordinate will carry it
        check_size(1, denominator.bit_length() + size_bits([generator._poly], 0, 1) * j, generator._field.degree)
        polys[k][j] += c
    taps = [(ring.constant(evaluate_at(poly, generator)), k) for k, poly in polys.items()]
    return ring.sum([ring.multiply(tap, ring.terms([(fmpq(1), k)])) if k else tap for tap, k in taps])


def _angle(text: str, program: list[Instruction], ring: Ring[T], names: Mapping[str, T]) -> Angle:
    used = {step.argument for step in program if step.operation == "name" and step.argument in names}
    constants = {name: Angle(_constant(ring, names[name], "an angle")) for name in used}
    return _run(text, program, _Angles(), dict.fromkeys(_PI, Angle(Element._of_rational(1), 1)) | constants)


def _builtin(name: str, ring: Ring[T], names: Mapping[str, T]) -> T:
    if name in ("i", "I", "j"):
        return ring.constant(principal_root(Element._of_rational(-1), 2))
    if name in _PI:
        raise InputError("pi is not algebraic: it can stand only within cos, sin, tan or exp")
    from difflib import get_close_matches  # only an error needs it

    known = [*names, "i", "sqrt", "root", "cos", "sin", "exp"]
    close = get_close_matches(name[:40].lower(), known, n=1)
    hint = f"did you mean {close[0]!r}?" if close else f"the names here are {', '.join(known[-12:])}"
    raise InputError(f"unknown name {name[:40]!r} ({hint})")


def _constant(ring: Ring[T], value: T, role: str) -> Element:
    number = ring.as_number(value)
    if number is None:
        raise InputError(f"{role} must be a constant")
    return number


def _binary(ring: Ring[T], operation: str, left: T, right: T) -> T:
    if operation == "*":
        return ring.multiply(left, right)
    if operation == "/":
        return _divide(ring, left, right)
    if operation == "radical":
        left, exponent = right, 1 / _constant(ring, left, "the index of a root")
    else:
        exponent = _constant(ring, right, "an exponent")
    if not exponent.is_rational:
        raise InputError("an exponent must be rational")
    power: fmpq = exponent.as_fmpq()
    if power.q != 1:
        base = _constant(ring, left, "the base of a fractional power")
        left = ring.sqrt(base) if power.q == 2 else ring.constant(principal_root(base, int(power.q)))
    return _power(ring, left, int(power.p))


def _power(ring: Ring[T], base: T, exponent: int) -> T:
    if exponent < 0:
        base = _divide(ring, ring.constant(Element._of_rational(1)), base)
    if exponent.bit_length() > 62:
        raise LimitError("an exponent past 2^62 is too large to work with")
    ring.check_product([(base, abs(exponent))])
    return ring.power(base, abs(exponent))


def _divide(ring: Ring[T], top: T, bottom: T) -> T:
    if not bottom:
        raise DivisionByZeroError("division by zero")
    quotient = ring.divide(top, bottom)
    ring.check_product([(quotient, 1)])
    return quotient
