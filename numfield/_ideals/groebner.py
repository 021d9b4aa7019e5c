"""Gröbner bases, normal forms, dimension, and the exact solutions of zero-dimensional systems."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq_mpoly, fmpq_poly, fmpz_mpoly, fmpz_mpoly_vec

from .._base.arguments import described, require_flags
from .._base.errors import ImpossibleError, InputError, abbreviate, certify
from .._base.precision import cached_property
from .._base.progress import progress
from .._base.rational import X
from .._base.room import extra_room
from .._elements.radicals import evaluate_at
from .._elements.subfields import compositum
from .._fields.field import Field, Q
from .._numbers.functions import roots_of
from .._numbers.number import Number
from .buchberger import Order, buchberger
from .multivariate import REPR_WIDTH, Polynomial, PolynomialSource, check_variables, context, free_names, in_theta
from .quotient import QuotientRing

_ORDERS = ("degrevlex", "lex")


@dataclass(frozen=True)
class Solution(Mapping[str, Number]):
    """One solution of a polynomial system, as a mapping from the variables' names to numbers.

    Attributes
    ----------
    variables : tuple of str
    point : tuple of Number
        The value of each variable.
    is_real : bool
        Whether all the values are real.
    multiplicity : int

    Examples
    --------
    >>> (solution,) = groebner(["(x - 3)^2"]).solve()
    >>> solution["x"], solution.multiplicity
    (3, 2)
    """

    variables: tuple[str, ...]
    point: tuple[Number, ...]
    is_real: bool
    multiplicity: int

    def __getitem__(self, name: str) -> Number:
        return dict(zip(self.variables, self.point))[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.variables)

    def __len__(self) -> int:
        return len(self.variables)


@extra_room()
def groebner(
    equations: Sequence[PolynomialSource], variables: Sequence[str] | None = None, order: str = "degrevlex"
) -> GroebnerBasis:
    """Compute the reduced Gröbner basis of some polynomials with algebraic coefficients.

    Parameters
    ----------
    equations : sequence of str or Polynomial
        The polynomials that are to vanish.
    variables : sequence of str, optional
        The variables, largest first. The default is the names that the equations use, sorted.
    order : {"degrevlex", "lex"}, default "degrevlex"
        The order of the monomials.

    Returns
    -------
    GroebnerBasis

    Raises
    ------
    InputError
        If an equation cannot be read, or the order is unknown.
    LimitError
        If the work is past the limit `groebner_work`.

    Examples
    --------
    >>> basis = groebner(["x^2 + y^2 - 3", "x - sqrt(2)*y"], order="lex")
    >>> basis.polynomials, basis.reduce("x^3"), basis.dimension
    ((x - sqrt(2)*y, y^2 - 1), 2*sqrt(2)*y, 0)
    >>> [solution.point for solution in basis.solve()]
    [(-sqrt(2), -1), (sqrt(2), 1)]
    """
    if order not in _ORDERS:
        raise InputError(f"the order must be 'degrevlex' or 'lex'; it is {order!r}")
    if isinstance(equations, str) or not isinstance(equations, Iterable):
        raise InputError(f"the equations must be a list of polynomials; they are {described(equations)}")
    equations = list(equations)
    if variables is None:
        known = [e.variables for e in equations if isinstance(e, Polynomial)]
        variables = known[0] if known else free_names([str(equation) for equation in equations])
    names = check_variables(variables)
    return GroebnerBasis(names, order, [Polynomial(equation, names) for equation in equations])


class GroebnerBasis:
    """A reduced Gröbner basis over the field of the equations' coefficients.

    Get one from `groebner`. `p in basis` tests whether a polynomial is in the ideal.

    Examples
    --------
    >>> basis = groebner(["x*y - 1", "y^2 - 2"])
    >>> "2*x - y" in basis, len(basis.solve())
    (True, 2)
    """

    def __init__(self, variables: tuple[str, ...], order: str, equations: Sequence[Polynomial]):
        if not isinstance(equations, Sequence) or not all(isinstance(p, Polynomial) for p in equations):
            raise InputError("equations must be a list of Polynomials; to make a basis, call groebner")
        self._variables, self._name, self._equations = variables, order, tuple(equations)
        self._field: Field = compositum(equation._field for equation in equations)
        count = len(variables)
        generators = [equation._over(self._field) for equation in equations]
        if self._field is not Q:
            generators.append(in_theta(self._field._modulus, count))
        # Degrevlex is by far the quickest. It tells the dimension, and from it a change of order is linear algebra.
        self._order = self._graded_order = Order("degrevlex", count, self._field is not Q)
        self._basis = self._graded = buchberger(self._order, [self._order.integral(g) for g in generators if g])
        if order == "lex":
            self._order = Order("lex", count, self._field is not Q)
            if self.dimension == 0:
                self._basis = [self._order.integral(poly) for poly in self._quotient.lex_basis()]
            else:
                moved = [self._order.integral(self._graded_order.rational(poly)) for poly in self._graded]
                self._basis = buchberger(self._order, moved)

    def __reduce__(self) -> tuple[object, ...]:
        return GroebnerBasis, (self._variables, self._name, self.polynomials)

    def __eq__(self, other: object) -> bool:
        return self.polynomials == other.polynomials if isinstance(other, GroebnerBasis) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.polynomials)

    def __str__(self) -> str:
        return f"groebner({[str(p) for p in self.polynomials]}, {list(self._variables)}, {self._name!r})"

    def __repr__(self) -> str:
        if len(text := str(self)) <= REPR_WIDTH:
            return text
        names = abbreviate(", ".join(self._variables))
        return f"<{self._name} basis of {len(self.polynomials)} polynomials in {names}, dimension {self.dimension}>"

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables, largest first."""
        return self._variables

    @property
    def order(self) -> str:
        """The order of the monomials: "degrevlex" or "lex"."""
        return self._name

    @cached_property
    def polynomials(self) -> tuple[Polynomial, ...]:
        """The basis: monic, with falling leading monomials."""
        monic = (self._order.rational(poly) / poly.leading_coefficient() for poly in self._basis)
        return tuple(filter(None, (Polynomial._of(self._variables, self._field, poly) for poly in monic)))

    @cached_property
    def dimension(self) -> int:
        """The dimension of the set of complex solutions; -1 if there are none."""
        supports = [{k for k, e in enumerate(self._graded_order.lead(poly)) if e} for poly in self._graded]
        if set() in supports:
            return -1
        return len(self._variables) - _least_cover([s for s in supports if s != {len(self._variables)}])

    @cached_property
    def _quotient(self) -> QuotientRing:
        return self._quotient_by(self._graded)

    def _quotient_by(self, basis: list[fmpz_mpoly]) -> QuotientRing:
        order = self._graded_order
        return QuotientRing(order, fmpz_mpoly_vec(basis, order.ring), order.count + (self._field is not Q))

    @cached_property
    def _reducers(self) -> fmpz_mpoly_vec:
        return fmpz_mpoly_vec(self._basis, self._order.ring)

    @extra_room()
    def reduce(self, polynomial: PolynomialSource) -> Polynomial:
        """Return the normal form of a polynomial or its text.

        With lex, it is a polynomial in the last variables wherever the others depend on them.
        """
        value = Polynomial(polynomial, self._variables)
        if self.dimension < 0:
            return value * 0
        field = compositum([self._field, value._field])
        if field is self._field:
            return Polynomial._of(self._variables, field, self._order.normal_form(value._over(field), self._reducers))
        # The normal form is linear, so coefficients outside the field wait outside.
        ring = context(len(self._variables))
        monomials = ((Polynomial._of(self._variables, Q, ring.term(1, (*m, 0))), c) for m, c in value.terms().items())
        return sum((self.reduce(monomial) * c for monomial, c in monomials), value * 0)

    def __contains__(self, polynomial: PolynomialSource) -> bool:
        return not self.reduce(polynomial)

    def _invert(self, value: Polynomial) -> Polynomial | None:
        """The inverse modulo a zero-dimensional ideal, if there is one in the basis's field."""
        if self.dimension != 0 or compositum([self._field, value._field]) is not self._field:
            return None
        inverse = self._quotient.inverse(value._over(self._field))
        return None if inverse is None else self.reduce(Polynomial._of(self._variables, self._field, inverse))

    @extra_room()
    def solve(self, real: bool = False) -> list[Solution]:
        """Find every solution, once each, the real ones first.

        Parameters
        ----------
        real : bool, default False
            Whether to give the real solutions only.

        Returns
        -------
        list of Solution

        Raises
        ------
        ImpossibleError
            If there are infinitely many complex solutions.
        """
        require_flags(real=real)
        if self.dimension > 0:
            raise ImpossibleError(f"the solutions cannot be listed: they form a set of dimension {self.dimension}")
        if self.dimension < 0:
            return []
        form, coordinates = self._univariate_representation()
        solutions = []
        for factor, multiplicity in self._quotient.eliminant(form).factor()[1]:
            progress("solving a system of equations")
            reduced = [coordinate % factor for coordinate in coordinates]
            self._certify(factor, reduced)
            for root in roots_of(factor, real=real and self._field.is_real):
                point = tuple(evaluate_at(coordinate, root) for coordinate in reduced)
                # Over Q the system also has the solutions of its conjugates; ours are those with our θ.
                if self._field is Q or point[-1] == Number._of(self._field, X):
                    point = point[: len(self._variables)]
                    is_real = root._field.is_real or all(x.is_real for x in point)
                    if is_real or not real:
                        solutions.append(Solution(self._variables, point, is_real, multiplicity))
        return sorted(
            solutions, key=lambda s: (not s.is_real, [(x.ball().real.mid(), x.ball().imag.mid()) for x in s.point])
        )

    def _univariate_representation(self) -> tuple[fmpq_mpoly, list[fmpq_poly]]:
        """A linear form that separates the solutions, and each coordinate as a polynomial in it."""
        quotient = self._quotient
        for attempt, form in enumerate(quotient.separating_forms()):
            if attempt == 2:  # probably a repeated root: Seidenberg's square-free eliminants give the radical
                extra = [_square_free_at(quotient.eliminant(x), x) for x in quotient.ring.gens()[: quotient.variables]]
                order = self._graded_order
                quotient = self._quotient_by(buchberger(order, [*self._graded, *map(order.integral, extra)]))
            coordinates = quotient.parametrisation(form)
            if coordinates is not None:
                return form, coordinates
        raise AssertionError("the forms do not run out")

    def _certify(self, factor: fmpq_poly, coordinates: list[fmpq_poly]) -> None:
        for equation in self._equations:
            total = fmpq_poly()
            for exponents, coefficient in equation._over(self._field).terms():
                term = fmpq_poly([coefficient])
                for coordinate, exponent in zip(coordinates, exponents):
                    for _ in range(exponent):
                        term = term * coordinate % factor
                total += term
            certify(total.is_zero(), "the solutions satisfy the equations")


def _square_free_at(poly: fmpq_poly, x: fmpq_mpoly) -> fmpq_mpoly:
    return sum(x**k * c for k, c in enumerate((poly // poly.gcd(poly.derivative())).coeffs()))


def _least_cover(supports: list[set[int]]) -> int:
    """The fewest variables that meet every leading monomial."""
    if not supports:
        return 0
    return 1 + min(_least_cover([s for s in supports if k not in s]) for k in min(supports, key=len))
