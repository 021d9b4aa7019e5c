"""Mirrored ends, against JPEG 2000's equations and PyWavelets, and the structured scheme of even length."""

import random
from fractions import Fraction

import numpy as np
import pytest
import pywt

from exactwave import Bank, ImpossibleError, InputError, Laurent, Number, Scheme, complete, family, lift, z
from lifting import Step

ALPHA, BETA, GAMMA, DELTA = -1.586134342059924, -0.052980118572961, 0.882911075530934, 0.443506852043971
K = 1.230174104914001


def irreversible(x):
    """The 9/7 analysis of JPEG 2000, for a signal that begins at index 0."""
    n = len(x)
    if n == 1:
        return [x, []]
    y = {i: x[min(i % (2 * n - 2), 2 * n - 2 - i % (2 * n - 2))] for i in range(-4, n + 4)}
    for reach, constant in zip((3, 2, 1, 0), (ALPHA, BETA, GAMMA, DELTA)):
        for i in range(-reach, n + reach, 2):
            y[i] += constant * (y[i - 1] + y[i + 1])
    return [[y[i] / K for i in range(0, n, 2)], [y[i] * K for i in range(1, n, 2)]]


@pytest.mark.parametrize("digits", [None, 20])
def test_the_nine_seven_is_jpeg_2000s(digits):
    lifting = lift("cdf97", digits=digits, mirror=True, jpeg2000_scale=True)
    (scheme,) = lifting
    assert scheme.scale[1][0].decimal(16) == "1.230174104914001"
    assert float(lifting.analysis[0](1)) == pytest.approx(0.5**0.5)
    for n in range(1, 20):
        x = np.random.default_rng(n).normal(size=n)
        bands = scheme.wavedec(x)
        for ours, theirs in zip(bands.as_list(), irreversible(x), strict=True):
            np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-13)
        np.testing.assert_allclose(scheme.waverec(bands), x, rtol=0, atol=1e-13)


def test_jpeg_2000s_scale():
    (scheme,) = lift("bior2.2", mirror=True, jpeg2000_scale=True)
    assert scheme.scale == (1, 1) and scheme.wavedec([4, 0, 8]).as_list() == [(1, 5), (-6,)]
    exact, enclosed = (lift(family("bior5.5", exact), digits=30, jpeg2000_scale=True) for exact in (True, False))
    assert exact[0] == enclosed[0]
    with pytest.raises(InputError, match="one scheme"):
        lift("db2", all=True, jpeg2000_scale=True)


def test_periodic_exact_bands_leave_out_the_root_at_any_gain():
    scheme = Scheme(lift("haar")[0].steps, (Laurent(1), Laurent(1)))
    assert scheme.wavedec([3, 1]).as_list() == [(Number(2).sqrt(),), (-1,)]


@pytest.mark.parametrize("name", ["haar", "bior1.5", "rbio1.3", "bior2.8", "bior3.1", "rbio3.9", "bior5.5", "rbio6.8"])
def test_the_bands_are_pywavelets_without_their_redundant_ends(name):
    (scheme,), wavelet = lift(name, mirror=True), pywt.Wavelet(name)
    mode = "reflect" if scheme.is_symmetric else "symmetric"
    for n in (2, 3, 4, 7, 24, 25):
        x = np.random.default_rng(n).normal(size=(n, 2))
        bands = scheme.wavedec(x, axis=0)
        longer = np.pad(x, ((2 * wavelet.dec_len,) * 2, (0, 0)), mode)
        for ours, theirs in zip(bands.as_list(), pywt.dwt(longer, wavelet, "periodization", axis=0)):
            np.testing.assert_allclose(ours, theirs[wavelet.dec_len :][: len(ours)], rtol=0, atol=1e-10)
        assert sum(map(len, bands.as_list())) == n
        single = scheme.waverec(scheme.wavedec(x.astype("f4"), 4, axis=0))
        assert single.dtype == "f4" and np.allclose(single, x, rtol=0, atol=1e-3)


def random_even_bank(seed):
    """A base of symmetric butterflies, then antisymmetric steps, moved by any number of samples."""
    rng = random.Random(seed)
    low, high = 1 + z, z - 1
    for _ in range(seed % 3):
        a = Fraction(rng.choice((-3, -2, 2, 5)), rng.choice((1, 7)))
        p, q = (low + high) / z, (low - high) * z
        low, high = (1 + a) * (p + q), (1 - a) * (p - q)
    for k in range(rng.randint(0, 2)):
        step = (z**2 - z**-2) * Fraction(rng.randint(1, 5), 16) + (z**4 - z**-4) * Fraction(rng.randint(0, 1), 64)
        low, high = (low + step * high, high) if (k + seed) % 2 else (low, high + step * low)
    power = rng.randint(-3, 3)
    return Bank([low.shift(power), high.shift(power + 2 * rng.randint(-1, 1))])


