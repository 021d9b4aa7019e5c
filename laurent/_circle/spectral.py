"""The Fejér–Riesz factorisation, exactly or in balls.

Given p ≥ 0 on the unit circle, returns c > 0 and d with p = c·d·d*. Write p as a monomial times e²·s with s
square-free: e goes into d whole, and the irreducible factors of s pair off as f and f*. Only a factor that is its
own partner needs a larger field; in balls, its half is a product over isolated roots.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from math import inf, prod

from flint import acb, acb_poly

from numfield import ImpossibleError, LimitError, Number, NumberField, field_of, get_limits, limits, sqrt
from numfield._internal import abbreviate, certify, rising_precision, working_precision

from .._polynomials.laurent import Laurent, require_laurent, z
from .._ring.smallest import smallest
from .._ring.symmetry import Symmetry
from .balls import BallLaurent
from .roots import negative_frequency, root_balls, sorted_roots, squarefree_part, squarefree_pieces
from .subset import in_cosine, reciprocal_pair, subset_factor, substitute


@dataclass(frozen=True)
class SpectralFactor:
    """The result of `fejer_riesz` for a polynomial: p = constant·factor·factor*.

    Attributes
    ----------
    constant : Number
        A positive number.
    factor : Laurent
        The factor, whose lowest power is 0.

    Examples
    --------
    >>> fejer_riesz(z + 2 + 1 / z)
    SpectralFactor(constant=1, factor=z + 1)
    """

    constant: Number
    factor: Laurent


def fejer_riesz(
    p: Laurent, field: NumberField | None = None, *, symmetric: bool = False, extend: bool = True
) -> SpectralFactor:
    """The scalar case of `laurent.fejer_riesz`."""
    plan = plan_factor(p, field, symmetric)
    if plan.residue and not extend:
        product, kind = prod(plan.residue, start=Laurent(1)), "a symmetric d" if symmetric else "d"
        centred = abbreviate(product.shift(-product.span // 2), 400)
        raise ImpossibleError(f"the residue {centred} is not c*d*adjoint(d) for {kind} over {plan.field}")
    return plan.exact()


@dataclass(frozen=True)
class FactorPlan:
    """A factor of p: the part that is `known` in the field, times one half of each polynomial in the `residue`.

    The half has the roots inside the circle or, if it is to be `symmetric`, those with z + 1/z above the real axis.
    """

    p: Laurent
    field: NumberField
    known: Laurent
    residue: tuple[Laurent, ...]
    symmetric: bool

    @property
    def span(self) -> int:
        """The factor's span. Its lowest power is 0."""
        return self.p.span // 2

    @property
    def is_real(self) -> bool:
        """Whether the factor is sure to be real."""
        return self.known.is_real and all(f.is_real and not self.symmetric for f in self.residue)

    def symmetry(self) -> Symmetry | None:
        """The factor's symmetry type, if it is sure to have one."""
        kind = None if self.residue and not self.symmetric else self.known.symmetry()
        return kind and Symmetry(kind.sign, self.span)

    def exact(self) -> SpectralFactor:
        """The factor, in as large a field as it needs."""
        if not self.p:
            return SpectralFactor(Number(1), self.p)
        factor = prod(map(_symmetric_half if self.symmetric else _inner_half, self.residue), start=self.known)
        square = factor * factor.adjoint()
        constant = self.p[self.p.high] / square[square.high]
        certify(square * constant == self.p and constant > 0, "p = c·d·d*")
        return SpectralFactor(constant, factor)

    def small(self) -> SpectralFactor | None:
        """The exact factor; None if it takes the field past `frame_degree`. The degree can double with every root."""
        bounds = get_limits()
        most = min(max(bounds.frame_degree, self.field.degree), bounds.field_degree)
        with unless_field_too_large(), limits(field_degree=most):
            return self.exact()
        return None

    def at(self, precision: int) -> BallLaurent:
        """The factor times the square root of its constant, in balls."""
        precision += 2 * self.span  # a product over roots cancels about this many bits
        with working_precision(precision):
            factor = BallLaurent.of(self.known if self.p else 0)
            for f in self.residue:
                if self.symmetric:
                    for root in _upper_roots(f, precision) or ():
                        factor *= BallLaurent([1, -root, 1])
                else:
                    factor *= BallLaurent(acb_poly.from_roots(_inner_roots(f, precision)))
            factor = factor.real_part() if self.is_real else factor
            return factor * (self.p[0].ball(precision).real / factor.energy()).sqrt() if self.p else factor


