"""The Θ of a tight frame with n vanishing moments (Daubechies, Han, Ron and Shen 2003; Chui, He and Stöckler 2002).

Let T be the transition operator, (T·R)(z^d) = Σ|a(ω^j·z)|²·R(ω^j·z). High-pass filters exist for a positive Θ just
if 1/Θ ≥ T(1/Θ), and they have n vanishing moments if Θ(z) = Θ(z^d)·|a|² to order 2n at 1. The shortest Θ of that
order is tried first. Where φ has stable shifts there is a positive E = T·E, and an F with F - T·F = yⁿ. Each
R = E + εF then meets the inequality with room to spare, so any Θ that is near enough to 1/R will do.
The search looks at points of the circle, with a rational low-pass near the given one; what it finds is tested exactly.
"""

from collections.abc import Iterator

from filterbank._internal import SINE_SQUARED, box
from laurent import Laurent, LaurentMatrix, has_circle_zero, is_nonnegative, z
from numfield import ImpossibleError, LimitError, Number
from numfield._internal import abbreviate, check_limit, nullspace, progress, require_integer, solve, working_precision

from .._matrices.proposals import on_grid
from .jets import correction, theta_jet, values_on_circle

_MARGINS = (1, 16, 256)  # the ratios of the mean of εF to that of E, times 16


def transition(square: Laurent, value: Laurent, dilation: int) -> Laurent:
    """T·value, for the low-pass with |a|² = square."""
    return (square * value).cosets(dilation)[0] * dilation


def polyphase_matrix(theta: Laurent, dilation: int) -> LaurentMatrix:
    """The matrix by which the product with Θ acts on a row of cosets."""
    return LaurentMatrix([theta.shift(g).cosets(dilation) for g in range(dilation)])


def frame_slack(square: Laurent, theta: Laurent, dilation: int) -> Laurent:
    """The determinant of what the low-pass leaves of Θ's polyphase matrix: 1/Θ - T(1/Θ), cleared of fractions."""
    norm = theta if theta == 1 else polyphase_matrix(theta, dilation).det()
    return norm - theta * transition(square, norm.upsample(dilation) / theta, dilation)


def check_moments(moments: int, sum_rules: int) -> None:
    """Refuse more vanishing moments than a tight frame can have."""
    if require_integer("vanishing_moments", moments, 1) > sum_rules:
        raise ImpossibleError(
            f"no tight frame with this low-pass has {moments} vanishing moment{'s' if moments > 1 else ''}: "
            f"they cannot exceed its sum rules, of which it has {sum_rules}"
        )


def shortest_theta(lowpass: Laurent, moments: int, dilation: int) -> Laurent | None:
    """The shortest Θ of the order that so many vanishing moments need; None if no frame has it."""
    check_moments(moments, lowpass.multiplicity(box(dilation)))
    check_limit("unknowns", (lowpass.span + 2 * moments) * dilation, "a frame that costs as much as {} unknowns")
    square = lowpass * lowpass.adjoint()
    if square(1) != 1:
        raise ImpossibleError(f"no frame has a vanishing moment: |a(1)|^2 is {abbreviate(square(1), 60)}, not 1")
    jet = theta_jet(square, dilation, 2 * moments)
    return jet if meets_inequality(jet, square, dilation) else None


def admissible_theta(square: Laurent, dilation: int, moments: int) -> Laurent:
    """Where the shortest fails, the first Θ found that has the order and is proven to meet the inequality."""
    jet = theta_jet(square, dilation, 2 * moments)
    candidates = (jet + extra for extra in corrections(square, dilation, moments))
    return next(theta for theta in candidates if meets_inequality(theta, square, dilation))


def corrections(square: Laurent, dilation: int, moments: int) -> Iterator[Laurent]:
    """Ever longer multiples of yⁿ with which the shortest Θ seems to meet the inequality."""
    near = _stand_in(square, dilation, moments)
    if targets := _targets(near, dilation, moments):
        return _fitted(near, targets, dilation, moments)
    raise _refusal(square, dilation, moments)


