"""A polynomial that is real on the torus as a weighted sum of squares, f = Σ t·q·q*, with every t and q over its field.

If f = Σ G[j, k]·x_j·x_k* for some polynomials x, and the Hermitian G is positive semi-definite, then G = L·D·L* gives
the squares. Where f is 0 at 1 and has no positive tap but the middle one, f = Σ c_v·|1 - z^v|² with all c_v > 0. Then
G may be the Laplacian of a graph on any set of points that has each v among its differences.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from operator import add
from typing import NamedTuple

from laurent import MultiLaurent
from laurent._internal import Point
from numfield import Number
from numfield._internal import progress

from .points import difference

_MOST_POINTS = 32  # of a graph. Past that its factors have thousands of digits, and a square for each v is better.


class WeightedSquare(NamedTuple):
    """weight·factor·factor*, with a positive weight."""

    weight: Number
    factor: MultiLaurent


def gram_squares(gram: Sequence[Sequence[Number]], basis: Sequence[MultiLaurent]) -> list[WeightedSquare] | None:
    """The squares of Σ gram[j][k]·basis[j]·basis[k]*; None if the matrix is not positive semi-definite."""
    rows = [list(row[: j + 1]) for j, row in enumerate(gram)]  # the lower triangle
    columns = []
    for k in range(len(rows)):
        progress("factoring a Gram matrix")
        pivot, below = rows[k][k], {j: rows[j][k] for j in range(k + 1, len(rows)) if rows[j][k]}
        if pivot < 0 or (not pivot and below):
            return None
        if not pivot:
            continue
        ratios = {j: entry / pivot for j, entry in below.items()}
        for i, entry in below.items():
            conjugate = entry.conjugate()
            for j, ratio in ratios.items():
                if j >= i:
                    rows[j][i] -= ratio * conjugate
        columns.append((pivot, {k: Number(1), **ratios}))
    size = basis[0].dimension
    return [
        WeightedSquare(pivot, MultiLaurent._sum([basis[j] * x for j, x in column.items()], size))
        for pivot, column in columns
    ]


def laplacian_squares(value: MultiLaurent, clusters: Iterable[Sequence[Point]]) -> list[WeightedSquare] | None:
    """The squares of a polynomial that is Σ c_v·|1 - z^v|² with c_v > 0; None for any other.

    `clusters` are sets of points that may have many of the v among their differences.
    """
    origin = (0,) * value.dimension
    weights = {point: -tap for point, tap in value.terms().items() if point > origin}
    if value._total or not all(weight.is_real and weight > 0 for weight in weights.values()):
        return None
    points = _covering_points(max(clusters, key=len), set(weights))
    if len(weights) < len(points) or len(points) > _MOST_POINTS:
        return [WeightedSquare(weight, 1 - MultiLaurent.monomial(v)) for v, weight in weights.items()]
    edges = defaultdict(list)
    for j, point in enumerate(points):
        for k, earlier in enumerate(points[:j]):
            edges[difference(point, earlier)].append((j, k))
    gram = [[Number(0)] * len(points) for _ in points]
    for v, weight in weights.items():
        share = weight / len(edges[v])
        for j, k in edges[v]:
            gram[j][j] += share
            gram[k][k] += share
            gram[j][k] = gram[k][j] = -share
    return gram_squares(gram, [MultiLaurent.monomial(point) for point in points])


def _covering_points(start: Sequence[Point], steps: set[Point]) -> list[Point]:
    """Some points and a few more, in rising order, among whose differences are all the steps. The choice is greedy."""
    points = list(start)
    missing = steps | {tuple(-x for x in step) for step in steps}
    missing -= {difference(p, q) for p in points for q in points}
    while missing:
        gains = Counter(tuple(map(add, point, step)) for point in points for step in missing)
        best = min(gains, key=lambda new: (-gains[new], _spread(new, points), new))
        missing -= {step for point in points for step in (difference(best, point), difference(point, best))}
        points.append(best)
    return sorted(points)


def _spread(new: Point, points: list[Point]) -> int:
    return sum(x * x for point in points for x in difference(new, point))
