"""The shortest dual of a low-pass with given sum rules."""

from __future__ import annotations

from bisect import bisect_left
from typing import overload

from filterbank import Bank
from filterbank._internal import Filter, FilterLike, box, check_dilation, filter_argument, lowpass_defect
from laurent import Laurent, LaurentMatrix, gcd
from laurent._internal import LaurentLike
from numfield import ImpossibleError, InputError, Number
from numfield._internal import abbreviate, certify, check_limit, extra_room, import_on_demand, require_integer, solve

if not import_on_demand(globals()):
    from .matrix_dual import matrix_dual


@overload
def shortest_dual(lowpass: LaurentLike | str, sum_rules: int, dilation: int = 2) -> Laurent: ...


@overload
def shortest_dual(
    lowpass: FilterLike, sum_rules: int, dilation: int = 2, basis: LaurentMatrix | None = None
) -> Filter: ...


@extra_room()
def shortest_dual(lowpass: FilterLike, sum_rules: int, dilation: int = 2, basis: LaurentMatrix | None = None) -> Filter:
    """Find the shortest dual of a low-pass that has so many sum rules.

    It is symmetric if the low-pass is. Of several equally short duals, it is the one that is centred nearest to the
    low-pass. A matrix dual of that length may have free parameters, which go to its smoothness.

    Parameters
    ----------
    lowpass : Laurent, LaurentMatrix or str
        The low-pass filter a, with a(1) = 1 if it is scalar.
    sum_rules : int
        The least number of sum rules of the dual; it may be 0.
    dilation : int, default 2
        The dilation d.
    basis : LaurentMatrix, optional
        For a matrix low-pass, a constant E such that E·a·E⁻¹ has symmetry. By default one is looked for.

    Returns
    -------
    Laurent or LaurentMatrix
        The dual low-pass, over the field of the given one.

    Raises
    ------
    ImpossibleError
        If the cosets of the low-pass have a common zero, so that it has no dual.
    InputError
        If a scalar low-pass does not sum to 1.
    LimitError
        If the linear system is past the limit `unknowns`.

    Examples
    --------
    >>> shortest_dual("(z + 2 + 1/z)/4", 2)
    (-z^2 + 2*z + 6 + 2*z^-1 - z^-2)/8
    """
    a = Bank([filter_argument("lowpass", lowpass)], dilation=check_dilation(dilation)).lowpass
    sum_rules = require_integer("sum_rules", sum_rules, 0)
    if not isinstance(a, Laurent):
        return matrix_dual(a, sum_rules, dilation, basis)
    if a(1) != 1:
        raise InputError(f"a low-pass must sum to 1; this one sums to {abbreviate(a(1), 60)}")
    check_limit("unknowns", (a.span + sum_rules * (dilation - 1)) // (dilation - 1), "a linear system in {} unknowns")
    common = gcd(*a.cosets(dilation))
    if common != 1:
        raise ImpossibleError(f"no dual exists: the cosets of the low-pass share the factor {abbreviate(common)}")
    # The dual is spline·c. A solution for c in one window is a solution in every wider one, so halving finds the least.
    spline = box(dilation) ** sum_rules
    product = a * spline.adjoint()
    longest = 2 * (product.span + dilation)
    span = bisect_left(range(longest), True, key=lambda span: _cofactor(product, span, dilation) is not None)
    dual = spline * (_cofactor(product, span, dilation) or 0)
    certify(lowpass_defect(a, dual, dilation) is None and dual(1) == 1, "the duality of the low-pass filters")
    return dual


def _cofactor(product: Laurent, span: int, dilation: int) -> Laurent | None:
    """A c of at most the given span, with c(1) = 1, such that every d-th tap of product·c* is δ/d."""
    centre, taps, zero = product.low + product.high, product.terms(), Number(0)
    if product.symmetry() is not None:
        windows = [[{k, centre - k} for k in range((centre + 1) // 2, (centre + span) // 2 + 1)]]
    else:
        starts = sorted(range(product.low - span, product.high + 1), key=lambda low: abs(2 * low + span - centre))
        windows = [[{k} for k in range(low, low + span + 1)] for low in starts]
    for unknowns in filter(None, windows):
        low, high = min(map(min, unknowns)), max(map(max, unknowns))
        powers = sorted({0, *range(-((high - product.low) // dilation), (product.high - low) // dilation + 1)})
        rows = [[sum((taps.get(dilation * n + k, zero) for k in group), zero) for group in unknowns] for n in powers]
        right = [Number(int(n == 0)) / dilation for n in powers]
        values = solve([*rows, [Number(len(group)) for group in unknowns]], [*right, Number(1)])
        if values is not None:
            return Laurent({k: value.conjugate() for group, value in zip(unknowns, values) for k in group})
    return None
