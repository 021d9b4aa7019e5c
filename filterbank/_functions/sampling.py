"""The values of φ in floats, at arrays of floats. Nothing here is proven but that the values exist.

A float is a dyadic fraction. So the vector of the values φ(t + k) is a product of its digits' operators with the vector
at 0, which is exact but for rounding: no cascade is cut short. A spline's pieces are evaluated as polynomials.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, log2, perm

from laurent._internal import BallLaurent
from numfield._internal import Array, np, progress

from .._spectra.masks import Mask, in_balls, step_rows, support
from .splines import Pieces

_FLOAT_BITS = 53
_CHUNK = 2**22  # values held at once


@dataclass(frozen=True)
class CellValues:
    """Functions on the `cells` [start + k, start + k + 1). For an array of t in [0, 1), `at` gives a row for each.

    In a row, component i of r on the n-th cell has the index n·r + i.
    """

    start: float
    cells: range
    at: Callable[[Array], Array]


def _floats(rows: Sequence[Sequence[object]]) -> Array:
    values = np.array(rows, complex)
    return values if values.imag.any() else values.real


def _stacked(column: Sequence[BallLaurent], cells: range) -> list[object]:
    return [entry[k] for k in cells for entry in column]


def by_digits(mask: Mask[BallLaurent], origin: Sequence[BallLaurent], cells: range, dilation: int) -> CellValues:
    """A continuous φ, from its mask and its values at the whole numbers."""
    operators = [_floats(step_rows(mask, dilation, cells, digit)).T for digit in range(dilation)]
    first = _floats([_stacked(origin, cells)]).astype(np.result_type(*operators))
    bits = min(_FLOAT_BITS, 62 - dilation.bit_length())

    def at(fractions: Array) -> Array:
        rest, digits = np.ldexp(fractions, bits).astype(np.int64), list[Array]()
        # In an odd base the digits never end. So many are enough for a Hölder exponent of 1/2.
        while rest.any() and len(digits) < ceil(2 * _FLOAT_BITS / log2(dilation)):
            digit, rest = np.divmod(rest * dilation, 1 << bits)
            digits.append(digit.astype(np.min_scalar_type(dilation)))
        values = np.repeat(first, len(fractions), axis=0)
        for digit in reversed(digits):
            for value, operator in enumerate(operators):
                chosen = np.flatnonzero(digit == value)
                values[chosen] = values[chosen] @ operator
        return values

    return CellValues(0.0, cells, at)


def by_pieces(pieces: Pieces, derivative: int) -> CellValues:
    """A derivative of a spline, with its limits from the right at the knots."""
    low, high = support(pieces.columns)
    cells = range(low, high + 1)
    coefficients = _floats([_stacked(column, cells) for column in in_balls(pieces.columns)])
    factors = np.array([perm(n, derivative) for n in range(len(coefficients))], float)
    powers = np.maximum(np.arange(len(coefficients)) - derivative, 0)
    return CellValues(float(pieces.start), cells, lambda t: (factors * t[:, None] ** powers) @ coefficients)


def sampled(weights: Mask[BallLaurent], function: CellValues, points: Array) -> Array:
    """Σ weights[k]·f(x - k) for a flat array of finite x: a row for each point, a column for each row of weights."""
    low, high = support(weights)
    cells = range(function.cells[0] + low, function.cells[-1] + high + 1)
    tables = [
        _floats([[entry[cell - k] for k in function.cells for entry in row] for cell in cells]) for row in weights
    ]
    whole, fractions = np.divmod(points - function.start, 1.0)
    fractions = np.minimum(fractions, np.nextafter(1.0, 0.0))  # a tiny negative x leaves 1
    inside = np.flatnonzero((cells[0] <= whole) & (whole <= cells[-1]))
    kind = np.result_type(*tables, function.at(np.zeros(1)))
    result = np.zeros((len(points), len(weights)), kind)
    for chunk in np.array_split(inside, 1 + len(inside) * tables[0].shape[1] // _CHUNK):
        progress("sampling the function")
        distinct, places = np.unique(fractions[chunk], return_inverse=True)
        values, rows = function.at(distinct)[places], whole[chunk].astype(int) - cells[0]
        for column, table in enumerate(tables):
            result[chunk, column] = (table[rows] * values).sum(axis=1)
    return result
