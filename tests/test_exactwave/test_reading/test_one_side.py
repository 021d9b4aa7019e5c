"""One side of a biorthogonal bank is read as that bank; a spoilt orthogonal bank is not."""

import pickle
import random

import pytest
import pywt

from exactwave import (
    ImpossibleError,
    Laurent,
    LaurentMatrix,
    Number,
    complete,
    family,
    lift,
    load,
    repair,
    to_numpy,
    verify,
)
from filterbank._internal import rounded

PAIRS = ["bior1.3", "bior2.2", "bior2.6", "bior3.1", "bior3.5", "bior4.4", "bior5.5", "bior6.8", "rbio1.5", "rbio2.4"]


def bare(taps, places, factor=1):
    """Decimals with no padding, as a paper prints them."""
    used = [k for k, tap in enumerate(taps) if tap]
    return [f"{tap * factor:.{places}f}" for tap in taps[used[0] : used[-1] + 1]]


def lifted_side(seed, d):
    """d exact filters with sums of a low-pass and high-passes, whose polyphase determinant is a monomial."""
    generator = random.Random(seed)
    rows = [[Laurent(1)] * d] + [[Laurent((k == j) - (k == 0)) for k in range(d)] for j in range(1, d)]
    for step in range(d + 1):
        target, source = step % d, (step + 1) % d
        if source == 0 or target == 0:
            factor = Laurent([1, -1], generator.randint(-1, 0))
        else:
            factor = Laurent([generator.randint(1, 3), generator.randint(1, 3)])
        weight = factor * generator.choice([1, -1]) / generator.choice([3, 4, 5])
        rows[target] = [own + weight * other for own, other in zip(rows[target], rows[source])]
    return [Laurent.from_cosets(row) for row in rows]


def lists_of(filters):
    return [[str(tap) for tap in value.coefficients()] for value in filters]


@pytest.mark.parametrize("name", PAIRS)
def test_a_rounded_analysis_pair_is_its_bank(name):
    wavelet = pywt.Wavelet(name)
    pair = [bare(wavelet.dec_lo, 9), bare(wavelet.dec_hi, 9)]
    verdict, found = verify(pair), repair(pair)
    assert verdict.kind == "biorthogonal" and not verdict.diagnosis
    assert verdict.apparent.sum_rules == family(name).certificate.sum_rules
    assert (found.outcome, found.matches.split()[0], found.corrected) == ("identified", name, ())


@pytest.mark.parametrize("scales", [(1, 1), (8, 2), (-8, 2), (3, -7)])
def test_an_exact_pair_at_any_scale_and_sign(scales):
    low, high = Laurent([-1, 2, 6, 2, -1]) * scales[0] / 8, Laurent([-1, 2, -1]) * scales[1] / 2
    bank = load(lists_of([low, high]))
    assert verify(bank) and bank.kind == "biorthogonal" and bank.dual[0] == low / scales[0]
    assert bank.lowpass.coefficients() == family("cdf53").lowpass.coefficients()
    assert repair(pickle.loads(pickle.dumps(bank))).is_unchanged
    assert lift(bank)[0].analysis() == (low, high)


def test_titles_say_which_side():
    assert load({"rec_lo": [1, 2, 1], "rec_hi": [1, 2, -6, 2, 1]}).lowpass == Laurent([1, 2, 1]) / 4
    assert load({"dec_lo": [1, 2, 1], "dec_hi": [1, 2, -6, 2, 1]}).dual[0] == Laurent([1, 2, 1]) / 4


@pytest.mark.parametrize(("d", "seed"), [(2, 0), (2, 1), (3, 0), (3, 1), (4, 2), (5, 3), (7, 4)])
def test_bare_lists_of_any_dilation_are_aligned(d, seed):
    filters = lifted_side(seed, d)
    generator = random.Random(seed)
    bank = load([["0"] * generator.randrange(d) + taps for taps in lists_of(filters)], dilation=d)
    assert bank.polyphase().adjoint() @ bank.polyphase(dual=True) == LaurentMatrix.identity(d)
    assert [b.coefficients() for b in bank.dual] == [(b / filters[0](1)).coefficients() for b in filters]


