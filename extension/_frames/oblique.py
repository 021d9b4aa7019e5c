"""Tight frames whose high-pass filters all have n vanishing moments, by the oblique extension principle.

Given a scalar low-pass with n sum rules and stable shifts. Returns a positive Θ and d high-pass filters: their cosets
factor the semi-definite d×d matrix that the low-pass leaves of Θ. A symmetric low-pass of dilation 2 gets three with
symmetry (Han and Mo 2004): with t, W and the gap u·u* of `symmetric_theta`, they are z·a*(-z)·W(z)·t(z²), and a(z)
times the symmetric and the antisymmetric part of u(z²). Their numbers are long, so they are exact only up
to a quarter of `frame_degree`, and enclosed past that.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from filterbank import Bank
from filterbank._internal import (
    AnyBank,
    FilterLike,
    alternating_flip,
    certified,
    check_dilation,
    enclosed_frame,
    filter_argument,
    presented,
)
from laurent import Laurent, LaurentMatrix, Symmetry, gcd, has_circle_zero, z
from laurent._internal import (
    BallLaurent,
    ExactOrBalls,
    FactorPlan,
    MatrixPlan,
    frame_share,
    has_symmetric_factor,
    plan_factor,
    plan_matrix_factor,
    unless_field_too_large,
)
from numfield import InputError
from numfield._internal import extra_room, option, require_flags, working_precision

from .enclosed import part_signs, symmetric_parts
from .symmetric_theta import symmetric_theta
from .theta import admissible_theta, polyphase_matrix, shortest_theta
from .tight import tight_frame

_SHAPE_BITS = 64  # any precision shows where an enclosed filter's taps are
_PROOF = "its identity reduces to an exact one and a spectral factorisation, which is a product of enclosed roots"
_MATRIX_PROOF = "its filters are the spectral factor of an exact matrix, solved for in balls from enclosed roots"


@extra_room()
def oblique_frame(
    lowpass: FilterLike, vanishing_moments: int, dilation: int = 2, *, complex: bool = False, symmetric: bool = False
) -> AnyBank:
    """Complete a scalar low-pass to a tight frame with a Θ, whose framelets have so many vanishing moments.

    Parameters
    ----------
    lowpass : Laurent or str
        The scalar low-pass filter a, with a(1) = 1.
    vanishing_moments : int
        The least number of vanishing moments of each high-pass filter.
    dilation : int, default 2
        The dilation d.
    complex : bool, default False
        Allow complex filters, which may save a symmetric low-pass one of them.
    symmetric : bool, default False
        Past dilation 2, keep the symmetry of the low-pass by doubling the number of high-pass filters.

    Returns
    -------
    Bank or EnclosedBank
        The certified frame. It is enclosed where its field is past the limit `frame_degree`.

    Raises
    ------
    ImpossibleError
        If the low-pass has fewer sum rules, or its refinable function is not square integrable.
    LimitError
        If the search for Θ passes the limit `unknowns`, or needs stable shifts that the low-pass lacks.

    Examples
    --------
    >>> oblique_frame("((1 + z)/2)^3", 3).certificate.vanishing_moments
    (3, 4, 3)
    """
    require_flags(complex=complex, symmetric=symmetric)
    a = Bank([filter_argument("lowpass", lowpass)], dilation=check_dilation(dilation)).lowpass
    if not isinstance(a, Laurent):
        raise InputError("a frame with given vanishing moments is built for a scalar low-pass only")
    theta = shortest_theta(a, vanishing_moments, dilation)
    if theta == 1:
        return tight_frame(a, dilation, complex=complex)
    if dilation == 2 and a.symmetry() is not None and not has_circle_zero(gcd(*a.cosets(2))):
        return _symmetric_frame(a, vanishing_moments, complex)
    theta = theta or admissible_theta(a * a.adjoint(), dilation, vanishing_moments)
    bank = _factored_frame(a, theta, vanishing_moments, dilation, symmetric and a.symmetry() is not None)
    if a.symmetry() is None or all(bank.certificate.symmetry):
        return bank
    note = f"the high-pass filters have no symmetry: {option('symmetric')} gives twice as many that have"
    return bank._annotated(notes=[note])


def _factored_frame(a: Laurent, theta: Laurent, moments: int, d: int, halved: bool) -> AnyBank:
    """Each high-pass is (1 - z)ⁿ times a filter whose cosets are a column of the matrix's factor."""
    column, whole = LaurentMatrix([a.cosets(d)]).transpose(), polyphase_matrix(theta, d).transpose()
    left = whole / d - column @ column.adjoint() * theta
    inverse = polyphase_matrix(Laurent([1] * d) ** moments, d).transpose()  # of 1/(1 - z)ⁿ, times (1 - z^d)ⁿ
    plan = plan_matrix_factor(inverse @ left @ inverse.adjoint() / (2 - z - 1 / z) ** moments)
    difference = (1 - z) ** moments
    with unless_field_too_large():
        if factor := plan.small():
            roots = [Laurent.sqrt_of(weight) for weight in factor.row_weights]
            highpass = [
                Laurent.from_cosets([p * root for p, root in zip(cosets, roots)]) * difference * Laurent.sqrt_of(weight)
                for cosets, weight in zip(factor.core.columns, factor.column_weights)
            ]
            return _exact_frame(a, _halves(highpass, a, d) if halved else highpass, d, theta)
    recipe, kinds = _Columns(plan, difference, a if halved else None), None
    if halved:
        with working_precision(_SHAPE_BITS):
            kinds = [Symmetry((-1) ** k, b.low + b.high) for k, b in enumerate(recipe(_SHAPE_BITS))]
    return enclosed_frame(a, recipe, d, _MATRIX_PROOF, plan.is_real, kinds, theta=theta)


