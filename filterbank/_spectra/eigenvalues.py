"""The eigenvalues of a Hermitian matrix of polynomials H(ξ) = Σ H[k]·exp(-ik·ξ), over the circle or a torus.

Floats find their extremes. On a torus a bound λ is proven cube by cube. Inside a cube of side h, H is within
s = (h²/8)·Σ |k|²·‖H[k]‖ of a mean of its values at the corners. So H - λ·I is definite there if H - (λ + s)·I is at the
corners. Floats choose the cubes, and balls check each corner.
"""

from collections.abc import Callable, Mapping
from itertools import product
from math import inf, pi
from operator import mul
from typing import TypeAlias

from flint import acb, acb_mat, arb, fmpq

from laurent._internal import Point
from numfield._internal import Array, np, progress

from .masks import length

MatrixTaps: TypeAlias = Mapping[Point, acb_mat]
_MOST_SAMPLES = 12_000
_WORK = 1_500_000  # corners times the cost of one
_DEEPEST = 20  # halvings of the torus


def _in_floats(taps: MatrixTaps) -> Callable[[Array], Array]:
    """The function from angles, along a last axis, to the eigenvalues in rising order."""
    points, matrices = np.array(list(taps), float), np.array([tap.tolist() for tap in taps.values()], complex)
    return lambda angles: np.linalg.eigvalsh(np.tensordot(np.exp(-1j * (angles @ points.T)), matrices, 1))


def extreme_eigenvalues(taps: MatrixTaps) -> tuple[float, float]:
    """About the least and the greatest eigenvalue, in floats."""
    if not all(length(tap) < 1e300 for tap in taps.values()):
        return 0.0, inf
    eigenvalues, n = _in_floats(taps), len(next(iter(taps)))
    width = 2 * max(abs(x) for point in taps for x in point) + 1
    count = 16 * width if n == 1 else min(4 * width, int((_WORK / len(taps)) ** (1 / n)) + 4)
    moves = np.array(list(product(np.linspace(-1, 1, 9 if n == 1 else 5), repeat=n)))

    def greatest(function: Callable[[Array], Array]) -> float:
        step = 2 * pi / count
        angles = np.array(list(product(range(count), repeat=n))) * step
        for _ in range(12):  # close in on the best few samples
            best = angles[np.argsort(function(angles))[-16:]]
            angles, step = (best[:, None] + moves * step).reshape(-1, n), step / (4 if n == 1 else 2)
        return float(function(angles).max())

    return -greatest(lambda t: -eigenvalues(t)[..., 0]), greatest(lambda t: eigenvalues(t)[..., -1])


def is_above_on_torus(taps: MatrixTaps, bound: arb) -> bool:
    """Whether every eigenvalue is proven to exceed a bound, within a fixed amount of work."""
    curvature = sum((length(tap) * sum(x * x for x in point) for point, tap in taps.items()), arb())
    sags = [curvature * (arb.pi() / 2**depth) ** 2 / 2 for depth in range(_DEEPEST)]
    corners = _corners(taps, [float((bound + sag).upper()) for sag in sags])
    return corners is not None and all(
        _are_above(taps, points, depth, bound + sags[depth]) for depth, points in enumerate(corners) if points
    )


def _corners(taps: MatrixTaps, levels: list[float]) -> list[set[Point]] | None:
    """Cubes that tile the torus: for each depth, the corners of those of side 2π/2^depth that seem above its level."""
    eigenvalues, n = _in_floats(taps), len(next(iter(taps)))
    budget = min(_WORK // (len(taps) + next(iter(taps.values())).nrows() ** 3), _MOST_SAMPLES)
    offsets, cubes, found = np.array(list(product((0, 1), repeat=n))), np.zeros((1, n), int), list[set[Point]]()
    for depth, level in enumerate(levels):
        ends = (cubes[:, None] + offsets) % 2**depth
        points, places = np.unique(ends.reshape(-1, n), axis=0, return_inverse=True)
        if sum(map(len, found)) + len(points) > budget:
            return None
        least = eigenvalues(points * (2 * pi / 2**depth))[:, 0][places].reshape(len(cubes), -1).min(axis=1)
        is_done = least > level + 1e-12 * abs(level)
        found.append(set(map(tuple, ends[is_done].reshape(-1, n).tolist())))
        if is_done.all():
            return found
        cubes = (2 * cubes[~is_done][:, None] + offsets).reshape(-1, n)
    return None


def _are_above(taps: MatrixTaps, corners: set[Point], depth: int, level: arb) -> bool:
    """Whether H - level·I is proven definite at each of some multiples of 2π/2^depth."""
    progress("bounding eigenvalues on the torus")
    count, size = 2**depth, next(iter(taps.values())).nrows()
    turns = [[sum(map(mul, corner, point)) % count for point in taps] for corner in corners]
    waves = {turn: acb(fmpq(-2 * turn, count)).exp_pi_i() for turn in set().union(*turns)}
    values = acb_mat([[waves[turn] for turn in row] for row in turns]) * acb_mat([t.entries() for t in taps.values()])
    return all(_is_above([row[k : k + size] for k in range(0, size**2, size)], level) for row in values.tolist())


def _is_above(rows: list[list[acb]], level: arb) -> bool:
    """Whether the pivots of a Hermitian matrix less level·I are all proven positive."""
    while rows:
        (first, *top), *rest = rows
        pivot = first.real - level
        if not pivot > 0:
            return False
        rows = [[entry - left * upper / pivot for entry, upper in zip(row, top)] for left, *row in rest]
    return True
