"""A bank's identity as quadratic equations in the real numbers of its table.

A bank of d filters or fewer has P̃ P* = I, which gives each filter a gain of its own. A frame has P* P̃ = I.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import fsum, hypot, log, log2
from operator import add
from typing import TypeAlias

from flint import arb, fmpq

from numfield._internal import working_precision

from .flat import FlatTable
from .thresholds import ROUNDS

ONE = -1  # the index of the constant 1, which ends every vector that a form is evaluated at
# Σ c·x[i]·x[j], as the terms (c, i, j).
Form: TypeAlias = list[tuple[int | fmpq, int, int]]
# The taps that move together, each with its sign.
Direction: TypeAlias = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class IdentityForms:
    """The forms that vanish, and the groups of forms that equal one gain, which is 1/d for a normalised bank."""

    vanishing: list[Form]
    gains: list[list[Form]]

    def with_gains(self, gains: Sequence[fmpq]) -> list[Form]:
        """The equations, given each group's gain."""
        return self.vanishing + [[*form, (-gain, ONE, ONE)] for gain, group in zip(gains, self.gains) for form in group]

    def at_any_scale(self) -> list[Form]:
        """The equations that remain when the gains are free."""
        return self.vanishing + [[*form, *negated(group[0])] for group in self.gains for form in group[1:]]


def identity(table: FlatTable) -> IdentityForms:
    """The equations of a table."""
    is_frame = table.filter_count > table.dilation
    forms: dict[tuple[int, ...], Form] = defaultdict(list)
    for key, first, second in _products(table, is_frame):
        forms[0, *key].append((1, first, second))
        if table.parts == 2:
            forms[0, *key].append((1, first + 1, second + 1))
            if first != second:
                forms[1, *key] += [(1, first, second + 1), (-1, first + 1, second)]
    rows = range(table.multiplicity)
    if is_frame:
        gains = [[forms.pop((0, g, j, j, 0), []) for g in range(table.dilation) for j in rows]]
    else:
        gains = [[forms.pop((0, f, i, f, i, 0), []) for i in rows] for f in range(table.filter_count)]
    return IdentityForms(list(forms.values()), gains)


def _products(table: FlatTable, is_frame: bool) -> Iterator[tuple[tuple[int, ...], int, int]]:
    """Each product of a conjugated primal tap and a dual tap, with the coefficient of the identity that it is in."""
    groups: dict[tuple[int, int, int], list[int]] = defaultdict(list)
    for place in range(0, len(table.taps), table.parts):
        entry, power = table.taps[place].entry, table.taps[place].power
        groups[
            (entry.side, entry.filter, entry.row) if is_frame else (entry.side, entry.column, power % table.dilation)
        ].append(place)
    for (side, *shared), members in list(groups.items()):
        if side == 1:
            continue
        partners = groups[1, shared[0], shared[1]] if table.has_dual else members
        for rank, first in enumerate(members):
            p = table.taps[first]
            for second in partners if table.has_dual else partners[rank:]:  # the other half are the conjugates
                q = table.taps[second]
                if is_frame:
                    yield (p.power % table.dilation, p.entry.column, q.entry.column, q.power - p.power), first, second
                else:
                    yield (p.entry.filter, p.entry.row, q.entry.filter, q.entry.row, q.power - p.power), first, second


def negated(form: Form) -> Form:
    """The form with the other sign."""
    return [(-c, i, j) for c, i, j in form]


def value_at(form: Form, point: Sequence[arb]) -> arb:
    """A form's value, at the working precision."""
    return sum((point[i] * point[j] if c == 1 else point[i] * point[j] * c for c, i, j in form), arb(0))


def gradient(form: Form, point: Sequence[float]) -> dict[int, float]:
    """A form's derivatives, in floats."""
    slopes: dict[int, float] = defaultdict(float)
    for c, i, j in form:
        slopes[i] += float(c) * point[j]
        slopes[j] += float(c) * point[i]
    slopes.pop(ONE, None)
    return slopes


def spread(form: Form, point: Sequence[float], errors: Sequence[float]) -> float:
    """How far independent errors of these sizes move a form. Both lists end in an item for the constant."""
    linear = (slope * errors[i] for i, slope in gradient(form, point).items())
    return hypot(*linear, *(errors[i] * errors[j] for _, i, j in form))


