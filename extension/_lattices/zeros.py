"""Whether some Laurent polynomials have a common zero with no coordinate 0, and where.

They have none just if 1 is a combination of them (Hilbert), which a Gröbner basis decides. It is taken of ordinary
polynomials, in the monomials that make their degrees low. If those have finitely many zeros, the eliminant of z1···zn
says whether one is off the axes. If they have more, planes cut them down; and only where that finds nothing is the
costly equation t·z1···zn = 1 added. Where all that is much work, a simple zero in balls often shows that there is one.
"""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import count, islice, product
from math import prod
from typing import NamedTuple

from flint import acb, fmpq_poly, fmpz_mat

from filterbank import EnclosedNumber
from filterbank._internal import variable_names
from laurent import MultiLaurent
from laurent._internal import IntegerRows, Point, transformed
from numfield import GroebnerBasis, LimitError, Polynomial, get_limits, groebner, limits, roots_of
from numfield._internal import Array, np, working_precision

from .points import difference
from .simple_zeros import simple_zero

_QUICK_SHARE = 100
_MOST_CANDIDATES = 4_000_000  # combinations of coordinates, among which a zero is sought
_BITS = 512


@dataclass(frozen=True)
class _FiniteZeros:
    """Finitely many common zeros of the `values`, not all on the axes. They are p(w^change) for the polynomials p."""

    values: list[MultiLaurent]
    change: IntegerRows
    basis: GroebnerBasis


class _Coordinate(NamedTuple):
    """A value that one variable has at some zero."""

    ball: acb
    minimal: fmpq_poly


def are_coprime(values: Sequence[MultiLaurent]) -> bool:
    """Whether 1 is a combination of the polynomials. `LimitError` if that is too hard to decide."""
    if any(value.is_monomial for value in values):
        return True
    return sum(map(bool, values)) > 1 and _plain_zero(values) is None and _some_zeros(values) is None


def quickly_coprime(values: Sequence[MultiLaurent]) -> bool | None:
    """Whether 1 is a combination of the polynomials; None if a small share of the limit on work does not tell."""
    try:
        with _little_work():
            return are_coprime(values)
    except LimitError:
        return None if simple_zero(values) is None else False


