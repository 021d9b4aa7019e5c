"""The Hölder exponent of φ, and whether φ has a continuous derivative of some order.

The low-pass's exponent is ν∞ = m - log_d ρ, where ρ is the joint spectral radius of the d operators of a_m. It lies
between ν₂ - 1/2 and ν₂. φ has j continuous derivatives if ν∞ > j. Where φ^ has no periodic zero the converse holds,
and ν∞ is φ's Hölder exponent. If a_m is positive on the circle, ρ is the radius of its digit 0 alone (Rioul).
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce
from math import ceil, inf, isfinite
from operator import matmul
from time import monotonic
from typing import NamedTuple

from flint import arb

from laurent import LaurentMatrix
from laurent._internal import BallLaurent
from numfield import ImpossibleError, LimitError, MissingExtraError, Number, get_limits
from numfield._internal import cached_property, optional, working_precision

from .._spectra.masks import Mask, ball_matrix, cells, has_eigenvalue, step_rows
from .._spectra.polytope import polytope_bound
from .._spectra.positivity import is_positive
from .._spectra.products import ProductTree, above, below
from .._spectra.radius import log_transition_radius
from .refinement import Refinement
from .scalar import ScalarRefinement

_AIM = 4e-7  # a width that needs no more work
_SLACKS = (1e-7, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6)  # the last five are tried only if the first fails
_BATCH = 20
_TREE_WORK = 3_000_000  # batches times the cost of a split
HOLDER_SECONDS = 50.0


class HolderBounds(NamedTuple):
    """Proven bounds on the Hölder exponent of a refinable function.

    Attributes
    ----------
    lower, upper : float
        The bounds, rounded outward to nine places. `upper` is infinite where none is proven.

    Examples
    --------
    >>> from exactwave import refinable
    >>> refinable("db2").holder()
    HolderBounds(lower=0.550015686, upper=0.550015687)
    """

    lower: float
    upper: float


class Smoothness:
    """Bounds on ν∞, which are tightened only as far as a question needs."""

    def __init__(self, refinement: Refinement):
        self._refinement = refinement
        self._lower, self._upper = -inf, float(refinement.rules)
        if (sobolev := refinement.sobolev) is not None:
            with working_precision(128):
                self._tighten(below(sobolev - 0.5), above(sobolev))
        if (logarithm := self._radius_if_positive()) is not None:
            with working_precision(128):
                self._learn(below(logarithm), above(logarithm))

    def _tighten(self, lower: float, upper: float) -> None:
        self._lower, self._upper = max(self._lower, lower), min(self._upper, upper)

    @working_precision(128)
    def _learn(self, least: float, most: float) -> None:
        """Take in bounds on log ρ."""
        m, unit = self._refinement.rules, arb(self._refinement.dilation).log()
        self._tighten(below(m - arb(most) / unit), above(m - arb(least) / unit))

    def _radius_if_positive(self) -> arb | None:
        refinement = self._refinement
        if not isinstance(refinement, ScalarRefinement) or not refinement.lowpass.is_real:
            return None
        span = refinement.lowpass.span - refinement.rules * (refinement.dilation - 1)

        def centred() -> Mask[BallLaurent]:
            return [[refinement.ball_mask(refinement.rules)[0][0].shift(-refinement.lowpass.low - span // 2)]]

        with working_precision(192 + 4 * span):
            applies = span % 2 == 0 and refinement.lowpass.symmetry() is not None and is_positive(centred()[0][0])
        return log_transition_radius(centred, refinement.dilation) if applies else None

    @cached_property
    def _size(self) -> int:
        """The rows of each digit's matrix."""
        with working_precision(128):
            mask = self._refinement.ball_mask(self._refinement.rules)
        return len(mask) * len(cells(mask, self._refinement.dilation))

    @cached_property
    def _tree(self) -> ProductTree:
        refinement, d = self._refinement, self._refinement.dilation
        with working_precision(384 + 4 * self._size):
            mask = refinement.ball_mask(refinement.rules)
            return ProductTree([ball_matrix(step_rows(mask, d, cells(mask, d), digit)) for digit in range(d)])

    def _grow(self) -> None:
        self._tree.grow(_BATCH)
        self._learn(self._tree.lower, self._tree.upper)

    def _work(self, is_done: Callable[[], bool], slacks: Callable[[], Iterable[float]], deadline: float) -> None:
        """Grow the tree a little, to find the best product; then try polytopes; then grow it for some seconds."""

        def grow(batches: int) -> None:
            for _ in range(batches):
                if is_done() or monotonic() > deadline:
                    return
                self._grow()

        if is_done() or 10 * self._size > get_limits().unknowns or monotonic() > deadline:
            return
        cost = self._refinement.dilation * (self._size**3 + 2000)
        grow(min(10, _TREE_WORK // cost + 1))
        for slack in () if is_done() or self._tree.lower == -inf or not _has_scipy() else slacks():
            if not is_done() and slack < (self._upper - self._lower) / 2:
                found = polytope_bound(self._tree, slack, deadline - (deadline - monotonic()) / 6)
                self._learn(-inf, inf if found is None else found)
        grow(_TREE_WORK // cost)

    def bounds(self, seconds: float) -> HolderBounds:
        """φ's exponent, as closely as the time allows, rounded outward to nine places."""
        self._work(lambda: self._upper - self._lower < _AIM, lambda: _SLACKS, monotonic() + seconds)
        lower, upper = self._lower, self._upper if self._refinement.is_sharp else inf
        return HolderBounds(-_rounded_up(-lower) + 0.0, _rounded_up(upper) + 0.0)

    def require(self, order: int) -> None:
        """Raise unless φ is proven to have so many continuous derivatives."""
        self._work(
            lambda: self._lower > order or self._is_at_most(order),
            lambda: [(self._upper - order) / 4],
            monotonic() + HOLDER_SECONDS,
        )
        if self._lower > order:
            return
        what = f"have a continuous derivative of order {order}" if order else "be continuous"
        if not self._refinement.is_sharp:
            raise LimitError(f"phi could not be shown to {what}: its shifts are not proven stable")
        if self._is_at_most(order):
            what = f"has no continuous derivative of order {order}" if order else "is not continuous"
            raise ImpossibleError(f"phi is not smooth enough: it {what}, as {self._text()}")
        advice = "" if _has_scipy() else "; with SciPy installed the bounds are closer"
        raise LimitError(f"phi could not be shown to {what}, nor not to: {self._text()}{advice}")

    def _text(self) -> str:
        if self._upper - self._lower < 1e-5:
            return f"its Hoelder exponent is {self._upper:z.4f}"
        return f"its Hoelder exponent is at most {ceil(self._upper * 1e4) / 1e4:z.4f}"

    def _is_at_most(self, order: int) -> bool:
        """Whether ν∞ ≤ order is proven. Where the two are equal, that takes an exact eigenvalue of the best product."""
        refinement, d = self._refinement, self._refinement.dilation
        is_near = refinement.is_exact and order < self._upper < order + 1e-4
        if is_near:
            self._grow()
        if not is_near or self._upper <= order:
            return self._upper <= order
        mask, word = refinement.mask(refinement.rules), self._tree.best
        product = reduce(matmul, (LaurentMatrix(step_rows(mask, d, cells(mask, d), digit)) for digit in word))(1)
        value = Number(d) ** ((refinement.rules - order) * len(word))
        return has_eigenvalue(product, value) or has_eigenvalue(product, -value)


def _rounded_up(value: float) -> float:
    return ceil(Fraction(value) * 10**9) / 10**9 if isfinite(value) else value


def _has_scipy() -> bool:
    try:
        optional("scipy.optimize", "scipy")
    except MissingExtraError:
        return False
    return True
