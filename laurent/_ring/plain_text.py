"""Reading the plain texts that nearly all bank files hold, in one pass and with no field until the end.

A plain text has whole numbers, z^k, i, sqrt(n) and brackets with whole powers, joined by + - * and /. It is evaluated
as Σ √r·p_r(z), with rational p_r. With two roots at most, that is one root times a polynomial over a quadratic field.
Any other text is left to the whole grammar, which gives the same value for a plain one. So is one that is wrong or
might pass a limit, since only the grammar says why.
"""

import re
from collections.abc import Iterator
from math import lcm, prod
from typing import TypeVar

from flint import fmpq, fmpq_poly, fmpz

from numfield import Number
from numfield._internal import ONE, ZERO, Q, limits_in_force, power_part, quadratic_field, root_product

from .poly import Poly

P = TypeVar("P", bound=Poly)
# z^low·Σ √r·p_r(z), as low and each p_r by its square-free r. For a negative r the root is i·√-r.
RootSum = tuple[int, dict[int, fmpq_poly]]

_FACTOR = re.compile(
    r"""[ ]*+([-+*/]?)[ ]*+               # an operator, and then one of:
    (?:([0-9]{1,200})                     # a number
    |(?:([z)])                            # z, a closing bracket,
       |\(((?:[ ]*+(?:[-+]|(?<=\())[ ]*+  # or a whole bracket of terms ±c·z^k,
          (?:(?:[0-9]{1,200}\*)?z(?:\^-?[0-9]{1,4})?|[0-9]{1,200}))++)\)
     )(?:\^(-?[0-9]{1,4}))?               # with its exponent
    |sqrt\(([1-9][0-9]{0,17})\)           # a root
    |(.))""",
    re.VERBOSE | re.DOTALL,
)
_MONOMIAL = re.compile(r"([-+]?)(?=[0-9z])([0-9]*)\*?(?:(z)(?:\^(-?[0-9]+))?)?")
_POWER_OF_Z = re.compile(r"z\^-?([0-9]{1,4})")
_POWER_OF_BRACKET = re.compile(r"\)\^0*([1-9][0-9]{0,3})")
_DEEPEST = 100  # brackets, well within Python's own limit on recursion


class _NotPlainError(Exception):
    """The text needs the whole grammar."""


class _PlainTerm:
    """top/bottom · z^power · √root, times the value of its brackets if it has any."""

    __slots__ = ("bottom", "brackets", "power", "root", "top")

    def __init__(self, top: int):
        self.top, self.bottom, self.power, self.root = top, 1, 0, 1
        self.brackets: dict[int, fmpq_poly] | None = None

    def take_number(self, numeral: str, divides: bool) -> None:
        """Multiply or divide by a whole number."""
        if divides:
            self.bottom *= int(numeral)
        else:
            self.top *= int(numeral)

    def take_z(self, exponent: str, divides: bool) -> None:
        """Multiply or divide by z, to the power that a numeral gives if there is one."""
        power = int(exponent) if exponent else 1
        self.power += -power if divides else power

    def take_root(self, radicand: str, divides: bool) -> None:
        """Multiply or divide by the root of a numeral, or by "i"."""
        if radicand == "i":
            outside, inside = 1, -1
        elif radicand.isascii() and radicand.isdigit():
            outside, inside = map(int, power_part(fmpz(radicand)))
        else:
            raise _NotPlainError
        shared, self.root = root_product(self.root, inside)
        self.top *= shared if divides else shared * outside
        if divides:
            self.bottom *= outside * inside

    def take_bracket(self, value: RootSum, divides: bool) -> None:
        """Multiply or divide by the value of a bracket."""
        low, polys = _reciprocal(value) if divides else value
        self.power += low
        self.brackets = polys if self.brackets is None else _product(self.brackets, polys)


def read_plain(text: str, kind: type[P]) -> P | None:
    """Give the polynomial that a plain text spells; None for any other text."""
    if not isinstance(text, str) or "." in text or not _is_within_limits(text):
        return None
    factors = iter(_FACTOR.findall(f"{text})"))
    try:
        low, polys = _read_sum(factors)
    except _NotPlainError:
        return None
    return None if next(factors, None) else _over_field(low, polys, kind)


def _is_within_limits(text: str) -> bool:
    """Tell whether no value on the way can be near a limit, by bounds that are quick to find and far too large."""
    allowed = limits_in_force()
    if 4 * len(text) > min(allowed.digits, allowed.operators) or text.count("(") >= min(allowed.nesting, _DEEPEST):
        return False
    growth = prod(map(int, _POWER_OF_BRACKET.findall(text)))
    taps, digits = growth * (text.count("z") + sum(map(int, _POWER_OF_Z.findall(text)))) + 1, 2 * growth * len(text)
    return taps <= allowed.taps and digits <= allowed.digits and 2 * taps * digits <= allowed.total_digits


