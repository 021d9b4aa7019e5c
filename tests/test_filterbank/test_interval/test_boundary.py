import json
import pickle

import mpmath as mp
import pytest

from exactwave import Number, boundary
from exactwave._cli import main
from numfield import ImpossibleError, InputError


def numbers(row):
    return [mp.mpmathify(x.decimal(60).replace("*i", "j")) for x in row]


def level_matrix(tables, length):
    """The low rows and then the high rows of one level, by the documented indexing."""
    h, half, matrix = numbers(tables.interior), len(tables.left.low), mp.zeros(length)
    g = [(-1) ** t * mp.conj(x) for t, x in enumerate(h[::-1])]
    for top, taps, band in ((0, h, "low"), (length // 2, g, "high")):
        for i in range(half, length // 2 - half):
            for t, x in enumerate(taps):
                matrix[top + i, 2 * i - half + 1 + t] = x
        for k in range(half):
            for j, x in enumerate(numbers(getattr(tables.left, band)[k])):
                matrix[top + k, j] = x
            for j, x in enumerate(numbers(getattr(tables.right, band)[k])):
                matrix[top + length // 2 - 1 - k, length - 1 - j] = x
    return matrix.conjugate()


@mp.workdps(60)
@pytest.mark.parametrize(
    "source, moments, exact",
    [
        ("haar", 1, True),
        ("db2", 2, True),
        ("coif1", 2, True),
        ("[-3,12,20,5]", 1, True),
        ("sym5", 5, False),
        ("cdb3", 3, True),
        ("cdb5", 5, False),
    ],
)
def test_the_tables_have_the_properties_that_define_them(source, moments, exact):
    tables = boundary(source)
    half = len(tables.interior) // 2
    assert tables.exact is exact
    for rows in (tables.left.low, tables.left.high, tables.right.low, tables.right.high):
        assert [len(row) for row in rows] == [half + 2 * k + 1 for k in range(half)]
    assert all(numbers(row)[-1] > 0 for row in tables.left.high + tables.right.high)
    fine, coarse = level_matrix(tables, 8 * half), level_matrix(tables, 4 * half)
    assert mp.norm(coarse * coarse.H - mp.eye(4 * half)) < 1e-55
    ends = {}
    for end in ("left", "right"):
        forward, inverse = (
            mp.matrix([*map(numbers, getattr(tables.precondition, k))]) for k in (end, end + "_inverse")
        )
        assert mp.norm(forward * inverse - mp.eye(half)) < 1e-50 and all(forward[k, k] > 0 for k in range(half))
        sizes = mp.svd(forward, compute_uv=False)
        assert getattr(tables.condition, end) == pytest.approx(float(max(sizes) / min(sizes)), rel=1e-7)
        ends[end] = forward
    for degree in range(moments):
        x = mp.matrix([(mp.mpf(m) / half) ** degree for m in range(8 * half)])
        x[:half, 0], x[7 * half :, 0] = ends["left"] * x[:half, 0], ends["right"] * x[7 * half :, 0]
        first = fine * x
        second = coarse * first[: 4 * half, 0]
        assert mp.norm(first[4 * half :, 0]) + mp.norm(second[2 * half :, 0]) < 1e-50


def test_exact_entries_read_back_and_their_rows_have_length_one():
    tables = boundary("db2")
    row = [Number(text) for text in tables.to_dict()["right"]["high"][1]]
    assert tuple(row) == tables.right.high[1] and sum(x * x for x in row) == 1
    assert pickle.loads(pickle.dumps(tables)) == tables


@mp.workdps(40)
def test_a_long_filter_keeps_its_last_rows_accurate():
    tables = pickle.loads(pickle.dumps(boundary("db16", 30)))
    low, high = ([mp.mpf(str(x)) for x in rows[-1]] for rows in (tables.right.low, tables.right.high))
    assert abs(mp.fdot(high, high) - 1) < 1e-29 and abs(mp.fdot(low, high)) < 1e-29


def test_the_command_prints_what_the_call_gives(capsys):
    assert main(["boundary", "sym4", "--digits", "12", "--json"]) == 0
    tables = boundary("sym4", 12)
    assert json.loads(capsys.readouterr().out) == tables.to_dict()
    assert all(hasattr(tables, key) for key in tables.to_dict()) and len(repr(tables)) < 200
    assert main(["boundary", "sym4", "--digits", "12"]) == 0
    assert capsys.readouterr().out == f"{tables}\n"


def test_rounded_taps_need_a_repair():
    table = "[0.482963, 0.836516, 0.224144, -0.129410]"
    with pytest.raises(ImpossibleError, match="repair"):
        boundary(table)
    assert boundary(table, repair=True) == boundary("db2")


@pytest.mark.parametrize(
    "source, error, reason",
    [("[1,2,1]", ImpossibleError, "not orthogonal"), ("cdf97", InputError, "dual"), ("ghm", InputError, "scalar")],
)
def test_other_banks_are_refused(source, error, reason):
    with pytest.raises(error, match=reason):
        boundary(source)
