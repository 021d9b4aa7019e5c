"""Extension of a polar-symmetric vector by symmetric Euclidean division (Wang 2017, Theorems 3 and 5).

Given a column a whose entries have no common factor, and perhaps b with bᵀa = 1. Returns an invertible matrix with
first column a, whose inverse has first row bᵀ, and its elementary factors. Guarantees: if turning a upside down
and z into 1/z gives ±a (one entry at an end may stand apart, as its own mirror image), and b does likewise, then
so does every column, up to a sign and a power of z; and the factors that reduce a are centrally symmetric.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from laurent import Laurent, LaurentMatrix, Symmetry, gcd, symmetric_divmod, xgcd
from laurent._internal import dot, joint_support, matrix_argument, mirrored
from numfield import ImpossibleError, InputError
from numfield._internal import abbreviate, cached_property, certify, extra_room

from .brief import brief_repr
from .reduction import Reduction, product


@dataclass(frozen=True)
class Mirror:
    """A symmetry of vectors: entry partners[j] is types[j], as a monomial, times entry j at 1/z."""

    partners: tuple[int, ...]
    types: tuple[Symmetry, ...]

    def holds(self, vector: Sequence[Laurent]) -> bool:
        """Whether a vector has the symmetry."""
        return all(vector[k] == mirrored(p, kind) for p, k, kind in zip(vector, self.partners, self.types))


@dataclass(frozen=True)
class PolarExtension:
    """An invertible Laurent matrix with a given first column, as `extend_polar` gives it.

    Attributes
    ----------
    matrix, inverse : LaurentMatrix
        The matrix and its inverse.
    symmetric : bool
        Whether the given column has a polar symmetry, which every column then has.

    Examples
    --------
    >>> found = extend_polar([["2 + z"], [3], ["2 + 1/z"]])
    >>> found.symmetric, found.inverse @ found.matrix == LaurentMatrix.identity(3)
    (True, True)
    """

    matrix: LaurentMatrix
    inverse: LaurentMatrix
    symmetric: bool
    _reduction: Reduction = field(compare=False, repr=False)

    __repr__ = brief_repr

    @cached_property
    @extra_room()
    def factors(self) -> tuple[LaurentMatrix, ...]:
        """The inverses of the elementary matrices, then the smallest vector's extension: their product is `matrix`."""
        factors = [factor.transpose() for factor, _ in reversed(self._reduction.cascade())]
        factors[-2:] = [product(factors[-2:])]
        certify(product(factors) == self.matrix, "the product of the factors")
        return tuple(factors)


