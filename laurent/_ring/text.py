"""Laurent polynomials to and from text."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from flint import acb, fmpq, fmpq_poly, fmpz

from numfield import Number
from numfield._internal import (
    ONE,
    Element,
    LatexPrinter,
    Printer,
    Q,
    Ring,
    check_size,
    check_square_roots,
    decimal_sketch,
    evaluate,
    extra_room,
    short_text,
)

from .plain_text import read_plain
from .poly import Poly, check_powers
from .smallest import tidy

P = TypeVar("P", bound=Poly)
_REPR_WIDTH = 480  # a longer exact form is shown in decimals
_SKETCH_DIGITS = 8
_END_TAPS = 12
_LARGE_FIELD = 64  # the degree from which a text is too long to read anyway, and only its length matters


class LaurentRing(Ring[P]):
    """Evaluates texts as Laurent polynomials in z."""

    term_variable = "z"

    def __init__(self, kind: type[P]):
        self.kind = kind
        self.variables = {"z": kind._of(Q, (ONE,), 1)}

    def terms(self, terms: list[tuple[fmpq, int]]) -> P:
        if len(terms) == 1:
            return self.kind._of(Q, (fmpq_poly([terms[0][0]]),), terms[0][1])
        table: dict[int, fmpq] = {}
        for c, power in terms:
            if c:
                table[power] = table[power] + c if power in table else c
        low, high = min(table, default=0), max(table, default=0)
        check_size(high - low + 1, 0)
        denominator = fmpz(1)
        for q in {c.q for c in table.values()}:  # every tap will carry it
            denominator = denominator.lcm(q)
            check_size(len(table), denominator.bit_length())
        numerators = [(table[k] * denominator).p if k in table else 0 for k in range(low, high + 1)]
        return self.kind._of(Q, (fmpq_poly(numerators, denominator),), low)

    def constant(self, number: Element) -> P:
        return self.kind._constant(number)

    def as_number(self, value: P) -> Number | None:
        return value[0] if value.is_constant else None

    def sqrt(self, number: Element) -> P:
        return self.kind.sqrt_of(number)

    def check_product(self, powers: Sequence[tuple[P, int]]) -> None:
        check_powers(powers)

    def multiply(self, left: P, right: P) -> P:
        return left * right  # which checks the limits itself

    def sum(self, terms: list[P]) -> P:
        terms = [term for term in terms if term]
        if len(terms) < 2:
            return terms[0] if terms else self.kind._zero
        span = max([term.high for term in terms]) - min([term._low for term in terms])
        check_size(span + 1, 0)
        groups: dict[tuple[Number | None, int], list[P]] = {}
        for term in sorted(terms, key=lambda term: term.low):
            groups.setdefault((term._radicand, id(term._field)), []).append(term)
        check_square_roots([t.as_fmpq().p for t, _ in groups if t is not None and t.is_rational])
        total = self.kind._zero
        for group in groups.values():  # one by one, so that the field grows by one step at a time
            total += super().sum(group)
        return total


def parse(text: str, kind: type[P]) -> P:
    """The polynomial that a text spells."""
    plain = read_plain(text, kind)
    return evaluate(text, LaurentRing(kind)) if plain is None else plain


def _over_slope(p: Poly) -> tuple[Poly, Number | None]:
    """(p·f'(θ), f'(θ)) for θ's polynomial f, where that is far shorter to write; else (p, None).

    On the powers of θ a tap has the index of Z[θ] as a denominator, and numerators as long. f'(θ) clears that index.
    """
    field = p._field
    index_bits = max(part.denom().bit_length() for part in p._parts)
    if len(field._tower) != 1 or field.degree < _LARGE_FIELD or index_bits < 2 * field._integer_modulus.height_bits():
        return p, None
    slope = Number._of(field, field._modulus.derivative())
    product = p * slope
    is_shorter = 2 * product._measure()[1] < p._measure()[1]
    return (product, slope) if is_shorter else (p, None)


def _power_of_z(printer: Printer, power: int) -> tuple[str, ...]:
    return printer.monomial("z", power)


@extra_room()
def to_text(p: Poly, latex: bool = False, monomial: Callable[[Printer, int], tuple[str, ...]] = _power_of_z) -> str:
    """A polynomial in the grammar or in LaTeX, highest power first. `monomial` spells the factors of a power."""
    if not p:
        return "0"
    p, divisor = _over_slope(tidy(p))
    coefficients = [(k, c) for k, c in enumerate(p._under(None).coefficients(), p.low) if c][::-1]
    radicand = p._radicand

    def spelled(outside: Number | None, inside: int) -> str:
        printer = LatexPrinter() if latex else Printer()
        front = () if outside is None else (printer.radical(outside),)
        groups = [(printer.terms(c, inside), monomial(printer, k)) for k, c in coefficients]
        text = printer.factored(groups, front)
        return printer.finish(text if divisor is None else printer.quotient(text, printer.number(divisor)))

    if radicand is None or not radicand.is_rational or p._field.degree == 1:
        return spelled(radicand, 1)
    return min(spelled(radicand, 1), spelled(None, radicand.as_fmpq().p), key=len)


def exact_if_short(p: Poly) -> str | None:
    """A polynomial's text, or None if that is too long for a `repr`."""
    return short_text(lambda: to_text(p), p._parts, _REPR_WIDTH)


def sketch(p: Poly) -> str:
    """The taps in decimals, from the lowest power up; of a long polynomial, those at its ends."""

    def taps(low: int, high: int) -> list[str]:
        return [decimal_sketch((p.section(k, k).balls() or [acb(0)])[0], _SKETCH_DIGITS) for k in range(low, high + 1)]

    if p.span < 2 * _END_TAPS:
        shown = taps(p.low, p.high)
    else:
        shown = [*taps(p.low, p.low + _END_TAPS - 1), "...", *taps(p.high - _END_TAPS + 1, p.high)]
    return f"z^{p.low} to z^{p.high} ~ [{', '.join(shown)}]"


def formatted(p: Poly, specification: str) -> str:
    """A polynomial in the grammar, with each coefficient as `format` writes it."""
    text = ""
    for power, coefficient in reversed(p.terms().items()):
        number = format(coefficient, specification).strip().removeprefix("+")
        term = "*".join([number if coefficient.is_real else f"({number})", *Printer().monomial("z", power)])
        if text:
            term = f" - {term[1:]}" if term.startswith("-") else f" + {term}"
        text += term
    return text or format(Number(0), specification).strip()
