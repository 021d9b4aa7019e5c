"""The one reader behind the command line and the library."""

import os
import re
import sys
from dataclasses import replace
from typing import Any

from filterbank import Bank, EnclosedBank
from filterbank._bank import check_dilation
from lifting import Lifting
from numfield import InputError
from numfield._limits import check_limit
from splitting import Design

from . import _files
from ._conventions import settled
from ._disk import read_file, read_stream
from ._draft import PYWT_KEYS, Draft, is_list, reading
from ._families import Entry, find_entry, suggestion
from ._matching import rounding_advice
from ._tables import read_text

_PATH = re.compile(r"[^\n]*\.(json|csv|tsv|txt|dat)|(\.{0,2}|~|[A-Za-z]\w+)[/\\][\w./\\-]+", re.IGNORECASE)
_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
_PREAMBLE = re.compile(r"\A(?:\s*+(?://|#).*\n)++(?=\s*\{)")  # comment lines before a JSON object
_FULL_WIDTH = {0xFEE0 + ord(c): c for c in "0123456789.+-"}
_WORD = re.compile(r"(?![zZiIj]$)[A-Za-z]{2}[\w. -]*|[dD]\d+")


def read_source(source: Any, dual: Any = None, dilation: int | None = None, start: int | None = None) -> Any:
    """A `Bank`, an `EnclosedBank`, a catalogue `Entry`, a `Design` or a `Lifting`."""
    if start is not None and not hasattr(start, "__index__"):
        raise InputError(f"start must be a whole number; it is {start!r}")
    value = _read(source, Draft(start))
    if dual is not None and isinstance(value, Entry):
        value = value.exact()
    if isinstance(value, Bank) and (dual is not None or value.is_lowpass_only):
        sides = list(value.primal), list(value.dual or ()) or None
        value = Draft(
            start, *sides, value.dilation, value.name, value.stated_kind, [*value.notes], value.decimal_places
        )
    if not isinstance(value, Draft):
        if dual is not None or start is not None:
            raise InputError("a dual or a start can go only with a low-pass or with taps")
        if dilation is not None and dilation != getattr(
            value.bank(0) if isinstance(value, Entry) else value, "dilation", 2
        ):
            raise InputError(f"the dilation {check_dilation(dilation)} is not the bank's own")
        return value
    if dilation is not None:
        if value.dilation not in (None, check_dilation(dilation)):
            raise InputError(f"the dilation {dilation} is not the bank's own, {value.dilation}")
        value.dilation = dilation
    if dual is not None:
        _add_dual(value, dual)
    if start is not None and not value.used_start:
        raise InputError("a start is for lists of taps; multiply an expression by a power of z instead")
    return _finished(value)


def _finished(draft: Draft) -> Bank:
    bank = settled(draft)
    if bank.decimal_places is not None and bank.certificate.rounding is not None:
        advice = rounding_advice(bank)
        return bank if advice in bank.notes else replace(bank, notes=(*bank.notes, advice))
    return bank


def _add_dual(draft: Draft, dual: Any) -> None:
    with reading("the dual"):
        other = _read(dual, Draft(draft.start))
    other = other.exact() if isinstance(other, Entry) else other
    if not isinstance(other, Draft | Bank):
        raise InputError("the dual must be an exact low-pass")
    draft.primal, draft.dual, draft.kind = draft.primal[:1], [other.primal[0]], None
    if isinstance(other, Draft):
        draft.places = max(draft.places or 0, other.places or 0) or None
        if other.used_start and draft.start is None:  # two lists of taps are meant to share a centre
            ours, theirs = (sum(side[0].support or (0, 0)) for side in (draft.primal, draft.dual))
            if ours != theirs and (ours - theirs) % 2 == 0:
                draft.dual = [draft.dual[0] * draft.entry(f"z^({(ours - theirs) // 2})")]
                draft.notes.append("the dual's taps were centred on the low-pass")
        draft.used_start |= other.used_start


def _read(source: Any, draft: Draft) -> Any:
    if isinstance(source, Bank | EnclosedBank | Entry | Lifting | Design):
        return source
    if isinstance(source, os.PathLike):
        return _from_text(*read_file(source), draft)
    if isinstance(source, str):
        return _from_string(source, draft)
    if isinstance(source, dict):
        return _from_json({str(key).lower(): value for key, value in source.items() if value is not None}, draft)
    if hasattr(source, "filter_bank"):
        draft.name = str(source.name)
        draft.set_pywt(dict(zip(PYWT_KEYS, source.filter_bank)))
    elif (
        is_list(source)
        and len(source)
        and all(is_list(row) and any(isinstance(x, str) and "z" in x for x in row) for row in source[:1])
    ):
        draft.primal = [draft.filter(source)]  # rows of expressions are one matrix low-pass
    else:
        draft.primal = draft.side("filter", source)
    return draft


def _from_string(source: str, draft: Draft) -> Any:
    text = source.strip()
    if text == "-":
        return _from_text(*read_stream(sys.stdin.buffer), draft)
    if os.path.exists(text) and not os.path.isdir(text):
        return _from_text(*read_file(text), draft)
    if len(text) < 60 and (entry := find_entry(text)) is not None:
        return entry
    if os.path.isdir(text) or (len(text) < 4096 and _PATH.fullmatch(text)):
        return _from_text(*read_file(text), draft)
    if len(text) < 60 and _WORD.fullmatch(text):
        raise InputError(f"{text!r} is no file, family or expression; {suggestion(text)}")
    return _from_text(text, [], draft)


def _from_text(text: str, notes: list[str], draft: Draft) -> Any:
    draft.notes += notes
    check_limit("operators", sum(map(text.count, ",;\t")), "a text with {} separators")
    text = _PREAMBLE.sub(lambda found: "\n" * found[0].count("\n"), _FENCE.sub("", text).translate(_FULL_WIDTH))
    if re.match(r"""\s*(\{\s*(["'}]|[A-Za-z_]+\s*:|//|/\*)|\[\s*(\{|\[|"|\]\s*$))""", text):
        return _from_json(_files.parse_json(text), draft)
    read_text(text, draft)
    return draft


def _from_json(data: Any, draft: Draft) -> Any:
    if isinstance(data, dict):
        if _files.format_of(data) == _files.LIFTING_FORMAT:
            return _files.read_lifting(data)
        _files.read_bank(data, draft)
        return draft
    if not all(isinstance(item, dict) for item in data):
        return _read(data, draft)
    drafts = [_from_json(item, Draft()) for item in data]
    if not all(isinstance(item, Draft) for item in drafts):
        raise InputError("a list in a file must hold banks only")
    return Design(tuple(map(_finished, drafts)), ())


def one_bank(value: Any, largest_degree: int | None = None) -> Any:
    """What was read, as one bank. A name gives its exact bank if that has a field of at most the given degree."""
    if isinstance(value, Entry):
        return value.bank() if largest_degree is None else value.bank(largest_degree)
    if isinstance(value, Lifting):
        return _files.bank_of(value)
    if isinstance(value, Design):
        if len(value) != 1:
            raise InputError(f"the input holds {len(value) or 'no'} banks, and one is needed")
        return value[0]
    return value
