"""A name of the catalogue, before its bank is made."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from filterbank import Bank
from numfield import get_limits
from numfield._internal import import_on_demand

from .needs import Need

if not import_on_demand(globals()):
    from filterbank import EnclosedBank

    from .._completion.choice import complete_lowpass


@dataclass(frozen=True)
class Entry:
    """One bank of the catalogue: the degree of its field (None if it is not known), and the ways to make it."""

    name: str
    degree: int | None
    exact: Callable[[], Bank]
    enclosed: Callable[[], EnclosedBank] | None = None
    notes: tuple[str, ...] = ()
    alone: Callable[[], Bank] | None = None  # the low-pass, of a bank that is defined as its completion

    @property
    def is_exact_tier(self) -> bool:
        """Whether `family` gives the exact bank by default."""
        most = get_limits().field_degree if self.alone else Need.EXACT
        return self.enclosed is None or (self.degree is not None and self.degree <= most)

    def bank(self, largest_degree: int = Need.EXACT) -> Bank | EnclosedBank:
        """The exact bank if its field is no larger than given, or if there is no other; else the enclosed one."""
        if self.alone and self.is_exact_tier:
            return complete_lowpass(self.alone())._annotated(self.name, self.notes)
        if self.enclosed is not None and (self.degree is None or self.degree > largest_degree):
            return self.enclosed()
        return self.exact()._annotated(self.name, self.notes)
