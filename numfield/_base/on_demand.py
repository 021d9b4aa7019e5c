"""A package imports a name's module when the name is first asked for (PEP 562).

Each `__init__` and `_internal` lists its names as ordinary imports, which type checkers, import-linter and
documentation tools read as such::

    if not import_on_demand(globals()):
        from ._folder.module import name

Python skips that block, and `import_on_demand` reads it to learn where each name lives.
"""

import ast
import os
from functools import cache
from typing import Any

_MACHINERY = {"__dir__", "__getattr__", "import_on_demand"}  # which dir() leaves out


def import_on_demand(namespace: dict[str, Any]) -> bool:
    """Make a module import the names in its `if` block as they are asked for, given the module's globals.

    The result is false where the module has no source file to read, as in a frozen program. The block then runs.
    """
    path = namespace.get("__file__", "")
    if not (path.endswith(".py") and os.path.isfile(path)):
        return False

    def load(name: str) -> object:
        statement = _statements(path).get(name)
        if statement is None:
            raise AttributeError(f"module {namespace['__name__']!r} has no attribute {name!r}")
        home = __import__(statement.module or "", namespace, None, [name], statement.level)
        namespace[name] = getattr(home, name)
        return namespace[name]

    namespace["__getattr__"] = load
    namespace["__dir__"] = lambda: sorted({*namespace, *_statements(path)} - _MACHINERY)
    return True


@cache
def _statements(path: str) -> dict[str, ast.ImportFrom]:
    """Find the statement that imports each name, in the `if` blocks of a source file."""
    with open(path, "rb") as file:
        blocks = [node.body for node in ast.parse(file.read()).body if isinstance(node, ast.If)]
    statements = [node for block in blocks for node in block if isinstance(node, ast.ImportFrom)]
    return {alias.name: statement for statement in statements for alias in statement.names}
