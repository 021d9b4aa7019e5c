"""The one owner of FLINT's working precision.

python-flint keeps a single precision for the whole process. So a block that sets it holds a lock, and threads take
turns in such blocks; FLINT keeps the interpreter's lock while it works, so they lose nothing by that.
"""

import functools
import os
import threading
from collections.abc import Generator, Iterator
from itertools import count, islice
from typing import TYPE_CHECKING

from flint import acb, arb, ctx

from .blocks import block

exclusive = threading.RLock()  # also for caches that two threads must not fill at once

if hasattr(os, "register_at_fork"):  # a child must not inherit the lock from a thread that it lacks
    os.register_at_fork(before=exclusive.acquire, after_in_parent=exclusive.release, after_in_child=exclusive.release)


@block
def working_precision(bits: int) -> Generator[None, None, None]:
    """Do ball arithmetic with so many bits, and then put the caller's precision back."""
    with exclusive:
        before = ctx.prec
        try:
            ctx.prec = bits
            yield
        finally:
            ctx.prec = before


def current_precision() -> int:
    """The bits of the innermost `working_precision` block."""
    return int(ctx.prec)


def rising_precision(start: int, tries: int | None = None) -> Iterator[int]:
    """The precisions at which to try a question in balls, until one settles it.

    They do not end unless `tries` is given, so give it wherever no theorem says that some precision will do.

    >>> list(rising_precision(64, tries=3))
    [64, 128, 256]
    """
    return islice((start << doublings for doublings in count()), tries)


def seems_zero(ball: arb | acb, bits: int, scale: arb | float = 1) -> bool:
    """Whether a ball holds 0, and nothing as large as scale·2^-bits.

    That is evidence and no proof. A ball without 0 is proven not to be 0; a wide one round 0 needs more precision.

    >>> [seems_zero(ball, 60) for ball in (arb(0, 1e-30), arb(0, 1e-3), arb(1e-30))]
    [True, False, False]
    """
    return bool(ball.is_zero() or (ball.contains(0) and ball.abs_upper() < arb((1, -bits)) * scale))


if TYPE_CHECKING:
    from functools import cached_property as cached_property
else:

    class cached_property(functools.cached_property):
        """A cached property without the lock that Python 3.11 gives it, which could deadlock with `exclusive`."""

        def __get__(self, instance: object, owner: type | None = None) -> object:
            if instance is None:
                return self
            value = instance.__dict__[self.attrname] = self.func(instance)
            return value
