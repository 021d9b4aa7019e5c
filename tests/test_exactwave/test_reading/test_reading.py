import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import pywt
from hypothesis import given
from hypothesis import strategies as st

from exactwave import (
    Bank,
    ExactwaveError,
    ImpossibleError,
    InputError,
    Laurent,
    LimitError,
    complete,
    family,
    lift,
    limits,
    load,
    sqrt,
    verify,
)

HAT = Laurent([1, 2, 1]) / 4
HAAR = {"name": "Haar é", "kind": "orthogonal", "primal": ["(1+z)/2", "(1-z)/2"]}
DB2 = "[0.4829629131, 0.8365163037, 0.2241438680, -0.1294095226]"


def from_file(tmp_path, data, **options):
    path = tmp_path / "input.txt"
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return load(path, **options)


@pytest.mark.parametrize(
    "text",
    [
        "[1, 2, 1]",
        "[1 2 1]/4",
        "h = 1/4*[1; 2; 1];",
        "{1/4, 1/2, 1/4}",
        "1, 2, 1",
        "0.25 0.5 0.25",
        '["1/4", "1/2", "1/4"]',
        "0.25\n0.5\n0.25\n",
        "The 3-tap hat\n\nlowpass\n# a comment\n0.25\n\n0.5 % the middle\n2.5e-1\n\n",
        "0,25\r\n0,5\r\n0,25\r\n",
        'h\n"0,25"\n"0,50"\n"0,25"',
        "sep=;\nk;tap\n0;0,25\n1;0,5\n2;0,25\n;\n",
        "k\th\n0\t1/4\n1\t1/2\n2\t1/4",
        "0,0.25,\n1,0.5,\n2,0.25,",
        "sqrt(2) / 4\nsqrt(2) / 2\nsqrt(2) / 4",
        "Hat filter\na(z) = (1 + 2z +\n z^2)/4",
        '{"Primal": [[0.25, 0.5, 0.25]], "DILATION": 2.0}',
        '{"primal": [0.1, 0.2, 0.1], "dual": null}',
        '{"primal": "(1+z)^2"}',
    ],
)
def test_a_lowpass_however_it_is_typed(text, tmp_path):
    assert from_file(tmp_path, text) == load(text) == Bank([HAT])


@pytest.mark.parametrize(
    "source",
    [
        [1, 2, 1],
        (Fraction(1, 4), "1/2", 0.25),
        np.array([1, 2, 1]),
        np.float32([0.25, 0.5, 0.25]),
        [Decimal("0.1"), Decimal("0.2"), Decimal("0.1")],
        HAT * 7,
        ["(1+z)^2"],
    ],
)
def test_a_lowpass_from_python_values(source):
    assert load(source).lowpass == HAT


def test_a_filter_a_column_and_where_taps_start(tmp_path):
    assert from_file(tmp_path, "low,high\n0.5,0.5\n0.5,-0.5") == family("haar")
    assert load("[1,2,1]", start=-1).lowpass == from_file(tmp_path, "k,h\n-1,1\n0,2\n1,1").lowpass == HAT.shift(-1)
    assert complete("[1,2,1]", "[-1,2,6,2,-1]") == complete(HAT, dual_sum_rules=2)
    assert load('{"primal": [0.1, 0.4, 0.4, 0.1]}').lowpass == Laurent([1, 4, 4, 1]) / 10


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(encoding, tmp_path):
    bank = from_file(tmp_path, json.dumps(HAAR, indent=1, ensure_ascii=False).replace("\n", "\r\n").encode(encoding))
    assert bank == family("haar") and bank.name == "Haar é"


@pytest.mark.parametrize("name", ["db2", "bior2.2", "ghm", "db2-d3"])
def test_other_conventions_are_rescaled_with_a_note(name):
    bank = family(name)
    for factor in (sqrt(bank.dilation), bank.dilation):
        for count in (1, None):
            sides = [[f * factor for f in side[:count]] for side in (bank.primal, bank.dual or ())]
            read = load({"primal": sides[0], "dual": sides[1], "dilation": bank.dilation})
            assert read.primal == bank.primal[:count] and read.certificate and f"sums to {factor}" in read.notes[0]


