"""The rows that `peeling` adds to real rows with symmetry, from one linear system and with no steps.

The steps have far longer numbers than the rows that they give. But those rows do not depend on the steps. Let R be the
given rows in their working form, U the inverse of the product of the steps, and H the rows without negative powers.
Each step keeps the space H·U equal to the span of the t^k·R for k ≥ 0 and of what is orthogonal in H to the t^-k·R for
k > 0. The rows of U are that space less t times itself. So a row x is a constant combination of the new ones just if

- its positive powers are those of a combination of the t^-k·R, k ≥ 0;
- its negative powers are their mirror image;
- it is orthogonal to every t^-k·R, k ≥ 0.

Every step is I at t = 1, so the value of x at 1 says which combination it is. Rational rows are solved here, and
those over a field in `complement_in_field`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from laurent import Laurent
from laurent._internal import LaurentRow
from numfield import Number
from numfield._internal import Q, common_denominator

ColumnAndPower = tuple[int, int]  # a column, and a power of t that is not negative
Vector = list[Number]
T = TypeVar("T", fmpz, fmpz_poly)  # an integral tap: a number, or a polynomial in a field's θ
S = TypeVar("S", fmpz, Number)


@dataclass(frozen=True)
class RowClass:
    """The form that some new rows share.

    Their taps are at the `places`, and entry k is `signs[k]` times its mirror image. `first_shifts` says for each given
    row whether t^-k times it has this form's powers for the even k (0) or for the odd (1).
    """

    places: list[ColumnAndPower]
    signs: list[int]
    first_shifts: list[int]

    def entries(self, taps: Sequence[S]) -> list[dict[int, S]]:
        """Each entry's taps by their powers, from the taps at the places."""
        entries: list[dict[int, S]] = [{} for _ in self.signs]
        for (column, power), tap in zip(self.places, taps):
            entries[column][-power] = tap * self.signs[column]
            entries[column][power] = tap
        return entries


@dataclass(frozen=True)
class SolvedRows:
    """A basis of the new rows of one class: their `taps`, and their `values` at 1, which are I in the `keys`."""

    form: RowClass
    keys: list[int]
    values: list[Vector]
    taps: fmpz_mat
    denominator: fmpz

    def row(self, value: Vector) -> LaurentRow:
        """The combination with a given value at 1."""
        amounts, denominator = fmpq_mat([[value[k].as_fmpq() for k in self.keys]]).numer_denom()
        entries = self.form.entries((amounts * self.taps).entries())
        return [_polynomial(entry, denominator * self.denominator) for entry in entries]


class ComplementSystems(Generic[T]):
    """The linear systems for rows in their working form, with rational column weights.

    Each entry of a row is given as its integral taps by their powers.
    """

    def __init__(self, rows: list[list[dict[int, T]]], weights: Sequence[fmpq]):
        self.rows: list[list[dict[int, T]]] = rows
        self.weights = fmpq_mat([list(weights)]).numer_denom()[0].entries()
        self.reach = max(max(entry) for row in rows for entry in row if entry)

    def row_class(self, signs: list[int], column_parities: Sequence[int], row_parities: list[int]) -> RowClass:
        """The class of the new rows whose entries have these signs and these parities of their powers.

        `row_parities` says for each given row whether its powers have the other parities.
        """
        places = [
            (column, power)
            for column, parity in enumerate(column_parities)
            for power in range(parity, self.reach + 1, 2)
            if power or signs[column] > 0
        ]
        return RowClass(places, signs, row_parities)

    def _shifted(self, form: RowClass, stop: int) -> list[tuple[list[dict[int, T]], int]]:
        return [(row, k) for row, first in zip(self.rows, form.first_shifts) for k in range(first, stop, 2)]

    def generators(self, form: RowClass) -> list[list[T | int]]:
        """The taps of rows that span those of the first two conditions: the tails, and then the constants."""
        tails: list[list[T | int]] = [
            [row[column].get(power + k, 0) if power else 0 for column, power in form.places]
            for row, k in self._shifted(form, self.reach)
        ]
        constants: list[list[T | int]] = [
            [int(place == own) for place in form.places] for own in form.places if not own[1]
        ]
        return [*(tail for tail in tails if any(tail)), *constants]

    def functionals(self, form: RowClass) -> list[list[T | int]]:
        """What each tap adds to the inner product with each shifted row, and then to each column's value at 1."""
        mirrors = [form.signs[column] if power else 0 for column, power in form.places]
        functionals = [
            [
                (row[column].get(k + power, 0) + mirror * row[column].get(k - power, 0)) * self.weights[column]
                for (column, power), mirror in zip(form.places, mirrors)
            ]
            for row, k in self._shifted(form, 2 * self.reach + 1)
        ]
        for own in range(len(self.weights)):
            functionals.append(
                [1 + mirror if column == own else 0 for (column, _), mirror in zip(form.places, mirrors)]
            )
        return functionals


