"""Running a scheme on exact signals, and from integers to integers."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from filterbank._internal import AxisLevel, Samples, Signal, check_bands, exact_signal, samples, wrapped
from laurent import Laurent
from laurent._internal import tidy
from numfield import InputError

from .._steps.ends import mirror_of, place, turn
from .._steps.integer import IntegerPass, integer_passes
from .._steps.steps import Chain, Step

Half = TypeVar("Half")


def run_steps(steps: Sequence[Step], halves: list[Half], add: Callable[[Half, Laurent, Half], Half]) -> list[Half]:
    """Apply steps to [s, d]. `add(target, filter, source)` gives the target's new value."""
    for step in steps:
        if step.filter is None:
            halves = halves[::-1]
        else:
            k = int(step.kind == "predict")
            halves[k] = add(halves[k], step.filter, halves[1 - k])
    return halves


def band_lengths(length: int, parities: tuple[int, int]) -> list[int]:
    """Give the lengths of two bands that take a signal's even and odd places. A lone sample is the low band."""
    return [(length + 1 - parity) // 2 for parity in parities] if length > 1 else [length, 0]


class ExactSteps(AxisLevel[Signal]):
    """The steps on exact numbers. As for a bank, the analysis leaves out √2 and the high-pass's own square root."""

    def __init__(self, scheme: Chain):
        self.scheme, self.scale = scheme, scheme.scale
        if not scheme.digits:
            low, high = (tidy(factor / Laurent.sqrt_of(2)) for factor in scheme.scale)
            self.scale = low._plain(), high._under(None)

    def prepare(self, signal: Samples) -> Signal:
        return exact_signal(signal)

    def _run(self, steps: Sequence[Step], halves: list[Laurent], period: int) -> list[Laurent]:
        return run_steps(steps, halves, lambda target, f, source: target + wrapped(f.reflect() * source, period))

    def analyse(self, signal: Signal) -> list[Signal]:
        if len(signal) % 2:
            signal += signal[-1:]
        period = len(signal) // 2
        halves = self._run(self.scheme.steps, [Laurent(signal[0::2]), Laurent(signal[1::2])], period)
        return [tuple(samples(wrapped(f.reflect() * half, period), period)) for f, half in zip(self.scale, halves)]

    def synthesise(self, bands: Sequence[Signal], length: int) -> Signal:
        period = (length + 1) // 2
        check_bands([len(band) for band in bands], [period] * 2)
        halves = [wrapped(Laurent(band) / f.reflect(), period) for f, band in zip(self.scale, bands)]
        return tuple(samples(Laurent.from_cosets(self._run(self.scheme.inverse()[1], halves, period)), length))


class MirroredExactSteps(ExactSteps):
    """The exact steps with mirrored ends. A scheme whose low band has gain 1, as in a codec, is run as it stands."""

    stride = None

    def __init__(self, scheme: Chain):
        self.mirror = mirror_of(scheme)
        super().__init__(self.mirror.kernel)
        if scheme._low_gain() == 1:
            self.scale = self.mirror.kernel.scale
        self.gain = self.scale[0](1) * scheme._gains()[0]

    def analyse(self, signal: Signal) -> list[Signal]:
        length, reach = len(signal), self.mirror.reach
        if length == 1:
            return [(signal[0] * self.gain,), ()]
        positions = range(-2 * reach, length + length % 2 + 2 * reach)
        bands = super().analyse(tuple(signal[self.mirror.source(k, length)] for k in positions))
        return [band[reach : reach + n] for band, n in zip(bands, band_lengths(length, self.mirror.parities))]

    def synthesise(self, bands: Sequence[Signal], length: int) -> Signal:
        _, rule, parities, reach = self.mirror
        check_bands([len(band) for band in bands], band_lengths(length, parities))
        if length == 1:
            return (bands[0][0] / self.gain,)
        indices = range(-reach, (length + 1) // 2 + reach)
        longer = [
            tuple(band[place(rule, k, parity, length) // 2] * turn(rule, k, parity, length) for k in indices)
            for band, parity in zip(bands, parities)
        ]
        return super().synthesise(longer, 2 * len(indices))[2 * reach : 2 * reach + length]


class IntegerLevel(AxisLevel[tuple[int, ...]]):
    """The integer form, on integers of any size."""

    stride = None

    def __init__(self, scheme: Chain):
        self.passes, self.parities = integer_passes(scheme), scheme._parities

    def prepare(self, signal: Samples) -> tuple[int, ...]:
        numbers = exact_signal(signal)
        if not all(x.is_rational and x.as_fmpq().q == 1 for x in numbers):
            raise InputError("the integer transform needs a signal of integers")
        return tuple(int(x.as_fmpq().p) for x in numbers)

    @staticmethod
    def _apply(step: IntegerPass, x: list[int], sign: int) -> None:
        target, numerators, denominator, rule = step
        other, length = 1 - target, len(x)
        for n in range((length + other) // 2):
            total = sum(
                c * turn(rule, n + k, other, length) * x[place(rule, n + k, other, length)]
                for k, c in numerators.items()
            )
            x[2 * n + target] += sign * ((total + denominator // 2) // denominator)

    def analyse(self, signal: tuple[int, ...]) -> list[tuple[int, ...]]:
        if len(signal) < 2:
            return [signal, ()]
        x = list(signal)
        for step in self.passes:
            self._apply(step, x, 1)
        return [tuple(x[parity::2]) for parity in self.parities]

    def synthesise(self, bands: Sequence[tuple[int, ...]], length: int) -> tuple[int, ...]:
        check_bands([len(band) for band in bands], band_lengths(length, self.parities))
        if length < 2:
            return bands[0]
        x = [0] * length
        for band, parity in zip(bands, self.parities):
            x[parity::2] = band
        for step in reversed(self.passes):
            self._apply(step, x, -1)
        return tuple(x)
