"""What the wavelets of a bank are in L², from its certificate.

Let the bank reconstruct, with a(1) = 1 on both sides. With no dual and Θ = 1, φ is in L² and the wavelets are a tight
frame (Lawton; Ron and Shen). Otherwise they are a tight frame, or dual frames, just if both φ are in L² and every
wavelet has a vanishing moment (Daubechies, Han, Ron and Shen; Han). With d filters and Θ = 1 they are an
orthonormal basis, or biorthogonal Riesz bases, just if ν₂ > 0 on both sides (Cohen and Daubechies).
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import cast

from flint import arb

from laurent import Laurent, LaurentMatrix
from numfield import LimitError, Number
from numfield._internal import abbreviate, cached_property, extra_room, import_on_demand

from .._filters.filters import Filter, ScalarFilter, tap_lists
from .._identities.rounding import is_within, tolerance
from .._interface.bare_bank import F
from .._interface.base import BankCertificate, FilterBank
from .._interface.facts import nine_places
from .refinement import Refinement, Stability

if not import_on_demand(globals()):
    from .matrix import MatrixRefinement, ambiguity, fixed_space
    from .scalar import ScalarRefinement


@dataclass(frozen=True)
class WaveletSystem:
    """What the wavelets are proven to be, or None; and why."""

    name: str | None
    reason: str


def wrong_sum(total: Number) -> str | None:
    """Say why a scalar low-pass whose taps have this sum defines no φ; None if it does."""
    if total == 1:
        return None
    if len(text := abbreviate(total, 60)) <= 20:
        return f"its taps sum to {text}, not to 1"
    return f"its taps do not sum to 1: they are off by about {(total - 1).decimal(2)}"


class Functions:
    """The facts about the functions of a certificate's primal side. Each is computed when it is first asked for."""

    def __init__(self, certificate: BankCertificate):
        self._certificate, self._bank = certificate, certificate.bank

    @cached_property
    def undefined(self) -> str | None:
        """Why the low-pass defines no φ; None if it does."""
        lowpass = self._bank.lowpass
        if isinstance(lowpass, LaurentMatrix):
            return ambiguity(lowpass, self._bank.dilation)
        return wrong_sum(lowpass(1)) if isinstance(lowpass, Laurent) else None

    @property
    def _is_self_dual(self) -> bool:
        return self._bank.analysis == self._bank.primal

    @property
    def _is_basic(self) -> bool:
        """Whether the bank, or a completion of its low-pass, has the shape of a basis."""
        return len(self._bank.primal) in (1, self._bank.dilation) and self._bank.theta == 1

    @cached_property
    def refinement(self) -> Refinement | None:
        """The equation of φ, if the low-pass defines one."""
        if self.undefined is not None:
            return None
        lowpass, dilation = self._bank.lowpass, self._bank.dilation
        is_orthogonal = self._is_self_dual and self._is_basic and self._certificate.defect is None
        if isinstance(lowpass, ScalarFilter):
            return ScalarRefinement(lowpass, dilation, self._certificate.sum_rules, is_orthogonal)
        return MatrixRefinement(lowpass, dilation, is_orthogonal) if isinstance(lowpass, LaurentMatrix) else None

    @cached_property
    def sobolev(self) -> arb | None:
        """A ball round ν₂ of the low-pass."""
        try:
            return self.refinement and self.refinement.sobolev
        except LimitError:  # the entries of a matrix may need too large a field
            return None

    @cached_property
    def slip(self) -> Number | None:
        """By how much decimals just miss a(1) = 1 or the first sum rule, as rounded lifting steps do; else None."""
        if self._bank.decimal_places is None:
            return None
        bank, d = cast(FilterBank[Filter], self._bank), self._bank.dilation  # decimals are exact numbers
        lowpasses = (bank.lowpass, bank.analysis[0]) if bank.multiplicity == 1 else ()
        cosets = [tap_lists(coset)[0] for a in lowpasses for coset in cast(Laurent, a).cosets(d)]
        misses = [coset(1) - Fraction(1, bank.bands) for coset in cosets]
        is_near = any(misses) and all(is_within(miss, tolerance(bank)) for miss in misses)
        return max(misses, key=lambda miss: abs(complex(miss))) if is_near else None

    @property
    def _is_rounded(self) -> bool:
        return self._bank.decimal_places is not None and (self._certificate.tier == "rounded" or self.slip is not None)

    @cached_property
    def stability(self) -> Stability:
        """What is proven of φ in L². Nothing is said of a rounded table, whose own φ is not the one that is meant."""
        if self._is_rounded:
            return Stability(None, None, "is not that of the bank which the rounded taps stand for")
        return self._examine()

    def _examine(self) -> Stability:
        try:
            if self.refinement is not None:
                return self.refinement.stability
            lowpass = self._bank.lowpass
            has_many = isinstance(lowpass, LaurentMatrix) and bool(fixed_space(lowpass))
            return Stability(None, False if has_many else None, f"is not fixed by the low-pass: {self.undefined}")
        except LimitError as error:
            return Stability(None, None, f"could not be examined: {error}")

    @cached_property
    def sobolev_of_phi(self) -> arb | None:
        """A ball round the Sobolev exponent of φ itself, where that is known."""
        if self.stability.in_l2 is None or self.refinement is None:
            return None
        core = self.refinement.core[1]
        return core.sobolev if core.is_sharp else None

    def system(self, dual: Functions | None) -> WaveletSystem:
        """What the wavelets are, given the functions of the other side if there is one."""
        bank, certificate = self._bank, self._certificate
        if self._is_rounded:
            advice = ": repair them" if bank.dimension == 1 else ""
            return WaveletSystem(None, f"the taps are rounded, so their functions are not those that are meant{advice}")
        if not bank.is_lowpass_only and (certificate.defect is not None or bank.theta(1) != 1):
            return WaveletSystem(None, "the filters do not reconstruct, so nothing follows for the functions")
        sides = {"phi": self} if dual is None or self._is_self_dual else {"phi": self, "the dual phi": dual}
        for name, side in sides.items():
            if side.stability.in_l2 is False:
                return WaveletSystem("none", f"{name} {side.stability.reason}")
        if certificate.defect is not None:
            return WaveletSystem(None, "there are no wavelets yet, and what they are depends on the completion")
        return self._basis_or_frame(sides)

    def _basis_or_frame(self, sides: dict[str, Functions]) -> WaveletSystem:
        """The system of a bank that reconstructs, where no φ is known to be outside L²."""
        unstable = [f"{name} {side.stability.reason}" for name, side in sides.items() if not side.stability.stable]
        if self._is_basic and not unstable:
            if len(sides) == 1:
                return WaveletSystem(
                    "orthonormal basis", "the filters are orthogonal, and the shifts of phi are stable"
                )
            return WaveletSystem("Riesz basis", "the filters are biorthogonal, and the shifts of both phi are stable")
        if self._is_basic and all(side.stability.stable is not False for side in sides.values()):
            return WaveletSystem(None, unstable[0])
        return self._frame(sides, f"it is no basis, since {unstable[0]}" if self._is_basic else None)

    def _frame(self, sides: dict[str, Functions], no_basis: str | None) -> WaveletSystem:
        """The system of a bank that reconstructs and gives no basis."""
        if len(sides) == 1 and self._bank.theta == 1 and (self.undefined is None or self.stability.stable is False):
            return WaveletSystem("tight frame", no_basis or "the unitary extension principle holds")
        for name, side in sides.items():
            if not side.stability.in_l2:
                return WaveletSystem(None, f"{name} {side.stability.reason}")
        if len(sides) == 1:
            return WaveletSystem("tight frame", "the oblique extension principle holds, and phi is in L^2")
        moments = [order for side in sides.values() for order in side._certificate.vanishing_moments]
        if 0 in moments:
            return WaveletSystem(
                "none", "a wavelet has no vanishing moment, so its dilates and shifts have no upper bound"
            )
        if None in moments:
            return WaveletSystem(None, "it is not known that every wavelet has a vanishing moment")
        return WaveletSystem("dual frames", no_basis or "both phi are in L^2, and every wavelet has a vanishing moment")


