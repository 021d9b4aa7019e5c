"""Keeping what is made from a filter for the next call with that filter."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

from laurent import Laurent

from .enclosed import EnclosedFilter

Function = TypeVar("Function", bound=Callable[..., Any])
_KEPT = 256  # results of each function
_HASHED_DEGREE = 16  # of a field, past which hashing a filter takes as long as rounding it


class _ByIdentity:
    """A key that stands for one object. It holds the object, so that no other can take its `id`."""

    def __init__(self, value: object):
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByIdentity) and other.value is self.value


@lru_cache(maxsize=_KEPT)
def _first_equal(value: object) -> _ByIdentity:
    return _ByIdentity(value)


@lru_cache(maxsize=_KEPT)
def _shared_key(key: _ByIdentity) -> _ByIdentity:
    """Give one key to equal filters, such as a name makes anew on each call, where that is cheap to find out."""
    value = key.value
    is_small = isinstance(value, Laurent) and value._field.degree <= _HASHED_DEGREE
    return _first_equal(value) if is_small or isinstance(value, EnclosedFilter) else key


def cached_per_filter(function: Function) -> Function:
    """Cache the latest results of a function whose first argument is a filter.

    To hash a filter takes longer than to transform a short signal, so one that comes again is known by its identity.
    """

    @lru_cache(maxsize=_KEPT)
    def by_key(key: _ByIdentity, *others: Any) -> Any:
        return function(key.value, *others)

    @wraps(function)
    def cached(value: object, *others: Any) -> Any:
        return by_key(_shared_key(_ByIdentity(value)), *others)

    return cast(Function, cached)
