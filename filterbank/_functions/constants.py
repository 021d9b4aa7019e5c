"""Constants of a bank that a codec needs: the norms of its synthesis sequences, and bounds on its conditioning.

At level j the band of a filter b has the sequence d^(j/2)·b(z^(d^(j-1)))···a(z^d)·a(z). The Gram matrix of the shifts
of the low-pass's sequence follows G → d·(coset 0 of a·G·a*), so each level costs the same.

The eigenvalues of P*·P over the circle bound the energy that one level of synthesis loses or gains. Floats find the
extremes; a bound λ stands once P*·P - λ·I is proven definite on the whole circle, in balls.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from itertools import product
from math import inf
from typing import NamedTuple

from flint import acb, acb_mat, arb

from laurent import Laurent
from laurent._internal import BallLaurent, Point
from numfield import InputError, LimitError, Number
from numfield._internal import (
    check_limit,
    command,
    compositum,
    extra_room,
    import_on_demand,
    progress,
    require_integer,
    rising_precision,
    working_precision,
)

from .._filters.decimals import DEFAULT_DIGITS
from .._filters.filters import ScalarFilter, rows_of
from .._interface.bare_bank import F
from .._interface.base import FilterBank
from .._interface.lattice import LatticeSides, on_lattice

if not import_on_demand(globals()):
    from .._filters.number import AnyNumber, Result, shared_numbers
    from .._spectra.eigenvalues import MatrixTaps, extreme_eigenvalues, is_above_on_torus
    from .._spectra.masks import Mask, P, in_balls, support, times
    from .._spectra.positivity import is_definite

_EXACT_DEGREE = 4  # of the field of a bank whose norms are exact
_DIGITS = 10  # significant ones, of a bound
_MARGINS = (1e-12, 1e-9, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1.0)  # relative to the greatest eigenvalue


class FrameBounds(NamedTuple):
    """Proven bounds on the eigenvalues of P*·P over the unit circle, where P is a bank's polyphase matrix.

    Attributes
    ----------
    lower, upper : float
        The bounds, rounded outward. The square root of their ratio bounds the condition number of one level.

    Examples
    --------
    >>> from exactwave import family
    >>> family("cdf53").bounds()
    FrameBounds(lower=0.4999999999, upper=2.000000001)
    """

    lower: float
    upper: float


class WithConstants(FilterBank[F]):
    """The part of a bank that gives its norms and its bounds. It is the same for every tier."""

    def norms(self, levels: int) -> list[list[Result]]:
        """Give the norm of each band's synthesis sequence at each level, by which a codec weighs its quantiser's steps.

        The sequence is the signal that one coefficient 1 in that band gives, where the low-pass sums to √d.

        Parameters
        ----------
        levels : int
            The number of levels.

        Returns
        -------
        list of lists
            For each level from the finest, a norm for each primal filter, the low-pass first; for a matrix filter, a
            tuple with one for each row. It is a `Number`, or an `EnclosedNumber` where the field's degree is above 4.

        Raises
        ------
        InputError
            If `levels` is no positive whole number, or a dilation matrix does not expand.

        Examples
        --------
        >>> from exactwave import family
        >>> family("cdf53").norms(2)
        [[sqrt(3)/2, sqrt(23)/4], [sqrt(11)/4, sqrt(59)/8]]
        """
        return band_norms(self, levels)

    def bounds(self) -> FrameBounds:
        """Give proven bounds on the eigenvalues of P*·P over the unit circle, for the primal polyphase matrix P.

        One level of synthesis of a basis multiplies a signal's energy by a factor between them.

        Returns
        -------
        FrameBounds
            `lower` and `upper`, rounded outward to ten significant digits. Both are 1 for a tight frame with no Θ.
            In several dimensions they may be further out, as far as it takes to prove them in about a second.

        Raises
        ------
        InputError
            For a low-pass alone.

        Examples
        --------
        >>> from exactwave import family
        >>> family("cdf97").bounds()
        FrameBounds(lower=0.7566641641, upper=1.321590274)
        """
        return frame_bounds(self)


@extra_room()
def band_norms(bank: FilterBank, levels: int) -> list[list[Result]]:
    """For each level from the finest, the norm of each band's synthesis sequence; for a matrix, of each of its rows."""
    check_limit("unknowns", require_integer("levels", levels, 1), "a transform of {} levels")
    if (sides := on_lattice(bank)) is not None:
        return _lattice_norms(sides, levels)
    r, count = bank.multiplicity, len(bank.primal)
    norms = _row_norms(bank, levels)
    bands: list[Result] = [norms[k] if r == 1 else tuple(norms[k : k + r]) for k in range(0, len(norms), r)]
    return [bands[k : k + count] for k in range(0, len(bands), count)]


def _row_norms(bank: FilterBank, levels: int) -> list[AnyNumber]:
    """The norms for the rows of all filters, level after level."""
    rows, d = [row for value in bank.primal for row in rows_of(value)], bank.dilation
    if bank.kind == "orthogonal" and bank.certificate.perfect_reconstruction:
        return [Number(1)] * (levels * len(rows))
    exact = [[entry for entry in row if isinstance(entry, Laurent)] for row in rows]
    if bank.is_exact and _degree(exact) <= _EXACT_DEGREE:
        return [energy.sqrt() for energy in _energies(exact, d, levels)]
    enclosed = shared_numbers(_ball_norms, tuple(map(tuple, rows)), d, levels, digits=DEFAULT_DIGITS)
    return [enclosed(place) for place in range(levels * len(rows))]


