"""`lift`: from a two-band bank to lifting schemes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from filterbank import Bank, FilterBank
from filterbank._internal import ScalarFilter, require_one_dimension, rounded, two_band_filters
from laurent import Laurent, Symmetry
from lifting import Lifting, Scheme, branch_scheme, euclidean_schemes, stable_scheme
from lifting._internal import NO_SYMMETRY, check_bits, check_count, count_estimate, has_structure, structured_schemes
from numfield import ImpossibleError, InputError
from numfield._internal import (
    check_digits,
    check_limit,
    command,
    described,
    extra_room,
    import_on_demand,
    option,
    require_flags,
    require_type,
)
from numfield._internal import progress as report

from .._catalogue.needs import Need
from .._reading.sources import one_bank
from .._tables.one_side import DUAL
from .._tables.scales import normalised
from .._tables.table import table_of
from .banks import opened, require_exact, whole_bank

if not import_on_demand(globals()):
    from lifting import SymbolicScheme, symbolic_schemes
    from lifting._internal import dyadic_lifting, rival_schemes, written_size

    from .._reading.kinds import Reading, Source

if TYPE_CHECKING:
    from concurrent.futures import Executor
else:
    Executor = Any

Progress: TypeAlias = Callable[[Iterable[Scheme], int], Iterable[Scheme]]


_SYMBOLIC_RIVALS = 36  # schemes among which the one with the shortest text is taken


@overload
def lift(
    source: str,
    all: bool = ...,
    *,
    symbols: str | Sequence[str],
    highpass: str | None = ...,
    relation: str | Sequence[str] = ...,
) -> tuple[SymbolicScheme, ...]: ...


@overload
def lift(
    source: Source,
    all: bool = ...,
    digits: int | None = ...,
    *,
    branch: Sequence[str] | None = ...,
    executor: Executor | None = ...,
    progress: Progress | None = ...,
    dual: Source | None = ...,
    start: int | None = ...,
    bits: int | None = ...,
    mirror: bool = ...,
    jpeg2000_scale: bool = ...,
    constant_scale: bool = ...,
    repair: bool = ...,
) -> Lifting: ...


@extra_room()
def lift(
    source: Source,
    all: bool = False,
    digits: int | None = None,
    *,
    branch: Sequence[str] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    dual: Source | None = None,
    start: int | None = None,
    bits: int | None = None,
    mirror: bool = False,
    jpeg2000_scale: bool = False,
    constant_scale: bool = False,
    repair: bool = False,
    symbols: str | Sequence[str] | None = None,
    highpass: str | None = None,
    relation: str | Sequence[str] = (),
) -> Lifting | tuple[SymbolicScheme, ...]:
    """Factor a two-band bank into lifting steps: by default, the most stable scheme that is found.

    The steps compute the analysis filters. Steps that are given as the source are kept, unless `repair` finds the exact
    bank behind them.

    Parameters
    ----------
    source : Source
        A family's name, a file, a table as text, an expression in z, a list or array of taps, or a bank. See `load`.
    all : bool
        Give every scheme of Euclid's algorithm.
    digits : int, optional
        Round the constants correctly to so many significant digits. By default they are exact, but a name whose field
        is large gets 17 digits; `lift(family(name))` is exact wherever the family is.
    branch : str or list of str, optional
        Give one Euclidean scheme, by the choice at each of its divisions, such as "high, low".
    executor : concurrent.futures.Executor, optional
        Shares the work of finding all schemes.
    progress : function, optional
        `progress(schemes, estimate)` may wrap the stream of all schemes.
    dual : Source, optional
        The dual low-pass, where the source is a low-pass.
    start : int, optional
        The index of the first tap of a list; 0 by default.
    bits : int, optional
        Make the steps' constants multiples of 2^-bits, for shifts and adds. The scheme still inverts exactly.
    mirror : bool
        Mirror the signal at its ends. A symmetric bank of even length then gets the scheme that codecs use.
    jpeg2000_scale : bool
        Scale by 1/K and K as JPEG 2000 does, so that the low band has gain 1.
    constant_scale : bool
        Turn a power of z in the scale into steps.
    repair : bool
        First turn rounded taps into the exact bank that they stand for, as `repair` does.
    symbols : str or list of str, optional
        The names of real symbols in the taps. The source is then the text of an analysis low-pass.
    highpass : str, optional
        With `symbols`: the analysis high-pass; by default the orthogonal one.
    relation : str or list of str
        With `symbols`: expressions in them that equal 0.

    Returns
    -------
    Lifting
        A sequence of `Scheme`, with one unless `all` is set. `lift(...)[0].emit("c")` writes its code. With symbols the
        result is a tuple of `SymbolicScheme`.

    Raises
    ------
    ImpossibleError
        If the filters do not reconstruct, are rounded decimals, or lack the symmetry that mirrored ends need.
    InputError
        If the bank has other than two scalar filters with dilation 2, or the arguments do not go together.

    Examples
    --------
    >>> [(step.kind, step.filter) for step in lift("cdf53")[0].steps]
    [('predict', (-z - 1)/2), ('update', (1 + z^-1)/4)]
    >>> lift("(1 + t*z)/2", symbols="t", highpass="(z - 1/t)/2")[0].denominators
    (t,)
    """
    require_flags(all=all, mirror=mirror, jpeg2000_scale=jpeg2000_scale, constant_scale=constant_scale)
    require_type("symbols", symbols, Sequence | None, "names with commas, or a list of them")
    require_type("highpass", highpass, str | None, "the text of a filter")
    require_type("relation", relation, Sequence | None, "the text of an expression, or a list of them")
    if symbols or relation or highpass:
        choices = digits, branch, dual, start, bits
        if any(choice is not None for choice in choices) or any((mirror, jpeg2000_scale, constant_scale, repair)):
            allowed = f"{option('all', ...)}, {option('highpass', ...)} and {option('relation', ...)}"
            raise InputError(f"schemes with symbols are exact and plain: only {allowed} apply")
        return _symbolic(source, all, symbols, highpass, relation or ())
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor; it is {described(executor)}")
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function; it is {described(progress)}")
    bits = None if bits is None else check_bits(bits)
    request = _LiftRequest(all, _branch_choices(branch), digits, bits, mirror, jpeg2000_scale)
    with opened(source, request.need, dual=dual, start=start, repair=repair) as value:
        if isinstance(value, Lifting) and _serves(value, request):
            result = _kept(value, request)
        else:
            result = _factored(_two_band_bank(value, request), request, executor, progress)
        return _finished(result, request, constant_scale)


def _branch_choices(branch: Sequence[str] | None) -> Sequence[str] | None:
    require_type("branch", branch, Iterable | None, "a list of choices, or their text with commas")
    if isinstance(branch, str):
        return branch.lower().replace(",", " ").split()
    choices = None if branch is None else list(branch)
    for choice in choices or ():
        require_type("each choice of branch", choice, str, 'a word, such as "high"')
    return choices


def _symbolic(
    lowpass: Source, all: bool, symbols: Sequence[str] | None, highpass: str | None, relation: Sequence[str]
) -> tuple[SymbolicScheme, ...]:
    """Give every scheme of two filters with symbols in their taps, or the shortest of the first few."""
    if not isinstance(lowpass, str):
        raise InputError(f"with symbols, source must be the text of a low-pass; it is {described(lowpass)}")
    stream = symbolic_schemes(lowpass, highpass, [relation] if isinstance(relation, str) else relation, symbols)
    schemes: list[SymbolicScheme] = []
    for scheme in islice(stream, None if all else _SYMBOLIC_RIVALS):
        schemes.append(scheme)
        check_limit("schemes", len(schemes), "a list of {} lifting schemes or more")
    return tuple(schemes) if all else (min(schemes, key=written_size),)


@dataclass(frozen=True)
class _LiftRequest:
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
    def need(self) -> Need:
        """What is needed of the bank."""
        if not self.is_euclidean:
            return Need.DIGITS
        return Need.EXACT if self.digits is None else Need.DIVISION

    @property
    def scales_first(self) -> bool:
        """JPEG 2000's K is rounded to digits as any constant is; but with bits it is that of the rounded steps."""
        return self.jpeg2000_scale and self.bits is None


