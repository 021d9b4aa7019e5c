"""A dual low-pass with given sum rules under a dilation matrix, as near to the centre of the low-pass as can be.

Given a with a(1) = 1. A dual exists, with any number of sum rules, just if the cosets of a have no common zero. Its
taps solve a linear system, with one unknown for each orbit of the symmetry, on a support that grows until it is
solvable. Guarantees: the dual is over the field of a, and has each symmetry of a that keeps the lattice, since the
mean of a dual's images is a dual. It has the others too where a support a little larger allows that.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from math import comb, isqrt, prod

from flint import fmpq, fmpq_mat

from filterbank._internal import lattice_gram, lattice_sum_rules
from laurent import DilationMatrix, MultiLaurent
from laurent._internal import Point, SymmetryMap, transformed
from numfield import ExactwaveError, ImpossibleError, LimitError, Number, get_limits
from numfield._internal import certify, check_limit, extra_room, option, progress, require_integer

from .linear import SparseRow, earliest_solution
from .points import centre_of, difference, exponents
from .separable import separable_dual
from .zeros import are_coprime, common_zero_text, quickly_coprime

Orbit = list[Point]


@extra_room()
def lattice_dual(lowpass: MultiLaurent, sum_rules: int, dilation: DilationMatrix) -> MultiLaurent:
    """A dual of a low-pass, with so many sum rules and its symmetry."""
    rules = require_integer("the dual's sum rules", sum_rules, 0)
    check_limit(
        "unknowns", (dilation.bands - 1) * comb(rules + dilation.dimension - 1, dilation.dimension), "{} moments"
    )
    cosets, group = lowpass.cosets(dilation), _symmetries(lowpass)
    dual = separable_dual(lowpass, rules, dilation)
    if dual is None or not all(dual.upsample(element.matrix).shift(element.shift) == dual for element in group):
        if quickly_coprime(cosets) is False:
            raise _no_dual(cosets)
        dual = _symmetric_dual(lowpass, rules, dilation, group)
    if dual is None:
        raise _not_found(cosets)
    certify(lattice_gram(lowpass, dual, dilation) == 1 and lattice_sum_rules(dual, dilation) >= rules, "duality")
    return dual


def _symmetric_dual(
    lowpass: MultiLaurent, rules: int, dilation: DilationMatrix, group: list[SymmetryMap]
) -> MultiLaurent | None:
    """A dual with the symmetries that keep the lattice, and with the others too if that makes it little longer."""
    kept = [element for element in group if _keeps_lattice(element, dilation)]
    dual = nearest_dual(lowpass, rules, dilation, kept)
    if dual is None or len(kept) == len(group):
        return dual
    return nearest_dual(lowpass, rules, dilation, group, 4 * len(dual.points())) or dual


def _no_dual(cosets: list[MultiLaurent]) -> ImpossibleError:
    where = common_zero_text(cosets)
    zero = "have a common zero, in a field that is past the limits" if where is None else f"all vanish at {where}"
    return ImpossibleError(f"the low-pass has no dual: its cosets {zero}; {option('frame')} needs no dual")


def _not_found(cosets: list[MultiLaurent]) -> ExactwaveError:
    """Why the search found no dual. Only now is it worth all the work that a Gröbner basis is allowed."""
    search = f"none was found within the limit of {get_limits().unknowns:,} unknowns"
    try:
        exists = are_coprime(cosets)
    except LimitError as error:
        return LimitError(f"whether a dual exists is undecided: {search}, and {error}", limit=error.limit)
    return LimitError(f"a dual exists, but {search}", limit="unknowns") if exists else _no_dual(cosets)


def _symmetries(lowpass: MultiLaurent) -> list[SymmetryMap]:
    """The group of the low-pass. One that lies in a hyperplane has no finite group, but may be its own mirror."""
    if (group := lowpass.symmetry()) is not None:
        return list(group.elements)
    n, ends = lowpass.dimension, tuple(x + y for x, y in zip(lowpass.low, lowpass.high))
    same, opposite = (tuple(tuple(sign * int(j == k) for k in range(n)) for j in range(n)) for sign in (1, -1))
    mirror = [SymmetryMap(opposite, ends, 1)] if lowpass.reflect().shift(ends) == lowpass else []
    return [SymmetryMap(same, (0,) * n, 1), *mirror]


def _keeps_lattice(element: SymmetryMap, dilation: DilationMatrix) -> bool:
    return all(dilation.split(transformed(element.matrix, column))[0] == 0 for column in zip(*dilation.rows))


def nearest_dual(
    lowpass: MultiLaurent, rules: int, dilation: DilationMatrix, group: Sequence[SymmetryMap] = (), most_taps: int = 0
) -> MultiLaurent | None:
    """The dual with a group's symmetry on the least ellipsoid; None if it is past the limit, or has too many taps."""
    most = get_limits().unknowns
    for orbits in _growing_supports(lowpass.points(), group):
        progress(f"solving for a dual with {len(orbits)} unknown taps")
        solution = earliest_solution(_system(lowpass, rules, dilation, orbits[:most]), len(orbits[:most]))
        if solution is not None:
            return MultiLaurent({point: x.conjugate() for column, x in solution.items() for point in orbits[column]})
        if len(orbits) >= most or 0 < most_taps <= sum(map(len, orbits)):
            break
    return None


