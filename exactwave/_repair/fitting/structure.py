"""The structure that a table has within its error, and the solution of the identity that keeps the most of it.

Something may hold of a table by accident, as the low moments of any smooth filter do. So the structure is thinned until
the solution moves about as little as it would without.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, islice, pairwise, product
from math import fsum, sin

from flint import fmpq

from laurent import Symmetry
from numfield._internal import cached_property

from ..._tables.equations import ONE, Form, identity
from ..._tables.flat import FlatTable, TableEntry
from ..._tables.moments import Apparent, MatrixRules, Moment, centred_moments, matrix_rule_forms, moments_of
from ..._tables.thresholds import AGREES, CHANCE, GOOD_MOVE, STRUCTURE_COST
from .polish import PolishedSolution, QuadraticSystem, Tie, polished


@dataclass(frozen=True)
class Conditions:
    """What is asked of a normalised table beside the identity.

    `fixed` are the numbers that keep their values. `ties` make other numbers equal, as in two filters that mirror each
    other. `anchors` settle the low-pass's scale or phase, and `further` are any other conditions.
    """

    table: FlatTable
    symmetries: Mapping[TableEntry, Symmetry] = field(default_factory=dict)
    orders: Mapping[TableEntry, int] = field(default_factory=dict)
    matrix_rules: Mapping[int, MatrixRules] = field(default_factory=dict)
    fixed: frozenset[int] = frozenset()
    ties: tuple[Tie, ...] = ()
    anchors: tuple[Form, ...] = ()
    further: tuple[Form, ...] = ()

    @property
    def identity_forms(self) -> list[Form]:
        """The identity, at our scale."""
        equations = identity(self.table)
        return equations.with_gains([fmpq(1, self.table.dilation)] * len(equations.gains))

    @property
    def order_forms(self) -> list[Form]:
        """The sum rules and vanishing moments of scalar filters."""
        orders = (islice(moments_of(self.table, entry), order) for entry, order in self.orders.items())
        return [form for own in orders for moment in own for form in moment.forms]

    @property
    def conditions(self) -> list[Form]:
        """Every form but the identity's. A matrix low-pass's sum rules add unknowns, after the taps."""
        forms, first = [*self.order_forms, *self.anchors, *self.further], len(self.table.taps)
        for side, rules in self.matrix_rules.items():
            own = islice(matrix_rule_forms(self.table, side, first, rules.sign), rules.order)
            forms += [form for order in own for form in order]
            if rules.order:
                forms.append([(1, first + rules.pivot, ONE), (-1, ONE, ONE)])
            first += rules.order * self.table.multiplicity
        return forms

    @property
    def symmetry_ties(self) -> list[Tie]:
        """The ties that make the entries symmetric."""
        return [
            (j, k, symmetry.sign)
            for entry, symmetry in self.symmetries.items()
            for j, k in _paired(self.table, entry, entry, -1)
        ]

    @cached_property
    def system(self) -> QuadraticSystem:
        """All of it as equations."""
        table = self.table
        vectors = [y for rules in self.matrix_rules.values() for y in rules.vector[: rules.order * table.multiplicity]]
        return QuadraticSystem(
            [*self.identity_forms, *self.conditions],
            [*table.balls[:-1], *vectors],
            [*table.units, *[100 * max(table.units)] * len(vectors)],
            [*self.symmetry_ties, *self.ties],
            {k: table.taps[k].value for k in self.fixed},
        )

    def lowered(self, steps: int, entries: list[TableEntry], least: int = 0) -> Conditions:
        """Give the conditions with so many orders fewer for some filters, but not fewer than the least."""
        orders = {entry: max(n - steps, min(n, least)) if entry in entries else n for entry, n in self.orders.items()}
        rules = {side: replace(one, order=max(one.order - steps, 0)) for side, one in self.matrix_rules.items()}
        return replace(self, orders=orders, matrix_rules=rules)


@dataclass(frozen=True)
class Fit:
    """A structure, and a solution that has it."""

    structure: Conditions
    solution: PolishedSolution


def best_fit(table: FlatTable, reach: float, least_orders: Mapping[TableEntry, int]) -> Fit | None:
    """The solution with the most structure that costs little; None if none lies within the reach."""
    likely, last_resorts = _structures(Apparent(table, known_noise=0.0), least_orders)
    solved = cache(lambda place: polished((likely + last_resorts)[place].system, reach))
    fits: list[Fit] = []
    for place, structure in enumerate(likely + last_resorts):
        if fits and (fits[-1].solution.move <= GOOD_MOVE or place >= len(likely)):
            break
        # Once one has failed, the barest of its kind shows whether any of the others can succeed.
        barest = len(likely) - 1 if place < len(likely) else len(likely + last_resorts) - 1
        if (not place or fits or solved(barest)) and (solution := solved(place)):
            fits.append(Fit(structure, solution))
    least = min((fit.solution.move for fit in fits), default=0.0)
    return next((fit for fit in fits if fit.solution.move <= max(GOOD_MOVE, STRUCTURE_COST * least)), None)


def plainest_fit(fit: Fit, reach: float) -> Fit | None:
    """The solution with a fit's symmetry, its exact taps and its first orders, and with nothing else."""
    rich = fit.structure
    structure = replace(
        rich,
        orders={entry: min(order, 1) for entry, order in rich.orders.items()},
        matrix_rules={side: replace(one, order=min(one.order, 1)) for side, one in rich.matrix_rules.items()},
        fixed=frozenset(k for k in rich.fixed if not rich.table.taps[k].unit),
        ties=tuple(_mirrors(Apparent(rich.table, known_noise=0.0))),
        further=(),
    )
    solution = polished(structure.system, reach)
    return None if solution is None else Fit(structure, solution)


