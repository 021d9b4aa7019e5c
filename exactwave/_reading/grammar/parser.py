"""The grammar of values. It evaluates as it parses, and runs no code.

value    := operand (operator operand)*          with the usual precedence; a product may have no sign
operand  := ("-" | "+" | "√" | cast) operand | primary postfix*
primary  := number | word | string | name | name brackets | "(" value ")" | list
postfix  := "'" | ".'" | "." method | superscript | "_{[" first "," last "]}"
"""

import re
from dataclasses import replace

from numfield import InputError

from ..layout.cells import quoted
from ..scanning.languages import PLAIN
from ..scanning.tokens import OPENERS, TextToken, Tokens, has, spelled, split, tokens_of
from .arithmetic import Arithmetic
from .cells import FRACTIONS, by_space, is_plain
from .concatenation import list_in
from .functions import CONSTANTS, by_method, called, is_maker
from .names import Scope
from .values import (
    ATOM,
    ONE,
    PRODUCT,
    Items,
    NumberType,
    Scalar,
    Value,
    combined,
    conjugate,
    mapped,
    scalar_of,
    transposed,
)
from .words import word_of

_SHIFT, _SUM, _PRODUCT, _FRACTION, _SIGN, _POWER = range(1, 7)
_BINDING = {"<<": _SHIFT, ">>": _SHIFT, "+": _SUM, "-": _SUM, "^": _POWER} | dict.fromkeys(
    ["*", "/", "//", "%"], _PRODUCT
)
_JULIA_BINDING = _BINDING | dict.fromkeys(["<<", ">>", "//"], _FRACTION)
_END = TextToken("end", "", 0)
_NO_NUMBER = re.compile(r"(?i)[-+]?(?:nan|inf|infinity|n/?a|null|none|#[a-z/0]+[!?]?)")


def evaluate(tokens: Tokens, scope: Scope, to: NumberType | None = None, rules: Arithmetic | None = None) -> Value:
    """The value of some tokens, as a type holds it if one is declared."""
    rules = rules or Arithmetic(scope.languages, scope.notes)
    rules.wants_integer = bool(to and to.is_integer)
    try:
        value = _ValueParser(scope, rules, bool(to and to.is_complex)).whole(scope.expanded(tokens))
    except RecursionError:
        raise InputError("the text is nested too deeply") from None
    if isinstance(value, Items) and value.doubt:
        raise InputError(value.doubt)
    rules.finish()
    return value if to is None else rules.cast(value, to)


def integer(tokens: Tokens, scope: Scope) -> int:
    """The value of a size or a subscript."""
    rules = Arithmetic(scope.languages, [], wants_integer=True)
    return scalar_of(_ValueParser(scope, rules, False).whole(scope.expanded(tokens))).whole()


def is_no_number(text: str) -> bool:
    """Whether a text is what programs print in place of a number."""
    return _NO_NUMBER.fullmatch(text) is not None


