"""A mistyped tap in several variables, found as the one that breaks a symmetry which all the others have.

Reconstruction does not show it in a bank made by lifting. A table is often typed in part and mirrored, so the taps
that its remaining symmetries exchange count as one typo.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import islice, product

from laurent import MultiLaurent, SymmetryGroup
from laurent._internal import IntegerRows, Label, Point, SymmetryMap, find_symmetries, signed, transformed, unsigned

_SUBSETS = 6  # of taps with equal values, which propose symmetries: a typo spoils two at most


@dataclass(frozen=True)
class OrbitTypo:
    """Taps that should be those at other points: `sources` has the point and the sign for each.

    `witnesses` taps agree with the symmetry that shows it. They count as 0 where more taps break it.
    """

    sources: tuple[tuple[Point, Point, int], ...]
    witnesses: int

    def corrected(self, value: MultiLaurent) -> MultiLaurent:
        """Return the filter with the right taps."""
        return value + MultiLaurent(
            {point: value[source] * sign - value[point] for point, source, sign in self.sources}
        )


def orbit_typos(taps: Mapping[Point, Label]) -> list[OrbitTypo]:
    """List each way in which changing one tap, with its mirror images, gives the taps another symmetry."""
    own = find_symmetries(taps)
    if own is None:
        return []
    found: dict[frozenset[tuple[Point, Label | None]], OrbitTypo] = {}
    for symmetry in sorted(_proposals(taps) - set(own.elements)):
        broken = list(islice(_broken(symmetry, taps), 2 * own.order + 1))
        if not broken or len(broken) > 2 * own.order:
            continue
        agreeing = sum(symmetry.image(point) != point for point in taps) - len(broken)
        witnesses = agreeing if agreeing >= len(broken) else 0
        for point in broken:
            for wrong, right in ((point, symmetry.image(point)), (symmetry.image(point), point)):
                sources = _mirrored(own, wrong, right, symmetry.sign)
                changes = {at: signed(taps[source], sign) if source in taps else None for at, source, sign in sources}
                mended = {at: label for at, label in {**taps, **changes}.items() if label is not None}
                if frozenset(changes.items()) not in found and next(_broken(symmetry, mended), None) is None:
                    found[frozenset(changes.items())] = OrbitTypo(sources, witnesses)
    return list(found.values())


def _broken(symmetry: SymmetryMap, taps: Mapping[Point, Label]) -> Iterator[Point]:
    return (point for point, label in taps.items() if taps.get(symmetry.image(point)) != signed(label, symmetry.sign))


def _mirrored(group: SymmetryGroup, wrong: Point, right: Point, sign: int) -> tuple[tuple[Point, Point, int], ...]:
    """Return, for each image of a wrong tap, the point of the right one and the sign to give it."""
    signs = {element.image(wrong): element.sign * sign for element in group.elements}
    return tuple((point, right, signs[point]) for point in sorted(signs))


def _proposals(taps: Mapping[Point, Label]) -> set[SymmetryMap]:
    """Return the symmetries of the usual grids, of the support and of some taps of equal moduli, with both signs."""
    classes = defaultdict(list)
    for point, label in taps.items():
        classes[unsigned(label)].append(point)
    groups = [find_symmetries(dict.fromkeys(taps, (1,)))]
    subset: dict[Point, Label] = {}
    for label, points in sorted(classes.items(), key=lambda item: -len(item[1]))[: 4 * _SUBSETS]:
        subset |= dict.fromkeys(points, label)
        if len(groups) <= _SUBSETS and len(subset) > len(points[0]) + 1 and (group := find_symmetries(subset)):
            groups, subset = [*groups, group], {}
    maps = [*_usual_maps(list(taps)), *(one for group in groups if group for one in group.elements)]
    return {one._replace(sign=sign) for one in maps for sign in (1, -1)}


def _usual_maps(points: list[Point]) -> Iterator[SymmetryMap]:
    """Yield the symmetries of the square, hexagonal or cubic grid, about the half-integer points near the centroid."""
    halves = [{2 * sum(axis) // len(axis), -(-2 * sum(axis) // len(axis))} for axis in zip(*points)]
    for matrix in _usual_matrices(len(halves)):
        for twice in product(*halves):
            shift = [x - y for x, y in zip(twice, transformed(matrix, twice))]
            if not any(x % 2 for x in shift):
                yield SymmetryMap(matrix, tuple(x // 2 for x in shift), 1)


@cache
def _usual_matrices(dimension: int) -> frozenset[IntegerRows]:
    cube = list(product((-1, 0, 1), repeat=dimension))
    hexagons = [[point for point in cube if point[0] * point[1] != sign] for sign in (1, -1)] if dimension == 2 else []
    groups = (find_symmetries(dict.fromkeys(shape, (1,))) for shape in (cube, *hexagons))
    return frozenset(one.matrix for group in groups if group for one in group.elements)
