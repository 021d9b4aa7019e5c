"""Public values as Python sees them: their texts and operators, and that a copy answers as its original does."""

import copy
import pickle
from contextlib import suppress

import pytest

import exactwave
from exactwave import Bank, ExactwaveError, Number, family, load, sqrt, verify, wavedec
from laurent import DilationMatrix, LaurentMatrix, WeightedMatrix, variables, z
from numfield import Polynomial, groebner

TYPO = "[0.48296, 0.83652, 0.28414, -0.12941]"
z1, z2 = variables(2)


def answers(value):
    """Give a value's texts, its public attributes and, if it is a source, what the commands make of it."""
    found = {"str": str(value), "repr": repr(value)}
    for name in dir(value):
        with suppress(AttributeError):
            if not name.startswith("_") and not callable(attribute := getattr(value, name)):
                found[name] = repr(attribute)
    if isinstance(value, exactwave.FilterBank | exactwave.Lifting):
        for command in (verify, exactwave.repair, exactwave.show):
            try:
                found[command.__name__] = str(command(value))
            except ExactwaveError as error:
                found[command.__name__] = str(error)
    return found


@pytest.mark.parametrize(
    "make",
    [
        lambda: load(TYPO),
        lambda: verify(TYPO),
        lambda: exactwave.repair(TYPO),
        lambda: family("cdf53").rounded(8).certificate.dual,
        lambda: exactwave.refinable("db2"),
        lambda: wavedec([1, 2, 3, 4], "db2"),
        lambda: load(exactwave.show(exactwave.lift("db2", digits=6), "json")),
        lambda: exactwave.lift("db2", bits=6)[0],
        lambda: exactwave.boundary("db2"),
    ],
)
def test_copies_and_pickles_answer_as_the_original_does_before_and_after_it_was_used(make):
    value = make()
    unused = pickle.loads(pickle.dumps(value))
    expected = answers(value)
    for other in (unused, copy.copy(value), pickle.loads(pickle.dumps(value))):
        assert answers(other) == expected


def test_short_texts():
    assert repr(exactwave.refinable("db2")) == "<Refinable: db2, on [0, 3]>"
    assert repr(exactwave.boundary("db2").left).startswith("<EdgeFilters: low: 2 rows, from 0.603333;")
    assert repr((1 + z1 + z2).symmetry()) == "<SymmetryGroup: a symmetry group of order 6 about (1/3, 1/3)>"
    assert WeightedMatrix.of(LaurentMatrix([["sqrt(2)*z"]])).to_strings() == [["sqrt(2)*z"]]
    assert "0.250  0.125\n    0.500  0.125" in str(load("0.25 + 0.5*z1 + 0.125*z2 + 0.125*z1*z2", dilation=2))


def test_a_repr_that_is_a_call_gives_the_value_back():
    for value in (DilationMatrix("quincunx"), groebner(["x^2 - 2", "y - x"], ["x", "y"])):
        again = eval(repr(value), {"DilationMatrix": DilationMatrix, "groebner": groebner})
        assert again == value and hash(again) == hash(value)


def test_formulas_for_a_notebook():
    assert ((1 + z)._repr_latex_(), (1 + z1 * z2)._repr_latex_()) == ("$z + 1$", "$z_{1} z_{2} + 1$")
    assert (1 - Polynomial("sqrt(2)*x^2 + y/3", ["x", "y"])).latex() == r"-\sqrt{2} x^{2} - \frac{y}{3} + 1"
    assert family("db10").lowpass.latex(3).endswith(r"+ 0.133\,z + 0.0189")


def test_small_operators():
    assert (+z, +z1, +sqrt(2)) == (z, z1, sqrt(2)) and DilationMatrix("quincunx")[1] == (1, -1)
    taps = family("db10").lowpass
    assert taps[0] <= taps[1] and not taps[0] >= taps[1] and len({taps[0], taps[0], taps[1]}) == 2
    assert len({wavedec(x, "haar") for x in ([1, 2], [1, 2], [1, 3])}) == 2
    basis = groebner(["x^2 - 2", "y - x"], ["x", "y"])
    assert basis.order == "degrevlex" and [(list(s), len(s)) for s in basis.solve()] == [(["x", "y"], 2)] * 2


def test_the_polynomial_of_a_root_may_be_divided_by_a_number_only():
    assert Number("root(x^3/2 - x/2 - 1/2, 1.3)") == Number("root(x^3 - x - 1, 1.3)")
    with pytest.raises(exactwave.InputError, match="cannot be divided by x"):
        Number("root(x^2/(x + 1) - 2, 1.4)")


def test_a_certificate_in_the_plane_spells_each_kind_of_symmetry():
    assert "12 symmetries, symmetric about (0, 0)" in str(verify("box1.1.1"))
    assert "in a hyperplane" in str(verify("(1 + z1)/2", dilation="quincunx"))
    assert "no symmetry" in str(Bank(["(1 + 2*z1 + 3*z2)/6"], dilation="quincunx").certificate)
