"""Matrix splitting with symmetry (Mo and Zhuang 2012, Theorem 1 and Algorithm 1).

Given a Hermitian 2×2 matrix M = [[p, r], [r*, q]] of symmetric Laurent polynomials over F that is positive
semi-definite on the unit circle, with det M = c·d·d* for a symmetric d over F. Returns U with U·U* = M.
Guarantees: U has compatible symmetry; each column is a square root times a vector over F; the entries of its
first row are at most half as long as p, and those of its second at most half as long as q. (The paper leaves
out that this bound needs r to be no longer than the mean of p and q: past that, no U at all can meet it.)
"""

from __future__ import annotations

from dataclasses import dataclass

from laurent import Laurent, LaurentMatrix, WeightedMatrix, fejer_riesz, gcd, negative_frequency, symmetric_divmod
from laurent._internal import matrix_argument, over_one_field
from numfield import ImpossibleError, InputError, LimitError, Number, NumberField, field_of
from numfield._internal import abbreviate, certify, extra_room, require_type

from ._system import Shear, WeightedColumn, solve_system

_ONE = Laurent(1)


@dataclass(frozen=True)
class Splitting:
    """A factor U with U·U* = M and compatible symmetry, as `split` gives it.

    Attributes
    ----------
    matrix : LaurentMatrix
        The factor U, which is core·diag(√weights).
    core : LaurentMatrix
        U without its square roots, over M's field.
    weights : tuple of Number
        The square of each column's root.

    Examples
    --------
    >>> factor = split([[2, 0], [0, 3]]).matrix
    >>> factor @ factor.adjoint()
    LaurentMatrix([['2', '0'], ['0', '3']])
    """

    core: LaurentMatrix
    weights: tuple[Number, Number]

    @property
    @extra_room()
    def matrix(self) -> LaurentMatrix:
        """The factor U, with its square roots."""
        return WeightedMatrix((Number(1), Number(1)), self.core, self.weights).matrix


@extra_room()
def split(matrix: LaurentMatrix, field: NumberField | None = None) -> Splitting:
    """Factor a semi-definite 2×2 matrix of symmetric Laurent polynomials as U·U*, with symmetry.

    That is possible where det M = c·d·d* for a symmetric d. Each column of U is a square root times a column over the
    field of M.

    Parameters
    ----------
    matrix : LaurentMatrix or list of rows
        The Hermitian matrix M.
    field : NumberField, optional
        Numbers that the factor d may use, besides those of the input.

    Returns
    -------
    Splitting
        The factor U.

    Raises
    ------
    ImpossibleError
        If M is not Hermitian or semi-definite, an entry has no symmetry, or the determinant does not split.
    InputError
        If M is not 2×2.
    LimitError
        If the entries share a factor that has no symmetric root of its own.

    Examples
    --------
    >>> split(LaurentMatrix.parse([["3+z+1/z", "z-1/z"], ["1/z-z", "3-z-1/z"]])).matrix.det() ** 2
    5
    """
    require_type("field", field, NumberField | None, "a NumberField")
    original = _checked_input(matrix)
    field = field_of(original.field, field or 1, conjugates=True)
    result = split_unchecked(original, field)
    core = result.core
    certify(core @ LaurentMatrix.diagonal(result.weights) @ core.adjoint() == original, "U·U* = M")
    certify(core.symmetry() is not None, "the symmetry of U")
    return result


def split_unchecked(m: LaurentMatrix, field: NumberField) -> Splitting:
    """Factor a Hermitian M with symmetric entries over one field. The caller certifies what it makes of the result.

    A determinant that is negative somewhere is refused on the way, but M's trace is taken to be nowhere negative.
    """
    common, m = _without_common_factor(m, field)
    determinant = m.det()
    columns = _full_rank(m, determinant, field) if determinant else _rank_one(m)
    core = LaurentMatrix._of([column.entries[row] * common for column in columns] for row in (0, 1))
    return Splitting(core, (columns[0].weight, columns[1].weight))


def _checked_input(matrix: LaurentMatrix) -> LaurentMatrix:
    m = LaurentMatrix(over_one_field(matrix_argument("matrix", matrix).rows))
    if m.shape != (2, 2):
        raise InputError("split takes a 2x2 matrix, not {}x{}".format(*m.shape))
    if m != m.adjoint():
        raise ImpossibleError("the matrix is not Hermitian: it differs from its adjoint")
    for entry in m._entries():
        if entry.symmetry() is None:
            raise ImpossibleError(f"the entry {abbreviate(entry)} has no symmetry")
    for name, value in (("its trace", m[0, 0] + m[1, 1]), ("its determinant", m.det())):
        turn = negative_frequency(value)
        if turn is not None:
            raise ImpossibleError(f"the matrix is not semi-definite: {name} is negative at z = exp(i*pi*{turn})")
    return m


