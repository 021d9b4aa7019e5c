"""The scale at which filters were written.

Multiplying the two sides by s and s̃ multiplies the identity by the gain s̃·conj(s), so only that product matters to it.
The usual scales are 1, √d and d. A low-pass has the sum s only if it has a sum rule, which many real ones lack.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf

from flint import acb

from filterbank import Bank
from filterbank._internal import (
    Filter,
    as_matrix,
    identity_defect,
    identity_tolerance,
    is_within,
    lowpass_gram,
    support_of,
    tap_lists,
    tolerance,
)
from laurent import Laurent, LaurentMatrix
from numfield import InputError, Number, sqrt
from numfield._internal import working_precision

from .thresholds import CHANCE, FAR, LARGEST_MOVE, MOST_SEARCHED, SAME_SCALE

_SMALL_DEGREE = 4  # of a field in which the identity is quicker to check than the gain is to measure
_UNSCALED = Laurent(1)
_NEAR = Number(str(FAR))


def scales(bank: Bank) -> list[Laurent]:
    """The constant to divide each side by: the low-pass's sum, unless the identity holds at another usual scale."""
    if bank.multiplicity > 1 and identity_defect(bank) is None:
        return [Laurent(1)] * len(_sides(bank))  # a(1) may have √d or d among its other eigenvalues
    by_sums = _by_sums(bank)
    if by_sums and (_is_plain(bank) or _has_no_rival(bank) or _holds_as_given(bank, by_sums)):
        return by_sums
    if by_sums and _gain_error(bank, by_sums) < SAME_SCALE:  # an exact bank's sum may miss its scale by far less
        is_settled = bank.decimal_places is not None or all(total in usual_scales(bank.dilation) for total in by_sums)
        return by_sums if is_settled else _by_identity(bank, by_sums) or by_sums
    found = _by_identity(bank, by_sums) or by_sums
    if found is None and not bank.is_lowpass_only:  # it is wrong, and its low-pass shows what was meant
        found = _by_lowpass(bank)
    found = found or [Laurent(1)] * len(_sides(bank))
    _require_lowpass(bank, found)
    return found


def _by_lowpass(bank: Bank) -> list[Laurent] | None:
    """The scales at which the low-pass side alone meets its identity, or else a usual split of the bank's gain."""
    alone = replace(bank, primal=bank.primal[:1], dual=bank.dual and bank.dual[:1], theta=Laurent(1))
    return _by_identity(alone, None, may_fit=False) or _usual_split(bank)


def _require_lowpass(bank: Bank, divisors: list[Laurent]) -> None:
    for (lowpass, *highpass), scale in zip(_sides(bank), divisors):
        if isinstance(lowpass, Laurent) and not highpass and is_within(lowpass(1) / scale[0], tolerance(bank)):
            raise InputError("the taps sum to 0, so the filter is no low-pass")


def divided(bank: Bank, divisors: Sequence[Laurent]) -> Bank:
    """The bank with each side over its constant."""
    if all(divisor == 1 for divisor in divisors):
        return bank
    primal, *dual = (tuple(value / divisor for value in side) for side, divisor in zip(_sides(bank), divisors))
    return replace(bank, primal=primal, dual=dual[0] if dual else None)


def normalised(bank: Bank) -> Bank:
    """The bank in our convention."""
    return divided(bank, scales(bank))


def misfit(bank: Bank) -> float:
    """The identity's largest error at whatever scale fits best."""
    factor = _gain(bank)
    if not factor:
        return inf
    defect = replace(bank, dual=tuple(value / factor for value in bank.analysis)).certificate.defect
    return 0.0 if defect is None else defect.size


def fitted_scales(bank: Bank) -> list[Laurent] | None:
    """For a whole bank with an unusual gain that reconstructs nearly, but not exactly, without it: what fits best."""
    defect = None if bank.is_lowpass_only or is_long(bank) else identity_defect(bank)
    if defect is None or defect.size < FAR / 2 or not (gain := _gain(bank)).is_real or gain <= 0:
        return None
    return _fitted(bank) if _is_rounding(least := misfit(bank), bank) and least < CHANCE else None


