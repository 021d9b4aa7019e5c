"""The class of Laurent polynomials that users see."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass
from typing import TypeAlias, cast

from flint import fmpq_poly, fmpz

from numfield import DivisionByZeroError, InputError, Number, NumberField, field_of
from numfield._internal import (
    ONE,
    Field,
    NumberFormat,
    NumberLike,
    Parts,
    Q,
    SurdNumber,
    certify,
    check_limit,
    dense,
    described,
    extra_room,
    polyfactor,
    require_index,
    require_integer,
    require_number,
    require_type,
    unify,
)

from .._ring.poly import Poly
from .._ring.smallest import smallest
from .._ring.text import exact_if_short, formatted, parse, sketch, to_text
from .zeros import has_cheap_factors, position, simple_roots


class Laurent(Poly):
    """A Laurent polynomial Σ p[k]·z^k with algebraic coefficients.

    `p[k]` is a coefficient and `p(x)` a value. `+ - * **` are exact, `/` is exact division, and `divmod` is Euclid's.
    `str` is exact and reads back; `repr` shows decimals where that text is long.

    Parameters
    ----------
    coefficients : str, sequence, mapping or an exact number
        A text in z, the coefficients from the lowest power up, a mapping of powers to coefficients, or a constant.
    low : int, default 0
        The power of z by which that is multiplied.

    Raises
    ------
    InputError
        If a coefficient is a float, or a text is not in the grammar.

    Examples
    --------
    >>> p = Laurent.parse("(1 + z)^2/(4*z)")
    >>> p, p == Laurent([1, 2, 1], low=-1) / 4, p(1), str(p.symmetry())
    ((z + 2 + z^-1)/4, True, 1, 'symmetric about 0')
    >>> f"{p:.3f}"
    '0.250*z + 0.500 + 0.250*z^-1'
    """

    __slots__ = ()

    def __new__(cls, coefficients: LaurentSource = (), low: int = 0) -> Laurent:
        if type(coefficients) is Laurent:
            return coefficients.shift(low)
        if type(coefficients) is tuple and not coefficients:
            return Laurent._zero
        if type(coefficients) is int:
            return Laurent._of(Q, (fmpq_poly([coefficients]),)).shift(low)
        if isinstance(coefficients, str):
            return cls.parse(coefficients).shift(low)
        if isinstance(coefficients, Mapping):
            return _from_mapping(coefficients).shift(low)
        single = Laurent._zero._factor(coefficients)
        if single is not None:
            return single.shift(low)
        taps = coefficients if isinstance(coefficients, Iterable) else [cast(NumberLike, coefficients)]
        return _from_numbers([Number(coefficient) for coefficient in taps], require_index("low", low))

    @staticmethod
    def parse(text: str) -> Laurent:
        """Read a polynomial in z from a text."""
        return parse(text, Laurent)

    @staticmethod
    def monomial(power: int, coefficient: NumberLike | str = 1) -> Laurent:
        """Make the polynomial coefficient·z^power."""
        return Laurent(require_number("coefficient", coefficient), power)

    @staticmethod
    @extra_room()
    def from_cosets(cosets: Sequence[Laurent]) -> Laurent:
        """Merge d cosets into Σ z^g·cosets[g](z^d), which undoes `cosets`."""
        require_type("cosets", cosets, Sized, "a list of polynomials")
        return sum((Laurent(coset).upsample(len(cosets)).shift(g) for g, coset in enumerate(cosets)), Laurent._zero)

    def __reduce__(self) -> tuple[object, ...]:
        parts = [(part.numer().coeffs(), part.denom()) for part in self._parts]
        return _unpickle, (self._field, parts, self._low, self._radicand)

    def __str__(self) -> str:
        return to_text(self)

    def __repr__(self) -> str:
        return exact_if_short(self) or f"<Laurent, {sketch(self)}>"

    def __format__(self, specification: str) -> str:
        """Write each coefficient as `format` writes a `Number`; with no digits asked for, pad the exact text."""
        layout = NumberFormat.parse(specification)
        return formatted(self, specification) if layout.kind else layout.padded(str(self))

    def latex(self) -> str:
        """Write the polynomial in LaTeX, without dollar signs."""
        return to_text(self, latex=True)

    def _repr_latex_(self) -> str | None:
        return f"${self.latex()}$" if exact_if_short(self) else None

    @property
    @extra_room()
    def field(self) -> NumberField:
        """The smallest field that holds the coefficients."""
        if self._radicand is not None and isinstance(self._root(), SurdNumber):
            return field_of(*self.coefficients())
        return NumberField._of(smallest(self._plain())._field)

    @extra_room()
    def divide(self, divisor: LaurentSource, from_low: int = 0) -> tuple[Laurent, Laurent]:
        """Divide with a remainder, removing terms at either end.

        Parameters
        ----------
        divisor : Laurent
            A polynomial other than zero.
        from_low : int, default 0
            How many terms are removed at the low end. The others are removed at the high end.

        Returns
        -------
        quotient, remainder : Laurent

        Examples
        --------
        >>> Laurent.parse("1/z + 6 + z").divide(Laurent.parse("4 + 4*z"), from_low=1)
        ((1 + z^-1)/4, 4)
        """
        a, b = self, require_laurent("divisor", divisor)
        if not b:
            raise DivisionByZeroError("division by the zero polynomial")
        count = a.span - b.span + 1
        if require_integer("from_low", from_low, 0) > max(count, 0):
            raise InputError(f"this division removes {max(count, 0)} terms, so from_low cannot be {from_low}")
        # Each end of the quotient is fixed by that end of a alone.
        boundary = a.low - b.low + from_low
        quotient = (a // b).section(boundary, a.high - b.high) if from_low < count else Laurent()
        if from_low:
            quotient += (a.reflect() // b.reflect()).reflect().section(a.low - b.low, boundary - 1)
        return quotient, a - quotient * b

    @extra_room()
    def divides(self, other: LaurentSource) -> bool:
        """Tell whether another polynomial is a multiple of this one."""
        multiple = require_laurent("other", other)
        return not (multiple._under(None) % self._under(None) if self else multiple)

    def squarefree(self) -> Factorisation:
        """Factor into coprime square-free polynomials, one for each multiplicity."""
        return self._factorisation(self._field, polyfactor.squarefree)

    def factor(self, field: NumberField | None = None) -> Factorisation:
        """Factor into irreducible polynomials.

        Parameters
        ----------
        field : NumberField, optional
            A field to join to that of the coefficients, over which the factors are taken.

        Returns
        -------
        Factorisation
        """
        plain = smallest(self._plain())
        own = NumberField._of(plain._field)
        return plain._factor_over(own if field is None else field_of(own, field))

    @extra_room()
    def roots(self) -> list[tuple[Number, int]]:
        """Find the roots other than 0, exactly.

        Returns
        -------
        list of (Number, int)
            Each root with its multiplicity: the real ones first, rising, and then the others by their real parts.

        Raises
        ------
        InputError
            For the zero polynomial.
        LimitError
            If a root's degree is past the limit `field_degree`.

        Examples
        --------
        >>> Laurent.parse("(1 + z)^2*(z^2 - sqrt(3)*z + 1)/z").roots()
        [(-1, 2), (sqrt(3)/2 - i/2, 1), (sqrt(3)/2 + i/2, 1)]
        """
        if not self:
            raise InputError("every number is a root of the zero polynomial")
        p = self._under(None)
        pieces = p.factor() if has_cheap_factors(p) else p.squarefree()
        found = [(root, multiplicity) for piece, multiplicity in pieces.factors for root in simple_roots(piece)]
        return sorted(found, key=lambda pair: position(pair[0]))

    def _factor_over(self, field: NumberField) -> Factorisation:
        """Irreducible factors over a field that holds the polynomial's own, its square root aside."""
        return self._factorisation(field._field, polyfactor.factor)

    @extra_room()
    def _factorisation(self, field: Field, method: Callable[[Field, Parts], list[tuple[Parts, int]]]) -> Factorisation:
        if not self:
            raise InputError("the zero polynomial has no factorisation")
        factors = [(Laurent._of(field, parts), power) for parts, power in method(field, self._over(field)._parts)]
        factors.sort(key=lambda pair: (pair[0].span, pair[1], [part.coeffs() for part in pair[0]._parts[::-1]]))
        result = Factorisation(self.section(self.high, self.high).shift(-self.span), tuple(factors))
        certify(result.expand() == self, "the factors multiply back")
        return result


