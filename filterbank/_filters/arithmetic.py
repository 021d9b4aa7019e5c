"""Arithmetic on numbers that are known through enclosures. It is recorded, and done again at each precision."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Rational
from typing import Any, Self, TypeAlias

from flint import acb

from numfield import DivisionByZeroError, InputError, LimitError, Number
from numfield._internal import current_precision

Encloser: TypeAlias = Callable[[], acb]  # gives a ball at the working precision
Operation: TypeAlias = Callable[[Any, Any], Any]


@dataclass(frozen=True)
class _Formula:
    """A ball and the operations that follow on it. They are a list, so that a long sum needs no deep recursion."""

    first: Encloser
    steps: tuple[tuple[Operation, Encloser], ...]

    def __call__(self) -> acb:
        ball = self.first()
        for operation, other in self.steps:
            ball = operation(ball, other())
        return ball


@dataclass(frozen=True)
class _ExactBall:
    number: Number

    def __call__(self) -> acb:
        return self.number.ball(current_precision())


def _subtracted_from(ball: Any, other: Any) -> Any:
    return other - ball


def _divided_into(ball: Any, other: Any) -> Any:
    return other / ball


def _scaled_modulus(ball: acb, factor: acb) -> acb:
    return abs(ball) * factor


class EnclosedArithmetic(ABC):
    """The operators of an `EnclosedNumber`. With a float, the result is a float."""

    _enclose: Encloser
    _digits: int

    def __init__(self, enclose: Encloser, digits: int):
        self._enclose, self._digits = enclose, digits

    @abstractmethod
    def ball(self, precision: int = 64) -> acb:
        """Give an Arb enclosure to so many bits."""

    @abstractmethod
    def __complex__(self) -> complex: ...

    def _combined(self, operation: Operation, other: object) -> Any:
        if isinstance(other, float | complex):
            own = complex(self)
            return operation(own if own.imag else own.real, other)
        if isinstance(other, EnclosedArithmetic):
            step = operation, other._enclose
        elif isinstance(other, Number | Rational):
            step = operation, _ExactBall(Number(other))
        else:
            return NotImplemented
        so_far = self._enclose if isinstance(self._enclose, _Formula) else _Formula(self._enclose, ())
        return type(self)(_Formula(so_far.first, (*so_far.steps, step)), self._digits)

    def __add__(self, other: object) -> Any:
        return self._combined(operator.add, other)

    def __sub__(self, other: object) -> Any:
        return self._combined(operator.sub, other)

    def __rsub__(self, other: object) -> Any:
        return self._combined(_subtracted_from, other)

    def __mul__(self, other: object) -> Any:
        return self._combined(operator.mul, other)

    def __truediv__(self, other: object) -> Any:
        if isinstance(other, Number | Rational) and not other:
            raise DivisionByZeroError("division by zero")
        return self._combined(operator.truediv, other)

    def __rtruediv__(self, other: object) -> Any:
        return self._combined(_divided_into, other)

    def __pow__(self, exponent: int) -> Any:
        return self._combined(operator.pow, exponent) if isinstance(exponent, int) else NotImplemented

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Self:
        return self * -1

    def __abs__(self) -> Self:
        return self._combined(_scaled_modulus, 1)

    def __eq__(self, other: object) -> bool:
        """Tell whether two numbers were made in the same way. Balls cannot show any others to be equal."""
        return self._enclose == other._enclose if isinstance(other, EnclosedArithmetic) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._enclose)

    def _compared(self, relation: Operation, other: object) -> bool:
        """Decide an order by the sign of the difference. A float counts as the rational that it is."""
        if isinstance(other, float) and other - other == 0:
            other = Number(other.as_integer_ratio()[0]) / other.as_integer_ratio()[1]
        elif isinstance(other, float):
            return bool(relation(0, other))
        difference = self._combined(operator.sub, other)
        if not isinstance(difference, EnclosedArithmetic):
            return NotImplemented
        ball = difference.ball()
        if not ball.imag.contains(0):
            raise InputError("only real numbers have an order")
        if ball.real.contains(0) and not ball.real.is_zero():
            raise LimitError("the two numbers agree as far as enclosures can tell: compare their float() instead")
        return bool(relation(ball.real, 0))

    def __lt__(self, other: object) -> bool:
        return self._compared(operator.lt, other)

    def __le__(self, other: object) -> bool:
        return self._compared(operator.le, other)

    def __gt__(self, other: object) -> bool:
        return self._compared(operator.gt, other)

    def __ge__(self, other: object) -> bool:
        return self._compared(operator.ge, other)
