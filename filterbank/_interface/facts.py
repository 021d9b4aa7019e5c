"""The facts that a certificate of any tier states, and their JSON values."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Self

from flint import arb

from laurent import MultiLaurent, Symmetry, SymmetryPattern
from laurent._internal import Point
from numfield._internal import (
    cached_property,
    extra_room,
    import_on_demand,
)

from .._filters.filters import AnyFilter, ScalarFilter, support_of
from .bare_bank import BareBank
from .defect import Defect, Json
from .lattice import group_json, on_lattice

if not import_on_demand(globals()):
    from laurent import SymmetryGroup


class BankFacts(ABC):
    """The facts about a bank, of which each tier proves the abstract ones. `BankCertificate` makes them a value."""

    bank: BareBank

    @cached_property
    @abstractmethod
    def dual(self) -> Self | None:
        """The facts about the bank with its two sides exchanged; None if it has no dual filters."""

    @cached_property
    @abstractmethod
    def tier(self) -> str:
        """How the taps are known: "exact", "enclosure" or "rounded"."""

    @cached_property
    @abstractmethod
    def field(self) -> str:
        """The field of all coefficients, by its generators."""

    @cached_property
    @abstractmethod
    def sum_rules(self) -> int:
        """The order of the sum rules of the primal low-pass."""

    @cached_property
    @abstractmethod
    def vanishing_moments(self) -> tuple[int | None, ...]:
        """The vanishing moments of each primal high-pass."""

    @cached_property
    @abstractmethod
    def sobolev_enclosure(self) -> arb | None:
        """A ball that holds ν₂ of the low-pass; None if that defines no φ, or is very long."""

    @property
    @abstractmethod
    def sobolev_of_phi(self) -> float | None:
        """The Sobolev exponent of φ itself, where it is known. It is ν₂ if the shifts are stable, and never less."""

    @property
    @abstractmethod
    def stable_shifts(self) -> bool | None:
        """Whether the integer shifts of φ are a Riesz sequence in L²; None if undecided."""

    @property
    @abstractmethod
    def system(self) -> str | None:
        """In L²: orthonormal basis, Riesz basis, tight frame, dual frames or none; None if undecided."""

    @property
    @abstractmethod
    def system_reason(self) -> str:
        """Why the wavelets are that system, or why it is undecided."""

    @property
    def proof(self) -> str | None:
        """Why the bank reconstructs, where that is not shown by exact arithmetic on its taps."""
        return self.bank.proof

    @property
    def notes(self) -> tuple[str, ...]:
        """The remarks on how the bank was read or made."""
        return self.bank.notes

    @property
    def dilation(self) -> int:
        """The bank's dilation."""
        return self.bank.dilation

    @property
    def multiplicity(self) -> int:
        """The r of the bank's r×r filters."""
        return self.bank.multiplicity

    @property
    def lowpass_only(self) -> bool:
        """Whether the bank has no high-pass filters."""
        return self.bank.is_lowpass_only

    @cached_property
    def defect(self) -> Defect | None:
        """The largest error in P* P̃ = I; for a low-pass alone, in its orthogonality or duality."""
        return None

    @cached_property
    def rounding(self) -> str | None:
        """If the taps are decimals that only nearly meet an identity: how far off they are."""
        return None

    @cached_property
    def failure(self) -> str | None:
        """Where perfect reconstruction breaks, or how the stated kind is wrong."""
        return None

    @property
    def perfect_reconstruction(self) -> bool | None:
        """Whether P* P̃ = I, exactly; None for a low-pass alone."""
        return None if self.bank.is_lowpass_only else self.defect is None

    @property
    def kind(self) -> str | None:
        """One of orthogonal, tight, biorthogonal and dual-frame; for a low-pass alone, what it completes to."""
        return self.bank.kind

    @cached_property
    def symmetry(self) -> tuple[Symmetry | SymmetryPattern | SymmetryGroup | None, ...]:
        """Each primal filter's `Symmetry`, or a matrix filter's `SymmetryPattern`; None for one without.

        In several dimensions it is a `SymmetryGroup`, and None where the taps lie in a hyperplane.
        """
        return tuple(value.symmetry() for value in self.bank.primal)

    @property
    def support(self) -> tuple[tuple[int, int], ...]:
        """Each primal filter's lowest and highest power."""
        return tuple(map(support_of, self.bank.primal))

    @property
    def sobolev(self) -> float | None:
        """The exponent ν₂, to nine places. Rounded taps get none: theirs says nothing of the filter that was meant."""
        enclosure = None if self.tier == "rounded" else self.sobolev_enclosure
        return nine_places(enclosure)

    @extra_room()
    def to_dict(self) -> Json:
        """Give every fact as JSON values."""
        return {
            "perfect_reconstruction": self.perfect_reconstruction,
            "kind": self.kind,
            "dilation": dilation_json(self.bank),
            "multiplicity": self.multiplicity,
            "lowpass_only": self.lowpass_only,
            "tier": self.tier,
            **({} if self.proof is None else {"proof": self.proof}),
            "field": self.field,
            **self._side_json(),
            "dual": None if self.dual is None else self.dual._side_json(),
            "system": self.system,
            "system_reason": self.system_reason,
            "failure": self.failure,
            "defect": None if self.defect is None else self.defect._json(),
        }

    def _side_json(self) -> Json:
        return {
            "sum_rules": self.sum_rules,
            "vanishing_moments": list(self.vanishing_moments),
            "symmetry": [_filter_symmetry_json(value) for value in self.bank.primal],
            "support": [_support_json(support) for support in self.support],
            "sobolev": self.sobolev,
            "sobolev_of_phi": self.sobolev_of_phi,
            "stable_shifts": self.stable_shifts,
        }


def nine_places(exponent: arb | None) -> float | None:
    """Round an enclosed exponent as a certificate gives it, with no negative zero."""
    return None if exponent is None else round(float(exponent.mid()), 9) + 0.0


def dilation_json(bank: BareBank) -> int | list[list[int]]:
    """Write a bank's dilation as a JSON value."""
    return bank.dilation if (sides := on_lattice(bank)) is None else sides.dilation.tolist()


def _support_json(support: Sequence[int | Point]) -> list[int | list[int]]:
    return [list(end) if isinstance(end, tuple) else end for end in support]


def symmetry_json(symmetry: Symmetry | SymmetryGroup | None) -> Json | None:
    """Write a symmetry type, or a group of symmetries, as JSON values."""
    if symmetry is None:
        return None
    if not isinstance(symmetry, Symmetry):
        return group_json(symmetry)
    return {"type": "symmetric" if symmetry.sign > 0 else "antisymmetric", "centre": str(Fraction(symmetry.power, 2))}


def _filter_symmetry_json(value: AnyFilter | MultiLaurent) -> Json | list[list[Json | None]] | None:
    if isinstance(value, ScalarFilter | MultiLaurent):
        return symmetry_json(value.symmetry())
    if value.symmetry() is None:
        return None
    return [[symmetry_json(entry.symmetry()) if entry else None for entry in row] for row in value.rows]
