"""The errors that every package raises."""

import operator
from typing import Any


class ExactwaveError(Exception):
    """The base of every error that exactwave raises on purpose."""


class InputError(ExactwaveError, ValueError):
    """The input is unreadable, or is not the kind of thing that was asked for."""


class ParseError(InputError):
    """The text is not in the grammar."""


class DivisionByZeroError(InputError, ZeroDivisionError):
    """A division by zero."""


class LimitError(ExactwaveError):
    """The work is past a limit. An answer may well exist. `limit` is its name, if it is one that can be raised."""

    def __init__(self, *args: object, limit: str | None = None):
        super().__init__(*args)
        self.limit = limit


class ImpossibleError(ExactwaveError, ValueError):
    """The mathematical answer is no: what was asked for does not exist."""


class CertificationError(ExactwaveError):
    """A construction failed its own exact check, so its result was withheld. This is a bug."""


def certify(holds: bool, identity: str) -> None:
    """Raise unless a construction's defining identity holds."""
    if not holds:
        raise CertificationError(f"internal error: the result fails its exact check ({identity})")


def abbreviate(value: object, width: int = 200) -> str:
    """The text of a value, cut in the middle to fit a message."""
    text = str(value)
    return text if len(text) <= width else f"{text[: width // 2]} ... {text[-width // 2 :]}"


def require_integer(name: str, value: object, least: int) -> int:
    """An argument that must be a whole number, `least` or more."""
    if type(value) is int and value >= least:
        return value
    whole = None if isinstance(value, bool) else _as_index(value)
    if whole is None or whole < least:
        shown = "far less" if isinstance(value, int) and value.bit_length() > 200 else abbreviate(repr(value), 40)
        raise InputError(f"{name} must be a whole number, {least} or more; it is {shown}")
    return whole


def require_index(name: str, value: object) -> int:
    """An argument that must be a whole number, of either sign."""
    whole = _as_index(value)
    if whole is None:
        raise InputError(f"{name} must be a whole number; it is {abbreviate(repr(value), 40)}")
    return whole


def _as_index(value: Any) -> int | None:
    try:
        return operator.index(value)
    except TypeError:
        return None


class MissingExtraError(ExactwaveError, ImportError):
    """An optional library is not installed."""
