"""The refinement equation of a scalar low-pass, exact or enclosed. Here B = 1 - z, and a_j = a/box^j."""

from __future__ import annotations

from math import comb

from flint import fmpq_poly

from laurent import Laurent, LaurentMatrix, z
from laurent._internal import BallLaurent
from numfield import Number
from numfield._internal import ONE, Q, cached_property, current_precision, working_precision

from .._filters.filters import ScalarFilter
from .._filters.symbols import SINE_SQUARED, box
from .._spectra.masks import Mask
from .._spectra.positivity import is_positive
from .cycles import CycleReduction, reduction
from .refinement import Refinement, Stability


class ScalarRefinement(Refinement):
    """The refinement equation of a scalar low-pass with a(1) = 1. `is_orthogonal` says that it is proven so."""

    lowpass: ScalarFilter

    def __init__(self, lowpass: ScalarFilter, dilation: int, rules: int, is_orthogonal: bool = False):
        self.lowpass, self.dilation, self.rules, self.is_orthogonal = lowpass, dilation, rules, is_orthogonal
        self.is_exact = isinstance(lowpass, Laurent)

    def __reduce__(self) -> tuple[object, ...]:
        return ScalarRefinement, (self.lowpass, self.dilation, self.rules, self.is_orthogonal)

    def mask(self, order: int) -> Mask[Laurent]:
        assert isinstance(self.lowpass, Laurent)
        return [[self.lowpass / box(self.dilation) ** order]]

    def ball_mask(self, order: int) -> Mask[BallLaurent]:
        if self.is_exact:
            return super().ball_mask(order)
        taps = self.lowpass.balls(current_precision())
        with working_precision(current_precision() + 4 * len(taps)):
            whole = BallLaurent(taps, self.lowpass.low)
            rest = BallLaurent(whole.poly // BallLaurent.of(box(self.dilation) ** order).poly, whole.low)
        return [[rest.real_part() if self.lowpass.is_real else rest]]

    @cached_property
    def daubechies_square(self) -> Laurent | None:
        """|a_m|², if a is orthogonal and as short as its sum rules allow. It is rational, whatever a's field."""
        m = self.rules
        if not self.is_orthogonal or self.dilation != 2 or self.lowpass.span != 2 * m - 1:
            return None
        y, total, power = SINE_SQUARED.shift(1)._parts[0], fmpq_poly(), ONE
        for k in range(m):
            total, power = total.left_shift(1) + power * comb(m - 1 + k, k), power * y
        return Laurent._of(Q, (total,), 1 - m)

    def weight(self) -> Mask[BallLaurent]:
        square = self.daubechies_square
        return super().weight() if square is None else [[BallLaurent.of(square)]]

    def difference(self, order: int) -> LaurentMatrix:
        return LaurentMatrix([[(1 - z) ** order]])

    def partition(self, order: int) -> list[Number]:
        return [Number(1)]

    @cached_property
    def _is_plainly_sharp(self) -> bool:
        """Two quick proofs: the cascade of an orthogonal low-pass converges, or a_m has no zero on the circle."""
        if self.is_orthogonal and self.sobolev is not None and self.sobolev > 0:
            return True
        if isinstance(self.lowpass, Laurent) and self.lowpass._field.degree <= 2:  # exact gcds are quicker
            return False
        for precision in (192, 192 + 4 * self.lowpass.span):
            with working_precision(precision):
                if is_positive(self.weight()[0][0]):
                    return True
        return False

    @cached_property
    def _reduction(self) -> CycleReduction | None:
        if self._is_plainly_sharp or not isinstance(self.lowpass, Laurent):
            return None
        return reduction(self.lowpass, self.dilation)

    @cached_property
    def is_sharp(self) -> bool:
        return self._is_plainly_sharp or (self._reduction is not None and self._reduction.obstacle is None)

    @cached_property
    def core(self) -> tuple[Laurent, ScalarRefinement]:
        found, d = self._reduction, self.dilation
        if found is None or found.combination == 1:
            return Laurent(1), self
        return found.combination, ScalarRefinement(found.lowpass, d, found.lowpass.multiplicity(box(d)))

    @cached_property
    def stability(self) -> Stability:
        core = self.core[1]
        converges = self.is_orthogonal or core.exceeds(0)  # an orthogonal low-pass has its φ in L² (Mallat)
        if converges is False and core.is_sharp:
            exponent = "" if core.sobolev is None else f": its Sobolev exponent is {float(core.sobolev):z.4f}"
            return Stability(False, False, f"is not in L^2{exponent}")
        if self._reduction is not None and self._reduction.obstacle is not None:
            return Stability(converges, False, f"has unstable shifts: {self._reduction.obstacle}")
        if converges is None:
            return Stability(None, None, "could not be shown to be in L^2, nor not to be")
        if self.is_sharp:
            return Stability(True, True)
        return Stability(converges or None, converges and None, "comes from a low-pass with zeros on the unit circle")
