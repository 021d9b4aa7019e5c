"""The grammar of declarations.

statement := target "=" value ("," target "=" value)*  |  target ("," target)* "=" value ("," value)*
           | "DATA" (targets "/" values "/")+  |  "#define" name value
target    := words? name subscripts?  |  name ":" type  |  name "::" type  |  label ":" name
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile
from math import prod

from numfield import InputError
from numfield._internal import cached_property, check_limit

from ..layout.cells import quoted
from ..scanning.languages import Languages
from ..scanning.tokens import OPENERS, TextToken, Tokens, bracketed, has, spelled, split, tokens_of
from .cells import BINARY, unknown_words
from .names import Binding, Scope
from .parser import integer
from .values import Items, NumberType, Scalar, Value

CHANGES = ("+=", "-=", "*=", "/=", "//=", "<<=", ">>=", "%=", "^=", "÷=", "|=", "&=")
_KEYWORDS = {"const", "let", "static", "var", "val", "mut", "pub", "constant", "signal", "variable"}
_DECLARES = re.compile(r"(?i)\b(?:const|constexpr|static|final|localparam|parameter|reg|wire|logic|dimension|\w+_t)\b")
_NESTED_TYPE = re.compile(r"array<.*array<|Matrix<\w++(?:, ?(?!1\b)\d++){2}")
_ATTRIBUTE = re.compile(r"__\w+|PROGMEM|\w*ALIGN\w*")
_ANNOTATION = re.compile(r"(?i)list|tuple|(?:nd)?array|float|int|tensor|final|sequence")


@dataclass(frozen=True)
class Target:
    """What stands before an `=`. It has no name if it is only words."""

    label: str
    name: str = ""
    subscripts: list[Tokens] = field(default_factory=list)  # or the sizes, if it is declared
    words: str = ""  # those of its type
    is_declared: bool = False

    def number_type(self, languages: Languages) -> NumberType | None:
        """The type of its numbers, if it declares one."""
        if not self.is_declared:
            return None
        if languages.must_be("verilog") and (bits := re.search(r"\[(\d{1,3}) ?: ?0\]", self.words)):
            return NumberType(True, int(bits[1]) + 1, not re.search(r"(?i)\bsigned", self.words))
        to = NumberType.named(re.sub(r"(?i)kind ?=|selected_\w+", "", self.words))
        return replace(to, bits=0) if to and languages.must_be("fortran", "vhdl") else to


@dataclass(frozen=True)
class Assignment:
    """`target = value`, where the operator may be one of `CHANGES` too, or a colon."""

    target: Target
    operator: str
    value: Tokens

    @cached_property
    def text(self) -> str:
        """How a message quotes it."""
        return f"{self.target.label} {self.operator} {spelled(self.value)}".strip()


def target_of(head: Tokens, languages: Languages) -> Target:
    """The target that some tokens name."""
    label, start = spelled(head).strip(" \t\"'"), _name_in(head)
    sides = split(head, ":", "::")
    if len(sides) == 2 and sides[1] and not languages.must_be("fortran"):
        target = _before_colon(label, sides[0], sides[1], languages, is_type=has(head, "::"))
        if target is not None:
            return target
    if start is None:
        return Target(label)
    name, subscripts, words = head[start].text, _subscripts(head[start + 1 :]), spelled(head[:start])
    is_declared = not languages.may_be("plain") and bool(NumberType.named(words) or _DECLARES.search(words))
    for before, token in pairwise(head):
        if before.text.lower() == "dimension" and not subscripts:
            subscripts = split(token.inner, ",")
    return Target(label, name.removesuffix("_") if subscripts else name, subscripts, words, is_declared)


def _before_colon(label: str, left: Tokens, right: Tokens, languages: Languages, is_type: bool) -> Target | None:
    """The target of `name: type`, or of `3: name` in a case statement; None if the colon only ends some words."""
    bare = [token for token in left if token.text.lower() not in _KEYWORDS]
    if len(bare) != 1:
        return None
    if bare[0].kind in ("number", "word") and len(right) == 1 and not languages.may_be("plain"):
        return Target(label, right[0].text, [bare])
    if is_type or bare != left or _ANNOTATION.fullmatch(right[0].text):
        return Target(label, bare[0].text, [], "" if languages.must_be("python") else spelled(right), True)
    return None


def _name_in(head: Tokens) -> int | None:
    """Where the name is that ends some tokens, but for its subscripts."""
    place = len(head) - 1
    kinds = [token.kind for token in head[-3:]]
    if kinds in (["name", "-", "number"], ["name", "±", "number"]) and not head[-2].gap:
        return place - 2  # h-1 or h±1, as a book's subscript is copied
    while place > 0 and (head[place].kind in OPENERS or _ATTRIBUTE.fullmatch(head[place].text)):
        place -= 1
    return place if head and head[place].kind in ("name", "string") else None


def _subscripts(tokens: Tokens) -> list[Tokens]:
    if tokens and tokens[0].kind in ("-", "±"):
        return [tokens]
    groups = list(takewhile(lambda token: token.kind in OPENERS, tokens))
    is_macro = [group.kind for group in groups[:2]] == ["(", "["]  # that makes the name, as in CAT(db2_, TYPE)[4]
    return [part for group in groups[is_macro:] for part in split(group.inner, ",")]


def assignments(tokens: Tokens, languages: Languages) -> list[Assignment]:
    """Each assignment of a statement. `a = b = 1` gives both names the value, and `a = 1/3 = 0.33` one with no name."""
    marks = [place for place, token in enumerate(tokens) if token.kind in ("=", *CHANGES)]
    marks = marks or [place for place, token in enumerate(tokens) if token.kind == ":"]
    if marks and tokens[marks[0]].kind == ":" and not re.search(r"\d\.\d{3}|0\.\d|,", spelled(tokens[: marks[-1]])):
        marks = marks[-1:]  # Table 1: low-pass: ...
    if not marks or not has(tokens[: marks[0]], "name", "string", "["):
        return []
    head = tokens[: marks[0]]
    if len(marks) == 1 and (several := _unpacked(head, tokens[marks[0] + 1 :], languages)):
        return several
    first = target = target_of(head, languages)
    found: list[Assignment] = []
    for mark, end in zip(marks, [*marks[1:], len(tokens)]):
        value = tokens[mark + 1 : end]
        value, head = _cut_before_target(value) if end < len(tokens) else (value, [])
        found.append(Assignment(target, tokens[mark].kind, value))
        target = target_of(head, languages)
        target = replace(target, words=first.words, is_declared=first.is_declared)
    return _chained(found, languages)


def _cut_before_target(tokens: Tokens) -> tuple[Tokens, Tokens]:
    """What stands between two `=`, as the value of the first and the target of the second."""
    start = _name_in(tokens)
    if start is None or not unknown_words(tokens[start : start + 1]) or (start and tokens[start - 1].kind in BINARY):
        return tokens, []
    value = tokens[:start]
    while value and (value[-1].kind in (",", ";", "|") or value[-1].text in ("and", "for")):
        value = value[:-1]
    return value, tokens[start:]


def _chained(found: list[Assignment], languages: Languages) -> list[Assignment]:
    if len(found) == 2 and not found[1].target.label and _name_in(found[1].value) == 0:
        mirror = target_of(found[1].value, languages)  # H(1) = 0.25 = H(3), as listings of symmetric filters have it
        found[1] = Assignment(mirror, "=", found[0].value) if mirror.subscripts else found[1]
    for place in reversed(range(len(found) - 1)):
        if not found[place].value:
            found[place] = replace(found[place], value=found[place + 1].value)
    return found


def _unpacked(head: Tokens, value: Tokens, languages: Languages) -> list[Assignment]:
    """`lo, hi = [...], [...]`; `h(0), h(3) = 0.125`; or `[lo, hi] = f(x)`, which gives each name the whole call."""
    head, value = (part[0].inner if len(part) == 1 and part[0].kind in "([" else part for part in (head, value))
    heads, values = split(head, ","), split(value, ",")
    if len(heads) < 2 or any(_name_in(part) != 0 for part in heads):
        return []
    targets = [target_of(part, languages) for part in heads]
    if len(values) != len(targets) or {target.name for target in targets} & {token.text for token in value}:
        is_shared = len(values) == 1 and all(target.subscripts for target in targets)
        values = [value if is_shared else [TextToken("?", spelled(value), head[0].line)]] * len(targets)
    return [Assignment(target, "=", part) for target, part in zip(targets, values)]


def keyed(value: Tokens, owner: Target, languages: Languages) -> list[Assignment] | None:
    """The entries of a dictionary, of a call with keywords or of an aggregate; None if a value has no keys."""
    group = value[-1]
    is_maker = len(value) == 2 and value[0].text in ("c", "list", "dict", "Dict", "struct", "'")
    if group.kind not in OPENERS or not (len(value) == 1 or is_maker):
        return None
    entries = [entry for entry in split([x for x in group.inner if x.kind != "newline"], ",") if entry]
    if len(entries) == 1 and len(entries[0]) == 1 and entries[0][0].kind in OPENERS:
        return keyed(entries[0], owner, languages)
    cuts = list(map(_key_size, entries))
    if not any(cuts) or (group.kind != "{" and not has(group.inner, "=")):
        return None
    found = (_entry(entry, cut, owner, languages) for entry, cut in zip(entries, cuts))
    return list(filter(None, found))


def _key_size(entry: Tokens) -> int:
    return next((place for place, token in enumerate(entry[:3]) if token.kind in ("=", ":")), 0)


def _entry(entry: Tokens, cut: int, owner: Target, languages: Languages) -> Assignment | None:
    key, value = entry[:cut], entry[cut + 1 :]
    if not key:
        raise InputError(f"{quoted(spelled(entry))} has no key, and the other items have: give all one, or none")
    if key[0].text.lower() == "others":
        if not re.fullmatch(r"(?i)\(others *+=> *+'0'\)|0(?:\.0)?|to_signed\(0, *+\w++\)", spelled(value)):
            raise InputError("`others` gives taps that are not 0: write them out")
        return None
    if key[-1].kind in ("number", "["):
        return Assignment(Target(spelled(key), owner.name if owner.label else "h", [key[-1].inner or key]), "=", value)
    return Assignment(target_of(key[-1:], languages), "=", value)


def bounds(target: Target, scope: Scope) -> list[tuple[int, int] | None]:
    """The first and last index along each axis of a declared array; None where the text does not tell."""
    found: list[tuple[int, int] | None] = []
    for subscript in target.subscripts:
        try:
            ends = [integer(part, scope) for part in split(subscript, ":")]
        except InputError:
            if "." in spelled(subscript):
                raise
            ends = []
        first = int(scope.languages.must_be("fortran"))
        found.append((first, first + ends[0] - 1) if len(ends) == 1 else (ends[0], ends[1]) if len(ends) == 2 else None)
    return found


def shaped(items: Items, target: Target, scope: Scope) -> Items:
    """A list in the shape that its declaration gives it."""
    axes = bounds(target, scope)
    if items.is_flat and _NESTED_TYPE.search(target.words):
        raise InputError(f"the shape of {quoted(target.name)} is not understood: put each row in brackets")
    if len(axes) > 1 and items.is_flat:
        inner = axes[0] if scope.languages.must_be("fortran") else axes[-1]  # the axis that runs fastest
        if len(axes) > 2 or inner is None or inner[1] < inner[0]:
            raise InputError(f"the shape of {quoted(target.name)} is not understood: put each row in brackets")
        width, scope.has_cut_a_run = inner[1] - inner[0] + 1, True
        rows: list[Value] = [Items(items.values[k : k + width]) for k in range(0, len(items.values), width)]
        return replace(items, values=rows)
    if len(axes) != 1 or axes[0] is None or not items.is_flat:
        return items
    first, last = axes[0]
    if abs(last - first) + 1 != len(items.values):
        scope.notes.append(
            f"{quoted(target.name)} is declared with {abs(last - first) + 1} taps, but has {len(items.values)}"
        )
    _check_one_run(items, target, scope)
    if not has(target.subscripts[0], ":"):
        return items
    return replace(items, values=items.values[:: 1 if first <= last else -1], start=min(first, last))


def _check_one_run(items: Items, target: Target, scope: Scope) -> None:
    """Refuse a list such as h[2*4] that is no low-pass, if it starts with one whose length is a factor of its size."""
    if [token.kind for token in target.subscripts[0][1::2]] != ["*"] or items.is_lowpass:
        return
    widths = [integer(part, scope) for part in split(target.subscripts[0], "*")]
    if any(Items(items.values[:width]).is_lowpass for width in widths if width > 2):
        raise InputError(f"{quoted(target.label)} may hold several filters: declare two sizes, or give each by itself")


def data_assignments(tokens: Tokens, scope: Scope, declared: dict[str, Target]) -> Iterator[Assignment]:
    """The assignments of Fortran's DATA statement, in which 2*0.5 is two values."""
    parts = split(tokens[1:], "/")
    if len(parts) % 2 == 0 or parts[-1]:
        raise InputError("a DATA statement must be names, and then their values between two /")
    for names, cells in zip(parts[::2], parts[1::2]):
        values = _repeated(split(cells, ","), scope)
        targets = [target for name in split(names, ",") if name for target in _data_targets(name, scope, declared)]
        for target in targets:
            count = len(values) if target is targets[-1] and not target.subscripts else _size(target, scope, declared)
            if not 0 < count <= len(values):
                raise InputError(
                    f"the values of DATA do not match its names: declare the size of {quoted(target.name)}"
                )
            own, values = values[:count], values[count:]
            scope.has_cut_a_run |= count > 1 and bool(values)
            yield Assignment(target, "=", _list_of(own) if count > 1 else own[0])
        if values:
            raise InputError("DATA has more values than names: declare the sizes of its arrays")


