"""Rationals, number fields and exact algebraic numbers."""

from ._base.on_demand import import_on_demand
from ._old_pickles import install as _keep_old_pickles_loading

if not import_on_demand(globals()):
    from ._base.errors import (
        CertificationError,
        DivisionByZeroError,
        ExactwaveError,
        ImpossibleError,
        InputError,
        LimitError,
        MissingExtraError,
        ParseError,
    )
    from ._base.limits import Limits, get_limits, limits
    from ._ideals.groebner import GroebnerBasis, Solution, groebner
    from ._ideals.multivariate import Polynomial
    from ._numbers.functions import field_of, in_generator, parse_number, root_of, roots_of, sqrt
    from ._numbers.identify import identify
    from ._numbers.number import QQ, Number, NumberField

_keep_old_pickles_loading()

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
    "identify",
    "in_generator",
    "limits",
    "parse_number",
    "root_of",
    "roots_of",
    "sqrt",
]