def _growing_supports(points: list[Point], group: Sequence[SymmetryMap]) -> Iterator[list[Orbit]]:
    """The orbits in ever larger ellipsoids, from the centre outward. Their shape is that of the given points."""
    n, centre = len(points[0]), [fmpq(x.numerator, x.denominator) for x in centre_of(points)]
    spread = _spread(points, centre, group)
    form, level = spread.inv().tolist(), fmpq(n)

    def distance(point: Point) -> fmpq:
        offset = [x - c for x, c in zip(point, centre)]
        return sum(form[j][k] * offset[j] * offset[k] for j in range(n) for k in range(n))

    while True:
        radii = [isqrt(int(level * spread[k, k])) + 1 for k in range(n)]
        box = product(*(range(int(c) - r - 1, int(c) + r + 2) for c, r in zip(centre, radii)))
        inside = sorted((size, point) for point in box if (size := distance(point)) <= level)
        orbits = {tuple(sorted({point, *(element.image(point) for element in group)})): None for _, point in inside}
        if orbits:
            yield [list(orbit) for orbit in orbits]
        level *= fmpq(n + 2, n + 1) if len(orbits) > 100 else fmpq(n + 1, n)


def _spread(points: list[Point], centre: list[fmpq], group: Sequence[SymmetryMap]) -> fmpq_mat:
    """The covariance of some points, with a little added that keeps it from being flat. The group keeps both parts."""
    offsets = fmpq_mat([[x - c for x, c in zip(point, centre)] for point in points])
    spread = offsets.transpose() * offsets / len(points)
    matrices = [fmpq_mat(element.matrix) for element in group] or [spread**0]
    return sum((matrix * matrix.transpose() / (4 * len(matrices)) for matrix in matrices), spread)


def _system(lowpass: MultiLaurent, rules: int, dilation: DilationMatrix, orbits: list[Orbit]) -> list[SparseRow]:
    """The equations of duality and of the sum rules, in the conjugates of the dual's taps. Only the first gives 1."""
    taps = defaultdict(list)
    for point, tap in lowpass.terms().items():
        taps[dilation.split(point)[0]].append((point, tap * dilation.bands))
    origin, zero = (0,) * dilation.dimension, Number(0)
    monomials = [powers for degree in range(rules) for powers in exponents(dilation.dimension, degree)]
    products: dict[Point, dict[int, Number]] = defaultdict(dict, {origin: {}})
    moments = [[[0] * len(orbits) for _ in monomials] for _ in dilation.cosets]
    for column, orbit in enumerate(orbits):
        for point in orbit:
            coset, offset = dilation.split(point)[0], difference(point, orbits[0][0])
            for other, tap in taps[coset]:
                row = products[difference(other, point)]
                row[column] = row.get(column, zero) + tap
            for moment, powers in zip(moments[coset], monomials):
                moment[column] += prod(map(pow, offset, powers))
    first = products.pop(origin)
    distinct = {tuple(row.items()): row for row in products.values()}  # symmetry repeats most
    gaps = {difference(tuple(x), tuple(y)): None for other in moments[1:] for x, y in zip(other, moments[0])}
    return [first, *distinct.values(), *({k: Number(x) for k, x in enumerate(gap) if x} for gap in gaps)]
