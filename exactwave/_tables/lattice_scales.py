"""The scale at which filters in several variables were written: usually 1, √m or m times ours."""

from itertools import product

from filterbank import Bank
from filterbank._internal import LatticeSides, is_within, on_lattice, tolerance
from laurent import Laurent
from numfield import InputError, Number

_NEAR = 0.02  # of a gain to a usual one


def lattice_scales(bank: Bank) -> list[Laurent]:
    """Return the constant to divide each side by: its low-pass's sum, unless the identity asks for a usual scale."""
    sides = on_lattice(bank)
    assert sides is not None
    lowpasses = [sides.primal[0]] if bank.dual is None else [sides.primal[0], sides.analysis[0]]
    sums = [lowpass._packed(1) for lowpass in lowpasses]
    usual = [Laurent(1), Laurent.sqrt_of(bank.bands), Laurent(bank.bands)]
    if all(total == 1 for total in sums):
        return usual[:1] * len(sums)
    near = [next((scale for scale in usual if is_within(x - scale[0], tolerance(bank))), None) for x in sums]
    gain = lattice_gain(sides)
    splits = [
        list(split) for split in product(usual, repeat=len(sums)) if abs(complex(gain / _gain(split)) - 1) < _NEAR
    ]
    splits.sort(key=lambda split: sum(abs(complex(total / scale[0]) - 1) for total, scale in zip(sums, split)))
    by_sums = [Laurent(total) for total in sums]
    if splits and _gain(splits[0]) == gain == _gain(by_sums):
        return by_sums
    if not bank.is_lowpass_only:
        return splits[0] if splits else [scale or usual[0] for scale in near]
    if splits and _gain(splits[0]) == gain and _is_dual(sides, splits[0]):  # it lacks the first sum rule
        return splits[0]
    if any(is_within(total, tolerance(bank) * _largest(lowpass._packed)) for total, lowpass in zip(sums, lowpasses)):
        raise InputError("the taps sum to 0, so the filter is no low-pass")
    return [scale or total for scale, total in zip(near, by_sums)]


def lattice_gain(sides: LatticeSides) -> Number:
    """Return the mean of the identity's diagonal, which is 1 if it holds."""
    origin = (0,) * sides.dilation.dimension
    total = sum(((dual * value.adjoint())[origin] for value, dual in zip(sides.primal, sides.analysis)), Number(0))
    return total * sides.dilation.bands if len(sides.primal) == 1 else total


def _gain(scales: list[Laurent] | tuple[Laurent, ...]) -> Number:
    return (scales[0].conjugate() * scales[-1])[0]


def _is_dual(sides: LatticeSides, scales: list[Laurent]) -> bool:
    pair = Bank([sides.primal[0] / scales[0]], [sides.analysis[0] / scales[-1]], sides.dilation)
    return pair.certificate.defect is None


def _largest(taps: Laurent) -> Number:
    """Return the modulus of the largest tap, but no more than 1."""
    return min(max(abs(tap) for tap in taps.coefficients()), Number(1)) if taps.is_real else Number(1)
