"""Reading lifting steps as text: what `lift` prints, or lines such as `d[n] = d[n] - floor((s[n] + s[n+1])/2)`."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import accumulate, cycle

from filterbank._internal import Json
from laurent import Laurent
from numfield import InputError
from numfield._internal import abbreviate, check_limit, import_on_demand

from .draft import Draft, reading
from .scanning.languages import uncommented

if not import_on_demand(globals()):
    from lifting import Lifting
    from lifting._internal import CONVENTION

    from .lifting_file import read_lifting

_HEADER = re.compile(r"(?:(.*): )?\d+ lifting schemes?, (?:exact|correctly rounded to (\d+) digits)")
_SCHEME = re.compile(r"scheme \d+(?:[:,].*)?")
_SETTING = re.compile(r"(ends|bits)\s+(\w+)")
_REMARK = re.compile(r"|(?:note:|#include|(?:adders|headroom|distance|leak)\s).*|= .* to \d+ digits")
_SWAP = r"swap\b|s, ?d ?= ?d, ?s"
# A sample of a half, as s, d1[n-1] or odd(k); or of the signal, as x[2n+1].
_HALF = r"(?:[sd]|even|odd)(?:_?\d)?"
_SAMPLE = rf"""(?<![A-Za-z_])(?:(?P<half>{_HALF})
    (?:_?[\[({{]\ *+[i-n]\ *+(?P<step>[-+]\ *+\d{{1,9}})?\ *+[\])}}]|(?:_[i-n])?(?![\w\[]))
    |(?P<signal>[A-Za-z]\w{{0,20}}+)[\[(]\ *+2\ *+\*?\ *+[i-n]\ *+(?P<offset>[-+]\ *+\d{{1,9}})?\ *+[\])])"""
_SAMPLES = re.compile(_SAMPLE, re.VERBOSE)
_STATEMENT = re.compile(
    rf"""(?:\d\d?[.)]\ ++)?(?:(?P<kind>(?i:predict|update|scale))(?:\ ?\d)?\b:?\ *+)?
    {_SAMPLE}\s*+(?P<sign>[-+*/:]?)=\s*+(?P<value>.+)""",
    re.VERBOSE,
)
_CONSTANT = re.compile(
    r"(?:#define (?P<macro>\w++) |(?:(?:static|const|constexpr|double|float) )*+(?P<name>[^\W\d]\w*+) *+=)(?P<value>.+)"
)
_SEPARATOR = re.compile(rf";\s*+(?=(?:\w++:? )?\w++(?:[\[(][^\])]{{1,20}}+[\])])? *+[-+*/:]?=|{_SWAP})")
_NEXT_CONSTANT = re.compile(r", *+(?=[^\W\d]\w*+ *+=)")
_TITLE = re.compile(r"[A-Za-z][\w /,():-]{0,100}")
_IN_PLACE = re.compile(r"(\w++)\[(\w)\] *+[-+]?=.*\b\1\[\2 ?[-+] ?1\]")
_ROUNDING = re.compile(r"(?:\b(?:np|math|Math)\.)?\b(?i:floor|round|ceil|trunc|fix|int)f?(?= *+[(\[])|(?=⌊)")
_SMALL_LEAK = 0.01
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "←": "="})


def _statements(text: str) -> list[tuple[int, str]]:
    """Each statement with its line. The // of Python's `(...) // 2` is no comment."""
    text = re.sub(r"(?m)(?<=[\])]) *+// *+(?=\d++ *+(?:[);#]|$))", "÷", text.translate(_SPELLINGS))
    found, hoisted = [], []
    for number, (typed, line) in enumerate(zip(text.split("\n"), uncommented(text).split("\n")), 1):
        if _HEADER.fullmatch(typed.strip()) or line.strip() == CONVENTION or _SCHEME.fullmatch(line.strip()):
            found.append((number, typed.strip()))
        elif line.lstrip().startswith("where "):  # its constants are those of the steps above
            hoisted += [(number, part.rstrip(". ")) for part in _NEXT_CONSTANT.split(line.split(None, 1)[-1])]
        elif not _REMARK.fullmatch(line.strip()):
            steps, where, clause = line.partition(" where ")
            parts = _SEPARATOR.split(steps)
            parts = [x for part in parts for x in (_NEXT_CONSTANT.split(part) if _CONSTANT.match(part) else [part])]
            parts[-1] += where + clause
            found += [(number, " ".join(part.split()).rstrip("; ")) for part in parts]
    return hoisted + found


