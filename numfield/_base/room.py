"""Room past the limits for the steps of an algorithm.

The limits bound what a user writes: a text, or an operator in a program. The algorithms use the same operators on the
way to an answer, and verifying a filter that is within the limits takes a product of twice its length. Who asked is
read from the stack, as `warnings` does, and only once a limit is passed, so ordinary arithmetic pays nothing.
"""

import re
import sys
from collections.abc import Generator
from contextvars import ContextVar
from types import FrameType

from .blocks import block
from .limits import get_limits

_PACKAGES = ("exactwave", "extension", "filterbank", "laurent", "lifting", "numfield", "splitting")
_OPERATOR = r"__r?(add|sub|mul|matmul|truediv|floordiv|mod|divmod|pow)__"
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
    """Whether an algorithm asks for this polynomial, and may have it. The arguments are those of `check_size`."""
    allowed, digits = get_limits(), bits * 3 // 10 // _LARGER
    if taps > allowed.taps * _LONGER or digits > allowed.digits or digits * taps * degree > allowed.total_digits:
        return False
    frame: FrameType | None = sys._getframe()
    entry = ""
    while frame and (module := frame.f_globals.get("__name__", "")).partition(".")[0] in _PACKAGES:
        if module.startswith("numfield._grammar"):
            return False
        entry, frame = frame.f_code.co_name, frame.f_back
    return not re.fullmatch(_OPERATOR, entry)
