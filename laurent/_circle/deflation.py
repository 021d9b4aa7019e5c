"""Taking the kernel and the zeros on the circle out of a Hermitian matrix, over its own field.

Given M ≥ 0 of rank k. Returns an r×k polynomial L, with L(0) of rank k, and M₀ with M = L·M₀·L* that is invertible on
the whole circle. For a factor g = g* of the determinant, let the rows of T span the v with v·M ≡ 0 modulo g. At a
root on the circle v·M·v* vanishes twice, since it is not negative; so by Cauchy and Schwarz g·g* divides T·M·T*, and
g·T⁻¹ moves into L. A double factor with no root on the circle moves too if that division is exact, which saves a field.
"""

from collections.abc import Iterator, Sequence
from math import prod

from numfield import NumberField
from numfield._internal import progress

from .._matrices.elimination import eliminate
from .._matrices.matrix import LaurentMatrix
from .._matrices.products import LaurentRow
from .._polynomials.laurent import Laurent, z


def deflate(matrix: LaurentMatrix, field: NumberField) -> tuple[LaurentMatrix, LaurentMatrix, Laurent]:
    """L, M₀ and det M₀ for a non-zero M. Zeros stay on the circle only if M is not semi-definite."""
    left, core, determinant = LaurentMatrix.identity(matrix.shape[0]), matrix, matrix.det()
    if not determinant:
        rest, kernel = _kernel(core, Laurent())
        top = LaurentMatrix(rest)
        left, core = _shortened(LaurentMatrix(rest + kernel).inverse()[:, : len(rest)], top @ core @ top.adjoint())
        determinant = core.det()
    for factor in _double_factors(determinant, field):
        square = factor * factor.adjoint()
        while square.divides(determinant):
            progress("taking out zeros of the determinant")
            rows = LaurentMatrix(_kernel(core, factor)[1])
            multiple = rows @ core @ rows.adjoint()
            inverse = left_quotient(rows, LaurentMatrix.identity(core.shape[0]) * factor)
            if inverse is None or not all(map(square.divides, multiple._entries())):
                break
            left, core = _shortened(left @ inverse, multiple / square)
            determinant = core.det()
    # With unit rows in L(0), the factor's numbers do not depend on the steps that led to L.
    start = left.map(lambda p: p.section(0, 0))
    change = LaurentMatrix([start.rows[j] for j in eliminate(start.columns, start.shape[0]).pivots])
    scale = change.det()
    return left @ change.inverse(), change @ core @ change.adjoint(), determinant * scale * scale.adjoint()


def _double_factors(determinant: Laurent, field: NumberField) -> Iterator[Laurent]:
    """Each repeated irreducible factor, times its adjoint if that is another."""
    repeated = prod((piece for piece, count in determinant.squarefree().factors if count > 1), start=Laurent(1))
    waiting = [factor for factor, _ in repeated.factor(field).factors] if repeated.span else []
    while waiting:
        factor = waiting.pop()
        partner = factor.adjoint().monic()
        if partner != factor:
            waiting.remove(partner)
            factor *= partner
        yield factor


def _kernel(matrix: LaurentMatrix, modulus: Laurent) -> tuple[list[LaurentRow], list[LaurentRow]]:
    """A basis of the polynomial rows v with v·M ≡ 0, and before it the rows that complete it if the modulus is 0."""
    size, low = matrix.shape[0], (matrix.support or (0, 0))[0]
    units = LaurentMatrix.identity(size).rows
    rows = [[remainder(p.shift(-low), modulus) for p in row] + [*unit] for row, unit in zip(matrix.rows, units)]
    if modulus:
        rows += [[p * modulus for p in unit] + [Laurent()] * size for unit in units]
    rows = _row_reduced(rows, size)
    return [row[size:] for row in rows if any(row[:size])], [row[size:] for row in rows if not any(row[:size])]


def left_quotient(matrix: LaurentMatrix, right: LaurentMatrix) -> LaurentMatrix | None:
    """The Laurent X with matrix·X = right, for independent columns that span those on the right; or None."""
    count = matrix.shape[1]
    result = eliminate([a + b for a, b in zip(matrix.rows, right.rows)], count, upward=True)
    multiple = LaurentMatrix([row[count:] for row in result.rows[:count]])
    return multiple / result.last_pivot if all(map(result.last_pivot.divides, multiple._entries())) else None


def _shortened(left: LaurentMatrix, core: LaurentMatrix) -> tuple[LaurentMatrix, LaurentMatrix]:
    """The factors of L·M₀·L*, rewritten with L column reduced so that M₀ is no longer than it."""
    size, count = left.shape
    rows = _row_reduced([[*a, *b] for a, b in zip(left.columns, LaurentMatrix.identity(count).rows)], size)
    change = LaurentMatrix([row[size:] for row in rows]).inverse().transpose()
    return LaurentMatrix([row[:size] for row in rows]).transpose(), change @ core @ change.adjoint()


def _row_reduced(rows: list[LaurentRow], width: int) -> list[LaurentRow]:
    """Mulders and Storjohann's weak Popov form of the first columns: no two rows have their degree in one place."""
    owners: dict[int, int] = {}
    for j in range(len(rows)):
        while (place := _leading_place(rows[j][:width])) is not None and (k := owners.setdefault(place, j)) != j:
            if rows[j][place].high < rows[k][place].high:
                rows[j], rows[k] = rows[k], rows[j]
            factor = _quotient(rows[j][place], rows[k][place])
            rows[j] = [x - factor * y for x, y in zip(rows[j], rows[k])]
    return rows


def _leading_place(row: Sequence[Laurent]) -> int | None:
    return max(((p.high, place) for place, p in enumerate(row) if p), default=(0, None))[1]


def _quotient(p: Laurent, divisor: Laurent) -> Laurent:
    """The quotient as ordinary polynomials. The term 1/z makes the division go on below p's lowest power."""
    return ((p + 1 / z) // divisor).section(0, p.high)


def remainder(p: Laurent, modulus: Laurent) -> Laurent:
    """The remainder as ordinary polynomials; p itself if the modulus is 0."""
    return p - _quotient(p, modulus) * modulus if modulus else p
