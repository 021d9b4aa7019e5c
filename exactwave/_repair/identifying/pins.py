"""Fixing a solution's free parameters at values that are too short to be an accident.

A tap, or the ratio of two, that can still move and that lies within its error of a short fraction takes away one
parameter. If such pins take away all of them, the table is the rounding of a bank that is far shorter to write.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import hypot

from numfield._internal import nearest_combination, working_precision

from ..._tables.chance import joint_chance
from ..._tables.equations import ONE, Form
from ..._tables.thresholds import AGREES, CHANCE, LEAST_FREEDOM, STANDS_OUT
from ..fitting.polish import polished
from ..fitting.structure import Fit
from ..rationals import shortest


@dataclass(frozen=True)
class _Pin:
    """A form that gives a quantity a short value, and that quantity's gradient along the solutions."""

    form: Form
    chance: float
    direction: list[float]
    is_ratio: bool


def pinned(fit: Fit, reach: float) -> Fit | None:
    """An isolated solution whose values are so short that a random one has such with a chance below `CHANCE`."""
    solution = fit.solution
    chosen, chance = _striking_pins(fit)
    if len(chosen) < solution.freedom or chance >= CHANCE:
        return None
    structure = replace(fit.structure, further=(*fit.structure.further, *(pin.form for pin in chosen)))
    found = polished(structure.system, reach)
    if found is None or found.freedom or found.move > 2 * max(AGREES, solution.move):
        return None
    return Fit(structure, found)


def _striking_pins(fit: Fit) -> tuple[list[_Pin], float]:
    """The shortest values that each take away a parameter, and the chance of so many that are as short."""
    pins = sorted((pin for pin in _pins(fit) if hypot(*pin.direction) > LEAST_FREEDOM), key=lambda pin: pin.chance)
    tried, taken = len(pins) / 2, _Span()
    chosen = [pin for pin in pins if pin.chance * tried * STANDS_OUT < 1 and taken.grows_by(pin.direction)]
    chance = joint_chance([pin.chance * tried for pin in chosen])
    ratios = [pin for pin in pins if pin.is_ratio]
    if fit.structure.table.has_dual and not any(taken.lacks(pin.direction) for pin in ratios):
        # All that is left is to scale filters against their duals, and any value will do for that.
        return chosen + [pin for pin in pins if taken.grows_by(pin.direction)], chance if ratios else 0.0
    return chosen, chance


def _pins(fit: Fit) -> Iterator[_Pin]:
    """The shortest form of each number, and of its ratio to the largest of its entry."""
    table, solution = fit.structure.table, fit.solution
    point, seen = solution.point(0), set()
    for span in table.spans.values():
        pivot = max(span, key=lambda k: abs(table.floats[k]))
        for k in span:
            slots = solution.system.slots[k][0], solution.system.slots[pivot][0]
            if slots in seen or not table.floats[k]:
                continue
            seen.add(slots)
            with working_precision(table.bits):
                ratio, own = point[k] / point[pivot], shortest(point[k], AGREES * table.units[k])
                error = (table.units[k] + table.units[pivot] * abs(float(ratio))) / abs(table.floats[pivot])
                part = shortest(ratio, error, roots=False)
            square: Form = [(1, k, k), (-(own.fraction**2) * own.radicand, ONE, ONE)]
            yield _Pin(square, own.chance / 2, solution.along({k: 1.0}), False)
            if slots[0] != slots[1]:
                direction = solution.along({k: 1.0, pivot: -float(ratio)})
                yield _Pin([(1, k, ONE), (-part.fraction, pivot, ONE)], part.chance / 2, direction, True)


class _Span:
    """The span of some vectors."""

    def __init__(self) -> None:
        self._vectors: list[list[float]] = []

    @working_precision(128)
    def lacks(self, vector: list[float]) -> bool:
        """Whether a part of a vector lies outside."""
        weights = [float(x.real) for x in nearest_combination(self._vectors, vector)] if self._vectors else []
        rest = [x - sum(w * own[k] for w, own in zip(weights, self._vectors)) for k, x in enumerate(vector)]
        return hypot(*rest) > LEAST_FREEDOM

    def grows_by(self, vector: list[float]) -> bool:
        """Take a vector in, and say whether it was new."""
        is_new = self.lacks(vector)
        if is_new:
            self._vectors.append(vector)
        return is_new
