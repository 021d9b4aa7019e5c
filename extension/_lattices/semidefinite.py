"""The analytic centre of a semi-definite program, in floats. It proposes, and proves nothing.

Of the definite X with trace(A_k·X) = b_k, just one has the greatest determinant, if they are bounded. It is the inverse
of Σ y_k·A_k, where y makes b·y - log det Σ y_k·A_k least. That function is self-concordant, so Newton's method with a
line search reaches its minimum; and it has none if no X is definite (Boyd and Vandenberghe, chapter 9).
"""

from numfield._internal import Array, np, progress

_STEPS = 120
_CONVERGED = 1e-7  # Newton's decrement, before the last step
_WORST_CONDITION = 1e13


def analytic_centre(matrices: Array, values: Array, start: Array) -> Array | None:
    """The X for independent Hermitian matrices A_k, from a y with Σ y_k·A_k > 0; None if no definite X is found."""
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
            return np.asarray(whitening @ (np.eye(size) - change) @ whitening.conj().T)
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
