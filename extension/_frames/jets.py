"""Short polynomials that meet an equation to a given order at z = 1, and that follow a function on the whole circle.

With y = sin²(ξ/2), the terms 1, z - 1/z, y, y·(z - 1/z), y², ... have the orders 0, 1, 2, ... at 1. An equation
that is triangular in them has one solution of each length. It is real on the circle, or symmetric, if the equation is.
"""

from collections.abc import Callable, Sequence

from flint import acb, acb_mat, arb, fmpq

from filterbank._internal import SINE_SQUARED
from laurent import Laurent, z
from laurent._internal import BallLaurent
from numfield._internal import solve_approximately

from .._matrices.proposals import magnitude, on_grid


def _solved(residual: Callable[[Laurent], Laurent], slope: Callable[[int], int], order: int, base: Laurent) -> Laurent:
    """A base plus terms that give its residual the order. A term of order k adds slope(k) times itself to that."""
    value = base
    for k in range(1, order):
        term, zero = base * SINE_SQUARED ** (k // 2) * (z - 1 / z) ** (k % 2), (z - 1) ** k
        value -= term * ((residual(value) / zero)(1) / ((term / zero)(1) * slope(k)))
    return value


def theta_jet(product: Laurent, dilation: int, order: int) -> Laurent:
    """Θ with Θ(1) = 1 and Θ(z) = Θ(z^d)·product(z) to the given order. The product is ã*·a, and is 1 at 1.

    Θ is centred where the equation puts it, so it is symmetric if the product is and that is a half-integer.

    >>> theta_jet(Laurent("(z + 2 + 1/z)^2/16"), 2, 4)
    (-z + 8 - z^-1)/6
    """
    power = -(product.low + product.high) // (dilation - 1)
    is_symmetric = product.symmetry() is not None and (product.low + product.high) % (dilation - 1) == 0
    base = ((1 + z) / 2 if is_symmetric and power % 2 else Laurent(1)).shift(power // 2)
    return _solved(lambda theta: theta - theta.upsample(dilation) * product, lambda k: 1 - dilation**k, order, base)


def root_jet(top: Laurent, bottom: Laurent, order: int) -> Laurent:
    """√(top/bottom) to the given order, where both are 1 at 1."""
    return _solved(lambda root: root * root * bottom - top, lambda _: 2, order, Laurent(1))


def values_on_circle(p: Laurent, count: int) -> list[arb]:
    """Enclosures of a polynomial that is real on the circle, at so many equally spaced points on either side of 1."""
    balls, folded = BallLaurent.of(p), [acb(0)] * count
    for power, tap in enumerate(balls.coefficients(), balls.low):
        folded[power % count] += tap * acb(fmpq(-power, count)).exp_pi_i()
    return [value.real for value in acb.dft(folded)]


def _taps(values: Sequence[arb], reach: int) -> dict[int, acb]:
    """The inverse of `values_on_circle`, for the powers within the reach."""
    count, folded = len(values), acb.dft(values, inverse=True)
    return {power: folded[power % count] * acb(fmpq(power, count)).exp_pi_i() for power in range(-reach, reach + 1)}


def correction(
    jet: Laurent, moments: int, degree: int, target: Sequence[arb], tolerance: Sequence[arb], is_real: bool
) -> Laurent:
    """y^moments·p, which brings the jet near to a function. That and the tolerance are given as `values_on_circle`.

    p has the given degree, is fitted by least squares, and is rounded to short fractions. This only proposes: nothing
    is promised of the result but its order at 1, and that it is real on the circle.
    """
    count, powers = len(target), range(-degree, degree + 1)
    carriers = [y**moments for y in values_on_circle(SINE_SQUARED, count)]
    weights = [carrier / bound for carrier, bound in zip(carriers, tolerance)]
    gaps = [(value - own) / bound for value, own, bound in zip(target, values_on_circle(jet, count), tolerance)]
    gram = _taps([weight**2 for weight in weights], 2 * degree)
    right = _taps([gap * weight for gap, weight in zip(gaps, weights)], degree)
    system = acb_mat([[gram[j - k] for k in powers] for j in powers])
    taps = solve_approximately(system, acb_mat([[right[j]] for j in powers])).entries()
    places = 6 + degree.bit_length() + max(0, *map(magnitude, weights))
    half = Laurent([on_grid(acb(tap.real) if is_real else tap, -places) for tap in taps], -degree)
    return SINE_SQUARED**moments * (half + half.adjoint()) / 2
