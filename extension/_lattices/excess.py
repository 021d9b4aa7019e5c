"""A frequency that rules out a tight frame: one where |a|², summed over its m aliases, exceeds 1.

That is where the slack 1 - p·p* of the polyphase row is negative. A grid finds most. A dip between its points, such as
a saddle at 0 has, is found by descending in floats. The frequency is then rounded, and the sign there proven in balls.
"""

from fractions import Fraction
from itertools import product
from math import pi
from operator import mul

from flint import acb, fmpq

from filterbank._internal import lattice_excess, lattice_excess_message
from laurent import DilationMatrix, MultiLaurent
from numfield import ImpossibleError
from numfield._internal import Array, np, working_precision

Turns = tuple[Fraction, ...]  # a frequency over π
_SAMPLES = 20_000
_STARTS = 48
_FINEST = 30  # bits of a frequency


def require_no_excess(lowpass: MultiLaurent, slack: MultiLaurent, dilation: DilationMatrix) -> None:
    """Raise `ImpossibleError` if a frequency is found at which the slack of a low-pass is negative."""
    turns = lattice_excess(lowpass, dilation) or _dip(slack, dilation)
    if turns is not None:
        raise ImpossibleError(lattice_excess_message(turns, dilation))


@working_precision(256)
def _is_negative(real: MultiLaurent, turns: Turns) -> bool:
    """Whether a polynomial that is real on the torus is proven negative at a frequency."""
    angles = [fmpq(turn.numerator, turn.denominator) for turn in turns]
    terms = (tap * acb(-sum(map(mul, point, angles))).exp_pi_i() for point, tap in real.balls(256).items())
    return bool(sum(terms, acb()).real < 0)


def _dip(slack: MultiLaurent, dilation: DilationMatrix) -> Turns | None:
    """A frequency with few bits at which the slack is proven negative, near the lowest point that floats find."""
    angles = _lowest(slack)
    frequency = np.linalg.solve(np.array(dilation.tolist(), float).T, angles) / pi
    spread = slack.upsample(dilation)
    for bits in range(1, _FINEST):
        turns = tuple(Fraction(round(x * 2**bits), 2**bits) for x in frequency)
        if _is_negative(spread, turns):
            return turns
    return None


def _lowest(slack: MultiLaurent) -> Array:
    """The angles of about the least value, by a pattern search from the lowest points of a grid, and from near 0."""
    n, points = slack.dimension, np.array(slack.points(), float)
    taps = np.array([complex(tap) for tap in slack.terms().values()])

    def values(angles: Array) -> Array:
        phases = angles @ points.T  # the value at 0 is left out, so that small values near it keep their digits
        return np.asarray(np.sin(phases) @ taps.imag - 2 * np.sin(phases / 2) ** 2 @ taps.real)

    count = min(int(_SAMPLES ** (1 / n)), 8 * max(slack.shape))
    grid = np.array(list(product(range(count), repeat=n))) * (2 * pi / count)
    moves = np.array(list(product(range(-2, 3), repeat=n)), float)
    near = np.concatenate([moves * (pi / count / 4**k) for k in range(6)])
    near = near[near.any(axis=1)]
    flattest = near[np.argsort(values(near) / (near**2).sum(axis=1))[: _STARTS // 4]]
    starts = np.concatenate([grid[np.argsort(values(grid))[:_STARTS]], flattest])
    steps = np.concatenate([np.full(len(starts) - len(flattest), pi / count), abs(flattest).max(axis=1) / 4])
    for _ in range(40):
        tried = starts[:, None, :] + steps[:, None, None] * moves
        best = values(tried).argmin(axis=1)
        starts = tried[np.arange(len(starts)), best]
        steps = np.where(abs(moves[best]).max(axis=1) == 2, steps * 1.5, steps / 2)
    return np.asarray(starts[values(starts).argmin()])
