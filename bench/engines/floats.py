"""PyWavelets' transform, and what both sides of that comparison share."""

from collections.abc import Sequence

import numpy as np
import pywt

from numfield._internal import Array

from . import Data, Job


def signal(data: Data) -> Array:
    """Seeded samples from [-1, 1]."""
    return np.random.default_rng(0).uniform(-1, 1, int(data["samples"]))


def image(data: Data) -> Array:
    """A square of seeded samples from [-1, 1]."""
    return signal({"samples": data["side"] ** 2}).reshape(data["side"], -1)


def fingerprint(bands: Sequence[Array]) -> list[str]:
    """A weighted sum of each band, to four places."""
    return [f"{band.ravel() @ np.cos(np.arange(band.size)):.4f}" for band in bands]


def wavedec(data: Data) -> Job:
    x, wavelet = signal(data), pywt.Wavelet(data["name"])
    return Job(lambda: pywt.wavedec(x, wavelet, "periodization", data["levels"]), fingerprint)


def _image_fingerprint(bands: list) -> list[str]:
    """The fingerprint of PyWavelets' list for an image, whose details it has in the order da, ad, dd."""
    return fingerprint([bands[0], *(level[k] for level in bands[1:] for k in (1, 0, 2))])


def wavedec2(data: Data) -> Job:
    x, wavelet = image(data), pywt.Wavelet(data["name"])
    return Job(lambda: pywt.wavedec2(x, wavelet, "periodization", data["levels"]), _image_fingerprint)


def swt2(data: Data) -> Job:
    x, wavelet = image(data), pywt.Wavelet(data["name"])
    return Job(lambda: pywt.swt2(x, wavelet, data["levels"], trim_approx=True, norm=True), _image_fingerprint)
