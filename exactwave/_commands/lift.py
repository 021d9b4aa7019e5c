"""`lift`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeAlias

from filterbank import Bank, EnclosedBank, FilterBank
from filterbank._internal import ScalarFilter, lowpass_defect, rounded, two_band_filters
from laurent import Laurent
from lifting import Lifting, Scheme, branch_scheme, euclidean_schemes, stable_scheme
from lifting._internal import (
    NO_SYMMETRY,
    check_bits,
    check_count,
    count_estimate,
    dyadic_lifting,
    has_structure,
    rival_schemes,
    structured_schemes,
)
from numfield import ImpossibleError, InputError
from numfield._internal import check_digits, command, option
from numfield._internal import progress as report

from .._reading.sources import READABLE_DEGREE, Reading, Source, one_bank, read_source
from .._verdicts.notes import keeping_notes
from .complete import require_exact, whole_bank
from .repair import repaired

if TYPE_CHECKING:
    from concurrent.futures import Executor

Progress: TypeAlias = Callable[[Iterable[Scheme], int], Iterable[Scheme]]


@keeping_notes()
def lift(
    source: Source,
    all: bool = False,
    digits: int | None = None,
    *,
    branch: Sequence[str] | None = None,
    executor: "Executor | None" = None,
    progress: Progress | None = None,
    dual: Source | None = None,
    start: int | None = None,
    bits: int | None = None,
    mirror: bool = False,
    jpeg2000_scale: bool = False,
    constant_scale: bool = False,
    repair: bool = False,
) -> Lifting:
    """The most stable lifting scheme found, or `all` the Euclidean ones, or the one of a named `branch`.

    The constants are exact, or correctly rounded to `digits`, or multiples of 2^-`bits`. A catalogue bank with a large
    field gets 17 digits by default; `lift(family(name))` is exact wherever the family is. `mirror` gives mirrored ends,
    and a symmetric bank of even length the structured scheme. The two scales are as the methods `with_...` of `Scheme`
    have them. Steps that are given are kept, unless `repair` finds the exact bank behind them.
    `progress(schemes, estimate)` may wrap the stream of all schemes.

    >>> [(step.kind, step.filter) for step in lift("cdf53")[0].steps]
    [('predict', (-z - 1)/2), ('update', (1 + z^-1)/4)]
    """
    request = _Request(all, branch, digits, None if bits is None else check_bits(bits), mirror, jpeg2000_scale)
    value = read_source(source, dual, None, start)
    if repair:
        value = repaired(value, request.largest_degree)
    if isinstance(value, Lifting) and _serves(value, request):
        result = _kept(value, request)
    else:
        result = _factored(_two_band_bank(value, request), request, executor, progress)
    return _finished(result, request, constant_scale)


@dataclass(frozen=True)
class _Request:
    """The arguments of `lift` that choose the schemes and their constants."""

    all: bool
    branch: Sequence[str] | None
    digits: int | None
    bits: int | None
    mirror: bool
    jpeg2000_scale: bool

    def __post_init__(self) -> None:
        if self.all and self.branch is not None:
            raise InputError("ask for all schemes or for one branch, not both")
        if self.all and (self.bits is not None or self.jpeg2000_scale):
            raise InputError("bits and JPEG 2000's scale change the filters, so they go with one scheme, not with all")
        if self.bits is not None and self.digits is not None:
            raise InputError("ask for bits or for digits, not both")

    @property
    def is_euclidean(self) -> bool:
        return self.all or self.branch is not None

    @property
    def largest_degree(self) -> int | None:
        """Of a catalogue bank that is taken exactly. Euclid's remainders may vanish, which balls cannot tell."""
        if not self.is_euclidean:
            return READABLE_DEGREE
        return None if self.digits is None else 15

    @property
    def scales_first(self) -> bool:
        """JPEG 2000's K is rounded to digits as any constant is; but with bits it is that of the rounded steps."""
        return self.jpeg2000_scale and self.bits is None


def _factored(bank: FilterBank, request: _Request, executor: "Executor | None", progress: Progress | None) -> Lifting:
    """The schemes of a bank. For bits they are the rivals, not yet rounded."""
    digits = bank._default_digits if request.digits is None else request.digits
    if request.bits is not None:
        schemes = rival_schemes(bank, request.bits, request.mirror, request.branch)
    elif request.all:
        schemes = list(_every_scheme(bank, digits, executor, progress))
    elif request.branch is not None:
        schemes = [branch_scheme(bank, request.branch, digits, jpeg2000_scale=request.scales_first)]
    elif request.mirror and has_structure(bank):
        scheme = structured_schemes(bank)[0]
        schemes = [(scheme.with_jpeg2000_scale() if request.scales_first else scheme)._rounded(digits)]
    else:
        schemes = [stable_scheme(bank, digits, jpeg2000_scale=request.scales_first)]
    lowpass, highpass = two_band_filters(bank, "lifting")[2:]
    return Lifting((lowpass, highpass), tuple(schemes), digits, bank.name, bank.notes)


def _finished(lifting: Lifting, request: _Request, constant_scale: bool) -> Lifting:
    """The schemes with the bits, the scale and the ends that were asked for."""
    if request.bits is not None:
        lifting = dyadic_lifting(lifting, request.bits, request.mirror or lifting[0].mirrored)
        lifting = _each(lifting, Scheme.with_jpeg2000_scale, request.jpeg2000_scale)
    if request.jpeg2000_scale:
        lifting = replace(lifting, analysis=_rescaled_filters(lifting))
    lifting = _each(lifting, Scheme.with_constant_scale, constant_scale)
    return _each(lifting, Scheme.with_mirrored_ends, request.mirror)


