"""What the reader knows of a repair, which belongs to a layer above it."""

from __future__ import annotations

from typing import Protocol, runtime_checkable

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from filterbank._internal import AnyBank


@runtime_checkable
class Repaired(Protocol):
    """The result of a repair, which stands for its bank."""

    @property
    def bank(self) -> AnyBank: ...
    @property
    def outcome(self) -> str: ...