def test_a_wrong_bank_is_not_rescued_by_rescaling():
    assert not verify({"primal": ["3*(1+z)/2", "3*(1-z)/2"]})
    assert not verify({"primal": ["(1+z)/sqrt(2)", "(1-z)/2"]})
    assert verify({"primal": ["1+z", "1-z"], "dual": ["(1+z)/4", "(1-z)/4"]})


def test_rounded_decimals_never_pass_as_exact():
    assert "rounding to about 10 digits would explain it" in verify(DB2).failure
    for command in (complete, lift):
        with pytest.raises(ImpossibleError, match="catalogue's db2:"):
            command(DB2)
        with pytest.raises(ImpossibleError, match="catalogue's sym4 reversed"):
            command(np.array(pywt.Wavelet("sym4").dec_lo))
    with pytest.raises(ImpossibleError, match="give exact taps"):
        complete("[0.3333, 0.3333, 0.3333]", dilation=3)
    with pytest.raises(ImpossibleError, match=r"bior4\.4"):
        lift(pywt.Wavelet("bior4.4"))
    assert complete("[0.0625, 0.25, 0.375, 0.25, 0.0625]") == complete("(1+z)^4")


def test_the_error_of_pywavelets_own_tables_is_measured_exactly():
    wavelet = pywt.Wavelet("sym20")
    taps = [Fraction(tap) for tap in wavelet.rec_lo]
    expected = max(abs(sum(x * y for x, y in zip(taps, taps[lag:])) - (lag == 0)) for lag in range(0, 40, 2))
    certificate = verify(wavelet)
    assert certificate.perfect_reconstruction is False and abs(certificate.defect.amount) == expected
    assert "would explain it" in certificate.failure and "sym20" in certificate.bank.notes[-1]


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("daubechies4", "did you mean db4"),
        ("bior44", "did you mean bior4.4"),
        ("missing.json", "cannot read missing.json"),
        ('{"primel": ["1+z"]}', "did you mean 'primal'"),
        ('{"primal": ["1+z"], "dilatoin": 3}', "did you mean 'dilation'"),
        ('{"primal": ["1+z"], "kind": "orthonormal"}', "did you mean orthogonal"),
        ('{"primal": ["1+z"], "primal": ["1+z^3"]}', "given twice"),
        ('{"primal": ["1+z"], "format": "exactwave.bank/4"}', "newer"),
        ('{"primal": ["1+z",]}', "line 1, column"),
        ('{"primal": []}', "empty"),
        ('{"primal": [""]}', "empty"),
        ('{"primal": ["1+z", "z-z"]}', "zero filter"),
        ('{"primal": [[["1", "z"], ["1"]]]}', "ragged"),
        ('{"primal": [NaN, 1]}', "not a number"),
        ('{"primal": ["1+z"], "dilation": 2.5}', "whole number"),
        ('{"primal": ["1+z", "1/(1+z)"]}', r"primal\[1\]: z \+ 1 does not divide"),
        ("1-z", "sum to 0"),
        ("1,25\n2,5\n1,25", "may be a decimal or two columns"),
        ("0,25;1\n0.5;1", "one decimal mark"),
        ("0.25\n0.5x\n0.25", "line 2"),
        ("0.25,1\n,1\n0.25,1", "empty cell"),
        ("(1+z)/2\n-z/2", "may carry on"),
        ([1, float("nan")], "finite"),
    ],
)
def test_errors_name_the_cause(source, reason):
    with pytest.raises(InputError, match=reason):
        load(source)


def test_limits_on_files(tmp_path):
    with limits(file_bytes=10), pytest.raises(LimitError, match="file_bytes"):
        from_file(tmp_path, json.dumps(HAAR))
    with pytest.raises(LimitError, match="dilation"):
        load('{"primal": ["1+z"], "dilation": 1000000000}')
    with pytest.raises(LimitError, match="nesting"):
        from_file(tmp_path, "[" * 100_000)
    assert load('{"primal": [' + "9" * 5000 + ", 1]}").lowpass[1] == Fraction(1, 10**5000)


