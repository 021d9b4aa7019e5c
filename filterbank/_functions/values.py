"""The values of a continuous φ at the points x + k, for a rational x in [0, 1), as the polynomial Σ φ(x + k)·z^k.

If dx = g + x', the operator of the digit g takes the values at x' to those at x. The digits of x end in a cycle, so
there the values are fixed by a product of operators. 1 is a simple eigenvalue of it where ν∞ > 0, and the partition
of unity gives the scale (Daubechies and Lagarias). In balls a long cycle need not be followed to its end: the
products contract the differences of values, so the first digits of x are enough.
"""

from __future__ import annotations

from fractions import Fraction
from operator import matmul, mul
from typing import Generic

from flint import acb, acb_mat, arb, arb_mat

from laurent import Laurent, LaurentMatrix
from numfield import LimitError, Number
from numfield._internal import cached_property, current_precision, progress

from .._spectra.masks import (
    BallMatrix,
    Mask,
    P,
    ball_matrix,
    cells,
    fixed_sequence,
    fixed_vector,
    identity,
    length,
    step,
    step_rows,
)
from .._spectra.products import ProductTree, Word

_LONGEST_BALL_ORBIT = 512
_MOST_SPLITS = 2000


def orbit(x: Fraction, dilation: int, most: int) -> tuple[list[Fraction], int | None]:
    """The points x, dx, d²x, ... modulo 1, and the place at which they begin to repeat; None if not within `most`."""
    places: dict[Fraction, int] = {}
    while x not in places and len(places) < most:
        places[x] = len(places)
        x = x * dilation % 1
    return list(places), places.get(x)


class PointValues(Generic[P]):
    """The values of φ for a mask, exact or at one precision, scaled so that Σ y·φ(x + k) = 1. They are kept."""

    def __init__(self, mask: Mask[P], partition: list[Number], dilation: int):
        self._mask: Mask[P] = mask
        self._dilation, self._cells = dilation, cells(mask, dilation)
        self._is_exact = isinstance(mask[0][0], Laurent)
        self._weights = [y if self._is_exact else y.ball(current_precision()) for y in partition] * len(self._cells)
        self._pivot = next(k for k, y in enumerate(partition) if y)
        self._known: dict[Fraction, list[P]] = {}
        self._products: dict[Word, LaurentMatrix | BallMatrix] = {}

    def at(self, x: Fraction, longest: int = _LONGEST_BALL_ORBIT) -> list[P]:
        """A polynomial for each component. An exact mask needs an orbit of at most `longest` points."""
        if x not in self._known:
            points, start = orbit(x, self._dilation, longest)
            if start is None:
                self._known[x] = self._polynomials(self._from_first_digits(x))
                return self._known[x]
            end = next((k for k, point in enumerate(points) if point in self._known), None)
            if end is None:
                cycle = tuple(int(point * self._dilation) for point in points[start:])
                self._known[points[end := start]] = self._polynomials(self._fixed(cycle))
            for k in reversed(range(end)):
                digit = int(points[k] * self._dilation)
                self._known[points[k]] = step(self._mask, self._known[points[k + 1]], self._dilation, digit)
        return self._known[x]

    def _polynomials(self, vector: list[Number | acb]) -> list[P]:
        r, kind = len(self._mask), type(self._mask[0][0])
        return [kind(vector[i::r], self._cells[0]) for i in range(r)]

    def _product(self, word: Word) -> LaurentMatrix | BallMatrix:
        """The product of the digits' matrices, by halves: that shares work, and keeps balls narrow."""
        product: LaurentMatrix | BallMatrix
        if word in self._products:
            return self._products[word]
        if len(word) == 1:
            rows = step_rows(self._mask, self._dilation, self._cells, word[0])
            product = LaurentMatrix(rows) if self._is_exact else ball_matrix(rows)
        else:
            progress("multiplying along the digits")
            left, right = self._product(word[: len(word) // 2]), self._product(word[len(word) // 2 :])
            product = (matmul if self._is_exact else mul)(left, right)
        if len(word) <= 8:
            self._products[word] = product
        return product

    def _fixed(self, cycle: Word) -> list[Number | acb]:
        """The values at the point whose digits repeat a word."""
        product = self._product(cycle)
        if not isinstance(product, LaurentMatrix):
            return fixed_vector(acb_mat(product).tolist(), self._weights, self._pivot)
        if len(self._mask) > 1:
            return fixed_vector(product(1), self._weights, self._pivot)
        return fixed_sequence(product)

    @cached_property
    def _origin(self) -> tuple[BallMatrix, BallMatrix]:
        """v, the values at 0, as a column; and the row that sums the values at any point to 1."""
        return ball_matrix([[x] for x in self._fixed((0,))]), ball_matrix([self._weights])

    def _split(self, product: BallMatrix) -> tuple[BallMatrix, BallMatrix]:
        """M·v; and what M does to a difference of values."""
        column, row = self._origin
        image = product * column
        return image, product - image * row

    @cached_property
    def _spread(self) -> arb:
        """A bound on the distance from v to the values at any point. Each digit adds a product times some M·v - v."""
        images, restrictions = zip(*(self._split(self._product((digit,))) for digit in range(self._dilation)))
        if not all(length(matrix) < 2 ** (current_precision() // 4) for matrix in restrictions):
            return arb.nan()  # the precision is too low
        tree = ProductTree(restrictions, floor=2.0**-40)
        for _ in range(_MOST_SPLITS):
            if (series := tree.series_bound()) is not None:
                return series * max(length(image - self._origin[0]) for image in images)
            tree.grow(1)
        raise LimitError("the point's digits have a very long period, and phi is too rough for the first ones to do")

    def _from_first_digits(self, x: Fraction) -> list[acb]:
        assert not self._is_exact
        product: BallMatrix = identity(len(self._weights))
        count, previous, goal = 0, arb.pos_inf(), arb(2) ** -(2 * current_precision() // 3)
        while True:
            word = []
            for _ in range(count // 2 or 64):
                digit, x = divmod(x * self._dilation, 1)
                word.append(digit)
            product, count = product * self._product(tuple(word)), count + len(word)
            image, restriction = self._split(product)
            error = (length(restriction) * self._spread).upper()
            if not goal < error < previous:  # that is enough, or the rounding errors have taken over
                noise = arb(0, error)
                return [acb(noise, 0 if self._is_real else noise) + entry for entry in image.entries()]
            previous = error

    @cached_property
    def _is_real(self) -> bool:
        return all(isinstance(self._product((digit,)), arb_mat) for digit in range(self._dilation))
