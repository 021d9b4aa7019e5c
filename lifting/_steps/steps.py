"""Lifting steps, and the bare chain of them that is run and written as code."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, NamedTuple

from laurent import Laurent, LaurentMatrix, z
from laurent._internal import BallLaurent
from numfield import InputError, Number
from numfield._internal import (
    abbreviate,
    cached_property,
    require_flags,
    require_integer,
    require_type,
    working_precision,
)

KINDS = ("predict", "update", "swap")

if TYPE_CHECKING:  # for a checker, a bare `Step` has a `Laurent` for its filter
    from typing_extensions import TypeVar

    F = TypeVar("F", covariant=True, default=Laurent)
else:
    from typing import TypeVar

    F = TypeVar("F")


@dataclass(frozen=True)
class Step(Generic[F]):
    """One lifting step on the even samples s and the odd samples d.

    Parameters
    ----------
    kind : {"predict", "update", "swap"}
        "predict" is d += filter·s, "update" is s += filter·d, and "swap" exchanges s and d.
    filter : Laurent, optional
        The filter, in which z advances: (z·s)[n] = s[n + 1]. A swap has none.

    Raises
    ------
    InputError
        If the kind is unknown, or does not fit the presence of a filter.

    Examples
    --------
    >>> Step("predict", -(1 + z) / 2).matrix().to_strings()
    [['1', '0'], ['(-z - 1)/2', '1']]
    """

    kind: str
    filter: F | None = None

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"a step must be predict, update or swap; it is {abbreviate(repr(self.kind), 40)}")
        if (self.filter is None) != (self.kind == "swap"):
            raise InputError("a swap takes no filter, and a predict or an update needs one")

    def matrix(self: Step[Laurent]) -> LaurentMatrix:
        """The step as a matrix that acts on the column (s, d)."""
        if self.filter is None:
            return LaurentMatrix([[0, 1], [1, 0]])
        return LaurentMatrix([[1, 0], [self.filter, 1]] if self.kind == "predict" else [[1, self.filter], [0, 1]])


class Pass(NamedTuple):
    """A step done in place: the even (0) or the odd (1) samples get the filter of the others added."""

    target: int
    filter: Laurent


@dataclass(frozen=True)
class Chain:
    """Steps in order, then a scale. The public `Scheme` adds its methods to this."""

    steps: tuple[Step, ...]
    scale: tuple[Laurent, Laurent]
    digits: int | None = None
    mirrored: bool = False
    bits: int | None = None

    def __post_init__(self) -> None:
        require_type("steps", self.steps, Sequence, "a tuple of Steps")
        for step in self.steps:
            require_type("each of the steps", step, Step, "a Step")
            require_type("a step's filter", step.filter, Laurent | None, "a Laurent")
        require_type("scale", self.scale, Sequence, "a pair of Laurent monomials")
        if len(self.scale) != 2 or not all(isinstance(f, Laurent) and f.is_monomial for f in self.scale):
            raise InputError("a scheme's scale must be two non-zero monomials")
        if self.digits is not None:
            require_integer("digits", self.digits, 1)
        require_flags(mirrored=self.mirrored)

    def inverse(self) -> tuple[tuple[Laurent, Laurent], tuple[Step, ...]]:
        """Give the synthesis: a scale to apply first, and then steps."""
        steps = tuple(Step(step.kind, None if step.filter is None else -step.filter) for step in reversed(self.steps))
        return (1 / self.scale[0], 1 / self.scale[1]), steps

    @property
    def _filters(self) -> list[Laurent]:
        return [step.filter for step in self.steps if step.filter]

    @property
    def _passes(self) -> list[Pass]:
        """The steps that change something. A swap only changes which samples are called s."""
        passes, low = [], 0
        for step in self.steps:
            if step.filter is None:
                low = 1 - low
            elif step.filter:
                passes.append(Pass(1 - low if step.kind == "predict" else low, step.filter))
        return passes

    @property
    def _parities(self) -> tuple[int, int]:
        """Where the passes leave the low band and the high one."""
        return (1, 0) if sum(step.filter is None for step in self.steps) % 2 else (0, 1)

    def _unscaled(self) -> tuple[Laurent, Laurent]:
        """The two filters h that the steps compute before the scale: band[n] = Σ h[k]·x[2n + k]."""
        rows = [Laurent(1), z]
        for target, value in self._passes:
            rows[target] += value.upsample(2) * rows[1 - target]
        low, high = self._parities
        return rows[low], rows[high]

    @cached_property
    @working_precision(256)
    def _float_filters(self) -> tuple[tuple[int, tuple[complex, ...]], ...]:
        """The lowest power and the taps of each filter, after the scale. Balls spare the field of all the constants."""
        rows = [BallLaurent([1]), BallLaurent([1], 1)]
        for target, value in self._passes:
            rows[target] += value.upsample(2) * rows[1 - target]
        scaled = (rows[parity] * factor.upsample(2) for parity, factor in zip(self._parities, self.scale))
        return tuple((row.low, tuple(map(complex, row.coefficients()))) for row in scaled)

    def _gains(self) -> tuple[Number, Number]:
        """What the steps make of a constant 1 in the two bands, before the scale."""
        gains = [Number(1), Number(1)]
        for target, value in self._passes:
            gains[target] += value(1) * gains[1 - target]
        low, high = self._parities
        return gains[low], gains[high]

    def _low_gain(self) -> Laurent:
        """What the steps and the scale make of a constant 1 in the low band. A constant, with any root kept apart."""
        return self.scale[0].shift(-self.scale[0].low) * self._gains()[0]

    @property
    def is_real(self) -> bool:
        """Whether all constants are real."""
        return all(value.is_real for value in (*self._filters, *self.scale))

    @property
    def is_symmetric(self) -> bool:
        """Whether every step is symmetric about the sample that it changes, as JPEG 2000's steps are."""
        return all(value == value.reflect().shift(2 * target - 1) for target, value in self._passes)


def grouped_taps(value: Laurent) -> list[tuple[Number, list[tuple[int, int]]]]:
    """A filter as Σ size·(Σ sign·z^power), with taps that differ only in sign under one size."""
    groups: list[tuple[Number, list[tuple[int, int]]]] = []
    for power, tap in value.terms().items():
        tap, sign = (-tap, -1) if tap.is_real and tap < 0 else (tap, 1)
        group = next((group for group in groups if group[0] == tap), None)
        if group is None:
            groups.append((tap, [(sign, power)]))
        else:
            group[1].append((sign, power))
    return groups
