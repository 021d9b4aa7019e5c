"""A scheme in Python, for NumPy arrays along their last axis."""

from .._steps.ends import MirroredKernel, Rule
from .._steps.integer import Int64Range
from .program import Constant, Output, SchemeProgram
from .spelling import (
    BANDS,
    HALVES,
    directions,
    float_sum,
    index_functions,
    integer_sum,
    is_signed,
    round_brackets,
    summary,
    unfolding,
    with_point,
    with_sign,
)

_CALLS = {"floor": "", "mod": "np.mod", "min": "np.minimum"}


def python(program: SchemeProgram) -> str:
    """Write a program as a module. It opens with a docstring: in a comment there, Python would seek an encoding."""
    lines = ['"""' + "\n".join(summary(program, "then OverflowError is raised")), '"""', "import numpy as np", ""]
    if program.int64:
        lines += [f"SAFE_SAMPLE = {program.int64.safe}", ""]
    for function, arguments, value in index_functions(program, lambda word: _CALLS.get(word, f"_{word}")):
        lines += _function(f"{function}({arguments})", [f"return {round_brackets(value).replace(' / ', ' // ')}"])
    if program.bits is None:
        lines += _periodic(program)
    if program.mirror and program.lone:
        lines += _mirrored(program.mirror, program.lone)
    if program.int64:
        lines += _integers(program, program.int64)
    return "\n".join(lines)


def _literal(value: Constant) -> str:
    return with_point(value[0]) if value[1] == "0" else f"complex({value[0]}, {value[1]})"


def _function(head: str, body: list[str]) -> list[str]:
    return ["", f"def {head}:", *(f"    {line}" for line in body), ""]


def _periodic(program: SchemeProgram) -> list[str]:
    def sample(half: int, offset: int) -> str:
        return f"np.roll({HALVES[half]}, {-offset}, -1)" if offset else HALVES[half]

    lines = []
    for direction, sign, statements in directions(program.statements):
        name = f"_{direction}_periodic" if program.mirror else direction
        body = [
            f"{HALVES[s.target]} = {HALVES[s.target]} {sign} ({float_sum(s, _literal, sample)})" for s in statements
        ]
        if sign == "+":
            bands = ", ".join(f"{_literal(o.factor)} * {sample(o.source, o.offset)}" for o in program.outputs)
            check = ["x = np.asarray(x)", "if x.shape[-1] % 2:", '    raise ValueError("the length must be even")']
            body = [*check, "even, odd = x[..., 0::2] * 1.0, x[..., 1::2] * 1.0", *body, f"return {bands}"]
            lines += _function(f"{name}(x)", body)
        else:
            body[:0] = [
                f"{HALVES[o.source]} = {_literal(o.inverse)} * np.roll({band}, {o.offset}, -1)"
                for band, o in zip(BANDS, program.outputs)
            ]
            body += ["return np.stack([even, odd], -1).reshape(*even.shape[:-1], -1)"]
            lines += _function(f"{name}(low, high)", body)
    return lines


def _mirrored(mirror: MirroredKernel, lone: Output) -> list[str]:
    _, rule, parities, reach = mirror
    bands = [f"{band}[..., {reach}:{reach} + (n + {1 - half}) // 2]" for band, half in zip(BANDS, parities)]
    forward = [
        "x = np.asarray(x)",
        "n = x.shape[-1]",
        "if n < 2:",
        f"    return {_literal(lone.factor)} * x, x[..., :0] * 1.0",
        f"positions = _{unfolding(rule)}(np.arange({-2 * reach}, n + n % 2 + {2 * reach}), n)",
        "low, high = _forward_periodic(x[..., positions])",
        f"return {', '.join(bands)}",
    ]
    inverse = [
        "low, high = np.asarray(low), np.asarray(high)",
        "n = low.shape[-1] + high.shape[-1]",
        "if n < 2:",
        f"    return {_literal(lone.inverse)} * low",
        f"if low.shape[-1] != (n + {1 - parities[0]}) // 2:",
        '    raise ValueError("the lengths of the bands do not fit")',
        f"k = np.arange({-reach}, (n + 1) // 2 + {reach})",
    ]
    for band, half in zip(BANDS, parities):
        sign = " * _turn(k, n).astype(np.int8)" if is_signed(rule, half) else ""
        inverse += [f"{band} = {band}[..., _{rule}(k, {half}, n) // 2]{sign}"]
    inverse += [f"return _inverse_periodic(low, high)[..., {2 * reach}:{2 * reach} + n]"]
    return _function("forward(x)", forward) + _function("inverse(low, high)", inverse)


def _integers(program: SchemeProgram, int64: Int64Range) -> list[str]:
    def sample(rule: Rule, index: str, half: int) -> str:
        return with_sign(f"x[..., _{rule}({index}, {half}, n)]", f"_turn({index}, n)", rule, half)

    check = [
        f"if x.size and max(int(x.max()), -int(x.min())) > {int64.cap}:",
        '    raise OverflowError("the samples are too large for 64-bit arithmetic")',
    ]
    lines = _function("_check(x)", check)
    for direction, sign, passes in directions(program.passes):
        body = ["x = np.asarray(x)", "_check(x)", "x, n = x.astype(np.int64, casting='safe'), x.shape[-1]"]
        body += ["if n < 2:", "    return x"]
        for step in passes:
            body += [f"k = np.arange((n + {1 - step.target}) // 2)"]
            body += [
                f"x[..., {step.target}::2] {sign}= ({integer_sum(step, sample)}) // {step.denominator}",
                "_check(x)",
            ]
        lines += _function(f"{direction}_int(x)", [*body, "return x"])
    return lines
