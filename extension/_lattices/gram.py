"""A sum of squares for a polynomial f with taps of any sign, from a rounded Gram matrix (Peyrl and Parrilo).

On a basis that vanishes where f does, the Gram matrices of f are an affine space. A semi-definite program proposes its
analytic centre. All but a few entries of that are rounded, those few are solved for in f's field, and L·D·L* decides
exactly whether the result is positive. If it is not, or there is no centre, the basis grows.

The centre is unique, and is rounded to the fewest bits that work, so the result is the same on every machine.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, product
from math import ceil, floor, frexp, sqrt

from flint import acb_mat, fmpq_mat, fmpz_mat, nmod_mat

from laurent import LaurentMatrix, MultiLaurent
from laurent._internal import Point, transformed
from numfield import Number, get_limits
from numfield._internal import Array, cached_property, np, working_precision

from .linear import independent_columns
from .points import difference, directions, height
from .semidefinite import HermitianEquations, analytic_centre
from .squares import WeightedSquare, gram_squares
from .vanishing import Terms, vanishing_basis

_SUPPORTS = 5  # how many sets of points are tried
_POINT_COST = 8  # of a point, in unknowns
_PRIME = 2**61 - 1
_HALF = 0.5 + sqrt(2) / 64  # where rounding turns. Symmetry may put an entry on 1/2, and the last bits would decide.


def rounded_squares(value: MultiLaurent) -> list[WeightedSquare] | None:
    """Squares over its field that add up to a polynomial which is real on the torus; None if none are found."""
    terms, axes = _in_own_lattice(value)
    for points in islice(_supports(list(terms)), _SUPPORTS):
        vectors = vanishing_basis(terms, points)
        if not vectors:
            continue
        places = [transformed(axes, point) for point in points]
        basis = [MultiLaurent(dict(zip(places, vector))) for vector in vectors]
        for gram in _gram_matrices(terms, points, np.array(vectors, object)):
            squares = gram_squares(gram, basis)
            if squares is not None and value == MultiLaurent._sum([q * q.adjoint() * t for t, q in squares], len(axes)):
                return squares
    return None


def _in_own_lattice(value: MultiLaurent) -> tuple[Terms, list[Point]]:
    """The taps by their coordinates in a short basis of the lattice that they span, and that basis as columns.

    A polynomial on a sublattice repeats its zeros, and one on a line has curves of them. This takes both away.
    """
    rows = [row for row in fmpz_mat(value.points()).hnf().tolist() if any(row)]
    basis = fmpq_mat(fmpz_mat(rows).lll())
    coordinates = (fmpq_mat(value.points()) * basis.transpose() * (basis * basis.transpose()).inv()).tolist()
    terms = {tuple(map(int, row)): tap for row, tap in zip(coordinates, value.terms().values())}
    return terms, [tuple(map(int, row)) for row in basis.transpose().tolist()]


def _supports(steps: list[Point]) -> Iterator[list[Point]]:
    """Ever larger sets of points in the shape of half the steps' hull, with all the steps among their differences."""
    dimension, previous = len(steps[0]), 0
    widths = {u: max(height(u, step) for step in steps) for u in directions(dimension)}
    reach = max(abs(x) for step in steps for x in step)
    for growth in range(4 * reach + 4):
        scale = 1 + Fraction(growth, 2 * reach)
        ends = range(-ceil(scale * reach / 2) - 1, ceil(scale * reach / 2) + 2)
        box, scaled = list(product(ends, repeat=dimension)), {u: floor(scale * width) for u, width in widths.items()}
        sets = [_within_widths(box, scaled, twice_centre) for twice_centre in product((0, 1), repeat=dimension)]
        for points in sorted(sets, key=len):
            if _POINT_COST * len(points) > get_limits().unknowns:
                return
            if len(points) > previous and {difference(p, q) for p in points for q in points} >= set(steps):
                previous = len(points) * 5 // 4
                yield points


