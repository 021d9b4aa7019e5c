"""What a user of NumPy and PyWavelets tries first."""

import inspect
import pickle

import numpy as np
import pytest
import pywt

import exactwave as ew

TIERS = ["haar", "db4", "db10", "bior4.4", "bior6.8", "rbio3.5", "coif3"]


@pytest.mark.parametrize("name", TIERS)
def test_pywavelets_takes_a_bank(name):
    bank, theirs = ew.family(name), pywt.Wavelet(name)
    wavelet = pywt.Wavelet(filter_bank=bank)
    for key in ("dec_lo", "dec_hi", "rec_lo", "rec_hi"):
        assert getattr(wavelet, key) == getattr(bank, key) == pytest.approx(getattr(theirs, key), abs=1e-11)
    signal = np.random.default_rng(0).normal(size=128)
    assert abs(pywt.waverec(pywt.wavedec(signal, wavelet, level=2), wavelet) - signal).max() < 1e-14


def test_a_bank_has_all_that_ptwt_asks_of_a_wavelet():
    """Its protocol has these attributes, and it pads a signal by the wavelet's `len`."""
    bank, theirs = ew.family("bior2.2"), pywt.Wavelet("bior2.2")
    assert (bank.name, bank.dec_len, bank.rec_len, len(bank)) == ("bior2.2", theirs.dec_len, theirs.rec_len, 6)
    assert bank.filter_bank == (bank.dec_lo, bank.dec_hi, bank.rec_lo, bank.rec_hi)
    bank.dec_lo.clear()
    assert len(bank.dec_lo) == 6


@pytest.mark.parametrize("source", ["ghm", "bspline3", "[1, 1]"])
def test_other_banks_say_why_they_have_no_such_lists(source):
    bank = ew.load(source)
    assert bank
    with pytest.raises(ew.InputError, match="two scalar filters"):
        _ = bank.dec_lo


def test_arrays_of_a_source_and_of_a_filter():
    low, high = ew.to_numpy("cdf53")
    assert low.tolist() == [0.25, 0.5, 0.25] and len(high) == 5
    assert ew.to_numpy("cdf53", dual=True)[0].tolist() == [-0.125, 0.25, 0.75, 0.25, -0.125]
    assert [array.shape for array in ew.to_numpy("ghm")] == [(4, 2, 2)] * 2
    assert ew.to_numpy(ew.family("db10").lowpass).tolist() == ew.to_numpy("db10")[0].tolist()


def test_an_enclosed_filter_reads_as_an_exact_one():
    exact, enclosed = ew.family("db4", exact=True).highpass[0], ew.family("db4", exact=False).highpass[0]
    assert isinstance(enclosed, ew.EnclosedFilter)
    assert [tap.decimal(40) for tap in enclosed.coefficients()] == [tap.decimal(40) for tap in exact.coefficients()]
    assert [float(enclosed[k]) for k in range(-2, 10)] == [float(exact[k]) for k in range(-2, 10)]
    assert f"{enclosed[3]:.30f}" == f"{exact[3]:.30f}"
    with pytest.raises(TypeError):
        list(enclosed)


@pytest.mark.parametrize("name", ["db10", "bior2.4", "bspline3", "ghm"])
def test_the_response_is_the_fourier_series(name):
    bank, omega = ew.family(name), np.linspace(-3, 3, 6).reshape(2, 3)
    for dual, filters in ((False, bank.primal), (True, bank.analysis)):
        for row, value in zip(bank.response(omega, dual=dual), filters, strict=True):
            terms = enumerate(ew.to_numpy(value), value.support[0])
            assert abs(row - sum(np.multiply.outer(np.exp(-1j * k * omega), tap) for k, tap in terms)).max() < 1e-14
    assert bank.response(0.5).shape[:1] == (len(bank.primal),)


@pytest.mark.parametrize("name", ["db2", "db6", "db20", "ghm", "bior6.8"])
def test_a_bank_shows_itself_on_a_screen(name):
    bank = ew.family(name)
    for value in (bank, bank.lowpass, bank.certificate):
        assert len(repr(value)) < 1500 and repr(value).count("\n") < 24
    assert name in repr(bank) and name in str(bank) and len(str(bank)) < 8000
    assert len(bank._repr_latex_()) < 8000
    assert "sum rules" in str(bank.certificate) and "<th" in bank.certificate._repr_html_()


def test_a_long_bank_shows_its_first_tap():
    assert f"{pywt.Wavelet('db6').rec_lo[0] / 2**0.5:.6g}" in repr(ew.family("db6"))


def test_either_spelling_optimises():
    source = "((1+z+z^2)/3)^2"
    assert ew.complete(source, dilation=3, optimize=True) == ew.complete(source, dilation=3, optimise=True)
    assert ew.complete(source, dilation=3, optimize=True) != ew.complete(source, dilation=3)


