"""Whether a Hermitian matrix of polynomials of balls is positive definite on the whole unit circle.

It is if the elementary symmetric functions of its eigenvalues are positive. Each is a real trigonometric polynomial.
Samples settle its sign unless its least value is tiny beside its greatest. Then z = (1 + it)/(1 - it) makes it a
polynomial on the real line, and Descartes' rule of signs is applied to ever smaller intervals.
"""

from flint import acb, acb_poly, arb, fmpz, fmpz_poly

from laurent._internal import BallLaurent
from numfield._internal import current_precision, working_precision

from .masks import Mask, times

_INTERVALS = 2000
_WORK = 100_000_000  # intervals times the square of the degree
_NEXT = fmpz_poly([1, 1])


def is_definite(matrix: Mask[BallLaurent]) -> bool | None:
    """True if it is proven positive definite, False if it is proven to have a negative eigenvalue somewhere."""
    answer: bool | None = True
    power = matrix
    for k in range(1, len(matrix) + 1):  # Faddeev and LeVerrier's recurrence
        symmetric = sum((row[j] for j, row in enumerate(power)), BallLaurent()) / k
        sign = is_positive(symmetric)
        if sign is False:
            return False
        answer = answer and sign
        if k < len(matrix):
            rest = [[symmetric * int(i == j) - entry for j, entry in enumerate(row)] for i, row in enumerate(power)]
            power = list(zip(*(times(matrix, column) for column in zip(*rest))))
    return answer


def is_positive(p: BallLaurent) -> bool | None:
    """True if a polynomial that is real on the circle is proven positive there, False if proven negative somewhere."""
    reach = max(p.high, -p.low, 0)
    taps = [p[k] for k in range(-reach, reach + 1)]
    if not all(tap.is_finite() for tap in taps):
        return None
    count = 1 << (6 * reach).bit_length()
    samples = [value.real for value in acb.dft([*taps[reach:], *[acb(0)] * (count - len(taps)), *taps[:reach]])]
    if not all(value > 0 for value in samples):
        return False if any(value < 0 for value in samples) else None
    curvature = sum((k * k * tap.abs_upper() for k, tap in enumerate(taps, -reach)), arb())
    sag = curvature * (arb.pi() / count) ** 2 / 2
    if all(value > sag for value in samples):
        return True
    return _has_no_zero(taps, samples[0].mid()) or None


def _has_no_zero(taps: list[acb], scale: arb) -> bool:
    """Whether Descartes' rule proves the polynomial of some centred taps positive. `scale` is a typical value of it."""
    reach = len(taps) // 2
    slack = sum((tap.rad() for tap in taps), arb())
    centres = [tap.mid() for tap in taps]  # the change of variable would blow their radii up
    centres[reach] = acb((centres[reach].real - slack).lower())
    bits = current_precision()
    with working_precision(2 * bits + 4 * reach):
        turned = acb_poly(centres)(acb_poly([-1, 2]))
        line = acb_poly([turned[k] for k in range(2 * reach, -1, -1)])(acb_poly([1, acb(0, -1)]))
        scaled = [line[k].real * 2**bits / scale for k in range(2 * reach + 1)]
        is_even = all(tap.imag.is_zero() for tap in taps)
        rays = [scaled[::2]] if is_even else [scaled, [-x if k % 2 else x for k, x in enumerate(scaled)]]
        return all(_is_positive_on_ray([x.lower().floor().unique_fmpz() for x in ray]) for ray in rays)


def _is_positive_on_ray(coefficients: list[fmpz]) -> bool:
    """Whether a polynomial is proven positive from 0 to infinity, both included."""
    waiting = [coefficients]
    for _ in range(min(_INTERVALS, _WORK // len(coefficients) ** 2)):
        taps = waiting.pop()
        if taps[0] <= 0 or taps[-1] <= 0:
            return False
        if min(taps) < 0:
            waiting += [fmpz_poly(part)(_NEXT).coeffs() for part in (taps, taps[::-1])]
        if not waiting:
            return True
    return False
