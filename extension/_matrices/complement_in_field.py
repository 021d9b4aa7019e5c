"""The linear systems of `complement`, for rows over a large real field.

There a product costs far more than a call, and the systems need a third of the products that the steps do.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from laurent import Laurent
from laurent._internal import LaurentRow
from numfield import Number
from numfield._internal import Field, common_denominator, nullspace, rref

from .complement import ComplementSystems, RowClass, Vector


@dataclass(frozen=True)
class FieldRows:
    """A basis of the new rows of one class: their `taps`, and their `values` at 1, which are I in the `keys`."""

    form: RowClass
    keys: list[int]
    values: list[Vector]
    taps: list[Vector]

    def row(self, value: Vector) -> LaurentRow:
        """The combination with a given value at 1."""
        taps = _combination([value[k] for k in self.keys], self.taps)
        return [Laurent(entry) for entry in self.form.entries(taps)]


class FieldSolver(ComplementSystems[fmpz_poly]):
    """The linear systems for rows over one real field. Each tap is an integer polynomial in its θ."""

    def __init__(self, rows: Sequence[LaurentRow], weights: Sequence[fmpq], field: Field):
        super().__init__([_integer_row(row) for row in rows], weights)
        self.field = field

    def solve(self, form: RowClass) -> FieldRows:
        """The new rows of one class."""
        size, generators = len(self.weights), self.generators(form)
        system = [[self._dot(line, generator) for generator in generators] for line in self.functionals(form)]
        solutions = nullspace(system[:-size], len(generators))
        at_one = [list(column) for column in zip(*system[-size:])]
        reduced, pivots = rref([[*_combination(amounts, at_one), *amounts] for amounts in solutions])
        keys = [pivot for pivot in pivots if pivot < size]  # a solution that is 0 at 1 is the zero row
        spanning = [[self._number(fmpz_poly(tap)) for tap in generator] for generator in generators]
        taps = [_combination(line[size:], spanning) for line in reduced[: len(keys)]]
        return FieldRows(form, keys, [line[:size] for line in reduced[: len(keys)]], taps)

    def projector(self, vectors: Sequence[Vector]) -> list[Vector]:
        """The matrix by which a row is projected on one or more independent vectors, orthogonally for the weights."""
        covectors = [[x * weight for x in column] for column, weight in zip(zip(*vectors), self.weights)]
        solved, _ = rref([[*_combination(vector, covectors), *vector] for vector in vectors])
        duals = [line[len(vectors) :] for line in solved]
        return [_combination(line, duals) for line in covectors]

    def _dot(self, left: Sequence[fmpz_poly | int], right: Sequence[fmpz_poly | int]) -> Number:
        pairs = [(fmpz_poly(a), fmpz_poly(b)) for a, b in zip(left, right) if a and b]
        return self._number(self.field._sum_of_products(pairs))

    def _number(self, poly: fmpz_poly) -> Number:
        return Number._of(self.field, fmpq_poly(poly))


def _combination(amounts: Vector, vectors: Sequence[Vector]) -> Vector:
    return [sum((c * x for c, x in zip(amounts, column) if c and x), Number(0)) for column in zip(*vectors)]


def _integer_row(row: LaurentRow) -> list[dict[int, fmpz_poly]]:
    denominator: fmpz = common_denominator(part for entry in row for part in entry._parts)
    return [{k: (tap._poly * denominator).numer() for k, tap in entry.terms().items()} for entry in row]
