"""Small dense matrices as lists of rows, with the same code for exact numbers and for balls."""

from collections.abc import Sequence
from operator import mul
from typing import TypeAlias, TypeVar

from flint import acb, acb_mat

from numfield import Number

Scalar = TypeVar("Scalar", Number, acb)
Matrix: TypeAlias = list[list[Scalar]]


def inner(left: Sequence[Scalar], right: Sequence[Scalar]) -> Scalar | int:
    """Sum the products of two sequences, as far as the shorter goes."""
    return sum(map(mul, left, right))


def product(left: Matrix[Scalar], right: Matrix[Scalar]) -> Matrix[Scalar]:
    """Multiply two matrices."""
    scalar = type(left[0][0])
    if scalar is acb:
        return (acb_mat(left) * acb_mat(right)).tolist()
    return [[scalar(inner(row, column)) for column in zip(*right)] for row in left]


def transposed(matrix: Matrix[Scalar]) -> Matrix[Scalar]:
    """Transpose a matrix."""
    return [list(column) for column in zip(*matrix)]


def adjoint(matrix: Matrix[Scalar]) -> Matrix[Scalar]:
    """Transpose and conjugate a matrix."""
    return [[x.conjugate() for x in column] for column in zip(*matrix)]


def lower_inverse(matrix: Matrix[Scalar]) -> Matrix[Scalar]:
    """Invert a lower triangular matrix. What stands above its diagonal is not read."""
    zero, columns = type(matrix[0][0])(0), []
    for j in range(len(matrix)):
        column = [1 / matrix[j][j]]
        for k in range(j + 1, len(matrix)):
            column.append(-inner(matrix[k][j:k], column) / matrix[k][k])
        columns.append([zero] * j + column)
    return transposed(columns)


def ldl(gram: Matrix[Scalar]) -> tuple[Matrix[Scalar], list[Scalar]]:
    """Factor a positive definite matrix as L·D·L*, where L is lower triangular with ones on its diagonal."""
    scalar: type[Scalar] = type(gram[0][0])
    lower: Matrix[Scalar] = []
    scaled: Matrix[Scalar] = []  # the rows of conj(L)·D
    diagonal: list[Scalar] = []
    for k, entries in enumerate(gram):
        row: list[Scalar] = []
        for j in range(k):
            row.append((entries[j] - inner(row, scaled[j])) / diagonal[j])
        scaled.append([x.conjugate() * weight for x, weight in zip(row, diagonal)])
        diagonal.append(scalar((entries[k] - inner(row, scaled[k])).real))
        lower.append(row + [scalar(int(j == k)) for j in range(k, len(gram))])
    return lower, diagonal