def _is_title(statement: str) -> bool:
    is_words = _TITLE.fullmatch(statement) and not re.search(r"\d[ ,]++-?\d|\w\(", statement)
    return bool(is_words) and not any(re.match(x, statement) for x in (_SWAP, _SETTING, _SCHEME, _HEADER))


def _step_in(statement: str) -> re.Match[str] | None:
    """The parts of a statement that changes a half. `s = sqrt(3)` only names a constant."""
    found = _STATEMENT.fullmatch(statement)
    if found is None or found["sign"] not in ("", ":"):
        return found
    has_index = statement[found.end("half") :][:1] in ("[", "(", "{", "_") or found["signal"]
    names = {sample["half"] or sample["signal"] for sample in _SAMPLES.finditer(found["value"])}
    return found if (names and has_index) or found["half"] in names else None


def is_lifting_text(text: str) -> bool:
    """Return whether the first statement that names no constant is one of a lifting scheme."""
    for _, line in _statements(text[:10_000]) if "=" in text[:10_000] or "s" in text[:100] else ():
        if line == CONVENTION or _HEADER.fullmatch(line) or _SCHEME.fullmatch(line) or _SETTING.fullmatch(line):
            return True
        if _step_in(line) or re.match(_SWAP, line) or _IN_PLACE.match(line):
            return True
        if not (_CONSTANT.fullmatch(line) or _is_title(line)) or re.search(r"[\[{]", line):
            break
    return False


