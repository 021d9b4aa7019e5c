"""Values, moments, connection coefficients and Hölder bounds, against splines, the cascade and PyWavelets."""

import csv
import json
import sys
from fractions import Fraction
from math import comb, factorial, log2

import mpmath
import numpy as np
import pytest
import pywt

from exactwave import (
    Bank,
    ImpossibleError,
    InputError,
    LaurentMatrix,
    LimitError,
    Number,
    Refinable,
    complete,
    family,
    limits,
    refinable,
    sqrt,
    verify,
    z,
)
from filterbank import EnclosedNumber
from filterbank._internal import box, rows_of

FOUR_POINT = "(-z^3 + 9*z + 16 + 9/z - z^-3)/32"
POINTS = [Fraction(text) for text in ("1", "1/2", "4/3", "7/5", "23/12", "19/7", "1/1024", "-1/3", "50")]
HERMITE = LaurentMatrix([["(1+z)^2/4/z", "3/8*(1/z-z)"], ["(z-1/z)/16", "(-1/z+4-z)/16"]])


def spline(order, x, derivative=0):
    power = order - 1 - derivative
    terms = ((-1) ** k * comb(order, k) * (x - k) ** power for k in range(order + 1) if x > k)
    return Fraction(sum(terms)) / factorial(power)


@pytest.mark.parametrize(("order", "dilation", "shift"), [(2, 2, 0), (4, 2, -2), (3, 3, -1), (5, 4, 2), (3, 5, 0)])
def test_splines_in_closed_form(order, dilation, shift):
    phi, start = refinable((box(dilation) ** order).shift(shift), dilation=dilation), Fraction(shift, dilation - 1)
    for x in POINTS:
        for derivative in range(order - (x.denominator == 1)):
            assert phi.value(x + start, derivative) == spline(order, x, derivative)
    assert phi.moment(1) == start + Fraction(order, 2)
    for n in range(2 * order - 1):
        assert phi.connection(n) == {k: spline(2 * order, Fraction(k + order), n) for k in range(1 - order, order)}


def test_a_function_with_unstable_shifts_has_its_own_values():
    phi = refinable("((1+z^3)/2)^3")
    for x in POINTS:
        assert (phi.value(x), phi.value(x, 1)) == (spline(3, x / 3) / 3, spline(3, x / 3, 1) / 9)
    assert phi.connection(2) == {k: spline(6, Fraction(k, 3) + 3, 2) / 27 for k in range(-8, 9)}
    assert phi.holder().lower <= 2 <= phi.holder().upper


def test_a_spline_has_values_between_its_jumps():
    haar = refinable("haar")
    assert [haar.wavelet_value(x) for x in ("1/3", "2/3", "5")] == [1, -1, 0]
    assert haar.value("1/2", 3) == 0 and refinable("(1+z^3)/2").value(1) == Fraction(1, 3)
    for question in (lambda: haar.value(0), lambda: haar.wavelet_value("1/2"), lambda: haar.value(1, 1)):
        with pytest.raises(ImpossibleError, match="jumps"):
            question()


def cascade(bank, x, levels):
    """φ(x) by the digits of x, from a box: the error falls like d^(-α·levels)."""
    d, a = bank.dilation, bank.lowpass
    taps = {
        k: mpmath.mpc(t.real.mid().str(60, radius=False), t.imag.mid().str(60, radius=False))
        for k, t in enumerate(a.balls(200), a.low)
    }
    weights = {0: mpmath.mpf(1)}  # φ(x) = Σ weights[k]·φ(y + k)
    for _ in range(levels):
        whole, x = divmod(x * d, 1)
        new = {}
        for k, weight in weights.items():
            for power, tap in taps.items():
                if a.low / (d - 1) - 1 < (place := d * k + whole - power) < a.high / (d - 1):
                    new[place] = new.get(place, 0) + d * tap * weight
        weights = new
    return weights.get(0, 0)


