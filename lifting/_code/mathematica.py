"""A scheme in the Wolfram Language, for lists. Its integers have any size."""

from .._steps.ends import MirroredKernel, Rule
from .program import Constant, Output, SchemeProgram
from .spelling import (
    BANDS,
    HALVES,
    directions,
    float_sum,
    index_functions,
    integer_sum,
    summary,
    unfolding,
    with_point,
    with_sign,
)


def mathematica(program: SchemeProgram) -> str:
    """Write a program as definitions whose names begin with its own."""
    name = program.name.replace("_", "")
    lines = ["(* " + "\n   ".join(summary(program, None)) + " *)"]
    for function, arguments, value in index_functions(
        program, lambda word: word.title() if word in ("floor", "mod", "min") else name + word.title()
    ):
        lines += [f"{function}[{arguments.replace(',', '_,')}_] := {value}", ""]
    if program.bits is None:
        lines += _periodic(program, name)
    if program.mirror and program.lone:
        lines += _mirrored(name, program.mirror, program.lone)
    if program.is_real or program.bits is not None:
        lines += _integers(program, name)
    return "\n".join(lines)


def _literal(value: Constant) -> str:
    real, imaginary = (part.replace("e", "*^") for part in map(with_point, value))
    return f"({real})" if value[1] == "0" else f"({real} + ({imaginary}) I)"


def _periodic(program: SchemeProgram, name: str) -> list[str]:
    def sample(half: int, offset: int) -> str:
        return f"RotateLeft[{HALVES[half]}, {offset}]" if offset else HALVES[half]

    lines = []
    for direction, sign, statements in directions(program.statements):
        function = name + direction.title() + ("Block" if program.mirror else "")
        body = [f"  {HALVES[s.target]} {sign}= {float_sum(s, _literal, sample)};" for s in statements]
        if sign == "+":
            bands = ", ".join(f"{_literal(o.factor)} * {sample(o.source, o.offset)}" for o in program.outputs)
            lines += [f"{function}[x_List] := Module[{{even = x[[1 ;; ;; 2]], odd = x[[2 ;; ;; 2]]}},"]
            lines += [*body, f"  {{{bands}}}]", ""]
        else:
            lines += [f"{function}[{{low_List, high_List}}] := Module[{{even, odd}},"]
            for band, o in zip(BANDS, program.outputs):
                lines += [f"  {HALVES[o.source]} = {_literal(o.inverse)} * RotateRight[{band}, {o.offset}];"]
            lines += [*body, "  Riffle[even, odd]]", ""]
    return lines


def _mirrored(name: str, mirror: MirroredKernel, lone: Output) -> list[str]:
    _, rule, parities, reach = mirror
    signal = (
        f"Table[x[[1 + {name}{unfolding(rule).title()}[k, n]]], {{k, {-2 * reach}, n + Mod[n, 2] + {2 * reach} - 1}}]"
    )
    cut, longer = [], []
    for band, half in zip(BANDS, parities):
        cut += [f"{band}[[{reach + 1} ;; {reach} + Quotient[n + {1 - half}, 2]]]"]
        sample = f"{band}[[1 + Quotient[{name}{rule.title()}[k, {half}, n], 2]]]"
        value = with_sign(sample, f"{name}Turn[k, n]", rule, half)
        longer += [f"Table[{value}, {{k, {-reach}, Quotient[n - 1, 2] + {reach}}}]"]
    return [
        f"{name}Forward[x_List] := Module[{{n = Length[x], low, high}},",
        f"  If[n < 2, Return[{{{_literal(lone.factor)} * x, {{}}}}, Module]];",
        f"  {{low, high}} = {name}ForwardBlock[{signal}];",
        f"  {{{', '.join(cut)}}}]",
        "",
        f"{name}Inverse[{{low_List, high_List}}] := Module[{{n = Length[low] + Length[high]}},",
        f"  If[n < 2, Return[{_literal(lone.inverse)} * low, Module]];",
        f"  {name}InverseBlock[{{{', '.join(longer)}}}][[{2 * reach + 1} ;; {2 * reach} + n]]]",
        "",
    ]


def _integers(program: SchemeProgram, name: str) -> list[str]:
    def sample(rule: Rule, index: str, half: int) -> str:
        return with_sign(f"x[[1 + {name}{rule.title()}[{index}, {half}, n]]]", f"{name}Turn[{index}, n]", rule, half)

    lines = []
    for direction, sign, passes in directions(program.passes):
        lines += [f"{name}{direction.title()}Integer[input_List] := Module[{{x = input, n = Length[input]}},"]
        lines += ["  If[n < 2, Return[x, Module]];"]
        for step in passes:
            added, first = f"Quotient[{integer_sum(step, sample)}, {step.denominator}]", step.target + 1
            lines += [f"  Do[x[[2 k + {first}]] {sign}= {added}, {{k, 0, Quotient[n - {first}, 2]}}];"]
        lines += ["  x]", ""]
    return lines
