"""The former home of `Entry`."""

from ..._tables.flat import Entry

__all__ = ["Entry"]