class ComplementSolver(ComplementSystems[fmpz]):
    """The linear systems for rational rows."""

    def __init__(self, rows: Sequence[LaurentRow], weights: Sequence[fmpq]):
        super().__init__([_integer_row(row) for row in rows], weights)

    def solve(self, form: RowClass) -> SolvedRows:
        """Solve for the generators' amounts and for the values. These come last, so they are the free unknowns."""
        size, spanning = len(self.weights), self.generators(form)
        if not spanning:
            return SolvedRows(form, [], [], fmpz_mat(0, 0), fmpz(1))
        generators, count = fmpz_mat(spanning), len(spanning)
        system = (fmpz_mat(self.functionals(form)) * generators.transpose()).tolist()
        for place, line in enumerate(system, size - len(system)):
            line += [-int(place == column) for column in range(size)]
        solutions, denominator = _kernel(fmpz_mat(system), first_free=count)
        keys = [free - count for free in solutions]
        values = [[Number(fmpq(x, denominator)) for x in solution[count:]] for solution in solutions.values()]
        amounts = fmpz_mat(len(keys), count, [x for solution in solutions.values() for x in solution[:count]])
        return SolvedRows(form, keys, values, amounts * generators, denominator)

    def projector(self, vectors: Sequence[Vector]) -> list[Vector]:
        """The matrix by which a row is projected on one or more independent vectors, orthogonally for the weights."""
        rows = [[x.as_fmpq() for x in vector] for vector in vectors]
        basis = fmpq_mat(rows)
        covectors = fmpq_mat([[x * w for x, w in zip(row, self.weights)] for row in rows]).transpose()
        return [[*map(Number, row)] for row in (covectors * (basis * covectors).solve(basis)).tolist()]


def _kernel(system: fmpz_mat, first_free: int) -> tuple[dict[int, list[fmpz]], fmpz]:
    """For each free unknown from a place on, the solution in which that one is 1; all over one denominator."""
    reduced, denominator, rank = system.rref()
    pivots = {next(j for j, x in enumerate(line) if x): line for line in reduced.tolist()[:rank]}
    solutions = {}
    for free in range(first_free, system.ncols()):
        if free not in pivots:
            solutions[free] = [-pivots[j][free] if j in pivots else fmpz(0) for j in range(system.ncols())]
            solutions[free][free] = denominator
    return solutions, denominator


def _integer_row(row: LaurentRow) -> list[dict[int, fmpz]]:
    denominator = common_denominator(entry._parts[0] for entry in row)
    return [dict(enumerate((entry._parts[0] * denominator).numer().coeffs(), entry.low)) for entry in row]


def _polynomial(taps: dict[int, fmpz], denominator: fmpz) -> Laurent:
    low, high = min(taps, default=0), max(taps, default=0)
    return Laurent._of(Q, (fmpq_poly([taps.get(k, 0) for k in range(low, high + 1)], denominator),), low)
