"""The shortest dual of a matrix low-pass with given sum rules (for its existence, Han 2001).

If ã is dual to a, then the row y(t) of its sum rules solves y(dt) = y(t)·a*(e^t): it holds the moments of φ. With y
known, duality and the sum rules are both linear in the taps of ã. They have a solution, of any order, just when a's
polyphase rows are independent at every z ≠ 0. Guarantees: the dual is over a's field, and has its symmetry.
"""

from collections.abc import Sequence
from math import factorial

from flint import fmpq

from filterbank._internal import coset_rows, lowpass_defect, support_of
from laurent import Laurent, LaurentMatrix, Symmetry, SymmetryPattern
from numfield import ImpossibleError, Number
from numfield._internal import abbreviate, certify, check_limit, nullspace, progress, solve

from .._matrices.full_rank import common_minor
from .bases import symmetry_basis, without_roots
from .smoothest import smoothest
from .symmetriser import column_types

TapPosition = tuple[int, int, int]  # row, column, power
Unknown = dict[TapPosition, int]  # the taps that share one value, with their signs
Equation = tuple[str, int, int, int]
_ZERO = Number(0)


def matrix_dual(lowpass: LaurentMatrix, sum_rules: int, dilation: int, basis: LaurentMatrix | None) -> LaurentMatrix:
    """A smooth one among the shortest duals of a matrix low-pass."""
    basis = symmetry_basis(lowpass, None, dilation, basis) or LaurentMatrix.identity(lowpass.shape[0])
    a, roots = without_roots(basis @ lowpass @ basis.inverse())
    basis = roots @ basis
    minor = common_minor(LaurentMatrix(coset_rows(a, dilation)))
    if not minor.is_monomial:
        where = f"at the roots of {abbreviate(minor.monic())}" if minor else "for every z"
        raise ImpossibleError(f"no dual exists: the polyphase rows of the low-pass are dependent {where}")
    system = _DualEquations(a, _moments(a, max(sum_rules, 1), dilation), sum_rules, dilation)
    pattern = a.symmetry() if column_types([a], dilation) else None
    unknowns = (pattern and _shortest_symmetric(system, pattern)) or _shortest(system)
    dual = basis.adjoint() @ system.smooth_solution(unknowns) @ basis.inverse().adjoint()
    certify(lowpass_defect(lowpass, dual, dilation) is None, "the duality of the low-pass filters")
    return dual


def _moments(a: LaurentMatrix, count: int, dilation: int) -> list[list[Number]]:
    """The first coefficients of y."""
    r, matrix, series = a.shape[0], a.adjoint(), []
    check_limit("unknowns", count * r * r, "a linear system in {} unknowns")
    for order in range(count):
        series.append(matrix(1))
        matrix = matrix.map(lambda p: p.derivative().shift(1)) / (order + 1)
    equations = [
        [
            series[n - m][j][k] - (dilation**n if (m, j) == (n, k) else 0) if m <= n else _ZERO
            for m in range(count)
            for j in range(r)
        ]
        for n in range(count)
        for k in range(r)
    ]
    for y in nullspace(equations, count * r):
        if any(y[:r]):
            return [y[start : start + r] for start in range(0, count * r, r)]
    if (LaurentMatrix(a(1)) - LaurentMatrix.identity(r)).det():
        raise ImpossibleError("no dual has sum rules: 1 is no eigenvalue of the low-pass at z = 1")
    raise ImpossibleError(
        f"no dual has {count} sum rules: a power of {dilation} is an eigenvalue of the low-pass at z = 1, "
        "and the refinement equation has no solution to that order"
    )