@pytest.mark.parametrize("seed", range(18))
def test_the_structured_scheme(seed):
    lifting = lift(random_even_bank(seed), mirror=True)
    (scheme,) = lifting
    assert scheme.analysis() == lifting.analysis and scheme._gains() == (1, 0)
    for n in (1, 2, 3, 6, 11):
        x = random.Random(n).choices(range(-(10**6), 10**6), k=n)
        assert scheme.waverec(scheme.wavedec(x, 2)) == tuple(x)
        integers = scheme.wavedec(x, 2, integer=True)
        assert scheme.waverec(integers, integer=True) == tuple(x)
        assert [tuple(band) for band in scheme.wavedec(np.array(x), 2, integer=True).as_list()] == integers.as_list()
        if seed % 3 == 0:  # on Haar's base the integer form is the mirrored transform, rounded
            bare = Scheme(scheme.steps, (Laurent(1), Laurent(1)), mirrored=True)
            pairs = zip(scheme.wavedec(x, integer=True).as_list(), bare.wavedec(x).as_list())
            assert all(abs(a - b) < 3 for ours, exact in pairs for a, b in zip(ours, exact, strict=True))


def test_the_two_six_is_the_codecs():
    (scheme,) = lift("rbio1.3", mirror=True)
    assert scheme.steps == (Step("predict", -1), Step("update", Number("1/2")), Step("predict", (1 / z - z) / 4))
    assert lift("rbio1.3")[0] != scheme and not lift("rbio1.3")[0].mirrored


@pytest.mark.parametrize("name", ["haar", "bior1.3", "rbio1.5", "bior3.1", "bior3.9", "rbio3.5"])
@pytest.mark.parametrize("bits", [None, 8])
def test_the_integer_low_band_neither_grows_nor_wraps_round(name, bits):
    (scheme,) = lift(name, mirror=True, bits=bits)
    for n in (64, 67):
        low, *highs = scheme.wavedec([72_000] * n, 4, integer=True).as_list()
        assert set(low) == {72_000} and not any(map(any, highs))
        assert max(map(abs, scheme.wavedec(range(0, 100 * n, 100), integer=True).as_list()[1])) < 800


@pytest.mark.parametrize("power", range(-2, 3))
def test_where_a_symmetric_filter_starts_does_not_matter(power):
    lowpass, dual = Laurent([1, 2, 1], power), Laurent([-1, 2, 6, 2, -1], power - 1)
    assert lift(lowpass, dual=dual)[0].steps == lift("cdf53")[0].steps
    assert lift([1, 2, 1], dual=[-1, 2, 6, 2, -1], start=power)[0].steps == lift("cdf53")[0].steps
    bank = complete(lowpass, dual)
    (scheme,) = lift(bank)
    assert scheme.is_symmetric and scheme.matrix() == bank.polyphase(dual=True)
    assert max(map(abs, scheme.wavedec(range(100), integer=True).as_list()[1])) <= 1
    assert lift(bank, mirror=True)[0].steps == lift("cdf53")[0].steps
    for n in (1, 2, 5):
        mirrored, x = scheme.with_mirrored_ends(), tuple(k**3 for k in range(2, n + 2))
        assert mirrored.waverec(mirrored.wavedec(x, 2)) == x


def test_taps_get_the_symmetric_scheme_or_a_request_for_their_dual():
    lifting = lift("[1,2,1]", dual="[-1,2,6,2,-1]")
    assert lifting[0].steps == lift("cdf53")[0].steps and "multiplied by z^-1" in lifting.notes[-1]
    with pytest.raises(InputError, match=r"not orthogonal.*dual="):
        lift("[-1,2,6,2,-1]")


def test_filters_with_no_symmetry_have_no_mirror():
    for name in ("db2", "db12"):
        with pytest.raises(ImpossibleError, match="symmetric filters"):
            lift(name, mirror=True)
        with pytest.raises(ImpossibleError, match="symmetric filters"):
            lift(name)[0].with_mirrored_ends()
