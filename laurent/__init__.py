"""Laurent polynomials and matrices over number fields."""

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from ._circle.factorise import MatrixSpectralFactor, fejer_riesz
    from ._circle.roots import has_circle_zero, is_nonnegative, negative_frequency
    from ._circle.spectral import SpectralFactor
    from ._lattice.dilation import DilationMatrix
    from ._lattice.multilaurent import MultiLaurent, variables
    from ._lattice.symmetry import SymmetryGroup
    from ._matrices.matrix import LaurentMatrix
    from ._matrices.weighted import WeightedMatrix
    from ._polynomials.division import gcd, symmetric_divmod, xgcd
    from ._polynomials.laurent import Factorisation, Laurent, z
    from ._ring.symmetry import Symmetry, SymmetryPattern

__all__ = [
    "DilationMatrix",
    "Factorisation",
    "Laurent",
    "LaurentMatrix",
    "MatrixSpectralFactor",
    "MultiLaurent",
    "SpectralFactor",
    "Symmetry",
    "SymmetryGroup",
    "SymmetryPattern",
    "WeightedMatrix",
    "fejer_riesz",
    "gcd",
    "has_circle_zero",
    "is_nonnegative",
    "negative_frequency",
    "symmetric_divmod",
    "variables",
    "xgcd",
    "z",
]
