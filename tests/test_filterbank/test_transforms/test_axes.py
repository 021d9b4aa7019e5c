from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
import pywt

from exactwave import Bank, complete, family, wavedec, waverec
from numfield import InputError

NAMES = ["haar", "bior2.2", "bspline3", "db2-d3", "ghm", "cdb3", "theta"]


@cache
def bank_of(name):
    return complete("((1+z)/2)^2", vanishing_moments=2) if name == "theta" else family(name)


def noise(*shape):
    return np.random.default_rng(sum(shape)).normal(size=shape)


def assert_close(ours, theirs, tolerance=1e-10):
    assert ours.shape == theirs.shape and ours.dtype == theirs.dtype
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance)


def assert_lists(ours, theirs):
    assert_close(ours[0], theirs[0])
    for level, other in zip(ours[1:], theirs[1:], strict=True):
        assert list(level) == list(other)
        for key in level:
            assert_close(level[key], other[key])


def energy(bands):
    return sum((abs(band) ** 2).sum() for band in (bands.approximation, *sum(bands.details, ())))


@pytest.mark.parametrize("name", ["haar", "sym4", "bior3.5"])
@pytest.mark.parametrize(
    "shape, axes", [((130, 301), (0, 1)), ((49, 50, 3), (1, 0)), ((45, 2, 48, 47), (0, 2, -1)), ((70,), (0,))]
)
def test_several_axes_are_pywavelets_wavedecn(name, shape, axes):
    x = noise(*shape)
    bands, theirs = wavedec(x, name, 2, axes), pywt.wavedecn(x, name, "periodization", 2, axes)
    assert_lists(bands.as_list(), theirs)
    assert_close(waverec(bands, name), x)
    assert_close(waverec(theirs, name, axis=axes), pywt.waverecn(theirs, name, "periodization", axes))


@pytest.mark.parametrize("undecimated", [False, True])
@pytest.mark.parametrize("name", NAMES)
def test_an_image_is_each_axis_in_turn_and_comes_back(name, undecimated):
    x, bank = noise(37, 41), bank_of(name)
    columns = wavedec(x, bank, axis=0, undecimated=undecimated)
    expected = [band for half in columns for band in wavedec(half, bank, axis=1, undecimated=undecimated)]
    bands = wavedec(x, bank, axis=(0, 1), undecimated=undecimated)
    for ours, theirs in zip([bands.approximation, *bands.details[0]], expected, strict=True):
        assert_close(ours, theirs)
    deep = wavedec(x, bank, 3, (0, 1), undecimated=undecimated)
    assert np.allclose(waverec(deep, bank), x, rtol=0, atol=1e-9)
    assert np.allclose(waverec(deep.as_list(), bank, undecimated=undecimated)[:37, :41], x, rtol=0, atol=1e-9)
    single = wavedec(x.astype("f4"), bank, 2, (0, 1), undecimated=undecimated)
    assert {single.details[0][-1].dtype.char, waverec(single, bank).dtype.char} == {"F" if name == "cdb3" else "f"}


def test_more_filters_than_two_are_named_by_their_indices():
    bands = wavedec(noise(8, 8), "bspline2", axis=(0, 1))
    assert list(bands[1]) == [(j, k) for j in range(3) for k in range(3)][1:]
    assert bands[1][1, 2] is bands.details[0][4]


@pytest.mark.filterwarnings("ignore:norm=True")
@pytest.mark.parametrize("name", ["haar", "db3", "coif2", "bior2.2", "rbio3.1"])
def test_undecimated_is_pywavelets_swt(name):
    x, image = noise(2048), noise(64, 40)
    theirs = pywt.swt(x, name, 7, trim_approx=True, norm=True)
    for ours, band in zip(wavedec(x, name, 7, undecimated=True), theirs, strict=True):
        assert_close(ours, band)
    assert_close(waverec(theirs, name, undecimated=True), x)
    theirs = pywt.swtn(image, name, 3, trim_approx=True, norm=True)
    assert_lists(wavedec(image, name, 3, (0, 1), undecimated=True).as_list(), theirs)


@pytest.mark.parametrize("length", [1, 2, 7, 30, 1031])
@pytest.mark.parametrize("name", ["db4", "bspline4", "db2-d3", "ghm", "cdb3"])
def test_undecimated_keeps_the_energy_at_any_size_and_commutes_with_shifts(name, length):
    x, bank = noise(length), bank_of(name)
    bands = wavedec(x, bank, 12, undecimated=True)
    assert energy(bands) == pytest.approx(x @ x, rel=1e-12)
    assert np.allclose(waverec(bands, bank), x, rtol=0, atol=1e-12)
    if bank.multiplicity == 1:
        for band, shifted in zip(bands, wavedec(np.roll(x, 1), bank, 12, undecimated=True)):
            assert_close(np.roll(band, 1), shifted)


@pytest.mark.parametrize("length", [5, 8])
@pytest.mark.parametrize("name", NAMES)
def test_undecimated_runs_exactly_too(name, length):
    x, bank = tuple(Fraction(k * k % 7, 3) for k in range(length)), bank_of(name)
    bands = wavedec(x, bank, 3, undecimated=True)
    assert waverec(bands, bank) == x
    in_floats = wavedec(np.array(x, float), bank, 3, undecimated=True)
    assert np.allclose([complex(c) for c in bands.approximation], in_floats.approximation)


