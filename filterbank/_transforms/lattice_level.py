"""One level of the transform of an array by a bank with a dilation matrix M.

Level j, from 0, takes samples at the points of the lattice Mʲ·Zⁿ to coefficients at those of the next one:
c[p] = √m·Σ_k conj(ã[k])·x[p + Mʲ·k], on a periodic signal. A lattice has a triangular basis, with a diagonal h, and a
band holds the value at p in place p // h of a plain array. So a band looks like the signal, squeezed along the axes.

Both lattices repeat with the sides of a box, up to a multiple of which the signal is filled. Between the points of one
box a filter is a list of terms, and those that share all but their last coordinates are a stencil along the last axis.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from math import lcm
from operator import add, iadd, mul
from types import EllipsisType
from typing import NamedTuple

from flint import fmpq_mat, fmpz_mat

from laurent import DilationMatrix, Laurent, MultiLaurent
from laurent._internal import Point
from numfield import InputError
from numfield._internal import Array, cached_property, np

from .._filters.caching import cached_per_filter
from .._interface.lattice import LatticeSides
from .array_level import array_taps, filled_up, float_array, working_type
from .decomposition import Samples, Size
from .levels import Level, check_axes, check_count
from .stencil import Stencil, StencilTerm

_MOST_FILLING, _SHORT = 4, 128  # by filling, a side may grow to so many times the longest, or to so many samples


class _BandLattice:
    """The lattice that the columns of an integer matrix span."""

    def __init__(self, matrix: fmpz_mat):
        self.basis = [tuple(map(int, row)) for row in matrix.transpose().hnf().tolist()]  # upper triangular rows
        self.diagonal = tuple(row[k] for k, row in enumerate(self.basis))
        # The least multiple of each unit vector that lies in the lattice.
        self.box = tuple(lcm(*(int(x.q) for x in row)) for row in fmpq_mat(self.basis).inv().tolist())

    def place(self, point: Iterable[int]) -> Point:
        """Give the index of a point in a band."""
        return tuple(x // step for x, step in zip(point, self.diagonal))

    def points_in_box(self) -> list[Point]:
        """List the points in the box, which hold one of each class modulo its sides."""
        points = [(0,) * len(self.box)]
        for vector, side, step in zip(self.basis, self.box, self.diagonal):
            points = [
                tuple((x + times * y) % wrap for x, y, wrap in zip(point, vector, self.box))
                for point in points
                for times in range(side // step)
            ]
        return points


class _GridTerm(NamedTuple):
    """A `StencilTerm` with a coordinate for each axis."""

    place: Point
    offset: Point
    tap: complex


class _GridStencil:
    """A sum of terms, along the last axes of periodic arrays."""

    def __init__(self, terms: Iterable[_GridTerm], steps_in: Size, steps_out: Size, kind: str):
        rows = defaultdict(list)
        for place, offset, tap in terms:
            rows[place[:-1], offset[:-1]].append(StencilTerm(place[-1], offset[-1], tap))
        self.rows = {key: Stencil(row, steps_in[-1], steps_out[-1], kind) for key, row in rows.items()}
        self.steps_in, self.steps_out, self.kind = steps_in, steps_out, kind

    def __call__(self, array: Array) -> Array:
        first = array.ndim - len(self.steps_in)
        counts = [length // step for length, step in zip(array.shape[first:], self.steps_in)]
        result = np.zeros((*array.shape[:first], *map(mul, counts, self.steps_out)), self.kind)
        for (places, offsets), stencil in self.rows.items():
            lines = array
            for axis, (offset, step) in enumerate(zip(offsets, self.steps_in), first):
                length = array.shape[axis]
                lines = lines.take((np.arange(0, length, step) + offset % length) % length, axis)
            outputs = [slice(place, None, step) for place, step in zip(places, self.steps_out)]
            result[_along_last_axes([*outputs, slice(None)])] += stencil(lines, -1, result.shape[-1])
        return result


def _along_last_axes(slices: Iterable[slice]) -> tuple[EllipsisType | slice, ...]:
    return ..., *slices


class _Geometry:
    """The lattices of a level's signal and of its bands, and the matrix that spreads its taps."""

    def __init__(self, dilation: DilationMatrix, depth: int, undecimated: bool):
        matrix = fmpz_mat(dilation.tolist())
        keeps_all = undecimated or dilation.bands == 1
        # A bank that subsamples nothing spreads its taps by 2 a level, as the à trous pyramid does.
        spread = matrix**0 * 2**depth if dilation.bands == 1 else matrix**depth
        self.spread = [tuple(map(int, row)) for row in spread.tolist()]
        self.fine, self.coarse = (_BandLattice(matrix ** (0 if keeps_all else j)) for j in (depth, depth + 1))
        self.radicand = 1 if keeps_all else dilation.bands
        # How many places of the signal, and of a band, one box takes along each axis.
        self.signal_steps, self.band_steps = (lattice.place(self.coarse.box) for lattice in (self.fine, self.coarse))

    def filled(self, size: Size) -> Size:
        """Give the size to which a signal is filled up."""
        return tuple(length + -length % step for length, step in zip(size, self.signal_steps))

    def band_size(self, size: Size) -> Size:
        """Give the size of a signal's bands."""
        boxes = (length // step for length, step in zip(self.filled(size), self.signal_steps))
        return tuple(map(mul, boxes, self.band_steps))

    def terms(self, taps: dict[Point, complex], analyses: bool) -> Iterator[_GridTerm]:
        """Give a filter's terms, for the outputs in one box."""
        box = self.coarse.box
        offsets = [[sum(map(mul, row, power)) for row in self.spread] for power in taps]
        for centre in self.coarse.points_in_box():
            for offset, tap in zip(offsets, taps.values()):
                point = list(map(add, centre, offset))
                if analyses:
                    yield _GridTerm(self.coarse.place(centre), self.fine.place(point), tap.conjugate())
                else:  # move the sample into the box, and the coefficient with it
                    inside = [x % side for x, side in zip(point, box)]
                    source = (x - y for x, y in zip(inside, offset))
                    yield _GridTerm(self.fine.place(inside), self.coarse.place(source), tap)


_geometry = lru_cache(maxsize=64)(_Geometry)


def _rounded_taps(value: MultiLaurent, kind: str, radicand: int) -> dict[Point, complex]:
    root, plain = value._split_root()
    terms = plain.terms()
    return dict(zip(terms, array_taps(Laurent(list(terms.values())) * Laurent.sqrt_of(root), kind, radicand)))


@cached_per_filter
def _stencil(value: MultiLaurent, geometry: _Geometry, analyses: bool, kind: str) -> _GridStencil:
    steps = geometry.signal_steps, geometry.band_steps
    terms = geometry.terms(_rounded_taps(value, kind, geometry.radicand), analyses)
    return _GridStencil(terms, *(steps if analyses else steps[::-1]), kind)


class LatticeLevel(Level[Array]):
    """A level of a bank in several variables, the first of which runs along the first of the `axes`."""

    is_separable = False

    def __init__(self, bank: LatticeSides, axes: tuple[int, ...], undecimated: bool, depth: int = 0):
        self.bank, self.axes, self.undecimated, self.depth = bank, axes, undecimated, depth
        self.geometry = _geometry(bank.dilation, depth, undecimated)
        self.count, self.strides = len(bank.primal), self.geometry.coarse.diagonal

    @cached_property
    def _is_complex(self) -> bool:
        return not all(value.is_real for value in (*self.bank.primal, *self.bank.analysis))

    def prepare(self, signal: Samples) -> Array:
        array = float_array(signal)
        if array.ndim < len(self.axes):
            raise InputError(f"the bank is for {len(self.axes)} dimensions, but the signal has {array.ndim}")
        check_axes(self.axes, array.ndim)
        return array

    def size(self, signal: Array) -> Size:
        return tuple(signal.shape[axis] for axis in self.axes)

    def coarser(self, size: Size) -> LatticeLevel:
        return LatticeLevel(self.bank, self.axes, self.undecimated, self.depth + 1)

    def check_levels(self, size: Size, levels: int) -> None:
        """Refuse levels that would be nearly all filling, as they become where the box grows like mʲ."""
        longest = max(_MOST_FILLING * max(size), _SHORT, self.bank.dilation.bands)
        for depth in range(levels):
            geometry = _geometry(self.bank.dilation, depth, self.undecimated)
            if max(geometry.filled(size)) > longest:
                raise InputError(
                    f"level {depth + 1} would fill a band of the size {size} up to {geometry.filled(size)} to fit its "
                    f"lattice: the signal allows at most levels={depth}, or any number with undecimated=True"
                )
            size = geometry.band_size(size)

    def analyse(self, signal: Array) -> list[Array]:
        kind, filled = working_type([signal], self._is_complex), self.geometry.filled(self.size(signal))
        for axis, length in zip(self.axes, filled):
            signal = filled_up(signal, axis, length)
        array = np.moveaxis(signal, self.axes, self._last_axes)
        bands = (_stencil(value, self.geometry, True, kind)(array) for value in self.bank.analysis)
        return [np.moveaxis(band, self._last_axes, self.axes) for band in bands]

    def synthesise(self, bands: Sequence[Array], size: Size) -> Array:
        check_count(bands, self.count)
        kind, expected = working_type(bands, self._is_complex), self.geometry.band_size(size)
        if self.size(bands[0]) != expected or any(band.shape != bands[0].shape for band in bands):
            found = [band.shape for band in bands]
            raise InputError(f"the bands of a level must all have the size {expected}, but their shapes are {found}")
        moved = (np.moveaxis(band, self.axes, self._last_axes) for band in bands)
        shares = (_stencil(value, self.geometry, False, kind)(band) for value, band in zip(self.bank.primal, moved))
        return np.moveaxis(reduce(iadd, shares)[_along_last_axes(map(slice, size))], self._last_axes, self.axes)

    @property
    def _last_axes(self) -> range:
        return range(-len(self.axes), 0)
