"""Construct and verify wavelet and framelet filter banks with no rounding error.

>>> bank = complete("((1 + z)/2)^3")
>>> bank.kind, bank.certificate.field, bank.certificate.vanishing_moments
('tight', 'Q(sqrt(3))', (1, 1))
"""

from extension import pseudospline
from filterbank import Bank, Certificate, Decomposition, EnclosedBank, wavedec, waverec
from laurent import Laurent, LaurentMatrix, z
from lifting import Lifting, Scheme
from numfield import (
    CertificationError,
    ExactwaveError,
    ImpossibleError,
    InputError,
    LimitError,
    MissingExtraError,
    Number,
    limits,
    parse_number,
    sqrt,
)
from splitting import Design, design

from ._commands import complete, lift, load, save, verify
from ._equations import daubechies_equations, orthogonal_lowpass_filters
from ._families import families, family
from ._interop import from_sympy, to_gmpy2, to_numpy, to_pywt, to_sympy
from ._plot import plot
from ._show import show
from ._version import __version__

__all__ = [
    "Bank",
    "Certificate",
    "CertificationError",
    "Decomposition",
    "Design",
    "EnclosedBank",
    "ExactwaveError",
    "ImpossibleError",
    "InputError",
    "Laurent",
    "LaurentMatrix",
    "Lifting",
    "LimitError",
    "MissingExtraError",
    "Number",
    "Scheme",
    "__version__",
    "complete",
    "daubechies_equations",
    "design",
    "families",
    "family",
    "from_sympy",
    "lift",
    "limits",
    "load",
    "orthogonal_lowpass_filters",
    "parse_number",
    "plot",
    "pseudospline",
    "save",
    "show",
    "sqrt",
    "to_gmpy2",
    "to_numpy",
    "to_pywt",
    "to_sympy",
    "verify",
    "wavedec",
    "waverec",
    "z",
]
