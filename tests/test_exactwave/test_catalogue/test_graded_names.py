"""Alpert's multiwavelets and the interpolatory banks, against their definitions in SymPy."""

import pytest
import sympy

from exactwave import InputError, Number, family, refinable


@pytest.mark.parametrize("order", [1, 2, 4])
def test_alpert_has_legendre_polynomials_and_graded_moments(order):
    bank, x = family(f"alpert{order}"), sympy.Symbol("x")
    assert bank.certificate.kind == "orthogonal" and bank.multiplicity == order
    legendre = [sympy.sqrt(2 * i + 1) * sympy.legendre(i, 2 * x - 1) for i in range(order)]
    if order > 1:
        assert refinable(bank).value("2/7") == tuple(Number(str(p.subs(x, sympy.Rational(2, 7)))) for p in legendre)
    rows = bank.highpass[0].rows if order > 1 else [bank.highpass]
    for j, row in enumerate(rows):

        def moment(n, row=row):
            halves = (sum(sympy.sympify(b[g]) * p for b, p in zip(row, legendre)) * ((x + g) / 2) ** n for g in (0, 1))
            return sympy.expand(sum(halves)).as_poly(x).integrate().eval(1).expand()

        assert [moment(n) for n in range(order + j)] == [0] * (order + j) and moment(order + j) > 0


@pytest.mark.parametrize("points", [2, 4, 8])
def test_dd_predicts_a_midpoint_by_lagrange_s_formula(points):
    bank, nodes = family(f"dd{points}"), range(1 - points, points, 2)
    weights = {k: sympy.prod(sympy.Rational(j, j - k) for j in nodes if j != k) for k in nodes}
    assert (2 * bank.lowpass).terms() == {0: 1} | {k: Number(str(weight)) for k, weight in weights.items()}
    assert bank.dual[0] == 1 and bank.certificate.kind == "biorthogonal" and bank.certificate.sum_rules == points


def test_dd_needs_an_even_number():
    with pytest.raises(InputError, match="even"):
        family("dd3")
