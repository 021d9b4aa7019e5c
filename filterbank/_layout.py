"""PyWavelets' layout of a two-band bank: four lists of one even length."""

from typing import Any

from numfield import InputError
from numfield._limits import check_limit


def is_two_band(bank: Any) -> bool:
    """Whether a bank has two scalar filters a side, and dilation 2."""
    return bank.dilation == 2 == len(bank.primal) and bank.multiplicity == 1


def require_two_band(bank: Any, what: str) -> None:
    """Refuse any other bank, for some work."""
    if not is_two_band(bank):
        raise InputError(
            f"{what} needs two scalar filters with dilation 2, but the bank has "
            f"{len(bank.primal)} of multiplicity {bank.multiplicity} with dilation {bank.dilation}"
        )


def window(bank: Any) -> tuple[int, int]:
    """The first power and the even length of the shortest window that holds all four filters."""
    require_two_band(bank, "this")
    filters = (*bank.primal, *bank.analysis)
    low, high = min(value.low for value in filters), max(value.high for value in filters)
    check_limit("taps", high - low + 1, "a window of {} taps")
    return low, (high - low + 2) // 2 * 2


def centring_shift(bank: Any) -> int:
    """The shift that puts a two-band bank where PyWavelets' periodization has it; 0 for other banks."""
    if not is_two_band(bank):
        return 0
    low, length = window(bank)
    return 1 - length // 2 - low
