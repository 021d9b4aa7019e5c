"""What a chain of steps costs, and how large its values and its errors get."""

from dataclasses import dataclass, field

from numfield import Number
from numfield._internal import cached_property

from .._steps.headroom import headroom
from .._steps.integer import signed_digits
from .._steps.sizes import error_growth
from .._steps.steps import Chain, grouped_taps


@dataclass(frozen=True, repr=False)
class MeasuredChain(Chain):
    """A chain with the figures that are printed beside it. The public `Scheme` adds its methods to this."""

    distance: float | None = field(default=None, compare=False)

    @property
    def leak(self) -> Number:
        """What the steps leave of a constant 1 in the high band, before the scale: 0 if it has a vanishing moment."""
        return self._gains()[1]

    @cached_property
    def adders(self) -> int | None:
        """The adders for each pair of samples, with constants in canonical signed digits; None unless all are dyadic.

        Taps of one size in a step are summed first. The 1/2 that rounds a step is not counted.
        """
        groups = [group for value in self._filters for group in grouped_taps(value)]
        if not all(size.is_rational and int(size.as_fmpq().q).bit_count() == 1 for size, _ in groups):
            return None
        return sum(len(taps) - 1 + signed_digits(int(size.as_fmpq().p)) for size, taps in groups)

    @property
    def headroom(self) -> tuple[int, ...]:
        """For each step, the least h ≥ 0 such that what it stores is at most 2^h·max|x|, rounding apart.

        That holds for one level on a signal of any length, at its ends too. For hundreds of steps or taps, an h may be
        larger than it need be.
        """
        return self._headroom

    @cached_property
    def _headroom(self) -> tuple[int, ...]:  # under the public name, an old pickle may hold bits that ignore the ends
        return headroom(self)

    @cached_property
    def multiplications(self) -> int:
        """The multiplications for each pair of samples. ±1 is free, and taps of one size in a step share one."""
        steps = sum(size != 1 for value in self._filters for size, _ in grouped_taps(value))
        return steps + sum(factor.shift(-factor.low) not in (1, -1) for factor in self.scale)

    @property
    def additions(self) -> int:
        """The additions for each pair of samples."""
        return sum(len(value.terms()) for value in self._filters)

    @cached_property
    def largest_constant(self) -> float:
        """The largest modulus of a step's tap."""
        return max((abs(complex(ball.mid())) for value in self._filters for ball in value.balls(60)), default=0.0)

    @cached_property
    def error_growth(self) -> float:
        """A factor G such that, to first order, no output of one level is off by more than G·u·max|x|.

        Here u is the unit roundoff of the floats that the steps run in.
        """
        return error_growth(self)
