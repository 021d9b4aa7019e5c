"""A scheme in C99. Nothing is allocated: the steps are done in place, in x or in a block on the stack."""

from .._steps.ends import MirroredKernel, Rule
from .._steps.integer import Int64Range, IntegerPass
from .program import Constant, Output, SchemeProgram
from .spelling import (
    BANDS,
    directions,
    float_sum,
    index_functions,
    integer_sum,
    round_brackets,
    shifted,
    summary,
    unfolding,
    with_point,
    with_sign,
)

_BLOCK = 256  # pairs of samples


def c(program: SchemeProgram) -> str:
    """Write a program as one file, in which every name begins with its own."""
    name = program.name
    comment = summary(program, "then the function stops before any overflow and returns -1, not 0, with x part done")
    if program.bits is None and not program.mirror:
        comment += ["forward overwrites x."]
    lines = ["/* " + "\n   ".join(comment) + " */"]
    if not program.is_real:
        lines += ["#include <complex.h>"]
    lines += ["#include <stdint.h>", ""]
    lines += [f"static inline long {name}_mod(long k, long m) {{ return k >= 0 && k < m ? k : (k % m + m) % m; }}"]
    functions = index_functions(program, lambda word: "" if word == "floor" else f"{name}_{word}")
    if any(f"{name}_min[" in value for *_, value in functions):
        lines += [f"static inline long {name}_min(long a, long b) {{ return a < b ? a : b; }}"]
    for function, arguments, value in functions:
        lines += [f"static inline long {function}(long {arguments.replace(', ', ', long ')})"]
        lines += [f"{{ return {round_brackets(value)}; }}"]
    lines += [""]
    if program.bits is None:
        lines += _periodic(program)
    if program.mirror and program.lone:
        lines += _mirrored(program, program.mirror, program.lone)
    if program.int64:
        lines += _integers(program, program.int64)
    return "\n".join(lines)


def _literal(value: Constant) -> str:
    return with_point(value[0]) if value[1] == "0" else f"({with_point(value[0])} + {with_point(value[1])} * I)"


def _kind(program: SchemeProgram) -> str:
    return "double" if program.is_real else "double complex"


def _function(head: str, body: list[str]) -> list[str]:
    return [head, "{", *(f"    {line}" for line in body), "}", ""]


def _periodic(program: SchemeProgram) -> list[str]:
    def sample(half: int, offset: int) -> str:
        index = f"{program.name}_mod({shifted(offset)}, m)" if offset else "k"
        return f"x[2 * {index} + 1]" if half else f"x[2 * {index}]"

    kind, loop, lines = _kind(program), "for (long k = 0; k < m; k++) ", []
    for direction, sign, statements in directions(program.statements):
        body = [f"{loop}{sample(s.target, 0)} {sign}= {float_sum(s, _literal, sample)};" for s in statements]
        outputs = list(zip(BANDS, program.outputs))
        if sign == "+":
            arguments = f"{kind} *x, long n, {kind} *low, {kind} *high"
            body += [f"{loop}{band}[k] = {_literal(o.factor)} * {sample(o.source, o.offset)};" for band, o in outputs]
        else:
            arguments = f"const {kind} *low, const {kind} *high, long n, {kind} *x"
            body[:0] = [
                f"{loop}{sample(o.source, o.offset)} = {_literal(o.inverse)} * {band}[k];" for band, o in outputs
            ]
        head = f"static void {program.name}_{direction}_block" if program.mirror else f"void {program.name}_{direction}"
        lines += _function(f"{head}({arguments})", ["const long m = n / 2;", *body])
    return lines


def _mirrored(program: SchemeProgram, mirror: MirroredKernel, lone: Output) -> list[str]:
    name, kind, (_, rule, parities, reach) = program.name, _kind(program), mirror
    size = _BLOCK + 2 * reach

    def blocks(alone: str, body: list[str]) -> list[str]:
        return [
            f"{kind} block[{2 * size}], lows[{size}], highs[{size}];",
            f"if (n == 1) {{ {alone}; return; }}",
            f"for (long first = 0; 2 * first < n; first += {_BLOCK}) {{",
            f"    const long count = {name}_min({_BLOCK}, (n + 1) / 2 - first);",
            f"    const long m = count + {2 * reach}, from = first - {reach}; /* {reach} more pairs at each end */",
            *(f"    {line}" for line in body),
            "}",
        ]

    forward = [
        f"for (long k = 0; k < 2 * m; k++) block[k] = x[{name}_{unfolding(rule)}(2 * from + k, n)];",
        f"{name}_forward_block(block, 2 * m, lows, highs);",
    ]
    inverse = []
    for band, half in zip(BANDS, parities):
        forward += [
            f"for (long k = first; k < first + count && 2 * k + {half} < n; k++) {band}[k] = {band}s[k - from];"
        ]
        value = with_sign(f"{band}[{name}_{rule}(from + k, {half}, n) / 2]", f"{name}_turn(from + k, n)", rule, half)
        inverse += [f"for (long k = 0; k < m; k++) {band}s[k] = {value};"]
    inverse += [
        f"{name}_inverse_block(lows, highs, 2 * m, block);",
        "for (long k = 2 * first; k < 2 * (first + count) && k < n; k++) x[k] = block[k - 2 * from];",
    ]
    return _function(
        f"void {name}_forward(const {kind} *x, long n, {kind} *low, {kind} *high)",
        blocks(f"low[0] = {_literal(lone.factor)} * x[0]", forward),
    ) + _function(
        f"void {name}_inverse(const {kind} *low, const {kind} *high, long n, {kind} *x)",
        blocks(f"x[0] = {_literal(lone.inverse)} * low[0]", inverse),
    )


def _integers(program: SchemeProgram, int64: Int64Range) -> list[str]:
    name = program.name

    def sample(rule: Rule, index: str, half: int) -> str:
        return with_sign(f"x[{name}_{rule}({index}, {half}, n)]", f"{name}_turn({index}, n)", rule, half)

    def added(step: IntegerPass) -> str:
        total, denominator = integer_sum(step, sample), step.denominator
        if denominator.bit_count() > 1:
            return f"{name}_floor_div({total}, {denominator})"
        return f"{name}_shift({total}, {denominator.bit_length() - 1})" if denominator > 1 else total

    lines = [f"#define {name.upper()}_SAFE_SAMPLE INT64_C({int64.safe})", ""]
    if any(step.denominator.bit_count() > 1 for step in program.passes):
        lines += [f"static inline int64_t {name}_floor_div(int64_t a, int64_t b) {{ return a / b - (a % b < 0); }}", ""]
    if any(step.denominator.bit_count() == 1 < step.denominator for step in program.passes):
        lines += [f"static inline int64_t {name}_shift(int64_t a, int b) {{ return a < 0 ? ~(~a >> b) : a >> b; }}", ""]
    lines += _function(
        f"static int {name}_fits(const int64_t *x, long n)",
        [
            f"const int64_t cap = INT64_C({int64.cap});",
            "for (long k = 0; k < n; k++) if (x[k] > cap || x[k] < -cap) return 0;",
            "return 1;",
        ],
    )
    check = f"if (!{name}_fits(x, n)) return -1;"
    for direction, sign, passes in directions(program.passes):
        body = ["if (n < 2) return 0;", check]
        for step in passes:
            body += [f"for (long k = 0; 2 * k + {step.target} < n; k++)"]
            body += [f"    x[2 * k + {step.target}] {sign}= {added(step)};", check]
        lines += _function(f"int {name}_{direction}_int(int64_t *x, long n)", [*body, "return 0;"])
    return lines
