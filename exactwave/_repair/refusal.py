"""Why a table is not repaired, and what to type instead."""

from collections.abc import Sequence

from filterbank import Bank
from numfield import ImpossibleError
from numfield._internal import bound_text, option

from .._tables.flat import FlatTable, TableEntry
from .._tables.moments import Apparent
from .._tables.scales import is_alone, misfit
from .._tables.thresholds import FAR, TOLERATED_UNITS
from .._verdicts.slips import Slip


class RefusedError(ImpossibleError):
    """No one bank lies beside a table. `defect` is its identity's error, and `tolerance` how far a tap could move.

    Where several corrections fit, `candidates` holds the slips of each.
    """

    defect: float
    tolerance: float
    candidates: tuple[tuple[Slip, ...], ...] = ()


def ambiguity(typed: Bank, tolerance: float, candidates: Sequence[tuple[Slip, ...]]) -> RefusedError:
    """The refusal of a table that has a typo, and too few equations to tell where."""
    options = "; or ".join(" and ".join(map(str, slips)) for slips in candidates)
    error = RefusedError(
        f"the digits cannot tell which tap is mistyped: either {options}; correct the one that is wrong"
    )
    error.defect, error.tolerance, error.candidates = misfit(typed), tolerance, tuple(candidates)
    return error


def too_coarse(tolerance: float) -> RefusedError:
    """The refusal of lifting steps whose rounding is too coarse to tell what they were."""
    error = RefusedError(
        "the steps have lost vanishing moments, and their constants are too short to restore those: give more digits"
    )
    error.defect, error.tolerance = 0.0, tolerance
    return error


def too_far(typed: Bank, table: FlatTable, tolerance: float, *, least: float = 0.0, found: float = 0.0) -> RefusedError:
    """The refusal of a table with no bank near enough. One was `found` farther off, or none is nearer than `least`."""
    defect, unit = misfit(typed), table.usual_unit
    what = "exact bank"
    if typed.is_lowpass_only:
        what = "orthogonal low-pass" if typed.dual is None else "dual pair"
    state = f"the identity is off by {defect:.2g}" + (f", with taps that are given to {unit:.0e}" if unit else "")
    if not defect:
        what, state = "bank with more sum rules", "they reconstruct, but lack orders that they nearly have"
    reason = _never_orthogonal(typed, table, defect) or _reason(table, defect, least, found)
    error = RefusedError(f"found no {what} within {tolerance:.2g} of these taps: {state}; {reason}")
    error.defect, error.tolerance = defect, tolerance
    return error


def _never_orthogonal(typed: Bank, table: FlatTable, defect: float) -> str | None:
    """Why a low-pass alone may not have been meant as an orthogonal one."""
    if not is_alone(typed):
        return None
    is_real_two_band = (table.dilation, table.parts, table.multiplicity) == (2, 1, 1) and len(table.taps) > 2
    if is_real_two_band and defect <= FAR and Apparent(table).symmetry(TableEntry(0, 0)):
        return "no real symmetric filter but Haar's is orthogonal, so this one never reconstructed"
    if defect > FAR:
        return (
            "a low-pass alone is taken as orthogonal, so give any other with its dual or its high-pass, "
            f"or allow a noisy one to move by {option('tolerance', ...)}"
        )
    return None


def _reason(table: FlatTable, defect: float, least: float, found: float) -> str:
    if found:
        distance = bound_text(found, 2, is_upper=True)
        return f"the bank that was found is {distance} away, which {option('tolerance', ...)} can allow"
    if least:
        move = f"a tap would have to move by {bound_text(least, 2, is_upper=False)} or more"
        return f"no typo explains that, and {move} (see {option('tolerance', ...)})"
    is_rounding = defect <= min(FAR, TOLERATED_UNITS * max(table.units) / table.largest) and not Apparent(table).noise
    cause = "rounding would explain that" if is_rounding else "no typo explains that"
    return f"{cause}, and the search found no solution with the table's symmetry so near"
