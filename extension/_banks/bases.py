"""The constant change of basis E under which a matrix low-pass E·a·E⁻¹ shows its symmetry."""

from collections.abc import Iterator
from itertools import combinations

from filterbank._internal import Filter, as_matrix
from laurent import Laurent, LaurentMatrix, WeightedMatrix
from laurent._internal import matrix_argument
from numfield import ImpossibleError, InputError
from numfield._internal import nullspace

from .symmetriser import column_types


def symmetry_basis(
    lowpass: Filter, dual: Filter | None, dilation: int, given: LaurentMatrix | None, unitary: bool = False
) -> LaurentMatrix | None:
    """The basis E, given or found; None if there is no need of one, or none."""
    if given is not None:
        given = _checked_basis(given, lowpass.shape[0] if isinstance(lowpass, LaurentMatrix) else 1)
    if not isinstance(lowpass, LaurentMatrix):
        return None
    if given is None and column_types([lowpass, dual or lowpass], dilation) is not None:
        return None
    for basis in _candidates(lowpass) if given is None else [given]:
        basis = _orthonormalised(basis) if unitary else basis
        if column_types(in_basis(lowpass, dual or lowpass, basis)[: 1 if dual is None else 2], dilation) is not None:
            return basis
    if given is not None:
        how = " (with its rows made orthonormal)" if unitary else ""
        raise ImpossibleError(f"the basis E{how} does not give E a E^-1 the symmetry of a low-pass")
    return None


def _checked_basis(given: LaurentMatrix, size: int) -> LaurentMatrix:
    basis = matrix_argument("basis", given)
    if basis.shape != (size, size) or basis.support != (0, 0) or not basis.det():
        raise InputError(f"the basis must be an invertible constant {size}x{size} matrix")
    return basis


def in_basis(lowpass: Filter, dual: Filter, basis: LaurentMatrix | None) -> tuple[Filter, Filter]:
    """E·a·E⁻¹, and the dual that goes with it."""
    if basis is None:
        return lowpass, dual
    inverse = basis.inverse()
    return basis @ as_matrix(lowpass) @ inverse, inverse.adjoint() @ as_matrix(dual) @ basis.adjoint()


def without_roots(lowpass: LaurentMatrix) -> tuple[LaurentMatrix, LaurentMatrix]:
    """D·a·D⁻¹ and D, for the diagonal D that takes the square roots out of a, so that its field is small."""
    roots = LaurentMatrix.diagonal([Laurent.sqrt_of(weight) for weight in WeightedMatrix.of(lowpass).column_weights])
    return (roots @ lowpass @ roots.inverse()).map(Laurent._plain), roots


def _candidates(lowpass: LaurentMatrix) -> Iterator[LaurentMatrix]:
    """Bases in which a low-pass may have symmetry: the left eigenvectors of each of its mirrors R that has R² = c·I.

    The exchange R = [[0, 1], [1, 0]], which mirrors one scaling function into the other, gives [[1, 1], [1, -1]].
    """
    r = lowpass.shape[0]
    identity = LaurentMatrix.identity(r)
    for mirror in _mirrors(lowpass):
        square = (mirror @ mirror)[0, 0]
        if square and mirror @ mirror == identity * square:
            eigenvalues = (square[0].sqrt() * sign for sign in (1, -1))
            rows = [row for value in eigenvalues for row in nullspace((mirror.transpose() - identity * value)(1), r)]
            yield LaurentMatrix([[x / next(filter(None, row)) for x in row] for row in rows])


def _mirrors(lowpass: LaurentMatrix) -> Iterator[LaurentMatrix]:
    """Constant R with a(z)·R = z^c·R·a(1/z): a basis of them, and then the sums of two."""
    r = lowpass.shape[0]
    low, high = lowpass.support or (0, 0)
    places = [(j, k) for j in range(r) for k in range(r)]
    equations = [
        [lowpass[j, m][power] * int(n == k) - lowpass[n, k][low + high - power] * int(m == j) for m, n in places]
        for j, k in places
        for power in range(low, high + 1)
    ]
    solutions = nullspace(equations, r * r)
    sums = [[x + y for x, y in zip(*pair)] for pair in combinations(solutions, 2)]
    for entries in solutions + sums:
        yield LaurentMatrix([entries[start : start + r] for start in range(0, r * r, r)])


def _orthonormalised(basis: LaurentMatrix) -> LaurentMatrix:
    rows: list[LaurentMatrix] = []
    for j in range(basis.shape[0]):
        row = basis[j : j + 1]
        for other in rows:
            row -= (row @ other.adjoint()) @ other
        rows.append(row / Laurent.sqrt_of((row @ row.adjoint())[0, 0][0]))
    return LaurentMatrix([row[0] for row in rows])


def from_basis(rows: list[list[Laurent]], basis: LaurentMatrix | None) -> list[list[Laurent]]:
    """Rows of high-pass filters of E·a·E⁻¹, as rows for a."""
    return rows if basis is None else [list(row) for row in (LaurentMatrix(rows) @ basis).rows]


def basis_notes(basis: LaurentMatrix | None) -> list[str]:
    """The line that tells of a change of basis."""
    if basis is None:
        return []
    return [f"the symmetry shows in the basis E = {basis.to_strings()}: E a E^-1 and each b E^-1 have it"]
