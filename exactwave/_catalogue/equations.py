"""Low-pass filters from their defining equations, solved by Gröbner bases."""

from __future__ import annotations

from laurent import Laurent, LaurentMatrix
from numfield import InputError
from numfield._internal import check_degree, import_on_demand, require_integer

if not import_on_demand(globals()):
    from numfield import Polynomial, groebner


def daubechies_equations(length: int) -> list[Polynomial]:
    """Write the equations of an orthogonal two-band low-pass with sum 1 and the most sum rules.

    Parameters
    ----------
    length : int
        The number of taps, which is even. There are half as many sum rules.

    Returns
    -------
    list of Polynomial
        Polynomials in the taps h0, h1, ... that must vanish, as `groebner` takes them.

    Raises
    ------
    InputError
        If the length is no even number.
    LimitError
        If the solutions' field is past the limit `field_degree`.

    Examples
    --------
    >>> daubechies_equations(2)
    [h0 + h1 - 1, h0 - h1]
    """
    if require_integer("the length", length, 2) % 2:
        raise InputError(f"an orthogonal two-band low-pass has an even length, not {length}")
    check_degree(2 ** min(length // 2 - 1, 64))
    names = [f"h{k}" for k in range(length)]
    taps = [Polynomial(name, names) for name in names]
    zero = taps[0] * 0
    moments = [sum((tap * (-1) ** k * k**power for k, tap in enumerate(taps)), zero) for power in range(length // 2)]
    lags = [sum((x * y for x, y in zip(taps, taps[lag:])), zero) for lag in range(2, length, 2)]
    return [sum(taps, zero) - 1, *moments, *lags]


def orthogonal_lowpass_filters(length: int) -> list[Laurent]:
    """Find every real orthogonal two-band low-pass of a length that has the most sum rules, from its equations.

    Parameters
    ----------
    length : int
        The number of taps, which is even.

    Returns
    -------
    list of Laurent
        The filters, with sum 1 and the lowest power 0. Daubechies' own is among them.

    Raises
    ------
    InputError
        If the length is no even number.
    LimitError
        If the field or the Gröbner basis is past a limit.

    Examples
    --------
    >>> orthogonal_lowpass_filters(4)[1]
    ((1 - sqrt(3))*z^3 + (3 - sqrt(3))*z^2 + (3 + sqrt(3))*z + 1 + sqrt(3))/8
    """
    return [Laurent(solution.point) for solution in groebner(daubechies_equations(length)).solve(real=True)]


def ghm_lowpass() -> LaurentMatrix:
    """The low-pass of Geronimo, Hardin and Massopust: orthogonal, with two sum rules, on [0, 1] and [0, 2].

    Symmetry about 1/2 and 1 gives it the form [[a(1 + z), b], [c(1 + z³) + d(z + z²), e(1 + z²) + f·z]]. Constants
    are y·φ₁ + φ₂ and their shifts. Of the solutions with y > 0, GHM is the continuous one.
    """
    orthogonality = ["4*a^2 + 2*b^2 - 1", "4*c^2 + 4*d^2 + 4*e^2 + 2*f^2 - 1", "2*c*d + e^2", "a*(c + d) + b*e"]
    constants = ["2*(y*a + c + d) - y", "2*(y*b + 2*e) - 1", "2*f - 1"]
    linear = ["2*(y*a/2 + c) - y/4"]  # x has the coefficients (k + 1/2)·y and k + 1, at both scales
    solutions = groebner([*orthogonality, *constants, *linear], "a b c d e f y").solve(real=True)
    # a(1) has the eigenvalues 1 and 2a + 2e + f - 1; the smaller the second, the smoother φ.
    best = min((s for s in solutions if s["y"] > 0), key=lambda s: abs(2 * s["a"] + 2 * s["e"] + s["f"] - 1))
    a, b, c, d, e, f, _ = best.point
    return LaurentMatrix([[Laurent([a, a]), b], [Laurent([c, d, d, c]), Laurent([e, f, e])]])
