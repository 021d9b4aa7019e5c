"""Published steps, and what `lift` prints, as sources."""

# ruff: noqa: E501

import json

import pytest

from exactwave import ImpossibleError, InputError, Number, family, lift, load, refinable, show, verify, z
from exactwave._writing.files import to_json

NINE_DIGITS = """
# JPEG 2000
d[n] += -1.586134342*(s[n] + s[n+1])
s[n] -= 0.052980118 (d[n-1] + d[n]);  d += 0.882911075*(1 + z)*s
update s += (0.443506852*(1 + 1/z)) d   // the last step
s /= 1.230174105
d *= 1.230174105
"""


def fidelity(second):
    update = [f"{tap}/256" for tap in (-8, 21, -46, 161, 161, -46, 21, -8)]
    predict = [f"{-tap}/256" for tap in (-2, second, -25, 81, 81, -25, 10, -2)]
    return {"schemes": [{"steps": [{"kind": "update", "filter": update}, {"kind": "predict", "filter": predict}]}]}


@pytest.mark.parametrize("scale", [None, ["sqrt(2)", "sqrt(2)/2"], ["1", "1/2"], [3, 5]])
def test_steps_alone_stand_for_their_bank_at_any_scale(scale):
    steps = [{"kind": "predict", "filter": "-(1+z)/2"}, {"kind": "update", "filter": [0.25, 0.25], "start": -1}]
    source = json.dumps({"schemes": [{"steps": steps, "scale": scale}]})
    assert verify(source).bank == family("cdf53") and show(source, "pywt") == show("cdf53", "pywt")
    assert lift(source)[0].steps == lift("cdf53")[0].steps


@pytest.mark.parametrize(
    "text",
    [
        "d[n] = d[n] - (s[n] + s[n+1])/2\ns[n] = s[n] + (d[n-1] + d[n])/4",
        "d[n] = d[n] - floor((s[n] + s[n+1])/2); s[n] = s[n] - floor(-(d[n-1] + d[n])/4 + 1/2)",
        "d[i] -= (s[i] + s[i+1]) >> 1;  /* predict */\ns[i] = s[i] + ((d[i-1] + d[i] + 2) >> 2);",
        "odd[k] -= (even[k] + even[k+1]) // 2\neven[k] += (odd[k-1] + odd[k] + 2) // 4  # update",
        "y(2n+1) = x(2n+1) − ⌊(x(2n) + x(2n+2))/2⌋\ny(2n) = x(2n) + ⌊(y(2n−1) + y(2n+1) + 2)/4⌋",
        "s0[n] = x[2n]\nd0[n] = x[2n+1]\nd1[n-1] = d0[n-1] - (s0[n-1] + s0[n])/2\ns1[n] = s0[n] + (d1[n-1] + d1[n])/4",
        "#define ALPHA -0.5f\nconst double beta = ALPHA*ALPHA;\nd[n] += ALPHA*(s[n] + s[n+1]);\ns[n] += beta*(d[n-1] + d[n]);",
        "LeGall 5/3\nPredict: d[j] = d[j] - (s[j] + s[j+1])/2\nUpdate: s[j] = s[j] + (d[j-1] + d[j])/4",
        "1. d_n = d_n + a*(s_n + s_{n+1})\n2. s_n = s_n + b*(d_{n-1} + d_n)\nwhere a = -1/2, b = 1/4.",
        "const float a = -0.5f, b = 0.25f;\nx[i] += a*(x[i-1] + x[i+1]);\nx[i] += b*(x[i - 1] + x[i + 1]);",
        "#include <math.h>\nd[n] -= int((s[n] + s[n+1])/2)\ns[n] += floor((d[n-1] + d[n])/4)",
        "const int a = 2.7;\nd[n] -= (s[n] + s[n+1])/a;\ns[n] += 0.25d[n-1] + 0.25d[n];",
        "d[n] -= 4*(s[n] + s[n+1]) >> 3\ns[n] += (d[n-1] +\n  d[n] + (1 << 1)) >> 2",
        "Step 1: d[n] <- d[n] - (s[n] + s[n+1]) // 2**1\nStep 2: s[n] += b*(d[n-1] + d[n]) where b = 1/4",
        "d(n) = d(n) - 0.5d0*(s(n) + s(n+1)) ! predict\ns(n) = s(n) + ceil(3.2)*(d(n-1) + d(n))/16",
        "a = -1/2; d += a*(1 + z)*s\na = 1/4; s += a*(1 + 1/z)*d\ns[n] = sqrt(2)*s[n]; d[n] = d[n]/sqrt(2)",
    ],
)  # fmt: skip
def test_steps_as_books_and_programs_write_them(text):
    assert load(text)[0].steps == lift("cdf53")[0].steps
    assert ("without their rounding" in str(load(text).notes)) == any(x in text for x in ("floor", "⌊", ">>", "//"))