def _ball_norms(rows: Sequence[Sequence[ScalarFilter]], dilation: int, levels: int) -> list[acb]:
    return [acb(energy.real.sqrt()) for energy in _energies(in_balls(rows), dilation, levels)]


def _lattice_norms(sides: LatticeSides, levels: int) -> list[list[Result]]:
    """The norms of a bank in several dimensions, which are exact.

    This is the recursion of `_energies`. Scalars commute, so each b·b* is made once, which halves the products.
    """
    dilation = sides.dilation
    if not dilation.is_expanding:
        raise InputError(f"the norms of the levels need a dilation that expands, and {dilation} does not")
    squares = [value * value.adjoint() * dilation.bands for value in sides.primal]
    gram, origin, norms = squares[0] ** 0, (0,) * dilation.dimension, list[list[Result]]()
    for _ in range(levels):
        progress("computing the norms")
        norms.append([(square * gram)[origin].sqrt() for square in squares])
        gram = (squares[0] * gram).cosets(dilation)[0]
    return norms


def _degree(rows: Mask[Laurent]) -> int:
    return compositum(entry._field for row in rows for entry in row).degree


def _energies(rows: Mask[P], dilation: int, levels: int) -> list[Number | acb]:
    """The squared norms, level after level, for the rows of all filters."""
    r, kind = len(rows[0]), type(rows[0][0])
    adjoints = [[entry.adjoint() for entry in row] for row in rows]
    gram = [[kind([int(i == j)]) for j in range(r)] for i in range(r)]
    energies = []
    for _ in range(levels):
        progress("computing the norms")
        columns = [times(gram, adjoint) for adjoint in adjoints]
        energies += [times([row], column)[0][0] * dilation for row, column in zip(rows, columns)]
        gram = [[entry.cosets(dilation)[0] * dilation for entry in times(columns[:r], row)] for row in rows[:r]]
    return energies


@extra_room()
def frame_bounds(bank: FilterBank) -> FrameBounds:
    """Proven bounds on the eigenvalues of P*·P over the unit circle, for the polyphase matrix of the primal filters."""
    if bank.is_lowpass_only:
        raise InputError(f"the bounds are those of a whole bank, which {command('complete', 'SOURCE')} makes")
    if bank.dual is None and bank.theta == 1 and bank.certificate.perfect_reconstruction:
        return FrameBounds(1.0, 1.0)
    check_limit("unknowns", (bank.bands * bank.multiplicity) ** 2, "a Gram matrix with {} entries")
    sides = on_lattice(bank)
    return _bounds_on_circle(bank) if sides is None else _bounds_on_torus(sides)


def _bounds_on_circle(bank: FilterBank) -> FrameBounds:
    with working_precision(128):
        gram = _polyphase_gram(bank)
        low, high = support(gram)
        taps: MatrixTaps = {(k,): acb_mat([[x[k] for x in row] for row in gram]) for k in range(low, high + 1)}
        least, greatest = extreme_eigenvalues(taps)

    def is_beyond(level: arb, sign: int) -> bool:
        for bits in rising_precision(128 + 32 * len(gram), tries=2):
            with working_precision(bits):
                rows = _polyphase_gram(bank)
                moved = [[(x - level * int(i == j)) * sign for j, x in enumerate(row)] for i, row in enumerate(rows)]
                if (answer := is_definite(moved)) is not None:
                    return answer
        return False

    return _proven_bounds(least, greatest, is_beyond)


@working_precision(128)
def _bounds_on_torus(sides: LatticeSides) -> FrameBounds:
    m = sides.dilation.bands
    taps: dict[Point, acb_mat] = defaultdict(lambda: acb_mat(m, m))
    for value in sides.primal:
        for (j, left), (k, right) in product(enumerate(value.cosets(sides.dilation)), repeat=2):
            for point, tap in (left.adjoint() * right).balls(128).items():
                taps[point][j, k] += tap * m

    def is_beyond(level: arb, sign: int) -> bool:
        return is_above_on_torus({point: tap * sign for point, tap in taps.items()}, level * sign)

    return _proven_bounds(*extreme_eigenvalues(taps), is_beyond)


@working_precision(128)
def _proven_bounds(least: float, greatest: float, is_beyond: Callable[[arb, int], bool]) -> FrameBounds:
    """Round estimates of the extreme eigenvalues outward, as far as it takes to prove them.

    `is_beyond` proves that every eigenvalue is above a ball, or with the sign -1 below it.
    """
    if not 0 < greatest < inf:
        raise LimitError("the bounds are past the range of floats")

    def proven(estimate: float, sign: int, rounding: str) -> float | None:
        for bound in dict.fromkeys(max(estimate - sign * margin * greatest, estimate / 2) for margin in _MARGINS):
            decimal = Context(_DIGITS, rounding).create_decimal(bound)
            if decimal > 0 and is_beyond(arb(str(decimal)).union(arb(float(decimal))), sign):
                return float(decimal)
        return None

    if (upper := proven(greatest, -1, ROUND_CEILING)) is None:
        raise LimitError("no bound on the eigenvalues could be proven")
    return FrameBounds(proven(least, 1, ROUND_FLOOR) or 0.0, upper)


def _polyphase_gram(bank: FilterBank) -> Mask[BallLaurent]:
    """P*·P at the working precision."""
    d = bank.dilation
    rows = [[part for entry in row for part in entry.cosets(d)] for f in bank.primal for row in in_balls(rows_of(f))]
    columns = list(zip(*rows))
    return [times(columns, [entry.adjoint() * d for entry in column]) for column in columns]
