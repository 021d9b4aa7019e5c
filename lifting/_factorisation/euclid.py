"""Lifting by the Euclidean algorithm (Maslen and Abbott 2000, sections 3 and 4), over any coefficients.

Given a 2×2 matrix P whose determinant is a monomial. Dividing one entry of a row by the other is a column operation,
which is a lifting step. When the row has one entry left, one more step clears the other row, and a diagonal of
monomials remains. Guarantees: each factorisation is multiplied back, and the branches have no duplicates.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from numfield import InputError
from numfield._internal import certify

from .taps import ZERO, Divider, FieldTaps, Inverter, inverse, may_be_zero, require_nonzero

TapsRow = tuple[FieldTaps, FieldTaps]
TapsMatrix = tuple[TapsRow, TapsRow]
# A step (target, f) takes f times the other column from column `target`. Target 0 is a predict, 1 an update.
Move = tuple[int, FieldTaps]

OPTIONS = ("high", "ends-match-high", "ends-match-low", "low")


@dataclass(frozen=True)
class StepFactors:
    """The steps in order, whether a swap follows, and the scale. The matrices are over the taps' coefficients."""

    moves: tuple[Move, ...]
    swap: bool
    scale: TapsRow


@dataclass(slots=True)
class Node:
    """Part of a factorisation: P = (what is left)·product, where `row` is row `pivot` of what is left.

    `cleared` is a column in which the steps so far were made to leave nothing of the other row.
    """

    matrix: TapsMatrix
    determinant: FieldTaps
    pivot: int
    row: TapsRow
    moves: tuple[Move, ...] = ()
    _before: tuple[Node, Move] | None = None
    cleared: int | None = None
    _product: TapsMatrix | None = field(default=None, init=False, compare=False, repr=False)

    @staticmethod
    def start(matrix: TapsMatrix, determinant: FieldTaps, pivot: int = 0) -> Node:
        """The node at which no step has been taken."""
        return Node(matrix, determinant, pivot, matrix[pivot])

    @property
    def product(self) -> TapsMatrix:
        """The product of the steps so far. Nodes keep theirs, so that branches share the work."""
        pending, node = [], self
        while node._product is None and node._before is not None:
            pending.append((node, node._before[1]))
            node = node._before[0]
        one = FieldTaps(0, (self.determinant.values[0] * 0 + 1,))
        product = node._product or ((one, ZERO), (ZERO, one))
        for node, (target, step) in reversed(pending):
            source, (left, right) = product[target], product[1 - target]
            changed = left.plus_product(step, source[0]), right.plus_product(step, source[1])
            product = node._product = (source, changed) if target == 0 else (changed, source)
        return product

    @property
    def is_reduced(self) -> bool:
        """Whether the row has one entry left."""
        return not (self.row[0].values and self.row[1].values)

    @property
    def target(self) -> int:
        """The longer entry. Of two of one length, the one that should leave the row's last entry on the diagonal."""
        if self.row[0].span != self.row[1].span:
            return int(self.row[1].span > self.row[0].span)
        return (self.row[0].span + 1 + self.pivot) % 2

    def after(self, target: int, step: FieldTaps, entry: FieldTaps) -> Node:
        """One more step, which leaves `entry` in the target's place."""
        moves = (*self.moves, (target, step))
        if self.moves and self.moves[-1][0] == target:  # neighbours of one kind are one step
            merged = self.moves[-1][1].plus(step)
            moves = (*self.moves[:-1], (target, merged)) if merged.values else self.moves[:-1]
        row = with_entry(self.row, target, entry)
        cleared = None if target == self.cleared else self.cleared
        return Node(self.matrix, self.determinant, self.pivot, row, moves, (self, (target, step)), cleared)

    def choices(self) -> range:
        """The numbers of terms that the next division can remove at the low end."""
        shorter, longer = sorted(entry.span for entry in self.row)
        widen = shorter == longer
        return range(-widen, longer - shorter + widen + 2) if shorter else range(1)

    def divided(self, choices: Sequence[int] | None = None, invert: Inverter = inverse) -> Iterator[Node]:
        """The distinct next divisions: all, or those that remove given numbers of terms at the low end."""
        target = self.target
        divider = Divider(self.row[target], self.row[1 - target], invert)
        seen: list[FieldTaps] = []
        for from_low in choices or self.choices():
            quotient = divider.quotient(from_low)
            if quotient not in seen:
                seen.append(quotient)
                yield self.after(target, quotient, divider.remainder(quotient, from_low))

    def by_option(self, option: str) -> Node:
        """The division that one of Maslen and Abbott's four elimination options names."""
        if option not in OPTIONS:
            raise InputError(f"an elimination option must be one of {', '.join(OPTIONS)}; it is {option!r}")
        count = abs(self.row[0].span - self.row[1].span) + 1
        widen = count == 1 and self.row[0].span > 0
        return next(self.divided([(-widen, count // 2, (count + 1) // 2, count + widen)[OPTIONS.index(option)]]))

    def leaves(self) -> Iterator[Node]:
        """Every way to reduce the row, lazily."""
        stack = [iter([self])]
        while stack:
            node = next(stack[-1], None)
            if node is None:
                stack.pop()
            elif node.is_reduced:
                yield node
            else:
                stack.append(node.divided())

    def _clearing_step(self, kept: int, rest: FieldTaps) -> FieldTaps:
        """The f with (other row)/rest = product[1 - kept] + f·product[kept]. The latter is the pivot's row, scaled."""
        over_gcd, over_rest = (FieldTaps(-taps.low, (inverse(taps.values[0]),)) for taps in (self.row[kept], rest))
        other = zip(self.product[1 - kept], self.matrix[1 - self.pivot])
        multiples = [done.negated().plus_product(over_rest, entry) for done, entry in other]
        return _common_quotient(multiples, [ZERO.plus_product(over_gcd, entry) for entry in self.matrix[self.pivot]])

    def finished(self) -> StepFactors:
        """Clear the other row with a last step, and multiply back."""
        kept = 0 if self.row[0].values else 1
        gcd, swap = self.row[kept], kept != self.pivot
        rest = self.determinant.scaled(inverse(gcd.values[0]) * (-1 if swap else 1), -gcd.low)
        step = ZERO if kept == self.cleared else self._clearing_step(kept, rest)
        node = self.after(kept, step, gcd) if step.values else self
        scale = (gcd, rest) if self.pivot == 0 else (rest, gcd)
        for j in (0, 1):
            for entry, expected in zip(node.product[j != swap], self.matrix[j]):
                certify(_vanishes(expected.plus_product(scale[j].negated(), entry)), "the product of the lifting steps")
        return StepFactors(node.moves, swap, scale)


def with_entry(row: Sequence[FieldTaps], target: int, entry: FieldTaps) -> TapsRow:
    """A row with one of its two entries replaced."""
    return (entry, row[1]) if target == 0 else (row[0], entry)


def _vanishes(taps: FieldTaps) -> bool:
    """A check that would catch a mistake. In balls it is not the proof, which is that each step is an identity."""
    return all(map(may_be_zero, taps.values))


def _common_quotient(multiples: Sequence[FieldTaps], divisors: Sequence[FieldTaps]) -> FieldTaps:
    """The q with multiples[k] = q·divisors[k], known to exist. Its support follows from theirs, with no test for 0."""
    pairs = [(a, b) for a, b in zip(multiples, divisors) if b.values]
    for _, b in pairs:
        require_nonzero(b.values[0])
        require_nonzero(b.values[-1])
    low, high = max(a.low - b.low for a, b in pairs), min(a.high - b.high for a, b in pairs)
    a, b = pairs[0]
    a = a.section(low + b.low, high + b.high)
    return Divider(a, b).quotient(0) if a.span >= b.span else ZERO


def determinant_of(matrix: TapsMatrix) -> FieldTaps:
    """The determinant of a 2×2 matrix of taps."""
    (a, b), (c, d) = matrix
    return ZERO.plus_product(a, d).plus_product(b.negated(), c)
