"""The one kind of step that paraunitary extension takes, applied to rows with little arithmetic on large numbers."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_poly, fmpz

from laurent import Laurent
from laurent._internal import LaurentRow, dot
from numfield import Number
from numfield._internal import common_denominator

# With t = z or 1/z by the direction: 1/t - 1; and the even and the odd part of twice that.
_BACK = {1: Laurent([1, -1], -1), -1: Laurent([-1, 1])}
_EVEN = Laurent([1, -2, 1], -1)
_ODD = {1: Laurent([1, 0, -1], -1), -1: Laurent([-1, 0, 1], -1)}
_ZERO = Laurent()


@dataclass(frozen=True)
class ProjectionStep:
    """I + (1/t - 1)·π, where row·π = gain·(row·covector)·vector; with the `signs` J, plus (t - 1)·J·π·J."""

    vector: LaurentRow
    covector: LaurentRow
    gain: Number
    signs: Sequence[int] | None


Step = ProjectionStep  # its name in the pickles of earlier releases


def apply(steps: Sequence[ProjectionStep], row: LaurentRow, direction: int = 1) -> LaurentRow:
    """A non-zero row times the steps in order; or, for the direction -1, times the inverse of their product.

    The row is kept integral, with one gcd for each step. Of a row with symmetry only the upper half is carried.
    """
    signs = steps[0].signs if steps else None
    if not signs:
        return _applied(steps[::direction], row, direction, 1)
    own = next(sign if entry == entry.reflect() else -sign for entry, sign in zip(row, signs) if entry)
    upper = _applied(steps[::direction], [*map(_upper, row)], direction, own)
    return [_whole(entry, own * sign) for entry, sign in zip(upper, signs)]


def _applied(steps: Sequence[ProjectionStep], row: LaurentRow, direction: int, own_sign: int) -> LaurentRow:
    """A row, or the upper half of one of the given sign, after the steps with t = z^direction."""
    scale = fmpq(1)
    for step in steps:
        size, row = _integral(row)
        amounts = [amount * step.gain for amount in _amounts(step, row, direction, own_sign)]
        denominator = common_denominator(part for amount in amounts for part in amount._parts)
        amounts, scale = [amount * denominator for amount in amounts], scale * size / denominator
        sides = step.signs or [1] * len(row)
        row = [entry * denominator + amounts[side < 0] * x for entry, side, x in zip(row, sides, step.vector)]
    size, row = _integral(row)
    return [entry * (scale * size) for entry in row]


def _amounts(step: ProjectionStep, row: LaurentRow, direction: int, own_sign: int) -> list[Laurent]:
    """The multiple of its vector that a step adds, but for its gain; with symmetry, one for each sign of column."""
    if not step.signs:
        return [dot(row, step.covector) * _BACK[direction]]
    sums = []
    for side in (1, -1):
        part = [entry if sign == side else _ZERO for entry, sign in zip(row, step.signs)]
        sums.append(_whole(dot(part, step.covector), own_sign * side))
    (plus, minus), odd = sums, _ODD[direction]
    return [_upper(plus * _EVEN + minus * odd), _upper(plus * odd + minus * _EVEN)]


def _upper(entry: Laurent) -> Laurent:
    return entry.section(0, entry.high)


def _whole(upper: Laurent, sign: int) -> Laurent:
    return upper + upper.section(1, upper.high).reflect() * sign


def _integral(row: LaurentRow) -> tuple[fmpq, LaurentRow]:
    """A row's content, and the row over it."""
    denominator = common_denominator(part for entry in row for part in entry._parts)
    if denominator != 1:
        row = [entry * denominator for entry in row]
    content = fmpz(0)
    for part in (part.numer() for entry in row for part in entry._parts if part):
        content = content.gcd(part(1)).gcd(part.leading_coefficient())
    # That guess is the content, but for a small factor at times, which the quotients then show as a denominator.
    row = [entry._with(tuple([_over(part, content) for part in entry._parts]), entry.low) for entry in row]
    excess = common_denominator(part for entry in row for part in entry._parts)
    return fmpq(content, denominator * excess), row if excess == 1 else [entry * excess for entry in row]


def _over(part: fmpq_poly, divisor: fmpz) -> fmpq_poly:
    """An integer polynomial over an integer, with one long division for each coefficient where that is exact."""
    pairs = [divmod(c, divisor) for c in part.numer().coeffs()]
    return fmpq_poly([quotient for quotient, _ in pairs]) + fmpq_poly([rest for _, rest in pairs], divisor)
