"""The one reader behind the command line and the library."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Complex
from typing import cast

from filterbank import Bank, FilterBank
from filterbank._internal import Filter
from laurent import Laurent
from laurent._internal import DilationLike
from numfield import InputError, Number
from numfield._internal import check_limit, described, import_on_demand

from .._catalogue.entry import Entry
from .._catalogue.needs import Need
from .._tables.table import table_of
from .bank_file import is_table, read_bank, read_records
from .conventions import CENTRED, centred, settled
from .disk import binary_kind, decoded, read_file, read_standard_input
from .draft import Draft, is_list, is_numeric, mentions_z, reading
from .json_values import LIFTING_FORMAT, format_of, parse_json
from .lattices.banks import lattice_file, lattice_text, lattice_value, placed, settled_on_lattice
from .placement import Placement, Start

if not import_on_demand(globals()):
    from filterbank import EnclosedBank, EnclosedFilter
    from filterbank._internal import AnyBank
    from lifting import Lifting, Scheme
    from numfield._internal import np
    from splitting import Design

    from .._catalogue.families import find_entry
    from .._catalogue.names import suggestion
    from .binary.reader import read_binary
    from .kinds import Reading, Source
    from .layout.arrays import read_arrays
    from .lifting_file import bank_of, lifting_of, read_lifting
    from .lifting_text import is_lifting_text, read_lifting_text
    from .repaired import Repaired
    from .text.reader import read_text

_PATH = (
    r"(?i)[^\n]*\.(json|csv|tsv|txt|dat|np[yz]|mat|xlsx|coe|vhdl?|tex|md|py|jl|f90|cpp|java|s?v|[fmchr])"
    r"|(\.{0,2}|~|[A-Za-z]\w+)[/\\][\w./\\-]+"
)
_FENCE = r"(?m)^```\w* *$"
_PREAMBLE = re.compile(r"\A(?:\s*+(?://|#).*\n)++(?=\s*\{)")  # comment lines before a JSON object
_ASCII = {0xA0: " "} | {0xFEE0 + ord(c): c for c in "0123456789.+-"}  # a no-break space, and full-width numerals
_JSON = re.compile(r"""\s*+(?:\{\s*+(?:["'}]|[A-Za-z_]+\s*:|//|/\*)|\[\s*+(?:\{|\[|"|\]\s*$))""")
_JSON_NAMES = re.compile(r"""[\s[]*+["{]""")  # JSON that is more than a grid of numbers
_PYWT_KEYS = ("dec_lo", "dec_hi", "rec_lo", "rec_hi")
_LENGTHS = r"([2-9]|[1-3]\d) ?/ ?([2-9]|[1-3]\d)"
_PAIRS = {"9/7": "cdf97", "5/3": "cdf53", "2/2": "haar", "2/6": "rbio1.3", "2/10": "rbio1.5", "9/3": "bior2.4"}
_WORD = r"(?![zZiIj]$)[A-Za-z]{2}[\w. -]*|[cdsCDS]\d+"


def read_source(
    source: Source, dual: Source | None = None, dilation: DilationLike | None = None, start: Start | None = None
) -> Reading:
    """Read a source, with the options that go with it."""
    placement = Placement.of(dilation, start)
    value = _read(source, Draft(placement.index, dilation=placement.factor, placement=placement))
    if dual is not None and isinstance(value, Entry):
        value = (value.alone or value.exact)()
    own = value.bank(0) if isinstance(value, Entry) and dilation is not None else value
    if isinstance(own, Bank) and own.dimension > 1:
        bank = placed(own, None if dual is None else _lattice_dual(own, dual), placement)
        return value if isinstance(value, Entry) else bank
    placement.require_one_dimension()
    return _with_options(value, dual, placement.factor, placement.index)


def _lattice_dual(bank: Bank, dual: Source) -> Reading | Draft:
    with reading("the dual"):
        other = _read(dual, Draft(placement=Placement(bank.dilation)))
    return (other.alone or other.exact)() if isinstance(other, Entry) else other


def _with_options(value: Reading | Draft, dual: Source | None, dilation: int | None, start: int | None) -> Reading:
    """Apply the options to what was read, in one dimension."""
    if isinstance(value, Bank) and (dual is not None or (value.is_lowpass_only and value.table is None)):
        value = _redrafted(value, start)
    if not isinstance(value, Draft):
        if dual is not None or start is not None:
            raise InputError("a dual or a start can go only with a low-pass or with taps")
        if dilation is not None and dilation != getattr(
            value.bank(0) if isinstance(value, Entry) else value, "dilation", 2
        ):
            raise InputError(f"the dilation {dilation} is not the bank's own")
        return value
    if dilation is not None:
        if value.dilation not in (None, dilation):
            raise InputError(f"the dilation {dilation} is not the bank's own, {value.dilation}")
        value.dilation = dilation
    if dual is not None:
        _add_dual(value, dual)
    if start is not None and not value.used_start:
        raise InputError("a start is for lists of taps; multiply an expression by a power of z instead")
    return settled(value)


def lowpass_of(bank: Bank) -> Bank:
    """The low-pass filters of a whole bank, settled as if they had been given alone."""
    alone = Bank(
        bank.primal[:1], bank.dual and bank.dual[:1], bank.dilation, bank.name, None, bank.notes, bank.decimal_places
    )
    note = "only the low-pass of the input was used"
    if bank.dimension > 1:
        return settled_on_lattice(alone._annotated(after=[note]))
    draft = _redrafted(alone)
    draft.notes.append(note)
    return settled(draft)


def _redrafted(bank: Bank, start: int | None = None) -> Draft:
    """The draft that a bank was read from; or its own filters, if it was not read."""
    table = table_of(bank)
    typed = table.typed
    primal, dual = list(typed.primal), list(typed.dual or ()) or None
    if table.typed_side is not None:
        primal, dual = list((typed.primal, typed.analysis)[table.typed_side]), None
    facts = bank.dilation, bank.name, bank.stated_kind, [*typed.notes], bank.decimal_places
    return Draft(start, primal, dual, *facts, lists=[*table.lists])


def _add_dual(draft: Draft, dual: Source) -> None:
    with reading("the dual"):
        other = _read(dual, Draft(draft.start, dilation=draft.dilation))
    other = (other.alone or other.exact)() if isinstance(other, Entry) else other
    if isinstance(other, Bank) and other.table is not None and other.dimension == 1:
        other = _redrafted(other)
    if not isinstance(other, Draft | Bank):
        raise InputError("the dual must be an exact low-pass")
    if isinstance(other, Bank) and other.dimension > 1:
        raise InputError(f"the low-pass is in one variable, but its dual is in {other.dimension}")
    draft.primal, draft.dual, draft.kind, draft.theta = draft.primal[:1], [other.primal[0]], None, 1
    if isinstance(other, Draft):
        draft.absorb(other)
        moved = centred(other.primal[0], draft.primal[0])
        if other.used_start and draft.start is None and moved != other.primal[0]:  # lists are meant to share a centre
            draft.dual = [moved]
            draft.notes.append(CENTRED)


def _read(source: object, draft: Draft) -> Reading | Draft:
    if isinstance(source, os.PathLike):
        return _from_file(source, draft)
    if isinstance(source, str):
        return _from_string(source, draft)
    if isinstance(source, Mapping):
        return _from_json({str(key).lower(): value for key, value in source.items() if value is not None}, draft)
    if isinstance(source, Bank | EnclosedBank | Entry | Lifting | Design):
        return source
    if isinstance(source, Scheme):
        return lifting_of(source)
    if isinstance(source, Repaired):
        return source.bank
    if (bank := lattice_value(source, draft)) is not None:
        return bank
    if hasattr(source, "filter_bank"):
        draft.name = str(getattr(source, "name", ""))
        read_arrays(list(zip(_PYWT_KEYS, source.filter_bank)), draft)
    elif hasattr(source, "columns") and hasattr(source, "to_csv"):  # a table of pandas
        return _from_other_text(source.to_csv(), draft)
    elif is_numeric(source := _as_lists(source)):
        read_arrays([("", cast(Sequence[object], source))], draft)
    elif is_list(source) and len(source) and is_list(source[0]) and any(map(_has_z, source[0])):
        draft.primal = [draft.filter(source)]  # rows of expressions are one matrix low-pass
    else:
        _require_filters(source)
        draft.primal = draft.side("filter", source)
    return draft


def _require_filters(source: object) -> None:
    """Refuse a source of a type that can hold neither a filter nor a list of them."""
    if isinstance(source, EnclosedFilter):
        raise InputError("an enclosed filter alone is no source: give its bank")
    is_number = isinstance(source, Complex | Decimal | Number) or hasattr(source, "denominator")
    if not (is_number or is_list(source) or isinstance(source, Filter) or hasattr(source, "free_symbols")):
        raise InputError(
            "the source of a bank must be a name, a path, a text, a list or an array of taps, a polynomial or a bank; "
            f"it is {described(source)}"
        )


def _as_lists(source: object) -> object:
    """A matrix of SymPy or NumPy, a tensor or a series as lists or an array; anything else as it is."""
    if hasattr(source, "is_Matrix") and hasattr(source, "tolist"):
        rows = source.tolist()
        if len(rows) == len(rows[0]) if rows and getattr(source, "free_symbols", None) else False:
            return [rows]
        return [entry for row in rows for entry in row] if rows and 1 in (len(rows), len(rows[0])) else rows
    source = source.detach().cpu() if hasattr(source, "detach") else source
    return np.asarray(source) if hasattr(source, "__array__") and is_list(source) else source


def _has_z(entry: object) -> bool:
    return (
        mentions_z(entry)
        if isinstance(entry, str)
        else isinstance(entry, Laurent) or bool(getattr(entry, "free_symbols", None))
    )


def _from_file(path: str | os.PathLike[str], draft: Draft) -> Reading | Draft:
    draft.suffix = os.path.splitext(path)[1].lstrip(".")
    return _from_bytes(read_file(path), draft)


def _from_bytes(data: bytes, draft: Draft) -> Reading | Draft:
    if (kind := binary_kind(data)) is None:
        return _from_text(*decoded(data), draft)
    return read_binary(data, kind, draft)


def _from_string(source: str, draft: Draft) -> Reading | Draft:
    text = source.strip()
    if text == "-":
        return _from_bytes(read_standard_input(), draft)
    if os.path.exists(text) and not os.path.isdir(text):
        return _from_file(text, draft)
    if lengths := re.fullmatch(_LENGTHS, text):
        text = _pair_of_lengths(f"{lengths[1]}/{lengths[2]}")
    if len(text) < 60 and (entry := find_entry(text)) is not None:
        return entry
    if os.path.isdir(text) or (len(text) < 4096 and re.fullmatch(_PATH, text)):
        return _from_file(text, draft)
    if len(text) < 60 and re.fullmatch(_WORD, text):
        raise InputError(f"{text!r} is no file, family or expression; {suggestion(text)}")
    return _from_text(source.replace("\r\n", "\n").replace("\r", "\n"), [], draft)


def _pair_of_lengths(lengths: str) -> str:
    """The name of the pair that codecs call by the lengths of its analysis and synthesis low-pass."""
    if lengths not in _PAIRS:
        known = ", ".join(f"{typed} is {name}" for typed, name in _PAIRS.items())
        raise InputError(f"no pair is known as {lengths} ({known}): give its taps, or [{lengths}] for one tap")
    return _PAIRS[lengths]


def _from_text(text: str, notes: list[str], draft: Draft) -> Reading | Draft:
    draft.notes += notes
    check_limit("operators", sum(map(text.count, ",;\t")), "a text with {} separators")
    text = re.sub(_FENCE, "", text) if "```" in text else text
    text = text if text.isascii() else text.translate(_ASCII)
    body = _PREAMBLE.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)
    if not _JSON_NAMES.match(body) and (bank := lattice_text(text, draft)) is not None:
        return bank
    if _JSON.match(body):
        try:
            data = parse_json(body)
        except InputError:  # unless it has our keys, it may be a literal of some language
            if re.search(r"(?i)primal|schemes|steps", body) or mentions_z(body):
                raise
        else:
            return _from_json(data, draft)
    return _from_other_text(text, draft)


def _from_other_text(text: str, draft: Draft) -> Lifting | Draft:
    if is_lifting_text(text):
        return read_lifting_text(text)
    read_text(text, draft)
    return draft


def _from_json(data: object, draft: Draft) -> Reading | Draft:
    if isinstance(data, dict):
        if format_of(data) == LIFTING_FORMAT:
            return read_lifting(data)
        if (bank := lattice_file(data, draft)) is not None:
            return bank
        read_bank(data, draft)
        return draft
    if not isinstance(data, list) or not all(isinstance(item, dict) for item in data):
        return _read(data, draft)
    if len(data) > 1 and is_table(data):
        read_records(data, draft)
        return draft
    drafts = [item for table in data if isinstance(item := _from_json(table, Draft()), Draft | Bank)]
    if len(drafts) < len(data):
        raise InputError("a list in a file must hold banks only")
    return Design(tuple(settled(item) if isinstance(item, Draft) else item for item in drafts), ())


def one_bank(value: Reading, need: int = Need.EXACT) -> AnyBank:
    """Give what was read as one bank. A name gives its bank in the tier that suits the `Need`."""
    if isinstance(value, Entry):
        return value.bank(need)
    if isinstance(value, FilterBank):
        return value
    if isinstance(value, Lifting):
        return bank_of(value)
    if len(value) != 1:
        raise InputError(f"the input holds {len(value) or 'no'} banks, and one is needed")
    return value[0]
