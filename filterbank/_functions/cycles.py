"""Why the shifts of a scalar φ are dependent, and the function underneath whose shifts are not (Jia and Wang; Ron).

Given a with a(1) = 1. Returns c and a₀ with a(z) = a₀(z)·c(z^d)/c(z), so that φ = Σ c[k]·φ₀(x - k), where the shifts
of φ₀ are linearly independent. φ and φ₀ are equally smooth, and φ^ has a 2π-periodic zero just where c has a zero
on the circle. A root of c is either the d-th power of d roots of a, or lies on one of Cohen's cycles under w → w^d,
whose other preimages are all roots of a. Greatest common divisors find both kinds.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from flint import acb, arb

from laurent import Laurent, gcd, z
from laurent._internal import sorted_roots, squarefree_part
from numfield._internal import abbreviate, working_precision

_MOST_SHOWN = 100  # roots, past which they are not worth finding


@dataclass(frozen=True)
class CycleReduction:
    """c, a₀, and what makes the shifts unstable, if anything does."""

    combination: Laurent
    lowpass: Laurent
    obstacle: str | None


def reduction(lowpass: Laurent, dilation: int) -> CycleReduction:
    """Take out every common zero of the cosets, and every cycle."""
    combination, obstacle = Laurent(1), None
    while True:
        factor = gcd(*lowpass.cosets(dilation))
        if factor.span:
            obstacle = obstacle or _common_zero_text(factor, dilation)
        elif (factor := _cycles(lowpass, dilation)).span:
            obstacle = obstacle or _cycle_text(factor, dilation)
        else:
            return CycleReduction(combination, lowpass, obstacle)
        lowpass, combination = lowpass * factor / factor.upsample(dilation), combination * factor / factor(1)


def _cycles(lowpass: Laurent, dilation: int) -> Laurent:
    """The greatest c with c(1) ≠ 0 such that c(z^d) divides a·c, for a low-pass whose cosets are coprime."""
    first, *others = (coset.upsample(dilation).shift(g) for g, coset in enumerate(lowpass.cosets(dilation)))
    factor = gcd(*(other - first for other in others))  # vanishes at w if a does at every other preimage of w^d
    factor /= (z - 1) ** factor.multiplicity(z - 1)
    while (smaller := gcd(factor, *(lowpass * factor).cosets(dilation))).span < factor.span:
        factor = smaller
    return factor


def _circle_roots(factor: Laurent, precision: int) -> list[acb]:
    return sorted_roots(squarefree_part(gcd(factor, factor.adjoint())), precision)[1]


def _turn(root: acb) -> arb:
    """ξ/2π in (0, 1), for a root exp(-iξ) other than 1."""
    return (1 - (-root).arg() / arb.pi()) / 2


def _common_zero_text(factor: Laurent, dilation: int) -> str | None:
    with working_precision(64):
        turns = [float(_turn(root)) for root in _circle_roots(factor, 64)]
    if not turns:
        return None
    return f"the low-pass vanishes at all the frequencies {2 * min(turns) / dilation:.6g}*pi + 2*pi*k/{dilation}"


def _cycle_text(factor: Laurent, dilation: int) -> str:
    if factor.span > _MOST_SHOWN:
        return f"Cohen's condition fails on cycles of {factor.span} frequencies in all"
    precision = 64 + 2 * factor.span * dilation.bit_length()
    with working_precision(precision):
        turn = min(map(_turn, _circle_roots(factor, precision)), key=arb.mid)
        length = next(n for n in count(1) if (turn * (dilation**n - 1)).contains_integer())
        start = Fraction(int((turn * (dilation**length - 1)).unique_fmpz()), dilation**length - 1)
    cycle = ", ".join(_frequency_text(2 * (start * dilation**n % 1)) for n in range(length))
    return f"Cohen's condition fails on the cycle of frequencies {abbreviate(cycle)}"


def _frequency_text(multiple: Fraction) -> str:
    top = "pi" if multiple.numerator == 1 else f"{multiple.numerator}*pi"
    return top if multiple.denominator == 1 else f"{top}/{multiple.denominator}"
