"""What a scheme reads past the ends of a signal.

Mirrored about its end samples, a signal has bands that are mirrored likewise if the filters are symmetric and of odd
length. For filters of even length the mirrors stand half a sample further out, and the high band changes sign in them.
Either way n samples give n coefficients. The index functions here take whole numbers, or arrays of them.
"""

from typing import Literal, NamedTuple, TypeAlias, TypeVar

from laurent import Laurent
from numfield import ImpossibleError
from numfield._internal import Array, working_precision

from .steps import Chain, Pass

# Each half of the signal is periodic; or the mirrors are on the end samples; or they are beyond the end pairs.
Rule: TypeAlias = Literal["periodic", "whole", "paired"]
IndexOrArray = TypeVar("IndexOrArray", int, Array)
NO_SYMMETRY = "mirrored ends need symmetric filters, and these are not"


def fold(position: IndexOrArray, length: int) -> IndexOrArray:
    """The sample that stands at a position, with mirrors half a sample beyond the ends."""
    return (2 * length - 1 - abs(2 * (position % (2 * length)) - 2 * length + 1)) // 2


def _bounce(position: IndexOrArray, length: int) -> IndexOrArray:
    return length - 1 - abs(position % (2 * length - 2) - length + 1)


def place(rule: Rule, index: IndexOrArray, parity: int, length: int) -> IndexOrArray:
    """The position of sample `index` of the even (0) or the odd (1) half, in a signal of two samples or more."""
    if rule == "periodic":
        return 2 * (index % ((length + 1 - parity) // 2)) + parity
    if rule == "whole":
        return _bounce(2 * index + parity, length)
    position = fold(2 * index, length) // 2 * 2 + parity
    return position - 2 * (position // length)  # a last pair with no odd sample has the sign 0


def turn(rule: Rule, index: IndexOrArray, parity: int, length: int) -> IndexOrArray:
    """The sign with which that sample is read."""
    if rule == "paired" and parity:
        return fold(2 * index + 1, length) - fold(2 * index, length)
    return index * 0 + 1


class MirroredKernel(NamedTuple):
    """The periodic `kernel`, run on a signal with `reach` mirrored pairs at each end, gives the mirrored transform.

    Its powers of z centre coefficient n of each band on sample 2n + parity, or on the pair (2n, 2n + 1).
    """

    kernel: Chain
    rule: Rule
    parities: tuple[int, int]
    reach: int

    def source(self, position: IndexOrArray, length: int) -> IndexOrArray:
        """The sample of the signal that stands at a position."""
        return fold(position, length) if self.rule == "paired" else _bounce(position, length)


def mirror_of(chain: Chain) -> MirroredKernel:
    """How to run a scheme with mirrored ends. One whose filters are not symmetric is refused."""
    if not chain._gains()[0]:
        raise ImpossibleError("mirrored ends need a low-pass, and the first filter sums to 0")
    if chain.is_symmetric:
        low, high = (2 * parity for parity in chain._parities)
    else:
        low, high = (_twice_centre(row, chain.digits, sign) for row, sign in zip(chain._unscaled(), (1, -1)))
    if low % 4 == 3:
        raise ImpossibleError("mirrored ends need filters of even length to be centred between samples 2n and 2n + 1")
    first, second = (factor.shift(-factor.low - centre // 4) for factor, centre in zip(chain.scale, (low, high)))
    reach = sum(max(-value.low, value.high) for value in chain._filters) + max(abs(first.low), abs(second.low))
    kernel = Chain(chain.steps, (first, second), chain.digits)
    return MirroredKernel(kernel, "paired" if low % 2 else "whole", (1, 0) if low % 4 == 2 else (0, 1), reach)


@working_precision(64)
def _twice_centre(row: Laurent, digits: int | None, sign_if_even: int) -> int:
    """Twice the centre of a filter's symmetry, which rounded constants keep only as far as their digits go."""
    sizes = [abs(tap) for tap in row.balls()]
    centre = 2 * row.low + round(float(2 * sum(k * size for k, size in enumerate(sizes)) / sum(sizes)))
    error = row - row.reflect().shift(centre) * (sign_if_even if centre % 2 else 1)
    allowed = 0 if digits is None else sum(sizes) / 10 ** max(digits - 3, 2)
    if error and not all(abs(tap) < allowed for tap in error.balls()):
        raise ImpossibleError(NO_SYMMETRY)
    return centre


def integer_rules(chain: Chain) -> list[Rule]:
    """The rule of each pass of the integer form, which is lossless whatever they are.

    Symmetric steps, and Haar's steps followed by antisymmetric ones, give the mirrored transform itself. With other
    first steps its determinant is not ±1, so that no lossless form has it: those read the nearest mirrored sample of
    the half that they need, which keeps a constant signal's bands constant.
    """
    passes = chain._passes
    if chain.is_symmetric or not chain.mirrored:
        return ["whole" if chain.is_symmetric else "periodic"] * len(passes)
    mirror, first = mirror_of(chain), len(passes)
    if mirror.rule == "paired" and chain._parities == (0, 1) and not any(f.low for f in mirror.kernel.scale):
        while first and not passes[first - 1].filter + passes[first - 1].filter.reflect():
            first -= 1
        if first == 2 and passes[0] == Pass(1, Laurent(-1)) and passes[1].filter + passes[1].filter.reflect() == 1:
            first = 0
    return ["whole" if k < first else "paired" for k in range(len(passes))]
