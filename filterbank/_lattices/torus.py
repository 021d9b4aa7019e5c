"""The sign of a real trigonometric polynomial F(ξ) = Σ F[k]·exp(-ik·ξ) in several variables, from a grid of balls.

The gradient vanishes where F is least. So on a grid of step h some point has at most that value plus
(h²/8)·Σ |F[k]|·‖k‖₁², which proves F > 0 once the grid is fine enough.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product

from flint import acb, acb_mat, arb, fmpq

from laurent import DilationMatrix, MultiLaurent
from laurent._internal import Box, Point, transformed
from numfield._internal import progress, working_precision

from .identity import lattice_gram
from .moments import contracted

_FIRST_GRID = 12  # it has the halves, thirds and quarters of a turn, where the zeros of symmetric filters lie
_MOST_POINTS = 120_000


def _grids(taps: Mapping[Point, acb], most: int) -> Iterator[tuple[int, list[arb]]]:
    """Yield n and F on the grid of step 2π/n, for finer and finer grids of at most so many points."""
    box = Box.around(taps)
    cells = [taps.get(point, 0) for point in box.points()]
    count = _FIRST_GRID
    while count ** len(box.shape) <= most:
        progress("sampling the torus")
        turns = [acb(fmpq(-2 * j, count)).exp_pi_i() for j in range(count)]
        factors = [
            acb_mat([[turns[k * j % count] for j in range(count)] for k in range(low, low + size)])
            for low, size in zip(*box)
        ]
        yield count, [value.real for value in contracted(cells, factors)]
        count *= 2


@working_precision(64)
def least_sign(taps: Mapping[Point, acb]) -> int | None:
    """Return 1 if F is proven positive at every frequency, -1 if it is proven negative at one, and else None."""
    curvature = sum(abs(tap) * sum(map(abs, point)) ** 2 for point, tap in taps.items())
    for count, values in _grids(taps, _MOST_POINTS):
        least = min(value.lower() for value in values)
        if least > curvature * (arb.pi() / count) ** 2 / 2:
            return 1
        if any(value < 0 for value in values):
            return -1
    return None


@working_precision(128)
def lattice_excess(lowpass: MultiLaurent, dilation: DilationMatrix) -> tuple[Fraction, ...] | None:
    """Return t such that |a|², summed over the m aliases of the frequency π·t, is proven to exceed 1.

    Then no tight frame has this low-pass. None if a grid has no such point, which proves nothing.
    """
    slack = 1 - lattice_gram(lowpass, lowpass, dilation)
    if not slack:
        return None
    for count, values in _grids(slack.balls(128), _MOST_POINTS // 8):
        value, place = min(zip((value.upper() for value in values), product(range(count), repeat=dilation.dimension)))
        if value < 0:  # at ξ = 2π·place/count, which is Mᵀ times the frequency
            turns = transformed(dilation.transpose().scaled_inverse, place)
            return tuple(Fraction(2 * x, count * dilation.bands) % 2 for x in turns)
    return None


def lattice_excess_message(turns: tuple[Fraction, ...], dilation: DilationMatrix) -> str:
    """Say why no tight frame has a low-pass, given what `lattice_excess` found."""
    return (
        f"no tight frame has this low-pass: the sum of |a|^2 over the {dilation.bands} shifts exceeds 1 "
        f"at the frequency pi*({', '.join(map(str, turns))})"
    )
