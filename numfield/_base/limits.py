"""Limits on the size of the work, checked before it starts."""

from collections.abc import Generator
from contextvars import ContextVar
from dataclasses import dataclass, fields, replace

from .arguments import on_command_line
from .blocks import block
from .errors import InputError, LimitError, require_integer


@dataclass(frozen=True)
class Limits:
    """The sizes past which work is refused with a `LimitError`.

    Read them with `get_limits`, and change them with `limits`.

    Attributes
    ----------
    taps : int
        The length of one polynomial's support.
    digits : int
        The digits of one integer.
    total_digits : int
        The digits of all the coefficients of one product or power.
    operators : int
        The operators in one expression, and the separators in one table or JSON file.
    nesting : int
        The depth of brackets.
    field_degree : int
        The degree of a number field over Q.
    frame_degree : int
        The degree of a field that a tight frame adds for its Fejér–Riesz factor. Past it the frame is enclosed.
    file_bytes : int
        The size of a file that is read.
    dilation : int
        The dilation of a bank.
    unknowns : int
        The unknowns of one linear system.
    groebner_work : int
        About the word operations of one Gröbner basis.
    schemes : int
        The lifting schemes in one list.

    Examples
    --------
    >>> Limits().taps
    100000
    """

    taps: int = 100_000
    digits: int = 1_000_000
    total_digits: int = 50_000_000
    operators: int = 2_000_000
    nesting: int = 200
    field_degree: int = 256
    frame_degree: int = 64
    file_bytes: int = 64 * 2**20
    dilation: int = 256
    unknowns: int = 1_000
    groebner_work: int = 150_000_000
    schemes: int = 100_000


_DEFAULT = Limits()
_current: ContextVar[Limits] = ContextVar("limits", default=_DEFAULT)
limits_in_force = _current.get  # `get_limits` for hot paths, without a call in Python


def get_limits() -> Limits:
    """Return the limits in force.

    Returns
    -------
    Limits

    Examples
    --------
    >>> get_limits().field_degree
    256
    """
    return _current.get()


@block
def limits(**changes: int) -> Generator[Limits, None, None]:
    """Change limits for the length of a `with` block, in this thread only.

    Parameters
    ----------
    **changes : int
        New values for attributes of `Limits`.

    Yields
    ------
    Limits
        The limits within the block.

    Raises
    ------
    InputError
        If there is no such limit, or a value is not a positive whole number.

    Examples
    --------
    >>> with limits(field_degree=512):
    ...     get_limits().field_degree
    512
    """
    names = [field.name for field in fields(Limits)]
    for name, value in changes.items():
        if name not in names:
            raise InputError(f"there is no limit called {name!r}; the limits are {', '.join(names)}")
        require_integer(f"the limit {name}", value, 1)
    before = _current.get()
    try:
        _current.set(replace(before, **changes))
        yield _current.get()
    finally:
        _current.set(before)


def check_limit(name: str, size: int, what: str) -> None:
    """Refuse work of the given size if it is past a limit. `what` has {} where the size goes."""
    allowed = getattr(_current.get(), name)
    if size > allowed:
        shown = f"{size:,}" if size < 10**18 else "over 10^18"
        setting = f"--limit {name}=N" if on_command_line() else f"limits({name}=N)"
        message = f"{what.format(shown)} is past the limit of {allowed:,} (raise it with {setting})"
        raise LimitError(message, limit=name)