def test_three_rounded_bands():
    exact = complete("((1+z+z^2)/3)^2", dilation=3, dual_sum_rules=2)
    table = lists_of(exact.dual)
    table = [[f"{float(Laurent(tap)[0]):.9f}" for tap in taps] for taps in table]
    verdict, found = verify(table, dilation=3), repair(table, dilation=3)
    assert verdict.kind == "biorthogonal" and verdict.tier == "rounded" and verdict.defect.size < 1e-6
    assert verify(found.bank) and not found.corrected
    assert rounded(found.bank.dual[0], 6).coefficients() == rounded(exact.dual[0], 6).coefficients()


@pytest.mark.parametrize("places", [None, 8])
def test_a_typo_in_three_bands(places):
    filters = lifted_side(0, 3)
    table = lists_of(filters) if places is None else [bare(to_numpy(value).tolist(), places) for value in filters]
    right, table[1][2] = table[1][2], "7/9" if places is None else "0.77777777"
    verdict, found = verify(table, dilation=3), repair(table, dilation=3)
    assert verdict.kind == "biorthogonal" and not verdict and verify(found.bank)
    [slip] = found.corrected
    assert (slip.side, slip.filter) == ("dual", 1) and abs(float(Number(slip.now) - Number(right))) < 1e-7


@pytest.mark.parametrize(("band", "places"), [(0, [1]), (0, [2, 6]), (1, [0]), (1, [3])])
def test_a_typo_in_one_side(band, places):
    wavelet = pywt.Wavelet("bior4.4")
    pair = [bare(wavelet.dec_lo, 8), bare(wavelet.dec_hi, 8)]
    right = pair[band][places[0]]
    for place in places:
        pair[band][place] = f"{float(right) + 0.03:.8f}"
    assert verify(pair).kind == "biorthogonal" and not verify(pair)
    found = repair(pair)
    assert found.matches.split()[0] == "bior4.4"
    slips = [(slip.side, slip.filter, slip.index, slip.now) for slip in found.corrected]
    assert slips == [("dual", band, place, right) for place in places]


@pytest.mark.parametrize("name", ["haar", "db2", "db3", "coif1", "sym4"])
def test_a_spoilt_orthogonal_bank_is_not_one_side(name):
    wavelet, generator = pywt.Wavelet(name), random.Random(name)
    for size in (0.3, 0.01, 1e-4):
        for band in (0, 1):
            pair = [list(wavelet.rec_lo), list(wavelet.rec_hi)]
            pair[band][generator.randrange(wavelet.rec_len)] += size
            assert load([bare(taps, 8) for taps in pair]).dual is None
    for place in range(wavelet.rec_len if name != "haar" else 0):
        short = [tap for k, tap in enumerate(wavelet.rec_hi) if k != place]
        assert load({"low": bare(wavelet.rec_lo, 4), "high": bare(short, 4)}).dual is None
    assert load([bare(wavelet.rec_lo, 8), ["0", *bare(wavelet.rec_hi, 8)]]).dual is None
    assert load([bare(wavelet.rec_lo, 8), bare(wavelet.rec_hi, 8, 2)]).dual is None


def test_a_bank_file_stays_as_stated():
    stated = {"primal": ["(1+z)/2", "(-1/z^2 - 1/z + 8 - 8*z + z^2 + z^3)/16"]}
    verdict = verify(stated)
    assert not verdict and verdict.kind == "orthogonal"
    assert "one side of a biorthogonal bank" in verdict.diagnosis[0]
    with pytest.raises(ImpossibleError) as refusal:
        repair(stated)
    assert "one side of a biorthogonal bank" in " ".join([str(refusal.value), *getattr(refusal.value, "__notes__", ())])


def test_a_fixed_point_pair():
    wavelet = pywt.Wavelet("bior4.4")
    found = repair([bare(wavelet.dec_lo, 0, 2**15), bare(wavelet.dec_hi, 0, 2**15)])
    assert (found.outcome, found.matches, found.corrected) == ("identified", "bior4.4", ())


def test_a_spoilt_pair_that_can_be_nothing_else_is_still_one_side():
    wavelet = pywt.Wavelet("bior4.4")
    low, high = bare(wavelet.dec_lo, 6), bare(wavelet.dec_hi, 6)
    low[0], high[2] = "0.087828", "0.478092"
    verdict = verify([low, high])
    assert verdict.kind == "biorthogonal" and not verdict