def test_undecimated_finds_a_frequency_at_which_theta_is_zero():
    bank, x = complete("((1+z)/2)^3", "((1+z)/2)^2", frame=True), (3, 1, 4, 1, 5, 9, 2, 6)
    assert bank.theta(-1) == 0 and waverec(wavedec(x, bank, 3, undecimated=True), bank) == x
    image = noise(8, 12)
    assert_close(waverec(wavedec(image, bank, 3, (0, 1), undecimated=True), bank), image)


def test_pywavelets_words_and_lists():
    x = noise(37)
    low, coarse, fine = bands = wavedec(x, wavelet="db2", level=2, mode="periodization")
    theirs = pywt.wavedec(x, "db2", "periodization", 2)
    assert len(bands) == 3 and bands[0] is low and bands[-1] is fine and bands[1:][0] is coarse
    assert_close(waverec(bands.as_list(), wavelet="db2"), pywt.waverec(theirs, "db2", "periodization"))
    assert waverec(wavedec(range(9), "db2-d3", 2).as_list(), "db2-d3") == tuple(range(9))


def test_the_repr_is_short_and_says_why_integers_and_floats_differ():
    exact, floats = repr(wavedec(range(4000), "db2", 30)), repr(wavedec(np.arange(4000), "db2", 30))
    assert "leaves out" in exact and "sqrt(2)" in exact and "integers" in floats and "sqrt(2)" in floats
    assert all(text.count("\n") < 20 and max(map(len, text.splitlines())) < 120 for text in (exact, floats))


@pytest.mark.parametrize(
    "options, reason",
    [
        ({"axis": (0, -2)}, "twice"),
        ({"axis": (0, 2)}, "no axis 2"),
        ({"axis": ()}, "axis must"),
        ({"axis": None}, "axis must"),
        ({"axis": 1.0}, "axis must"),
        ({"mode": "symmetric"}, "mirror=True"),
        ({"levels": "periodization"}, "mode="),
        ({"levels": 2, "level": 3}, "not both"),
        ({"level": 0}, "level must"),
        ({"wavelet": "db2"}, "once"),
        ({"undecimated": "no"}, "undecimated must"),
        ({"mode": "interval", "undecimated": True}, "no undecimated"),
    ],
)
def test_a_wrong_option_is_named(options, reason):
    with pytest.raises(InputError, match=reason):
        wavedec(np.ones((8, 8)), "haar", **options)


def test_wrong_bands_are_named():
    image, line = wavedec(np.ones((8, 8, 3)), "haar", 2, (0, 1)), wavedec(np.ones(8), "haar", 2, undecimated=True)
    for bands, bank, options, reason in [
        (np.ones(8), "haar", {}, "Decomposition"),
        (image.as_list(), "haar", {}, "axis="),
        (image.as_list(), "haar", {"axis": 0}, "dict"),
        ([image.approximation, *image.details], "haar", {"axis": (0, 1)}, "keys"),
        (image, "bspline2", {}, "8 details a level"),
        (image, "haar", {"undecimated": True}, "undecimated=False"),
        (replace(image, lengths=(4, 8)), "haar", {}, "each axis"),
        (line.as_list(), "haar", {}, "options that wavedec had"),
        (line.as_list()[:2], "bspline2", {}, "2 details a level"),
        (line, Bank(["(1+z)/2"]), {}, "complete"),
    ]:
        with pytest.raises(InputError, match=reason):
            waverec(bands, bank, **options)


@pytest.mark.parametrize("undecimated", [False, True])
def test_the_frequencies_that_theta_loses_are_fitted_alike_exactly_and_in_floats(undecimated):
    """The bands are no signal's, so the fit is a true least-squares one."""
    bank = complete("((1+z)/2)^3", "((1+z)/2)^2", frame=True)
    x = np.random.default_rng(0).integers(-9, 9, 16)
    exact, floats = (wavedec(signal, bank, 3, undecimated=undecimated) for signal in (x.tolist(), x))
    exact = replace(exact, approximation=exact.approximation[::-1])
    floats = replace(floats, approximation=floats.approximation[::-1])
    assert_close(waverec(floats, bank), np.array(waverec(exact, bank), float))
    long = noise(1024)
    assert_close(waverec(wavedec(long, bank, 9, undecimated=undecimated), bank), long)


def test_exact_numbers_beside_a_float_or_in_rows_are_rounded():
    assert wavedec([Fraction(1, 2), 2.0, 10**30, 1j], "haar") == wavedec([0.5, 2.0, 1e30, 1j], "haar")
    assert wavedec([[Fraction(1, 4), 3]], "haar") == wavedec([[0.25, 3]], "haar")


@pytest.mark.parametrize(
    "call, reason",
    [
        (lambda: wavedec([1, 2, 3, 4], "haar", axis=1), "no axis 1"),
        (lambda: wavedec([1.0, None], "haar"), "a sample is None"),
        (lambda: wavedec([1.0, 10**400], "haar"), "range of floats"),
        (lambda: waverec(pywt.wavedec2(noise(6, 8), "haar", level=1), "haar"), "da=cH"),
        (lambda: waverec([noise(4), None], "haar"), "give zeros"),
        (lambda: waverec(pywt.swt(noise(8), "haar", 2), "haar", undecimated=True), "trim_approx"),
    ],
)
def test_a_signal_or_a_list_that_would_be_misread_is_refused(call, reason):
    with pytest.raises(InputError, match=reason):
        call()
