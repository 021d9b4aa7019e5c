"""Filters whose field is too large to build, known through enclosures at any precision."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from flint import acb, arb

from laurent import Laurent, Symmetry
from numfield import Number
from numfield._internal import (
    NumberLike,
    current_precision,
    import_on_demand,
    require_index,
    require_integer,
    rising_precision,
    working_precision,
)

from .decimals import DEFAULT_DIGITS, UNDECIDED_BITS, brief_taps, decimal_text, in_latex

if not import_on_demand(globals()):
    from .number import EnclosedNumber

# From a working precision to enclosures of the taps.
Enclosure: TypeAlias = Callable[[int], Sequence[arb | acb]]


@dataclass(frozen=True, repr=False)
class EnclosedFilter:
    """A scalar filter whose field is too large to build, and whose taps can be had to any number of proven digits.

    The banks of `family` and `complete` hold such filters. Their taps are read as those of a `Laurent` are.

    Attributes
    ----------
    low, high : int
        The lowest and the highest power.
    rules : int
        The order of its sum rules (a low-pass) or of its zero at 1 (a high-pass), known from how it was made.
    is_real : bool
        Whether every tap is real.

    Examples
    --------
    >>> from exactwave import family
    >>> lowpass = family("db10").lowpass
    >>> lowpass.support, lowpass[0].decimal(25)
    ((0, 19), '0.01885857879612068888528189')
    """

    low: int
    high: int
    rules: int
    _enclose: Enclosure = field(repr=False)
    _symmetry: Symmetry | None = field(default=None, repr=False)
    is_real: bool = field(default=True, repr=False)
    __iter__ = None  # like a `Laurent` it is no sequence, since every power has a tap

    def __repr__(self) -> str:
        return f"<EnclosedFilter: {brief_taps(self)}>"

    def __getitem__(self, power: int) -> EnclosedNumber:
        return EnclosedNumber(_TapBall(self, require_index("a tap's power", power)))

    def __call__(self, point: NumberLike | str) -> EnclosedNumber:
        """Evaluate the filter at an exact number."""
        value, (*lower, total) = Number(point), self.coefficients()
        for tap in reversed(lower):
            total = total * value + tap
        return total * value**self.low

    def __format__(self, spec: str) -> str:
        if not spec:
            return str(self)
        return format(Laurent([tap._stand_in_for(spec) for tap in self.coefficients()], self.low), spec)

    def latex(self, digits: int = DEFAULT_DIGITS) -> str:
        """Write the filter in LaTeX, without dollar signs, correctly rounded to so many significant digits."""
        return in_latex(decimal_text(self, digits))

    def coefficients(self) -> list[EnclosedNumber]:
        """List the taps from `low` to `high`."""
        return [self[power] for power in range(self.low, self.high + 1)]

    @property
    def span(self) -> int:
        """The highest power less the lowest."""
        return self.high - self.low

    @property
    def support(self) -> tuple[int, int]:
        """The lowest and the highest power."""
        return self.low, self.high

    def symmetry(self) -> Symmetry | None:
        """Give the symmetry type, if there is one."""
        return self._symmetry

    def balls(self, precision: int = 64) -> list[acb]:
        """Enclose in Arb balls the taps from `low` to `high`, each to so many bits.

        A tap that may be 0 has no leading bit. Its ball is then a very small one round 0.
        """
        first, precision = 128, require_integer("precision", precision, 1)
        while first < precision + 32:  # few distinct precisions, so that they are computed once
            first += max(128, first // 256 * 64)
        for bits in rising_precision(first):
            taps = self._enclose(bits)
            with working_precision(bits):
                balls, tiny = [acb(tap) for tap in taps], arb(2) ** -(precision + UNDECIDED_BITS)
                if all(tap.rel_accuracy_bits() >= precision or (tap.contains(0) and abs(tap) < tiny) for tap in taps):
                    break
        return balls

    def flipped(self, power: int, sign: int = 1) -> EnclosedFilter:
        """Make the high-pass with taps sign·(-1)^k·conj(a[power - k])."""
        power, sign = require_index("power", power), require_index("sign", sign)
        low, kind = power - self.high, self._symmetry
        mirrored = kind and Symmetry(kind.sign * (-1) ** (kind.power % 2), 2 * power - kind.power)
        return EnclosedFilter(
            low, power - self.low, self.rules, _Flip(self._enclose, sign * (-1) ** (low % 2)), mirrored, self.is_real
        )


@dataclass(frozen=True)
class _TapBall:
    filter: EnclosedFilter
    power: int

    def __call__(self) -> acb:
        if not self.filter.low <= self.power <= self.filter.high:
            return acb(0)
        return self.filter.balls(current_precision())[self.power - self.filter.low]


@dataclass(frozen=True)
class _Flip:
    enclose: Enclosure
    first_sign: int

    def __call__(self, precision: int) -> list[arb | acb]:
        taps = self.enclose(precision)[::-1]
        with working_precision(precision + 64):
            return [acb(tap).conjugate() * (self.first_sign * (-1) ** k) for k, tap in enumerate(taps)]
