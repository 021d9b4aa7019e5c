"""Approximate solvers: least squares and Newton's method, which prove nothing; and Krawczyk's test of their result.

The solvers work on the midpoints of balls, at the working precision. That is integer arithmetic, so unlike a BLAS it
gives the same bits on every machine, and may choose a result.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

from flint import acb, acb_mat, arb, arb_mat

from .precision import current_precision

RealOrComplexMatrix = TypeVar("RealOrComplexMatrix", arb_mat, acb_mat)

_NOISE_BITS = 16  # the last bits of a normal matrix, which rounding may have spoilt


def solve_approximately(matrix: RealOrComplexMatrix, right: RealOrComplexMatrix) -> RealOrComplexMatrix:
    """The x with matrix·x = right, for a square matrix. Its entries are not finite if that is singular."""
    return matrix.mid().solve(right.mid(), nonstop=True, algorithm="approx").mid()


def least_squares(
    matrix: RealOrComplexMatrix, right: RealOrComplexMatrix | None = None, *, damping: arb | float | None = None
) -> RealOrComplexMatrix:
    """The x that makes |matrix·x - right|² + damping·|x|² least; with no `right`, the matrix that maps right to x.

    The default damping is at the level of the rounding errors, so dependent columns give a short solution. This uses
    the smaller of the two normal matrices, and loses twice the bits of the condition number.

    >>> line = least_squares(arb_mat([[1, 0], [1, 1], [1, 2]]), arb_mat([[0], [1], [5]]))
    >>> [round(float(x), 6) for x in line.entries()]
    [-0.5, 2.5]
    """
    across, is_wide = _adjoint(matrix), matrix.nrows() < matrix.ncols()
    normal = (matrix * across if is_wide else across * matrix).mid()
    if damping is None:
        trace = abs(normal.trace())
        damping = trace * arb((1, _NOISE_BITS - current_precision())) if trace > 0 else 1
    for k in range(normal.nrows()):
        normal[k, k] += damping
    if not is_wide:
        return solve_approximately(normal, across if right is None else across * right)
    if right is None:
        return _adjoint(solve_approximately(normal, matrix))
    return (across * solve_approximately(normal, right)).mid()


def _adjoint(matrix: RealOrComplexMatrix) -> RealOrComplexMatrix:
    return matrix.conjugate().transpose() if isinstance(matrix, acb_mat) else matrix.transpose()


def nearest_combination(
    columns: Sequence[Sequence[complex | arb | acb]],
    target: Sequence[complex | arb | acb],
    *,
    damping: arb | float | None = None,
) -> list[arb | acb]:
    """The weights of the columns whose sum is nearest to a target: `least_squares` on lists of floats or balls."""
    is_complex = any(isinstance(x, complex | acb) for vector in (*columns, target) for x in vector)
    kind = acb_mat if is_complex else arb_mat
    matrix = kind(len(columns), len(target), [x for column in columns for x in column]).transpose()
    return list(least_squares(matrix, kind(len(target), 1, list(target)), damping=damping).entries())


def newton(
    correction: Callable[[list[arb]], Sequence[arb] | None],
    start: Sequence[arb | float],
    tolerance: arb | float,
    *,
    steps: int = 50,
) -> list[arb] | None:
    """Subtract correction(x) from x, until no entry of a correction is larger than the tolerance.

    For Newton's method and for Gauss–Newton the correction is `least_squares(jacobian, residual).entries()`. It may
    also be damped or shortened, be empty to accept x as it is, or be None to give up. The result is None then, and
    where a correction is not finite or the steps run out.

    >>> round(float(newton(lambda x: [(x[0] ** 2 - 2) / (2 * x[0])], [1], 1e-12)[0]), 9)
    1.414213562
    """
    point = [arb(x) for x in start]
    for _ in range(steps):
        change = correction(point)
        if change is None or not all(amount.is_finite() for amount in change):
            return None
        if change:
            point = [(x - amount).mid() for x, amount in zip(point, change, strict=True)]
        if all(amount.mid().abs_upper() <= arb(tolerance).mid() for amount in change):
            return point
    return None


def krawczyk(system: Callable[[list[arb]], tuple[arb_mat, arb_mat]], point: list[arb], radius: arb) -> list[arb] | None:
    """Balls that are proven to hold the one zero within a radius of a point; None if the test fails.

    `system` encloses the column of values and their square Jacobian, on balls.

    >>> square = lambda x: (arb_mat([[x[0] ** 2 - 2]]), arb_mat([[2 * x[0]]]))
    >>> krawczyk(square, [arb(1.414)], arb(0.01))[0].contains(arb(2).sqrt()), krawczyk(square, [arb(1.5)], arb(0.01))
    (True, None)
    """
    box = [x + arb(0, radius) for x in point]
    values, jacobian = system(point)
    identity = jacobian**0
    inverse = solve_approximately(jacobian, identity)
    offsets = arb_mat([[ball - x] for ball, x in zip(box, point)])
    image = arb_mat([[x] for x in point]) - inverse * values + (identity - inverse * system(box)[1]) * offsets
    is_inside = all(outer.contains_interior(inner) for outer, inner in zip(box, image.entries()))
    return list(image.entries()) if is_inside else None