class WithFunctions(BankCertificate[F]):
    """The part of a certificate that speaks of the functions. It is the same for every tier."""

    @cached_property
    def _functions(self) -> Functions:
        return Functions(self)

    @cached_property
    @extra_room()
    def _system(self) -> WaveletSystem:
        return self._functions.system(None if self.dual is None else self.dual._functions)

    @cached_property
    @extra_room()
    def sobolev_enclosure(self) -> arb | None:
        """A ball that holds ν₂ of the low-pass; None if that defines no φ, or is very long."""
        return self._functions.sobolev

    @property
    @extra_room()
    def sobolev_of_phi(self) -> float | None:
        """The Sobolev exponent of φ itself, where it is known. It is ν₂ if the shifts are stable, and never less."""
        return nine_places(self._functions.sobolev_of_phi)

    @property
    @extra_room()
    def stable_shifts(self) -> bool | None:
        """Whether the integer shifts of φ are a Riesz sequence in L²; None if undecided."""
        return self._functions.stability.stable

    @property
    def system(self) -> str | None:
        """In L²: orthonormal basis, Riesz basis, tight frame, dual frames or none; None if undecided."""
        return self._system.name

    @property
    def system_reason(self) -> str:
        """Why the wavelets are that system, or why it is undecided."""
        return self._system.reason
