"""`wavedec` and `waverec`, with any source for the bank."""

from typing import TypeVar, overload

import filterbank
from filterbank import Decomposition, FilterBank
from filterbank._internal import Band, Samples, is_exact
from numfield._internal import Array

from .._catalogue.needs import Need
from .._reading.sources import Source
from .banks import bank_for

B = TypeVar("B", bound=Band)


def _bank(source: Source | FilterBank, signal: Samples) -> FilterBank:
    if isinstance(source, FilterBank):
        return source
    return bank_for(source, Need.EXACT if is_exact(signal) else Need.DIGITS)


@overload
def wavedec(
    signal: Array, bank: Source | FilterBank, levels: int = 1, axis: int = -1, centred: bool = True
) -> Decomposition[Array]: ...


@overload
def wavedec(
    signal: Samples, bank: Source | FilterBank, levels: int = 1, axis: int = -1, centred: bool = True
) -> Decomposition: ...


def wavedec(
    signal: Samples, bank: Source | FilterBank, levels: int = 1, axis: int = -1, centred: bool = True
) -> Decomposition:
    """Analyse a signal: exactly if it is a list of exact numbers, else in floats along an axis of a NumPy array.

    The bank is any source, such as a name or a `pywt.Wavelet`. `filterbank.wavedec` has the details.

    >>> wavedec([4, 2, 5, 5], "haar", levels=2).as_list()
    [(4,), (-1,), (1, 0)]
    """
    return filterbank.wavedec(signal, _bank(bank, signal), levels, axis, centred)


def waverec(decomposition: Decomposition[B], bank: Source | FilterBank) -> B:
    """The signal that `wavedec` analysed."""
    return filterbank.waverec(decomposition, _bank(bank, getattr(decomposition, "approximation", ())))
