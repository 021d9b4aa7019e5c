"""The refinable function φ(x) = m·Σ a[k]·φ(M·x - k) of a low-pass in several variables.

Let ρ be the spectral radius of the transition operator T on the sequences that remove the polynomials of degree below
twice the sum rules. The cascade algorithm converges in L² just if ρ < 1, and it does if the shifts of φ are stable.
Then T has the simple eigenvalue 1, for the inner products of those shifts, which are stable just if the symbol of
that sequence is positive. If the eigenvalues of M have one modulus, ν₂ = -n·log ρ/(2·log m): a lower bound on the
Sobolev exponent of φ, and equal to it if the shifts are stable (Jia; Cohen, Gröchenig and Villemoes; Han).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import prod
from typing import cast

from flint import arb, arb_mat, fmpq_mpoly_ctx

from laurent import DilationMatrix, MultiLaurent
from numfield import LimitError
from numfield._internal import cached_property, extra_room, working_precision

from .._interface.base import BankCertificate
from .._interface.lattice import LatticeSides
from .._lattices.cycles import periodic_zero
from .._lattices.moments import lattice_sum_rules
from .._lattices.radius import lattice_radius
from .._lattices.torus import least_sign
from .._lattices.transition import TransitionOperator
from .refinement import Stability
from .system import Functions, WaveletSystem, WithFunctions, wrong_sum

_MOST_SOLVED = 320  # rows of T, for a linear system in balls
_LONGEST_PERIOD = 16  # of the frequencies among which a periodic zero is sought


class LatticeRefinement:
    """The equation of one low-pass under an expanding matrix. `partner` gives that of a proven dual, if any."""

    def __init__(
        self,
        lowpass: MultiLaurent,
        dilation: DilationMatrix,
        rules: int,
        partner: Callable[[], LatticeRefinement | None],
    ):
        self.lowpass, self.dilation, self.rules, self.partner = lowpass, dilation, rules, partner

    @cached_property
    @extra_room()
    def operator(self) -> TransitionOperator | None:
        """T, unless it is too large."""
        try:
            return TransitionOperator.of(self.lowpass, self.dilation, self.rules)
        except LimitError:
            return None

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
    @extra_room()
    def stability(self) -> Stability:
        """What is proven of φ in L²."""
        if self._is_outside_l2():
            exponent = "" if self.sobolev is None else f", and its filter's exponent is {float(self.sobolev):z.4f}"
            return Stability(False, False, f"is not in L^2: its shifts can have no Gram matrix{exponent}")
        if self.rules == 0:
            return Stability(None, False, "has no stable shifts in L^2, since the low-pass has no sum rule")
        if (unstable := self._with_periodic_zero([2])) is not None:
            return unstable
        if self.radius is not None and self.radius > 1:
            return Stability(None, False, "has no stable shifts in L^2, since the cascade algorithm diverges there")
        if self.converges and (self._has_dual() or self._has_stable_core() or _gram_sign(self.operator) == 1):
            return Stability(True, True)
        return self._with_periodic_zero(range(3, _LONGEST_PERIOD + 1)) or self._undecided()

    def _with_periodic_zero(self, orders: Iterable[int]) -> Stability | None:
        if (turns := periodic_zero(self.lowpass, self.dilation, orders)) is None:
            return None
        where = f"pi*({', '.join(map(str, turns))}) and at all its shifts by 2*pi"
        return Stability(self.converges or None, False, f"has unstable shifts: its Fourier transform is 0 at {where}")

    def _undecided(self) -> Stability:
        if self.radius is None:
            return Stability(None, None, "could not be examined: its transition operator is too large")
        if not self.converges:
            return Stability(None, None, "is at the edge of L^2: its transition operator has the radius 1, or all but")
        return Stability(True, None, "is in L^2, but its shifts could not be shown to be stable")

    def _is_outside_l2(self) -> bool:
        """Return whether ρ > 1, and the one sequence that T fixes has a symbol that is positive, or somewhere negative.

        If φ were in L², that would be the Gram sequence of its shifts: they would be stable, or it would be none.
        """
        if self.operator is None or len(self.operator.orbits) > _MOST_SOLVED:
            return False
        if self.radius is None or not self.radius > 1:
            return False
        return _gram_sign(TransitionOperator.of(self.lowpass, self.dilation, self.rules, whole=True)) is not None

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

    def _has_stable_core(self) -> bool:
        """Return whether the low-pass with no repeated factor has stable shifts. Its φ^ has the same zeros.

        The Gram symbol of a very smooth φ is too small somewhere for a grid to show its sign.
        """
        core = _without_repeats(self.lowpass)
        if core.shape == self.lowpass.shape:
            return False
        rules = lattice_sum_rules(core, self.dilation)
        return bool(LatticeRefinement(core, self.dilation, rules, lambda: None).stability.stable)


@working_precision(128)
def _gram_sign(operator: TransitionOperator | None) -> int | None:
    """Return the `least_sign` of the sequence with the sum 1 that T fixes; None if there may be several."""
    if operator is None or len(operator.orbits) > _MOST_SOLVED:
        return None
    orbits, system = operator.orbits, operator.matrix()
    for k, orbit in enumerate(orbits):
        system[k, k] -= 1
        system[0, k] = len(orbit)  # the sum, in place of an equation that a sum rule makes follow from the others
    right = arb_mat(len(orbits), 1, [int(k == 0) for k in range(len(orbits))])
    values = system.solve(right, nonstop=True).entries()
    if not all(value.is_finite() for value in values):
        return None
    return least_sign(operator.sequence(list(values)))


def _without_repeats(lowpass: MultiLaurent) -> MultiLaurent:
    """Return the low-pass that has each factor of a rational one once; any other as it is."""
    taps = lowpass.shift([-x for x in lowpass.low]).terms()
    if not all(tap.is_rational for tap in taps.values()):
        return lowpass
    ring = fmpq_mpoly_ctx.get(("z", lowpass.dimension), "lex")
    _, factors = ring.from_dict({point: tap.as_fmpq() for point, tap in taps.items()}).factor_squarefree()
    product_once = prod((factor for factor, _ in factors), start=ring.constant(1))
    core = MultiLaurent(product_once.to_dict(), dimension=lowpass.dimension)
    return core / core._total


class LatticeFunctions(Functions):
    """The facts about the functions of a certificate's primal side, under a dilation matrix."""

    def __init__(self, certificate: BankCertificate, sides: LatticeSides):
        super().__init__(certificate)
        self._sides = sides

    @cached_property
    def undefined(self) -> str | None:
        """Why the low-pass defines no φ; None if it does."""
        if not self._sides.dilation.is_expanding:
            return "the dilation does not expand in every direction"
        return wrong_sum(self._sides.primal[0]._total)

    @property
    def _is_basic(self) -> bool:
        """Whether the bank has the shape of a basis, or is a low-pass that is known to complete to one."""
        if self._bank.is_lowpass_only:
            return self._bank.bands == 2 or not self._is_self_dual
        return len(self._bank.primal) == self._bank.bands

    @cached_property
    def _equation(self) -> LatticeRefinement | None:
        if self.undefined is not None:
            return None
        return LatticeRefinement(
            self._sides.primal[0], self._sides.dilation, self._certificate.sum_rules, self._partner
        )

    def _partner(self) -> LatticeRefinement | None:
        """Return the equation of a low-pass that is proven to be dual to this one."""
        if self._certificate.defect is not None or len(self._bank.primal) not in (1, self._bank.bands):
            return None
        dual = self._certificate.dual
        other = self if dual is None else cast(WithFunctions, dual)._functions
        return cast(LatticeFunctions, other)._equation

    @cached_property
    def sobolev(self) -> arb | None:
        """A ball round ν₂ of the low-pass."""
        return None if self._equation is None else self._equation.sobolev

    def _examine(self) -> Stability:
        if self._equation is None:
            return Stability(None, None, f"is not fixed by the low-pass: {self.undefined}")
        return self._equation.stability

    @cached_property
    def sobolev_of_phi(self) -> arb | None:
        """A ball round the Sobolev exponent of φ itself, which is known where its shifts are stable."""
        return self.sobolev if self.stability.stable else None

    def system(self, dual: Functions | None) -> WaveletSystem:
        """Return what the wavelets are, given the functions of the other side if there is one."""
        if not self._sides.dilation.is_expanding:
            return WaveletSystem(None, f"there are no wavelets: {self.undefined}")
        found = super().system(dual)
        is_tight = self._is_self_dual and self._certificate.defect is None and self.undefined is None
        if found.name is None and is_tight and not self._is_rounded:
            return WaveletSystem(
                "tight frame", f"the unitary extension principle holds; it may be a basis: {found.reason}"
            )
        return found
