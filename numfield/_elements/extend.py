"""Building fields: adjoining a generator, and joining two fields.

All fields lie in the complex numbers and all maps here are inclusions, so they agree with one another.
"""

import copyreg
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeVar

from flint import acb, acb_poly, fmpq, fmpq_poly, fmpz, fmpz_poly

from .._base.limits import check_limit, get_limits
from .._base.precision import rising_precision, working_precision
from .._base.progress import progress
from .._base.rational import ONE, X
from .._fields import large
from .._fields.field import Embedding, Field, Q, base_of
from .._fields.generators import Generator, Radical
from .._fields.primes import least_factor_degree
from .._polys import dense
from .._polys.polyfactor import is_squarefree, twists
from .._polys.polygcd import gcd
from .square_roots import integer_root, least_radicands, place_among, square_classes, with_new_root

P = TypeVar("P", fmpz_poly, fmpq_poly)


def check_degree(degree: int) -> None:
    """Refuse a field past the limit."""
    check_limit("field_degree", degree, "a number field of degree {} or more")


def vanishing_factor(factors: Sequence[P], ball: Callable[[int], acb]) -> P:
    """The one among coprime rational polynomials that vanishes at a number, given that one does."""
    for precision in rising_precision(64):
        if len(factors) <= 1:
            break
        with working_precision(precision):
            point = ball(precision)
            factors = [factor for factor in factors if acb_poly(factor)(point).contains(0)]
    return factors[0]


def adjoin(field: Field, generator: Generator) -> tuple[Field, fmpq_poly]:
    """The field, or one built on it, that holds the generator; and scale·generator in it."""
    larger, value = _adjoin(field, generator)
    check_degree(larger.degree)
    return larger, value


def adjoined_field(field: Field, generator: Generator) -> Field:
    """Rebuild a pickled field."""
    return _adjoin(field, generator)[0]


copyreg.pickle(Field, lambda field: "Q" if field is Q else (adjoined_field, (field._parent, field._tower[-1])))


@lru_cache(maxsize=2048)
def _adjoin(field: Field, generator: Generator) -> tuple[Field, fmpq_poly]:
    if generator in field._tower:
        owner = field
        while owner._tower[-1] != generator:
            owner = owner._parent or Q
        return field, field._from_ancestor(owner)(X - owner._parent_image * owner._twist)
    equation = generator.equation()
    if generator.base is not None:
        inclusion = _include(field, base_of(generator))
        if inclusion.target is not field:
            return adjoin(inclusion.target, generator)
        equation = [inclusion(coefficient) for coefficient in equation]
    elif field is Q:
        check_degree(len(equation) - 1)
        return Field(fmpz_poly([c[0].p for c in equation]), Q, generator, equation), X
    elif field._squares and isinstance(generator, Radical) and generator.square is not None:
        return _adjoin_square_root(field, generator, generator.square)
    return _adjoin_root(field, generator, equation)