def test_a_message_speaks_its_callers_language(run):
    with pytest.raises(ew.InputError, match=r"with dual=, .*complete\(SOURCE, dual_sum_rules=N\)"):
        ew.lift("[1, 2, 1]")
    assert "exactwave complete SOURCE --dual-sum-rules N" in run("lift", "[1, 2, 1]").err
    with pytest.raises(ew.LimitError, match=r"with limits\(taps=N\)"), ew.limits(taps=3):
        ew.load("1 + z^9")
    assert "with --limit taps=N" in run("show", "1 + z^9", "--limit", "taps=3").err


def test_notes_reach_a_caller_whose_result_has_none():
    notes = []
    assert "0.25000" in ew.show("[1, 2, 1]", "c", on_note=notes.append)
    assert notes == list(ew.load("[1, 2, 1]").notes) != []


def test_a_bound_is_rounded_outward(run):
    source = "(1+z^3)/2 * (5 + 2*z)/7"
    bound = ew.verify(source).sobolev
    printed = float(run("verify", source).out.split("at least ")[1].split()[0])
    assert printed <= bound < printed + 1e-4 and round(bound, 4) > bound


def test_no_command_gets_the_help(run):
    bare = run()
    assert bare.status == 0 and bare.out == run("--help").out
    assert "a low-pass sums to 1" in " ".join(bare.out.split())


def test_enclosed_taps_take_part_in_arithmetic():
    exact, enclosed = (ew.family("db3", exact=flag).lowpass for flag in (True, False))

    def formulas(a):
        return [a[0] * ew.sqrt(2), 1 - a[1] / 3, 2 / a[2] + a[3] ** 3, abs(a[3]) - (-a[0]), ew.sqrt(3) * a[5], a(2)]

    assert [x.decimal(40) for x in formulas(enclosed)] == [x.decimal(40) for x in formulas(exact)]
    assert sum(enclosed.coefficients() * 300).decimal(20) == "300.00000000000000000"
    assert enclosed[0] * 2.0 == 2 * float(exact[0]) and enclosed[0] == enclosed[0] != enclosed[1]
    assert max(enclosed.coefficients()) == enclosed[1] and -0.5 < enclosed[3] < 0
    assert f"{enclosed:.25f}" == f"{exact:.25f}"
    with pytest.raises(ew.LimitError, match="as far as enclosures can tell"):
        _ = sum(enclosed.coefficients()) < 1


@pytest.mark.parametrize(
    ("guess", "advice"),
    [
        (lambda bank: bank.vanishing_moments, r"bank\.certificate\.vanishing_moments"),
        (lambda bank: bank.wavefun(), r"refinable\(bank\)\.sample"),
        (lambda bank: pywt.wavedec(np.ones(8), bank), r"to_pywt\(bank\)"),
        (lambda bank: ew.lift(bank).steps, r"lifting\[0\]\.steps"),
        (lambda bank: bank.nothing, "no attribute 'nothing'$"),
    ],
)
def test_a_first_guess_is_told_the_way(guess, advice):
    with pytest.raises(AttributeError, match=advice):
        guess(ew.family("haar"))


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: ew.verify(object()), "source"),
        (lambda: ew.show("haar", format=3), "format"),
        (lambda: ew.complete("[1, 1]", frame="no"), "frame"),
        (lambda: ew.lift("haar", executor=4), "executor"),
        (lambda: ew.save("haar", 3), "path"),
        (lambda: ew.family("haar").response("pi"), "omega"),
        (lambda: ew.Bank(["1 + z"], theta=[None]), "theta"),
        (lambda: ew.Bank([[0.5, 0.5], [0.5, -0.5]]), r"primal\[0\].*load"),
        (lambda: ew.Certificate("haar"), "bank"),
        (lambda: ew.z.divide(0.5), "^divisor"),
        (lambda: ew.complete("[1, 2, 1]", vanishing_moments=np.ones(2)), "^vanishing_moments"),
        (lambda: ew.lift("haar", symbols=np.ones(2)), "^symbols"),
        (lambda: ew.lift("db2", branch=np.ones((2, 2))), "branch"),
        (lambda: ew.sqrt(2.0), "^value"),
        (lambda: ew.to_gmpy2(None), "^value"),
        (lambda: ew.to_sympy(None), "^value"),
        (lambda: ew.refinable("haar").grid("a"), "^density"),
        (lambda: ew.refinable("haar").grid(2, wavelet="a"), "^wavelet"),
        (lambda: ew.refinable("haar").value(None), "^x"),
        (lambda: ew.pseudospline(2, 1, kind=np.ones(2)), "kind"),
        (lambda: ew.wavedec([1, 2], "haar", level=np.ones(3)), "^level"),
        (lambda: ew.wavedec([1, 2], ew.lift("haar")[0], undecimated=np.ones(3)), "^undecimated"),
        (lambda: ew.to_sympy(ew.family("haar")), "value"),
    ],
)
def test_a_wrong_type_names_its_argument(call, name):
    with pytest.raises(ew.InputError, match=name):
        call()


