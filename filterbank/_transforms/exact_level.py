"""One level of the transform on exact signals, as products of polynomials."""

from collections.abc import Sequence
from typing import Self, TypeGuard

from laurent import Laurent
from laurent._internal import dot, tidy
from numfield import InputError, Number
from numfield._internal import NumberLike

from .._banks.exact import Bank
from .._filters.filters import as_matrix
from .decomposition import Samples
from .levels import AxisLevel, check_bands
from .placement import TapPlacement

Signal = tuple[Number, ...]


def is_exact(signal: object) -> TypeGuard[Sequence[NumberLike]]:
    """Tell whether a signal is a plain sequence of exact numbers."""
    return isinstance(signal, list | tuple | range) and all(Number._coerce(sample) is not None for sample in signal)


def exact_signal(signal: object) -> Signal:
    """Convert a band to a tuple of numbers."""
    if not is_exact(signal):
        raise InputError("the bands of an exact decomposition must all be lists of exact numbers")
    return tuple(map(Number, signal))


def wrapped(product: Laurent, period: int) -> Laurent:
    """Reduce a polynomial by z^period = 1, to the powers in [0, period)."""
    starts = range(product.low // period * period, product.high + 1, period)
    return sum((product.section(start, start + period - 1).shift(-start) for start in starts), Laurent())


def samples(p: Laurent, count: int) -> list[Number]:
    """List the coefficients of z^0 to z^(count - 1)."""
    taps, zero = p.terms(), Number(0)
    return [taps.get(k, zero) for k in range(count)]


class ExactLevel(AxisLevel[Signal]):
    """Analysis by the dual filters without their square roots, and synthesis with both sides' roots."""

    def __init__(self, bank: Bank, placement: TapPlacement):
        self.bank, self.placement = bank, placement
        self.count, self.stride = len(bank.primal), placement.stride
        self.analysis, self.synthesis = [], []
        for place, (primal, dual) in enumerate(zip(bank.primal, bank.analysis)):
            for row, dual_row in zip(as_matrix(primal).rows, as_matrix(dual).rows):
                first = tidy(next((entry for entry in dual_row if entry), Laurent(1)))
                root = Laurent(1)._under(first._radicand if place else None)
                self.analysis.append([self._placed(tidy(p) / root).adjoint()._plain() for p in dual_row])
                self.synthesis.append([self._placed(tidy(p) * root * placement.stride)._plain() for p in row])

    def _placed(self, entry: Laurent) -> Laurent:
        return entry.shift(self.placement.shift).upsample(self.placement.spacing)

    def prepare(self, signal: Samples) -> Signal:
        return exact_signal(signal)

    def coarser(self, length: int) -> Self:
        placement = self.placement.coarser(length)
        return self if placement == self.placement else type(self)(self.bank, placement)

    def analyse(self, signal: Signal) -> list[Signal]:
        placement, r, stride = self.placement, self.placement.multiplicity, self.placement.stride
        filler = Number(0) if placement.fills_with_zeros else signal[-1]
        signal += (filler,) * (placement.filled(len(signal)) - len(signal))
        period = len(signal) // r
        channels = [Laurent(signal[k::r]) for k in range(r)]
        rows = [wrapped(dot(row, channels), period).cosets(stride)[0] for row in self.analysis]
        return [_interleaved(rows[start : start + r], period // stride) for start in range(0, len(rows), r)]

    def synthesise(self, bands: Sequence[Signal], length: int) -> Signal:
        r, stride, filled = self.placement.multiplicity, self.placement.stride, self.placement.filled(length)
        check_bands([len(band) for band in bands], [filled // stride] * self.count)
        rows = [Laurent(band[k::r]).upsample(stride) for band in bands for k in range(r)]
        channels = [wrapped(dot(column, rows), filled // r) for column in zip(*self.synthesis)]
        return _interleaved(channels, filled // r)[:length]


def _interleaved(channels: Sequence[Laurent], count: int) -> Signal:
    return tuple(sample for group in zip(*[samples(channel, count) for channel in channels]) for sample in group)