@pytest.mark.parametrize("name", ["db3", "cdb3", "db3-d3", "coif1", "db10", "bior4.4"])
@pytest.mark.parametrize("x", ["1/3", "9/14", "0.123456789012"])
def test_values_agree_with_the_cascade(name, x):
    phi = refinable(name)
    with mpmath.workdps(50):
        expected = complex(cascade(phi.bank, Fraction(x), 70))
    assert complex(phi.value(x)) == pytest.approx(expected, rel=1e-14, abs=1e-17)


@pytest.mark.parametrize("name", ["db4", "sym10", "coif3"])
def test_grids_agree_with_pywavelets(name):
    phi, (scaling, wavelet, x) = refinable(name, digits=17), pywt.Wavelet(name).wavefun(level=14)
    for index, expected in ((None, scaling), (1, wavelet)):
        values = [float(value) for value in phi.grid(4, index).values()]
        assert values == pytest.approx(np.interp(np.arange(len(values)) / 4, x, expected), abs=0.01)


def test_exact_and_enclosed_numbers_have_the_same_digits():
    exact, enclosed = refinable("db4"), refinable(family("db4", exact=False))
    questions = [
        lambda phi: phi.value("22/7"),
        lambda phi: phi.value("1/3", 1),
        lambda phi: phi.wavelet_value("13/5", 1, 1),
        lambda phi: phi.moment(7),
    ]
    for question in questions:
        number, ball = question(exact), question(enclosed)
        assert isinstance(number, Number) and isinstance(ball, EnclosedNumber)
        assert number.decimal(60) == ball.decimal(60) and float(number) == float(ball)
    assert enclosed.connection(2) == exact.connection(2)
    balls = refinable(family("coif2", exact=False)).connection(1)
    assert {k: x.decimal(40) for k, x in refinable("coif2").connection(1).items()} == {
        k: x.decimal(40) for k, x in balls.items()
    }


def test_the_first_digits_of_a_long_period_give_the_exact_value():
    x = Fraction(1000, 1019)  # the period is 1018
    with limits(digits=1000):
        enclosed = refinable("db2").value(x)
    assert isinstance(enclosed, EnclosedNumber) and enclosed.decimal(40) == refinable("db2").value(x).decimal(40)


def test_a_ball_round_zero_is_written_as_a_bound():
    moment = refinable("coif3").moment(2)
    assert moment.decimal(20).startswith("0e-") and float(moment) == 0 and Number(moment.decimal(20)) == 0


def test_hermite_cubics_in_closed_form():
    phi, t = refinable(HERMITE), Fraction(2, 7)
    assert phi.value(t) == ((1 - t) ** 2 * (1 + 2 * t), t * (1 - t) ** 2)
    assert phi.value(t, 1) == (6 * t * (t - 1), (1 - t) * (1 - 3 * t))
    assert phi.moments(2) == [(1, 0), (0, Fraction(1, 15)), (Fraction(2, 15), 0)]
    assert [phi.value(t, n) for n in (2, 3, 4)] == [(12 * t - 6, 6 * t - 4), (12, 6), (0, 0)]
    assert phi.value(0, 1) == (0, 1)
    with pytest.raises(ImpossibleError, match="order 2 jumps"):
        phi.value(0, 3)


def test_legendre_pieces_have_values_between_their_jumps():
    lowpass = [["(1+z)/2", 0, 0], ["sqrt(3)/4*(z-1)", "(1+z)/4", 0], [0, "sqrt(15)/8*(z-1)", "(1+z)/8"]]
    phi, t = refinable(LaurentMatrix(lowpass) * z**-2), Fraction(3, 7)
    assert phi.value(t - 2) == (1, sqrt(3) * (2 * t - 1), sqrt(5) * (6 * t * t - 6 * t + 1))
    assert phi.value(t - 2, 1) == (0, 2 * sqrt(3), sqrt(5) * (12 * t - 6)) and phi.value(t) == (0, 0, 0)
    for question in (lambda: phi.value(-2), lambda: phi.value(-1), lambda: phi.wavelet_value("-3/2")):
        with pytest.raises(ImpossibleError, match="it jumps"):
            question()


