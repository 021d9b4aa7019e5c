"""Supports, samples and connection coefficients of three terms, against SciPy's splines and quadrature."""

import json
import pickle
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from scipy.interpolate import BSpline

from exactwave import Bank, ImpossibleError, LaurentMatrix, LimitError, Number, Refinable, family, refinable, z
from filterbank import EnclosedNumber
from filterbank._internal import box


def changed(lowpass, change, dilation=2):
    """The low-pass of the combination `change` of φ's shifts."""
    return change.map(lambda p: p.upsample(dilation)) @ lowpass @ change.inverse()


def test_the_support_of_ghm_is_the_same_in_any_basis():
    ghm = family("ghm").lowpass
    assert refinable("ghm").support == (0, 2)
    assert Refinable(Bank([changed(ghm, LaurentMatrix([[2, 1], [1, 1]]))])).support == (0, 2)
    assert Refinable(Bank([ghm.map(lambda p: p.reflect())])).support == (-2, 0)


@pytest.mark.parametrize("seed", range(6))
def test_the_support_of_combined_shifts(seed):
    random = Random(seed)
    d, order, power = random.choice([2, 3]), random.randint(1, 3), random.choice([-2, -1, 1, 2])
    a, start = (box(d) ** order).shift(1), Fraction(1, d - 1)
    # The vector (φ, 0) is mixed with its shift. The taps that meet its second entry reach further, and do nothing.
    lowpass = LaurentMatrix([[a, z**5 + z**-3], [0, (z**7 + z**-4) / 5]])
    mixed = changed(lowpass, LaurentMatrix([[1, 1], [1, 2]]) @ LaurentMatrix([[1, 0], [z**power, 1]]), d)
    assert Refinable(Bank([mixed], dilation=d)).support == (start + min(power, 0), start + order + max(power, 0))


def test_a_grid_has_the_limits_from_the_right(run):
    assert list(refinable("haar").grid(4).values()) == [1, 1, 1, 1, 0]
    assert list(refinable("haar").grid(2, 1).values()) == [1, -1, 0]
    assert list(refinable("bspline2").grid(1, derivative=1).values()) == [1, -1, 0]
    jumping, smooth = (run("function", name, "--grid", 4) for name in ("haar", "bspline2"))
    assert jumping.status == 0 and "from the right" in jumping.err and not smooth.err


def test_advice_on_a_wavelet_names_the_command_that_has_the_flag(run):
    result = run("function", "[1, -1, 3, 3, -1, 1]", "--at", 1, "--wavelet", 1)
    assert result.status == 1 and "exactwave complete SOURCE --vanishing-moments 1" in result.err


def test_a_copy_has_the_same_notes():
    phi = refinable("((1+z)/2)^3")
    phi.wavelet_value(1)
    assert pickle.loads(pickle.dumps(phi)).notes == phi.notes != ()


@pytest.mark.parametrize(("order", "dilation"), [(1, 2), (3, 2), (4, 3)])
def test_samples_of_splines(order, dilation):
    x = np.random.default_rng(order).uniform(-1, order + 1, (5, 40))
    spline = BSpline.basis_element(range(order + 1), extrapolate=False)
    phi = refinable(box(dilation) ** order, dilation=dilation)
    for n in range(order):
        assert phi.sample(x, derivative=n) == pytest.approx(np.nan_to_num(spline(x, n)), abs=1e-13)


@pytest.mark.parametrize("name", ["db2", "cdb3", "db3-d3", "db12", "ghm", "alpert3", "((1+z^3)/2)^2"])
@pytest.mark.parametrize("wavelet", [None, 1])
def test_samples_are_the_values(name, wavelet):
    phi = refinable(name)
    grid = phi.grid(8, wavelet)
    expected = np.array([np.array(value, complex) for value in grid.values()])
    assert phi.sample([float(x) for x in grid], wavelet=wavelet) == pytest.approx(expected, abs=1e-12)


def test_samples_at_awkward_floats():
    phi = refinable("db3")
    assert phi.sample(1.1).shape == () and phi.sample([]).shape == (0,)
    assert phi.sample(1.1) == pytest.approx(float(phi.value(Fraction(1.1))), abs=1e-14)
    values = phi.sample([np.nan, np.inf, -np.inf, -1e-320, 1e308])
    assert np.isnan(values[0]) and not values[1:].any()


@pytest.mark.parametrize(
    ("source", "dilation", "orders"),
    [
        ("bspline3", None, (1, 2, 0)),
        ("bspline2", None, (1, 1, 1)),
        (box(3) ** 3 * z, 3, (0, 1, 0)),
        ("((1+z^3)/2)^2", None, (0, 0, 1)),
        ("db3", None, (0, 1, 0)),
        ("cdb3", None, (0, 0, 0)),
        ("db4", None, (1, 0, 0)),
    ],
)
def test_three_terms_agree_with_quadrature(source, dilation, orders):
    phi, density = refinable(source, dilation=dilation), 1024
    low, high = map(float, phi.support)
    x = low + (np.arange(int(high - low) * density) + 0.5) / density
    f, g, h = (np.pad(phi.sample(x, derivative=n), len(x)) for n in orders)
    table = phi.connection(*orders)
    assert len(table) == 3 * (high - low) * (high - low - 1) + 1
    for (first, second), value in table.items():
        integral = (f * np.roll(g, first * density) * np.roll(h, second * density)).sum() / density
        assert complex(value) == pytest.approx(integral, abs=2e-4)


@pytest.mark.parametrize(("source", "order"), [("db3", 2), ("bspline3", 4), ("bspline2", 2)])
def test_three_terms_add_up_to_two(source, order):
    phi = refinable(source)
    three = phi.connection(order, 0, 0)
    assert phi.connection(order) == {k: sum(x for (j, _), x in three.items() if j == k) for k, _ in three}


def test_three_terms_are_refused_where_they_may_not_exist():
    with pytest.raises(ImpossibleError):
        refinable("haar").connection(0, 1, 0)
    with pytest.raises(LimitError, match="could not be shown"):
        refinable("db5").connection(2, 2, 2)


def test_three_terms_on_the_command_line(run):
    table = json.loads(run("function", "bspline2", "--connection", "0,1,0", "--json").out)["connection"]
    assert table["1,0"] == "1/3" and len(table) == 7
    assert "phi(x)*phi'(x - l)*phi(x - m)" in run("function", "bspline2", "--connection", "0,1,0").out
    assert run("function", "bspline2", "--connection", "0,1").status == 2


def test_digits_of_a_large_field_come_from_enclosures():
    bank = family("db6")
    value = refinable(bank, digits=17).value("1/2")
    assert isinstance(value, EnclosedNumber) and value.decimal(30) == refinable(bank).value("1/2").decimal(30)


def test_an_enclosed_number_formats_as_the_exact_one():
    exact, enclosed = (refinable(family("db4", exact=exact)).value(2) for exact in (True, False))
    for spec in (".30f", "12.5e", ".3g"):
        assert format(enclosed, spec) == format(exact, spec)
    assert Number(round(enclosed, 7)) == round(exact, 7) and round(enclosed) == round(exact)
