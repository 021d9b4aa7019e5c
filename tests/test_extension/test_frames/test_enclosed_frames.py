import pickle
import random
from unittest.mock import patch

import pytest
from frames import has_its_symmetry, identity_error, measured_moments, random_lowpass

from exactwave import Bank, EnclosedBank, complete, family
from extension import pseudospline, tight_frame
from extension._internal import enclosed_pseudospline_frame
from filterbank import EnclosedFilter
from filterbank._internal import box, decimals, floats
from laurent import Laurent, fejer_riesz, has_circle_zero, is_nonnegative, z
from laurent._internal import FactorPlan, has_symmetric_factor
from numfield import ImpossibleError, LimitError, limits

SIX_POINT = "(3*z^5 - 25*z^3 + 150*z + 256 + 150/z - 25/z^3 + 3/z^5)/512"


def enclosed(lowpass, dilation=2, **options):
    with patch.object(FactorPlan, "small", return_value=None):
        bank = tight_frame(lowpass, dilation, **options)
    assert isinstance(bank, EnclosedBank)
    return bank


@pytest.mark.parametrize(("dilation", "order"), [(2, 16), (2, 39), (3, 12), (3, 25), (4, 11), (4, 40), (7, 12)])
def test_high_bsplines_are_enclosed_with_their_symmetry(dilation, order):
    bank = complete(box(dilation) ** order, dilation=dilation)
    assert isinstance(bank, EnclosedBank) and bank.kind == "tight" and len(bank.highpass) == dilation + 1
    assert identity_error(bank) < 1e-45 and has_its_symmetry(bank)
    assert bank.certificate.vanishing_moments == measured_moments(bank)
    assert all(b.is_real and b.span <= bank.lowpass.span for b in bank.highpass)


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize(("dilation", "field"), [(2, "Q"), (3, "Q"), (4, "Q"), (2, "sqrt5"), (2, "i"), (3, "i")])
def test_the_enclosed_frame_is_the_exact_one(dilation, field, symmetric):
    a = random_lowpass(random.Random(dilation), dilation, 3 - symmetric, field, symmetric, size=400)
    if not symmetric and not a.is_real:  # the inequality needs a real derivative at 1
        a = box(dilation) ** 3 * (1 + (1 - z) ** 2 * Laurent("1 + 2*i") / 400)
    exact, bank = tight_frame(a, dilation), enclosed(a, dilation)
    assert isinstance(exact, Bank) and bank.certificate.symmetry == exact.certificate.symmetry
    assert bank.rounded(25).primal == complete(a, dilation=dilation, digits=25).primal
    for ours, theirs in zip(bank.highpass, exact.highpass, strict=True):
        assert ours.support == theirs.support and all(x.overlaps(y) for x, y in zip(ours.balls(200), theirs.balls(200)))


def test_a_tap_that_may_be_zero_is_printed_to_proven_places():
    a = pseudospline(3, 2, 3, "I")
    exact, bank = tight_frame(a, 3).highpass[2], enclosed(a, 3).highpass[2]
    places = [k for k, tap in enumerate(exact.coefficients()) if not tap]
    printed = {(decimals(bank, 6)[k][0], bank.balls()[k].is_zero()) for k in places}
    assert printed - {("0", True)} == {("0.000000", False)}
    assert floats(bank) == floats(exact)


def test_a_tap_that_may_be_a_tie_gets_one_more_digit_and_unproven_moments_a_note():
    bank = enclosed(SIX_POINT)
    assert [real for real, _ in decimals(bank.highpass[1], 5)][::2][:3] == ["0.0058594", "-0.048828", "0.29297"]
    assert decimals(bank.highpass[1], 6)[0] == ("0.005859375", "0")  # it is 3/512
    assert bank.notes == ("a high-pass may have more vanishing moments than the 4 that are proven for it",)


def test_an_enclosed_frame_pickles_and_has_a_name():
    bank = family("bspline16")
    assert isinstance(bank.highpass[0], EnclosedFilter) and complete(bank).primal == bank.primal
    assert pickle.loads(pickle.dumps(bank)).rounded(20) == bank.rounded(20)
    with pytest.raises(LimitError, match="frame_degree"):
        family("bspline16", exact=True)


@pytest.mark.parametrize("dilation", [2, 3])
def test_complex_taps_save_a_filter_just_where_the_slack_has_no_real_root(dilation):
    saved = set()
    for m, n in ((2, 1), (2, 2), (3, 2), (3, 3), (4, 3), (5, 5)):
        a = pseudospline(m, n, dilation)
        with limits(frame_degree=4):
            real, bank = (complete(a, dilation=dilation, complex=allowed) for allowed in (False, True))
        fewer = len(bank.highpass) < len(real.highpass)
        assert identity_error(bank) < 1e-45 and has_its_symmetry(bank)
        assert fewer == any("complex=True" in note for note in real.notes) == (not all(b.is_real for b in bank.primal))
        saved.add(fewer)
    assert saved == {False, True}


def test_the_six_point_filter_needs_no_third_framelet():
    assert not any("needed" in note for note in complete(SIX_POINT).notes)
    assert len(complete(SIX_POINT, complex=True).highpass) == len(enclosed(SIX_POINT, complex=True).highpass) == 2


def test_symmetric_factors_are_foreseen():
    without, with_one = Laurent("z + 3 + 1/z"), Laurent("z^2 + 3 + 1/z^2")
    assert has_symmetric_factor(with_one * without**2) and not has_symmetric_factor(with_one * without)
    with pytest.raises(ImpossibleError, match="real root"):
        fejer_riesz(with_one * without, symmetric=True)


@pytest.mark.parametrize("gap", ["0", "1/10^40", "-1/10^40", "1/3"])
def test_zeros_on_the_circle_are_told_from_zeros_beside_it(gap):
    p = (Laurent("z + 2/3 + 1/z") ** 2 + Laurent(gap)) * Laurent("z^3 + 5 + z^-3")
    assert has_circle_zero(p) == (Laurent(gap)[0] <= 0) and is_nonnegative(p) == (Laurent(gap)[0] >= 0)


@pytest.mark.parametrize(("m", "n", "dilation", "kind"), [(3, 3, 2, "complex"), (3, 3, 3, "I"), (4, 3, 3, "complex")])
def test_a_pseudospline_that_is_itself_enclosed_gets_the_same_bank(m, n, dilation, kind):
    exact = complete(pseudospline(m, n, dilation, kind), dilation=dilation, digits=20)
    assert enclosed_pseudospline_frame(m, n, dilation, kind == "complex").rounded(20) == exact


@pytest.mark.parametrize(("m", "n", "d", "is_complex"), [(11, 11, 2, True), (10, 10, 3, False), (14, 11, 2, True)])
def test_pseudosplines_of_high_order(m, n, d, is_complex):
    bank = enclosed_pseudospline_frame(m, n, d, is_complex)
    assert identity_error(bank) < 1e-45 and has_its_symmetry(bank) == is_complex
    assert min(bank.certificate.vanishing_moments) == n and bank.certificate.sum_rules == m
