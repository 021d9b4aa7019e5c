import random

import pytest
from frames import has_its_symmetry, identity_error, measured_moments, random_lowpass

from exactwave import complete
from extension import dual_frame
from filterbank._internal import box
from laurent import Laurent
from numfield import ImpossibleError, InputError, field_of


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("field", ["Q", "sqrt5", "i"])
@pytest.mark.parametrize("dilation", [2, 3, 4, 5])
@pytest.mark.parametrize("seed", range(3))
def test_any_two_lowpass_filters_give_a_dual_frame(seed, dilation, field, symmetric):
    rng = random.Random(seed * 10 + dilation)
    rules = rng.randint(1, 3), rng.randint(1, 3)
    a, dual = (random_lowpass(rng, dilation, m, field, symmetric, size=7) for m in rules)
    bank = dual_frame(a, dual, dilation)
    facts = bank.certificate
    assert facts and bank.kind == "dual-frame" and len(bank.highpass) == dilation and identity_error(bank) < 1e-40
    assert (bank.lowpass, bank.dual[0]) == (a, dual) and bank.theta(1) == 1
    assert min(measured_moments(bank)) == facts.dual.sum_rules
    assert min(measured_moments(bank, "dual")) == facts.sum_rules
    assert all(field_of(b.field, a.field, dual.field) == field_of(a.field, dual.field) for b in bank.primal + bank.dual)
    if symmetric and (a.low + a.high - dual.low - dual.high) % (dilation - 1) == 0:
        assert has_its_symmetry(bank) and bank.theta.symmetry()


def test_fewer_moments_give_a_shorter_theta():
    spline = box(2) ** 4
    banks = [complete(spline, spline, frame=True, vanishing_moments=n) for n in (1, 2, 4)]
    assert [(bank.theta.span, min(measured_moments(bank, "dual"))) for bank in banks] == [(0, 1), (2, 2), (6, 4)]
    assert banks[2] == complete(spline, spline, frame=True) == complete(spline, spline, vanishing_moments=4)
    assert banks[2].theta[3] == Laurent("-311/15120")


def test_a_dual_that_is_only_in_the_source_is_used_on_request():
    assert complete("bior2.2", frame=True).kind == "dual-frame"
    bank = complete("bior2.2", vanishing_moments=2)
    assert bank.kind == "tight" and "frame=True" in bank.notes[-1]


def test_refusals():
    with pytest.raises(ImpossibleError, match="not dual") as refusal:
        complete(box(2) ** 2, box(2) ** 2)
    assert any("frame=True" in note for note in refusal.value.__notes__)
    with pytest.raises(ImpossibleError, match="the low-pass has 4 and its dual 2"):
        complete(box(2) ** 4, box(2) ** 2, frame=True, vanishing_moments=3)
    with pytest.raises(ImpossibleError, match="their product is 2"):
        dual_frame("1 + z", box(2))
    assert complete(box(2) ** 2, frame=True) == dual_frame(box(2) ** 2, box(2) ** 2)
    with pytest.raises(InputError, match="no frame"):
        complete(box(2) ** 2, frame=True, dual_sum_rules=2)


@pytest.mark.parametrize("dilation", [2, 3, 4])
def test_a_lowpass_that_is_its_own_dual_gets_d_pairs_too(dilation):
    bank = dual_frame(box(dilation), box(dilation), dilation)
    assert bank.kind == "dual-frame" and len(bank.highpass) == dilation and all(bank.primal + bank.dual)
    assert identity_error(bank) < 1e-40 and has_its_symmetry(bank)


def test_the_shift_that_would_allow_symmetry_is_named():
    a = box(4) ** 2
    assert dual_frame(a, a.shift(1), 4).notes[-1].endswith("3/2 apart, as they are with the dual times z^-1")
    assert dual_frame(box(3), box(3) * box(2), 3).notes[-1].endswith("a multiple of 1 apart")
    assert not dual_frame(a, a, 4).notes
    with pytest.raises(ImpossibleError, match="centres"):
        complete(a, a.shift(1), 4, frame=True, symmetric=True)
