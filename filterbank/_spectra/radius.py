"""The spectral radius ρ of a transition operator T, which keeps Hermitian matrices F ≥ 0 on the circle so.

Three proofs. For any matrix of size n and any power M, |trace T^M|/n ≤ ρ^M ≤ ‖T^M‖, so squaring closes in on ρ; that
always works, at a cost of n³. And if F > 0 and |T·F - λF| ≤ δλF, then ρ is within δλ of λ (Collatz and Wielandt).
The power method finds such an F with products of polynomials, unless the leading eigenvector is singular somewhere,
as it is on Cohen's cycles. Then a rational T has its characteristic polynomial factored.
"""

from collections.abc import Callable
from functools import reduce
from math import isqrt

from flint import acb, arb, arb_mat, fmpq_mat

from laurent import Laurent
from laurent._internal import BallLaurent
from numfield import get_limits
from numfield._internal import current_precision, progress, rising_precision, working_precision

from .masks import Mask, absolute_sum, knots, length, step, step_rows, support
from .positivity import is_definite

Weight = Callable[[], Mask[BallLaurent]]  # the mask of T, at the working precision
_FIRST_PRECISION = 192
_QUICK_ROWS, _MOST_ROWS = 20, 200  # for squaring: the first for each component of φ
_SQUARINGS = 44
_MOST_STEPS = 600  # of the power method
_TOLERANCE = 2.0**-42
_FACTORING_WORK = 200_000_000_000  # the fourth power of the rows, times the bits of an entry


def log_transition_radius(
    weight: Weight, dilation: int, exact: Callable[[], Mask[Laurent]] | None = None
) -> arb | None:
    """A ball round log ρ, less than 1e-10 wide; None if the mask is too long. `exact` gives the same mask exactly."""
    with working_precision(_FIRST_PRECISION):
        mask = weight()
    size = len(mask) * len(knots(mask, dilation))
    if size > 2 * get_limits().unknowns:
        return None
    rows = size // 2 if _is_real(mask) else size
    if rows > _QUICK_ROWS * isqrt(len(mask)):
        if (found := _by_iteration(weight, dilation)) is not None:
            return found
        if exact is not None and (found := _by_factoring(exact(), dilation)) is not None:
            return found
    if rows > _MOST_ROWS:
        return None
    for precision in rising_precision(_FIRST_PRECISION, tries=7):
        with working_precision(precision):
            if (found := log_radius(_matrix(weight(), dilation))).rad() < 1e-10:
                return found
    return None


def _is_real(mask: Mask[BallLaurent]) -> bool:
    return all(tap.imag.is_zero() for row in mask for entry in row for tap in entry.coefficients())


def _mirrored(size: int, r: int) -> list[tuple[int, int]]:
    """The places of the coefficients of F, in pairs that are conjugate if F* = F."""
    mirrors = [start + j * r + i for start in range(0, size, r * r)[::-1] for i in range(r) for j in range(r)]
    return [(k, mirror) for k, mirror in enumerate(mirrors) if k >= mirror]


def _matrix(mask: Mask[BallLaurent], dilation: int) -> arb_mat:
    """T on the F with F* = F, real ones if the mask is real. The identity is among them, so they reach the radius."""
    rows = step_rows(mask, dilation, knots(mask, dilation))
    real = _mirrored(len(rows), isqrt(len(mask)))
    imaginary = [] if _is_real(mask) else [(k, mirror) for k, mirror in real if k != mirror]
    images = {
        j: [rows[j][k] + rows[j][m] * int(k != m) for k, m in real]
        + [(rows[j][k] - rows[j][m]) * acb(0, 1) for k, m in imaginary]
        for j, _ in real
    }
    return arb_mat([[x.real for x in images[j]] for j, _ in real] + [[x.imag for x in images[j]] for j, _ in imaginary])


def log_radius(matrix: arb_mat) -> arb:
    """A ball round the logarithm of any matrix's spectral radius: 1e-12 wide if the working precision is enough.

    A Jordan block takes much precision. With less, the squaring stops early and the ball is wider, or not finite.
    """
    size, power, exponent = matrix.nrows(), matrix, 1
    ones = arb_mat(size, size, [1] * size**2)
    for _ in range(_SQUARINGS):
        progress("enclosing a spectral radius")
        square = power * power
        if (largest := max(square.entries(), key=arb.abs_upper)).rel_accuracy_bits() < 24:
            break
        # Adding this and taking it away rounds off the tiniest entries, which would make products very slow.
        floor = ones * (largest.mid() * arb(2) ** -current_precision())
        power, exponent = square + floor - floor, 2 * exponent
    upper = length(power).log() / exponent
    lower = arb.neg_inf()
    for extra in range(size):  # eigenvalues of one modulus may cancel in a trace, but not in n traces running
        if (trace := power.trace().abs_lower()) > 0:
            lower = max(lower, ((trace / size).log() / (exponent + extra)).lower())
        if upper - lower < 1000 / exponent:
            break
        power = power * matrix
    return lower.union(upper)


