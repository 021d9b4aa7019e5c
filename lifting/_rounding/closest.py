"""Points of a lattice near a target, in floats: they only propose.

The basis is reduced by LLL. Then each coordinate in turn is rounded, as in Babai's nearest planes, but to each of its
nearest values, and a beam keeps the shortest partial errors. Its ties choose the scheme that is returned, so the floats
are Python's: NumPy's Cholesky factor would differ in its last bits from one BLAS to another.
"""

from collections.abc import Sequence
from math import sqrt
from operator import itemgetter, mul

from flint import fmpz_mat

_SCALE = 2.0**24


def near_points(basis: Sequence[Sequence[float]], target: Sequence[float], count: int, judged: int) -> list[list[int]]:
    """Up to `count` integer vectors c with Σ c[j]·basis[j] near the target, for independent vectors.

    They come in the order of their largest error in the first `judged` coordinates.
    """
    rows, goal = (fmpz_mat([[round(x * _SCALE) for x in row] for row in table]) for table in (basis, [target]))
    reduced, transform = rows.lll(transform=True)
    gram = fmpz_mat(reduced.tolist() + goal.tolist()) * reduced.transpose()
    *lower, rest = _cholesky([[float(x) for x in row] for row in gram.tolist()])
    chosen = _nearest_planes(lower, rest, count)
    points = fmpz_mat(chosen)
    errors = (points * reduced - fmpz_mat(goal.tolist() * len(chosen))).tolist()
    ranked = sorted(zip(errors, (points * transform).tolist()), key=lambda pair: max(map(abs, pair[0][:judged])))
    return [[int(c) for c in point] for _, point in ranked]


def _nearest_planes(lower: list[list[float]], target: list[float], count: int) -> list[list[int]]:
    """The combinations of triangular rows that the beam finds nearest to a target."""
    beam: list[tuple[float, list[int], list[float]]] = [(0.0, [], target)]
    spread = range(-3, 4) if len(lower) < 4 else range(-1, 2)
    for row in reversed(lower):
        successors = [
            (cost + (left[-1] - c * row[-1]) ** 2, c, chosen, left)
            for cost, chosen, left in beam
            for c in (round(left[-1] / row[-1]) + step for step in spread)
        ]
        successors.sort(key=itemgetter(0))
        beam = [
            (cost, [c, *chosen], [x - c * y for x, y in zip(left[:-1], row)])
            for cost, c, chosen, left in successors[:count]
        ]
    return [chosen for _, chosen, _ in beam]


def _cholesky(gram: list[list[float]]) -> list[list[float]]:
    """The rows of L with L·Lᵀ = gram, up to the diagonal. A row past the square is solved for as the others are."""
    lower: list[list[float]] = []
    for j, given in enumerate(gram):
        row: list[float] = []
        for k, before in enumerate(lower):
            row.append((given[k] - sum(map(mul, row, before))) / before[k])
        if j < len(given):
            row.append(sqrt(max(given[j] - sum(map(mul, row, row)), 1.0)))
        lower.append(row)
    return lower
