import pytest
from papers import MO_ZHUANG

from laurent import Laurent
from numfield import QQ, ImpossibleError, InputError, field_of, sqrt
from splitting import design, split_framelets

LOWPASS = [
    *MO_ZHUANG.values(),
    "(z^-1+2+z)/4",
    "(1+z)*(3+z+z^-1)/10",
    "(1+z)*(z+z^-1)/4",
    "((1+z)/2)^3",
    "((1+z)/2)^2*(1+(2*sqrt(2)-2)*(2-z-1/z)/4)",
    "(1+z^3)^2/4",
]


def check_theorem_2(bank):
    a = bank.lowpass
    assert len(bank.highpass) == 2
    assert sum(b * b.adjoint() for b in bank.primal) == 1
    assert sum(b * b.alternate().adjoint() for b in bank.primal) == 0
    for b in bank.highpass:
        assert b.symmetry() is not None and b.span <= a.span
        assert b.monic().field <= a.field and b[b.high] ** 2 in a.field


@pytest.mark.parametrize("shift", [0, 1, -6, 1001])
@pytest.mark.parametrize("text", LOWPASS)
def test_two_symmetric_framelets(text, shift):
    check_theorem_2(split_framelets(Laurent(text, shift)))


def test_the_papers_own_filters_come_out():
    assert split_framelets(MO_ZHUANG[1]).highpass[0] == Laurent("sqrt(15)/512*(3*z^5-22*z^3+45*z^2-45*z+22-3*z^-2)")
    assert split_framelets(MO_ZHUANG[3]).certificate.field == "Q(sqrt(231))"
    assert all(b.field is QQ for text in LOWPASS[5:7] for b in split_framelets(text).highpass)


@pytest.mark.parametrize(("number", "exponent"), [(1, 1.6785), (2, 1.8198), (3, 2.5395), (4, 2.1719)])
def test_sobolev_exponents(number, exponent):
    assert round(split_framelets(MO_ZHUANG[number]).certificate.sobolev, 4) == exponent


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("((1+z)/2)^4", r"residue z \+ 30 \+ z\^-1"),
        ("(1+z)*(1+3*z)/8", "no symmetry"),
        ("(1+z)*(2-z)*(2-1/z)/2", "frequency"),
    ],
)
def test_the_part_that_fails_is_named(text, reason):
    with pytest.raises(ImpossibleError, match=reason):
        split_framelets(text)


@pytest.mark.parametrize(
    ("arguments", "number", "radicand"),
    [((3, 3, 3), 1, 226), ((3, 3, 4), 2, 58), ((5, 3, 3), 3, 37), ((4, 3, 1, True), 4, -6)],
)
def test_design_finds_the_papers_filters(arguments, number, radicand):
    found = design(*arguments)
    assert Laurent(MO_ZHUANG[number]) in [bank.lowpass for bank in found]
    assert field_of(sqrt(radicand)) in [bank.lowpass.field for bank in found]
    exponents = [bank.certificate.sobolev for bank in found]
    assert exponents == sorted(exponents, reverse=True) and len({bank.lowpass for bank in found}) == len(found)
    for bank in found:
        check_theorem_2(bank)
        assert bank.certificate.sum_rules >= arguments[0] and min(bank.certificate.vanishing_moments) >= arguments[1]


def test_design_reports_free_parameters_and_empty_answers():
    assert design(3, 3, 4).notes == ("the shape with antisymmetric d with 6 taps leaves 1 free parameter",)
    assert len(design(4, 3, 1)) == 0
    with pytest.raises(InputError, match="sum_rules"):
        design(0, 1, 1)
