"""Recognising an isolated solution as algebraic numbers, by lattice reduction.

Each entry is √t times a polynomial whose taps, like t, lie in one field Q(θ). That field is recognised from
hundreds of digits. This is a guess, which the caller checks exactly.
"""

from flint import arb

from laurent import Laurent
from numfield import sqrt
from numfield._internal import RecognisedField, progress, recognise_field, working_precision

from ..._tables.flat import FlatTable, TableEntry
from ..._tables.thresholds import FIELD_RUNGS, LARGEST_MIXED_DEGREE
from ..fitting.polish import PolishedSolution, bits_for


def recognised(table: FlatTable, solution: PolishedSolution) -> dict[TableEntry, Laurent] | None:
    """The entries as exact polynomials; None if their field is too large."""
    rungs = FIELD_RUNGS[: 2 if table.parts == 2 else None]
    groups = [span[part :: table.parts] for span in table.spans.values() for part in range(table.parts)]
    for degree, digits in rungs:
        progress(f"seeking a field of degree {degree} or less")
        point = solution.point(digits + 10)
        with working_precision(bits_for(digits)):
            radius = arb(0, 1) / arb(10) ** digits
            shapes = [_Ratios([point[k] + radius for k in group]) for group in groups]
            field = recognise_field([value for shape in shapes for value in shape.values], degree, digits)
            if field is None:
                continue
            parts = [shape.exact(field) for shape in shapes]
        if field.degree > LARGEST_MIXED_DEGREE and any(1 < _degree(part) < field.degree for part in parts):
            return None
        taps = parts if table.parts == 1 else [x + y * sqrt(-1) for x, y in zip(parts[::2], parts[1::2])]
        return {entry: p.shift(table.taps[span[0]].power) for (entry, span), p in zip(table.spans.items(), taps)}
    return None


def _degree(polynomial: Laurent) -> int:
    """The degree of the taps' field, without their common root. A value at a point that is nothing special has it."""
    return int(polynomial._under(None)(17).minimal_polynomial().degree())


class _Ratios:
    """Some real numbers, as the first that is not 0 and their ratios to it. A monic polynomial has the least height."""

    def __init__(self, numbers: list[arb]):
        self._pivot = next((x for x in numbers if not x.contains(0)), arb(0))
        self._ratios = [] if self._pivot.contains(0) else [x / self._pivot for x in numbers]
        self.values = [x for x in (*self._ratios, self._pivot * self._pivot) if not x.contains(0)]

    def exact(self, field: RecognisedField) -> Laurent:
        """The polynomial that has them as taps."""
        shape = Laurent([field.number(ratio) or 0 for ratio in self._ratios])
        for radicand in (1, 2, 3):  # a root that is known to be rational reads far better
            if (factor := field.number(self._pivot / arb(radicand).sqrt())) is not None:
                return shape * factor * Laurent.sqrt_of(radicand)
        return shape * Laurent.sqrt_of(field.number(self._pivot**2) or 0) * (1 if self._pivot > 0 else -1)
