"""NumPy, and the libraries that only some features need. Each is imported when it is first used."""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeAlias

from .errors import MissingExtraError


def optional(module: str, extra: str) -> ModuleType:
    """Import a library that only some features need."""
    try:
        return import_module(module)
    except ImportError:
        package = {"pywt": "PyWavelets"}.get(module, module.partition(".")[0])
        raise MissingExtraError(
            f'this needs {package}: run `pip install {package}`, or `pip install ".[{extra}]"` in a clone of exactwave'
        ) from None


class _Deferred:
    """A library that is imported when one of its names is first asked for."""

    def __init__(self, module: str):
        self._module = module

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        value = getattr(import_module(self._module), name)
        setattr(self, name, value)
        return value


if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    Array: TypeAlias = NDArray[Any]
else:
    np = _Deferred("numpy")
    Array = ArrayLike = Any

__all__ = ["Array", "ArrayLike", "np", "optional"]
