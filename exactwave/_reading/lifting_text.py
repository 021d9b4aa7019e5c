"""Reading lifting steps as text: what `lift` prints, or lines such as `d[n] -= (s[n] + s[n+1])/2`."""

import re
from itertools import accumulate

from filterbank._internal import Json
from laurent import Laurent
from lifting import Lifting
from lifting._internal import CONVENTION
from numfield import InputError
from numfield._internal import abbreviate

from .draft import Draft, reading
from .lifting_file import read_lifting

_START = r"(?:(predict|update|scale)\b:?\s*)?([sd])(?:\[\s*[nki]\s*\])?\s*([-+*/])="
_STATEMENT = re.compile(rf"{_START}\s*(.+)")
_SWAP = r"swap\b|s, ?d ?= ?d, ?s"
_SEPARATOR = re.compile(rf";\s*(?={_START}|{_SWAP})")
_HEADER = re.compile(r"(?:(.*): )?\d+ lifting schemes?, (?:exact|correctly rounded to (\d+) digits)")
_SCHEME = re.compile(r"scheme \d+(?:[:,].*)?")
_SETTING = re.compile(r"(ends|bits)\s+(\w+)")
_REMARK = re.compile(r"|(?:#|//|note:|(?:adders|headroom|distance|leak)\s).*|= .* to \d+ digits")
_SAMPLE = re.compile(r"(?<![A-Za-z_])([sd])(?:\[\s*[nki]\s*(?:([-+−])\s*(\d+)\s*)?\]|(?![\w\[]))")


def is_lifting_text(text: str) -> bool:
    """Whether the first line that says anything is one of a lifting scheme."""
    for line in map(str.strip, text[:10_000].splitlines()):
        if line == CONVENTION or _HEADER.fullmatch(line) or _SCHEME.fullmatch(line):
            return True
        if not _REMARK.fullmatch(line):
            return bool(_STATEMENT.match(line) or _SETTING.fullmatch(line) or re.match(_SWAP, line))
    return False


def read_lifting_text(text: str) -> Lifting:
    """The schemes of a text. Its costs and other figures are not read, and any other line is refused."""
    table: Json = {}
    schemes: list[Json] = []
    draft = Draft()
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if (header := _HEADER.fullmatch(line)) and not schemes:
            table = {"name": header[1], "exact": header[2] is None, "digits": header[2]}
        elif _SCHEME.fullmatch(line):
            schemes.append({"steps": []})
        elif line != CONVENTION and not _REMARK.fullmatch(line):
            schemes = schemes or [{"steps": []}]
            with reading(f"line {number}"):
                for statement in _SEPARATOR.sub("\n", re.split("#|//", line)[0]).split("\n"):
                    _add(statement.rstrip("; \t"), schemes[-1], draft)
    if not all(scheme["steps"] or "scale" in scheme for scheme in schemes or [{"steps": []}]):
        raise InputError("the text has a lifting scheme with no steps: is it cut short?")
    return read_lifting({key: value for key, value in table.items() if value is not None} | {"schemes": schemes}, draft)


def _add(statement: str, scheme: Json, draft: Draft) -> None:
    if setting := _SETTING.fullmatch(statement):
        scheme[setting[1]] = setting[2]
        return
    found = _STATEMENT.fullmatch(statement)
    if found is None and not re.fullmatch(rf"(?:(?:{_SWAP})\s*)+", statement):
        raise InputError(f"{abbreviate(statement, 60)!r} is no lifting step, such as d += (-1/2 - z/2) s")
    word, half, sign, rest = found.groups() if found else (None, "", "+", "")
    kind = "scale" if sign in "*/" else {"d": "predict", "s": "update", "": "swap"}[half]
    if word not in (None, kind):
        raise InputError(f"the line is marked {word}, but it is a step of the kind {kind}")
    if kind == "scale":
        factor, scale = draft.entry(rest), scheme.setdefault("scale", [Laurent(1), Laurent(1)])
        if not factor.is_monomial:
            raise InputError("a scale must be a non-zero number, times a power of z at most")
        scale[half == "d"] *= factor if sign == "*" else 1 / factor
    elif "scale" in scheme:
        raise InputError("the scale must come after all steps")
    elif kind == "swap":
        scheme["steps"].append({"kind": kind})
    else:
        value = _filter(rest, "s" if half == "d" else "d", draft)
        scheme["steps"].append({"kind": kind, "filter": value if sign == "+" else -value})


def _filter(text: str, source: str, draft: Draft) -> Laurent:
    """The f of a text that spells f times the other half."""
    if (found := re.fullmatch(rf"\((.*)\)\s*{source}", text)) and _is_balanced(found[1]):
        return draft.entry(found[1])
    if {sample[1] for sample in _SAMPLE.finditer(text)} != {source} or re.search(r">>|floor|round|⌊", text):
        raise InputError(f"a step must add a filter of {source} alone, with no rounding, such as (1 + z)/2*{source}")

    def at(size: int) -> Laurent:
        spelled = _SAMPLE.sub(lambda sample: f"\0({size}*z^({sample[2] or ''}{sample[3] or 0}))", text)
        return draft.entry(re.sub(r"(?<=[\w.)])\s*\0", "*", spelled).replace("\0", ""))

    value = at(1)
    if at(2) != 2 * value:
        raise InputError(f"a step must be linear in {source}: leave out the constant that rounds it")
    return value


def _is_balanced(text: str) -> bool:
    return min(accumulate(1 if bracket == "(" else -1 for bracket in re.findall("[()]", text)), default=0) >= 0
