"""The best that a normalised table gives: the one bank that it stands for, an exact one beside it, or digits."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from math import ceil, log10

from flint import fmpz

from filterbank import Bank, EnclosedBank
from filterbank._internal import lowpass_gram, rounded_bank
from laurent import Laurent, LaurentMatrix
from numfield import LimitError

from .._tables.flat import Entry, FlatTable
from .fitting.polish import SingularError
from .fitting.structure import Fit, asymmetric_fit, best_fit
from .identifying.algebraic import recognised
from .identifying.pins import pinned
from .identifying.two_bands import Known, from_catalogue, from_roots, is_two_band, two_band_bank
from .nearest.candidates import nearest
from .rationals import on_grid
from .result import DIGITS, Outcome, Request

_SURE, _LIKELY = 1e-4, 2e-3  # the chances of short values that are enough alone, and with a short rational bank
# A bank of the catalogue is taken at once if it is within so many errors. A defect shows only some of a table's noise.
_SLACK, _NOISY_SLACK, _MOST_SLACK = 1.5, 30, 1e-6
_SAME = 1e-25  # a solution that is so near a bank of the catalogue is that bank


@dataclass(frozen=True)
class Found:
    """A bank with the table's filters, and its name in the catalogue."""

    bank: Bank | EnclosedBank
    outcome: Outcome
    name: str | None = None
    notes: tuple[str, ...] = ()


def best_bank(table: FlatTable, reach: float, is_noisy: bool, request: Request) -> Found | None:
    """None if there is no bank within the reach. A table is noisy if its rounding does not explain its defect."""
    is_flip, largest_degree = is_two_band(table), request.largest_degree
    core = table.with_taps([tap for tap in table.taps if not (is_flip and tap.entry.filter)])

    def whole(entries: dict[Entry, Laurent]) -> Bank | EnclosedBank:
        return two_band_bank(table, Known(tuple(entries.values()))) if is_flip else table.assembled(entries)

    slack = max(_SLACK * max(core.units), is_noisy * min(_NOISY_SLACK * max(core.units), _MOST_SLACK))
    if is_flip and (known := from_catalogue(core, core.balls, slack, largest_degree)):
        return Found(two_band_bank(table, known), "identified", known.name)
    fit, notes = best_fit(core, reach), []
    if fit is None and request.tolerance is not None:  # only one who widens it can mean another filter
        fit, notes = asymmetric_fit(core, reach), ["no bank so near has the table's structure, so that was given up"]
    if fit is None:
        return None
    if is_flip and (known := _by_roots(fit, largest_degree)):
        return Found(two_band_bank(table, known), "identified", known.name)
    places = max(request.digits or 0, DIGITS)
    notes += ["the table stands for one bank, but that lies in too large a field"] * (not fit.solution.freedom)
    with suppress(SingularError):
        if entries := _identified(fit, reach):
            return Found(whole(entries), "identified")
    with suppress(SingularError):
        if entries := nearest(fit, places):
            return Found(whole(entries), "nearest", notes=tuple(notes))
    return Found(rounded_bank(whole(_decimals(fit, places)), places + 2), "polished", notes=tuple(notes))


def holds(bank: Bank) -> bool:
    """Whether the identity holds exactly. With fewer than d filters, it says that they are dual to each other."""
    if not 1 < len(bank.primal) < bank.dilation:
        return bank.certificate.defect is None
    one = LaurentMatrix.identity(bank.multiplicity)
    pairs = product(enumerate(bank.primal), enumerate(bank.analysis))
    return all(lowpass_gram(a, b, bank.dilation) == one * int(j == k) for (j, a), (k, b) in pairs)


def _by_roots(fit: Fit, largest_degree: int) -> Known | None:
    table = fit.structure.table
    if fit.solution.freedom or table.parts == 2:
        return None
    point = fit.solution.point(0)
    known = from_catalogue(table, point, _SAME, largest_degree)
    if known is None and not table.has_dual and 2 * fit.structure.orders[Entry(0, 0)] == len(table.taps):
        return from_roots(table, point, _SAME, largest_degree)
    return known


def _identified(fit: Fit, reach: float) -> dict[Entry, Laurent] | None:
    """The bank that is an isolated solution of the structure, or that short values pin down."""
    found = pinned(fit, reach) if fit.solution.freedom else (fit, 0.0)
    if found is None or found[1] > _LIKELY:
        return None
    (fit, chance), table = found, fit.structure.table
    try:
        entries = recognised(table, fit.solution, rational=chance > _SURE)
        if entries is None or (chance > _SURE and not _is_far_shorter(entries, table)):
            return None
        return entries if _has_structure(entries, fit) else None
    except LimitError as error:
        if error.limit != "field_degree":
            raise
        return None


def _is_far_shorter(entries: dict[Entry, Laurent], table: FlatTable) -> bool:
    """Whether the taps, as whole numbers times a constant, take half the table's bits or fewer."""
    shapes = [entry._under(None)._parts for entry in entries.values()]
    wholes = {abs(x) for parts in shapes for part in parts for x in part.numer().coeffs()}
    typed = {abs(value) / unit for value, unit in zip(table.floats, table.units)}
    return 2 * sum(x.bit_length() for x in wholes) <= sum(fmpz(int(x)).bit_length() for x in typed)


def _has_structure(entries: dict[Entry, Laurent], fit: Fit) -> bool:
    """Exactly: the identity, the symmetry and the orders."""
    structure, bank = fit.structure, fit.structure.table.assembled(entries)
    sides = bank.certificate, bank.certificate.dual or bank.certificate
    zeros = Laurent([1] * bank.dilation), Laurent([-1, 1])
    return (
        holds(bank)
        and all(entries[entry].symmetry() == symmetry for entry, symmetry in structure.symmetries.items())
        and all(entries[entry].multiplicity(zeros[entry.filter > 0]) >= n for entry, n in structure.orders.items())
        and all(sides[side].sum_rules >= rules.order for side, rules in structure.matrix_rules.items())
    )


def _decimals(fit: Fit, digits: int) -> dict[Entry, Laurent]:
    table = fit.structure.table
    places = max(digits, ceil(-log10(table.least_unit))) + 10
    point = [on_grid(value, places) for value in fit.solution.point(places)]
    return {entry: table.polynomial(entry, point[span.start : span.stop]) for entry, span in table.spans.items()}
