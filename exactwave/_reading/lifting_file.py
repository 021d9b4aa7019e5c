"""Reading a lifting file."""

from dataclasses import replace

from flint import acb_poly, arb

from filterbank import Bank
from filterbank._internal import DEFAULT_DIGITS, Json
from laurent import Laurent, LaurentMatrix
from lifting import Lifting, Scheme, Step
from numfield import ImpossibleError, InputError
from numfield._internal import check_limit, working_precision

from .draft import Draft, is_list, reading
from .json_values import check_keys, integer_at, text_at
from .lifting_bank import computed_bank

_LIFTING_KEYS = ("format", "name", "exact", "digits", "analysis", "schemes")
_FIGURES = (
    "multiplications",
    "additions",
    "largest_constant",
    "error_growth",
    "distance",
    "leak",
    "adders",
    "headroom",
)
_SCHEME_KEYS = ("steps", "scale", "ends", "bits", *_FIGURES)


def read_lifting(table: Json, draft: Draft | None = None) -> Lifting:
    """The schemes of a lifting file, each multiplied back: to its `analysis` filters, or else to the first scheme's."""
    if "steps" in table and "schemes" not in table:  # one scheme needs no list round it
        only = {key: value for key, value in table.items() if key not in _LIFTING_KEYS}
        table = {key: table[key] for key in table if key not in only} | {"schemes": [only]}
    draft = draft or Draft()
    draft.notes += check_keys(table, _LIFTING_KEYS, ("schemes",))
    stated = _stated_filters(table, draft)
    schemes = _read_schemes(table, bool(stated), draft)
    digits = schemes[0].digits
    low, high = stated or schemes[0].analysis()
    _check_products(schemes, [low, high], bool(stated))
    notes, accuracy = tuple(dict.fromkeys(draft.notes)), None
    if draft.places and (digits or not stated):
        accuracy = min(draft.places, max((digits or _significant_digits(schemes[0], draft.places)) - 1, 1))
    return Lifting((low, high), schemes, digits, text_at(table, "name"), notes, not stated, accuracy)


def _stated_filters(table: Json, draft: Draft) -> list[Laurent]:
    """The two `analysis` filters; none if the file gives only steps."""
    if "analysis" not in table:
        return []
    stated = draft.side("analysis", table["analysis"])
    analysis = [value for value in stated if isinstance(value, Laurent) and value]
    if not len(stated) == len(analysis) == 2:
        raise InputError("analysis must be two non-zero scalar filters")
    return analysis


def _read_schemes(table: Json, has_filters: bool, draft: Draft) -> tuple[Scheme, ...]:
    """The schemes, with the digits that the file states, or else that its decimals show."""
    if not isinstance(table["schemes"], list) or not table["schemes"] or not isinstance(table.get("exact", True), bool):
        raise InputError("schemes must be a list of one scheme or more, and exact must be true or false")
    parts = []
    for place, item in enumerate(table["schemes"]):
        with reading(f"schemes[{place}]"):
            parts.append(_read_scheme(item, draft))
    places = (draft.places or 1) // 2 if has_filters else draft.places or DEFAULT_DIGITS
    digits = None if table.get("exact", True) else max(integer_at(table, "digits") or places, 1)
    check_limit("digits", digits or 1, "a number of {} digits")
    return tuple(replace(scheme, digits=digits, mirrored=mirrored) for scheme, mirrored in parts)


def _check_products(schemes: tuple[Scheme, ...], filters: list[Laurent], are_stated: bool) -> None:
    growth = schemes[0].error_growth if schemes[0].digits and not are_stated else 0.0
    for place, scheme in enumerate(schemes):
        if (are_stated or place) and not _multiplies_back(scheme, filters, growth):
            whose = "the analysis filters" if are_stated else "the filters of the first scheme"
            raise ImpossibleError(f"schemes[{place}] does not multiply back to {whose}")


