"""Norms and bounds, against PyWavelets' impulse responses and the eigenvalues of dense matrices."""

import json
import pickle
from random import Random

import numpy as np
import pytest
import pywt
from flint import acb, acb_mat, arb
from scipy.signal import convolve2d

from exactwave import Bank, InputError, Laurent, LaurentMatrix, Number, complete, family, verify, z
from filterbank._spectra import eigenvalues
from numfield._internal import working_precision


@pytest.mark.parametrize("name", ["bior2.2", "rbio3.1", "bior4.4", "bior6.8", "sym12"])
def test_norms_are_those_of_pywavelets_impulse_responses(name):
    for level, norms in enumerate(family(name).norms(4), 1):
        for band, norm in enumerate(norms):
            signal = pywt.upcoef("ad"[band], [1.0], name, level=level)
            assert float(norm) == pytest.approx(np.linalg.norm(signal), abs=1e-10)


def random_bank(seed):
    random, dilation, r = Random(seed), 2 + seed % 2, 1 + seed // 2 % 2
    unit = Number("i" if seed % 3 == 0 else 0)

    def entry():
        return (
            Laurent([random.randint(-4, 4) + unit * random.randint(-2, 2) for _ in range(4)], random.randint(-2, 1)) / 8
        )

    filters = [LaurentMatrix([[entry() for _ in range(r)] for _ in range(r)]) for _ in range(dilation + seed % 3 // 2)]
    return Bank(filters, dilation=dilation)


def synthesis(bank, periods):
    """For each filter, the periodic matrix whose rows are its shifts."""
    d, r = bank.dilation, bank.multiplicity
    blocks = np.zeros((len(bank.primal), periods, r, periods * d, r), complex)
    for band, value in enumerate(bank.primal):
        for i, j in np.ndindex(r, r):
            for k, tap in (value[i, j] if r > 1 else value).terms().items():
                blocks[band, range(periods), i, (d * np.arange(periods) + k) % (periods * d), j] += (
                    complex(tap) * d**0.5
                )
    return blocks.reshape(len(blocks), periods * r, -1)


@pytest.mark.parametrize("seed", range(6))
def test_random_banks_agree_with_dense_matrices(seed):
    bank = random_bank(seed)
    d, r = bank.dilation, bank.multiplicity
    second = synthesis(bank, 12)[:, :r] @ synthesis(bank, 12 * d)[0]
    norms = np.array(bank.norms(2)[1], float).reshape(-1, r)
    assert norms == pytest.approx(np.linalg.norm(second, axis=2))
    whole, (lower, upper) = np.concatenate(synthesis(bank, 48)), bank.bounds()
    values = np.linalg.eigvalsh(whole.conj().T @ whole)
    assert lower <= values[0] + 1e-14 and values[-1] <= upper
    assert values[0] - lower < 0.01 * upper and upper - values[-1] < 0.01 * upper


def test_bounds_are_rounded_outward():
    assert family("cdf53").bounds() == (0.4999999999, 2.000000001)
    assert family("db20").bounds() == family("bspline3").bounds() == family("loop").bounds() == (1, 1)
    assert family("cdf97", exact=False).bounds() == family("cdf97").bounds()
    assert Bank([1 + z, 1 + z**3]).bounds().lower == 0


def test_wrong_floats_cannot_make_a_bound(monkeypatch):
    monkeypatch.setattr("filterbank._functions.constants.extreme_eigenvalues", lambda gram: (0.6, 1.9999))
    lower, upper = family("cdf53").bounds()
    assert lower <= 0.5 and upper >= 2


@working_precision(64)
def test_a_dip_on_the_torus_is_never_passed(monkeypatch):
    turned = acb_mat([[0, acb(3, 4) / 10], [0, 0]])  # the eigenvalues are 2 + cos(y) ± 1/2
    half = acb_mat([[1, 0], [0, 1]]) / 2
    taps = {(0, 0): half * 4, (0, 1): half, (0, -1): half, (1, 0): turned, (-1, 0): turned.conjugate().transpose()}
    assert eigenvalues.is_above_on_torus(taps, arb(0.48)) and not eigenvalues.is_above_on_torus(taps, arb(0.501))
    monkeypatch.setattr(eigenvalues, "_in_floats", lambda taps: lambda angles: np.ones((len(angles), 2)))
    assert not eigenvalues.is_above_on_torus(taps, arb(0.501))


def test_bounds_in_the_plane():
    lower, upper = complete("box2.2.0", dual_sum_rules=2).bounds()  # a product has the products of the eigenvalues
    assert 0.249 < lower < 0.25 and 4 < upper < 4.001


def test_norms_in_the_plane():
    bank = complete("box1.1.1", dual_sum_rules=2)
    for value, norm in zip(bank.primal, bank.norms(2)[1]):
        signal = convolve2d(np.kron(value.to_numpy(), [[1, 0], [0, 0]]), bank.lowpass.to_numpy()) * 4
        assert float(norm) == pytest.approx(np.linalg.norm(signal))


def test_a_verdict_has_what_was_asked(run):
    verdict, bank = pickle.loads(pickle.dumps(verify("cdf53", norms=2, bounds=True))), family("cdf53")
    assert (verdict.norms, verdict.bounds) == (bank.norms(2), bank.bounds())
    assert verify("cdf53").norms is None and not {"norms", "bounds"} & set(verify("cdf53").to_dict())
    facts = json.loads(run("verify", "cdf53", "--norms", 1, "--bounds", "--json").out)
    assert facts["norms"] == [[3**0.5 / 2, 23**0.5 / 4]] and facts["bounds"] == bank.bounds()._asdict()
    assert json.loads(run("verify", "ghm", "--norms", 1, "--json").out)["norms"] == [[[1, 1], [1, 1]]]
    assert "0.8660254038, 1.198957881" in run("verify", "cdf53", "--norms", 1).out
    assert run("verify", "[1, 2, 1]", "--bounds").status == run("verify", "db2", "--norms", 0).status == 2


@pytest.mark.parametrize(
    "question",
    [
        lambda: family("db2").norms(0),
        lambda: family("db2").norms("2"),
        lambda: Bank([(1 + z) / 2]).bounds(),
        lambda: Bank(["(1+z1)/2", "(1-z1)/2"], dilation=[[1, 0], [0, 1]]).norms(2),
    ],
)
def test_bad_questions(question):
    with pytest.raises(InputError):
        question()
