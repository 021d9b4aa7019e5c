"""The names of a text: constants, lists, macros, and the taps h0, h1, ... of a filter."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from numfield import InputError
from numfield._internal import check_limit

from ..layout.cells import quoted
from ..scanning.languages import Languages
from ..scanning.tokens import Tokens, split
from .values import Items, Scalar, Value, scalar_of

_NUMBERED = re.compile(r"(.*?[^\d_-])_?(-?\d{1,9})")


@dataclass(eq=False)
class Binding:
    """One `name = value`. Where the value is not understood it is None, and `problem` says why."""

    line: int
    text: str  # the whole statement
    name: str
    index: int | None = None  # of a tap, as in h[3] or h3; the name is then that of its filter
    value: Value | None = None
    problem: str = ""
    label: str = ""
    is_subscripted: bool = False
    in_list: bool = False  # a list has used it
    in_number: bool = False  # another number has


def stem_and_index(name: str) -> tuple[str, int | None]:
    """A name without the number that ends it, and that number.

    >>> stem_and_index("h_2"), stem_and_index("C3"), stem_and_index("gain")
    (('h', 2), ('C', 3), ('gain', None))
    """
    found = _NUMBERED.fullmatch(name) if len(name) < 100 else None
    return (found[1], int(found[2])) if found else (name, None)


@dataclass
class Scope:
    """What is known at some point of a text."""

    languages: Languages
    notes: list[str]
    bindings: list[Binding] = field(default_factory=list)
    macros: dict[str, tuple[list[str] | None, Tokens]] = field(default_factory=dict)  # parameters and body
    used: list[Binding] = field(default_factory=list)  # by the statement at hand
    has_cut_a_run: bool = False  # into several filters, by the sizes that were declared
    _latest: dict[tuple[str, int | None], Binding] = field(default_factory=dict)
    _taps: dict[str, list[Binding]] = field(default_factory=dict)
    _work: int = 0

    def key(self, name: str) -> str:
        """A name in the one letter case of a language that ignores case."""
        return name.lower() if self.languages.must_be("fortran", "vhdl") else name

    def add(self, binding: Binding) -> None:
        """Bind a name. A list's name is whole, even if it ends in a number."""
        check_limit("taps", len(self.bindings), "a text of {} named taps or more")
        self.bindings.append(binding)
        self._latest[self.key(binding.name), binding.index] = binding
        if binding.index is not None:
            self._taps.setdefault(self.key(binding.name), []).append(binding)

    def find(self, name: str, index: int | None = None) -> Binding | None:
        """The last binding of a name, or of one of its taps."""
        name = self.key(name)
        return self._latest.get((name, index)) or (self._latest.get(stem_and_index(name)) if index is None else None)

    def has_taps(self, name: str) -> bool:
        """Whether a name is that of a list, or of taps that were given with subscripts."""
        binding = self._latest.get((self.key(name), None))
        taps = self._taps.get(self.key(name), [])
        return bool(binding and isinstance(binding.value, Items)) or bool(taps and taps[0].is_subscripted)

    def value(self, name: str, index: int | None = None) -> Value | None:
        """The value of a name, which counts as used; None if it is not bound."""
        binding = self.find(name, index)
        if index is None and self.has_taps(name) and not (binding and isinstance(binding.value, Items)):
            self.used += self._taps[self.key(name)]
            return listed(self._taps[self.key(name)])
        if binding is None:
            return None
        if binding.value is None:
            raise InputError(f"the value of {quoted(name)} is not known: line {binding.line}: {binding.problem}")
        self.used.append(binding)
        if isinstance(binding.value, Items) and index is None:
            self.spend(len(binding.value.values))
        return binding.value

    def item(self, name: str, index: int, bracket: str) -> Value:
        """A tap that was given by itself, or an item of a list. The subscript's bracket may tell where that starts."""
        if (tap := self.value(name, index)) is not None:
            return tap
        binding = self.find(name)
        items = binding.value if binding and isinstance(binding.value, Items) else Items([])
        first = _first_index(items, bracket, self.languages)
        if self.languages.must_be("python") and index < 0:
            first = -len(items.values)
        is_vector = all(isinstance(row, Scalar) or len(row.values) == 1 for row in items.values)
        if not is_vector or not 0 <= index - first < len(items.values):
            raise InputError(f"{quoted(name)} has no tap {index}")
        return scalar_of(Items([items.values[index - first]], items.factor))

    def spend(self, work: int) -> None:
        """Count the numbers and tokens that names stand for."""
        self._work += work
        check_limit("operators", self._work, "a text whose names stand for {} numbers or more")

    def expanded(self, tokens: Tokens, active: tuple[str, ...] = ()) -> Tokens:
        """Tokens with the macros of C put in, as its preprocessor does it."""
        if not self.macros:
            return tokens
        check_limit("nesting", len(active), "nesting {} deep or more")
        self.spend(len(tokens))
        result: Tokens = []
        rest = tokens[::-1]
        while rest:
            token = rest.pop()
            parameters, body = self.macros.get(token.text, ([], [])) if token.kind == "name" else ([], [])
            if not body or token.text in active or (parameters and not (rest and rest[-1].kind == "(")):
                result.append(replace(token, inner=self.expanded(token.inner, active)) if token.inner else token)
                continue
            if parameters:
                body = _substituted(body, dict(zip(parameters, split(self.expanded(rest.pop().inner, active), ","))))
            self.used += filter(None, [self.find(token.text)])
            result += self.expanded(body, (*active, token.text))
        return result

    def families(self) -> Iterator[list[Binding]]:
        """The named numbers that are the taps of a filter, and no mere constants."""
        for taps in self._taps.values():
            are_roots = min(tap.index or 0 for tap in taps) > 1  # s2 and s3, for √2 and √3
            is_used = all(tap.in_list or (tap.in_number and are_roots) for tap in taps)
            is_several = len(taps) > 1 or (taps[0].is_subscripted and len(self._taps) > 1)
            if is_several and any(tap.value for tap in taps) and not is_used:
                yield taps


def _first_index(items: Items, bracket: str, languages: Languages) -> int:
    if items.start is not None:
        return items.start
    if languages.must_be("vhdl") or (bracket == "[" and not languages.may_be("julia", "r")):
        return 0
    if bracket == "(" or languages.must_be("julia", "r"):
        return 1
    raise InputError("languages differ on whether a list starts at 0 or at 1: write out the taps")


def _substituted(body: Tokens, arguments: dict[str, Tokens]) -> Tokens:
    result: Tokens = []
    for token in body:
        if token.kind == "name" and token.text in arguments:
            result += arguments[token.text]
        else:
            result.append(replace(token, inner=_substituted(token.inner, arguments)))
    return result


def listed(taps: list[Binding]) -> Items:
    """The list of some named taps, which must have each index once."""
    by_index: dict[int, Scalar] = {}
    for tap in taps:
        if not isinstance(tap.value, Scalar):
            raise InputError(f"line {tap.line}: the value in {quoted(tap.text)} is not a number: {tap.problem}")
        if tap.index in by_index:
            raise InputError(
                f"line {tap.line}: tap {tap.index} of {quoted(tap.name)} is given twice: keep one filter of that name"
            )
        by_index[tap.index or 0] = tap.value
    powers = sorted(by_index)
    for expected, power in enumerate(powers, powers[0]):
        if power != expected:
            raise InputError(f"tap {expected} of {quoted(taps[0].name)} is missing: give it, as 0 if it is zero")
    return Items([by_index[power] for power in powers], start=powers[0])
