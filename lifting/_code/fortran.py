"""A scheme in Fortran 2008."""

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
    round_brackets,
    summary,
    unfolding,
    with_point,
    with_sign,
)

_MORE = " &\n        "
_STOP = "samples_too_large_for_64_bits"  # never allocated, so that the run-time error names it


def fortran(program: SchemeProgram) -> str:
    """Write a program as one module."""
    name = program.name
    functions = index_functions(program, lambda word: {"floor": "", "mod": "modulo"}.get(word, word))
    private = [function for function, *_ in functions]
    if program.int64:
        private += ["floor_div", "fits"]
    if program.mirror:
        private += [f"{name}_forward_block", f"{name}_inverse_block"]
    comment = summary(program, "then the program stops; the try_ routines instead clear ok and leave x part done")
    kinds = "real64, int64" if program.bits is None else "int64"
    lines = [*(f"! {line}" for line in comment), f"module {name}_lifting"]
    lines += [f"  use, intrinsic :: iso_fortran_env, only: {kinds}", "  implicit none"]
    lines += [f"  private :: {word}" for word in private]
    if program.int64:
        lines += [f"  integer(int64), parameter :: {name}_safe_sample = {program.int64.safe}_int64"]
    lines += ["contains"]
    if program.bits is None:
        lines += _periodic(program)
    if program.mirror and program.lone:
        lines += _mirrored(program, program.mirror, program.lone)
    if program.int64:
        lines += _integers(program, program.int64)
    for function, arguments, value in functions:
        body = [f"integer, intent(in) :: {arguments}", f"{function} = {round_brackets(value)}"]
        lines += _procedure("pure integer", "function", f"{function}({arguments})", body)
    return "\n".join([*lines, f"end module {name}_lifting", ""])


def _literal(value: Constant) -> str:
    # Digits past a double's are cut only here, to keep within Fortran's line length.
    real, imaginary = (f"{part if len(part) < 40 else repr(float(part))}" for part in map(with_point, value))
    return f"({real}_real64)" if value[1] == "0" else f"({real}_real64,{_MORE}{imaginary}_real64)"


def _kind(program: SchemeProgram) -> str:
    return "real(real64)" if program.is_real else "complex(real64)"


def _procedure(prefix: str, kind: str, head: str, body: list[str]) -> list[str]:
    return [
        f"  {prefix} {kind} {head}",
        *(f"    {line}" for line in body),
        f"  end {kind} {head.partition('(')[0]}",
        "",
    ]


def _periodic(program: SchemeProgram) -> list[str]:
    def sample(half: int, offset: int) -> str:
        return f"cshift({HALVES[half]}, {offset})" if offset else HALVES[half]

    kind, lines = _kind(program), []
    for direction, sign, statements in directions(program.statements):
        body = [
            f"{HALVES[s.target]} = {HALVES[s.target]} {sign} ({float_sum(s, _literal, sample, _MORE)})"
            for s in statements
        ]
        outputs = list(zip(BANDS, program.outputs))
        if sign == "+":
            arguments, given, wanted = "x, low, high", "x(:)", "low(size(x) / 2), high(size(x) / 2)"
            body = ["even = x(1::2)", "odd = x(2::2)", *body]
            body += [f"{band} = {_literal(o.factor)} * {sample(o.source, o.offset)}" for band, o in outputs]
        else:
            arguments, given, wanted = "low, high, x", "low(:), high(:)", "x(2 * size(low))"
            body[:0] = [
                f"{HALVES[o.source]} = {_literal(o.inverse)} * cshift({band}, {-o.offset})" for band, o in outputs
            ]
            body += ["x(1::2) = even", "x(2::2) = odd"]
        head = [f"{kind}, intent(in) :: {given}", f"{kind}, intent(out) :: {wanted}"]
        head += [f"{kind} :: even(size(low)), odd(size(low))"]
        name = f"{program.name}_{direction}{'_block' if program.mirror else ''}"
        lines += _procedure("pure", "subroutine", f"{name}({arguments})", head + body)
    return lines