def test_enclosed_results_survive_a_pickle():
    for value in (ew.boundary("db4"), ew.family("bior6.8").norms(2)):
        assert pickle.loads(pickle.dumps(value)) == value
    phi, slow = ew.refinable("coif3"), "0.123456789"
    numbers = [phi.value(1), phi.moment(6), phi.connection(1)[1], ew.refinable("db4").connection(0, 1, 0)[0, 1]]
    numbers.append(ew.refinable("ghm").value(slow)[0])
    assert all(isinstance(x, ew.EnclosedNumber) for x in numbers)
    assert [x.decimal(20) for x in pickle.loads(pickle.dumps(numbers))] == [x.decimal(20) for x in numbers]


def test_boundary_advises_its_own_argument_for_rounded_taps():
    with pytest.raises(ew.ImpossibleError, match="repair=True"):
        ew.boundary(pywt.Wavelet("db2"))
    assert ew.boundary(pywt.Wavelet("db2"), repair=True) == ew.boundary("db2")


def test_advice_on_rounded_taps_names_no_command():
    with pytest.raises(ew.ImpossibleError, match=r"`repair\(\)` finds"):
        ew.refinable([0.48296, 0.83652, 0.22414, -0.12941])


@pytest.mark.parametrize("name", ["ghm", "bspline3", "bspline2-d3", "box1.1.1"])
def test_a_bank_that_pywavelets_cannot_hold_lacks_its_attributes(name):
    bank = ew.family(name)
    members = dict(inspect.getmembers(bank))
    assert members["primal"] == bank.primal
    assert not any(hasattr(bank, key) for key in ("dec_lo", "rec_hi", "dec_len", "filter_bank"))
    with pytest.raises(ew.InputError, match="PyWavelets' layout"):
        _ = bank.dec_lo


def test_a_band_assigned_through_an_index_is_never_lost():
    image = np.arange(64.0).reshape(8, 8) ** 2
    bands = ew.wavedec(image, "haar", axis=(0, 1))
    zeros = np.zeros((4, 4))
    for level in (bands[1], bands[1:][0]):
        with pytest.raises(TypeError, match=r"band\[\.\.\.\] = values"):
            level["ad"] = zeros
        with pytest.raises(TypeError, match="as_list"):
            level.update(ad=zeros)
    with pytest.raises(TypeError, match="as_list"):
        bands[0] = zeros
    listed, copied = bands.as_list(), pickle.loads(pickle.dumps(bands[1]))
    listed[1]["ad"] = copied["ad"] = zeros
    bands[1]["ad"] *= 0
    expected = pywt.waverecn([bands[0], copied], "haar", "periodization")
    assert not np.allclose(expected, image)
    assert np.allclose(ew.waverec(bands, "haar"), expected) and np.allclose(ew.waverec(listed, "haar"), expected)


@pytest.mark.parametrize(
    ("name", "options"),
    [("cdf53", {}), ("cdf53", {"jpeg2000_scale": True}), ("db2", {"bits": 4})],
)
def test_one_scheme_is_a_source_as_its_lifting_is(name, options):
    schemes = ew.lift(name, **options)
    alone, listed = ew.verify(schemes[0]), ew.verify(schemes)
    assert alone.bank.primal == listed.bank.primal and alone.bank.dual == listed.bank.dual
    assert (bool(alone), alone.tier, alone.leak) == (bool(listed), listed.tier, listed.leak)


def test_a_rounded_scheme_is_repaired_to_its_exact_bank():
    scheme = ew.lift("cdf97", digits=7)[0]
    assert ew.verify(scheme).matches.name == "cdf97"
    assert ew.repair(scheme).bank.lowpass == ew.family("cdf97").lowpass


def test_rounded_taps_print_as_decimals():
    text = str(ew.complete([1, 3, 3, 1], digits=5))
    assert "b1(z)  = 0.43301*z^3 - 0.43301*z^2" in text
    assert ew.load(text).highpass[0][3] == ew.Number("0.43301")
    assert "0.341506" in str(ew.load([0.482963, 0.836516, 0.224144, -0.129410]))


def test_a_transform_says_what_its_bank_lacks():
    with pytest.raises(ew.InputError, match="the bank is missing"):
        ew.waverec(ew.wavedec([1, 2], "haar"))
    with pytest.raises(ew.InputError, match=r"complete\(SOURCE\)"):
        ew.wavedec([1, 2], [1, 2, 1])
