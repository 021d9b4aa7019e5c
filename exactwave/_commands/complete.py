"""`complete`: from a low-pass to a certified bank."""

from __future__ import annotations

from dataclasses import replace
from math import inf

from filterbank import Bank, EnclosedBank, EnclosedFilter
from filterbank._internal import AnyBank, Filter
from laurent import LaurentMatrix
from laurent._internal import DilationLike, MatrixLike
from numfield import LimitError, Number, get_limits, limits
from numfield._internal import (
    check_digits,
    extra_room,
    import_on_demand,
    option,
    require_flags,
    require_integer,
    require_type,
)

from .._catalogue.entry import Entry
from .._catalogue.needs import Need
from .._completion.choice import finished
from .._completion.request import CompletionRequest
from .._reading.draft import reading
from .._reading.json_values import parse_json
from .._reading.placement import Start
from .._reading.sources import lowpass_of, one_bank
from .banks import completed, opened

if not import_on_demand(globals()):
    from extension._internal import check_moments

    from .._reading.kinds import Reading, Source

_QUICK_DEGREE = 8  # of a frame's field, up to which its exact form is about as quick as enclosures


@extra_room()
def complete(
    source: Source,
    dual: Source | None = None,
    dilation: DilationLike | None = None,
    *,
    dual_sum_rules: int | None = None,
    method: str | None = None,
    basis: MatrixLike | str | None = None,
    start: Start | None = None,
    vanishing_moments: int | None = None,
    frame: bool = False,
    complex: bool = False,
    symmetric: bool = False,
    optimise: bool = False,
    optimize: bool = False,
    digits: int | None = None,
    rounded: bool = True,
    repair: bool = False,
) -> AnyBank:
    """Find the high-pass filters of a low-pass, and give the certified bank.

    The bank is biorthogonal if there is a dual, and orthogonal if the low-pass is. Otherwise it is a tight frame with
    the fewest high-pass filters that can be reached. It is symmetric wherever the input is.

    In two or three dimensions the kinds are the same, but the high-pass filters are not the fewest and need have no
    symmetry. `method`, `basis`, `complex`, `symmetric`, `optimise` and more than one vanishing moment are refused.

    Parameters
    ----------
    source : Source
        The low-pass: an expression in z, a list or array of taps, a family's name, a file or a bank. See `load`.
    dual : Source, optional
        The dual low-pass.
    dilation : int or matrix, optional
        The factor of subsampling; 2 unless the source states another. In several dimensions, a matrix or "quincunx".
    dual_sum_rules : int, optional
        Find the shortest dual low-pass with so many sum rules.
    method : {"zhuang", "wang"}, optional
        The construction of a biorthogonal bank; by default the one whose filters are shorter.
    basis : matrix, optional
        For a matrix low-pass a: a constant matrix E, such as [[1, 1], [1, -1]], for which E·a·E⁻¹ has symmetry.
    start : int, optional
        The index of the first tap of a list; 0 by default.
    vanishing_moments : int, optional
        Make a frame whose high-pass filters all have so many. It may have a Θ.
    frame : bool
        Make a dual frame of two low-pass filters, which need not be dual to each other. Without a dual, the low-pass
        serves on both sides.
    complex : bool
        Allow complex framelets where that saves a filter.
    symmetric : bool
        Keep the symmetry at the price of more filters: of a matrix low-pass, or with a Θ past dilation 2.
    optimise, optimize : bool
        Choose a completion that is well conditioned, with graded moments and bands in the order of frequency.
    digits : int, optional
        Give the bank's decimals, correctly rounded to so many significant digits. Large fields are then not built.
    rounded : bool
        With False, `digits` only chooses the quickest way, and the result is the certified bank itself.
    repair : bool
        First turn rounded taps into the exact bank that they stand for, as `repair` does.

    Returns
    -------
    Bank or EnclosedBank
        An `EnclosedBank` where the field of the taps would be too large. Its `certificate` says what is proven.

    Raises
    ------
    ImpossibleError
        If there is no such bank, or the taps are rounded decimals. The message says why.
    InputError
        If the source cannot be read, or the arguments do not go together.
    LimitError
        If the work is past one of the `limits`.

    Examples
    --------
    >>> complete("(z + 2 + 1/z)/4").highpass
    ((z - 2 + z^-1)/4, sqrt(2)/4*(z - z^-1))
    >>> complete("(z + 2 + 1/z)/4", vanishing_moments=2).theta
    (-z + 8 - z^-1)/6
    """
    require_flags(frame=frame, complex=complex, symmetric=symmetric, optimise=optimise, optimize=optimize)
    require_flags(rounded=rounded)
    require_type("method", method, str | None, '"zhuang" or "wang"')
    if digits is not None:
        check_digits(digits)
    if dual_sum_rules is not None:
        require_integer("dual_sum_rules", dual_sum_rules, 0)
    if vanishing_moments is not None:
        require_integer("vanishing_moments", vanishing_moments, 1)
    is_optimised = optimise or optimize
    request = CompletionRequest(
        dual_sum_rules, method, _basis_matrix(basis), vanishing_moments, frame, complex, symmetric, is_optimised
    )
    need = Need.of(digits) if request == CompletionRequest() else Need.EXACT
    with opened(source, need, dual=dual, dilation=dilation, start=start, repair=repair) as value:
        given = _lowpass_source(value, need)
        if need is Need.DIGITS and isinstance(given, EnclosedBank):
            bank: AnyBank = _as_completed(given)
        else:
            with limits(frame_degree=_frame_degree(given, request, digits)):
                bank = _from_bank(given, request, dual is not None)
    return bank.rounded(digits) if digits is not None and rounded else bank


