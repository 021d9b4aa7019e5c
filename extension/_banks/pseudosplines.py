"""Pseudo-spline low-pass filters for any dilation (Zhuang, section 3.1 and Theorem 2).

With y = sin²(ξ/2) and h(y) = |(1 + z + ... + z^(d-1))/d|², let P be the first n terms of the series h(y)^-m.
Type II is h^m·P. Type I is its square root in the sense of Fejér–Riesz: real with minimum phase, or complex and
symmetric. For n = m type I is orthogonal: Daubechies' filter, or its M-band or complex form.
"""

from __future__ import annotations

from flint import fmpq_poly

from filterbank._internal import SINE_SQUARED, box, check_dilation
from laurent import Laurent, z
from laurent._internal import in_cosine, substitute
from numfield import ImpossibleError, InputError
from numfield._internal import certify, check_degree, check_limit, extra_room, import_on_demand, require_integer

if not import_on_demand(globals()):
    from laurent import fejer_riesz

_KINDS = ("I", "II", "complex")


def bezout_polynomial(m: int, n: int, dilation: int = 2) -> fmpq_poly:
    """P, as a polynomial in y."""
    h = substitute(in_cosine(box(dilation) * box(dilation).adjoint()), 2 - 4 * z)._parts[0]
    inverse = fmpq_poly([1])
    for _ in range(n.bit_length()):  # Newton's iteration for the series 1/h
        inverse = inverse.mul_low(2 - h.mul_low(inverse, n), n)
    return inverse.pow_trunc(m, n)


@extra_room()
def pseudospline(m: int, n: int, dilation: int = 2, kind: str = "II") -> Laurent:
    """Construct the pseudo-spline low-pass of order (m, n).

    With y = sin²(ξ/2), type II is the B-spline mask of order 2m times the first n terms, in y, of its reciprocal. Type
    I is a spectral factor of that. So n = 1 gives a B-spline, and n = m an interpolatory or an orthogonal filter.

    Parameters
    ----------
    m, n : int
        The order, with 1 ≤ n ≤ m.
    dilation : int, default 2
        The dilation d.
    kind : {"II", "I", "complex"}, default "II"
        Type II; type I with minimum phase; or the complex symmetric type I, which needs an odd n.

    Returns
    -------
    Laurent
        The low-pass, which sums to 1.

    Raises
    ------
    ImpossibleError
        For the complex kind with an even n.
    InputError
        If n > m, or the kind is none of the three.
    LimitError
        If type I needs a field whose degree is past the limit.

    Examples
    --------
    >>> pseudospline(2, 2)
    (-z^3 + 9*z + 16 + 9*z^-1 - z^-3)/32
    """
    m, n, dilation = require_integer("m", m, 1), require_integer("n", n, 1), check_dilation(dilation)
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError(f"the kind must be 'I', 'II' or 'complex'; it is {kind!r}")
    if n > m:
        raise InputError(f"a pseudo-spline of order (m, n) needs n <= m, not ({m}, {n})")
    if kind == "complex" and n % 2 == 0:
        raise ImpossibleError(f"a complex symmetric pseudo-spline needs an odd n: for n = {n}, P has a real root")
    check_limit("unknowns", m * (dilation - 1) // 4, "a linear system in {} unknowns")
    if kind != "II":
        check_degree(2 ** (n - 1))
    spline = box(dilation) ** m
    polynomial = substitute(Laurent(bezout_polynomial(m, n, dilation).coeffs()), SINE_SQUARED)
    if kind == "II":
        return spline * spline.adjoint() * polynomial
    factor = fejer_riesz(polynomial, symmetric=kind == "complex").factor
    factor = factor.adjoint() / factor(1).conjugate()
    lowpass = spline * factor.shift(-factor.low)
    certify(lowpass(1) == 1, "a(1) = 1")
    return lowpass if kind == "I" else lowpass.shift(-(lowpass.span // 2))