def _size(target: Target, scope: Scope, declared: dict[str, Target]) -> int:
    """The number of values that a name takes; 0 if its declaration does not tell."""
    whole = None if target.subscripts else declared.get(scope.key(target.name))
    return prod(axis[1] - axis[0] + 1 if axis else 0 for axis in bounds(whole, scope)) if whole else 1


def _list_of(values: list[Tokens]) -> Tokens:
    return [bracketed([token for value in values for token in (*value, TextToken(",", ",", 0))])]


def _repeated(cells: list[Tokens], scope: Scope) -> list[Tokens]:
    values: list[Tokens] = []
    for cell in cells:
        count, *rest = split(cell, "*")
        times = integer(count, scope) if len(rest) == 1 else 1
        check_limit("taps", len(values) + times, "a support of {} taps")
        values += [rest[0] if len(rest) == 1 else cell] * times
    return values


def _data_targets(tokens: Tokens, scope: Scope, declared: dict[str, Target]) -> Iterator[Target]:
    """A name; or the items that a loop such as (H(I), I = 1, 4) runs through."""
    if tokens[0].kind != "(":
        yield target_of(tokens, scope.languages)
        return
    item, *limits = split(tokens[0].inner, ",", "=")
    if len(limits) not in (3, 4) or len(limits[0]) != 1 or len(item) != 2:
        raise InputError(f"the loop {quoted(spelled(tokens))} is not understood: give the array by its name")
    variable = limits[0][0]
    try:
        first, last, step = [*(integer(limit, scope) for limit in limits[1:]), 1][:3]
    except InputError:
        if spelled(item[1].inner) != variable.raw or len(limits) == 4:
            raise
        yield target_of(item[:1], scope.languages)  # its size is defined elsewhere
        return
    whole = declared.get(scope.key(item[0].text))
    if (
        spelled(item[1].inner) == variable.raw
        and (first, step) == (1, 1)
        and (not whole or bounds(whole, scope) == [(1, last)])
    ):
        yield target_of(item[:1], scope.languages)
        return
    check_limit("taps", abs(last - first), "a support of {} taps")
    for value in range(first, last + (1 if step > 0 else -1), step or 1):
        inner = Scope(scope.languages, [])
        inner.add(Binding(0, "", variable.text, value=Scalar.of(value)))
        places = [integer(part, inner) for part in split(item[1].inner, ",")]
        subscripts = [tokens_of(str(place), scope.languages, []) for place in places]
        yield Target(f"{item[0].raw}({', '.join(map(str, places))})", item[0].text, subscripts)
