"""Principal roots, roots of rational polynomials, and the smallest field that holds given numbers.

These call one another: a root is taken in its radicand's smallest field, and that field is built from radicals
wherever it can be. Each such call is in a smaller field than the last.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeVar

from flint import acb, arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from .._base.errors import InputError, abbreviate, require_integer
from .._base.precision import rising_precision, working_precision
from .._base.rational import ONE, ZERO, X, content, rational_power_part, smooth_factors
from .._fields.field import Field, Q
from .._fields.generators import Radical, Root, isolated_roots, refine_root
from .._fields.primes import generated_degree, least_factor_degree
from .._polys import dense, polyfactor
from .element import Element
from .extend import adjoin, check_degree, include, vanishing_factor
from .printing import number_text
from .square_roots import integer_root
from .subfields import radical_step, subfield_basis

_TIE_BITS = 4096  # a point this close to halfway between two roots is refused, not decided
E = TypeVar("E", bound=Element)


def principal_root(number: E, index: int) -> E:
    """The principal root, as a chain of roots of prime index."""
    index = require_integer("the index of a root", index, 1)
    if not number:
        return number
    if index == 2 and number.is_rational:
        return number._cast(_rational_sqrt(number._poly[0]))
    if number == 1:
        return number
    for prime, exponent in [(2, 1)] if index == 2 else smooth_factors(fmpz(index)):
        for _ in range(exponent):
            number = number._cast(prime_root(number, int(prime)))
    return number


@lru_cache(maxsize=1024)
def _rational_sqrt(value: fmpq) -> Element:
    outside, inside = rational_power_part(abs(value))
    square = inside if value > 0 else -inside
    if square == 1:
        return Element._of_rational(outside)
    return Element._of(adjoin(Q, integer_root(square))[0], X * outside)


def primitive_radicand(number: E, index: int = 2) -> tuple[fmpq, E]:
    """(s, t) with number = s^index · t for a rational s > 0 and t small integers in the tower basis."""
    field = number._field
    size = content(c * scale for c, scale in zip(field._coordinates([number._poly]).entries(), field._monomial_scales))
    outside = rational_power_part(size, index)[0]
    return outside, number / outside**index


def prime_root(number: Element, index: int) -> Element:
    """The principal root of a prime index."""
    # A root of large index is rational, or of about that degree; only a power can be the first.
    if index > max(number._poly.numer().height_bits(), number._poly.denom().bit_length()):
        check_degree(index - 1)
    outside, inside = primitive_radicand(shrunk(number) if _shrinks_quickly(number) else number, index)
    if inside == 1:
        return Element._of_rational(outside)
    if inside == -1 and index > 2:  # x^index + 1 is reducible: its principal root is a root of unity
        unity = fmpz_poly.cyclotomic(2 * index)
        return enclosed_root(unity, Radical(index, None, (fmpq(-1),), -1).ball) * outside
    base = None if inside.is_rational else inside._field
    axis = inside.sign() if inside.is_real else 0
    return Element._of_generator(Radical(index, base, tuple(inside._poly.coeffs()), axis)) * outside


def _shrinks_quickly(number: Element) -> bool:
    """False where the number's own field is large, has no radicals to show, and has long coordinates."""
    field = number._field
    if field._has_cheap_subfields or field._integer_modulus.height_bits() + number._poly.numer().height_bits() < 256:
        return True
    return generated_degree(field, [number._poly]) <= 4