class _DualEquations:
    """The linear equations on the taps of the dual."""

    def __init__(self, a: LaurentMatrix, y: list[list[Number]], sum_rules: int, dilation: int):
        self.a, self.y, self.dilation, self.size = a, y, dilation, a.shape[0]
        self.cosets = dilation if sum_rules else 1  # with no sum rules, y(0)·ã(1) = y(0) is left
        self.conjugates = [[p.conjugate().terms() for p in row] for row in a.rows]
        self.right: dict[Equation, Number] = {("dual", j, j, 0): Number(1) / dilation for j in range(self.size)}
        for order, row in enumerate(y):
            self.right |= {
                ("rule", order, k, g): x / self.cosets for k, x in enumerate(row) for g in range(self.cosets)
            }
        self._columns: dict[TapPosition, dict[Equation, Number]] = {}

    @property
    def longest(self) -> int:
        """A length that suffices: that of a right inverse, of a basis of its freedom, and of the sum rules."""
        low, high = support_of(self.a)
        return 4 * self.size * (high - low + self.dilation) + len(self.y) * self.dilation

    def _column(self, tap: TapPosition) -> dict[Equation, Number]:
        if tap not in self._columns:
            (j, k, n), d = tap, self.dilation
            column = self._columns[tap] = {
                ("dual", j, other, (n - power) // d): x
                for other, row in enumerate(self.conjugates)
                for power, x in row[k].items()
                if (n - power) % d == 0
            }
            column |= {
                ("rule", order, k, n % self.cosets): self._moment(j, n, order, d) for order in range(len(self.y))
            }
        return self._columns[tap]

    def equations(self, unknowns: Sequence[Unknown]) -> tuple[list[list[Number]], list[Number]]:
        """The matrix and the right side."""
        check_limit("unknowns", len(unknowns), "a linear system in {} unknowns")
        rows = {key: [_ZERO] * len(unknowns) for key in self.right}
        for place, unknown in enumerate(unknowns):
            for tap, sign in unknown.items():
                for key, x in self._column(tap).items():
                    row = rows.get(key) or rows.setdefault(key, [_ZERO] * len(unknowns))
                    row[place] = row[place] + x if sign > 0 else row[place] - x
        return list(rows.values()), [self.right.get(key, _ZERO) for key in rows]

    def last_needed(self, unknowns: Sequence[Unknown]) -> TapPosition | None:
        """A tap of the last unknown in the shortest beginning of the list that allows a solution; or None."""
        progress(f"solving for a dual in {len(unknowns)} unknowns")
        values = solve(*self.equations(unknowns)) if unknowns else None
        return None if values is None else [min(unknown) for unknown, x in zip(unknowns, values) if x][-1]

    def smooth_solution(self, unknowns: Sequence[Unknown]) -> LaurentMatrix:
        """A solution in which the freedom that is left goes to smoothness."""
        rows, right = self.equations(unknowns)
        start = self._filter(unknowns, solve(rows, right) or ())
        freedom = [self._filter(unknowns, values) for values in nullspace(rows, len(unknowns))]
        return smoothest(start, freedom, self._differences(), self.dilation) if freedom else start

    def _filter(self, unknowns: Sequence[Unknown], values: Sequence[Number]) -> LaurentMatrix:
        taps: list[list[dict[int, Number]]] = [[{} for _ in range(self.size)] for _ in range(self.size)]
        for unknown, x in zip(unknowns, values):
            for (j, k, power), sign in unknown.items():
                taps[j][k][power] = x * sign
        return LaurentMatrix([[Laurent(entry) for entry in row] for row in taps])

    def _differences(self) -> LaurentMatrix:
        """Columns that generate the u with y(t)·u(e^t) = O(t^m), for m sum rules."""
        places = [(j, n) for n in range(len(self.y) + 1) for j in range(self.size)]
        equations = [[self._moment(j, n, order, 1) for j, n in places] for order in range(len(self.y))]
        columns = nullspace(equations, len(places))
        return LaurentMatrix([[Laurent(column[j :: self.size]) for column in columns] for j in range(self.size)])

    def _moment(self, j: int, n: int, order: int, scale: int) -> Number:
        """The coefficient of t^order in y_j(scale·t)·e^(nt)."""
        terms = (self.y[m][j] * fmpq(scale**m * n ** (order - m), factorial(order - m)) for m in range(order + 1))
        return sum(terms, _ZERO)


def _shortest_symmetric(system: _DualEquations, pattern: SymmetryPattern) -> list[Unknown] | None:
    """The unknowns of the shortest dual in which each entry has the type of that entry of the low-pass."""
    types = {(j, k): row * column for j, row in enumerate(pattern.rows) for k, column in enumerate(pattern.columns)}

    def within(span: int) -> list[Unknown]:
        return [
            {(j, k, (kind.power - width) // 2): kind.sign, (j, k, (kind.power + width) // 2): 1}
            for width in range(span + 1)
            for (j, k), kind in types.items()
            if (kind.power + width) % 2 == 0 and (width or kind.sign > 0)
        ]

    # If a(z) = S(z^d)·a(1/z)/S(z) for a diagonal S, then φ has symmetry, and so has some dual. Else that is luck.
    forms = {
        row * Symmetry(column.sign, system.dilation * column.power)
        for row, column in zip(pattern.rows, pattern.columns)
    }
    for span in _growing(system)[: None if len(forms) == 1 else 2]:
        if (last := system.last_needed(within(span))) is not None:
            return within(types[last[:2]].power - 2 * last[2])
    return None


def _shortest(system: _DualEquations) -> list[Unknown]:
    """The unknowns of the shortest window that holds a dual; of several, the one centred nearest to the low-pass."""
    low, high = support_of(system.a)

    def window(start: int, span: int) -> list[Unknown]:
        places = range(system.size)
        return [{(j, k, n): 1} for n in range(start, start + span + 1) for j in places for k in places]

    best = next(span for span in _growing(system) if system.last_needed(window((low + high - span) // 2, span)))
    found = []
    for start in sorted(range(low - best, high + 1), key=lambda start: abs(start - low)):
        if start + best >= low and (last := system.last_needed(window(start, best))) is not None:
            best = last[2] - start
            found.append((best, abs(start + last[2] - low - high), start))
    return window(min(found)[2], best)


def _growing(system: _DualEquations) -> list[int]:
    low, high = support_of(system.a)
    spans = [(high - low) // (system.dilation - 1) + system.dilation * len(system.y)]
    while spans[-1] < system.longest:
        spans.append(spans[-1] * 3 // 2 + 1)
    return spans
