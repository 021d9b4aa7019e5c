"""The grammar: text to a postfix program, with no recursion, so that length and depth cost no stack."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from .._base.errors import InputError, ParseError
from .._base.limits import check_limit
from .tokens import Token, decimal_value, syntax_error, tokenize


class Instruction(NamedTuple):
    """One instruction of a stack machine.

    "number" and "name" push `argument`; "sum" adds the top `argument` values; "neg" and "sqrt" take one
    value; "*", "/", "^" and "radical" (index, radicand) take two. "root" holds the programs of its
    polynomial and its point as `argument`, and "circular" a function's name and the program of its angle.
    """

    operation: str
    argument: Any
    position: int


@dataclass(frozen=True)
class Expression:
    """A text's program, and the programs of the names that its trailing clause binds."""

    text: str
    program: list[Instruction]
    bindings: list[tuple[Token, list[Instruction]]]


@dataclass(slots=True)
class _Group:
    """An open bracket, or the whole expression."""

    opener: Token | None
    role: str = ""  # what closing it does: a function, "numerator", "denominator", "index", "radical", or nothing
    start: int = 0  # where its steps begin
    comma: int = -1
    terms: int = 1
    waiting: list[Instruction] = field(default_factory=list)


_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_FUNCTIONS = {"sqrt": "sqrt", "Sqrt": "sqrt", "SQRT": "sqrt", "root": "root"}
_CIRCULAR = ("cos", "sin", "tan", "exp")
# How tightly a waiting operator binds. "minus" is the sign of a whole term, "neg" of one factor.
_BINDING = {"minus": 0, "*": 1, "/": 1, "neg": 2, "^": 3, "sqrt": 4, "circular": 4}
_BINARY = {*"+-*/^"}
_STARTS_FACTOR = {"number", "imaginary", "name", "√", "frac", *_CLOSERS}


def check_length(text: str) -> None:
    """Refuse a huge expression by counts alone. Brackets, and a margin, allow for powers of z that do not add taps."""
    if len(text) > 1000:
        check_limit("taps", text.count("z") - text.count("(") - 1000, "a sum of {} powers of z or more")
        check_limit("operators", sum(map(text.count, "+-−*/^(")), "an expression with {} operators")


def read_expression(text: str) -> Expression:
    """Parse a text. A leading `a(z) =` and a final full stop, comma or semicolon are dropped."""
    if not isinstance(text, str):
        raise InputError(f"an expression must be text, not {type(text).__name__}")
    check_length(text)
    tokens = tokenize(text.rstrip().removesuffix("."))
    while len(tokens) > 1 and tokens[-2].kind in (";", ","):
        del tokens[-2]
    if len(tokens) == 1:
        raise ParseError("the expression is empty")
    reader = _ExpressionReader(text, tokens)
    reader.skip_label()
    program, bindings = reader.expression(), []
    while reader.take().kind != "end":
        name, equals = reader.take(), reader.take()
        if name.kind != "name" or equals.kind != "=":
            raise syntax_error(text, name.start, "expected `name = value` in the `where` clause")
        bindings.append((name, reader.expression()))
    return Expression(text, program, bindings)


