"""Room past the limits for the steps of an algorithm.

The limits bound what a user writes: a text, or an operator in a program. The algorithms use the same operators on the
way to an answer, and verifying a filter that is within the limits takes a product of twice its length. So each
algorithm runs within `extra_room`. That is looked at only once a limit is passed, so ordinary arithmetic pays nothing.
"""

from collections.abc import Generator
from contextvars import ContextVar

from .blocks import block
from .limits import get_limits

_LONGER = 64  # times the taps, for the minors of a matrix
_LARGER = 4  # times the digits: a product doubles both the taps and their length

_granted: ContextVar[bool] = ContextVar("room", default=False)


@block
def extra_room(granted: bool = True) -> Generator[None, None, None]:
    """Let arithmetic pass the limits by a bounded factor, within a `with` block or a decorated function."""
    before = _granted.get()
    try:
        _granted.set(granted)
        yield
    finally:
        _granted.set(before)


def has_room(taps: int, bits: int, degree: int = 1) -> bool:
    """Whether `extra_room` is in force, and allows a polynomial of this size, as `check_size` measures it."""
    allowed, digits = get_limits(), bits * 3 // 10 // _LARGER
    fits = taps <= allowed.taps * _LONGER and digits <= allowed.digits
    return _granted.get() and fits and digits * taps * degree <= allowed.total_digits
