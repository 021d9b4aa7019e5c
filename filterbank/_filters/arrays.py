"""A filter in floats: its taps as an array, and its frequency response."""

from laurent import MultiLaurent
from numfield import InputError
from numfield._internal import Array, ArrayLike, described, np

from .decimals import floats
from .filters import AnyFilter, ScalarFilter, support_of


def tap_array(value: AnyFilter | MultiLaurent) -> Array:
    """Round a filter's taps correctly, from its lowest power on. A matrix gives the shape (taps, rows, columns)."""
    if isinstance(value, MultiLaurent):
        return value.to_numpy()
    if isinstance(value, ScalarFilter):
        return np.array(floats(value))
    low, high = value.support or (0, -1)
    tables = [[dict(enumerate(floats(entry), entry.low)) for entry in row] for row in value.rows]
    return np.array([[[table.get(k, 0.0) for table in row] for row in tables] for k in range(low, high + 1)])


def frequencies(omega: ArrayLike) -> Array:
    """Check that an argument is a real frequency or an array of them, and give it in floats."""
    try:
        array = np.asarray(omega)
        if omega is not None and array.dtype.kind in "iufO":
            return array.astype(float)
    except (TypeError, ValueError):
        pass
    raise InputError(f"omega must be a real number or an array of them, in radians; it is {described(omega)}")


def _lattice_response(value: MultiLaurent, omega: Array) -> Array:
    """Evaluate Σ a[k]·e^(-ik·ω), one axis at a time. The last axis of ω holds its components."""
    if omega.shape[-1:] != (value.dimension,):
        raise InputError(f"omega must have a last axis of length {value.dimension}; its shape is {omega.shape}")
    points = omega.reshape(-1, value.dimension)
    waves = [np.exp(-1j * np.outer(x, low + np.arange(n))) for x, low, n in zip(points.T, value.low, value.shape)]
    total = np.tensordot(waves[0], value.to_numpy(), 1)
    for wave in waves[1:]:
        total = np.einsum("pk,pk...->p...", wave, total)
    return total.reshape(omega.shape[:-1])


def frequency_response(value: AnyFilter | MultiLaurent, omega: Array) -> Array:
    """Evaluate Σ a[k]·e^(-ikω) by Horner's rule. A matrix filter adds two axes after those of ω."""
    if isinstance(value, MultiLaurent):
        return _lattice_response(value, omega)
    taps = tap_array(value)
    angles = omega.reshape(omega.shape + (1,) * (taps.ndim - 1))
    point, total = np.exp(-1j * angles), np.zeros(omega.shape + taps.shape[1:], complex)
    for tap in taps[::-1]:
        total = total * point + tap
    return total * np.exp(-1j * support_of(value)[0] * angles)
