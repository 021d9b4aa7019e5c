"""Numbers as text in the grammar, and as LaTeX."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count
from typing import NamedTuple

from flint import arb, fmpq, fmpq_poly, fmpz

from .._base.precision import working_precision
from .._base.rational import content, power_part
from .._base.rounding import bounds, complex_text, to_decimal
from .._fields.field import Field, Q, base_of
from .._fields.generators import Generator, Radical, Root
from .element import Element

_INLINE_WIDTH = 40  # a longer radical gets a name
_HOPELESS_BITS = 100_000  # of the coordinates of a value, past which its text is not even tried for a `repr`


class Term(NamedTuple):
    """A rational times a product of printed factors."""

    coefficient: fmpq
    factors: tuple[str, ...] = ()


class Printer:
    """Prints one expression, and collects the names that its trailing clause must bind."""

    def __init__(self, taken: Sequence[str] = ()) -> None:
        self._names = (name for name in chain("abcdefgh", (f"a{k}" for k in count(1))) if name not in taken)
        self._labels: dict[Generator, str] = {}
        self._bindings: list[tuple[str, str]] = []

    def terms(self, number: Element, radicand: int = 1) -> list[Term]:
        """number·√radicand in the tower basis, with the square roots of integers multiplied together."""
        field = number._field
        if field is Q and radicand == 1:
            return [Term(number._poly[0])] if number else []
        keyed = []
        coordinates = field._coordinates([number._poly]).entries()
        for value, scale, exponents in zip(coordinates, field._monomial_scales, field._monomials):
            if not value:
                continue
            inside, turns, factors = fmpz(radicand), 0, []
            for generator, exponent in zip(field._tower, exponents):
                square = generator.square if isinstance(generator, Radical) else None
                if exponent and square is None:
                    factors.append(self.power(self._label(generator), exponent))
                elif exponent and square is not None:
                    shared = inside.gcd(square)
                    value, inside, turns = (value * shared, inside * abs(square) // shared**2, turns + (square < 0))
            outside, inside = power_part(inside)
            front = () if inside == 1 else (self.root(str(inside)),)
            unit = ("i",) if turns % 2 else ()
            term = Term(value * scale * outside * (-1) ** (turns // 2), (*front, *factors, *unit))
            keyed.append(((turns % 2, len(factors), inside), term))
        return [term for _, term in sorted(keyed, key=lambda pair: pair[0])]

    def number(self, number: Element) -> str:
        """A number, without the trailing clause."""
        return self.sum(self.terms(number))

    def radical(self, radicand: Element) -> str:
        """The square root of a number, as one factor."""
        return self.root(self.number(radicand))

    def _label(self, generator: Generator) -> str:
        if generator not in self._labels:
            text = self._definition(generator)
            if not isinstance(generator, Radical) or len(text) > _INLINE_WIDTH or text.startswith("root"):
                self._bindings.append((next(self._names), text))
                text = self._bindings[-1][0]
            self._labels[generator] = text
        return self._labels[generator]

    def _definition(self, generator: Generator) -> str:
        if isinstance(generator, Radical):
            if generator.index == 2:
                return self.radical(Element._of(base_of(generator), generator.radicand))
            generator = Root(*Element._of_generator(generator)._as_root())
        assert isinstance(generator, Root)
        terms = [Term(fmpq(c), self.monomial("x", k)) for k, c in enumerate(generator.poly.coeffs()) if c]
        return self.polynomial_root(self.sum(terms[::-1]), _newton_start(generator))

    def sum(self, terms: Sequence[Term]) -> str:
        """Terms joined by their signs."""
        pieces = []
        for coefficient, factors in terms:
            pieces += [" - " if coefficient < 0 else " + ", self.product(abs(coefficient), factors)]
        return ("-" if pieces[0] == " - " else "") + "".join(pieces[1:]) if pieces else "0"

    def grouped(self, terms: Sequence[Term], tail: tuple[str, ...]) -> list[Term]:
        """A sum times some factors, as terms of a longer sum."""
        if len(terms) == 1 or not tail:
            return [Term(coefficient, factors + tail) for coefficient, factors in terms]
        sign = -1 if all(term.coefficient < 0 for term in terms) else 1
        return [Term(fmpq(sign), (self.brackets(self.sum(scaled(terms, fmpq(sign)))), *tail))]

    def factored(self, groups: Sequence[tuple[list[Term], tuple[str, ...]]], front: tuple[str, ...]) -> str:
        """The product front · Σ (terms)·tail, with the common denominator drawn out."""
        if len(groups) == 1 and not front and not groups[0][1]:
            return self.sum(groups[0][0])
        if len(groups) == 1:
            ((coefficient, factors),) = self.grouped(groups[0][0], groups[0][1] or ("",))
            return self.sum([Term(coefficient, tuple(filter(None, front + factors)))])
        common = content(term.coefficient for terms, _ in groups for term in terms)
        if not front and common.q == 1:
            common = fmpq(1)
        inner = self.sum([t for terms, tail in groups for t in self.grouped(scaled(terms, 1 / common), tail)])
        return inner if common == 1 and not front else self.multiple(common, front, self.brackets(inner))

    def multiple(self, coefficient: fmpq, front: tuple[str, ...], bracketed: str) -> str:
        """A positive constant times a bracketed sum."""
        if front:
            return f"{self.product(coefficient, front)}*{bracketed}"
        return self.product(coefficient, (bracketed,))

    def product(self, coefficient: fmpq, factors: tuple[str, ...]) -> str:
        """A positive rational times factors."""
        top = _numerator(coefficient, factors)
        return "*".join(top) + (f"/{coefficient.q}" if coefficient.q != 1 else "")

    def quotient(self, top: str, bottom: str) -> str:
        """A quotient of two sums, as one factor."""
        return f"({top})/({bottom})"

    def power(self, base: str, exponent: int) -> str:
        """A power of one factor."""
        return base if exponent == 1 else f"{base}^{exponent}"

    def monomial(self, variable: str, exponent: int) -> tuple[str, ...]:
        """A power of a variable as factors, of which the power 0 has none."""
        return (self.power(variable, exponent),) if exponent else ()

    def root(self, text: str) -> str:
        """A square root."""
        return f"sqrt({text})"

    def polynomial_root(self, polynomial: str, near: str) -> str:
        """The root of a polynomial nearest a decimal."""
        return f"root({polynomial}, {near})"

    def brackets(self, text: str) -> str:
        """A sum as one factor."""
        return f"({text})"

    def finish(self, text: str) -> str:
        """The expression with its trailing clause."""
        if len(self._bindings) == 1 and text == self._bindings[0][0]:
            return self._bindings[0][1]
        clause = "; ".join(f"{name} = {value}" for name, value in self._bindings)
        return f"{text} where {clause}" if clause else text


class LatexPrinter(Printer):
    """Prints one expression in LaTeX."""

    def _definition(self, generator: Generator) -> str:
        if isinstance(generator, Radical) and generator.index > 2:
            radicand = self.number(Element._of(base_of(generator), generator.radicand))
            return rf"\sqrt[{generator.index}]{{{radicand}}}"
        return super()._definition(generator)

    def multiple(self, coefficient: fmpq, front: tuple[str, ...], bracketed: str) -> str:
        return f"{self.product(coefficient, front)} {bracketed}"

    def product(self, coefficient: fmpq, factors: tuple[str, ...]) -> str:
        top = " ".join(_numerator(coefficient, factors))
        return top if coefficient.q == 1 else rf"\frac{{{top}}}{{{coefficient.q}}}"

    def quotient(self, top: str, bottom: str) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"

    def power(self, base: str, exponent: int) -> str:
        return base if exponent == 1 else f"{base}^{{{exponent}}}"

    def root(self, text: str) -> str:
        return rf"\sqrt{{{text}}}"

    def polynomial_root(self, polynomial: str, near: str) -> str:
        return rf"\operatorname{{root}}\left({polynomial}, {near.replace('*', ' ')}\right)"

    def brackets(self, text: str) -> str:
        return rf"\left({text}\right)"

    def finish(self, text: str) -> str:
        clause = r";\ ".join(f"{name} = {value}" for name, value in self._bindings)
        return rf"{text} \quad\text{{where }} {clause}" if clause else text


def _numerator(coefficient: fmpq, factors: tuple[str, ...]) -> tuple[str, ...]:
    """The factors above the line, without a needless 1."""
    return factors if factors and coefficient.p == 1 else (str(coefficient.p), *factors)


def scaled(terms: Sequence[Term], factor: fmpq) -> list[Term]:
    """Terms times a rational."""
    return [Term(coefficient * factor, factors) for coefficient, factors in terms]


def _newton_start(root: Root) -> str:
    """A decimal within gap/(8n) of a root, gap being the distance to the next: Newton's method converges there."""
    with working_precision(64):
        own = root.siblings[root.place]
        gap = min((other - own).abs_lower() for k, other in enumerate(root.siblings) if k != root.place)
        digits = 6
        while not own.abs_upper() * arb(10) ** (2 - digits) * root.poly.degree() < gap:
            digits += max(1, digits // 8)
    ball = root.ball(4 * digits + 16)
    parts = (fmpq(0) if part.contains(0) else bounds(part)[0] for part in (ball.real, ball.imag))
    return complex_text(*(to_decimal(part, digits, positional=True) for part in parts))


def short_text(write: Callable[[], str], polys: Iterable[fmpq_poly], width: int) -> str | None:
    """The exact text of a value that is made of some polynomials; None if it is wider, as a rule without writing it."""
    bits = sum(poly.length() * poly.numer().height_bits() + poly.denom().bit_length() for poly in polys)
    if bits > _HOPELESS_BITS:
        return None
    text = write()
    return text if len(text) <= width else None


def number_text(number: Element) -> str:
    """A number in the grammar."""
    printer = Printer()
    return printer.finish(printer.number(number))


def field_text(field: Field, radicands: Sequence[Element] = ()) -> str:
    """The name of a field, with some square roots adjoined."""
    generators = [Element._of_generator(generator) for generator in field._tower]
    printer = Printer()
    names = [*map(printer.number, generators), *map(printer.radical, radicands)]
    return printer.finish(f"Q({', '.join(names)})") if names else "Q"