def test_steps_in_place_may_start_with_an_update():
    text = "x[i] += (x[i-1] + x[i+1])/2\nx[i] -= (x[i-1] + x[i+1])/4"
    assert (
        load(text)[0] == load("s += (1 + 1/z)/2*d; d -= (1 + z)/4*s")[0] and "even samples first" in load(text).notes[0]
    )


def test_a_slip_shows_as_a_leak():
    assert load(fidelity(10))[0].leak == 0 and "leak" not in str(verify(fidelity(10)).bank.notes)
    certificate = verify(fidelity(-10))
    assert certificate.perfect_reconstruction and load(fidelity(-10))[0].leak == Number("5/32")
    assert "leak 5/32 of it; if it should have a vanishing moment" in str(certificate.bank.notes)


def test_a_slip_in_the_last_update_shows_in_the_low_band():
    right, wrong = (verify(f"d -= (1 + z)/2*s; s += (1 + 1/z)/{k}*d").bank.notes for k in (4, 2))
    assert "vanishing moment" not in str(right) and "let -1 of the signal 1, -1, 1, ... into the low" in wrong[-1]


def test_an_error_keeps_the_note_on_the_leak():
    with pytest.raises(ImpossibleError, match="miss the first sum rule") as caught:
        refinable(NINE_DIGITS)
    assert "`repair` looks for the exact ones" in str(caught.value.__notes__)


def test_constants_of_twelve_bits_are_not_called_wrong():
    """VC-2's Daubechies 9/7."""
    steps = "d -= 6497*(1+z)/4096*s; s -= 217*(1+1/z)/4096*d; d += 3616*(1+z)/4096*s; s += 1817*(1+1/z)/4096*d"
    verdict = verify(steps)
    assert verdict.matches.name == "cdf97" and "to 12 bits would explain" in verdict.bank.notes[-1]


def test_rounded_constants_are_rounded_again_where_that_is_sure():
    assert lift(str(lift("db4", digits=9)), digits=5)[0] == lift("db4", digits=5)[0]
    for digits in (2, 4):  # 0.125 may have been 0.1249 or 0.1251
        with pytest.raises(ImpossibleError, match="do not tell"):
            lift({"exact": False, "digits": 3, "steps": [{"kind": "predict", "filter": "0.125"}]}, digits=digits)


