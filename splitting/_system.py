"""Step III of the splitting algorithm: the linear system (2.7), in each of the four symmetry cases.

Let M = [[p, r], [r*, q]] have entries with no common factor, and det M = c·d·d*. If

    r*·u₁ - p·u₂ = d·v₁*   and   q·u₁ - r·u₂ = d·v₂*,

then c·u·u* + v·v* = λ·M for a polynomial λ. Where u and v are no longer than half of M, λ is a constant.
The second equation is what frees the system from the paper's need for gcd(p, r·r*) = 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from laurent import Laurent, LaurentMatrix, Symmetry
from laurent._internal import joint_support
from numfield import Number
from numfield._internal import nullspace

Shear = tuple[int, Laurent]  # a row, and the multiple of the other row that is added to it
_ONE = Laurent(1)
_CASES = (Symmetry(1, 0), Symmetry(-1, 0), Symmetry(1, 1), Symmetry(-1, 1))


@dataclass(frozen=True)
class WeightedColumn:
    """√weight times a vector: one column of U."""

    entries: tuple[Laurent, ...]
    weight: Number

    def scaled(self, factors: Sequence[Laurent]) -> "WeightedColumn":
        """The column with each entry times its factor."""
        return WeightedColumn(tuple(entry * factor for entry, factor in zip(self.entries, factors)), self.weight)

    def sheared(self, shears: Sequence[Shear]) -> "WeightedColumn":
        """The product of some shears, from the left, times this column."""
        entries = list(self.entries)
        for row, factor in reversed(shears):
            entries[row] += factor * entries[1 - row]
        return WeightedColumn(tuple(entries), self.weight)


def symmetric_basis(symmetry: Symmetry, span: int) -> list[Laurent]:
    """A basis of the polynomials of one symmetry type and at most the given span, shortest first."""
    powers = range((symmetry.power + 1) // 2, (symmetry.power + span) // 2 + 1)
    mirror = _ONE if symmetry.sign > 0 else -_ONE
    basis = (_ONE.shift(k) + mirror.shift(symmetry.power - k) for k in powers)
    return [member for member in basis if member]


def solve_system(m: LaurentMatrix, constant: Number, d: Laurent) -> list[WeightedColumn]:
    """The two columns of U, or none if no symmetry case has a solution."""
    (p, r), (r_star, q) = m.rows
    r_type, d_type = r.symmetry() or Symmetry(), d.symmetry() or Symmetry()
    zero, minus_d = Laurent(), -d
    for case in _CASES:
        # The unknowns u₁, u₂, v₁*, v₂*: their types, their spans, and their factors in the two equations.
        unknowns = [
            (case, p.span // 2, (r_star, q)),
            (case / r_type, q.span // 2, (-p, -r)),
            (case / r_type / d_type, p.span // 2, (minus_d, zero)),
            (case / d_type, q.span // 2, (zero, minus_d)),
        ]
        basis = [(k, b) for k, (kind, span, _) in enumerate(unknowns) for b in symmetric_basis(kind, span)]
        images = [[member * factor for factor in unknowns[k][2]] for k, member in basis]
        solutions = nullspace([row for side in zip(*images) for row in _upper_half(side)], len(basis))
        if solutions:
            u1, u2, v1, v2 = (
                sum((member * x for (k, member), x in zip(basis, solutions[0]) if k == which and x), zero)
                for which in range(4)
            )
            scale = p[0] / (u1 * u1.adjoint() * constant + v1 * v1.adjoint())[0]
            return [WeightedColumn((u1, u2), constant * scale), WeightedColumn((v1.adjoint(), v2.adjoint()), scale)]
    return []


def _upper_half(polynomials: tuple[Laurent, ...]) -> list[list[Number]]:
    """One equation for each power from the common centre up: the other half repeats them."""
    low, high = joint_support(polynomials) or (0, -1)
    tables, zero = [p.terms() for p in polynomials], Number(0)
    return [[table.get(power, zero) for table in tables] for power in range((low + high + 1) // 2, high + 1)]
