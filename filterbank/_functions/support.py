"""The least interval outside which a vector φ is 0.

A matrix low-pass with taps from z^low to z^high only bounds it by [low, high]/(d - 1): where an end tap is singular, φ
may stop short (So and Wang). Convolving φ with a B-spline of order n makes it continuous, and adds just n to its right
end (Titchmarsh). The vectors of its values φ(t + k), t in [0, 1), then span a space V, the least that holds the one at
t = 0 and that each digit's operator keeps. So linear algebra tells whether φ vanishes between two d-adic points, and
that gives the digits of the end one by one. The ends of the combinations y·φ have at most dim V values, and
dropping a digit leads to another of them: so the digits repeat, with a lead and a period of at most dim V together.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count

from laurent import LaurentMatrix
from numfield import Number, get_limits
from numfield._internal import nullspace, progress, rref, working_precision

from .._filters.symbols import box
from .._spectra.masks import absolute_sum, cells, in_balls, step_rows, support

_COST = 8  # of a row of an operator, in unknowns


def least_support(lowpass: LaurentMatrix, dilation: int) -> tuple[Fraction, Fraction]:
    """The ends of φ, for a low-pass that fixes it. Past the limit on unknowns, an end is only a bound."""
    return -_right_end(lowpass.map(lambda entry: entry.reflect()), dilation), _right_end(lowpass, dilation)


def _right_end(lowpass: LaurentMatrix, dilation: int) -> Fraction:
    r, high = lowpass.shape[0], support(lowpass.rows)[1]
    bound = Fraction(high, dilation - 1)
    if not nullspace([[entry[high] for entry in row] for row in lowpass.rows], r):
        return bound
    for order in count(_smoothing_order(lowpass, dilation)):
        mask = (lowpass * box(dilation) ** order).rows
        places = cells(mask, dilation)
        if _COST * r * len(places) > get_limits().unknowns:
            break
        operators = [LaurentMatrix(step_rows(mask, dilation, places, digit)) for digit in range(dilation)]
        size = r * len(places)
        fixed = nullspace((operators[0] - LaurentMatrix.identity(size))(1), size)
        if len(fixed) == 1:  # as it is at a high enough order
            cell, rest = _end_of_values(operators, fixed, r)
            return places[cell] + rest - order
    return bound


def _smoothing_order(lowpass: LaurentMatrix, dilation: int) -> int:
    """The order of a B-spline that makes φ continuous. For a low-pass below B, φ^ is O(|ξ|^(log_d B))."""
    with working_precision(64):
        bound = max(absolute_sum(row) for row in in_balls(lowpass.rows))
    return 1 + next(power for power in count(1) if dilation**power > bound)


def _end_of_values(operators: list[LaurentMatrix], origin: list[list[Number]], r: int) -> tuple[int, Fraction]:
    """The last cell on which a continuous φ is not 0, and how far into it φ reaches."""
    basis, pivots = _invariant_space(operators, origin)
    restricted = [LaurentMatrix([operator[k] for k in pivots]) @ basis for operator in operators]
    cell = max(k for k, row in enumerate(basis.rows) if any(row)) // r
    values, digits = basis[cell * r : (cell + 1) * r], []
    for _ in range(2 * len(pivots)):
        progress("finding the end of the support")
        digit = len(operators) - 1
        while not (part := values @ restricted[digit]):
            digit -= 1
        values = part
        digits.append(digit)
    return cell, _repeating(digits, len(operators))


def _invariant_space(operators: list[LaurentMatrix], vectors: list[list[Number]]) -> tuple[LaurentMatrix, list[int]]:
    """Columns that span the least invariant space round some vectors, and the rows at which they are the identity."""
    while True:
        images = [row for operator in operators for row in (LaurentMatrix(vectors) @ operator.transpose())(1)]
        larger, pivots = rref([*vectors, *images])
        if len(larger) == len(vectors):
            return LaurentMatrix(larger).transpose(), pivots
        vectors = larger


def _repeating(digits: Sequence[int], base: int) -> Fraction:
    """The number in [0, 1] that begins with some digits, where its lead and its period fit into half of them."""
    half = len(digits) // 2
    period = next(p for p in range(1, half + 1) if digits[half - p : -p] == digits[half:])
    lead, cycle = (
        sum(digit * base**k for k, digit in enumerate(part[::-1]))
        for part in (digits[:half], digits[half : half + period])
    )
    return (lead + Fraction(cycle, base**period - 1)) / base**half
