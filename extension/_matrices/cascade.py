"""The cascade of a paraunitary extension: its steps, grouped into factors that are supported in [-1, 1]."""

from laurent import Laurent, LaurentMatrix, WeightedMatrix
from laurent._internal import LaurentRow, joint_support
from numfield import Number
from numfield._internal import certify

from .peeling import BasisRow, Peeling
from .steps import ProjectionStep, apply


def cascade(peeling: Peeling, whole: WeightedMatrix) -> list[WeightedMatrix]:
    """Paraunitary factors whose product, left to right, is the extension."""
    size = len(peeling.weights)
    symmetric = peeling.types is not None
    parities = [power % 2 for power in peeling.column_powers]
    units = [
        BasisRow([Number(int(j == k)) for k in range(size)], weight, parity)
        for j, (weight, parity) in enumerate(zip(peeling.weights, parities))
    ]
    # Between two factors stands an orthogonal basis in which the columns have symmetry again.
    factors, previous, operator = [], units, peeling.parity_operator([])
    for group in _groups(peeling.steps, size, 4 if symmetric else 1):
        operator = peeling.parity_operator(group, operator)
        basis = peeling.basis(operator) if symmetric else units
        factors.append(_factor(peeling, basis, group, previous))
        previous = basis
    factors.append(_factor(peeling, peeling.axes, [], previous))
    unit = 2 if symmetric else 1
    first = _shifts([(power - axis.parity) // unit for power, axis in zip(peeling.row_powers, peeling.axes)])
    last = _shifts([(power + parity) // unit for power, parity in zip(peeling.column_powers, parities)])
    # Where two factors meet, their weights multiply to a square; so the product is checked in the field.
    product = first.core
    for factor in reversed(factors):
        product = product @ factor.core @ LaurentMatrix.diagonal(factor.column_weights)
    certify(product @ last.core == whole.core, "the product of the cascade")
    return [first, *reversed(factors), last]


def _groups(steps: list[ProjectionStep], size: int, longest: int) -> list[list[ProjectionStep]]:
    """Runs of steps, each as long as the span of its product allows."""
    identity = [list(row) for row in LaurentMatrix.identity(size).rows]
    groups: list[list[ProjectionStep]] = []
    product: list[LaurentRow] = []
    for step in steps:
        product = [apply([step], row) for row in product]
        low, high = joint_support(entry for row in product for entry in row) or (0, longest + 1)
        if high - low > longest:
            groups.append([])
            product = [apply([step], row) for row in identity]
        groups[-1].append(step)
    return groups


def _factor(
    peeling: Peeling, basis: list[BasisRow], steps: list[ProjectionStep], previous: list[BasisRow]
) -> WeightedMatrix:
    """The inverse of some steps, from the coordinates of one basis to those of the one before it."""
    rows = LaurentMatrix([apply(steps, [*map(Laurent, axis.vector)], -1) for axis in basis])
    columns = LaurentMatrix([[x * w for x, w in zip(axis.vector, peeling.weights)] for axis in previous]).adjoint()
    core = [
        [peeling.in_z(entry, axis.parity - other.parity) for entry, other in zip(row, previous)]
        for row, axis in zip((rows @ columns).rows, basis)
    ]
    weights = [tuple(1 / axis.norm for axis in side) for side in (basis, previous)]
    return WeightedMatrix(weights[0], LaurentMatrix(core), weights[1])


def _shifts(powers: list[int]) -> WeightedMatrix:
    ones = (Number(1),) * len(powers)
    return WeightedMatrix(ones, LaurentMatrix.diagonal([Laurent.monomial(power) for power in powers]), ones)
