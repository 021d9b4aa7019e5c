"""The assignments of a text, run in their order. What is not understood never changes a value in silence."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, groupby, takewhile

from numfield import InputError

from ..draft import Draft, reading
from ..grammar.cells import has_numbers
from ..grammar.declarations import CHANGES, Assignment, Target, data_assignments, keyed, shaped, target_of
from ..grammar.names import Binding, Scope, listed, stem_and_index
from ..grammar.parser import evaluate, integer
from ..grammar.values import Items, NumberType, Scalar, Value, scalar_of
from ..layout.cells import quoted
from ..layout.titles import has_role, side_of
from ..scanning.tokens import TextToken, Tokens, bracketed, has, spelled, split, tokens_of, walk
from .failures import check_not_taps, lists_in
from .skipped import TAP_LIKE, Skipped, is_summary

_BRANCHES = {"if", "else", "elseif", "elif", "for", "while", "do", "switch", "case", "try", "foreach"}
_MUTATES = re.compile(
    r"(?i)(?<![a-z\d])(?:reverse|flip|sort|push|append|insert|pop|remove|extend|swap|negate|del|clear|fill|out=)|--"
)
_GIVES = re.compile(r"\w++\.(?:pop|shift|splice|reverse|sort|[a-z]+_)")  # changes a list, and gives a value too
_ALLOCATES = re.compile(r"(?i)zero|empty|undef|alloc|\bnew\b|numeric|vector|= *+[\[{(]++ *+(?:0\.?0*+f? *+)?[\]},]")


class Interpreter:
    """The names of a text, and the lists that it gives."""

    def __init__(self, scope: Scope, skipped: Skipped):
        self.scope, self.skipped, self.languages = scope, skipped, scope.languages
        self.declared: dict[str, Target] = {}
        self.array_types: dict[str, Target] = {}  # that C's typedef names
        self.integer_letters = set("ijklmn")  # with which the names start that Fortran takes for integers
        self.has_branched = False  # a later statement may have run any number of times

    def takes(self, tokens: Tokens) -> bool:
        """Take a statement that only a program has: a macro, DATA, a declaration with no value, or a change."""
        first = tokens[0].text.lower()
        self.has_branched |= first in _BRANCHES and not self.languages.may_be("plain")
        self.has_branched |= first in ("for", "if", "while") and has(tokens, "=", ":", "(")
        if self.languages.must_be("fortran") and self.takes_fortran(first, tokens):
            return True
        if tokens[0].kind == "directive":
            self.directive(tokens)
        elif first == "type" and len(tokens) > 4 and tokens[3].text.lower() == "array":  # of VHDL
            self.declared[self.scope.key(tokens[1].text)] = Target("", words=spelled(tokens[4:5]))
        elif first == "typedef" and tokens[-1].kind in ("name", "["):
            self.define_type(tokens[1:])
        elif self.changes_in_place(tokens):
            raise _change(spelled(tokens))
        elif has(tokens, "=", *CHANGES):
            self.declare(tokens)
            return False
        else:
            return self.declare(tokens) and not has(tokens, "{") and not TAP_LIKE.search(spelled(tokens))
        return True

    def takes_fortran(self, first: str, tokens: Tokens) -> bool:
        """Take DATA, DO or IMPLICIT."""
        if first == "data" and has(tokens, "/") and not has(tokens, "="):
            for part in list(data_assignments(tokens, self.scope, self.declared)):
                self.assign(part, tokens[0].line)
        elif first == "do":
            self.forget(split(tokens, "=")[0][-1:], tokens)
        elif first == "implicit":
            for clause in filter(None, split(tokens[1:], ",")):
                self.integer_letters -= (letters := _letters_in(clause[-1]))
                if clause[0].text.lower() == "integer":
                    self.integer_letters |= letters
        else:
            return False
        return True

    def define_type(self, tokens: Tokens) -> None:
        """Take what follows C's `typedef`."""
        if tokens[-1].kind == "name":
            self.scope.macros[tokens[-1].text] = None, tokens[:-1]
        else:
            array = self.with_array_type(target_of(tokens, self.languages))
            self.array_types[array.name] = array

    def changes_in_place(self, tokens: Tokens) -> bool:
        """Whether a statement such as h.append(1) may change a list. A constant that it steps is no longer known."""
        if not self.scope.bindings:
            return False
        words = [token for token in walk(tokens) if token.kind == "name"]
        if has(tokens, "=", *CHANGES):
            is_pointer = tokens[0].kind == "*" and self.languages.must_be("c")
            return self.names_list(words[:1] if is_pointer else [x for x in words if _GIVES.fullmatch(x.text)])
        text = spelled(tokens)
        is_step = has(tokens, "++") or ("--" in text and not self.languages.may_be("plain"))
        if is_step or text.startswith("for "):
            self.forget(list(takewhile(lambda word: word.text != "in", words)), tokens)
        is_change = has(tokens, "++", "!", ">>") or _MUTATES.search(re.sub(r"\".*?\"|'.*?'", "", text))
        return bool(is_change and self.names_list(words)) or text.startswith(("eval(", "exec("))

    def names_list(self, words: Tokens) -> bool:
        """Whether one of some words is a list, or a method of one."""
        return any(self.scope.has_taps(word.text.partition(".")[0]) for word in words)

    def forget(self, words: Tokens, statement: Tokens) -> None:
        """Mark the constants among some words as no longer known."""
        for word in words:
            if self.scope.find(word.text) and not self.scope.has_taps(word.text):
                self.scope.add(Binding(word.line, spelled(statement), word.text, problem="it is changed there"))

    def declare(self, tokens: Tokens) -> bool:
        """Remember the types and sizes that a statement declares, and say whether it does."""
        if not self.languages.must_be("c", "script", "fortran", "verilog", "vhdl") or tokens[0].kind != "name":
            return False
        head, *rest = split(tokens, "::") if self.languages.must_be("fortran") else [tokens]
        parts = [split(part, "=")[0] for part in split(rest[0] if rest else head, ",")]
        words = [*head, TextToken("::", "::", 0)] if rest else []
        first = target_of(words + parts[0], self.languages)
        for part in parts if first.is_declared else ():
            target = replace(target_of(words + part, self.languages), words=first.words, is_declared=True)
            self.declared[self.scope.key(target.name)] = target
        return first.is_declared

    def directive(self, tokens: Tokens) -> None:
        """Take a line of C's preprocessor."""
        if undefined := re.fullmatch(r"\s*+#undef (\w++).*", tokens[0].raw):
            if not self.has_branched:
                self.scope.macros.pop(undefined[1], None)
        elif "define" not in tokens[0].raw.partition("\n")[0] or "if" in tokens[0].raw:
            self.has_branched = True
        elif len(tokens) > 2 and tokens[1].kind == "name":
            name, body, line = tokens[1], tokens[2:], tokens[0].line
            if body[0].kind == "(" and not body[0].gap:
                self.scope.macros[name.text] = list(map(spelled, split(body[0].inner, ","))), body[1:]
                return
            is_again = self.scope.macros.pop(name.text, None) is not None
            self.assign(Assignment(Target(name.raw, name.text), "=", body), line)
            if not (is_again and self.has_branched):
                self.scope.macros[name.text] = None, body

    def assign(self, part: Assignment, line: int) -> Binding | None:
        """Run an assignment."""
        target, tokens = self.with_array_type(part.target), _as_list(part.value)
        entries = keyed(tokens, target, self.languages) if tokens else None
        if entries is not None:
            for entry in entries:
                self.assign(_within(entry, target), line)
            return None
        if tokens and part.operator in CHANGES:
            own = TextToken("name", target.name, line, text=target.name)
            operator = TextToken(part.operator[:-1], part.operator[:-1], line)
            tokens = [own, operator, replace(bracketed(tokens), kind="(", closer=")")]
        self.scope.used = []
        binding = Binding(line, part.text, target.name or target.label, label=target.label)
        try:
            binding.value = self.typed_value(tokens, self.declaration(target))
        except InputError as error:
            self.check_failure(part, tokens, error)
            binding.problem = str(error)
        if isinstance(binding.value, Items) and not self.languages.may_be("plain") and _is_zeros(binding.value):
            binding.value, binding.problem, binding.in_number = None, "it holds only zeros", True
            self.skipped.note(line, part.text)
        if isinstance(binding.value, Items) and (len(binding.value.values) > 1 or _is_array(target, binding.value)):
            self.bind_list(binding, binding.value, target, tokens)
        else:
            self.bind_number(binding, part)
        return binding

    def typed_value(self, tokens: Tokens, declared: Target) -> Value:
        """A value as a name holds it. Fortran gives a type to a name that has none, by its first letter."""
        if self.scope.macros:  # a type may have a name of its own
            words = spelled(self.scope.expanded(tokens_of(declared.words, self.languages, [])))
            declared = replace(declared, words=words, is_declared=declared.is_declared or bool(NumberType.named(words)))
        to = declared.number_type(self.languages)
        if to is not None or not declared.name or not self.languages.must_be("fortran"):
            return evaluate(tokens, self.scope, to)
        if declared.name[0].lower() not in self.integer_letters or not declared.name.isidentifier():
            return evaluate(tokens, self.scope, NumberType())
        value = evaluate(tokens, self.scope)
        numbers = [Draft().approximate(scalar.text) for scalar in Items([value]).scalars()]
        if not any(number.imag or number.real % 1 for number in numbers):
            return evaluate(tokens, self.scope, NumberType(is_integer=True)) if isinstance(value, Scalar) else value
        if all(abs(number) >= 1 for number in numbers if number):
            raise InputError(f"Fortran may take {quoted(declared.name)} for an integer: declare it REAL or INTEGER")
        if (
            note := f"{quoted(declared.name)} was read as REAL, but as an implicit integer it holds 0"
        ) not in self.scope.notes:
            self.scope.notes.append(note)
        return value

    def check_failure(self, part: Assignment, tokens: Tokens, error: InputError) -> None:
        """Refuse a value that is not understood, if taps may be lost with it."""
        if self.scope.has_taps(part.target.name) and not self.is_new_tap(part.target):
            raise _change(part.text) from None
        check_not_taps(part, tokens, self.scope, error)
        if lists_in(tokens, self.scope):
            self.skipped.note(tokens[0].line, part.text)

    def is_new_tap(self, target: Target) -> bool:
        """Whether a target is one more of some taps that are given one by one."""
        binding = self.scope.find(target.name)
        return bool(target.subscripts) and not (binding and isinstance(binding.value, Items))

    def bind_number(self, binding: Binding, part: Assignment) -> None:
        """Bind a number, or a name whose value is not known."""
        target = part.target
        binding.value = binding.value and scalar_of(binding.value)
        for used in self.scope.used:
            used.in_number = True
        if self.scope.has_taps(target.name) and not self.is_new_tap(target):
            raise _change(part.text)
        if not target.subscripts or target.is_declared:
            binding.name, binding.index = stem_and_index(binding.name)
            if self.has_branched and self.scope.find(binding.name, binding.index):
                binding.value, binding.problem = None, "it is changed in a loop or a branch"
            self.scope.add(binding)
            return
        whole = self.scope.find(target.name)
        for stem, index in self.places(target):
            if whole and whole.value is None and index is not None and not _takes_tap(whole, index, binding.value):
                raise _change(part.text)
            self.scope.add(replace(binding, name=stem, index=index, is_subscripted=True))

    def places(self, target: Target) -> Iterator[tuple[str, int | None]]:
        """The filter and the index of a target such as h[0][3], or both of h(±1)."""
        *outer, last = target.subscripts[:: -1 if self.languages.must_be("fortran") else 1]
        stem = target.name + "".join(f"[{spelled(subscript)}]" for subscript in outer)
        is_pair = bool(last) and last[0].kind == "±"
        try:
            index = integer(last[is_pair:], self.scope)
        except InputError:
            if self.scope.has_taps(stem) or "." in spelled(last):
                raise InputError(f"{quoted(target.label)} changes a list, at a place that is not known") from None
            yield target.label, None
            return
        yield from ((stem, power) for power in ({index, -index} if is_pair else {index}))

    def bind_list(self, binding: Binding, items: Items, target: Target, tokens: Tokens) -> None:
        """Bind a list. Those that it is made of are no filters of their own any more, unless it only gathers them."""
        binding.value = self.placed(binding, items, target)
        if TAP_LIKE.search(target.label.removesuffix(target.name)):
            self.skipped.add(binding.line, target.label)
        if has_role(target.name) or (target.name and not has_role(binding.label)):
            binding.label = target.name
        if self.scope.has_taps(binding.name) and binding.name != "ans" and not self.rescales(binding, tokens):
            return
        uses_lists = any(isinstance(used.value, Items) for used in self.scope.used)
        if uses_lists and not items.is_flat and not has_numbers(tokens):
            if self.scope.has_taps(binding.name):
                raise _change(binding.text)
            binding.in_list = True
        else:
            self.consume(binding)
        self.scope.add(binding)

    def placed(self, binding: Binding, items: Items, target: Target) -> Items:
        """A list in the shape and the order of its declaration. A row such as h[1] keeps that as its name."""
        declared = self.declaration(target)
        if _is_range(target.subscripts):
            return shaped(items, target, self.scope)
        is_part = not target.is_declared and any(spelled(part) != ":" for part in target.subscripts)
        has_step = any(len(split(part, ":")) > 2 or has(part, "::") for part in target.subscripts)
        if is_part and (has_step or self.scope.has_taps(target.name)):
            raise _change(binding.text)
        if is_part and any(map(has_numbers, target.subscripts)):
            binding.name = target.label
            return items
        if self.runs_down(declared.words):
            self.scope.notes.append(f"the indices of {quoted(target.name)} run down, so its first tap is its last item")
            return replace(items, values=items.values[::-1])
        return shaped(items, declared, self.scope) if declared.is_declared else items

    def runs_down(self, words: str) -> bool:
        """Whether the type of an array in VHDL lists its items from the highest index down."""
        name = re.match(r"\w*+", words.lower())
        defined = self.declared.get(name[0] if name else "", Target(""))
        is_bits = re.match(r"(?i)(?:un)?signed|std_logic", words)
        return self.languages.must_be("vhdl") and not is_bits and " downto " in f"{words} {defined.words}".lower()

    def declaration(self, target: Target) -> Target:
        """The declaration of a target's name, or else the target itself."""
        return target if target.is_declared else self.declared.get(self.scope.key(target.name), target)

    def with_array_type(self, target: Target) -> Target:
        """A target whose type is an array of `typedef`, with that array's sizes after its own."""
        array = self.array_types.get(target.words.rpartition(" ")[2])
        if array is None:
            return target
        return replace(target, words=array.words, subscripts=target.subscripts + array.subscripts, is_declared=True)

    def rescales(self, binding: Binding, tokens: Tokens) -> bool:
        """Whether a list's new value is to replace its old one. Decimals are not divided by their own sum or norm."""
        if not any(self.scope.key(used.name) == self.scope.key(binding.name) for used in self.scope.used):
            raise InputError(f"{quoted(binding.name)} is given twice: keep one")
        old = self.scope.value(binding.name)
        is_same = isinstance(old, Items) and isinstance(binding.value, Items) and old.values == binding.value.values
        is_decimal = isinstance(old, Items) and any(re.search(r"\.\d{4}", x.text) for x in old.scalars())
        if is_same and is_decimal and re.search(r"\b(?:sum|norm)\(", spelled(tokens)):
            self.skipped.note(binding.line, binding.text)
            return False
        if self.has_branched:
            raise _change(binding.text)
        return True

    def consume(self, binding: Binding) -> None:
        """Mark what a new list is made of. A list stays a filter if only single taps of it were taken."""
        for used in self.scope.used:
            sides = side_of(used.label), side_of(binding.label)
            if isinstance(used.value, Items) and all(sides) and sides[0] != sides[1]:
                continue
            if isinstance(used.value, Items) and has_role(used.label) and not has_role(binding.label):
                binding.label = used.label
            used.in_list = True

    def lists(self) -> list[Binding]:
        """The lists that no other has used, and the taps that were given one by one as lists."""
        found = [x for x in self.scope.bindings if isinstance(x.value, Items) and not x.in_list]
        families = list(self.scope.families())
        for name, run in groupby(families, lambda taps: taps[0].name.partition("[")[0]):
            found += _as_lists(name, list(run))
        for tap in chain(*families):
            tap.in_list = True
        for named in self.unused():
            with reading(f"line {named.line}"):
                if (
                    families
                    and isinstance(named.value, Scalar)
                    and TAP_LIKE.search(named.value.text)
                    and not is_summary(named.name)
                ):
                    raise InputError(f"{quoted(named.text)} may be one more tap: give it an index, or put # before it")
                (self.skipped.note if named.value else self.skipped.add)(named.line, named.text)
        return found

    def unused(self) -> list[Binding]:
        """The numbers that are no taps, and that no tap uses."""
        return [x for x in self.scope.bindings if not (x.in_list or x.in_number or isinstance(x.value, Items))]


