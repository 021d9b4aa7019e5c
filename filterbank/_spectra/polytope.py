"""An upper bound on a joint spectral radius from an invariant polytope (Guglielmi and Protasov).

If each matrix takes each vertex of a symmetric polytope into ρ times the polytope, the radius is at most ρ. The
vertices start from the leading eigenvector of the best product, and from small multiples of the unit vectors; an image
that falls outside becomes a vertex. Linear programs in floats write each other image as a combination of vertices.
They only propose: the bound is what those combinations give in balls.
"""

from collections import deque
from collections.abc import Sequence
from functools import reduce
from math import exp
from time import monotonic
from typing import NamedTuple

from flint import arb, arb_mat

from numfield._internal import Array, np, optional, progress, working_precision

from .products import ProductTree, above

_CORE = 2.0**-10  # the length of the unit vectors' multiples
_SOLVER = {"presolve": False, "primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}


class _VertexImage(NamedTuple):
    """A matrix takes a vertex, but for a small residual, to the radius times a combination of vertices."""

    digit: int
    vertex: int
    places: list[int]
    weights: list[float]


def polytope_bound(tree: ProductTree, slack: float, deadline: float) -> float | None:
    """A proven bound on the radius's logarithm, about `slack` above the lower one; None if none closes in time."""
    radius = exp(tree.lower + slack / 2)
    matrices = [np.array(matrix.tolist(), float) / radius for matrix in tree.matrices]
    values, vectors = np.linalg.eig(reduce(np.matmul, (matrices[digit] for digit in tree.best)))
    leading = np.argmax(abs(values))
    if abs(values[leading].imag) > 1e-6 and slack < 1e-5:
        return None  # a rotation needs about 1/√slack vertices on each ellipse
    size, seed = len(values), vectors[:, leading].real
    vertices = [*np.eye(size) * _CORE, seed / np.linalg.norm(seed)]
    waiting, core, images = deque([size]), list(range(size)), []
    while waiting or core:
        progress(f"closing a polytope of {len(vertices)} vertices")
        vertex = waiting.popleft() if waiting else core.pop()
        for digit, matrix in enumerate(matrices):
            point = matrix @ vertices[vertex]
            if monotonic() > deadline or abs(point).max() > 1e6:
                return None
            weights = _combination(np.array(vertices).T, point)
            if abs(weights).sum() <= 1 + slack / 2:
                places = np.flatnonzero(weights)
                images.append(_VertexImage(digit, vertex, places.tolist(), weights[places].tolist()))
            else:
                images.append(_VertexImage(digit, vertex, [len(vertices)], [1.0]))
                waiting.append(len(vertices))
                vertices.append(point)
    with working_precision(tree.precision):
        return proven_bound(tree.matrices, radius, [vertex.tolist() for vertex in vertices], images)


def _combination(vertices: Array, point: Array) -> Array:
    """Weights that make the point from the columns, with about the least sum of moduli."""
    size, count = vertices.shape
    found = optional("scipy.optimize", "scipy").linprog(
        np.ones(2 * count), A_eq=np.hstack([vertices, -vertices]), b_eq=point, method="highs-ds", options=_SOLVER
    )
    weights = found.x[:count] - found.x[count:] if found.success else np.zeros(count)
    weights[:size] += (point - vertices @ weights) / _CORE
    return weights


def proven_bound(
    matrices: Sequence[arb_mat], radius: float, vertices: Sequence[Sequence[float]], images: Sequence[_VertexImage]
) -> float:
    """The logarithm of the greatest norm of a vertex's image, in the norm whose unit ball is the polytope."""
    columns = [arb_mat([[x] for x in vertex]) for vertex in vertices]
    worst = 0.0
    for digit, vertex, places, weights in images:
        residual = matrices[digit] * columns[vertex] / radius
        for place, weight in zip(places, weights):
            residual -= columns[place] * weight
        norm = sum(map(abs, residual.entries()), arb()) / _CORE + sum(abs(arb(weight)) for weight in weights)
        worst = max(worst, above(norm))
    return above((arb(worst) * radius).log())
