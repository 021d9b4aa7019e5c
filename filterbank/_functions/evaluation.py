"""The numbers that belong to a φ: exact where the filters are, and else enclosed.

The j-th derivative of φ is a finite combination of the shifts of φ_j, and so is that of any Σ b[k]·φ(x - k).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial
from math import floor

from flint import acb

from laurent import Laurent
from laurent._internal import BallLaurent
from numfield import ImpossibleError, LimitError, Number, get_limits
from numfield._internal import (
    Array,
    cached_property,
    check_limit,
    compositum,
    current_precision,
    rising_precision,
    working_precision,
)

from .._filters.decimals import DEFAULT_DIGITS
from .._filters.filters import ScalarFilter, support_of
from .._filters.number import AnyNumber, EnclosedNumber, shared_numbers
from .._spectra.masks import Mask, cells, in_balls, times
from .connections import three_terms, two_terms
from .holder import Smoothness
from .integrals import matrix_moments, scalar_moments
from .matrix import MatrixRefinement
from .refinement import Refinement
from .sampling import by_digits, by_pieces, sampled
from .splines import Pieces, spline_pieces
from .support import least_support
from .triples import Orders, Shifts
from .values import PointValues, orbit

FilterRows = Sequence[Sequence[ScalarFilter]]
SourceColumn = list[Laurent] | Callable[[], list[BallLaurent]]  # exact, or a call that encloses it
_LONGEST_LEAD = 2048  # digits before the cycle, for an exact value
_QUICK_DEGREE = 16  # of a field in which exact values cost about as much as their digits


class Evaluation:
    """Values, moments and connection coefficients. `digits` says that so many decimals of each will do."""

    def __init__(self, refinement: Refinement, digits: int | None):
        self._refinement, self._dilation = refinement, refinement.dilation
        self._digits, self._wants_exact = digits or DEFAULT_DIGITS, digits is None
        self._combination, self._core = refinement.core
        self._exact = cache(lambda j: PointValues(self._core.mask(j), self._core.partition(j), self._dilation))
        self._balls = cache(lambda j, _: PointValues(self._core.ball_mask(j), self._core.partition(j), self._dilation))
        self._difference = cache(lambda j: (self._core.difference(j) * self._combination).rows)
        self._require = cache(lambda j: self.smoothness.require(j))

    def __reduce__(self) -> tuple[object, ...]:
        return Evaluation, (self._refinement, None if self._wants_exact else self._digits)

    @cached_property
    def smoothness(self) -> Smoothness:
        """The bounds on the Hölder exponent."""
        return Smoothness(self._core)

    @cached_property
    def reach(self) -> tuple[Fraction, Fraction]:
        """The interval that the low-pass's lowest and highest power leave to φ."""
        low, high = support_of(self._refinement.lowpass)
        return Fraction(low, self._dilation - 1), Fraction(high, self._dilation - 1)

    @cached_property
    def support(self) -> tuple[Fraction, Fraction]:
        """The least interval outside which φ is 0."""
        if isinstance(self._refinement, MatrixRefinement):
            return least_support(self._refinement.lowpass, self._dilation)
        return self.reach

    def _pieces_for(self, order: int) -> Pieces | None:
        """The pieces of a spline, where a derivative may jump; else None, once it is proven continuous."""
        if self._pieces is not None and order >= self._pieces.order:
            return self._pieces
        self._require(order)
        return None

    def value(
        self, table: FilterRows, x: Fraction, order: int, scale: int = 1, one_sided: bool = False
    ) -> list[AnyNumber]:
        """scale·Σ b[k]·φ⁽ʲ⁾(x - k), for the entries of a filter b. With `one_sided`, a jump gives its right limit."""
        powers = [power for row in table for entry in row if entry for power in (entry.low, entry.high)]
        first, last = self.reach[0] + min(powers), self.reach[1] + max(powers)
        pieces = self._pieces_for(order)
        if pieces is not None and first <= x <= last:
            if not one_sided:
                self._refuse_jump(pieces, table, x, order)
            return self._of_pieces(pieces, table, pieces.at(x, order - pieces.order), scale)
        if not first < x < last:
            return [Number(0)] * len(table)
        if self._core.is_exact and (self._wants_exact or self._degree <= _QUICK_DEGREE):
            points, start = orbit(x % 1, self._dilation, self._longest_cycle + _LONGEST_LEAD)
            if start is not None and len(points) - start <= self._longest_cycle:
                samples = times(self._difference(order), self._exact(order).at(x % 1, len(points)))
                return self._combined(table, samples, floor(x), scale)
        return self._combined(table, partial(self._samples_in_balls, x % 1, order), floor(x), scale)

    def _samples_in_balls(self, x: Fraction, order: int) -> list[BallLaurent]:
        return times(in_balls(self._difference(order)), self._balls(order, current_precision()).at(x))

    def _combined(self, table: FilterRows, samples: SourceColumn, power: int, scale: int) -> list[AnyNumber]:
        """The coefficient of one power in the product of a table and a column."""
        exact: Mask[Laurent] = [[entry for entry in row if isinstance(entry, Laurent)] for row in table]
        if callable(samples) or any(len(row) < len(samples) for row in exact):
            return [
                EnclosedNumber(partial(_combined_in_balls, row, samples, power, scale), self._digits) for row in table
            ]
        return [entry[power] * scale for entry in times(exact, samples)]

    @cached_property
    def _degree(self) -> int:
        """The degree of an exact low-pass's field."""
        return compositum(entry._field for row in self._core.mask(0) for entry in row).degree

    @cached_property
    def _longest_cycle(self) -> int:
        """The period up to which an exact value stays well within the limit on digits, by an estimate of its size."""
        mask, degree = self._core.mask(0), self._degree
        entries = [entry for row in mask for entry in row]
        # In a large field the coordinates' own length says little about the numbers'.
        bits = max(part.denom().bit_length() for entry in entries for part in entry._parts) if degree < 8 else 0
        digits = (len(mask) * len(cells(mask, self._dilation)) * degree) ** 2 * max(bits, 8) // 16
        return max(get_limits().digits // max(digits, 16), 1)

    @cached_property
    def _pieces(self) -> Pieces | None:
        return spline_pieces(self._core)

    def _of_pieces(self, pieces: Pieces, table: FilterRows, column: list[Laurent], scale: int = 1) -> list[AnyNumber]:
        """What a filter makes of the values or the jumps of a spline's pieces."""
        if not any(column):
            return [Number(0)] * len(table)
        return self._combined(table, times(self._difference(pieces.order), column), 0, scale)

    def _refuse_jump(self, pieces: Pieces, table: FilterRows, x: Fraction, order: int) -> None:
        """Raise if the derivative of a spline, or a lower one, jumps at a point."""
        for n in range(pieces.order, min(order + 1, pieces.order + len(pieces.columns))):
            what = f"its derivative of order {n}" if n else "it"
            for jump in self._of_pieces(pieces, table, pieces.jumps(x, n - pieces.order)):
                if isinstance(jump, EnclosedNumber) and jump.ball().contains(0):
                    raise LimitError(f"the function is a spline, and enclosures cannot show whether {what} jumps here")
                if jump != 0:
                    raise ImpossibleError(f"the function is not smooth enough: it is a spline, and {what} jumps here")

    def may_jump(self, order: int) -> bool:
        """Whether φ is a spline whose derivative of some order, or a lower one, has a jump."""
        pieces = self._pieces
        if pieces is None or order < pieces.order:
            return False
        orders = range(min(order - pieces.order + 1, len(pieces.columns)))
        return any(any(pieces.jumps(pieces.start, n)) for n in orders)

    def sample(self, table: FilterRows, points: Array, order: int) -> Array:
        """Σ b[k]·φ⁽ʲ⁾(x - k) in floats, with a row for each of a flat array of finite points."""
        pieces = self._pieces_for(order)
        for bits in rising_precision(192):
            with working_precision(bits):
                if pieces is not None:
                    function, difference = by_pieces(pieces, order - pieces.order), self._difference(pieces.order)
                else:
                    mask, origin = self._core.ball_mask(order), self._balls(order, bits).at(Fraction(0))
                    if not all(x.rad() < 2.0**-80 for entry in origin for x in entry.coefficients()):
                        continue
                    function = by_digits(mask, origin, cells(mask, self._dilation), self._dilation)
                    difference = self._difference(order)
                columns = list(zip(*in_balls(difference)))
                weights = [times(columns, row) for row in in_balls(table)]
                break
        return sampled(weights, function, points)

    def moments(self, last: int) -> list[tuple[AnyNumber, ...]]:
        """∫xⁿφ for each component, and each n up to `last`."""
        check_limit("unknowns", 4 * last, "a moment that costs as much as {} unknowns")
        refinement = self._refinement
        if isinstance(refinement, MatrixRefinement):
            return [*matrix_moments(refinement, last)]
        if refinement.is_exact:
            return [(moment,) for moment in scalar_moments(refinement.mask(0)[0][0], self._dilation, last)]
        balls = shared_numbers(_moments_in_balls, refinement, last, digits=self._digits)
        return [(balls(n) if n else Number(1),) for n in range(last + 1)]

    def connection(self, order: int) -> dict[int, AnyNumber]:
        """∫conj(φ(x - l))·φ⁽ⁿ⁾(x) dx, for each l at which the two supports overlap."""
        return two_terms(self._refinement, order, self._digits)

    def triple_connection(self, orders: Orders) -> dict[Shifts, AnyNumber]:
        """∫φ⁽ᵃ⁾(x)·φ⁽ᵇ⁾(x - l)·φ⁽ᶜ⁾(x - m) dx, for each (l, m) at which the three supports overlap."""
        return three_terms(self._refinement, orders, self._digits)


def _combined_in_balls(row: Sequence[ScalarFilter], samples: SourceColumn, power: int, scale: int) -> acb:
    column = samples() if callable(samples) else in_balls([samples])[0]
    return times(in_balls([row]), column)[0][power] * scale


def _moments_in_balls(refinement: Refinement, last: int) -> Sequence[Number | acb]:
    return scalar_moments(refinement.ball_mask(0)[0][0], refinement.dilation, last)
