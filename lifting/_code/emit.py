"""A scheme as code.

Each language gets forward(x) → (low, high) and its inverse; and, for real constants, the integer-to-integer pair for
any length, bit for bit as `Scheme.wavedec(integer=True)` has it.
"""

from numfield import InputError
from numfield._internal import require_choice, require_integer, require_type

from .._steps.steps import Chain
from .c import c
from .fortran import fortran
from .latex import latex
from .mathematica import mathematica
from .program import program_of
from .python import python

LANGUAGES = ("c", "fortran", "python", "mathematica", "latex")
_WRITERS = {"c": c, "fortran": fortran, "python": python, "mathematica": mathematica}


def emit(scheme: Chain, language: str, name: str, digits: int) -> str:
    """Write a scheme as code in one of `LANGUAGES`, with its constants to so many digits."""
    language = require_choice("language", language, LANGUAGES)
    require_type("name", name, str, "a string")
    require_integer("digits", digits, 1)
    if language == "latex":
        return latex(scheme, name)
    program = program_of(scheme, name, scheme.digits or digits)
    if scheme.bits is not None and language != "mathematica" and not (program.int64 and program.int64.safe):
        raise InputError(
            f"constants of {scheme.bits} bits leave no room for samples in 64-bit integers: use fewer bits"
        )
    return _WRITERS[language](program)
