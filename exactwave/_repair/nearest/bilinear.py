"""An exact pair of dual sides beside one that is known to many digits.

The identity is linear in either side. So one side is rounded to rationals that keep its own linear conditions, and the
other is solved for, with as many of its conditions as still have a solution. A frame's dual side may need more taps for
that; they are then as small as the rounding.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from flint import arb, fmpq, fmpq_mat

from laurent import Laurent
from numfield._internal import nearest_combination, progress, working_precision

from ..._tables.equations import ONE, Form
from ..._tables.flat import TableEntry
from ..fitting.polish import bits_for
from ..fitting.structure import Conditions, Fit
from ..rationals import on_grid


def dual_banks(fit: Fit, ladder: Sequence[int]) -> Iterator[dict[TableEntry, Laurent]]:
    """Exact banks beside a solution, with its symmetry; those that keep the most of its structure come first."""
    table = fit.structure.table
    sides = sorted((0, 1), key=lambda side: sum(tap.entry.side == side for tap in table.taps))
    longest = max(map(len, table.spans.values())) // table.parts
    growths = [0, *(n for n in (1, 2, 4, 8, 16, 32) if table.filter_count > table.dilation and n < 2 * longest)]
    # Where a pair's filters nearly share a root, solving for one loses many digits.
    ladders = [ladder, *([factor * ladder[-1]] for factor in (2, 4) if growths == [0])]
    for own, growth, most in product(ladders, growths, (None, 1, 0)):
        # A condition that is not kept exactly needs all the places.
        for places, side in product(own if most is None and not growth else own[-1:], sides):
            progress("solving for the dual side")
            if entries := _dual_bank(fit, side, places, most, growth):
                yield entries


def _dual_bank(fit: Fit, side: int, places: int, most: int | None, growth: int) -> dict[TableEntry, Laurent] | None:
    """One side is rounded. The other grows at each end, and keeps its exact taps and orders, or `most` orders."""
    table = fit.structure.table
    point = dict(zip(table.places, fit.solution.point(places + 20)))
    exact = {table.places[k]: table.taps[k].value for k in fit.structure.fixed if table.taps[k].value.is_rational}
    wide = table.padded({entry: (growth, growth) for entry in table.spans if entry.side != side})
    structure, numbered = replace(fit.structure, table=wide), list(enumerate(wide.places))
    targets = [{k: point.get(at, arb(0)) for k, at in numbered if at[0].side == own} for own in (side, 1 - side)]
    kept: list[Form] = [[(1, k, ONE), (-exact[at].as_fmpq(), ONE, ONE)] for k, at in numbered if at in exact]
    first = _solved([*_conditions(structure, None), *kept], {}, targets[0], places)
    forms = [*structure.identity_forms, *_conditions(structure, most), *(kept if most is None else [])]
    if first is None or (second := _solved(forms, first, targets[1], places)) is None:
        return None
    values = first | second
    return {entry: wide.polynomial(entry, [values[k] for k in span]) for entry, span in wide.spans.items()}


def _conditions(structure: Conditions, most: int | None) -> list[Form]:
    """The symmetry, the low-pass's sum and the orders, or no more of them than given."""
    orders = {entry: order if most is None else min(order, most) for entry, order in structure.orders.items()}
    ties: list[Form] = [[(1, j, ONE), (-sign, k, ONE)] for j, k, sign in structure.symmetry_ties]
    return [*ties, *(() if most == 0 else structure.anchors), *replace(structure, orders=orders).order_forms]


def _solved(forms: list[Form], known: dict[int, fmpq], target: dict[int, arb], places: int) -> dict[int, fmpq] | None:
    """A rational solution near a target, of the forms in its unknowns; None if there is none."""
    unknowns = sorted(target, key=lambda k: -abs(float(target[k])))
    rows = _linear_rows(forms, known, unknowns)
    reduced, rank = fmpq_mat(len(rows), len(unknowns) + 1, [x for row in rows for x in row]).rref()
    solved = {next(j for j, x in enumerate(row) if x): row for row in reduced.tolist()[:rank]}
    if len(unknowns) in solved:
        return None
    free = [j for j in range(len(unknowns)) if j not in solved]
    # Each solution is the last of these columns plus a combination of the others.
    basis = [[-solved[j][f] if j in solved else fmpq(int(j == f)) for j in range(len(unknowns))] for f in (*free, -1)]
    return dict(zip(unknowns, _near_combination(basis, [target[k] for k in unknowns], places)))


def _linear_rows(forms: list[Form], known: dict[int, fmpq], unknowns: list[int]) -> list[list[fmpq]]:
    """The forms that have no other numbers, each as its coefficients by the unknowns and then its constant."""
    columns, known = {k: column for column, k in enumerate(unknowns)}, known | {ONE: fmpq(1)}
    rows = []
    for form in forms:
        if all(k in known or k in columns for _, *pair in form for k in pair):
            row = [fmpq(0)] * (len(unknowns) + 1)
            for c, i, j in form:
                i, j = (i, j) if j in known else (j, i)
                row[columns.get(i, -1)] += c * known[j] * known.get(i, 1)
            rows.append(row)
    return rows


def _near_combination(basis: list[list[fmpq]], target: list[arb], places: int) -> list[fmpq]:
    """The last vector plus a decimal combination of the others, nearest to a target to so many places."""
    *free, origin = basis
    growth = max((len(str(abs(x).floor())) for column in free for x in column), default=0)
    with working_precision(bits_for(2 * places + 6 * growth)):
        gap = [wanted - x for wanted, x in zip(target, origin)]
        weights = nearest_combination([list(map(arb, column)) for column in free], gap) if free else []
    rounded = fmpq_mat([[*(on_grid(weight.real, places + growth) for weight in weights), 1]])
    return list((rounded * fmpq_mat(basis)).entries())
