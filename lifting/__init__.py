"""Lifting factorisation of two-band banks, and the schemes that it gives."""

from ._lift import branch_scheme, euclidean_schemes, stable_scheme
from ._scheme import Lifting, Scheme, Step
from ._symbolic import SymbolicFilter, SymbolicScheme, symbolic_schemes

__all__ = [
    "Lifting",
    "Scheme",
    "Step",
    "SymbolicFilter",
    "SymbolicScheme",
    "branch_scheme",
    "euclidean_schemes",
    "stable_scheme",
    "symbolic_schemes",
]
