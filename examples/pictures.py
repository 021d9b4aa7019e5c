"""Draw the manual's pictures from the public API: `python examples/pictures.py [FOLDER]`.

The folder is docs/pictures by default. The pictures are made in floats, and prove nothing.
"""

import sys
from collections.abc import Callable
from io import BytesIO
from pathlib import Path

import denoise
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from exactwave import Bank, Lifting, family, lift, plot, repair, to_numpy, wavedec, waverec

EXAMPLES = Path(__file__).parent


def framelets() -> Figure:
    """Draw the functions and the frequency responses of Mo and Zhuang's first frame."""
    figure: Figure = plot(EXAMPLES / "mo-zhuang-1.json")
    return figure


def typo() -> Figure:
    """Draw how far the example table is from orthogonal: as typed, with its typo corrected, and repaired."""
    typed = np.loadtxt(EXAMPLES / "taps.csv")
    found = repair(EXAMPLES / "taps.csv")
    corrected = typed.copy()
    for slip in found.corrected:
        corrected[slip.index] = float(slip.now)
    exact = np.sqrt(2) * to_numpy(found.bank)[0]
    omega = np.linspace(0, np.pi, 300)
    z = np.exp(-1j * omega)
    figure = Figure(figsize=(8, 2.9), layout="constrained")
    axes = figure.subplots()
    for label, taps in {"as typed": typed, "typo corrected": corrected, "exact taps, as doubles": exact}.items():
        gain = (abs(np.polyval(taps, z)) ** 2 + abs(np.polyval(taps, -z)) ** 2) / 2
        axes.semilogy(omega / np.pi, np.maximum(abs(gain - 1), 1e-16), label=label)
    axes.set(xlabel="frequency / π", ylabel="error of reconstruction", xlim=(0, 1))
    figure.legend(loc="outside right center", frameon=False)
    return figure


def few_bits() -> Figure:
    """Draw the response of the 9/7's analysis high-pass, with exact constants and with short ones."""
    omega = np.geomspace(0.01, 1, 300) * np.pi
    figure = Figure(figsize=(8, 2.9), layout="constrained")
    axes = figure.subplots()
    for bits in (4, 8, 12, None):
        schemes = lift("cdf97", bits=bits)
        assert isinstance(schemes, Lifting)
        highpass = Bank(schemes[0].analysis()).response(omega)[1]
        axes.loglog(omega / np.pi, abs(highpass), label=f"{bits} bits" if bits else "exact")
    axes.set(xlabel="frequency / π", ylabel="gain of the high-pass", xlim=(0.01, 1))
    figure.legend(loc="outside right center", frameon=False)
    return figure


def image_bands() -> Figure:
    """Draw the four bands of one level of an image."""
    approximation, details = wavedec(denoise.scene(), "db2", axis=(0, 1))
    figure = Figure(figsize=(9, 2.55), layout="constrained")
    first, *others = figure.subplots(1, 4)
    first.imshow(approximation, cmap="gray", vmin=0, vmax=2)
    first.set_title("approximation")
    for axes, (key, band) in zip(others, details.items()):
        axes.imshow(band, cmap="gray", vmin=-0.15, vmax=0.15)
        axes.set_title(f'details["{key}"]')
    for axes in figure.axes:
        axes.set_axis_off()
    return figure


def denoised() -> Figure:
    """Draw an image, the same with noise, and what a spline framelet makes of that."""
    return denoise.comparison()


def edge_functions() -> Figure:
    """Draw db2's functions on an interval, as the signals that single coefficients stand for."""
    size, levels = 1024, 7
    figure = Figure(figsize=(8, 4), layout="constrained")
    panels = figure.subplots(2, 1, sharex=True)
    for band, (axes, title) in enumerate(zip(panels, ["scaling functions", "wavelets"])):
        count = size >> levels
        for place in (0, 1, count // 2, count - 2, count - 1):
            bands = wavedec(np.zeros(size), "db2", levels=levels, mode="interval")
            bands[band][place] = 2 ** (levels / 2)
            signal = waverec(bands, "db2")
            signal[signal == 0] = np.nan  # draws each function over its support only
            colour = "0.55" if place == count // 2 else f"C{min(place, count - 1 - place)}"
            axes.plot(np.linspace(0, count, size), signal, color=colour, linewidth=1.2)
        axes.axhline(0, color="black", linewidth=0.5)
        axes.set(title=title, xlim=(0, count))
    return figure


def box_splines() -> Figure:
    """Draw three box splines, as the images that one coefficient of the approximation stands for."""
    levels, cells = 4, 8
    figure = Figure(figsize=(9, 2.9), layout="constrained")
    for place, name in enumerate(["box1.1.1", "box1.1.1.1", "loop"], 1):
        bank = family(name)
        bands = wavedec(np.zeros((cells << levels, cells << levels)), bank, levels=levels)
        bands.approximation[cells // 2, cells // 2] = 2**levels
        phi = waverec(bands, bank)
        row, column = np.unravel_index(phi.argmax(), phi.shape)
        near = np.arange(-2 << levels, (2 << levels) + 1)
        x, y = np.meshgrid(near / 2**levels, near / 2**levels, indexing="ij")
        axes = figure.add_subplot(1, 3, place, projection="3d")
        axes.plot_surface(
            x, y, phi[np.ix_(row + near, column + near)], cmap="viridis", rcount=65, ccount=65, antialiased=False
        )
        axes.set(title=name, xticks=[-2, 0, 2], yticks=[-2, 0, 2], zticks=[0, 0.5, 1], zlim=(0, 1))
    return figure


PICTURES: dict[str, Callable[[], Figure]] = {
    "mo-zhuang-1.png": framelets,
    "typo.png": typo,
    "few-bits.png": few_bits,
    "bands.png": image_bands,
    "denoised.png": denoised,
    "edges.png": edge_functions,
    "box-splines.png": box_splines,
}


def main(folder: str | Path = EXAMPLES.parent / "docs" / "pictures") -> None:
    """Save each picture with a palette, which keeps its file small."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, draw in PICTURES.items():
        data = BytesIO()
        draw().savefig(data, format="png", dpi=90)
        palette = Image.open(data).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
        palette.save(Path(folder) / name, optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:2])
