import random

import pytest
from frames import has_its_symmetry, identity_error, measured_moments, random_lowpass

from exactwave import Bank, EnclosedBank, complete, family
from extension import oblique_frame
from filterbank._internal import box, rounded_bank
from laurent import Laurent, has_circle_zero, is_nonnegative
from numfield import ImpossibleError, InputError, LimitError, limits
from splitting import split_framelets


def check(bank, moments, counts):
    assert bank.kind == "tight" and len(bank.highpass) in counts and identity_error(bank) < 1e-40
    assert bank.theta(1) == 1 and is_nonnegative(bank.theta) and not has_circle_zero(bank.theta)
    assert bank.certificate.vanishing_moments == measured_moments(bank) and min(measured_moments(bank)) >= moments


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("dilation", "field"), [(2, "Q"), (3, "Q"), (4, "Q"), (2, "sqrt5"), (2, "i"), (3, "i")])
def test_any_lowpass_gets_its_moments_with_d_filters(dilation, field, seed):
    rng = random.Random(seed)
    a = random_lowpass(rng, dilation, 3, field, size=15)
    with limits(frame_degree=16):
        bank = complete(a, dilation=dilation, vanishing_moments=seed + 1)
    check(bank, seed + 1, (dilation, dilation + 1) if a.symmetry() else (dilation,))
    assert bank.lowpass == a and all(b.is_real for b in bank.highpass) >= a.is_real


@pytest.mark.parametrize(("rules", "moments"), [(2, 2), (3, 2), (3, 3), (4, 4), (5, 3)])
@pytest.mark.parametrize("field", ["Q", "i"])
def test_a_symmetric_lowpass_gets_symmetric_framelets(field, rules, moments):
    a = random_lowpass(random.Random(rules), 2, rules, field, symmetric=True)
    with limits(frame_degree=8):
        bank = complete(a, vanishing_moments=moments)
    check(bank, moments, (2, 3))
    assert has_its_symmetry(bank)


@pytest.mark.parametrize(("dilation", "rules", "field"), [(3, 2, "Q"), (3, 4, "Q"), (4, 3, "Q"), (3, 3, "i")])
def test_symmetry_past_dilation_two_doubles_the_filters(dilation, rules, field):
    a = random_lowpass(random.Random(rules), dilation, rules, field, symmetric=True)
    bank = complete(a, dilation=dilation, vanishing_moments=rules, symmetric=True)
    check(bank, rules, (2 * dilation,))
    assert has_its_symmetry(bank) and not bank.notes


def test_the_hat_function_splits():
    bank = complete("bspline2", vanishing_moments=2)
    assert bank.theta == Laurent("(-z + 8 - 1/z)/6") and bank.certificate.field == "Q(sqrt(6))"
    assert [b.monic() for b in bank.highpass] == [Laurent("(1 - z)^2"), Laurent("(1 - z)^2*(z^2 + 4*z + 1)")]
    with pytest.raises(InputError, match="theta must be"):
        split_framelets(bank.lowpass, theta="z")


@pytest.mark.parametrize(("name", "moments"), [("bspline3", 2), ("bspline3-d3", 3), ("rpseudo4.2", 3)])
def test_the_exact_and_the_enclosed_frame_have_the_same_digits(name, moments):
    exact = complete(name, vanishing_moments=moments)
    with limits(frame_degree=1):
        bank = complete(name, vanishing_moments=moments)
    assert isinstance(exact, Bank) and isinstance(bank, EnclosedBank) and bank.rounded(30) == rounded_bank(exact, 30)


@pytest.mark.parametrize(("dilation", "order"), [(2, 9), (3, 8), (5, 4)])
def test_bsplines_get_as_many_moments_as_their_order(dilation, order):
    check(complete(box(dilation) ** order, dilation=dilation, vanishing_moments=order), order, (dilation, dilation + 1))


@pytest.mark.parametrize(
    ("lowpass", "dilation", "moments"),
    [("(-z^2 + 2*z + 6 + 2/z - z^-2)/8", 2, 2), ("(1 + z)^2*(2 - z)/4", 2, 2), ("(1 + z + z^2)*(6 - z)/15", 3, 1)],
)
def test_a_theta_is_found_where_the_inequality_fails(lowpass, dilation, moments):
    with pytest.raises(ImpossibleError, match="exceeds 1") as refusal:
        complete(lowpass, dilation=dilation)
    assert any("vanishing_moments=1" in note for note in refusal.value.__notes__)
    check(complete(lowpass, dilation=dilation, vanishing_moments=moments), moments, (dilation, dilation + 1))


def test_no_theta_is_used_where_none_is_needed():
    assert complete("db3", vanishing_moments=3) == complete("db3")
    assert complete("db12", vanishing_moments=12) == family("db12")
    assert oblique_frame(box(2) ** 4, 1) == complete("bspline4", vanishing_moments=1) == complete("bspline4")


def test_a_lowpass_with_symmetric_zeros_gets_a_frame_without_symmetry():
    bank = complete("((1 + z)*(1 + z^2)/4)^2", vanishing_moments=2)
    check(bank, 2, (2,))
    assert "no symmetry" in bank.notes[-1]


@pytest.mark.parametrize(
    ("source", "moments", "error", "reason"),
    [
        ("bspline4", 5, ImpossibleError, "sum rules, of which it has 4"),
        ("db12", 13, ImpossibleError, "sum rules, of which it has 12"),
        ("rbio3.1", 1, ImpossibleError, "not square integrable"),
        ("((1 + z^3)/2)^2", 2, LimitError, "stable shifts"),
        ("bspline4", 0, InputError, "1 or more"),
        ("ghm", 1, InputError, "scalar"),
    ],
)
def test_refusals(source, moments, error, reason):
    with pytest.raises(error, match=reason):
        complete(source, vanishing_moments=moments)


@pytest.mark.parametrize(("name", "moments", "most_taps"), [("pseudo8.2", 10, 160), ("rbio3.3", 3, 140)])
def test_three_symmetric_framelets_are_found_where_the_shortest_root_fails(name, moments, most_taps):
    bank = complete(name, vanishing_moments=moments)
    assert len(bank.highpass) == 3 and identity_error(bank) < 1e-40 and min(measured_moments(bank)[1:]) >= moments
    assert (bank.highpass[0].multiplicity(Laurent("z - 1")), bank.theta(1)) == (bank.certificate.sum_rules, 1)
    assert has_its_symmetry(bank) and max(b.span for b in bank.highpass) < most_taps


@pytest.mark.parametrize("source", ["rbio4.4", "bior6.8", "(1 + z)^2*(3*sqrt(2) + sqrt(3) - 3*z)"])
def test_the_search_for_theta_serves_irrational_filters(source):
    bank = complete(source, vanishing_moments=2)
    check(bank, 2, (2, 3))
    assert bank.lowpass.symmetry() is None or has_its_symmetry(bank)


def test_three_symmetric_framelets_are_exact_only_in_a_small_field():
    assert isinstance(complete("bspline3", vanishing_moments=2), Bank)
    assert isinstance(complete("bspline4", vanishing_moments=2), EnclosedBank)
