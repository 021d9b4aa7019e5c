"""The refinable function φ(x) = m·Σ a[k]·φ(M·x - k) of a low-pass in several variables.

Let ρ be the spectral radius of the transition operator T on the sequences that remove the polynomials of degree below
twice the sum rules. The cascade algorithm converges in L² just if ρ < 1, and it does if the shifts of φ are stable.
Then T has the simple eigenvalue 1, for the inner products of those shifts, which are stable just if the symbol of
that sequence is positive. If the eigenvalues of M have one modulus, ν₂ = -n·log ρ/(2·log m): a lower bound on the
Sobolev exponent of φ, and equal to it if the shifts are stable (Jia; Cohen, Gröchenig and Villemoes; Han).
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

from flint import acb, arb

from laurent import DilationMatrix, MultiLaurent
from numfield._internal import cached_property, working_precision

from .._lattices.radius import lattice_radius
from .._lattices.torus import is_positive
from .._lattices.transition import TransitionOperator
from .refinement import Stability

_MOST_SOLVED = 320  # rows of T, for a linear system in balls


class LatticeRefinement:
    """The equation of one low-pass under an expanding matrix. `partner` gives that of a proven dual, if there is one."""

    def __init__(
        self,
        lowpass: MultiLaurent,
        dilation: DilationMatrix,
        rules: int,
        partner: Callable[[], LatticeRefinement | None],
    ):
        self.lowpass, self.dilation, self.rules, self.partner = lowpass, dilation, rules, partner

    @cached_property
    def operator(self) -> TransitionOperator | None:
        """T, unless it is too large."""
        return TransitionOperator.of(self.lowpass, self.dilation, self.rules)

    @cached_property
    def radius(self) -> arb | None:
        """A ball round ρ, unless T is too large."""
        return None if self.operator is None else lattice_radius(self.operator)

    @cached_property
    def sobolev(self) -> arb | None:
        """A ball round ν₂; None if T is too large, or the eigenvalues of M differ in modulus."""
        if not self.dilation.is_isotropic or self.radius is None:
            return None
        with working_precision(128):
            return -self.radius.log() * self.dilation.dimension / arb(self.dilation.bands).log() / 2

    @property
    def converges(self) -> bool:
        """Whether ρ < 1 is proven."""
        return self.rules > 0 and self.radius is not None and bool(self.radius < 1)

    @cached_property
    def stability(self) -> Stability:
        """What is proven of φ in L²."""
        if self.rules == 0:
            return Stability(None, False, "has no stable shifts in L^2, since the low-pass has no sum rule")
        if (zero := self._common_zero()) is not None:
            reason = f"has unstable shifts: the cosets of the low-pass have the common zero {zero}"
            return Stability(self.converges or None, False, reason)
        if self.radius is None:
            return Stability(None, None, "could not be examined: its transition operator is too large")
        if self.radius > 1:
            return Stability(None, False, "has no stable shifts in L^2, since the cascade algorithm diverges there")
        if not self.converges:
            return Stability(None, None, "is at the edge of L^2: its transition operator has the radius 1, or all but")
        if self._has_dual() or self._has_positive_gram():
            return Stability(True, True)
        return Stability(True, None, "is in L^2, but its shifts could not be shown to be stable")

    def _common_zero(self) -> tuple[int, ...] | None:
        """Return signs at which every coset is 0. There φ^ has a periodic zero."""
        cosets = self.lowpass.cosets(self.dilation)
        corners = product((1, -1), repeat=self.dilation.dimension)
        return next((signs for signs in corners if not any(coset(*signs) for coset in cosets)), None)

    def _has_dual(self) -> bool:
        """Return whether the shifts are biorthogonal to others in L², or are continuous and interpolate."""
        assert self.radius is not None
        cosets = self.lowpass.cosets(self.dilation)
        interpolates = any(coset.is_monomial for coset in cosets)  # that tap is 1/m, by the sum rule
        with working_precision(128):
            if interpolates and self.dilation.is_isotropic and self.radius * self.dilation.bands < 1:
                return True
        partner = self.partner()
        return partner is not None and partner.converges

    @working_precision(128)
    def _has_positive_gram(self) -> bool:
        """Return whether the sequence that T fixes, with the sum 1, is proven to have a positive symbol."""
        assert self.operator is not None
        orbits = self.operator.orbits
        if len(orbits) > _MOST_SOLVED:
            return False
        system = self.operator.matrix()
        for k, orbit in enumerate(orbits):
            system[k, k] -= 1
            system[0, k] = len(orbit)  # T keeps the sum, so the first equation follows from the others
        right = type(system)(len(orbits), 1, [int(k == 0) for k in range(len(orbits))])
        values = system.solve(right, nonstop=True).entries()
        is_solved = all(value.is_finite() for value in values)
        return is_solved and is_positive({point: acb(x) for x, orbit in zip(values, orbits) for point in orbit})
