"""Running a scheme along an axis of a NumPy array."""

from collections.abc import Sequence

from filterbank._internal import ArrayAxisLevel, Samples, array_taps, check_axes, checked_array, filled_up, working_type
from laurent import Laurent
from numfield import InputError
from numfield._internal import Array, np

from .._steps.ends import mirror_of, place, turn
from .._steps.integer import IntegerPass, integer_passes
from .._steps.steps import Chain
from .levels import band_lengths, run_steps


def _filtered(value: Laurent, half: Array) -> Array:
    taps = enumerate(array_taps(value, half.dtype.str), value.low)
    first, *others = [np.roll(half, -power, axis=-1) * tap for power, tap in taps if tap]
    return sum(others, first)


def _add(target: Array, value: Laurent, source: Array) -> Array:
    return target + _filtered(value, source) if value else target


class FloatLevel(ArrayAxisLevel):
    """The steps in the array's own precision."""

    def __init__(self, scheme: Chain, axis: int):
        super().__init__(axis)
        self.scheme = scheme

    def _forward(self, array: Array) -> list[Array]:
        array = array.astype(working_type([array], not self.scheme.is_real))
        halves = run_steps(self.scheme.steps, [array[..., 0::2], array[..., 1::2]], _add)
        return [_filtered(factor, half) for factor, half in zip(self.scheme.scale, halves)]

    def _inverse(self, bands: Sequence[Array]) -> Array:
        scale, steps = self.scheme.inverse()
        halves = run_steps(steps, [_filtered(f, band) for f, band in zip(scale, bands)], _add)
        pairs = np.stack(halves, axis=-1)
        return pairs.reshape(*pairs.shape[:-2], 2 * pairs.shape[-2])

    def analyse(self, signal: Array) -> list[Array]:
        length = self.length(signal)
        array = self.axis_last(filled_up(signal, self.axis, length + length % 2))
        return [self.axis_back(band) for band in self._forward(array)]

    def synthesise(self, bands: Sequence[Array], length: int) -> Array:
        array = self._inverse(self.bands_last(bands, [(length + 1) // 2] * 2))
        return self.axis_back(array[..., :length])


class MirroredFloatLevel(FloatLevel):
    """The steps in the array's own precision, with mirrored ends."""

    stride = None

    def __init__(self, scheme: Chain, axis: int):
        self.mirror = mirror_of(scheme)
        super().__init__(self.mirror.kernel, axis)
        self.gain = scheme._low_gain()

    def analyse(self, signal: Array) -> list[Array]:
        array, length, reach = self.axis_last(signal), self.length(signal), self.mirror.reach
        if length == 1:
            bands = [_filtered(self.gain, array), array[..., :0]]
        else:
            positions = self.mirror.source(np.arange(-2 * reach, length + length % 2 + 2 * reach), length)
            lengths = band_lengths(length, self.mirror.parities)
            bands = [band[..., reach : reach + n] for band, n in zip(self._forward(array[..., positions]), lengths)]
        return [self.axis_back(band) for band in bands]

    def synthesise(self, bands: Sequence[Array], length: int) -> Array:
        _, rule, parities, reach = self.mirror
        bands = self.bands_last(bands, band_lengths(length, parities))
        if length == 1:
            return self.axis_back(_filtered(1 / self.gain, bands[0]))
        k = np.arange(-reach, (length + 1) // 2 + reach)
        longer = [
            band[..., place(rule, k, parity, length) // 2] * turn(rule, k, parity, length).astype(np.int8)
            for band, parity in zip(bands, parities)
        ]
        return self.axis_back(self._inverse(longer)[..., 2 * reach : 2 * reach + length])


class IntegerArrayLevel(ArrayAxisLevel):
    """The integer form in 64-bit integers. A sum that could overflow is refused."""

    stride = None

    def __init__(self, scheme: Chain, axis: int):
        super().__init__(axis)
        self.passes, self.parities = integer_passes(scheme), scheme._parities

    def prepare(self, signal: Samples) -> Array:
        array = checked_array(signal, "iu", "integers")
        check_axes([self.axis], array.ndim)
        _require_room(array, 1)
        return array.astype(np.int64)

    @staticmethod
    def _apply(step: IntegerPass, x: Array, sign: int) -> None:
        target, numerators, denominator, rule = step
        other, length = 1 - target, x.shape[-1]
        _require_room(x[..., other::2], step.weight, denominator)
        _require_room(x[..., target::2], 1)
        n = np.arange((length + other) // 2)
        total = sum(
            x[..., place(rule, n + k, other, length)] * (turn(rule, n + k, other, length) * c)
            for k, c in numerators.items()
        )
        x[..., target::2] += sign * ((total + denominator // 2) // denominator)

    def analyse(self, signal: Array) -> list[Array]:
        x = self.axis_last(signal).copy()
        if self.length(signal) == 1:
            return [self.axis_back(x), self.axis_back(x[..., :0])]
        for step in self.passes:
            self._apply(step, x, 1)
        return [self.axis_back(x[..., parity::2].copy()) for parity in self.parities]

    def synthesise(self, bands: Sequence[Array], length: int) -> Array:
        bands = self.bands_last(bands, band_lengths(length, self.parities))
        if length == 1:
            return self.axis_back(bands[0])
        x = np.empty((*bands[0].shape[:-1], length), np.int64)
        for band, parity in zip(bands, self.parities):
            x[..., parity::2] = band
        for step in reversed(self.passes):
            self._apply(step, x, -1)
        return self.axis_back(x)


def _require_room(array: Array, factor: int, denominator: int = 1) -> None:
    if max(max(int(array.max(initial=1)), -int(array.min(initial=0))) * factor, denominator) >= 2**62:
        raise InputError("the samples are too large for 64-bit arithmetic: pass a list of Python integers")
