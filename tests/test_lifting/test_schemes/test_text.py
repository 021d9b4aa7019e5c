"""How schemes show themselves, and how they refuse wrong arguments."""

import pytest

from exactwave import InputError, Laurent, Lifting, Scheme, family, lift, load
from lifting import Step, branch_scheme, euclidean_schemes, stable_scheme, symbolic_schemes

ONE = Laurent(1)
HAAR = Scheme((Step("predict", -ONE), Step("update", ONE / 2)), (ONE, ONE))
SYMBOLIC = "(1+t)/(2+2*t^2)*(1+t*z) + (1-t)/(2+2*t^2)*(z^3-t*z^2)"


@pytest.mark.parametrize(
    ("flags", "options"),
    [("db2 --all", {"all": True}), ("cdf97 --bits 6 --mirror", {"bits": 6, "mirror": True}), ("db6", {})],
)
def test_print_shows_what_the_command_does(flags, options, run):
    lifting, printed = lift(flags.split()[0], **options), run("lift", *flags.split()).out
    assert f"{lifting}\n" == printed and f"\n{lifting[0]}\n" in printed


def test_a_printed_scheme_reads_back():
    (scheme,) = lift("db2")
    assert load(str(scheme))[0] == scheme


def test_a_symbolic_scheme_prints_as_the_command_does(run):
    (scheme,) = lift(SYMBOLIC, symbols="t")
    assert f"{scheme}\n" == run("lift", SYMBOLIC, "--symbols", "t").out
    assert "t^2 + 1" in repr(scheme) and "t^2 + 1" in scheme._repr_html_()
    assert scheme.steps[0].filter._repr_latex_() == f"${scheme.steps[0].filter.latex()}$"


def test_long_schemes_and_long_lists_fit_a_screen():
    many_steps, long_constants, many = lift("db20"), lift(family("db5")), lift("db4", all=True)
    for value in (many_steps, many_steps[0], long_constants, many):
        lines = repr(value).splitlines()
        assert len(lines) <= 20 and max(map(len, lines)) <= 120 and len(value._repr_latex_()) < 3000
    assert f"{len(many_steps[0].steps) - 16} more steps" in repr(many_steps) and r"\vdots" in many_steps._repr_latex_()
    assert "(~ " in repr(long_constants) and "shown to 8 digits" in long_constants._repr_latex_()
    assert "36 lifting schemes" in repr(many) and "more}" in many._repr_latex_()


def test_a_notebook_gets_short_constants_exactly():
    assert r"s &\leftarrow s + \left(\frac{1}{2}\right) d" in HAAR._repr_latex_()


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: stable_scheme("db2"), "bank"),
        (lambda: stable_scheme(family("haar"), jpeg2000_scale="no"), "jpeg2000_scale"),
        (lambda: branch_scheme(family("haar"), 3), "options"),
        (lambda: list(euclidean_schemes(family("haar"), executor=2)), "executor"),
        (lambda: symbolic_schemes(3), "lowpass"),
        (lambda: Scheme([1], (ONE, ONE)), "steps"),
        (lambda: Scheme((Step("predict", "z"),), (ONE, ONE)), "filter"),
        (lambda: Scheme((), (1, 1)), "scale"),
        (lambda: Lifting(HAAR.analysis(), HAAR), "schemes"),
        (lambda: HAAR.emit(None), "language"),
        (lambda: HAAR.with_constant_scale(1), "forms"),
    ],
)
def test_a_wrong_type_is_refused_by_name(call, name):
    with pytest.raises(InputError, match=name):
        call()
