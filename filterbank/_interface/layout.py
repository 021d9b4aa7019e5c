"""PyWavelets' layout of a two-band bank: four lists of one even length."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

from laurent import Laurent
from laurent._internal import joint_support
from numfield import InputError
from numfield._internal import check_limit, command

from .._filters.filters import AnyFilter, ScalarFilter, rows_of

T = TypeVar("T")


class BankShape(Protocol):
    """The parts of a `FilterBank` that its layout depends on."""

    @property
    def primal(self) -> Sequence[AnyFilter]:
        """The synthesis filters."""

    @property
    def analysis(self) -> Sequence[AnyFilter]:
        """The analysis filters."""

    @property
    def dilation(self) -> int:
        """The factor of subsampling."""

    @property
    def multiplicity(self) -> int:
        """The size of each filter's matrices."""

    @property
    def theta(self) -> Laurent:
        """The Θ of the oblique extension principle."""


def is_two_band(bank: BankShape) -> bool:
    """Tell whether a bank has two scalar filters a side, dilation 2 and no Θ."""
    return bank.dilation == 2 == len(bank.primal) and bank.multiplicity == 1 and bank.theta == 1


def two_band_filters(bank: BankShape, what: str) -> list[ScalarFilter]:
    """List the two primal filters and then the two analysis ones. Any other bank is refused, for some work."""
    if not isinstance(bank.dilation, int):
        raise InputError(f"{what} is for banks in one dimension, but this one has the dilation {bank.dilation}")
    if bank.theta != 1:
        raise InputError(f"{what} needs a bank of two filters with no theta, but this is a frame with one")
    if not is_two_band(bank):
        advice = f"; `{command('complete', 'SOURCE')}` gives a low-pass its bank" if len(bank.primal) == 1 else ""
        raise InputError(
            f"{what} needs two scalar filters with dilation 2, but the bank has "
            f"{len(bank.primal)} of multiplicity {bank.multiplicity} with dilation {bank.dilation}{advice}"
        )
    return [rows_of(value)[0][0] for value in (*bank.primal, *bank.analysis)]


def window(bank: BankShape) -> tuple[int, int]:
    """Give the first power and the even length of the shortest window that holds all four filters."""
    filters = two_band_filters(bank, "PyWavelets' layout")
    low, high = joint_support(filters) or (0, 0)
    check_limit("taps", high - low + 1, "a window of {} taps")
    return low, (high - low + 2) // 2 * 2


def centring_shift(bank: BankShape) -> int:
    """Give the shift that puts a two-band bank where PyWavelets' periodization has it; 0 for other banks."""
    if not is_two_band(bank):
        return 0
    low, length = window(bank)
    return 1 - length // 2 - low


def padded_lists(bank: BankShape, taps: Callable[[ScalarFilter], list[T]], zero: T) -> dict[str, list[T]]:
    """Make PyWavelets' four lists, in its order, given a function from a filter to its taps."""
    low, length = window(bank)
    filters = two_band_filters(bank, "PyWavelets' layout")
    if not all(value.is_real for value in filters):
        raise InputError("PyWavelets' wavelets are real, and this bank is complex")

    def padded(value: ScalarFilter) -> list[T]:
        return [zero] * (value.low - low) + taps(value) + [zero] * (low + length - 1 - value.high)

    rec_lo, rec_hi, dec_lo, dec_hi = map(padded, filters)
    return {"dec_lo": dec_lo[::-1], "dec_hi": dec_hi[::-1], "rec_lo": rec_lo, "rec_hi": rec_hi}
