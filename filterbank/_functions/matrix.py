"""The refinement equation of an exact matrix low-pass.

A sum rule is a row y with y·a_g(1) = y/d for each coset g. Let E be the identity with y for its row p, where y_p ≠ 0.
Then B = E⁻¹·diag(1, ..., 1 - z, ..., 1), with 1 - z at p, factors the low-pass (Plonka). If φ is in L², the Gram matrix
of its shifts is fixed by the transition operator, and if ν₂ > 0 nothing else is (Shen). The shifts are stable
just if ν₂ > 0 and that matrix is positive definite on the circle.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count, takewhile

from laurent import Laurent, LaurentMatrix, z
from numfield import Number, get_limits
from numfield._internal import cached_property, import_on_demand, nullspace, progress, working_precision

from .._identities.moments import _balanced
from .._spectra.masks import Mask, P, fixed_vector, has_eigenvalue, knots, squared, step_rows, support
from .._spectra.positivity import is_definite
from .refinement import Refinement, Stability

if not import_on_demand(globals()):
    from laurent import has_circle_zero


@dataclass(frozen=True)
class _Factor:
    """a_j, the integral of φ_j, and the combination of φ_j's shifts that is φ's j-th derivative."""

    mask: LaurentMatrix
    integral: list[Number]
    difference: LaurentMatrix


def fixed_space(lowpass: LaurentMatrix) -> list[list[Number]]:
    """A basis of the vectors that a(1) leaves alone. The integral of φ is among them."""
    r = lowpass.shape[0]
    return nullspace((_balanced(lowpass)[0] - LaurentMatrix.identity(r))(1), r)


def ambiguity(lowpass: LaurentMatrix, dilation: int) -> str | None:
    """Why the equation does not fix φ up to a factor; None if it does."""
    if (dimension := len(fixed_space(lowpass))) != 1:
        return "a(1) has the eigenvalue 1 more than once" if dimension else "a(1) lacks the eigenvalue 1"
    at_one = _balanced(lowpass)[0](1)
    with working_precision(64):
        bound = sum(abs(entry.ball()) for row in at_one for entry in row)
    for power in takewhile(lambda power: not power > bound, (dilation**k for k in count(1))):
        if has_eigenvalue([list(row) for row in at_one], Number(power)):
            return f"a(1) has the eigenvalue {power}, a power of the dilation"
    return None


class MatrixRefinement(Refinement):
    """The refinement equation of a matrix low-pass that has no `ambiguity`.

    The work is on `basis`⁻¹·φ, whose low-pass is free of square roots.

    The integral of φ has length 1, and its first entry other than 0 is positive.
    """

    lowpass: LaurentMatrix
    is_exact = True

    def __init__(self, lowpass: LaurentMatrix, dilation: int, is_orthogonal: bool = False):
        self._given, self.dilation, self.is_orthogonal = lowpass, dilation, is_orthogonal
        self.lowpass, self._roots = _balanced(lowpass)
        r, (low, high) = lowpass.shape[0], support(lowpass.rows)
        self._factors = [_Factor(self.lowpass, fixed_space(lowpass)[0], LaurentMatrix.identity(r))]
        self._partitions: list[list[Number]] = []
        while len(self._partitions) < r * (high - low + 1) and (rule := self._sum_rule(self._factors[-1])):
            self._partitions.append(rule)
            self._factors.append(self._factored(self._factors[-1], rule))
        self.rules = len(self._partitions)

    def __reduce__(self) -> tuple[object, ...]:
        return MatrixRefinement, (self._given, self.dilation, self.is_orthogonal)

    def _sum_rule(self, factor: _Factor) -> list[Number] | None:
        """A sum rule y with y·∫φ_j = 1."""
        d, r = self.dilation, len(factor.integral)
        sums = [[[coset(1) * d for coset in entry.cosets(d)] for entry in column] for column in factor.mask.columns]
        equations = [[sums[k][i][g] - int(i == k) for i in range(r)] for k in range(r) for g in range(d)]
        for rule in nullspace(equations, r):
            if total := sum((y * x for y, x in zip(rule, factor.integral)), Number(0)):
                return [y / total for y in rule]
        return None

    def _factored(self, factor: _Factor, rule: list[Number]) -> _Factor:
        d, r = self.dilation, len(rule)
        degrees = [support([column])[1] for column in factor.difference.columns]
        p = min((k for k, y in enumerate(rule) if y), key=degrees.__getitem__)  # which keeps a_j short
        change = LaurentMatrix([rule if j == p else row for j, row in enumerate(LaurentMatrix.identity(r).rows)])
        difference = change.inverse() @ LaurentMatrix.diagonal([1 - z if k == p else 1 for k in range(r)])
        rows = list((change @ factor.mask @ difference * d).rows)
        rows[p] = tuple(entry / (1 - z**d) for entry in rows[p])
        return _Factor(LaurentMatrix(rows), [Number(int(k == p)) for k in range(r)], factor.difference @ difference)

    @cached_property
    def basis(self) -> LaurentMatrix:
        """The diagonal matrix that gives φ itself."""
        integral = self.integral
        first = next(x for x in integral if x)
        parts = (self._roots[k, k] * (x / first) for k, x in enumerate(integral))
        length = sum((part * part.adjoint() for part in parts), Laurent())[0]
        return self._roots * (Laurent.sqrt_of(1 / length) / first)

    @property
    def integral(self) -> list[Number]:
        """The integral of `basis`⁻¹·φ."""
        return self._factors[0].integral

    def mask(self, order: int) -> Mask[Laurent]:
        return self._factors[order].mask.rows

    def difference(self, order: int) -> LaurentMatrix:
        return self.basis @ self._factors[order].difference

    def partition(self, order: int) -> list[Number]:
        return self._partitions[order]

    @cached_property
    def is_sharp(self) -> bool:
        return bool(self.stability.stable)

    @cached_property
    def stability(self) -> Stability:
        converges = self.exceeds(0)
        if self.is_orthogonal and converges:
            return Stability(True, True)
        diverges = "has unstable shifts: the transition operator has a second eigenvalue of modulus 1 or more"
        if self.is_orthogonal and converges is False:
            return Stability(True, False, diverges)
        if converges is None:
            return Stability(None, None, "has a transition operator whose spectral radius could not be settled")
        if len(self.integral) ** 2 * len(knots(squared(self.mask(0)), self.dilation)) > get_limits().unknowns:
            return Stability(converges or None, converges and None, "has a Gram matrix with too many unknowns")
        progress("solving for the Gram matrix")
        with working_precision(192):
            gram = self._gram(self.ball_mask(0))
            definite, trace = is_definite(gram), sum(row[k][0] for k, row in enumerate(gram))
        if not converges:
            if definite is False or trace != 1:  # of balls, this is true only if it is proven
                return Stability(False, False, "is not in L^2: the transition operator fixes no Gram matrix")
            return Stability(None, False, "is not in L^2, or has unstable shifts")
        if definite or not has_circle_zero(LaurentMatrix(self._gram(self.mask(0))).det()):
            return Stability(True, True)
        return Stability(True, False, "has unstable shifts: their Gram matrix is singular at some frequency")

    def _gram(self, mask: Mask[P]) -> Mask[P]:
        """The Gram matrix's symbol, scaled to a mean trace of 1, if φ is in L²."""
        r, weight = len(mask), squared(mask)
        places = knots(weight, self.dilation)
        rows = step_rows(weight, self.dilation, places)
        trace = [int(k == 0 and i == j) for k in places for i in range(r) for j in range(r)]
        p = next((k for k, y in enumerate(self._partitions[0]) if y), 0) if self.rules else 0
        solution = fixed_vector(rows, trace, places.index(0) * r * r + p * r + p)
        kind = type(mask[0][0])
        return [[kind(solution[i * r + j :: r * r], places[0]) for j in range(r)] for i in range(r)]