def asymmetric_fit(table: FlatTable, reach: float) -> Fit | None:
    """A solution without the table's symmetry. The start is nudged, since steps from a symmetric one stay symmetric."""
    nudged = [replace(tap, value=tap.value + Fraction(tap.unit * sin(k * k))) for k, tap in enumerate(table.taps)]
    apparent = Apparent(table)
    # So coarse a table shows no order. It keeps each first one that its error allows, or else none.
    firsts = ((entry, moment) for entry in table.spans for moment in islice(moments_of(table, entry), 1))
    allowed = {entry: 1 for entry, moment in firsts if apparent.misfit(moment.forms) <= AGREES}
    for orders in (allowed, {}) if allowed and table.multiplicity == 1 else ({},):
        structure = Conditions(table.with_taps(nudged), orders=orders)
        if solution := polished(structure.system, reach):
            return Fit(structure, solution)
    return None


def _structures(
    apparent: Apparent, least_orders: Mapping[TableEntry, int]
) -> tuple[list[Conditions], list[Conditions]]:
    """From the richest down: those that lose only what may be an accident, and those that lose more."""
    table = apparent.table
    plain, rich = _plain_and_rich(apparent, least_orders)
    zeros = plain.fixed | {k for k, tap in enumerate(table.taps) if not tap.value}
    steps = [2**n for n in range(max([2, *plain.orders.values()]).bit_length() + 1)]
    likely = [replace(rich, fixed=zeros), rich, replace(plain, fixed=zeros), plain]
    if table.multiplicity == 1:  # a first order is the last to go
        doubtful = [entry for entry, n in plain.orders.items() if not _is_cliff(apparent, moments_of(table, entry), n)]
        likely += [*(plain.lowered(n, doubtful, 1) for n in steps), plain.lowered(steps[-1], doubtful)]
    loose = replace(plain, fixed=frozenset(), ties=(), further=())
    others = [loose, *(one.lowered(n, list(plain.orders)) for one in (plain, loose) for n in (1, 2, 4 * steps[-1]))]
    likely = _distinct(likely)
    return likely, _distinct(likely + others)[len(likely) :]


def _distinct(structures: list[Conditions]) -> list[Conditions]:
    return [one for k, one in enumerate(structures) if one not in structures[:k]]


