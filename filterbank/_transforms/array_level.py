"""One level of the transform along an axis of a NumPy array."""

from collections.abc import Sequence
from functools import reduce
from operator import iadd
from typing import Self

from numfield import InputError
from numfield._internal import Array, described, np

from .._filters.caching import cached_per_filter
from .._filters.decimals import decimals, floats
from .._filters.filters import AnyFilter, ScalarFilter, rows_of
from .._interface.base import FilterBank
from .decomposition import Samples
from .levels import AxisLevel, check_bands
from .placement import TapPlacement
from .stencil import Stencil, StencilTerm


def checked_array(signal: Samples, kinds: str, what: str) -> Array:
    """Convert a signal to an array with one of some kinds of element."""
    if np.any(getattr(signal, "_mask", False)):
        raise InputError("the signal has masked samples: give them values first, with its method `filled`")
    try:
        array = np.asarray(signal)
    except ValueError:
        raise InputError("the signal's rows have different lengths") from None
    if array.dtype.kind == "O" and "f" in kinds:
        array = _objects_as_floats(array)
    if array.dtype.kind not in kinds:
        raise InputError(f"the signal must hold {what}, not {array.dtype}")
    return array


def _objects_as_floats(array: Array) -> Array:
    """Round an array of Python objects, as NumPy makes of fractions, `Number`s and long integers."""
    for sample in array.flat:
        if not hasattr(sample, "__float__") and not isinstance(sample, complex):
            raise InputError(f"the signal must hold real or complex numbers, but a sample is {described(sample)}")
    try:
        values = array.astype(complex)
    except (OverflowError, TypeError, ValueError):
        raise InputError("the signal has a sample that is no number within the range of floats") from None
    return values if values.imag.any() else values.real


def float_array(signal: Samples) -> Array:
    """Convert a signal to an array of floats. Single precision stays single, and half precision becomes single."""
    array = checked_array(signal, "biufc", "real or complex numbers")
    return array.astype(working_type([array], False) if array.dtype.kind in "fc" else float, copy=False)


def working_type(arrays: Sequence[Array], is_complex: bool) -> str:
    """Choose the element type in which to transform some arrays."""
    return np.result_type(*(array.dtype for array in arrays), np.complex64 if is_complex else np.float32).str


def filled_up(array: Array, axis: int, length: int, with_zeros: bool = False) -> Array:
    """Fill an array up to a length along an axis, with its last sample or with zeros."""
    if array.shape[axis] == length:
        return array
    last = array.take([-1] * (length - array.shape[axis]), axis)
    return np.concatenate([array, np.zeros_like(last) if with_zeros else last], axis)


def array_taps(value: ScalarFilter, kind: str, radicand: int = 1) -> list[complex]:
    """Round √radicand times each tap, as precisely as arrays of an element type can use it."""
    if np.finfo(kind).nmant <= 52:
        return floats(value, radicand)
    parts = np.array(decimals(value, 40, radicand), np.longdouble).reshape(-1, 2)
    return [real + 1j * imaginary if imaginary else real for real, imaginary in parts]


def has_complex_taps(bank: FilterBank) -> bool:
    """Tell whether a bank makes complex bands of a real signal."""
    return bank._checked(_has_complex_taps)


def _has_complex_taps(bank: FilterBank) -> bool:
    return not all(p.is_real for value in (*bank.primal, *bank.analysis) for row in rows_of(value) for p in row)


@cached_per_filter
def stencil_of(value: AnyFilter, placement: TapPlacement, analyses: bool, kind: str, is_periodic: bool) -> Stencil:
    """Round a filter, to analyse or to synthesise with it."""
    _, r, stride, shift, spacing = placement
    terms = []
    for j, row in enumerate(rows_of(value)):
        for k, entry in enumerate(row):
            for power, tap in enumerate(array_taps(entry, kind, stride), entry.low + shift):
                place = power * spacing
                if tap and analyses:
                    terms.append(StencilTerm(j, place * r + k, tap.conjugate()))
                elif tap:
                    terms.append(StencilTerm(place % stride * r + k, j - place // stride * r, tap))
    step_in, step_out = (stride * r, r) if analyses else (r, stride * r)
    return Stencil(terms, step_in, step_out, kind, is_periodic)


class ArrayAxisLevel(AxisLevel[Array]):
    """What every level along an axis of an array shares: reading a signal, and checking its bands."""

    def __init__(self, axis: int):
        self.axis = axis

    def prepare(self, signal: Samples) -> Array:
        return float_array(signal)

    def length(self, signal: Array) -> int:
        return int(signal.shape[self.axis])

    def axis_last(self, array: Array) -> Array:
        """View an array with the level's axis last."""
        return array.swapaxes(self.axis, -1)

    def axis_back(self, array: Array) -> Array:
        """Undo `axis_last`."""
        return array.swapaxes(-1, self.axis)

    def bands_last(self, bands: Sequence[Array], lengths: Sequence[int]) -> list[Array]:
        """View the bands with their axis last, once their shapes are checked."""
        check_bands([self.length(band) for band in bands], lengths)
        moved = [self.axis_last(band) for band in bands]
        if len({band.shape[:-1] for band in moved}) > 1:
            raise InputError("the bands of a level have different shapes")
        return moved


class ArrayLevel(ArrayAxisLevel):
    """Periodic analysis and synthesis, with a bank's filters rounded to the array's precision."""

    def __init__(self, bank: FilterBank, placement: TapPlacement, axis: int):
        super().__init__(axis)
        self.bank, self.placement = bank, placement
        self.count, self.stride = len(bank.primal), placement.stride

    def coarser(self, length: int) -> Self:
        return type(self)(self.bank, self.placement.coarser(length), self.axis)

    def analyse(self, signal: Array) -> list[Array]:
        placement, kind = self.placement, working_type([signal], has_complex_taps(self.bank))
        period = placement.filled(self.length(signal))
        signal = filled_up(signal, self.axis, period, placement.fills_with_zeros)
        stencils = (stencil_of(value, placement, True, kind, True) for value in self.bank.analysis)
        return [stencil(signal, self.axis, period // placement.stride) for stencil in stencils]

    def synthesise(self, bands: Sequence[Array], length: int) -> Array:
        placement, kind = self.placement, working_type(bands, has_complex_taps(self.bank))
        self.bands_last(bands, [placement.filled(length) // placement.stride] * self.count)
        stencils = (stencil_of(value, placement, False, kind, True) for value in self.bank.primal)
        return reduce(iadd, (stencil(band, self.axis, length) for stencil, band in zip(stencils, bands)))