def irreducible_factors(polynomial: fmpq_poly | fmpz_poly) -> list[fmpz_poly]:
    """The distinct factors over Q of a polynomial whose roots are wanted."""
    if polynomial.degree() < 1:
        raise InputError("a polynomial must have degree 1 or more to have a root")
    poly = fmpq_poly(polynomial).numer()
    check_degree(poly.degree() // 4)  # factoring and isolating cost more than the field would
    return [factor for factor, _ in poly.factor()[1]]


def root_by_place(factor: fmpz_poly, place: int) -> Element:
    """A root of an irreducible polynomial: in radicals if one or two square roots will do."""
    if factor.degree() == 1:
        return Element._of_rational(fmpq(-factor[0], factor[1]))
    for c, b, a in _quadratic_factors(factor):
        for sign in (1, -1):
            root = (principal_root(b * b - 4 * a * c, 2) * sign - b) / (2 * a)
            if root._as_root()[1] == place:
                return root
    return Element._of_generator(Root(tuple(factor.coeffs()), place))


def _quadratic_factors(poly: fmpz_poly) -> list[list[Element]]:
    """A quadratic itself, or the two factors of a quartic over a quadratic field, as coefficients."""
    if poly.degree() != 4:
        return [list(map(Element._of_rational, poly.coeffs()))] if poly.degree() == 2 else []
    e, d, c, b, _ = (fmpq_poly(poly) / poly[4]).coeffs()
    # The resolvent's roots are the x₁x₂ + x₃x₄. With one, x₁x₂ and x₁ + x₂ are roots of rational quadratics.
    for value, _ in fmpq_poly([4 * c * e - d * d - b * b * e, b * d - 4 * e, -c, 1]).roots():
        for discriminant in (value * value - 4 * e, b * b - 4 * (c - value)):
            field = principal_root(Element._of_rational(discriminant), 2)._field
            if field is not Q:
                pieces = polyfactor.factor(field, (fmpq_poly(poly),))
                return [[Element._of(field, x) for x in dense.coefficients(piece)] for piece, _ in pieces]
    return []


def evaluate_at(poly: fmpq_poly | fmpz_poly, point: E) -> E:
    """A rational polynomial's value at a number."""
    field = point._field
    if point._poly.degree() < 2:
        return point._of(field, field._reduce(fmpq_poly(poly)(point._poly)))
    value = fmpq_poly()
    for coefficient in reversed(poly.coeffs()):
        value = field._reduce(value * point._poly + coefficient)
    return point._of(field, value)


def enclosed_root(polynomial: fmpq_poly | fmpz_poly, ball: Callable[[int], acb | arb]) -> Element:
    """The root of a rational polynomial that `ball(precision)` encloses ever more tightly."""
    factor = vanishing_factor(irreducible_factors(polynomial), lambda bits: acb(ball(bits)))
    check_degree(factor.degree())
    for precision in rising_precision(64):
        point = acb(ball(precision))
        places = [k for k, root in enumerate(isolated_roots(tuple(factor.coeffs()))) if root.overlaps(point)]
        if len(places) == 1:
            return root_by_place(factor, places[0])
    raise AssertionError("the precisions do not run out")


def square_class(number: E) -> tuple[E, E]:
    """(s, t) with √number = s·√t, for a positive number: s > 0 in its field, and t small, rational if it can be."""
    if number.is_rational:
        outside, inside = rational_power_part(number._poly[0])
        return number._of_rational(outside), number._of_rational(inside)
    if number._field._has_cheap_subfields:
        number = shrunk(number)
    if number._field.degree == 2:
        # If the norm is n², then t·(trace + 2n) = (t + n)².
        poly = number.minimal_polynomial()
        if poly[0] > 0 and poly[0].p.is_square() and poly[0].q.is_square():
            forms = []
            for n in (poly[0].sqrt(), -poly[0].sqrt()):
                outside, inside = rational_power_part(2 * n - poly[1])
                forms.append(((number + n) * (number + n).sign() / (outside * inside), number._of_rational(inside)))
            return min(forms, key=lambda form: form[1])
    outside, rest = primitive_radicand(number)
    return number._of_rational(outside), rest


def nearest_root(polynomial: fmpq_poly | fmpz_poly, point: Element) -> Element:
    """The root of a rational polynomial nearest a point."""
    factors = irreducible_factors(polynomial)
    check_degree(min(factor.degree() for factor in factors))
    candidates = [
        (factor, place, root) for factor in factors for place, root in enumerate(isolated_roots(tuple(factor.coeffs())))
    ]
    for precision in rising_precision(32):
        if len(candidates) == 1:
            break
        if precision > _TIE_BITS + 4 * point._poly.denom().bit_length():
            raise InputError(
                f"{abbreviate(number_text(point), 60)} is as near to one root as to another: give more digits"
            )
        candidates = [(f, place, refine_root(f, root, precision)) for f, place, root in candidates]
        with working_precision(precision + 32):
            centre = point.ball(precision)
            distances = [abs(root - centre) for _, _, root in candidates]
            least = min(distance.upper() for distance in distances)
            candidates = [entry for entry, distance in zip(candidates, distances) if not distance > least]
    return root_by_place(*candidates[0][:2])


def shrunk(number: E) -> E:
    """A number rewritten in its smallest field."""
    field, (poly,) = shrink(number._field, [number._poly])
    return number._of(field, poly)


def express(number: Element, field: Field) -> fmpq_poly | None:
    """A number as an element of a field, or None if it is not there."""
    if number._field is field or number._field is Q:
        return number._poly
    number = shrunk(number)
    if field.degree % number._field.degree:
        return None
    inclusion = include(field, number._field)
    return inclusion(number._poly) if inclusion.target is field else None


def is_square_in(number: Element, field: Field) -> bool:
    """Whether a number has a square root in a field. One prime at which it has none settles it quickly."""
    value = express(number, field)
    if value is None:
        return False
    equation = [-value * value.denom() ** 2, ZERO, ONE]
    return least_factor_degree(field, equation, 16) == 1 and express(principal_root(number, 2), field) is not None


def shrink(field: Field, polys: list[fmpq_poly]) -> tuple[Field, list[fmpq_poly]]:
    """The smallest field that holds some elements, and the elements in it."""
    small = smallest_field(field, polys)
    if small is field or small is Q:
        return small, polys
    inclusion = include(field, small)
    return small, [inclusion.preimage(poly) for poly in polys]


def smallest_field(field: Field, polys: Sequence[fmpq_poly]) -> Field:
    """The subfield that some elements generate."""
    polys = [poly for poly in polys if poly.degree() > 0]
    if not polys:
        return Q
    basis = subfield_basis(field, polys)
    if basis is None:
        return field
    return _generated_by(field, tuple(tuple(poly.coeffs()) for poly in basis))


@lru_cache(maxsize=1024)
def _generated_by(field: Field, basis: tuple[tuple[fmpq, ...], ...]) -> Field:
    small = Q
    members = [Element._of(field, fmpq_poly(list(coefficients))) for coefficients in basis]
    while True:
        inclusion = include(field, small)
        outside = [x for x in members if inclusion.preimage(x._poly) is None]
        if not outside:
            return small
        radical = next(filter(None, (radical_step(inclusion, x) for x in outside)), None)
        step = principal_root(*radical) if radical else Element._of_generator(Root(*outside[0]._as_root()))
        small = include(small, step._field).target