class _ExpressionReader:
    def __init__(self, text: str, tokens: list[Token]):
        self.text, self.place = text, 0
        self.tokens = tokens + tokens[-1:] * 3  # no rule reads further past the end
        self.steps: list[Instruction] = []
        self.groups: list[_Group] = []
        self.in_clause = False
        self.bound = {name.text for name, after in pairwise(tokens[1:]) if after.kind == "="} if "=" in text else set()

    def take(self) -> Token:
        self.place += 1
        return self.tokens[self.place - 1]

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[self.place + ahead]

    def error(self, token: Token, problem: str) -> ParseError:
        return syntax_error(self.text, token.start, problem)

    def skip_label(self) -> None:
        for place, token in enumerate(self.tokens[:12]):
            if token.kind == "=" and self.tokens[0].kind == "name" and self.tokens[0].text != "z":
                self.place = place + 1
            if token.kind not in ("name", "number", "(", ")", "[", "]", "{", "}") or token.text == "where":
                return

    def expression(self) -> list[Instruction]:
        """Read up to the end of the text, `where`, or the separator of two bindings."""
        self.steps, self.groups = [], [_Group(None)]
        wants_operand = True
        while True:
            token = self.tokens[self.place]
            if wants_operand:
                self.place += 1
                wants_operand = not self.operand(token)
            elif token.kind not in _BINARY and (token.kind == "end" or self.separates(token)):
                break
            else:
                wants_operand = self.operator(token)
        opener = self.groups[-1].opener
        if opener is not None:
            raise self.error(opener, f"this {opener.kind} is never closed")
        self.close_sum(token)
        self.in_clause = True
        return self.steps

    def separates(self, token: Token) -> bool:
        if self.in_clause:
            return token.kind in (";", ",") and len(self.groups) == 1
        return token.kind == "name" and token.text == "where"

    def operand(self, token: Token) -> bool:
        """Take a token where a value must start. True if the value is complete."""
        kind = token.kind
        if kind in ("number", "imaginary"):
            self.steps.append(Instruction("number", decimal_value(token.text), token.start))
            if kind == "imaginary":
                self.steps += [Instruction("name", "i", token.start), Instruction("*", None, token.start)]
            return True
        if kind == "name":
            return self.name_or_function(token)
        if kind in _CLOSERS:
            self.open(token, "")
        elif kind == "frac":
            self.split_digits(2)
            self.open(self.take(), "numerator")
        elif kind == "√" and token.text != "√" and self.peek().kind == "[":
            self.open(self.take(), "index")
        elif kind in ("√", "-"):
            self.wait(Instruction("sqrt" if kind == "√" else "neg", None, token.start))
        elif kind != "+":
            found = "the end" if kind == "end" else repr(token.text)
            raise self.error(token, f"expected a number, a name or a bracket, but found {found}")
        return False

    def name_or_function(self, token: Token) -> bool:
        """Take a name where a value must start. True unless it is a function's, whose argument is to come."""
        if token.text in _FUNCTIONS:
            self.open(self.take(), _FUNCTIONS[token.text])
        elif not (function := self.circular(token)):
            self.steps.append(Instruction("name", token.text, token.start))
            return True
        elif self.peek().kind == "frac":
            self.wait(Instruction("circular", (function, len(self.steps)), token.start))
        else:
            self.open(self.take(), function)
        return False

    def circular(self, name: Token) -> str | None:
        """The circular function that a name calls, if the text does not bind it. `e^` is exp, and its ^ is taken."""
        if name.text in self.bound:
            return None
        if name.text in ("e", "E") and self.peek().kind == "^" and self.peek(1).kind in _CLOSERS:
            self.place += 1
            return "exp"
        return name.text.lower() if name.text.lower() in _CIRCULAR else None

    def call(self, function: str, start: int, position: int) -> None:
        """Make the steps from `start` on the angle of a circular function."""
        if any(step.operation == "circular" for step in self.steps[start:]):
            raise syntax_error(self.text, position, "an angle must be a rational multiple of pi")
        self.steps[start:] = [Instruction("circular", (function, self.steps[start:]), position)]

    def split_digits(self, count: int) -> None:
        r"""Read LaTeX's \frac12 as \frac{1}{2}."""
        token = self.peek()
        if token.kind == "number" and token.text.isdigit() and len(token.text) <= count:
            braced = "".join(f"{{{digit}}}" for digit in token.text)
            self.tokens[self.place : self.place + 1] = [t._replace(start=token.start) for t in tokenize(braced)[:-1]]

    def operator(self, token: Token) -> bool:
        """Take a token that follows a value. True if another value must come next."""
        group, kind = self.groups[-1], token.kind
        if kind in _STARTS_FACTOR:
            self.check_juxtaposition(token)
            self.flush(_BINDING["*"])
            self.wait(Instruction("*", None, token.start))
            return True
        self.place += 1
        if kind in ("+", "-"):
            self.flush(0)
            group.terms += 1
            if kind == "-":
                self.wait(Instruction("minus", None, token.start))
        elif kind in ("*", "/", "^"):
            if group.waiting:
                self.flush(_BINDING[kind] + (kind == "^"))
            self.wait(Instruction(kind, None, token.start))
        elif token.kind == "," and group.role == "root" and group.comma < 0:
            self.close_sum(token)
            group.comma = len(self.steps)
        elif group.opener is not None and token.kind == _CLOSERS[group.opener.kind]:
            return self.close(token)
        else:
            hint = " (a decimal takes a point, not a comma)" if token.kind == "," else ""
            raise self.error(token, f"unexpected {token.text!r}{hint}")
        return True

    def check_juxtaposition(self, token: Token) -> None:
        before = self.peek(-1)
        if token.kind in ("number", "imaginary") and before.kind in ("number", "imaginary"):
            raise self.error(token, "an operator is missing between two numbers")
        pending = [step.operation for step in self.groups[-1].waiting]
        if "/" in pending and not token.spaced and token.kind in ("name", "√") and before.kind == "number":
            raise self.error(token, "a/bc may mean (a/b)*c or a/(b*c): write * or brackets")

    def wait(self, step: Instruction) -> None:
        waiting = self.groups[-1].waiting
        waiting.append(step)
        if len(waiting) > 4:
            check_limit("nesting", len(waiting) - 4, "nesting {} deep or more")

    def flush(self, binding: int) -> None:
        waiting = self.groups[-1].waiting
        while waiting and _BINDING[waiting[-1].operation] >= binding:
            step = waiting.pop()
            if step.operation == "circular":
                self.call(step.argument[0], step.argument[1], step.position)
            else:
                self.steps.append(Instruction("neg", None, step.position) if step.operation == "minus" else step)

    def close_sum(self, token: Token) -> None:
        self.flush(0)
        group = self.groups[-1]
        if group.terms > 1:
            self.steps.append(Instruction("sum", group.terms, token.start))
        group.terms = 1

    def open(self, token: Token, role: str) -> None:
        if token.kind not in _CLOSERS:
            raise self.error(token, "expected an opening bracket")
        if role == "root" and any(group.role == "root" for group in self.groups):
            raise self.error(token, "root(P, A) takes a rational polynomial and a decimal, not another root")
        check_limit("nesting", len(self.groups), "nesting {} deep or more")
        self.groups.append(_Group(token, role, len(self.steps)))

    def close(self, token: Token) -> bool:
        self.close_sum(token)
        group = self.groups.pop()
        position = (group.opener or token).start
        if group.role in ("numerator", "index"):
            if group.role == "numerator":
                self.split_digits(1)
            self.open(self.take(), "denominator" if group.role == "numerator" else "radical")
            return True
        if group.role == "root":
            if group.comma < 0:
                raise self.error(token, "root takes a polynomial in x and a decimal, as in root(x^3 - 2, 1.26)")
            programs = self.steps[group.start : group.comma], self.steps[group.comma :]
            self.steps[group.start :] = [Instruction("root", programs, position)]
        elif group.role in _CIRCULAR:
            self.call(group.role, group.start, position)
        elif group.role:
            self.steps.append(Instruction("/" if group.role == "denominator" else group.role, None, position))
        return False
