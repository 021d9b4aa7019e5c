"""What a scalar filter offers, whatever its tier."""

from collections.abc import Sequence
from typing import Protocol

from flint import acb

from laurent import Symmetry


class TieredTap(Protocol):
    """One tap: a `Number`, or an `EnclosedNumber`."""

    def __complex__(self) -> complex: ...

    def __float__(self) -> float: ...

    def ball(self, precision: int = ...) -> acb:
        """Enclose the tap to so many bits."""

    def decimal(self, digits: int = ...) -> str:
        """Round the tap correctly to so many significant digits."""


class TieredFilter(Protocol):
    """A scalar filter of any tier: a `Laurent`, or an `EnclosedFilter`. Code that needs no more serves both."""

    @property
    def low(self) -> int:
        """The lowest power."""

    @property
    def high(self) -> int:
        """The highest power."""

    @property
    def span(self) -> int:
        """The highest power less the lowest."""

    @property
    def is_real(self) -> bool:
        """Whether every tap is real."""

    def __getitem__(self, power: int) -> TieredTap: ...

    def coefficients(self) -> Sequence[TieredTap]:
        """List the taps from `low` to `high`."""

    def balls(self, precision: int = ...) -> list[acb]:
        """Enclose the taps from `low` to `high`, each to so many bits."""

    def symmetry(self) -> Symmetry | None:
        """Give the symmetry type, if there is one."""
