"""The grammar of lifting steps: that of values, with samples among its operands.

step   := label? sample ("=" | "+=" | "-=" | "*=" | "/=") value
label  := as in 1., 1), Step 1: or Predict:
sample := half index?  |  signal "[" "2" letter offset? "]"          as in s, d1[n-1], odd(k), s_{n+1} or x[2n+1]
"""

import re
from dataclasses import dataclass, field, replace

from numfield import InputError
from numfield._internal import check_limit

from ..layout.cells import quoted
from ..scanning.languages import PLAIN
from ..scanning.tokens import OPENERS, TextToken, Tokens, has, spelled, tokens_of, walk
from .arithmetic import Arithmetic
from .values import Scalar, Value, combined, scalar_of

HALF = re.compile(r"(?:[sd]|even|odd)(?:_?\d)?")
MARK = "§"  # stands before s or d in the text of a value, for that half as a whole
NOT_LINEAR = "a step must be linear in its samples"
_NAME = re.compile(rf"({HALF.pattern})(?:_([i-n])?)?")
_INDEX = re.compile(r"(2\*?)?([i-n])([-+]\d{1,9})?")
_LABEL = re.compile(r"(?:\d\d?[.)] *+|(?i:step) \d\d?[.:] *+)?(?:(?i:(predict|update|scale))(?: ?\d)?:?)?")
_TYPE = re.compile(r"int(?:\d\d_t)?|short|long|float|double")
_ROUNDING = re.compile(rf"(?i)(?:floor|round|ceil|trunc|fix)f?|{_TYPE.pattern}")


@dataclass(frozen=True)
class HalfSample:
    """A sample of the half "s" or "d", `power` places after the one that `letter` counts."""

    name: str
    half: str
    power: int = 0
    letter: str = ""
    size: int = 1  # in tokens
    is_in_place: bool = False  # as x[i+1], whose half was assumed


@dataclass(frozen=True)
class StepStatement:
    """`target operator value`, and the kind of step that its label names, if any."""

    kind: str
    target: HalfSample
    operator: str
    value: Tokens


