"""Checking a caller's arguments, and naming an option in the caller's own words.

A message that advises an option reads as an argument in Python, and as a flag on the command line.
"""

from collections.abc import Collection, Generator
from contextvars import ContextVar
from types import UnionType

from .blocks import block
from .errors import InputError, abbreviate

_on_command_line: ContextVar[bool] = ContextVar("on_command_line", default=False)


@block
def command_line_words(is_wanted: bool = True) -> Generator[None, None, None]:
    """Make the messages that are written in a `with` block name flags and commands."""
    before = _on_command_line.get()
    try:
        _on_command_line.set(is_wanted)
        yield
    finally:
        _on_command_line.set(before)


def on_command_line() -> bool:
    """Tell whether a message will be read by someone who typed a command."""
    return _on_command_line.get()


def option(name: str, value: object = True) -> str:
    """Spell an option as its caller would type it. A value in capitals is a placeholder, and `...` leaves it open.

    >>> option("repair"), option("format", "json"), option("dual_sum_rules", "N"), option("tolerance", ...)
    ('repair=True', 'format="json"', 'dual_sum_rules=N', 'tolerance=')
    >>> with command_line_words():
    ...     option("repair"), option("format", "json"), option("dual_sum_rules", "N"), option("tolerance", ...)
    ('--repair', '--format json', '--dual-sum-rules N', '--tolerance')
    """
    if on_command_line():
        flag = "--" + name.replace("_", "-")
        return flag if value is True or value is ... else f"{flag} {value}"
    return f"{name}=" if value is ... else f"{name}={_literal(value)}"


def command(name: str, *sources: str, **options: object) -> str:
    """Spell a whole call as its caller would type it.

    >>> command("complete", "db2", dual_sum_rules="N")
    'complete("db2", dual_sum_rules=N)'
    >>> with command_line_words():
    ...     command("complete", "db2", dual_sum_rules="N")
    'exactwave complete db2 --dual-sum-rules N'
    """
    words = [option(key, value) for key, value in options.items()]
    if on_command_line():
        return " ".join(["exactwave", name, *sources, *words])
    return f"{name}({', '.join([*map(_literal, sources), *words])})"


def _literal(value: object) -> str:
    return f'"{value}"' if isinstance(value, str) and not value.isupper() else str(value)


def described(value: object) -> str:
    """Describe a wrong argument in a few words: itself if it is plain, else its type."""
    is_short_integer = isinstance(value, int) and value.bit_length() <= 200
    if value is None or is_short_integer or isinstance(value, str | float | complex):
        return abbreviate(repr(value), 40)
    return f"of type {type(value).__name__}"


def require_type(name: str, value: object, types: type | UnionType | tuple[type, ...], wanted: str) -> None:
    """Refuse an argument of a wrong type. `wanted` says in words what it must be.

    >>> require_type("name", 3, str | None, "a string")
    Traceback (most recent call last):
    numfield._base.errors.InputError: name must be a string; it is 3
    """
    if not isinstance(value, types):
        raise InputError(f"{name} must be {wanted}; it is {described(value)}")


def require_flags(**flags: object) -> None:
    """Refuse any of some arguments that is no truth value, as the text "no" is none. None, 0 and 1 pass."""
    for name, value in flags.items():
        is_numpy_bool = type(value).__name__ in ("bool", "bool_")
        if not (value is None or is_numpy_bool or (isinstance(value, int) and value in (0, 1))):
            raise InputError(f"{name} must be True or False; it is {described(value)}")


def require_choice(name: str, value: object, choices: Collection[str]) -> str:
    """Give the one of some lower-case words that an argument is, in any case, or refuse it."""
    if not isinstance(value, str) or value.lower() not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}; it is {described(value)}")
    return value.lower()
