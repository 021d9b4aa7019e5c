"""How unlikely a table is, as rounded or noisy taps of some bank.

The measure is the table's *surprise*: minus the logarithm of its probability, up to a constant that its shape fixes.
Each equation of the identity is off by the taps' errors. A gain may be a usual one, and a filter may have its first
few orders; or else these have their typical sizes. The errors are those of rounding, or noise of any level. Of all
those choices the likeliest is taken. Two spellings of one table are compared by their surprise.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import fsum, log, pi, sqrt
from typing import NamedTuple

from flint import arb

from numfield._internal import working_precision

from .._tables.equations import ONE, Form, Residuals, identity, spread, usual_signed_gain, value_at
from .._tables.flat import FlatTable, TableEntry, Tap
from .._tables.moments import moments_of
from .._tables.thresholds import CHANCE, MOST_ORDERS, STANDS_OUT

ROUNDING = sqrt(1 / 12)  # the deviation of a rounding error, in units
_NOISE_STEPS = range(-2, 9)  # levels of noise are tried round the identity's own, at these powers of √2


class _Measured(NamedTuple):
    """A quantity that may be 0, and its typical size, both over what one unit in each tap would give it."""

    size: float
    typical: float


class Weighed(NamedTuple):
    """A table's surprise, and the level of its identity's errors in units."""

    surprise: float
    level: float


class TableEvidence:
    """What a table is weighed by. Symmetry and flips repeat an equation, which then counts once."""

    def __init__(self, table: FlatTable):
        self.table, self.equations = table, identity(table)
        self.residuals = Residuals(table, self.equations.at_any_scale())
        self._units = [*table.units, 0.0]
        self._orders = [] if table.multiplicity > 1 else [_first_moments(table, entry) for entry in table.spans]
        with working_precision(table.bits):
            chains = list(self._chains(table.balls))
        live = [size for size in map(abs, self.residuals.errors) if size > CHANCE]
        distinct = len({abs(value) for value in table.floats if value})
        self._live, self.count = max(len(live), 1), min(len(set(map(_signature, live))), distinct - 1)
        self._kept = list({tuple(_signature(one.size) for one in chain): k for k, chain in enumerate(chains)}.values())

    def weigh(self, corrections: dict[int, Tap]) -> Weighed:
        """Weigh the table with some taps replaced."""
        with working_precision(bits := self.table.bits):
            point = list(self.table.balls)
            for place, tap in corrections.items():
                point[place] = tap.value.ball(bits).real.mid()
            errors = self._sizes(self.residuals.forms, point) if corrections else self.residuals.errors
            level = sqrt(fsum(size**2 for size in errors) / self._live)
            every = list(self._chains(point))
        chains = [every[k] for k in self._kept]

        def surprise(noise: float) -> float:
            return self.count * _surprise(level, noise) + fsum(_chain_surprise(chain, noise) for chain in chains)

        noises = [max(level, ROUNDING) * sqrt(2) ** step for step in _NOISE_STEPS]
        noisy = min(surprise(noise) for noise in noises if noise >= ROUNDING) + log(STANDS_OUT)  # the level is chosen
        return Weighed(min(surprise(ROUNDING), noisy) + self._shape_surprise(point), level)

    def _shape_surprise(self, point: Sequence[arb]) -> float:
        """A low-pass that is its own dual seldom passes less than half of a constant's energy."""
        table = self.table
        if table.has_dual or table.multiplicity > 1 or table.parts > 1:
            return 0.0
        taps = [float(point[k]) for k in table.spans[TableEntry(0, 0)]]
        return log(STANDS_OUT) if 2 * fsum(taps) ** 2 < table.dilation * fsum(tap**2 for tap in taps) else 0.0

    def _sizes(self, forms: Sequence[Form], point: Sequence[arb]) -> list[float]:
        floats = [float(x) for x in point]
        return [abs(float(value_at(form, point))) / (spread(form, floats, self._units) or 1.0) for form in forms]

    def _chains(self, point: Sequence[arb]) -> Iterator[list[_Measured]]:
        """What may hold, in lists of which each item needs those before it: a usual gain, or a filter's orders."""
        floats = [float(x) for x in point]

        def measured(form: Form, typical: float) -> _Measured:
            error = spread(form, floats, self._units) or self.table.exact_unit
            return _Measured(abs(float(value_at(form, point))) / error, typical / error)

        for form, *_ in self.equations.gains:
            gain = float(value_at(form, point))
            usual = usual_signed_gain(gain, self.table.dilation)
            yield [measured([*form, (-usual, ONE, ONE)], abs(float(usual)) / 2)]
        for moments in self._orders:
            yield [measured(form, typical) for form, typical in moments]


def _first_moments(table: FlatTable, entry: TableEntry) -> list[tuple[Form, float]]:
    moments = islice(moments_of(table, entry), MOST_ORDERS)
    return [(form, 2 * moment.typical) for moment in moments for form in moment.forms if form]


def _signature(size: float) -> str:
    return f"{size:.5e}"


def _surprise(size: float, deviation: float) -> float:
    """Minus the logarithm of a normal density."""
    return log(sqrt(2 * pi) * deviation) + (size / deviation) ** 2 / 2


def _chain_surprise(chain: list[_Measured], noise: float) -> float:
    """The least surprise of some quantities, if the first few are 0 within rounding, more within noise, the rest free.

    Rounding comes first: every other moment of a symmetric filter is 0, which is no evidence for those before it.
    """
    rounded = noisy = least = 0.0
    for one in chain:
        least += log(max(one.typical, 1.0))
        rounded += _surprise(one.size, ROUNDING)
        noisy = min(noisy + _surprise(one.size, noise), rounded)
        least = min(least, noisy)
    return least