def is_alone(bank: Bank) -> bool:
    """Whether there is one low-pass and nothing else, so that it need not have aimed at any identity."""
    return bank.is_lowpass_only and bank.dual is None


def is_long(bank: Bank) -> bool:
    """Whether the low-pass has so many taps that reading does not look at its identity."""
    low, high = support_of(bank.lowpass)
    return high - low >= MOST_SEARCHED


def exact_norm(bank: Bank) -> Laurent | None:
    """The constant over which a low-pass alone is exactly orthogonal, if there is one."""
    gram = lowpass_gram(bank.lowpass, bank.lowpass, bank.dilation)
    is_multiple = gram[0, 0].is_constant and gram == LaurentMatrix.identity(gram.shape[0]) * gram[0, 0]
    return Laurent.sqrt_of(gram[0, 0][0]) if is_multiple else None


def _sides(bank: Bank) -> list[tuple[Filter, ...]]:
    return [bank.primal, bank.dual] if bank.dual else [bank.primal]


def _is_plain(bank: Bank) -> bool:
    """Whether there is only the sum to go by: the low-pass is alone and has one tap, or it has too many."""
    return is_long(bank) or (is_alone(bank) and isinstance(bank.lowpass, Laurent) and bank.lowpass.is_monomial)


def _has_no_rival(bank: Bank) -> bool:
    """Whether an exact low-pass alone sums to 1, and has not the energy to be orthogonal over √d or over d."""
    a, is_exact = bank.lowpass, bank.decimal_places is None
    if not (is_alone(bank) and bank.theta == 1 and is_exact and isinstance(a, Laurent)):
        return False
    if a._field.degree > _SMALL_DEGREE:
        return False
    return a(1) == 1 and (a * a.adjoint())[0] not in (1, bank.dilation)


def _holds_as_given(bank: Bank, sums: list[Laurent]) -> bool:
    """Whether an exact bank of ours meets its identity. Only in a small field is that quicker to see than its gain."""
    if bank.decimal_places is not None or any(total != 1 for total in sums):
        return False
    degrees = [entry._field.degree for side in _sides(bank) for value in side for entry in tap_lists(value)]
    return max(degrees) <= _SMALL_DEGREE and identity_defect(bank) is None


def usual_scales(bands: int) -> list[Laurent]:
    """The sums that conventions give a low-pass: 1, √d and d."""
    return [Laurent(1), Laurent.sqrt_of(bands), Laurent(bands)]


def _by_sums(bank: Bank) -> list[Laurent] | None:
    """Each low-pass's sum. That of a whole bank must be a usual one."""
    sums = [_usual_sum(side[0], bank) for side in _sides(bank)]
    if bank.is_lowpass_only and bank.multiplicity == 1:
        sums = [known or Laurent(as_matrix(side[0])(1)[0][0]) for known, side in zip(sums, _sides(bank))]
    elif is_alone(bank):
        sums = [sums[0] or exact_norm(bank)]
    return [total for total in sums if total] if all(sums) else None


def _usual_sum(lowpass: Filter, bank: Bank) -> Laurent | None:
    """1, √d or d, if a(1) is that or has that eigenvalue, as nearly as rounding allows."""
    if isinstance(lowpass, Laurent) and lowpass(1) == 1:
        return _UNSCALED
    at_one, identity = LaurentMatrix(as_matrix(lowpass)(1)), LaurentMatrix.identity(bank.multiplicity)
    usual = usual_scales(bank.dilation)[:: 1 if bank.multiplicity == 1 else -1]
    return next((total for total in usual if is_within((at_one - identity * total).det()[0], tolerance(bank))), None)


