"""Edge filters for an orthogonal low-pass on an interval, after Cohen, Daubechies and Vial (1993).

Given 2N taps a of a two-band orthogonal low-pass with a sum rule, this returns the rows that replace the bank's at the
left end of a level; for the right end, reverse the taps. With the interior rows, the first of which begins at sample
s = N + 1, they are an orthogonal matrix. Every polynomial that the bank's moments remove lies in the span of the low
rows, so it leaves no details. A level of odd length has s = N at one end, and one high row fewer there.

The polynomials p_k(x) = C(N - 1 - x, N - 1 - k), k < N, have their edge parts in the first N coordinates of a level,
with a Gram matrix G = L·D·L*: the coordinates of p_k are row k of L·√D. One level refines those parts by a triangular
matrix A, and spills B of them on to the samples from N on. So the rows (A·L·√D | B) span the low band's edge, and the
next level has the Gram matrix 2·(A·G·A* + B·B*). Samples have G = V·V* with V[k][j] = p_k(j). The published filters
take the fixed point instead, so they are the same at each level but need a preconditioner.

Square roots stay outside until the end, as weights of the first N columns and norms of the rows. So the work is done
in the field of the taps, or in balls.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic

from flint import acb, fmpq, fmpq_mat

from numfield import ImpossibleError, InputError, Number
from numfield._internal import cached_property, certify

from .._filters.filters import ScalarFilter, rows_of
from .._interface.base import FilterBank
from .._interface.lattice import require_one_dimension
from .matrices import DenseMatrix, NumberOrBall, adjoint, inner, ldl, lower_inverse, product, transposed


def orthogonal_lowpass(bank: FilterBank, what: str, mend: str) -> ScalarFilter:
    """Give the low-pass of a bank that can be fitted to an interval. Any other is refused, for some work.

    `mend` is what that work's caller can give to have rounded taps made exact.
    """
    require_one_dimension(bank, what)
    needs = f"{what} needs a two-band orthogonal bank"
    if bank.dilation != 2 or bank.multiplicity != 1:
        has = f"the multiplicity {bank.multiplicity}" if bank.dilation == 2 else f"the dilation {bank.dilation}"
        raise InputError(f"{needs} of scalar filters, but this one has {has}")
    if len(bank.primal) > 2 or bank.theta != 1:
        raise InputError(f"{needs}, but this is a frame")
    if bank.analysis != bank.primal:
        raise InputError(f"{needs}, but this one has dual filters of its own")
    certificate = bank.certificate
    if certificate.rounding:
        advice = f"give its name, or {mend}"
        raise ImpossibleError(f"{needs} with exact taps, since edge filters magnify the rounding of these: {advice}")
    if certificate.defect is not None:
        raise ImpossibleError(f"{needs}, but this one is not orthogonal: {certificate.defect}")
    if not certificate.sum_rules:
        raise ImpossibleError(f"{needs} with a vanishing moment, and this one has none")
    return rows_of(bank.lowpass)[0][0]


def starting_precision(lowpass: ScalarFilter) -> int:
    """Estimate the bits that leave the rows a double's accuracy: the Gram matrices are very ill conditioned."""
    return 128 + 64 * (lowpass.span // 4)


@dataclass(frozen=True)
class WeightedRows(Generic[NumberOrBall]):
    """An end's low rows and then its high rows, before the square roots.

    Entry j of row k stands for rows[k][j]·√(weights[j]/norms[k]), and is 0 from lengths[k] on.
    """

    rows: DenseMatrix[NumberOrBall]
    norms: list[NumberOrBall]
    lengths: list[int]
    weights: list[NumberOrBall]  # of the first N columns; the others have 1

    def normalised(self) -> tuple[DenseMatrix[NumberOrBall], DenseMatrix[NumberOrBall]]:
        """Give the orthonormal low rows and high rows, each as long as it is."""
        result, half = [], len(self.weights)
        for row, norm, length in zip(self.rows, self.norms, self.lengths):
            roots = [(weight / norm).sqrt() for weight in self.weights] + [(1 / norm).sqrt()] * (length - half)
            result.append([x * root for x, root in zip(row, roots)])
        return result[:half], result[half:]


class Edge(Generic[NumberOrBall]):
    """The left end for some taps that sum to 1. Balls are worked on at the precision in force."""

    def __init__(self, taps: list[NumberOrBall], is_odd: bool = False):
        self.taps: list[NumberOrBall] = taps
        self.scalar: type[NumberOrBall] = acb if isinstance(taps[0], acb) else Number
        self.half = len(taps) // 2  # N
        self.start = self.half if is_odd else self.half + 1  # s
        self.width = self.start + 2 * self.half - 2  # the samples that the edge rows reach

    def _shifted(self, first: int, samples: range) -> list[NumberOrBall]:
        """Give some samples of the row whose taps begin at sample `first`."""
        return [self.taps[m - first] if 0 <= m - first < len(self.taps) else self.scalar(0) for m in samples]

    def _cut_row(self, index: int, first: int) -> list[NumberOrBall]:
        """Give the edge's samples of the interior's low row with an index below N, as 0 before sample `first`."""
        taps = self._shifted(self.start + 2 * (index - self.half), range(first, self.width))
        return [self.scalar(0)] * first + taps

    @cached_property
    def _refinement(self) -> DenseMatrix[NumberOrBall]:
        """Find A, from ½·Σ_t a[t]·p_k(N + (m - s - t)/2) = Σ_l A[k][l]·p_l(m). It is upper triangular."""
        half, zero = self.half, self.scalar(0)
        differences = range(1 - 2 * half, half)  # m - t
        values = _polynomials(half, [half + fmpq(u - self.start, 2) for u in differences]) / 2
        convolution = [self._shifted(u, range(half)) for u in differences]
        on_samples = product(_converted(values, self.scalar), convolution)
        matrix = product(on_samples, _converted(_sampled(half).inv(), self.scalar))
        return [[zero] * k + row[k:] for k, row in enumerate(matrix)]

    @cached_property
    def _spill(self) -> DenseMatrix[NumberOrBall]:
        """Find B, with N columns of zeros before it: B[k][m] = Σ_{n<N} p_k(n)·a[m - s - 2(n - N)] for m ≥ N."""
        cut_rows = [self._cut_row(index, self.half) for index in range(self.half)]
        return product(_converted(_sampled(self.half), self.scalar), cut_rows)

    @cached_property
    def _spill_gram(self) -> DenseMatrix[NumberOrBall]:
        return product(self._spill, adjoint(self._spill))

    def coarser_gram(self, gram: DenseMatrix[NumberOrBall]) -> DenseMatrix[NumberOrBall]:
        """Give the next level's Gram matrix, 2·(A·G·A* + B·B*)."""
        refined = product(product(self._refinement, gram), adjoint(self._refinement))
        return [[2 * (x + y) for x, y in zip(*rows)] for rows in zip(refined, self._spill_gram)]

    def fixed_gram(self) -> DenseMatrix[NumberOrBall]:
        """Solve G = 2·(A·G·A* + B·B*), from its last entry back. No divisor is 0, since A's diagonal is at most ½."""
        a, half = self._refinement, self.half
        gram = [[self.scalar(0)] * half for _ in range(half)]
        for j in reversed(range(half)):
            conjugates = [x.conjugate() for x in a[j]]
            column = [inner(row[j:], conjugates[j:]) for row in gram]  # of G·A*, as far as G is known
            for k in reversed(range(half)):
                known = self._spill_gram[k][j] + inner(a[k][k:], column[k:])
                gram[k][j] = 2 * known / (1 - 2 * a[k][k] * conjugates[j])
                column[k] += gram[k][j] * conjugates[j]
        return gram

    def rows(self, gram: DenseMatrix[NumberOrBall]) -> WeightedRows[NumberOrBall]:
        """Give the edge rows of a level with a Gram matrix, once their orthogonality is checked."""
        lower, weights = ldl(gram)
        refined = product(self._refinement, lower)
        low_span = [edge + spill[self.half :] for edge, spill in zip(refined, self._spill)]
        low, low_norms = _orthogonalised(low_span, weights)
        high, high_norms = _orthogonalised(self._wavelets(lower, weights), weights)
        lengths = [self.start + 2 * k for k in range(self.half)]
        result = WeightedRows(low + high, low_norms + high_norms, lengths + lengths[self.half - len(high) :], weights)
        self._certify(result)
        return result

    def _wavelets(self, lower: DenseMatrix[NumberOrBall], weights: list[NumberOrBall]) -> DenseMatrix[NumberOrBall]:
        """Span the high band's edge, by rows that end in a 1 at ever later samples.

        A tail f is orthogonal to the interior, and the head -conj(D⁻¹·L⁻¹·A⁻¹·B·conj(f)) makes it so to the low rows.
        """
        half, one, zero = self.half, self.scalar(1), self.scalar(0)
        tails = [[zero] * m + [one] + [zero] * (self.width - m - 1) for m in range(half, self.start)]
        for index in range(1, half):
            tails.append([x / self.taps[-1] for x in self._cut_row(index, self.start)])
            tails[-1][self.start + 2 * index - 1] = one  # exactly, which a quotient of balls is not
        if not tails:
            return []
        inverse = product(lower_inverse(lower), transposed(lower_inverse(transposed(self._refinement))))
        heads = adjoint(product(inverse, product(self._spill, adjoint(tails))))
        return [[-x / weight for x, weight in zip(head, weights)] + tail[half:] for head, tail in zip(heads, tails)]

    def _certify(self, edge: WeightedRows[NumberOrBall]) -> None:
        """Check that the rows are orthogonal to one another and to both bands of the interior, as balls can show it."""
        firsts, samples = range(self.start, self.width, 2), range(self.width)
        flipped = Edge([(-1) ** t * x.conjugate() for t, x in enumerate(self.taps[::-1])])
        interior = [band._shifted(first, samples) for band in (self, flipped) for first in firsts]
        gram = product(_weighted(edge.rows, edge.weights), adjoint(edge.rows + interior))
        for k, (row, norm) in enumerate(zip(gram, edge.norms)):
            row[k] -= norm
            certify(all(x.contains(0) if isinstance(x, acb) else not x for x in row), "the edge rows' orthogonality")

    def preconditioner(
        self, gram: DenseMatrix[NumberOrBall]
    ) -> tuple[DenseMatrix[NumberOrBall], DenseMatrix[NumberOrBall]]:
        """Give √D·(V⁻¹·L)ᵀ, which takes a polynomial's first N samples to its coordinates, and the inverse of that."""
        lower, weights = ldl(gram)
        roots = [weight.sqrt() for weight in weights]
        unscaled = product(_converted(_sampled(self.half).inv(), self.scalar), lower)
        forward = [[x * root for x in row] for row, root in zip(transposed(unscaled), roots)]
        return forward, [[x / root for x, root in zip(row, roots)] for row in transposed(lower_inverse(unscaled))]


def sampling_gram(half: int, scalar: type[NumberOrBall]) -> DenseMatrix[NumberOrBall]:
    """Give V·V*, the Gram matrix of a level whose coordinates are plain samples."""
    return _converted(_sampled(half) * _sampled(half).transpose(), scalar)


def _polynomials(half: int, points: list[fmpq]) -> fmpq_mat:
    """Give p_k at some points, a row for each k."""
    rows = [[fmpq(1)] * len(points)]
    for degree in range(1, half):
        rows.append([value * (half - degree - x) / degree for value, x in zip(rows[-1], points)])
    return fmpq_mat(rows[::-1])


def _sampled(half: int) -> fmpq_mat:
    """Give V, which is lower triangular with ones on its diagonal."""
    return _polynomials(half, [fmpq(j) for j in range(half)])


def _converted(matrix: fmpq_mat, scalar: type[NumberOrBall]) -> DenseMatrix[NumberOrBall]:
    return [[scalar(x) for x in row] for row in matrix.tolist()]


def _weighted(rows: DenseMatrix[NumberOrBall], weights: list[NumberOrBall]) -> DenseMatrix[NumberOrBall]:
    return [[x * weight for x, weight in zip(row, weights)] + row[len(weights) :] for row in rows]


def _orthogonalised(
    rows: DenseMatrix[NumberOrBall], weights: list[NumberOrBall]
) -> tuple[DenseMatrix[NumberOrBall], list[NumberOrBall]]:
    """Do Gram and Schmidt's process without normalising, and give the squared norms too."""
    if not rows:
        return [], []
    lower, norms = ldl(product(_weighted(rows, weights), adjoint(rows)))
    return product(lower_inverse(lower), rows), norms
