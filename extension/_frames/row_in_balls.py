"""Paraunitary extension of one row, in balls: the steps of `peeling`, with no test for zero.

Given a row v with v·v* = 1. A step projects on the highest coefficient f, and leaves f + (a vector orthogonal to f) as
the next one; so that is never zero, and the division by |f|² is safe. The terms that a step cancels are zero because
v·v* = 1, and are dropped for that reason. The constant row is completed by Gram–Schmidt on the unit vectors, of which
one is taken only if its remainder is proven not to be zero; to pass over another does no harm.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_mat, arb

from laurent import Symmetry
from laurent._internal import BallLaurent

BallRow = list[BallLaurent]


@dataclass(frozen=True)
class Pivot:
    """A new row: the column of its unit vector, and its eigenvalue of K as 0 or 1."""

    column: int
    parity: int


class RowPeeling:
    """The steps that make a row constant. With `types`, entry k must have the symmetry types[k]."""

    def __init__(self, row: Sequence[BallLaurent], types: Sequence[Symmetry] | None):
        self.types = types
        self.low = min(entry.low for entry in row if entry)
        if types:
            row = [entry.upsample(2).shift(-kind.power) for entry, kind in zip(row, types)]
        else:
            row = [entry.shift(-self.low) for entry in row]
        self.reaches = [max(entry.high, 0) for entry in row]
        self.tops: list[list[acb]] = []
        for reach in range(max(self.reaches), 0, -1):
            self.tops.append(_unit([entry[reach] for entry in row]))
            row = self._stepped(row, self.tops[-1], -1)
            row = [entry.section(1 - reach if types else 0, reach - 1) for entry in row]
        self.constant = [entry[0] for entry in row]

    def is_known_to(self, places: int) -> bool:
        """Whether all the steps are known to so many binary places."""
        small = arb(2) ** -places
        return all(x.is_finite() and x.rad() < small for row in (*self.tops, self.constant) for x in row)

    def _stepped(self, row: Sequence[BallLaurent], top: list[acb], power: int) -> BallRow:
        """The row times I + (t^power - 1)·π; with symmetry, plus (t^-power - 1)·J·π·J."""
        signs = [kind.sign for kind in self.types] if self.types else [1] * len(row)
        plus, minus = (
            sum((entry * x.conjugate() for entry, x, sign in zip(row, top, signs) if sign == side), BallLaurent())
            for side in (1, -1)
        )
        along, mirror = plus + minus, plus - minus
        along = along.shift(power) - along
        mirror = mirror.shift(-power) - mirror if self.types else BallLaurent()
        amounts = {1: along + mirror, -1: along - mirror}
        return [entry + amounts[sign] * x for entry, x, sign in zip(row, top, signs)]

    def _projectors(self) -> list[acb_mat]:
        """The projectors on what the constant row leaves of each eigenspace of K."""
        size = len(self.constant)
        types = self.types or [Symmetry()] * size
        odd = acb_mat([[kind.power % 2 if j == k else 0 for k in range(size)] for j, kind in enumerate(types)])
        for reach, top in enumerate(self.tops[::-1] if self.types else (), 1):
            # A step moves the plane of f and f·J from the eigenspace of the reach's parity to the other.
            odd += (_outer(top) + _outer([x * kind.sign for x, kind in zip(top, types)])) * (-1) ** reach
        identity = acb_mat([[int(j == k) for k in range(size)] for j in range(size)])
        return [identity - odd - _outer(self.constant), odd]

    def pivots(self) -> list[Pivot] | None:
        """Unit vectors that complete the row, in the order of the exact algorithm; None if too few could be proven."""
        projectors, size, pivots = self._projectors(), len(self.constant), []
        for column in range(size):
            own = self.types[column].power % 2 if self.types else 0
            for parity in (own, 1 - own):
                size_left = projectors[parity][column, column].real
                if size_left > 0 and size_left.rel_accuracy_bits() > 32:
                    pivots.append(Pivot(column, parity))
                    _take_axis(projectors, pivots[-1])
        return pivots if len(pivots) == size - 1 else None

    def complement(self, pivots: Sequence[Pivot]) -> list[BallRow]:
        """The new rows. With symmetry, a pivot's row has entry k of type types[k]·(its column's sign)·z^parity."""
        projectors, rows = self._projectors(), []
        for pivot in pivots:
            row = [BallLaurent([x]) for x in _take_axis(projectors, pivot)]
            for top in self.tops[::-1]:
                row = self._stepped(row, top, 1)
            rows.append([self._in_z(entry, column, pivot) for column, entry in enumerate(row)])
        return rows

    def _in_z(self, entry: BallLaurent, column: int, pivot: Pivot) -> BallLaurent:
        """Undo the working form. No entry reaches further than the given one of its column."""
        entry = entry.section(-self.reaches[column], self.reaches[column])
        if self.types:
            return entry.shift(pivot.parity + self.types[column].power).cosets(2)[0]
        return entry.shift(self.low)


def _unit(vector: list[acb]) -> list[acb]:
    norm = BallLaurent(vector).energy().sqrt()
    return [x / norm for x in vector]


def _outer(vector: list[acb]) -> acb_mat:
    return acb_mat([[x.conjugate()] for x in vector]) * acb_mat([vector])


def _take_axis(projectors: list[acb_mat], pivot: Pivot) -> list[acb]:
    """The projection of a unit vector, normalised; and take it out of its projector."""
    axis = _unit(projectors[pivot.parity].tolist()[pivot.column])
    projectors[pivot.parity] -= _outer(axis)
    return axis
