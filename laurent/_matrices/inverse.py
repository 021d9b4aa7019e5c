"""Ranks and inverses. Over a number field each division of elimination takes an inverse there, so these avoid it."""

from flint import fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from numfield import ImpossibleError
from numfield._internal import Field, abbreviate, certify, compositum, degree_one_primes, progress, split_primes

from .._polynomials.laurent import Laurent
from .._ring.shape import joint_support
from .elimination import eliminate
from .products import LaurentRows, integral_row, matrix_product

_LARGEST = 256  # rows of the matrix over Q that stands for one over a field
_POINT = 0x5DEECE66D  # any value of z will do, but for the few roots of a minor


def _field_of_dense(rows: LaurentRows) -> Field | None:
    """The entries' field; None where elimination is better: a small or sparse matrix, or square roots outside."""
    entries = [entry for row in rows for entry in row if entry]
    if len(entries) < 9 or 3 * len(entries) < len(rows) * len(rows[0]) or any(e._radicand for e in entries):
        return None
    low, high = joint_support(entries) or (0, 0)
    return None if high - low > 8 * max(e.span + 2 for e in entries) else compositum(e._field for e in entries)


def rank(rows: LaurentRows) -> int:
    """The rank over the rational functions.

    No value of z and no reduction modulo a prime raises a rank, so one such image proves a full rank. Otherwise, if the
    rank is at most r at more points than a minor of order r + 1 has roots, then all those minors are zero.
    """
    field, most = _field_of_dense(rows), min(len(rows), len(rows[0]))
    if field is None:
        return len(eliminate(rows, len(rows[0])).pivots)
    integral = [integral_row(row, field)[0] for row in rows]
    prime, root = next(degree_one_primes(field))
    images = [
        [nmod_poly([nmod_poly(p, prime)(_POINT) for p in parts], prime)(root) for parts in row] for row in integral
    ]
    found = int(nmod_mat(images, prime).rank())
    if found < most and field.degree * max(len(rows), len(rows[0])) > _LARGEST:
        return len(eliminate(rows, len(rows[0])).pivots)
    spans = sorted((max(p.degree() for parts in row for p in parts) for row in integral), reverse=True)
    count = 0
    while found < most and count <= sum(max(span, 0) for span in spans[: found + 1]):
        progress("finding a rank")
        point = (count + 1) // 2 * (-1) ** count
        values = [[fmpz_poly([p(point) for p in parts]) for parts in row] for row in integral]
        found, count = max(found, _constant_rank(values, field)), count + 1
    return found


def _constant_rank(rows: list[list[fmpz_poly]], field: Field) -> int:
    """The rank of a matrix over Z[θ]. A minor that is zero modulo primes whose product is past its size is zero."""
    parts = [fmpz_mat([[entry[k] for entry in row] for row in rows]) for k in range(field.degree)]
    bits = max(entry.height_bits() for row in rows for entry in row) + field._growth_bits + len(rows).bit_length()
    found = covered = 0
    for place in split_primes(field) if field.degree > 1 else ():
        found = max(found, *(image.rank() for image in place.values(parts, nmod_mat)))
        covered += place.prime.bit_length() - 1
        if covered > (found + 1) * bits:
            return found
    return int(fmpz_mat([line for row in rows for line in field._multiples(row)]).rank()) // field.degree


def inverse(rows: LaurentRows) -> list[list[Laurent]]:
    """The inverse of a square matrix. `ImpossibleError` unless the determinant is a monomial."""
    field = _field_of_dense(rows)
    by_traces = field is not None and field.degree > 1 and len(rows) <= 16
    adjugate, determinant = _by_traces(rows) if by_traces else _by_elimination(rows)
    if not determinant.is_monomial:
        raise ImpossibleError(f"no Laurent inverse: the determinant {abbreviate(determinant)} is no monomial")
    product, reciprocal = matrix_product(rows, list(zip(*adjugate))), 1 / determinant
    is_scalar = all(x == (determinant if j == k else 0) for j, row in enumerate(product) for k, x in enumerate(row))
    certify(is_scalar and determinant * reciprocal == 1, "M·M⁻¹ = I")
    return [[entry * reciprocal for entry in row] for row in adjugate]


def _by_elimination(rows: LaurentRows) -> tuple[LaurentRows, Laurent]:
    """The adjugate, if the determinant is not zero, and the determinant."""
    size = len(rows)
    wide = [[*row, *(Laurent(int(j == k)) for k in range(size))] for j, row in enumerate(rows)]
    result = eliminate(wide, size, upward=True)
    return [[entry * result.sign for entry in row[size:]] for row in result.rows], result.determinant


def _by_traces(rows: LaurentRows) -> tuple[LaurentRows, Laurent]:
    """The adjugate and the determinant, by Faddeev and LeVerrier: B = I becomes (tr(M·B)/k)·I - M·B for each k < n."""
    product = rows
    for k in range(1, len(rows)):
        progress("inverting a matrix")
        trace = sum((row[j] for j, row in enumerate(product)), Laurent()) / k
        adjugate = [[trace - x if i == j else -x for j, x in enumerate(row)] for i, row in enumerate(product)]
        product = matrix_product(rows if k < len(rows) - 1 else rows[:1], list(zip(*adjugate)))
    return adjugate, product[0][0]