def _factored(bank: FilterBank, request: _LiftRequest, executor: Executor | None, progress: Progress | None) -> Lifting:
    """Find the schemes of a bank. For bits they are the rivals, not yet rounded."""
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


def _finished(lifting: Lifting, request: _LiftRequest, constant_scale: bool) -> Lifting:
    """Give the schemes the bits, the scale and the ends that were asked for."""
    if request.bits is not None:
        lifting = dyadic_lifting(lifting, request.bits, request.mirror or lifting[0].mirrored)
        lifting = _each(lifting, Scheme.with_jpeg2000_scale, request.jpeg2000_scale)
    if request.jpeg2000_scale:
        lifting = replace(lifting, analysis=_rescaled_filters(lifting))
    lifting = _each(lifting, Scheme.with_constant_scale, constant_scale)
    return _each(lifting, Scheme.with_mirrored_ends, request.mirror)


def _each(lifting: Lifting, change: Callable[[Scheme], Scheme], is_wanted: bool) -> Lifting:
    return replace(lifting, schemes=tuple(map(change, lifting))) if is_wanted else lifting


def _two_band_bank(value: Reading, request: _LiftRequest) -> FilterBank:
    """Give what was read as one whole bank, or say why it cannot be lifted."""
    bank = one_bank(value, request.need)
    require_one_dimension(bank, "lifting")
    if isinstance(bank, Bank):
        _require_dual(bank)
        bank = whole_bank(_centred(_at_typed_scale(bank), request.mirror))
    if bank.kind == "tight" and bank.dilation == 2:
        raise InputError("the bank is a tight frame, and lifting needs just two filters: give the low-pass a dual")
    # Two filters with no dual and no stated kind are analysis filters, and any monomial determinant will do.
    if bank.is_exact and (bank.dual or bank.stated_kind or bank.certificate.rounding):
        require_exact(bank)
    if request.mirror and not all(value.symmetry() for value in two_band_filters(bank, "lifting")[2:]):
        raise ImpossibleError(NO_SYMMETRY)
    return bank


