"""The exact factor of a polynomial that has a chosen subset of its roots.

The conjugates of the factor are among the products over all like subsets, for all conjugates of the polynomial.
So sums over those are rational, and balls round them to integers: the minimal polynomial N of one coefficient γ,
and for each other coefficient c the polynomial R with c = R(γ)/N'(γ).
"""

from collections.abc import Callable
from itertools import combinations, count, product
from math import comb

from flint import acb, acb_poly, fmpq, fmpq_poly, fmpz, fmpz_poly

from numfield._internal import (
    ONE,
    X,
    check_degree,
    common_denominator,
    dense,
    evaluate_at,
    rising_precision,
    root_at,
    smooth_factors,
    vanishing_factor,
    working_precision,
)

from .._polynomials.laurent import Laurent
from .roots import ball_roots

RootChoice = Callable[[int], list[acb]]  # from a precision to enclosures of the chosen roots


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
    check_degree(p._field.degree * (2**size if paired else comb(p.span, size) // 2))
    p = p.monic()
    multiplier = common_denominator(p._parts)  # makes every factor's coefficients algebraic integers
    for mix in count():
        norm, numerators = _rational_representation(p, size, paired, multiplier, mix)

        def primitive(precision: int, mix: int = mix) -> acb:
            with working_precision(precision):
                factor = acb_poly.from_roots(chosen(precision)) * multiplier
                return _mixture(factor, p._field._theta_ball(precision), mix)

        factors = {tuple(factor.coeffs()): power for factor, power in norm.factor()[1]}
        minimal = vanishing_factor([fmpz_poly(list(key)) for key in factors], primitive)
        if factors[tuple(minimal.coeffs())] == 1:
            break
    # The generator is γ about the mean of its conjugates, scaled down as far as it stays integral.
    mean = fmpq(-minimal[minimal.degree() - 1], minimal.degree())
    centred = fmpq_poly(minimal)(X + mean)
    step = _common_scale(centred)

    def generator(precision: int) -> acb:
        with working_precision(precision):
            return (primitive(precision) - mean) / step

    gamma = root_at(centred(X * step), generator) * step + mean
    inverse = 1 / (evaluate_at(norm.derivative() % minimal, gamma) * multiplier)
    return Laurent([*(evaluate_at(numerator % minimal, gamma) * inverse for numerator in numerators), 1])


def _common_scale(poly: fmpq_poly) -> fmpz:
    """A large integer whose k-th power divides the numerator of the k-th coefficient from the top."""
    tops = [c.p for c in reversed(poly.coeffs()[:-1])]
    scale = fmpz(1)
    for prime, _ in smooth_factors(fmpz_poly(tops).content() or fmpz(1)):
        while all(top % (scale * prime) ** k == 0 for k, top in enumerate(tops, 1)) and any(tops):
            scale *= prime
    return scale


def _mixture(factor: acb_poly, theta: acb, mix: int) -> acb:
    """The candidate primitive element: the sum of the roots, then ever more general combinations."""
    total = acb(0)
    for coefficient in factor.coeffs()[:-1]:
        total = total * mix + coefficient
    return total + theta * mix


def _rational_representation(
    p: Laurent, size: int, paired: bool, multiplier: fmpz, mix: int
) -> tuple[fmpz_poly, list[fmpz_poly]]:
    source = in_cosine(p.shift(-size)) if paired else p
    elements = [fmpq_poly()] * source.low + dense.coefficients(source._over(p._field)._parts)
    for precision in rising_precision(256):
        with working_precision(precision):
            leaves = []
            for theta in p._field._theta_conjugates(precision):
                roots = ball_roots(acb_poly([acb_poly(c)(theta) for c in elements]), precision)
                if roots is None:
                    break
                subsets = product(*map(reciprocal_pair, roots)) if paired else combinations(roots, size)
                for subset in subsets:
                    factor = acb_poly.from_roots(list(subset)) * multiplier
                    linear = acb_poly([-_mixture(factor, theta, mix), 1])
                    leaves.append((linear, [acb_poly(ONE) * c for c in factor.coeffs()[:-1]]))
            else:
                while len(leaves) > 1:
                    (f, r), (g, s), *leaves = leaves
                    leaves.append((f * g, [a * g + b * f for a, b in zip(r, s)]))
                polys = [poly.unique_fmpz_poly() for poly in (leaves[0][0], *leaves[0][1])]
                if all(poly is not None for poly in polys):
                    return polys[0], polys[1:]
    raise AssertionError("the precisions do not run out")


def reciprocal_pair(x: acb) -> tuple[acb, acb]:
    """The two w with w + 1/w = x, in no particular order."""
    square = x * x - 4
    root = square.sqrt() if square.real.mid() >= 0 else (-square).sqrt() * acb(0, 1)
    return (x + root) / 2, (x - root) / 2