def _each(lifting: Lifting, change: Callable[[Scheme], Scheme], is_wanted: bool) -> Lifting:
    return replace(lifting, schemes=tuple(map(change, lifting))) if is_wanted else lifting


def _two_band_bank(value: Reading, request: _Request) -> FilterBank:
    """What was read as one whole bank, or the reason why it cannot be lifted."""
    bank: Bank | EnclosedBank = one_bank(value, request.largest_degree)
    if isinstance(bank, Bank):
        if bank.is_lowpass_only and bank.dual is None and bank.dilation == 2 and bank.multiplicity == 1:
            if bank.certificate.rounding:
                require_exact(bank)
            if lowpass_defect(bank.lowpass, bank.lowpass, 2) is not None:
                raise InputError(
                    f"the low-pass is not orthogonal, so lifting needs its dual: give that with {option('dual', ...)}, "
                    f"or lift the bank that `{command('complete', 'SOURCE', dual_sum_rules='N')}` makes"
                )
        bank = whole_bank(_centred(bank, request.mirror))
    if bank.kind == "tight" and bank.dilation == 2:
        raise InputError("the bank is a tight frame, and lifting needs just two filters: give the low-pass a dual")
    # Two filters with no dual and no stated kind are analysis filters, and any monomial determinant will do.
    if isinstance(bank, Bank) and (bank.dual or bank.stated_kind or bank.certificate.rounding):
        require_exact(bank)
    if request.mirror and not all(value.symmetry() for value in two_band_filters(bank, "lifting")[2:]):
        raise ImpossibleError(NO_SYMMETRY)
    return bank


def _centred(bank: Bank, mirror: bool) -> Bank:
    """A symmetric bank whose low band would fall on the odd samples, moved so that it falls on the even ones.

    A whole bank says where it stands, so it is moved only for mirrored ends.
    """
    filters = [value for value in (*bank.primal, *(bank.dual or ())) if isinstance(value, Laurent)]
    kind = filters[0].symmetry() if filters and bank.dilation == 2 else None
    if kind is None:
        return bank
    count, notes = len(bank.primal), list(bank.notes)
    other = filters[-1].symmetry() if bank.is_lowpass_only else None
    if other and (power := (kind.power - other.power) // 2) and (kind.power - other.power) % 2 == 0:
        filters[-1] = filters[-1].shift(power)  # two symmetric filters can be dual only about one centre
        notes.append(f"the dual low-pass was multiplied by z^{power}, to give it the low-pass's centre")
    if kind.power % 4 in ((2, 3) if mirror else (2,) * bank.is_lowpass_only):
        power, centre = -(kind.power // 2), "1/2" if kind.power % 2 else "0"
        filters = [value.shift(power) for value in filters]
        notes.append(f"the filters were multiplied by z^{power}, to centre the low-pass on {centre}")
    if len(notes) == len(bank.notes):
        return bank
    return replace(bank, primal=tuple(filters[:count]), dual=tuple(filters[count:]) or None, notes=tuple(notes))


def _every_scheme(
    bank: FilterBank, digits: int | None, executor: "Executor | None", progress: Progress | None
) -> Iterator[Scheme]:
    schemes, estimate = euclidean_schemes(bank, digits, executor), count_estimate(bank)
    check_count(bank)
    for count, scheme in enumerate(schemes if progress is None else progress(schemes, estimate), 1):
        report(f"scheme {count} of about {estimate}")
        yield scheme


def _serves(given: Lifting, request: _Request) -> bool:
    """Whether steps that were read are kept. Stated filters are lifted anew for other digits, or for structure."""
    needs_structure = request.mirror and given.exact and not (given[0].mirrored or given[0].is_symmetric)
    is_as_asked = request.digits in (None, given.digits) and not needs_structure
    return not request.is_euclidean and (given._steps_alone or is_as_asked)


def _kept(given: Lifting, request: _Request) -> Lifting:
    """Schemes that were read, with their steps as they are."""
    digits = request.digits
    if request.scales_first:
        given = replace(given, schemes=(given[0].with_jpeg2000_scale(),))
    if digits is None or digits == given.digits:
        return given
    check_digits(digits)
    if given.digits is not None and (digits > given.digits or any(_is_tied(s, digits, given.digits) for s in given)):
        raise ImpossibleError(f"not exact: constants rounded to {given.digits} digits do not tell what {digits} give")
    return replace(given, schemes=tuple(scheme._rounded(digits) for scheme in given), digits=digits)


def _is_tied(scheme: Scheme, digits: int, known: int) -> bool:
    """Whether a constant of `known` digits lies half-way between two of fewer digits."""
    values, nudge = (*scheme._filters, *scheme.scale), 10 ** (known + 1)
    return any(rounded(value + value / nudge, digits) != rounded(value - value / nudge, digits) for value in values)


def _rescaled_filters(lifting: Lifting) -> tuple[ScalarFilter, ScalarFilter]:
    """The filters of a scheme whose scale was changed. Rounded constants give them to about as many digits."""
    low, high = (
        new if lifting.digits is None else rounded(new.section(old.low, old.high), lifting.digits + 1)
        for new, old in zip(lifting[0].analysis(), lifting.analysis)
    )
    return low, high
