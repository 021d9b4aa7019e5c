"""Laurent polynomials in z1, z2, ... to and from text."""

import re
from collections.abc import Sequence
from typing import TypeVar

from numfield import InputError, Number
from numfield._internal import Element, Printer, Ring, check_size, evaluate

from .._polynomials.laurent import Laurent
from .._ring.over_field import check_powers
from .._ring.text import to_text
from .packed import PackedPoly
from .packing import Box

P = TypeVar("P", bound=PackedPoly)
MOST_VARIABLES = 9
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_VARIABLE = r"(?<![A-Za-z_])z(_?[1-9]|[₁-₉])(?![A-Za-z0-9_])"
_HINT = re.compile(r"z[_1-9₁-₉]")  # far quicker to look for than a whole name
_BRACED = r"(?<![A-Za-z_])z_\{([1-9])\}"
_LABEL = r"\A\s*[^\W\d]\w*\s*\((\s*z_?[1-9₁-₉]\s*,)+\s*z_?[1-9₁-₉]\s*\)\s*:?="


class _MultiLaurents(Ring[P]):
    def __init__(self, kind: type[P], dimension: int):
        self.kind, self.origin = kind, (0,) * dimension
        self.variables = {
            name: kind._term(Laurent(1), tuple([int(k == axis) for k in range(1, dimension + 1)]))
            for axis in range(1, dimension + 1)
            for name in (f"z{_SUBSCRIPTS[axis]}", f"z_{axis}", f"z{axis}")
        }

    def constant(self, number: Element) -> P:
        return self.kind._term(Laurent._constant(number), self.origin)

    def as_number(self, value: P) -> Number | None:
        return value._constant_term()

    def sqrt(self, number: Element) -> P:
        return self.kind._term(Laurent.sqrt_of(number), self.origin)

    def check_product(self, powers: Sequence[tuple[P, int]]) -> None:
        check_powers([(value._packed, power) for value, power in powers])
        taps = 1
        for axis in range(len(self.origin)):
            taps *= 1 + sum([max(value._box.shape[axis] - 1, 0) * power for value, power in powers])
        check_size(taps, 0)

    def sum(self, terms: list[P]) -> P:
        if corners := [corner for term in terms if term for corner in (term._box.low, term._box.high)]:
            check_size(Box.around(corners).size, 0)
        return self.kind._sum(terms, len(self.origin))


def variables_in(text: str) -> int:
    """Return the highest k for which a text has the variable zk; 0 if it has none."""
    if not _HINT.search(text):
        return 0
    names = set(re.findall(_VARIABLE, re.sub(_BRACED, r"z\1", text)))
    return max((_SUBSCRIPTS.index(name) if name in _SUBSCRIPTS else int(name[-1]) for name in names), default=0)


def parse(text: str, kind: type[P], dimension: int | None) -> P:
    """Return the polynomial that a text spells, in two variables or as many as it has, if no dimension is given."""
    if not isinstance(text, str):
        raise InputError(f"an expression must be text, not {type(text).__name__}")
    used = variables_in(text)
    if dimension is not None and used > dimension:
        raise InputError(f"the expression has z{used}, but there are only {dimension} variables")
    # Spaces stand for what is taken out, so that an error points at the right place.
    plain = re.sub(_LABEL, lambda label: " " * len(label[0]), re.sub(_BRACED, r" z\1  ", text))
    return evaluate(plain, _MultiLaurents(kind, dimension or max(used, 2)))


def spelled(p: PackedPoly, latex: bool = False) -> str:
    """Write a polynomial in the grammar or in LaTeX, by falling powers of z1, then of z2, and so on."""
    points = p._box.points()
    names = [f"z_{{{k}}}" if latex else f"z{k}" for k in range(1, p.dimension + 1)]

    def monomial(printer: Printer, place: int) -> tuple[str, ...]:
        return tuple(printer.power(name, k) for name, k in zip(names, points[place]) if k)

    return to_text(p._packed, latex, monomial)
