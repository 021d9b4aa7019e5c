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
    name: getattr(package, name)
    for package in (numfield, laurent, filterbank, extension, splitting, lifting, exactwave)
    for name in package.__all__
}
SAVED = json.loads((Path(__file__).parent / "saved" / "pickles-1.json").read_text())


@pytest.mark.parametrize("expression", SAVED)
def test_a_released_pickle_loads(expression):
    old, new = pickle.loads(SAVED[expression].encode("latin-1")), eval(expression, dict(NAMES))
    for value in (old, pickle.loads(pickle.dumps(old))):
        assert isinstance(new, type(value))
        assert str(value) == str(new) if isinstance(new, Exception) else value == new
    if isinstance(new, filterbank.FilterBank):
        assert exactwave.show(old, "json") == exactwave.show(new, "json") and old.certificate


def test_a_field_keeps_its_identity():
    assert pickle.loads(pickle.dumps(numfield.QQ)) is numfield.QQ is numfield.Number(2).field
