"""The orders and the symmetry that a table appears to have, as `verify` reports them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import factorial
from random import Random
from typing import TypeAlias

from flint import acb_mat

from filterbank import Bank
from filterbank._internal import Filter, Json, as_matrix, support_of, symmetry_json
from laurent import Symmetry
from numfield._internal import working_precision

from .._tables.flat import FlatTable, TableEntry
from .._tables.moments import Apparent
from .._tables.thresholds import LARGEST_SIZE, MARGIN, MOST_ORDERS

_TRIALS = 4  # of random errors

Symmetries: TypeAlias = Symmetry | tuple[tuple[Symmetry | None, ...], ...] | None  # of a filter, or its entries


@dataclass(frozen=True)
class Structure:
    """The orders and each filter's symmetry, as they hold within a table's error; and the same for its `dual` side."""

    sum_rules: int
    vanishing_moments: tuple[int | None, ...]
    symmetry: tuple[Symmetries, ...]
    dual: Structure | None = None

    @staticmethod
    def of(apparent: Apparent, bank: Bank, known: Sequence[int] = (), side: int = 0) -> Structure:
        """The structure of one side of a table, which is given also as a bank in our convention.

        The sum rules of each side are `known` if the table is the rounding of a two-band bank of the catalogue.
        """
        table, lines = apparent.table, range(apparent.table.multiplicity)

        def symmetry(place: int) -> Symmetries:
            entries = [[TableEntry(side, place, row, column) for column in lines] for row in lines]
            if any(apparent.symmetry(entry) is None for row in entries for entry in row if entry in table.spans):
                return None
            types = tuple(tuple(map(apparent.symmetry, row)) for row in entries)
            return types if table.multiplicity > 1 else types[0][0]

        moments = tuple(apparent.vanishing_moments(side))
        if table.multiplicity > 1:
            filters = bank.analysis if side else bank.primal
            moments = _matrix_moments(filters, bank.dilation, max(apparent.errors) / table.largest)
        dual = Structure.of(apparent, bank, known, 1) if table.has_dual and not side else None
        rules = (Apparent(_as_real(table)) if table.multiplicity > 1 and table.parts > 1 else apparent).sum_rules(side)
        if known:
            rules, moments = known[side], tuple(known[1 - side] for _ in moments)
        return Structure(rules, moments, tuple(map(symmetry, range(table.filter_count))), dual)

    def _json(self) -> Json:
        return {
            "sum_rules": self.sum_rules,
            "vanishing_moments": list(self.vanishing_moments),
            "symmetry": [
                [list(map(symmetry_json, row)) for row in value] if isinstance(value, tuple) else symmetry_json(value)
                for value in self.symmetry
            ],
            "dual": self.dual and self.dual._json(),
        }


def _as_real(table: FlatTable) -> FlatTable:
    """A complex matrix table with [[A, B], [-B, A]] for A + iB, which has the same identity and the same sum rules."""
    r = table.multiplicity
    taps = [
        replace(
            tap,
            entry=tap.entry._replace(
                row=tap.entry.row + r * block, column=tap.entry.column + r * (block ^ tap.imaginary)
            ),
            imaginary=False,
            value=-tap.value if block and tap.imaginary else tap.value,
        )
        for tap in table.taps
        for block in (0, 1)
    ]
    return FlatTable(tuple(sorted(taps, key=lambda tap: tap.entry)), table.dilation, 2 * r)


@working_precision(128)
def _matrix_moments(filters: Sequence[Filter], dilation: int, error: float) -> tuple[int | None, ...]:
    """A moment vanishes if it is no larger than the change that random errors of the table's size make in it."""
    rng, error = Random(0), max(error, 1 / LARGEST_SIZE)
    try:
        given, *shaken = (_wavelet_moments(filters, dilation, size, rng) for size in [0, *[error] * _TRIALS])
    except ZeroDivisionError:  # the low-pass does not determine φ
        return (None,) * (len(filters) - 1)

    def size(vector: acb_mat) -> float:
        return max(abs(complex(value)) for value in vector.entries())

    def vanishes(place: int, order: int) -> bool:
        moment = given[place][order]
        return size(moment) <= MARGIN / 2 * max(size(trial[place][order] - moment) for trial in shaken)

    return tuple(next((n for n in range(MOST_ORDERS) if not vanishes(k, n)), None) for k in range(len(given)))


def _wavelet_moments(filters: Sequence[Filter], dilation: int, error: float, rng: Random) -> list[list[acb_mat]]:
    """For each high-pass b, the series b(e^t)·v(t), where v(dt) = a(e^t)·v(t)."""
    centre = sum(support_of(filters[0])) // 2
    a, *highpass = (_series(value, centre, error, rng) for value in filters)
    size = a[0].nrows()
    identity, vectors = a[0] ** 0, [acb_mat([[1 + k / 7] for k in range(size)])]
    for _ in range(6):  # inverse iteration, for the eigenvalue of a(1) that is about 1
        vector = (a[0] - identity * (1 + 2.0**-50)).solve(vectors[0], algorithm="approx")
        vectors = [(vector / max(vector.entries(), key=lambda value: abs(complex(value)))).mid()]
    vectors = [vectors[0] / sum(value * (1 + k / 7) for k, value in enumerate(vectors[0].entries()))]

    def term(series: list[acb_mat], order: int) -> acb_mat:
        return sum((series[order - n] * v for n, v in enumerate(vectors[: order + 1])), acb_mat(size, 1))

    for order in range(1, MOST_ORDERS):
        vectors.append((identity * dilation**order - a[0]).solve(term(a, order), algorithm="approx"))
    return [[term(b, order) for order in range(MOST_ORDERS)] for b in highpass]


def _series(value: Filter, centre: int, error: float, rng: Random) -> list[acb_mat]:
    """The moments of a filter about a centre, once each tap has a random error."""
    rows = [
        [[(k - centre, tap + rng.uniform(-error, error)) for k, tap in enumerate(p.balls(128), p.low)] for p in row]
        for row in as_matrix(value).rows
    ]
    return [
        acb_mat([[sum(tap * k**order for k, tap in taps) for taps in row] for row in rows]) / factorial(order)
        for order in range(MOST_ORDERS)
    ]
