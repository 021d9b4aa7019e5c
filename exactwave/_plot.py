"""Pictures of a bank: φ, each ψ, and the frequency responses. They are drawn in floats, and prove nothing."""

import io
import os
from typing import Any

from filterbank._names import printable
from numfield import InputError
from numfield._errors import optional
from numfield._limits import check_limit

from ._commands import READABLE_DEGREE, whole_bank
from ._disk import write_file
from ._interop import to_numpy
from ._reports import labelled_filters
from ._sources import read_source

_SAMPLES = 4000  # of a function, at least
_COLUMNS = 4


def plot(
    source: Any,
    path: str | os.PathLike[str] | None = None,
    *,
    dual: Any = None,
    dilation: int | None = None,
    start: int | None = None,
) -> Any:
    """Draw a bank, and give the Matplotlib figure. It is saved if there is a path, whose ending names the format."""
    figure = optional("matplotlib.figure", "plot").Figure(layout="constrained")
    kind = os.path.splitext(path or "")[1][1:].lower() or "png"
    if kind not in (known := figure.canvas.get_supported_filetypes()):
        raise InputError(f"cannot draw a .{kind} file; the formats are {', '.join(sorted(known))}")
    bank = whole_bank(read_source(source, dual, dilation, start), READABLE_DEGREE)
    sides = [("{}", bank.primal), *[(r"\tilde{{{}}}", bank.dual)] * (bank.dual is not None)]
    count = len(bank.primal) + 1
    check_limit("dilation", 4 * (count - 1), "a picture that costs as much as a dilation of {}")
    longest = max(value.support[1] - value.support[0] + 1 for _, filters in sides for value in filters)
    check_limit("unknowns", longest, "a picture of a filter with {} taps")
    columns = min(count, _COLUMNS) if count != _COLUMNS + 1 else 3
    rows = -(-count // columns)
    figure.set_size_inches(3.3 * columns, 2.5 * rows * len(sides) + 0.3)
    labels = [label for label, _ in labelled_filters(bank)]
    for place, (accent, filters) in enumerate(sides):
        axes = [figure.add_subplot(rows * len(sides), columns, place * rows * columns + k + 1) for k in range(count)]
        for k, (x, values) in enumerate(_functions(filters, bank.dilation)):
            symbol = accent.format(r"\psi" if k else r"\varphi") + (f"_{{{k}}}" if k and count > 3 else "")
            _draw_function(axes[k], x, values, symbol)
        _draw_responses(axes[-1], filters, bank.dilation, labels[place * len(filters) :])
    if bank.name:
        figure.suptitle(printable(bank.name)[:100], parse_math=False, usetex=False)
    if path is not None:
        picture = io.BytesIO()
        figure.savefig(picture, format=kind, dpi=110)
        write_file(path, picture.getvalue())
    return figure


def _taps(value: Any) -> Any:
    array = to_numpy(value)
    return array.reshape(-1, 1, 1) if array.ndim == 1 else array


def _integral(lowpass: Any) -> Any:
    """The integral of φ: a unit vector that a(1) leaves alone."""
    np = optional("numpy", "plot")
    eigenvalues, vectors = np.linalg.eig(lowpass.sum(axis=0))
    vector = vectors[:, np.argmin(abs(eigenvalues - 1))]
    return vector * np.exp(-1j * np.angle(vector[np.argmax(abs(vector))]))


def _functions(filters: Any, dilation: int) -> list[tuple[Any, Any]]:
    """Samples of φ and of each ψ by the cascade algorithm: the points, and a column of values for each component."""
    np = optional("numpy", "plot")

    def refined(taps: Any, samples: Any, step: int) -> Any:
        result = np.zeros((len(samples) + step * (len(taps) - 1), samples.shape[1]), complex)
        for k, tap in enumerate(taps):
            result[k * step : k * step + len(samples)] += dilation * samples @ tap.T
        return result

    lowpass, low = _taps(filters[0]), filters[0].support[0]
    samples, step = _integral(lowpass)[None, :], 1
    for _ in range(12):
        if len(samples) * dilation < _SAMPLES or step < 8:
            samples, step = refined(lowpass, samples, step), step * dilation
    result = []
    for value in filters:
        values = refined(_taps(value), samples, step)
        first = (value.support[0] + low / (dilation - 1)) / dilation
        x = first + (np.arange(len(values)) + 0.5) / (step * dilation)
        present = np.flatnonzero(abs(values).max(axis=1) > 1e-12)  # a matrix filter can be longer than its function
        result.append(
            (x[present[0] : present[-1] + 1], values[present[0] : present[-1] + 1]) if len(present) else (x, values)
        )
    return result


def _draw_function(axes: Any, x: Any, values: Any, symbol: str) -> None:
    is_complex = abs(values.imag).max() > 1e-9 * abs(values).max()
    for k, column in enumerate(values.T):
        name = f"component {k + 1}" if values.shape[1] > 1 else ""
        axes.plot(x, column.real, color=f"C{k}", linewidth=1.2, label=f"{name} {'real' * int(is_complex)}".strip())
        if is_complex:
            axes.plot(
                x, column.imag, "--", color=f"C{k + (not name)}", linewidth=1.0, label=f"{name} imaginary".strip()
            )
    axes.set_title(f"${symbol}$")
    axes.grid(alpha=0.25)
    if is_complex or values.shape[1] > 1:
        axes.legend(fontsize="x-small")


def _draw_responses(axes: Any, filters: Any, dilation: int, labels: list[str]) -> None:
    """Each filter's gain on the direction of φ's Fourier transform: for a scalar filter, its modulus."""
    np = optional("numpy", "plot")
    tables = [_taps(value) for value in filters]
    turns = np.linspace(-1 if any(np.iscomplexobj(taps) for taps in tables) else 0, 1, 513)

    def applied(taps: Any, points: Any, vectors: Any) -> Any:
        return (np.polynomial.polynomial.polyval(np.exp(-1j * np.pi * points), taps) * vectors).sum(axis=1)

    direction = _integral(tables[0])[:, None]
    for level in range(20, 0, -1):
        direction = applied(tables[0], turns / float(dilation) ** level, direction)
        direction /= np.linalg.norm(direction, axis=0) + 1e-300
    for taps, label in zip(tables, labels):
        axes.plot(turns, np.linalg.norm(applied(taps, turns, direction), axis=0), linewidth=1.2, label=label)
    axes.set_title("frequency response")
    axes.set_xlabel(r"$\xi/\pi$")
    axes.grid(alpha=0.25)
    if len(filters) <= 8:
        axes.legend(fontsize="x-small")
