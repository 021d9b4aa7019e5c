"""Two scalar bands: the high-pass filters follow from the low-pass ones, and those may be in the catalogue.

The determinant of a polyphase matrix with an inverse is a monomial. So b is c times the alternating flip of the dual
low-pass, and b̃ is that of the low-pass over the conjugate of c.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import acb, arb

from extension._internal import on_circle
from filterbank import Bank, EnclosedBank, EnclosedFilter
from filterbank._internal import AnyBank, ScalarFilter, alternating_flip, rows_of
from laurent import Laurent, Symmetry
from laurent._internal import BallLaurent
from numfield import Number, sqrt
from numfield._internal import current_precision, working_precision

from ..._catalogue.bezout_roots import SpectralChoice
from ..._catalogue.families import Entry, _daubechies, find_entry
from ..._catalogue.matching import centre_of, find_match, oriented_name
from ..._tables.flat import FlatTable, TableEntry
from ..._tables.thresholds import CHANCE, FAR, LARGEST_MOVE, LOST_DIGITS, RIVAL_ODDS
from ..rationals import on_grid, shortest, simplest


@dataclass(frozen=True)
class KnownLowpasses:
    """Low-pass filters from the catalogue, turned as the table has them; and why they reconstruct, if enclosed."""

    lowpasses: tuple[ScalarFilter, ...]
    name: str | None = None
    proof: str | None = None


def is_two_band(table: FlatTable) -> bool:
    """Whether it is a scalar bank of two bands, or the low-pass filters of one."""
    return (table.dilation, table.multiplicity) == (2, 1) and table.filter_count <= 2


def from_catalogue(table: FlatTable, point: Sequence[arb], within: float, largest_degree: int) -> KnownLowpasses | None:
    """The catalogue's real low-pass filters that lie so near a point of a table of low-pass filters."""
    if table.parts == 2:
        return None
    with working_precision(table.bits + 128):
        bank = table.bank([on_grid(value, table.bits // 3) for value in point[: len(table.taps)]])
        match = find_match(replace(bank, decimal_places=table.bits // 4), min(max(2 * within, LOST_DIGITS), FAR))
        if match is None or (family := find_entry(match.name)) is None:
            return None
        found = _turned_to(family, table, point, within, largest_degree)
        return found and replace(found, name=oriented_name(match))


def from_roots(table: FlatTable, point: Sequence[arb], within: float, largest_degree: int) -> KnownLowpasses | None:
    """A real orthogonal low-pass with the most sum rules, which is a choice of roots of Daubechies' polynomial."""
    order, sides = len(table.taps) // 2, ""
    with working_precision(bits := table.bits + 128):
        inner = SpectralChoice(order, "i" * order).roots(bits)
        while inner:
            root = inner[0]
            forwards, backwards = (
                abs(sum(tap * root**k for k, tap in enumerate(taps))) for taps in (point, point[::-1])
            )
            sides, inner = sides + ("i" if forwards < backwards else "o"), inner[2 - root.imag.contains(0) :]
        return _turned_to(_daubechies("", order, sides), table, point, within, largest_degree)


def _turned_to(
    family: Entry, table: FlatTable, point: Sequence[arb], within: float, degree: int
) -> KnownLowpasses | None:
    """A bank's low-pass filters with the direction, the shifts and the signs that bring them so near a point."""
    quick = family.bank(0)
    if len(quick.primal) != 2 or (quick.dual is not None and not table.has_dual):
        return None
    given = [_taps(table, point, entry) for entry in table.spans]
    own = [rows_of(side[0])[0][0] for side in (quick.primal, quick.analysis)]
    forwards, backwards = ([_turn(value, taps, step) for value, taps in zip(own, given)] for step in (1, -1))
    gap, other_gap = (max(distance for _, _, distance in turns) for turns in (forwards, backwards))
    is_reversed = other_gap < gap * (1 - CHANCE)  # a symmetric filter is as near either way
    step, turns = (-1, backwards) if is_reversed else (1, forwards)
    if len({turn[:2] for turn in turns}) > 1 or min(gap, other_gap) > within:
        return None
    bank = quick if quick.proof is None else family.bank(degree)
    filters = (rows_of(side[0])[0][0] for side in (bank.primal, bank.analysis))
    lowpasses = (_moved(value, step, shift, Number(sign)) for value, (shift, sign, _) in zip(filters, turns))
    return KnownLowpasses(tuple(lowpasses), None, bank.proof)


def _taps(table: FlatTable, point: Sequence[arb], entry: TableEntry) -> BallLaurent:
    places = table.spans[entry][:: table.parts]
    return BallLaurent([acb(*point[k : k + table.parts]) for k in places], table.taps[places[0]].power)


def _balls(value: ScalarFilter) -> BallLaurent:
    return BallLaurent(value.balls(current_precision()), value.low)


def _turn(value: ScalarFilter, given: BallLaurent, step: int) -> tuple[int, int, float]:
    """The shift and the sign that fit a filter in some direction to given taps, and the distance that is left."""
    taps = _balls(value) if step > 0 else _balls(value).reflect()
    shift, sign = round(centre_of([given]) - centre_of([taps])), 1 if given(acb(1)).real > 0 else -1
    gaps = (given - taps.shift(shift) * sign).coefficients()
    return shift, sign, max((float(abs(gap)) for gap in gaps), default=0.0)


@dataclass(frozen=True)
class _Moved:
    """The enclosures of a real filter's taps, forwards or backwards, times a number."""

    value: EnclosedFilter
    step: int
    factor: Number

    def __call__(self, precision: int) -> list[arb]:
        with working_precision(precision):
            return [(tap * self.factor.ball(precision)).real for tap in self.value.balls(precision)[:: self.step]]


def _moved(value: ScalarFilter, step: int, shift: int, factor: Number) -> ScalarFilter:
    if isinstance(value, Laurent):
        return (value if step > 0 else value.reflect()).shift(shift) * factor
    low, kind = min(step * value.low, step * value.high) + shift, value.symmetry()
    symmetry = kind and Symmetry(kind.sign, 2 * low + value.span)
    return EnclosedFilter(low, low + value.span, value.rules, _Moved(value, step, factor), symmetry)


def two_band_bank(table: FlatTable, known: KnownLowpasses) -> AnyBank:
    """The bank of a normalised table, given its low-pass filters. An enclosed one always has its high-pass."""
    lowpasses = known.lowpasses
    if table.filter_count == 1 and known.proof is None:
        sides = [[value] for value in lowpasses]
    else:
        default = (lowpasses[0].low + lowpasses[0].high) | 1, Number(1)
        power, factor = _flip_of(table, lowpasses[-1]) if table.filter_count == 2 else default
        factors = factor, 1 / factor.conjugate()
        flips = (_moved(_flipped(value, power), 1, 0, c) for value, c in zip(lowpasses[::-1], factors))
        sides = [list(pair) for pair in zip(lowpasses, flips)]
    if known.proof is not None:
        return EnclosedBank(tuple(sides[0]), tuple(sides[1]) if table.has_dual else None, None, known.proof)
    primal, *dual = ([value for value in side if isinstance(value, Laurent)] for side in sides)
    return Bank(primal, dual[0] if dual else None)


def _flipped(value: ScalarFilter, power: int) -> ScalarFilter:
    return alternating_flip(value, power) if isinstance(value, Laurent) else value.flipped(power)


def _flip_of(table: FlatTable, lowpass: ScalarFilter) -> tuple[int, Number]:
    """The odd power and the constant c with which the table's high-pass is a low-pass's flip."""
    with working_precision(table.bits):
        given = _taps(table, table.balls, TableEntry(0, 1))
        centres = centre_of([given]) + centre_of([_balls(lowpass)])
        flip = _balls(_flipped(lowpass, power := 2 * round((centres - 1) / 2) + 1))
        energy = flip.energy()
        factor = (given * flip.adjoint())[0] / energy
        error = 2 * (
            max(table.units[k] for k in table.spans[TableEntry(0, 1)]) + max(table.units) * abs(complex(factor))
        )
        error = min(error / float(energy) ** 0.5, LARGEST_MOVE * abs(complex(factor)))  # so that c is never 0
        real, imaginary = (_plainest(part, error) for part in (factor.real, factor.imag))
        near = real + imaginary * sqrt(-1) if imaginary else real
        if not table.has_dual and near * near.conjugate() != 1:
            near = on_circle(factor / abs(factor), table.bits // 3 - 26)
    return power, near


def _plainest(value: arb, error: float) -> Number:
    short = shortest(value, error)
    return (
        short.value
        if short.chance * RIVAL_ODDS < 1
        else Number(simplest(value, error / 2 if abs(value) > error else error))
    )
