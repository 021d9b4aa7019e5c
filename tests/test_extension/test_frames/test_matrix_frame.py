"""Tight frames for a matrix low-pass."""

import json
import pickle
import random

import numpy as np
import pytest
from matrices import random_paraunitary
from matrix_filters import HAT, HERMITE, SCALED_HERMITE, from_polyphase, random_matrix_lowpass, reconstruction_error

import exactwave
from exactwave._cli import main
from extension import tight_frame
from filterbank import Bank, EnclosedBank
from laurent import LaurentMatrix, z
from numfield import ImpossibleError, limits

EXCHANGE = LaurentMatrix([[1, 1], [1, -1]])


def framelets(bank):
    return [row for value in bank.highpass for row in value.rows if any(row)]


def check(bank, lowpass):
    assert bank.lowpass == lowpass and bank.kind == "tight" and bank.certificate.perfect_reconstruction
    assert reconstruction_error(bank) < 1e-13


@pytest.mark.parametrize("seed", range(8))
def test_a_slack_of_rank_k_takes_k_more_framelets(seed):
    rng = random.Random(seed)
    r, d = rng.choice([(2, 2), (2, 3), (3, 2)])
    k = rng.randint(1, r)
    a = from_polyphase(random_paraunitary(rng, rng.choice(["Q", "Q", "i"]), d * r + k, 1).rows[:r], r, d)
    bank = tight_frame(a, d)
    check(bank, a)
    assert isinstance(bank, Bank) and len(bank.highpass) == d and len(framelets(bank)) == (d - 1) * r + k
    assert all(a.support[0] <= low and high <= a.support[1] for low, high in bank.certificate.support)


@pytest.mark.parametrize("seed", range(8))
def test_any_small_lowpass_has_a_frame(seed):
    rng = random.Random(seed)
    r, d = rng.choice([(2, 2), (2, 3), (3, 2)])
    a = random_matrix_lowpass(rng, rng.choice(["Q", "Q", "sqrt5", "i"]), r, 4, symmetric=seed % 2) / 4
    bank = tight_frame(a, d)
    check(bank, a)
    assert len(bank.highpass) == d
    assert all(a.support[0] <= low and high <= a.support[1] for low, high in bank.certificate.support)
    if seed % 2:
        bank = tight_frame(a, d, symmetric=True)
        check(bank, a)
        assert None not in bank.certificate.symmetry
        assert len(bank.highpass) <= (d + 1 if isinstance(bank, Bank) else 2 * d)


def test_the_hermite_cubics():
    plain, symmetric = (exactwave.complete(SCALED_HERMITE, symmetric=wanted) for wanted in (False, True))
    assert [len(bank.highpass) for bank in (plain, symmetric)] == [2, 3]
    assert "symmetric=True" in plain.notes[-1] and None not in symmetric.certificate.symmetry
    for bank in (plain, symmetric):
        check(bank, SCALED_HERMITE)
    with pytest.raises(ImpossibleError, match="norm above 1 at the frequency"):
        exactwave.complete(HERMITE)
    with pytest.raises(ImpossibleError, match="no symmetry"):
        exactwave.complete(SCALED_HERMITE * (3 + z) / 4, symmetric=True)


def test_symmetry_is_kept_where_it_costs_nothing():
    a = LaurentMatrix.diagonal([HAT, HAT])
    bank = tight_frame(a)
    check(bank, a)
    assert len(bank.highpass) == 2 and None not in bank.certificate.symmetry


@pytest.mark.parametrize("frame_degree", [1, 64])
def test_symmetry_in_another_basis(frame_degree):
    a = EXCHANGE @ SCALED_HERMITE @ EXCHANGE / 2
    with limits(frame_degree=frame_degree):
        bank = tight_frame(a, symmetric=True)
    check(bank, a)
    for b in (bank if isinstance(bank, Bank) else bank.rounded(30)).highpass:
        for p in (b @ EXCHANGE)._entries():
            taps = np.array([complex(p[k]) for k in (-1, 0, 1)])
            assert min(abs(taps - sign * np.roll(taps[::-1], k)).max() for sign in (1, -1) for k in range(3)) < 1e-20


def test_an_enclosed_frame_goes_through_files_pickles_and_transforms(capsys):
    a = SCALED_HERMITE * HAT**3
    bank = exactwave.complete(a)
    assert isinstance(bank, EnclosedBank) and bank.certificate.vanishing_moments == (1, 1)
    assert pickle.loads(pickle.dumps(bank)).rounded(20) == bank.rounded(20)
    signal = np.random.default_rng(0).normal(size=64)
    assert np.allclose(exactwave.waverec(exactwave.wavedec(signal, bank, 2), bank), signal, atol=1e-13)
    assert main(["complete", json.dumps({"primal": [a.to_strings()]}), "--digits", "60", "--json"]) == 0
    written = exactwave.load(json.loads(capsys.readouterr().out))
    assert 0 < abs(written.certificate.defect.amount) * 10**58 < 1


def test_taps_that_are_zero_by_accident_end_the_search_for_digits():
    a = LaurentMatrix.diagonal([HAT**2, HAT**3 / 2])
    with limits(frame_degree=1):
        bank = tight_frame(a)
    assert isinstance(bank, EnclosedBank)
    check(bank, a)
