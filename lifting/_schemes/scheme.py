"""Lifting schemes: their product, what they cost, and the ways to run them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar, overload

from filterbank import Decomposition
from filterbank._internal import Band, Samples, ScalarFilter, rounded
from laurent import Laurent, LaurentMatrix, z
from laurent._internal import tidy
from numfield import ImpossibleError, InputError, Number
from numfield._internal import Array, abbreviate, cached_property, certify, require_integer

from .._code.emit import emit
from .._running.run import decompose_with, recompose_with
from .._steps.ends import mirror_of
from .._steps.headroom import headroom
from .._steps.integer import signed_digits
from .._steps.sizes import error_growth
from .._steps.steps import Chain, Step, grouped_taps

B = TypeVar("B", bound=Band)
NO_GAIN = "JPEG 2000's scale needs a low-pass, and the first filter sums to 0"
_MOST_BITS = 256


def check_bits(bits: int) -> int:
    """Check a number of fractional bits."""
    if require_integer("bits", bits, 0) > _MOST_BITS:
        raise InputError(f"bits must be at most {_MOST_BITS}; it is {abbreviate(bits, 20)}")
    return int(bits)


@dataclass(frozen=True)
class Scheme(Chain):
    """From s[n] = x[2n] and d[n] = x[2n + 1]: the steps in order, then a monomial for each of s and d. z advances.

    `digits` is None if the constants are exact, and else says to how many digits they are correctly rounded.
    `mirrored` says that `wavedec` and the code mirror a signal at its ends. If `bits` is set, the step constants are
    multiples of 2^-bits, and `distance` bounds the largest error of a tap against the filters that they stand for.
    """

    distance: float | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.mirrored:
            mirror_of(self)
        if self.bits is not None:
            unit = 2 ** check_bits(self.bits)
            for tap in (tap for value in self._filters for tap in value.coefficients()):
                if not tap.is_rational or unit % tap.as_fmpq().q:
                    raise InputError(f"the constant {abbreviate(tap, 40)} is no multiple of 2^-{self.bits}")

    def analysis(self) -> tuple[Laurent, Laurent]:
        """The two analysis filters that the steps and the scale compute."""
        low, high = (
            tidy((row * factor.upsample(2) / Laurent.sqrt_of(2)).conjugate())
            for row, factor in zip(self._unscaled(), self.scale)
        )
        return low, high

    def factors(self) -> list[LaurentMatrix]:
        """The matrix factorisation: the scale, then the steps from the last, as they multiply."""
        return [LaurentMatrix.diagonal(self.scale), *(step.matrix() for step in reversed(self.steps))]

    def matrix(self) -> LaurentMatrix:
        """The product: the analysis polyphase matrix, with its coefficients conjugated."""
        s, d = LaurentMatrix.identity(2).rows
        for step in self.steps:
            if step.filter is None:
                s, d = d, s
            elif step.kind == "predict":
                d = tuple(x + step.filter * y for x, y in zip(d, s))
            else:
                s = tuple(x + step.filter * y for x, y in zip(s, d))
        return LaurentMatrix([[entry * factor for entry in row] for row, factor in zip((s, d), self.scale)])

    def with_constant_scale(self, forms: Sequence[int] | None = None) -> Scheme:
        """The same product with the power of z in s's scale turned into steps, by Maslen and Abbott's (15).

        Each z takes four steps, in form 1 (the default) or 2. The power in the determinant stays with d.
        """
        power = self.scale[0].low
        forms = [1] * abs(power) if forms is None else list(forms)
        if len(forms) != abs(power) or not set(forms) <= {1, 2}:
            raise InputError(f"this scale needs {abs(power)} forms, each 1 or 2")
        x, one = z ** (1 if power > 0 else -1), Laurent(1)
        rewritings = {
            1: [("predict", x - x * x), ("update", -1 / x), ("predict", x - 1), ("update", one)],
            2: [("update", -one), ("predict", 1 - 1 / x), ("update", x), ("predict", x**-2 - 1 / x)],
        }
        steps = (*self.steps, *(Step(*pair) for form in forms for pair in rewritings[form]))
        result = replace(self, steps=steps, scale=(self.scale[0].shift(-power), self.scale[1].shift(power)))
        certify(result.matrix() == self.matrix(), "the rewriting of the scale")
        return result

    def with_mirrored_ends(self) -> Scheme:
        """The same scheme, for signals of any length that are mirrored at their ends. The filters must be symmetric."""
        return replace(self, mirrored=True)

    def with_jpeg2000_scale(self) -> Scheme:
        """The same steps with the scales 1/K and K, where K is what they make of a constant 1 in the low band."""
        gain = self._gains()[0]
        if not gain:
            raise ImpossibleError(NO_GAIN)
        low, high = (Laurent(factor, old.low) for factor, old in zip((1 / gain, gain), self.scale))
        return replace(self, scale=(low, high))._rounded(self.digits)

    def _rounded(self, digits: int | None) -> Scheme:
        if digits is None:
            return self
        steps = tuple(Step(step.kind, rounded(step.filter, digits)) if step.filter else step for step in self.steps)
        low, high = (rounded(factor, digits) for factor in self.scale)
        return Scheme(steps, (low, high), digits, self.mirrored)

    @property
    def leak(self) -> Number:
        """What the steps leave of a constant 1 in the high band, before the scale: 0 if it has a vanishing moment."""
        return self._gains()[1]

    @cached_property
    def adders(self) -> int | None:
        """For each pair of samples, with each constant in canonical signed digits; None unless all are dyadic.

        FieldTaps of one size in a step are summed first. The 1/2 that rounds a step is not counted.
        """
        groups = [group for value in self._filters for group in grouped_taps(value)]
        if not all(size.is_rational and int(size.as_fmpq().q).bit_count() == 1 for size, _ in groups):
            return None
        return sum(len(taps) - 1 + signed_digits(int(size.as_fmpq().p)) for size, taps in groups)

    @cached_property
    def headroom(self) -> tuple[int, ...]:
        """For each step, the least h ≥ 0 such that what it stores is at most 2^h·max|x|, rounding apart."""
        return headroom(self)

    @cached_property
    def multiplications(self) -> int:
        """For each pair of samples. A constant ±1 is free, and taps of one size in a step share one."""
        steps = sum(size != 1 for value in self._filters for size, _ in grouped_taps(value))
        return steps + sum(factor.shift(-factor.low) not in (1, -1) for factor in self.scale)

    @property
    def additions(self) -> int:
        """For each pair of samples."""
        return sum(len(value.terms()) for value in self._filters)

    @cached_property
    def largest_constant(self) -> float:
        """The largest modulus of a step's tap."""
        return max((abs(complex(ball.mid())) for value in self._filters for ball in value.balls(60)), default=0.0)

    @cached_property
    def error_growth(self) -> float:
        """G such that, to first order, no output of one level is off by more than G·u·max|x| for the unit roundoff u.

        A step with n taps errs by at most (n + 2)·u times the size of what it adds up, constants rounded too. That
        size is bounded by the ℓ¹ norms of the steps before it, and the error reaches the output through those after.
        """
        return error_growth(self)

    @overload
    def wavedec(
        self, signal: Array, levels: int = 1, axis: int = -1, integer: bool = False
    ) -> Decomposition[Array]: ...

    @overload
    def wavedec(self, signal: Samples, levels: int = 1, axis: int = -1, integer: bool = False) -> Decomposition: ...

    def wavedec(self, signal: Samples, levels: int = 1, axis: int = -1, integer: bool = False) -> Decomposition:
        """Analyse a signal: exactly for a list of exact numbers, else along an array's axis.

        The ends are periodic unless the scheme is `mirrored`. `integer=True` maps integers of any length to as many
        integers: it rounds each step and leaves out the scale. Symmetric steps then always mirror, as in JPEG 2000.
        """
        return decompose_with(self, signal, levels, axis, integer)

    def waverec(self, decomposition: Decomposition[B], integer: bool = False) -> B:
        """The signal that `wavedec` analysed."""
        return recompose_with(self, decomposition, integer)

    def emit(self, language: str, name: str = "lifting", digits: int = 17) -> str:
        """Forward, inverse and integer-to-integer code in "c", "fortran", "python", "mathematica" or "latex"."""
        return emit(self, language, name, digits)


@dataclass(frozen=True)
class Lifting(Sequence[Scheme]):
    """Schemes for one pair of `analysis` filters. `digits` is None if the constants are exact.

    `notes` are remarks on how the source was read and the schemes were made.
    """

    analysis: tuple[ScalarFilter, ScalarFilter]
    schemes: tuple[Scheme, ...]
    digits: int | None = None
    name: str | None = None
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    # Of one that was read: whether the filters came from the steps, and to how many places decimals give them.
    _steps_alone: bool = field(default=False, compare=False, repr=False)
    _places: int | None = field(default=None, compare=False, repr=False)

    @property
    def exact(self) -> bool:
        """Whether the constants are exact, and not correctly rounded decimals."""
        return self.digits is None

    @overload
    def __getitem__(self, index: int) -> Scheme: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[Scheme, ...]: ...

    def __getitem__(self, index: int | slice) -> Scheme | tuple[Scheme, ...]:
        return self.schemes[index]

    def __len__(self) -> int:
        return len(self.schemes)
