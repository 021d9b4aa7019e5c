"""Dual frames from any two scalar low-pass filters (Daubechies, Han, Ron and Shen 2003), for any dilation.

Given a and ã with m and m̃ sum rules. Returns Θ and d high-pass filters a side, over their field, the primal ones with
m̃ vanishing moments and the dual ones with m: no frame has more. What the low-pass filters leave of Θ·x is divisible by
D = ((1 - z)/2)^m̃. So the primal filters are the z^j·D, and the dual ones are read off the cosets of the quotient.
Guarantees: all have symmetry if a and ã have, and the distance of their centres is a multiple of (d - 1)/2.
"""

from __future__ import annotations

from fractions import Fraction

from filterbank import Bank
from filterbank._internal import FilterLike, box, centring_power, certified, check_dilation, filter_argument
from laurent import Laurent, has_circle_zero, z
from numfield import ImpossibleError, InputError
from numfield._internal import abbreviate, check_limit, extra_room, require_integer

from .jets import theta_jet


@extra_room()
def dual_frame(lowpass: FilterLike, dual: FilterLike, dilation: int = 2, vanishing_moments: int | None = None) -> Bank:
    """Complete any two scalar low-pass filters to a dual frame with a Θ.

    Each side gets d high-pass filters, over the field of the two.

    Parameters
    ----------
    lowpass : Laurent or str
        The scalar low-pass filter a, with a(1) = 1.
    dual : Laurent or str
        The other side's low-pass. It need not be dual to the first.
    dilation : int, default 2
        The dilation d.
    vanishing_moments : int, optional
        The vanishing moments of the high-pass filters. By default each side gets the most that it can have: the
        other side's sum rules.

    Returns
    -------
    Bank
        The certified frame.

    Raises
    ------
    ImpossibleError
        If the filters' product is not 1 at z = 1, or one has fewer sum rules than the vanishing moments asked
        for.
    InputError
        If a filter is a matrix.

    Examples
    --------
    >>> bank = dual_frame("(z + 2 + 1/z)/4", "(z + 2 + 1/z)/4")
    >>> bank.theta, bank.certificate.vanishing_moments, bank.certificate.dual.vanishing_moments
    ((-z + 8 - z^-1)/6, (2, 2), (2, 2))
    """
    given = Bank([filter_argument("lowpass", lowpass)], [filter_argument("dual", dual)], check_dilation(dilation))
    a, dual = given.lowpass, given.analysis[0]
    if not isinstance(a, Laurent) or not isinstance(dual, Laurent):
        raise InputError("a dual frame is built from scalar low-pass filters only")
    product = dual.adjoint() * a
    if product(1) != 1:
        raise ImpossibleError(
            f"no dual frame has these filters: at z = 1 their product is {abbreviate(product(1), 60)}, not 1"
        )
    check_limit("unknowns", product.span, "a dual frame that costs as much as {} unknowns")
    moments, dual_moments = _moments(a, dual, dilation, vanishing_moments)
    theta = theta_jet(product, dilation, moments + dual_moments)
    if not has_circle_zero(theta):
        pairs = _highpass_pairs(a, dual, theta, dilation, moments)
    else:  # symmetry can force Θ(-1) = 0. The filters D must then analyse, or no band might hold that frequency.
        pairs = [pair[::-1] for pair in _highpass_pairs(dual, a, theta.adjoint(), dilation, dual_moments)]
    bank = Bank([a, *(b for b, _ in pairs)], [dual, *(b for _, b in pairs)], dilation, theta=theta)
    return certified(bank._annotated(notes=_symmetry_notes(a, dual, dilation)))


def _symmetry_notes(a: Laurent, dual: Laurent, d: int) -> list[str]:
    """Why two symmetric low-pass filters leave Θ none, and the shift that would give it one."""
    own, other = a.symmetry(), dual.symmetry()
    if own is None or other is None or (own.power - other.power) % (d - 1) == 0:
        return []
    shifts = [k for k in sorted(range(-d, d), key=abs) if (own.power - other.power - 2 * k) % (d - 1) == 0]
    advice = f", as they are with the dual times z^{shifts[0]}" if shifts else ""
    return [f"symmetry needs low-pass filters whose centres are a multiple of {Fraction(d - 1, 2)} apart{advice}"]


def _moments(a: Laurent, dual: Laurent, dilation: int, wanted: int | None) -> tuple[int, int]:
    """The vanishing moments of the primal and of the dual high-pass filters."""
    most = dual.multiplicity(box(dilation)), a.multiplicity(box(dilation))
    if wanted is None:
        return most
    if require_integer("vanishing_moments", wanted, 1) > min(most):
        raise ImpossibleError(
            f"no dual frame has {wanted} vanishing moments on both sides: they cannot exceed the sum rules of the "
            f"other side, and the low-pass has {most[1]} and its dual {most[0]}"
        )
    return wanted, wanted


def _duals_of_shifts(a: Laurent, dual: Laurent, theta: Laurent, d: int, difference: Laurent) -> list[Laurent]:
    """The dual of each high-pass z^j·D."""
    weighted, analysis = a * theta.upsample(d) * d, dual.adjoint()
    remainders = [theta.shift(g) - weighted * analysis.shift(g).cosets(d)[0].upsample(d) for g in range(d)]
    quotients = [(remainder / difference).cosets(d) for remainder in remainders]
    return [Laurent.from_cosets([row[j].adjoint() for row in quotients]) / d for j in range(d)]


def _highpass_pairs(a: Laurent, dual: Laurent, theta: Laurent, d: int, moments: int) -> list[tuple[Laurent, Laurent]]:
    """Each high-pass with its dual. A dual may be 0, as for the Haar filter: another pair is then divided in two."""
    difference = ((1 - z) / 2) ** moments
    duals = _duals_of_shifts(a, dual, theta, d, difference)
    kind = a.symmetry() if dual.symmetry() and theta.symmetry() else None
    pairs = []
    for j in range(d):
        k = (kind.power - moments - j) % d if kind else j  # the coset that is the mirror image of j
        if j == k:
            pairs.append((difference.shift(j), duals[j]))
        elif j < k:
            pairs += [(difference * (z**j + sign * z**k), (duals[j] + duals[k] * sign) / 2) for sign in (1, -1)]
    pairs = [(b, dual_b) for b, dual_b in pairs if dual_b]
    if len(pairs) < d:
        (b, dual_b), halves = pairs.pop(), ((1 + z**d) / 2, (1 - z**d) / 2)
        pairs += [(b * half, dual_b * half) for half in halves]
    shifts = [centring_power((b.low, b.high), a, d) for b, _ in pairs]
    return [(b.shift(shift), dual_b.shift(shift)) for (b, dual_b), shift in zip(pairs, shifts)]
