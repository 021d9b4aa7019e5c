"""The transition operator (T·v)[α] = m·Σ_β b[M·α - β]·v[β] of a low-pass a, where b = a·a*, as a matrix.

T is needed on the sequences that it reaches from w = Σ |1 - z^e|^(2k), for k sum rules and e among the axes. Let G be
the matrices that keep b, and whose conjugates by every power of M do. With e over whole orbits of G, all those
sequences are constant on each orbit, so the matrix has one row for an orbit.

The sequences have real symbols, so v[-α] is the conjugate of v[α], and the real h = Re v + Im v holds all of v. A tap
s + i·t takes h[β] to s·h[β] + t·h[-β]. So the matrix, which acts on h, is real for complex taps too.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from math import comb, prod
from operator import sub

from flint import acb, arb, arb_mat, fmpq, fmpq_mat

from laurent import DilationMatrix, MultiLaurent
from laurent._internal import IntegerRows, Point, transformed
from numfield import get_limits
from numfield._internal import cached_property, current_precision, progress

_MOST_PAIRS = 1_000_000  # of a point and a tap
_LARGEST_GROUP = {2: 12, 3: 48}  # of integer matrices


@dataclass(frozen=True)
class TransitionOperator:
    """T on the sequences that are constant on `orbits`.

    `links` has, for each orbit β, the pairs of an orbit α and the place of a tap s of `weight` such that M·α = β + s,
    with β the orbit's first point and α any point. `start` is w, on the orbits, of which the first is the origin.
    """

    weight: MultiLaurent
    bands: int
    rules: int
    orbits: list[list[Point]]
    links: list[tuple[list[int], list[int]]]
    start: list[int]

    @staticmethod
    def of(
        lowpass: MultiLaurent, dilation: DilationMatrix, rules: int, whole: bool = False
    ) -> TransitionOperator | None:
        """Return the operator of a low-pass with so many sum rules; None if it is large, even with its symmetry.

        The `whole` operator also holds every finite sequence that T fixes, whether w reaches it or not.
        """
        most_points, most_orbits = get_limits().unknowns * 3 // 2, get_limits().unknowns * 7 // 10
        weight = lowpass * lowpass.adjoint()
        if _likely_points(weight, dilation) > 2 * most_orbits * _LARGEST_GROUP[dilation.dimension]:
            return None
        group = _normalised_symmetries(weight, dilation)
        start = _start(group, rules)
        orbits = _Orbits(group)
        recurrent = _recurrent_points(weight, dilation) if whole else []
        if recurrent is None:
            return None
        for point in [(0,) * dilation.dimension, *start, *recurrent]:
            orbits.place(point)
        cosets: list[list[tuple[int, Point]]] = [[] for _ in dilation.cosets]
        for place, (coset, quotient) in enumerate(dilation._split_all(weight.points())):
            cosets[coset].append((place, quotient))
        links = []
        for orbit in orbits.members:  # it grows, until it is closed under T
            progress("building the transition operator")
            links.append(_targets(orbit[0], cosets, dilation, orbits))
            if len(orbits.places) > most_points and len(orbits.members) > most_orbits:
                return None
        values = [start.get(orbit[0], 0) for orbit in orbits.members]
        return TransitionOperator(weight, dilation.bands, rules, orbits.members, links, values)

    @cached_property
    def _mirrors(self) -> list[int]:
        """For each orbit, the place of its negative."""
        places = {point: place for place, orbit in enumerate(self.orbits) for point in orbit}
        return [places[tuple(-x for x in orbit[0])] for orbit in self.orbits]

    def matrix(self) -> arb_mat:
        """Return T at the working precision. It takes a sequence's h on the orbits to that of its image."""
        taps = [tap * self.bands for tap in self.weight.balls(current_precision()).values()]
        matrix = arb_mat(len(self.orbits), len(self.orbits))
        self._add(matrix, [tap.real for tap in taps], range(len(self.orbits)))
        if not self.weight.is_real:
            self._add(matrix, [tap.imag for tap in taps], self._mirrors)
        return matrix

    def _add(self, matrix: arb_mat, taps: list[arb], columns: Iterable[int]) -> None:
        """Add what some real taps make of each orbit, in a column for each."""
        sizes = [len(orbit) for orbit in self.orbits]
        for column, (rows, places) in zip(columns, self.links):
            totals: dict[int, arb] = {}
            for row, place in zip(rows, places):
                totals[row] = totals[row] + taps[place] if row in totals else taps[place]
            for row, total in totals.items():  # each point of the orbit β gives the orbit α the same total
                matrix[row, column] += total if sizes[row] == sizes[column] else total * sizes[column] / sizes[row]

    def sequence(self, values: list[arb]) -> dict[Point, acb]:
        """Return v at each point, from its h on the orbits."""
        pairs = zip(self.orbits, values, (values[mirror] for mirror in self._mirrors))
        return {point: acb(own + other, own - other) / 2 for orbit, own, other in pairs for point in orbit}