def sample_at(tokens: Tokens, place: int, parity: int | None) -> HalfSample | None:
    """The sample that starts at a token. x[i] is one only if the parity of i is given."""
    name, *after = tokens[place : place + 2]
    if name.kind != "name":
        return None
    group = after[0] if after and after[0].kind in OPENERS else None
    index = _INDEX.fullmatch(spelled(group.inner).replace(" ", "")) if group else None
    half = _NAME.fullmatch(name.text)
    if index is None:
        is_subscripted = group is not None and not (group.gap and group.kind == "(")
        return HalfSample(half[1], _side(half[1]), letter=half[2] or "") if half and not is_subscripted else None
    offset, stem = int(index[3] or 0), name.text.removesuffix("_")
    if index[1]:
        return HalfSample(stem, "sd"[offset % 2], offset // 2, index[2], 2)
    if half:
        return HalfSample(half[1], _side(half[1]), offset, index[2], 2)
    if parity is None:
        return None
    return HalfSample(stem, "sd"[(offset + parity) % 2], (offset + parity) // 2, index[2], 2, is_in_place=True)


def _side(half: str) -> str:
    return "s" if half[0] in "se" else "d"


def step_in(tokens: Tokens, parity: int = 0) -> StepStatement | None:
    """The parts of a statement that changes a half. `s = sqrt(3)` only names a constant."""
    mark = next((k for k, token in enumerate(tokens) if token.kind in ("=", "+=", "-=", "*=", "/=")), 0)
    if not mark:
        return None
    start = max(mark - 2, 0) if tokens[mark - 1].kind in OPENERS else mark - 1
    target, label = sample_at(tokens[:mark], start, parity), _LABEL.fullmatch(spelled(tokens[:start]))
    if target is None or label is None:
        return None
    step = StepStatement((label[1] or "").lower(), target, tokens[mark].kind, tokens[mark + 1 :])
    samples = Operands(parity if target.is_in_place else None).samples_in(step.value)
    if target.is_in_place:
        is_step = any(sample.name == target.name and sample.half != target.half for sample in samples)
    else:
        is_step = step.operator != "=" or any(target.letter or sample.name == target.name for sample in samples)
    return step if is_step else None


@dataclass
class Operands:
    """Finds the samples of a value, and the roundings that are applied to them."""

    parity: int | None = None
    samples: list[HalfSample] = field(default_factory=list)
    is_rounded: bool = False

    def samples_in(self, tokens: Tokens) -> list[HalfSample]:
        """The samples among some tokens, within brackets too."""
        self.marked(tokens)
        return self.samples

    def marked(self, tokens: Tokens) -> Tokens:
        """Tokens in which each sample is one operand, and nothing rounds a sample."""
        tokens = _with_halves_apart(tokens)
        result: Tokens = []
        place = 0
        while place < len(tokens):
            token, sample, before = tokens[place], sample_at(tokens, place, self.parity), len(self.samples)
            if sample is not None:
                self.samples.append(sample)
                check_limit("unknowns", len(self.samples), "a step of {} samples or more")
                value = TextToken("number", spelled(tokens[place : place + sample.size]), token.line)
                value.text = f"({MARK}{sample.half}*z^({sample.power}))"
                token = TextToken("(", "(", token.line, token.gap, inner=[value], closer=")")
            elif token.inner:
                token = replace(token, inner=self.marked(token.inner))
            if len(self.samples) > before:
                token = self.grouping(token, result, is_bare=sample is not None)
            result.append(token)
            place += sample.size if sample else 1
        return result

    def grouping(self, group: TextToken, before: Tokens, is_bare: bool) -> TextToken:
        """Brackets round samples as round ones. A rounding before them is taken off, and any other name is a factor."""
        last = before[-1] if before else TextToken("", "", 0)
        is_cast = last.kind == "(" and _TYPE.fullmatch(spelled(last.inner))
        if is_cast or (last.kind == "name" and not is_bare and _ROUNDING.fullmatch(last.text)):
            self.is_rounded = True
            before.pop()
        elif last.kind == "name":
            before.append(TextToken("*", "", last.line))
        if group.raw + group.closer in ("[]", "{}"):
            return replace(group, kind="(", raw="(", closer=")")
        return group


def _with_halves_apart(tokens: Tokens) -> Tokens:
    """Tokens without line ends, in which the d of 0.25d[n] is a half. It is Fortran's exponent only in 0.25d0*."""
    result: Tokens = []
    for token, after in zip(tokens, [*tokens[1:], None]):
        digits, letter, rest = token.raw.partition("d")
        if token.kind == "number" and letter and not (rest and " " not in token.raw and after and after.kind == "*"):
            result += tokens_of(digits, PLAIN, [], token.line) + tokens_of(letter + rest, PLAIN, [], token.line)
        elif token.kind != "newline":
            result.append(token)
    return result


@dataclass
class StepArithmetic(Arithmetic):
    """Arithmetic that is linear in the samples, and does not round them."""

    is_rounded: bool = False

    def check_shifts(self, tokens: Tokens) -> None:
        """Refuse a shift whose place in the order of operators matters. That of a product does not."""
        is_last = not has(tokens[:-2], "<<", ">>")
        if has(tokens[1:], "+", "-") or not is_last:
            super().check_shifts(tokens)

    def applied(self, left: Value, operator: str, right: Value, space: str = "") -> Value:
        """The result of a binary operator."""
        left, right = scalar_of(left), scalar_of(right)
        if MARK not in left.text + right.text:
            return super().applied(left, operator, right, space)
        if operator in ("+", "-") or (operator == "*" and MARK not in left.text):
            return combined(left, operator, right)
        if MARK in right.text or operator in ("^", "%"):
            raise InputError(NOT_LINEAR)
        self.is_rounded |= operator in ("//", ">>")
        if operator in ("<<", ">>"):
            right = combined(Scalar("2"), "^", Scalar.of(right.whole()))
        return combined(left, "*" if operator in ("*", "<<") else "/", right)


def check_no_half(tokens: Tokens) -> None:
    """Refuse a half that is left among marked tokens: its index was not understood."""
    for token in walk(tokens):
        if token.kind == "name" and _NAME.fullmatch(token.text):
            raise InputError(f"the index of {quoted(token.raw)} is not understood: write it as in s[n+1] or d[n-1]")
