"""The analytic centre of a semi-definite program. It proposes, and proves nothing.

Of the definite X with trace(A_k·X) = b_k, just one has the greatest determinant, if they are bounded. It is the inverse
of Σ y_k·A_k, where y makes b·y - log det Σ y_k·A_k least. That function is self-concordant, so Newton's method with a
line search reaches its minimum; and it has none if no X is definite (Boyd and Vandenberghe, chapter 9).

Floats find y and the Hessian there. Their last bits depend on the BLAS, so the steps go on with residuals in balls
until X has far more bits than are ever kept of it. Whether X is too near to singular is decided from those bits.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_mat, arb, arb_mat, fmpz_mat

from numfield import Number
from numfield._internal import Array, newton, np, progress, solve_approximately, working_precision

_STEPS = 120
_CONVERGED = 1e-7  # Newton's decrement, before the last step
_WORST_CONDITION = 1e13  # at which the floats give up
_WORST_KEPT = 1e11  # well short of that, so that it is not their errors that say which centres are found
_PRECISION, _SETTLED = 256, 2.0**-110


@dataclass(frozen=True)
class HermitianEquations:
    """Independent equations rows·x = values, for the real part of a Hermitian X (sign 1) or its imaginary part (-1).

    That part is sign times its transpose. The unknowns x are its entries at `places`, on or below the diagonal.
    """

    sign: int
    places: list[tuple[int, int]]
    rows: Array  # of integers
    values: list[Number]

    def matrices(self, size: int) -> Array:
        """The Hermitian A, in floats, for which each equation says what trace(A·X) is."""
        lower = np.zeros((len(self.rows), size, size))
        first, second = zip(*self.places)
        lower[:, first, second] = self.rows.astype(float) / 2
        both = lower + self.sign * lower.transpose(0, 2, 1)
        return both if self.sign > 0 else 1j * both

    def unknowns(self, matrix: acb_mat) -> list[arb]:
        """The x of a matrix."""
        return [matrix[place].real if self.sign > 0 else matrix[place].imag for place in self.places]


@working_precision(_PRECISION)
def analytic_centre(parts: Sequence[HermitianEquations], size: int) -> tuple[acb_mat, arb] | None:
    """X, and a bound just below its least eigenvalue; None if no definite X is found. A_1 must be definite."""
    values = np.array([float(value) for part in parts for value in part.values])
    start = np.eye(len(values))[0] * size / values[0]
    found = _in_floats(np.concatenate([part.matrices(size) for part in parts]), values, start)
    if found is None or (centre := _refined(parts, size, *found)) is None:
        return None
    least = 1 / _norm(_inverse(centre))
    return (centre, least.mid()) if _norm(centre) < least * _WORST_KEPT else None


def _refined(parts: Sequence[HermitianEquations], size: int, point: Array, triangle: Array) -> acb_mat | None:
    """The X that Newton's method reaches from a y near the minimum, with the Hessian's triangular factor held."""
    rows = [arb_mat(fmpz_mat(part.rows.tolist())) for part in parts]
    wanted = [value.ball(_PRECISION).real for part in parts for value in part.values]

    def centre(weights: list[arb]) -> acb_mat:
        lower, rest = acb_mat(size, size), iter(weights)
        for part, matrix in zip(parts, rows):
            combined = arb_mat([[next(rest) for _ in part.values]]) * matrix
            for place, entry in zip(part.places, combined.entries()):
                lower[place] += acb(entry) if part.sign > 0 else acb(0, entry)
        return _inverse((lower + lower.conjugate().transpose()) / 2)

    def correction(weights: list[arb]) -> list[arb]:
        progress("refining a semi-definite program")
        matrix = centre(weights)
        columns = [own * arb_mat([[x] for x in part.unknowns(matrix)]) for part, own in zip(parts, rows)]
        traces = [trace for column in columns for trace in column.entries()]
        whitened = np.linalg.solve(triangle.T, [float(value - trace) for value, trace in zip(wanted, traces)])
        is_settled = np.linalg.norm(whitened) < _SETTLED
        return [] if is_settled else [arb(x) for x in np.linalg.solve(triangle, whitened).tolist()]

    weights = newton(correction, point.tolist(), 0, steps=_STEPS // 4)
    return None if weights is None else centre(weights)


def _inverse(matrix: acb_mat) -> acb_mat:
    return solve_approximately(matrix, matrix**0)


def _norm(matrix: acb_mat) -> arb:
    """Frobenius's norm."""
    return sum((abs(entry) ** 2 for entry in matrix.entries()), arb()).sqrt()


def _in_floats(matrices: Array, values: Array, start: Array) -> tuple[Array, Array] | None:
    """About the y, and the Hessian's triangular factor there, from a y with Σ y_k·A_k > 0."""
    count, size = matrices.shape[:2]
    point, identity = start, np.eye(size).ravel()
    for _ in range(_STEPS):
        progress("solving a semi-definite program")
        scales, axes = np.linalg.eigh(np.tensordot(point, matrices, 1))
        if not scales[0] * _WORST_CONDITION > scales[-1]:
            return None
        whitening = axes / np.sqrt(scales)
        white = (whitening.conj().T @ matrices @ whitening).reshape(count, -1)
        # The Hessian is the Gram matrix of these. Their triangular factor has only the root of its condition number.
        real = np.hstack([white.real, white.imag]) if np.iscomplexobj(white) else white
        triangle = np.asarray(np.linalg.qr(real.T, "r"))
        try:
            step = np.linalg.solve(triangle, np.linalg.solve(triangle.T, (white @ identity).real - values))
        except np.linalg.LinAlgError:
            return None
        change = (step @ white).reshape(size, size)
        if np.linalg.norm(change) < _CONVERGED:
            return point + step, triangle
        point = point + step * _best_length(np.linalg.eigvalsh(change), float(values @ step))
    return None


def _best_length(eigenvalues: Array, slope: float) -> float:
    """About the t that makes slope·t - Σ log(1 + t·λ) least, well inside the interval where that is defined."""
    low, high = 0.0, 16.0 if eigenvalues[0] >= 0 else min(16.0, -0.9 / eigenvalues[0])
    for _ in range(40):
        middle = (low + high) / 2
        if slope < (eigenvalues / (1 + middle * eigenvalues)).sum():
            low = middle
        else:
            high = middle
    return high