def _as_lists(name: str, rows: list[list[Binding]]) -> list[Binding]:
    """The lists of named taps. Those of h(1, 1), h(2, 1), ... are the columns of a tall matrix, and not its rows."""
    lists = [Binding(taps[0].line, "", taps[0].name, value=listed(taps), label=taps[0].name) for taps in rows]
    if len(rows) <= len(rows[0]) or len({tuple(tap.index for tap in taps) for taps in rows}) > 1:
        return lists
    places = [re.fullmatch(r".*\[ ?(-?\d{1,9}) ?\]", taps[0].name) for taps in rows]
    columns = [
        [replace(tap, name=name, index=int(place[1])) for tap, place in zip(column, places) if place]
        for column in zip(*rows)
    ]
    return (
        [Binding(taps[0].line, "", name, value=listed(taps), label=name) for taps in columns] if all(places) else lists
    )


def _letters_in(group: TextToken) -> set[str]:
    """The letters of Fortran's (A-H, K)."""
    ranges = re.findall(r"([a-z])(?: ?- ?([a-z]))?", spelled(group.inner).lower())
    return {chr(code) for low, high in ranges for code in range(ord(low), ord(high or low) + 1)}


def _change(statement: str) -> InputError:
    return InputError(f"{quoted(statement)} changes a list: give the taps as they are after it")


