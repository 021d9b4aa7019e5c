"""Folding the rational terms c·z^k of a program, which are most of any text, before a ring has to touch them."""

from flint import fmpq

from .syntax import Instruction

Term = tuple[fmpq, int]

_ONE = fmpq(1)
_SMALL = 512  # bits; larger results are left to the ring, which checks them against the limits


def fold_terms(program: list[Instruction], variable: str | None) -> list[Instruction]:
    """Rewrite a program with "terms", which pushes the sum of a list of terms, in place of "number".

    A "^" with a whole exponent that is known holds it as its argument.
    """
    folded: list[Instruction] = []
    # For each value on the stack: where its steps begin; or, if it is a term that has none yet, where they would.
    starts: list[int] = []
    terms: list[Term | None] = []
    waiting: dict[int, list[Instruction]] = {}  # terms to push before the step at an index

    def settle(count: int, position: int) -> None:
        for start, term in zip(starts[-count:][::-1], terms[-count:][::-1]):
            if term is not None:
                waiting.setdefault(start, []).append(Instruction("terms", [term], position))

    for step in program:
        operation, argument, position = step
        if operation in ("number", "name", "root", "circular"):
            starts.append(len(folded))
            terms.append((argument, 0) if operation == "number" else (_ONE, 1) if argument == variable else None)
            if terms[-1] is None:
                folded.append(step)
            continue
        count = argument if operation == "sum" else 1 if operation in ("neg", "sqrt") else 2
        result = None
        if operation == "sum":
            plain = [term for term in terms[-count:] if term is not None]
            folded += _sum_of(plain, count - len(plain), position)
        elif (result := _combined(operation, terms[-count], terms[-1])) is None:
            last = terms[-1]
            if operation == "^" and last is not None and last[1] == 0 and last[0].q == 1:
                step, terms[-1] = Instruction("^", int(last[0].p), position), None
            settle(count, position)
            folded.append(step)
        starts[-count:], terms[-count:] = [starts[-count]], [result]
    settle(1, 0)
    if not waiting:
        return folded
    ordered = []
    for index in range(len(folded) + 1):
        ordered += waiting.get(index, [])[::-1] + folded[index : index + 1]
    return ordered


def _sum_of(terms: list[Term], others: int, position: int) -> list[Instruction]:
    """The steps that add some terms to so many other values on the stack."""
    if not terms:
        return [Instruction("sum", others, position)]
    pushed = Instruction("terms", terms, position)
    return [pushed, Instruction("sum", others + 1, position)] if others else [pushed]


def _combined(operation: str, left: Term | None, right: Term | None) -> Term | None:
    if left is None or right is None:
        return None
    (a, j), (b, k) = left, right
    if operation == "neg":
        return -a, j
    if operation == "^":
        if k or b.q != 1 or not a or b.height_bits() > 32 or abs(j) > 2**32:
            return None
        exponent = int(b.p)
        return (a**exponent, j * exponent) if a == 1 or a.height_bits() * abs(exponent) <= _SMALL else None
    if a.height_bits() + b.height_bits() > _SMALL:
        return None
    return (a * b, j + k) if operation == "*" else (a / b, j - k) if operation == "/" and b else None
