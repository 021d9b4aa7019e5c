"""The algebraic number behind a decimal, where its digits leave no room for chance.

Every decimal is near a root of some polynomial, so a match alone says nothing. One is accepted only if random digits
would match any polynomial as simple, in all the searches together, less than once in 1,000 times.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from decimal import Decimal
from math import isfinite, ulp
from numbers import Complex, Real
from typing import Any, NamedTuple

from flint import arb, fmpq, fmpz_poly

from .._base.errors import InputError, abbreviate, require_integer
from .._base.extras import np
from .._base.precision import working_precision
from .._base.room import extra_room
from .._base.rounding import bounds, to_float
from .._elements.extend import check_degree
from .._elements.radicals import square_class
from .._grammar.tokens import decimal_value
from .functions import root_of
from .number import Number, NumberLike
from .recognition import chance_of_root, small_polynomials

_CHANCE = fmpq(1, 1000)
_SEARCH_BITS = 3400  # about 1,000 digits, which take seconds; any more only test what is found
_FLOAT_DIGITS = 17  # a decimal no longer than this may have been printed from a float
_FLOAT_ERROR = 2  # in units of a float's last place, as a short calculation leaves it
_DECIMAL = re.compile(r"([-+−]?)([0-9]+\.?[0-9]*|\.[0-9]+)(?:\.\.\.|…)?([eE][-+−]?[0-9]{1,7})?(?:\.\.\.|…)?")

Interval = tuple[fmpq, fmpq]


@extra_room()
def identify(value: str | float | complex | Decimal | arb | NumberLike, *, degree: int = 32) -> Number | None:
    """Find the algebraic number that some digits pin down beyond chance.

    Parameters
    ----------
    value : str, float, complex, Decimal or flint.arb
        The digits. A text is one real decimal, rounded or cut off, and may end in "...". A float may be off by two
        units in its last place. Each part of a complex number is identified alone. An exact number is its own answer.
    degree : int, default 32
        The highest degree over Q that is tried, for the number, for its square and for sqrt(2) times it.

    Returns
    -------
    Number or None
        A number that agrees with every digit, and is so simple that random digits would give such a match less than
        once in 1,000 times. That is evidence, not proof. None if there is none: a number of degree n whose polynomial
        has coefficients of h digits needs about (n + 1)·(h + 0.3) + 5 digits.

    Raises
    ------
    InputError
        If the value is not a finite number.

    Examples
    --------
    >>> identify("0.2241438680420134...")
    3*sqrt(2)/8 - sqrt(6)/8
    >>> identify(0.1), identify("0.224"), identify("3.14159265358979323846")
    (1/10, None, None)
    """
    check_degree(require_integer("degree", degree, 1) // 8)
    if (exact := Number._coerce(value)) is not None:
        return exact
    if isinstance(value, Complex) and not isinstance(value, Real):
        real, imaginary = identify(value.real, degree=degree), identify(value.imag, degree=degree)
        return None if real is None or imaginary is None else real + imaginary * Number(-1).sqrt()
    low, high = _interval(value)
    if low == high:
        return Number(low)
    if high < 0:
        found = _simple_number(-high, -low, degree)
        return None if found is None else -found
    return _simple_number(low, high, degree)


def _interval(value: object) -> Interval:
    """The numbers that an approximation may stand for."""
    if isinstance(value, arb) and value.is_finite():
        return bounds(value)
    if isinstance(value, Real) and hasattr(value, "dtype") and isfinite(value):  # NumPy's floats of every width
        return _around(value, np.spacing(np.abs(np.asarray(value))))
    if isinstance(value, float) and isfinite(value):
        return _around(value, ulp(value))
    if isinstance(value, str | Decimal | Real) and (match := _DECIMAL.fullmatch(str(value).strip())):
        low, high = _decimal_interval(match[2], match[3] or "")
        return (-high, -low) if match[1] in ("-", "−") else (low, high)
    raise InputError(
        f"value must be a finite float, or one decimal such as '0.70710678'; it is {abbreviate(repr(value), 60)}"
    )


def _around(value: Any, unit: Any) -> Interval:
    centre, error = fmpq(*value.as_integer_ratio()), _FLOAT_ERROR * fmpq(*unit.as_integer_ratio())
    return centre - error, centre + error


def _decimal_interval(mantissa: str, exponent: str) -> Interval:
    """The numbers that round to an unsigned decimal, or begin with its digits. A whole number is exact."""
    centre = decimal_value(mantissa + exponent)
    if "." not in mantissa and not exponent:
        return centre, centre
    unit = decimal_value("1" + exponent) / fmpq(10) ** len(mantissa.partition(".")[2])
    slack = fmpq(0)
    if len(mantissa.replace(".", "").lstrip("0")) <= _FLOAT_DIGITS and isfinite(nearest := to_float(centre)):
        slack = _FLOAT_ERROR * fmpq(*ulp(nearest).as_integer_ratio()) if nearest else slack
    return centre - unit / 2 - slack, centre + unit + slack


def _simple_number(low: fmpq, high: fmpq, degree: int) -> Number | None:
    """A number in an interval whose polynomial, or that of one of its `_forms`, is too simple for chance.

    The k-th search may be wrong with 1/(k·(k + 1)) of the chance, and those shares add up to 1.
    """
    forms = _forms(low, high)
    balls = [_ball(*form.interval) for form in forms]
    place = 0
    for polynomials in zip(*(small_polynomials(ball, degree, _SEARCH_BITS) for ball in balls)):
        for form, ball, polynomial in zip(forms, balls, polynomials):
            place += 1
            if polynomial is not None and chance_of_root(polynomial, ball) < _CHANCE / (place * (place + 1)):
                root = _root_within(polynomial, *form.interval)
                if root is not None and low <= (number := form.undo(root)) <= high:
                    return number
    return None


class _SoughtForm(NamedTuple):
    """Where a function of the number lies, and the inverse of that function."""

    interval: Interval
    undo: Callable[[Number], Number]


def _forms(low: fmpq, high: fmpq) -> list[_SoughtForm]:
    """The number itself, its square, and √2 times it: a tap is often a root times a number of half its degree."""
    forms = [_SoughtForm((low, high), Number)]
    if low > 0:
        with working_precision(_bits(low, high)):
            scaled = bounds(_ball(low, high) * arb(2).sqrt())
        forms.append(_SoughtForm((low * low, high * high), _square_root))
        forms.append(_SoughtForm(scaled, lambda root: root / Number(2).sqrt()))
    return forms


def _square_root(square: Number) -> Number:
    """The root of a positive number, without nested radicals where they can be avoided."""
    outside, inside = square_class(square)
    return outside * inside.sqrt()


def _bits(low: fmpq, high: fmpq) -> int:
    """A precision whose rounding errors are far below an interval's width."""
    return 64 + int((max(abs(low), abs(high)) / (high - low)).floor().bit_length())


def _ball(low: fmpq, high: fmpq) -> arb:
    with working_precision(_bits(low, high)):
        return arb(low).union(arb(high))


def _root_within(polynomial: fmpz_poly, low: fmpq, high: fmpq) -> Number | None:
    if polynomial(low) * polynomial(high) > 0:
        return None
    root = root_of(polynomial, (low + high) / 2)
    return root if root.is_real and low <= root <= high else None