def _significant_digits(scheme: Scheme, places: int) -> int:
    """The most that a decimal constant has. A small one has more places, but the taps are no better for that."""
    taps = [tap for value in (*scheme._filters, *scheme.scale) for tap in value.coefficients() if tap.is_rational]
    scaled = [tap.as_fmpq() * 10 ** min(places, 2000) for tap in taps]
    return max((len(str(value.p).strip("-0")) for value in scaled if value.q == 1), default=0) or places + 1


def _read_scheme(table: Json, draft: Draft) -> tuple[Scheme, bool]:
    """A scheme, and whether its ends are mirrored, which can be checked only once its digits are known."""
    draft.notes += check_keys(table, _SCHEME_KEYS, ("steps",))
    scale = table.get("scale", [1, 1])
    if not isinstance(table["steps"], list) or not isinstance(scale, list):
        raise InputError("steps and scale must be lists")
    if len(scale) != 2:
        raise InputError("a scheme's scale must be two non-zero monomials")
    ends = (text_at(table, "ends") or "periodic").strip().lower()
    if ends not in ("periodic", "mirrored"):
        raise InputError(f"ends must be periodic or mirrored; it is {ends[:40]!r}")
    steps: list[Step] = []
    for place, step in enumerate(table["steps"]):
        with reading(f"steps[{place}]"):
            steps.append(_read_step(step, draft, sum(done.filter is None for done in steps) % 2 == 1))
    span = sum(max(abs(step.filter.low), abs(step.filter.high)) for step in steps if step.filter)
    check_limit("taps", span, "a product of up to {} taps")
    low, high = map(draft.entry, scale)
    return Scheme(tuple(steps), (low, high), bits=integer_at(table, "bits")), ends == "mirrored"


def _read_step(table: Json, draft: Draft, is_swapped: bool) -> Step:
    draft.notes += check_keys(table, ("kind", "filter", "start"), ("kind",))
    kind, start = (text_at(table, "kind") or "").strip().lower(), integer_at(table, "start")
    if "filter" not in table or kind == "swap":
        return Step(kind)
    taps = table["filter"]
    if not is_list(taps):
        return Step(kind, draft.entry(taps).shift(start or 0))
    if start is None:
        if len(taps) % 2:
            raise InputError(
                "an odd number of taps has no centre between samples: give `start`, their first power of z"
            )
        start = ((kind == "predict") != is_swapped) - len(taps) // 2
        draft.notes.append("each list of taps was centred on the sample that its step changes")
    return Step(kind, draft.taps(taps, start))


def _multiplies_back(scheme: Scheme, analysis: list[Laurent], their_growth: float) -> bool:
    """Exactly; or, for rounded constants, within what their last digits allow, and those behind the filters."""
    target = LaurentMatrix([value.conjugate().cosets(2) for value in analysis]) * Laurent.sqrt_of(2)
    if scheme.digits is None:
        return scheme.matrix() == target
    errors = [entry for row in (scheme.matrix() - target).rows for entry in row]
    with working_precision(128):
        # Each constant is off by a relative 10^(1 - digits) at most; `error_growth` is the first-order effect.
        allowed = (
            arb(10) ** (1 - scheme.digits)
            * (scheme.error_growth + their_growth)
            * 2 ** (len(scheme.steps) // 2 ** min(scheme.digits, 9))
        )
        return all(abs(c) < allowed for entry in errors for c in acb_poly(entry.balls()).coeffs())


def lifting_of(scheme: Scheme) -> Lifting:
    """Take one scheme as a source. Rounded constants stand for the bank that they compute, as in a file of steps."""
    if scheme.digits is None:
        return Lifting(scheme.analysis(), (scheme,))
    return Lifting(scheme.analysis(), (scheme,), scheme.digits, _steps_alone=True, _places=max(scheme.digits - 1, 1))


def bank_of(lifting: Lifting) -> Bank:
    """The bank that a lifting computes. Rounded constants do not compute the filters that are stated beside them."""
    if not lifting.exact and not lifting._steps_alone:
        raise ImpossibleError(
            f"not exact: the schemes multiply back, but only to the {lifting.digits} digits that they are rounded to; "
            "`repair` finds the exact bank, and without `analysis` they stand for the bank that they compute"
        )
    return computed_bank(lifting)