def test_a_ball_round_zero_is_not_called_a_jump():
    with limits(frame_degree=1):
        phi = refinable(complete("((1+z)/2)^6"))
    index, centre = next(
        (k, Fraction(kind.power + 6, 4)) for k, kind in enumerate(phi.bank.certificate.symmetry) if kind.sign < 0
    )
    with pytest.raises(LimitError, match="cannot show"):  # this derivative is even about the centre
        phi.wavelet_value(centre, index, 5)
    with pytest.raises(ImpossibleError, match="jumps"):
        phi.wavelet_value(centre + Fraction(1, 2), index, 5)


def test_multiwavelets_meet_their_equations():
    bank, x = family("ghm"), Fraction(3, 5)
    phi = refinable(bank)
    assert phi.value(1) == (0, sqrt(3)) and phi.moment(0) == (sqrt(6) / 3, sqrt(3) / 3)
    for value, found in zip(bank.primal, (phi.value(x), phi.wavelet_value(x))):
        sums = [
            sum(2 * tap * phi.value(2 * x - k)[j] for j, entry in enumerate(row) for k, tap in entry.terms().items())
            for row in rows_of(value)
        ]
        assert tuple(sums) == found


def test_connection_coefficients():
    twelfth = Fraction(1, 12)
    assert refinable("db2").connection(1) == {-2: -twelfth, -1: 8 * twelfth, 0: 0, 1: -8 * twelfth, 2: twelfth}
    assert refinable("cdb3").connection(2) == refinable("db3").connection(2)
    for n in (1, 4):  # they differentiate polynomials
        table = refinable("sym12").connection(n)
        assert sum(value * (-shift) ** n for shift, value in table.items()) == factorial(n)


@pytest.mark.parametrize(
    ("source", "question"),
    [
        ("db2", lambda phi: phi.value(1, 1)),
        ("db2", lambda phi: phi.connection(2)),
        ("db5", lambda phi: phi.value(1, 2)),
        ("db10", lambda phi: phi.wavelet_value(1, 1, 4)),
        (FOUR_POINT, lambda phi: phi.value(1, 2)),
        ("rbio2.2", lambda phi: phi.value(1)),
        ("rbio3.1", lambda phi: phi.connection(0)),
        ("haar", lambda phi: phi.connection(1)),
        ("db2", lambda phi: phi.connection(1, 1, 0)),
        ("rbio2.2", lambda phi: phi.sample([0.5])),
        ("ghm", lambda phi: phi.value(1, 1)),
    ],
)
def test_a_function_that_is_too_rough_says_so(source, question):
    with pytest.raises(ImpossibleError, match="not smooth enough"):
        question(refinable(source))


@pytest.mark.parametrize(
    ("source", "exponent"),
    [
        ("db2", 2 - log2(1 + 3**0.5)),
        ("db3", 1.0878339263),
        ("db6", 2.189139278),
        ("db9", 3.0736148807),
        (FOUR_POINT, 2),
        ("pseudo3.3", 2.8300749986),
        ("bspline3-d3", 2),
        ("ghm", 1),
    ],
)
def test_hoelder_exponents(source, exponent):
    lower, upper = refinable(source).holder()
    assert lower <= exponent <= upper < lower + 1e-6


def test_wider_bounds_without_time_or_scipy(monkeypatch):
    lower, upper = refinable("db6").holder(seconds=0)
    assert lower < 2.189139278 < upper < lower + 0.51
    monkeypatch.setattr("filterbank._functions.holder._TREE_WORK", 200_000)
    monkeypatch.setitem(sys.modules, "scipy.optimize", None)
    assert refinable("db3").value(1, 1) == Number("19/4 - 5*sqrt(10)/4 + sqrt(5 + 2*sqrt(10))/4")
    lower, upper = refinable("db3").holder()
    assert lower < 1.0878339263 < upper < lower + 1e-3


def test_an_unstable_matrix_low_pass_is_not_called_rough():
    with pytest.raises(LimitError, match="could not be shown"):
        refinable(family("ghm").lowpass.map(lambda p: p.upsample(3))).value(1)


def test_a_low_pass_alone_is_completed_for_its_wavelets():
    alone, whole = refinable("((1+z)/2)^3"), refinable(complete("((1+z)/2)^3"))
    assert alone.wavelet_value("2/3", 2) == whole.wavelet_value("2/3", 2) != 0 and "complete" in alone.notes[-1]