def _read_sum(factors: Iterator[tuple[str, ...]]) -> RootSum:
    """Read a sum, up to its closing bracket and the power of that. A factor is the groups of `_FACTOR`."""
    terms: list[_PlainTerm] = []
    for operator, number, base, monomials, exponent, radicand, other in factors:
        if base == ")":
            return _closed(terms, operator, exponent)
        starts_term = operator in ("+", "-") or not (terms or operator)
        if starts_term:
            term = _PlainTerm(-1 if operator == "-" else 1)
            terms.append(term)
        elif not (terms and operator):  # a leading * or /, or two factors with no operator between them
            break
        divides = operator == "/"
        if number:
            term.take_number(number, divides)
        elif base == "z":
            term.take_z(exponent, divides)
        elif monomials:
            term.take_bracket(_power(_integer_sum(monomials), exponent), divides)
        elif other == "(":
            term.take_bracket(_read_sum(factors), divides)
        else:
            term.take_root(radicand or other, divides)
    raise _NotPlainError


def _closed(terms: list[_PlainTerm], operator: str, exponent: str) -> RootSum:
    """Give the value of a bracket, from its terms and what stands before and after its end."""
    if operator or not terms:
        raise _NotPlainError
    return _power(_total(terms), exponent)


def _integer_sum(monomials: str) -> RootSum:
    """Add terms ±c·z^k with whole c. Most brackets are such, and one pattern finds their terms quickest."""
    found = _MONOMIAL.findall(monomials.replace(" ", ""))
    terms = [(int(power or 1) if z else 0, int(sign + (digits or "1"))) for sign, digits, z, power in found]
    low = min(terms)[0]
    values = [0] * (max(terms)[0] - low + 1)
    for power, value in terms:
        values[power - low] += value
    return low, {1: fmpq_poly(values)}


def _total(terms: list[_PlainTerm]) -> RootSum:
    """Add some terms. Those without brackets are collected as integers, so that each root costs one polynomial."""
    powers = [term.power for term in terms]
    low, denominator = min(powers), lcm(*[term.bottom for term in terms])
    if not denominator:
        raise _NotPlainError
    length = max(powers) - low + 1
    numerators: dict[int, list[int]] = {}
    polys: dict[int, fmpq_poly] = {}
    for term in terms:
        if term.brackets is None:
            if term.root not in numerators:
                numerators[term.root] = [0] * length
            numerators[term.root][term.power - low] += term.top * (denominator // term.bottom)
        else:
            monomial = fmpq_poly([term.top], term.bottom).left_shift(term.power - low)
            _add_product(polys, term.root, monomial, term.brackets)
    for root, values in numerators.items():
        poly = fmpq_poly(values, denominator)
        polys[root] = polys[root] + poly if root in polys else poly
    if len(polys) > 2:
        raise _NotPlainError
    return low, polys


def _add_product(total: dict[int, fmpq_poly], root: int, poly: fmpq_poly, others: dict[int, fmpq_poly]) -> None:
    """Add √root·poly times some others to a total."""
    for own, other in others.items():
        product = poly * other
        if root != 1:
            shared, own = root_product(root, own)
            product *= shared
        total[own] = total[own] + product if own in total else product


def _product(left: dict[int, fmpq_poly], right: dict[int, fmpq_poly]) -> dict[int, fmpq_poly]:
    total: dict[int, fmpq_poly] = {}
    for root, poly in left.items():
        _add_product(total, root, poly, right)
    if len(total) > 2:
        raise _NotPlainError
    return total


def _power(value: RootSum, numeral: str) -> RootSum:
    """Raise a value to the power that a numeral gives, if there is one."""
    if not numeral:
        return value
    (low, polys), exponent = value, int(numeral)
    if exponent < 0:
        raise _NotPlainError
    if polys.keys() == {1}:
        return low * exponent, {1: polys[1] ** exponent}
    result = {1: ONE}
    for bit in bin(exponent)[2:]:
        result = _product(result, result)
        if bit == "1":
            result = _product(result, polys)
    return low * exponent, result


def _reciprocal(value: RootSum) -> RootSum:
    """Invert a monomial."""
    low, polys = value
    (root, poly), *others = polys.items()
    if others or poly.degree() != 0:
        raise _NotPlainError
    return -low, {root: 1 / (poly * root)}


def _over_field(low: int, polys: dict[int, fmpq_poly], kind: type[P]) -> P | None:
    """Take the least real root outside the field. None for two roots of which none is real, or one has cancelled."""
    outside, *others = sorted(polys)
    if outside < 0 and others:
        outside, others = others[0], [outside]
    if others and (outside < 0 or not all(polys.values())):
        return None
    radicand = None if abs(outside) == 1 else Number._of_rational(abs(outside))
    if outside < 0:
        return kind._of(quadratic_field(-1), (ZERO, polys[outside]), low, radicand)
    if not others:
        return kind._of(Q, (polys[outside],), low, radicand)
    shared, inside = root_product(outside, others[0])
    return kind._of(quadratic_field(inside), (polys[outside], polys[others[0]] * fmpq(shared, outside)), low, radicand)
