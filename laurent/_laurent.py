"""Laurent polynomials over a number field.

A value is √radicand · z^low · (a dense polynomial over a field, with a non-zero constant term). The square
root stays outside the field until a sum needs it there, so √t₁·p and √t₂·q never cost the field of both roots.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from flint import acb, acb_poly, ctx, fmpq, fmpq_poly

from numfield import QQ, DivisionByZeroError, ImpossibleError, InputError, Number, NumberField, _poly
from numfield._errors import abbreviate
from numfield._extend import include, join
from numfield._limits import check_limit
from numfield._number import NumberLike, coerce, element
from numfield._poly import Parts
from numfield._radicals import conjugation, square_class
from numfield._rational import ONE, ZERO
from numfield._subfield import unify

from ._shape import Shape

if TYPE_CHECKING:
    from ._factor import Factorisation

# A Laurent polynomial, or a number that stands for a constant one.
LaurentLike: TypeAlias = Any

_new = object.__new__
_FREE_GAP = 4096  # a sum of polynomials further apart than this is checked against the limit on taps


def build(field: NumberField, parts: Parts, low: int = 0, radicand: Number | None = None) -> Laurent:
    """√radicand · z^low · parts, in normal form."""
    if len(parts) > 1 and not any(parts[1:]):
        parts = parts[:1]
    if not parts[0][0]:
        present = [part for part in parts if part]
        if not present:
            return _ZERO
        skip = 0
        while not any(part[skip] for part in present):
            skip += 1
        parts, low = tuple([part.right_shift(skip) for part in parts]), low + skip
    result = _new(Laurent)
    result._field = field if len(parts) > 1 else QQ
    result._parts = parts
    result._low = low
    result._radicand = radicand
    return result


def as_laurent(value: object) -> Laurent | None:
    """A polynomial or an exact number as a polynomial; None for anything else."""
    if isinstance(value, Laurent):
        return value
    number = coerce(value)
    return None if number is None else build(number._field, _poly.constant(number._field, number._poly))


def together(a: Laurent, b: Laurent) -> tuple[NumberField, Parts, Parts]:
    """The dense polynomials of two values, over one field."""
    if a._field is b._field or b._field is QQ:
        return a._field, a._parts, b._parts
    if a._field is QQ:
        return b._field, a._parts, b._parts
    left, right = join(a._field, b._field)
    return left.target, _poly.embed(left, a._parts), _poly.embed(right, b._parts)


class Laurent(Shape):
    """A Laurent polynomial Σ p[k]·z^k with algebraic coefficients.

    It is made from text, a number, a mapping of powers to coefficients, or coefficients from the power `low` up.

    >>> p = Laurent.parse("(1 + z)^2/(4*z)")
    >>> p, p == Laurent([1, 2, 1], low=-1) / 4, p(1), str(p.symmetry())
    ((z + 2 + z^-1)/4, True, 1, 'symmetric about 0')
    """

    __slots__ = ("_field", "_radicand")
    _field: NumberField
    _radicand: Number | None
    __iter__ = None  # every power has a coefficient, so iterating by index would never end
    __array_ufunc__ = None  # NumPy's scalars then defer to the reflected operators

    def __new__(cls, coefficients: Any = (), low: int = 0) -> Laurent:
        if isinstance(coefficients, str):
            return cls.parse(coefficients).shift(low)
        if isinstance(coefficients, Mapping):
            if not coefficients:
                return _ZERO
            first, last = min(coefficients), max(coefficients)
            check_limit("taps", last - first + 1, "a support of {} taps")
            return cls([coefficients.get(k, 0) for k in range(first, last + 1)], low + first)
        single = as_laurent(coefficients)
        if single is not None:
            return single.shift(low)
        if not hasattr(coefficients, "__iter__"):
            coefficients = [coefficients]
        field, elements = unify([Number(coefficient) for coefficient in coefficients])
        return build(field, _poly.from_coefficients(field, elements), low)

    @staticmethod
    def parse(text: str) -> Laurent:
        """The polynomial that a text in the grammar spells."""
        from ._text import parse

        return parse(text)

    @staticmethod
    def monomial(power: int, coefficient: NumberLike = 1) -> Laurent:
        """coefficient·z^power."""
        return Laurent(Number(coefficient), power)

    @staticmethod
    def sqrt_of(value: NumberLike) -> Laurent:
        """The constant √value, with the root kept outside the field."""
        number = Number(value)
        if not number or not number.is_real:
            return Laurent(number.sqrt())
        if number._real_sign() < 0:
            return Laurent.sqrt_of(-number) * Number(-1).sqrt()
        outside, inside = square_class(number)
        return Laurent(outside)._under(None if inside == 1 else inside)

    @staticmethod
    def from_cosets(cosets: Sequence[Laurent]) -> Laurent:
        """Σ z^g·cosets[g](z^d), d being their number: the inverse of `cosets`."""
        return sum((coset.upsample(len(cosets)).shift(g) for g, coset in enumerate(cosets)), _ZERO)

    def __reduce__(self) -> tuple[Any, ...]:
        parts = [(part.numer().coeffs(), part.denom()) for part in self._parts]
        return _unpickle, (self._field, parts, self._low, self._radicand)

    def _with(self, parts: Parts, low: int) -> Laurent:
        return build(self._field, parts, low, self._radicand)

    def _under(self, radicand: Number | None) -> Laurent:
        """The same dense polynomial times another square root."""
        return self if radicand is self._radicand else build(self._field, self._parts, self._low, radicand)

    def _plain(self) -> Laurent:
        """The same value with its square root inside the field."""
        if self._radicand is None:
            return self
        if self._field.degree == 2 and not self._parts[0] and self._radicand.is_rational:  # √5·i needs just Q(√-5)
            return build(QQ, self._parts[1:], self._low) * (self._radicand * -self._field._integer_modulus[0]).sqrt()
        return self._under(None) * self._radicand.sqrt()

    def _over(self, field: NumberField) -> Laurent:
        """The same value written over a field that holds this one's."""
        if self._field is field or self._field is QQ:
            return self
        inclusion = include(field, self._field)
        return build(inclusion.target, _poly.embed(inclusion, self._parts), self._low, self._radicand)

    @property
    def is_real(self) -> bool:
        """Whether all coefficients are real."""
        return self._field.is_real or all(c.is_real for c in self._under(None).coefficients())

    @property
    def field(self) -> NumberField:
        """The smallest field that holds the coefficients."""
        from ._smallest import smallest

        return smallest(self._plain())._field

    def __getitem__(self, power: int) -> Number:
        if not 0 <= power - self._low <= self.span:
            return Number(0)
        value = element(self._field, _poly.coefficient(self._parts, power - self._low))
        return value if self._radicand is None else value * self._radicand.sqrt()

    def coefficients(self) -> list[Number]:
        """The coefficients from `low` to `high`."""
        plain = self._plain()
        return [element(plain._field, poly) for poly in _poly.coefficients(plain._parts)]

    def terms(self) -> dict[int, Number]:
        """The non-zero coefficients by their powers, rising."""
        return {power: c for power, c in enumerate(self.coefficients(), self._low) if c}

    def balls(self, precision: int = 64) -> list[acb]:
        """Arb enclosures of the coefficients from `low` to `high`, each to so many bits."""
        with ctx.workprec(precision + 8):
            root = acb(1) if self._radicand is None else acb(self._radicand.ball(precision + 8).real.sqrt())
            return [c.ball(precision + 8) * root for c in self._under(None).coefficients()]

    def _ball_poly(self, precision: int) -> acb_poly:
        """z^-low times the polynomial, in balls."""
        return acb_poly(self.balls(precision))

    def __bool__(self) -> bool:
        return self is not _ZERO

    def __eq__(self, other: object) -> bool:
        if (right := as_laurent(other)) is None:
            return NotImplemented
        if self._low != right._low or self.span != right.span:
            return False
        if self._radicand == right._radicand and self._field is right._field:
            return self._parts == right._parts
        if not all(a.overlaps(b) for a, b in zip(self.balls(), right.balls())):
            return False
        if self._field.degree * right._field.degree > 256 and self._radicand == right._radicand:
            return self._under(None).coefficients() == right._under(None).coefficients()
        return not self - right

    def __hash__(self) -> int:
        if self.is_constant:
            return hash(self[0])
        value = element(self._field, fmpq_poly([part(3) for part in self._parts]))
        return hash((self._low, self.span, value * value * (self._radicand or 1)))

    def __neg__(self) -> Laurent:
        return self._with(_poly.negate(self._parts), self._low)

    def __pos__(self) -> Laurent:
        return self

    def __add__(self, other: LaurentLike) -> Laurent:
        if type(other) is not Laurent and (other := as_laurent(other)) is None:
            return NotImplemented
        if other is _ZERO:
            return self
        if self is _ZERO:
            return other
        radicand = self._radicand
        if radicand is not other._radicand and radicand != other._radicand:
            if radicand is None or other._radicand is None:
                return self._plain() + other._plain()
            other = (other._under(None) * ((radicand * other._radicand).sqrt() / radicand))._under(radicand)
        field, a, b = together(self, other)
        low, gap = self._low, other._low - self._low
        if gap < 0:
            a, b, low, gap = b, a, other._low, -gap
        if gap > _FREE_GAP:
            check_limit("taps", gap + 1 - _poly.length(a), "a support of {} taps or more")
        if gap:
            b = tuple([part.left_shift(gap) for part in b])
        return build(field, _poly.add(a, b), low, radicand)

    __radd__ = __add__

    def __sub__(self, other: LaurentLike) -> Laurent:
        right = as_laurent(other)
        return NotImplemented if right is None else self + -right

    def __rsub__(self, other: LaurentLike) -> Laurent:
        return (-self).__add__(other)

    def __mul__(self, other: LaurentLike) -> Laurent:
        if type(other) is not Laurent and (other := as_laurent(other)) is None:
            return NotImplemented
        if self is _ZERO or other is _ZERO:
            return _ZERO
        if self._radicand is not None and other._radicand is not None:
            same = self._radicand == other._radicand
            roots = Laurent(self._radicand) if same else Laurent.sqrt_of(self._radicand * other._radicand)
            return self._under(None) * other._under(None) * roots
        result = _new(Laurent)  # a product keeps its constant term, so little of `build` is needed
        if self._field is QQ and other._field is QQ:
            field, parts = QQ, (self._parts[0] * other._parts[0],)
        else:
            field, a, b = together(self, other)
            parts = _poly.multiply(field, a, b)
            if not any(parts[1:]):
                field, parts = QQ, parts[:1]
        result._field = field
        result._parts = parts
        result._low = self._low + other._low
        result._radicand = self._radicand or other._radicand
        return result

    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Laurent:
        if not hasattr(exponent, "__index__"):
            return NotImplemented
        exponent = exponent.__index__()
        if exponent < 0:
            return (_ONE / self) ** -exponent
        if self._field is QQ and self._radicand is None:
            poly = self._parts[0]
            unit = poly.degree() < 1 and abs(poly[0]) == 1
            return build(QQ, (poly ** (exponent % 2 if unit else exponent),), self._low * exponent)
        result = _ONE
        for bit in bin(exponent)[2:]:
            result = result * result * self if bit == "1" else result * result
        return result

    def __truediv__(self, other: LaurentLike) -> Laurent:
        """The exact quotient. `ImpossibleError` if the division leaves a remainder."""
        if (divisor := as_laurent(other)) is None:
            return NotImplemented
        if divisor._radicand is not None and divisor._radicand == self._radicand:
            return self._under(None) / divisor._under(None)
        if divisor.is_monomial:
            inverse = 1 / (element(divisor._field, _poly.coefficient(divisor._parts, 0)) * (divisor._radicand or 1))
            return self * Laurent(inverse, -divisor._low)._under(divisor._radicand)
        quotient, remainder = divmod(self, divisor)
        if remainder:
            raise ImpossibleError(f"{abbreviate(divisor, 80)} does not divide {abbreviate(self, 80)}")
        return quotient

    def __rtruediv__(self, other: LaurentLike) -> Laurent:
        top = as_laurent(other)
        return NotImplemented if top is None else top / self

    def __floordiv__(self, other: LaurentLike) -> Laurent:
        if (divisor := as_laurent(other)) is None:
            return NotImplemented
        if not divisor:
            raise DivisionByZeroError("division by the zero polynomial")
        field, a, b = together(self, divisor)
        quotient = build(field, _poly.quotient(field, a, b), self._low - divisor._low, self._radicand)
        return quotient if divisor._radicand is None else quotient / _ONE._under(divisor._radicand)

    def __divmod__(self, other: LaurentLike) -> tuple[Laurent, Laurent]:
        """Euclidean division that removes the highest terms: the remainder's span is less than the divisor's."""
        if (divisor := as_laurent(other)) is None:
            return NotImplemented
        quotient = self // divisor
        return quotient, self - quotient * divisor

    def __mod__(self, other: LaurentLike) -> Laurent:
        return divmod(self, other)[1]

    def divide(self, divisor: LaurentLike, from_low: int = 0) -> tuple[Laurent, Laurent]:
        """Euclidean division that removes `from_low` terms at the low end and the others at the high end.

        >>> Laurent.parse("1/z + 6 + z").divide(Laurent.parse("4 + 4*z"), from_low=1)
        ((1 + z^-1)/4, 4)
        """
        from ._division import divide

        return divide(self, Laurent(divisor), from_low)

    def divides(self, other: LaurentLike) -> bool:
        """Whether the other polynomial is a multiple of this one."""
        return not (Laurent(other)._under(None) % self._under(None) if self else Laurent(other))

    def multiplicity(self, factor: Laurent) -> int:
        """How many times a polynomial with roots divides this non-zero one."""
        if not self or factor.span < 1:
            raise InputError("a multiplicity needs a non-zero polynomial, and a factor of two terms or more")
        count, step, rest = 0, 1, self._under(None)
        while step:  # the step doubles while the factor divides, then halves
            quotient, remainder = divmod(rest, factor._under(None) ** step)
            if remainder:
                step //= 2
            else:
                rest, count, step = quotient, count + step, 2 * step
        return count

    def monic(self) -> Laurent:
        """The associate with lowest power 0 and leading coefficient 1."""
        return build(self._field, _poly.monic(self._field, self._parts)) if self else self

    def conjugate(self) -> Laurent:
        """The polynomial with conjugated coefficients."""
        if self._field.is_real:
            return self
        mirror = conjugation(self._field)
        return build(mirror.target, _poly.embed(mirror, self._parts), self._low, self._radicand)

    def adjoint(self) -> Laurent:
        """p*: conjugated coefficients, and z → 1/z."""
        return self.conjugate().reflect()

    def __call__(self, point: NumberLike) -> Number:
        """The value at a number."""
        x = Number(point)
        if x.is_rational:
            at: fmpq = x.as_fmpq()
            value = element(self._field, fmpq_poly([part(at) for part in self._parts]))
        else:
            value = Number(0)
            for coefficient in reversed(self._under(None).coefficients()):
                value = value * x + coefficient
        if self._low and x != 1:
            value *= x**self._low
        return value * self._radicand.sqrt() if value and self._radicand is not None else value

    def squarefree(self) -> Factorisation:
        """The square-free factorisation."""
        from ._factor import squarefree

        return squarefree(self)

    def factor(self, field: NumberField | None = None) -> Factorisation:
        """The irreducible factors over the field of the coefficients, enlarged by `field` if it is given."""
        from ._factor import factor

        return factor(self, field)

    def __repr__(self) -> str:
        from ._text import to_text

        return to_text(self)

    def latex(self) -> str:
        """The polynomial in LaTeX, without dollar signs."""
        from ._text import to_text

        return to_text(self, latex=True)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def _unpickle(field: NumberField, parts: list[tuple[Any, Any]], low: int, radicand: Number | None) -> Laurent:
    return build(field, tuple(fmpq_poly(*part) for part in parts), low, radicand)


_ZERO = _new(Laurent)
_ZERO._field, _ZERO._parts, _ZERO._low, _ZERO._radicand = QQ, (ZERO,), 0, None
_ONE = build(QQ, (ONE,))
z = build(QQ, (ONE,), 1)