def _adjoin_square_root(field: Field, generator: Radical, square: fmpz) -> tuple[Field, fmpq_poly]:
    """Adjoin the root of an integer to a field of such roots. It is a multiple of a product of them, or else new."""
    place = place_among(square, square_classes(field._squares))
    if place is None:
        check_degree(2 * field.degree)
        return with_new_root(field, generator, square)
    root, product, turns = ONE, fmpz(1), 0
    for k, other in enumerate(field._squares):
        if place >> k & 1:
            root = field._multiply(root, _adjoin(field, field._tower[k])[1])
            product, turns = product * other, turns + (other < 0)
    return field, root * (fmpq((square * product).isqrt(), abs(product)) * (-1) ** (turns // 2))


def _adjoin_root(field: Field, generator: Generator, equation: list[fmpq_poly]) -> tuple[Field, fmpq_poly]:
    """Take γ = y + twist·θ with a square-free norm, y being the equation's root: then γ generates both."""
    least = least_factor_degree(field, equation)
    check_degree(field.degree * least)
    if least == 1 and field.degree > 16 and isinstance(generator, Radical) and generator.index == 2:
        root = large.square_root(-equation[0], field._integer_modulus)
        if root is not None:
            with working_precision(64):
                return field, root if (field._ball(root, 64) / generator.ball(64)).real > 0 else -root
    progress(f"building a field of degree {field.degree * least} or more")
    irreducible = least == len(equation) - 1
    if field.degree * (len(equation) - 1) > 8 * get_limits().field_degree:
        check_degree(field.degree * (len(equation) - 1))
    poly = dense.from_coefficients(field, equation)
    is_rational = not any(poly[1:])
    for twist in twists():
        if twist or not is_rational:
            moved = dense.translate(field, poly, -twist)
            modulus = dense.conjugate_product(field, moved)
            if is_squarefree(modulus):
                break
    if not irreducible:
        factors = [factor for factor, _ in modulus.factor()[1]]
        modulus = vanishing_factor(
            factors, lambda bits: generator.ball(bits) * generator.scale + field._theta_ball(bits) * twist
        )
        check_degree(modulus.degree())
        if len(factors) > 1:
            moved = gcd(field, moved, (fmpq_poly(modulus),))
            equation = dense.coefficients(dense.translate(field, moved, twist))
    if len(equation) == 2:
        return field, -equation[0]
    larger = Field(modulus, field, generator, equation, twist)
    numerator = dense.conjugate_product(field, moved, with_theta=True)
    larger._parent_image = larger._divide(fmpq_poly(numerator), larger._modulus.derivative())
    return larger, X - larger._parent_image * twist


@lru_cache(maxsize=2048)
def _include(host: Field, field: Field) -> Embedding:
    if field._tower == host._tower[: len(field._tower)]:
        ancestor = host
        while ancestor.degree > field.degree:
            ancestor = ancestor._parent or Q
        return Embedding(field, host, host._from_ancestor(ancestor).image)
    below = _include(host, (field._parent or Q))
    larger, value = adjoin(below.target, field._tower[-1])
    if field._twist:
        value = value + larger._from_ancestor(below.target)(below.image) * field._twist
    return Embedding(field, larger, value)


def include(host: Field, guest: Field) -> Embedding:
    """The inclusion of the guest in the host, or in the smallest field built on the host that holds it."""
    embedding = _include(host, guest)
    check_degree(embedding.target.degree)
    return embedding


def _rank(field: Field) -> tuple[int, list[fmpz], bool]:
    return field.degree, [-abs(c) for c in field._integer_modulus.coeffs()], field.is_real


def quadratic_field(square: int) -> Field:
    """The field whose θ is the principal root of a square-free integer other than 1."""
    return adjoin(Q, integer_root(fmpz(square)))[0]


def field_of_roots(squares: Sequence[fmpz]) -> Field:
    """The field of the roots of some independent integers, built on its least radicands, so that θ is small."""
    field = Q
    for square in least_radicands(squares):
        field = adjoin(field, integer_root(square))[0]
    return field


@lru_cache(maxsize=2048)
def _plain_join(first: Field, second: Field) -> Field | None:
    """The join of two fields of square roots, if it is new and large enough for the size of its θ to matter."""
    squares = list(first._squares)
    for square in second._squares:
        if place_among(square, square_classes(squares)) is None:
            squares.append(square)
            check_degree(2 ** len(squares))
    is_new = len(squares) > max(len(first._squares), len(second._squares))
    return field_of_roots(squares) if is_new and len(squares) >= 3 else None


def join(first: Field, second: Field) -> tuple[Embedding, Embedding]:
    """The inclusions of two fields in the smallest field that holds both."""
    if first._squares and second._squares and (plain := _plain_join(first, second)):
        return include(plain, first), include(plain, second)
    if first.degree < second.degree or (first.degree == second.degree and _rank(first) < _rank(second)):
        guest = include(second, first)
        return guest, guest.target._from_ancestor(second)
    guest = include(first, second)
    return guest.target._from_ancestor(first), guest
