"""Laurent polynomials and matrices over number fields."""

from ._circle import has_circle_zero, is_nonnegative, negative_frequency
from ._division import gcd, symmetric_divmod, xgcd
from ._factor import Factorisation
from ._laurent import Laurent, z
from ._matrix import LaurentMatrix
from ._spectral import SpectralFactor, fejer_riesz
from ._symmetry import Symmetry, SymmetryPattern
from ._weighted import WeightedMatrix

__all__ = [
    "Factorisation",
    "Laurent",
    "LaurentMatrix",
    "SpectralFactor",
    "Symmetry",
    "SymmetryPattern",
    "WeightedMatrix",
    "fejer_riesz",
    "gcd",
    "has_circle_zero",
    "is_nonnegative",
    "negative_frequency",
    "symmetric_divmod",
    "xgcd",
    "z",
]
