"""A φ that is piecewise polynomial, and so has values and derivatives wherever they do not jump.

A scalar one is a B-spline. For a matrix low-pass, the pieces p(t) = Σ φ(t + k)·z^k on [0, 1] are sought among the
polynomials in t: the operator of each digit g must take p(t) to p((t + g)/d). That is a linear system, and since the
refinement equation fixes φ up to a factor, any solution is φ.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import comb, floor, perm

from laurent import Laurent
from numfield import Number, get_limits
from numfield._internal import nullspace

from .._spectra.masks import cells, step_rows, support
from .matrix import MatrixRefinement
from .refinement import Refinement


@dataclass(frozen=True)
class Pieces:
    """For j = `order` and t in (0, 1), Σ φ_j(start + t + k)·z^k is the sum of tⁿ times the n-th of the `columns`."""

    order: int
    start: Fraction
    columns: list[list[Laurent]]

    def at(self, x: Fraction, derivative: int) -> list[Laurent]:
        """Σ f(x + k)·z^k, for the limits from the right of a derivative f of φ_j."""
        cell = floor(x - self.start)
        return self._in_cell(cell, x - self.start - cell, derivative)

    def jumps(self, x: Fraction, derivative: int) -> list[Laurent]:
        """Σ f(x + k)·z^k, for the jumps of a derivative f of φ_j."""
        cell = -floor(self.start - x) - 1
        before = self._in_cell(cell, x - self.start - cell, derivative)
        return [right - left for right, left in zip(self.at(x, derivative), before)]

    def _in_cell(self, cell: int, t: Fraction, derivative: int) -> list[Laurent]:
        factors = [perm(n, derivative) * t ** max(n - derivative, 0) for n in range(len(self.columns))]
        return [sum((p * c for p, c in zip(row, factors)), Laurent()).shift(-cell) for row in zip(*self.columns)]


def spline_pieces(refinement: Refinement) -> Pieces | None:
    """The pieces of φ, or of the φ_j whose jumps are its derivative's; None if it is not found to be a spline."""
    if isinstance(refinement, MatrixRefinement):
        return _matrix_pieces(refinement)
    m, d = refinement.rules, refinement.dilation
    if m and isinstance(refinement.lowpass, Laurent) and refinement.lowpass.span == m * (d - 1):
        return Pieces(m - 1, Fraction(support(refinement.mask(m - 1))[0], d - 1), [[Laurent(1)]])
    return None


def _matrix_pieces(refinement: MatrixRefinement) -> Pieces | None:
    mask, m, d = refinement.mask(0), refinement.rules, refinement.dilation
    r, places = len(mask), cells(mask, d)
    size = r * len(places)
    if not 0 < 4 * m * size <= get_limits().unknowns:
        return None
    equations = []
    for g in range(d):
        for place, row in enumerate(step_rows(mask, d, places, g)):
            for n in range(m):  # the coefficient of tⁿ
                equation = [Number(0)] * (n * size) + row + [Number(0)] * ((m - n - 1) * size)
                for power in range(n, m):
                    equation[power * size + place] -= Fraction(comb(power, n) * g ** (power - n), d**power)
                equations.append(equation)
    for solution in nullspace(equations, m * size):
        columns = [
            [Laurent(solution[n * size + i : (n + 1) * size : r], places[0]) for i in range(r)] for n in range(m)
        ]
        i, integral = next((i, x) for i, x in enumerate(refinement.integral) if x)
        scale = integral / sum(column[i](1) / (n + 1) for n, column in enumerate(columns))
        return Pieces(0, Fraction(0), [[entry * scale for entry in column] for column in columns])
    return None