def _takes_tap(array: Binding, index: int, tap: Value | None) -> bool:
    """Whether an array was made of zeros that can hold a tap. A negative index may count from its end."""
    is_cut = re.search(r"dtype ?= ?\S*int", array.text) and isinstance(tap, Scalar) and not tap.is_integer
    return index >= 0 and not is_cut and _ALLOCATES.search(array.text) is not None


def _as_list(value: Tokens) -> Tokens:
    """A value with brackets round it if commas part it, and for Maple's <...>; and no full stop after it."""
    while value and value[-1].kind in (".", ",", ";", ":", "|"):
        value = value[:-1]
    if len(value) > 2 and (value[0].kind, value[-1].kind) == ("<", ">"):
        value = value[1:-1]
    return [bracketed(value)] if has(value, ",") else value


def _within(entry: Assignment, owner: Target) -> Assignment:
    """An entry of a dictionary, named after the dictionary too if that names a side or a band."""
    if entry.target.subscripts or not has_role(owner.name) or stem_and_index(entry.target.name)[1] is not None:
        return entry
    name = f"{owner.name} {entry.target.name}"
    return replace(entry, target=Target(name, name))


def _is_zeros(items: Items) -> bool:
    return all(re.fullmatch(r"0\.?0*+", scalar.text) for scalar in items.scalars())


def _is_array(target: Target, only: Items) -> bool:
    """Whether brackets round one value make a list of it, and do not only group the number of a tap."""
    is_tap = not target.is_declared and (target.subscripts or stem_and_index(target.name)[1] is not None)
    return not is_tap or len(list(only.scalars())) > 1


def _is_range(subscripts: list[Tokens]) -> bool:
    return len(subscripts) == 1 and len(ends := split(subscripts[0], ":")) == 2 and all(ends)