def _basis_matrix(basis: MatrixLike | str | None) -> LaurentMatrix | None:
    if basis is None:
        return None
    with reading("basis"):
        return LaurentMatrix(parse_json(basis) if isinstance(basis, str) else basis)


def _frame_degree(given: AnyBank, request: CompletionRequest, digits: int | None) -> int:
    """Give the largest field that a frame may add. For digits alone, enclosures are quicker past a small one."""
    is_other_if_enclosed = given.multiplicity > 1 or request.optimise or (request.complex and request.vanishing_moments)
    most = get_limits().frame_degree
    return most if digits is None or is_other_if_enclosed else min(most, _QUICK_DEGREE)


def _lowpass_source(value: Reading, need: Need) -> AnyBank:
    """Give what was read as a bank, with no more made of it than its low-pass needs."""
    if need is Need.DIGITS and isinstance(value, Entry) and value.enclosed and (value.degree or inf) > need:
        value = value.enclosed()
    bank = value.alone() if isinstance(value, Entry) and value.alone and value.is_exact_tier else one_bank(value)
    if isinstance(bank, EnclosedBank) and isinstance(bank.lowpass, Filter) and bank.dual is None:
        return Bank([bank.lowpass], None, bank.dilation, bank.name)
    return bank


def _as_completed(bank: EnclosedBank) -> EnclosedBank:
    """An enclosed bank of the catalogue, with the signs that completing its exact low-pass filters gives."""
    a, dual = bank.lowpass, bank.analysis[0]
    if bank.dual is None or not isinstance(a, EnclosedFilter) or not isinstance(dual, EnclosedFilter):
        return bank
    return replace(bank, primal=(a, dual.flipped(1, -1)), dual=(dual, a.flipped(1, -1)))


def _from_enclosed(given: EnclosedBank, request: CompletionRequest) -> AnyBank:
    """An enclosed bank is whole, and cannot be made anew: it is the answer if it meets the request as it stands."""
    if given.dual is None and request.vanishing_moments is not None:
        check_moments(request.vanishing_moments, given.certificate.sum_rules)
        if all(request.vanishing_moments <= (own or 0) for own in given.certificate.vanishing_moments):
            request = replace(request, vanishing_moments=None)
    if replace(request, complex=False, symmetric=False, optimise=False) != CompletionRequest():
        raise LimitError(f"{given.name} is known through enclosures only, and this needs its exact taps")
    return finished(given, request)


def _from_bank(given: AnyBank, request: CompletionRequest, has_dual: bool) -> AnyBank:
    """Complete a bank's low-pass side, without what the request replaces."""
    if isinstance(given, EnclosedBank):
        return _from_enclosed(given, request)
    if not given.is_lowpass_only:
        given = lowpass_of(given)
    if request.vanishing_moments is not None or request.frame:
        given = replace(given, stated_kind=None)
    if given.dual and not has_dual and request.vanishing_moments is not None and not request.frame:
        note = f"the dual low-pass was not used: {option('frame')} uses it"
        given = replace(given, dual=None, notes=(*given.notes, note))
    if request.dual_sum_rules is not None and not has_dual:
        given = _summing_to_one(replace(given, dual=None, stated_kind=None))
    return completed(given, request)


def _summing_to_one(given: Bank) -> Bank:
    """A low-pass that is orthogonal without a sum rule kept its scale. A dual with sum rules needs the usual one."""
    a = given.lowpass
    total = a(*[1] * given.dimension)
    if not isinstance(total, Number) or total in (0, 1) or given.certificate.rounding:
        return given
    return replace(given, primal=(a / total,), notes=(*given.notes, "for its dual, the low-pass was rescaled to sum 1"))
