"""The exact factor of a polynomial that has a chosen subset of its roots.

The conjugates of the factor are among the products over all like subsets, for all conjugates of the polynomial.
So sums over those are rational, and balls round them to integers: the minimal polynomial N of one coefficient γ,
and for each other coefficient c the polynomial R with c = R(γ)/N'(γ).
"""

from collections.abc import Callable
from functools import cache, partial
from itertools import combinations, count, product
from math import comb

from flint import acb, acb_poly, fmpq_poly, fmpz, fmpz_poly

from numfield._internal import (
    check_degree,
    common_denominator,
    dense,
    evaluate_at,
    rising_precision,
    root_at,
    vanishing_factor,
    working_precision,
)

from .._polynomials.laurent import Laurent
from .generator import FIRST_PRECISION, Conjugates, TapCombination, centred, mixture, smallest_combination
from .roots import ball_roots

RootChoice = Callable[[int], list[acb]]  # from a precision to enclosures of the chosen roots
_WORTH_A_SEARCH = 16  # the degree from which a small generator is sought


def in_cosine(p: Laurent) -> Laurent:
    """The polynomial g with g(z + 1/z) = p, for p symmetric about 0."""
    last = before = Laurent()
    for power in range(p.high, 0, -1):  # Clenshaw's recurrence
        last, before = last.shift(1) - before + p[power], last
    return last.shift(1) - 2 * before + p[0]


def substitute(g: Laurent, value: Laurent) -> Laurent:
    """g(value), for an ordinary polynomial g."""
    result = Laurent()
    for power in range(g.high, -1, -1):
        result = result * value + g[power]
    return result


def subset_factor(p: Laurent, chosen: RootChoice, paired: bool) -> Laurent:
    """The monic polynomial with the chosen roots of a square-free p.

    `paired` says that p is symmetric and that one of each pair {w, 1/w} is chosen, which leaves far fewer
    conjugates. The caller checks the result.
    """
    size = p.span // 2 if paired else len(chosen(64))
    degree = p._field.degree * (2**size if paired else comb(p.span, size) // 2)
    check_degree(degree)
    p = p.monic()
    multiplier = common_denominator(p._parts)  # makes every factor's coefficients algebraic integers
    conjugates = cache(partial(_conjugate_factors, p, size, paired))
    for mix in count():
        combination = mixture(size, multiplier, mix)
        if mix == 0 and paired and degree >= _WORTH_A_SEARCH and p._field.degree == 1 and p(1):
            combination = smallest_combination(combination, conjugates, common_denominator((p / p(1))._parts))
        norm, numerators = _rational_representation(conjugates, combination, multiplier)

        def primitive(precision: int, combination: TapCombination = combination) -> acb:
            with working_precision(precision):
                return combination(acb_poly.from_roots(chosen(precision)), p._field._theta_ball(precision))

        factors = {tuple(factor.coeffs()): power for factor, power in norm.factor()[1]}
        minimal = vanishing_factor([fmpz_poly(list(key)) for key in factors], primitive)
        if factors[tuple(minimal.coeffs())] == 1:
            break
    polynomial, mean, step = centred(minimal)

    def generator(precision: int) -> acb:
        with working_precision(precision):
            return (primitive(precision) - mean) / step

    gamma = root_at(polynomial, generator) * step + mean
    inverse = 1 / (evaluate_at(norm.derivative() % minimal, gamma) * multiplier)
    return Laurent([*(evaluate_at(numerator % minimal, gamma) * inverse for numerator in numerators), 1])


def _conjugate_factors(p: Laurent, size: int, paired: bool, precision: int) -> list[tuple[acb, acb_poly]] | None:
    """Each conjugate of θ, with the monic factor of each like subset of the roots; None if those do not separate."""
    source = in_cosine(p.shift(-size)) if paired else p
    elements = [fmpq_poly()] * source.low + dense.coefficients(source._over(p._field)._parts)
    found = []
    with working_precision(precision):
        for theta in p._field._theta_conjugates(precision):
            roots = ball_roots(acb_poly([acb_poly(c)(theta) for c in elements]), precision)
            if roots is None:
                return None
            subsets = product(*map(reciprocal_pair, roots)) if paired else combinations(roots, size)
            found += [(theta, acb_poly.from_roots(list(subset))) for subset in subsets]
    return found


def _rational_representation(
    conjugates: Conjugates, combination: TapCombination, multiplier: fmpz
) -> tuple[fmpz_poly, list[fmpz_poly]]:
    """The polynomial N of the combination γ, and the R of each lower coefficient of the factor times the multiplier."""
    for precision in rising_precision(FIRST_PRECISION):
        with working_precision(precision):
            leaves = [
                (acb_poly([-combination(factor, theta), 1]), [acb_poly([c * multiplier]) for c in factor.coeffs()[:-1]])
                for theta, factor in conjugates(precision) or ()
            ]
            while len(leaves) > 1:
                (f, r), (g, s), *leaves = leaves
                leaves.append((f * g, [a * g + b * f for a, b in zip(r, s)]))
            polys = [poly.unique_fmpz_poly() for norm, numerators in leaves for poly in (norm, *numerators)]
        if polys and all(poly is not None for poly in polys):
            return polys[0], polys[1:]
    raise AssertionError("the precisions do not run out")


def reciprocal_pair(x: acb) -> tuple[acb, acb]:
    """The two w with w + 1/w = x, in no particular order."""
    square = x * x - 4
    root = square.sqrt() if square.real.mid() >= 0 else (-square).sqrt() * acb(0, 1)
    return (x + root) / 2, (x - root) / 2
