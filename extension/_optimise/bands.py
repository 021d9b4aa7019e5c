"""Where high-pass rows lie in frequency. These are floats, which only choose among proven banks.

The transforms and the eigenvectors are FLINT's and not NumPy's, so that every machine makes the same choice.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from flint import acb, acb_mat, arb

from filterbank._internal import TieredFilter
from laurent._internal import BallLaurent, inner_sum
from numfield._internal import current_precision, working_precision

Balls = Sequence[Sequence[BallLaurent]]


@dataclass(frozen=True, order=True)
class Passband:
    """The frequencies, as fractions of π, at which a row's response is largest and round which its energy lies."""

    peak: float
    centre: float


def in_balls(rows: Sequence[Sequence[TieredFilter]]) -> list[list[BallLaurent]]:
    """Rows of filters as balls of the working precision."""
    return [[BallLaurent(p.balls(current_precision()), p.low) for p in row] for row in rows]


@working_precision(53)
def band(row: Sequence[BallLaurent]) -> Passband:
    """The band of Σ|b(±ξ)|², summed over the entries of a row. A row that may be zero comes last."""
    half = max(128, 2 << max(p.span for p in row).bit_length())
    power = [0.0] * (half + 1)
    size = sum((p.energy() for p in row), arb(0)).sqrt()
    if not size > 0:
        return Passband(1, 1)
    for p in filter(None, row):
        values = acb.dft([(tap / size).mid() for tap in p.coefficients()] + [acb(0)] * (2 * half - p.span - 1))
        squares = [abs(complex(value)) ** 2 for value in values]
        power = [total + squares[k] + squares[-k] for k, total in enumerate(power)]
    centre = sum(k * x for k, x in enumerate(power)) / sum(power)
    top = max(power) * (1 - 1e-9)
    peak = min((k for k, x in enumerate(power) if x >= top), key=lambda k: abs(k - centre))
    return Passband(peak / half, centre / half)


def separation(bands: Sequence[Passband]) -> int:
    """How many neighbouring bands are apart: their peaks by a quarter of an even share, and their centres too."""
    gap = 1 / (4 * len(bands) + 4)
    return sum(b.peak - a.peak >= gap and b.centre > a.centre for a, b in pairwise(sorted(bands)))


def separating_directions(rows: Balls, metric: acb_mat | None = None) -> list[list[acb]]:
    """The mixings at which the energy's mean of cos ξ is stationary: nearly a cosine transform, for short filters."""
    cosine = BallLaurent([1, 0, 1], -1)
    left, right = [[p * cosine for p in row] for row in rows], [[p.adjoint() for p in row] for row in rows]
    form = acb_mat([[inner_sum(x, y)[0] for y in right] for x in left])
    form = (form if metric is None else metric * form).mid()
    is_real = all(x.imag.is_zero() for x in form.entries())
    vectors = []
    for vector in form.eig(left=True, algorithm="approx")[1].tolist():
        largest = max(vector, key=lambda x: abs(x).mid())
        vectors.append([(acb((x / largest).real) if is_real else x / largest).mid() for x in vector])
    return vectors
