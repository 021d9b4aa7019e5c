"""Shortening orthogonal rows to constants, by steps that need no square root.

Inner products carry the column weights. With f the highest coefficient of a longest row, and π the orthogonal
projection on f, the step is I - π + π/z. It shortens that row and lengthens no row orthogonal to it.

With symmetry, write z = t² and centre every entry on 0. A row then has q(1/t) = ±q(t)·J and q(-t) = ±q(t)·K,
where J holds the columns' signs and K their parities. The lowest coefficient f·J is orthogonal to f, and the step
is I + (1/t - 1)·π_f + (t - 1)·π_fJ. It keeps J, and negates K on the plane of f and f·J.

These steps are Zhuang's matrices without his changes of basis: B_Q1 is one step for each of several rows, B_q two
steps for one row, and B_(q1,q2) one for each of two rows of opposite parity. Leaving the basis alone keeps the
weights fixed, so that no step brings a new square root. K stops being diagonal, and is
diagonalised only where a row with symmetry is needed.

The support bound: unit row e_k is orthogonal to every shift of P's rows past the longest entry of column k. So
the argument that protects orthogonal rows keeps e_k within that length too, and e_k becomes column k of the result.

For rows with symmetry that are rational, or over a large real field, the module `complement` finds the same new rows
more quickly. The steps are then taken only for a cascade.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from laurent import Laurent, Symmetry
from laurent._internal import LaurentRow, joint_support
from numfield import Number
from numfield._internal import Q, cached_property, content

from .complement import ComplementSolver, SolvedRows, Vector
from .complement_in_field import FieldRows, FieldSolver
from .steps import ProjectionStep, apply

_MOST_SOLVED = 256  # steps, past which taking them is quicker than a linear system that is cubic in them
_MOST_SOLVED_IN_FIELD = 32
_LARGE_FIELD = 32  # the degree from which products cost so much that their number decides


@dataclass(frozen=True)
class BasisRow:
    """A constant row of an orthogonal basis: its entries, its squared norm, and its eigenvalue of K as 0 or 1."""

    vector: Vector
    norm: Number
    parity: int


class Peeling:
    """The steps that make orthogonal rows constant."""

    def __init__(self, rows: Sequence[Sequence[Laurent]], weights: Sequence[Number], types: Sequence[Symmetry] | None):
        self.weights = weights
        self.types = types
        self.low = (joint_support(entry for row in rows for entry in row) or (0, 0))[0]
        # An entry in row j and column k is t^(row_powers[j] + column_powers[k]) times its working form.
        self.column_powers = [kind.power for kind in types] if types else [0] * len(weights)
        self.row_powers = [self._row_power(row) for row in rows]
        self.rows = [self._working_form(row, power) for row, power in zip(rows, self.row_powers)]

    @cached_property
    def steps(self) -> list[ProjectionStep]:
        """The steps, in the order in which they shorten the rows."""
        steps, rows, parity = list[ProjectionStep](), self.rows, 0
        while (reach := max(map(_reach, rows))) > 0:
            longest = [j for j, row in enumerate(rows) if _reach(row) == reach]
            j = next((j for j in longest if self.row_powers[j] % 2 == parity), longest[0])
            parity = self.row_powers[j] % 2  # steps for rows of one parity commute, and share a factor of the cascade
            steps.append(self._step([entry[reach] for entry in rows[j]]))
            rows = [apply(steps[-1:], row) for row in rows]
        return steps

    def _row_power(self, row: Sequence[Laurent]) -> int:
        if self.types is None:
            return min(entry.low for entry in row if entry)
        return next(entry.low + entry.high - power for entry, power in zip(row, self.column_powers) if entry)

    def _working_form(self, row: Sequence[Laurent], power: int) -> LaurentRow:
        factor = 2 if self.types else 1
        return [entry.upsample(factor).shift(-power - own) for entry, own in zip(row, self.column_powers)]

    def in_z(self, entry: Laurent, power: int) -> Laurent:
        """Undo the working form of an entry."""
        return entry.shift(power).cosets(2)[0] if self.types else entry.shift(power)

    def inner(self, a: Vector, b: Vector) -> Number:
        """The weighted inner product."""
        return sum((x * y.conjugate() * w for x, y, w in zip(a, b, self.weights) if x and y), Number(0))

    def _step(self, top: Vector) -> ProjectionStep:
        top = primitive(top)
        covector = primitive([x.conjugate() * w for x, w in zip(top, self.weights)])
        gain = 1 / sum((x * y for x, y in zip(top, covector)), Number(0))
        signs = [kind.sign for kind in self.types] if self.types else None
        return ProjectionStep([*map(Laurent, top)], [*map(Laurent, covector)], gain, signs)

    def parity_operator(self, steps: Sequence[ProjectionStep], start: list[Vector] | None = None) -> list[Vector]:
        """K after some more steps. It starts as the columns' parities."""
        operator = start or _diagonal([(-1) ** (power % 2) for power in self.column_powers])
        for step in steps if self.types else ():
            operator = _parities_after(operator, step)
        return operator

    def basis(self, operator: list[Vector], known: Sequence[BasisRow] = ()) -> list[BasisRow]:
        """The known axes, completed by Gram–Schmidt to an orthogonal basis of eigenvectors of J and K."""
        axes = list(known)
        for k, row in enumerate(operator):
            for parity in (self.column_powers[k] % 2, 1 - self.column_powers[k] % 2):
                # The unit vector e_k, projected on one eigenspace of K and then away from the axes found in it.
                vector = [((j == k) + (-1) ** parity * entry) / 2 for j, entry in enumerate(row)]
                for axis in axes if len(axes) < len(operator) else ():
                    if axis.parity == parity and axis.vector[k]:
                        factor = axis.vector[k].conjugate() * self.weights[k] / axis.norm
                        vector = [x - factor * y if y else x for x, y in zip(vector, axis.vector)]
                if len(axes) < len(operator) and any(vector):
                    vector = primitive(vector)
                    axes.append(BasisRow(vector, self.inner(vector, vector), parity))
        return axes

    def complement(self) -> tuple[list[LaurentRow], list[Number]]:
        """The new rows, and the weights that make them unit rows."""
        known = []
        for row, power in zip(self.rows, self.row_powers):
            vector = [entry(1) for entry in row]  # every step is I at 1
            known.append(BasisRow(vector, self.inner(vector, vector), power % 2 if self.types else 0))
        solver = self._solver()
        self.axes, working_rows = self._by_steps(known) if solver is None else self._by_solving(known, solver)
        new_axes = self.axes[len(known) :]
        # Shifts that put the new rows where the given ones are.
        centre = sum(self.row_powers) // (2 * len(known)) * 2
        self.row_powers += [centre + axis.parity if self.types else self.low for axis in new_axes]
        rows = [
            [self.in_z(entry, power + own) for entry, own in zip(row, self.column_powers)]
            for row, power in zip(working_rows, self.row_powers[len(known) :])
        ]
        return rows, [1 / axis.norm for axis in new_axes]

    def _by_steps(self, known: list[BasisRow]) -> tuple[list[BasisRow], list[LaurentRow]]:
        """All the axes, and the new ones with the steps undone on them."""
        axes = self.basis(self.parity_operator(self.steps), known)
        return axes, [apply(self.steps, [*map(Laurent, axis.vector)], -1) for axis in axes[len(known) :]]

    def _solver(self) -> ComplementSolver | FieldSolver | None:
        """The linear systems for the new rows, where there are such and they are quicker than the steps."""
        entries, steps = [entry for row in self.rows for entry in row], sum(map(_reach, self.rows))
        has_roots = any(entry._radicand is not None for entry in entries)
        if self.types is None or has_roots or not all(weight.is_rational for weight in self.weights):
            return None
        fields, weights = {entry._field for entry in entries} - {Q}, [weight.as_fmpq() for weight in self.weights]
        if not fields:
            return ComplementSolver(self.rows, weights) if steps <= _MOST_SOLVED else None
        field = fields.pop()
        if fields or not field.is_real or field.degree < _LARGE_FIELD or steps > _MOST_SOLVED_IN_FIELD:
            return None
        return FieldSolver(self.rows, weights, field)

    def _by_solving(
        self, known: list[BasisRow], solver: ComplementSolver | FieldSolver
    ) -> tuple[list[BasisRow], list[LaurentRow]]:
        """What `_by_steps` gives, with no steps."""
        signs = [kind.sign for kind in self.types or ()]

        @cache
        def solved(parity: int, sign: int) -> SolvedRows | FieldRows:
            columns, rows = ([(power + parity) % 2 for power in side] for side in (self.column_powers, self.row_powers))
            return solver.solve(solver.row_class([sign * own for own in signs], columns, rows))

        odd = [axis.vector for axis in known if axis.parity] + solved(1, 1).values + solved(1, -1).values
        on_odd = solver.projector(odd) if odd else _diagonal([0] * len(signs))
        operator = [[int(j == k) - 2 * x for k, x in enumerate(row)] for j, row in enumerate(on_odd)]
        axes, rows = self.basis(operator, known), []
        for axis in axes[len(known) :]:
            sign = next(sign for sign, x in zip(signs, axis.vector) if x)
            rows.append(solved(axis.parity, sign).row(axis.vector))
        return axes, rows


