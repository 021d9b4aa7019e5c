"""Independent pieces of work on any `concurrent.futures.Executor`, with the results in order."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, TypeVar

from .arguments import command_line_words, described, on_command_line
from .errors import InputError
from .limits import get_limits, limits
from .progress import progress
from .room import extra_room

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

T = TypeVar("T")
_AHEAD = 64  # pieces handed out before their results are wanted


def _run(function: Callable[..., T], arguments: tuple[object, ...], settings: dict[str, int], names_flags: bool) -> T:
    with limits(**settings), extra_room(), command_line_words(names_flags):
        return function(*arguments)


def ordered_map(
    function: Callable[..., T], pieces: Iterable[tuple[object, ...]], executor: "Executor | None"
) -> Iterator[T]:
    """function(*piece) for each piece, under the caller's limits."""
    if executor is None:
        yield from (function(*piece) for piece in pieces)
        return
    if not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor; it is {described(executor)}")
    settings = asdict(get_limits())
    pending: deque[Future[T]] = deque()
    try:
        progress("waiting for the workers")
        for piece in pieces:
            pending.append(executor.submit(_run, function, piece, settings, on_command_line()))
            if len(pending) > _AHEAD:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
