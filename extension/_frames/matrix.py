"""Tight frames for an r×r low-pass whose polyphase rows A have A·A* ≤ I on the circle; no other has one.

Factor I - A·A* = U·U*, of rank k, and extend [A, U] to a paraunitary matrix. That gives (d - 1)·r + k high-pass rows,
the fewest possible, and so d filters. Where U's field is too large, those rows B come in balls from I - A*·A = B*·B.
Guarantees: without symmetry the rows lie within the support of the low-pass. A symmetric low-pass keeps its symmetry
if U can have it; on demand it does so anyway, with d + 1 exact filters or up to 2d enclosed ones.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from filterbank import Bank, EnclosedBank
from filterbank._internal import (
    AnyBank,
    certified,
    coset_rows,
    enclosed_matrix_frame,
    lowpass_gram,
    merged_rows,
    stacked_filters,
    support_of,
    vanishing_moments,
)
from laurent import Laurent, LaurentMatrix, Symmetry, WeightedMatrix
from laurent._internal import (
    BallLaurent,
    LaurentRow,
    MatrixPlan,
    combination,
    has_symmetric_factor,
    plan_matrix_factor,
    symmetric_columns,
    symmetric_halves,
    symmetric_part,
    unless_field_too_large,
)
from numfield import ImpossibleError, Number
from numfield._internal import option

from .._banks.bases import basis_notes, from_basis, symmetry_basis
from .._banks.orthogonal import extended_rows, filled, new_rows, row_types
from .._banks.symmetriser import column_types
from .._matrices.shorten import row_span

_PROOF = (
    "its high-pass rows are a Fejér–Riesz factor of I - A* A, solved in balls from enclosed roots of its determinant"
)


def matrix_frame(
    lowpass: LaurentMatrix, dilation: int, symmetric: bool, complex: bool, basis: LaurentMatrix | None
) -> AnyBank:
    """The frame of a low-pass that is known to meet the inequality."""
    basis = symmetry_basis(lowpass, None, dilation, basis, unitary=True)
    a = lowpass if basis is None else basis @ lowpass @ basis.adjoint()
    types = column_types([a], dilation)
    if symmetric and types is None:
        raise ImpossibleError("the low-pass has no symmetry to keep")
    notes = []
    if types is not None:
        with unless_field_too_large():
            if rows := _symmetric_rows(a, dilation, types, symmetric, complex):
                return _exact_frame(lowpass, from_basis(rows, basis), dilation, basis_notes(basis))
        if symmetric:
            return _enclosed_frame(lowpass, a, dilation, types, basis)._annotated(notes=basis_notes(basis))
        notes = [f"the symmetry of the low-pass can be kept with more high-pass filters: use {option('symmetric')}"]
    with unless_field_too_large():
        if rows := _plain_rows(lowpass, dilation):
            return _exact_frame(lowpass, rows, dilation, notes)
    return _enclosed_frame(lowpass, lowpass, dilation, None, None)._annotated(notes=notes)


def _slack_plan(a: LaurentMatrix, dilation: int, complex: bool = False) -> MatrixPlan:
    slack = LaurentMatrix.identity(a.shape[0]) - lowpass_gram(a, a, dilation)
    plan = plan_matrix_factor(slack, WeightedMatrix.of(a).core.field)
    if complex and all(has_symmetric_factor(half.p) for half, _ in plan.halves):
        return plan_matrix_factor(slack, plan.field, symmetric=True)
    return plan


def _symmetric_rows(
    a: LaurentMatrix, dilation: int, types: Sequence[Symmetry], at_any_cost: bool, complex: bool
) -> list[LaurentRow] | None:
    """Exact rows with symmetry: d filters' worth, or `at_any_cost` more."""
    plan, r = _slack_plan(a, dilation, complex), a.shape[0]
    is_free = all(half.symmetry() for half, _ in plan.halves)
    if not (is_free or at_any_cost or plan.rank < r) or (factor := plan.small(dilation)) is None:
        return None
    own = [Symmetry(kind.sign, kind.power // dilation) for kind in row_types(a.rows, types)]
    if plan.rank:
        factor = (is_free and symmetric_columns(factor, own)) or symmetric_halves(factor, own)
    columns = [column for column in factor.matrix.columns if any(column)]
    return extended_rows(a, dilation, columns) if at_any_cost or len(columns) <= r else None


def _plain_rows(a: LaurentMatrix, dilation: int) -> list[LaurentRow] | None:
    """Exact rows within the support of the low-pass."""
    if (factor := _slack_plan(a, dilation).small(dilation)) is None:
        return None
    columns = [column for column in factor.matrix.columns if any(column)]
    polyphase, r = LaurentMatrix([*_polyphase(a, dilation).columns, *columns]).transpose(), a.shape[0]
    rows, roots = new_rows(polyphase, None, r * dilation)
    scale = (1 / Laurent.sqrt_of(dilation)).shift(support_of(a)[0])
    pairs = sorted(zip(merged_rows(rows, r), roots), key=lambda pair: row_span(pair[0]))
    return [[p * scale * root for p in row] for row, root in pairs]


def _polyphase(a: LaurentMatrix, dilation: int) -> LaurentMatrix:
    """The polyphase rows A of the low-pass, once it is shifted to start at 0."""
    return LaurentMatrix(coset_rows(a * Laurent.sqrt_of(dilation).shift(-support_of(a)[0]), dilation))


def _exact_frame(lowpass: LaurentMatrix, rows: list[LaurentRow], dilation: int, notes: list[str]) -> Bank:
    bank = Bank([lowpass, *stacked_filters(filled(rows))], dilation=dilation, notes=notes)
    return certified(bank._annotated(notes=_filling_notes(len(rows), bank.multiplicity)))


def _filling_notes(count: int, r: int) -> list[str]:
    return [f"{count} framelets suffice, so the last filter is filled up with zeros"] if count % r else []


def _enclosed_frame(
    lowpass: LaurentMatrix,
    a: LaurentMatrix,
    dilation: int,
    types: Sequence[Symmetry] | None,
    basis: LaurentMatrix | None,
) -> EnclosedBank:
    """The frame in balls. `a` is the low-pass in the basis in which it has the columns' `types` to keep."""
    polyphase, r = _polyphase(a, dilation), a.shape[0]
    gap = LaurentMatrix.identity(r * dilation) - polyphase.adjoint() @ polyphase
    plan = plan_matrix_factor(gap.transpose(), WeightedMatrix.of(a).core.field)
    count, kinds, entries = plan.rank, None, None
    if types is not None:
        count, kinds = 2 * plan.rank, _types_of_halves(a, dilation, types)
        if basis is None:
            entries = [*kinds[0], *kinds[1]] * plan.rank
    is_real = plan.is_real and all(p.is_real for p in (basis or a)._entries())
    recipe = _RowsRecipe(plan, dilation, support_of(a)[0], kinds, basis)
    moments = [_least_moments(a, plan, dilation)] * count
    bank = enclosed_matrix_frame(lowpass, recipe, dilation, _PROOF, is_real, entries, moments)
    return bank._annotated(notes=_filling_notes(count, r))


def _least_moments(a: LaurentMatrix, plan: MatrixPlan, dilation: int) -> int | None:
    """The vanishing moments that every row is sure to have.

    The rows are combinations, invertible at z = 1, of the exact columns that hold the zeros on the circle.
    """
    columns = WeightedMatrix(plan.weights, plan.left, (Number(1),) * plan.rank).matrix.columns
    exact = stacked_filters(filled(merged_rows(columns, a.shape[0])))
    return min((n for n in vanishing_moments(a, exact, dilation) if n is not None), default=None)


def _types_of_halves(a: LaurentMatrix, dilation: int, types: Sequence[Symmetry]) -> tuple[tuple[Symmetry, ...], ...]:
    """The types of the entries in the symmetric and in the antisymmetric half of a row, centred on the low-pass."""
    periods = (sum(support_of(a)) - sum(kind.power for kind in types) // len(types) + dilation // 2) // dilation
    return tuple(tuple(kind * Symmetry(sign, periods * dilation) for kind in types) for sign in (1, -1))


@dataclass(frozen=True)
class _RowsRecipe:
    """The columns of the factor as rows of filters; with `kinds`, the two halves of each that have those types."""

    plan: MatrixPlan
    dilation: int
    low: int
    kinds: tuple[tuple[Symmetry, ...], ...] | None
    basis: LaurentMatrix | None

    def __call__(self, precision: int) -> list[BallLaurent]:
        columns, scale = [*zip(*self.plan.at(precision))], (1 / Laurent.sqrt_of(self.dilation)).shift(self.low)
        r = len(columns[0]) // self.dilation
        rows = [[BallLaurent.from_cosets(column[k::r]) * scale for k in range(r)] for column in columns]
        if self.kinds:
            rows = [[*map(symmetric_part, row, kinds)] for row in rows for kinds in self.kinds]
        if self.basis is not None:
            rows = [combination(row, [[*map(BallLaurent.of, line)] for line in self.basis.rows]) for row in rows]
        return [entry for row in rows for entry in row]


_Rows = _RowsRecipe  # its name in the pickles of earlier releases