def _diagonal(entries: list[int]) -> list[Vector]:
    return [[Number(x if j == k else 0) for k in range(len(entries))] for j, x in enumerate(entries)]


def _parities_after(operator: list[Vector], step: ProjectionStep) -> list[Vector]:
    """K after a step with symmetry, which negates it on the plane of f and f·J."""
    vector, covector = ([entry[0] for entry in side] for side in (step.vector, step.covector))
    k = next(k for k, x in enumerate(vector) if x)
    eigenvalue = sum((x * row[k] for x, row in zip(vector, operator) if x), Number(0)) / vector[k]
    # The two projections add between columns of one sign, and cancel between the others.
    signs = step.signs or ()
    return [
        [entry - c * x if x and sign == own else entry for entry, x, sign in zip(row, vector, signs)]
        for row, c, own in zip(operator, (4 * eigenvalue * step.gain * c for c in covector), signs)
    ]


def _reach(row: LaurentRow) -> int:
    return max(entry.high for entry in row if entry)


def primitive(vector: Vector) -> Vector:
    """A multiple of a non-zero vector with small coordinates, and a rational first entry."""
    first = next(x for x in vector if x)
    if not first.is_rational:
        inverse = 1 / first
        vector = [x * inverse for x in vector]
    size = content(c for x in vector for c in x._poly.coeffs())
    return [x / size for x in vector]


Axis = BasisRow  # its name in the pickles of earlier releases
