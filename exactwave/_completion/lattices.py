"""Choosing the construction that completes a low-pass in two or three dimensions."""

from filterbank import Bank
from laurent import DilationMatrix, MultiLaurent
from numfield import InputError
from numfield._internal import import_on_demand, option

from .request import CompletionRequest

if not import_on_demand(globals()):
    from extension._internal import lattice_biorthogonal_bank, lattice_dual, lattice_dual_frame, lattice_tight_frame


def complete_on_lattice(
    lowpass: MultiLaurent, dual: MultiLaurent | None, dilation: DilationMatrix, request: CompletionRequest
) -> Bank:
    """The bank of a normalised low-pass under a dilation matrix, with or without its dual."""
    _check_options(request)
    if lowpass.is_monomial and dilation.bands == 1:
        raise InputError("a single tap without subsampling passes everything, and leaves no high-pass to make")
    if request.frame or (request.vanishing_moments is not None and dual is not None):
        return lattice_dual_frame(lowpass, dual or lowpass, dilation)
    if dual is None and request.dual_sum_rules is None:
        return lattice_tight_frame(lowpass, dilation)
    if dilation.bands == 1:
        raise InputError(f"without subsampling there is no biorthogonal bank: {option('frame')} gives a dual frame")
    if request.dual_sum_rules is not None:
        if dual is not None:
            raise InputError("give a dual or the number of its sum rules, not both")
        dual = lattice_dual(lowpass, request.dual_sum_rules, dilation)
    assert dual is not None
    bank = lattice_biorthogonal_bank(lowpass, dual, dilation)
    own, kept = lowpass.symmetry(), dual.symmetry()
    if request.dual_sum_rules is None or own is None or kept is None or set(own.elements) <= set(kept.elements):
        return bank
    return bank._annotated(notes=["the dual keeps those symmetries of the low-pass that keep the dilation's lattice"])


def _check_options(request: CompletionRequest) -> None:
    for name in ("method", "basis", "complex", "symmetric", "optimise"):
        if getattr(request, name) not in (None, False):
            raise InputError(f"{option(name, ...)} is for banks in one dimension, and this low-pass has several")
    if request.vanishing_moments not in (None, 1):
        asked, basis = option("vanishing_moments", request.vanishing_moments), option("dual_sum_rules", "N")
        raise InputError(
            f"{asked} needs a theta, which only banks in one dimension have; here a frame has one vanishing moment or "
            f"more, and {basis} gives a basis with N"
        )
    if request.dual_sum_rules is not None and (request.frame or request.vanishing_moments is not None):
        raise InputError(f"{option('dual_sum_rules', ...)} is for a bank that is no frame")