@dataclass
class _Steps:
    """The schemes of a text, as those of a lifting file. Its costs and other figures are not read."""

    draft: Draft = field(default_factory=Draft)
    schemes: list[Json] = field(default_factory=list)
    constants: dict[str, str] = field(default_factory=dict)
    unused: dict[str, tuple[int, str, bool]] = field(default_factory=dict)  # line, statement, and if after a step
    names: dict[str, str] = field(default_factory=dict)  # under which each half was last written

    def add(self, line: int, statement: str) -> None:
        """Take a step, a constant or a setting. Anything else is refused."""
        if not self.schemes:
            self.schemes.append({"steps": []})
        scheme = self.schemes[-1]
        if setting := _SETTING.fullmatch(statement):
            scheme[setting[1]] = setting[2]
        elif re.fullmatch(rf"(?:(?:{_SWAP})\s*)+", statement):
            self.append({"kind": "swap"})
        elif step := _step_in(statement):
            self.add_step(step)
        elif (constant := _CONSTANT.fullmatch(statement)) and not re.fullmatch(rf"{_HALF}|z", constant["name"] or "?"):
            name, value = constant["macro"] or constant["name"], self.with_constants(constant["value"].strip())
            self.draft.approximate(value)
            self.constants[name] = value if constant["macro"] and value[0] != "-" else f"({value})"
            self.unused[name] = line, statement, bool(scheme["steps"])
        elif _is_title(statement) and not scheme["steps"]:
            self.draft.notes.append(f"line {line}, {abbreviate(statement, 40)!r}, was read as a heading")
        else:
            raise _no_step(statement)

    def append(self, step: Json) -> None:
        """Add a step to the last scheme."""
        if "scale" in self.schemes[-1]:
            raise InputError("the scale must come after all steps")
        self.schemes[-1]["steps"].append(step)

    def with_constants(self, text: str) -> str:
        """An expression with values in place of names, and without the suffix of C's floats."""

        def value(name: re.Match[str]) -> str:
            self.unused.pop(name[0], None)
            return f" {self.constants[name[0]]}" if name[0] in self.constants else name[0]

        if " where " in text:
            return text
        text = re.sub(r"(?<![A-Za-z_])[^\W\d]\w*+", value, re.sub(r"(?<=[\d.])f\b", "", text))
        check_limit("operators", len(text), "a text whose names stand for {} characters")
        return text

    def add_step(self, found: re.Match[str]) -> None:
        """Take `half += ...`, `half = half + ...`, or a scaling."""
        half, shift = _place(found)
        sign, text = found["sign"].strip(":"), self.with_constants(found["value"])
        if sign in ("*", "/"):
            own, other = self.draft.entry(text), Laurent(0)
            if not own.is_monomial:
                raise InputError("a scale must be a non-zero number, times a power of z at most")
            own = own if sign == "*" else 1 / own
        else:
            own, other = (part.shift(-shift) for part in self.linear_parts(text, half))
            if sign and own:
                raise InputError(f"a step must add a filter of {_OTHER[half]} alone, such as (1 + z)/2*{_OTHER[half]}")
            own, other = (Laurent(1), other if sign == "+" else -other) if sign else (own, other)
        self.names[half] = found["half"] or found["signal"]
        kind = "scale" if sign in ("*", "/") or not (sign or other) else {"d": "predict", "s": "update"}[half]
        if (found["kind"] or kind).lower() != kind:
            raise InputError(f"the line is marked {found['kind']}, but it is a step of the kind {kind}")
        self.record(kind, half, own, other)

    def record(self, kind: str, half: str, own: Laurent, other: Laurent) -> None:
        """Add the step that makes a half `own` times itself and `other` times the other half."""
        if not own.is_monomial or (kind != "scale" and own != 1):
            raise InputError(f"a step must keep its own sample as it is, as in {half}[n] = {half}[n] + ...")
        if kind != "scale":
            self.append({"kind": kind, "filter": other})
        elif own != 1 or self.schemes[-1]["steps"]:  # s[n] = x[2n] only names a half
            self.schemes[-1].setdefault("scale", [Laurent(1), Laurent(1)])[half == "d"] *= own

    def linear_parts(self, text: str, half: str) -> tuple[Laurent, Laurent]:
        """The filters that an expression applies to a half and to the other one, without its rounding."""
        if (found := re.fullmatch(rf"\((.*)\)\s*{_OTHER[half]}", text)) and _is_balanced(found[1]):
            return Laurent(0), self.draft.entry(found[1])
        for sample in _SAMPLES.finditer(text):
            name = sample["half"] or sample["signal"]
            if self.names.setdefault(_place(sample)[0], name) != name:
                raise InputError(f"{sample[0]} is not the latest value of its half, which a lifting step must use")
        linear = _without_rounding(text)

        def at(own: int, other: int) -> Laurent:
            def term(sample: re.Match[str]) -> str:
                source, power = _place(sample)
                return f"\0({own if source == half else other}*z^({power}))"

            return self.draft.entry(re.sub(r"(?<=[\w.)])\s*\0", "*", _SAMPLES.sub(term, linear)).replace("\0", ""))

        offset = at(0, 0)
        own, other = at(1, 0) - offset, at(0, 1) - offset
        if at(2, 3) != 2 * own + 3 * other + offset or (offset and (linear == text or abs(complex(offset(1))) >= 1)):
            raise InputError(f"a step must be linear in {_OTHER[half]}: leave out the constant that rounds it")
        if linear != text:
            self.draft.notes.append("the steps were read without their rounding")
        return own, other


_OTHER = {"s": "d", "d": "s"}


