"""The pickles of each release load. The saved file maps an expression to that release's pickle of its value."""

import json
import pickle
from pathlib import Path

import pytest

import exactwave
import extension
import filterbank
import laurent
import lifting
import numfield
import splitting

NAMES = {
    k: v for p in (numfield, laurent, filterbank, extension, splitting, lifting, exactwave) for k, v in vars(p).items()
}
SAVED, SECOND = (json.loads((Path(__file__).parent / "saved" / f"pickles-{k}.json").read_text()) for k in (1, 2))


@pytest.mark.parametrize("expression", SAVED)
def test_a_released_pickle_loads(expression):
    old, new = pickle.loads(SAVED[expression].encode("latin-1")), eval(expression, dict(NAMES))
    for value in (old, pickle.loads(pickle.dumps(old))):
        assert isinstance(new, type(value))
        assert str(value) == str(new) if isinstance(new, Exception) else value == new
    if isinstance(new, filterbank.FilterBank):
        assert exactwave.show(old, "json") == exactwave.show(new, "json") and old.certificate


@pytest.mark.parametrize("expression", SECOND)
def test_a_pickle_that_names_renamed_classes_loads(expression):
    """They were made under this limit, so that the banks are enclosed and hold their recipes."""
    with numfield.limits(frame_degree=1):
        old, new = pickle.loads(SECOND[expression].encode("latin-1")), eval(expression, dict(NAMES))
    assert old.rounded(30) == new.rounded(30) if isinstance(new, filterbank.EnclosedBank) else old == new
    if isinstance(new, filterbank.Decomposition):
        assert exactwave.waverec(old, "haar") == exactwave.waverec(old, exactwave.lift("haar")[0]) == (4, 2, 5, 5)


def test_a_field_keeps_its_identity():
    assert pickle.loads(pickle.dumps(numfield.QQ)) is numfield.QQ is numfield.Number(2).field