def require_laurent(name: str, value: LaurentSource) -> Laurent:
    """Read an argument that must be an exact polynomial, its text or its taps."""
    if not isinstance(value, Laurent | Iterable) and Laurent._zero._factor(value) is None:
        raise InputError(f"{name} must be an exact polynomial or number, its text or taps; it is {described(value)}")
    return Laurent(value)


def _from_mapping(terms: Mapping[int, NumberLike | str]) -> Laurent:
    if not terms:
        return Laurent._zero
    powers = [require_index("a power", power) for power in terms]
    first, last = min(powers), max(powers)
    check_limit("taps", last - first + 1, "a support of {} taps")
    return Laurent([terms.get(k, 0) for k in range(first, last + 1)], first)


def _from_numbers(numbers: list[Number], low: int) -> Laurent:
    surd = next((x for x in numbers if type(x) is SurdNumber), None)
    if surd is not None and surd.is_real:  # multiples of one root that is outside its field stay so
        root = surd._with(Number(0), Number(1))
        if all(not x or (isinstance(x, SurdNumber) and not x._a and x._t == surd._t) for x in numbers):
            return Laurent([x._b if isinstance(x, SurdNumber) else x for x in numbers], low) * root
    field, elements = unify(numbers)
    return Laurent._of(field, dense.from_coefficients(field, elements), low)


# A polynomial, or a number that stands for a constant one.
LaurentLike: TypeAlias = Laurent | NumberLike
# Whatever `Laurent` is made from.
LaurentSource: TypeAlias = LaurentLike | str | Mapping[int, NumberLike | str] | Iterable[NumberLike | str]

z = Laurent._of(Q, (ONE,), 1)


@dataclass(frozen=True)
class Factorisation:
    """A polynomial as unit · Π factor^multiplicity, from `Laurent.factor` or `Laurent.squarefree`.

    Attributes
    ----------
    unit : Laurent
        A monomial.
    factors : tuple of (Laurent, int)
        Monic factors with lowest power 0, each with its multiplicity.

    Examples
    --------
    >>> Laurent.parse("2*z - 4/z").factor(field_of("sqrt(2)"))
    Factorisation(unit=2*z^-1, factors=((z - sqrt(2), 1), (z + sqrt(2), 1)))
    """

    unit: Laurent
    factors: tuple[tuple[Laurent, int], ...]

    @extra_room()
    def expand(self) -> Laurent:
        """Multiply the factors out."""
        product = Laurent(1)
        for factor, multiplicity in self.factors:
            product *= factor**multiplicity
        return product * self.unit


def _unpickle(field: Field, parts: list[tuple[list[fmpz], fmpz]], low: int, radicand: Number | None) -> Laurent:
    return Laurent._of(field, tuple(fmpq_poly(*part) for part in parts), low, radicand)
