"""The Θ of three symmetric framelets, for a symmetric low-pass of dilation 2 (Han and Mo 2004).

Take a positive weight W with 1/W ≥ T(1/W), and let S(z²) = (|a(z)|²·W(-z) + |a(-z)|²·W(z))/W(-1) and
N(z²) = W(z)·W(-z)/W(-1). Then Θ(z) = W(z)·t(z²)²·S(z²) has its order at 1 if t²·N has, and the framelets exist if
the gap t²·N - Θ is not negative. For a positive t that is the linear condition t(z)·√N(z) ≥ t(z²)·√(W(z)·S(z²)).
The shortest t serves the splines with W = 1. A longer one is proposed in floats, and tested exactly.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat

from flint import acb, arb, arb_mat, fmpq

from filterbank._internal import SINE_SQUARED
from laurent import Laurent, has_circle_zero
from numfield._internal import check_limit, least_squares, newton, progress, solve_approximately, working_precision

from .._matrices.proposals import magnitude, on_grid
from .jets import root_jet, theta_jet, values_on_circle
from .theta import corrections, is_positive, is_surely_nonnegative, meets_inequality, transition

_STEPS = 40  # of the search for a t of one degree


@dataclass(frozen=True)
class SymmetricTheta:
    """Θ, with its W, t and gap. All are real, and symmetric about 0."""

    theta: Laurent
    weight: Laurent
    root: Laurent
    gap: Laurent


def symmetric_theta(square: Laurent, moments: int) -> SymmetricTheta:
    """The first Θ that is found for |a|² = square. a(z) and a(-z) must share no zero on the circle."""
    for weight, root in _candidates(square, moments):
        theta = weight * (root * root * _total(square, weight)).upsample(2)
        gap = root * root * _norm(weight) - theta
        if is_surely_nonnegative(gap) and is_positive(weight) and not has_circle_zero(root):
            return SymmetricTheta(theta, weight, root, gap)
    raise AssertionError("the candidates do not run out")


def _total(square: Laurent, weight: Laurent) -> Laurent:
    """The module's S, for |a|² = square and the weight W."""
    return transition(square, weight.alternate(), 2) / weight(-1)


def _norm(weight: Laurent) -> Laurent:
    """The module's N, for the weight W."""
    return (weight * weight.alternate()).cosets(2)[0] / weight(-1)


def _candidates(square: Laurent, moments: int) -> Iterator[tuple[Laurent, Laurent]]:
    """Ever longer W and t."""
    one, jet, degree = Laurent(1), theta_jet(square, 2, 2 * moments), 0
    shortest = root_jet(jet, one, 2 * moments)
    yield one, shortest
    weights = (1 + p for p in corrections(square, 2, 1))  # which refuses a φ without stable shifts at once
    for weight in repeat(one) if meets_inequality(one, square, 2) else weights:
        check_limit("unknowns", 10 * (degree + moments), "a search for theta that costs as much as {} unknowns")
        progress(f"looking for three symmetric framelets, at degree {degree + moments}")
        short = shortest if weight == 1 else root_jet(jet, _norm(weight), 2 * moments)
        with working_precision(128 + 24 * moments + 2 * square.span):
            table, wanted = _conditions(square, weight, short, moments, degree)
        with working_precision(128 + 4 * moments + 2 * degree):
            taps = _feasible(table, wanted)
        if taps is not None:
            places = 4 + degree.bit_length() + max(0, *(magnitude(row[0]) for row in table))
            half = Laurent([on_grid(acb(tap), -places) for tap in taps])
            yield weight, short + SINE_SQUARED**moments * (half + half.reflect()) / 2
        degree += 1 + degree // 4


def _conditions(
    square: Laurent, weight: Laurent, short: Laurent, moments: int, degree: int
) -> tuple[list[list[arb]], list[arb]]:
    """Rows and bounds for the x of t = short + yⁿ·Σ x_j·cos jξ, each in units of a margin that it leaves to spare."""
    total = _total(square, weight)
    count = 2 * (8 + 4 * (degree + moments) + total.span + weight.span)

    def values(p: Laurent) -> list[tuple[arb, arb]]:
        """A polynomial's values at ξ and at 2ξ, for ξ up to π."""
        return [*zip(values_on_circle(p, count)[: count // 2], values_on_circle(p, count // 2))]

    cosines = [arb.cos_pi_fmpq(fmpq(k, count)) for k in range(2 * count)]
    table, wanted = [], []
    samples = zip(*map(values, (total, weight, _norm(weight), short, SINE_SQUARED)))
    for k, ((s, s2), (w, _), (norm, _), (t, t2), (y, y2)) in enumerate(samples):
        left, right, y, y2 = abs(norm).sqrt(), abs(w * s2).sqrt(), y**moments, y2**moments
        room = abs(left * s.rsqrt() - right * s2.rsqrt()).mid() + y / 2**200  # of the ideal t = S^(-1/2)
        unit, floor = 16 / (left * y + right * y2) + 8 / room, 4 * s.max(1).sqrt()
        turns = range(0, (degree + 1) * (2 * k + 1), 2 * k + 1)
        waves = [(cosines[turn % (2 * count)], cosines[2 * turn % (2 * count)]) for turn in turns]
        first, second = left * y * unit, right * y2 * unit
        table += [[(first * c - second * c2).mid() for c, c2 in waves], [(floor * y * c).mid() for c, _ in waves]]
        wanted += [(1 - (left * t - right * t2) * unit).mid(), (1 - floor * t).mid()]
    return table, wanted


def _feasible(table: Sequence[Sequence[arb]], wanted: Sequence[arb]) -> list[arb] | None:
    """An x with table·x > wanted - 1/2, or None: Newton's method on the squares of what the rows fall short by."""
    whole, right = arb_mat(table), arb_mat([[bound] for bound in wanted])
    gram = whole.transpose() * whole

    def lacks(x: arb_mat) -> dict[int, arb]:
        return {k: lack for k, lack in enumerate((right - whole * x).mid().entries()) if lack > 0}

    def cost(x: arb_mat) -> arb:
        return sum((lack * lack for lack in lacks(x).values()), arb(0))

    def correction(point: list[arb]) -> list[arb] | None:
        x = arb_mat(len(point), 1, point)
        short = lacks(x)
        if all(lack < 0.5 for lack in short.values()):
            return []
        rows, before = arb_mat([table[k] for k in short]), cost(x)
        pull = rows.transpose() * arb_mat([[lack] for lack in short.values()])
        step = solve_approximately(rows.transpose() * rows + gram / 2**40, pull)
        while (after := cost(x + step)) > before:
            step /= 2
        has_stalled = after > before * (1 - 2**-20)
        return None if has_stalled else list((-step).entries())

    start = least_squares(whole, right, damping=0)  # far tamer than the shortest t
    if not all(x.is_finite() for x in start.entries()):
        return None
    return newton(correction, start.entries(), 0, steps=_STEPS)
