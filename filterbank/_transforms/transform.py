"""Multi-level analysis and synthesis, for a bank of any kind, dilation and multiplicity.

One level of analysis is c[n] = √d·Σ_k conj(ã[k])·x[d·n + k] for each filter, and synthesis is its adjoint with the
primal filters. For multiplicity r the signal is read r samples at a time, and so is each band. Undecimated, level j
from 0 is c[n] = Σ_k conj(ã[k])·x[n + dʲ·k]. A bank with a Θ analyses in the same way, and its synthesis ends with a
deconvolution. This file chooses the level that fits the bank, the signal and the options.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar, overload

from numfield import ImpossibleError, InputError
from numfield._internal import Array, command, described, extra_room, import_on_demand, require_flags, require_type

from .._banks.exact import Bank
from .._interface.base import FilterBank
from .._interface.lattice import LatticeSides, on_lattice
from .._interface.layout import centring_shift, is_two_band, two_band_filters
from .._interval.edges import orthogonal_lowpass
from .array_level import ArrayLevel
from .decomposition import Axis, Band, Decomposition, Samples, listed_axes
from .deconvolution import ArrayThetaLevel, ExactThetaLevel
from .exact_level import ExactLevel, is_exact
from .levels import (
    AxisLevel,
    Bands,
    Level,
    SeparableLevel,
    approximation_of,
    axes_of,
    decompose,
    level_count,
    recompose,
    remembered,
)
from .origin import Origin, check_origin, placed_taps
from .placement import TapPlacement

if not import_on_demand(globals()):
    from .interval_level import IntervalLevel
    from .lattice_level import LatticeLevel

B = TypeVar("B", bound=Band)
MODES = ("periodization", "interval")
_IN_FLOATS = "a list of exact numbers is transformed exactly, so give it a NumPy array to work in floats"


@overload
def wavedec(
    signal: Array,
    bank: FilterBank | None = None,
    levels: int = 1,
    axis: Axis = -1,
    centred: bool = True,
    *,
    wavelet: FilterBank | None = None,
    level: int | None = None,
    mode: str = "periodization",
    undecimated: bool = False,
) -> Decomposition[Array]: ...


@overload
def wavedec(
    signal: Samples,
    bank: FilterBank | None = None,
    levels: int = 1,
    axis: Axis = -1,
    centred: bool = True,
    *,
    wavelet: FilterBank | None = None,
    level: int | None = None,
    mode: str = "periodization",
    undecimated: bool = False,
) -> Decomposition: ...


@extra_room()
def wavedec(
    signal: Samples,
    bank: FilterBank | None = None,
    levels: int = 1,
    axis: Axis = -1,
    centred: bool = True,
    *,
    wavelet: FilterBank | None = None,
    level: int | None = None,
    mode: str = "periodization",
    undecimated: bool = False,
) -> Decomposition:
    """Analyse a signal or an image with a `FilterBank`.

    `exactwave.wavedec` takes any source for the bank, and describes the transforms in full.

    Parameters
    ----------
    signal
        A list of exact numbers, which is transformed exactly and without the factor sqrt(d) of each level; or an
        array, or a list with a float in it, which is transformed in floats and with that factor.
    bank, wavelet
        The bank, under either name.
    levels, level
        The number of levels, under either name.
    axis
        The axis, or a tuple of axes.
    centred
        Whether a two-band bank is shifted to where PyWavelets has it.
    mode
        "periodization" or "interval".
    undecimated
        Whether every band keeps the signal's size.

    Returns
    -------
    Decomposition
        The bands.

    Raises
    ------
    InputError
        If the signal is empty or too short, or the options do not suit it or the bank.
    ImpossibleError
        If an exact signal or the interval is asked of a bank that does not reconstruct exactly.

    Examples
    --------
    >>> from filterbank import Bank
    >>> wavedec([4, 2, 5, 5], Bank(["(1+z)/2", "(1-z)/2"]), levels=2).as_list()
    [(4,), (-1,), (1, 0)]
    """
    count, chosen = level_count(levels, level), the_bank(bank, wavelet)
    finest = _finest_level(chosen, signal, axis, centred, mode, undecimated)
    options = {"centred": bool(centred), "mode": mode, "undecimated": bool(undecimated)}
    return decompose(signal, finest, count, axis, **options, _origin=_origin(chosen, centred))


@overload
def waverec(
    decomposition: Decomposition[B], bank: FilterBank | None = None, *, wavelet: FilterBank | None = None
) -> B: ...


@overload
def waverec(
    decomposition: Bands,
    bank: FilterBank | None = None,
    *,
    wavelet: FilterBank | None = None,
    axis: Axis | None = None,
    centred: bool | None = None,
    mode: str | None = None,
    undecimated: bool | None = None,
) -> Any: ...


@extra_room()
def waverec(
    decomposition: Bands,
    bank: FilterBank | None = None,
    *,
    wavelet: FilterBank | None = None,
    axis: Axis | None = None,
    centred: bool | None = None,
    mode: str | None = None,
    undecimated: bool | None = None,
) -> Any:
    """Synthesise the signal that `wavedec` analysed with a `FilterBank`.

    Parameters
    ----------
    decomposition
        What `wavedec` returned, or its `as_list()`.
    bank, wavelet
        The bank, under either name.
    axis, centred, mode, undecimated
        For a list, as they were given to `wavedec`. A `Decomposition` remembers them.

    Returns
    -------
    tuple or numpy.ndarray
        The signal. From a list it keeps the samples with which `wavedec` filled it up.

    Raises
    ------
    InputError
        If the bank could not have made these bands.
    ImpossibleError
        If the bank's Θ is 0 at a frequency that no band holds.

    Examples
    --------
    >>> from filterbank import Bank
    >>> waverec([(4,), (-1,), (1, 0)], Bank(["(1+z)/2", "(1-z)/2"]))
    (4, 2, 5, 5)
    """
    approximation = approximation_of(decomposition)
    if remembered(decomposition, "integer", None, False) or remembered(decomposition, "mode", None, "") == "mirrored":
        raise InputError("a lifting scheme made these bands: undo them with that scheme's own waverec")
    axis, chosen = axis_of_bands(decomposition, axis), the_bank(bank, wavelet)
    finest = _finest_level(
        chosen,
        approximation,
        axis,
        remembered(decomposition, "centred", centred, True),
        remembered(decomposition, "mode", mode, "periodization"),
        remembered(decomposition, "undecimated", undecimated, False),
    )
    if isinstance(decomposition, Decomposition) and (made := decomposition._origin) and made.is_scheme:
        check_origin(made, _origin(chosen, decomposition.centred))
    return recompose(decomposition, finest, axis)


def _origin(bank: FilterBank, centred: bool) -> Origin:
    return bank._checked(_origins)[bool(centred)]


def _origins(bank: FilterBank) -> tuple[Origin, Origin]:
    """Describe a bank's analysis: as it stands, and centred."""
    if not is_two_band(bank):
        return Origin(is_scheme=False), Origin(is_scheme=False)
    filters = tuple(map(placed_taps, two_band_filters(bank, "a lifting scheme")[2:]))
    shift = centring_shift(bank)
    shifted = tuple((first + shift, taps) for first, taps in filters)
    return Origin(is_scheme=False, filters=filters), Origin(is_scheme=False, filters=shifted)