def _halves(highpass: Sequence[ExactOrBalls], a: Laurent, d: int) -> list[ExactOrBalls]:
    """The symmetric and antisymmetric parts of a frame's filters: a frame too, since their mirror images are one."""
    mirrors = [b.low + b.high + (a.low + a.high - b.low - b.high) % d for b in highpass]
    return [part for b, mirror in zip(highpass, mirrors) for part in symmetric_parts(b, mirror, (1, -1))]


def _exact_frame(a: Laurent, highpass: list[Laurent], dilation: int, theta: Laurent) -> Bank:
    filters = sorted((presented(b, a, dilation) for b in highpass if b), key=lambda b: b.span)
    return certified(Bank([a, *filters], dilation=dilation, theta=theta))


@dataclass(frozen=True)
class _Columns:
    """The recipe of the high-pass filters: a polynomial times those whose cosets are the columns of a factor."""

    plan: MatrixPlan
    multiplier: Laurent
    symmetric_lowpass: Laurent | None

    def __call__(self, precision: int) -> list[BallLaurent]:
        rows = self.plan.at(precision)
        highpass = [BallLaurent.from_cosets(cosets) * self.multiplier for cosets in zip(*rows)]
        return _halves(highpass, self.symmetric_lowpass, len(rows)) if self.symmetric_lowpass else highpass


def _symmetric_frame(a: Laurent, moments: int, complex: bool) -> AnyBank:
    found = symmetric_theta(a * a.adjoint(), moments)
    first = alternating_flip(a, 1) * found.weight * found.root.upsample(2) * Laurent.sqrt_of(1 / found.weight(-1))
    plan = plan_factor(found.gap, symmetric=complex and has_symmetric_factor(found.gap), most_degree=2)
    signs = part_signs(plan)
    with unless_field_too_large(), frame_share(4):
        if gap := plan.small():
            parts = symmetric_parts(gap.factor, plan.span, signs)
            others = [a * part.upsample(2) * Laurent.sqrt_of(gap.constant) for part in parts]
            return _exact_frame(a, [first, *others], 2, found.theta)
    kinds = [Symmetry(sign, a.low + a.high + 2 * plan.span) for sign in signs]
    is_real, exact = a.is_real and plan.is_real, [presented(first, a, 2)]
    return enclosed_frame(a, _PartsRecipe(a, plan), 2, _PROOF, is_real, kinds, theta=found.theta, exact=exact)


@dataclass(frozen=True)
class _PartsRecipe:
    """The recipe of the enclosed high-pass filters: a(z) times the parts of u(z²)."""

    lowpass: Laurent
    plan: FactorPlan

    def __call__(self, precision: int) -> list[BallLaurent]:
        parts = symmetric_parts(self.plan.at(precision), self.plan.span, part_signs(self.plan))
        return [part.upsample(2) * self.lowpass for part in parts]


_Parts = _PartsRecipe  # its name in the pickles of earlier releases
