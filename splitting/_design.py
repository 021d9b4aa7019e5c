"""Low-pass filters that have two symmetric framelets (Mo and Zhuang 2012, Algorithm 2 (a) and section 3.1).

With y = (2 - z - 1/z)/4, take a = z^-⌊m/2⌋·((1 + z)/2)^m·(1 + c₁y + ... + c_N·y^N), so |a|² is a polynomial A(y).
n vanishing moments mean that y^n divides 1 - A. The remainder 1 - A(y) - A(1 - y) is a polynomial in w = 4y(1 - y),
divisible by w^min(m, n), and the splitting condition says that what is left is

    λ·w^e₀·(1 - w)^e₁·|S(w)|²,   with λ > 0, S monic, and each e 0 or 1,

or is zero. Each such shape of d gives polynomial equations, which are solved exactly.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

from flint import fmpq_mpoly, fmpq_poly

from filterbank import Bank
from filterbank._internal import SINE_SQUARED, Filter
from laurent import Laurent, z
from laurent._internal import substitute
from numfield import Number, Polynomial, Solution, field_of, groebner, sqrt
from numfield._internal import (
    Q,
    abbreviate,
    check_limit,
    context,
    extra_room,
    ordered_map,
    progress,
    require_flags,
    require_integer,
)

from ._framelets import split_framelets

if TYPE_CHECKING:
    from concurrent.futures import Executor
else:  # importing it would slow every start
    Executor = Any

_BRIEF_BANKS = 10  # in a `repr`


@dataclass(frozen=True, repr=False)
class Design(Sequence[Bank]):
    """The banks that `design` found, as a sequence with the smoothest first.

    Attributes
    ----------
    banks : tuple of Bank
        The tight frames.
    notes : tuple of str
        The shapes of the factor d whose solutions have free parameters, and are not listed.

    Examples
    --------
    >>> found = design(2, 1, 0)
    >>> len(found), found[0].lowpass
    (1, (z + 2 + z^-1)/4)
    """

    banks: tuple[Bank, ...]
    notes: tuple[str, ...]

    @overload
    def __getitem__(self, index: int) -> Bank: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[Bank, ...]: ...

    def __getitem__(self, index: int | slice) -> Bank | tuple[Bank, ...]:
        return self.banks[index]

    def __len__(self) -> int:
        return len(self.banks)

    def __repr__(self) -> str:
        lines = [f"<Design: {len(self)} bank{'' if len(self) == 1 else 's'}"]
        for place, bank in enumerate(self.banks[:_BRIEF_BANKS]):
            lines.append(f"  [{place}] a(z) = {abbreviate(repr(bank.lowpass), 100)}")
        if len(self) > _BRIEF_BANKS:
            lines.append(f"  and {len(self) - _BRIEF_BANKS} more")
        return "\n".join([*lines, *(f"  note: {note}" for note in self.notes[:_BRIEF_BANKS])]) + ">"


@dataclass(frozen=True)
class _SlackShape:
    """e₀, e₁ and the degree of S, which is -1 for d = 0; and whether the unknowns are complex."""

    at_zero: int
    at_one: int
    degree: int
    is_complex: bool

    def describe(self, known: int) -> str:
        if self.degree < 0:
            return "d = 0"
        span = known + self.at_zero + self.at_one + 2 * self.degree
        symmetry = "antisymmetric" if (known + self.at_zero) % 2 else "symmetric"
        return f"{'complex ' if self.is_complex else ''}{symmetry} d with {span + 1} taps"


@extra_room()
def design(
    sum_rules: int, vanishing_moments: int, terms: int, complex: bool = False, executor: Executor | None = None
) -> Design:
    """Find the symmetric low-pass filters of a given form that have two symmetric framelets, and complete each.

    With y = (2 - z - 1/z)/4, the form is ((1 + z)/2)^m·(1 + c₁·y + ... + c_N·y^N). Every isolated solution is found,
    exactly.

    Parameters
    ----------
    sum_rules : int
        The order m of the factor (1 + z)/2.
    vanishing_moments : int
        The framelets' vanishing moments n: y^n is to divide 1 - |a|².
    terms : int
        The number N of unknown coefficients.
    complex : bool, default False
        Allow complex coefficients.
    executor : concurrent.futures.Executor, optional
        Shares the work among its workers. The results and their order do not depend on it.

    Returns
    -------
    Design
        The certified banks, smoothest first. There may be none.

    Raises
    ------
    InputError
        If one of the three numbers is no whole number in its range.
    LimitError
        If the equations are past the limits.

    Examples
    --------
    >>> design(3, 3, 3)[1].certificate.field
    'Q(sqrt(15))'
    """
    m = require_integer("sum_rules", sum_rules, 1)
    n = require_integer("vanishing_moments", vanishing_moments, 1)
    terms = require_integer("terms", terms, 0)
    require_flags(complex=complex)
    check_limit("unknowns", 16 * max(m, n, 2 * terms), "a design with {} unknowns and equations")
    known = min(m, n)
    left = (m + 2 * terms) // 2 - known
    shapes = [
        _SlackShape(at_zero, at_one, degree, is_complex)
        for is_complex in ((False, True) if complex else (False,))
        for degree in range(-1, max(left // 2, -1) + 1)
        for at_zero, at_one in ([(0, 0)] if degree < 0 else [(0, 0), (1, 0), (0, 1), (1, 1)])
        if degree < 0 or at_zero + at_one + 2 * degree <= left
    ]
    banks: dict[Filter, Bank] = {}
    notes = []
    for shape, (free, found) in zip(shapes, ordered_map(_solve, [(m, n, terms, shape) for shape in shapes], executor)):
        if free:
            notes.append(
                f"the shape with {shape.describe(known)} leaves {free} free parameter{'s' if free > 1 else ''}"
            )
        for bank in found:
            banks.setdefault(bank.lowpass, bank)
    return Design(tuple(sorted(banks.values(), key=lambda bank: -(bank.certificate.sobolev or 0))), tuple(notes))


@extra_room()
def _solve(m: int, n: int, terms: int, shape: _SlackShape) -> tuple[int, list[Bank]]:
    """The number of free parameters of one shape; and, if there are none, its banks."""
    progress("designing a low-pass")
    equations = _equations(m, n, terms, shape)
    basis = groebner(equations, equations[0].variables)
    if basis.dimension > 0:
        return basis.dimension, []
    banks = []
    for solution in basis.solve(real=True):
        if solution["inverse"] > 0:
            c, s = (_values(solution, name, count) for name, count in (("c", terms), ("s", shape.degree)))
            polynomial = substitute(Laurent([1, *c]), SINE_SQUARED)
            lowpass = (((1 + z) / 2) ** m * polynomial).shift(-(m // 2))
            banks.append(split_framelets(lowpass, field_of(*(x.field for x in s if shape.is_complex))))
    return 0, banks


def _values(solution: Solution, name: str, count: int) -> list[Number]:
    return [solution[f"{name}{k}"] + sqrt(-1) * solution.get(f"{name}i{k}", 0) for k in range(count)]


def _equations(m: int, n: int, terms: int, shape: _SlackShape) -> list[Polynomial]:
    """Real equations in 1/λ and the real and imaginary parts of the coefficients of S and of the c's."""
    parts = ("", "i") if shape.is_complex else ("",)
    counts = {"s": shape.degree, "c": terms}
    names = ("inverse", *(f"{name}{part}{k}" for name, count in counts.items() for k in range(count) for part in parts))
    ring = context(len(names))
    # The ring's last variable, which stands for θ in a finished polynomial, serves here as y and then as w.
    *unknowns, x = ring.gens()
    variable, zero = dict(zip(names, unknowns)), ring.constant(0)

    def square(name: str, fixed: fmpq_mpoly, start: int) -> fmpq_mpoly:
        sums = [
            sum((variable[f"{name}{part}{k}"] * x ** (k + start) for k in range(counts[name])), zero) for part in parts
        ]
        return (fixed + sums[0]) ** 2 + sum(imaginary**2 for imaginary in sums[1:])

    def coefficients(poly: fmpq_mpoly) -> list[fmpq_mpoly]:
        return [(poly // x**k).subs({len(names): 0}) for k in range(poly.degrees()[-1] + 1)]

    magnitude = coefficients((1 - x) ** m * square("c", 1, 1))
    power_sums = [fmpq_poly([2]), fmpq_poly([1])]  # y^k + (1 - y)^k, in w
    while len(power_sums) < len(magnitude):
        power_sums.append(power_sums[-1] - power_sums[-2].left_shift(1) / 4)
    remainder = 1 - sum(a * c * x**k for a, p in zip(magnitude, power_sums) for k, c in enumerate(p.coeffs()))
    remainder //= x ** min(m, n)
    if shape.degree < 0:
        splitting = [*coefficients(remainder), variable["inverse"] - 1]
    else:
        target = x**shape.at_zero * (1 - x) ** shape.at_one * square("s", x**shape.degree, 0)
        top = shape.at_zero + shape.at_one + 2 * shape.degree
        splitting = [
            *coefficients(remainder)[top + 1 :],
            *coefficients(remainder * variable["inverse"] - target)[: top + 1],
        ]
    return [Polynomial._of(names, Q, poly) for poly in (*magnitude[1:n], *splitting)]