def _plain_and_rich(apparent: Apparent, least_orders: Mapping[TableEntry, int]) -> tuple[Conditions, Conditions]:
    """All that holds of a table: without what is likely to be an accident, and with it."""
    table = apparent.table
    is_scalar = table.multiplicity == 1
    orders = {entry: max(apparent.order(entry), least_orders.get(entry, 0)) for entry in table.spans if is_scalar}
    centred = list(_centred(apparent, orders))
    plain = Conditions(
        table,
        {entry: symmetry for entry in table.spans if (symmetry := apparent.symmetry(entry))},
        orders,
        {side: apparent.matrix_rules(side) for side in range(1 + table.has_dual) if not is_scalar},
        frozenset(k for k, tap in enumerate(table.taps) if not tap.unit),
        tuple(_mirrors(apparent)),
        tuple(_anchors(apparent)) if is_scalar else (),
        tuple(form for form, is_sure in centred if is_sure),
    )
    return plain, replace(plain, ties=(*plain.ties, *_coincidences(table)), further=tuple(form for form, _ in centred))


def _is_cliff(apparent: Apparent, moments: Iterator[Moment], order: int) -> bool:
    """Whether an order is no accident, since the next one misses by far more."""
    misfits = [apparent.misfit(moment.forms) for moment in islice(moments, order + 1)]
    return len(misfits) <= order or misfits[-1] * CHANCE > max([1, *misfits[-2:-1]]) / 2


def _paired(table: FlatTable, first: TableEntry, second: TableEntry, step: int) -> Iterator[tuple[int, int]]:
    """The places of one entry's numbers, each with that of the other's, forwards or backwards."""
    for part in range(table.parts):
        yield from zip(table.spans[first][part :: table.parts], table.spans[second][part :: table.parts][::step])


def _mirrors(apparent: Apparent) -> Iterator[Tie]:
    """Where an entry is another, or itself, but for its order, its signs and conjugation."""
    table = apparent.table
    long = [entry for entry, span in table.spans.items() if len(span) > 2 * table.parts]
    for first, second in combinations_with_replacement(long, 2):
        if len(table.spans[first]) != len(table.spans[second]):
            continue
        for step, alternation, *signs in product((1, -1), repeat=2 + table.parts):
            ties = [
                (j, k, signs[table.taps[j].imaginary] * alternation ** (table.taps[j].power % 2))
                for j, k in _paired(table, first, second, step)
            ]
            if (first != second or step < 0) and apparent.are_tied(ties):
                yield from ties


def _coincidences(table: FlatTable) -> Iterator[Tie]:
    """Single numbers of one size, where that is too unlikely to be an accident."""
    values, units = table.floats, table.units
    pairs = len({abs(value) for value in values}) ** 2 / 2
    for j, k in pairwise(sorted(range(len(values)), key=lambda k: abs(values[k]))):
        error = max(units[j], units[k]) / 2
        if (
            pairs * error < CHANCE * abs(values[j])
            and abs(float(abs(table.taps[j].value) - abs(table.taps[k].value))) <= error
        ):
            yield j, k, 1 if values[j] * values[k] > 0 else -1


def _anchors(apparent: Apparent) -> Iterator[Form]:
    """The low-pass's sum is real or imaginary, if it seems so; and with a dual side, it has the size 1."""
    table, span = apparent.table, apparent.table.spans[TableEntry(0, 0)]
    for places in (span[part :: table.parts] for part in range(table.parts)):
        for total in (0, 1, -1) if table.has_dual else (0,):
            form: Form = [*((1, k, ONE) for k in places), (-total, ONE, ONE)]
            if apparent.vanishes(form):
                yield form


def _centred(apparent: Apparent, orders: Mapping[TableEntry, int]) -> Iterator[tuple[Form, bool]]:
    """The vanishing moments of φ about a whole or a half number, as in a coiflet; and whether they are no accident."""
    table = apparent.table
    for entry in (entry for entry, order in orders.items() if order and not entry.filter):
        taps = [(table.taps[k].power, table.floats[k]) for k in table.spans[entry][:: table.parts]]
        total = fsum(value for _, value in taps)
        centre = fmpq(round(2 * fsum(power * value for power, value in taps) / (total or 1)), 2)
        holding = apparent.holding(centred_moments(table, entry, centre))
        is_sure = len(holding) > 2 and _is_cliff(apparent, centred_moments(table, entry, centre), len(holding))
        yield from ((form, is_sure) for moment in holding for form in moment.forms)
