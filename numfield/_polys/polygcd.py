"""The modular gcd of polynomials over a number field.

Let a and b have coefficients in Z[θ], let g be their monic gcd, and m θ's polynomial. Then lc(a)·g, a/g
and b/g have algebraic integer coefficients, so their products with m'(θ) lie in Z[θ][z]. Those are found
modulo primes and lifted by Chinese remaindering, with no rational reconstruction, until multiplying
back proves them. The lifted g is not zero modulo those primes, and no common divisor has a higher degree than it has.
"""

from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import zip_longest
from typing import TypeVar

from flint import (
    fmpq_poly,
    fmpz,
    fmpz_mod_poly_ctx,
    fmpz_poly,
    fq_default_ctx,
    fq_default_poly,
    fq_default_poly_ctx,
    nmod_mat,
    nmod_poly,
)

from .._base.progress import progress
from .._base.rational import ONE, primes_below
from .._fields.field import Field, padded
from .._fields.primes import Lift, SplitPrime, split_primes
from . import dense
from .dense import Parts
from .quadratic_gcd import quadratic_gcd

Integral = list[fmpz_poly]
# The three products with m'(θ), side by side in one polynomial for each power of θ; and the gcd's degree.
ModularImage = tuple[list[nmod_poly], int]
_ZERO = fmpz_poly()
_SHORT = 48  # terms, up to which one product of long integers is quicker than one of polynomials
Finite = TypeVar("Finite", nmod_poly, fq_default_poly)


def gcd(field: Field, a: Parts, b: Parts) -> Parts:
    """The monic greatest common divisor of two non-zero polynomials."""
    if len(a) == 1 and len(b) == 1:
        return (a[0].gcd(b[0]),)
    if len(a) == len(b) == 2 and (quick := quadratic_gcd(field, a, b)):
        return quick
    first, second = dense.length(a), dense.length(b)
    if first > second:
        a, b, first, second = b, a, second, first
    if first == 1:
        return (ONE,)
    if field.degree > 16 and (shared := reduce(fmpq_poly.gcd, (*a, *b))).degree() > 0:  # such as a filter's (1 + z)^n
        left, right = (tuple([part / shared for part in parts]) for parts in (a, b))
        return dense.multiply(field, gcd(field, left, right), (shared,))
    return _lifted_gcd(field, a, b, first, second)


def _lifted_gcd(field: Field, a: Parts, b: Parts, first: int, second: int) -> Parts:
    """The monic gcd of polynomials of so many terms, the shorter first."""
    both = side_by_side(a, b, first)
    lift, best = Lift(), first
    for prime, solve in _reductions(field):
        image = solve(both, first, second)
        if image is None or image[1] > best:
            continue
        residues, degree = image
        if degree == 0:
            return (ONE,)
        if field.degree > 16 and degree == first - 1:  # lifting would find a again, times a long constant
            common = dense.monic(field, a)
            if dense.equal(dense.multiply(field, common, dense.quotient(field, b, common)), b):
                return common
        if degree < best:
            lift, best = Lift(), degree
        if lift.add(residues, prime) and _multiplies_back(field, lift, both, degree):
            lifted = [part.truncate(degree + 1) for part in lift.values]
            return dense.over_element(field, lifted, fmpz_poly([part[degree] for part in lifted]))
        progress("finding a greatest common divisor")
    raise AssertionError("the primes do not run out")


def side_by_side(a: Parts, b: Parts, shift: int) -> Integral:
    """The sum a + z^shift·b, once each is cleared of its denominator. One call of FLINT then serves both."""
    pairs = zip_longest(dense.integer_parts(a)[0], dense.integer_parts(b)[0], fillvalue=_ZERO)
    return [p + q.left_shift(shift) for p, q in pairs]


