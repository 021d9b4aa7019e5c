"""What the languages share: sums, the index functions, and the opening comment."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from .._steps.ends import Rule
from .._steps.integer import IntegerPass
from .program import Constant, SchemeProgram, Statement

T = TypeVar("T")
HALVES = ("even", "odd")
BANDS = ("low", "high")

# The functions of `ends`, with their arguments. Calls have square brackets, and floor[a / 2] has a ≥ 0.
_INDEX_FUNCTIONS = {
    "periodic": ("k, half, n", "2 * mod[k, floor[(n + 1 - half) / 2]] + half"),
    "bounce": ("p, n", "min[mod[p, 2 * n - 2], 2 * n - 2 - mod[p, 2 * n - 2]]"),
    "whole": ("k, half, n", "bounce[2 * k + half, n]"),
    "fold": ("p, n", "min[mod[p, 2 * n], 2 * n - 1 - mod[p, 2 * n]]"),
    "paired": ("k, half, n", "2 * min[floor[fold[2 * k, n] / 2], floor[(n - 1 - half) / 2]] + half"),
    "turn": ("k, n", "fold[2 * k + 1, n] - fold[2 * k, n]"),
}
_NEEDED = {"periodic": ["periodic"], "whole": ["bounce", "whole"], "paired": ["fold", "paired", "turn"]}


def index_functions(program: SchemeProgram, call: Callable[[str], str]) -> list[tuple[str, str, str]]:
    """The name, the arguments and the value of each index function that a program needs. `call` spells a name."""
    rules = {step.rule for step in program.passes} | ({program.mirror.rule} if program.mirror else set())
    functions = [(name, *_INDEX_FUNCTIONS[name]) for rule in sorted(rules) for name in _NEEDED[rule]]
    return [
        (call(name), arguments, re.sub(r"\w+(?=\[)", lambda found: call(found[0]), value))
        for name, arguments, value in functions
    ]


def round_brackets(value: str) -> str:
    """An index function's value with its calls in round brackets, as most languages write them."""
    return value.replace("[", "(").replace("]", ")")


def unfolding(rule: Rule) -> str:
    """The index function that mirrors the signal itself."""
    return "fold" if rule == "paired" else "bounce"


def is_signed(rule: Rule, half: int) -> bool:
    """Whether the samples of a half are read with the sign `turn`."""
    return rule == "paired" and half == 1


def with_sign(sample: str, sign: str, rule: Rule, half: int) -> str:
    """The text of a sample, times that of its `sign` if the rule reads its half with one."""
    return f"{sign} * {sample}" if is_signed(rule, half) else sample


def shifted(offset: int, index: str = "k") -> str:
    """An index plus an offset."""
    return f"{index} {'-' if offset < 0 else '+'} {abs(offset)}" if offset else index


def directions(items: Sequence[T]) -> list[tuple[str, str, Sequence[T]]]:
    """The name, the sign and the order of the steps, forward and back."""
    return [("forward", "+", items), ("inverse", "-", items[::-1])]


def _signed_sum(terms: list[tuple[int, str]], separator: str) -> str:
    text = separator.join(f"{'-' if sign < 0 else '+'} {term}" for sign, term in terms)
    return text[2:] if text.startswith("+") else f"-{text[2:]}"


def float_sum(
    statement: Statement, literal: Callable[[Constant], str], sample: Callable[[int, int], str], separator: str = " "
) -> str:
    """What a statement adds. `sample` spells a half at an offset."""
    terms = []
    for constant, taps in statement.groups:
        lead = taps[0][0]
        inner = _signed_sum([(sign * lead, sample(1 - statement.target, offset)) for sign, offset in taps], separator)
        inner = f"({inner})" if len(taps) > 1 else inner
        terms.append((lead, inner if constant is None else f"{literal(constant)} * {inner}"))
    return _signed_sum(terms, separator)


def integer_sum(
    step: IntegerPass, sample: Callable[[Rule, str, int], str], suffix: str = "", separator: str = " "
) -> str:
    """The numerator of what a pass adds, with the half that rounds it. `sample` spells a half at an index."""
    groups: dict[int, list[tuple[int, str]]] = {}
    for offset, c in step.numerators.items():
        groups.setdefault(abs(c), []).append((1 if c > 0 else -1, sample(step.rule, shifted(offset), 1 - step.target)))
    terms = []
    for size, taps in groups.items():
        lead = taps[0][0]
        inner = _signed_sum([(sign * lead, text) for sign, text in taps], separator)
        inner = f"({inner})" if len(taps) > 1 else inner
        terms.append((lead, inner if size == 1 else f"{size}{suffix} * {inner}"))
    if step.denominator > 1:
        terms.append((1, f"{step.denominator // 2}{suffix}"))
    return _signed_sum(terms, separator)


def with_point(decimal: str) -> str:
    """A decimal that no language takes for an integer."""
    return decimal if "." in decimal or "e" in decimal else f"{decimal}.0"


def summary(program: SchemeProgram, refusal: str | None) -> list[str]:
    """The lines of the opening comment. `refusal` says what happens on an overflow, where integers have 64 bits."""
    lines = [f"{program.title}: one level of a lifting scheme, written by exactwave."]
    if program.bits is not None:
        factors = " and ".join(output.factor[0] for output in program.outputs)
        lines += [f"Its constants are multiples of 2^-{program.bits}. The two bands' scales are {factors}."]
    elif program.mirror:
        low, high = ("n / 2" if parity else "(n + 1) / 2" for parity in program.mirror.parities)
        lines += ["forward and inverse take any number n of samples, with mirrored ends."]
        lines += [f"For n > 1 the low band has {low} samples and the high one {high}, rounded down."]
    else:
        lines += ["forward and inverse take an even number of samples, with periodic ends."]
    if program.int64 is None and refusal is not None:
        if program.is_real:
            lines += ["There is no integer form: 64 bits do not hold its constants."]
        return lines
    if program.is_real or program.bits is not None:
        ends = "periodic" if any(step.rule == "periodic" for step in program.passes) else "mirrored"
        lines += [f"The integer forms take any number of samples, with {ends} ends, and leave out the scale."]
        lines += [
            f"They work in place: the low band is in the {HALVES[program.outputs[0].source]} places, counted from 0."
        ]
    if program.int64 is not None and refusal is not None:
        safe = f"2^{program.int64.safe.bit_length() - 1}" if program.int64.safe else "0"
        lines += [f"Safe range: samples with |x| <= {safe} always go forward and back exactly."]
        lines += [f"Larger ones do too, unless a value passes {program.int64.cap} in size:", f"{refusal}."]
    return lines