def _within_widths(points: list[Point], widths: dict[Point, int], twice_centre: Point) -> list[Point]:
    """The points that lie, in each direction, within half its width of a centre."""
    bounds = [(u, height(u, twice_centre), width) for u, width in widths.items()]
    return [p for p in points if all(abs(2 * height(u, p) - middle) <= width for u, middle, width in bounds)]


@dataclass(frozen=True)
class _GramEquations(HermitianEquations):
    """The equations of one part of a Gram matrix. Their columns at `pivots` are independent."""

    pivots: list[int]

    @cached_property
    def _inverse(self) -> LaurentMatrix:
        return LaurentMatrix(fmpq_mat(self.rows[:, self.pivots].tolist()).inv().tolist())

    @working_precision(256)
    def solution(self, centre: acb_mat, bits: int) -> list[Number]:
        """The unknowns: those of the centre, rounded to multiples of 2^-bits, but for the ones that the others fix."""
        scaled = (x * 2.0**bits + _HALF for x in self.unknowns(centre))
        whole, unit = np.array([int(x.mid().floor().unique_fmpz()) for x in scaled], object), Fraction(2) ** -bits
        entries = [Number(x * unit) for x in whole]
        if self.pivots:
            errors = LaurentMatrix([[value - x * unit] for value, x in zip(self.values, self.rows @ whole)])
            for pivot, (change,) in zip(self.pivots, (self._inverse @ errors)(1)):
                entries[pivot] += change
        return entries


def _equations(terms: Terms, points: Sequence[Point], vectors: Array, sign: int) -> _GramEquations | None:
    """One equation for each opposite pair of differences; None if they contradict one another."""
    pairs: dict[Point, list[tuple[int, int]]] = {}
    for (j, p), (k, q) in product(enumerate(points), repeat=2):
        if p >= q:
            pairs.setdefault(difference(p, q), []).append((j, k))
    size = len(vectors)
    places = [(j, j - gap) for gap in range(sign < 0, size) for j in range(gap, size)]
    rows, values = [], []
    for step, ends in pairs.items():
        left, right = (vectors[:, list(side)] for side in zip(*ends))
        products = left @ right.T  # the tap of x_j·x_k* at that step
        rows.append([products[j, k] + sign * products[k, j] if j > k else products[j, j] for j, k in places])
        tap = terms.get(step, Number(0))
        values.append(tap.real if sign > 0 else tap.imag)
    matrix = np.array(rows, object).reshape(len(rows), len(places))
    pivots = _independent_columns(matrix)
    kept = _independent_columns(matrix[:, pivots].T)
    if any(values) and not kept:
        return None
    equations = _GramEquations(sign, places, matrix[kept], [values[k] for k in kept], pivots)
    solution = equations.solution(acb_mat(size, size), 0)
    is_solved = all(value == sum(row[k] * solution[k] for k in pivots if row[k]) for row, value in zip(rows, values))
    return equations if is_solved else None


def _independent_columns(matrix: Array) -> list[int]:
    """The first columns of an integer matrix that are independent, modulo a large prime."""
    return independent_columns(nmod_mat(matrix.tolist(), _PRIME)) if matrix.size else []


def _gram_matrices(terms: Terms, points: Sequence[Point], vectors: Array) -> Iterator[list[list[Number]]]:
    """Exact Gram matrices of f on a basis, ever nearer to the analytic centre."""
    signs = (1,) if all(tap.is_real for tap in terms.values()) else (1, -1)
    parts, size = [], len(vectors)
    for sign in signs:
        if (equations := _equations(terms, points, vectors, sign)) is None:
            return
        if equations.pivots:
            parts.append(equations)
    # The first equation is that of the middle tap, whose matrix is the basis's own Gram matrix.
    if (found := analytic_centre(parts, size)) is None:
        return
    centre, least = found
    first = -frexp(float(least) / _HALF)[1] - 2
    for bits in range(first, first + 32, 2):
        gram = [[Number(0)] * size for _ in range(size)]
        for part in parts:
            unit = Number(1 if part.sign > 0 else "i")
            for (j, k), entry in zip(part.places, part.solution(centre, bits)):
                gram[j][k] += entry * unit
        yield gram
