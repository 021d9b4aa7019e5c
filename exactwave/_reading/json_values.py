"""JSON as people write it: its numbers kept as text, and its keys checked."""

import json
import re
from typing import Any

from filterbank._internal import Json
from numfield import InputError
from numfield._internal import abbreviate, check_limit, import_on_demand

from .draft import Draft, reading

if not import_on_demand(globals()):
    from difflib import get_close_matches

BANK_FORMAT, LIFTING_FORMAT = "exactwave.bank/1", "exactwave.lifting/1"
THETA_FORMAT = "exactwave.bank/2"  # for a bank with a Θ only, so that a release that knows none refuses it
LATTICE_FORMAT = "exactwave.bank/3"  # for a bank with a dilation matrix only


class _JsonNumber(str):
    """A JSON number, kept as the text that it is."""


def parse_json(text: str) -> Any:
    """JSON with its numbers as text, and with keys in lower case."""

    def refuse(word: str) -> None:
        raise InputError(f"{word} is not a number")

    def lowered(pairs: list[tuple[str, object]]) -> Json:
        table: Json = {}
        for key, value in pairs:
            if table.setdefault(key.strip().lower(), value) != value:
                raise InputError(f"the key {abbreviate(key, 40)!r} is given twice")
        return {key: value for key, value in table.items() if value is not None}

    try:
        return json.loads(
            text,
            parse_int=_JsonNumber,
            parse_float=_JsonNumber,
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


def check_keys(table: object, known: tuple[str, ...], required: tuple[str, ...]) -> list[str]:
    """Refuse a mistyped or missing key, and give a note for each key that is simply unknown."""
    if not isinstance(table, dict):
        raise InputError(
            f"expected an object with the key {(required or known)[0]!r}, not {abbreviate(repr(table), 40)}"
        )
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


def integer_at(table: Json, key: str) -> int | None:
    """The whole number under a key, if it is there."""
    if key not in table:
        return None
    if type(table[key]) is int:
        return int(table[key])
    with reading(key):
        value = Draft().number(table[key])
        if not value.is_rational or value.as_fmpq().q != 1:
            raise InputError(f"{abbreviate(value, 40)} is not a whole number")
    return int(value)


def text_at(table: Json, key: str) -> str | None:
    """The text under a key, if it is there."""
    if not isinstance(table.get(key, ""), str):
        raise InputError(f"{key} must be text")
    return str(table[key]) if key in table else None


def kind_at(table: Json) -> str | None:
    """The kind of bank that an object states, in our spelling."""
    kind = text_at(table, "kind")
    return kind and kind.strip().lower().replace(" ", "-").replace("_", "-")


def format_of(table: Json) -> str:
    """The format of an object, which must be one that this release knows."""
    usual = LIFTING_FORMAT if "schemes" in table or "steps" in table else BANK_FORMAT
    stated = (text_at(table, "format") or usual).strip().lower()
    if stated in (BANK_FORMAT, THETA_FORMAT, LATTICE_FORMAT, LIFTING_FORMAT):
        return stated
    if re.fullmatch(r"exactwave\.(bank|lifting)/[1-9]\d*", stated):
        raise InputError(f"the format {stated[:40]} is newer than this exactwave reads: upgrade exactwave")
    formats = f"{BANK_FORMAT}, {THETA_FORMAT}, {LATTICE_FORMAT} and {LIFTING_FORMAT}"
    raise InputError(f"unknown format {stated[:40]!r}: the formats are {formats}")
