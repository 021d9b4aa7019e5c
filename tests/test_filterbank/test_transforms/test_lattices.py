import random
from itertools import product

import numpy as np
import pytest

from exactwave import Bank, wavedec, waverec
from laurent import DilationMatrix, MultiLaurent, variables
from numfield import InputError, sqrt

DILATIONS = [
    "quincunx",
    [[1, -1], [1, 1]],
    [[2, 0], [0, 2]],
    [[2, -1], [1, -2]],
    [[0, 2], [1, 0]],
    [[2, 1], [-1, 2]],
    [[2, 1], [0, 2]],
    [[1, 0, 1], [-1, -1, 1], [0, -1, 0]],
]


def unitary_bank(dilation, is_complex=False):
    """A reflection's rows, on one random point of each coset."""
    matrix, rng = DilationMatrix(dilation), random.Random(str(dilation))
    moves = [matrix.apply([rng.randint(-2, 2) for _ in range(matrix.dimension)]) for _ in matrix.cosets]
    points = [tuple(map(sum, zip(*pair))) for pair in zip(matrix.cosets, moves)]
    v = [rng.randint(1, 5) + (sqrt(-1) * k if is_complex else 0) for k in range(matrix.bands)]
    size = sum(x * x.conjugate() for x in v) * sqrt(1)
    rows = [[(j == k) - 2 * x * y.conjugate() / size for k, y in enumerate(v)] for j, x in enumerate(v)]
    return Bank([MultiLaurent(dict(zip(points, row))) / sqrt(matrix.bands) for row in rows], dilation=matrix)


def all_bands(bands):
    return [bands.approximation, *sum(bands.details, ())]


def noise(*shape):
    return np.random.default_rng(sum(shape)).normal(size=shape)


def correlated(x, value, spread):
    """Σ conj(a[k])·x[p + spread·k], at every point p."""
    terms = value.terms().items()
    return sum(complex(c).conjugate() * np.roll(x, -spread @ k, range(x.ndim)) for k, c in terms)


@pytest.mark.parametrize("dilation", DILATIONS, ids=str)
def test_two_levels_are_the_defining_sums(dilation):
    bank = unitary_bank(dilation, is_complex=True)
    matrix, m = np.array(bank.dilation.tolist()), bank.bands
    x = noise(*[m * m, 2 * m * m, m * m][: len(matrix)])
    decimated, undecimated = wavedec(x, bank, 2), wavedec(x, bank, 2, undecimated=True)
    points = np.array([*product(*map(range, x.shape))])
    low = x
    for level in (1, 2):
        low, *highs = (correlated(low, f, np.linalg.matrix_power(matrix, level - 1)) for f in bank.primal)
        coordinates = np.linalg.solve(np.linalg.matrix_power(matrix, level), points.T)
        is_kept = (abs(coordinates - coordinates.round()) < 1e-9).all(axis=0)
        for high, full, kept in zip(highs, undecimated.details[-level], decimated.details[-level], strict=True):
            assert np.allclose(full, high)
            assert np.allclose(kept.ravel(), high.ravel()[is_kept] * m ** (level / 2))
    assert np.allclose(undecimated.approximation, low)


@pytest.mark.parametrize("undecimated", [False, True])
@pytest.mark.parametrize("dilation", DILATIONS, ids=str)
def test_any_size_comes_back(dilation, undecimated):
    bank = unitary_bank(dilation)
    assert bank.certificate.perfect_reconstruction
    for shape in [(1, 1, 1), (5, 13, 37)]:
        x = noise(*shape)
        bands = wavedec(x, bank, 3, undecimated=undecimated)
        assert np.allclose(waverec(bands, bank), x, rtol=0, atol=1e-12)
        filled = waverec(bands.as_list(), bank, undecimated=undecimated)
        assert np.allclose(filled[*map(slice, shape)], x, rtol=0, atol=1e-12)
        if undecimated:
            assert sum((band**2).sum() for band in all_bands(bands)) == pytest.approx((x**2).sum())


def test_a_size_is_filled_with_its_last_samples_and_other_axes_ride_along():
    bank, x = unitary_bank("quincunx"), noise(7, 9, 3).astype("f4")
    bands = wavedec(x, bank, 2, axis=(0, 1))
    filled = wavedec(np.pad(x[..., 1], ((0, 1), (0, 1)), "edge"), bank, 2)
    assert [band.shape for band in bands] == [(4, 5, 3), (4, 5, 3), (8, 5, 3)]
    assert all(np.allclose(ours[..., 1], theirs, atol=1e-6) for ours, theirs in zip(bands, filled))
    assert waverec(bands, bank).dtype == bands[1].dtype == "f4"


def test_a_tensor_product_gives_the_separable_transform():
    line, x = Bank(["(z^-1+2+z)/4", "(z^-1-2+z)/4", "sqrt(2)/4*(z-z^-1)"]), noise(45, 70)
    taps = [f.terms().items() for f in line.primal]
    filters = [MultiLaurent({(j, k): a * b for j, a in f for k, b in g}) for f in taps for g in taps]
    ours, theirs = wavedec(x, Bank(filters, dilation=[[2, 0], [0, 2]]), 3), wavedec(x, line, 3, (0, 1))
    assert all(np.allclose(a, b) for a, b in zip(all_bands(ours), all_bands(theirs), strict=True))


def test_a_nonsubsampled_bank_spreads_its_taps_by_two():
    z1, z2 = variables(2)
    low = (4 + z1 + z2 + 1 / z1 + 1 / z2) / 8
    bank, x = Bank([z1**0, z1**0], [low, 1 - low], dilation=[[1, 0], [0, 1]]), noise(9, 14)
    bands = wavedec(x, bank, 2)
    assert np.allclose(
        bands.approximation, correlated(correlated(x, low, np.eye(2, dtype=int)), low, np.eye(2, dtype=int) * 2)
    )
    assert np.allclose(sum(bands), x) and np.allclose(waverec(bands, bank), x)


def test_what_does_not_suit_a_lattice_is_named():
    bank, x = unitary_bank([[2, 1], [-1, 2]]), np.ones((20, 20))
    for signal, options, reason in [
        ([1, 2, 3], {}, "for 2 dimensions"),
        (x, {"axis": 0}, "an axis for each"),
        (x, {"mode": "interval"}, "one dimension"),
        (x, {"levels": 30}, "at most levels="),
    ]:
        with pytest.raises(InputError, match=reason):
            wavedec(signal, bank, **options)
    with pytest.raises(InputError, match="with a dilation matrix"):
        waverec(wavedec(x, bank), "haar")
    with pytest.raises(InputError, match="must all have the size"):
        waverec([*wavedec(x, bank, undecimated=True)[:-1], x[1:]], bank)
