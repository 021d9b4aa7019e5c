"""The named filters in two variables: box splines, subdivision masks, and banks on the quincunx lattice."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count, product
from math import factorial, prod

from filterbank import Bank, FilterBank
from filterbank._internal import certified, lattice_sum_rules
from laurent import DilationMatrix, Laurent, MultiLaurent, variables
from laurent._internal import Point, in_cosine
from numfield import ImpossibleError, InputError, Number
from numfield._internal import check_limit, rref, solve

TWICE = ((2, 0), (0, 2))
QUINCUNX = ((1, 1), (1, -1))
ROOT_THREE = ((2, -1), (1, -2))
_BOX_DIRECTIONS = ((1, 0), (0, 1), (1, 1), (1, -1))


def box_spline(counts: Sequence[int]) -> MultiLaurent:
    """The mask under 2·I of the box spline that has (1, 0), (0, 1), (1, 1) and (1, -1) so many times each, centred."""
    if sum(1 for n in counts if n) < 2:
        raise InputError("a box spline in the plane needs two directions or more, as in box1.1.0")
    check_limit("unknowns", sum(counts) ** 2 // 2, "a mask that costs as much as {} unknowns")
    factors = (((1 + MultiLaurent.monomial(direction)) / 2) ** n for direction, n in zip(_BOX_DIRECTIONS, counts))
    mask = prod(factors, start=MultiLaurent(1))
    return mask.shift([-((low + high) // 2) for low, high in zip(mask.low, mask.high)])


def _hexagonal(weights: dict[Point, Fraction], bands: int) -> MultiLaurent:
    """The low-pass of a subdivision rule on the three-direction mesh, from one weight of each ring."""
    taps = {}
    for (x, y), weight in weights.items():
        for _ in range(6):
            x, y = x - y, x
            taps[x, y] = taps[y, x] = weight / bands
    return MultiLaurent(taps)


def butterfly() -> MultiLaurent:
    """Dyn, Levin and Gregory's interpolatory mask under 2·I, with the tension 1/16."""
    return _hexagonal(
        {(0, 0): Fraction(1), (1, 0): Fraction(1, 2), (2, 1): Fraction(1, 8), (3, 1): Fraction(-1, 16)}, 4
    )


def root_three() -> MultiLaurent:
    """Kobbelt's mask of √3 subdivision at a regular vertex."""
    return _hexagonal({(0, 0): Fraction(2, 3), (1, 0): Fraction(1, 3), (2, 1): Fraction(1, 18)}, 3)


def neville_bank(order: int) -> Bank:
    """Kovačević and Sweldens's quincunx bank: Neville's predictor P of an even order, and then the update P/2."""
    if order % 2:
        raise InputError(f"there is no neville{order}: the order must be even, as in neville4")
    check_limit("unknowns", 2 * order**2, "a predictor that costs as much as {} unknowns")
    predictor, step = _neville_predictor(order), variables(2)[0]
    lowpass, dual = (1 + predictor) / 2, 1 + predictor * (1 - predictor) / 2
    primal = [lowpass, dual.modulate((-1, -1)) * step]
    return certified(Bank(primal, [dual, lowpass.modulate((-1, -1)) * step], QUINCUNX))


def _neville_predictor(order: int) -> MultiLaurent:
    """De Boor and Ron's least interpolation at 0, from the least disc of the other coset that gives the order."""
    rings: list[set[Point]] = []
    for square in count(1, 4):  # of a radius
        corners = [(x, y) for x in range(square + 1) if x * x <= square for y in range(x) if x * x + y * y == square]
        rings += [{p for s, t in product((x, -x), (y, -y)) for p in ((s, t), (t, s))} for x, y in corners]
        if corners and 16 * len(rings) >= order**2:  # there are at least so many symmetric polynomials to fit
            weights = _least_weights(rings)
            predictor = MultiLaurent({point: weight for ring, weight in zip(rings, weights) for point in ring})
            if lattice_sum_rules(1 + predictor, DilationMatrix(QUINCUNX)) >= order:
                break
    return predictor


def _least_weights(rings: list[set[Point]]) -> list[Number]:
    """A weight for each ring, to give the value at 0 of the lowest terms of all sums of the rings' exponentials."""
    for degree in count(0, 2):
        powers = [(j, n - j) for n in range(0, degree + 1, 2) for j in range(0, n + 1, 2)]
        moments = [_ring_moments(ring, powers) for ring in rings]
        reduced, pivots = rref([_taylor_coefficients(row, powers) for row in moments])
        if len(pivots) == len(rings):
            break
    rows = []
    for coefficients, pivot in zip(reduced, pivots):
        lowest = [place for place, power in enumerate(powers) if sum(power) == sum(powers[pivot])]
        rows.append([sum((coefficients[place] * row[place] for place in lowest), Number(0)) for row in moments])
    return solve(rows, [Number(int(pivot == 0)) for pivot in pivots]) or []


def _ring_moments(ring: set[Point], powers: list[tuple[int, int]]) -> list[int]:
    """The sums of x^j·y^k over a ring."""
    return [sum(x**j * y**k for x, y in ring) for j, k in powers]


def _taylor_coefficients(moments: list[int], powers: list[tuple[int, int]]) -> list[Number]:
    """The coefficients of s^j·t^k in the sum of e^(s·x + t·y) over a ring that has these moments."""
    return [Number(moment) / (factorial(j) * factorial(k)) for moment, (j, k) in zip(moments, powers)]


def mcclellan(bank: FilterBank, name: str) -> Bank:
    """The quincunx bank in which (z1 + 1/z1 + z2 + 1/z2)/2 stands for z + 1/z, about each filter's centre."""
    z1, z2 = variables(2)
    diamond = (z1 + 1 / z1 + z2 + 1 / z2) / 2

    def transformed(value: object) -> MultiLaurent:
        kind = value.symmetry() if isinstance(value, Laurent) and bank.dilation == 2 else None
        if not isinstance(value, Laurent) or kind is None or kind.sign < 0 or kind.power % 2:
            raise ImpossibleError(
                f"there is no {name}: McClellan's transform needs two bands, and symmetric filters of odd length, "
                "as cdf97 has"
            )
        check_limit("taps", (2 * value.span + 1) ** 2, "a product of {} taps")
        cosine, result = in_cosine(value.shift(-(kind.power // 2))), diamond * 0
        for power in range(cosine.high, -1, -1):
            result = result * diamond + cosine[power]
        return result.shift((kind.power // 2, 0))

    dual = None if bank.dual is None else [transformed(value) for value in bank.dual]
    return certified(Bank([transformed(value) for value in bank.primal], dual, QUINCUNX))
