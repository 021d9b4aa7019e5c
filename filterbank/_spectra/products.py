"""The joint spectral radius of some matrices, between bounds that close in as a tree of products grows (Gripenberg).

It is at least ρ(P)^(1/n) for each product P of n factors. If every long product begins with a leaf of the tree, it is
at most the greatest ‖P‖^(1/n) over the leaves, in any norm. So the leaf where that is greatest is the one to split.
"""

import heapq
from collections.abc import Sequence
from math import inf, log, nextafter
from typing import TypeAlias

from flint import acb_mat, arb, arb_mat

from numfield._internal import current_precision, np, progress, working_precision

from .masks import BallMatrix, identity, length
from .radius import log_radius

Word: TypeAlias = tuple[int, ...]  # the factors of a product, from the left
_LONGEST_CANDIDATE = 32
_LEAST_GAIN = 1e-11  # of the logarithm, for a product to replace the best one


def above(value: arb) -> float:
    """A float that is at least every point of a ball."""
    return nextafter(float(value.upper()), inf) if value.is_finite() else inf


def below(value: arb) -> float:
    """A float that is at most every point of a ball."""
    return -above(-value)


class ProductTree:
    """`lower` and `upper` bound the logarithm of the radius, and the product `best` gives the lower bound.

    `matrices` are real, and similar to the given ones. The working precision is kept from the time of making.
    A higher `floor` keeps the basis from stretching the directions that products all but miss, as polytopes need.
    """

    def __init__(self, matrices: Sequence[BallMatrix], floor: float = 2.0**-9):
        self.precision = current_precision()
        is_real = all(isinstance(matrix, arb_mat) for matrix in matrices)
        real = [matrix if is_real else _as_real(acb_mat(matrix)) for matrix in matrices]
        basis = _even_basis(real, floor)
        inverse = basis.inv()
        self.matrices = [inverse * matrix * basis for matrix in real]
        self._distortion = length(basis) * length(inverse)
        self.lower, self.upper = -inf, inf
        self.best: Word = (0,)
        self._leaves: list[tuple[float, Word, arb_mat]] = [(-inf, (), identity(self.matrices[0].nrows()))]
        self.grow(1)

    def grow(self, splits: int) -> None:
        """Split so many leaves."""
        progress("bounding a joint spectral radius")
        with working_precision(self.precision):
            for _ in range(splits):
                _, word, product = heapq.heappop(self._leaves)
                for digit, matrix in enumerate(self.matrices):
                    self._add((*word, digit), product * matrix)
                self.upper = min(self.upper, -self._leaves[0][0])

    def series_bound(self) -> arb | None:
        """A bound on Σ_n of the greatest Euclidean norm of a product of n given matrices; None until one is proven."""
        rate, depth = max(-self._leaves[0][0], -1.0), max(len(word) for _, word, _ in self._leaves)
        if rate >= 0:
            return None
        ratio = arb(rate).exp()
        unfinished = arb(1).max(max(map(length, self.matrices)) / ratio) ** depth  # what follows the last whole leaf
        return self._distortion * unfinished / (1 - ratio)

    def _add(self, word: Word, product: arb_mat) -> None:
        gram = product * product.transpose()
        size = (gram * gram).trace().abs_upper()  # at least the fourth power of the norm
        bound = -inf if size.is_zero() else above(size.log() / (4 * len(word)))
        heapq.heappush(self._leaves, (-bound, word, product))
        if bound > self.lower and len(word) <= _LONGEST_CANDIDATE and _is_least_rotation(word):
            self._try(word, product)

    def _try(self, word: Word, product: arb_mat) -> None:
        """Prove the radius of a product, if floats say that it is the best so far."""
        size = length(product)
        if not (size.is_finite() and size > 0):
            return
        radius = abs(np.linalg.eigvals(np.array((product / size).tolist(), float))).max()
        if radius and (log(radius) + float(size.log())) / len(word) > self.lower + _LEAST_GAIN:
            found = below(log_radius(product) / len(word))
            if found > self.lower + _LEAST_GAIN:
                self.lower, self.best = found, word


def _is_least_rotation(word: Word) -> bool:
    """Whether it is the one word tried among its rotations and powers, which all have the same radius."""
    return all(word < word[k:] + word[:k] for k in range(1, len(word)))


def _as_real(matrix: acb_mat) -> arb_mat:
    """A complex matrix as it acts on real and imaginary parts."""
    real, imaginary = matrix.real.tolist(), matrix.imag.tolist()
    upper = [x + [-entry for entry in y] for x, y in zip(real, imaginary)]
    return arb_mat(upper + [y + x for x, y in zip(real, imaginary)])


def _even_basis(matrices: list[arb_mat], floor: float) -> arb_mat:
    """A basis in which the matrices' long products spread evenly, so that the Euclidean norm is a good one."""
    size = matrices[0].nrows()
    spread = identity(size)
    for _ in range(40):
        spread = sum((matrix * spread * matrix.transpose() for matrix in matrices), spread * 0).mid()
        spread = (spread / spread.trace() + identity(size) * floor).mid()
    floats = np.array(spread.tolist(), float)
    if not np.isfinite(floats).all():  # the matrices are 0
        return identity(size)
    return arb_mat(np.linalg.cholesky(floats).tolist())
