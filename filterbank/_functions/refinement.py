"""The refinement equation φ(x) = d·Σ a[k]·φ(dx - k): how smooth φ is, and whether its shifts are stable.

Each sum rule factors the low-pass: a(z)·B(z) = B(z^d)·a₁(z)/d, where det B = 1 - z. Then the derivative of φ is
the combination B of the shifts of φ₁, the function of a₁. After all m sum rules, ν₂ = m - log_d(ρ)/2, where ρ is the
spectral radius of the transition operator of a_m. φ's Sobolev exponent is at least ν₂, and is ν₂ if φ^ has no
2π-periodic zero. The shifts are stable, a Riesz sequence in L², just if ν₂ > 0 and there is no such zero.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from flint import arb, fmpq

from laurent import Laurent, LaurentMatrix
from laurent._internal import BallLaurent
from numfield import Number
from numfield._internal import cached_property, working_precision

from .._filters.filters import AnyFilter
from .._spectra.masks import Mask, has_eigenvalue, in_balls, knots, squared, step_rows
from .._spectra.radius import log_transition_radius


@dataclass(frozen=True)
class Stability:
    """Whether φ is in L² and whether its shifts are stable, each None if undecided; and why not, or why undecided."""

    in_l2: bool | None
    stable: bool | None
    reason: str = ""


class Refinement(ABC):
    """The equation of one low-pass. φ_j is the function of a_j, which has j sum rules fewer."""

    lowpass: AnyFilter
    dilation: int
    rules: int  # m
    is_exact: bool

    @abstractmethod
    def mask(self, order: int) -> Mask[Laurent]:
        """a_j, for an exact low-pass."""

    def ball_mask(self, order: int) -> Mask[BallLaurent]:
        """a_j at the working precision."""
        return in_balls(self.mask(order))

    def weight(self) -> Mask[BallLaurent]:
        """The mask of a_m's transition operator, at the working precision."""
        return squared(self.ball_mask(self.rules))

    def exact_weight(self) -> Mask[Laurent]:
        """The mask of a_m's transition operator, for an exact low-pass."""
        return squared(self.mask(self.rules))

    @abstractmethod
    def difference(self, order: int) -> LaurentMatrix:
        """The combination of the shifts of φ_j that is the j-th derivative of φ."""

    @abstractmethod
    def partition(self, order: int) -> list[Number]:
        """The row y with Σ_k y·φ_j(x + k) = 1, for j < m."""

    @cached_property
    @abstractmethod
    def stability(self) -> Stability:
        """What is proven of φ in L²."""

    @cached_property
    @abstractmethod
    def is_sharp(self) -> bool:
        """Whether φ^ is proven to have no periodic zero, so that the low-pass's exponents are φ's own."""

    @property
    def core(self) -> tuple[Laurent, Refinement]:
        """c, and the equation of the least redundant φ₀ that is known with φ = Σ c[k]·φ₀(x - k)."""
        return Laurent(1), self

    @cached_property
    def sobolev(self) -> arb | None:
        """A ball round ν₂; None if the low-pass is too long."""
        logarithm = log_transition_radius(self.weight, self.dilation, self.exact_weight if self.is_exact else None)
        with working_precision(128):
            return None if logarithm is None else self.rules - logarithm / arb(self.dilation).log() / 2

    def exceeds(self, halves: int) -> bool | None:
        """Whether ν₂ > halves/2; None if undecided."""
        if halves >= 2 * self.rules:  # ρ ≥ 1
            return False
        if self.sobolev is None:
            return None
        if not self.sobolev.contains(arb(fmpq(halves, 2))):
            return bool(self.sobolev > fmpq(halves, 2))
        if not self.is_exact:
            return None
        weight = self.exact_weight()
        rows = step_rows(weight, self.dilation, knots(weight, self.dilation))
        return False if has_eigenvalue(rows, Number(self.dilation) ** (2 * self.rules - halves)) else None
