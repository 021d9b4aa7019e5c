"""Roots and signs on the unit circle, proven with balls."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from flint import acb, acb_poly, arb, fmpq, fmpz_poly

from numfield import InputError
from numfield._internal import (
    abbreviate,
    bounds,
    check_limit,
    extra_room,
    isolated_roots,
    refine_root,
    rising_precision,
    working_precision,
)

from .._polynomials.division import gcd
from .._polynomials.laurent import Laurent, require_laurent, z


def ball_roots(poly: acb_poly, precision: int) -> list[acb] | None:
    """Isolated roots of a polynomial of balls, to about half the precision; None if they do not separate."""
    with working_precision(precision):
        try:
            return list(poly.roots(tol=arb(2) ** -(precision // 2), maxprec=2 * precision))
        except ValueError:
            return None


def root_balls(p: Laurent, precision: int) -> list[acb]:
    """Disjoint enclosures of the roots of a square-free polynomial, which tighten as the precision rises."""
    if p.span < 1:
        return []
    check_limit("unknowns", p.span, "finding {} roots")
    if p._field.degree == 1:
        poly = p._parts[0].numer()
        return [refine_root(poly, root, precision) for root in isolated_roots(tuple(poly.coeffs()))]
    attempts = (ball_roots(p._ball_poly(bits), bits) for bits in rising_precision(2 * precision))
    return next(roots for roots in attempts if roots is not None)


def sorted_roots(p: Laurent, precision: int = 64) -> tuple[list[acb], list[acb]]:
    """The roots inside and on the circle, of a square-free p whose roots mirror in the circle (p* ~ p)."""
    for bits in rising_precision(precision):
        roots = root_balls(p, bits)
        with working_precision(2 * bits):
            near = [root for root in roots if abs(root).overlaps(arb(1))]
            # The mirror image of a root is a root: if it can be no other, the root is its own, so on the circle.
            if all(sum((1 / root.conjugate()).overlaps(other) for other in roots) == 1 for root in near):
                return [root for root in roots if abs(root) < 1], near
    raise AssertionError("the precisions do not run out")


def squarefree_pieces(p: Laurent) -> Sequence[tuple[Laurent, int]]:
    """Coprime square-free factors and their multiplicities, up to a constant.

    As a rule only the root 1 is repeated. In a large field, seeing that saves a gcd and an inverse of long numbers.
    """
    if p._field.degree > 2:
        order = p.multiplicity(z - 1)
        rest = p._under(None).shift(-p.low) / (z - 1) ** order
        if rest.span and gcd(rest, rest.derivative()) == 1:
            return [(rest, 1), (z - 1, order)] if order else [(rest, 1)]
    return p.squarefree().factors


def squarefree_part(p: Laurent, odd_only: bool = False) -> Laurent:
    """The product of the distinct factors, or of those of odd multiplicity."""
    product = Laurent(1)
    for factor, multiplicity in squarefree_pieces(p):
        if multiplicity % 2 or not odd_only:
            product *= factor
    return product


@extra_room()
def has_circle_zero(p: Laurent) -> bool:
    """Tell whether a polynomial vanishes anywhere on the unit circle.

    Parameters
    ----------
    p : Laurent
        The polynomial, which may have complex coefficients.

    Returns
    -------
    bool
        The proven answer.

    Examples
    --------
    >>> has_circle_zero(1 + z), has_circle_zero(2 + z)
    (True, False)
    """
    p = require_laurent("p", p)
    return not p or _meets_circle(squarefree_part(p if p == p.adjoint() else gcd(p, p.adjoint())))


def _meets_circle(p: Laurent) -> bool:
    """Whether a square-free p ~ p* has a root on the circle.

    Over Q this is Descartes' rule with bisection, in y = sin²(ξ/2) on [0, 1].
    """
    if p._field.degree > 1:
        return bool(sorted_roots(p)[1])
    check_limit("unknowns", p.span, "finding {} roots")
    taps, y = p._parts[0].numer(), fmpz_poly([0, 1])
    if taps(1) == 0 or taps(-1) == 0:
        return True
    last = before = fmpz_poly()
    for tap in taps.coeffs()[: p.span // 2]:  # Clenshaw's recurrence: p is symmetric, of even span
        last, before = last * (2 - 4 * y) - before + tap, last
    waiting = [last * (2 - 4 * y) - 2 * before + taps[p.span // 2]]
    while waiting:
        piece = waiting.pop()
        if piece(0) * piece(1) <= 0:
            return True
        if any(c * piece(0) < 0 for c in fmpz_poly(piece.coeffs()[::-1])(y + 1).coeffs()):
            half = fmpz_poly([c << (piece.degree() - k) for k, c in enumerate(piece.coeffs())])
            waiting += [half, half(y + 1)]
    return False


def _angle(point: acb) -> arb:
    """arg/π, taken from whichever side avoids the branch cut."""
    return point.arg() / arb.pi() if point.real.mid() > 0 else (-point).arg() / arb.pi() + 1


def value_on_circle(p: Laurent, turn: Fraction, precision: int = 64) -> arb:
    """An enclosure of the real part of p(exp(iπ·turn))."""
    angle = fmpq(turn.numerator, turn.denominator)
    with working_precision(precision + 2 * p.span):
        point, front = (acb(*reversed(arb.sin_cos_pi_fmpq(angle * k))) for k in (1, p.low))
        return (p._ball_poly(precision)(point) * front).real


@extra_room()
def negative_frequency(p: Laurent) -> Fraction | None:
    """Find a point of the unit circle at which a polynomial is negative.

    Parameters
    ----------
    p : Laurent
        A polynomial that equals its adjoint, and so is real on the circle.

    Returns
    -------
    Fraction or None
        A t with p(exp(iπt)) < 0, or None if p ≥ 0 on the whole circle.

    Raises
    ------
    InputError
        If p is not real on the circle.

    Examples
    --------
    >>> negative_frequency(Laurent.parse("z + 1 + 1/z")), negative_frequency(Laurent.parse("z + 2 + 1/z"))
    (Fraction(1, 1), None)
    """
    p = require_laurent("p", p)
    if p != p.adjoint():
        raise InputError(f"{abbreviate(p, 80)} is not real on the unit circle: it differs from its adjoint")
    if (turn := _plain_negative_turn(p)) is not None or _never_negative(p):
        return turn
    odd = squarefree_part(p, odd_only=True)
    for precision in rising_precision(64):
        for turn in _between(sorted_roots(odd, precision)[1], precision):
            if value_on_circle(p, turn, precision) < 0:
                return (turn + 1) % 2 - 1
    raise AssertionError("the precisions do not run out")


def _plain_negative_turn(p: Laurent) -> Fraction | None:
    turns = (Fraction(0), Fraction(1), Fraction(1, 2), Fraction(-1, 2))
    return next((turn for turn in turns if p and value_on_circle(p, turn) < 0), None)


def _never_negative(p: Laurent) -> bool:
    """Whether p ≥ 0. The sign changes just at the zeros of odd multiplicity; with none, it is that of the mean."""
    return not p or (not _meets_circle(squarefree_part(p, odd_only=True)) and p[0] > 0)


def _between(roots: list[acb], precision: int) -> Iterator[Fraction]:
    """Simple fractions of π in each arc between roots; other ones at each precision, in case one is a zero."""
    with working_precision(precision):
        ends = sorted(bounds(_angle(root))[0] for root in roots) or [fmpq(0)]
    points = [Fraction(int(end.p), int(end.q)) for end in ends]
    for start, stop in zip(points, [*points[1:], points[0] + 2]):
        inside = start + (stop - start) * (Fraction(1, 2) + Fraction(1, precision // 8 + 3))
        for digits in (2, 4):
            yield inside.limit_denominator(max(1, int(digits**2 / (stop - start or 1))))
        yield inside


@extra_room()
def is_nonnegative(p: Laurent) -> bool:
    """Tell whether a polynomial is real and at least 0 at every point of the unit circle.

    Parameters
    ----------
    p : Laurent
        The polynomial, which may have complex coefficients.

    Returns
    -------
    bool
        The proven answer. `negative_frequency` gives a point at which it fails.

    Examples
    --------
    >>> is_nonnegative(z + 2 + 1 / z), is_nonnegative(z + 1 + 1 / z)
    (True, False)
    """
    p = require_laurent("p", p)
    return p == p.adjoint() and _plain_negative_turn(p) is None and _never_negative(p)
