"""The one rule for saying that a table stands for a certain bank.

Either the bank rounds to the table; or a random table of that structure would come as near to any candidate with a
chance below `CHANCE`.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import factorial, fsum, log, prod

from .thresholds import CHANCE, DENSITY, ROUNDS


def rounds_to(gaps: Iterable[float], units: Iterable[float]) -> bool:
    """Whether numbers that are so far from the taps round to them."""
    return all(gap <= ROUNDS * unit for gap, unit in zip(gaps, units))


def free_parameters(taps: Iterable[float], distance: float) -> int:
    """How many parameters low-pass filters show at some distance: half their sizes, less one for the first sum rule.

    Taps that cannot be told from each other or from 0 count for nothing, since random filters are often like that.
    """
    sizes = sorted(abs(tap) for tap in taps if abs(tap) > DENSITY * distance)
    distinct = sum(larger - smaller > 2 * distance for smaller, larger in pairwise([0.0, *sizes]))
    return max(distinct // 2 - 1, 1)


def is_beyond_chance(distance: float, parameters: int) -> bool:
    """Whether a candidate is too near to be an accident. The distance is that of a tap, in a filter of norm 1."""
    return min(DENSITY * distance, 1.0) ** parameters < CHANCE


def joint_chance(chances: Sequence[float]) -> float:
    """The chance that so many independent events have as small a product of their chances, by Fisher's formula."""
    product = prod(chances)
    if not 0 < product < 1:
        return min(product, 1.0)
    return product * fsum((-log(product)) ** k / factorial(k) for k in range(len(chances)))
