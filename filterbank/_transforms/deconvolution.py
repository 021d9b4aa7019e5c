"""Synthesis for a bank with a Θ, on exact signals and on arrays.

By the bank's identity, the plain synthesis of Θ times the low-pass band and of the other bands is Θ times the
signal. So a level ends with a periodic deconvolution. That loses the few frequencies, if any, at which Θ is zero;
they are then fitted to what the bands hold of them.
"""

from collections.abc import Sequence

from laurent import Laurent, gcd, xgcd, z
from numfield import ImpossibleError
from numfield._internal import Array, np, nullspace, solve

from .._filters.decimals import floats
from .array_level import ArrayLevel
from .exact_level import ExactLevel, Signal, samples, wrapped
from .placement import TapPlacement

_LOST = "the signal cannot be recovered: theta is zero at a frequency of {} samples that no band holds"
_ROUNDING = 1e-14  # a value of Θ this much smaller than its largest is no use as a divisor


def _spacings(placement: TapPlacement) -> tuple[int, int]:
    """Give the number of samples between Θ's taps, on the signal and on its low-pass band."""
    spacing = placement.spacing * placement.multiplicity
    return spacing, spacing * placement.dilation // placement.stride


class ExactThetaLevel(ExactLevel):
    """The exact level of a bank with a Θ."""

    def synthesise(self, bands: Sequence[Signal], length: int) -> Signal:
        theta, low_theta = (self.bank.theta.upsample(spacing)._plain() for spacing in _spacings(self.placement))
        period, count = self.placement.filled(length), len(bands[0])
        low = samples(wrapped(Laurent(bands[0]) * low_theta, count or 1), count)
        product = Laurent(super().synthesise([tuple(low), *bands[1:]], period))
        lost = gcd(theta, z**period - 1)
        modulus = (z**period - 1) / lost
        signal = wrapped(_periodic_quotient(product // lost, theta / lost, modulus), period)
        if lost.span:
            signal += self._fitted(bands, signal, [modulus.shift(k) for k in range(lost.span)], period)
        return tuple(samples(signal, length))

    def _fitted(self, bands: Sequence[Signal], signal: Laurent, kernel: list[Laurent], period: int) -> Laurent:
        """Find the combination of the kernel that brings the signal's bands nearest to the given ones."""
        found, *images = (_joined(self.analyse(tuple(samples(p, period)))) for p in (signal, *kernel))
        missing, adjoints = _joined(bands) - found, [image.adjoint() for image in images]
        gram = [[(image * adjoint)[0] for image in images] for adjoint in adjoints]
        if nullspace(gram, len(images)):
            raise ImpossibleError(_LOST.format(period))
        amounts = solve(gram, [(missing * adjoint)[0] for adjoint in adjoints]) or []
        return sum((p * amount for p, amount in zip(kernel, amounts)), Laurent())


def _joined(bands: Sequence[Signal]) -> Laurent:
    """Lay bands end to end as one polynomial, so that an inner product is a coefficient of a product."""
    return Laurent([x for band in bands for x in band])


def _periodic_quotient(product: Laurent, theta: Laurent, modulus: Laurent) -> Laurent:
    """Find x with theta·x = product + q·modulus, for a q shorter than theta. The two have no common factor."""
    inverse = xgcd(modulus % theta, theta)[1]
    return (product - (product % theta * inverse % theta) * modulus) / theta


class ArrayThetaLevel(ArrayLevel):
    """The level on arrays of a bank with a Θ. Its rounding errors grow with the ratio of max |Θ| to min |Θ|."""

    def synthesise(self, bands: Sequence[Array], length: int) -> Array:
        period, (spacing, low_spacing) = self.placement.filled(length), _spacings(self.placement)
        low = self.bands_last(bands, [period // self.placement.stride] * self.count)[0]
        weighted = self.axis_back(self._filtered(low, self._spectrum(low.shape[-1], low_spacing)))
        product = self.axis_last(super().synthesise([weighted, *bands[1:]], period))
        spectrum = self._spectrum(period, spacing)
        is_lost = abs(spectrum) <= _ROUNDING * abs(spectrum).max()
        lost = np.flatnonzero(is_lost)[: self.bank.theta.span * spacing]
        spectrum[lost] = np.inf
        signal = self._filtered(product, 1 / spectrum)
        if len(lost):
            fitted = self._fitted(bands, signal, lost)
            signal += fitted if np.iscomplexobj(signal) else fitted.real
        return self.axis_back(signal[..., :length])

    def _spectrum(self, period: int, spacing: int) -> Array:
        theta, taps = self.bank.theta, np.zeros(period, complex)
        np.add.at(taps, np.arange(theta.low, theta.high + 1) * spacing % period, floats(theta))
        return np.fft.fft(taps)

    def _filtered(self, signal: Array, spectrum: Array) -> Array:
        """Convolve periodically along the last axis, in the signal's precision."""
        result = np.fft.ifft(np.fft.fft(signal.astype(np.result_type(signal, float))) * spectrum)
        if self.bank.theta.is_real and not np.iscomplexobj(signal):
            return result.real.astype(np.result_type(signal, np.float32))
        return result.astype(np.result_type(signal, np.complex64))

    def _fitted(self, bands: Sequence[Array], signal: Array, lost: Array) -> Array:
        """Find the waves of some frequencies whose sum brings the signal's bands nearest to the given ones.

        The analysis commutes with a shift by one block of samples. So after a Fourier transform over the blocks it is
        one small matrix for each frequency, and each of those is fitted alone.
        """
        period, r = signal.shape[-1], self.placement.multiplicity
        block = self.placement.stride * r
        blocks, lines = period // block, signal.shape[:-1]

        def spectra(parts: Sequence[Array]) -> Array:
            in_blocks = [part.reshape(*part.shape[:-1], blocks, r) for part in map(self.axis_last, parts)]
            return np.fft.fft(np.concatenate(in_blocks, axis=-1), axis=-2)

        def analysed(values: Array) -> Array:
            return spectra(self.analyse(self.axis_back(values)))

        impulses = np.eye(block, period).reshape(block, *[1] * len(lines), period)
        matrices = np.stack([analysed(impulse).reshape(blocks, -1) for impulse in impulses], axis=1)
        missing = spectra(bands) - analysed(signal)
        fitted = np.zeros((*lines, blocks, block), complex)
        for frequency in np.unique(lost % blocks):
            waves = np.exp(2j * np.pi * np.outer(lost[lost % blocks == frequency], range(block)) / period)
            images = waves @ matrices[frequency]
            if np.linalg.matrix_rank(images, 1e-9) < len(waves):
                raise ImpossibleError(_LOST.format(period))
            fitted[..., frequency, :] = missing[..., frequency, :] @ np.linalg.pinv(images) @ waves
        return np.fft.ifft(fitted, axis=-2).reshape(signal.shape)
