"""The identity of a small scalar bank, with one product for each filter.

P* P̃ = I says that for each coset g, the sum over the filters of (the primal one's terms on g)* times the dual one is
1/d. The cosets of a filter are laid so far apart in one polynomial that their products with its dual do not overlap.
"""

from typing import TypeAlias

from flint import fmpq_poly, fmpz, fmpz_poly

from laurent import Laurent
from numfield._internal import ZERO, Field, Parts, Q, dense, limits_in_force

from .._filters.filters import Filter
from .._interface.base import FilterBank

FilterPairs: TypeAlias = list[tuple[Laurent, Laurent]]  # each primal filter, and its dual
_LONGEST = 1024  # terms of the packed sum; past that the calls no longer matter, and the zeros do


def plainly_reconstructs(bank: FilterBank[Filter]) -> bool:
    """Tell whether the packed sum proves P* P̃ = I. False proves nothing, since the bank may not suit it.

    It suits a short scalar bank with no Θ, over one quadratic field at most but for outer roots.
    """
    pairs = _scalar_pairs(bank)
    if pairs is None or bank.theta != 1:
        return False
    field = _small_field(pairs)
    if field is None:
        return False
    reach = max([abs(a._low - b._low) + max(a.span, b.span) for a, b in pairs])  # each a*·b lies within z^±reach
    d, stride = bank.dilation, 2 * reach + 1
    if d * stride > min(_LONGEST, limits_in_force().taps):
        return False
    total = _packed_sum(pairs, field, d, reach, stride)
    wanted = fmpq_poly(fmpz_poly([1] * d).inflate(stride).left_shift(reach), d)
    return total[0] == wanted and not any(total[1:])


def _scalar_pairs(bank: FilterBank[Filter]) -> FilterPairs | None:
    """Pair each primal filter with its dual; None for matrices, or if a pair's outer roots are not one rational's."""
    pairs = []
    for a, b in zip(bank.primal, bank.analysis):
        if not (isinstance(a, Laurent) and isinstance(b, Laurent) and _share_rational_root(a, b)):
            return None
        pairs.append((a, b))
    return pairs


def _small_field(pairs: FilterPairs) -> Field | None:
    """Give Q, or the one quadratic field that the filters use besides; None if they use any other."""
    fields = {value._field for pair in pairs for value in pair} - {Q}
    if len(fields) > 1:
        return None
    field = fields.pop() if fields else Q
    return field if field.degree <= 2 else None


def _packed_sum(pairs: FilterPairs, field: Field, dilation: int, reach: int, stride: int) -> Parts:
    """Sum (a's terms on a coset g)*·b over the pairs, with z^0 for each g at the power reach + g·stride."""
    total: Parts = (ZERO,)
    for a, b in pairs:
        left = tuple([_spread(part, a._low, reach + b._low, dilation, stride) for part in a.conjugate()._parts])
        product = dense.multiply(field, left, b._parts)
        if a._radicand is not None:
            product = dense.multiply(field, product, (a._radicand._poly,))
        total = dense.add(total, product)
    return total


def _share_rational_root(a: Laurent, b: Laurent) -> bool:
    """Tell whether two filters have the root of one rational outside their field, or have no such root."""
    root = a._radicand
    return (root is b._radicand or root == b._radicand) and (root is None or root.is_rational)


def _spread(part: fmpq_poly, low: int, shift: int, dilation: int, stride: int) -> fmpq_poly:
    """Move each term c·z^k of z^low·part to the power shift - k + stride·(k mod dilation)."""
    values: list[fmpz | int] = [0] * (dilation * stride)
    for k, value in enumerate(part.numer().coeffs(), low):
        values[shift - k + stride * (k % dilation)] = value
    return fmpq_poly(fmpz_poly(values), part.denom())
