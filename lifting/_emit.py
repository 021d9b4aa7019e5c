"""A scheme as code. This file works out the statements; `_languages` spells them."""

from dataclasses import dataclass

from filterbank._decimals import decimals
from filterbank._names import identifier
from laurent import Laurent
from numfield import InputError

from ._integer import IntegerFilter, integer_filter
from ._scheme import Scheme, grouped_taps

LANGUAGES = ("c", "fortran", "python", "mathematica", "latex")
Constant = tuple[str, str]  # the decimals of its real and imaginary parts


@dataclass(frozen=True)
class Statement:
    """The even (0) or odd (1) samples get Σ constant·(Σ sign·other[n + offset]) added. A constant of None is 1."""

    target: int
    groups: list[tuple[Constant | None, list[tuple[int, int]]]]
    integer: IntegerFilter | None


@dataclass(frozen=True)
class Output:
    """Band[n] is factor times sample n + offset of the even (0) or odd (1) samples."""

    source: int
    offset: int
    factor: Constant
    inverse: Constant


@dataclass(frozen=True)
class Program:
    """A scheme with its swaps resolved. `name` is a safe identifier; `title` is the name as given."""

    name: str
    title: str
    statements: list[Statement]
    outputs: list[Output]
    is_real: bool
    mirrored: bool


def emit(scheme: Scheme, language: str, name: str, digits: int) -> str:
    """`Scheme.emit`."""
    from . import _languages

    language = language.lower()
    if language not in LANGUAGES:
        raise InputError(f"the language must be one of {', '.join(LANGUAGES)}; it is {language!r}")
    if language == "latex":
        return _languages.latex(scheme, name)
    digits = scheme.digits or digits

    def constant(value: Laurent) -> Constant:
        return decimals(value, digits)[0]

    statements, halves, is_real = [], [0, 1], scheme.is_real
    for step in scheme.steps:
        if step.kind == "swap":
            halves.reverse()
        elif step.filter:
            groups = [
                (None if size == 1 else constant(Laurent(size)), taps) for size, taps in grouped_taps(step.filter)
            ]
            integer = integer_filter(step.filter) if is_real else None
            statements.append(Statement(halves[step.kind == "predict"], groups, integer))
    outputs = [Output(k, f.low, constant(f), constant(1 / f)) for k, f in zip(halves, scheme.scale)]
    program = Program(identifier(name), name, statements, outputs, is_real, scheme.is_symmetric)
    text: str = getattr(_languages, language)(program)
    return text
