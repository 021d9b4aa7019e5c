"""`wavedec` and `waverec`, with any source for the bank."""

from __future__ import annotations

from itertools import chain
from typing import Any, TypeAlias, TypeVar, overload

import filterbank
from filterbank import Bank, Decomposition, FilterBank
from filterbank._internal import Axis, Band, Bands, Samples, approximation_of, is_exact, remembered, the_bank
from lifting import Scheme
from numfield import ExactwaveError, InputError
from numfield._internal import Array, extra_room, require_flags

from .._catalogue.needs import Need
from .._reading.kinds import Source
from .banks import bank_for
from .repair import repair

B = TypeVar("B", bound=Band)
Runnable: TypeAlias = Source | FilterBank
_ROUNDING = 1e-6  # the most by which a tap may differ from the exact one that takes its place


def _bank(source: Source | FilterBank, signal: Samples, mode: object) -> FilterBank:
    is_interval = isinstance(mode, str) and mode == "interval"
    if isinstance(source, FilterBank):
        bank = source
    else:
        bank = bank_for(source, Need.EXACT if is_exact(signal) and not is_interval else Need.DIGITS)
    if is_interval and isinstance(bank, Bank) and bank.dilation == 2 and bank.certificate.rounding:
        return bank._checked(_identified)
    return bank


def _check_for_scheme(centred: object, mode: object, undecimated: object) -> None:
    require_flags(centred=centred, undecimated=undecimated)
    is_plain = mode is None or (isinstance(mode, str) and mode == "periodization")
    if not is_plain or undecimated:
        raise InputError("a lifting scheme is decimated and has its own ends: give mode= or undecimated= with its bank")


def _identified(bank: Bank) -> FilterBank:
    """Give the exact bank that rounded taps are known to stand for, as a `pywt.Wavelet`'s are; else the same bank."""
    try:
        found = repair(bank, digits=17)
    except ExactwaveError:
        return bank
    return found.bank if found.outcome == "identified" and _is_near(found.bank, bank) else bank


def _is_near(bank: FilterBank, other: FilterBank) -> bool:
    """Tell whether two banks differ by rounding alone, and not by a typo, a sign or a reversal that a repair mended."""
    try:
        pairs = zip(chain(*bank.filter_bank), chain(*other.filter_bank), strict=True)
        return all(abs(x - y) <= _ROUNDING for x, y in pairs)
    except ValueError:  # other lengths, or no two-band bank
        return False


@overload
def wavedec(
    signal: Array,
    bank: Runnable | None = None,
    levels: int = 1,
    axis: Axis = -1,
    centred: bool = True,
    *,
    wavelet: Runnable | None = None,
    level: int | None = None,
    mode: str = "periodization",
    undecimated: bool = False,
) -> Decomposition[Array]: ...


@overload
def wavedec(
    signal: Samples,
    bank: Runnable | None = None,
    levels: int = 1,
    axis: Axis = -1,
    centred: bool = True,
    *,
    wavelet: Runnable | None = None,
    level: int | None = None,
    mode: str = "periodization",
    undecimated: bool = False,
) -> Decomposition: ...