def _multiplies_back(field: Field, lift: Lift, both: Integral, degree: int) -> bool:
    """Whether the lifted gcd times the lifted cofactors is a and b, but for a constant."""
    common = [part.truncate(degree + 1) for part in lift.values]
    cofactors = [part.right_shift(degree + 1) for part in lift.values]
    modulus, size = field._integer_modulus, dense.length(both)
    constant = fmpz_poly([part[degree] for part in common]) * modulus.derivative() % modulus
    bits = [max([part.height_bits() for part in parts]) for parts in (common, cofactors, [constant], both)]
    bound = 2 << max(bits[0] + bits[1], bits[2] + bits[3]) + field._growth_bits + size.bit_length()
    if bound <= lift.modulus:  # which divides each coefficient of the difference, and those are below the bound
        return True
    if size > _SHORT:
        g, rest, whole = [tuple([fmpq_poly(part) for part in parts]) for parts in (common, cofactors, both)]
        return dense.equal(dense.multiply(field, g, rest), dense.scale(field, whole, fmpq_poly(constant)))
    point = fmpz(2 * bound)  # the difference has no root so large, unless it is zero
    g, rest, whole = [fmpz_poly([part(point) for part in parts]) for parts in (common, cofactors, both)]
    return not (g * rest - constant * whole) % modulus


def _reductions(field: Field) -> Iterator[tuple[int, Callable[[Integral, int, int], ModularImage | None]]]:
    """Primes, each with the way to find the gcd modulo it: split primes while they last, then any."""
    for place in split_primes(field):
        yield place.prime, partial(_image_at_roots, place)
    for prime in primes_below(2**61):
        yield prime, partial(_image_in_extensions, field, prime)


def _gcd_and_cofactors(both: Finite, first: int, second: int) -> tuple[Finite, int] | None:
    """Over a finite field: lc(a)·g, a/g and b/g side by side, and the degree of g. None if a or b lost its degree."""
    a = both.truncate(first)
    if a.length() < first or both.length() < first + second:
        return None
    common = a.gcd(both.right_shift(first))
    size = common.length()
    return common * a[first - 1] + (both // common).left_shift(size), size - 1


def _image_at_roots(place: SplitPrime, both: Integral, first: int, second: int) -> ModularImage | None:
    values, degrees = [], set()
    for image in place.values(both):
        if (found := _gcd_and_cofactors(image, first, second)) is None:
            return None
        if found[1] == 0:
            return [], 0
        values.append(found[0])
        degrees.add(found[1])
    return (place.interpolated(values), degrees.pop()) if len(degrees) == 1 else None


def _image_in_extensions(field: Field, prime: int, both: Integral, first: int, second: int) -> ModularImage | None:
    n = field.degree
    modulus = nmod_poly(field._integer_modulus, prime)
    factors = modulus.factor()[1]
    if any(multiplicity > 1 for _, multiplicity in factors):
        return None
    elements = [nmod_poly(list(column), prime) for column in zip(*[padded(part, first + second) for part in both])]
    total = [nmod_poly([], prime)] * (first + second + 1)
    degrees = set()
    for factor, _ in factors:
        defining = fmpz_mod_poly_ctx(prime)([int(c) for c in factor.coeffs()])
        finite = fq_default_ctx(modulus=defining, fq_type="FQ_NMOD", check_prime=False, check_modulus=False)
        image = fq_default_poly_ctx(finite)([finite([int(c) for c in (e % factor).coeffs()]) for e in elements])
        if (found := _gcd_and_cofactors(image, first, second)) is None:
            return None
        packed, degree = found
        if degree == 0:
            return [], 0
        degrees.add(degree)
        # Modulo this factor f, m' is f'·m/f; modulo the others, m/f is 0.
        rest, slope = modulus // factor, factor.derivative()
        for k, value in enumerate(packed.coeffs()):
            total[k] = total[k] + nmod_poly(value.to_list(), prime) * slope % factor * rest
    if len(degrees) > 1:
        return None
    table = nmod_mat([padded(element, n) for element in total], prime).transpose().tolist()
    return [nmod_poly(row, prime) for row in table], degrees.pop()