def read_lifting_text(text: str) -> Lifting:
    """Read the schemes of a text.

    Steps such as `x[i] += a*(x[i-1] + x[i+1])` change the odd and the even samples by turns. Which come first is told
    by the high band, which only one of the two ways keeps free of a constant.
    """
    statements = _statements(text)
    in_place = [(line, statement) for line, statement in statements if _is_in_place(statement)]
    if not in_place:
        return _read(statements, _Steps())
    for first, word in enumerate(("even", "odd")):
        parities = cycle([first, 1 - first])
        placed = [(line, _at(x, next(parities)) if _is_in_place(x) else x) for line, x in statements]
        note = f"the steps were read as changing the {word} samples first, and then the two halves by turns"
        lifting = _read(placed, _Steps(Draft(notes=[note])))
        if abs(complex(lifting[0].leak)) < _SMALL_LEAK:
            return lifting
    raise InputError(
        f"line {in_place[0][0]}: {abbreviate(in_place[0][1], 60)!r} does not say which samples it changes: "
        "write x[2n+1] or d[n] for the odd ones, and x[2n] or s[n] for the even"
    )


def _is_in_place(statement: str) -> bool:
    return bool(_IN_PLACE.match(statement)) and not _step_in(statement)


def _at(step: str, parity: int) -> str:
    """A step in place, for the samples of one parity."""

    def index(found: re.Match[str]) -> str:
        return f"[2n{parity + int(found[1].replace(' ', '') or 0):+}]"

    return re.sub(r"\[[A-Za-z]((?: ?[-+] ?\d{1,9})?)\]", index, step)


def _read(statements: list[tuple[int, str]], steps: _Steps) -> Lifting:
    table: Json = {}
    for number, statement in statements:
        if (header := _HEADER.fullmatch(statement)) and not steps.schemes:
            table = {"name": header[1], "exact": header[2] is None, "digits": header[2]}
        elif _SCHEME.fullmatch(statement):
            steps.schemes.append({"steps": []})
        elif statement != CONVENTION:
            with reading(f"line {number}"):
                steps.add(number, statement)
    for number, statement, is_after_steps in steps.unused.values():
        if is_after_steps:
            with reading(f"line {number}"):
                raise _no_step(statement)
        steps.draft.notes.append(f"line {number}: no step uses {abbreviate(statement, 40)!r}")
    if not all(scheme["steps"] or "scale" in scheme for scheme in steps.schemes or [{"steps": []}]):
        raise InputError("the text has a lifting scheme with no steps: is it cut short?")
    table = {key: value for key, value in table.items() if value is not None}
    return read_lifting(table | {"schemes": steps.schemes}, steps.draft)


def _no_step(statement: str) -> InputError:
    return InputError(f"{abbreviate(statement, 60)!r} is no lifting step, such as d += (-1/2 - z/2) s")


def _place(sample: re.Match[str]) -> tuple[str, int]:
    """The half of a sample, "s" or "d", and how far from n it is there."""
    if sample["half"]:
        return "s" if sample["half"][0] in "se" else "d", int((sample["step"] or "0").replace(" ", ""))
    step, parity = divmod(int((sample["offset"] or "0").replace(" ", "")), 2)
    return "sd"[parity], step


def _without_rounding(text: str) -> str:
    """An expression without floor and its like. A shift divides all that stands before it within its brackets."""
    text = _ROUNDING.sub("", text).replace("⌊", "(").replace("⌋", ")").replace("÷", "/")
    while shift := re.search(r">> *+(\d{1,3}) *+(?=\)|$)", text):
        before = text[: shift.start()]
        depths = accumulate((char == ")") - (char == "(") for char in reversed(before))
        start = len(before) - next((k for k, depth in enumerate(depths) if depth < 0), len(before))
        text = f"{before[:start]}({before[start:]})/2^{shift[1]}{text[shift.end() :]}"
        check_limit("nesting", text.count("/2^"), "nesting {} deep or more")
    return text


def _is_balanced(text: str) -> bool:
    return min(accumulate(1 if bracket == "(" else -1 for bracket in re.findall("[()]", text)), default=0) >= 0
