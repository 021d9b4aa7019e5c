"""The representation of a Laurent polynomial over a number field, with its arithmetic.

A value is √radicand · z^low · (a dense polynomial over a field, with a non-zero constant term). The square
root stays outside the field until a sum needs it there, so √t₁·p and √t₂·q never cost the field of both roots.
The algorithms beside this file work on this class and give values of their operand's class; `Laurent` sits on top.
"""

from __future__ import annotations

from typing import ClassVar, Self

from flint import acb, acb_poly, fmpq, fmpq_poly, fmpz

from numfield import DivisionByZeroError, ImpossibleError, InputError, Number
from numfield._internal import (
    ZERO,
    Field,
    NumberLike,
    Parts,
    Q,
    SurdNumber,
    abbreviate,
    check_limit,
    check_size,
    conjugation,
    dense,
    extra_room,
    has_room,
    include,
    limits_in_force,
    quadratic_parts,
    rational_power_part,
    require_index,
    require_integer,
    require_type,
    square_class,
    stays_outside,
    working_precision,
)

from .over_field import OverField, check_powers, together

_new = object.__new__


class Poly(OverField):
    """√radicand · z^low · parts."""

    __slots__ = ()
    _zero: ClassVar[Self]  # the one zero of each class
    __iter__ = None  # every power has a coefficient, so iterating by index would never end
    __array_ufunc__ = None  # NumPy's scalars then defer to the reflected operators

    def __init_subclass__(cls) -> None:
        zero = _new(cls)
        cls._zero = zero  # type: ignore[assignment]
        zero._field, zero._parts, zero._low, zero._radicand, zero._size = Q, (ZERO,), 0, None, None

    @classmethod
    def _of(cls, field: Field, parts: Parts, low: int = 0, radicand: Number | None = None) -> Self:
        """√radicand · z^low · parts, in normal form."""
        if len(parts) > 1 and not any(parts[1:]):
            parts = parts[:1]
        if not parts[0][0]:
            present = [part for part in parts if part]
            if not present:
                return cls._zero
            skip = 0
            while not any(part[skip] for part in present):
                skip += 1
            parts, low = tuple([part.right_shift(skip) for part in parts]), low + skip
        result = _new(cls)
        result._field = field if len(parts) > 1 else Q
        result._parts = parts
        result._low = low
        result._radicand = radicand
        result._size = None
        return result

    @classmethod
    def _constant(cls, value: NumberLike) -> Self:
        number = value if type(value) is Number else Number(value)
        return cls._of(number._field, dense.constant(number._field, number._poly))

    @classmethod
    def _coerce(cls, value: object) -> Self | None:
        """A polynomial or an exact number as a polynomial; None for anything else."""
        if isinstance(value, cls):
            return value
        if type(value) in (int, fmpz, fmpq):
            return cls._of(Q, (fmpq_poly([value]),))
        number = Number._coerce(value)
        return None if number is None else cls._of(number._field, dense.constant(number._field, number._poly))

    @classmethod
    def sqrt_of(cls, value: NumberLike | str) -> Self:
        """Make the constant √value, with the root kept outside the field so that products stay cheap."""
        number = Number(value)
        if number.is_rational and (radicand := number._poly[0]) > 0:
            factor, rest = rational_power_part(radicand)
            return cls._of(Q, (fmpq_poly([factor]),), 0, None if rest == 1 else Number._of_rational(rest))
        if not number or not number.is_real:
            return cls._constant(number.sqrt())
        if number._real_sign() < 0:
            return cls.sqrt_of(-number) * Number(-1).sqrt()
        outside, inside = square_class(number)
        return cls._constant(outside)._under(None if inside == 1 else inside)

    def _with(self, parts: Parts, low: int) -> Self:
        return self._of(self._field, parts, low, self._radicand)

    def _rearranged(self, parts: Parts, low: int) -> Self:
        if self is self._zero:
            return self
        result = _new(type(self))
        result._field, result._parts, result._low = self._field, parts, low
        result._radicand, result._size = self._radicand, None
        return result

    def _under(self, radicand: Number | None) -> Self:
        """The polynomial with another square root, or none, in place of its own."""
        return self if radicand is self._radicand else self._of(self._field, self._parts, self._low, radicand)

    def _plain(self) -> Self:
        """The polynomial with its square root moved inside the field."""
        if self._radicand is None:
            return self
        if self._field.degree == 2 and not self._parts[0] and self._radicand.is_rational:  # √5·i needs just Q(√-5)
            return self._of(Q, self._parts[1:], self._low) * (self._radicand * -self._field._integer_modulus[0]).sqrt()
        return self._under(None) * self._constant(self._radicand.sqrt())

    def _root(self) -> Number:
        """√radicand, as a number that is cheap to multiply the coefficients by."""
        radicand = self._radicand or Number(1)
        return SurdNumber._root(self._field if self._field is not Q else radicand._field, radicand)

    @extra_room()
    def _times_root(self, number: Number) -> Number:
        return number * self._root()

    def _factor(self, value: object) -> Self | None:
        """A value as a polynomial to multiply by. A square root that is costly to adjoin stays outside the field."""
        if isinstance(value, SurdNumber):
            a, b, t = value._a, value._b, value._t
        elif self._field.degree > 16 and isinstance(value, Number) and value._field.degree == 2:
            a, b, t = quadratic_parts(value)
        else:
            return self._coerce(value)
        if not a and t > 0 and (isinstance(value, SurdNumber) or stays_outside(self._field, t)):
            return self._constant(b)._under(Number(t))
        return self._coerce(value)

    def _over(self, field: Field) -> Self:
        """The polynomial rewritten over a field that holds its own."""
        if self._field is field or self._field is Q:
            return self
        inclusion = include(field, self._field)
        return self._of(inclusion.target, dense.embed(inclusion, self._parts), self._low, self._radicand)

    @property
    def is_real(self) -> bool:
        """Whether all coefficients are real."""
        return self._field.is_real or all(c.is_real for c in self._under(None).coefficients())

    def __getitem__(self, power: int) -> Number:
        if type(power) is not int:
            power = require_index("a power", power)
        if not 0 <= power - self._low <= self.span:
            return Number(0)
        value = Number._of(self._field, dense.coefficient(self._parts, power - self._low))
        return value if self._radicand is None else self._times_root(value)

    @extra_room()
    def coefficients(self) -> list[Number]:
        """List the coefficients from the power `low` to `high`."""
        if self._radicand is not None and self._field.degree > 16 and isinstance(root := self._root(), SurdNumber):
            return [root * c for c in self._under(None).coefficients()]
        plain = self._plain()
        return [Number._of(plain._field, poly) for poly in dense.coefficients(plain._parts)]

    def terms(self) -> dict[int, Number]:
        """Return the non-zero coefficients by their powers, rising."""
        return {power: c for power, c in enumerate(self.coefficients(), self._low) if c}

    def balls(self, precision: int = 64) -> list[acb]:
        """Enclose the coefficients from `low` to `high` in Arb balls, each accurate to `precision` bits."""
        with working_precision(require_integer("precision", precision, 0) + 8):
            root = acb(1) if self._radicand is None else acb(self._radicand.ball(precision + 8).real.sqrt())
            if self._field is Q:
                return [acb(c) * root for c in self._parts[0].coeffs()]
            return [c.ball(precision + 8) * root for c in self._under(None).coefficients()]

    def _ball_poly(self, precision: int) -> acb_poly:
        """z^-low times the polynomial, in balls."""
        return acb_poly(self.balls(precision))

    def __bool__(self) -> bool:
        return self is not self._zero

    def __eq__(self, other: object) -> bool:
        if type(other) is int and self._field is Q and self._radicand is None:
            return self._low == 0 and bool(self._parts[0] == other)
        if (right := self._coerce(other)) is None:
            return NotImplemented
        if self._field is right._field and self._radicand == right._radicand:
            return self._low == right._low and self._parts == right._parts
        if self._low != right._low or self.span != right.span:
            return False
        if not all(a.overlaps(b) for a, b in zip(self.balls(), right.balls())):
            return False
        if self._field.degree * right._field.degree > 256 and self._radicand == right._radicand:
            return self._under(None).coefficients() == right._under(None).coefficients()
        with extra_room():
            return not self - right

    @extra_room()
    def __hash__(self) -> int:
        if self.is_constant:
            return hash(self[0])
        value = Number._of(self._field, fmpq_poly([part(3) for part in self._parts]))
        return hash((self._low, self.span, value * value * (self._radicand or 1)))

    def __neg__(self) -> Self:
        return self._rearranged(dense.negate(self._parts), self._low)

    def __pos__(self) -> Self:
        return self

    def __add__(self, other: Self | NumberLike) -> Self:
        if type(other) is not type(self):
            converted = self._coerce(other)
            return NotImplemented if converted is None else self + converted
        if other is self._zero:
            return self
        if self is self._zero:
            return other
        radicand = self._radicand
        if radicand is not other._radicand and radicand != other._radicand:
            if radicand is None or other._radicand is None:
                return self._plain() + other._plain()
            other = (other._under(None) * self._constant((radicand * other._radicand).sqrt() / radicand))._under(
                radicand
            )
        field, a, b = together(self, other)
        low, gap = self._low, other._low - self._low
        if gap < 0:
            a, b, low, gap = b, a, other._low, -gap
        taps = gap + dense.length(b) if gap > 1 else 0
        if taps and taps > limits_in_force().taps and taps > dense.length(a) and not has_room(taps, 0):
            check_limit("taps", taps, "a support of {} taps")
        if gap:
            b = tuple([part.left_shift(gap) for part in b])
        return self._of(field, dense.add(a, b), low, radicand)

    __radd__ = __add__

    def __sub__(self, other: Self | NumberLike) -> Self:
        right = other if type(other) is type(self) else self._coerce(other)
        return NotImplemented if right is None else self + -right

    def __rsub__(self, other: Self | NumberLike) -> Self:
        return (-self).__add__(other)

    def __mul__(self, other: Self | NumberLike) -> Self:
        if type(other) is not type(self):
            converted = self._factor(other)
            return NotImplemented if converted is None else self * converted
        if self is self._zero or other is self._zero:
            return self._zero
        if self._radicand is not None and other._radicand is not None:
            same = self._radicand == other._radicand
            roots = self._constant(self._radicand) if same else self.sqrt_of(self._radicand * other._radicand)
            return self._under(None) * other._under(None) * roots
        result = _new(type(self))  # a product keeps its constant term, so little of `_of` is needed
        result._field, result._parts = self._product(other)
        result._low = self._low + other._low
        result._radicand = other._radicand if self._radicand is None else self._radicand
        result._size = None
        return result

    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Self:
        if not hasattr(exponent, "__index__"):
            return NotImplemented
        exponent = exponent.__index__()
        if exponent < 0:
            return (self._constant(1) / self) ** -exponent
        if exponent in (1, 2):
            return self * self if exponent == 2 else self
        if self._field is Q or (self._field.degree <= 16 and self.span > 0):
            check_powers([(self, exponent)])
        check_size(self.span * exponent + 1, 0)  # in a large field only the products tell how the integers grow
        if self._field is Q and self._radicand is None:
            poly = self._parts[0]
            unit = poly.degree() < 1 and abs(poly[0]) == 1
            return self._of(Q, (poly ** (exponent % 2 if unit else exponent),), self._low * exponent)
        result = self._constant(1)
        for bit in bin(exponent)[2:]:
            result = result * result * self if bit == "1" else result * result
        return result

    def __truediv__(self, other: Self | NumberLike) -> Self:
        """Divide exactly, or raise `ImpossibleError` if that leaves a remainder."""
        divisor = other if type(other) is type(self) else self._factor(other)
        if divisor is None:
            return NotImplemented
        if divisor._field is Q and divisor._radicand is None and divisor._parts[0].degree() == 0:
            return self * divisor._rearranged((1 / divisor._parts[0],), -divisor._low)
        if divisor._radicand is not None and divisor._radicand == self._radicand:
            return self._under(None) / divisor._under(None)
        if divisor.is_monomial:
            inverse = 1 / (Number._of(divisor._field, dense.coefficient(divisor._parts, 0)) * (divisor._radicand or 1))
            return self * self._constant(inverse).shift(-divisor._low)._under(divisor._radicand)
        quotient, remainder = divmod(self, divisor)
        if remainder:
            raise ImpossibleError(f"{abbreviate(divisor, 80)} does not divide {abbreviate(self, 80)}")
        return quotient

    def __rtruediv__(self, other: Self | NumberLike) -> Self:
        top = self._coerce(other)
        return NotImplemented if top is None else top / self

    def __floordiv__(self, other: Self | NumberLike) -> Self:
        if (divisor := self._coerce(other)) is None:
            return NotImplemented
        if not divisor:
            raise DivisionByZeroError("division by the zero polynomial")
        field, a, b = together(self, divisor)
        quotient = self._of(field, dense.quotient(field, a, b), self._low - divisor._low, self._radicand)
        return quotient if divisor._radicand is None else quotient / self._constant(1)._under(divisor._radicand)

    def __divmod__(self, other: Self | NumberLike) -> tuple[Self, Self]:
        """Divide by removing the highest terms, so that the remainder's span is less than the divisor's."""
        if (divisor := self._coerce(other)) is None:
            return NotImplemented
        quotient = self // divisor
        return quotient, self - quotient * divisor

    def __mod__(self, other: Self | NumberLike) -> Self:
        return divmod(self, other)[1]

    @extra_room()
    def multiplicity(self, factor: Self) -> int:
        """Count how many times a factor of two terms or more divides this non-zero polynomial."""
        require_type("factor", factor, Poly, "a Laurent polynomial")
        if not self or factor.span < 1:
            raise InputError("a multiplicity needs a non-zero polynomial, and a factor of two terms or more")
        count, step, rest = 0, 1, self._under(None)
        while step:  # the step doubles while the factor divides, then halves
            fits = factor.span * step <= rest.span
            quotient, remainder = divmod(rest, factor._under(None) ** step) if fits else (rest, rest)
            if remainder:
                step //= 2
            else:
                rest, count, step = quotient, count + step, 2 * step
        return count

    def monic(self) -> Self:
        """Scale and shift so that the lowest power is 0 and the leading coefficient is 1."""
        return self._of(self._field, dense.monic(self._field, self._parts)) if self else self

    def conjugate(self) -> Self:
        """Conjugate each coefficient."""
        if self._field.is_real:
            return self
        if self._field.degree == 2:  # θ is imaginary
            return self._rearranged((self._parts[0], -self._parts[1]), self._low)
        mirror = conjugation(self._field)
        return self._of(mirror.target, dense.embed(mirror, self._parts), self._low, self._radicand)

    def adjoint(self) -> Self:
        """Return p*, which has conjugated coefficients and 1/z for z."""
        return self.conjugate().reflect()

    def __call__(self, point: NumberLike) -> Number:
        """Evaluate at an exact number."""
        if type(point) is int and point == 1 and self._radicand is None:  # the sum of the taps, as every reader asks
            return Number._of(self._field, fmpq_poly([part(1) for part in self._parts]))
        x = Number(point)
        if x.is_rational:
            at: fmpq = x.as_fmpq()
            check_size(1, self.span * (at.height_bits() - 1))
            value = Number._of(self._field, fmpq_poly([part(at) for part in self._parts]))
        else:
            with extra_room():
                value = Number(0)
                for coefficient in reversed(self._under(None).coefficients()):
                    value = value * x + coefficient
        if self._low and x != 1:
            value *= x**self._low
        return self._times_root(value) if value and self._radicand is not None else value