def plan_factor(
    p: Laurent, field: NumberField | None = None, symmetric: bool = False, most_degree: float = inf
) -> FactorPlan:
    """All of the factorisation that needs no larger field. The first arguments are those of `fejer_riesz`.

    In a field past `most_degree`, where that is slow and seldom of use, no factors are looked for but repeated ones.
    """
    p = require_laurent("p", p)
    if p != p.adjoint():
        raise ImpossibleError(f"{abbreviate(p)} is not real on the unit circle")
    given, p = p, smallest(p._plain())
    known, odd, own = Laurent(1), Laurent(1), NumberField._of(p._field)
    for piece, multiplicity in squarefree_pieces(p) if p else ():
        known, odd = known * piece ** (multiplicity // 2), odd * piece ** (multiplicity % 2)
    has_one_sign = not odd.span and p[0] > 0  # the sign changes only at a zero of odd multiplicity
    if not has_one_sign and (turn := negative_frequency(given)) is not None:
        raise ImpossibleError(f"{abbreviate(given)} is negative on the unit circle, at z = exp(i*pi*{turn})")
    if symmetric and p.symmetry() is None:
        raise ImpossibleError(f"{abbreviate(p)} has no symmetry, so no symmetric factor")
    if not odd.span:
        return FactorPlan(p, own, known, (), symmetric)
    field = field_of(own, field or 1, conjugates=True)
    half, residue = _pair_off(odd, field, symmetric) if field.degree <= most_degree else (Laurent(1), [odd])
    return FactorPlan(p, field, known * half, tuple(residue[::-1]), symmetric)


def has_symmetric_factor(p: Laurent) -> bool:
    """Whether p ≥ 0 is c·d·d* for a symmetric d, which may be complex: whether no real root has odd multiplicity."""
    return not p or (p.symmetry() is not None and _upper_roots(squarefree_part(p, odd_only=True), 64) is not None)


def _pair_off(odd: Laurent, field: NumberField, symmetric: bool) -> tuple[Laurent, list[Laurent]]:
    """One of each pair f, f* of factors of a square-free polynomial with no zero on the circle; and the others."""
    waiting = [factor for factor, _ in odd._factor_over(field).factors]
    half, residue = Laurent(1), []
    while waiting:
        factor = waiting.pop()
        partner, mirror = factor.adjoint().monic(), factor.reflect().monic()
        if symmetric and mirror != factor and partner in (factor, mirror):  # only with its mirror image is it real
            waiting.remove(mirror)
            residue.append(factor * mirror)
        elif partner == factor:
            residue.append(factor)
        elif mirror != partner and mirror in waiting:  # with its mirror image the factor is symmetric
            for other in (partner, mirror, mirror.adjoint().monic()):
                waiting.remove(other)
            half *= factor * mirror
        else:
            waiting.remove(partner)
            half *= factor if factor[0] * factor[0].conjugate() <= 1 else partner
    return half, residue


@contextmanager
def unless_field_too_large() -> Iterator[None]:
    """Leave the block, with no error, if it meets the limit on a field's degree."""
    try:
        yield
    except LimitError as error:
        if error.limit != "field_degree":
            raise


def frame_share(parts: int) -> AbstractContextManager[object]:
    """Within the block, `frame_degree` is divided by so many."""
    return limits(frame_degree=max(get_limits().frame_degree // parts, 1))


def _inner_half(f: Laurent) -> Laurent:
    """The factor with the roots inside the circle, in radicals if it has one or two."""
    if f.span == 2 and not f.is_real:
        f = f.monic()
        roots = [(sign * sqrt(f[1] ** 2 - 4 * f[0]) - f[1]) / 2 for sign in (1, -1)]
        return z - next(root for root in roots if root * root.conjugate() < 1)
    if f.span <= 4 and f.is_real:
        return radical_half(f.shift(-f.span // 2)).monic()
    return subset_factor(f, lambda precision: sorted_roots(f, precision)[0], paired=f.is_real)


def _inner_roots(f: Laurent, precision: int) -> list[acb]:
    """The roots of f inside the circle. A real f is a polynomial of half the degree in z + 1/z."""
    if f.is_real:
        pairs = map(reciprocal_pair, _roots_in_cosine(f, precision))
        if len(roots := [w for pair in pairs for w in pair if abs(w) < 1]) == f.span // 2:
            return roots
    return sorted_roots(f, precision)[0]


def _roots_in_cosine(f: Laurent, precision: int) -> list[acb]:
    return root_balls(in_cosine(f.shift(-f.span // 2)), precision)


def radical_half(p: Laurent) -> Laurent:
    """The d with d(1) = 1, d·d* = p/p(1) and no root outside the circle, for a real p ≥ 0 on it with p.high ≤ 2."""
    # d(1) and d(-1) give the sums of d's even and odd taps, and p's last tap is the product of d's ends.
    at_minus_one = sqrt(p(-1) / p(1))
    if p.high == 1:
        return Laurent([1 - at_minus_one, 1 + at_minus_one]) / 2
    ends = (1 + at_minus_one) / 2
    gap = sqrt(ends * ends - 4 * p[2] / p(1))
    return Laurent([(ends - gap) / 2, 1 - ends, (ends + gap) / 2])


def _symmetric_half(f: Laurent) -> Laurent:
    """For a real symmetric f = g(z + 1/z): the factor of g with the roots in the upper half plane."""
    if _upper_roots(f, 64) is None:
        raise ImpossibleError(f"the residue {abbreviate(f, 400)} has a real root, so no symmetric factor")
    g = in_cosine(f.shift(-f.span // 2)).monic()

    def upper(precision: int) -> list[acb]:
        return _upper_roots(f, precision) or []

    half = z + (g[1] - sqrt(g[1] ** 2 - 4 * g[0])) / 2 if g.high == 2 else subset_factor(g, upper, paired=False)
    return substitute(half, z + 1 / z).monic()


def _upper_roots(f: Laurent, precision: int) -> list[acb] | None:
    """The roots above the real axis of the g with f = g(z + 1/z); None if g has a real root."""
    # A real root of g is a pair of real roots of f, which no symmetric factor can share with its adjoint.
    for bits in rising_precision(precision):
        roots = _roots_in_cosine(f, bits)
        unsure = [root for root in roots if root.imag.contains(0)]
        if any(sum(root.conjugate(exact=True).overlaps(other) for other in roots) == 1 for root in unsure):
            return None
        if not unsure:
            return [root for root in roots if root.imag > 0]
    raise AssertionError("the precisions do not run out")
