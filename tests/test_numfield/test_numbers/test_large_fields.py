import pickle
import random

import mpmath
import pytest
import sympy
from flint import fmpq_poly, fmpz_poly

from exactwave import complete, family, to_sympy
from laurent import Laurent, gcd, z
from numfield import Number, field_of, sqrt
from numfield._fields import large
from numfield._numbers.number import SurdNumber


@pytest.mark.parametrize("degree", [3, 6, 16])
def test_quotients_roots_and_polynomials_agree_with_flint_and_sympy(degree):
    rng, x = random.Random(degree), sympy.Symbol("x")
    modulus = fmpz_poly([-1, -1, *[0] * (degree - 2), 1])
    a, b = (fmpq_poly([rng.randint(-(9**9), 9**9) for _ in range(degree)], rng.randint(1, 99)) for _ in range(2))
    assert large.quotient(a, b, modulus) == a * b.xgcd(fmpq_poly(modulus))[1] % modulus
    assert large.square_root(a * a % modulus, modulus) in (a, -a)
    assert large.square_root(fmpq_poly([0, 3]), modulus) is None
    y, m = sympy.Symbol("y"), x**degree - x - 1
    for square, relation in [(0, y - x**2 - 2), ([3, 1], (y - x**2 - 2) ** 2 - 3 - x)]:
        expected = sympy.Poly(sympy.resultant(m, relation, x), y).monic().all_coeffs()
        found = large.characteristic_polynomial(fmpq_poly([2, 0, 1]), modulus, fmpq_poly(square))
        assert found == fmpq_poly([int(c) for c in expected[::-1]])


@pytest.fixture(scope="module")
def framelet():
    return complete("((1+z)/2)^12").highpass[0]


def test_a_framelet_of_high_order_has_its_coefficients(framelet):
    taps = framelet.coefficients()
    assert all(isinstance(tap, SurdNumber) for tap in taps if tap)
    assert all(tap.ball(200).overlaps(ball) for tap, ball in zip(taps, framelet.balls(200), strict=True))
    assert sum(taps) == framelet(1) == 0 and taps[1] == framelet[framelet.low + 1]
    assert sum(tap * tap for tap in taps) == (framelet * framelet.adjoint())[0]
    assert Laurent(taps, framelet.low) == framelet
    assert Number(str(taps[0])) == taps[0] == pickle.loads(pickle.dumps(taps[0])) != -taps[0]
    assert framelet.field.degree == taps[0].minimal_polynomial().degree() == 32
    assert float(taps[0] * sqrt(2)) == pytest.approx(float(taps[0]) * 2**0.5, rel=1e-15)


@pytest.mark.parametrize("radicand", [3, -3])
def test_a_root_outside_behaves_as_one_inside(radicand):
    tap = Number("root(x^17 - 10^300*x - 1, 5.6*10^18)") / 10**18
    x = (tap + 1) * sqrt(radicand) - tap
    assert isinstance(x, SurdNumber) and x.is_real == (radicand > 0) and not x.is_rational
    with mpmath.workdps(60):
        t = mpmath.mpf(tap.decimal(55))
        value = (t + 1) * mpmath.sqrt(radicand) - t
        assert complex(x) == complex(value) and complex(x**-3 + 2) == complex(value**-3 + 2)
        assert float(x.real) == float(value.real) and float(x.imag) == float(value.imag)
    assert x * (1 / x) == 1 and (x + tap) ** 2 == (tap + 1) ** 2 * radicand and not x - x
    assert x.conjugate() == (x if radicand > 0 else -2 * tap - x) and Number(str(x)) == x
    assert sum(x**k * c for k, c in enumerate(x.minimal_polynomial().coeffs())) == 0
    whole = x._whole()
    assert type(whole) is Number and whole == x and hash(whole) == hash(x) and whole.ball().overlaps(x.ball())
    if radicand > 0:
        assert 0 < x < x + 1 and abs(-x) == x and int(x) == 5


def test_a_long_filter_keeps_a_root_outside():
    lowpass = family("db7").lowpass
    scaled = lowpass * sqrt(2)
    assert scaled._field is lowpass._field and scaled / sqrt(2) == lowpass and scaled(1) == sqrt(2)
    assert sum(tap * tap for tap in scaled.coefficients()) == 1
    assert lowpass[0].minimal_polynomial().degree() == field_of(scaled[0] * sqrt(2)).degree == 64
    assert gcd(lowpass, lowpass.derivative()) == (1 + z) ** 6
    assert to_sympy(scaled[0]).has(sympy.sqrt(2))


@pytest.mark.parametrize("parities", [(0, 0), (0, 1), (1, 1), (None, 0), (None, None)])
def test_a_field_with_an_even_polynomial_works_in_halves(parities):
    rng, theta = random.Random(1), Number("root(x^64 - 3*x^10 - x^2 - 1, 1.03)")
    modulus = theta._field._modulus
    a, b = (
        fmpq_poly([6**40 * rng.randint(-99, 99) * (parity in (None, k % 2)) for k in range(64)], 7)
        for parity in parities
    )
    x, y = (Number._of(theta._field, poly) for poly in (a, b))
    assert (x * y)._poly == a * b % modulus and (x / y)._poly * b % modulus == a
    assert Laurent([x, 1, x]) * Laurent([y, 2]) == Laurent([x * y, y + 2 * x, x * y + 2, 2 * x])


def test_a_divisor_and_a_root_that_a_large_field_holds_in_disguise():
    p = Laurent("(sqrt(6) + sqrt(10))*z^2 + (sqrt(15) + sqrt(7))*z + sqrt(11) + sqrt(3)")
    assert p.field.degree == 32 and gcd(p * (z + sqrt(7)), p * p[0]) == p.monic()
    assert (p * p * (z + 1)).squarefree().factors == ((z + 1, 1), (p.monic(), 2))
    assert p(sqrt(2)) == Number("2*sqrt(6) + 2*sqrt(10) + sqrt(30) + sqrt(14) + sqrt(11) + sqrt(3)")


def test_a_quotient_is_found_through_the_slope_where_coordinates_carry_a_large_index():
    rng = random.Random(0)
    field = Number("root(x^17 - 3001*x - 1, 1.65)")._field
    slope = Number._of(field, field._modulus.derivative())
    small = [Number._of(field, fmpq_poly([rng.randint(-9, 9) for _ in range(17)], 7)) for _ in range(2)]
    a, b = small[0], small[1] / slope
    assert (a / b)._poly * b._poly % field._modulus == a._poly
    assert "_inverse_slope" in vars(field)


def test_factors_with_only_even_or_odd_powers_multiply_as_any_do():
    rng, theta = random.Random(0), Number("root(x^64 - 3*x^2 - 1, 1.03)")
    even = [fmpq_poly(fmpz_poly([rng.randint(-99, 99) for _ in range(32)]).inflate(2), 6) for _ in range(2)]
    polys = [*even, *(poly.left_shift(1) for poly in even), even[0] + even[1].left_shift(1), fmpq_poly()]
    for a in polys:
        for b in polys:
            assert theta._field._multiply(a, b) == a * b % theta._field._modulus
