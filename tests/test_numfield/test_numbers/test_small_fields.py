import pickle
import random
from math import prod

import mpmath
import pytest
import sympy

from exactwave import family
from laurent import Laurent, gcd, z
from numfield import Number, sqrt
from numfield._polys import polygcd


def approximately(number, value):
    return abs(complex(number) - complex(value)) <= 1e-12 * abs(complex(value))


@pytest.mark.parametrize("seed", range(6))
def test_square_roots_keep_their_branch_in_any_order_of_joining(seed):
    rng = random.Random(seed)
    radicands = [prod(rng.sample([-1, 2, 3, 7], rng.randint(1, 4))) for _ in range(9)]
    total = sum(k * sqrt(radicand) for k, radicand in enumerate(radicands, 1))
    expected = sum(k * mpmath.sqrt(radicand) for k, radicand in enumerate(radicands, 1))
    assert approximately(total, expected) and approximately(1 / total, 1 / expected)
    assert total == sum(k * sqrt(radicand) for k, radicand in reversed(list(enumerate(radicands, 1))))
    assert pickle.loads(pickle.dumps(total)) == total == Number(str(total))


def test_a_field_of_square_roots_is_built_on_the_least():
    assert str((sqrt(6) + sqrt(10) + sqrt(30)).field) == "Q(sqrt(2), sqrt(3), sqrt(5))"


@pytest.mark.parametrize(
    "polynomial", ["x^3-x-1", "x^4+3*x^3-x+7", "x^8-x^6+5*x^2+3", "x^8-x-1", "x^16-7*x^2-3", "x^21-x-1"]
)
@pytest.mark.parametrize("bits", [4, 700])
def test_inverses_at_each_degree(polynomial, bits):
    rng, theta = random.Random(bits), Number(f"root({polynomial}, 1.2 + 0.3*i)")
    degree = theta.minimal_polynomial().degree()
    size = bits if degree <= 8 else bits // 20 + 1
    x, y = (sum(rng.randint(1, 2**size) * theta**k for k in range(degree)) / 77 for _ in range(2))
    assert x * (1 / x) == 1 and y / x * x == y and theta**2 / theta**2 == 1


@pytest.mark.parametrize("radicand", [5, -3, 15])
def test_the_gcd_from_one_prime_is_that_from_many(radicand, monkeypatch):
    rng = random.Random(radicand)

    def draw(taps, size=9):
        return Laurent([rng.randint(1, size) + rng.randint(-size, size) * sqrt(radicand) for _ in range(taps)]) / 6

    commons = [Laurent(1), draw(3), draw(4) ** 2, draw(3, 10**25), draw(2) * (z + 1), z - (1 + sqrt(radicand)) / 2]
    pairs = [(common * draw(4), common * draw(6)) for common in commons]
    pairs.append((z - sqrt(radicand), z + sqrt(radicand)))
    quick = [gcd(a, b) for a, b in pairs]
    monkeypatch.setattr(polygcd, "quadratic_gcd", lambda *_: None)
    assert quick == [gcd(a, b) for a, b in pairs] == [*(common.monic() for common in commons), 1]


def test_folded_terms_have_the_value_that_sympy_gives():
    rng = random.Random(0)
    atoms = ["z", "z^-2", "I", "2", "3/4", "sqrt(2)", "sqrt(-3)", "sqrt(12)", "sqrt(1/6)", "sqrt(-2)", "a", "a^2"]

    def expression(depth):
        if depth == 0:
            return rng.choice(atoms)
        left, right = expression(depth - 1), expression(rng.randrange(depth))
        return rng.choice([f"({left} - {right})", f"{left}*{right}", f"-{left}/({rng.choice(atoms)})"])

    point = {"z": sympy.Rational(5, 3), "a": sympy.cbrt(2)}
    for text in (expression(3) for _ in range(40)):
        ours = Laurent(text.replace("I", "i") + " where a = root(x^3 - 2, 1.26)")
        assert complex(ours(Number("5/3"))) == pytest.approx(complex(sympy.sympify(text, point)), abs=1e-9), text


def test_the_taps_of_a_large_field_are_written_shortly_and_read_back():
    lowpass = family("db7").lowpass
    assert len(str(lowpass)) < 40_000 and Laurent(str(lowpass)) == lowpass
    assert lowpass.field.generators[0].minimal_polynomial().numer().height_bits() < 130
