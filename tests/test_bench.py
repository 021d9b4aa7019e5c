"""The benchmark's comparison with a release: what it says, and that a missing release only skips it."""

import pytest

from bench.release import NoReleaseError, unpack
from bench.report import publish
from bench.results import MeasuredRow, Results, Timing


def test_a_release_that_git_lacks_is_named(tmp_path):
    with pytest.raises(NoReleaseError, match="0123abc"):
        unpack(tmp_path, "0123abc", tmp_path / "release")


def test_the_report_marks_what_is_slower_and_leaves_out_what_is_level(tmp_path):
    pairs = {"worse": Timing(0.5), "level": Timing(1.05), "better": Timing(timeout=60), "broken": Timing(error="no")}
    rows = [MeasuredRow(name, [{"exactwave": Timing(1.0), "release": then}]) for name, then in pairs.items()]
    Results("a machine", tables={"release": rows}, release="0123abc").save(tmp_path / "results.json")
    page = tmp_path / "page.md"
    page.write_text("<!-- bench: release -->\nold\n<!-- end -->\n")
    publish(Results.load(tmp_path / "results.json"), page)
    text = page.read_text("utf-8")
    assert "release 0123abc, 1 are faster, 1 are slower, and 1 are within" in text and "| level" not in text
    assert "| worse | 1.0 s | 500 ms | **0.50×** |" in text and "| better | 1.0 s | > 60 s | > 60× |" in text
    assert "| broken | 1.0 s | failed |" in text
    publish(Results("a machine"), page)
    assert "not at hand" in page.read_text("utf-8")