def axis_of_bands(bands: Bands, axis: Axis | None) -> Axis:
    """Give the axis or axes along which some bands were made."""
    if isinstance(bands, Sequence):
        return listed_axes(bands, axis)
    return remembered(bands, "axis", axis, None)


def the_bank(bank: Any, wavelet: Any) -> Any:
    """Give the bank, from our word for it or from PyWavelets'."""
    if bank is None and wavelet is None:
        raise InputError('the bank is missing: give it as the second argument, such as "db2"')
    if bank is not None and wavelet is not None:
        raise InputError("give the bank once: as the second argument, as bank= or as wavelet=")
    return wavelet if bank is None else bank


def _finest_level(bank: FilterBank, signal: Samples, axis: Axis, centred: bool, mode: str, undecimated: bool) -> Level:
    require_type("bank", bank, FilterBank, "a FilterBank (exactwave.wavedec takes a name too)")
    require_flags(centred=centred, undecimated=undecimated)
    _check_mode(mode, undecimated)
    if bank.is_lowpass_only:
        raise InputError(f"a low-pass alone has no transform: complete it first, by {command('complete', 'SOURCE')}")
    axes = axes_of(axis)
    if mode == "interval":
        bank._checked(_interval_lowpass)
        return SeparableLevel([IntervalLevel(bank, one) for one in axes], axes)
    if (sides := on_lattice(bank)) is not None:
        return LatticeLevel(sides, _lattice_axes(sides, axes), undecimated)
    placement = TapPlacement.finest(bank, centring_shift(bank) if centred else 0, undecimated)
    parts: list[AxisLevel]
    if is_exact(signal) and len(axes) == 1:
        parts = [(ExactLevel if bank.theta == 1 else ExactThetaLevel)(_exact_bank(bank), placement)]
    else:
        parts = [(ArrayLevel if bank.theta == 1 else ArrayThetaLevel)(bank, placement, one) for one in axes]
    return SeparableLevel(parts, axes)


def _interval_lowpass(bank: FilterBank) -> object:
    return orthogonal_lowpass(bank, 'mode="interval"', "the result of repair(bank)")


def _lattice_axes(sides: LatticeSides, axes: tuple[int, ...]) -> tuple[int, ...]:
    """Give an axis for each of a bank's variables: the last ones, in place of the default."""
    dimension = sides.dilation.dimension
    if axes == (-1,):
        return tuple(range(-dimension, 0))
    if len(axes) != dimension:
        raise InputError(
            f"the bank has {dimension} variables and needs an axis for each, as axis={(*range(dimension),)}"
        )
    return axes


def _check_mode(mode: object, undecimated: bool) -> None:
    if not isinstance(mode, str) or mode not in MODES:
        raise InputError(
            f'mode must be "periodization" or "interval"; it is {described(mode)}. For mirrored ends use '
            "lift(bank, mirror=True)[0].wavedec, and for PyWavelets' other modes give it to_pywt(bank)"
        )
    if mode == "interval" and undecimated:
        raise InputError('mode="interval" has no undecimated form: its edge filters belong to the decimated bands')


def _exact_bank(bank: FilterBank) -> Bank:
    if not isinstance(bank, Bank):
        raise InputError(f"{bank.name or 'the bank'} is known through enclosures only; {_IN_FLOATS}")
    if bank.certificate.perfect_reconstruction is False:
        raise ImpossibleError(f"{bank.certificate.failure}; {_IN_FLOATS}")
    return bank
