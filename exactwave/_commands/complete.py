"""`complete`."""

from dataclasses import replace
from math import inf

from extension._internal import check_moments
from filterbank import Bank, EnclosedBank, EnclosedFilter
from filterbank._internal import rounded_bank
from laurent import Laurent, LaurentMatrix
from laurent._internal import MatrixLike
from numfield import ImpossibleError, LimitError, get_limits, limits
from numfield._internal import check_digits, option

from .._catalogue.families import Entry
from .._catalogue.matching import rounding_advice
from .._completion.choice import Request, complete_lowpass, finished
from .._reading.sources import READABLE_DEGREE, Reading, Source, lowpass_of, one_bank, read_source
from .._verdicts.notes import keeping_notes
from .repair import repaired

_QUICK_DEGREE = 8  # of a frame's field, up to which its exact form is about as quick as enclosures


@keeping_notes()
def complete(
    source: Source,
    dual: Source | None = None,
    dilation: int | None = None,
    *,
    dual_sum_rules: int | None = None,
    method: str | None = None,
    basis: MatrixLike | None = None,
    start: int | None = None,
    vanishing_moments: int | None = None,
    frame: bool = False,
    complex: bool = False,
    symmetric: bool = False,
    optimise: bool = False,
    digits: int | None = None,
    repair: bool = False,
) -> Bank | EnclosedBank:
    """From a low-pass to a certified bank, symmetric wherever the input is.

    It is biorthogonal if there is a dual, or a number of sum rules for the shortest one; orthogonal if the low-pass
    is; else a tight frame with the fewest high-pass filters that can be reached. `method` is "zhuang" or "wang".
    `basis` is a constant matrix E for which E·a·E⁻¹ has symmetry.

    `vanishing_moments` asks for a frame whose high-pass filters all have so many, and `frame` for a dual frame of
    two low-pass filters that need not be dual. `complex` allows complex framelets where that saves one. With `digits`
    the result is the certified bank's correctly rounded decimals. `repair` repairs the source first.

    `symmetric` keeps the symmetry at the price of more filters: of a matrix low-pass, or with a Θ past dilation 2.
    `optimise` chooses a completion that is well conditioned, with graded moments and bands in the order of frequency.

    >>> complete("(z + 2 + 1/z)/4").highpass
    ((z - 2 + z^-1)/4, sqrt(2)/4*(z - z^-1))
    >>> complete("(z + 2 + 1/z)/4", vanishing_moments=2).theta
    (-z + 8 - z^-1)/6
    """
    matrix = None if basis is None else LaurentMatrix(basis)
    request = Request(dual_sum_rules, method, matrix, vanishing_moments, frame, complex, symmetric, optimise)
    bank = unrounded(read_source(source, dual, dilation, start), request, dual is not None, digits, repair)
    return bank if digits is None else rounded_bank(bank, digits)


def unrounded(
    value: Reading, request: Request, has_dual: bool, digits: int | None, repair: bool
) -> Bank | EnclosedBank:
    """The certified bank, by the quickest way if only digits are wanted. `has_dual` says that a dual was named."""
    is_quick = digits is not None and request == Request()
    if digits is not None:
        check_digits(digits)
    if repair:
        value = repaired(value, READABLE_DEGREE if is_quick else None)
    if is_quick and isinstance(value, Entry) and value.enclosed and (value.degree or inf) > READABLE_DEGREE:
        value = value.enclosed()
    given, most = _lowpass_source(value), get_limits().frame_degree
    if is_quick and isinstance(given, EnclosedBank):
        return _as_completed(given)
    needs_exact = given.multiplicity > 1 or request.optimise or (request.complex and request.vanishing_moments)
    if digits is not None and not needs_exact:  # enclosed, those would be other banks
        most = min(most, _QUICK_DEGREE)
    with limits(frame_degree=most):
        return _from_bank(given, request, has_dual)


def _lowpass_source(value: Reading) -> Bank | EnclosedBank:
    bank = value.alone() if isinstance(value, Entry) and value.alone and value.is_exact_tier else one_bank(value)
    if isinstance(bank, EnclosedBank) and isinstance(bank.lowpass, Laurent | LaurentMatrix) and bank.dual is None:
        return Bank([bank.lowpass], None, bank.dilation, bank.name)
    return bank


def _as_completed(bank: EnclosedBank) -> EnclosedBank:
    """An enclosed bank of the catalogue, with the signs that completing its exact low-pass filters gives."""
    a, dual = bank.lowpass, bank.analysis[0]
    if bank.dual is None or not isinstance(a, EnclosedFilter) or not isinstance(dual, EnclosedFilter):
        return bank
    return replace(bank, primal=(a, dual.flipped(1, -1)), dual=(dual, a.flipped(1, -1)))


def _from_bank(given: Bank | EnclosedBank, request: Request, has_dual: bool) -> Bank | EnclosedBank:
    if isinstance(given, EnclosedBank):
        if given.dual is None and request.vanishing_moments is not None:
            check_moments(request.vanishing_moments, given.certificate.sum_rules)
            if all(request.vanishing_moments <= (own or 0) for own in given.certificate.vanishing_moments):
                request = replace(request, vanishing_moments=None)
        if replace(request, complex=False, symmetric=False, optimise=False) != Request():
            raise LimitError(f"{given.name} is known through enclosures only, and this needs its exact taps")
        return finished(given, request)
    if not given.is_lowpass_only:
        given = lowpass_of(given)
    if request.vanishing_moments is not None or request.frame:
        given = replace(given, stated_kind=None)
    if given.dual and not has_dual and request.vanishing_moments is not None and not request.frame:
        note = f"the dual low-pass was not used: {option('frame')} uses it"
        given = replace(given, dual=None, notes=(*given.notes, note))
    if request.dual_sum_rules is not None and not has_dual:
        given = _summing_to_one(replace(given, dual=None, stated_kind=None))
    return _completed(given, request)


def _summing_to_one(given: Bank) -> Bank:
    """A low-pass that is orthogonal without a sum rule kept its scale. A dual with sum rules needs the usual one."""
    a = given.lowpass
    if not isinstance(a, Laurent) or a(1) in (0, 1) or given.certificate.rounding:
        return given
    return replace(given, primal=(a / a(1),), notes=(*given.notes, "for its dual, the low-pass was rescaled to sum 1"))


def _completed(given: Bank, request: Request | None = None) -> Bank | EnclosedBank:
    require_exact(given)
    return complete_lowpass(given, request)._annotated(given.name, given.notes)


def whole_bank(value: Reading, largest_degree: int | None = None) -> Bank | EnclosedBank:
    """What was read, as one bank with its high-pass filters."""
    bank = one_bank(value, largest_degree)
    return _completed(bank) if isinstance(bank, Bank) and bank.is_lowpass_only else bank


def require_exact(bank: Bank) -> None:
    """Refuse rounded taps, and a bank that is not what it should be."""
    certificate = bank.certificate
    if certificate.rounding:
        raise ImpossibleError(f"not exact: {certificate.rounding}; {rounding_advice(bank)}")
    if certificate.failure:
        raise ImpossibleError(certificate.failure)
