"""What the packages above may use of lifting besides its public names. None of it is promised to users."""

from ._code.emit import LANGUAGES
from ._factorisation.euclid import OPTIONS
from ._factorisation.lift import check_count, count_estimate
from ._factorisation.structured import has_structure, structured_schemes
from ._factorisation.symbolic import symbolic_text, written_size
from ._rounding.dyadic import dyadic_lifting, rival_schemes
from ._schemes.scheme import check_bits
from ._schemes.text import CONVENTION
from ._steps.ends import NO_SYMMETRY

__all__ = [
    "CONVENTION",
    "LANGUAGES",
    "NO_SYMMETRY",
    "OPTIONS",
    "check_bits",
    "check_count",
    "count_estimate",
    "dyadic_lifting",
    "has_structure",
    "rival_schemes",
    "structured_schemes",
    "symbolic_text",
    "written_size",
]
