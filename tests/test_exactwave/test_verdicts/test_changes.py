import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import pywt

from exactwave import Bank, Laurent, LaurentMatrix, complete, family, load, show, sqrt, verify, z
from exactwave._tables.scales import normalised
from exactwave._verdicts.changes import find_changes

MISTAKES = {
    "sign": lambda f: -f,
    "scale": lambda f: f * sqrt(3),
    "shift": lambda f: f * z,
    "revers": lambda f: (f.map(Laurent.reflect) if isinstance(f, LaurentMatrix) else f.reflect()) * z**3,
}


@cache
def two_sided(name):
    bank = complete("[1, 2, 3, 2, 1]", dilation=3, dual_sum_rules=2) if name == "three-band" else family(name)
    return Bank(bank.primal, bank.analysis, bank.dilation)


@pytest.mark.parametrize("mistake", MISTAKES)
@pytest.mark.parametrize("name", ["db3", "bior3.3", "cdb3", "ghm", "three-band", "bspline2"])
def test_a_planted_mistake_is_undone(name, mistake):
    rng, bank = random.Random(name + mistake), two_sided(name)
    side = rng.choice(["primal", "dual"])
    hit = [rng.randrange(1, len(bank.primal))] if mistake != "revers" else range(len(bank.primal))
    filters = getattr(bank, side)
    wrong = replace(bank, **{side: [MISTAKES[mistake](f) if k in hit else f for k, f in enumerate(filters)]})
    assert not wrong.certificate
    changes = find_changes(wrong)
    assert changes and all(normalised(change.applied(wrong)).certificate for change in changes)
    assert mistake == "revers" or mistake in str(changes[0])
    assert verify(show(wrong, "json", 7)).diagnosis


def round_trip_error(bank):
    """By PyWavelets, with both sides in one window."""
    filters = (*bank.analysis, *bank.primal)
    low = min(f.low for f in filters)
    powers = range(low, low + (max(f.high for f in filters) - low + 2) // 2 * 2)
    lists = [[float(f[k]) * 2**0.5 for k in powers[::step]] for f, step in zip(filters, (-1, -1, 1, 1))]
    wavelet, signal = pywt.Wavelet(filter_bank=lists), np.cos(np.arange(64) ** 2)
    return np.abs(pywt.idwt(*pywt.dwt(signal, wavelet, "periodization"), wavelet, "periodization") - signal).max()


@pytest.mark.parametrize("seed", range(12))
def test_pywavelets_reconstructs_once_its_lists_are_mended(seed):
    rng = random.Random(seed)
    wavelet = pywt.Wavelet(rng.choice(["db4", "sym5", "coif2", "bior4.4", "rbio3.5"]))
    lists = {key: [*getattr(wavelet, key), 0] for key in ("dec_lo", "dec_hi", "rec_lo", "rec_hi")}
    key = rng.choice(list(lists))
    lists[key] = rng.choice([[-tap for tap in lists[key]], [0, *lists[key][:-1]], [2 * tap for tap in lists[key]]])
    wrong = load(lists)
    assert round_trip_error(wrong) > 0.01
    assert round_trip_error(normalised(find_changes(wrong)[0].applied(wrong))) < 1e-9


def test_rows_conjugates_and_exchanges():
    ghm, complex_bank, pair = two_sided("ghm"), two_sided("cdb3"), two_sided("bior2.2")
    cases = {
        "change the sign of row 1": replace(ghm, dual=[ghm.lowpass, LaurentMatrix.diagonal([1, -1]) @ ghm.primal[1]]),
        "transpose the analysis": replace(ghm, dual=[f.transpose() for f in ghm.primal]),
        "conjugate the analysis": replace(complex_bank, dual=[f.conjugate() for f in complex_bank.primal]),
        "exchange": Bank([pair.lowpass, pair.dual[1]], [pair.dual[0], pair.primal[1]]),
    }
    for words, wrong in cases.items():
        assert verify(wrong).diagnosis[0].startswith(words)


def test_a_frame_with_a_theta_is_diagnosed():
    bank = complete("[1, 2, 1]", vanishing_moments=2)
    assert verify(replace(bank, primal=[*bank.primal[:-1], bank.primal[-1] * 3])).diagnosis[0].startswith("scale")


def test_a_mistyped_tap_and_a_scale_are_named_together():
    bank = two_sided("bior3.5")
    dual = bank.dual[0] - z ** bank.dual[0].low * 2 * bank.dual[0][bank.dual[0].low]
    (sentence,) = verify(replace(bank, dual=[dual, bank.dual[1] * 3])).diagnosis
    assert "should be" in sentence and sentence.endswith("by 1/3, which makes the identity hold")


def test_unrelated_filters_get_no_diagnosis():
    rng = random.Random(0)
    for _ in range(4):
        primal, dual = ([[f"{rng.uniform(-1, 2):.6f}" for _ in range(6)] for _ in range(2)] for _ in range(2))
        assert verify({"primal": primal, "dual": dual}).diagnosis == ()
        assert verify(primal[0], dual=dual[0]).diagnosis == ()
