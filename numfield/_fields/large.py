"""Quotients, square roots and characteristic polynomials in a large field, at a cost set by the answer's size.

On the powers of θ even a simple number has coordinates of thousands of bits there, over a denominator as long. Bounds
that start from those are a hundred times too large, so no method here uses one.
"""

from itertools import accumulate, islice, product
from math import isqrt
from operator import mul

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_mod_poly_ctx, fmpz_poly, fq_default_ctx, nmod_poly

from .._base.progress import progress
from .._base.rational import ONE, ZERO, primes_below
from .linear import padded

QuadraticPair = tuple[fmpq_poly, fmpq_poly]  # u + v·r
_PRIMES = 24  # among which one with few factors is sought
_MOST_FACTORS = 5


def reduced(poly: fmpq_poly, modulus: fmpz_poly) -> fmpq_poly:
    """The remainder by a monic integer polynomial."""
    return fmpq_poly(poly.numer() % modulus, poly.denom())


def quotient(top: fmpq_poly, bottom: fmpq_poly, modulus: fmpz_poly) -> fmpq_poly:
    """top/bottom. Newton's iteration gives it modulo p, p², p⁴, ..., until the fraction read off that is right."""
    for prime in primes_below(2**62):
        common, first, _ = nmod_poly(bottom.numer(), prime).xgcd(nmod_poly(modulus, prime))
        if common.is_one() and top.denom() % prime:
            break
    power, inverse = fmpz(prime), list(map(int, first.coeffs()))
    while True:
        progress("dividing in a large field")
        power *= power
        ring = fmpz_mod_poly_ctx(power)
        m, x = ring(modulus), ring(inverse)
        x = x * (2 - ring(bottom.numer()) * x % m) % m
        inverse = list(map(int, x.coeffs()))
        image = (x if top.is_one() else x * ring(top.numer()) % m) * bottom.denom() * ring([top.denom()])[0] ** -1
        guess = _fractions([fmpz(int(c)) for c in image.coeffs()], power)
        if guess is not None and reduced(guess * bottom, modulus) == top:
            return guess


def square_root(element: fmpq_poly, modulus: fmpz_poly) -> fmpq_poly | None:
    """A square root in the field; None if this way finds none.

    Modulo a prime the root is known but for a sign at each factor of θ's polynomial. Where those are few, the inverse
    of every choice is lifted by Newton's iteration, y → y·(3 - element·y²)/2.
    """
    value = element.numer() * element.denom()
    images = (nmod_poly(modulus, prime) for prime in islice(primes_below(2**20), _PRIMES))
    usable = (m for m in images if m.gcd(m.derivative() * nmod_poly(value, m.modulus())).is_one())
    factors = min(([factor for factor, _ in m.factor()[1]] for m in usable), key=len, default=[])
    if not 0 < len(factors) <= _MOST_FACTORS:
        return None
    prime, shares = factors[0].modulus(), []
    for factor in factors:
        finite = fq_default_ctx(modulus=fmpz_mod_poly_ctx(prime)(list(map(int, factor.coeffs()))))
        image, rest = finite(value), nmod_poly(modulus, prime) // factor
        if not image.is_square():
            return None
        shares.append(nmod_poly((1 / image.sqrt()).to_list(), prime) * rest.xgcd(factor)[1] % factor * rest)
    signs = product((1, -1), repeat=len(shares) - 1)
    choices = [list(map(int, sum(map(mul, shares[1:], choice), shares[0]).coeffs())) for choice in signs]
    power = fmpz(prime)
    while power.bit_length() < 4 * (value.height_bits() + 2 * modulus.height_bits()) + 256:
        progress("taking a square root in a large field")
        power *= power
        ring = fmpz_mod_poly_ctx(power)
        m, square = ring(modulus), ring(value)
        for choice in choices:
            y = ring(choice)
            y = y * (3 - square * (y * y % m) % m) * ((power + 1) // 2) % m
            choice[:] = map(int, y.coeffs())
            guess = _fractions([fmpz(int(c)) for c in (y * square % m).coeffs()], power)
            if guess is not None and reduced(guess * guess, modulus) == value:
                return guess / element.denom()
    return None


def _fractions(residues: list[fmpz], modulus: fmpz) -> fmpq_poly | None:
    """The polynomial with these residues whose numerators and denominator are well below √modulus, if there is one."""
    bits, half = modulus.bit_length() // 2 - 16, modulus // 2
    denominator = fmpz(1)
    for residue in residues:
        scaled = (residue * denominator + half) % modulus - half
        if scaled.bit_length() > bits:
            shortest = fmpz_mat([[modulus, 0], [scaled, 1]]).lll()
            denominator *= abs(shortest[0, 1])
            if max(denominator.bit_length(), shortest[0, 0].bit_length()) > bits:
                return None
    return fmpq_poly([(residue * denominator + half) % modulus - half for residue in residues], denominator)


def characteristic_polynomial(a: fmpq_poly, modulus: fmpz_poly, square: fmpq_poly = ZERO) -> fmpq_poly:
    """The characteristic polynomial of a; or, of twice the degree, of x = a + r, where r² is a `square` other than 0.

    Newton's identities give it from the traces of the powers, and those of x^i·x^(jk) take only 2√n products (Shoup).
    """
    n = modulus.degree()
    copies = 2 if square else 1

    def times(x: QuadraticPair, y: QuadraticPair) -> QuadraticPair:
        progress("finding a minimal polynomial")
        return reduced(x[0] * y[0] + reduced(x[1] * y[1], modulus) * square, modulus), reduced(
            x[0] * y[1] + x[1] * y[0], modulus
        )

    step = isqrt(copies * n) + 1
    small = list(accumulate([(a, ONE if square else ZERO)] * step, times, initial=(ONE, ZERO)))
    # Tr(y·θ^k) is the coefficient of 1/x^(k+1) in the series of y·m'/m (Euler).
    series = modulus.derivative().left_shift(2 * n - 1) // modulus

    def traces_with(y: fmpq_poly, side: int) -> list[fmpq]:
        form = padded((y.numer() * series).right_shift(n - 1).truncate(n), n)[::-1]
        values = (tables[side] * fmpz_mat(n, 1, form)).entries()
        return [fmpq(value, power[side].denom() * y.denom()) for value, power in zip(values, small)]

    tables = [fmpz_mat([padded(power[side].numer(), n) for power in small[:step]]) for side in (0, 1)]
    traces: list[fmpq] = []
    for u, v in accumulate([small[step]] * (copies * n // step), times, initial=(ONE, ZERO)):
        traces += [copies * (s + t) for s, t in zip(traces_with(u, 0), traces_with(reduced(v * square, modulus), 1))]
    coefficients = [fmpq(1)]
    for k in range(1, copies * n + 1):
        coefficients.append(-sum(c * trace for c, trace in zip(reversed(coefficients), traces[1:])) / k)
    return fmpq_poly(coefficients[::-1])
