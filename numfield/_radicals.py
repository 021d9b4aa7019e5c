"""Principal roots, roots of rational polynomials, and complex conjugation."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from flint import acb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from . import _poly, _polyfactor
from ._errors import InputError, abbreviate, require_integer
from ._extend import check_degree, include, vanishing_factor
from ._field import QQ, Embedding, NumberField
from ._generators import Generator, Radical, Root, isolated_roots, refine_root
from ._number import Number, NumberLike, element
from ._rational import content, rational_power_part, smooth_factors

_TIE_BITS = 4096  # a point this close to halfway between two roots is refused, not decided


def sqrt(value: NumberLike) -> Number:
    """The principal square root.

    >>> sqrt(8), sqrt(-3), sqrt(3 + 2 * sqrt(2))
    (2*sqrt(2), sqrt(3)*i, 1 + sqrt(2))
    """
    return principal_root(Number(value), 2)


def principal_root(number: Number, index: int) -> Number:
    """The principal root, as a chain of roots of prime index."""
    index = require_integer("the index of a root", index, 1)
    if not number or number == 1:
        return number
    if index == 2 and number.is_rational:
        return _rational_sqrt(number._poly[0])
    for prime, exponent in [(2, 1)] if index == 2 else smooth_factors(fmpz(index)):
        for _ in range(exponent):
            number = _prime_root(number, int(prime))
    return number


@lru_cache(maxsize=1024)
def _rational_sqrt(value: fmpq) -> Number:
    return _prime_root(Number(value), 2)


def primitive_radicand(number: Number, index: int = 2) -> tuple[fmpq, Number]:
    """(s, t) with number = s^index · t for a rational s > 0 and t small integers in the tower basis."""
    field = number._field
    size = content(c * scale for c, scale in zip(field._coordinates([number._poly]).entries(), field._monomial_scales))
    outside = rational_power_part(size, index)[0]
    return outside, number / outside**index


def _prime_root(number: Number, index: int) -> Number:
    # A root of large index is rational, or of about that degree; only a power can be the first.
    if index > max(number._poly.numer().height_bits(), number._poly.denom().bit_length()):
        check_degree(index - 1)
    outside, inside = primitive_radicand(number._shrunk(), index)
    if inside == 1:
        return Number(outside)
    if inside == -1 and index > 2:  # x^index + 1 is reducible: its principal root is a root of unity
        unity = fmpz_poly.cyclotomic(2 * index)
        return root_at(unity, Radical(index, None, (fmpq(-1),), -1).ball) * outside
    base = None if inside.is_rational else inside._field
    axis = inside.sign() if inside.is_real else 0
    return Number._of_generator(Radical(index, base, tuple(inside._poly.coeffs()), axis)) * outside


def _rational_polynomial(polynomial: Any) -> fmpz_poly:
    if isinstance(polynomial, Sequence) and not isinstance(polynomial, str):
        polynomial = fmpq_poly([Number(c).as_fmpq() for c in polynomial])
    if not isinstance(polynomial, fmpq_poly | fmpz_poly):
        raise InputError("a polynomial must be an fmpq_poly, an fmpz_poly or its coefficients, lowest first")
    if polynomial.degree() < 1:
        raise InputError("a polynomial must have degree 1 or more to have a root")
    return fmpq_poly(polynomial).numer()


def _irreducible_factors(polynomial: Any) -> list[fmpz_poly]:
    poly = _rational_polynomial(polynomial)
    check_degree(poly.degree() // 4)  # factoring and isolating cost more than the field would
    return [factor for factor, _ in poly.factor()[1]]


def _root_number(factor: fmpz_poly, place: int) -> Number:
    """A root of an irreducible polynomial: in radicals if one or two square roots will do."""
    if factor.degree() == 1:
        return Number(fmpq(-factor[0], factor[1]))
    for c, b, a in _quadratic_factors(factor):
        for sign in (1, -1):
            root = (sqrt(b * b - 4 * a * c) * sign - b) / (2 * a)
            if root._as_root()[1] == place:
                return root
    return Number._of_generator(Root(tuple(factor.coeffs()), place))


def _quadratic_factors(poly: fmpz_poly) -> list[list[Any]]:
    """A quadratic itself, or the two factors of a quartic over a quadratic field, as coefficients."""
    if poly.degree() != 4:
        return [poly.coeffs()] if poly.degree() == 2 else []
    e, d, c, b, _ = (fmpq_poly(poly) / poly[4]).coeffs()
    # The resolvent's roots are the x₁x₂ + x₃x₄. With one, x₁x₂ and x₁ + x₂ are roots of rational quadratics.
    for value, _ in fmpq_poly([4 * c * e - d * d - b * b * e, b * d - 4 * e, -c, 1]).roots():
        for discriminant in (value * value - 4 * e, b * b - 4 * (c - value)):
            field = sqrt(discriminant)._field
            if field is not QQ:
                pieces = _polyfactor.factor(field, (fmpq_poly(poly),))
                return [[element(field, x) for x in _poly.coefficients(piece)] for piece, _ in pieces]
    return []


def evaluate_at(poly: fmpq_poly | fmpz_poly, point: Number) -> Number:
    """A rational polynomial's value at a number."""
    field = point._field
    if point._poly.degree() < 2:
        return element(field, field._reduce(fmpq_poly(poly)(point._poly)))
    value = fmpq_poly()
    for coefficient in reversed(poly.coeffs()):
        value = field._reduce(value * point._poly + coefficient)
    return element(field, value)


