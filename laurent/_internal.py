"""What the packages above may use of laurent besides its public names. None of it is promised to users."""

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from ._circle.balls import BallLaurent
    from ._circle.gram_schmidt import ExactOrBalls, combination, inner_sum, orthogonalised
    from ._circle.matrix_spectral import MatrixPlan, plan_matrix_factor
    from ._circle.roots import sorted_roots, squarefree_part, value_on_circle
    from ._circle.spectral import (
        FactorPlan,
        frame_share,
        has_symmetric_factor,
        plan_factor,
        radical_half,
        unless_field_too_large,
    )
    from ._circle.subset import in_cosine, reciprocal_pair, subset_factor, substitute
    from ._circle.symmetric_columns import symmetric_columns, symmetric_halves, symmetric_part
    from ._lattice.dilation import DilationLike, IntegerRows, Point, transformed
    from ._lattice.multilaurent import flattened, nested
    from ._lattice.packing import Box, numerators
    from ._lattice.symmetry import Label, SymmetryMap, find_symmetries, signed, unsigned
    from ._lattice.text import variables_in
    from ._matrices.matrix import MatrixLike, matrix_argument
    from ._matrices.products import LaurentRow, LaurentRows, dot
    from ._matrices.weighted import over_one_field
    from ._polynomials.division import mirrored
    from ._polynomials.laurent import LaurentLike, LaurentSource
    from ._ring.shape import joint_support
    from ._ring.smallest import smallest, tidy
    from ._ring.symmetry import find_pattern
