"""What a repair is asked for, and what it returns."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from filterbank import Bank, EnclosedBank
from filterbank._internal import Json

from .._verdicts.slips import Slip

DIGITS = 30  # to which whatever is not exact holds, unless more are asked for
Outcome: TypeAlias = Literal["identified", "nearest", "polished"]


@dataclass(frozen=True)
class Request:
    """What is asked for. An `upright` low-pass has a positive sum, whatever sign the table has."""

    digits: int | None = None
    tolerance: float | None = None
    largest_degree: int = 128  # of a field in which a bank of the catalogue is given exactly
    upright: bool = False


@dataclass(frozen=True)
class Repair:
    """The `bank` that a table was mended to, and how.

    `outcome` is "identified" for the one bank that the table stands for, "nearest" for an exact bank beside a table
    with free parameters, and "polished" for decimals that are good to 30 digits or `digits`. `distance` is the farthest
    that a tap moved, at the table's own scale, apart from the `corrected` ones. `changes` were made to whole filters.
    `matches` is the bank's name in the catalogue. An enclosed bank always has a high-pass, even if `lowpass_only` says
    that the table had none.
    """

    bank: Bank | EnclosedBank = field(repr=False)
    outcome: Outcome
    distance: float = 0.0
    corrected: tuple[Slip, ...] = ()
    changes: tuple[str, ...] = ()
    matches: str | None = None
    digits: int | None = field(default=None, repr=False)
    lowpass_only: bool = field(default=False, repr=False)
    is_unchanged: bool = field(default=False, repr=False)  # the source was exact, and needed nothing

    def to_dict(self) -> Json:
        """What a bank file holds under the key `repair`."""
        slips = [{key: value for key, value in vars(slip).items() if value is not None} for slip in self.corrected]
        return {
            "outcome": self.outcome,
            "distance": float(f"{self.distance:.2e}"),
            "corrected": slips,
            "changes": list(self.changes),
            "matches": self.matches,
        }
