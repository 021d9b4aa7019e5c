"""How large the values inside a scheme get, from the filters that its first steps compute, in balls."""

from collections.abc import Iterable, Iterator, Sequence

from flint import arb

from laurent._internal import BallLaurent
from numfield._internal import working_precision

from .steps import Chain

BallPass = tuple[int, BallLaurent]  # a pass's target, and its filter f as f(z²), which is how it acts on filters


def ball_passes(chain: Chain, precision: int) -> list[BallPass]:
    """A chain's passes in balls of so many bits."""
    passes = []
    for target, value in chain._passes:
        balls = BallLaurent(value.balls(precision), value.low)
        passes.append((target, (balls.real_part() if value.is_real else balls).upsample(2)))
    return passes


def partial_rows(passes: Iterable[BallPass], even: arb = 1, odd: arb = 1) -> Iterator[tuple[BallLaurent, BallLaurent]]:
    """The filters that give the even and the odd samples, at the start and after each pass."""
    rows = [BallLaurent([even]), BallLaurent([odd], 1)]
    yield rows[0], rows[1]
    for target, value in passes:
        rows[target] += value * rows[1 - target]
        yield rows[0], rows[1]


def _norm(value: BallLaurent) -> arb:
    return sum(map(abs, value.coefficients()), arb(0))


def partial_norms(passes: Sequence[BallPass], even: arb = 1, odd: arb = 1) -> list[list[arb]]:
    """The ℓ¹ norms of the filters of `partial_rows`."""
    norms = [[arb(even), arb(odd)]]
    for (target, _), rows in zip(passes, list(partial_rows(passes, even, odd))[1:]):
        norms.append([_norm(rows[k]) if k == target else norms[-1][k] for k in (0, 1)])
    return norms


@working_precision(128)
def error_growth(chain: Chain) -> float:
    """The factor by which a level can magnify the unit roundoff, to first order.

    A step with n taps errs by at most (n + 2)·u times the size of what it adds up, constants rounded too. That size is
    bounded by the ℓ¹ norms of the steps before it, and the error reaches the output through those after.
    """
    passes = ball_passes(chain, 64)
    scales = [abs(chain.scale[band].balls()[0]) for band in chain._parities]
    inputs = partial_norms(passes)
    outputs = partial_norms([(1 - target, value) for target, value in reversed(passes)], *scales)
    total = 2 * max((size * scale).upper() for size, scale in zip(inputs[-1], scales))
    for (target, value), before, after in zip(passes, inputs, outputs[-2::-1]):
        size = before[target] + _norm(value) * before[1 - target]
        total += (value.span // 2 + 3) * size * after[target]
    return float(total.upper())
