"""`with` blocks that Ctrl-C cannot leave half done.

Python delivers a signal when a function written in Python starts, and after a call. `contextlib.contextmanager`
resumes its generator from such functions, so a `KeyboardInterrupt` can strike in them after the generator has changed
some state, or before it has put it back. Here the `with` statement is handed built-in callables, so no Python code runs
between it and the generator, whose own `try` and `with` cover the rest.
"""

from collections import defaultdict
from collections.abc import Callable, Generator
from functools import partial, wraps
from typing import TYPE_CHECKING, Any, Generic, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")
T = TypeVar("T")

# A built-in that looks up a key in its first argument, ignores the others, and returns a false value. The first
# argument will be a `defaultdict`, which makes of that look-up a call.
_look_up_and_ignore = "{0[0]!s:.0}".format


class _Handover(property):
    """A method that is another callable. `ExitStack` calls it through the class, and `with` through the instance."""

    def __call__(self, block: object, *arguments: object) -> Any:
        return self.__get__(block)(*arguments)


class GuardedBlock(Generic[T]):
    """A generator as one `with` block, or as a decorator. It runs to its `yield` on entry, and is closed on exit."""

    __slots__ = ("_start", "_steps")

    def __init__(self, start: Callable[[], Generator[T, None, None]]):
        self._start, self._steps = start, start()

    if TYPE_CHECKING:

        def __enter__(self) -> T: ...

        def __exit__(self, *error: object) -> None: ...

    else:

        @_Handover
        def __enter__(self):
            return self._steps.__next__

        @_Handover
        def __exit__(self):
            return partial(_look_up_and_ignore, defaultdict(self._steps.close))

    def __call__(self, function: Callable[P, R]) -> Callable[P, R]:
        @wraps(function)
        def within_block(*args: P.args, **kwargs: P.kwargs) -> R:
            steps = self._start()
            try:
                next(steps)
                return function(*args, **kwargs)
            finally:
                steps.close()

        return within_block


def block(steps: Callable[P, Generator[T, None, None]]) -> Callable[P, GuardedBlock[T]]:
    """Make a context manager of a generator function that cleans up in a `finally`, and catches nothing."""

    @wraps(steps)
    def opened(*args: P.args, **kwargs: P.kwargs) -> GuardedBlock[T]:
        return GuardedBlock(partial(steps, *args, **kwargs))

    return opened
