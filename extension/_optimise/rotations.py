"""Orthogonal banks and tight frames, whose high-pass rows may be mixed by any paraunitary matrix.

Within each class of symmetry the rows are rotated, to graded moments or to separate bands. If scalar bands still
overlap, pairs of a symmetric and an antisymmetric filter are first turned by (1 ± z^d)/2, which moves their centre by
d/2 and into the other classes. The plans are compared in balls; the best is carried out exactly, or again in balls.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise

from flint import acb, acb_mat

from filterbank import Bank, EnclosedMatrix, FilterBank
from filterbank._internal import (
    AnyBank,
    certified,
    enclosed_frame,
    enclosed_matrix_frame,
    presenting_unit,
    rows_of,
    stacked_filters,
)
from laurent import Laurent, LaurentMatrix, Symmetry
from laurent._internal import BallLaurent, ExactOrBalls, combination, inner_sum, orthogonalised, smallest, tidy
from numfield import get_limits
from numfield._internal import progress, working_precision

from .._banks.orthogonal import filled
from .._matrices.proposals import magnitude, on_grid
from .bands import Balls, band, in_balls, separating_directions, separation
from .classes import Class, Entries, classes, row_kinds, types_of_columns, wavelet_rows
from .grading import Probe, direction, independent_moments, proven_orders

_BITS = 6  # of the directions that floats propose


@dataclass(frozen=True)
class _Turn:
    """A symmetric row, and an antisymmetric one that has its centre after the shift."""

    even: int
    odd: int
    shift: int
    sign: int


@dataclass(frozen=True)
class _Rotation:
    """Gram–Schmidt in a class, on the moments that the `probes` give or else on the `directions`."""

    group: Class
    probes: tuple[Probe, ...] = ()
    directions: tuple[tuple[complex, ...], ...] = ()


@dataclass(frozen=True)
class _RotationPlan:
    """Turns and then rotations; and of each row after them its type, its proven moments and its likely ones."""

    dilation: int
    kinds: tuple[Symmetry | None, ...]
    proven: tuple[int, ...]
    likely: tuple[int, ...]
    turns: tuple[_Turn, ...] = ()
    rotations: tuple[_Rotation, ...] = ()

    def __call__(self, given: Sequence[Sequence[ExactOrBalls]]) -> list[list[ExactOrBalls]]:
        rows = [list(row) for row in given]
        for turn in self.turns:
            x, y = rows[turn.even][0], rows[turn.odd][0].shift(turn.shift) * turn.sign
            plus, minus = (x + y) / 2, ((x - y) / 2).shift(self.dilation)
            rows[turn.even], rows[turn.odd] = [plus + minus], [plus - minus]
        for rotation in self.rotations:
            aligned = _aligned(rows, rotation.group)
            vectors = [direction(aligned, probe) for probe in rotation.probes]
            vectors += [
                [_amount(x, row[0], vector) for x, row in zip(vector, aligned)] for vector in rotation.directions
            ]
            axes = orthogonalised(vectors, lambda x, y: inner_sum(x, [p.adjoint() for p in y]))
            for place, (axis, norm) in zip(rotation.group.members, axes, strict=True):
                rows[place] = _over_root(combination(axis, aligned), norm)
        return rows

    def moved_rows(self) -> set[int]:
        """The rows that a turn or a rotation changes."""
        turned = {j for turn in self.turns for j in (turn.even, turn.odd)}
        return turned.union(*(rotation.group.members for rotation in self.rotations))

    def entry_types(self, order: Sequence[int], types: Sequence[Symmetry] | None) -> list[Symmetry] | None:
        """The type of each entry of some rows, given the columns' types; None if they have none."""
        row_types = filter(None, (self.kinds[j] for j in order))
        return [own * kind for own in row_types for kind in types or ()] or None


def _aligned(rows: Sequence[Sequence[ExactOrBalls]], group: Class) -> list[list[ExactOrBalls]]:
    return [[p.shift(shift) for p in rows[j]] for j, shift in zip(group.members, group.shifts)]


def _amount(x: complex, row: ExactOrBalls, vector: Sequence[complex]) -> ExactOrBalls:
    """A constant near x. For an exact row it is a short multiple of the row's root, so the sum needs no new field."""
    if isinstance(row, BallLaurent):
        return BallLaurent([acb(x)])
    root = Laurent(1)._under(row._radicand)
    size = root.balls()[0].real
    return root * on_grid(acb(x) / size, -magnitude(size) - _BITS - len(vector).bit_length())


