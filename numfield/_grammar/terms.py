"""Folding the terms c·z^k·a^j·√r of a program, which are most of any text, before a ring has to touch them.

Here c is rational, r is whole, and a is the name that a text binds to the generator of a large field, if it has one.
A sum is folded only if it has one square root at most, so that the ring builds its fields as the text has them.
"""

from typing import NamedTuple

from flint import fmpq

from .._base.limits import get_limits
from .._base.rational import rational_power_part, root_product
from .syntax import Instruction

FoldedTerm = tuple[fmpq, int, int, int]  # c, k, j and r
# A value on the stack: its slot in the program, and its terms if it has been folded. The slot is empty until then.
Slot = tuple[int, list[FoldedTerm] | None]

_ONE = fmpq(1)
_OPERANDS = {"neg": 1, "sqrt": 1, "*": 2, "/": 2, "^": 2, "radical": 2}
_SHORT_SUM = 4  # terms, of a sum that is multiplied out here
# Bits past which a value is left to the ring, which checks it against the limits.
_LONGEST_RADICAND, _LONGEST_POWER, _LONGEST_PRODUCT = 64, 512, 2**16


class Unknowns(NamedTuple):
    """The names of z and of a, and the highest power of a that is folded. With no z, square roots are not folded."""

    variable: str | None
    generator: str | None = None
    most: int = 0


def fold_terms(program: list[Instruction], unknowns: Unknowns) -> list[Instruction]:
    """Rewrite a program with "terms", which pushes the sum of a list of monomials, in place of "number".

    A "^" with a whole exponent that is known holds it as its argument.
    """
    folded: list[Instruction | None] = []
    stack: list[Slot] = []
    named = {unknowns.generator: [(_ONE, 0, 1, 1)]}
    if unknowns.variable:
        named |= {unknowns.variable: [(_ONE, 1, 0, 1)], "i": [(_ONE, 0, 0, -1)]}
    folder = _Folder(unknowns)
    for step in program:
        operation, argument, _ = step
        count = argument if operation == "sum" else _OPERANDS.get(operation)
        if count is None:
            terms: list[FoldedTerm] | None = None
            if operation == "number":
                terms = [(argument, 0, 0, 1)]
            elif operation == "name":
                terms = named.get(argument)
            stack.append((len(folded), terms))
            folded.append(None if terms else step)
            continue
        operands = stack[-count:]
        terms = _added(operands) if operation == "sum" else folder.combined(operation, operands[0][1], operands[-1][1])
        if terms is None:
            _emit(step, operands, folded)
        stack[-count:] = [(operands[0][0], terms)]
    _settle(stack, 0, folded)
    return [step for step in folded if step]


def _added(operands: list[Slot]) -> list[FoldedTerm] | None:
    total: list[FoldedTerm] = []
    for _, terms in operands:
        if terms is None or len(terms) > _SHORT_SUM:
            return None
        total += terms
    return total if len({term[3] for term in total} - {1}) <= 1 else None


def _emit(step: Instruction, operands: list[Slot], folded: list[Instruction | None]) -> None:
    """Write a step that cannot be folded, with those of its operands that have been."""
    operation, _, position = step
    if operation == "sum":
        rational = [terms[0] for _, terms in operands if terms and _is_rational_term(terms)]
        others = [operand for operand in operands if not (operand[1] and _is_rational_term(operand[1]))]
        _settle(others, position, folded)
        if rational:
            folded.append(Instruction("terms", rational, position))
        folded.append(Instruction("sum", len(others) + bool(rational), position))
    elif operation == "^" and (exponent := _whole_number(operands[-1][1])) is not None:
        _settle(operands[:-1], position, folded)
        folded.append(Instruction("^", exponent, position))
    else:
        _settle(operands, position, folded)
        folded.append(step)


def _settle(operands: list[Slot], position: int, folded: list[Instruction | None]) -> None:
    for slot, terms in operands:
        if terms:
            folded[slot] = Instruction("terms", terms, position)


def _is_rational_term(terms: list[FoldedTerm]) -> bool:
    return len(terms) == 1 and terms[0][3] == 1


def _whole_number(terms: list[FoldedTerm] | None) -> int | None:
    if terms is None or len(terms) != 1:
        return None
    c, k, j, r = terms[0]
    return int(c.p) if (k, j, r) == (0, 0, 1) and c.q == 1 else None


class _Folder:
    """Arithmetic on short sums of monomials. Each method gives None where it leaves the work to the ring."""

    def __init__(self, unknowns: Unknowns):
        self.most, self.takes_roots = unknowns.most, unknowns.variable is not None
        self.most_bits = min(3 * get_limits().digits, _LONGEST_PRODUCT)

    def combined(
        self, operation: str, left: list[FoldedTerm] | None, right: list[FoldedTerm] | None
    ) -> list[FoldedTerm] | None:
        """The result of an operation; one that has a single operand gets it twice."""
        if left is None or right is None or len(left) > _SHORT_SUM:
            return None
        if operation == "neg":
            return [(-c, k, j, r) for c, k, j, r in left]
        if operation == "*":
            return self.product(left, right) if len(right) == 1 else self.product(right, left)
        if operation == "/":
            return self.product(left, _reciprocal(right))
        if len(left) > 1:
            return None
        if operation == "^":
            return self.power(left[0], _whole_number(right))
        return _square_root(left[0]) if operation == "sqrt" and self.takes_roots else None

    def product(self, terms: list[FoldedTerm], factor: list[FoldedTerm]) -> list[FoldedTerm] | None:
        """A sum times one monomial. A square root stays outside a sum."""
        if len(factor) != 1 or len(terms) > _SHORT_SUM or (len(terms) > 1 and factor[0][3] != 1):
            return None
        b, power, exponent, s = factor[0]
        room, products = self.most_bits - b.height_bits(), []
        for c, k, j, r in terms:
            if c.height_bits() > room or j + exponent > self.most:
                return None
            if r != 1 and s != 1:
                if (r * s).bit_length() > _LONGEST_RADICAND:
                    return None
                shared, radicand = root_product(r, s)
                products.append((c * b * shared, k + power, j + exponent, radicand))
            else:
                products.append((c * b, k + power, j + exponent, r * s))
        return products

    def power(self, base: FoldedTerm, exponent: int | None) -> list[FoldedTerm] | None:
        """A whole power of a monomial without a root."""
        c, k, j, r = base
        if exponent is None or r != 1 or not c or max(abs(exponent), abs(k)) > 2**32:
            return None
        if not 0 <= j * exponent <= self.most:
            return None
        if c == _ONE:
            return [(c, k * exponent, j * exponent, 1)]
        is_short = c.height_bits() * abs(exponent) <= _LONGEST_POWER
        return [(c**exponent, k * exponent, j * exponent, 1)] if is_short else None


def _reciprocal(terms: list[FoldedTerm]) -> list[FoldedTerm]:
    """The reciprocal of one monomial without the generator; else nothing."""
    c, k, j, r = terms[0]
    return [(1 / (c * r), -k, 0, r)] if len(terms) == 1 and c and not j else []


def _square_root(term: FoldedTerm) -> list[FoldedTerm] | None:
    c = term[0]
    if term[1:] != (0, 0, 1) or not c or c.height_bits() > _LONGEST_RADICAND // 2:
        return None
    outside, inside = rational_power_part(abs(c))
    return [(outside, 0, 0, int(inside if c > 0 else -inside))]
