"""Choosing the level that fits a scheme and a signal."""

from math import sqrt
from typing import Any

from filterbank import Decomposition
from filterbank._internal import (
    Axis,
    AxisLevel,
    Bands,
    Level,
    Origin,
    Samples,
    SeparableLevel,
    approximation_of,
    axes_of,
    axis_of_bands,
    check_origin,
    decompose,
    is_exact,
    level_count,
    recompose,
)
from numfield import InputError
from numfield._internal import extra_room, require_flags

from .._steps.steps import Chain
from .arrays import FloatLevel, IntegerArrayLevel, MirroredFloatLevel
from .levels import ExactSteps, IntegerLevel, MirroredExactSteps


@extra_room()
def decompose_with(
    scheme: Chain, signal: Samples, levels: int, axis: Axis, integer: bool, level: int | None = None
) -> Decomposition:
    """Do the work of `Scheme.wavedec`."""
    require_flags(integer=integer)
    count, finest = level_count(levels, level), _finest_level(scheme, signal, axis, integer)
    options = {"centred": False, "mode": _mode(scheme, integer), "integer": bool(integer)}
    return decompose(signal, finest, count, axis, **options, _origin=_origin(scheme, signal, axis))


@extra_room()
def recompose_with(scheme: Chain, bands: Bands, integer: bool, axis: Axis | None = None) -> Any:
    """Do the work of `Scheme.waverec`."""
    require_flags(integer=integer)
    approximation, axis = approximation_of(bands), axis_of_bands(bands, axis)
    if isinstance(bands, Decomposition):
        integer = integer or bands.integer
        if bands.undecimated or bands.mode not in ("periodization", _mode(scheme, integer)):
            made = "undecimated=True" if bands.undecimated else f"the mode {bands.mode!r}"
            raise InputError(f"these bands were made with {made}, which this scheme does not undo")
        if (origin := bands._origin) and not origin.is_scheme:
            check_origin(origin, _origin(scheme, approximation, axis))
    return recompose(bands, _finest_level(scheme, approximation, axis, integer), axis)


def _origin(scheme: Chain, signal: Samples, axis: Axis) -> Origin:
    filters = scheme._float_filters
    if scheme.digits and is_exact(signal) and len(axes_of(axis)) == 1:
        # On an exact signal a bank leaves out the √2 of a level, and rounded constants cannot.
        filters = tuple((first, tuple(sqrt(2) * tap for tap in taps)) for first, taps in filters)
    return Origin(is_scheme=True, filters=filters, is_mirrored=scheme.mirrored)


def _mode(scheme: Chain, integer: bool) -> str:
    return "mirrored" if scheme.mirrored or (integer and scheme.is_symmetric) else "periodization"


def _finest_level(scheme: Chain, signal: Samples, axis: Axis, integer: bool) -> Level:
    axes = axes_of(axis)
    if is_exact(signal) and len(axes) == 1:
        return SeparableLevel([_exact_level(scheme, integer)], axes)
    return SeparableLevel([_array_level(scheme, one, integer) for one in axes], axes)


def _exact_level(scheme: Chain, integer: bool) -> AxisLevel:
    if integer:
        return IntegerLevel(scheme)
    return MirroredExactSteps(scheme) if scheme.mirrored else ExactSteps(scheme)


def _array_level(scheme: Chain, axis: int, integer: bool) -> AxisLevel:
    if integer:
        return IntegerArrayLevel(scheme, axis)
    return MirroredFloatLevel(scheme, axis) if scheme.mirrored else FloatLevel(scheme, axis)
