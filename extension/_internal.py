"""What the packages above may use of extension besides its public names. None of it is promised to users."""

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from ._banks.biorthogonal import METHODS
    from ._factoring.paraunitary import Channel, ParaunitaryFactors, factor_paraunitary
    from ._factoring.unimodular import DualRows, factor_unimodular
    from ._frames.pseudosplines import enclosed_pseudospline_frame
    from ._frames.theta import check_moments, frame_slack, shortest_theta
    from ._lattices.bases import lattice_biorthogonal_bank
    from ._lattices.dual_frames import lattice_dual_frame
    from ._lattices.duals import lattice_dual
    from ._lattices.tight import lattice_tight_frame
    from ._matrices.proposals import on_circle
    from ._optimise.optimise import has_symmetry, optimised
