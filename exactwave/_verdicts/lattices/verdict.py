"""The verdict on a bank with a dilation matrix."""

from __future__ import annotations

from typing import Any, cast

from filterbank import Bank, Certificate
from filterbank._internal import is_explained, on_lattice, rounding_bound, rounding_message
from numfield import ImpossibleError, LimitError
from numfield._internal import cached_property, extra_room, import_on_demand

from ..._catalogue.matching import Match
from ..._catalogue.plane_matching import find_lattice_match
from ..._tables.scales import is_alone
from ..._tables.thresholds import AGREES, CHANCE, FAR
from ..apparent import Structure
from ..verdict import Verdict
from .apparent import apparent_order, apparent_symmetry, error_shares, relative_unit
from .mendings import LatticeMending, lattice_mendings

if not import_on_demand(globals()):
    from extension._internal import lattice_tight_frame


class LatticeVerdict(Verdict):
    """A `Verdict` whose typos are found by symmetry, and which `repair` cannot follow up."""

    @cached_property
    @extra_room()
    def _remedies(self) -> list[LatticeMending]:
        return lattice_mendings(self.bank)

    @property
    def _mended(self) -> Bank:
        return next((mending.bank for mending in self._remedies if mending.is_sure), self.bank)

    @cached_property
    def diagnosis(self) -> tuple[str, ...]:
        """Sentences, each naming a mistyped tap with its right value, or a change that makes the identity hold."""
        return tuple(mending.sentence for mending in self._remedies)

    @cached_property
    @extra_room()
    def matches(self) -> Match | None:
        """The catalogue's mask or bank whose low-pass filters these are, or round to, up to a shift."""
        sides = on_lattice(self.bank)
        if self.known is not None or sides is None:
            return self.known
        unit = relative_unit(self.bank) if self.tier == "rounded" else 0.0
        return find_lattice_match(sides, 2 * AGREES * unit if unit <= CHANCE else 0.0)  # rescaling adds as much again

    @cached_property
    @extra_room()
    def tier(self) -> str:
        """How the taps are known: "exact", or "rounded" for decimals that nearly meet an identity, once mended."""
        if self._known_tier:
            return self._known_tier
        is_settled = self.bank.decimal_places is None or self.bank.certificate.tier == "rounded"
        return (self.bank if is_settled else self._mended).certificate.tier

    @cached_property
    @extra_room()
    def apparent(self) -> Structure | None:
        """For rounded taps: the orders and the symmetry within the table's error, once any `diagnosis` is followed."""
        if self.tier == "exact" and self._functions.slip is None:
            return None
        bank, defect = self._mended, self._mended.certificate.defect
        noise = unit = relative_unit(self.bank)
        if defect is not None and defect.size < FAR and not is_alone(self.bank):
            noise = max(unit, defect.size)
        noises, count = [max(noise, unit * share) for share in error_shares(self.bank)], len(bank.primal)
        dual = None if bank.dual is None else _structure(bank._exchanged(), unit, noises[count:])
        return _structure(bank, unit, noises[:count], dual)

    @cached_property
    @extra_room()
    def rounding(self) -> str | None:
        """If the taps are decimals that only nearly meet an identity: how far off they are."""
        if self.tier == "exact" or self.defect is None:
            return None
        if is_alone(self.bank) and not is_explained(self.defect, self._rounding_bound):
            return "the taps are decimals, and they meet their sum rules only as nearly as rounding allows"
        return rounding_message(self.bank, self.defect, self._rounding_bound if self._mended is self.bank else None)

    @cached_property
    def _rounding_bound(self) -> float:
        """The most that a unit in each tap's last place could put into the defect."""
        return rounding_bound(self.bank, relative_unit(self.bank))

    @property
    def _is_repairable(self) -> bool:
        return False

    def _tight_failure(self) -> str | None:
        return self._frame_failure

    @cached_property
    @extra_room()
    def _frame_failure(self) -> str | None:
        """Why the low-pass has no tight frame that can be shown. Where no theorem gives one, it is constructed."""
        sides = on_lattice(self.bank)
        if sides is None or super()._tight_failure() is None:
            return None
        try:
            lattice_tight_frame(sides.primal[0], sides.dilation)
        except ImpossibleError as error:
            return str(error)
        except LimitError as error:
            return f"the low-pass is stated to be tight, which is not proven: {error}"
        return None

    @cached_property
    @extra_room()
    def failure(self) -> str | None:
        """Where perfect reconstruction breaks, or how the stated kind is wrong; or that a tap is mistyped."""
        failure = Certificate._failure(self)
        if failure is None and self._mended is not self.bank:
            return f"the taps are not those that were meant: {self.diagnosis[0]}"
        return failure


def _structure(bank: Bank, unit: float, noises: list[float], dual: Structure | None = None) -> Structure:
    """Return what the primal side appears to have, if each filter's taps are off by so much noise."""
    sides, exact = on_lattice(bank), bank.certificate
    assert sides is not None
    rules = exact.sum_rules
    if bank.bands > 1:
        rules = max(apparent_order(sides.primal[0], sides.dilation, noises[0]), rules)
    highpass = zip(sides.primal[1:], noises[1:], exact.vanishing_moments)
    moments = [max(apparent_order(b, None, noise), least or 0) for b, noise, least in highpass]
    groups = cast(Any, tuple(apparent_symmetry(value, unit) for value in sides.primal))
    return Structure(rules, tuple(moments), groups, dual)


def verdict_class(bank: Bank) -> type[Verdict]:
    """Return the kind of verdict that suits a bank's dimension."""
    return Verdict if bank.dimension == 1 else LatticeVerdict
