"""The spectral radius ρ of a transition operator T on the sequences V that remove polynomials of degree below 2k.

Only products of T with vectors are needed, since T keeps a symbol non-negative. Every v in V has |v^| ≤ ε(v)·w^, with
ε(v) = Σ |v[α]|·(π·‖α‖₁/2)^(2k)/(2k)! by Taylor's theorem, and so |(T^j·v)[0]| ≤ ε(v)·c_j, where c_j = (T^j·w)[0] > 0.
Therefore ρ is the growth rate of c_j: the rational function f(x) = Σ c_j·x^(-j-1) falls on (ρ, ∞), from a pole at ρ.

Let q be any real polynomial, ε = ε(q(T)·w), and P the polynomial part of q·f. Then |q·f - P| ≤ ε·f beyond ρ. So
|q(ρ)| ≤ ε, which bounds ρ from above. And |P|/(|q| + ε) ≤ f ≤ |P|/(|q| - ε) there, so where those bounds would make f
rise, the lesser point is not beyond ρ. Least squares on T^j·w proposes a q with a tiny ε, and balls prove the rest.
Several eigenvalues of the modulus ρ, or a Jordan block, only need q to have them as roots.
"""

from math import factorial, log2

from flint import arb, arb_mat, arb_poly

from numfield._internal import least_squares, progress, rising_precision, working_precision

from .transition import TransitionOperator

_STEPS = (16, 32, 48, 72, 108, 162, 243)  # after which a proof is tried
_WIDTH = 2.0**-38  # of the enclosure, relative to ρ
_FIRST_PRECISION, _PRECISIONS = 384, 5  # its bits, and how many are tried


def lattice_radius(operator: TransitionOperator) -> arb | None:
    """Return a ball round ρ, of relative width 4e-12; None in the rare case that the steps run out."""
    untried = list(_STEPS)
    for precision in rising_precision(_FIRST_PRECISION, tries=_PRECISIONS):
        with working_precision(precision):
            matrix, vectors = operator.matrix(), [arb_mat(len(operator.start), 1, operator.start)]
            while untried:
                while len(vectors) <= untried[0]:
                    progress("iterating the transition operator")
                    vectors.append(matrix * vectors[-1])
                if vectors[-1][0, 0].rel_accuracy_bits() <= 160 + 2 * untried[0]:
                    break  # to take as many steps again, with more bits
                if (found := _enclosure(operator, vectors)) is not None:
                    return found
                del untried[0]
        if not untried:
            break
    return None


def _enclosure(operator: TransitionOperator, vectors: list[arb_mat]) -> arb | None:
    """Try to enclose ρ from the sequences T^j·w. They are scaled first, so that ρ is near 1."""
    count, degree = len(vectors) - 1, min(len(vectors) // 2, 40)
    scale = ((vectors[-1][0, 0] / vectors[-1 - degree][0, 0]).log() / degree).exp().mid()
    means = [vector[0, 0] / scale**j for j, vector in enumerate(vectors)]
    *columns, last = ((vectors[j] / scale**j).entries() for j in range(count - degree, count + 1))
    earlier, target = arb_mat(columns).transpose(), arb_mat(len(last), 1, last)
    weights = least_squares(earlier, target)
    error = _bound(operator, (target - earlier * weights).entries())
    head = arb_poly([*(-x for x in weights.entries()), 1])
    q = head.left_shift(count - degree)
    upper = _beyond_roots(head, count - degree, error)
    if upper is None:
        return None
    lower = (upper * (1 - _WIDTH)).mid()
    part = (q * arb_poly(means[count - 1 :: -1])).right_shift(count)
    margin = abs(q(lower)) - error
    would_rise = margin > 0 and abs(part(lower)) / margin < abs(part(upper)) / (abs(q(upper)) + error)
    return lower.union(upper) * scale if would_rise else None


def _bound(operator: TransitionOperator, entries: list[arb]) -> arb:
    """Return an upper bound on ε(v), from its h on the orbits. Here |v[α]| ≤ |h[α]| + |h[-α]|."""
    order = 2 * operator.rules
    weights = [sum(sum(map(abs, point)) ** order for point in orbit) for orbit in operator.orbits]
    total = sum((abs(x) * weight for x, weight in zip(entries, weights)), arb())
    return (2 * total * (arb.pi() / 2) ** order / factorial(order)).upper()


def _beyond_roots(head: arb_poly, power: int, error: arb) -> arb | None:
    """Return nearly the least point from which x^power·head(x) is proven to rise and to exceed the error."""

    def is_beyond(x: arb) -> bool:
        taylor = head(arb_poly([x, 1])).coeffs()
        return all(c > 0 for c in taylor) and taylor[0] * x**power > error

    low, high = arb(0), arb(2)
    if not is_beyond(high):
        return None
    for _ in range(12 - int(log2(_WIDTH))):
        middle = ((low + high) / 2).mid()
        low, high = (low, middle) if is_beyond(middle) else (middle, high)
    return high