def _little_work() -> AbstractContextManager[object]:
    return limits(groebner_work=max(get_limits().groebner_work // _QUICK_SHARE, 1))


def common_zero_text(values: Sequence[MultiLaurent]) -> str | None:
    """Where polynomials that are not coprime all vanish, such as "(z1, z2) = (1, -1)"; None if that is past a limit."""
    if (plain := _plain_zero(values)) is not None:
        return _exactly(plain)
    with _little_work():
        if (text := _solved_zero(values)) is not None:
            return text
    balls = simple_zero(values)
    return _solved_zero(values) if balls is None else _roughly(balls)


def _solved_zero(values: Sequence[MultiLaurent]) -> str | None:
    """The text of a zero that a Gröbner basis gives."""
    try:
        zeros = _some_zeros(values)
    except LimitError:
        return None
    if zeros is None or (point := _one_zero(zeros)) is None:
        return None
    columns = list(zip(*zeros.change))
    if all(x.minimal.degree() <= 2 for x in point):
        exact = [next(root for root in roots_of(x.minimal) if root.ball(_BITS).overlaps(x.ball)) for x in point]
        if not any(value(*exact) for value in zeros.values):
            return _exactly([prod(map(pow, exact, column)) for column in columns])
    with working_precision(_BITS):
        balls = [prod(map(pow, (x.ball for x in point), column)) for column in columns]
    return _roughly(balls)


def _exactly(point: Sequence[object]) -> str:
    return f"({variable_names(len(point))}) = ({', '.join(map(str, point))})"


def _roughly(point: Sequence[acb]) -> str:
    return f"({variable_names(len(point))}) ~ ({', '.join(map(_decimal, point))})"


def _decimal(ball: acb) -> str:
    """Twelve digits of a narrow ball. A part that holds 0 is left out."""
    real, imaginary = (0 if part.contains(0) else part.mid() for part in (ball.real, ball.imag))
    with working_precision(_BITS):
        middle = acb(real, imaginary)
    return EnclosedNumber(lambda: middle).decimal(12)


def _plain_zero(values: Sequence[MultiLaurent]) -> tuple[int, ...] | None:
    """A common zero whose coordinates are 1 and -1, as those of symmetric filters often are."""
    points = product((1, -1), repeat=values[0].dimension)
    return next((point for point in points if not any(value(*point) for value in values)), None)


def _compact_change(values: Sequence[MultiLaurent]) -> IntegerRows:
    """A unimodular matrix that maps the supports to ones of low degree: LLL finds their narrow directions."""
    n = values[0].dimension
    units = [[int(j == k) for k in range(n)] for j in range(n)]
    steps = [difference(p, q) for value in values for p in value.points() for q in value.points() if p > q]
    spread = fmpz_mat([*steps, *units])
    narrow = (spread.transpose() * spread).lll(transform=True, rep="gram")[1].tolist()

    def degrees(change: IntegerRows) -> int:
        supports = [np.array([transformed(change, point) for point in value.points()]) for value in values]
        return prod(int((points - points.min(axis=0)).sum(axis=1).max()) for points in supports)

    signs = product((1, -1), repeat=n)
    return min((tuple(tuple(s * int(x) for x in row) for s, row in zip(sign, narrow)) for sign in signs), key=degrees)


def _some_zeros(values: Sequence[MultiLaurent]) -> _FiniteZeros | None:
    """Some of the common zeros off the axes; None if there are none."""
    present = [value for value in values if value]
    change = _compact_change(present)
    compact = [value.upsample(change) for value in present]
    names = [f"z{k + 1}" for k in range(len(change))]
    equations = [_cleared(value, names) for value in compact]
    if spare := names[len(equations) :]:  # with fewer equations than variables, a section usually has zeros
        section = groebner([*equations, *(Polynomial(name, names) - 1 for name in spare)], names)
        if (finite := _finite_part(section, ())) is not None:
            return _FiniteZeros(compact, change, finite)
    basis = groebner(equations, names)
    finite = _finite_part(basis, (1, 2))
    if finite is None and basis.dimension > 0:
        wider = [*names, "t"]
        equations = [*(_cleared(value, wider) for value in compact), Polynomial("*".join(wider) + " - 1", wider)]
        saturated = groebner(equations, wider)
        finite = None if saturated.dimension < 0 else _finite_part(saturated, count(1))
    return None if finite is None else _FiniteZeros(compact, change, finite)


def _cleared(value: MultiLaurent, names: list[str]) -> Polynomial:
    """The ordinary polynomial that no variable divides, among the shifts of a Laurent polynomial."""
    variables, zero = [Polynomial(name, names) for name in names], Polynomial(0, names)
    terms = value.shift([-x for x in value.low]).terms()
    return sum((prod(map(pow, variables, point), start=zero + tap) for point, tap in terms.items()), zero)


def _eliminant(basis: GroebnerBasis, element: str) -> fmpq_poly:
    """The polynomial whose roots are an element's values at finitely many zeros, and their conjugates."""
    return basis._quotient.eliminant(Polynomial(element, basis.variables)._over(basis._field))


def _finite_part(basis: GroebnerBasis, levels: Iterable[int]) -> GroebnerBasis | None:
    """Finitely many of the zeros, not all on the axes, where planes z_k = level cut them; None if none are found."""
    if basis.dimension <= 0:
        is_off_axes = basis.dimension == 0 and any(_eliminant(basis, "*".join(basis.variables)).coeffs()[:-1])
        return basis if is_off_axes else None
    for level in levels:
        for name in basis.variables:
            cut = groebner([*basis.polynomials, Polynomial(name, basis.variables) - level], basis.variables)
            if cut.dimension < basis.dimension and (found := _finite_part(cut, range(1, level + 2))) is not None:
                return found
    return None


@working_precision(_BITS)
def _one_zero(zeros: _FiniteZeros) -> tuple[_Coordinate, ...] | None:
    """The simplest combination of the eliminants' roots at which the values vanish, to hundreds of bits."""
    axes = [_coordinates(zeros.basis, name) for name in zeros.basis.variables[: len(zeros.change)]]
    if prod(map(len, axes)) > _MOST_CANDIDATES:
        return None
    floats = [np.array([complex(root.ball) for root in axis]) for axis in axes]
    with np.errstate(all="ignore"):
        is_near = np.logical_and.reduce([_relative_size(value, floats) < 1e-9 for value in zeros.values])
    taps = [value.balls(_BITS) for value in zeros.values]
    for places in islice(np.argwhere(is_near).tolist(), get_limits().unknowns):
        point = tuple(axis[place] for axis, place in zip(axes, places))
        balls = [x.ball for x in point]
        if all(_value_at(terms, balls).contains(0) for terms in taps):
            return point
    return None


def _coordinates(basis: GroebnerBasis, name: str) -> list[_Coordinate]:
    """The roots other than 0 of a variable's eliminant: those of low degree first, and among them the real ones."""
    factors = [factor for factor, _ in _eliminant(basis, name).factor()[1] if factor[0]]
    roots = [_Coordinate(root, factor) for factor in factors for root, _ in factor.complex_roots()]
    return sorted(roots, key=lambda root: (root.minimal.degree(), not root.ball.imag.is_zero()))


def _value_at(taps: dict[Point, acb], point: Sequence[acb]) -> acb:
    return sum((tap * prod(map(pow, point, powers)) for powers, tap in taps.items()), acb())


def _relative_size(value: MultiLaurent, axes: list[Array]) -> Array:
    """The modulus of a polynomial over the sum of its terms' moduli, at every combination of some coordinates."""
    total = value.to_numpy()
    scale = abs(total)
    for coordinates, size in zip(axes, value.shape):
        powers = coordinates ** np.arange(size)[:, None]
        total, scale = np.tensordot(total, powers, (0, 0)), np.tensordot(scale, abs(powers), (0, 0))
    return np.asarray(abs(total) / scale)
