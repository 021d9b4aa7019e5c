"""The smallest field that holds given numbers, built from radicals wherever it can be."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from ._errors import ImpossibleError, abbreviate
from ._extend import include, join
from ._field import QQ, Embedding, Handle, NumberField, padded
from ._generators import Root
from ._number import Number, NumberLike, coerce, element
from ._primes import generated_degree, least_factor_degree
from ._radicals import conjugation
from ._rational import ONE, ZERO, X


def field_of(*values: NumberLike | NumberField, conjugates: bool = False) -> NumberField:
    """The smallest field that holds the given numbers and fields; with `conjugates`, their conjugates too.

    >>> field_of(Number("sqrt(2)*sqrt(3)*i"), 5)
    Q(sqrt(6)*i)
    """
    groups: dict[Handle, list[fmpq_poly]] = {}
    fields = []
    for value in values:
        if isinstance(value, NumberField):
            fields.append(value)
        else:
            number = Number(value)
            groups.setdefault(number._field._handle, []).append(number._poly)
    result = compositum([*fields, *(smallest_field(handle.field, polys) for handle, polys in groups.items())])
    return conjugation(result).target if conjugates else result


def compositum(fields: Iterable[NumberField]) -> NumberField:
    """The smallest field that holds the given fields."""
    result = QQ
    for field in fields:
        if field is not result and field is not QQ:
            result = field if result is QQ else join(result, field)[0].target
    return result


def unify(numbers: Sequence[Number]) -> tuple[NumberField, list[fmpq_poly]]:
    """One field, not always the smallest, that holds the numbers; and the numbers in it."""
    field = compositum(number._field for number in numbers)
    return field, [
        n._poly if n._field is field or n._field is QQ else include(field, n._field)(n._poly) for n in numbers
    ]


def express(number: Number, field: NumberField) -> fmpq_poly | None:
    """A number as an element of a field, or None if it is not there."""
    if number._field is field or number._field is QQ:
        return number._poly
    number = number._shrunk()
    if field.degree % number._field.degree:
        return None
    inclusion = include(field, number._field)
    return inclusion(number._poly) if inclusion.target is field else None


def is_square_in(number: Number, field: NumberField) -> bool:
    """Whether a number has a square root in a field. One prime at which it has none settles it quickly."""
    value = express(number, field)
    if value is None:
        return False
    equation = [-value * value.denom() ** 2, ZERO, ONE]
    return least_factor_degree(field, equation, 16) == 1 and express(number.sqrt(), field) is not None


def in_generator(number: NumberLike, generator: NumberLike, over: NumberField = QQ) -> list[Number]:
    """`number` as a polynomial in `generator`: its coefficients, lowest first, in the field `over`.

    >>> in_generator("sqrt(2)", "sqrt(2) + sqrt(3)")
    [0, -9/2, 0, 1/2]
    """
    field, (target, base, theta) = unify(
        [Number(number), Number(generator), element(over, X if over is not QQ else ONE)]
    )
    scalars = Embedding(over, field, theta).powers
    columns, power = [], ONE
    for _ in range(field.degree // over.degree):
        columns += [field._reduce(power * scalar) for scalar in scalars]
        power = field._reduce(power * base)
    reduced, rank = fmpq_mat([padded(column, field.degree) for column in (*columns, target)]).transpose().rref()
    if rank > len(columns) or not reduced[rank - 1, rank - 1]:
        raise ImpossibleError(f"{abbreviate(Number(number), 80)} is no polynomial in that generator over {over}")
    values = [reduced[k, len(columns)] for k in range(rank)]
    return [element(over, fmpq_poly(values[k : k + over.degree])) for k in range(0, rank, over.degree)]


def contains(field: NumberField, value: object) -> bool:
    """Whether a value is a number in the field."""
    number = coerce(value)
    return number is not None and (number.is_real or not field.is_real) and express(number, field) is not None


def shrink(field: NumberField, polys: list[fmpq_poly]) -> tuple[NumberField, list[fmpq_poly]]:
    """The smallest field that holds some elements, and the elements in it."""
    small = smallest_field(field, polys)
    if small is field or small is QQ:
        return small, polys
    inclusion = include(field, small)
    return small, [inclusion.preimage(poly) for poly in polys]


def smallest_field(field: NumberField, polys: Sequence[fmpq_poly]) -> NumberField:
    """The subfield that some elements generate."""
    polys = [poly for poly in polys if poly.degree() > 0]
    if not polys:
        return QQ
    if fmpz(field.degree).is_prime() or (degree := generated_degree(field, polys)) == field.degree:
        return field
    basis, place = _echelon(field, [ONE, *polys]), 0
    while len(basis) < degree:
        place = place % (len(basis) - 1) + 1
        basis = _echelon(field, basis + [field._reduce(basis[place] * other) for other in basis[1:]])
    return _generated_by(field._handle, tuple(tuple(poly.coeffs()) for poly in basis))


def _echelon(field: NumberField, polys: list[fmpq_poly]) -> list[fmpq_poly]:
    """A basis of the elements' span whose members are as simple in the tower basis as can be, simplest first."""
    n = field.degree
    rows = [
        [c * scale for c, scale in zip(tower, field._monomial_scales)][::-1] + padded(poly, n)
        for tower, poly in zip(field._coordinates(polys).tolist(), polys)
    ]
    reduced, rank = fmpq_mat(rows).rref()
    return [fmpq_poly(row[n:]) for row in reduced.tolist()[:rank]][::-1]


@lru_cache(maxsize=1024)
def _generated_by(handle: Handle, basis: tuple[tuple[fmpq, ...], ...]) -> NumberField:
    field, small = handle.field, QQ
    members = [element(field, fmpq_poly(list(coefficients))) for coefficients in basis]
    while True:
        inclusion = include(field, small)
        outside = [x for x in members if inclusion.preimage(x._poly) is None]
        if not outside:
            return small
        radicals = (_radical_step(inclusion, x) for x in outside)
        step = next((radical for radical in radicals if radical is not None), None)
        if step is None:
            step = Number._of_generator(Root(*outside[0]._as_root()))
        small = include(small, step._field).target


def _radical_step(inclusion: Embedding, x: Number) -> Number | None:
    """A radical over the source field that generates the same extension of it as x."""
    field, small = inclusion.target, inclusion.source
    # x² = αx + β makes x a square root, up to elements of the small field.
    columns = [field._reduce(power * x._poly) for power in inclusion.powers] + inclusion.powers + [(x * x)._poly]
    reduced, rank = fmpq_mat([padded(column, field.degree) for column in columns]).transpose().rref()
    if rank == 2 * small.degree:
        solution = [reduced[k, rank] for k in range(rank)]
        alpha, beta = (element(small, fmpq_poly(half)) for half in (solution[: rank // 2], solution[rank // 2 :]))
        return (alpha * alpha + 4 * beta).sqrt()
    for index, _ in fmpz(field.degree // small.degree).factor():
        power = inclusion.preimage((x ** int(index))._poly)
        if power is not None and x.is_real:
            return (element(small, power) * x.sign()).root(int(index))
    return None
