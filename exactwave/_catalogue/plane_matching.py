"""Recognising a named mask or bank in two variables, up to a shift."""

from collections.abc import Iterator
from itertools import product

from filterbank._internal import LatticeSides, on_lattice
from laurent import MultiLaurent
from laurent._internal import IntegerRows
from numfield._internal import np

from . import plane
from .families import find_entry
from .matching import Match

_BY_SHAPE: dict[tuple[IntegerRows, int], list[str]] = {
    (plane.TWICE, 5): ["loop"],
    (plane.TWICE, 7): ["butterfly"],
    (plane.ROOT_THREE, 5): ["sqrt3"],
    (plane.QUINCUNX, 3): ["neville2"],
    (plane.QUINCUNX, 5): ["neville4"],
    (plane.QUINCUNX, 7): ["neville6", "cdf97-quincunx"],
    (plane.QUINCUNX, 11): ["neville8"],
}
_WIDEST_BOX = 13  # taps along a side


def find_lattice_match(sides: LatticeSides, within: float) -> Match | None:
    """Return the name whose low-pass filters differ from a bank's by no more than a share of their largest tap."""
    lowpass, dual = sides.primal[0], sides.analysis[0]
    for name, known, known_dual in _candidates(lowpass, sides):
        pairs = [(lowpass, known)] if dual == lowpass else [(lowpass, known), (dual, known_dual)]
        distances = [_distance(value, other, within) for value, other in pairs]
        if None not in distances:
            return Match(name, max(distance or 0.0 for distance in distances))
    return None


def _candidates(lowpass: MultiLaurent, sides: LatticeSides) -> Iterator[tuple[str, MultiLaurent, MultiLaurent]]:
    """Yield each name that may have a low-pass's shape, with its two low-pass filters."""
    if lowpass.dimension != 2:
        return
    height, width = lowpass.shape
    for name in _BY_SHAPE.get((sides.dilation.rows, width), []) if height == width else []:
        entry = find_entry(name)
        assert entry is not None
        named = on_lattice((entry.alone or entry.exact)())
        assert named is not None
        yield name, named.primal[0], named.analysis[0]
    if sides.dilation != plane.TWICE or max(height, width) > _WIDEST_BOX:
        return
    for rising, falling in product(range(min(height, width)), repeat=2):
        counts = [height - 1 - rising - falling, width - 1 - rising - falling, rising, falling]
        is_mask = min(counts) >= 0 and sum(map(bool, counts)) > 1
        if is_mask:
            mask = plane.box_spline(counts)
            yield "box" + ".".join(map(str, counts if falling else counts[:3])), mask, mask


def _distance(value: MultiLaurent, known: MultiLaurent, within: float) -> float | None:
    """Return the largest difference of a tap, in filters of norm 1; None if they are not so near."""
    if value.shape != known.shape:
        return None
    if value == known.shift([x - y for x, y in zip(value.low, known.low)]):
        return 0.0
    if not within:
        return None
    taps = known.to_numpy()
    error = abs(value.to_numpy() - taps).max()
    return max(float(error / np.linalg.norm(taps)), 1e-17) if error <= within * abs(taps).max() else None
