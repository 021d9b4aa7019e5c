"""Reading lifting steps as text: what `lift` prints, or lines such as `d[n] = d[n] - floor((s[n] + s[n+1])/2)`."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

from filterbank._internal import Json
from laurent import Laurent
from numfield import InputError
from numfield._internal import check_limit, import_on_demand

from .draft import Draft, reading
from .layout.cells import quoted
from .scanning.languages import Languages, languages_of

if not import_on_demand(globals()):
    from lifting import Lifting
    from lifting._internal import CONVENTION

    from .grammar.declarations import assignments
    from .grammar.names import Binding, Scope
    from .grammar.parser import evaluate
    from .grammar.steps import HALF, MARK, NOT_LINEAR, Operands, StepArithmetic, StepStatement, check_no_half, step_in
    from .grammar.values import NumberType, Scalar, scalar_of
    from .lifting_file import read_lifting
    from .scanning.tokens import TextToken, Tokens, has, spelled, split, tokens_of

# The lines of prose that `lift` prints. Its costs and other figures are not read.
_HEADER = re.compile(r"(?:(.*): )?\d+ lifting schemes?, (?:exact|correctly rounded to (\d+) digits)")
_SCHEME = re.compile(r"scheme \d+(?:[:,][^=]*)?")
_REMARK = re.compile(r"note:.*|(?:adders|headroom|distance|leak)\s[^=]*|= .* to \d+ digits|Start with s\[n\] = x.*")
_SETTING = re.compile(r"(ends|bits)\s+(\w+)")
_SWAP = re.compile(r"swap|(?:swap\s++)?s, ?d ?= ?d, ?s")
_TITLE = re.compile(r"(?!.*(?:\d[ ,]++-?\d|\w\())[A-Za-z][\w /,():-]{0,100}")
_MAY_BE_STEPS = re.compile(
    r"lifting sch|scheme |swap|ends|bits|(?:[sd]|even|odd|[i-n\d] ?[\])}]|_[i-n])\d? *+[-+*/:<←]?[=←-]"
)
_FLOOR_DIVISION = re.compile(r"[\])] *+// *+(?:\d++|\([\d <*]++\)) *+(?:[-+*);#]|$)", re.MULTILINE)
_OF_MATLAB = re.compile(r"\b(?:LiftingSteps|MaxOrder)\b|^[ \t{]*+'[dp]'[ \t,{}]++\[", re.MULTILINE)
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "←": "=", "÷": "/", "⌊": " floor(", "⌋": ")", "⌈": " ceil(", "⌉": ")"})
_OTHER = {"s": "d", "d": "s"}
_SMALL_LEAK = 0.01
_START = 10_000  # characters that tell whether a text holds steps


def is_lifting_text(text: str) -> bool:
    """Return whether the first statement that names no constant is one of a lifting scheme."""
    start = text[:_START]
    if _OF_MATLAB.search(start):
        raise InputError(
            "MATLAB's print of a lifting scheme is not read: write each step with its coefficients c1, c2, ... and "
            "its highest order m as d += (c1*z^m + c2*z^(m-1) + ...)*s for 'predict' or 'd', and s += (...)*d otherwise"
        )
    if not _MAY_BE_STEPS.search(start):
        return False
    if _HEADER.fullmatch(start.lstrip().partition("\n")[0].strip()):
        return True
    try:
        statements = _statements(start, [])
    except InputError:  # it is cut short, or either reader refuses it
        return re.search(r"^[\w ]*+(?:\[[^\]]{1,9}\] *+)?[-+]=", start, re.MULTILINE) is not None
    for tokens in statements:
        words = spelled(tokens)
        if any(form.fullmatch(words) for form in (_HEADER, _SCHEME, _SETTING, _SWAP)) or step_in(tokens):
            return True
        names_constant = tokens[0].kind == "directive" or has(tokens, "=")
        if not (names_constant or _TITLE.fullmatch(words)) or re.search(r"[\[{]", words):
            break
    return False


def read_lifting_text(text: str) -> Lifting:
    """Read the schemes of a text.

    Steps such as `x[i] += a*(x[i-1] + x[i+1])` change the odd and the even samples by turns. Which come first is told
    by the high band, which only one of the two ways keeps free of a constant.
    """
    check_limit("operators", sum(map(text.count, "\n+*/^(")), "a text with {} lines, brackets and operators")
    notes: list[str] = []
    statements, languages = _statements(text, notes), languages_of(text)
    in_place = next((tokens for tokens in statements if (step := step_in(tokens)) and step.target.is_in_place), None)
    if in_place is None:
        return _SchemeReader(languages, notes).read(statements)
    for parity, word in enumerate(("even", "odd")):
        note = f"the steps were read as changing the {word} samples first, and then the two halves by turns"
        lifting = _SchemeReader(languages, [*notes, note], parity).read(statements)
        if abs(complex(lifting[0].leak)) < _SMALL_LEAK:
            return lifting
    raise InputError(
        f"line {in_place[0].line}: {quoted(spelled(in_place))} does not say which samples it changes: "
        "write x[2n+1] or d[n] for the odd ones, and x[2n] or s[n] for the even"
    )


def _statements(text: str, notes: list[str]) -> list[Tokens]:
    """The statements of a text. A line of `lift`'s prose is one token, and `where` goes before the steps it serves."""
    lines = text.translate(_SPELLINGS).split("\n")
    found: list[Tokens] = []
    for place, line in enumerate(map(str.strip, lines)):
        if _HEADER.fullmatch(line) or _SCHEME.fullmatch(line):
            found.append([TextToken("prose", line, place + 1)])
        elif not _REMARK.fullmatch(line) or (line.startswith("Start") and line != CONVENTION):
            continue
        lines[place] = ""
    code = "\n".join(lines)
    tokens = tokens_of(code, Languages(["python"] if _FLOOR_DIVISION.search(code) else ["plain", "python"]), notes)
    _check_comments(tokens)
    hoisted: list[Tokens] = []
    for statement in split([token for token in tokens if token.kind != "comment"], "newline", ";"):
        head, clause = _cut_at_where(statement)
        if head:
            found += [clause, head]
        else:
            hoisted.append(clause)
    return [*filter(None, hoisted), *sorted(filter(None, found), key=lambda statement: statement[0].line)]


