"""Rationals, number fields and exact algebraic numbers."""

from ._errors import (
    CertificationError,
    DivisionByZeroError,
    ExactwaveError,
    ImpossibleError,
    InputError,
    LimitError,
    ParseError,
)
from ._evaluate import parse_number
from ._field import QQ, NumberField
from ._limits import Limits, get_limits, limits
from ._number import Number
from ._radicals import root_of, roots_of, sqrt
from ._subfield import field_of

__all__ = [
    "QQ",
    "CertificationError",
    "DivisionByZeroError",
    "ExactwaveError",
    "ImpossibleError",
    "InputError",
    "LimitError",
    "Limits",
    "Number",
    "NumberField",
    "ParseError",
    "field_of",
    "get_limits",
    "limits",
    "parse_number",
    "root_of",
    "roots_of",
    "sqrt",
]
