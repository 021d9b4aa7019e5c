"""The verdict on a bank with a dilation matrix."""

from __future__ import annotations

from typing import Any, cast

from filterbank import Bank, Certificate
from filterbank._internal import is_explained, on_lattice, rounding_bound, rounding_message
from numfield._internal import cached_property, extra_room

from ..._catalogue.matching import Match
from ..._catalogue.plane_matching import find_lattice_match
from ..._tables.thresholds import AGREES, CHANCE, FAR
from ..apparent import Structure
from ..verdict import Verdict
from .apparent import apparent_order, apparent_symmetry, relative_unit
from .mendings import LatticeMending, lattice_mendings


class LatticeVerdict(Verdict):
    """A `Verdict` whose typos are found by symmetry, and which `repair` cannot follow up."""

    @cached_property
    @extra_room()
    def _remedies(self) -> list[LatticeMending]:
        return lattice_mendings(self.bank)

    @property
    def _mended(self) -> Bank:
        return next((mending.bank for mending in self._remedies if mending.is_sure), self.bank)

    @property
    def _is_alone(self) -> bool:
        """Whether there is one low-pass and nothing else, so that it need not have aimed at any identity."""
        return self.bank.is_lowpass_only and self.bank.dual is None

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
        if defect is not None and defect.size < FAR and not self._is_alone:
            noise = max(unit, defect.size)
        return _structure(bank, unit, noise, None if bank.dual is None else _structure(bank._exchanged(), unit, noise))

    @cached_property
    @extra_room()
    def rounding(self) -> str | None:
        """If the taps are decimals that only nearly meet an identity: how far off they are."""
        if self.tier == "exact" or self.defect is None:
            return None
        if self._is_alone and not is_explained(self.defect, self._rounding_bound):
            return "the taps are decimals, and they meet their sum rules only as nearly as rounding allows"
        return rounding_message(self.bank, self.defect, self._rounding_bound if self._mended is self.bank else None)

    @cached_property
    def _rounding_bound(self) -> float:
        """The most that a unit in each tap's last place could put into the defect."""
        return rounding_bound(self.bank, relative_unit(self.bank))

    @property
    def _is_repairable(self) -> bool:
        return False

    @cached_property
    @extra_room()
    def failure(self) -> str | None:
        """Where perfect reconstruction breaks, or how the stated kind is wrong; or that a tap is mistyped."""
        failure = Certificate._failure(self)
        if failure is None and self._mended is not self.bank:
            return f"the taps are not those that were meant: {self.diagnosis[0]}"
        return failure


def _structure(bank: Bank, unit: float, noise: float, dual: Structure | None = None) -> Structure:
    """Return what the primal side appears to have, if its taps are off by so much noise."""
    sides, exact = on_lattice(bank), bank.certificate
    assert sides is not None
    lowpass, *highpass = sides.primal
    rules = exact.sum_rules if bank.bands == 1 else max(apparent_order(lowpass, sides.dilation, noise), exact.sum_rules)
    moments = [max(apparent_order(b, None, noise), least or 0) for b, least in zip(highpass, exact.vanishing_moments)]
    groups = cast(Any, tuple(apparent_symmetry(value, unit) for value in sides.primal))
    return Structure(rules, tuple(moments), groups, dual)


def verdict_class(bank: Bank) -> type[Verdict]:
    """Return the kind of verdict that suits a bank's dimension."""
    return Verdict if bank.dimension == 1 else LatticeVerdict
