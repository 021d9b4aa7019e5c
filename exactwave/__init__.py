"""Construct, verify and repair wavelet and framelet filter banks with no rounding error.

>>> bank = complete("((1 + z)/2)^3")
>>> bank.kind, bank.certificate.field, bank.certificate.vanishing_moments
('tight', 'Q(sqrt(3))', (1, 1))
"""

from . import _shadowing  # noqa: F401

# isort: split

from extension import pseudospline
from filterbank import (
    Bank,
    BankCertificate,
    Certificate,
    Decomposition,
    EnclosedBank,
    EnclosedCertificate,
    FilterBank,
)
from laurent import DilationMatrix, Laurent, LaurentMatrix, MultiLaurent, variables, z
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

from ._catalogue.equations import daubechies_equations, orthogonal_lowpass_filters
from ._catalogue.families import families, family
from ._commands.complete import complete
from ._commands.convert import from_sympy, to_gmpy2, to_pywt, to_sympy
from ._commands.lift import lift
from ._commands.load import load, save
from ._commands.plot import plot
from ._commands.refinable import Refinable, refinable
from ._commands.repair import repair
from ._commands.show import show
from ._commands.transform import wavedec, waverec
from ._commands.verify import verify
from ._repair.result import Repair
from ._verdicts.verdict import EnclosedVerdict, Verdict
from ._version import __version__
from ._writing.arrays import to_numpy

__all__ = [
    "Bank",
    "BankCertificate",
    "Certificate",
    "CertificationError",
    "Decomposition",
    "Design",
    "DilationMatrix",
    "EnclosedBank",
    "EnclosedCertificate",
    "EnclosedVerdict",
    "ExactwaveError",
    "FilterBank",
    "ImpossibleError",
    "InputError",
    "Laurent",
    "LaurentMatrix",
    "Lifting",
    "LimitError",
    "MissingExtraError",
    "MultiLaurent",
    "Number",
    "Refinable",
    "Repair",
    "Scheme",
    "Verdict",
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
    "refinable",
    "repair",
    "save",
    "show",
    "sqrt",
    "to_gmpy2",
    "to_numpy",
    "to_pywt",
    "to_sympy",
    "variables",
    "verify",
    "wavedec",
    "waverec",
    "z",
]
