"""The choices that leave a bank's identity alone: each high-pass row's sign and its shift by whole periods."""

from collections.abc import Sequence

from laurent import Laurent
from laurent._internal import joint_support

from .filters import AnyFilter, Filter, support_of


def centring_power(support: tuple[int, int], lowpass: AnyFilter, dilation: int) -> int:
    """Find the multiple of d that moves a support nearest to the centre of the low-pass."""
    return (sum(support_of(lowpass)) - sum(support) + dilation) // (2 * dilation) * dilation


def presenting_unit(row: Sequence[Laurent], lowpass: Filter, dilation: int) -> Laurent:
    """Find the ±z^(dk) that centres a high-pass's row on the low-pass and makes its first entry's last tap positive."""
    support = joint_support(row)
    if support is None:
        return Laurent(1)
    first = next(entry for entry in row if entry)._under(None)
    tap = first[first.high]
    return Laurent.monomial(centring_power(support, lowpass, dilation), (tap.real or tap.imag).sign())


def presented(highpass: Laurent, lowpass: Filter, dilation: int) -> Laurent:
    """Multiply a scalar high-pass by its `presenting_unit`."""
    return highpass * presenting_unit([highpass], lowpass, dilation)
