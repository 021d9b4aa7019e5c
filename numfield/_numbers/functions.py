"""The public functions that make numbers and fields."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import count
from typing import TypeAlias

from flint import acb, arb, fmpq_mat, fmpq_poly, fmpz_poly

from .._base.arguments import require_flags, require_type
from .._base.errors import ImpossibleError, InputError, abbreviate
from .._base.rational import ONE, X
from .._base.room import extra_room
from .._elements.conjugation import conjugation
from .._elements.element import Element
from .._elements.radicals import (
    enclosed_root,
    irreducible_factors,
    nearest_root,
    root_by_place,
    smallest_field,
)
from .._elements.subfields import compositum, unify
from .._fields.field import Embedding, Field, Q, padded
from .._fields.generators import isolated_roots
from .._fields.primes import generated_degree
from .._grammar.evaluate import read_number
from .number import QQ, Number, NumberField, NumberLike, SurdNumber, require_number

# A rational polynomial, or its coefficients, lowest first.
PolynomialLike: TypeAlias = fmpq_poly | fmpz_poly | Sequence[NumberLike | str]


def parse_number(text: str) -> Number:
    """Read an exact number from a text.

    Parameters
    ----------
    text : str
        An expression as papers, SymPy, Mathematica or LaTeX write it. A decimal is the rational that it spells.

    Returns
    -------
    Number

    Raises
    ------
    ParseError
        If the text is not in the grammar. The message points at the place.

    Examples
    --------
    >>> parse_number("sqrt(-8 - sqrt(63))") == parse_number("i*(3*sqrt(2) + sqrt(14))/2")
    True
    """
    return read_number(text, Number)


@extra_room()
def sqrt(value: NumberLike | str) -> Number:
    """Take the principal square root of an exact number.

    Parameters
    ----------
    value : int, Fraction, Number or str
        The radicand.

    Returns
    -------
    Number
        The root whose real part is positive; for a negative number, the one above the real axis.

    Raises
    ------
    InputError
        If the value is a float, or no number.

    Examples
    --------
    >>> sqrt(8), sqrt(-3), sqrt(3 + 2 * sqrt(2))
    (2*sqrt(2), sqrt(3)*i, 1 + sqrt(2))
    """
    return require_number("value", value).sqrt()


def _rational_polynomial(polynomial: PolynomialLike) -> fmpq_poly | fmpz_poly:
    if isinstance(polynomial, Sequence) and not isinstance(polynomial, str):
        return fmpq_poly([Number(c).as_fmpq() for c in polynomial])
    if not isinstance(polynomial, fmpq_poly | fmpz_poly):
        raise InputError("a polynomial must be an fmpq_poly, an fmpz_poly or its coefficients, lowest first")
    return polynomial


@extra_room()
def roots_of(polynomial: PolynomialLike, real: bool = False) -> list[Number]:
    """Find the distinct roots of a rational polynomial, exactly.

    Parameters
    ----------
    polynomial : sequence, fmpq_poly or fmpz_poly
        A polynomial with rational coefficients, or those coefficients, lowest first.
    real : bool, default False
        Whether to give the real roots only.

    Returns
    -------
    list of Number
        The roots, factor by factor. For multiplicities or algebraic coefficients, use `Laurent.roots`.

    Raises
    ------
    InputError
        If the polynomial is constant, or a coefficient is not rational.

    Examples
    --------
    >>> roots_of([-2, 0, 1])
    [-sqrt(2), sqrt(2)]
    """
    require_flags(real=real)
    return [
        Number._cast(root_by_place(factor, place))
        for factor in irreducible_factors(_rational_polynomial(polynomial))
        for place, root in enumerate(isolated_roots(tuple(factor.coeffs())))
        if not real or root.imag.is_zero()
    ]


@extra_room()
def root_of(polynomial: PolynomialLike, near: NumberLike | str) -> Number:
    """Find the root of a rational polynomial that is nearest to a point.

    Parameters
    ----------
    polynomial : sequence, fmpq_poly or fmpz_poly
        A polynomial with rational coefficients, or those coefficients, lowest first.
    near : int, Fraction, Number or str
        The point, such as "1.26" or "0.5 + 0.9*i".

    Returns
    -------
    Number

    Raises
    ------
    InputError
        If the polynomial is constant, or two roots are equally near.

    Examples
    --------
    >>> root_of([-2, 0, 0, 1], "1.26") ** 3
    2
    """
    point = require_number("near", near)
    return Number._cast(nearest_root(_rational_polynomial(polynomial), point))


def root_at(polynomial: fmpq_poly | fmpz_poly, ball: Callable[[int], acb | arb]) -> Number:
    """The root of a rational polynomial that `ball(precision)` encloses ever more tightly."""
    return Number._cast(enclosed_root(polynomial, ball))


@extra_room()
def field_of(*values: NumberLike | NumberField | str, conjugates: bool = False) -> NumberField:
    """Find the smallest field that holds some numbers and fields.

    Parameters
    ----------
    *values : int, Fraction, Number, str or NumberField
        What the field must hold.
    conjugates : bool, default False
        Whether the field must hold their complex conjugates too.

    Returns
    -------
    NumberField

    Raises
    ------
    LimitError
        If its degree is past the limit `field_degree`.

    Examples
    --------
    >>> field_of(Number("sqrt(2)*sqrt(3)*i"), 5)
    Q(sqrt(6)*i)
    """
    require_flags(conjugates=conjugates)
    groups: dict[Field, list[fmpq_poly]] = {}
    surds: dict[tuple[Field, Element, Element], list[SurdNumber]] = {}  # multiples of one root go together
    fields = []
    for value in values:
        if isinstance(value, NumberField):
            fields.append(value._field)
        elif isinstance(number := Number(value), SurdNumber):
            surds.setdefault((number._base, number._t, number._a and number), []).append(number)
        else:
            groups.setdefault(number._field, []).append(number._poly)
    fields += map(_field_of_multiples, surds.values())
    result = compositum([*fields, *(smallest_field(field, polys) for field, polys in groups.items())])
    return NumberField._of(conjugation(result).target if conjugates else result)


def _field_of_multiples(surds: list[SurdNumber]) -> Field:
    """The field of multiples of one root. It is quadratic over that of their products, and most sums generate it."""
    if surds[0]._a:
        return surds[0].field._field
    base = surds[0]._base
    degree = generated_degree(base, [(x * surds[0])._poly for x in surds])
    sums = (sum((x * weight**k for k, x in enumerate(surds)), Number(0)) for weight in count())
    return next(x for x in sums if generated_degree(base, [(x * x)._poly]) == degree).field._field


@extra_room()
def in_generator(number: NumberLike | str, generator: NumberLike | str, over: NumberField = QQ) -> list[Number]:
    """Write a number as a polynomial in another.

    Parameters
    ----------
    number, generator : int, Fraction, Number or str
        The number to write, and the one in whose powers it is written.
    over : NumberField, default QQ
        The field of the coefficients.

    Returns
    -------
    list of Number
        The coefficients, lowest first.

    Raises
    ------
    ImpossibleError
        If the number is not in the field that the generator gives.

    Examples
    --------
    >>> in_generator("sqrt(2)", "sqrt(2) + sqrt(3)")
    [0, -9/2, 0, 1/2]
    """
    require_type("over", over, NumberField, "a NumberField")
    small = over._field
    field, (target, base, theta) = unify(
        [Number(number), Number(generator), Number._of(small, X if small is not Q else ONE)]
    )
    scalars = Embedding(small, field, theta).powers
    columns, power = [], ONE
    for _ in range(field.degree // over.degree):
        columns += [field._reduce(power * scalar) for scalar in scalars]
        power = field._reduce(power * base)
    reduced, rank = fmpq_mat([padded(column, field.degree) for column in (*columns, target)]).transpose().rref()
    if rank > len(columns) or not reduced[rank - 1, rank - 1]:
        raise ImpossibleError(f"{abbreviate(Number(number), 80)} is no polynomial in that generator over {over}")
    values = [reduced[k, len(columns)] for k in range(rank)]
    return [Number._of(small, fmpq_poly(values[k : k + over.degree])) for k in range(0, rank, over.degree)]