def roots_of(polynomial: Any, real: bool = False) -> list[Number]:
    """The distinct roots of a rational polynomial (an `fmpq_poly`, or coefficients, lowest first).

    >>> roots_of([-2, 0, 1])
    [-sqrt(2), sqrt(2)]
    """
    return [
        _root_number(factor, place)
        for factor in _irreducible_factors(polynomial)
        for place, root in enumerate(isolated_roots(tuple(factor.coeffs())))
        if not real or root.imag.is_zero()
    ]


def root_at(polynomial: Any, ball: Any) -> Number:
    """The root of a rational polynomial that `ball(precision)` encloses ever more tightly."""
    factor = vanishing_factor(_irreducible_factors(polynomial), lambda bits: acb(ball(bits)))
    check_degree(factor.degree())
    precision = 64
    while True:
        point = acb(ball(precision))
        places = [k for k, root in enumerate(isolated_roots(tuple(factor.coeffs()))) if root.overlaps(point)]
        if len(places) == 1:
            return _root_number(factor, places[0])
        precision *= 2


def root_of(polynomial: Any, near: NumberLike | str) -> Number:
    """The root of a rational polynomial (an `fmpq_poly`, or coefficients, lowest first) nearest a point.

    >>> root_of([-2, 0, 0, 1], "1.26") ** 3
    2
    """
    point = Number(near)
    factors = _irreducible_factors(polynomial)
    check_degree(min(factor.degree() for factor in factors))
    candidates = [
        (factor, place, root) for factor in factors for place, root in enumerate(isolated_roots(tuple(factor.coeffs())))
    ]
    precision = 32
    while len(candidates) > 1:
        if precision > _TIE_BITS + 4 * point._poly.denom().bit_length():
            raise InputError(f"{abbreviate(point, 60)} is as near to one root as to another: give more digits")
        candidates = [(f, place, refine_root(f, root, precision)) for f, place, root in candidates]
        with ctx.workprec(precision + 32):
            centre = point.ball(precision)
            distances = [abs(root - centre) for _, _, root in candidates]
            least = min(distance.upper() for distance in distances)
            candidates = [entry for entry, distance in zip(candidates, distances) if not distance > least]
        precision *= 2
    return _root_number(*candidates[0][:2])


def _conjugate_generator(generator: Generator) -> Number:
    value = Number._of_generator(generator)
    if generator.is_real:
        return value
    if isinstance(generator, Root):
        return Number._of_generator(generator.conjugate())
    assert isinstance(generator, Radical)
    radicand = element(generator.base or QQ, generator.radicand)
    if generator.axis == 0:
        return _prime_root(radicand.conjugate(), generator.index)
    return -value if generator.index == 2 else _prime_root(-radicand, generator.index) ** 2 / value


def conjugation(field: NumberField) -> Embedding:
    """Complex conjugation, as a map into the field itself if it is closed under it, else into one built on it."""
    if "conjugation" not in field._cache:
        if field.is_real or field._parent is None:
            return field._from_ancestor(field)
        below, generator = conjugation(field._parent), field._tower[-1]
        host, image = field, fmpq_poly()
        terms = [_conjugate_generator(generator) * generator.scale]
        if field._twist:
            terms.append(element(below.target, below.image) * field._twist)
        for term in terms:
            inclusion = include(host, term._field)
            image = inclusion.target._from_ancestor(host)(image) + inclusion(term._poly)
            host = inclusion.target
        field._cache["conjugation"] = Embedding(field, host, image)
    mirror: Embedding = field._cache["conjugation"]
    return mirror


def square_class(number: Number) -> tuple[Number, Number]:
    """(s, t) with √number = s·√t, for a positive number: s > 0 in its field, and t small, rational if it can be."""
    if number.is_rational:
        outside, inside = rational_power_part(number._poly[0])
        return Number(outside), Number(inside)
    if number._field._has_cheap_subfields:
        number = number._shrunk()
    if number._field.degree == 2:
        # If the norm is n², then t·(trace + 2n) = (t + n)².
        poly = number.minimal_polynomial()
        if poly[0] > 0 and poly[0].p.is_square() and poly[0].q.is_square():
            forms = []
            for n in (poly[0].sqrt(), -poly[0].sqrt()):
                outside, inside = rational_power_part(2 * n - poly[1])
                forms.append((abs(number + n) / (outside * inside), Number(inside)))
            return min(forms, key=lambda form: form[1])
    outside, rest = primitive_radicand(number)
    return Number(outside), rest
