"""A mask is a square table of polynomials, all exact or all of balls. Here are its operators, and their matrices.

For a digit g of the dilation d, the mask a takes a vector of polynomials v to d times coset g of a·v. If v holds
the values φ(x + k) of the refinable function, the image holds the values φ((x + g)/d + k).
"""

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import TypeAlias, TypeVar

from flint import acb, acb_mat, arb, arb_mat, fmpq_mat

from laurent import Laurent, LaurentMatrix, z
from laurent._internal import BallLaurent, joint_support
from numfield import LimitError, Number
from numfield._internal import current_precision, rref

from .._filters.filters import ScalarFilter

P = TypeVar("P", Laurent, BallLaurent)
Mask: TypeAlias = Sequence[Sequence[P]]
OperatorRows: TypeAlias = list[list[Number | acb]]
BallMatrix: TypeAlias = arb_mat | acb_mat


def in_balls(mask: Sequence[Sequence[ScalarFilter]]) -> Mask[BallLaurent]:
    """A table of exact or enclosed filters at the working precision."""

    def enclosed(entry: ScalarFilter) -> BallLaurent:
        if isinstance(entry, Laurent):
            return BallLaurent.of(entry)
        return BallLaurent(entry.balls(current_precision()), entry.low)

    return [[enclosed(entry) for entry in row] for row in mask]


def times(mask: Mask[P], vector: Sequence[P]) -> list[P]:
    """The product with a column."""
    return [reduce(add, (entry * v for entry, v in zip(row, vector))) for row in mask]


def step(mask: Mask[P], vector: Sequence[P], dilation: int, digit: int = 0) -> list[P]:
    """The image under the operator of one digit."""
    return [entry.cosets(dilation)[digit] * dilation for entry in times(mask, vector)]


def squared(mask: Mask[P]) -> Mask[P]:
    """The mask of F → a·F·a*, for F written row after row. Its operator for the digit 0 is the transition operator."""
    adjoints = [[entry.adjoint() for entry in row] for row in mask]
    return [[left * right for left in row for right in other] for row in mask for other in adjoints]


def support(mask: Mask[P]) -> tuple[int, int]:
    """The lowest and the highest power in a mask."""
    return joint_support(entry for row in mask for entry in row) or (0, 0)


def cells(mask: Mask[P], dilation: int) -> range:
    """The k for which [k, k + 1) meets the support of φ. Every digit's operator keeps sequences on them there."""
    low, high = support(mask)
    first = low // (dilation - 1)
    return range(first, max(-(-high // (dilation - 1)), first + 1))


def knots(mask: Mask[P], dilation: int) -> range:
    """The whole numbers in the support of φ. They hold every eigenvector of the digit 0 but those of eigenvalue 0."""
    low, high = support(mask)
    return range(-(-low // (dilation - 1)), high // (dilation - 1) + 1)


def step_rows(mask: Mask[P], dilation: int, places: range, digit: int = 0) -> OperatorRows:
    """The matrix of one digit's operator. Component i at the n-th place has the index n·r + i."""
    zero = mask[0][0][mask[0][0].high + 1]
    taps = [[dict(enumerate((entry * dilation).coefficients(), entry.low)) for entry in row] for row in mask]
    return [
        [entry.get(dilation * j + digit - k, zero) for k in places for entry in row] for j in places for row in taps
    ]


def ball_matrix(rows: Sequence[Sequence[acb]]) -> BallMatrix:
    """A matrix of balls: real, which is four times as quick, if all the entries are."""
    matrix = acb_mat(rows)
    return matrix.real if matrix.imag == arb_mat(len(rows), len(rows[0])) else matrix


def identity(size: int) -> arb_mat:
    """The identity matrix."""
    return arb_mat(size, size, 1)


def length(matrix: BallMatrix) -> arb:
    """An upper bound on the Frobenius norm."""
    return sum((entry.abs_upper() ** 2 for entry in matrix.entries()), arb()).sqrt().upper()


def fixed_vector(rows: OperatorRows, weights: Sequence[Number | acb], place: int) -> list[Number | acb]:
    """The v with M·v = v and weights·v = 1, where 1 is a simple eigenvalue whose left eigenvector is not 0 at `place`.

    It is the solution of (I - M + e·weights)·v = e, for the unit vector e. Balls too wide to solve that give NaN.
    """
    system = [[int(j == k) - entry for k, entry in enumerate(row)] for j, row in enumerate(rows)]
    system[place] = [entry + weight for entry, weight in zip(system[place], weights)]
    unit = [int(j == place) for j in range(len(rows))]
    if isinstance(rows[0][0], Number):
        reduced, pivots = rref([[*row, Number(value)] for row, value in zip(system, unit)])
        if pivots != list(range(len(rows))):
            raise LimitError("the refinement equation does not fix these numbers: its eigenvalue 1 is not simple")
        return [row[-1] for row in reduced]
    matrix = ball_matrix(system)
    return [acb(x) for x in matrix.solve(type(matrix)(len(rows), 1, unit), nonstop=True).entries()]


def fixed_sequence(operator: LaurentMatrix, is_symmetric: bool = False) -> list[Number]:
    """The fixed vector with sum 1 of an exact scalar mask's operator. `is_symmetric` says that it is its own mirror.

    It is sought on the powers of 1 - z, where each sum rule gives a rational pivot. A symmetric one needs half of them.
    """
    size = operator.shape[0]
    if is_symmetric:
        count = (size + 1) // 2
        even = (1 + z) / 2 if size % 2 == 0 else Laurent(1)
        basis = [(even * (1 - z) ** (2 * j)).shift(count - 1 - j) for j in range(count)]
    else:
        count, basis = size, [(1 - z) ** j for j in range(size)]
    columns = LaurentMatrix([[p[k] for p in basis] for k in range(size)])
    coordinates = fmpq_mat([[p[k].as_fmpq() for p in basis] for k in range(count)]).inv()  # from the first entries
    reduced = LaurentMatrix(coordinates.tolist()) @ operator[:count] @ columns
    solution = fixed_vector(reduced(1), [1] + [0] * (count - 1), 0)
    return [row[0] for row in (columns @ LaurentMatrix([[x] for x in solution]))(1)]


def has_eigenvalue(rows: OperatorRows, value: Number) -> bool:
    """Whether an exact matrix has the eigenvalue."""
    shifted = [[entry - value if j == k else entry for k, entry in enumerate(row)] for j, row in enumerate(rows)]
    return len(rref(shifted)[1]) < len(rows)


def absolute_sum(entries: Sequence[BallLaurent]) -> arb:
    """An upper bound on the sum of the moduli of all coefficients."""
    return sum((tap.abs_upper() for entry in entries for tap in entry.coefficients()), arb()).upper()
