"""Tight frames for a scalar low-pass with Σ|a(ω^j·z)|² ≤ 1, by paraunitary extension (Zhuang, Algorithm 3).

There are d high-pass filters or, if the low-pass is symmetric and 1 - Σ|a(ω^j·z)|² has no symmetric factor, d + 1.
Guarantees: they have symmetry if the low-pass has, and each is a square root times a filter over the field of the
low-pass and of that Fejér–Riesz factor. Where this field is past `frame_degree`, the same filters are enclosed.
"""

from __future__ import annotations

from filterbank import Bank
from filterbank._internal import (
    AnyBank,
    FilterLike,
    certified,
    check_dilation,
    excess_frequency,
    excess_message,
    filter_argument,
)
from laurent import Laurent, LaurentMatrix, SpectralFactor, z
from laurent._internal import has_symmetric_factor, plan_factor, tidy, unless_field_too_large
from numfield import ImpossibleError, NumberField
from numfield._internal import extra_room, require_flags

from .._banks.orthogonal import extended_rows
from .enclosed import enclosed_extension, symmetric_parts
from .matrix import matrix_frame
from .theta import frame_slack


@extra_room()
def tight_frame(
    lowpass: FilterLike,
    dilation: int = 2,
    *,
    complex: bool = False,
    symmetric: bool = False,
    basis: LaurentMatrix | None = None,
) -> AnyBank:
    """Complete a low-pass with Σ|a(ω^j·z)|² ≤ 1 on the unit circle to a tight frame.

    A scalar low-pass gets d high-pass filters, or d + 1 where its symmetry needs that. A matrix low-pass gets d.

    Parameters
    ----------
    lowpass : Laurent, LaurentMatrix or str
        The low-pass filter a, with a(1) = 1 if it is scalar.
    dilation : int, default 2
        The dilation d.
    complex : bool, default False
        Allow a complex symmetric factor, which may save a symmetric low-pass one filter.
    symmetric : bool, default False
        Demand that a matrix low-pass keeps its symmetry, even if that takes more filters.
    basis : LaurentMatrix, optional
        For a matrix low-pass, a constant E such that E·a·E⁻¹ has symmetry. By default one is looked for.

    Returns
    -------
    Bank or EnclosedBank
        The certified frame. It is enclosed where its field is past the limit `frame_degree`.

    Raises
    ------
    ImpossibleError
        If the low-pass is too large at some frequency, which the message gives; or has no symmetry to keep.

    Examples
    --------
    >>> six_point = "(3*z^5 - 25*z^3 + 150*z + 256 + 150/z - 25/z^3 + 3/z^5)/512"
    >>> [len(tight_frame(six_point, complex=allowed).highpass) for allowed in (False, True)]
    [3, 2]
    """
    require_flags(complex=complex, symmetric=symmetric)
    a = Bank([filter_argument("lowpass", lowpass)], dilation=check_dilation(dilation)).lowpass
    turn = excess_frequency(a, dilation)
    if turn is not None:
        raise ImpossibleError(excess_message(a, dilation, turn))
    if not isinstance(a, Laurent):
        return matrix_frame(a, dilation, symmetric, complex, basis)
    slack = frame_slack(a * a.adjoint(), Laurent(1), dilation)
    has_mirror = complex and a.symmetry() is not None and has_symmetric_factor(slack)
    plan = plan_factor(slack, NumberField._of(tidy(a)._field), has_mirror)
    with unless_field_too_large():
        if factor := plan.small():
            return _exact_frame(a, factor, dilation)
    return enclosed_extension(a, plan, dilation)


def _with_short_taps(slack: SpectralFactor) -> SpectralFactor:
    """The factor of a large real field, scaled so that its taps sum to ±1 once its zeros at 1 are taken out.

    The constant is then rational, and the factor's mirror image is its conjugate. So its symmetric part lies in a
    subfield, and its antisymmetric part is θ times one that does, which makes every product quicker.
    """
    u = slack.factor
    if u._field.degree <= 16 or not u._field.is_real:
        return slack
    size = abs((u / (z - 1) ** u.multiplicity(z - 1))(1))
    return SpectralFactor(slack.constant * size * size, u / size)


def _exact_frame(a: Laurent, slack: SpectralFactor, dilation: int) -> Bank:
    slack = _with_short_taps(slack)
    u = slack.factor
    extra = [u] if a.symmetry() is None or u.symmetry() is not None else symmetric_parts(u, u.span, (1, -1))
    rows = extended_rows(a, dilation, [[tidy(part) * Laurent.sqrt_of(slack.constant)] for part in extra if part])
    return certified(Bank([a, *(row[0] for row in rows if row[0])], dilation=dilation))
