"""The frames of `tight`, in balls, for where their field is too large.

Given a scalar low-pass a, exact or enclosed, with 1 - Σ|a(ω^j·z)|² = u·u*(z^d). Its polyphase row, with u or with u's
symmetric and antisymmetric parts, has norm 1, and is extended. The filters are those of the exact construction.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import arb

from filterbank import EnclosedBank
from filterbank._internal import ScalarFilter, box, enclosed_frame
from laurent import Laurent, LaurentMatrix, Symmetry, z
from laurent._internal import BallLaurent, ExactOrBalls, FactorPlan, inner_sum, symmetric_part
from numfield._internal import check_limit, progress, rising_precision, working_precision

from .._banks.symmetriser import Symmetriser
from .row_in_balls import Pivot, RowPeeling

_PROOF = "it is the paraunitary extension of a row of norm 1, whose spectral factor is a product of enclosed roots"


def symmetric_parts(u: ExactOrBalls, power: int, signs: Sequence[int]) -> list[ExactOrBalls]:
    """The parts that have the given symmetries about power/2. If |u|² is symmetric, theirs add up to it."""
    return [symmetric_part(u, Symmetry(sign, power)) for sign in signs]


def part_signs(plan: FactorPlan) -> list[int]:
    """The symmetries of those parts of a spectral factor that need not be 0."""
    kind = plan.symmetry()
    return [] if not plan.p else [kind.sign] if kind else [1, -1]


def enclosed_extension(lowpass: ScalarFilter, slack: FactorPlan, dilation: int) -> EnclosedBank:
    """The enclosed frame of a low-pass, given the plan of u."""
    cost = 2 * lowpass.span + 4 * slack.span
    check_limit("unknowns", cost, "an enclosed frame that costs as much as {} unknowns")
    recipe = _Extension(lowpass, slack, dilation)
    pivots = next(found for bits in rising_precision(256) if (found := recipe.pivots_at(bits)) is not None)
    recipe = replace(recipe, pivots=tuple(pivots))
    own, types = lowpass.symmetry(), recipe.types()
    symmetries = [own * Symmetry(types[p.column].sign, dilation * p.parity) for p in pivots] if own and types else None
    is_real = lowpass.is_real and slack.is_real
    return enclosed_frame(lowpass, recipe, dilation, _PROOF, is_real, symmetries, moments=recipe.moments())


@dataclass(frozen=True)
class _Extension:
    """The recipe of the high-pass filters: once the pivots are chosen, it gives them to any precision."""

    lowpass: ScalarFilter
    slack: FactorPlan
    dilation: int
    pivots: tuple[Pivot, ...] = ()

    def __call__(self, precision: int) -> list[BallLaurent]:
        d, rows = self.dilation, self._peeling(precision).complement(self.pivots)
        basis = [BallLaurent.of(Laurent.from_cosets(unit)) / arb(d).sqrt() for unit in self._units()]
        return [inner_sum([entry.upsample(d) for entry in row[:d]], basis) for row in rows]

    def pivots_at(self, precision: int) -> list[Pivot] | None:
        """The pivots, if the precision is enough to prove them."""
        with working_precision(precision):
            return self._peeling(precision).pivots()

    def types(self) -> list[Symmetry] | None:
        """The symmetry of the row's entries."""
        types = self._symmetriser().types
        return types and types + [Symmetry(s, self.slack.span + 2 * self._shift()) for s in part_signs(self.slack)]

    def moments(self) -> list[int]:
        """Vanishing moments that each filter is sure to have.

        A new row (b, c) is orthogonal to (a, u). So b has the order of c·u* at 1, as far as the sum rules go. That
        is one more than u's where c(1) = 0: where the pivot is a coset, and K is constant on the columns of its sign.
        """
        a, types = self.lowpass, self.types()
        rules = a.multiplicity(box(self.dilation)) if isinstance(a, Laurent) else a.rules
        order = self.slack.p.multiplicity(z - 1) // 2 if self.slack.p else rules
        classes = [(types[p.column].sign if types else 1, p.parity) for p in self.pivots]
        taken = {*classes, (1, 0)}  # with the class of the given row
        return [
            min(rules, order + (order > 0 and pivot.column < self.dilation and (sign, 1 - parity) not in taken))
            for pivot, (sign, parity) in zip(self.pivots, classes)
        ]

    def _symmetriser(self) -> Symmetriser:
        a = self.lowpass
        if not isinstance(a, Laurent):  # only its support and its symmetry matter
            a = Laurent([1] * a.span + [1 if a.symmetry() else 2], a.low)
        return Symmetriser([a], self.dilation)

    def _units(self) -> list[list[Laurent]]:
        """The cosets that each entry of a symmetrised row stands for: a paraunitary matrix."""
        return self._symmetriser().backward(LaurentMatrix.identity(self.dilation).rows, 1 / Laurent.sqrt_of(2))

    def _shift(self) -> int:
        """The power of z that centres u on the low-pass."""
        return (self.lowpass.low + self.lowpass.high) // (2 * self.dilation) - self.slack.span // 2

    def _row(self, precision: int) -> list[BallLaurent]:
        a, d, u = self.lowpass, self.dilation, self.slack.at(precision)
        if isinstance(a, Laurent):
            row = [*map(BallLaurent.of, self._symmetriser().forward([a.cosets(d)], 1 / Laurent.sqrt_of(2))[0])]
        else:
            cosets = BallLaurent(a.balls(precision), a.low).cosets(d)
            row = [inner_sum(cosets, [BallLaurent.of(p.adjoint()) for p in unit]) for unit in self._units()]
        parts = [u] if u else []
        if a.symmetry():
            parts = symmetric_parts(u, self.slack.span, part_signs(self.slack))
        return [entry * arb(d).sqrt() for entry in row] + [part.shift(self._shift()) for part in parts]

    def _peeling(self, precision: int) -> RowPeeling:
        """The steps, to so many places. Finding them loses many bits, where undoing them loses few."""
        for working in rising_precision(precision + 256):
            progress(f"extending the row with {working} bits")
            with working_precision(working):
                peeling = RowPeeling(self._row(working), self.types())
                if peeling.is_known_to(precision):
                    break
        return peeling