def _without_common_factor(m: LaurentMatrix, field: NumberField) -> tuple[Laurent, LaurentMatrix]:
    """A symmetric θ, and M/θθ*, whose entries have no common factor."""
    common = gcd(*m._entries())
    if common.span < 1:
        return _ONE, m
    common = common.shift(-common.span // 2)
    try:
        theta = fejer_riesz(common * common[0].sign(), field, symmetric=True, extend=False).factor
    except ImpossibleError as error:
        _determinant_factor(m.det(), field)
        raise LimitError(f"the entries share a factor that the algorithm cannot split: {error}") from None
    return theta, m / (theta * theta.adjoint())


def _determinant_factor(determinant: Laurent, field: NumberField) -> tuple[Number, Laurent]:
    """A constant c and a symmetric d over the field with det M = c·d·d*."""
    try:
        result = fejer_riesz(determinant, field, symmetric=True, extend=False)
    except ImpossibleError as error:
        raise ImpossibleError(f"the determinant does not split: {error}") from None
    return result.constant, result.factor


def _rank_one(m: LaurentMatrix) -> list[WeightedColumn]:
    """The columns for det M = 0: M is a constant times u·u*, for a column u of M without its common factor."""
    zero = WeightedColumn((Laurent(), Laurent()), Number(1))
    if not m:
        return [zero, zero]
    k = 0 if m[0, 0] else 1
    common = gcd(m[0, k], m[1, k])
    u = m[0, k] / common, m[1, k] / common
    return [WeightedColumn(u, (m[k, k] / (u[k] * u[k].adjoint()))[0]), zero]


def _full_rank(m: LaurentMatrix, determinant: Laurent, field: NumberField) -> list[WeightedColumn]:
    complex_factors, m = _without_complex_row_factors(m)
    constant, d = _determinant_factor(determinant if complex_factors == [_ONE, _ONE] else m.det(), field)
    row_factors, m, d = _without_row_factors(m, d)
    shears, reduced = _euclid(m)
    columns = [column.sheared(shears) for column in solve_system(reduced, constant, d)]
    if not columns or any(2 * c.entries[j].span > m[j, j].span for c in columns for j in (0, 1)):
        columns = solve_system(m, constant, d) or columns  # undoing Euclid's steps can lengthen U
    certify(bool(columns), "the linear system has a solution")
    return [column.scaled(row_factors).scaled(complex_factors) for column in columns]


def _divided(m: LaurentMatrix, row: int, theta: Laurent) -> LaurentMatrix:
    """M with one row divided by θ, and that column by θ*."""
    rows, other = [list(entries) for entries in m.rows], 1 - row
    rows[row][row] /= theta * theta.adjoint()
    rows[row][other] /= theta
    rows[other][row] = rows[row][other].adjoint()
    return LaurentMatrix._of(rows)


def _without_complex_row_factors(m: LaurentMatrix) -> tuple[list[Laurent], LaurentMatrix]:
    """Step I for the factors that divide a row while their conjugates do not: they settle which d to take."""
    thetas = [_ONE, _ONE]
    for j in (0, 1) if not m[0, 1].is_real else ():
        shared = gcd(m[j, j], m[j, 1 - j])
        thetas[j] = shared / gcd(shared, shared.adjoint())
        m = _divided(m, j, thetas[j])
    return thetas, m


def _without_row_factors(m: LaurentMatrix, d: Laurent) -> tuple[list[Laurent], LaurentMatrix, Laurent]:
    """Step I: take from each row a θ that divides r and d, with θ·θ* dividing the diagonal entry."""
    thetas = [_ONE, _ONE]
    for j in (0, 1):
        shared = gcd(d, m[j, j], m[j, 1 - j])
        if shared.span:
            thetas[j] = gcd(shared, (m[j, j] / shared).adjoint())
            m, d = _divided(m, j, thetas[j]), d / thetas[j]
    return thetas, m, d


def _euclid(m: LaurentMatrix) -> tuple[list[Shear], LaurentMatrix]:
    """Step II: a short N with M = E·N·E*, and the shears of E from the left. r is divided by the shorter of p and q."""
    shears: list[Shear] = []
    rows = [list(row) for row in m.rows]
    while True:
        j = 0 if rows[0][0].span <= rows[1][1].span else 1
        k = 1 - j
        quotient, remainder = symmetric_divmod(rows[k][j], rows[j][j])
        if remainder.span >= rows[0][1].span:
            return shears, LaurentMatrix._of(rows)
        shears.append((k, quotient))
        rows[k][k] -= quotient * rows[j][k] + remainder * quotient.adjoint()
        rows[k][j], rows[j][k] = remainder, remainder.adjoint()