def _at_typed_scale(bank: Bank) -> Bank:
    """Give exact analysis filters that were typed alone their own scale again, unless that is a usual one."""
    table = table_of(bank)
    if table.typed_side != DUAL or not bank.certificate:
        return bank
    alone = normalised(replace(table.typed, primal=table.typed.analysis, dual=None, stated_kind=None))
    if alone.primal == bank.dual:
        return bank
    return replace(alone, decimal_places=None)


def _require_dual(bank: Bank) -> None:
    """Refuse a two-band low-pass alone that is not its own dual."""
    if not bank.is_lowpass_only or bank.dual is not None or bank.dilation != 2 or bank.multiplicity != 1:
        return
    if bank.certificate.rounding:
        require_exact(bank)
    if bank.certificate.defect is not None:
        raise InputError(
            f"the low-pass is not orthogonal, so lifting needs its dual: give that with {option('dual', ...)}, "
            f"or lift the bank that `{command('complete', 'SOURCE', dual_sum_rules='N')}` makes"
        )


def _centred(bank: Bank, mirror: bool) -> Bank:
    """Move a symmetric bank whose low band would fall on the odd samples, so that it falls on the even ones.

    A whole bank says where it stands, so it is moved only for mirrored ends.
    """
    kind = bank.lowpass.symmetry() if isinstance(bank.lowpass, Laurent) and bank.dilation == 2 else None
    if kind is None:
        return bank
    bank = _concentric(bank, kind)
    is_odd_centre, is_odd_half = kind.power % 4 == 2, kind.power % 4 == 3
    if not ((is_odd_centre and (mirror or bank.is_lowpass_only)) or (is_odd_half and mirror)):
        return bank
    power, centre = -(kind.power // 2), "1/2" if kind.power % 2 else "0"
    primal, dual = (tuple(value * Laurent.monomial(power) for value in side) for side in (bank.primal, bank.dual or ()))
    note = f"the filters were multiplied by z^{power}, to centre the low-pass on {centre}"
    return replace(bank, primal=primal, dual=dual or None, notes=(*bank.notes, note))


def _concentric(bank: Bank, kind: Symmetry) -> Bank:
    """Move a dual low-pass to the centre of its low-pass, since two symmetric filters can be dual only about one."""
    dual = bank.analysis[0]
    if not bank.is_lowpass_only or not isinstance(dual, Laurent) or (other := dual.symmetry()) is None:
        return bank
    power, rest = divmod(kind.power - other.power, 2)
    if rest or not power:
        return bank
    note = f"the dual low-pass was multiplied by z^{power}, to give it the low-pass's centre"
    return replace(bank, dual=(dual.shift(power),), notes=(*bank.notes, note))


def _every_scheme(
    bank: FilterBank, digits: int | None, executor: Executor | None, progress: Progress | None
) -> Iterator[Scheme]:
    schemes, estimate = euclidean_schemes(bank, digits, executor), count_estimate(bank)
    check_count(bank)
    for count, scheme in enumerate(schemes if progress is None else progress(schemes, estimate), 1):
        report(f"scheme {count} of about {estimate}")
        yield scheme


def _serves(given: Lifting, request: _LiftRequest) -> bool:
    """Tell whether steps that were read are kept. Stated filters are lifted anew for other digits or structure."""
    needs_structure = request.mirror and given.exact and not (given[0].mirrored or given[0].is_symmetric)
    is_as_asked = request.digits in (None, given.digits) and not needs_structure
    return not request.is_euclidean and (given._steps_alone or is_as_asked)


def _kept(given: Lifting, request: _LiftRequest) -> Lifting:
    """Keep the steps of schemes that were read, and round them as is asked."""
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
    """Tell whether a constant of `known` digits lies half-way between two of fewer digits."""
    values, nudge = (*scheme._filters, *scheme.scale), 10 ** (known + 1)
    return any(rounded(value + value / nudge, digits) != rounded(value - value / nudge, digits) for value in values)


def _rescaled_filters(lifting: Lifting) -> tuple[ScalarFilter, ScalarFilter]:
    """Compute the filters of a scheme whose scale was changed. Rounded constants give them to about as many digits."""
    low, high = (
        new if lifting.digits is None else rounded(new.section(old.low, old.high), lifting.digits + 1)
        for new, old in zip(lifting[0].analysis(), lifting.analysis)
    )
    return low, high
