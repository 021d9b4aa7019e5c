import itertools
import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from exactwave import family
from laurent import Laurent, LaurentMatrix, z
from numfield import InputError, Number, identify, root_of, sqrt


def test_a_rational_is_formatted_as_the_float_that_equals_it():
    values = [0.0, 0.5, -2.5, 0.125, -1 / 1024, 1234567.875, 999999.5, 2.0**-30, 2.0**70, -0.0009765625]
    prefixes = ["", "+", " #", "z", "*^16", "015,", "016_", "<9", "x=+14", "09"]
    for value, prefix, places, kind in itertools.product(values, prefixes, ["", ".0", ".2", ".12"], "efgEG"):
        assert format(Number(Fraction(value)), prefix + places + kind) == format(value, prefix + places + kind)


def test_irrational_numbers_are_formatted_and_rounded_correctly():
    digits = str(math.isqrt(2 * 10**120))
    assert f"{sqrt(2):.30f}" == "1.414213562373095048801688724210" and f"{sqrt(2):.60e}"[2:40] == digits[1:39]
    assert f"{sqrt(2) / 4:.1%}|{sqrt(2):>9}|{sqrt(2)}|{sqrt(2):.3}" == "35.4%|  sqrt(2)|sqrt(2)|1.41"
    assert f"{sqrt(-3) / 2 - Fraction(1, 8):.2f}" == "-0.12+0.87j"
    assert round(sqrt(2), 3) == Fraction(1414, 1000) and round(-1000 * sqrt(2), -2) == -1400
    assert round(sqrt(Fraction(1, 4) + Fraction(1, 10**80))) == 1 and math.trunc(-sqrt(3)) == -1
    for value in (Fraction(5, 2), Fraction(-7, 2), Fraction(125, 1000)):
        assert (round(Number(value)), round(Number(value), 2)) == (round(value), round(value, 2))
    assert Laurent(f"{sqrt(2) * z - sqrt(-1) - 3 / z:.2f}") == Laurent("1.41*z - i - 3/z")
    for wrong in (lambda: f"{sqrt(2):d}", lambda: round(sqrt(-1)), lambda: round(sqrt(2), 0.5)):
        with pytest.raises(InputError):
            wrong()


def test_a_repr_fits_a_screen_and_str_reads_back():
    lowpass = family("db5").lowpass
    matrix = LaurentMatrix([[lowpass, 1]])
    assert repr(lowpass[0]).startswith("<Number ~ 0.11320949")
    assert "0.11320949" in repr(lowpass) and "0.11320949" in repr(matrix)
    for value in (lowpass, lowpass.field, matrix, (1 + z) ** 900, Number(10) ** 5000, LaurentMatrix.identity(40)):
        assert len(repr(value)) < 1000
    assert Number(str(lowpass[0])) == lowpass[0] and Laurent(str(lowpass)) == lowpass


@pytest.mark.parametrize(
    "p",
    [family("db4").lowpass, (z**3 - sqrt(2) * z - 1) ** 2 * (z - sqrt(-1)) / z, Laurent.sqrt_of(7) * (z**5 - z - 1)],
)
def test_roots_are_exact_and_complete(p):
    roots = [root for root, multiplicity in p.roots() for _ in range(multiplicity)]
    taps = np.array([complex(tap) for tap in p.coefficients()[::-1]])
    assert np.allclose(np.poly([complex(root) for root in roots]), taps / taps[0], atol=1e-12)
    assert p(roots[0]) == 0 and p(roots[-1]) == 0
    assert (3 * z**2).roots() == []


@pytest.mark.parametrize(
    "number",
    [Number("-3/7"), (3 - sqrt(3)) / sqrt(32), root_of([-1, -1, 0, 0, 0, 1], 1), 1000 * sqrt(2), sqrt(5) / 999],
)
def test_identify_finds_a_number_from_enough_digits(number):
    assert identify(number.decimal(40)) == number and identify(number.ball(200).real) == number
    assert identify(number.decimal(50)[:42] + "...") == number
    assert identify(number.decimal(3)) is None


def test_identify_takes_floats_of_any_width():
    assert identify(np.float32(2**0.5)) == sqrt(2) and identify(0.48296291314453416) == (1 + sqrt(3)) / sqrt(32)
    assert identify(complex(-0.5, 3**0.5 / 2)) ** 3 == 1 and identify("7") == 7 and identify(mpmath.sqrt(7)) == sqrt(7)
    for wrong in (math.nan, "sqrt(2)", None, [0.5]):
        with pytest.raises(InputError, match="value must be"):
            identify(wrong)


def test_identify_sees_nothing_in_random_digits():
    rng = random.Random(0)
    texts = [f"{rng.uniform(-3, 3):.{rng.randint(2, 14)}f}" for _ in range(500)]
    assert sum(identify(text, degree=4) is not None for text in texts) <= 1


def test_identify_finds_a_tap_at_the_scale_of_published_tables():
    tap = family("db3").lowpass[0] * sqrt(2)
    assert identify(tap.decimal(30)) == tap