@extra_room()
def mirror_divmod(a: Laurent, b: Laurent) -> tuple[Laurent, Laurent]:
    """Divide a symmetric polynomial from both ends at once (Wang's Algorithms 1 and 3).

    The result is a = q·b + (the mirror image of q·b) + r.

    Parameters
    ----------
    a : Laurent or str
        The dividend, which is symmetric or antisymmetric.
    b : Laurent or str
        The divisor, which need have no symmetry.

    Returns
    -------
    quotient : Laurent
        The polynomial q.
    remainder : Laurent
        The polynomial r, which has a's symmetry and is no longer than b.

    Raises
    ------
    InputError
        If a has no symmetry, or b is zero.

    Examples
    --------
    >>> mirror_divmod(Laurent.parse("z^2 + z + 1/z + z^-2"), Laurent.parse("z + 2"))
    (z - 1, 4)
    """
    a, b = Laurent(a), Laurent(b)
    kind = a.symmetry()
    if kind is None or not b:
        raise InputError("the dividend must have symmetry, and the divisor must not be zero")
    count = (a.span - b.span + 1) // 2  # the terms that leave each end
    quotient = (a // b).section(a.high - b.high - count + 1, a.high - b.high)
    return quotient, a - quotient * b - mirrored(quotient * b, kind)


@extra_room()
def extend_polar(a: LaurentMatrix, b: LaurentMatrix | None = None) -> PolarExtension:
    """Extend a column with no common factor to an invertible Laurent matrix, keeping its polar symmetry.

    A column has polar symmetry if turning it upside down and z into 1/z gives the column or its negative.

    Parameters
    ----------
    a : LaurentMatrix or list of rows
        The first column of the result, as an s×1 matrix.
    b : LaurentMatrix or list of rows, optional
        A column with bᵀ·a = 1, which becomes the first row of the inverse.

    Returns
    -------
    PolarExtension
        The matrix, its inverse and its elementary factors.

    Raises
    ------
    ImpossibleError
        If the entries of a share a factor, or bᵀ·a is not 1.
    InputError
        If a or b is no column, or their lengths differ.

    Examples
    --------
    >>> extend_polar(LaurentMatrix([["2+z"], ["3"], ["2+1/z"]])).matrix.det().is_monomial
    True
    """
    vector, dual = _column("a", a), None if b is None else _column("b", b)
    if dual is not None and len(dual) != len(vector):
        raise InputError(f"a has {len(vector)} entries but b has {len(dual)}")
    if dual is not None and dot(vector, dual) != 1:
        raise ImpossibleError(f"the pair is not dual: b^T a is {abbreviate(dot(vector, dual))}, not 1")
    if (common := gcd(*vector)) != 1:
        raise ImpossibleError(f"the vector is not prime: its entries share the factor {abbreviate(common)}")
    mirror = _find_mirror(vector, dual)
    reduction = reduce_vector(vector, dual, mirror, centred=False)
    matrix, inverse = (LaurentMatrix(reduction.inverse_rows()).transpose(), LaurentMatrix(reduction.product_columns()))
    certify(inverse @ matrix == LaurentMatrix.identity(len(vector)), "A⁻¹·A = I")
    certify(matrix.columns[0] == vector and dual in (None, inverse.rows[0]), "the first column and row")
    return PolarExtension(matrix, inverse, mirror is not None, reduction)


def _column(name: str, matrix: LaurentMatrix) -> tuple[Laurent, ...]:
    matrix = matrix_argument(name, matrix)
    if matrix.shape[1] != 1:
        raise InputError("{} must be a column, s x 1; it is {}x{}".format(name, *matrix.shape))
    return matrix.columns[0]


def _find_mirror(a: Sequence[Laurent], b: Sequence[Laurent] | None) -> Mirror | None:
    """Wang's three classes first (no entry apart, the last, the first); then any other reflection of the indices."""
    size = len(a)
    vectors = [a] if b is None else [a, [entry.reflect() for entry in b]]
    for total in dict.fromkeys([size - 1, size - 2, size, *range(size)]):
        partners = tuple((total - j) % size for j in range(size))
        for sign in (1, -1):
            types = []
            for j, k in enumerate(partners):
                known = next((v[k].high + v[j].low for v in vectors if v[j]), None)
                types.append(Symmetry(sign, -(j + k != total) if known is None else known))
            own = [kind.power % 2 for j, kind in enumerate(types) if partners[j] == j]
            mirror = Mirror(partners, tuple(types))
            if len(set(own)) == len(own) and all(map(mirror.holds, vectors)):
                return mirror
    return None


def reduce_vector(a: Sequence[Laurent], b: Sequence[Laurent] | None, mirror: Mirror | None, centred: bool) -> Reduction:
    """Column operations that take the row aᵀ, and its dual, to a unit row.

    `centred` shifts each new row on to its mirror image before they are added, which keeps the sum short.
    """
    reduction = Reduction([a], [] if b is None else [b])
    if mirror is None:
        reduction.euclid(0)
    else:
        while len(orbits := [j for j in reduction.active(0) if j <= mirror.partners[j]]) > 1:
            # Of two entries of one length, one with symmetry can shorten the other, but not the reverse.
            source = min(orbits, key=lambda j: (reduction.entry(0, j).span, mirror.partners[j] != j))
            for target in orbits:
                if target != source:
                    _divide(reduction, mirror, target, source)
                    reduction.shrink(list({target, mirror.partners[target]}))
                    reduction.end_stage()
        reduction.restore()
        for j, k in enumerate(mirror.partners):
            if j < k and j in orbits:
                _unite(reduction, mirror, j, k)
            elif j < k:
                reduction.butterfly(j, k, _offset(reduction, j, k) if centred else 0)
    reduction.settle(0)
    return reduction


def _divide(reduction: Reduction, mirror: Mirror, target: int, source: int) -> None:
    """One centrally symmetric elementary matrix: a division, and its mirror image."""
    a, b = reduction.entry(0, target), reduction.entry(0, source)
    target_partner, source_partner = mirror.partners[target], mirror.partners[source]
    if target_partner == target and source_partner == source:  # Algorithm 2
        reduction.shear(target, source, -symmetric_divmod(a, b)[0])
        return
    if target_partner == target:
        quotient = mirror_divmod(a, b)[0]
    else:  # the remainder is kept as near its mirror image as it can be
        middle = (mirror.types[target].power - b.span + 1) // 2
        quotient = a.divide(b, min(max(middle - a.low, 0), a.span - b.span + 1))[0]
    reduction.shear(target, source, -quotient)
    reduction.shear(target_partner, source_partner, -mirrored(quotient, mirror.types[target] / mirror.types[source]))


def _unite(reduction: Reduction, mirror: Mirror, j: int, k: int) -> None:
    """Take the last pair (d, its mirror image), which is coprime, to (1, 0)."""
    x, y = reduction.entry(0, j), reduction.entry(0, k)
    if reduction.dual_count:
        u, v = reduction.backward[j][0], reduction.backward[k][0]
    else:
        kind = Symmetry() / mirror.types[j]
        _, s, t = xgcd(x, y)
        u = (s + mirrored(t, kind)) / 2
        v = mirrored(u, kind)
    reduction.mix([j, k], [[u, -y], [v, x]], [[x, y], [-v, u]])


def _offset(reduction: Reduction, j: int, k: int) -> int:
    first, second = (sum(joint_support(reduction.forward[column][1:]) or (0, 0)) for column in (j, k))
    return (first - second) // 2
