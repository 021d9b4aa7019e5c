"""Rationals: conversion from other libraries' types, and square parts."""

import numbers
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import count, islice
from math import gcd
from typing import Protocol

from flint import fmpq, fmpq_poly, fmpz

ZERO = fmpq_poly()
ONE = fmpq_poly([1])
X = fmpq_poly([0, 1])
_FACTORED_BITS = 80  # a number up to this size is factored into primes


class Rational(Protocol):
    """An exact rational of any library."""

    @property
    def numerator(self) -> object: ...

    @property
    def denominator(self) -> object: ...


def as_fmpq(value: object) -> fmpq | None:
    """An exact rational of any library as an `fmpq`; None for anything else, floats included."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, int | fmpz):
        return fmpq(value)
    if isinstance(value, numbers.Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    return None


def common_denominator(polys: Iterable[fmpq_poly]) -> fmpz:
    """The least common denominator of rational polynomials."""
    result = fmpz(1)
    for poly in polys:
        denominator = poly.denom()
        if denominator != result:
            result = result.lcm(denominator)
    return result


def content(values: Iterable[fmpq]) -> fmpq:
    """The largest positive rational of which all the values are whole multiples."""
    top, bottom = fmpz(0), fmpz(1)
    for value in values:
        top, bottom = top.gcd(value.p), bottom.lcm(value.q)
    return fmpq(top, bottom)


@lru_cache(maxsize=1)
def _small_primes_product() -> fmpz:
    return fmpz.primorial_ui(2**14)


def smooth_factors(n: fmpz) -> list[tuple[fmpz, int]]:
    """Coprime factors of n > 0 with their exponents: primes, but for one large last factor."""
    if n.bit_length() <= _FACTORED_BITS:
        return list(n.factor())
    factors = []
    for prime, _ in n.gcd(_small_primes_product()).factor():
        exponent = 0
        while n % prime == 0:
            power, step = prime, 1
            while n % (power * power) == 0:
                power, step = power * power, 2 * step
            n //= power
            exponent += step
        factors.append((prime, exponent))
    return factors + (list(n.factor()) if n.bit_length() <= _FACTORED_BITS else [(n, 1)])


@lru_cache(maxsize=4096)
def power_part(n: fmpz, index: int = 2) -> tuple[fmpz, fmpz]:
    """(s, t) with n = s^index · t for n > 0. Repeated large primes may stay in t, but t is 1 for a power."""
    outside, inside = fmpz(1), fmpz(1)
    for factor, exponent in smooth_factors(n):
        if factor.bit_length() > _FACTORED_BITS and (root := factor.root(index)) ** index == factor:
            outside *= root**exponent
        else:
            outside *= factor ** (exponent // index)
            inside *= factor ** (exponent % index)
    return outside, inside


def rational_power_part(value: fmpq, index: int = 2) -> tuple[fmpq, fmpz]:
    """(s, t) with value = s^index · t for a positive rational, t an integer."""
    top_out, top_in = power_part(value.p, index)
    bottom_out, bottom_in = power_part(value.q, index)
    more, rest = (fmpz(1), bottom_in) if index == 2 else power_part(bottom_in ** (index - 1), index)
    return fmpq(top_out * more, bottom_out * bottom_in), top_in * rest


def root_product(r: int, s: int) -> tuple[int, int]:
    """(c, t) with √r·√s = c·√t, for the principal roots of non-zero integers. t is square-free if r and s are."""
    shared = -gcd(r, s) if r < 0 and s < 0 else gcd(r, s)
    return shared, r * s // (shared * shared)


def independent_radicands(radicands: Iterable[fmpz]) -> Iterator[fmpz]:
    """Yield each non-zero integer whose square root is not in the field of the roots of the earlier ones."""
    # Elimination over GF(2) on quadratic characters proposes a relation; a perfect square proves it.
    rows: list[tuple[int, fmpz]] = []
    for radicand in radicands:
        signs = sum(((radicand % prime).jacobi(prime) < 0) << k for k, prime in enumerate(_character_primes()))
        product = radicand
        for other_signs, other in rows:
            if signs ^ other_signs < signs:
                signs, product = signs ^ other_signs, product * other // product.gcd(other) ** 2
        if signs or not product.is_square():
            rows.append((signs, product))
            yield radicand


@lru_cache(maxsize=1)
def _character_primes() -> list[int]:
    return list(islice(primes_below(2**31), 96))


def primes_below(start: int) -> Iterator[int]:
    """Primes, downward from an even number."""
    return (n for n in count(start - 1, -2) if fmpz(n).is_probable_prime())