def test_nine_digits_of_the_nine_seven():
    certificate = verify(NINE_DIGITS)
    assert "rounding of the constants would explain" in str(certificate.bank.notes)
    assert 1e-9 < certificate.to_dict()["matches"]["distance"] < 6e-9
    assert lift(NINE_DIGITS, repair=True)[0] == lift("cdf97")[0]
    assert lift(NINE_DIGITS, digits=3)[0].steps[0].filter == (1 + z) * Number("-1.59")
    assert lift(NINE_DIGITS, bits=8)[0].steps == lift("cdf97", bits=8)[0].steps


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("cdf97", {"jpeg2000_scale": True}),
        ("cdf97", {"jpeg2000_scale": True, "digits": 8, "mirror": True}),
        ("db3", {"all": True}),
        ("db3", {"all": True, "digits": 6}),
        ("db10", {}),
        ("cdb3", {"mirror": True}),
        ("bior3.3", {"mirror": True, "digits": 5}),
        ("cdf97", {"bits": 8, "mirror": True, "jpeg2000_scale": True}),
        ("db2", {"bits": 5, "constant_scale": True}),
    ],
)
def test_what_lift_writes_is_read_back(name, options):
    lifting = lift(name, **options)
    for source in (str(lifting), json.dumps(to_json(lifting))):
        again = load(source)
        assert (again.schemes, again.digits, again.name, again.notes) == (lifting.schemes, lifting.digits, name, ())
    assert verify(str(lifting)).perfect_reconstruction


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("d -= s\ns += d/2\nx = 3", "line 3: 'x = 3' is no lifting step"),
        ("s[n] += (d[n-1] + d[n] + 2)/4", "leave out the constant"),
        ("d[n] = d[n] - (s[n] + s[n+1]) >> 1", "put in brackets"),
        ("#define Q 1\nd[n] = d[n] - (s[n] + s[n+1]) >> Q;", "keep its own sample"),
        ("two = 2\nd[n] -= (s[n] + s[n+1]) // two", "a comment or a division"),
        ("bits_ = 2\nd[n] -= s[n] // (bits_*2)", "a comment or a"),
        ("d[n] -= (s[n] + s[n+1]) % 2", "a comment or an operation"),
        ("const double a = 5/2;\nd[n] -= a*s[n];", "truncates 5/2"),
        ("d[n] -= (s[n] + s[k+1])/2", "one letter"),
        ("d[n] -= (s(0) + s(1))/2", "index of 's'"),
        ("d[n] -= s[n] + s[n]*s[n] - s[n-1]*s[n+1]", "must be linear"),
        ("d[n] -= √(s[n])", "must be linear"),
        pytest.param("d += " + "-" * 5000 + "s", "nested too deeply", id="signs"),
        ("d[n] -= c(s[n] + s[n+1])", "'c' is not a number"),
        ("d[n] -= s[n] & 255", "'&' is not understood"),
        ("d[n] -= s[n]/2\n + s[n+1]/2", "line 2: .* no lifting step"),
        ("d += s\nscheme 1: s += d", "line 2: .* no lifting step"),
        ("Type: 'predict'\nCoefficients: [-0.5 -0.5]\nMaxOrder: 1", "MATLAB's print"),
        ("LS =\n {'d' }  {[ -1]}  {[ 0]}\n {'p' }  {[0.5]}  {[ 0]}", "MATLAB's print"),
        ("#define A -1.5\nx[i] += A*(x[i-1] + x[i+1]);", "does not say which samples"),
        ("d1[n] = d0[n] - s0[n]\ns1[n] = s0[n] + d0[n]/2", "not the latest value"),
        ("d[n] = 2*d[n] - s[n]", "keep its own sample"),
        ("d[n] -= floor(s[n] + 3)", "leave out the constant"),
        ("d[n] -= s[n]*s[n+1]", "must be linear"),
        ("d += (1 + z) d", "filter of s alone"),
        ("update d += (1) s", "marked update"),
        ("s *= 2; d += s", "after all steps"),
        ("d += s; d *= 0", "non-zero"),
        ("scheme 1: 4 multiplications", "cut short"),
        ("scheme 1, where none of these vanishes: t\n  predict  d += (1/t) s", "line 2: .*'t'"),
        ("d += (1/3) s\nbits 4", "no multiple of 2"),
        ({"steps": [{"kind": "predict", "filter": [1, 2, 1]}]}, r"steps\[0\]: .*give `start`"),
        ({"steps": [], "ends": "zero"}, "periodic or mirrored"),
        ({"schemes": [{"steps": [], "scale": ["1"]}]}, "two non-zero monomials"),
    ],
)
def test_bad_steps_are_refused(source, message):
    with pytest.raises(InputError, match=message):
        load(source)


def test_schemes_of_one_file_must_agree():
    with pytest.raises(ImpossibleError, match=r"schemes\[1\] does not multiply back"):
        load({"schemes": fidelity(10)["schemes"] + fidelity(-10)["schemes"]})


@pytest.mark.parametrize(("name", "digits"), [("db10", 17), ("sym4", 8), ("bior5.5", 12), ("cdf97", 10)])
def test_rounded_steps_are_repaired(name, digits):
    """Their small constants have many more places than the taps are good for."""
    text = str(lift(name, digits=digits))
    for source in (text, text.partition("\n")[2]):
        assert lift(source, digits=30, repair=True)[0] == lift(name, digits=30)[0]
