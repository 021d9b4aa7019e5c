"""Construct, verify and repair wavelet and framelet filter banks with no rounding error.

Most functions take a source: a name such as "db4", a file, a table as text, an expression in z, a list or an array of
taps, or a bank. A filter is a(z) = Σ a[k]·z^k, and a low-pass sums to 1.

=========================  =========================================================
`family`, `families`       a named bank, and the names
`load`, `save`, `show`     read a bank; write it as a file or as text
`verify`, `repair`         check a table of taps; find the exact bank behind it
`complete`, `design`       the high-pass filters of a low-pass; new low-pass filters
`lift`                     lifting steps, and their code
`refinable`, `plot`        the values, moments and smoothness of φ and ψ; a picture
`wavedec`, `waverec`       run a bank on a signal or an image
`to_numpy`, `to_pywt`      a bank in floats, for other libraries
`z`, `sqrt`, `Number`      exact polynomials and numbers
=========================  =========================================================

Examples
--------
>>> bank = complete("((1 + z)/2)^3")
>>> bank.kind, bank.certificate.field, bank.certificate.vanishing_moments
('tight', 'Q(sqrt(3))', (1, 1))
"""

from . import _shadowing  # noqa: F401

# isort: split

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from extension import pseudospline
    from filterbank import (
        Bank,
        BankCertificate,
        Boundary,
        Certificate,
        Decomposition,
        Defect,
        EnclosedBank,
        EnclosedCertificate,
        EnclosedFilter,
        EnclosedMatrix,
        EnclosedNumber,
        FilterBank,
        FrameBounds,
        HolderBounds,
    )
    from laurent import DilationMatrix, Laurent, LaurentMatrix, MultiLaurent, Symmetry, SymmetryPattern, variables, z
    from lifting import Lifting, Scheme, Step, SymbolicScheme
    from numfield import (
        CertificationError,
        DivisionByZeroError,
        ExactwaveError,
        ImpossibleError,
        InputError,
        LimitError,
        Limits,
        MissingExtraError,
        Number,
        NumberField,
        ParseError,
        identify,
        limits,
        parse_number,
        sqrt,
    )
    from splitting import Design, design

    from ._catalogue.equations import daubechies_equations, orthogonal_lowpass_filters
    from ._catalogue.families import families, family
    from ._commands.boundary import boundary
    from ._commands.complete import complete
    from ._commands.convert import from_sympy, to_gmpy2, to_numpy, to_pywt, to_sympy, wavelist
    from ._commands.lift import lift
    from ._commands.load import load, save
    from ._commands.plot import plot
    from ._commands.refinable import Refinable, refinable
    from ._commands.repair import repair
    from ._commands.show import show
    from ._commands.transform import wavedec, waverec
    from ._commands.verify import verify
    from ._reading.kinds import Source
    from ._repair.result import Repair
    from ._verdicts.verdict import EnclosedVerdict, Verdict
    from ._version import __version__

__all__ = [
    "Bank",
    "BankCertificate",
    "Boundary",
    "Certificate",
    "CertificationError",
    "Decomposition",
    "Defect",
    "Design",
    "DilationMatrix",
    "DivisionByZeroError",
    "EnclosedBank",
    "EnclosedCertificate",
    "EnclosedFilter",
    "EnclosedMatrix",
    "EnclosedNumber",
    "EnclosedVerdict",
    "ExactwaveError",
    "FilterBank",
    "FrameBounds",
    "HolderBounds",
    "ImpossibleError",
    "InputError",
    "Laurent",
    "LaurentMatrix",
    "Lifting",
    "LimitError",
    "Limits",
    "MissingExtraError",
    "MultiLaurent",
    "Number",
    "NumberField",
    "ParseError",
    "Refinable",
    "Repair",
    "Scheme",
    "Source",
    "Step",
    "SymbolicScheme",
    "Symmetry",
    "SymmetryPattern",
    "Verdict",
    "__version__",
    "boundary",
    "complete",
    "daubechies_equations",
    "design",
    "families",
    "family",
    "from_sympy",
    "identify",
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
    "wavelist",
    "waverec",
    "z",
]