KEYS = st.sampled_from(
    [
        "primal",
        "dual",
        "dilation",
        "kind",
        "name",
        "format",
        "start",
        "schemes",
        "analysis",
        "steps",
        "scale",
        "filter",
        "exact",
        "digits",
        "decimal_places",
        "dec_lo",
    ]
)
LEAVES = st.sampled_from(
    ["(1+z)/2", "1-z", "z", "0", "1", "sqrt(2)", "tight", "predict", "swap", "", "exactwave.lifting/1"]
)
VALUES = st.recursive(
    LEAVES | st.integers(-3, 5) | st.floats() | st.booleans() | st.none(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=10,
)
STEPS = st.fixed_dictionaries(
    {"steps": st.lists(st.fixed_dictionaries({"kind": LEAVES, "filter": VALUES}), max_size=2), "scale": VALUES}
)
DOCUMENTS = (
    VALUES
    | st.builds(lambda primal, rest: rest | {"primal": primal}, VALUES, st.dictionaries(KEYS, VALUES, max_size=2))
    | st.fixed_dictionaries(
        {
            "analysis": st.just(["(1+z)/2", "1-z"]) | VALUES,
            "schemes": st.lists(STEPS, max_size=1),
            "exact": st.booleans(),
        }
    )
)
TABLES = st.lists(
    st.sampled_from(
        [
            *["0", "1", "2", "0.5", "0,5", "-1", "k", "h", "z", ",", ";", '"', "#", "[", "]", "(", ")", "dual"],
            "\n",
            "\n",
            "\t",
            " ",
        ]
    ),
    max_size=14,
).map("".join)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("z+" * 200_000 + "1", "taps"),
        ("1\n" * 200_000, "taps"),
        ("1," * 200_000, "taps"),
        ("1+" * 3_000_000, "operators"),
    ],
    ids=["sum", "column", "row", "operators"],
)
def test_huge_texts_are_refused_by_name(text, limit):
    with pytest.raises(LimitError, match=f"{limit}=N"):
        load(text + "+z" * (limit == "operators"))


@pytest.mark.parametrize(
    "text",
    [
        "highpass,lowpass,k\n-0.5,0.5,0\n0.5,0.5,1",
        "k,lowpass,highpass,Remarks\n0,0.5,-0.5,first tap\n1,0.5,0.5,checked",
        "```csv\n０.５,-0.5\n0.5,0.5\n```",
        '// Haar\n{"primal": ["(1+z)/2", "(z-1)/2"]}',
    ],
)
def test_columns_are_told_by_their_titles_and_wrappings_are_dropped(text):
    assert load(text).primal == (Laurent("(1+z)/2"), Laurent("(z-1)/2"))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("NaN\n0.5\n0.5", "line 1: NaN is not a number"),
        ("#DIV/0!\n0.5\n0.5", "line 1: #DIV/0! is not a number"),
        ("k,tap\n0,about 0.25\n1,0.5\n2,0.25", "line 2"),
        ("(0.125)\n0.25\n0.75", "may be a negative number"),
        ("k,lowpass,highpass\n0,0.5,\n1,0.5,", "'highpass' is empty"),
        ("index\n1\n2\n3", "no taps"),
        ('{"primal": ["1+z"],}', "a comma before the closing bracket"),
    ],
)
def test_a_bad_cell_is_never_taken_for_a_heading_or_a_tap(text, reason):
    with pytest.raises(InputError, match=reason):
        load(text)


def test_a_heading_that_may_be_a_tap_gets_a_note():
    assert load("about 0.25\n0.5\n0.5").notes == ("line 1, 'about 0.25', was read as a heading",)


@given(st.binary(max_size=12) | (DOCUMENTS.map(json.dumps) | TABLES).map(str.encode))
def test_fuzzing_gives_only_our_errors(tmp_path_factory, data):
    try:
        facts = verify(from_file(tmp_path_factory.getbasetemp(), data)).to_dict()
    except ExactwaveError:
        return
    assert json.loads(json.dumps(facts, allow_nan=False)) == facts
