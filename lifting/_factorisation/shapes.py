"""The Euclidean tree over a number field, without an inverse at each node.

Branches that have removed the same terms reach the same two remainders, but for a monomial factor in each. So the
4·3ⁿ nodes have far fewer shapes. The divisions of a shape are done once, and a node multiplies them by its factors.
The product of the factors on the way to a shape is the same on every way, being a determinant of the remainders'
cofactors, so one inverse serves all of them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from operator import mul
from typing import NamedTuple, cast

from flint import fmpq_poly

from numfield import Number

from .euclid import Node, with_entry
from .taps import ZERO, Coefficient, FieldTaps, inverse, trimmed

_ONE = Number(1)


class _OddFunction:
    """A function with f(-x) = -f(x) on the numbers of one field, which remembers its values."""

    def __init__(self, function: Callable[[Coefficient], Coefficient]):
        self._function = function
        self._arguments: list[fmpq_poly] = []  # the coordinates of each x, which are quick to compare
        self._values: list[Coefficient] = []

    def __call__(self, x: Coefficient) -> Coefficient:
        coordinates = cast(Number, x)._poly
        if coordinates in self._arguments:
            return self._values[self._arguments.index(coordinates)]
        if (negative := -coordinates) in self._arguments:
            return -self._values[self._arguments.index(negative)]
        self._values.append(self._function(x))
        self._arguments.append(coordinates)
        return self._values[-1]

    def of_taps(self, taps: FieldTaps, shift: int) -> FieldTaps:
        """The function of each tap, times z^shift."""
        return FieldTaps(taps.low + shift, tuple(map(self, taps.values)))


def _multiplier(factor: Coefficient) -> _OddFunction:
    return _OddFunction(partial(mul, factor))


class _Division(NamedTuple):
    """The target, less the quotient times the divisor, is factor·z^shift times the target of the `shape`.

    Where that is a monomial, `closing` is the divisor over the factor, which is the quotient of the last division.
    """

    quotient: FieldTaps
    factor: Coefficient
    inverse: Coefficient
    shift: int
    shape: _RowShape
    closing: FieldTaps | None = None


class _SpanTable:
    """The shapes and the inverses that are known for rows of one pair of spans."""

    def __init__(self) -> None:
        self.shapes: list[_RowShape] = []
        self.inverse = _OddFunction(inverse)


class _RowShape:
    """A row whose entries begin with the constant term 1. `taken` is the product of the factors on the way to it."""

    def __init__(self, node: Node, taken: Coefficient, tables: defaultdict[tuple[int, int], _SpanTable]):
        self.node, self.target, self.taken, self.tables = node, node.target, taken, tables
        self._divisions: list[_Division] | None = None

    def divisions(self) -> list[_Division]:
        """The distinct divisions, last first."""
        if self._divisions is None:
            pairs, divisor = self._quotients_and_remainders()[::-1], self.node.row[1 - self.target]
            if divisor.span == 1 and pairs[0][1].values:
                self._divisions = self._by_two_taps(pairs, divisor.values[1])
            else:
                self._divisions = [self._division(*pair) for pair in pairs]
        return self._divisions

    def _quotients_and_remainders(self) -> list[tuple[FieldTaps, FieldTaps]]:
        a, b = self.node.row[self.target], self.node.row[1 - self.target]
        invert = self.tables[self.node.row[0].span, self.node.row[1].span].inverse
        if a.span == b.span + 1 and b.span > 0:
            return _three_divisions(a.values, b.values, invert(b.values[-1]))
        return [(child.moves[-1][1], child.row[self.target]) for child in self.node.divided(None, invert)]

    def _division(self, quotient: FieldTaps, remainder: FieldTaps) -> _Division:
        row = with_entry(self.node.row, self.target, remainder)
        table, factor = self.tables[row[0].span, row[1].span], remainder.values[0] if remainder.values else _ONE
        taken = self.taken * factor
        reciprocal: Coefficient = _ONE
        if remainder.values:
            reciprocal = table.inverse(taken) * self.taken
            rest = [value * reciprocal for value in remainder.values[1:]]
            row = with_entry(row, self.target, FieldTaps(0, (_ONE, *rest)))
        shape = next((shape for shape in table.shapes if shape.node.row == row), None)
        if shape is None:
            table.shapes.append(shape := _RowShape(replace(self.node, row=row), taken, self.tables))
        return _Division(quotient, factor, reciprocal, remainder.low, shape)

    def _by_two_taps(self, pairs: list[tuple[FieldTaps, FieldTaps]], c: Coefficient) -> list[_Division]:
        """The divisions by 1 + c·z. Modulo that the remainders are equal, and 1/z is -c: one inverse gives the rest."""
        last, times_c, divisions = self._division(*pairs[0]), _multiplier(c), []
        for quotient, remainder in pairs:
            reciprocal = last.inverse
            for _ in range(last.shift - remainder.low):
                reciprocal = -times_c(reciprocal)
            closing = FieldTaps(0, (reciprocal, times_c(reciprocal)))
            last = _Division(quotient, remainder.values[0], reciprocal, remainder.low, last.shape, closing)
            divisions.append(last)
        return divisions


def _three_divisions(
    a: tuple[Coefficient, ...], b: tuple[Coefficient, ...], over_last: Coefficient
) -> list[tuple[FieldTaps, FieldTaps]]:
    """The distinct divisions that remove 0, 1 and 2 terms at the low end, of taps that begin with 1.

    This is the usual case, in which a has one tap more than b. `over_last` is the inverse of b's last tap.
    """
    top = a[-1] * over_last
    without_top = [a[0], *(x - top * y for x, y in zip(a[1:-1], b))]
    below_top, second = without_top[-1] * over_last, a[1] - b[1]
    without_first = [*(x - y for x, y in zip(a[2:], b[2:])), a[-1]]
    found = [
        (trimmed(0, (below_top, top)), trimmed(0, [x - below_top * y for x, y in zip(without_top[:-1], b)])),
        (trimmed(0, (_ONE, top)), trimmed(1, [x - y for x, y in zip(without_top[1:], b[1:])])),
        (trimmed(0, (_ONE, second)), trimmed(2, [x - second * y for x, y in zip(without_first, b[1:])])),
    ]
    return [pair for k, pair in enumerate(found) if all(pair[0] != earlier for earlier, _ in found[:k])]


def shared_leaves(start: Node) -> Iterator[Node]:
    """Every way to reduce a row: the nodes of `start.leaves()`, in the same order."""
    if start.is_reduced:
        yield start
        return
    inverses = [1 / entry.values[0] for entry in start.row]
    first, second = (entry.scaled(factor, -entry.low) for entry, factor in zip(start.row, inverses))
    shape = _RowShape(replace(start, row=(first, second), moves=(), _before=None), _ONE, defaultdict(_SpanTable))
    ratio, reciprocal = (start.row[k].values[0] * inverses[1 - k] for k in (start.target, 1 - start.target))
    stack = [_Branch(start, shape, ratio, reciprocal)]
    while stack:
        branch = stack.pop()
        if branch.node.is_reduced:
            yield branch.node
        else:
            stack += _children(*branch)


class _Branch(NamedTuple):
    """A node with its shape, the factor of its target over that of its divisor, and the reciprocal of that.

    The node's row need hold only the first term of each entry, since the shape has the rest. At a leaf that is all.
    """

    node: Node
    shape: _RowShape
    ratio: Coefficient = _ONE
    reciprocal: Coefficient = _ONE


def _children(node: Node, shape: _RowShape, ratio: Coefficient, reciprocal: Coefficient) -> Iterator[_Branch]:
    """The branches that one division further gives, last first; or two divisions, where the second is the last."""
    target, times_ratio, times_reciprocal = shape.target, _multiplier(ratio), _multiplier(reciprocal)
    old, divisor = node.row[target], node.row[1 - target]
    for division in shape.divisions():
        step = times_ratio.of_taps(division.quotient, old.low - divisor.low)
        if division.shape.node.is_reduced:
            yield _Branch(node.after(target, step, ZERO), division.shape)
            continue
        entry = FieldTaps(old.low + division.shift, (old.values[0] * division.factor,))
        child = node.after(target, step, entry)
        if division.closing is not None:
            last_step = times_reciprocal.of_taps(division.closing, divisor.low - entry.low)
            yield _Branch(child.after(1 - target, last_step, ZERO), division.shape)
        else:
            yield _Branch(child, division.shape, reciprocal * division.inverse, ratio * division.factor)