def _over_root(row: list[ExactOrBalls], norm: ExactOrBalls) -> list[ExactOrBalls]:
    if isinstance(norm, BallLaurent):
        return [p / norm[0].real.sqrt() for p in row]
    root = Laurent.sqrt_of(1 / norm[0])
    return [p * root for p in row]


def rotated(bank: AnyBank, basis: LaurentMatrix | None) -> AnyBank:
    """The bank with its rows mixed. `basis` is the unitary E in which it has symmetry."""
    rows, types = wavelet_rows(bank.primal), types_of_columns(bank, basis)
    if len(rows) == 1 or (basis is not None and not bank.is_exact):  # that hides which rows have a type
        return bank
    least = tuple(n or 0 for n in bank.certificate.vanishing_moments for _ in range(bank.multiplicity))[: len(rows)]
    start = _RotationPlan(bank.dilation, tuple(row_kinds(rows, types, basis and basis.adjoint())), least, least)
    guard = 128 + 32 * len(rows) + 8 * max(least)
    with working_precision(128 + guard):
        balls = in_balls(rows)
        if bank.multiplicity == 1:
            plan, order = _most_separate(start, balls, bank), list(range(len(rows)))
        else:
            plan = _graded(start, balls, bank)
            keys = [(n, band(row).centre) for n, row in zip(plan.likely, plan(balls))]
            order = sorted(range(len(rows)), key=keys.__getitem__)
    if not isinstance(bank, Bank) or _is_too_large(bank, plan):
        return _enclosed(
            bank, _RotatedRecipe(plan, tuple(map(tuple, rows)), tuple(order), guard), None if basis else types
        )
    return _exact(bank, plan, rows, order)


def _exact(bank: Bank, plan: _RotationPlan, rows: Sequence[Entries], order: Sequence[int]) -> Bank:
    """The bank after a plan that is carried out exactly."""
    progress("mixing the high-pass filters")
    given = [[p for p in row if isinstance(p, Laurent)] for row in rows]
    mixed = [[p if p is q else _tidied(p) for p, q in zip(*pair)] for pair in zip(plan(given), given)]
    mixed = [[p * presenting_unit(mixed[j], bank.lowpass, bank.dilation) for p in mixed[j]] for j in order]
    return certified(replace(bank, primal=(bank.lowpass, *stacked_filters(filled(mixed)))))


def _is_too_large(bank: Bank, plan: _RotationPlan) -> bool:
    """Whether the mixing is better done in balls: each turn may double the field, and rotations swell its numbers."""
    if not plan.turns and not (plan.rotations and bank.kind == "tight"):
        return False
    return bank.certificate.base_field.degree << len(plan.turns) > get_limits().frame_degree // 4


def _tidied(p: Laurent) -> Laurent:
    """A filter with the real factor that all its taps share taken under the square root."""
    p = tidy(p)
    if not p or not p.is_real or (shape := smallest(p.monic()))._field.degree == p._field.degree:
        return p
    lead = p._under(None)[p.high]
    return shape.shift(p.low) * Laurent.sqrt_of(lead * lead * (p._radicand or 1)) * lead.sign()


def _most_separate(start: _RotationPlan, rows: Balls, bank: FilterBank) -> _RotationPlan:
    """The plan with the most bands apart; of those, one with no turn, with the most moments, and with them rising."""

    def scored(turned: _RotationPlan) -> Iterator[tuple[tuple[int, ...], _RotationPlan]]:
        progress("separating the bands")
        base = turned(rows)
        for plan in (turned, _graded(turned, base, bank), _separated(turned, base)):
            bands = [*map(band, plan(rows))]
            rising = sum(m < n for (_, m), (_, n) in pairwise(sorted(zip(bands, plan.likely))))
            yield (separation(bands), -len(plan.turns), sum(plan.likely), rising), plan

    found = [*scored(start)]
    if all(score[0] < len(rows) - 1 for score, _ in found):
        found += [pair for turned in _turned(start) for pair in scored(turned)]
    return max(found, key=lambda pair: pair[0])[1]


