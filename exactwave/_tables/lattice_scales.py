"""The scale at which filters in several variables were written: usually 1, √m or m times ours."""

from itertools import product

from filterbank import Bank
from filterbank._internal import LatticeSides, is_within, on_lattice, tolerance
from laurent import Laurent, MultiLaurent
from numfield import InputError, Number

from .scales import usual_scales
from .thresholds import FAR


def lattice_scales(bank: Bank) -> list[Laurent]:
    """Return the constant to divide each side by: its low-pass's sum, unless the identity asks for a usual scale."""
    sides = on_lattice(bank)
    assert sides is not None
    lowpasses = [sides.primal[0]] if bank.dual is None else [sides.primal[0], sides.analysis[0]]
    sums = [lowpass._total for lowpass in lowpasses]
    by_sums = [Laurent(total) for total in sums]
    if all(total == 1 for total in sums):
        return by_sums
    gain = lattice_gain(sides)
    split = _usual_split(gain, sums, bank.bands)
    is_usual = split is not None and _gain(split) == gain
    if is_usual and _gain(by_sums) == gain:
        return by_sums
    if split is not None and (not bank.is_lowpass_only or (is_usual and _is_dual(sides, split))):
        return split  # which may leave the sums off 1, if the first sum rule is lacking
    if not bank.is_lowpass_only:
        return [_usual_sum(total, bank) or Laurent(1) for total in sums]
    return [_lowpass_scale(lowpass, bank) for lowpass in lowpasses]


def _usual_sum(total: Number, bank: Bank) -> Laurent | None:
    """Return the usual scale that a sum is, as nearly as rounding allows."""
    return next((scale for scale in usual_scales(bank.bands) if is_within(total - scale[0], tolerance(bank))), None)


def _usual_split(gain: Number, sums: list[Number], bands: int) -> list[Laurent] | None:
    """Return usual scales that nearly make up a gain, and are nearest to the sums."""

    def distance(scales: list[Laurent]) -> float:
        return sum(_size(total / scale[0] - 1) for total, scale in zip(sums, scales))

    splits = [list(scales) for scales in product(usual_scales(bands), repeat=len(sums))]
    return min((scales for scales in splits if _size(gain / _gain(scales) - 1) < FAR), key=distance, default=None)


def _lowpass_scale(lowpass: MultiLaurent, bank: Bank) -> Laurent:
    """Return the sum of a low-pass alone, or the usual scale that it stands for."""
    total = lowpass._total
    largest = min(max(map(_size, lowpass.terms().values())), 1.0)
    if not total or _size(total) < float(tolerance(bank)) * largest:
        raise InputError("the taps sum to 0, so the filter is no low-pass")
    return _usual_sum(total, bank) or Laurent(total)


def lattice_gain(sides: LatticeSides) -> Number:
    """Return the mean of the identity's diagonal, which is 1 if it holds."""
    origin = (0,) * sides.dilation.dimension
    total = sum(((dual * value.adjoint())[origin] for value, dual in zip(sides.primal, sides.analysis)), Number(0))
    return total * sides.dilation.bands if len(sides.primal) == 1 else total


def _gain(scales: list[Laurent]) -> Number:
    return (scales[0].conjugate() * scales[-1])[0]


def _is_dual(sides: LatticeSides, scales: list[Laurent]) -> bool:
    pair = Bank([sides.primal[0] / scales[0]], [sides.analysis[0] / scales[-1]], sides.dilation)
    return pair.certificate.defect is None


def _size(number: Number) -> float:
    """Return the modulus, or infinity if no float is so large."""
    return float(abs(number.ball()))
