"""What one level of a transform is, and the loop over the levels that every bank and lifting scheme shares."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from itertools import accumulate
from operator import add
from sys import maxsize
from typing import Any, Generic, Self, TypeAlias, TypeVar

from numfield import InputError, limits
from numfield._internal import check_limit, described, require_integer

from .decomposition import Axis, Band, Decomposition, Samples, Size, listed_details

L = TypeVar("L", bound=Band)
Bands: TypeAlias = Decomposition | Sequence[Any]  # what `waverec` takes


class AxisLevel(ABC, Generic[L]):
    """One level of a transform along one axis, on one type of band.

    It makes `count` bands, each with a coefficient for every `stride` samples. If `stride` is None, two bands share
    the samples out between them, with none to spare.
    """

    count = 2
    stride: int | None = 2

    @abstractmethod
    def prepare(self, signal: Samples) -> L:
        """Convert a signal to such a band."""

    def length(self, signal: L) -> int:
        """Count the samples."""
        return len(signal)

    @abstractmethod
    def analyse(self, signal: L) -> Sequence[L]:
        """Make the bands, low-pass first."""

    @abstractmethod
    def synthesise(self, bands: Sequence[L], length: int) -> L:
        """Make the signal of the given length."""

    def coarser(self, length: int) -> Self:
        """Give the level that comes after this one has analysed so many samples."""
        return self

    def check_levels(self, length: int, levels: int) -> None:
        """Refuse more levels than so many samples allow. A periodic transform allows any number."""


class Level(ABC, Generic[L]):
    """One level of a transform along all its axes. The names mean what they do in `AxisLevel`."""

    count: int  # of the bank's filters
    strides: Size | None
    axes: tuple[int, ...]
    is_separable: bool

    @abstractmethod
    def prepare(self, signal: Samples) -> L:
        """Convert a signal to a band."""

    @abstractmethod
    def size(self, signal: L) -> Size:
        """Count the samples along each axis."""

    @abstractmethod
    def analyse(self, signal: L) -> Sequence[L]:
        """Make the bands, low-pass first."""

    @abstractmethod
    def synthesise(self, bands: Sequence[L], size: Size) -> L:
        """Make the signal of the given size."""

    @abstractmethod
    def coarser(self, size: Size) -> Level[L]:
        """Give the level that comes after this one has analysed a signal of that size."""

    @abstractmethod
    def check_levels(self, size: Size, levels: int) -> None:
        """Refuse more levels than a signal of that size allows."""


class SeparableLevel(Level[L]):
    """A level along each of some axes in turn. The synthesis undoes them from the last, as integer steps need."""

    is_separable = True

    def __init__(self, parts: Sequence[AxisLevel[L]], axes: tuple[int, ...]):
        self.parts, self.axes, self.count = parts, axes, parts[0].count
        stride = parts[0].stride
        self.strides = None if stride is None else (stride,) * len(parts)

    def prepare(self, signal: Samples) -> L:
        band = self.parts[0].prepare(signal)
        check_axes(self.axes, getattr(band, "ndim", 1))
        return band

    def size(self, signal: L) -> Size:
        return tuple(part.length(signal) for part in self.parts)

    def analyse(self, signal: L) -> list[L]:
        bands = [signal]
        for part in self.parts:
            for _ in range(len(bands)):  # a band is let go as soon as it is split, to save memory
                bands += part.analyse(bands.pop(0))
        return bands

    def synthesise(self, bands: Sequence[L], size: Size) -> L:
        check_count(bands, self.count ** len(self.parts))
        for part, length in zip(self.parts[::-1], size[::-1]):
            starts = range(0, len(bands), self.count)
            bands = [part.synthesise(bands[start : start + self.count], length) for start in starts]
        return bands[0]

    def coarser(self, size: Size) -> SeparableLevel[L]:
        return SeparableLevel([part.coarser(length) for part, length in zip(self.parts, size)], self.axes)

    def check_levels(self, size: Size, levels: int) -> None:
        self.parts[size.index(min(size))].check_levels(min(size), levels)


def decompose(samples: Samples, level: Level, levels: int, axis: Axis, **options: Any) -> Decomposition:
    """Apply a level again and again to the low-pass band. The result remembers the `options`."""
    details, sizes = [], []
    signal = level.prepare(samples)
    _check_size(level, level.size(signal), levels)
    with _any_length():
        for _ in range(levels):
            sizes.append(level.size(signal))
            signal, *bands = level.analyse(signal)
            details.append(tuple(bands))
            level = level.coarser(sizes[-1])
    details.reverse()
    sizes.reverse()
    if level.is_separable and not isinstance(axis, Sequence):
        return Decomposition(signal, tuple(details), tuple(length for (length,) in sizes), level.axes[0], **options)
    return Decomposition(signal, tuple(details), tuple(sizes), level.axes, separable=level.is_separable, **options)


def recompose(bands: Bands, level: Level, axis: Axis) -> Any:
    """Undo `decompose`, given its result or the list of that."""
    if not isinstance(bands, Decomposition):
        return _recompose_list(bands, level, axis)
    if bands.separable != level.is_separable:
        raise InputError(f"the bands were made by a bank {'without' if bands.separable else 'with'} a dilation matrix")
    sizes = [size if isinstance(size, tuple) else (size,) for size in bands.lengths]
    if len(sizes) != len(bands.details) or any(len(size) != len(level.axes) for size in sizes):
        raise InputError("a decomposition's lengths must hold one for each level of its details and each axis")
    return _synthesised(bands.approximation, bands.details, sizes, level)


def _synthesised(signal: Band, details: Sequence[Sequence[Band]], sizes: Sequence[Size], finest: Level) -> Band:
    if not sizes:
        return signal
    _check_size(finest, sizes[-1], len(sizes))
    with _any_length():
        levels = list(accumulate(sizes[:0:-1], lambda level, size: level.coarser(size), initial=finest))
        for level, bands, size in zip(levels[::-1], details, sizes):
            signal = level.synthesise([level.prepare(band) for band in (signal, *bands)], size)
    return signal


def _recompose_list(bands: Sequence[Any], level: Level, axis: Axis) -> Band:
    """Synthesise a list, which does not say whether the signal was filled up: the samples that filled it stay."""
    has_dicts = level.is_separable and isinstance(axis, Sequence)
    details = listed_details(bands[1:], level.count, len(level.axes) if has_dicts else None)
    low, *highs = (level.size(level.prepare(band)) for band in (bands[0], *(group[-1] for group in details)))
    if level.strides is None:
        sizes = list(accumulate(highs, lambda size, high: tuple(map(add, size, high)), initial=low))[1:]
    else:
        sizes = [*highs[1:], tuple(length * stride for length, stride in zip(highs[-1], level.strides))]
    try:
        return _synthesised(bands[0], details, sizes, level)
    except InputError as error:
        raise InputError(f"{error}; with a list, give waverec the options that wavedec had") from None


def _any_length() -> AbstractContextManager[object]:
    """Lift the limits on polynomials, which are meant for filters: an exact signal is held as one too."""
    return limits(taps=maxsize, total_digits=maxsize)


def _check_size(level: Level, size: Size, levels: int) -> None:
    if not min(size):
        raise InputError("the signal is empty")
    level.check_levels(size, levels)


def level_count(levels: object, level: object) -> int:
    """Read the number of levels, from our word or from PyWavelets'."""
    if isinstance(levels, str) and levels.isalpha():
        raise InputError(f"levels must be a whole number; it is {described(levels)}. A mode is given as mode=")
    count = require_integer("levels", levels, 1)
    if level is not None:
        ours, count = count, require_integer("level", level, 1)
        if ours not in (1, count):
            raise InputError("give levels= or level=, not both: they mean the same")
    check_limit("taps", count, "a transform of {} levels")
    return count


