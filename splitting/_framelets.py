"""Two symmetric framelets from a dyadic low-pass (Mo and Zhuang 2012, Theorem 2 and Algorithm 2 (b), (c)).

Given a symmetric a over F with 1 - a(z)a*(z) - a(-z)a*(-z) = c·d(z²)·d*(z²) for a symmetric d over F. Returns a
tight frame {a; b₁, b₂}. Guarantees: b₁ and b₂ have symmetry, are no longer than a, and are each a square root
times a filter over F. With a Θ the same holds of the determinant of what a leaves of Θ, and the filters may be
longer by Θ's span.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import SupportsComplex, SupportsFloat

from filterbank import Bank
from filterbank._internal import (
    FilterLike,
    certified,
    excess_frequency,
    excess_message,
    filter_argument,
    lowpass_gram,
    presented,
)
from laurent import Laurent, LaurentMatrix, fejer_riesz, z
from laurent._internal import LaurentSource, dot, over_one_field, smallest
from numfield import ImpossibleError, InputError, LimitError, Number, NumberField, field_of
from numfield._internal import abbreviate, certify, extra_room, require_type

from ._split import Splitting, split, split_unchecked

_HALF = Laurent(1) / 2
_COSETS, _SUM_AND_DIFFERENCE = (Laurent(1), z), (1 + z, 1 - z)


@extra_room()
def split_framelets(lowpass: FilterLike, field: NumberField | None = None, *, theta: LaurentSource = 1) -> Bank:
    """Complete a symmetric low-pass of dilation 2 to a tight frame with two symmetric framelets.

    That needs the splitting condition: 1 - |a(z)|² - |a(-z)|² = c·|d(z²)|² for a symmetric d. An orthogonal low-pass
    gets one high-pass filter.

    Parameters
    ----------
    lowpass : Laurent or str
        The scalar low-pass filter a, with a(1) = 1.
    field : NumberField, optional
        Numbers that the factor d may use, besides those of the input.
    theta : Laurent or str, default 1
        The Θ of the oblique extension principle: real, symmetric about 0, and 1 at z = 1.

    Returns
    -------
    Bank
        The certified frame. Each high-pass filter is a square root times a filter over the field.

    Raises
    ------
    ImpossibleError
        If the splitting condition fails; the message says which part.
    InputError
        If the low-pass is zero or a matrix, or theta is not as described.

    Examples
    --------
    >>> split_framelets("(1 + z)^2/(4*z)").highpass
    ((z - 2 + z^-1)/4, sqrt(2)/4*(z - z^-1))
    """
    a, theta = _checked_lowpass(lowpass), _checked_theta(theta)
    require_type("field", field, NumberField | None, "a NumberField")
    field = field_of(NumberField._of(a._field), field or 1, conjugates=True)
    matrix, basis = _polyphase_matrix(a, theta, a.span % 2 == 1)
    factors = _split_slack(matrix, a, field) if theta == 1 else split(matrix, field)
    filters = [
        (dot([entry.adjoint().upsample(2) for entry in column], basis), weight)
        for column, weight in zip(factors.core.columns, factors.weights)
    ]
    highpass = [b * Laurent.sqrt_of(weight) for b, weight in _shortened([pair for pair in filters if pair[0]]) if b]
    longest = max(a.span, 1) + theta.span
    certify(all(b.symmetry() and b.span <= longest for b in highpass), "the symmetry and length of b")
    return certified(Bank([a, *sorted((presented(b, a, 2) for b in highpass), key=lambda b: b.span)], theta=theta))


def _checked_lowpass(lowpass: FilterLike) -> Laurent:
    a = filter_argument("lowpass", lowpass)
    if not isinstance(a, Laurent) or not a:
        raise InputError("splitting takes a non-zero scalar low-pass")
    a = smallest(a._plain())
    if a.symmetry() is None:
        raise ImpossibleError(f"the splitting condition fails: the low-pass {abbreviate(a)} has no symmetry")
    return a


def _checked_theta(given: LaurentSource) -> Laurent:
    if type(given) is int and given == 1:  # the default
        return Laurent(1)
    require_type("theta", given, (Laurent, Iterable, SupportsComplex, SupportsFloat), "a Laurent or its text")
    theta = Laurent(given)
    if not theta.is_real or theta != theta.reflect() or theta(1) != 1:
        raise InputError(f"theta must be real, symmetric about 0, and 1 at z = 1; it is {abbreviate(theta)}")
    return theta


def _split_slack(matrix: LaurentMatrix, a: Laurent, field: NumberField) -> Splitting:
    """Factor what a low-pass leaves of a multiple of I, which is semi-definite just if its determinant is."""
    try:
        return split_unchecked(LaurentMatrix._of(over_one_field(matrix.rows)), field)
    except (ImpossibleError, LimitError) as error:
        if (turn := excess_frequency(a, 2)) is not None:
            raise ImpossibleError(excess_message(a, 2, turn)) from None
        if isinstance(error, ImpossibleError):
            _explain(a, field)
        raise


def _polyphase_matrix(a: Laurent, theta: Laurent, even_length: bool) -> tuple[LaurentMatrix, list[Laurent]]:
    """M with symmetric entries, and e₁, e₂: if M = U·U*, each column u gives a high-pass Σ u_k*(z²)·e_k(z)."""

    def coordinates(p: Laurent) -> list[Laurent]:
        even, odd = p.cosets(2)  # at even length the cosets are mirror images: their sum and difference have symmetry
        return [(even + odd) * _HALF, (even - odd) * _HALF] if even_length else [even, odd]

    basis, share = (_SUM_AND_DIFFERENCE, _HALF * _HALF) if even_length else (_COSETS, _HALF)
    vector = coordinates(a.shift(-a.low))
    weighted = [entry * theta for entry in vector]
    rows = [
        [whole * share - own.adjoint() * other for whole, other in zip(coordinates(theta * e), weighted)]
        for e, own in zip(basis, vector)
    ]
    return LaurentMatrix._of(rows), [e.shift(a.low) for e in basis]


def _explain(a: Laurent, field: NumberField) -> None:
    """Raise the splitting condition's failure in the low-pass's own terms."""
    try:
        fejer_riesz(1 - lowpass_gram(a, a, 2)[0, 0], field, symmetric=True, extend=False)
    except ImpossibleError as error:
        raise ImpossibleError(
            f"the splitting condition fails: 1 - |a(z)|^2 - |a(-z)|^2 is non-negative, but in it (z for z^2) {error}"
        ) from None


def _shortened(filters: list[tuple[Laurent, Number]]) -> list[tuple[Laurent, Number]]:
    """Two filters of one symmetry and length can be rotated together until one loses its outer taps."""
    if len(filters) < 2:
        return filters
    (u, u_weight), (v, v_weight) = filters
    aligned = v.shift(u.low - v.low)
    if (u.low - v.low) % 2 or u.symmetry() != aligned.symmetry():
        return filters
    alpha, beta = aligned[u.low], -u[u.low]
    size = alpha * alpha.conjugate() / u_weight + beta * beta.conjugate() / v_weight
    other = aligned * (alpha.conjugate() * v_weight) - u * (beta.conjugate() * u_weight)
    return [(u * alpha + aligned * beta, 1 / size), (other, 1 / (size * u_weight * v_weight))]
