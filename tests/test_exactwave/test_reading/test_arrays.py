import io
import pickle
import random
import re
import zipfile

import numpy as np
import openpyxl
import pytest
import pywt
import scipy.io
import sympy

from exactwave import ExactwaveError, InputError, Laurent, LimitError, family, limits, load, show

DB3, BIOR = pywt.Wavelet("db3"), pywt.Wavelet("bior2.4")
LOW, HIGH = np.array(DB3.rec_lo), np.array(DB3.rec_hi)
NAMED = dict(zip(("Lo_D", "Hi_D", "Lo_R", "Hi_R"), BIOR.filter_bank))


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_arrays_in_any_shape():
    for array in (LOW[:, None], LOW[None, :], LOW[None, None, :], np.c_[np.arange(6), LOW], [[x] for x in LOW]):
        assert load(array) == load(list(LOW))
    for array in (np.c_[LOW, HIGH], np.array([HIGH, LOW]), (LOW[:, None], HIGH[:, None]), {"g": HIGH, "h": LOW}):
        assert load(array) == load(DB3)
    for wavelet in (DB3, BIOR, pywt.Wavelet("rbio3.5"), pywt.Wavelet("haar")):
        bank = wavelet.filter_bank
        assert load(bank) == load(np.array(bank)) == load(wavelet)


def test_an_array_of_matrices_is_a_matrix_filter():
    lowpass = family("ghm").lowpass
    taps = [
        [[entry[k] for entry in row] for row in lowpass.rows] for k in range(lowpass.support[0], lowpass.support[1] + 1)
    ]
    assert load(taps, start=lowpass.support[0]).lowpass == lowpass


def test_sympy_matrices():
    x, y = sympy.symbols("x y")
    assert load(sympy.Matrix([1, 2, 1])).lowpass == Laurent([1, 2, 1]) / 4
    assert load(sympy.Matrix([[1 + x, 0], [0, 1 + x]]) / 2).multiplicity == 2
    for source in (sympy.Matrix([[x, 0], [0, y]]), sympy.Matrix([[x, 1, 1], [1, 1, 1]])):
        with pytest.raises(InputError):
            load(source)


def test_our_own_c_header_reads_back():
    assert load(show("bior2.2", format="c")) == family("bior2.2")


def test_numpy_files(tmp_path):
    np.save(tmp_path / "a.npy", np.c_[LOW, HIGH])
    np.savez_compressed(tmp_path / "b.npz", **NAMED, level=3)
    np.savez(tmp_path / "c.npz", LOW, HIGH)
    np.save(tmp_path / "d.npy", np.rec.fromarrays([HIGH, LOW], names="high,low"))
    assert load(tmp_path / "a.npy") == load(tmp_path / "c.npz") == load(tmp_path / "d.npy") == load(DB3)
    assert load(tmp_path / "b.npz") == load(BIOR) and "'level'" in load(tmp_path / "b.npz").notes[0]


@pytest.mark.parametrize("options", [{}, {"do_compression": True, "oned_as": "column"}, {"format": "4"}])
def test_matlab_files(tmp_path, options):
    scipy.io.savemat(tmp_path / "a.mat", NAMED | {"name": "bior2.4"}, **options)
    assert load(tmp_path / "a.mat") == load(BIOR)


def test_a_matlab_struct(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"w": NAMED})
    assert load(tmp_path / "a.mat") == load(BIOR)


def test_workbooks(tmp_path):
    rows = [[], [None, "The 5/3 pair"], [None, "k", "analysis", "synthesis"], [None, 0, 0.75, "=1/2"]]
    rows += [[None, "±1", "1/4", 0.25], [None, "±2", -0.125]]
    bank = load(workbook(tmp_path / "a.xlsx", rows))
    assert (bank.lowpass, bank.dual[0]) == (Laurent([1, 2, 1], -1) / 4, Laurent([-1, 2, 6, 2, -1], -2) / 8)
    assert load(workbook(tmp_path / "b.xlsx", [[1], [1]], [[1, -1]])) == family("haar")
    assert load(workbook(tmp_path / "s.xlsx", [["k", "h"], [0, 1], [1, 1], ["sum", "=SUM(B2:B3)"]])) == load([1, 1])
    with pytest.raises(InputError, match="line 2"):
        load(workbook(tmp_path / "c.xlsx", [[1], ["=A1*2"], [1]]))


