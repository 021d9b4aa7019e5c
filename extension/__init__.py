"""Matrix extension, with and without symmetry, and the banks made with it."""

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from ._banks.biorthogonal import biorthogonal_bank
    from ._banks.dual import shortest_dual
    from ._banks.orthogonal import orthogonal_bank
    from ._banks.prewavelets import Prewavelets, bspline_prewavelets, hermite_prewavelets
    from ._banks.pseudosplines import pseudospline
    from ._frames.dual import dual_frame
    from ._frames.oblique import oblique_frame
    from ._frames.tight import tight_frame
    from ._matrices.biorthogonal import BiorthogonalExtension, extend_biorthogonal
    from ._matrices.full_rank import (
        FullRankExtension,
        Triangularisation,
        extend_full_rank,
        has_full_rank_on_circle,
        triangularise,
    )
    from ._matrices.paraunitary import ParaunitaryExtension, extend_paraunitary
    from ._matrices.polar import PolarExtension, extend_polar, mirror_divmod

__all__ = [
    "BiorthogonalExtension",
    "FullRankExtension",
    "ParaunitaryExtension",
    "PolarExtension",
    "Prewavelets",
    "Triangularisation",
    "biorthogonal_bank",
    "bspline_prewavelets",
    "dual_frame",
    "extend_biorthogonal",
    "extend_full_rank",
    "extend_paraunitary",
    "extend_polar",
    "has_full_rank_on_circle",
    "hermite_prewavelets",
    "mirror_divmod",
    "oblique_frame",
    "orthogonal_bank",
    "pseudospline",
    "shortest_dual",
    "tight_frame",
    "triangularise",
]
