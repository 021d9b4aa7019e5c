"""A scheme as statements, in no language yet."""

from dataclasses import dataclass

from filterbank._internal import comment_text, decimals, identifier
from laurent import Laurent
from numfield import InputError

from .._steps.ends import MirroredKernel, mirror_of
from .._steps.integer import Int64Range, IntegerPass, int64_range, integer_passes
from .._steps.steps import Chain, grouped_taps

Constant = tuple[str, str]  # the decimals of its real and imaginary parts


@dataclass(frozen=True)
class Statement:
    """The even (0) or odd (1) samples get Σ constant·(Σ sign·other[n + offset]) added. A constant of None is 1."""

    target: int
    groups: list[tuple[Constant | None, list[tuple[int, int]]]]


@dataclass(frozen=True)
class Output:
    """Band[n] is factor times sample n + offset of the even (0) or odd (1) samples."""

    source: int
    offset: int
    factor: Constant
    inverse: Constant


@dataclass(frozen=True)
class SchemeProgram:
    """A scheme with its swaps resolved. `name` is a safe identifier, and `title` is safe in a comment.

    The statements and outputs are periodic. With a `mirror` they are its kernel, and `lone` is the low band of a
    signal of one sample. `passes` is the integer form, which is all that a scheme with `bits` gets.
    """

    name: str
    title: str
    is_real: bool
    statements: list[Statement]
    outputs: list[Output]
    mirror: MirroredKernel | None
    lone: Output | None
    passes: list[IntegerPass]
    int64: Int64Range | None
    bits: int | None


def program_of(scheme: Chain, name: str, digits: int) -> SchemeProgram:
    """The statements of a scheme, with its constants to so many digits."""

    def constant(value: Laurent) -> Constant:
        parts = decimals(value, digits)[0]
        if any(abs(float(part)) > 1e308 for part in parts):
            raise InputError("a constant of the scheme is past the range of double precision")
        return parts

    def output(source: int, factor: Laurent) -> Output:
        return Output(source, factor.low, constant(factor), constant(1 / factor))

    statements = [
        Statement(
            target, [(None if size == 1 else constant(Laurent(size)), taps) for size, taps in grouped_taps(value)]
        )
        for target, value in scheme._passes
    ]
    mirror = mirror_of(scheme) if scheme.mirrored and scheme.bits is None else None
    outputs = list(map(output, scheme._parities, (mirror.kernel if mirror else scheme).scale))
    lone = output(0, scheme._low_gain()) if mirror else None
    has_integers = scheme.is_real or scheme.bits is not None
    passes = integer_passes(scheme) if has_integers else []
    int64 = int64_range(passes) if has_integers else None
    title = comment_text(name)
    return SchemeProgram(
        identifier(name), title, scheme.is_real, statements, outputs, mirror, lone, passes, int64, scheme.bits
    )
