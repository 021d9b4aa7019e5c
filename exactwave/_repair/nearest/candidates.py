"""The first exact bank, of those that can be made beside a solution, that has its structure."""

from math import ceil, log10

from flint import arb

from laurent import Laurent
from numfield._internal import working_precision

from ..._tables.equations import value_at
from ..._tables.flat import TableEntry
from ..fitting.polish import bits_for
from ..fitting.structure import Fit
from .bilinear import dual_banks
from .paraunitary import paraunitary_banks
from .unimodular import unimodular_banks

_SPARE_PLACES, _SPARE_DIGITS = 17, 12  # beyond those asked for: of the rounding, and of what is not kept exactly


def nearest(fit: Fit, digits: int) -> dict[TableEntry, Laurent] | None:
    """An exact bank with a solution's symmetry, and its other structure to so many digits; None if none was reached.

    A few more places than the table has are tried first: they are enough wherever all the structure survives exactly.
    """
    table = fit.structure.table
    coarse = ceil(-log10(table.least_unit)) + 3
    ladder = sorted({coarse, max(coarse, digits + _SPARE_PLACES)})
    is_square = table.filter_count == table.dilation  # of two scalar bands, only the low-pass filters come here
    dual_ways = [unimodular_banks, dual_banks] if is_square else [dual_banks]
    ways = dual_ways if table.has_dual else [paraunitary_banks]
    candidates = (entries for way in ways for entries in way(fit, ladder))
    return next((entries for entries in candidates if _has_structure(entries, fit, digits)), None)


def _has_structure(entries: dict[TableEntry, Laurent], fit: Fit, digits: int) -> bool:
    structure, table = fit.structure, fit.structure.table
    if any(entries[entry].symmetry() != symmetry for entry, symmetry in structure.symmetries.items()):
        return False
    solution = fit.solution.point(digits + _SPARE_PLACES)
    with working_precision(bits := bits_for(digits + _SPARE_PLACES - log10(table.least_unit))):
        numbers = {
            (entry, power, bool(imaginary)): part
            for entry, polynomial in entries.items()
            for power, tap in enumerate(polynomial.balls(bits), polynomial.low)
            for imaginary, part in enumerate((tap.real, tap.imag))
        }
        point = [numbers.pop(place, arb(0)) for place in table.places]
        if not all(abs(x - y) < table.least_unit / 10 for x, y in zip(point, solution)):
            return False
        point += [*solution[len(point) :], arb(1)]
        misses = [*numbers.values(), *(value_at(form, point) for form in structure.conditions)]
        misses += [point[j] - point[k] * sign for j, k, sign in structure.ties]
        misses += [point[k] - table.taps[k].value.ball(bits).real for k in structure.fixed]
        return all(abs(miss) < arb(10) ** -(digits + _SPARE_DIGITS) for miss in misses)