def _fitted(near: Laurent, targets: list[Laurent], dilation: int, moments: int) -> Iterator[Laurent]:
    jet, degree = theta_jet(near, dilation, 2 * moments), 0
    while True:
        cost = (degree + moments) * (dilation + 8)
        check_limit("unknowns", cost, "a search for theta that costs as much as {} unknowns")
        progress(f"looking for a theta of degree {degree + moments}")
        for target in targets:
            with working_precision(_bits(near, jet)):
                count, room = _samples(target, degree), target - transition(near, target, dilation)
                values = [1 / value for value in values_on_circle(target, count)]
                tolerance = [value**2 * spare for value, spare in zip(values, values_on_circle(room, count))]
                extra = correction(jet, moments, degree, values, tolerance, near.is_real)
            if _seems_nonnegative(jet + extra) and _seems_nonnegative(frame_slack(near, jet + extra, dilation)):
                yield extra
        degree += 1 + degree // 4


def _stand_in(square: Laurent, dilation: int, moments: int) -> Laurent:
    """|a|² with so many sum rules kept and the rest rounded, unless its field is small enough to search in."""
    if square._field.degree <= 2:
        return square
    spline, bits = (box(dilation) * box(dilation).adjoint()) ** moments, 64 + 16 * moments
    rest = (square / spline - 1) / (z - 1)
    rest = 1 + Laurent([on_grid(tap, -bits) for tap in rest.balls(2 * bits)], rest.low) * (z - 1)
    return spline * (rest + rest.adjoint()) / 2


def _bits(*polynomials: Laurent) -> int:
    return 128 + 16 * sum(p.span for p in polynomials)


def _samples(target: Laurent, degree: int) -> int:
    return 32 + 2 * target.span + 6 * degree


def _seems_nonnegative(p: Laurent) -> bool:
    """Whether a polynomial is not negative at some points. Few pass this and fail the exact test."""
    with working_precision(128 + 2 * p.span):
        return not any(value < 0 for value in values_on_circle(p, 16 + p.span))


def is_surely_nonnegative(p: Laurent) -> bool:
    """Whether a polynomial is nowhere negative on the circle: the exact test, after the quick one."""
    return _seems_nonnegative(p) and is_nonnegative(p)


def is_positive(p: Laurent) -> bool:
    """Whether a polynomial is positive on the whole circle, decided exactly."""
    return is_surely_nonnegative(p) and not has_circle_zero(p)


def meets_inequality(theta: Laurent, square: Laurent, dilation: int) -> bool:
    """Whether Θ > 0 and 1/Θ ≥ T(1/Θ)."""
    return is_positive(theta) and is_surely_nonnegative(frame_slack(square, theta, dilation))


def _invariance(square: Laurent, dilation: int, moments: int) -> list[list[Number]]:
    """The matrix that takes the taps of a centred R to those of R - T·R, and in its last row to R(1)."""
    reach = max(square.high // (dilation - 1), moments)
    powers = range(-reach, reach + 1)
    check_limit("unknowns", len(powers), "a linear system in {} unknowns")
    rows = [[int(j == k) - square[dilation * j - k] * dilation for k in powers] for j in powers]
    return [*rows, [Number(1)] * len(powers)]


def _solution(system: list[list[Number]], right: Laurent, at_one: int) -> Laurent:
    """An R with R - T·R = right and that value at 1; 0 if there is none."""
    reach = len(system[0]) // 2
    return Laurent(solve(system, [*(right[j] for j in range(-reach, reach + 1)), Number(at_one)]) or (), -reach)


def _targets(square: Laurent, dilation: int, moments: int) -> list[Laurent]:
    """R = E + εF for a few ε, where that is positive."""
    system = _invariance(square, dilation, moments)
    invariant, excess = _solution(system, Laurent(), 1), _solution(system, SINE_SQUARED**moments, 0)
    if not (invariant and excess[0].is_real and excess[0] > 0):
        return []
    targets = [invariant + excess * (invariant[0] / excess[0] * margin / 16) for margin in _MARGINS]
    return [*filter(is_positive, targets)]


def _refusal(square: Laurent, dilation: int, moments: int) -> ImpossibleError | LimitError:
    """Why there is no target. If φ is in L², then Σ|φ^(ξ + 2πk)|² is an E that is not negative."""
    system = _invariance(square, dilation, moments)
    invariant = _solution(system, Laurent(), 1)
    if not invariant or not (is_nonnegative(invariant) or nullspace(system, len(system[0]))):
        return ImpossibleError("no tight frame has this low-pass: its refinable function is not square integrable")
    return LimitError(
        "the shortest theta gives no frame, and the search for a longer one needs a square integrable refinable "
        "function with stable shifts, which this low-pass does not have"
    )
