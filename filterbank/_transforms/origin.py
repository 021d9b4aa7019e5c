"""What made some bands, so that a bank and a lifting scheme do not undo each other's work wrongly.

The two may hold one wavelet at different places or scales, and neither shows in the bands. So a decomposition keeps
its analysis filters, in floats. They are only compared: they can get a synthesis refused, and never change its result.
"""

from __future__ import annotations

from math import hypot, sqrt
from typing import NamedTuple, TypeAlias

from numfield import InputError

from .._filters.caching import cached_per_filter
from .._filters.filters import ScalarFilter

# The index of a first sample, and from there the weights of the samples in a band's coefficient 0.
PlacedTaps: TypeAlias = tuple[int, tuple[complex, ...]]

# Filters that differ by less than this share of their norm are taken for roundings of one another. A factor √2 makes
# 0.29, another sign 2, and a shift of a wavelet's two filters by one sample more than 1 for one of them.
_ROUNDING = 0.25


class Origin(NamedTuple):
    """One level of an analysis. It has no `filters` if it is a bank's that no lifting scheme can stand for."""

    is_scheme: bool
    filters: tuple[PlacedTaps, ...] = ()
    is_mirrored: bool = False

    def __repr__(self) -> str:
        return f"<Origin: a {'scheme' if self.is_scheme else 'bank'}>"


@cached_per_filter
def placed_taps(value: ScalarFilter) -> PlacedTaps:
    """Give the weights with which a bank's analysis filter reads a signal."""
    return value.low, tuple(sqrt(2) * complex(tap).conjugate() for tap in value.balls(53))


def check_origin(made: Origin, own: Origin) -> None:
    """Refuse bands that a bank made and a scheme would not have, or the reverse."""
    maker, other = ("lifting scheme", "bank") if made.is_scheme else ("bank", "lifting scheme")
    if len(made.filters) != len(own.filters) or not all(map(_are_near, made.filters, own.filters)):
        raise InputError(
            f"a {maker} made these bands, and this {other} has other filters, or has them at another place or scale: "
            f"give waverec that {maker}. A bank is at the place of its schemes in wavedec(..., centred=False)"
        )
    reads_past_ends = any(first < 0 or first + len(taps) > 2 for first, taps in own.filters)
    if made.is_mirrored != own.is_mirrored and reads_past_ends:
        raise InputError(f"a {maker} made these bands, and this {other} has other ends: give waverec that {maker}")


def _are_near(one: PlacedTaps, other: PlacedTaps) -> bool:
    left, right = (dict(enumerate(taps, first)) for first, taps in (one, other))
    distance = hypot(*(abs(left.get(k, 0) - right.get(k, 0)) for k in left.keys() | right.keys()))
    return distance <= _ROUNDING * hypot(*map(abs, left.values()))