@extra_room()
def wavedec(
    signal: Samples,
    bank: Runnable | None = None,
    levels: int = 1,
    axis: Axis = -1,
    centred: bool = True,
    *,
    wavelet: Runnable | None = None,
    level: int | None = None,
    mode: str = "periodization",
    undecimated: bool = False,
) -> Decomposition:
    """Analyse a signal or an image with a bank of any kind: exactly for a list of exact numbers, and else in floats.

    The two differ by sqrt(2) a level, for a two-band bank. In floats a level is c[n] = sqrt(d)*sum(conj(a[k])*x[d*n+k])
    for each analysis filter a, as in PyWavelets. The exact transform leaves out sqrt(d) and each high-pass's own square
    root, so that a rational signal stays in the field of the low-pass; `waverec` makes up for them. For PyWavelets'
    values from integers, pass ``numpy.array(signal)``.

    Parameters
    ----------
    signal : list or array_like
        A flat list of integers, fractions or `Number`s is exact. An array of any type, a nested list and a list with a
        float in it are transformed in floats, and float32 stays float32.
    bank, wavelet : Source
        The bank, under either name: a family's name, a file, a bank or a `pywt.Wavelet`. A lifting `Scheme` is
        run as by its own `wavedec`, with its own ends and place.
    levels, level : int
        The number of levels, under either name. It is 1 by default, where PyWavelets takes as many as fit.
    axis : int or tuple of int
        The axis. A tuple, such as (0, 1) for an image, gives the separable transform along them all. A bank with a
        dilation matrix takes an axis for each variable: the last ones, by default.
    centred : bool
        Shift a two-band bank to where PyWavelets has it. On an interval a bank has one place only.
    mode : {"periodization", "interval"}
        "periodization" wraps the signal round, after filling it up with its last sample to a multiple of the dilation.
        "interval" is for a two-band orthogonal bank: an orthogonal transform of n samples into n coefficients, with
        no wrapping, in which polynomials leave no details at the ends either. It works in floats, on any signal.
    undecimated : bool
        Keep every band at the signal's size, which may be any. The result does not depend on a shift of the signal,
        and a tight frame keeps its energy. It is `pywt.swt` with `trim_approx` and `norm`.

    Returns
    -------
    Decomposition
        The bands. It unpacks as PyWavelets' list does, and `waverec` takes it.

    Raises
    ------
    InputError
        If the signal is empty or too short, or the options do not suit it or the bank.
    ImpossibleError
        If an exact signal or the interval is asked of a bank that does not reconstruct exactly.

    Examples
    --------
    >>> low, high = wavedec([4, 2, 5, 5], "haar")
    >>> low, high
    ((3, 5), (1, 0))
    >>> low, high = wavedec([4.0, 2.0, 5.0, 5.0], wavelet="haar", level=1, mode="periodization")
    >>> (low / 2**0.5).round(12).tolist()
    [3.0, 5.0]
    """
    source = the_bank(bank, wavelet)
    if isinstance(source, Scheme):
        _check_for_scheme(centred, mode, undecimated)
        return source.wavedec(signal, levels, axis, level=level)
    chosen = _bank(source, signal, mode)
    return filterbank.wavedec(signal, chosen, levels, axis, centred, level=level, mode=mode, undecimated=undecimated)


@overload
def waverec(
    decomposition: Decomposition[B],
    bank: Runnable | None = None,
    *,
    wavelet: Runnable | None = None,
) -> B: ...


@overload
def waverec(
    decomposition: Bands,
    bank: Runnable | None = None,
    *,
    wavelet: Runnable | None = None,
    axis: Axis | None = None,
    centred: bool | None = None,
    mode: str | None = None,
    undecimated: bool | None = None,
) -> Any: ...


@extra_room()
def waverec(
    decomposition: Bands,
    bank: Runnable | None = None,
    *,
    wavelet: Runnable | None = None,
    axis: Axis | None = None,
    centred: bool | None = None,
    mode: str | None = None,
    undecimated: bool | None = None,
) -> Any:
    """Synthesise the signal that `wavedec` analysed.

    Parameters
    ----------
    decomposition : Decomposition or list
        What `wavedec` returned, or its `as_list()`, or such a list from PyWavelets' `wavedec` or
        `wavedecn` in the mode "periodization".
    bank, wavelet : Source
        The bank that `wavedec` had, under either name.
    axis, centred, mode, undecimated
        For a list, as they were given to `wavedec`, and with its defaults. A `Decomposition` remembers them.

    Returns
    -------
    tuple or numpy.ndarray
        The signal: a tuple of exact numbers if the bands are such. A list does not say how long the signal was, so, as
        in PyWavelets, it gives back the samples too with which `wavedec` filled the signal up.

    Raises
    ------
    InputError
        If the bank could not have made these bands.
    ImpossibleError
        If the bank's theta is 0 at a frequency that no band holds.

    Examples
    --------
    >>> low, high = wavedec([4, 2, 5, 5], "haar")
    >>> waverec([low, high], "haar"), waverec([low, (0, 0)], "haar")
    ((4, 2, 5, 5), (3, 3, 5, 5))
    """
    source = the_bank(bank, wavelet)
    if isinstance(source, Scheme):
        _check_for_scheme(centred, mode, undecimated)
        return source.waverec(decomposition, axis=axis)
    chosen = _bank(source, approximation_of(decomposition), remembered(decomposition, "mode", mode, None))
    return filterbank.waverec(decomposition, chosen, axis=axis, centred=centred, mode=mode, undecimated=undecimated)
