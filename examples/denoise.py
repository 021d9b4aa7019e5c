"""Denoise an image with a spline framelet, and save a picture: `python examples/denoise.py [FILE]`.

An undecimated tight frame spreads white noise evenly over each band, while an image's edges stay in few large
coefficients. So the small coefficients are set to 0.
"""

import sys
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from exactwave import family, wavedec, waverec

NOISE = 0.1  # its standard deviation


def scene(size: int = 200) -> np.ndarray:
    """Draw a disc, a bar and a ripple on a smooth ground."""
    y, x = np.ogrid[-1 : 1 : size * 1j, -1 : 1 : size * 1j]
    image = 0.3 + 0.15 * np.cos(np.pi * x) * np.cos(np.pi * y)
    image += 0.45 * (np.hypot(x + 0.35, y + 0.3) < 0.35)
    image += 0.3 * ((abs(x + y - 0.8) < 0.12) & (abs(x - y) < 0.8))
    return image + 0.2 * np.sin(30 * x) * np.exp(-20 * ((x + 0.5) ** 2 + (y - 0.55) ** 2))


def denoised(image: np.ndarray, noise: float) -> np.ndarray:
    """Keep the details that stand out from the noise by three standard deviations."""
    bank = family("bspline2")  # the piecewise linear tight frame: 3 filters, so 8 details a level
    bands = wavedec(image, bank, levels=3, axis=(0, 1), undecimated=True)
    # A band scales white noise by the norm of its response to one bright pixel.
    pixel = np.zeros_like(image)
    pixel[0, 0] = 1
    responses = wavedec(pixel, bank, levels=3, axis=(0, 1), undecimated=True)
    details = tuple(
        tuple(band * (abs(band) > 3 * noise * np.linalg.norm(response)) for band, response in zip(*level))
        for level in zip(bands.details, responses.details)
    )
    return waverec(replace(bands, details=details), bank)


def comparison() -> Figure:
    """Draw the three images side by side, and print their errors."""
    clean = scene()
    noisy = clean + np.random.default_rng(0).normal(0, NOISE, clean.shape)
    figure = Figure(figsize=(9, 3.3), layout="constrained")
    images = {"original": clean, "noisy": noisy, "denoised": denoised(noisy, NOISE)}
    for axes, (title, image) in zip(figure.subplots(1, 3), images.items()):
        if image is not clean:
            title += f": PSNR {-10 * np.log10(np.mean((image - clean) ** 2)):.0f} dB"
            print(title)
        axes.imshow(image, cmap="gray", vmin=0, vmax=1)
        axes.set_title(title)
        axes.set_axis_off()
    return figure


if __name__ == "__main__":
    comparison().savefig(sys.argv[1] if len(sys.argv) > 1 else "denoised.png", dpi=90)
