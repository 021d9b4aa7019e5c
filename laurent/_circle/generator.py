"""The choice of a small generator for the field of a factor.

Every coordinate in a field Q(γ) carries the index of Z[γ], so a careless γ makes all numbers several times longer. The
factor's taps are at hand in every embedding, and LLL finds their whole combinations that are small in all of them at
once. A low-pass's taps have the least denominators when they sum to 1, so the factor is scaled to that.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import inf, log2

from flint import acb, acb_poly, fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from numfield._internal import X, integral_scale, midpoint, rising_precision, smooth_factors, working_precision

# From a precision to each conjugate of θ and of the monic factor; None if they do not separate at it.
Conjugates = Callable[[int], list[tuple[acb, acb_poly]] | None]

FIRST_PRECISION = 256
_LATTICE_BITS = 64
_HEAD_TERMS = 9


@dataclass(frozen=True)
class TapCombination:
    """Σ weights[k]·factor[k] + twist·θ, for the monic factor or that with the sum 1. It is an algebraic integer."""

    weights: tuple[fmpz, ...]
    twist: int = 0
    has_unit_sum: bool = False

    def __call__(self, factor: acb_poly, theta: acb) -> acb:
        total = sum((tap * weight for tap, weight in zip(factor.coeffs(), self.weights)), acb(0))
        return (total / factor(1) if self.has_unit_sum else total) + theta * self.twist


def mixture(size: int, multiplier: fmpz, mix: int) -> TapCombination:
    """For mix = 0, 1, ...: the sum of the roots, then ever more general combinations, nearly all of which generate."""
    return TapCombination(tuple(multiplier * mix ** (size - 1 - k) for k in range(size)), mix)


def smallest_combination(plain: TapCombination, conjugates: Conjugates, multiplier: fmpz) -> TapCombination:
    """The combination with the shortest polynomial among those whose conjugates all differ; else the plain one.

    The multiplier makes algebraic integers of the taps of a factor with the sum 1.
    """
    return min((plain, *_short_combinations(conjugates, multiplier)), key=lambda option: _cost(option, conjugates))


def _short_combinations(conjugates: Conjugates, multiplier: fmpz) -> Iterator[TapCombination]:
    """A reduced basis of the taps' combinations, measured by how far their conjugates are from their mean."""
    precision = next(bits for bits in rising_precision(FIRST_PRECISION) if conjugates(bits))
    with working_precision(precision):
        factors = [(factor * (1 / factor(1))).coeffs() for _, factor in conjugates(precision) or ()]
        size, rows = len(factors[0]), []
        for k, images in enumerate(zip(*factors)):
            mean = sum(images) / len(images)
            offsets = [(image - mean) * 2**_LATTICE_BITS for image in images]
            if not all(offset.is_finite() for offset in offsets):
                return
            unit = [int(j == k) for j in range(size)]
            rows.append(unit + [midpoint(part).floor() for offset in offsets for part in (offset.real, offset.imag)])
    for row in fmpz_mat(rows).lll().tolist():
        yield TapCombination(tuple(weight * multiplier for weight in row[:size]), has_unit_sum=True)


def _cost(combination: TapCombination, conjugates: Conjugates) -> float:
    """About the bits, for each root, of the polynomial that the field would get, judged by its first coefficients.

    One in θ² counts half, since arithmetic makes use of that. A combination with equal conjugates is of no use.
    """
    for precision in rising_precision(FIRST_PRECISION):
        with working_precision(precision):
            values = [combination(factor, theta) for theta, factor in conjugates(precision) or ()]
            if values and (head := _head(values).unique_fmpz_poly()) is not None:
                break
    if any(values[0].overlaps(other) for other in values[1:]):
        return inf
    whole = fmpq_poly(head.coeffs()[::-1]).left_shift(len(values) - head.degree())
    moved = whole(X - fmpq(head[1], len(values))).right_shift(len(values) - _HEAD_TERMS + 1)
    factor = fmpq(integral_scale(tuple(moved.numer().coeffs())), _common_scale(moved))
    terms = [c * factor**k for k, c in enumerate(reversed(moved.coeffs()))]
    bits = max((log2(abs(int(c.p))) / k for k, c in enumerate(terms) if k and c), default=inf)
    return 2 * bits if any(terms[1::2]) else bits


def _head(values: list[acb]) -> acb_poly:
    """The first terms of Π(1 - value·x), which are the highest of the polynomial that has the values as roots."""
    product = acb_poly([1])
    for start in range(0, len(values), _HEAD_TERMS):
        piece = acb_poly.from_roots(values[start : start + _HEAD_TERMS]).coeffs()[::-1]
        product = acb_poly((product * acb_poly(piece)).coeffs()[:_HEAD_TERMS])
    return product


def centred(minimal: fmpz_poly) -> tuple[fmpq_poly, fmpq, fmpz]:
    """(f, mean, step), where f has the roots (γ - mean)/step: centred on 0, and scaled down while they stay whole."""
    mean = fmpq(-minimal[minimal.degree() - 1], minimal.degree())
    moved = fmpq_poly(minimal)(X + mean)
    step = _common_scale(moved)
    return moved(X * step) / step ** minimal.degree(), mean, step


def _common_scale(poly: fmpq_poly) -> fmpz:
    """A large integer whose k-th power divides the numerator of the k-th coefficient from the top."""
    tops = [c.p for c in reversed(poly.coeffs()[:-1])]
    scale = fmpz(1)
    for prime, _ in smooth_factors(fmpz_poly(tops).content() or fmpz(1)):
        while all(top % (scale * prime) ** k == 0 for k, top in enumerate(tops, 1)) and any(tops):
            scale *= prime
    return scale
