"""Whether some Laurent polynomials have a common zero with no coordinate 0, and where.

They have none just if 1 is a combination of them (Hilbert), which a Gröbner basis with t·z1···zn = 1 decides.
"""

from collections.abc import Sequence
from itertools import chain, count, product
from math import prod

from laurent import MultiLaurent
from numfield import GroebnerBasis, LimitError, Number, Polynomial, get_limits, groebner, limits

_QUICK_SHARE = 100
_LONGEST_TEXT = 60  # of a coordinate that is written exactly


def _plain_zero(values: Sequence[MultiLaurent]) -> tuple[Number, ...] | None:
    """A common zero whose coordinates are 1 and -1, as those of symmetric filters often are."""
    points = product((Number(1), Number(-1)), repeat=values[0].dimension)
    return next((point for point in points if not any(value(*point) for value in values)), None)


def _ideal(values: Sequence[MultiLaurent]) -> GroebnerBasis:
    names = [*(f"z{k + 1}" for k in range(values[0].dimension)), "t"]
    variables = [Polynomial(name, names) for name in names]
    zero = Polynomial(0, names)

    def cleared(value: MultiLaurent) -> Polynomial:
        terms = value.shift([-x for x in value.low]).terms()
        return sum((prod(map(pow, variables, point), start=zero + tap) for point, tap in terms.items()), zero)

    return groebner([*(cleared(value) for value in values if value), prod(variables, start=zero + 1) - 1], names)


def are_coprime(values: Sequence[MultiLaurent]) -> bool:
    """Whether 1 is a combination of the polynomials. `LimitError` if that is too hard to decide."""
    if any(value.is_monomial for value in values):
        return True
    present = [value for value in values if value]
    return len(present) > 1 and _plain_zero(present) is None and _ideal(present).dimension < 0


def quickly_coprime(values: Sequence[MultiLaurent]) -> bool | None:
    """Whether 1 is a combination of the polynomials; None if a small share of the limit on work does not tell."""
    try:
        with limits(groebner_work=max(get_limits().groebner_work // _QUICK_SHARE, 1)):
            return are_coprime(values)
    except LimitError:
        return None


def common_zero_text(values: Sequence[MultiLaurent]) -> str | None:
    """Where polynomials that are not coprime all vanish, such as "(z1, z2) = (1, -1)"; None if that is past a limit."""
    try:
        point = _plain_zero(values) or _one_zero(_ideal(values))
    except LimitError:
        return None
    names = ", ".join(f"z{k + 1}" for k in range(len(point)))
    if all(x._field.degree <= 4 and len(str(x)) <= _LONGEST_TEXT for x in point):
        return f"({names}) = ({', '.join(map(str, point))})"
    return f"({names}) ~ ({', '.join(x.decimal(12) for x in point)})"


def _one_zero(basis: GroebnerBasis) -> tuple[Number, ...]:
    """A point of a variety that is not empty. One of positive dimension is first cut by planes z_k = c."""
    levels = chain.from_iterable((c, -c) for c in count(1))
    while basis.dimension > 0:
        level = next(levels)
        for name in basis.variables[:-1]:
            cut = groebner([*basis.polynomials, Polynomial(name, basis.variables) - level], basis.variables)
            if 0 <= cut.dimension < basis.dimension:
                basis = cut
    return min(
        (solution.point[:-1] for solution in basis.solve()), key=lambda point: max(x._field.degree for x in point)
    )
