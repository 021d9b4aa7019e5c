"""The numbers that belong to a φ: exact where the filters are, and else enclosed.

The j-th derivative of φ is a finite combination of the shifts of φ_j, and so is that of any Σ b[k]·φ(x - k).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial
from math import ceil, floor

from flint import acb

from laurent import Laurent
from laurent._internal import BallLaurent
from numfield import ImpossibleError, InputError, LimitError, Number, get_limits
from numfield._internal import cached_property, check_limit, compositum, current_precision

from .._filters.filters import ScalarFilter, support_of
from .._filters.number import EnclosedNumber, Value
from .._spectra.masks import Mask, cells, in_balls, times
from .holder import Smoothness
from .integrals import connection, matrix_moments, scalar_moments
from .matrix import MatrixRefinement
from .refinement import Refinement
from .scalar import ScalarRefinement
from .splines import Pieces, spline_pieces
from .values import Values, orbit

Table = Sequence[Sequence[ScalarFilter]]
_LONGEST_LEAD = 2048  # digits before the cycle, for an exact value


class Evaluation:
    """Values, moments and connection coefficients. An enclosed number prints with so many `digits`."""

    def __init__(self, refinement: Refinement, digits: int):
        self._refinement, self._digits, self._dilation = refinement, digits, refinement.dilation
        self._combination, self._core = refinement.core
        self._exact = cache(lambda j: Values(self._core.mask(j), self._core.partition(j), self._dilation))
        self._balls = cache(lambda j, _: Values(self._core.ball_mask(j), self._core.partition(j), self._dilation))
        self._difference = cache(lambda j: (self._core.difference(j) * self._combination).rows)
        self._require = cache(lambda j: self.smoothness.require(j))

    @cached_property
    def smoothness(self) -> Smoothness:
        """The bounds on the Hölder exponent."""
        return Smoothness(self._core)

    @cached_property
    def support(self) -> tuple[Fraction, Fraction]:
        """An interval outside which φ is 0."""
        low, high = support_of(self._refinement.lowpass)
        return Fraction(low, self._dilation - 1), Fraction(high, self._dilation - 1)

    def value(self, table: Table, x: Fraction, order: int, scale: int = 1) -> list[Value]:
        """scale·Σ b[k]·φ⁽ʲ⁾(x - k), for the entries of a filter b."""
        powers = [power for row in table for entry in row if entry for power in (entry.low, entry.high)]
        first, last = self.support[0] + min(powers), self.support[1] + max(powers)
        if self._pieces is None or order < self._pieces.order:
            self._require(order)
        elif first <= x <= last:
            return self._spline_value(self._pieces, table, x, order, scale)
        if not first < x < last:
            return [Number(0)] * len(table)
        if self._core.is_exact:
            points, start = orbit(x % 1, self._dilation, self._longest_cycle + _LONGEST_LEAD)
            if start is not None and len(points) - start <= self._longest_cycle:
                samples = times(self._difference(order), self._exact(order).at(x % 1, len(points)))
                return self._combined(table, samples, floor(x), scale)

        def in_precision() -> list[BallLaurent]:
            return times(in_balls(self._difference(order)), self._balls(order, current_precision()).at(x % 1))

        return self._combined(table, in_precision, floor(x), scale)

    def _combined(
        self, table: Table, samples: list[Laurent] | Callable[[], list[BallLaurent]], power: int, scale: int
    ) -> list[Value]:
        """The coefficient of one power in the product of a table and a column."""

        def enclose(row: Sequence[ScalarFilter]) -> acb:
            taps = [BallLaurent(entry.balls(current_precision()), entry.low) for entry in row]
            return times([taps], samples() if callable(samples) else in_balls([samples])[0])[0][power] * scale

        exact: Mask[Laurent] = [[entry for entry in row if isinstance(entry, Laurent)] for row in table]
        if callable(samples) or any(len(row) < len(samples) for row in exact):
            return [EnclosedNumber(partial(enclose, row), self._digits) for row in table]
        return [entry[power] * scale for entry in times(exact, samples)]

    @cached_property
    def _longest_cycle(self) -> int:
        """The period up to which an exact value stays well within the limit on digits, by an estimate of its size."""
        mask = self._core.mask(0)
        entries = [entry for row in mask for entry in row]
        degree = compositum(entry._field for entry in entries).degree
        # In a large field the coordinates' own length says little about the numbers'.
        bits = max(part.denom().bit_length() for entry in entries for part in entry._parts) if degree < 8 else 0
        digits = (len(mask) * len(cells(mask, self._dilation)) * degree) ** 2 * max(bits, 8) // 16
        return max(get_limits().digits // max(digits, 16), 1)

    @cached_property
    def _pieces(self) -> Pieces | None:
        return spline_pieces(self._core)

    def _spline_value(self, pieces: Pieces, table: Table, x: Fraction, order: int, scale: int) -> list[Value]:
        """The value stands where neither it nor a lower derivative jumps."""

        def combined(column: list[Laurent]) -> list[Value]:
            if not any(column):
                return [Number(0)] * len(table)
            return self._combined(table, times(self._difference(pieces.order), column), 0, scale)

        for n in range(pieces.order, min(order + 1, pieces.order + len(pieces.columns))):
            what = f"its derivative of order {n}" if n else "it"
            for jump in combined(pieces.jumps(x, n - pieces.order)):
                if isinstance(jump, EnclosedNumber) and jump.ball().contains(0):
                    raise LimitError(f"the function is a spline, and enclosures cannot show whether {what} jumps here")
                if jump != 0:
                    raise ImpossibleError(f"the function is not smooth enough: it is a spline, and {what} jumps here")
        return combined(pieces.at(x, order - pieces.order))

    def moments(self, last: int) -> list[tuple[Value, ...]]:
        """∫xⁿφ for each component, and each n up to `last`."""
        check_limit("unknowns", 4 * last, "a moment that costs as much as {} unknowns")
        refinement = self._refinement
        if isinstance(refinement, MatrixRefinement):
            return [*matrix_moments(refinement, last)]
        if refinement.is_exact:
            return [(moment,) for moment in scalar_moments(refinement.mask(0)[0][0], self._dilation, last)]
        balls = self._shared(lambda: scalar_moments(refinement.ball_mask(0)[0][0], self._dilation, last))
        return [(balls(n) if n else Number(1),) for n in range(last + 1)]

    def connection(self, order: int) -> dict[int, Value]:
        """∫conj(φ(x - l))·φ⁽ⁿ⁾(x) dx, for each l at which the two supports overlap."""
        core, d = self._core, self._dilation
        if not isinstance(core, ScalarRefinement):
            raise InputError("connection coefficients are for a scalar low-pass, and this one is a matrix")
        if not (exists := core.exceeds(order)):
            needs = f"connection coefficients of order {order} need a Sobolev exponent above {order / 2:g}"
            if exists is None or not core.is_sharp:
                raise LimitError(f"{needs}, and that could not be shown")
            has = "" if core.sobolev is None else f", and its own is {float(core.sobolev):z.4f}"
            raise ImpossibleError(f"phi is not smooth enough: {needs}{has}")
        check_limit("unknowns", 2 * core.lowpass.span // (d - 1), "a system of {} unknowns")
        reach = ceil(self.support[1] - self.support[0])
        shifts = range(1 - reach, reach)
        square = core.daubechies_square or (core.exact_weight()[0][0] if core.is_exact else None)
        if square is not None:
            exact = connection(square, core.rules, d, order) * self._combination * self._combination.adjoint()
            return {shift: exact[shift] for shift in shifts}
        balls = self._shared(lambda: connection(core.weight()[0][0], core.rules, d, order))
        is_odd = order % 2 and core.lowpass.is_real
        return {shift: Number(0) if is_odd and not shift else balls(shift) for shift in shifts}

    def _shared(self, enclose: Callable[[], list[acb] | BallLaurent]) -> Callable[[int], EnclosedNumber]:
        """The entries of something that is computed whole, once for each precision."""
        whole = cache(lambda _: enclose())
        return lambda k: EnclosedNumber(lambda: whole(current_precision())[k], self._digits)
