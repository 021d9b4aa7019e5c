"""Sum rules and vanishing moments, for scalar and matrix filters.

With z = e^t a filter is the series Σ_j t^j·M_j, where M_j = Σ_k a[k]·k^j/j! is its j-th moment.
"""

from collections.abc import Iterator, Sequence
from itertools import count

from laurent import Laurent, LaurentMatrix, WeightedMatrix, z
from numfield import Number
from numfield._internal import nullspace, solve

from .._filters.filters import Filter, as_matrix

NumberRows = list[list[Number]]


def sum_rules(lowpass: Filter, dilation: int) -> int:
    """Find the largest m with a row vector y(t), y(0) ≠ 0, such that y(dt)·a_g(e^t) = y(t)/d + O(t^m) for all g.

    a_g holds the taps of coset g. For a scalar filter, m is the multiplicity of 1 + z + ... + z^(d-1).
    """
    if isinstance(lowpass, Laurent):
        return lowpass.multiplicity(Laurent([1] * dilation))
    matrix = _balanced(lowpass)[0]
    r = matrix.shape[0]
    series = [_moments(part) for part in _coset_parts(matrix, dilation)]
    moments: list[list[NumberRows]] = []
    equations: NumberRows = []
    low, high = matrix.support or (0, 0)
    most = r * (high - low + 1)
    for order in range(most):
        moments.append([next(one) for one in series])
        equations = [row + [Number(0)] * r for row in equations]
        for g in range(dilation):
            for k in range(r):
                row = [moments[order - j][g][i][k] * dilation**j for j in range(order + 1) for i in range(r)]
                row[order * r + k] -= Number(1) / dilation
                equations.append(row)
        if not any(any(vector[:r]) for vector in nullspace(equations, (order + 1) * r)):
            return order
    return most


def _coset_parts(matrix: LaurentMatrix, dilation: int) -> Iterator[LaurentMatrix]:
    """Yield each a_g: the taps of one coset, in their own places."""
    cosets = [[entry.cosets(dilation) for entry in row] for row in matrix.rows]
    for g in range(dilation):
        yield LaurentMatrix([[entry[g].upsample(dilation).shift(g) for entry in row] for row in cosets])


def vanishing_moments(lowpass: Filter, highpass: Sequence[Filter], dilation: int) -> list[int | None]:
    """Find for each high-pass b the order of the zero at 0 of b(e^t)·φ^(t), the least over its rows.

    None where a matrix low-pass does not determine φ^: 1 is no simple eigenvalue of a(1), or a power of d is one.
    """
    if isinstance(lowpass, Laurent):
        return [b.multiplicity(z - 1) for b in highpass if isinstance(b, Laurent)]
    matrix, basis = _balanced(lowpass)
    return [_matrix_moments(matrix, as_matrix(b) @ basis, dilation) for b in highpass]


def _balanced(lowpass: LaurentMatrix) -> tuple[LaurentMatrix, LaurentMatrix]:
    """Give D⁻¹·a·D and D, for the diagonal D that takes the square roots out of a."""
    roots = [Laurent.sqrt_of(weight) for weight in WeightedMatrix.of(lowpass).row_weights]
    basis = LaurentMatrix.diagonal(roots)
    return LaurentMatrix.diagonal([1 / root for root in roots]) @ lowpass @ basis, basis


def _moments(matrix: LaurentMatrix) -> Iterator[NumberRows]:
    for order in count(1):
        yield matrix(1)
        matrix = matrix.map(lambda p: p.derivative().shift(1)) / order


def _convolved(moments: list[NumberRows], vectors: NumberRows) -> list[Number]:
    """Compute the coefficient of t^(len(moments) - 1) in a matrix series times a vector series."""
    return [
        sum((x * y for table, vector in zip(moments[::-1], vectors) for x, y in zip(table[i], vector)), Number(0))
        for i in range(len(moments[0]))
    ]


def refinable_series(lowpass: LaurentMatrix, dilation: int) -> Iterator[list[Number]]:
    """Yield the coefficients of the series v with v(dt) = a(e^t)·v(t), for as long as the equation fixes them."""
    r = lowpass.shape[0]
    moments: list[NumberRows] = []
    vectors: NumberRows = []
    for order, table in enumerate(_moments(lowpass)):
        moments.append(table)
        system = [[(dilation**order if j == k else 0) - moments[0][j][k] for k in range(r)] for j in range(r)]
        kernel = nullspace(system, r)
        if len(kernel) != (order == 0):
            return
        vectors.append(kernel[0] if kernel else solve(system, _convolved(moments, vectors)) or [])
        yield vectors[-1]


def _matrix_moments(lowpass: LaurentMatrix, highpass: LaurentMatrix, dilation: int) -> int | None:
    form = WeightedMatrix.of(highpass)
    core = WeightedMatrix((Number(1),) * highpass.shape[0], form.core, form.column_weights).matrix
    low, high = (LaurentMatrix([*lowpass.rows, *core.rows]).support) or (0, 0)
    moments: list[NumberRows] = []
    vectors: NumberRows = []
    # Past this order the wavelet is taken to be zero, which happens where the components of φ are dependent.
    orders = range(4 * lowpass.shape[0] * (min(high - low, 64) + 1))
    for order, table, vector in zip(orders, _moments(core), refinable_series(lowpass, dilation)):
        moments.append(table)
        vectors.append(vector)
        if any(_convolved(moments, vectors)):
            return order
    return None
