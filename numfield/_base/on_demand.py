"""Imports that are made when a name is first used, so that a call loads only the code that it runs.

A module writes them as ordinary imports, which type checkers, import-linter and documentation tools read as such::

    if not import_on_demand(globals()):
        from ._folder.module import name

Python skips that block. When a name is missed, the block is read from the source file, and the one import is made.
Other modules miss it as an attribute, which calls the module's `__getattr__` (PEP 562). The module's own functions, and
`typing.get_type_hints`, miss it as a global and try the module's `__builtins__`, which is a `_LateNames`. Statements at
the module's top level cannot use such a name. This is the `lazy import` of PEP 810, for the Pythons that lack it.
"""

import ast
import builtins
import os
import sys
from contextvars import Context
from importlib import import_module
from importlib.util import resolve_name
from itertools import takewhile
from types import ModuleType
from typing import Any

_HEADER = "if not import_on_demand(globals()):\n"
_MACHINERY = {"__dir__", "__getattr__", "import_on_demand"}  # which dir() leaves out


def import_on_demand(namespace: dict[str, Any]) -> bool:
    """Make a module import the names in its block as they are used, given the module's globals.

    The result is false where the module has no source file to read, as in a frozen program. The block then runs.
    """
    path = namespace.get("__file__", "")
    if not (path.endswith(".py") and os.path.isfile(path)):
        return False
    names = _LateNames(namespace)
    namespace.update(__builtins__=names, __getattr__=names.attribute, __dir__=names.listing)
    if "__path__" in namespace:
        sys.modules[namespace["__name__"]].__class__ = _LatePackage
    return True


class _LatePackage(ModuleType):
    """A package whose `vars` hold every public name, since programs use them as a table of its names."""

    @property
    def __dict__(self) -> dict[str, Any]:  # type: ignore[override]
        namespace = super().__dict__
        for name in namespace.get("__all__", ()):
            getattr(self, name)
        return namespace

    def __dir__(self) -> list[str]:
        return super().__dict__["__dir__"]()  # a module's own method would ask for `__dict__`, and so import everything

    def __reduce__(self) -> tuple[object, ...]:
        return import_module, (self.__name__,)  # cloudpickle, which Dask uses, knows only plain modules


class _LateNames(dict[str, object]):
    """Python's built-in names, and behind them the names in one module's block."""

    def __init__(self, namespace: dict[str, Any]):
        super().__init__(vars(builtins))
        self._namespace = namespace
        self._found: dict[str, ast.Import | ast.ImportFrom] | None = None

    def __missing__(self, name: str) -> object:
        # In an empty context, the caller's `limits` do not apply to a module's constants.
        value = Context().run(_imported, name, self._statements()[name], self._namespace["__package__"])
        self._namespace[name] = value  # so it is missed once only
        return value

    def attribute(self, name: str) -> object:
        """Give a name of the block as an attribute of the module."""
        if name == "__path__" or name not in self._statements():  # every `from module import` asks for the first
            raise AttributeError(f"module {self._namespace['__name__']!r} has no attribute {name!r}")
        return self.__missing__(name)

    def listing(self) -> list[str]:
        """List the module's names, imported yet or not."""
        return sorted({*self._namespace, *self._statements()} - _MACHINERY)

    def _statements(self) -> dict[str, ast.Import | ast.ImportFrom]:
        """Find the statement that imports each name."""
        if self._found is None:
            imports = [
                node for node in _block(self._namespace["__file__"]) if isinstance(node, ast.Import | ast.ImportFrom)
            ]
            self._found = {alias.name: statement for statement in imports for alias in statement.names}
        return self._found


def _imported(name: str, statement: ast.Import | ast.ImportFrom, package: str) -> object:
    """Import one name of a statement."""
    if isinstance(statement, ast.Import):
        return import_module(name)
    dots = "." * statement.level
    if statement.module is None:
        return import_module(dots + name, package)
    return getattr(__import__(resolve_name(dots + statement.module, package), fromlist=[name]), name)


def _block(path: str) -> list[ast.stmt]:
    """Parse the block of a source file, and no more of it."""
    with open(path, encoding="utf-8") as file:
        lines = file.read().partition("\n" + _HEADER)[2].split("\n")
    indented = takewhile(lambda line: not line or line.startswith(" "), lines)
    return ast.parse("\n".join(line.lstrip() for line in indented)).body