def axes_of(axis: object) -> tuple[int, ...]:
    """Read one axis, or a tuple of them."""
    axes: Sequence[Any] = axis if isinstance(axis, tuple | list | range) else [axis]
    if not axes or not all(hasattr(item, "__index__") and not getattr(item, "ndim", 0) for item in axes):
        raise InputError(f"axis must be a whole number, or a tuple of one or more; it is {described(axis)}")
    return tuple(int(item) for item in axes)


def check_axes(axes: Sequence[int], dimensions: int) -> None:
    """Refuse an axis that an array does not have, or one that is named twice."""
    for axis in axes:
        if not -dimensions <= axis < dimensions:
            raise InputError(f"an array of {dimensions} dimensions has no axis {axis}")
    if len({axis % dimensions for axis in axes}) < len(axes):
        raise InputError(f"axis={tuple(axes)} names one axis twice")


def approximation_of(bands: object) -> Any:
    """Give the low-pass band of what `waverec` takes, and refuse anything else."""
    if isinstance(bands, Decomposition):
        return bands.approximation
    if not isinstance(bands, list | tuple) or len(bands) < 2 or isinstance(bands[0], Mapping):
        raise InputError(
            "decomposition must be the Decomposition that wavedec returns, or a list of the approximation and the "
            f"details; it is {described(bands)}"
        )
    if any(band is None for band in bands):
        raise InputError("a band of the decomposition is None: to leave one out, give zeros in its shape")
    if isinstance(bands[0], tuple) and any(getattr(item, "ndim", 0) for item in bands[0]):
        raise InputError("the list must begin with the approximation alone, as pywt.swt's does with trim_approx=True")
    return bands[0]


def remembered(bands: Bands, name: str, given: Any, default: Any) -> Any:
    """Give an option of `waverec`: the one that a decomposition remembers, or for a list the one that is given."""
    if not isinstance(bands, Decomposition):
        return default if given is None else given
    known = getattr(bands, name)
    if hasattr(given, "tolist"):
        given = given.tolist()
    if given is not None and (tuple(given) if isinstance(given, list | range) else given) != known:
        raise InputError(f"the bands were made with {name}={known!r}, and remember it: leave that argument out")
    return known


def check_count(bands: Sequence[object], count: int) -> None:
    """Refuse a level with another number of bands than the bank makes."""
    if len(bands) != count:
        raise InputError(f"the bank makes {count - 1} details a level, but there are {len(bands) - 1}")


def check_bands(lengths: Sequence[object], expected: Sequence[object]) -> None:
    """Refuse bands that the analysis could not have made."""
    if list(lengths) != list(expected):
        raise InputError(f"the bands of a level must have the lengths {list(expected)}, but they have {list(lengths)}")
