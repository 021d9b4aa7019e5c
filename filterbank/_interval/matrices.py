"""Small dense matrices as lists of rows, with the same code for exact numbers and for balls."""

from collections.abc import Sequence
from operator import mul
from typing import TypeAlias, TypeVar

from flint import acb, acb_mat

from numfield import Number

NumberOrBall = TypeVar("NumberOrBall", Number, acb)
DenseMatrix: TypeAlias = list[list[NumberOrBall]]


def inner(left: Sequence[NumberOrBall], right: Sequence[NumberOrBall]) -> NumberOrBall | int:
    """Sum the products of two sequences, as far as the shorter goes."""
    return sum(map(mul, left, right))


def product(left: DenseMatrix[NumberOrBall], right: DenseMatrix[NumberOrBall]) -> DenseMatrix[NumberOrBall]:
    """Multiply two matrices."""
    scalar = type(left[0][0])
    if scalar is acb:
        return (acb_mat(left) * acb_mat(right)).tolist()
    return [[scalar(inner(row, column)) for column in zip(*right)] for row in left]


def transposed(matrix: DenseMatrix[NumberOrBall]) -> DenseMatrix[NumberOrBall]:
    """Transpose a matrix."""
    return [list(column) for column in zip(*matrix)]


def adjoint(matrix: DenseMatrix[NumberOrBall]) -> DenseMatrix[NumberOrBall]:
    """Transpose and conjugate a matrix."""
    return [[x.conjugate() for x in column] for column in zip(*matrix)]


def lower_inverse(matrix: DenseMatrix[NumberOrBall]) -> DenseMatrix[NumberOrBall]:
    """Invert a lower triangular matrix. What stands above its diagonal is not read."""
    zero, columns = type(matrix[0][0])(0), []
    for j in range(len(matrix)):
        column = [1 / matrix[j][j]]
        for k in range(j + 1, len(matrix)):
            column.append(-inner(matrix[k][j:k], column) / matrix[k][k])
        columns.append([zero] * j + column)
    return transposed(columns)


def ldl(gram: DenseMatrix[NumberOrBall]) -> tuple[DenseMatrix[NumberOrBall], list[NumberOrBall]]:
    """Factor a positive definite matrix as L·D·L*, where L is lower triangular with ones on its diagonal."""
    scalar: type[NumberOrBall] = type(gram[0][0])
    lower: DenseMatrix[NumberOrBall] = []
    scaled: DenseMatrix[NumberOrBall] = []  # the rows of conj(L)·D
    diagonal: list[NumberOrBall] = []
    for k, entries in enumerate(gram):
        row: list[NumberOrBall] = []
        for j in range(k):
            row.append((entries[j] - inner(row, scaled[j])) / diagonal[j])
        scaled.append([x.conjugate() * weight for x, weight in zip(row, diagonal)])
        diagonal.append(scalar((entries[k] - inner(row, scaled[k])).real))
        lower.append(row + [scalar(int(j == k)) for j in range(k, len(gram))])
    return lower, diagonal
