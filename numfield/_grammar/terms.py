"""Folding the rational terms c·z^k·a^j of a program, which are most of any text, before a ring has to touch them.

Here a is the name that a text binds to the generator of a large field, if it has one.
"""

from typing import NamedTuple

from flint import fmpq

from .._base.limits import get_limits
from .syntax import Instruction

Monomial = tuple[fmpq, int, int]  # c, k and j

_ONE = fmpq(1)
_SMALL_POWER = 512  # bits; a larger power is left to the ring, which checks it against the limits
_LONGEST_PRODUCT = 2**16  # bits, likewise
_OPERANDS = {"neg": 1, "sqrt": 1, "*": 2, "/": 2, "^": 2, "radical": 2}


class Unknowns(NamedTuple):
    """The names of z and of a, and the highest power of a that is folded."""

    variable: str | None
    generator: str | None = None
    most: int = 0


def fold_terms(program: list[Instruction], unknowns: Unknowns) -> list[Instruction]:
    """Rewrite a program with "terms", which pushes the sum of a list of monomials, in place of "number".

    A "^" with a whole exponent that is known holds it as its argument.
    """
    # Every value gets a slot in the program when it is pushed. That of a monomial stays empty while it may be folded.
    folded: list[Instruction | None] = []
    stack: list[tuple[int, Monomial | None]] = []
    named = {unknowns.variable: (_ONE, 1, 0), unknowns.generator: (_ONE, 0, 1)}
    most_bits = min(3 * get_limits().digits, _LONGEST_PRODUCT)
    for step in program:
        operation, argument, _ = step
        count = argument if operation == "sum" else _OPERANDS.get(operation, 0)
        if count == 0:
            term = (argument, 0, 0) if operation == "number" else named.get(argument) if operation == "name" else None
            stack.append((len(folded), term))
            folded.append(None if term else step)
            continue
        (slot, left), right = stack[-count], stack[-1][1]
        result = _combined(operation, left, right, unknowns.most, most_bits) if left and right else None
        if result is None:
            _emit(step, stack[-count:], folded)
        stack[-count:] = [(slot, result)]
    _settle(stack, 0, folded)
    return [step for step in folded if step]


def _emit(step: Instruction, operands: list[tuple[int, Monomial | None]], folded: list[Instruction | None]) -> None:
    """Write a step that cannot be folded, with those of its operands that have been."""
    operation, _, position = step
    last = operands[-1][1]
    if operation == "sum":
        terms = [term for _, term in operands if term]
        others = len(operands) - len(terms)
        if terms:
            folded.append(Instruction("terms", terms, position))
        if others:
            folded.append(Instruction("sum", others + bool(terms), position))
    elif operation == "^" and last and last[1:] == (0, 0) and last[0].q == 1:
        _settle(operands[:-1], position, folded)
        folded.append(Instruction("^", int(last[0].p), position))
    else:
        _settle(operands, position, folded)
        folded.append(step)


def _settle(operands: list[tuple[int, Monomial | None]], position: int, folded: list[Instruction | None]) -> None:
    for slot, term in operands:
        if term:
            folded[slot] = Instruction("terms", [term], position)


def _combined(operation: str, left: Monomial, right: Monomial, most: int, most_bits: int) -> Monomial | None:
    """The monomial that an operation makes of two, if it is one, and within the limits."""
    (a, j, m), (b, k, n) = left, right
    if operation == "neg":
        return -a, j, m
    if operation == "^":
        return None if k or n else _raised(left, b, most)
    if a.height_bits() + b.height_bits() > most_bits:
        return None
    if operation == "*" and m + n <= most:
        return a * b, j + k, m + n
    return (a / b, j - k, m) if operation == "/" and b and not n else None


def _raised(base: Monomial, power: fmpq, most: int) -> Monomial | None:
    c, k, j = base
    if power.q != 1 or not c or power.height_bits() > 32 or abs(k) > 2**32:
        return None
    exponent = int(power.p)
    if not 0 <= j * exponent <= most:
        return None
    if c == _ONE:
        return c, k * exponent, j * exponent
    return (c**exponent, k * exponent, j * exponent) if c.height_bits() * abs(exponent) <= _SMALL_POWER else None
