"""Giving symmetry to the columns of a factor U of a matrix M = U·U* that has compatible symmetry.

The mirror image Ũ, with row j as S_j·U(1/z) for the row's type S_j, is a factor too. If Ũ = U·Q for a Laurent Q, then Q
is paraunitary with Q(z)·Q(1/z) = I. With π the projection on a column of its highest coefficient, U·(I - π + z·π) has a
shorter Q, until Q is diagonal with entries ±z^c in a constant basis: those are the types of U's columns in that basis.
Otherwise the two halves (U ± Ũ)/2 side by side are a factor with symmetry and twice the columns.
"""

from collections.abc import Sequence

from numfield import Number

from .._matrices.matrix import LaurentMatrix
from .._matrices.weighted import WeightedMatrix
from .._polynomials.division import mirrored
from .._polynomials.laurent import Laurent, z
from .._ring.shape import joint_support
from .._ring.symmetry import Symmetry
from .deflation import left_quotient
from .gram_schmidt import ExactOrBalls, inner_sum, orthogonalised


def symmetric_columns(form: WeightedMatrix, types: Sequence[Symmetry]) -> WeightedMatrix | None:
    """A factor with symmetry and as many columns, if Ũ is a Laurent multiple of U. `types` are those of M's rows."""
    core, identity = form.core, LaurentMatrix.identity(form.core.shape[1])
    mirror = left_quotient(
        core, LaurentMatrix([[*map(mirrored, column, types)] for column in core.columns]).transpose()
    )
    if mirror is None:
        return None
    metric = [1 / weight for weight in form.column_weights]

    def inner(x: Sequence[Laurent], y: Sequence[Laurent]) -> Laurent:
        return inner_sum(x, [p.adjoint() * w for p, w in zip(y, metric)])

    while (support := mirror.support or (0, 0))[1] - support[0] > 1:
        top = next(filter(any, _coefficient(mirror, support[1]).columns))
        covector = [p.adjoint() * w / inner(top, top) for p, w in zip(top, metric)]
        projection = LaurentMatrix([top]).transpose() @ LaurentMatrix([covector])
        back = identity + projection * (1 / z - 1)
        core, mirror = core @ (identity + projection * (z - 1)), back @ mirror @ back
    parts = [_coefficient(mirror, power) for power in dict.fromkeys(support)]
    axes = orthogonalised((x for part in parts for s in (1, -1) for x in (part @ part + part * s).columns), inner)
    core @= LaurentMatrix([axis for axis, _ in axes]).transpose()
    columns = [[p.shift(-(joint_support(column) or (0, 0))[0]) for p in column] for column in core.columns]
    return WeightedMatrix(form.row_weights, LaurentMatrix(columns).transpose(), tuple(1 / n[0] for _, n in axes))


def symmetric_part(p: ExactOrBalls, kind: Symmetry) -> ExactOrBalls:
    """The mean of p and its mirror image, which has that symmetry."""
    return (p + p.reflect().shift(kind.power) * kind.sign) / 2


def symmetric_halves(form: WeightedMatrix, types: Sequence[Symmetry]) -> WeightedMatrix:
    """A factor with symmetry, of up to twice as many columns."""
    columns: list[list[Laurent]] = []
    weights: list[Number] = []
    for column, weight in zip(form.core.columns, form.column_weights):
        shift = (sum(joint_support(column) or (0, 0)) - sum(joint_support(map(mirrored, column, types)) or (0, 0))) // 2
        for sign in (1, -1):
            half = [symmetric_part(p, kind * Symmetry(sign, shift)) for p, kind in zip(column, types)]
            if any(half):
                columns.append(half)
                weights.append(weight)
    return WeightedMatrix(form.row_weights, LaurentMatrix(columns).transpose(), tuple(weights))


def _coefficient(matrix: LaurentMatrix, power: int) -> LaurentMatrix:
    return matrix.map(lambda p: Laurent(p[power]))
