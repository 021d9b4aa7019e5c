"""Pictures of a bank in several dimensions: φ, each ψ and each frequency response, as images.

They are drawn in floats, and prove nothing. In three dimensions each image is a slice.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from filterbank import FilterBank
from filterbank._internal import LatticeSides, frequency_response
from laurent import DilationMatrix, MultiLaurent
from numfield import InputError
from numfield._internal import Array, check_limit, np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PIXELS = 161  # along a side of an image
_MOST_SAMPLES = 1_500_000  # of a function
_MOST_WORK = 300_000_000  # samples times taps
_LARGEST_TAP = 1e10  # its power of the cascade's 24 steps is still a float
_COLUMNS = 4


class _SampledFunction(NamedTuple):
    """The values of a function at the points scale⁻¹·(low + k), for the indices k of an array."""

    values: Array
    low: Array
    scale: Array


def draw_on_lattice(figure: Figure, bank: FilterBank, sides: LatticeSides) -> None:
    """Fill an empty figure. Where the dilation does not expand there are no functions, and only the responses."""
    if not all(
        abs(ball) < _LARGEST_TAP for value in (*sides.primal, *sides.analysis) for ball in value.balls().values()
    ):
        raise InputError("the taps are too large to draw: a low-pass should sum to 1")
    parts = [("{}", sides.primal)] if bank.dual is None else [("{}", sides.primal), (r"\tilde{{{}}}", sides.analysis)]
    has_functions = sides.dilation.is_expanding
    count = len(bank.primal) * len(parts) * (2 if has_functions else 1)
    columns = min(count, _COLUMNS)
    rows = -(-count // columns)
    figure.set_size_inches(3.3 * columns, 2.8 * rows + 0.3)
    panels = (figure.add_subplot(rows, columns, k + 1) for k in range(count))
    for accent, filters in parts:
        phi = _cascade(filters[0], sides.dilation) if has_functions else None
        for k, value in enumerate(filters):
            index = f"_{{{k}}}" if k else ""
            if phi is not None:
                symbol = accent.format(r"\psi" if k else r"\varphi") + index
                _draw_function(next(panels), _refined(phi, value, sides.dilation), symbol)
            _draw_response(next(panels), value, accent.format("b" if k else "a") + index)


def _cascade(lowpass: MultiLaurent, dilation: DilationMatrix) -> _SampledFunction:
    """Sample φ by the cascade algorithm, as finely as leaves room for one more step."""
    points, taps = np.array(lowpass.points()), np.array([complex(ball) for ball in lowpass.balls().values()])
    identity = np.eye(dilation.dimension, dtype=int)
    centre = np.linalg.solve(np.array(dilation.rows) - identity, (taps @ points).real)  # the mean of φ
    samples = _SampledFunction(np.ones((1,) * dilation.dimension), centre, identity)
    for _ in range(24):
        reach = np.ptp(points @ (samples.scale @ dilation.rows).T, axis=0) + np.ptp(points @ samples.scale.T, axis=0)
        size = np.prod(reach + samples.values.shape, dtype=float)
        if size > _MOST_SAMPLES or size * len(taps) > _MOST_WORK:
            break
        samples = _refined(samples, lowpass, dilation)
    return samples


def _refined(phi: _SampledFunction, value: MultiLaurent, dilation: DilationMatrix) -> _SampledFunction:
    """Sample m·Σ b[k]·φ(M·x - k)."""
    offsets = np.array(value.points()) @ phi.scale.T
    first = offsets.min(axis=0)
    shape = np.ptp(offsets, axis=0) + phi.values.shape
    check_limit("taps", int(np.prod(shape, dtype=float)) // 500, "a picture that costs as much as {} taps")
    values = np.zeros(shape, float if value.is_real and not np.iscomplexobj(phi.values) else complex)
    for offset, ball in zip(offsets - first, value.balls().values()):
        tap = complex(ball) if np.iscomplexobj(values) else float(ball.real)
        values[tuple(map(slice, offset, offset + phi.values.shape))] += dilation.bands * tap * phi.values
    return _SampledFunction(values, phi.low + first, phi.scale @ dilation.rows)


def _draw_function(axes: Axes, samples: _SampledFunction, symbol: str) -> None:
    """Draw where a function is not negligible; in three dimensions, in the plane through its largest value."""
    sizes, inverse = abs(samples.values), np.linalg.inv(samples.scale)
    places = (np.argwhere(sizes >= 2e-3 * sizes.max()) + samples.low) @ inverse.T
    margin = 0.06 * np.ptp(places, axis=0).max() + abs(inverse).sum(axis=1) / 2
    low, high = places.min(axis=0) - margin, places.max(axis=0) + margin
    top = (np.array(np.unravel_index(sizes.argmax(), sizes.shape)) + samples.low) @ inverse.T
    indices = np.rint(_plane(low, high, top[2:].tolist()) @ samples.scale.T - samples.low).astype(int)
    is_inside = ((indices >= 0) & (indices < sizes.shape)).all(axis=-1)
    image = np.zeros(is_inside.shape)
    image[is_inside] = samples.values[tuple(indices[is_inside].T)].real
    bound = abs(image).max() or 1.0
    part = r"\mathrm{Re}\," if np.iscomplexobj(samples.values) else ""
    _show(axes, image, (low[0], high[0], low[1], high[1]), "RdBu_r", (-bound, bound), "$x_{}$")
    axes.set_title(f"${part}{symbol}$" + "".join(f" at $x_3 = {x:z.2f}$" for x in top[2:]))


def _draw_response(axes: Axes, value: MultiLaurent, symbol: str) -> None:
    image = abs(frequency_response(value, np.pi * _plane((-1, -1), (1, 1), [0] * (value.dimension - 2))))
    _show(axes, image, (-1, 1, -1, 1), "viridis", (0, max(image.max(), 1e-12)), r"$\xi_{}/\pi$")
    axes.set_title(f"$|{symbol}|$" + (r" at $\xi_3 = 0$" if value.dimension > 2 else ""))


def _plane(low: Sequence[float], high: Sequence[float], rest: Sequence[float]) -> Array:
    """Return the points of an image, with their coordinates along the last axis."""
    first, second = np.meshgrid(*(np.linspace(low[k], high[k], _PIXELS) for k in (0, 1)))
    return np.stack([first, second, *(np.full_like(first, x) for x in rest)], axis=-1)


def _show(
    axes: Axes, image: Array, extent: tuple[float, ...], colours: str, limits: tuple[float, float], label: str
) -> None:
    drawn = axes.imshow(image, origin="lower", extent=extent, cmap=colours, vmin=limits[0], vmax=limits[1])
    axes.figure.colorbar(drawn, ax=axes, shrink=0.8)
    axes.set_xlabel(label.format(1))
    axes.set_ylabel(label.format(2))
