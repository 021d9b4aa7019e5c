"""One level of the orthogonal transform on an interval, along an axis of a NumPy array.

The interior is the periodic level's own stencil. The N first and the N last coefficients of each band come from the
edge filters of `_interval.edges`, which change with the level. An odd length is taken up at the right end, where the
high band then has one coefficient fewer.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

from flint import acb

from numfield import InputError, LimitError
from numfield._internal import Array, np, rising_precision, working_precision

from .._filters.caching import cached_per_filter
from .._filters.filters import ScalarFilter, rows_of
from .._interface.base import FilterBank
from .._interval.edges import Edge, sampling_gram, starting_precision
from .._interval.matrices import DenseMatrix
from .array_level import ArrayAxisLevel, has_complex_taps, stencil_of, working_type
from .placement import TapPlacement
from .stencil import Stencil


class _RoundedEdge(NamedTuple):
    """An end's low and high rows, in floats. Rows and columns are in the order of the signal, at the right end too."""

    low: Array
    high: Array


class IntervalLevel(ArrayAxisLevel):
    """A level of a two-band orthogonal bank. `odd_levels` says which of the finer levels had an odd length."""

    stride = None

    def __init__(self, bank: FilterBank, axis: int, odd_levels: tuple[bool, ...] = ()):
        super().__init__(axis)
        self.bank, self.odd_levels = bank, odd_levels
        self.filters = [rows_of(value)[0][0] for value in bank.primal]
        self.half = (self.filters[0].span + 1) // 2  # N

    def coarser(self, length: int) -> Self:
        return type(self)(self.bank, self.axis, (*self.odd_levels, length % 2 == 1))

    def check_levels(self, length: int, levels: int) -> None:
        most = 0
        while most < levels and length >= self._least_length(most + 1):
            most += 1
        has = f"the signal has {length} samples along axis {self.axis}"
        if not most:
            raise InputError(f"{has}, and on an interval this bank needs at least {self._least_length(1)}")
        if most < levels:
            needed = f"{most + 1} levels of this bank need {self._least_length(most + 1)} samples"
            raise InputError(f"{has}, which allow at most levels={most} on an interval; {needed}")

    def _least_length(self, levels: int) -> int:
        return (4 * self.half - 2) * 2 ** (levels - 1) + 1

    def analyse(self, signal: Array) -> list[Array]:
        length, kind = self.length(signal), working_type([signal], has_complex_taps(self.bank))
        samples, bands = self.axis_last(signal), []
        for value, count, left, right in zip(self.filters, _lengths(length), *self._edges(length, kind)):
            band = _stencil(value, 1 - self.half, True, kind)(signal, self.axis, count)
            coefficients = self.axis_last(band)
            coefficients[..., : len(left)] = samples[..., : left.shape[1]] @ left.conj().T
            coefficients[..., count - len(right) :] = samples[..., length - right.shape[1] :] @ right.conj().T
            bands.append(band)
        return bands

    def synthesise(self, bands: Sequence[Array], length: int) -> Array:
        kind, shares = working_type(bands, has_complex_taps(self.bank)), []
        moved = self.bands_last(bands, _lengths(length))
        for value, band, left, right in zip(self.filters, moved, *self._edges(length, kind)):
            stop = band.shape[-1] - len(right)
            interior = self.axis_back(band[..., len(left) : stop])
            share = _stencil(value, self.half + 1, False, kind)(interior, self.axis, length)
            samples = self.axis_last(share)
            samples[..., : left.shape[1]] += band[..., : len(left)] @ left
            samples[..., length - right.shape[1] :] += band[..., stop:] @ right
            shares.append(share)
        low, high = shares
        low += high
        return low

    def _edges(self, length: int, kind: str) -> tuple[_RoundedEdge, _RoundedEdge]:
        odd_levels, lowpass = (*self.odd_levels, length % 2 == 1), self.filters[0]
        return _edge(lowpass, False, (False,) * len(odd_levels), kind), _edge(lowpass, True, odd_levels, kind)


def _lengths(length: int) -> tuple[int, int]:
    return (length + 1) // 2, length // 2


def _stencil(value: ScalarFilter, first: int, analyses: bool, kind: str) -> Stencil:
    """Give the stencil of a filter that is moved to begin at a power."""
    return stencil_of(value, TapPlacement(2, 1, 2, first - value.low), analyses, kind, False)


@cached_per_filter
def _edge(lowpass: ScalarFilter, is_right: bool, odd_levels: tuple[bool, ...], kind: str) -> _RoundedEdge:
    """Round the rows of the last of some levels, once they are enclosed more finely than the floats hold them."""
    tolerance = 2.0 ** -(np.finfo(kind).nmant + 12)
    for bits in rising_precision(starting_precision(lowpass), tries=8):
        with working_precision(bits):
            edge = _ball_edge(lowpass, is_right, odd_levels[-1], bits)
            bands = edge.rows(_gram(lowpass, is_right, odd_levels[:-1], bits)).normalised()
            if all(x.rad() < tolerance for rows in bands for row in rows for x in row):
                low, high = (_rounded(rows, edge.width, kind) for rows in bands)
                return _RoundedEdge(np.flip(low).copy(), np.flip(high).copy()) if is_right else _RoundedEdge(low, high)
    raise LimitError("the edge filters of this bank could not be enclosed")


@cached_per_filter
def _ball_edge(lowpass: ScalarFilter, is_right: bool, is_odd: bool, bits: int) -> Edge[acb]:
    taps = lowpass.balls(bits)
    return Edge(taps[::-1] if is_right else taps, is_odd)


@cached_per_filter
def _gram(lowpass: ScalarFilter, is_right: bool, odd_levels: tuple[bool, ...], bits: int) -> DenseMatrix[acb]:
    """Give the Gram matrix of the polynomials' edge parts after some levels."""
    if not odd_levels:
        return sampling_gram((lowpass.span + 1) // 2, acb)
    finer = _gram(lowpass, is_right, odd_levels[:-1], bits)
    return _ball_edge(lowpass, is_right, odd_levels[-1], bits).coarser_gram(finer)


def _rounded(rows: DenseMatrix[acb], width: int, kind: str) -> Array:
    """Round rows of balls to a matrix. Each is taken as a sum of two floats, so that a long double is filled too."""
    matrix = np.zeros((len(rows), width), np.clongdouble)
    for out, row in zip(matrix, rows):
        out[: len(row)] = leading = [complex(x.mid()) for x in row]
        out[: len(row)] += [complex((x - lead).mid()) for x, lead in zip(row, leading)]
    return (matrix if np.dtype(kind).kind == "c" else matrix.real).astype(kind)