def usual_signed_gain(gain: float, dilation: int) -> fmpq:
    """The usual gain that is nearest to one of either sign."""
    return usual_gain(gain, dilation) if gain > 0 else -usual_gain(gain, dilation)


def usual_gain(size: float, dilation: int) -> fmpq:
    """The nearest gain that a convention gives: a power of d, or a power of 2 over d."""
    gain, d = abs(size) or 1.0, dilation
    usual = [fmpq(d) ** power for power in range(-2, 3)]
    if gain > d**3:
        usual.append(fmpq(2) ** round(log2(gain * d)) / d)
    return min(usual, key=lambda value: abs(log(float(value) / gain)))


class Residuals:
    """The errors of some equations, each over what the table's rounding would give it, as a few taps move."""

    def __init__(self, table: FlatTable, forms: list[Form]):
        self.table, self.point, self.units = table, [*table.floats, 1.0], [*table.units, 0.0]
        self.forms = [form for form in forms if form]
        self.spreads = [spread(form, self.point, self.units) or 1.0 for form in self.forms]
        with working_precision(table.bits):
            self.errors = [float(value_at(form, table.balls)) / size for form, size in zip(self.forms, self.spreads)]
        self._terms: dict[int, list[tuple[int, float, int]]] = defaultdict(list)
        self._first_slopes: dict[tuple[tuple[int, float], ...], list[float]] = {}

    def is_rounding(self) -> bool:
        """Whether half a unit in each tap can explain every error."""
        return all(
            abs(error) * size
            <= ROUNDS * fsum(abs(slope) * self.units[k] for k, slope in gradient(form, self.point).items())
            + ROUNDS**2 * fsum(self.units[i] * self.units[j] for _, i, j in form)
            for form, error, size in zip(self.forms, self.errors, self.spreads)
        )

    def slope(self, direction: Sequence[tuple[int, float]], moves: dict[int, float]) -> list[float]:
        """The errors' derivative in a direction, once some taps have moved."""
        if not self._terms:
            for row, (form, size) in enumerate(zip(self.forms, self.spreads)):
                for c, i, j in form:
                    self._terms[i].append((row, float(c) / size, j))
                    self._terms[j].append((row, float(c) / size, i))
        if not moves and (key := tuple(direction)) in self._first_slopes:
            return self._first_slopes[key]
        slope = [0.0] * len(self.forms)
        for k, sign in direction:
            for row, c, other in self._terms[k]:
                slope[row] += sign * c * (self.point[other] + moves.get(other, 0.0))
        if not moves:
            self._first_slopes[tuple(direction)] = slope
        return slope

    def after(self, moves: dict[int, float]) -> list[float]:
        """The errors once some taps have moved. The slope half-way gives them exactly, as they are quadratic."""
        halfway = {k: move / 2 for k, move in moves.items()}
        return list(map(add, self.errors, self.slope(tuple(moves.items()), halfway)))


class ExtendedResiduals(Residuals):
    """Residuals with a few more equations, which share the work on all the others."""

    def __init__(self, base: Residuals, forms: list[Form]):
        super().__init__(base.table, forms)
        self._base, self.errors = base, [*base.errors, *self.errors]

    def slope(self, direction: Sequence[tuple[int, float]], moves: dict[int, float]) -> list[float]:
        """The errors' derivative in a direction, once some taps have moved."""
        return [*self._base.slope(direction, moves), *super().slope(direction, moves)]


def is_rounding(table: FlatTable) -> bool:
    """Whether half a unit in each tap, and taps that were rounded to 0, explain the identity's error at some scale."""
    wide = table.with_lost_ends()
    equations = identity(wide)
    # Filters that are at right angles to their duals meet the identity only with the gain 0.
    has_no_gain = any(Residuals(wide, group).is_rounding() for group in equations.gains if any(group))
    return not has_no_gain and Residuals(wide, equations.at_any_scale()).is_rounding()


def has_usual_gains(table: FlatTable) -> bool:
    """Whether rounding explains how far each gain is from one that a convention gives."""
    forms = []
    with working_precision(table.bits):
        for form, *_ in identity(table).gains:
            gain = float(value_at(form, table.balls))
            forms.append([*form, (-usual_signed_gain(gain, table.dilation), ONE, ONE)])
    return Residuals(table, forms).is_rounding()
