"""`complete --digits`, and what a terminal is shown."""

import json
import sys

import pytest

from exactwave import complete, load
from filterbank._internal import rounded_bank


@pytest.mark.parametrize("name", ["db2", "sym5", "coif2", "bior2.4", "bior5.5", "rbio5.5", "cdf97", "bspline10", "ghm"])
def test_digits_are_those_of_the_exact_bank(run, name):
    expected = rounded_bank(complete(name), 20)
    assert complete(name, digits=20) == expected and expected.decimal_places == 20
    table = json.loads(run("complete", name, "--digits", 20, "--json").out)
    assert table["decimal_places"] == 20 and load(table).primal == expected.primal


def test_digits_come_with_the_certificate_of_the_bank_itself(run):
    out = run("complete", "[1, 2, 1]", "--vanishing-moments", 2, "--digits", 4).out
    assert "theta(z) = -0.1667*z + 1.333 - 0.1667*z^-1" in out and "yes, certified exactly" in out
    assert run("complete", "haar", "--digits", 0).status == 2


def test_only_a_terminal_gets_long_filters_rounded(run, monkeypatch):
    whole = run("complete", "db6").out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    short = run("complete", "db6").out
    assert len(short) < 2000 < len(whole) and "0.078871216001450708" in short and "--json" in short
    assert "root(" in whole and "root(" in run("complete", "db6", "--json").out
    assert "rounded" not in run("complete", "db3").out + run("complete", "[1, 3, 3, 1]").out + whole


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        ("bspline4 --vanishing-moments 5", 1, "sum rules"),
        ("[1,2,1] --dual [1,2,1]", 1, "--frame"),
        ("[1,2,1] --frame", 0, "dual frames"),
        ("[1,1,1] --frame", 1, "no sum rule"),
        ("[1,2,1] --dual [1,4,6,4,1] --frame", 0, "dual frame"),
        ("pseudo3.3 --complex", 0, "vanishing moments       6, 3"),
    ],
)
def test_frame_flags(run, words, status, said):
    result = run("complete", *words.split())
    assert result.status == status and said in result.out + result.err


def test_a_rounded_lowpass_is_repaired_first(run):
    taps = "[0.48296291, 0.83651630, 0.22414387, -0.12940952]"
    assert run("complete", taps).status == 1 and "sqrt(3)" in run("complete", taps, "--repair").out
    assert complete(taps, repair=True, digits=30).primal == complete("db2", digits=30).primal