class _Orbits:
    """The orbits of a group of matrices, numbered as they are met."""

    def __init__(self, group: list[IntegerRows]):
        self.group = group
        self.members: list[list[Point]] = []
        self.places: dict[Point, int] = {}

    def place(self, point: Point) -> int:
        if point not in self.places:
            orbit = sorted({transformed(matrix, point) for matrix in self.group})
            self.places.update(dict.fromkeys(orbit, len(self.members)))
            self.members.append(orbit)
        return self.places[point]


def _likely_points(weight: MultiLaurent, dilation: DilationMatrix) -> float:
    """Estimate how many points T reaches, as Brunn and Minkowski's inequality bounds the volume of Σ M⁻ʲ·(the taps)."""
    n = dilation.dimension
    return float(len(weight.points()) / (dilation.bands ** (1 / n) - 1) ** n)


def _targets(
    source: Point, cosets: list[list[tuple[int, Point]]], dilation: DilationMatrix, orbits: _Orbits
) -> tuple[list[int], list[int]]:
    """Return the orbits of the integer points M⁻¹·(source + s), and the places of those s among the taps.

    `cosets` has the place and the quotient of each s. Only those in the coset of -source give integer points.
    """
    coset, offset = dilation.split([-x for x in source])
    rows = [orbits.place(tuple(map(sub, quotient, offset))) for _, quotient in cosets[coset]]
    return rows, [place for place, _ in cosets[coset]]


def _recurrent_points(weight: MultiLaurent, dilation: DilationMatrix) -> list[Point] | None:
    """Return the integer points Σ M⁻ʲ·s_j, over j ≥ 1 and s_j among the taps; None if the search would be long."""
    taps = weight.points()
    reach = _reach(taps, dilation)
    if prod(2 * r + 1 for r in reach) * len(taps) > _MOST_PAIRS:
        return None
    points = set(product(*(range(-r, r + 1) for r in reach)))
    while True:
        kept = {point for point in points if _has_source(dilation.apply(point), taps, points)}
        if kept == points:
            return sorted(points)
        points = kept


def _has_source(image: Point, taps: list[Point], points: set[Point]) -> bool:
    return any(tuple(map(sub, image, tap)) in points for tap in taps)


def _reach(taps: list[Point], dilation: DilationMatrix) -> list[int]:
    """Bound each coordinate of those sums: the first terms one by one, and the rest by a geometric series."""
    inverse = fmpq_mat(dilation.tolist()).inv()
    power, columns = inverse, fmpq_mat([list(tap) for tap in taps]).transpose()
    sums = [fmpq(0)] * dilation.dimension
    while True:
        sums = [total + max(map(abs, row)) for total, row in zip(sums, (power * columns).tolist())]
        if (norm := max(sum(map(abs, row)) for row in power.tolist())) < fmpq(1, 8):
            return [int((total + max(sums) * norm / (1 - norm)).floor()) for total in sums]
        power *= inverse


def _normalised_symmetries(weight: MultiLaurent, dilation: DilationMatrix) -> list[IntegerRows]:
    """Return the largest group G of matrices that keep b with M·G·M⁻¹ = G."""
    found, size = weight.symmetry(), dilation.dimension
    if found is None:
        signs = (1, -1) if weight.is_real else (1,)
        return [tuple(tuple(sign * int(j == k) for k in range(size)) for j in range(size)) for sign in signs]
    matrix = fmpq_mat(dilation.tolist())
    group = {element.matrix: fmpq_mat([list(row) for row in element.matrix]) for element in found.elements}
    while True:
        kept = {rows: one for rows, one in group.items() if matrix * one * matrix.inv() in group.values()}
        if len(kept) == len(group):
            return list(group)
        group = kept


def _start(group: list[IntegerRows], rules: int) -> Counter[Point]:
    """Return the taps of w."""
    taps: Counter[Point] = Counter()
    for direction in sorted({column for matrix in group for column in zip(*matrix)}):
        for j in range(-rules, rules + 1):
            taps[tuple(j * x for x in direction)] += (-1) ** abs(j) * comb(2 * rules, rules + j)
    return taps
