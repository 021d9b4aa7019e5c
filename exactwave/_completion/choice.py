"""The main job: choosing the construction that completes a low-pass."""

from __future__ import annotations

from contextlib import suppress

from filterbank import Bank
from filterbank._internal import on_lattice
from laurent import Laurent
from numfield import ImpossibleError, InputError, LimitError
from numfield._internal import command, import_on_demand

from .request import CompletionRequest

if not import_on_demand(globals()):
    from extension import biorthogonal_bank, dual_frame, oblique_frame, orthogonal_bank, shortest_dual, tight_frame
    from extension._internal import frame_slack, has_symmetry, optimised, shortest_theta
    from filterbank._internal import AnyBank
    from laurent._internal import frame_share, has_symmetric_factor, plan_factor
    from splitting import split_framelets

    from .lattices import complete_on_lattice


def complete_lowpass(given: Bank, request: CompletionRequest | None = None) -> AnyBank:
    """Make the bank of a normalised low-pass, with or without its dual."""
    request = request or CompletionRequest()
    if (sides := on_lattice(given)) is not None:
        dual = None if given.dual is None else sides.analysis[0]
        return complete_on_lattice(sides.primal[0], dual, sides.dilation, request)
    with frame_share(8 if request.optimise and given.multiplicity == 1 else 1):  # mixing swells the numbers
        bank = _constructed(given, request)
    return finished(bank, request)


def finished(bank: AnyBank, request: CompletionRequest) -> AnyBank:
    """Hold a completion to the demand for symmetry, and optimise it on request."""
    if request.symmetric and not has_symmetry(bank, request.basis):
        raise ImpossibleError("; ".join(["the input has no symmetry that its completion could keep", *bank.notes]))
    return optimised(bank, request.method, request.basis) if request.optimise else bank


def _constructed(given: Bank, request: CompletionRequest) -> AnyBank:
    a, dilation = given.lowpass, given.dilation
    if request.frame or request.vanishing_moments is not None:
        return _frame(given, request)
    if given.dual is not None or request.dual_sum_rules is not None:
        return _biorthogonal(given, request)
    if request.method is not None:
        raise InputError("a method is for a biorthogonal bank, which needs a dual or the number of its sum rules")
    if given.certificate.defect is None:
        return orthogonal_bank(a, dilation, request.basis)
    if not isinstance(a, Laurent):
        return tight_frame(a, dilation, complex=request.complex, symmetric=request.symmetric, basis=request.basis)
    if request.basis is not None:
        raise InputError("a basis is for a matrix low-pass")
    try:
        return _tight(a, dilation, request.complex)
    except ImpossibleError as error:
        if a(1) == 1 and given.certificate.sum_rules:
            advice = command("complete", "SOURCE", vanishing_moments=1)
            error.add_note(f"a tight frame with a theta may exist where one without does not: try {advice}")
        raise


def _biorthogonal(given: Bank, request: CompletionRequest) -> Bank:
    a, dual, dilation = given.lowpass, given.analysis[0], given.dilation
    if request.dual_sum_rules is not None:
        if given.dual is not None:
            raise InputError("give a dual or the number of its sum rules, not both")
        dual = shortest_dual(a, request.dual_sum_rules, dilation, request.basis)
    try:
        return biorthogonal_bank(a, dual, dilation, request.method, request.basis)
    except ImpossibleError as error:
        if isinstance(a, Laurent):
            advice = command("complete", "SOURCE", frame=True)
            error.add_note(f"{advice} builds a dual frame from two low-pass filters that are not dual")
        raise


def _frame(given: Bank, request: CompletionRequest) -> AnyBank:
    """The frames that may have a Θ."""
    a, dilation, moments = given.lowpass, given.dilation, request.vanishing_moments
    if any(choice is not None for choice in (request.dual_sum_rules, request.method, request.basis)):
        raise InputError("the dual's sum rules, a method and a basis are for a bank that is no frame")
    if given.dual is not None:
        return dual_frame(a, given.analysis[0], dilation, moments)
    if request.frame or moments is None:
        if isinstance(a, Laurent) and not given.certificate.sum_rules:
            raise ImpossibleError(
                "the low-pass has no sum rule, so no frame of it has a vanishing moment in every high-pass"
            )
        return dual_frame(a, a, dilation, moments)
    if isinstance(a, Laurent) and (theta := shortest_theta(a, moments, dilation)):
        if theta == 1:
            return _constructed(given, CompletionRequest(complex=request.complex))
        if dilation == 2 and a.symmetry() is not None:
            with suppress(ImpossibleError, LimitError):
                return _split(a, theta, request.complex)
    return oblique_frame(a, moments, dilation, complex=request.complex, symmetric=request.symmetric)


def _split(a: Laurent, theta: Laurent, complex: bool) -> Bank:
    factor = plan_factor(frame_slack(a * a.adjoint(), theta, 2), symmetric=True).small() if complex else None
    return split_framelets(a, factor.factor.field if factor else None, theta=theta)


def _tight(a: Laurent, dilation: int, complex: bool) -> AnyBank:
    """The fewest high-pass filters, and a note where symmetry costs one more."""
    reason = None
    if dilation == 2 and a.symmetry() is not None:
        try:
            return split_framelets(a)
        except ImpossibleError as error:
            reason = error
    bank = tight_frame(a, dilation, complex=complex)
    if len(bank.highpass) <= dilation:
        return bank
    if has_symmetric_factor(frame_slack(a * a.adjoint(), Laurent(1), dilation)):
        where = "complex taps" if a.is_real else "a larger field"
        advice = command("complete", "SOURCE", complex=True)
        note = f"with {where}, {dilation} symmetric high-pass filters suffice: use {advice}"
        return bank._annotated(notes=[note])
    if reason is None:
        return bank
    return bank._annotated(notes=[f"a third high-pass filter is needed to keep the symmetry, since {reason}"])
