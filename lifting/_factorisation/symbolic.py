"""Lifting filters whose taps are symbols: free parameters, or unknowns tied by polynomial relations.

A tap is a quotient of polynomials in normal form modulo the relations. A scheme holds wherever the relations do and
none of its `denominators` vanishes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from filterbank._internal import report_html
from laurent import Laurent
from numfield import GroebnerBasis, ImpossibleError, InputError, Number, Polynomial, groebner
from numfield._internal import (
    Element,
    LatexPrinter,
    NumberLike,
    PolynomialRing,
    Printer,
    Ring,
    Term,
    abbreviate,
    check_powers,
    check_variables,
    compositum,
    evaluate,
    extra_room,
    free_names,
    require_type,
)

from .._schemes.scheme import Scheme
from .._schemes.text import BRIEF_LINES, SCALE_LINES, STEP_LINES
from .._steps.steps import Step
from .euclid import Node, determinant_of
from .problem import steps_of
from .taps import FieldTaps, trimmed

_STEP_SIZE = 24  # the characters that a step counts for, beside its kind and its filter


class _SymbolicTap:
    """A quotient of polynomials modulo some relations."""

    def __init__(self, top: Polynomial, bottom: Polynomial, relations: GroebnerBasis | None):
        if relations is not None:
            top, bottom = relations.reduce(top), relations.reduce(bottom)
            if not bottom:
                raise ImpossibleError(
                    "a denominator vanishes: the relations hold on several pieces, so give one of them"
                )
            inverse = None if bottom.as_number() is not None else relations._invert(bottom)
            if inverse is not None:
                top, bottom = relations.reduce(top * inverse), bottom**0
        if bottom.as_number() is None:
            field = compositum([top._field, bottom._field])
            common = top._over(field).gcd(bottom._over(field))
            top, bottom = (Polynomial._of(p._variables, field, p._over(field) / common) for p in (top, bottom))
        lead = next(iter(bottom.terms().values()))
        self.top, self.bottom, self.relations = top / lead, bottom / lead, relations

    def _like(self, other: _SymbolicTap | int) -> _SymbolicTap:
        return other if isinstance(other, _SymbolicTap) else _SymbolicTap(self.top * 0 + other, self.top**0, None)

    def __add__(self, other: _SymbolicTap | int) -> _SymbolicTap:
        other = self._like(other)
        return _SymbolicTap(
            self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom, self.relations
        )

    def __sub__(self, other: _SymbolicTap | int) -> _SymbolicTap:
        return self + other * -1

    def __neg__(self) -> _SymbolicTap:
        return self * -1

    def __mul__(self, other: _SymbolicTap | int) -> _SymbolicTap:
        other = self._like(other)
        return _SymbolicTap(self.top * other.top, self.bottom * other.bottom, self.relations)

    __rmul__ = __mul__

    def __truediv__(self, other: _SymbolicTap) -> _SymbolicTap:
        return _SymbolicTap(self.top * other.bottom, self.bottom * other.top, self.relations)

    def __rtruediv__(self, other: int) -> _SymbolicTap:
        return _SymbolicTap(self.bottom * other, self.top, self.relations)

    def __pow__(self, exponent: int) -> _SymbolicTap:
        return _SymbolicTap(self.top**exponent, self.bottom**exponent, self.relations)

    def __bool__(self) -> bool:
        return bool(self.top)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _SymbolicTap | int) and not self - other


class _SymbolicTaps(Ring[_SymbolicTap]):
    def __init__(self, names: tuple[str, ...]):
        self.ring = PolynomialRing(names)
        self.one = self.ring.constant(Number(1))
        self.variables = {name: _SymbolicTap(x, self.one, None) for name, x in self.ring.variables.items()}

    def constant(self, number: Element) -> _SymbolicTap:
        return _SymbolicTap(self.ring.constant(number), self.one, None)

    def as_number(self, value: _SymbolicTap) -> Number | None:
        return value.top.as_number() if value.bottom == 1 else None

    def check_product(self, powers: Sequence[tuple[_SymbolicTap, int]]) -> None:
        check_powers([(value.top, power) for value, power in powers])
        check_powers([(value.bottom, power) for value, power in powers])


@dataclass(frozen=True)
class SymbolicFilter:
    """A Laurent polynomial whose taps are quotients of polynomials in some symbols.

    Attributes
    ----------
    taps : tuple of (int, Polynomial, Polynomial)
        The power of z, the numerator and the denominator of each tap.

    Examples
    --------
    >>> scheme = next(symbolic_schemes("(1 + t*z)/2", "(z - 1/t)/2"))
    >>> scheme.steps[0].filter.at({"t": 2})
    2
    """

    taps: tuple[tuple[int, Polynomial, Polynomial], ...]

    def at(self, values: Mapping[str, NumberLike]) -> Laurent:
        """Evaluate the filter at a mapping from each symbol to its value."""
        require_type("values", values, Mapping, "a mapping from symbols to numbers")
        return Laurent({power: top(values) / bottom(values) for power, top, bottom in self.taps})

    def _spell(self, printer: Printer) -> str:
        terms = []
        for power, top, bottom in reversed(self.taps):
            tap = (
                printer.brackets(top._spell(printer))
                if bottom == 1
                else printer.quotient(top._spell(printer), bottom._spell(printer))
            )
            factors = (tap, printer.power("z", power)) if power else (tap,)
            terms.append(Term(Number(1).as_fmpq(), factors))
        return printer.finish(printer.sum(terms))

    def __str__(self) -> str:
        return self._spell(Printer(self.taps[0][1].variables if self.taps else ()))

    def __repr__(self) -> str:
        return abbreviate(self, 1000)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def latex(self) -> str:
        """The filter in LaTeX, without dollar signs."""
        return self._spell(LatexPrinter(self.taps[0][1].variables if self.taps else ()))


@dataclass(frozen=True, repr=False)
class SymbolicScheme:
    """A lifting scheme whose constants depend on symbols, as `symbolic_schemes` gives it.

    Attributes
    ----------
    steps : tuple of Step
        The steps in order, each with a `SymbolicFilter`.
    scale : tuple of SymbolicFilter
        The last factors of s and of d.
    denominators : tuple of Polynomial
        The scheme holds wherever the relations do and none of these vanishes.

    Examples
    --------
    >>> scheme = next(symbolic_schemes("(1 + t*z)/2", "(z - 1/t)/2"))
    >>> scheme.at({"t": 1}).steps[0]
    Step(kind='update', filter=1)
    """

    steps: tuple[Step[SymbolicFilter], ...]
    scale: tuple[SymbolicFilter, SymbolicFilter]
    denominators: tuple[Polynomial, ...]

    @extra_room()
    def at(self, values: Mapping[str, NumberLike]) -> Scheme:
        """Evaluate the scheme at given values of its symbols.

        Parameters
        ----------
        values : mapping of str to number
            An exact value for each symbol.

        Returns
        -------
        Scheme
            The exact scheme.

        Raises
        ------
        ImpossibleError
            If one of the `denominators` vanishes there.
        """
        require_type("values", values, Mapping, "a mapping from symbols to numbers")
        for denominator in self.denominators:
            if not denominator(values):
                raise ImpossibleError(f"the scheme does not hold there: {abbreviate(denominator)} vanishes")
        steps = tuple(Step(step.kind, None if step.filter is None else step.filter.at(values)) for step in self.steps)
        return Scheme(steps, (self.scale[0].at(values), self.scale[1].at(values)))

    def _conditions(self) -> str:
        return f", where none of these vanishes: {'; '.join(map(str, self.denominators))}" if self.denominators else ""

    def _lines(self) -> list[str]:
        steps = [STEP_LINES[step.kind].format(step.filter) for step in self.steps]
        return [*steps, *(line.format(factor) for line, factor in zip(SCALE_LINES, self.scale))]

    def __str__(self) -> str:
        return symbolic_text([self])

    def __repr__(self) -> str:
        lines = [f"<SymbolicScheme{self._conditions()}", *self._lines()]
        if len(self.steps) > BRIEF_LINES + 1:
            lines[1 + BRIEF_LINES : -2] = ["  ..."]
        return "\n".join(abbreviate(line, 110) for line in lines) + ">"

    def _repr_html_(self) -> str:
        return report_html(str(self))


def symbolic_text(schemes: Sequence[SymbolicScheme]) -> str:
    """Write schemes with symbolic taps, each with the conditions under which it holds."""
    blocks = [[f"scheme {place}{scheme._conditions()}", *scheme._lines()] for place, scheme in enumerate(schemes, 1)]
    return "\n\n".join("\n".join(lines) for lines in blocks)


def written_size(scheme: SymbolicScheme) -> int:
    """A measure of how long a scheme is to write, by which the simplest is chosen."""
    filters = [step.filter for step in scheme.steps] + list(scheme.scale)
    steps = sum(len(step.kind) + _STEP_SIZE for step in scheme.steps)
    return steps + sum(len(str(value)) for value in filters) + sum(len(str(p)) + 2 for p in scheme.denominators)


@extra_room()
def symbolic_schemes(
    lowpass: str, highpass: str | None = None, relations: Sequence[str] = (), symbols: Sequence[str] | None = None
) -> Iterator[SymbolicScheme]:
    """Factor two analysis filters with real symbolic taps, along every branch of the Euclidean algorithm.

    Where the relations have finitely many solutions, the constants are polynomials in the last symbols.

    Parameters
    ----------
    lowpass : str
        The analysis low-pass, as an expression in z and the symbols.
    highpass : str, optional
        The analysis high-pass. By default it is the orthogonal one, with the taps (-1)^k·a[1 - k].
    relations : sequence of str, optional
        Expressions in the symbols that equal 0.
    symbols : sequence of str, optional
        The symbols, in order. By default, every name that occurs but z.

    Returns
    -------
    iterator of SymbolicScheme
        Each scheme once, made when it is asked for.

    Raises
    ------
    ImpossibleError
        If the relations contradict one another, or the polyphase determinant is no monomial.
    InputError
        If a filter is no Laurent polynomial in z.

    Examples
    --------
    >>> next(symbolic_schemes("(1 + t*z)/2", "(z - 1/t)/2")).denominators
    (t,)
    """
    require_type("lowpass", lowpass, str, "an expression, as a string")
    require_type("highpass", highpass, str | None, "an expression, as a string")
    require_type("relations", relations, Iterable, "a list of expressions")
    require_type("symbols", symbols, Iterable | None, "a list of names")
    relations = [relations] if isinstance(relations, str) else list(relations)
    texts = [lowpass] if highpass is None else [lowpass, highpass]
    names = check_variables([n for n in free_names([*texts, *relations]) if n != "z"] if symbols is None else symbols)
    basis = groebner(relations, names, "lex") if relations else None
    if basis is not None and basis.dimension < 0:
        raise ImpossibleError("the relations contradict one another")
    low, *others = (_parse(text, names, basis) for text in texts)
    flipped = [value * (-1) ** (k % 2) for k, value in enumerate(reversed(low.values), 1 - low.high)]
    matrix = low.cosets(), (others[0] if others else FieldTaps(1 - low.high, tuple(flipped))).cosets()
    determinant = determinant_of(matrix)
    if determinant.span:
        raise ImpossibleError(
            f"no lifting scheme: the polyphase determinant {abbreviate(_filter(determinant))} is not a monomial"
        )
    return (_scheme(leaf) for leaf in Node.start(matrix, determinant).leaves())


def _parse(text: str, names: tuple[str, ...], relations: GroebnerBasis | None) -> FieldTaps:
    value = evaluate(text, _SymbolicTaps(("z", *names)))
    ring = PolynomialRing(names)

    def by_power(poly: Polynomial) -> dict[int, Polynomial]:
        table: dict[int, Polynomial] = {}
        for (power, *exponents), coefficient in poly.terms().items():
            term = ring.constant(coefficient.conjugate())
            for x, exponent in zip(ring.variables.values(), exponents):
                term *= x**exponent
            table[power] = term + table.get(power, 0)
        return table

    top, bottom = by_power(value.top), by_power(value.bottom)
    if len(bottom) > 1 or not top:
        raise InputError(f"{abbreviate(text, 80)} is not a non-zero Laurent polynomial in z")
    ((shift, denominator),) = bottom.items()
    taps = [_SymbolicTap(top.get(k, denominator * 0), denominator, relations) for k in range(min(top), max(top) + 1)]
    return trimmed(min(top) - shift, taps)


def _quotients(taps: FieldTaps) -> tuple[_SymbolicTap, ...]:
    return cast(tuple[_SymbolicTap, ...], taps.values)


def _filter(taps: FieldTaps, factor: Number | int = 1) -> SymbolicFilter:
    return SymbolicFilter(
        tuple((k, tap.top * factor, tap.bottom) for k, tap in enumerate(_quotients(taps), taps.low) if tap)
    )


def _scheme(leaf: Node) -> SymbolicScheme:
    factors = leaf.finished()
    filters = [_filter(taps) for _, taps in factors.moves]
    first, second = (_filter(taps, Number(2).sqrt()) for taps in factors.scale)
    divisors = [bottom for value in (*filters, first, second) for _, _, bottom in value.taps]
    relations = _quotients(factors.scale[0])[0].relations
    divisors += [
        p for p in (_quotients(t)[0].top for t in factors.scale) if relations is None or relations._invert(p) is None
    ]
    pieces = (Polynomial._of(p._variables, p._field, piece) for p in divisors for piece, _ in p._poly.factor()[1])
    denominators = tuple(piece for piece in dict.fromkeys(pieces) if piece.as_number() is None)
    return SymbolicScheme(steps_of(factors, filters), (first, second), denominators)
