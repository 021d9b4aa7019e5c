"""An exact matrix with orthonormal columns beside one that is known to many digits, with the same symmetry.

For a projection π of rank 1 and |ω| = 1, the turn I + (ω·wⁿ − 1)·π is paraunitary, and rational if π and ω are.
Every matrix with orthonormal columns is a product of turns, times columns of the identity. So the turns are peeled off
in balls, rounded, and multiplied back exactly.

Here w² = z, and a row is a channel. With symmetry, each entry is even or odd in w as its channel's and its column's
signs say. A column's two ends u₊ + u₋ and ±(u₊ − u₋) are orthogonal, so |u₊| = |u₋|. A reflection among the channels
of each sign takes them to two channels, and a butterfly of those shortens the column at both ends. All such reflections
and butterflies keep the symmetry, so it survives the rounding.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from flint import acb, arb, fmpq

from laurent import Laurent
from laurent._internal import BallLaurent
from numfield import Number
from numfield._internal import progress

from .._matrices.proposals import on_circle, to_places
from .points import MidpointRow, ends, midpoints, taps_at, trimmed

ChannelVector: TypeAlias = dict[int, acb]  # by channel


@dataclass(frozen=True)
class Channel:
    """A row: its weight in inner products; and with symmetry, its sign and the parity of its powers of w."""

    weight: fmpq
    sign: int = 1
    parity: int = 0


@dataclass(frozen=True)
class ElementaryFactor:
    """A turn: I + (phase·w^power − 1)·π, where π projects on the vector."""

    vector: ChannelVector
    phase: acb
    power: int


@dataclass(frozen=True)
class ParaunitaryFactors:
    """The turns that take each column of a matrix to a unit column, and the channel in which each column ends."""

    weights: tuple[fmpq, ...]
    turns: tuple[ElementaryFactor, ...]
    last_channels: tuple[int, ...]

    def rounded(self, places: int) -> list[list[Laurent]]:
        """Exactly orthonormal columns, from turns that are rounded to so many decimal places."""
        channels = range(len(self.weights))
        columns = [[Laurent(int(k == last)) for k in channels] for last in self.last_channels]
        for done, turn in enumerate(reversed(self.turns)):
            progress(f"multiplying back, {len(self.turns) - done} to go")
            self._undo(turn, columns, places)
        roots = [Laurent.sqrt_of(1 / self.weights[last]) for last in self.last_channels]
        return [[entry * root for entry in column] for column, root in zip(columns, roots)]

    def _undo(self, turn: ElementaryFactor, columns: list[list[Laurent]], places: int) -> None:
        vector = {k: number for k, value in turn.vector.items() if (number := to_places(value, places))}
        square = sum((value * value.conjugate() * self.weights[k] for k, value in vector.items()), Number(0))
        covector = {k: value.conjugate() * self.weights[k] / square for k, value in vector.items()}
        change = Laurent.monomial(-turn.power, on_circle(turn.phase, places).conjugate()) - 1
        for column in columns:
            share = sum((column[k] * value for k, value in covector.items()), Laurent()) * change
            for k, value in vector.items():
                column[k] += share * value


def factor_paraunitary(
    columns: Sequence[MidpointRow],
    channels: Sequence[Channel],
    groups: Sequence[Sequence[int]],
    *,
    symmetric: bool,
    tiny: arb,
) -> ParaunitaryFactors | None:
    """Factor columns that are orthonormal for the channels' weights, at the working precision.

    The columns are shortened one of their `groups` after another; those of a group have one parity. Whatever is under
    `tiny` is taken for 0. None means that the digits were too few.
    """
    peeler = _Peeler(columns, channels, symmetric, tiny)
    if not peeler.trim() or not all(map(peeler.make_constant, groups)) or not peeler.make_units():
        return None
    return ParaunitaryFactors(tuple(peeler.weights), tuple(peeler.turns), tuple(peeler.last_channels))


class _Peeler:
    """Columns on their way to the identity's. Each stage says whether the digits were enough for it."""

    def __init__(self, columns: Sequence[MidpointRow], channels: Sequence[Channel], symmetric: bool, tiny: arb):
        self.columns, self.channels = [list(column) for column in columns], list(channels)
        self.symmetric, self.tiny = symmetric, tiny
        self.weights = [channel.weight for channel in channels]
        self.turns: list[ElementaryFactor] = []
        self.last_channels: list[int] = []

    def trim(self) -> bool:
        """Drop the ends that are 0. Every column must have something left."""
        self.columns = [trimmed(column, self.tiny) for column in self.columns]
        return all(map(any, self.columns))

    def make_constant(self, group: Sequence[int]) -> bool:
        """Shorten some columns until they are constant."""
        reach, stalled = self._ends(group)[1], 0
        while reach > 0:
            progress(f"peeling, {reach} to go")
            tops = [dict(enumerate(taps_at(self.columns[j], reach))) for j in group]
            if not self._shorten(max(tops, key=self._norm)) or not self.trim():
                return False
            low, high = self._ends(group)
            has_grown = high > reach or low < (-reach if self.symmetric else 0)
            if has_grown or stalled > len(group):
                return False
            stalled = stalled + 1 if high == reach else 0
            reach = high
        return True

    def make_units(self) -> bool:
        """Reflect each constant column into a channel of its own."""
        for column in self.columns:
            constant = taps_at(column, 0)
            rest = self._part(dict(enumerate(constant)), 1)
            if not rest or all(tap.is_zero() for tap in constant):
                return False
            self.last_channels.append(min(rest))
            self._reflect(rest, min(rest))
        return True

    def _ends(self, group: Sequence[int]) -> tuple[int, int]:
        return ends([entry for j in group for entry in self.columns[j]])

    def _shorten(self, top: ChannelVector) -> bool:
        if not self.symmetric:
            self._turn(top, acb(1), -2)
            return True
        one, other = self._part(top, 1), self._part(top, -1)
        pair = next(((j, k) for j in one for k in other if self.weights[j] == self.weights[k]), None)
        if pair is None:
            return False
        self._reflect(one, pair[0])
        self._reflect(other, pair[1])
        for sign in (1, -1):
            self._turn({pair[0]: acb(1), pair[1]: acb(sign)}, acb(1), -sign)
        for k in pair:
            self.channels[k] = replace(self.channels[k], parity=1 - self.channels[k].parity)
        return True

    def _part(self, vector: ChannelVector, sign: int) -> ChannelVector:
        """A vector's part in the open channels that have the parity of its largest item, and `sign` times its sign."""
        model = self.channels[max(vector, key=lambda k: abs(vector[k]).mid())]
        return {
            k: vector[k]
            for k, channel in enumerate(self.channels)
            if (channel.parity, channel.sign * sign) == (model.parity, model.sign) and k not in self.last_channels
        }

    def _reflect(self, vector: ChannelVector, channel: int) -> None:
        """Take a vector to a positive multiple of one channel."""
        own, norm = vector[channel], self._norm(vector)
        phase = own / abs(own) if abs(own) > self.tiny * norm else acb(1)
        self._turn(vector | {channel: own + phase * norm / arb(self.weights[channel]).sqrt()}, acb(-1), 0)
        self._turn({channel: acb(1)}, -phase.conjugate(), 0)

    def _norm(self, vector: ChannelVector) -> arb:
        return sum((abs(x * x) * self.weights[k] for k, x in vector.items()), arb(0)).mid().sqrt().mid()

    def _turn(self, vector: ChannelVector, phase: acb, power: int) -> None:
        largest = max(vector.values(), key=lambda value: abs(value).mid())
        vector = {k: (value / largest).mid() for k, value in vector.items()}
        self.turns.append(ElementaryFactor(vector, phase, power))
        square = self._norm(vector) ** 2
        covector = {k: value.conjugate() * self.weights[k] / square for k, value in vector.items()}
        for column in self.columns:
            share = sum((column[k] * value for k, value in covector.items()), BallLaurent())
            change = (share * phase).shift(power) - share
            for k, value in vector.items():
                column[k] = midpoints(column[k] + change * value)
