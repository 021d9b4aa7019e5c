"""Where one level lays a bank's taps on a periodic signal."""

from __future__ import annotations

from typing import NamedTuple

from .._interface.base import FilterBank


class TapPlacement(NamedTuple):
    """Coefficient n of a band meets tap k at place n·stride + (k + shift)·spacing. A place is `multiplicity` samples.

    A decimated level has the dilation for its stride. An undecimated one has the stride 1, and its spacing grows by
    the dilation from level to level.
    """

    dilation: int
    multiplicity: int
    stride: int
    shift: int
    spacing: int = 1

    @staticmethod
    def finest(bank: FilterBank, shift: int, undecimated: bool = False) -> TapPlacement:
        """Give the placement of a bank's first level."""
        return TapPlacement(bank.dilation, bank.multiplicity, 1 if undecimated else bank.dilation, shift)

    def coarser(self, length: int) -> TapPlacement:
        """Give the placement of the next level. A spacing counts only up to the signal's period."""
        if self.stride > 1:
            return self
        period = self.filled(length) // self.multiplicity
        return self._replace(spacing=self.spacing * self.dilation % period or period)

    def filled(self, length: int) -> int:
        """Give the length to which a signal is filled up."""
        return length + -length % (self.stride * self.multiplicity)

    @property
    def fills_with_zeros(self) -> bool:
        """Whether a signal is filled up with zeros, which keep its energy, and not with its last sample."""
        return self.stride == 1
