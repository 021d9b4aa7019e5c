"""The Fejér–Riesz factorisation of a matrix, exactly or in balls (for its existence, Hardin, Hogan and Sun 2004).

Given an r×r matrix M ≥ 0 on the unit circle, of rank k. Returns an r×k polynomial U with M = U·U*. Guarantees: U's
degree is no higher than M's; U is real if M is, unless symmetry is demanded; and each column is a square root times a
column over the field of M and of a scalar factor of one determinant.

`deflation` leaves an invertible M₀ with det M₀ = c·d·d*, where d and d* share no root. There is a U₀ with the
determinant d, and the constant combinations y of its columns are just the polynomials for which adj(M₀)·y/d has no
pole but at 0. That is a linear system whose rank is known, so it is solved in balls with no test for zero. Its
solutions are made orthonormal for the constant inner product y*·M₀⁻¹·y.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import prod

from flint import acb_mat, acb_poly, arb

from numfield import ImpossibleError, InputError, Number, NumberField, field_of, get_limits, limits
from numfield._internal import (
    cached_property,
    certify,
    check_limit,
    nullspace,
    progress,
    rising_precision,
    working_precision,
)

from .._matrices.elimination import eliminate
from .._matrices.matrix import LaurentMatrix
from .._matrices.products import LaurentRow
from .._matrices.weighted import WeightedMatrix, over_one_field
from .._polynomials.division import gcd
from .._polynomials.laurent import Laurent
from .._ring.smallest import smallest
from .balls import BallLaurent
from .deflation import deflate, remainder
from .gram_schmidt import ExactOrBalls, combination, inner_sum, orthogonalised
from .roots import has_circle_zero, negative_frequency
from .spectral import FactorPlan, plan_factor, unless_field_too_large
from .symmetric_columns import symmetric_columns


@dataclass(frozen=True)
class MatrixPlan:
    """M = W·left·core·left*·W with W = diag(√weights), and d as a product of powers of scalar factors."""

    matrix: LaurentMatrix
    field: NumberField
    weights: tuple[Number, ...]
    left: LaurentMatrix
    core: LaurentMatrix
    halves: tuple[tuple[FactorPlan, int], ...]

    @property
    def rank(self) -> int:
        """The number of columns of U; but the zero matrix gets one column of zeros."""
        return self.core.shape[0] if self.matrix else 0

    @property
    def is_real(self) -> bool:
        """Whether U is sure to be real."""
        return all(p.is_real for p in self.matrix._entries()) and all(half.is_real for half, _ in self.halves)

    def exact(self, symmetric: bool = False) -> WeightedMatrix:
        """U, in any field that it needs. It gets the symmetry of M and d if that keeps its degree, or is demanded."""
        d = prod((half.exact().factor ** power for half, power in self.halves), start=Laurent(1))
        axes = orthogonalised(self._exact_columns(d), partial(_inner, self._gram))
        core = self.left @ LaurentMatrix([column for column, _ in axes]).transpose()
        form = WeightedMatrix(self.weights, core, tuple(1 / norm[0] for _, norm in axes))
        pattern = self.matrix.symmetry()
        if self.matrix and pattern is not None and d.symmetry() is not None:
            other = symmetric_columns(form, pattern.rows) or form
            form = other if symmetric or _degree(other.core) <= _degree(self.matrix) else form
        roots = LaurentMatrix.diagonal([Laurent.sqrt_of(1 / weight) for weight in self.weights])
        square = form.core @ LaurentMatrix.diagonal(form.column_weights) @ form.core.adjoint()
        certify(square == roots @ self.matrix @ roots, "M = U·U*")
        return form

    def _exact_columns(self, d: Laurent) -> list[LaurentRow]:
        """A basis of the y for which d divides adj(M₀)·y."""
        columns, images = self._system
        progress("solving for the matrix factor")
        if not d.span:
            return columns
        rests = [[remainder(p, d) for p in image] for image in images]
        equations = [[p[power] for p in line] for line in zip(*rests) for power in range(d.span)]
        return [combination([*map(Laurent, x)], columns) for x in nullspace(equations, len(columns))]

    def small(self, uses: int = 1) -> WeightedMatrix | None:
        """The exact U; None if its field is too large. `frame_degree` is shared among `uses`·k² entries."""
        bounds = get_limits()
        share = max(bounds.frame_degree // (uses * self.core.shape[0] ** 2), min(bounds.frame_degree, 4))
        most = min(max(share, self.field.degree), bounds.field_degree)
        with unless_field_too_large():
            with limits(field_degree=most):
                prod((half.exact().factor for half, _ in self.halves), start=Laurent(1))
            return self.exact()
        return None

    def at(self, precision: int) -> list[list[BallLaurent]]:
        """The rows of a U, the same at each call, with each tap to about so many bits of the largest in its row."""
        for working in rising_precision(precision + 64):
            with working_precision(working):
                rows = self._in_balls(working)
                if rows is not None and all(_is_tight(row, precision) for row in rows):
                    return rows
        raise AssertionError("the precisions do not run out")

    def _in_balls(self, precision: int) -> list[list[BallLaurent]] | None:
        progress(f"enclosing the matrix factor at {precision} bits")
        d = prod((half.at(precision) for half, power in self.halves for _ in range(power)), start=BallLaurent([1]))
        columns = self._ball_columns(d)
        if columns is None:
            return None
        axes = orthogonalised(columns, partial(_inner, [[*map(BallLaurent.of, row)] for row in self._gram]))
        columns = [[p / norm[0].real.sqrt() for p in column] for column, norm in axes]
        rows, is_real = [], self.is_real
        for weight, line, given in zip(self.weights, self.left.rows, self.matrix.rows):
            # U(0) has full rank, so a term past the degree of M's row would show in M.
            left, degree = [BallLaurent.of(p * Laurent.sqrt_of(weight)) for p in line], max(p.high for p in given)
            row = [inner_sum(left, column).section(0, degree) for column in columns]
            rows.append([p.real_part() for p in row] if is_real else row)
        return rows

    def _ball_columns(self, d: BallLaurent) -> list[list[BallLaurent]] | None:
        """A basis of the y for which d divides adj(M₀)·y; None if the balls are too wide to give one."""
        columns, images = ([[*map(BallLaurent.of, line)] for line in side] for side in self._system)
        if not d.span:
            return columns
        amounts = _solved(images, d.poly)
        if amounts is None:
            return None
        return [
            combination([BallLaurent([x]) for x in (*line, 1)], [*columns[: d.span], start])
            for line, start in zip(amounts.transpose().tolist(), columns[d.span :])
        ]

    @cached_property
    def _gram(self) -> Sequence[Sequence[Laurent]]:
        return LaurentMatrix(self.core(1)).inverse().rows

    @cached_property
    def _system(self) -> tuple[list[LaurentRow], list[LaurentRow]]:
        """A basis of the y with adj(M₀)·y no higher than d; and for each, entries of adj(M₀)·y that d must divide.

        The first deg d have y(0) = 0, and the last k have the unit vectors there.
        """
        size = self.core.shape[0]
        degrees = [max(p.high for p in row) for row in self.core.rows]
        places = [(j, power) for power in range(max(degrees), -1, -1) for j in range(size) if power <= degrees[j]]
        check_limit("unknowns", len(places), "a linear system in {} unknowns")
        result = eliminate([a + b for a, b in zip(self.core.rows, LaurentMatrix.identity(size).rows)], size, True)
        adjugate, determinant = [row[size:] for row in result.rows], result.last_pivot
        equations = [line for row in adjugate for line in _terms_above(determinant.high, row, degrees, places)]
        columns = [_column(vector, places, size) for vector in nullspace(equations, len(places))]
        rows = _deciding_rows(adjugate, determinant)
        return columns, [[inner_sum(row, column) for row in rows] for column in columns]


def _deciding_rows(adjugate: list[LaurentRow], determinant: Laurent) -> list[LaurentRow]:
    """The rows of the adjugate that d must be tried on, each shifted to the power 0.

    Modulo d the adjugate has rank 1 as a rule, and then one row says all.
    """
    rows = next(([row] for row in adjugate if gcd(determinant, *row) == 1), adjugate)
    return [[p.shift(-min(q.low for q in row if q)) for p in row] for row in rows]


def _terms_above(high: int, row: LaurentRow, degrees: list[int], places: list[tuple[int, int]]) -> list[list[Number]]:
    """Each coefficient of row·y above z^high, as a linear form in the taps of y at the places (entry, power)."""
    taps, zero = [p.terms() for p in row], Number(0)
    top = max(p.high + degree for p, degree in zip(row, degrees))
    return [[taps[j].get(total - power, zero) for j, power in places] for total in range(high + 1, top + 1)]


def _column(taps: list[Number], places: list[tuple[int, int]], size: int) -> LaurentRow:
    """The column that has the given taps at the places (entry, power)."""
    return [Laurent({power: x for (k, power), x in zip(places, taps) if k == j and x}) for j in range(size)]


def _degree(matrix: LaurentMatrix) -> int:
    return max(p.high for p in matrix._entries())


def _inner(
    gram: Sequence[Sequence[ExactOrBalls]], x: Sequence[ExactOrBalls], y: Sequence[ExactOrBalls]
) -> ExactOrBalls:
    """y*·M₀⁻¹·x, which is constant, at z = 1."""
    right, left = ([type(p)([sum(p.coefficients())]) for p in column] for column in (x, y))
    return inner_sum([p.adjoint() for p in left], [inner_sum(row, right) for row in gram])


def _solved(images: list[list[BallLaurent]], d: acb_poly) -> acb_mat | None:
    """Column j holds the amounts of the first deg d images that cancel the j-th of the others, modulo d."""
    count = d.degree()
    rests = [[p.poly.left_shift(p.low) % d for p in image] for image in images]
    table = [[p[power] for p in line] for line in zip(*rests) for power in range(count)]
    system, right = acb_mat([row[:count] for row in table]), -acb_mat([row[count:] for row in table])
    if len(table) > count:
        adjoint = system.conjugate().transpose()
        system, right = adjoint * system, adjoint * right
    try:
        return system.solve(right)
    except ZeroDivisionError:  # not yet proven to be invertible
        return None


def _is_tight(row: Sequence[BallLaurent], precision: int) -> bool:
    taps = [tap for p in row for tap in p.coefficients()]
    bound = max((tap.abs_lower() for tap in taps), default=arb(0)) * arb(2) ** -precision
    return all(tap.is_finite() and tap.rad() <= bound for tap in taps)


def plan_matrix_factor(matrix: LaurentMatrix, field: NumberField | None = None, symmetric: bool = False) -> MatrixPlan:
    """All of the factorisation that needs no larger field. With `symmetric`, d is to have symmetry."""
    size = matrix.shape[0]
    if matrix.shape != (size, size):
        raise InputError("only a square matrix has a Fejér–Riesz factor; this one is {}x{}".format(*matrix.shape))
    if matrix != matrix.adjoint():
        raise ImpossibleError("the matrix is not Hermitian on the unit circle: it differs from its adjoint")
    squares, plain = _without_roots(matrix)
    field = field_of(NumberField._of(plain[0, 0]._field), field or 1, conjugates=True)
    weights = tuple(1 / square for square in squares)
    if not matrix:
        return MatrixPlan(matrix, field, weights, matrix[:, :1], LaurentMatrix.identity(1), ())
    left, core, determinant = deflate(plain, field)
    at_one = LaurentMatrix(core(1))
    if not all(at_one[:k, :k].det()[0] > 0 for k in range(1, core.shape[0] + 1)) or has_circle_zero(determinant):
        raise ImpossibleError(f"the matrix has a negative eigenvalue at z = exp(i*pi*{_negative_turn(plain)})")
    pieces = [(piece.shift(-piece.span // 2), power) for piece, power in determinant.squarefree().factors]
    halves = tuple((plan_factor(piece / piece(1), field, symmetric, 16), power) for piece, power in pieces)
    return MatrixPlan(matrix, field, weights, left, core, halves)


def _without_roots(matrix: LaurentMatrix) -> tuple[tuple[Number, ...], LaurentMatrix]:
    """The t_j, and D·M·D over one small field for D = diag(√t_j). Subfields are sought only where that is quick."""
    if not all(p._field._has_cheap_subfields for p in matrix._entries()):
        return (Number(1),) * matrix.shape[0], LaurentMatrix(over_one_field(matrix.rows))
    squares = WeightedMatrix.of(matrix).column_weights
    roots = LaurentMatrix.diagonal([Laurent.sqrt_of(square) for square in squares])
    return squares, LaurentMatrix(over_one_field((roots @ matrix @ roots).map(lambda p: smallest(p._plain())).rows))


def _negative_turn(matrix: LaurentMatrix) -> Fraction:
    """A frequency at which a principal minor is negative: one of a chain of non-zero minors, or one just past it."""
    chain: list[int] = []
    while True:
        others = [j for j in range(matrix.shape[0]) if j not in chain]
        for more in (*combinations(others, 1), *combinations(others, 2)):
            places = [*chain, *more]
            if minor := LaurentMatrix([[matrix[j, k] for k in places] for j in places]).det():
                break
        certify(bool(others and minor), "a matrix that cannot be factored has a negative minor")
        if (turn := negative_frequency(minor)) is not None:
            return turn
        chain = places
