"""Recognising an isolated solution as algebraic numbers, by lattice reduction.

Each entry is √t times a polynomial whose taps, like t, lie in one field Q(θ). LLL finds θ's minimal polynomial f from
hundreds of digits. It then finds each number as g(θ)/f'(θ), since g has coefficients no larger than f's. All of this
is a guess, which the caller checks exactly.
"""

from collections.abc import Sequence

from flint import arb, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from laurent import Laurent
from numfield import Number, root_of, sqrt
from numfield._internal import cached_property, evaluate_at, midpoint, progress, working_precision

from ..._tables.flat import Entry, FlatTable
from ..fitting.polish import Solution, bits_for
from ..rationals import on_grid

_RUNGS = ((2, 80), (8, 320), (16, 640), (32, 1300))  # the largest degree, and the digits that are spent on it
_ANY_SUBFIELDS = 8  # past this degree, exact arithmetic on filters of different fields takes many seconds
_USED = 0.85  # of the digits; the others test what is found


def recognised(table: FlatTable, solution: Solution, *, rational: bool = False) -> dict[Entry, Laurent] | None:
    """The entries as exact polynomials; None if their field is too large. With `rational`, the field must be Q."""
    rungs = [(1, _RUNGS[0][1])] if rational else _RUNGS[: 2 if table.parts == 2 else None]
    groups = [span[part :: table.parts] for span in table.spans.values() for part in range(table.parts)]
    for degree, digits in rungs:
        progress(f"seeking a field of degree {degree} or less")
        point = solution.point(digits + 10)
        with working_precision(bits_for(digits)):
            radius = arb(0, 1) / arb(10) ** digits
            shapes = [_Shape([point[k] + radius for k in group]) for group in groups]
            field = _common_field([value for shape in shapes for value in shape.values], degree, digits)
            if field is None:
                continue
            parts = [shape.exact(field) for shape in shapes]
        if field.degree > _ANY_SUBFIELDS and any(1 < _degree(part) < field.degree for part in parts):
            return None
        taps = parts if table.parts == 1 else [x + y * sqrt(-1) for x, y in zip(parts[::2], parts[1::2])]
        return {entry: p.shift(table.taps[span[0]].power) for (entry, span), p in zip(table.spans.items(), taps)}
    return None


def _degree(polynomial: Laurent) -> int:
    """Of the field of its taps, without their common root: that of a value at a point that is nothing special."""
    return int(polynomial._under(None)(17).minimal_polynomial().degree())


class _Field:
    """Q(θ) for a real θ, with the reduced lattice of θ's powers. Each number then takes only a short reduction."""

    def __init__(self, polynomial: fmpz_poly, theta: arb, digits: int):
        self.polynomial, self.theta, self.degree = polynomial, theta, polynomial.degree()
        self._slope = _at(polynomial.derivative(), theta)
        self._powers = [theta**k for k in range(self.degree)]
        self._scale = fmpz(10) ** int(digits * _USED) // polynomial.coeffs()[-1] ** (self.degree > 1) + 1
        self._lattice = _reduced([], self._powers, self._scale)
        self._known: dict[str, fmpq_poly | None] = {}

    def numerator(self, value: arb) -> fmpq_poly | None:
        """g with |value| = g(θ)/f'(θ); None if the value does not seem to be in the field."""
        key = abs(value).mid().str(40, radius=False)
        if key not in self._known:
            target = abs(value) * self._slope
            *relation, last, _ = _reduced(self._lattice, [target], self._scale)[0]
            holds = last and (_at(fmpz_poly(relation), self.theta) + target * last).contains(0)
            self._known[key] = fmpq_poly(relation) / -last if holds else None
        return self._known[key]

    @cached_property
    def _exact(self) -> tuple[Number, Number]:
        theta = root_of(self.polynomial, on_grid(self.theta, 70))
        return theta, 1 / evaluate_at(self.polynomial.derivative(), theta)

    def number(self, value: arb) -> Number | None:
        """The exact value."""
        if value.contains(0):
            return Number(0)
        if (numerator := self.numerator(value)) is None:
            return None
        return evaluate_at(numerator if value > 0 else -numerator, self._exact[0]) * self._exact[1]


class _Shape:
    """Some real numbers, as the first that is not 0 and their ratios to it. A monic polynomial has the least height."""

    def __init__(self, numbers: list[arb]):
        self._pivot = next((x for x in numbers if not x.contains(0)), arb(0))
        self._ratios = [] if self._pivot.contains(0) else [x / self._pivot for x in numbers]
        self.values = [x for x in (*self._ratios, self._pivot * self._pivot) if not x.contains(0)]

    def exact(self, field: _Field) -> Laurent:
        """The polynomial that has them as taps."""
        shape = Laurent([field.number(ratio) or 0 for ratio in self._ratios])
        for radicand in (1, 2, 3):  # a root that is known to be rational reads far better
            if (factor := field.number(self._pivot / arb(radicand).sqrt())) is not None:
                return shape * factor * Laurent.sqrt_of(radicand)
        return shape * Laurent.sqrt_of(field.number(self._pivot**2) or 0) * (1 if self._pivot > 0 else -1)


def _common_field(values: list[arb], degree: int, digits: int) -> _Field | None:
    """The field that holds all the values, grown by one of them at a time."""
    field = _Field(fmpz_poly([-1, 1]), arb(1), digits)
    while (missing := next((value for value in values if field.numerator(value) is None), None)) is not None:
        if 2 * field.degree > degree:
            return None
        for weight in range(1 if field.degree == 1 else 4):
            theta = missing + weight * field.theta
            polynomial = _minimal_polynomial(theta, degree, digits)
            if polynomial is None:
                return None
            if polynomial.degree() > field.degree:
                field = _Field(polynomial, theta, digits)
                break
        else:
            return None
    return field


def _minimal_polynomial(value: arb, degree: int, digits: int) -> fmpz_poly | None:
    relation = _reduced([], [value**k for k in range(degree + 1)], fmpz(10) ** int(digits * _USED))[0][:-1]
    if not _at(fmpz_poly(relation), value).contains(0):
        return None
    return next((factor for factor, _ in fmpz_poly(relation).factor()[1] if _at(factor, value).contains(0)), None)


def _reduced(lattice: list[list[fmpz]], values: Sequence[arb], scale: fmpz) -> list[list[fmpz]]:
    """A lattice with further values, reduced. A row holds a combination's weights, and then the combination, scaled."""
    old, new = len(lattice), len(values)
    rows = [[*row[:-1], *[0] * new, row[-1]] for row in lattice]
    for k, value in enumerate(values, old):
        rows.append([*(int(j == k) for j in range(old + new)), (midpoint(value) * scale).floor()])
    return fmpz_mat(rows).lll().tolist()


def _at(polynomial: fmpz_poly, point: arb) -> arb:
    return sum((point**k * c for k, c in enumerate(polynomial.coeffs())), arb(0))
