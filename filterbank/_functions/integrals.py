"""Moments and connection coefficients, which the refinement equation gives with no quadrature.

With μ_j = Σ a[k]·k^j, the moments obey dⁿ·M_n = Σ C(n, k)·μ_(n-k)·M_k. The connection coefficients are the values
at whole numbers of the n-th derivative of φ's autocorrelation, whose low-pass is |a|² (Beylkin). That derivative is
continuous just if φ's Sobolev exponent is above n/2.
"""

from math import comb, factorial

from flint import acb

from laurent import Laurent, LaurentMatrix, z
from laurent._internal import BallLaurent
from numfield import Number
from numfield._internal import progress

from .._filters.symbols import box
from .._identities.moments import refinable_series
from .._spectra.masks import P, fixed_sequence, fixed_vector, knots, step_rows
from .matrix import MatrixRefinement


def scalar_moments(lowpass: Laurent | BallLaurent, dilation: int, last: int) -> list[Number | acb]:
    """∫xⁿφ for n up to `last`."""
    taps = list(enumerate(lowpass.coefficients(), lowpass.low))
    sums = [sum(tap * k**j for k, tap in taps) for j in range(last + 1)]
    moments = [Number(1) if isinstance(lowpass, Laurent) else acb(1)]
    for n in range(1, last + 1):
        progress("computing moments")
        moments.append(sum(sums[n - k] * comb(n, k) * moments[k] for k in range(n)) / (dilation**n - 1))
    return moments


def matrix_moments(refinement: MatrixRefinement, last: int) -> list[tuple[Number, ...]]:
    """∫xⁿφ for each component of a vector, and n up to `last`."""
    series = zip(range(last + 1), refinable_series(refinement.lowpass, refinement.dilation))
    columns = (refinement.basis @ LaurentMatrix([[x * factorial(n)] for x in vector]) for n, vector in series)
    return [tuple(row[0] for row in column(1)) for column in columns]


def connection(square: P, rules: int, dilation: int, order: int) -> P:
    """Σ z^l·∫conj(φ(x - l))·φ⁽ⁿ⁾(x) dx, from |a_m|²."""
    mask = [[(square * box(dilation) ** (2 * rules - order)).shift(-rules * (dilation - 1))]]
    places = knots(mask, dilation)
    rows = step_rows(mask, dilation, places)
    if isinstance(square, Laurent):
        values = fixed_sequence(LaurentMatrix(rows), is_symmetric=square.is_real)
    else:
        values = fixed_vector(rows, [1] * len(places), 0)
    return type(square)(values, places[0]) * (1 - z) ** order
