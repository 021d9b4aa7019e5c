"""The integer-to-integer form of a step: add floor(Σ tap·sample + 1/2), in integer arithmetic."""

from collections.abc import Sequence
from math import floor, lcm
from typing import NamedTuple

from numfield import InputError, Number

from .ends import Rule, integer_rules
from .steps import Chain

_FIXED_POINT = 2**24
INT64_MAX = 2**63 - 1


class IntegerPass(NamedTuple):
    """The taps are numerators/denominator, by their powers."""

    target: int
    numerators: dict[int, int]
    denominator: int
    rule: Rule

    @property
    def weight(self) -> int:
        """The most by which the sum of products exceeds the largest sample."""
        return sum(map(abs, self.numerators.values()))


def integer_passes(chain: Chain) -> list[IntegerPass]:
    """The taps exactly, if they have `bits` or a small denominator; else rounded to multiples of 2^-24."""
    passes = []
    for (target, value), rule in zip(chain._passes, integer_rules(chain)):
        if not value.is_real:
            raise InputError("a scheme with complex constants has no integer form")
        taps = value.terms()
        denominator = lcm(*(int(tap.as_fmpq().q) if tap.is_rational else _FIXED_POINT + 1 for tap in taps.values()))
        if chain.bits is None:
            denominator = min(denominator, _FIXED_POINT)
        numerators = {k: floor(tap * denominator + Number(1) / 2) for k, tap in taps.items()}
        passes.append(IntegerPass(target, {k: c for k, c in numerators.items() if c}, denominator, rule))
    return passes


class Int64Range(NamedTuple):
    """In 64 bits, no pass overflows on values up to ±`cap`, and samples up to ±`safe` lead to no larger ones."""

    cap: int
    safe: int


def int64_range(passes: Sequence[IntegerPass]) -> Int64Range | None:
    """The range at any length and with any rule at the ends; None if 64 bits do not even hold the constants."""
    # A sum is at most weight·cap + denominator/2, and a new value at most cap more than that.
    cap = min(((INT64_MAX - step.denominator) // (step.weight + 1) for step in passes), default=INT64_MAX)
    if cap < 1:
        return None
    safe = 1 << (cap.bit_length() - 1)
    while safe and _largest(passes, safe) > cap:
        safe //= 2
    return Int64Range(cap, safe)


def _largest(passes: Sequence[IntegerPass], sample: int) -> int:
    bounds = [sample, sample]
    for step in passes:
        bounds[step.target] += (step.weight * bounds[1 - step.target] + step.denominator // 2) // step.denominator
    return max(bounds)


def signed_digits(number: int) -> int:
    """The number of non-zero digits in the canonical signed-digit form, which is the least of any.

    >>> [signed_digits(n) for n in (7, 8, 11, -85)]
    [2, 1, 3, 4]
    """
    return (3 * abs(number) ^ abs(number)).bit_count()
