"""The files that fill a memory: Xilinx's .coe, and a dump of words of one width."""

import re
from dataclasses import replace

from numfield import InputError

from ..grammar.values import Scalar
from ..grammar.words import word_of
from ..layout.cells import Grid, quoted
from ..scanning.languages import PLAIN
from .lists import texts_of

_DATA_KEYS = ("coefdata", "memory_initialization_vector")
_STARTS_DATA = re.compile(rf"(?im)^[ \t]*+(?:\w++ *+= *+\w++ *+; *+)*+(?:{'|'.join(_DATA_KEYS)})\s*+=")


def memory_in(text: str, notes: list[str]) -> Grid | str | None:
    """The words of such a file, or its decimals as a list in brackets; None for any other text."""
    if _STARTS_DATA.search(text):
        return _coe(text, notes)
    if radix := re.search(r"DATA_RADIX *+= *+(?:HEX|BIN|OCT)", text):
        raise InputError(f"a file with {radix[0]} is not read: give the taps in decimal, or in a .coe file")
    words = re.split(r"[\s,;]++", text.strip(" \t\n,;")) if re.fullmatch(r"[\da-fA-F\s,;]++", text) else []
    if len(words) < 2 or len(set(map(len, words))) > 1:
        return None
    is_binary = len(words[0]) >= 8 and not "".join(words).strip("01")
    if not is_binary and not (len(words[0]) in (4, 6, 8) and re.search(r"[abcfABCF]", text) and re.search(r"\d", text)):
        return None
    notes.append(f"the words were read as {'binary' if is_binary else 'hexadecimal'}")
    return _grid(words, "0b" if is_binary else "0x", 0, notes)


def _coe(text: str, notes: list[str]) -> Grid | str:
    """A ; ends a setting, and the rest of its line is a comment, unless another setting follows there."""
    settings: dict[str, str] = {}
    text = re.sub(r"(?m)^[ \t]*+;.*", "", text)
    text = re.sub(r"(?i);(?! *+(?:coefdata|memory_init\w*+|coefficient_width) *+=).*", ";", text)
    for statement in filter(str.strip, text.split(";")):
        key, equals, value = (part.strip() for part in statement.lower().partition("="))
        key = "data" if key in _DATA_KEYS else key.removeprefix("memory_initialization_")
        if not equals or not key.isidentifier() or "=" in value or settings.setdefault(key, value) != value:
            raise InputError(f"{quoted(statement)} is no new setting of a .coe file: end each with a ;")
    radix, width = settings.get("radix", "10"), settings.get("coefficient_width", "0")
    if radix not in ("2", "10", "16") or not re.fullmatch(r"\d{1,3}", width):
        raise InputError("the radix must be 2, 10 or 16, and the coefficient's width a number of bits")
    words = re.split(r"\s*+,\s*+|\s++", settings.get("data", "").rstrip(", "))
    if radix == "10":
        return f"[{', '.join(re.sub(r'^(-?)0+(?=[0-9])', lambda sign: sign[1], word) for word in words)}]"
    return _grid(words, "0b" if radix == "2" else "0x", int(width), notes)


def _grid(words: list[str], prefix: str, bits: int, notes: list[str]) -> Grid:
    scalars: list[Scalar] = []
    for word in words:
        scalar = word_of(prefix + word.removeprefix("-"), PLAIN)
        if bits and int(scalar.text) >> bits:
            raise InputError(f"{quoted(word)} does not fit into {bits} bits")
        scalars.append(-scalar if word.startswith("-") else replace(scalar, word_bits=bits or scalar.word_bits))
    return Grid([texts_of(scalars, notes)])
