"""One filter along an axis of an array of floats: tap by tap, or as matrix products on blocks of samples.

A block of outputs is a window of inputs times one banded matrix. An array is seen as (lines, samples, breadth), the
axes before and after the filter's own being merged. With a breadth, a window is a matrix as it lies in memory. With
none, the windows of a line are the rows of one. Those overlap, which BLAS does not allow; but every p-th window does
not, so p products do the work. Neither way copies or transposes the signal.
"""

from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

from numfield._internal import Array, cached_property, np

_TILE = 2**15  # samples that are worked on together, and stay in the processor's cache
_BLOCK = 16  # outputs for each window: more waste products on the matrix's zeros, and fewer slow BLAS down
_SMALL = 1024  # samples, below which the time goes into NumPy's calls: one for each term, or a few for the blocks
_MANY_TERMS = 10  # from which the blocks take fewer of those
_NARROW = 8  # below this breadth a window is too small for a product of its own, and transposing is quicker


class StencilTerm(NamedTuple):
    """out[n·step_out + place] gains tap·x[n·step_in + offset], for every n."""

    place: int
    offset: int
    tap: complex


class Stencil:
    """A sum of terms, for arrays of the element type `kind`. Past its ends a signal repeats, or else is 0."""

    def __init__(self, terms: Sequence[StencilTerm], step_in: int, step_out: int, kind: str, is_periodic: bool = True):
        self.terms, self.step_in, self.step_out = terms, step_in, step_out
        self.kind, self.is_periodic = kind, is_periodic
        self.first = min((term.offset for term in terms), default=0)
        self.reach = max((term.offset for term in terms), default=0) - self.first + 1

    def __call__(self, array: Array, axis: int, count: int) -> Array:
        """Give the first `count` outputs along an axis."""
        axis %= array.ndim
        before, after = array.shape[:axis], array.shape[axis + 1 :]
        if 1 < prod(after) < _NARROW:
            return np.moveaxis(self(np.moveaxis(array, axis, -1), -1, count), -1, axis)
        lines = array.astype(self.kind, copy=False).reshape(prod(before), array.shape[axis], prod(after))
        result = self._by_blocks(lines, count) if self._suits_blocks(lines) else None
        if result is None:
            result = self._by_taps(lines, count)
        tall, steps, size, breadth = result.shape
        return result.reshape(tall, steps * size, breadth)[:, :count].reshape(*before, count, *after)

    def _suits_blocks(self, lines: Array) -> bool:
        # Haar's two taps cancel exactly on equal samples, which BLAS's fused products would spoil.
        is_dense = len(self.terms) > 2 and self.reach < 16 * len(self.terms)
        if not is_dense or lines.dtype.char not in "fdFD":
            return False
        if lines.size < _SMALL:
            return lines.size > 0 and len(self.terms) >= _MANY_TERMS
        return lines.shape[1] >= 2 * _BLOCK

    def _by_taps(self, lines: Array, count: int) -> Array:
        step = self.step_in
        result = np.zeros((len(lines), -(-count // self.step_out), self.step_out, lines.shape[2]), lines.dtype)
        for source, left, out in _tiles(lines, result, step):
            span = (out.shape[1] - 1) * step + 1
            if self.reach <= span:  # the terms' samples overlap, so one window serves them all
                shared = self._window(source, left * step + self.first, span + self.reach - 1)
                windows = (shared[:, term.offset - self.first :][:, :span] for term in self.terms)
            else:
                windows = (self._window(source, left * step + term.offset, span) for term in self.terms)
            for term, window in zip(self.terms, windows):
                out[:, :, term.place] += window[:, ::step] * term.tap
        return result

    def _by_blocks(self, lines: Array, count: int) -> Array | None:
        """Give None if a sample is infinite or NaN: the matrix's zeros would spread that over its whole block."""
        (width, size), breadth = self._matrix.shape, lines.shape[2]
        stride = size // self.step_out * self.step_in
        result = np.empty((len(lines), -(-count // size), size, breadth), lines.dtype)
        with np.errstate(all="ignore"):
            for source, left, out in _tiles(lines, result, stride):
                tile = self._window(source, left * stride + self.first, (out.shape[1] - 1) * stride + width)
                self._multiply(np.require(tile, requirements=("C", "A")), stride, out)
                if not np.isfinite(out[:, :, 0].sum()):
                    return None
        return result

    def _multiply(self, tile: Array, stride: int, out: Array) -> None:
        width, breadth = len(self._matrix), tile.shape[2]
        sample = breadth * tile.itemsize
        strides = tile.shape[1] * sample, stride * sample, sample, tile.itemsize
        windows = np.ndarray((*out.shape[:2], width, breadth), tile.dtype, tile, 0, strides)
        if breadth > 1:
            np.matmul(self._matrix.T, windows, out=out)
            return
        phases = -(-width // stride)
        for phase in range(phases):
            np.matmul(windows[:, phase::phases, :, 0], self._matrix, out=out[:, phase::phases, :, 0])

    @cached_property
    def _matrix(self) -> Array:
        """Make the matrix from a window of inputs to a block of outputs."""
        steps = -(-_BLOCK // self.step_out)
        places, offsets, taps = zip(*((place, offset - self.first, tap) for place, offset, tap in self.terms))
        matrix = np.zeros(((steps - 1) * self.step_in + self.reach, steps * self.step_out), self.kind)
        step = np.arange(steps)[:, None]
        matrix[step * self.step_in + offsets, step * self.step_out + places] = taps
        return matrix

    def _window(self, lines: Array, start: int, count: int) -> Array:
        """Give some consecutive samples of each line, which may lie past its ends."""
        length, stop = lines.shape[1], start + count
        if start >= 0 and stop <= length:
            return lines[:, start:stop]
        if self.is_periodic:
            periods = range(start - start % length, stop, length)
            return np.concatenate([lines[:, max(start - k, 0) : stop - k] for k in periods], axis=1)
        window = np.zeros((len(lines), count, lines.shape[2]), lines.dtype)
        inside = lines[:, max(start, 0) : max(stop, 0)]
        window[:, max(-start, 0) :][:, : inside.shape[1]] = inside
        return window


def _tiles(lines: Array, result: Array, stride: int) -> Iterator[tuple[Array, int, Array]]:
    """Cut the work into tiles: some lines, the first of some steps along them, and the outputs of those."""
    steps, step_size = result.shape[1], max(max(stride, result.shape[2]) * lines.shape[2], 1)
    tall, wide = max(_TILE // max(steps * step_size, 1), 1), max(_TILE // step_size, 1)
    for top in range(0, len(lines), tall):
        for left in range(0, steps, wide):
            yield lines[top : top + tall], left, result[top : top + tall, left : left + wide]