def test_a_workbook_is_never_closed_up_or_guessed(tmp_path):
    with pytest.raises(InputError, match="line 2: there is an empty cell"):
        load(workbook(tmp_path / "a.xlsx", [[-1], [None], [9], [9], [None], [-1]]))
    for formula in ("=A3", "=-2^2"):
        with pytest.raises(InputError, match=r"line 1: the formula .* was never worked out"):
            load(workbook(tmp_path / "b.xlsx", [[formula], [2], [1]]))


def with_sheet(path, rows, string=""):
    """A workbook whose sheet has this XML, and one shared string."""
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    with zipfile.ZipFile(workbook(io.BytesIO(), [[1]])) as plain, zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/sharedStrings.xml", f'<sst xmlns="{space}"><si><t>{string}</t></si></sst>')
        for name in set(plain.namelist()) - {"xl/sharedStrings.xml"}:
            text = re.sub("<sheetData>.*</sheetData>", f"<sheetData>{rows}</sheetData>", plain.read(name).decode())
            part = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
            archive.writestr(name, text.replace("</Types>", part))
    return path


def test_a_small_workbook_cannot_stand_for_a_huge_text(tmp_path):
    shared = with_sheet(tmp_path / "a.xlsx", '<row><c t="s"><v>0</v></c></row>' * 500, "x" * 20_000)
    with pytest.raises(LimitError, match="cells and characters"):
        load(shared)
    with pytest.raises(LimitError, match="operations"):
        load(with_sheet(tmp_path / "b.xlsx", f"<row>{'<c/>' * 300_000}</row>"))


def test_arrays_saved_one_after_the_other(tmp_path):
    with open(tmp_path / "a.npy", "wb") as stream:
        np.save(stream, LOW)
        np.save(stream, HIGH)
    assert load(tmp_path / "a.npy") == load(DB3)


def test_a_mat_file_of_version_4_may_start_with_a_string(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"name": "db3 ", "h": LOW}, format="4")
    assert load(tmp_path / "a.mat") == load(LOW)


def test_nothing_is_unpickled(tmp_path, monkeypatch):
    np.savez(tmp_path / "a.npz", h=np.array([[1, 1], [1]], dtype=object))
    for name in ("load", "loads"):
        monkeypatch.setattr(pickle, name, lambda *_, **__: pytest.fail("unpickled"))
    with pytest.raises(InputError, match="pickled"):
        load(tmp_path / "a.npz")


def test_sizes_are_checked_before_unpacking(tmp_path):
    np.savez_compressed(tmp_path / "a.npz", np.zeros(50_000))
    scipy.io.savemat(tmp_path / "a.mat", {"h": np.zeros(50_000)}, do_compression=True)
    with zipfile.ZipFile(workbook(tmp_path / "a.xlsx", [[1, 1]]), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(200_000))
    for name in ("a.npz", "a.mat", "a.xlsx"):
        with limits(file_bytes=100_000), pytest.raises(LimitError, match="unpacks to"):
            load(tmp_path / name)
    with open(tmp_path / "a.npy", "wb") as stream:
        np.lib.format.write_array_header_1_0(stream, {"descr": "<f8", "fortran_order": False, "shape": (10**12,)})
    with pytest.raises(LimitError):
        load(tmp_path / "a.npy")


def test_a_mat_file_with_an_unknown_type_never_reaches_scipy(tmp_path):
    scipy.io.savemat(stream := io.BytesIO(), {"h": LOW})
    data = bytearray(stream.getvalue())
    data[-56] = 200  # the type of the numbers, on which SciPy would crash
    (tmp_path / "a.mat").write_bytes(data)
    with pytest.raises(InputError, match="damaged"):
        load(tmp_path / "a.mat")


def test_damaged_files_give_only_our_errors(tmp_path):
    rng, refused = random.Random(0), 0
    for save in (np.save, np.savez, lambda stream, array: scipy.io.savemat(stream, {"w": {"h": array, "n": "db3"}})):
        save(stream := io.BytesIO(), LOW)
        for _ in range(30):
            data = bytearray(stream.getvalue())
            data[rng.randrange(len(data))] = rng.randrange(256)
            (tmp_path / "a").write_bytes(data[: rng.choice([None, rng.randrange(len(data))])])
            try:
                load(tmp_path / "a")
            except ExactwaveError:
                refused += 1
    assert refused > 45
