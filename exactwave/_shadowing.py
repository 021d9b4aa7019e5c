"""Our packages have everyday names, so a user's own `lifting.py` can hide one. Importing this says so."""

import os
import sys
from importlib import import_module
from importlib.util import find_spec

_PACKAGES = ("numfield", "laurent", "filterbank", "extension", "splitting", "lifting")


def _impostor(package: str) -> str | None:
    """Find the file or folder that Python would take for one of our packages, if it is not ours."""
    spec = getattr(sys.modules[package], "__spec__", None) if package in sys.modules else find_spec(package)
    if spec is None:
        return None
    folder = next(iter(spec.submodule_search_locations or ()), None)
    if folder is None:
        return spec.origin
    is_beside_us = os.path.dirname(folder) == os.path.dirname(os.path.dirname(__file__))
    return None if is_beside_us or os.path.exists(os.path.join(folder, "py.typed")) else folder


for _package in _PACKAGES:
    if (_path := _impostor(_package)) is not None:
        _message = f"{_path} hides the package `{_package}`, which is part of exactwave: rename it"
        if sys.argv[:1] == ["-m"] and "exactwave" in sys.orig_argv:  # a command line wants no traceback
            print(f"exactwave: {_message}", file=sys.stderr)
            sys.exit(2)
        raise ImportError(_message, name=_package, path=_path)
    import_module(_package)  # its names load later, when the working folder may be another
