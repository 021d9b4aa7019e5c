"""Lifting factorisation of two-band banks, and the schemes that it gives."""

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from ._factorisation.lift import branch_scheme, euclidean_schemes, stable_scheme
    from ._factorisation.symbolic import SymbolicFilter, SymbolicScheme, symbolic_schemes
    from ._schemes.scheme import Lifting, Scheme
    from ._steps.steps import Step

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
