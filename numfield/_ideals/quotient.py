"""Linear algebra in the quotient by a zero-dimensional ideal: change of order (FGLM), inverses, and solving."""

from collections.abc import Iterator
from itertools import count

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_poly, fmpz_mat, fmpz_mpoly_vec

from .._base.limits import check_limit
from .._base.precision import cached_property
from .._base.progress import progress
from .buchberger import Order, divides
from .multivariate import Monomial, context


def _raised(monomial: Monomial, variable: int) -> Monomial:
    return (*monomial[:variable], monomial[variable] + 1, *monomial[variable + 1 :])


class QuotientRing:
    """The quotient ring over Q. An element is a column of coordinates on the monomials under the staircase."""

    def __init__(self, order: Order, basis: fmpz_mpoly_vec, variables: int):
        """`variables` counts θ too, if there is one."""
        self.order, self.basis, self.variables = order, basis, variables
        self.ring = context(order.count)
        leads = [order.lead(poly) for poly in basis]
        free = [k for k in range(variables) if _raised((0,) * (order.count + 1), k) not in leads]
        leads = [lead for lead in leads if sum(lead) > 1]
        self.monomials: list[Monomial] = [(0,) * (order.count + 1)]
        self.places = {self.monomials[0]: 0}
        for monomial in self.monomials:
            for raised in (_raised(monomial, variable) for variable in free):
                if raised not in self.places and not any(divides(lead, raised) for lead in leads):
                    self.places[raised] = len(self.monomials)
                    self.monomials.append(raised)
            check_limit("unknowns", len(self.monomials), "a system with {} solutions or more")
        self.size = len(self.monomials)

    def _coordinates(self, poly: fmpq_mpoly) -> list[object]:
        entries: list[object] = [0] * self.size
        if len(poly) != 1 or poly.monomial(0) not in self.places:
            poly = self.order.normal_form(poly, self.basis)
        for monomial, coefficient in poly.terms():
            entries[self.places[monomial]] = coefficient
        return entries

    def vector(self, poly: fmpq_mpoly) -> fmpq_mat:
        """An element's coordinates."""
        return fmpq_mat(self.size, 1, self._coordinates(poly))

    def multiplication(self, poly: fmpq_mpoly) -> fmpq_mat:
        """The matrix of multiplication by an element."""
        return fmpq_mat([self._coordinates(poly * self.ring.term(1, m)) for m in self.monomials]).transpose()

    @cached_property
    def _one(self) -> fmpq_mat:
        return self.vector(self.ring.constant(1))

    def inverse(self, poly: fmpq_mpoly) -> fmpq_mpoly | None:
        """The inverse of an element, or None for a divisor of zero."""
        try:
            solution = self.multiplication(poly).solve(self._one)
        except ZeroDivisionError:
            return None
        return self.ring.from_dict({m: c for m, c in zip(self.monomials, solution.entries()) if c})

    def lex_basis(self) -> list[fmpq_mpoly]:
        """The reduced lex basis: each monomial, in rising order, is either new or a combination of earlier ones."""
        staircase, vectors = [self.monomials[0]], [self._one]
        basis: list[fmpq_mpoly] = []
        variables = list(reversed(range(self.variables)))
        while variables and len(staircase) < self.size:
            variable = variables.pop(0)
            matrix, layer = self.multiplication(self.ring.gens()[variable]), list(zip(staircase, vectors))
            while layer:
                progress("changing the order of a Gröbner basis")
                batch: list[tuple[Monomial, fmpq_mat]] = []
                while len(batch) <= self.size - len(staircase):  # many layers at once, to save eliminations
                    layer = [(_raised(m, variable), matrix * v) for m, v in layer]
                    batch += layer
                self._sift(batch, staircase, vectors, basis)
                layer = [(m, v) for m, v in layer if m in staircase]
        # The staircase is full, so each variable that is left is a combination of it.
        rest = [self.ring.gens()[variable] for variable in variables]
        self._sift([(x.monomial(0), self.vector(x)) for x in rest], staircase, vectors, basis)
        return basis[::-1]

    def _sift(
        self,
        batch: list[tuple[Monomial, fmpq_mat]],
        staircase: list[Monomial],
        vectors: list[fmpq_mat],
        basis: list[fmpq_mpoly],
    ) -> None:
        columns = [*vectors, *(vector for _, vector in batch)]
        # FLINT would clear denominators row by row, which gives every column the largest of them.
        numerators, scales = zip(*(vector.numer_denom() for vector in columns))
        reduced, denominator, _ = fmpz_mat([vector.entries() for vector in numerators]).transpose().rref()
        pivot_scales = list(scales[: len(vectors)])
        for column, (monomial, vector) in enumerate(batch, len(vectors)):
            if len(staircase) < self.size and reduced[len(staircase), column]:
                staircase.append(monomial)
                vectors.append(vector)
                pivot_scales.append(scales[column])
            elif not any(divides(poly.monomial(0), monomial) for poly in basis):
                bottom = -denominator * scales[column]
                terms = {m: fmpq(reduced[k, column] * pivot_scales[k], bottom) for k, m in enumerate(staircase)}
                basis.append(self.ring.from_dict({monomial: 1} | {m: c for m, c in terms.items() if c}))

    def eliminant(self, poly: fmpq_mpoly) -> fmpq_poly:
        """The polynomial whose roots are an element's values at the solutions, with their multiplicities."""
        return self.multiplication(poly).charpoly()

    def separating_forms(self) -> Iterator[fmpq_mpoly]:
        """The last variable, then linear forms of which all but finitely many differ from solution to solution."""
        variables = self.ring.gens()[: self.variables]
        ordered = [*reversed(variables[: self.order.count]), *variables[self.order.count :]]
        return (sum(x * base**k for k, x in enumerate(ordered)) for base in count())

    def parametrisation(self, form: fmpq_mpoly) -> list[fmpq_poly] | None:
        """Each variable as a polynomial in an element; None if that element does not generate the ring."""
        matrix, powers = self.multiplication(form), [self._one]
        for _ in range(self.size - 1):
            powers.append(matrix * powers[-1])
        targets = fmpq_mat([self._coordinates(x) for x in self.ring.gens()[: self.variables]]).transpose()
        try:
            solution = fmpq_mat([power.entries() for power in powers]).transpose().solve(targets)
        except ZeroDivisionError:
            return None
        return [fmpq_poly(row) for row in solution.transpose().tolist()]
