"""The attributes by which PyWavelets and ptwt take a bank for a wavelet of their own."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from numfield import InputError
from numfield._internal import cached_property

from .._filters.decimals import floats
from .layout import BankShape, is_two_band, padded_lists, window


class NoWaveletAttributeError(InputError, AttributeError):
    """The bank has no such attribute, as it is not one that PyWavelets could hold. So `hasattr` says False."""


@contextmanager
def _as_attribute() -> Iterator[None]:
    """Turn the refusal of a bank into the lack of an attribute."""
    try:
        yield
    except InputError as error:
        raise NoWaveletAttributeError(*error.args) from None


class WaveletAttributes:
    """The part of a `FilterBank` that makes it look like a `pywt.Wavelet`."""

    @property
    def filter_bank(self) -> tuple[list[float], list[float], list[float], list[float]]:
        """PyWavelets' lists `dec_lo`, `dec_hi`, `rec_lo` and `rec_hi`, so that `pywt.Wavelet` takes the bank.

        They are correctly rounded, padded to one even length, and scaled so that a low-pass sums to √2. Only a real
        bank of two scalar filters with dilation 2 has them; any other raises an `InputError` that is an
        `AttributeError` too.
        """
        dec_lo, dec_hi, rec_lo, rec_hi = map(list, self._pywavelets_lists.values())
        return dec_lo, dec_hi, rec_lo, rec_hi

    @cached_property
    @_as_attribute()
    def _pywavelets_lists(self) -> dict[str, list[float]]:
        return padded_lists(cast(BankShape, self), lambda value: [tap.real for tap in floats(value, radicand=2)], 0.0)

    @property
    @_as_attribute()
    def dec_len(self) -> int:
        """The length of each of PyWavelets' four lists."""
        return window(cast(BankShape, self))[1]

    @property
    def rec_len(self) -> int:
        """The length of each of PyWavelets' four lists, which `dec_len` is too."""
        return self.dec_len

    def __len__(self) -> int:
        """Give `dec_len`, as a `pywt.Wavelet` does. ptwt pads a signal by it."""
        if not is_two_band(cast(BankShape, self)):
            raise TypeError("only a two-band bank has a length; len(bank.primal) is the number of filters")
        return self.dec_len

    def __bool__(self) -> bool:
        return True

    @property
    def dec_lo(self) -> list[float]:
        """PyWavelets' decomposition low-pass: the analysis low-pass, reversed, as `filter_bank` has it."""
        return self.filter_bank[0]

    @property
    def dec_hi(self) -> list[float]:
        """PyWavelets' decomposition high-pass: the analysis high-pass, reversed, as `filter_bank` has it."""
        return self.filter_bank[1]

    @property
    def rec_lo(self) -> list[float]:
        """PyWavelets' reconstruction low-pass: the primal low-pass, as `filter_bank` has it."""
        return self.filter_bank[2]

    @property
    def rec_hi(self) -> list[float]:
        """PyWavelets' reconstruction high-pass: the primal high-pass, as `filter_bank` has it."""
        return self.filter_bank[3]