@pytest.mark.parametrize(
    "question",
    [
        lambda phi: phi.value("sqrt(2)"),
        lambda phi: phi.value(0.5),
        lambda phi: phi.value(1, -1),
        lambda phi: phi.wavelet_value(1, 0),
        lambda phi: phi.wavelet_value(1, 2),
        lambda phi: phi.moment(1.5),
        lambda phi: phi.grid(0),
        lambda phi: phi.holder(float("nan")),
        lambda phi: refinable("ghm").connection(1),
        lambda phi: phi.connection(0, 1),
        lambda phi: phi.connection(0, 1, -1),
        lambda phi: phi.value([1, 2]),
        lambda phi: phi.sample("1/2"),
        lambda phi: phi.sample([1j]),
        lambda phi: phi.sample(None),
        lambda phi: phi.sample([[1], [2, 3]]),
        lambda phi: phi.wavelet_value(1, None),
        lambda phi: Refinable("db2"),
    ],
)
def test_bad_questions(question):
    with pytest.raises(InputError):
        question(refinable("db2"))


def test_a_low_pass_without_one_function_is_refused():
    with pytest.raises(ImpossibleError, match="more than once"):
        refinable(Bank([LaurentMatrix.diagonal([(1 + z) / 2] * 2)]))


@pytest.mark.parametrize("scale", [{}, {"scale": ["1.149604399", "0.8698644516"]}])
def test_rounded_lifting_steps_are_sent_to_repair(scale):
    filters = ["-1.586134342*(1+z)", "-0.05298011857*(1+1/z)", "0.8829110755*(1+z)", "0.4435068520*(1+1/z)"]
    steps = [{"kind": kind, "filter": text} for kind, text in zip(["predict", "update"] * 2, filters)]
    source = {"schemes": [{"steps": steps, **scale}]}
    with pytest.raises(ImpossibleError, match=r"sum rule by -?\d\.\de-1\d; repair=True"):
        refinable(source)
    assert refinable(source, repair=True).value(1) == refinable("cdf97").value(1)
    certificate = verify(source)  # the digits' own dual φ is not in L², which says nothing of the 9/7 pair
    assert certificate and (certificate.system, certificate.dual.stable_shifts) == (None, None)


def test_a_long_sum_of_taps_is_given_as_a_short_figure():
    with pytest.raises(ImpossibleError, match=r"off by about 1\.0e-40$"):
        Refinable(Bank([box(2) + Fraction(1, 10**40)]))


def test_the_command(run, tmp_path):
    facts = json.loads(
        run("function", "db2", "--at", "1/2", "--moments", 1, "--connection", 1, "--holder", "--json").out
    )
    assert Number(facts["value"]) == (2 + sqrt(3)) / 4 and Number(facts["moments"][1]) == (3 - sqrt(3)) / 2
    assert facts["connection"]["1"] == "-2/3" and facts["holder"] == {"lower": 0.550015686, "upper": 0.550015687}
    assert all(hasattr(refinable("db2"), key) for key in facts)
    assert "0.9330127018922193233818616\n" in run("function", "db2", "--at", "0.5", "--digits", 25).out
    assert run("function", "ghm", "--grid", 2, "-o", "grid.csv").status == 0
    rows = list(csv.reader((tmp_path / "grid.csv").read_text().splitlines()))
    assert run("function", "db2", "--grid", 2, "-o", "grid.json").status == 0
    assert json.loads((tmp_path / "grid.json").read_text())["grid"]["3/2"] == "0"
    assert rows[0] == ["x", "phi[1]", "phi[2]"] and rows[3] == ["1", "0", "1.7320508075688773"]


def test_the_command_s_refusals(run):
    table = "0.48296291 0.83651630 0.22414387 -0.12940952"
    assert run("function", "db2", "--at", 1, "--derivative", 1).status == 1
    assert run("function", table, "--at", 1).status == 1
    assert "1.366025404" in run("function", table, "--at", 1, "--repair").out
    for flags in (["--derivative", 1], ["--at", 1, "--at", 2], ["--grid", 4, "--holder"], ["--seconds", 1]):
        assert run("function", "db2", *flags).status == 2
