"""The Euclidean tree over a number field, without an inverse at each node.

Branches that have removed the same terms reach the same two remainders, but for a monomial factor in each. So the
4·3ⁿ nodes have far fewer shapes. The divisions of a shape are done once, and a node multiplies them by its factors.
The product of the factors on the way to a shape is the same on every way, being a determinant of the remainders'
cofactors, so one inverse serves all of them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from numfield import Number

from .euclid import Node, with_entry
from .taps import Coefficient, FieldTaps

_ONE = Number(1)


class _Division(NamedTuple):
    """The target, less the quotient times the other entry, is factor·z^shift times the target of the `shape`."""

    target: int
    quotient: FieldTaps
    factor: Coefficient
    inverse: Coefficient
    shift: int
    shape: _RowShape


class _SpanTable:
    """The shapes and the inverses that are known for rows of one pair of spans."""

    def __init__(self) -> None:
        self.shapes: list[_RowShape] = []
        self._inverses: list[tuple[Coefficient, Coefficient]] = [(_ONE, _ONE)]

    def inverse(self, value: Coefficient) -> Coefficient:
        for other, inverse in self._inverses:
            if other == value:
                return inverse
        self._inverses.append((value, 1 / value))
        return self._inverses[-1][1]


class _RowShape:
    """A row whose entries begin with the constant term 1. `taken` is the product of the factors on the way to it."""

    def __init__(self, node: Node, taken: Coefficient, known: defaultdict[tuple[int, int], _SpanTable]):
        self.node, self.taken, self.known = node, taken, known
        self._divisions: list[_Division] | None = None

    def _division(self, target: int, quotient: FieldTaps, remainder: FieldTaps) -> _Division:
        row = with_entry(self.node.row, target, remainder)
        known, factor = self.known[row[0].span, row[1].span], remainder.values[0] if remainder.values else _ONE
        taken = self.taken * factor
        inverse = known.inverse(taken) * self.taken if remainder.values else _ONE
        if remainder.values:
            row = with_entry(row, target, FieldTaps(0, (_ONE, *[value * inverse for value in remainder.values[1:]])))
        shape = next((shape for shape in known.shapes if shape.node.row == row), None)
        if shape is None:
            known.shapes.append(shape := _RowShape(replace(self.node, row=row), taken, self.known))
        return _Division(target, quotient, factor, inverse, remainder.low, shape)

    def divisions(self) -> list[_Division]:
        """The distinct divisions, last first."""
        if self._divisions is None:
            target, self._divisions = self.node.target, []
            row, divisor = self.node.row, self.node.row[1 - target]
            for child in reversed(list(self.node.divided(None, self.known[row[0].span, row[1].span].inverse))):
                quotient, remainder = child.moves[-1][1], child.row[target]
                if divisor.span == 1 and remainder.values and self._divisions:
                    # Modulo 1 + c·z the remainders are all equal, and 1/z is -c: one inverse gives the others.
                    last = self._divisions[-1]
                    inverse = last.inverse * (-divisor.values[1]) ** (last.shift - remainder.low)
                    division = _Division(target, quotient, remainder.values[0], inverse, remainder.low, last.shape)
                else:
                    division = self._division(target, quotient, remainder)
                self._divisions.append(division)
        return self._divisions


def shared_leaves(start: Node) -> Iterator[Node]:
    """Every way to reduce a row: the nodes of `start.leaves()`, in the same order."""
    if start.is_reduced:
        yield start
        return
    inverses = [1 / entry.values[0] for entry in start.row]
    first, second = (entry.scaled(inverse, -entry.low) for entry, inverse in zip(start.row, inverses))
    shape = _RowShape(replace(start, row=(first, second), moves=(), _before=None), _ONE, defaultdict(_SpanTable))
    ratio, reciprocal = (start.row[k].values[0] * inverses[1 - k] for k in (start.target, 1 - start.target))
    # A node goes with its shape, the factor of its target over that of its divisor, and the reciprocal of that.
    stack = [(start, shape, ratio, reciprocal)]
    while stack:
        node, shape, ratio, reciprocal = stack.pop()
        if node.is_reduced:
            yield node
            continue
        for target, quotient, factor, inverse, shift, child in shape.divisions():
            old, entry = node.row[target], child.node.row[target]
            step = quotient.scaled(ratio, old.low - node.row[1 - target].low)
            if entry.values:
                entry = entry.scaled(old.values[0] * factor, old.low + shift)
            # The last divisions need neither ratio, and those before them only the first.
            ratios = reciprocal * inverse if entry.span >= 0 else _ONE, ratio * factor if entry.span > 0 else _ONE
            stack.append((node.after(target, step, entry), child, *ratios))
