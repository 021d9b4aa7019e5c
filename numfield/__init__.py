"""Rationals, number fields and exact algebraic numbers."""

from ._errors import (
    CertificationError,
    DivisionByZeroError,
    ExactwaveError,
    ImpossibleError,
    InputError,
    LimitError,
    MissingExtraError,
    ParseError,
)
from ._evaluate import parse_number
from ._field import QQ, NumberField
from ._groebner import GroebnerBasis, Solution, groebner
from ._limits import Limits, get_limits, limits
from ._multivariate import Polynomial
from ._number import Number
from ._radicals import root_of, roots_of, sqrt
from ._subfield import field_of, in_generator

__all__ = [
    "QQ",
    "CertificationError",
    "DivisionByZeroError",
    "ExactwaveError",
    "GroebnerBasis",
    "ImpossibleError",
    "InputError",
    "LimitError",
    "Limits",
    "MissingExtraError",
    "Number",
    "NumberField",
    "ParseError",
    "Polynomial",
    "Solution",
    "field_of",
    "get_limits",
    "groebner",
    "in_generator",
    "limits",
    "parse_number",
    "root_of",
    "roots_of",
    "sqrt",
]
