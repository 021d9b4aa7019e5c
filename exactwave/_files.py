"""The JSON formats: bank files and lifting files, to and from their objects."""

import json
import re
from difflib import get_close_matches
from typing import Any

from flint import acb_poly, arb, ctx

from filterbank import Bank, EnclosedBank
from filterbank._bank import KINDS
from filterbank._decimals import decimal_text
from laurent import Laurent, LaurentMatrix
from lifting import Lifting, Scheme, Step
from lifting._lift import DEFAULT_DIGITS
from numfield import ImpossibleError, InputError, Number
from numfield._errors import abbreviate
from numfield._limits import check_limit
from splitting import Design

from ._draft import PYWT_KEYS, Draft, reading

BANK_FORMAT, LIFTING_FORMAT = "exactwave.bank/1", "exactwave.lifting/1"
_BANK_KEYS = ("format", "name", "kind", "dilation", "primal", "dual", "start", "decimal_places")
_LIFTING_KEYS = ("format", "name", "exact", "digits", "analysis", "schemes")


class _Numeral(str):
    """A JSON number, kept as the text that it is."""


def parse_json(text: str) -> Any:
    """JSON with its numbers as text, and with keys in lower case."""

    def refuse(word: str) -> None:
        raise InputError(f"{word} is not a number")

    def lowered(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        table: dict[str, Any] = {}
        for key, value in pairs:
            if table.setdefault(key.strip().lower(), value) != value:
                raise InputError(f"the key {abbreviate(key, 40)!r} is given twice")
        return {key: value for key, value in table.items() if value is not None}

    try:
        return json.loads(
            text,
            parse_int=_Numeral,
            parse_float=_Numeral,
            parse_constant=refuse,
            object_pairs_hook=lowered,
            strict=False,
        )
    except json.JSONDecodeError as error:
        # Python points at the bracket up to 3.12, and at the comma from 3.13.
        is_trailing = re.match(r",\s*[\]}]", text[len(text[: error.pos].rstrip().removesuffix(",")) :].lstrip())
        problem = "a comma before the closing bracket" if is_trailing else error.msg
        raise InputError(f"not valid JSON: {problem} at line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        check_limit("nesting", max(text.count("[") + text.count("{"), 10**4), "nesting up to {} deep")
        raise InputError("the JSON is nested too deeply") from None


def _check_keys(table: Any, known: tuple[str, ...], required: tuple[str, ...]) -> list[str]:
    """Refuse a mistyped or missing key, and give a note for each key that is simply unknown."""
    if not isinstance(table, dict):
        raise InputError(f"expected an object with the key {required[0]!r}, not {abbreviate(repr(table), 40)}")
    notes = []
    for key in table:
        if key not in known:
            close = get_close_matches(key[:40], [name for name in known if name not in table], n=1, cutoff=0.7)
            if close:
                raise InputError(f"unknown key {key[:40]!r}: did you mean {close[0]!r}?")
            notes.append(f"the key {key[:40]!r} was ignored")
    for key in required:
        if key not in table:
            raise InputError(f"the key {key!r} is missing; the keys are {', '.join(known)}")
    return notes


def _integer(table: dict[str, Any], key: str) -> int | None:
    if key not in table:
        return None
    with reading(key):
        value = Draft().number(table[key])
        if not value.is_rational or value.as_fmpq().q != 1:
            raise InputError(f"{abbreviate(value, 40)} is not a whole number")
    return int(value)


def _text(table: dict[str, Any], key: str) -> str | None:
    if not isinstance(table.get(key, ""), str):
        raise InputError(f"{key} must be text")
    return str(table[key]) if key in table else None


def format_of(table: dict[str, Any]) -> str:
    """The format of an object, which must be one that this release knows."""
    stated = (_text(table, "format") or (LIFTING_FORMAT if "schemes" in table else BANK_FORMAT)).strip().lower()
    if stated in (BANK_FORMAT, LIFTING_FORMAT):
        return stated
    if re.fullmatch(r"exactwave\.(bank|lifting)/[1-9]\d*", stated):
        raise InputError(f"the format {stated[:40]} is newer than this exactwave reads: upgrade exactwave")
    raise InputError(f"unknown format {stated[:40]!r}: the formats are {BANK_FORMAT} and {LIFTING_FORMAT}")


def read_bank(table: dict[str, Any], draft: Draft) -> None:
    """Fill a draft from a bank file's object, or from one with PyWavelets' four lists."""
    draft.name = _text(table, "name")
    if "primal" not in table and set(table) & set(PYWT_KEYS):
        draft.set_pywt({key: table[key] for key in PYWT_KEYS if key in table})
        return
    draft.notes += _check_keys(table, _BANK_KEYS, ("primal",))
    kind = _text(table, "kind")
    draft.kind = kind and re.sub(r"[ _]", "-", kind.strip().lower())
    if draft.kind is not None and draft.kind not in KINDS:
        close = get_close_matches(draft.kind[:40], KINDS, n=1, cutoff=0.4) or [", ".join(KINDS)]
        raise InputError(f"unknown kind {draft.kind[:40]!r}: did you mean {close[0]}?")
    draft.dilation, draft.places = _integer(table, "dilation"), _integer(table, "decimal_places")
    if draft.start is None and "start" in table:
        draft.start = _integer(table, "start")
    draft.primal = draft.side("primal", table["primal"])
    draft.dual = draft.side("dual", table["dual"]) if table.get("dual") else None


def read_lifting(table: dict[str, Any]) -> Lifting:
    """The schemes of a lifting file, each multiplied back."""
    _check_keys(table, _LIFTING_KEYS, ("analysis", "schemes"))
    draft = Draft()
    analysis = draft.side("analysis", table["analysis"])
    if len(analysis) != 2 or not all(isinstance(value, Laurent) and value for value in analysis):
        raise InputError("analysis must be two non-zero scalar filters")
    if not isinstance(table["schemes"], list) or not table["schemes"] or not isinstance(table.get("exact", True), bool):
        raise InputError("schemes must be a list of one scheme or more, and exact must be true or false")
    parts = []
    for place, scheme in enumerate(table["schemes"]):
        with reading(f"schemes[{place}]"):
            parts.append(_read_scheme(scheme, draft))
    digits = None if table.get("exact", True) else max(_integer(table, "digits") or (draft.places or 1) // 2, 1)
    check_limit("digits", digits or 1, "a number of {} digits")
    result = Lifting(
        (analysis[0], analysis[1]), tuple(Scheme(*part, digits) for part in parts), digits, _text(table, "name")
    )
    for place, scheme in enumerate(result):
        if not _multiplies_back(scheme, result.analysis):
            raise ImpossibleError(f"schemes[{place}] does not multiply back to the analysis filters")
    return result


def _read_scheme(table: Any, draft: Draft) -> tuple[tuple[Step, ...], Any]:
    _check_keys(table, ("steps", "scale"), ("steps", "scale"))
    if not isinstance(table["steps"], list) or not isinstance(table["scale"], list):
        raise InputError("steps and scale must be lists")
    steps = []
    for step in table["steps"]:
        _check_keys(step, ("kind", "filter"), ("kind",))
        kind = (_text(step, "kind") or "").strip().lower()
        steps.append(Step(kind, draft.entry(step["filter"]) if "filter" in step and kind != "swap" else None))
    scale = tuple(map(draft.entry, table["scale"]))
    span = sum(max(abs(step.filter.low), abs(step.filter.high)) for step in steps if step.filter)
    check_limit("taps", span, "a product of up to {} taps")
    return tuple(steps), scale


def _multiplies_back(scheme: Scheme, analysis: tuple[Laurent, Laurent]) -> bool:
    """Exactly; or, for rounded constants, within what their last digits allow."""
    target = LaurentMatrix([value.conjugate().cosets(2) for value in analysis]) * Laurent.sqrt_of(2)
    if scheme.digits is None:
        return scheme.matrix() == target
    errors = [entry for row in (scheme.matrix() - target).rows for entry in row]
    with ctx.workprec(128):
        # Each constant is off by a relative 10^(1 - digits) at most; `error_growth` is the first-order effect.
        allowed = (
            arb(10) ** (1 - scheme.digits)
            * scheme.error_growth
            * 2 ** (len(scheme.steps) // 2 ** min(scheme.digits, 9))
        )
        return all(abs(c) < allowed for entry in errors for c in acb_poly(entry.balls()).coeffs())


def filter_json(value: Any, digits: int | None = None) -> Any:
    """A filter as text or rows of text, exact or rounded."""
    if isinstance(value, LaurentMatrix):
        return [[filter_json(entry, digits) for entry in row] for row in value.rows]
    return str(value) if digits is None else decimal_text(value, digits)


def to_json(value: Any, digits: int | None = None) -> Any:
    """A bank, a list of banks or a `Lifting` as JSON values. Enclosed filters are rounded, to 17 digits by default."""
    if isinstance(value, Lifting):
        return _lifting_json(value)
    if isinstance(value, Design | list | tuple):
        return [to_json(bank, digits) for bank in value]
    if not isinstance(value, Bank | EnclosedBank):
        raise InputError(f"only a bank, a list of banks or a lifting can be saved, not a {type(value).__name__}")
    if isinstance(value, EnclosedBank):
        digits = digits or DEFAULT_DIGITS
    table: dict[str, Any] = {
        "format": BANK_FORMAT,
        "name": value.name,
        "kind": _kind(value),
        "dilation": value.dilation,
    }
    table["decimal_places"] = digits or getattr(value, "decimal_places", None)
    for key, side in (("primal", value.primal), ("dual", value.dual)):
        table[key] = side and [filter_json(one, digits) for one in side]
    return {key: item for key, item in table.items() if item is not None or key == "kind"}


def _kind(bank: Any) -> str | None:
    return bank.kind or bank.stated_kind or bank.certificate.kind


def _lifting_json(lifting: Lifting) -> dict[str, Any]:
    texts: dict[int, str] = {}  # schemes share their first steps

    def text(value: Any) -> str:
        if id(value) not in texts:
            texts[id(value)] = filter_json(value, lifting.digits)
        return texts[id(value)]

    schemes = [
        {
            "steps": [
                {"kind": s.kind} | ({} if s.kind == "swap" else {"filter": text(s.filter)}) for s in scheme.steps
            ],
            "scale": [text(factor) for factor in scheme.scale],
            "multiplications": scheme.multiplications,
            "additions": scheme.additions,
            "largest_constant": min(scheme.largest_constant, 1e308),
            "error_growth": min(scheme.error_growth, 1e308),
        }
        for scheme in lifting
    ]
    analysis = [str(value) if isinstance(value, Laurent) else text(value) for value in lifting.analysis]
    table = {"format": LIFTING_FORMAT, "name": lifting.name, "exact": lifting.exact, "digits": lifting.digits}
    return {key: item for key, item in table.items() if item is not None} | {"analysis": analysis, "schemes": schemes}


def json_text(data: Any) -> str:
    """JSON values as the text of a file."""
    return json.dumps(data, indent=1) + "\n"


def bank_of(lifting: Lifting) -> Bank:
    """The bank that an exact lifting computes."""
    if not lifting.exact:
        raise ImpossibleError(
            f"not exact: the schemes multiply back, but only to the {lifting.digits} digits that they are rounded to"
        )
    inverse = LaurentMatrix([value.cosets(2) for value in lifting.analysis]).inverse().adjoint() / Number(2)
    primal = tuple(Laurent.from_cosets(row) for row in inverse.rows)
    return Bank(primal, None if primal == lifting.analysis else lifting.analysis, name=lifting.name)
