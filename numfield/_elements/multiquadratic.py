"""Long products over a field of three or four square roots of integers, on a basis with small coordinates.

FLINT is several times quicker while integers fit a machine word, and the size of the coordinates depends on the basis.
The tower that a text happens to build, such as √6, √10, √3, has a θ whose powers add some 20 bits to each coefficient.
So a product is taken in the same field built from its least radicands: on the powers of their roots' sum, or on the
products of the roots, whichever is smaller. On the latter each square root costs three products in place of four.
"""

from collections.abc import Iterator
from functools import lru_cache
from operator import add, mul

from flint import fmpq_mat, fmpz, fmpz_poly

from .._base.precision import cached_property
from .._fields.field import Embedding, Field
from .._fields.linear import LinearMap
from .._polys import dense
from .._polys.dense import Parts
from .extend import field_of_roots, include

_LONG = 256  # taps from which one product repays leaving the powers of the plainest θ; shorter ones need two


@lru_cache(maxsize=256)
def _plainest(field: Field) -> Embedding | None:
    """The way into the same field on its least radicands; None if the field is not one of square roots."""
    return include(field_of_roots(field._squares), field) if field._squares else None


@lru_cache(maxsize=256)
def _to_roots(way: Embedding) -> tuple[fmpq_mat, LinearMap]:
    """From the powers of the source's θ to the products of the target's roots, for an element and for parts."""
    matrix = way.matrix * way.target._tower_matrix
    return matrix, LinearMap(matrix)


@lru_cache(maxsize=256)
def _from_roots(field: Field) -> LinearMap:
    return LinearMap(field._tower_matrix.inv())


class Operand:
    """A polynomial that is ready to be multiplied. Its owner keeps it, so a change of basis is paid for once."""

    DEGREES = (8, 16)  # below, θ's powers cost few bits; above, a change of basis costs more than it saves

    def __init__(self, field: Field, parts: Parts):
        self._way, self._parts, self._length = _plainest(field), parts, dense.length(parts)
        self.field = self._way.target if self._way else field
        self._is_worth_changing = self.field is not field or self._length >= _LONG

    @cached_property
    def _prefers_roots(self) -> bool:
        """Whether the last coefficient has smaller coordinates on the products of the roots."""
        if not self._way or self._length < 32:
            return False
        last = fmpq_mat([[part[self._length - 1] for part in self._parts]])
        return _height(last * _to_roots(self._way)[0]) < _height(last * self._way.matrix)

    @cached_property
    def _on_powers(self) -> tuple[list[fmpz_poly], fmpz]:
        return dense.integer_parts(dense.embed(self._way, self._parts) if self._way else self._parts)

    @cached_property
    def _on_roots(self) -> tuple[list[fmpz_poly], fmpz]:
        return dense.integer_parts(_to_roots(self._way)[1](*dense.integer_parts(self._parts)))

    @cached_property
    def _as_left(self) -> list[fmpz_poly]:
        terms = self._on_roots[0]
        for _ in self.field._squares:
            terms = [term for a0, a1 in _halves(terms) for term in (a0 + a1, a1, a0)]
        return terms

    @cached_property
    def _as_right(self) -> list[fmpz_poly]:
        terms = self._on_roots[0]
        for d in reversed(self.field._squares):
            terms = [term for b0, b1 in _halves(terms) for term in (b0, b1 * d - b0, b1 - b0)]
        return terms

    def times(self, other: "Operand") -> Parts:
        """The product with a polynomial over the same `field`.

        By Gauss's trick, (a₀ + a₁√d)(b₀ + b₁√d) = k + a₁(d·b₁ - b₀) + (k + a₀(b₁ - b₀))√d, with k = (a₀ + a₁)b₀.
        """
        if self._is_worth_changing and other._is_worth_changing and self._prefers_roots and other._prefers_roots:
            terms = [*map(mul, self._as_left, other._as_right)]
            for _ in self.field._squares:
                terms = [*map(add, terms[::3], terms[1::3]), *map(add, terms[::3], terms[2::3])]
            return _from_roots(self.field)(terms, self._on_roots[1] * other._on_roots[1])
        self._is_worth_changing = other._is_worth_changing = True
        a, b = self._on_powers, other._on_powers
        return dense.product_over(self.field, a[0], b[0], self._length + other._length - 1, a[1] * b[1])


def _halves(terms: list[fmpz_poly]) -> Iterator[tuple[fmpz_poly, fmpz_poly]]:
    return zip(terms, terms[len(terms) // 2 :])


def _height(row: fmpq_mat) -> int:
    return int(fmpz_poly(row.numer_denom()[0].entries()).height_bits())
