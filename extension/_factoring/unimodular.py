"""An exactly invertible matrix beside one that is known to many digits, with the same symmetry.

Its determinant is a monomial. So until every row is a monomial, the rows' first or last coefficients are dependent, and
the longest of those rows is shortened by multiples of the others. These steps are found in balls, rounded, and undone
exactly on the primal side, while the dual side takes their adjoints.

With symmetry the variable is w = √z, and each row is centred on 0. Each step comes with its mirror image. That cancels
it between an even and an odd row of one length, and there a butterfly shortens both.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, arb

from laurent import Laurent, LaurentMatrix
from laurent._internal import BallLaurent
from numfield._internal import progress

from .._matrices.proposals import to_places
from .points import MidpointRow, ends, midpoints, taps_at, trimmed


@dataclass
class DualRows:
    """The rows of square matrices with primal·dual* = I, and the row operations that keep that."""

    primal: list[list[Laurent]]
    dual: list[list[Laurent]]

    def exchanged(self) -> "DualRows":
        """A view of the same rows, with the sides exchanged."""
        return DualRows(self.dual, self.primal)

    def scale(self, row: int, monomial: Laurent) -> None:
        """Multiply a primal row by a monomial."""
        self.primal[row] = [x * monomial for x in self.primal[row]]
        self.dual[row] = [x / monomial.adjoint() for x in self.dual[row]]

    def shear(self, row: int, other: int, factor: Laurent) -> None:
        """Add a multiple of another primal row to one."""
        self.primal[row] = [x + y * factor for x, y in zip(self.primal[row], self.primal[other])]
        self.dual[other] = [x - y * factor.adjoint() for x, y in zip(self.dual[other], self.dual[row])]


@dataclass(frozen=True)
class RowStep:
    """A row gains another times factor·shape. If the two rows are one, it is multiplied by that instead."""

    row: int
    other: int
    factor: acb
    shape: Laurent


@dataclass(frozen=True)
class UnimodularFactors:
    """The steps that take a matrix to `monomials`, whose every row is a constant row times a power."""

    steps: tuple[RowStep, ...]
    monomials: tuple[MidpointRow, ...]

    def rounded(self, places: int) -> DualRows:
        """An exact matrix and the adjoint of its inverse, from steps that are rounded to so many decimal places."""
        powers = [ends(row)[0] for row in self.monomials]
        primal = [
            [Laurent.monomial(power, to_places(tap, places)) for tap in taps_at(row, power)]
            for row, power in zip(self.monomials, powers)
        ]
        pair = DualRows(primal, [list(row) for row in LaurentMatrix(primal).inverse().adjoint().rows])
        for done, step in enumerate(reversed(self.steps)):
            progress(f"multiplying back, {len(self.steps) - done} to go")
            factor = step.shape * to_places(step.factor, places)
            if step.row == step.other:
                pair.scale(step.row, 1 / factor)
            else:
                pair.shear(step.row, step.other, -factor)
        return pair


def factor_unimodular(
    rows: Sequence[MidpointRow], signs: Sequence[int] | None, *, tiny: arb
) -> UnimodularFactors | None:
    """Factor a square matrix with a monomial determinant, at the working precision.

    `signs` are those of the rows' symmetries, if there are any to keep. Whatever is under `tiny` is taken for 0. None
    means that the digits were too few.
    """
    reducer = _RowReducer(rows, signs, tiny)
    if not reducer.reduce():
        return None
    return UnimodularFactors(tuple(reducer.steps), tuple(reducer.rows))


class _RowReducer:
    """Rows on their way to monomials."""

    def __init__(self, rows: Sequence[MidpointRow], signs: Sequence[int] | None, tiny: arb):
        self.rows, self.signs, self.tiny = [trimmed(row, tiny) for row in rows], signs, tiny
        self.steps: list[RowStep] = []

    def reduce(self) -> bool:
        """Shorten the rows, and say whether they became monomials."""
        if not all(map(any, self.rows)):
            return False
        for left in range(2 * sum(self._spans()), -1, -1):
            if not any(self._spans()):
                return True
            progress(f"reducing rows, at most {left} steps to go")
            shortened = self._shorten(end=1) or self._shorten(end=0)
            if not shortened or not all(map(any, self.rows)):
                return False
        return False

    def _spans(self) -> list[int]:
        return [high - low for low, high in map(ends, self.rows)]

    def _shorten(self, end: int) -> bool:
        """Take a coefficient off the low end (0) or the high end (1) of a row, if those at that end are dependent."""
        powers = [ends(row)[end] for row in self.rows]
        order = sorted(range(len(self.rows)), key=self._spans().__getitem__)
        relation = _dependence({k: taps_at(self.rows[k], powers[k]) for k in order}, self.tiny)
        if not relation:
            return False
        *others, longest = relation
        partner = None
        for k in others:
            shift = powers[longest] - powers[k]
            sign = self.signs[longest] * self.signs[k] if self.signs else 1
            if self.signs and shift:
                self._take(longest, k, relation[k], Laurent({shift: 1, -shift: sign}))
            elif sign > 0:
                self._take(longest, k, relation[k], Laurent.monomial(shift))
            else:  # all such rows are gathered in the first
                partner = k if partner is None else partner
                self._take(partner, k, relation[k], Laurent(1))
        if partner is not None:
            self._butterfly(longest, partner)
        return True

    def _butterfly(self, one: int, other: int) -> None:
        """Move two rows' sum, which lacks its last coefficient, and their difference, each by half a place."""
        half, unit = acb(0.5), Laurent(1)
        self._take(one, other, acb(1), unit)
        self._take(other, one, -half, unit)
        self._take(one, one, acb(1), unit.shift(1))
        self._take(other, other, acb(1), unit.shift(-1))
        self._take(other, one, half, unit)
        self._take(one, other, acb(-1), unit)

    def _take(self, row: int, other: int, factor: acb, shape: Laurent) -> None:
        self.steps.append(RowStep(row, other, factor, shape))
        multiplier = BallLaurent.of(shape) * factor
        result = [entry * multiplier for entry in self.rows[other]]
        if row != other:
            result = [x + y for x, y in zip(self.rows[row], result)]
        self.rows[row] = trimmed([midpoints(entry) for entry in result], self.tiny)


def _dependence(vectors: dict[int, list[acb]], tiny: arb) -> dict[int, acb]:
    """The weights of a combination that is 0, of as few of the first vectors as can be. The last weight is 1."""
    keys, basis = list(vectors), list[tuple[int, list[acb]]]()
    for key, vector in vectors.items():
        rest = [*vector, *(acb(other == key) for other in keys)]  # the weights are carried along
        for pivot, known in basis:
            share = rest[pivot] / known[pivot]
            rest = [(x - share * y).mid() for x, y in zip(rest, known)]
        pivot = max(range(len(vector)), key=lambda j: abs(rest[j]).mid())
        if abs(rest[pivot]) < tiny:
            return {other: weight for other, weight in zip(keys, rest[len(vector) :]) if abs(weight) > tiny}
        basis.append((pivot, rest))
    return {}