class _ValueParser:
    def __init__(self, scope: Scope, rules: Arithmetic, pairs_are_complex: bool):
        self.scope, self.rules, self.languages = scope, rules, scope.languages
        self.pairs_are_complex = pairs_are_complex
        self.rest: Tokens = []  # the next token is last
        self.last = _END
        self.depth = 0  # of lists within each other

    def whole(self, tokens: Tokens) -> Value:
        """The value of all of some tokens."""
        if len(tokens) == 1 and tokens[0].kind == "number":
            return self.number(tokens[0])
        if len(tokens) == 2 and tokens[0].kind == "-" and tokens[1].kind == "number":
            return -self.number(tokens[1])
        if len(tokens) < 6 and is_no_number(text := spelled(tokens)):
            raise InputError(f"{text} is not a number")
        if has(tokens, "<<", ">>"):
            self.rules.check_shifts(tokens)
        outer, self.rest = self.rest, [token for token in reversed(tokens) if token.kind != "newline"]
        value = self.value(0)
        if self.rest:
            raise self.unexpected(self.peek(), isinstance(value, Items))
        self.rest = outer
        return value

    def peek(self) -> TextToken:
        return self.rest[-1] if self.rest else _END

    def take(self) -> TextToken:
        if not self.rest:
            return _END
        self.last = self.rest.pop()
        return self.last

    def unexpected(self, token: TextToken, is_after_list: bool = False) -> InputError:
        if token.kind in ("...", ".."):
            return InputError("... stands for taps that were left out: print them all")
        if token is _END:
            return InputError(
                f"a number is missing after {quoted(self.last.raw)}" if self.last.raw else "a number is missing"
            )
        cause = ", and is more than a list times a number" if is_after_list else ""
        return InputError(f"{quoted(spelled([token]))} is not understood{cause}: give the taps as they are")

    def value(self, least: int) -> Value:
        """Operands, and the operators between them that bind more tightly than `least`."""
        left = self.operand()
        binding = _JULIA_BINDING if self.languages.must_be("julia") else _BINDING
        previous = ""
        while True:
            token = self.peek()
            if token.kind == "^" and least < _POWER:
                left = self.power(left)
            elif binding.get(token.kind, 0) > least:
                self.take()
                right = self.value(binding[token.kind])
                left = self.rules.applied(left, token.kind, right, " " if token.gap else "")
            elif least < _PRODUCT and self.is_juxtaposed(token, left, previous):
                left = self.rules.applied(_unwhole(left), "*", self.value(_PRODUCT))
            else:
                return left
            previous = token.kind

    def is_juxtaposed(self, token: TextToken, left: Value, previous: str) -> bool:
        """Whether a token starts a factor that has no * before it, given the operator that was applied last."""
        if token.kind not in ("name", "√", *OPENERS) or (isinstance(left, Items) and len(left.values) > 1):
            return False
        is_in_doubt = previous == "/" or (previous == "^" and self.languages.may_be("julia"))
        if is_in_doubt and not token.gap and token.kind in ("name", "√") and self.last.kind == "number":
            raise InputError(f"a{previous}bc may mean (a{previous}b)*c or a{previous}(b*c): write * or brackets")
        return self.languages.may_be("plain", "mathematica", "julia")

    def power(self, base: Value) -> Value:
        sign = self.take()
        if self.peek().kind == "{":
            self.rest[-1] = _in_round_brackets(self.peek())
        if sign.raw == "^" and self.languages.must_be("c", "script", "python", "verilog"):
            raise InputError("^ is no power in this language: write the number, or a shift")
        if isinstance(base, Items) and re.fullmatch(r"\(?(?:T|\\top)\)?", spelled(self.rest[::-1])):
            self.rest.clear()
            return transposed(base)
        is_negative = self.peek().kind in ("+", "-") and self.take().kind == "-"
        is_from_the_right = self.languages.must_be("fortran", "python", "julia", "r", "mathematica")
        exponent = scalar_of(self.value(_SIGN if is_from_the_right else _POWER))
        if self.peek().kind == "^":
            raise InputError("languages differ on the order in a^b^c: put in brackets")
        return self.rules.applied(scalar_of(base), "^", -exponent if is_negative else exponent)

    def operand(self) -> Value:
        token = self.take()
        if token.kind in ("+", "-"):
            if self.languages.must_be("verilog") and has(self.rest[-2:-1], "^"):
                raise InputError("Verilog takes the sign before the power: put in brackets")
            value = self.value(_SIGN)
            return value if token.kind == "+" else _negated(value)
        if token.kind == "√":
            return Scalar(f"sqrt({scalar_of(self.primary(self.take())).text})")
        if token.kind in ("'", "&") and self.peek().kind in ("{", "["):  # SystemVerilog's array, and Rust's slice
            return self.operand()
        if token.kind == "(" and (to := self.cast_in(token)):
            return self.rules.cast(self.cast_operand(to), to)
        return self.postfixed(self.primary(token))

    def cast_in(self, group: TextToken) -> NumberType | None:
        is_words = all(token.kind in ("name", "[") for token in group.inner)
        return NumberType.named(spelled(group.inner)) if is_words and self.rest else None

    def cast_operand(self, to: NumberType) -> Value:
        outer, self.rules.wants_integer = self.rules.wants_integer, self.rules.wants_integer or to.is_integer
        value = self.value(_SIGN)
        self.rules.wants_integer = outer
        return value

    def primary(self, token: TextToken) -> Value:
        if token.kind == "number":
            return self.with_coefficient(self.number(token))
        if token.kind == "word" or (token.kind == "string" and self.languages.must_be("vhdl")):
            return word_of(token.raw, self.languages)
        if token.kind == "string":
            return self.string(token)
        if token.kind in FRACTIONS:
            return Scalar(FRACTIONS[token.kind], PRODUCT)
        if token.kind == "name":
            return self.named(token)
        if token.kind == "[" and not token.inner and self.peek().kind == "name":  # Go's []float64{...}
            return self.named(self.take())
        if token.kind in OPENERS:
            return self.brackets(token)
        raise self.unexpected(token)

    def string(self, token: TextToken) -> Value:
        """The value that a string spells. In a program it is one number, and any other string is just text."""
        if token.raw[0] == "'" and self.languages.must_be("c"):
            raise InputError(f"{quoted(token.text)} is a character in C: leave out the quotes")
        plain = Scope(PLAIN, self.scope.notes)
        value = evaluate(tokens_of(token.text, PLAIN, plain.notes, token.line), plain)
        return value if self.languages.may_be("plain") else scalar_of(value)

    def number(self, token: TextToken) -> Scalar:
        text, is_integer = token.text, token.text.isdigit()
        if is_integer and text[0] == "0" and len(text.lstrip("0")) > 1 and not set(text) & {"8", "9"}:
            if self.languages.must_be("c"):
                return word_of(f"0o{text}", self.languages)
            if self.languages.may_be("c", "script"):
                raise InputError(f"{text[:40]} is octal in C, and decimal elsewhere: leave out its leading 0")
        return Scalar(text, ATOM, is_integer, "float32" if token.is_single else None)

    def with_coefficient(self, number: Scalar) -> Value:
        """A number, with an imaginary unit after it; or in Julia with any factor, which then binds before a /."""
        after = self.peek()
        if after.gap or after.kind not in ("name", "√", "("):
            return number
        is_unit = after.text in ("j", "J") or (after.text in ("i", "im") and not self.languages.may_be("plain"))
        is_unit = is_unit or (after.text == "i" and self.scope.find("i") is not None)
        if self.languages.must_be("julia"):
            return self.rules.applied(number, "*", self.value(_SIGN))
        if is_unit:
            self.take()
            return combined(number, "*", Scalar("i"))
        return number

    def postfixed(self, value: Value) -> Value:
        while (token := self.peek()) is not _END:
            if token.kind in ("'", ".'"):
                value = transposed(conjugate(value) if token.kind == "'" else value)
                value = replace(value, may_repeat=False) if isinstance(value, Items) else value
            elif token.kind == "raised":
                if re.search(r"\.\d{4}", self.last.raw):
                    raise InputError(f"{self.last.raw}{token.raw} may have a power or a footnote's mark: write ^")
                value = combined(scalar_of(value), "^", Scalar.of(int(token.text[:12])))
            elif token.kind == "°":
                value = Scalar(f"({scalar_of(value).text})*pi/180", PRODUCT)
            elif token.kind == "." and len(self.rest) > 1:
                self.take()
                value = self.methods(value, self.take().text)
                continue
            elif token.text == "_" and isinstance(value, Items):
                self.take()
                value = self.on_support(value, self.peek())
            else:
                break
            self.take()
        return value

    def methods(self, value: Value, names: str) -> Value:
        arguments = spelled(self.take().inner) if self.peek().kind == "(" else ""
        for name in names.split("."):
            value = by_method(value, name, arguments, self.rules)
        return value

    def on_support(self, items: Items, group: TextToken) -> Items:
        found = re.fullmatch(r"\{ ?\[ ?(-?\d{1,9}) ?, ?(-?\d{1,9}) ?\] ?\}", spelled([group]))
        if found is None:
            raise self.unexpected(group, is_after_list=True)
        if int(found[2]) - int(found[1]) + 1 != len(items.values):
            raise InputError(f"a list on [{found[1]}, {found[2]}] has {len(items.values)} taps")
        return replace(items, start=int(found[1]))

    def named(self, token: TextToken) -> Value:
        name, after = token.text, self.peek()
        if name == "new" and after.kind == "name":
            return self.new_array()
        if (item := self.subscripted(name, after)) is not None:
            self.take()
            return item
        is_call = after.kind == "(" and self.languages.must_be("r")  # even where c names a number too
        if not is_call and (value := self.constant(name)) is not None:
            return value
        if name in ("e", "E") and after.kind == "^":
            self.take()
            return Scalar(f"exp({scalar_of(self.primary(_in_round_brackets(self.take()))).text})")
        owner, _, methods = name.partition(".")
        if methods and self.scope.has_taps(owner):
            return self.methods(self.constant(owner) or ONE, methods)
        if after.kind not in (*OPENERS, "!") and not (after.kind == "string" and not after.gap):
            raise InputError(f"{quoted(name)} is not a number, and no name that the text defines")
        return self.constructed(token)

    def new_array(self) -> Value:
        if [token.kind for token in self.rest[:-1]] == ["["]:
            raise InputError("a new array has no taps yet")
        return self.constructed(self.take())

    def constant(self, name: str) -> Value | None:
        """The value that a text gives a name, or else its usual one. However π is computed, it is π."""
        value = None if CONSTANTS.get(name) == "pi" and self.means_pi(name) else self.scope.value(name)
        if value is not None:
            return _grouped(value)
        return Scalar(CONSTANTS[name]) if name in CONSTANTS else None

    def means_pi(self, name: str) -> bool:
        binding = self.scope.find(name)
        return not (binding and isinstance(binding.value, Scalar)) or binding.value.text.startswith("3.141592")

    def index(self, group: TextToken) -> int:
        return integer(group.inner, self.scope)

    def subscripted(self, name: str, group: TextToken) -> Value | None:
        """An item of a list, or a tap that was given by itself; None if the name is neither's."""
        if name.endswith("_") and group.kind == "{" and not self.scope.has_taps(name):  # LaTeX's h_{3}
            return self.scope.value(name[:-1], self.index(group))
        if group.kind not in OPENERS or not self.scope.has_taps(name):
            return None
        if spelled(group.inner) == ":":
            return self.scope.value(name)
        return self.scope.item(name, self.index(group), group.kind)

    def constructed(self, token: TextToken) -> Value:
        """A call, or a list after the name of its type."""
        name = token.text
        if self.peek().kind == "!":
            self.take()
        if name == "float" and [token.kind for token in self.rest] == ["(", "["]:  # a shader's float[3](...)
            self.take()
            return self.brackets(self.take())
        while self.is_at_part_of_type():
            self.take()
        group = self.take()
        is_typed_list = is_maker(name.partition("<")[0]) or (name == "Rational" and self.languages.must_be("julia"))
        if group.kind == "{" and not is_typed_list:
            raise self.unexpected(token, is_after_list=True)
        if group.kind in ("{", "[") and is_typed_list:
            to = NumberType.named(name)
            items = replace(self.listed(group), may_repeat=False)
            return items if to is None else self.rules.cast(items, to)
        return self.call(token, group)

    def is_at_part_of_type(self) -> bool:
        """Whether the next brackets are the size in new double[4]{...}, or the parameter in Vector{Float64}(...)."""
        if len(self.rest) < 2 or self.peek().kind not in ("{", "["):
            return False
        group, after = self.peek(), self.rest[-2]
        return after.kind in OPENERS and (not group.inner or "{" in (group.kind, after.kind))

    def call(self, token: TextToken, group: TextToken) -> Value:
        name = token.raw if token.text == "round" and "Math." in token.raw else token.text
        inner = [group] if group.kind == "string" else [part for part in group.inner if part.kind != "newline"]
        outer = self.rules.wants_integer
        self.rules.wants_integer |= name.lower() in ("int", "integer", "to_signed")
        value = called(name, split(inner, ","), self.whole, self.rules)
        self.rules.wants_integer = outer
        return value

    def brackets(self, group: TextToken) -> Value:
        """A list, or a value that round brackets group."""
        if group.closer[-1] != {"(": ")", "[": "]", "{": "}"}[group.kind] and group.raw + group.closer != "(//)":
            raise InputError(f"a {group.raw} is closed by a {group.closer}")
        if self.only_groups(group):
            return _grouped(self.whole(group.inner))
        if group.kind == "{" and self.languages.must_be("python"):
            raise InputError("braces make a set in Python, which has no order: write the taps in [ ]")
        items = self.listed(group)
        is_pair = len(items.values) == 2 and items.is_flat and group.kind != "["
        is_of_fortran = group.kind == "(" and self.languages.must_be("fortran")
        return _complex(items) if is_pair and (is_of_fortran or (self.pairs_are_complex and self.depth)) else items

    def only_groups(self, group: TextToken) -> bool:
        """Whether brackets hold one value, and no list such as (1, 2, 1) or, in print, (1 2 1)."""
        if group.kind != "(" or has(group.inner, ",", ";"):
            return False
        if len(group.inner) < 3 or not self.languages.may_be("plain"):
            return True
        cells = by_space(group.inner, self.languages)
        return len(cells) < 2 or not all(map(is_plain, cells))

    def listed(self, group: TextToken) -> Items:
        """The list in a pair of brackets."""
        self.depth += 1
        items = list_in(group, self.whole, self.scope)
        self.depth -= 1
        self.last = group
        return items


def _complex(pair: Items) -> Scalar:
    real, imaginary = pair.scalars()
    return Scalar(f"(({real.text})+({imaginary.text})*i)", kind=real.kind)


def _in_round_brackets(token: TextToken) -> TextToken:
    """An exponent whose braces only group it, as LaTeX's do."""
    return replace(token, kind="(", raw="(", closer=")") if token.kind == "{" else token


def _grouped(value: Value) -> Value:
    """A sum keeps its brackets, which show that it is meant as one."""
    if isinstance(value, Scalar) and value.level < PRODUCT:
        return replace(value, text=f"({value.text})", level=ATOM)
    return value


def _unwhole(value: Value) -> Value:
    """A factor with no * after it, which repeats no list."""
    return replace(value, is_integer=False) if isinstance(value, Scalar) else value


def _negated(value: Value) -> Value:
    if isinstance(value, Scalar):
        return -value
    return mapped(replace(value, may_repeat=False), Scalar.__neg__, keeps_factor=True)