def _turned(plan: _RotationPlan) -> Iterator[_RotationPlan]:
    """For each centre and sign, the plan that turns as many pairs as that centre has."""
    groups, d = [(group, group.kind) for group in classes(plan.dilation, plan.kinds) if group.kind], plan.dilation
    for even, own in groups:
        for odd, other in groups:
            if own.sign > other.sign and (own.power - other.power) % (2 * d) == 0:
                kinds, orders, turns = list(plan.kinds), list(plan.proven), []
                for j, k, own_shift, other_shift in zip(even.members, odd.members, even.shifts, odd.shifts):
                    turns.append((j, k, (own.power - other.power) // 2 + other_shift - own_shift))
                    kinds[j], kinds[k] = (Symmetry(sign, own.power - 2 * own_shift + d) for sign in (1, -1))
                    orders[j], orders[k] = min(orders[j], orders[k] + 1), min(orders[k], orders[j] + 1)
                for sign in (1, -1):
                    moves = tuple(_Turn(*turn, sign) for turn in turns)
                    yield _RotationPlan(d, tuple(kinds), tuple(orders), tuple(orders), moves)


def _graded(plan: _RotationPlan, rows: Balls, bank: FilterBank) -> _RotationPlan:
    for group in classes(plan.dilation, plan.kinds):
        if probes := independent_moments(_aligned(rows, group), bank.lowpass, plan.dilation):
            step = 2 if group.kind and bank.multiplicity == 1 else 1
            proven = proven_orders([*probes], min(plan.proven[j] for j in group.members), step)
            plan = _with(plan, _Rotation(group, probes=tuple(probes.values())), proven, [*probes])
    return plan


def _separated(plan: _RotationPlan, rows: Balls) -> _RotationPlan:
    for group in classes(plan.dilation, plan.kinds):
        vectors = separating_directions(_aligned(rows, group))
        if abs(acb_mat(vectors).det()) > 0.5:  # orthogonal, unless an eigenvalue is repeated
            least = [min(plan.proven[j] for j in group.members)] * len(vectors)
            directions = tuple(tuple(map(complex, vector)) for vector in vectors)
            plan = _with(plan, _Rotation(group, directions=directions), least, least)
    return plan


def _with(plan: _RotationPlan, rotation: _Rotation, proven: Sequence[int], likely: Sequence[int]) -> _RotationPlan:
    """A plan with one more rotation, and what that makes of its class. A rotation of a single row is left out."""
    members, count = rotation.group.members, len(plan.kinds)
    return replace(
        plan,
        kinds=tuple(rotation.group.kind if j in members else plan.kinds[j] for j in range(count)),
        proven=tuple(proven[members.index(j)] if j in members else plan.proven[j] for j in range(count)),
        likely=tuple(likely[members.index(j)] if j in members else plan.likely[j] for j in range(count)),
        rotations=(*plan.rotations, rotation) if len(members) > 1 else plan.rotations,
    )


@dataclass(frozen=True)
class _RotatedRecipe:
    """The entries of the chosen rows after a plan, in balls."""

    plan: _RotationPlan
    rows: tuple[Entries, ...]
    order: tuple[int, ...]
    guard: int

    def __call__(self, precision: int) -> list[BallLaurent]:
        with working_precision(precision + self.guard):
            rows = self.plan(in_balls(self.rows))
        return [p for j in self.order for p in rows[j]]


def _enclosed(bank: AnyBank, recipe: _RotatedRecipe, types: Sequence[Symmetry] | None) -> AnyBank:
    """The bank after a plan that is carried out in balls. A scalar filter that it leaves alone stays exact."""
    plan, a, moved = recipe.plan, bank.lowpass, recipe.plan.moved_rows()
    if isinstance(a, EnclosedMatrix) or not (moved or bank.multiplicity > 1):
        return bank
    exact = {j: p for j, (p, *rest) in enumerate(recipe.rows) if isinstance(p, Laurent) and not rest and j not in moved}
    recipe = replace(recipe, order=tuple(j for j in recipe.order if j not in exact))
    kinds, moments = plan.entry_types(recipe.order, types), [plan.proven[j] for j in recipe.order]
    proof = f"{bank.proof or 'it comes from an exact bank'}, and a paraunitary mixing keeps that"
    is_real = all(p.is_real for p in chain(*rows_of(a), *recipe.rows))
    if isinstance(a, LaurentMatrix):
        known = moments if None not in bank.certificate.vanishing_moments else [None] * len(moments)
        return enclosed_matrix_frame(a, recipe, bank.dilation, proof, is_real, kinds, known)
    return enclosed_frame(
        a, recipe, bank.dilation, proof, is_real, kinds, moments=moments, theta=bank.theta, exact=[*exact.values()]
    )


_Recipe = _RotatedRecipe  # its name in the pickles of earlier releases
_Plan = _RotationPlan  # its name in the pickles of earlier releases