def _by_identity(bank: Bank, by_sums: list[Laurent] | None, may_fit: bool = True) -> list[Laurent] | None:
    """A scale at which the identity holds, as nearly as it does at any."""
    usual = _usual_split(bank)
    options = [option for option in (by_sums, usual) if option]
    if bank.decimal_places is None:
        return usual and next((one for one in options if divided(bank, one).certificate.defect is None), None)
    least = misfit(bank)
    if least > float(identity_tolerance(bank)):
        return None
    errors = [max(_gain_error(bank, option), 10 * least) for option in options]
    if options and min(errors) <= max(10 * least, float(tolerance(bank))):
        return options[errors.index(min(errors))]
    return _fitted(bank) if may_fit and _is_rounding(least, bank) and bank.is_lowpass_only else None


def _is_rounding(least: float, bank: Bank) -> bool:
    """Whether a misfit is more than that of the gain's own digits."""
    return least > 10.0 ** -(_digits(bank) - 5)


def _usual_split(bank: Bank) -> list[Laurent] | None:
    """Constants whose product is the usual gain that the bank nearly has, and that leave its sums nearest to 1."""
    usual, found = usual_scales(bank.dilation), _gain(bank)
    splits = [(scale, scale) for scale in usual]
    if bank.dual is not None:
        splits += pairwise(usual)
    split = next((pair for pair in splits if is_within(found / (pair[0] * pair[1])[0] - 1, _NEAR)), None)
    if split is None or bank.dual is None:
        return None if split is None else [split[0]]
    gain, first = split[0] * split[1], split[0]
    if isinstance(bank.lowpass, Laurent) and gain != 1:
        total, other = (as_matrix(side[0])(1)[0][0] for side in _sides(bank))
        error = other * total.conjugate() / gain[0] - 1
        near = [scale for scale in usual if error and is_within(total / scale[0] - 1, Number(str(LARGEST_MOVE)))]
        first = near[0] if near else Laurent(total) if is_within(error, _NEAR) else first
    return [first, gain / first.conjugate()]


def _fitted(bank: Bank) -> list[Laurent]:
    """The scale that fits rounded taps best."""
    if bank.dual is None:
        with working_precision(4 * _digits(bank)):
            return [Laurent(_decimal(_gain(bank).ball(4 * _digits(bank)).sqrt(), _digits(bank)))]
    first = Laurent((isinstance(bank.lowpass, Laurent) and bank.lowpass(1)) or 1)
    return [first, _gain(bank) / first.conjugate()]


def _gain_error(bank: Bank, divisors: list[Laurent]) -> float:
    with working_precision(bits := 4 * _digits(bank)):
        first, last = (divisor.balls(bits)[0] for divisor in (divisors[0], divisors[-1]))
        return float(abs(_gain(bank).ball(bits) / (first.conjugate() * last) - 1).mid())


def _digits(bank: Bank) -> int:
    return min(max(bank.decimal_places or 0, 0), 250) * 2 + 20


def _gain(bank: Bank) -> Number:
    """The mean of the identity's diagonal, to more digits than the taps have."""
    theta, dual = bank.theta.adjoint(), list(bank.analysis)
    dual[0] *= theta.upsample(bank.dilation)
    with working_precision(bits := 4 * _digits(bank)):
        total = sum((_inner(one, other, bits) for one, other in zip(bank.primal, dual)), acb(0))
        mean = total * (bank.dilation if bank.is_lowpass_only else 1) / bank.multiplicity / theta[0].ball(bits)
        return _decimal(mean, _digits(bank)) if mean.is_finite() else Number(0)


def _inner(primal: Filter, dual: Filter, bits: int) -> acb:
    total = acb(0)
    for one, other in zip(as_matrix(primal)._entries(), as_matrix(dual)._entries()):
        taps = dict(enumerate(one.balls(bits), one.low))
        total += sum(taps[k].conjugate() * tap for k, tap in enumerate(other.balls(bits), other.low) if k in taps)
    return total


def _decimal(ball: acb, digits: int) -> Number:
    real, imaginary = (
        Number(0 if part.contains(0) else part.mid().str(digits, radius=False)) for part in (ball.real, ball.imag)
    )
    return real + imaginary * sqrt(-1) if imaginary else real
