"""Banks from the literature, kept outside the project. EXACTWAVE_CASES names their folder."""

import json
import os
from pathlib import Path

import pytest

from exactwave import Bank, LaurentMatrix, complete, load

FOLDER = os.environ.get("EXACTWAVE_CASES")
CASES = sorted(Path(FOLDER).resolve().glob("*/*.json")) if FOLDER else []
cases = pytest.mark.parametrize("path", CASES, ids=[path.stem for path in CASES])
pytestmark = pytest.mark.skipif(not FOLDER, reason="EXACTWAVE_CASES is not set")


@cases
def test_verify(run, path):
    result = run("verify", path, "--json")
    facts, is_wrong = json.loads(result.out), path.parent.name == "wrong"
    assert result.status == is_wrong and facts["perfect_reconstruction"] is (
        None if facts["lowpass_only"] else not is_wrong
    )
    stated = json.loads(path.read_text())
    if "kind" in stated:
        assert facts["kind"] == stated["kind"]
    else:
        assert facts["kind"] in (("biorthogonal", "dual-frame") if stated.get("dual") else ("orthogonal", "tight"))
    assert ("entry (" in result.err) == is_wrong


@cases
def test_complete_from_the_lowpass_alone(path):
    known = load(path)
    if path.parent.name in ("wrong", "frames") or known.stated_kind == "dual-frame":
        pytest.skip("not a bank that `complete` makes")
    bank = complete(Bank(known.primal[:1], known.dual and known.dual[:1], known.dilation))
    product = bank.polyphase().adjoint() @ bank.polyphase(dual=True)
    assert product == LaurentMatrix.identity(product.shape[0]) and bank.kind == known.stated_kind
    assert known.is_lowpass_only or len(bank.primal) <= len(known.primal)
    assert all(bank.certificate.symmetry) or known.lowpass.symmetry() is None
