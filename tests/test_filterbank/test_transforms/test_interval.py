import mpmath as mp
import numpy as np
import pytest
import pywt

from exactwave import Bank, complete, family, wavedec, waverec
from numfield import ImpossibleError, InputError


def matrix_of(bank, length, levels=1):
    return np.concatenate(wavedec(np.eye(length), bank, levels, axis=0, mode="interval").as_list())


def half_length(bank):
    return (bank.lowpass.span + 1) // 2


@pytest.mark.parametrize("name", ["haar", "db2", "sym5", "coif2", "cdb3", "db12"])
def test_it_is_orthogonal_at_any_length_and_its_inverse_is_its_adjoint(name):
    bank = family(name, exact=False) if name[-1] in "52" else family(name)
    least = 4 * half_length(bank) - 1
    for length, levels in [(least, 1), (least + 1, 1), (least + 2, 1), *((4 * least + k, 3) for k in (-3, -2, 0, 4))]:
        matrix, x = matrix_of(bank, length, levels), np.random.default_rng(length).normal(size=length)
        assert abs(matrix @ matrix.conj().T - np.eye(length)).max() < 1e-14
        bands = wavedec(x, bank, levels, mode="interval")
        assert len(bands[-1]) == length // 2 and np.allclose(np.concatenate(bands), matrix @ x, rtol=0, atol=1e-13)
        for given in (bands, bands.as_list()):
            assert abs(waverec(given, bank, mode="interval") - x).max() < 1e-13


@pytest.mark.parametrize("name, moments", [("haar", 1), ("db3", 3), ("coif2", 4), ("cdb3", 3), ("db12", 12)])
@pytest.mark.parametrize("length", [185, 192, 1203])
def test_polynomials_leave_no_details(name, moments, length):
    powers = np.linspace(-1, 1, length) ** np.arange(moments + 1)[:, None]
    bands = wavedec(powers, name, 3, mode="interval")
    assert max(abs(band[:moments]).max() for band in bands[1:]) < 1e-13
    assert moments > 4 or abs(bands[1][moments]).max() > 1e-8


@mp.workdps(40)
@pytest.mark.parametrize("length", [45, 46, 48])
def test_the_low_band_is_the_span_that_dense_matrices_give(length):
    """After two levels that span is the interior's rows, and what those leave of a polynomial at each end."""
    taps = [mp.mpf(tap.decimal(40)) * mp.sqrt(2) for tap in family("db2").lowpass.coefficients()]
    rows, size = mp.eye(length), length
    for first in (3, 1):  # the interior begins at sample 3, and the two edge coefficients are no longer among the rows
        count = (size + 1) // 2 - 4
        step = [
            [taps[m - first - 2 * n] if 0 <= m - first - 2 * n < 4 else 0 for m in range(rows.rows)]
            for n in range(count)
        ]
        rows, size = mp.matrix(step) * rows, (size + 1) // 2
    ends = []
    for degree in range(2):
        polynomial = mp.matrix([m**degree for m in range(length)])
        rest = polynomial - rows.T * (rows * polynomial)
        ends += [[x if (m < length // 2) == is_left else 0 for m, x in enumerate(rest)] for is_left in (True, False)]
    span = mp.matrix(rows.tolist() + ends)
    projector = np.array((span.T * (span * span.T) ** -1 * span).tolist(), float)
    low = matrix_of("db2", length, 2)[:size]
    assert abs(low.T @ low - projector).max() < 1e-14


def test_the_interior_is_the_periodic_transform_and_nothing_wraps():
    x = np.random.default_rng(0).normal(size=3000)
    for ours, theirs in zip(wavedec(x, "sym4", mode="interval"), pywt.dwt(x, "sym4", "periodization")):
        assert np.allclose(ours[4:-4], theirs[4:-4], rtol=0, atol=1e-11)
    x[-1] = np.nan
    bands = wavedec(x, "sym4", 3, mode="interval")
    assert all(np.isfinite(band[:-12]).all() for band in bands) and np.isfinite(waverec(bands, "sym4")[:2800]).all()


@pytest.mark.parametrize("kind, tolerance", [("f4", 1e-5), ("c16", 1e-13), ("g", 100 * np.finfo("g").eps)])
def test_images_keep_their_type_and_lose_their_polynomials(kind, tolerance):
    y, x = np.ogrid[-1:1:51j, -1:1:70j]
    image = (y * y * x + x * x - y).astype(kind)
    bands = wavedec(image, "db3", 2, (0, 1), mode="interval")
    assert bands.approximation.shape == (13, 18) and bands.approximation.dtype == kind
    assert max(abs(band).max() for level in bands.details for band in level) < max(tolerance, 1e-14)
    assert abs(waverec(bands, "db3") - image).max() < tolerance
    assert abs(waverec(bands.as_list(), "db3", mode="interval") - image).max() < tolerance


def test_any_orthogonal_bank_will_do_wherever_its_filters_lie():
    bank = complete("[-3, 12, 20, 5]")  # rational, with one vanishing moment
    moved = Bank([bank.lowpass.shift(7), -bank.highpass[0].shift(-3)])
    matrix = matrix_of(moved, 29, 2)
    assert abs(matrix @ matrix.T - np.eye(29)).max() < 1e-14 and abs(matrix[8:].sum(axis=1)).max() < 1e-14


def test_a_wavelet_of_pywavelets_stands_for_its_exact_bank():
    x, wavelet = np.arange(40.0) ** 0.5, pywt.Wavelet("db3")
    bands = wavedec(x, wavelet, mode="interval")
    assert np.allclose(np.concatenate(bands), matrix_of("db3", 40) @ x) and np.allclose(waverec(bands, wavelet), x)


@pytest.mark.parametrize(
    "signal, bank, levels, error, reason",
    [
        (np.ones(14), "db4", 1, InputError, "at least 15"),
        (np.ones(56), "db4", 9, InputError, "at most levels=2 .* 3 levels of this bank need 57"),
        (np.ones(64), "bior2.2", 1, InputError, "dual filters"),
        (np.ones(64), "bspline2", 1, InputError, "frame"),
        (np.ones(64), "ghm", 1, InputError, "multiplicity 2"),
        (np.ones(64), "db2-d3", 1, InputError, "dilation 3"),
        (np.ones(64), Bank(["(1+z)/2", "1-z"]), 1, ImpossibleError, "not orthogonal"),
        (np.ones(64), Bank(["(7+z)/10", "(1-7*z)/10"]), 1, ImpossibleError, "vanishing moment"),
        (np.ones(64), family("db3").rounded(4), 1, ImpossibleError, "repair"),
    ],
)
def test_what_does_not_fit_an_interval_is_told_why(signal, bank, levels, error, reason):
    with pytest.raises(error, match=reason):
        wavedec(signal, bank, levels, mode="interval")


@pytest.mark.parametrize("name", ["db2", "db10"])
def test_a_list_of_integers_is_taken_as_floats(name):
    squares = [k * k for k in range(41)]
    assert wavedec(squares, name, mode="interval") == wavedec(np.array(squares), name, mode="interval")
