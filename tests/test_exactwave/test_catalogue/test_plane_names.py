"""The named filters in two variables, against their definitions."""

import json

import numpy as np
import pytest
import pywt
from scipy.signal import convolve2d

from exactwave import ImpossibleError, InputError, family, verify


def test_a_box_spline_is_a_convolution_of_its_directions():
    mask = np.ones((1, 1))
    for kernel in ([[1], [1]], [[1], [1]], [[1, 1]], [[1, 0], [0, 1]], [[0, 1], [1, 0]]):
        mask = convolve2d(mask, np.array(kernel) / 2)
    assert (family("box2.1.1.1").lowpass.to_numpy() == mask).all()
    assert family("loop").lowpass == family("box2.2.2").lowpass == family("loop").lowpass.reflect()


@pytest.mark.parametrize(("name", "rules", "order"), [("loop", 4, 12), ("butterfly", 4, 12), ("sqrt3", 3, 12)])
def test_the_subdivision_masks(name, rules, order):
    bank = family(name)
    assert (bank.kind, bank.certificate.sum_rules, bank.lowpass.symmetry().order) == ("tight", rules, order)


@pytest.mark.parametrize(("order", "taps"), [(2, 4), (4, 12), (6, 24), (8, 44)])
def test_neville_s_predictor_is_exact_for_polynomials(order, taps):
    bank = family(f"neville{order}")
    weights = (2 * bank.lowpass - 1).terms()
    assert len(weights) == taps and bank.certificate.dual.sum_rules == order
    for j, k in np.ndindex(order, order):
        if j + k < order:
            assert sum(tap * x**j * y**k for (x, y), tap in weights.items()) == (j + k == 0)


@pytest.mark.parametrize("name", ["bior2.4", "bior4.4"])
def test_mcclellan_s_transform_is_the_pair_on_the_diagonal(name):
    bank = family(f"{name}-quincunx")
    assert bank.certificate.kind == "biorthogonal" and bank.dilation == [[1, 1], [1, -1]]
    for value, taps in ((bank.lowpass, pywt.Wavelet(name).rec_lo), (bank.dual[0], pywt.Wavelet(name).dec_lo)):
        grid, taps = value.to_numpy()[::-1], np.trim_zeros(taps)
        assert [grid.trace(k - len(taps) // 2) * 2**0.5 for k in range(len(taps))] == pytest.approx(taps, abs=1e-11)


@pytest.mark.parametrize(
    ("name", "error"),
    [
        ("box3.0.0", InputError),
        ("neville3", InputError),
        ("nothing-quincunx", InputError),
        ("db2-quincunx", ImpossibleError),
        ("bior3.3-quincunx", ImpossibleError),
        ("loop-quincunx", ImpossibleError),
        ("db30-quincunx", ImpossibleError),
    ],
)
def test_names_without_a_bank(name, error):
    with pytest.raises(error):
        family(name)


def test_the_commands_know_the_names(run):
    assert all(name in run("list").out for name in ("boxA.B.C", "loop", "butterfly", "sqrt3", "nevilleN", "-quincunx"))
    assert verify(json.loads(run("complete", "box1.1.1", "--dual-sum-rules", 2, "--json").out)).kind == "biorthogonal"
    assert run("complete", "box1.1.1.1", "--dual-sum-rules", 2).status == 1
    refusal = run("function", "loop")
    assert refusal.status == 2 and "one dimension" in refusal.err
