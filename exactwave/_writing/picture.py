"""Pictures of a bank: φ, each ψ, and the frequency responses. They are drawn in floats, and prove nothing."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from filterbank import FilterBank
from filterbank._internal import AnyFilter, labelled_filters, on_lattice, printable, support_of, tap_array
from numfield._internal import Array, check_limit, np

from .lattice_picture import draw_on_lattice

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_SAMPLES = 4000  # of a function, at least
_COLUMNS = 4


def draw(figure: "Figure", bank: FilterBank) -> None:
    """Fill an empty figure."""
    check_limit("dilation", 4 * len(bank.primal), "a picture that costs as much as a dilation of {}")
    if (sides := on_lattice(bank)) is None:
        _draw_on_line(figure, bank)
    else:
        draw_on_lattice(figure, bank, sides)
    if bank.name:
        figure.suptitle(printable(bank.name)[:100], parse_math=False, usetex=False)


def _draw_on_line(figure: "Figure", bank: FilterBank) -> None:
    sides = [("{}", bank.primal)]
    if bank.dual is not None:
        sides.append((r"\tilde{{{}}}", bank.dual))
    count = len(bank.primal) + 1 + (bank.theta != 1)
    longest = max(high - low + 1 for low, high in (support_of(value) for _, value in labelled_filters(bank)))
    check_limit("unknowns", longest, "a picture of a filter with {} taps")
    columns = min(count, _COLUMNS) if count != _COLUMNS + 1 else 3
    rows = -(-count // columns)
    figure.set_size_inches(3.3 * columns, 2.5 * rows * len(sides) + 0.3)
    labels = [label for label, _ in labelled_filters(bank)]
    for place, (accent, filters) in enumerate(sides):
        axes = [figure.add_subplot(rows * len(sides), columns, place * rows * columns + k + 1) for k in range(count)]
        for k, (x, values) in enumerate(_functions(filters, bank.dilation)):
            symbol = accent.format(r"\psi" if k else r"\varphi") + (f"_{{{k}}}" if k and len(filters) > 2 else "")
            _draw_function(axes[k], x, values, symbol)
        _draw_responses(axes[len(filters)], filters, bank.dilation, labels[place * len(filters) :])
        if bank.theta != 1:
            _draw_responses(axes[-1], [bank.theta], bank.dilation, ["theta"])
            axes[-1].set_title(r"$|\Theta|$")


def _taps(value: AnyFilter) -> Array:
    array = tap_array(value)
    return array.reshape(-1, 1, 1) if array.ndim == 1 else array


def _integral(lowpass: Array) -> Array:
    """The integral of φ: a unit vector that a(1) leaves alone."""
    eigenvalues, vectors = np.linalg.eig(lowpass.sum(axis=0))
    vector = vectors[:, np.argmin(abs(eigenvalues - 1))]
    return vector * np.exp(-1j * np.angle(vector[np.argmax(abs(vector))]))


def _functions(filters: Sequence[AnyFilter], dilation: int) -> list[tuple[Array, Array]]:
    """Samples of φ and of each ψ by the cascade algorithm: the points, and a column of values for each component."""

    def refined(taps: Array, samples: Array, step: int) -> Array:
        result = np.zeros((len(samples) + step * (len(taps) - 1), samples.shape[1]), complex)
        for k, tap in enumerate(taps):
            result[k * step : k * step + len(samples)] += dilation * samples @ tap.T
        return result

    lowpass, low = _taps(filters[0]), support_of(filters[0])[0]
    samples, step = _integral(lowpass)[None, :], 1
    for _ in range(12):
        if len(samples) * dilation < _SAMPLES or step < 8:
            samples, step = refined(lowpass, samples, step), step * dilation
    result = []
    for value in filters:
        values = refined(_taps(value), samples, step)
        first = (support_of(value)[0] + low / (dilation - 1)) / dilation
        x = first + (np.arange(len(values)) + 0.5) / (step * dilation)
        present = np.flatnonzero(abs(values).max(axis=1) > 1e-12)  # a matrix filter can be longer than its function
        result.append(
            (x[present[0] : present[-1] + 1], values[present[0] : present[-1] + 1]) if len(present) else (x, values)
        )
    return result


def _draw_function(axes: "Axes", x: Array, values: Array, symbol: str) -> None:
    is_complex = abs(values.imag).max() > 1e-9 * abs(values).max()
    for k, column in enumerate(values.T):
        name = f"component {k + 1}" if values.shape[1] > 1 else ""
        axes.plot(x, column.real, color=f"C{k}", linewidth=1.2, label=f"{name} real".strip() if is_complex else name)
        if is_complex:
            axes.plot(
                x, column.imag, "--", color=f"C{k + (not name)}", linewidth=1.0, label=f"{name} imaginary".strip()
            )
    axes.set_title(f"${symbol}$")
    axes.grid(alpha=0.25)
    if is_complex or values.shape[1] > 1:
        axes.legend(fontsize="x-small")


def _draw_responses(axes: "Axes", filters: Sequence[AnyFilter], dilation: int, labels: list[str]) -> None:
    """Each filter's gain on the direction of φ's Fourier transform: for a scalar filter, its modulus."""
    tables = [_taps(value) for value in filters]
    turns = np.linspace(-1 if any(np.iscomplexobj(taps) for taps in tables) else 0, 1, 513)

    def applied(taps: Array, points: Array, vectors: Array) -> Array:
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