def _mirrored(program: SchemeProgram, mirror: MirroredKernel, lone: Output) -> list[str]:
    name, kind, (_, rule, parities, reach) = program.name, _kind(program), mirror

    def body(given: str, wanted: str, alone: str, rest: list[str]) -> list[str]:
        return [
            f"{kind}, intent(in) :: {given}",
            f"{kind}, intent(out) :: {wanted}",
            f"{kind} :: lows((size(x) + 1) / 2 + {2 * reach}), highs(size(lows)), longer(2 * size(lows))",
            "integer :: k, n",
            "n = size(x)",
            "if (n == 1) then",
            f"  {alone}",
            "else if (n > 1) then",
            *(f"  {line}" for line in rest),
            "end if",
        ]

    forward = [f"longer = [(x(1 + {unfolding(rule)}(k - {2 * reach + 1}, n)), k = 1, size(longer))]"]
    forward += [f"call {name}_forward_block(longer, lows, highs)"]
    inverse = []
    for band, half in zip(BANDS, parities):
        forward += [f"{band}(:(n + {1 - half}) / 2) = {band}s({reach + 1}:{reach} + (n + {1 - half}) / 2)"]
        sample = f"{band}(1 + {rule}(k - {reach + 1}, {half}, n) / 2)"
        value = with_sign(sample, f"turn(k - {reach + 1}, n)", rule, half)
        inverse += [f"{band}s = [({value}, k = 1, size(lows))]"]
    inverse += [f"call {name}_inverse_block(lows, highs, longer)", f"x = longer({2 * reach + 1}:{2 * reach} + n)"]
    forward = body("x(:)", "low(:), high(:)", f"low(1) = {_literal(lone.factor)} * x(1)", forward)
    inverse = body("low(:), high(:)", "x(size(low) + size(high))", f"x(1) = {_literal(lone.inverse)} * low(1)", inverse)
    return _procedure("pure", "subroutine", f"{name}_forward(x, low, high)", forward) + _procedure(
        "pure", "subroutine", f"{name}_inverse(low, high, x)", inverse
    )


def _integers(program: SchemeProgram, int64: Int64Range) -> list[str]:
    def sample(rule: Rule, index: str, half: int) -> str:
        return with_sign(f"x({rule}({index}, {half}, n))", f"turn({index}, n)", rule, half)

    lines, check = [], "if (.not. fits(x)) return"
    signal = "integer(int64), intent(inout) :: x(0:)"
    for direction, sign, passes in directions(program.passes):
        trial = f"{program.name}_try_{direction}_int(x, ok)"
        body = [signal, "logical :: ok", f"integer, allocatable :: {_STOP}", f"call {trial}"]
        body += [f"if (.not. ok) deallocate({_STOP})  ! an error stop that a pure procedure may make"]
        lines += _procedure("pure", "subroutine", f"{program.name}_{direction}_int(x)", body)
        body = [signal, "logical, intent(out) :: ok", "integer :: k, n", "n = size(x)"]
        body += ["ok = n < 2", "if (ok) return", check]
        for step in passes:
            target, total = f"x(2 * k + {step.target})", integer_sum(step, sample, "_int64", _MORE)
            body += [f"do k = 0, (n - {1 + step.target}) / 2"]
            body += [f"  {target} = {target} {sign} floor_div({_MORE}{total}, {step.denominator}_int64)"]
            body += ["end do", check]
        lines += _procedure("pure", "subroutine", trial, [*body, "ok = .true."])
    body = ["integer(int64), intent(in) :: x(:)", f"fits = all(x <= {int64.cap}_int64 .and. x >= -{int64.cap}_int64)"]
    lines += _procedure("pure logical", "function", "fits(x)", body)
    body = ["integer(int64), intent(in) :: a, b", "integer(int64) :: floor_div"]
    body += ["floor_div = a / b - merge(1, 0, mod(a, b) < 0)"]
    return lines + _procedure("pure", "function", "floor_div(a, b)", body)
