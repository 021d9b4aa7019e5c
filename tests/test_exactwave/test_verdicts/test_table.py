"""What was typed travels with the bank."""

import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest
import pywt

from exactwave import load, repair, verify, z


@pytest.mark.parametrize(
    "source",
    [
        "[0.48296, 0.83652, 0.28414, -0.12941]",
        "[15826, 27411, 7345, -4240]",
        np.array(pywt.Wavelet("db3").rec_lo, dtype=np.float32),
        {"primal": [["0.70711", "0.70711"], ["0.70711", "-0.70771"]]},
    ],
    ids=["typo", "whole", "float32", "bank"],
)
def test_a_source_its_load_a_copy_and_a_pickle_give_one_answer(source):
    bank, verdict, found = load(source), verify(source), repair(source)
    for same in (bank, load(bank), copy.copy(bank), copy.deepcopy(bank), pickle.loads(pickle.dumps(bank))):
        assert (verify(same).to_dict(), verify(same).notes) == (verdict.to_dict(), verdict.notes)
        assert repair(same) == found


def test_a_bank_with_other_taps_loses_the_table():
    bank = load("[0.48296, 0.83652, 0.28414, -0.12941]")
    assert replace(bank, name="mine").table == bank.table is not None
    assert replace(bank, primal=[(1 + z) / 2]).table is None