def _check_comments(tokens: Tokens) -> None:
    """Refuse `// K` after a step if K is a constant, since Python divides by it."""
    names = {name.text for name, after in pairwise(tokens) if after.kind == "="}
    for before, comment in pairwise(tokens):
        divisor = re.match(r"// *+\(?(\w++) *+(?:[-+*/)#]|$)", comment.raw)
        if divisor and divisor[1] in names and before.kind in ("name", *"(["):
            raise InputError(f"line {comment.line}: {quoted(comment.raw)} may be a comment or a division: write # or /")


def _cut_at_where(tokens: Tokens) -> tuple[Tokens, Tokens]:
    """A statement, and the constants after its `where`. One that names a root is part of the number."""
    if tokens and tokens[-1].kind in (".", ","):  # of the sentence that it stands in
        tokens = tokens[:-1]
    words = [token.text for token in tokens]
    if "where" not in words[:-1] or "root" in words:
        return tokens, []
    cut, last = words.index("where"), tokens[-1]
    return tokens[:cut], [*tokens[cut + 1 : -1], replace(last, text=last.text.removesuffix("."))]


class _SchemeReader:
    """Gathers the schemes of some statements, as those of a lifting file."""

    def __init__(self, languages: Languages, notes: list[str], parity: int = 0):
        self.languages, self.draft = languages, Draft(notes=notes)
        self.parity = parity  # of the samples that the next step in place changes
        self.scope = Scope(Languages(["plain"]), notes)
        self.scope.add(Binding(0, "", "z", value=Scalar("z")))
        self.table: Json = {}
        self.schemes: list[Json] = []
        self.constants: dict[Binding, bool] = {}  # and whether each comes after a step
        self.names: dict[str, str] = {}  # under which each half was last written

    def read(self, statements: list[Tokens]) -> Lifting:
        """The lifting of all the statements."""
        for tokens in statements:
            with reading(f"line {tokens[0].line}"):
                self.take(tokens)
        used = set(self.scope.used)
        for constant, is_after_steps in self.constants.items():
            if constant not in used and is_after_steps:
                raise InputError(f"line {constant.line}: {_no_step(constant.text)}")
            if constant not in used:
                self.draft.notes.append(f"line {constant.line}: no step uses {quoted(constant.text)}")
        if not all(scheme["steps"] or "scale" in scheme for scheme in self.schemes or [self.scheme]):
            raise InputError("the text has a lifting scheme with no steps: is it cut short?")
        return read_lifting(self.table | {"schemes": self.schemes}, self.draft)

    @property
    def scheme(self) -> Json:
        """The scheme at hand."""
        if not self.schemes:
            self.schemes.append({"steps": []})
        return self.schemes[-1]

    def take(self, tokens: Tokens) -> None:
        """Take a step, a constant, a setting or a heading. Anything else is refused."""
        words = spelled(tokens)
        if (header := _HEADER.fullmatch(words)) and not self.schemes:
            table = {"name": header[1], "exact": header[2] is None, "digits": header[2]}
            self.table = {key: value for key, value in table.items() if value is not None}
        elif _SCHEME.fullmatch(words):
            self.schemes.append({"steps": []})
        elif setting := _SETTING.fullmatch(words):
            self.scheme[setting[1]] = setting[2]
        elif _SWAP.fullmatch(words):
            self.append({"kind": "swap"})
        elif step := step_in(self.scope.expanded(tokens) if tokens[0].kind != "directive" else [], self.parity):
            self.add_step(step)
        elif tokens[0].kind == "directive" or has(tokens, "="):
            self.define(tokens)
        elif _TITLE.fullmatch(words) and not self.scheme["steps"]:
            self.draft.notes.append(f"line {tokens[0].line}, {quoted(words)}, was read as a heading")
        else:
            raise _no_step(words)

    def define(self, tokens: Tokens) -> None:
        """Take a macro, or some `name = value`."""
        words, line = spelled(tokens), tokens[0].line
        found: list[Binding] = []
        if tokens[0].kind == "directive" and len(tokens) > 2 and tokens[2].gap:
            self.scope.macros[tokens[1].text] = None, tokens[2:]
            self.scope.add(macro := Binding(line, words, tokens[1].text))
            found.append(macro)
        for part in assignments(tokens, Languages(["c"])):
            name, is_typed = part.target.name, part.target.is_declared or not part.target.words
            is_plain = name.isidentifier() and is_typed and not part.target.subscripts and part.operator == "="
            if not is_plain or name == "z" or HALF.fullmatch(name):
                raise _no_step(words)
            value = self.constant(part.value, NumberType.named(part.target.words))
            self.scope.add(binding := Binding(line, part.text, name, value=value))
            found.append(binding)
        if not found:
            raise _no_step(words)
        self.constants |= dict.fromkeys(found, bool(self.schemes and self.scheme["steps"]))

    def constant(self, tokens: Tokens, to: NumberType | None = None) -> Scalar:
        """The value of tokens that hold no sample. A number with a root's `where` is in the grammar of `Number`."""
        if any(token.text == "where" for token in tokens):
            return Scalar(spelled(tokens))
        return scalar_of(evaluate(tokens, self.scope, to, StepArithmetic(self.languages, self.draft.notes)))

    def append(self, step: Json) -> None:
        """Add a step to the scheme at hand."""
        if "scale" in self.scheme:
            raise InputError("the scale must come after all steps")
        self.scheme["steps"].append(step)
        check_limit("unknowns", len(self.scheme["steps"]), "a scheme of {} steps or more")

    def add_step(self, step: StepStatement) -> None:
        """Take `half += ...`, `half = half + ...`, or a scaling."""
        half = step.target.half
        own, other = self.filters_of(step)
        self.names[half] = step.target.name
        self.parity ^= step.target.is_in_place
        is_scale = not other and step.operator not in ("+=", "-=")
        kind = "scale" if is_scale else {"d": "predict", "s": "update"}[half]
        if step.kind not in ("", kind):
            raise InputError(f"the line is marked {step.kind}, but it is a step of the kind {kind}")
        if not own.is_monomial or (own != 1 and not is_scale):
            raise InputError(f"a step must keep its own sample as it is, as in {half}[n] = {half}[n] + ...")
        if not is_scale:
            self.append({"kind": kind, "filter": other})
        elif own != 1 or self.scheme["steps"]:  # s[n] = x[2n] only names a half
            self.scheme.setdefault("scale", [Laurent(1), Laurent(1)])[half == "d"] *= own

    def filters_of(self, step: StepStatement) -> tuple[Laurent, Laurent]:
        """The filters of a half and of the other one, whose sum a step makes the new half."""
        if step.operator in ("*=", "/="):
            factor = self.draft.entry(self.constant(step.value).text)
            if not factor.is_monomial:
                raise InputError("a scale must be a non-zero number, times a power of z at most")
            return factor if step.operator == "*=" else 1 / factor, Laurent(0)
        own, other = (part.shift(-step.target.power) for part in self.linear_parts(step))
        if step.operator == "=":
            return own, other
        if own:
            source = _OTHER[step.target.half]
            raise InputError(f"a step must add a filter of {source} alone, such as (1 + z)/2*{source}")
        return Laurent(1), other if step.operator == "+=" else -other

    def linear_parts(self, step: StepStatement) -> tuple[Laurent, Laurent]:
        """The filters that a step's value applies to its own half and to the other one, without its rounding."""
        half, source = step.target.half, _OTHER[step.target.half]
        if [token.raw for token in step.value] == ["(", source] and not Operands().samples_in(step.value[:1]):
            return Laurent(0), self.draft.entry(self.constant(step.value[0].inner).text)  # as `lift` prints it
        operands = Operands(self.parity if step.target.is_in_place else None)
        rules = StepArithmetic(self.languages, self.draft.notes)
        tokens = operands.marked(step.value)
        check_no_half(tokens)
        for sample in operands.samples:
            if self.names.setdefault(sample.half, sample.name) != sample.name:
                raise InputError(f"{sample.name} is not the latest value of its half, which a lifting step must use")
        if len({sample.letter for sample in [step.target, *operands.samples]} - {""}) > 1:
            raise InputError("the samples of a step must be counted by one letter")
        text = scalar_of(evaluate(tokens, self.scope, None, rules)).text

        def at(own: int, other: int) -> Laurent:
            return self.draft.entry(text.replace(MARK + half, str(own)).replace(MARK + source, str(other)))

        offset = at(0, 0)
        own, other = at(1, 0) - offset, at(0, 1) - offset
        if at(2, 3) != 2 * own + 3 * other + offset:  # a root or a power of a sample
            raise InputError(NOT_LINEAR)
        is_rounded = operands.is_rounded or rules.is_rounded
        if offset and not (is_rounded and offset == offset[0] and abs(offset[0]) < 1):
            raise InputError(f"a step must be linear in {source}: leave out the constant that rounds it")
        if is_rounded:
            self.draft.notes.append("the steps were read without their rounding")
        return own, other


def _no_step(statement: str) -> InputError:
    return InputError(f"{quoted(statement)} is no lifting step, such as d += (-1/2 - z/2) s")
