"""The bank that lifting steps compute, and what a slip in them does to it."""

from dataclasses import replace

from filterbank import Bank
from laurent import Laurent, LaurentMatrix
from laurent._internal import tidy
from lifting import Lifting
from numfield import Number
from numfield._internal import abbreviate

from .._tables.step_errors import is_leak_of_rounding, tap_error
from .._tables.table import Table
from .._tables.thresholds import CHANCE, FAR


def computed_bank(lifting: Lifting) -> Bank:
    """The bank of the first scheme, with its constants as they stand. It reconstructs, whatever they are."""
    known = [value for value in lifting.analysis if isinstance(value, Laurent)]
    low, high = known if len(known) == 2 and (lifting.exact or lifting._steps_alone) else lifting[0].analysis()
    notes, total = list(lifting.notes), low(1)
    if not lifting.exact:
        notes.append(f"the constants are rounded to {lifting.digits} digits, and this is the bank that they compute")
    # Steps are published with any scale or none. Stated filters stay as they are, unless the scale is JPEG 2000's.
    if total and not _is_about(total, 1) and (lifting._steps_alone or _is_about(total, 0.5**0.5)):
        gain = _short(lifting[0]._low_gain()(1))
        notes.append(f"the steps give the low band the gain {gain}, so the bank was rescaled to the usual sqrt(2)")
        low = tidy(low / total)
        determinant = _polyphase(low, high).det()(1) * 2
        high = tidy(high / (abs(determinant) if determinant.is_real else determinant))
    inverse = _polyphase(low, high).inverse().adjoint() / Number(2)
    primal = tuple(Laurent.from_cosets(row) for row in inverse.rows)
    dual = None if primal == (low, high) else (low, high)
    notes += filter(None, [leak_note(lifting)])
    places = lifting._places or (lifting.digits and max(lifting.digits - 1, 1))
    bank = Bank(primal, dual, name=lifting.name, notes=notes, decimal_places=places)
    return replace(bank, table=replace(Table.of(bank), step_error=_tap_error(lifting)))


def _tap_error(lifting: Lifting) -> float:
    return tap_error(lifting[0]) if lifting._places or lifting.digits else 0.0


def leak_note(lifting: Lifting) -> str | None:
    """What to say if a high-pass lets a constant through. Steps always invert, so that is how a slip shows."""
    scheme = lifting[0]
    if scheme.leak:
        fault = f"the high-pass lets a constant through: the steps leak {_short(scheme.leak)} of it"
        return f"{fault}; {_cause(lifting, scheme.leak)}"
    lowpass = scheme._unscaled()[0]
    if lowpass(-1) and any(step.kind == "update" for step in scheme.steps):  # else nobody meant it to be 0
        fault = f"the steps let {_short(lowpass(-1))} of the signal 1, -1, 1, ... into the low band"
        return f"{fault}, so the synthesis wavelet has no vanishing moment; {_cause(lifting, lowpass(-1))}"
    return None


def _cause(lifting: Lifting, error: Number) -> str:
    """Why steps give `error` where a vanishing moment needs 0."""
    scheme = lifting[0]
    if scheme.bits is not None:
        return f"the constants have only {scheme.bits} bits"
    if is_leak_of_rounding(scheme._unscaled(), _tap_error(lifting)):
        return "the rounding of the constants would explain that, and `repair` looks for the exact ones"
    if scheme.adders:  # the constants are dyadic
        bits = max(tap.as_fmpq().q.bit_length() - 1 for value in scheme._filters for tap in value.coefficients())
        if abs(complex(error)) <= min(scheme.error_growth * 0.5**bits, FAR):
            return f"a rounding of the constants to {bits} bits would explain that, and so would a small slip"
    return "if it should have a vanishing moment, a constant or a sign is wrong"


def _polyphase(low: Laurent, high: Laurent) -> LaurentMatrix:
    return LaurentMatrix([low.cosets(2), high.cosets(2)])


def _is_about(value: Number, usual: float) -> bool:
    return abs(complex(value) - usual) < CHANCE


def _short(value: Number) -> str:
    return text if len(text := abbreviate(value, 40)) <= 16 else f"about {value.decimal(4)}"
