"""The `repr` of a result that holds several matrices."""

from dataclasses import fields
from typing import Any

from numfield._internal import abbreviate

_WIDTH = 360  # characters of one field


def brief_repr(result: Any) -> str:
    """A dataclass's `repr`, with each field cut to a few lines."""
    shown = (f"{f.name}={abbreviate(repr(getattr(result, f.name)), _WIDTH)}" for f in fields(result) if f.repr)
    return f"{type(result).__name__}({', '.join(shown)})"