def _by_factoring(mask: Mask[Laurent], dilation: int) -> arb | None:
    taps = [tap for row in mask for entry in row for tap in entry.coefficients()]
    if not all(tap.is_rational for tap in taps):
        return None
    places = knots(mask, dilation)
    pairs = _mirrored(len(mask) * len(places), isqrt(len(mask)))
    if len(pairs) ** 4 * max(tap.as_fmpq().height_bits() for tap in taps) > _FACTORING_WORK:
        return None
    progress("factoring a characteristic polynomial")
    rows = [[entry.as_fmpq() for entry in row] for row in step_rows(mask, dilation, places)]
    matrix = fmpq_mat([[rows[j][k] + rows[j][m] * int(k != m) for k, m in pairs] for j, _ in pairs])
    with working_precision(64):
        moduli = (abs(root) for factor, _ in matrix.charpoly().factor()[1] for root, _ in factor.complex_roots())
        return reduce(arb.max, moduli).log()


def _by_iteration(weight: Weight, dilation: int) -> arb | None:
    """The power method, with Collatz and Wielandt's proof. The precision rises when rounding errors stall it."""
    with working_precision(_FIRST_PRECISION):
        mask = weight()
    r, span = isqrt(len(mask)), 2 * support(mask)[1]
    vector = [BallLaurent([int(i == j)]) for i in range(r) for j in range(r)]
    steps = doubts = 0
    for precision in rising_precision(_FIRST_PRECISION):
        if steps >= _MOST_STEPS or precision >= min(512 + 8 * span, 4000):
            break
        with working_precision(precision):
            if precision > _FIRST_PRECISION:
                mask = weight()
            is_stalled = False
            while steps < _MOST_STEPS and not is_stalled:
                count = 16 + steps // 4
                vector, steps = _iterated(mask, vector, dilation, count), steps + count
                value, residual = _eigenvalue(mask, vector, dilation)
                error = absolute_sum(residual)
                margin = error / (value * _TOLERANCE)
                definite = margin < 1 and value > 0 and is_definite(_lowered(vector, margin))
                if definite:
                    return (value * arb(1, _TOLERANCE)).log()
                doubts += definite is None
                if doubts == 2 or margin < arb(2) ** -min(24 + span, 600):  # F is singular somewhere, or all but
                    return None
                is_stalled = not absolute_sum([_middle(entry) for entry in residual]) > error * 0.9
    return None


def _iterated(mask: Mask[BallLaurent], vector: list[BallLaurent], dilation: int, count: int) -> list[BallLaurent]:
    """A Hermitian F after so many more steps of the power method."""
    progress("iterating the transition operator")
    r = isqrt(len(vector))
    for _ in range(count):
        image = step(mask, vector, dilation)
        scale = 1 / _mean_trace(image)
        # Keeping some of the old vector damps the eigenvalues that lie round the circle of radius ρ.
        vector = [_middle(new * (scale * 0.875) + old * 0.125) for new, old in zip(image, vector)]
    return [(vector[i * r + j] + vector[j * r + i].adjoint()) / 2 for i in range(r) for j in range(r)]


def _eigenvalue(mask: Mask[BallLaurent], vector: list[BallLaurent], dilation: int) -> tuple[arb, list[BallLaurent]]:
    """The λ that F suggests, and T·F - λ·F."""
    image = step(mask, vector, dilation)
    value = (_mean_trace(image) / _mean_trace(vector)).mid()
    return value, [new - old * value for new, old in zip(image, vector)]


def _lowered(vector: list[BallLaurent], margin: arb) -> Mask[BallLaurent]:
    """F - margin·I, as a table."""
    r = isqrt(len(vector))
    return [[vector[i * r + j] - margin * int(i == j) for j in range(r)] for i in range(r)]


def _mean_trace(vector: list[BallLaurent]) -> arb:
    return sum((entry[0].real for entry in vector[:: isqrt(len(vector)) + 1]), arb()).mid()


def _middle(p: BallLaurent) -> BallLaurent:
    return BallLaurent([tap.mid() for tap in p.coefficients()], p.low)
