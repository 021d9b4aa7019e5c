"""A number field modulo primes."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import count, islice
from operator import add, mul, sub
from typing import TypeVar

from flint import fmpq_poly, fmpz_mat, fmpz_poly, nmod, nmod_mat, nmod_poly

from .._base.precision import cached_property, exclusive
from .._base.rational import primes_below
from .field import Field, padded
from .generators import Radical
from .linear import horner

T = TypeVar("T")
_SPLIT_SEARCH = 24  # primes to try, for each unit of degree, before a field counts as having no split ones


def reduce_mod(poly: fmpq_poly, prime: int) -> nmod_poly:
    """A rational polynomial modulo a prime that does not divide its denominator."""
    return nmod_poly(poly.numer(), prime) * pow(int(poly.denom() % prime), -1, prime)


def _may_have_root(field: Field, prime: int) -> bool:
    squares = (step.square for step in field._tower if isinstance(step, Radical))
    return all(square is None or (square % prime).jacobi(prime) == 1 for square in squares)


class SplitPrime:
    """A prime at which θ's polynomial m has all its roots, so that an element is known from its values at them.

    If m is even, as that of a sum of square roots is, each root is followed by its negative, and they share their work.
    """

    def __init__(self, modulus: nmod_poly):
        self.prime = int(modulus.modulus())
        self.roots = self._leaders = [root for root, _ in modulus.roots()]
        self._is_even = not any(modulus.coeffs()[1::2])
        if self._is_even:
            self._leaders = [root for root in self.roots if 2 * int(root) < self.prime]
            self.roots = [root for leader in self._leaders for root in (leader, -leader)]
        quotients = [(modulus // nmod_poly([-root, 1], self.prime)).coeffs() for root in self._leaders]
        self._weights = list(zip(*quotients))[:-1]  # the last are all 1

    @cached_property
    def inverse_root(self) -> nmod:
        """The reciprocal of the first root."""
        return 1 / self.roots[0]

    def values(
        self, parts: Sequence[fmpz_poly | fmpz_mat], kind: type[nmod_poly | nmod_mat] = nmod_poly
    ) -> Iterator[nmod_poly | nmod_mat]:
        """Σ parts[k]·θ^k at each root, for polynomials or matrices."""
        images = [kind(part, self.prime) for part in parts]
        if not self._is_even or len(images) < 2:
            yield from (horner(images, root) for root in self.roots)
            return
        for root in self._leaders:
            even, odd = horner(images[::2], root * root), horner(images[1::2], root * root) * root
            yield even + odd
            yield even - odd

    def interpolated(self, values: Sequence[nmod_poly]) -> list[nmod_poly]:
        """The parts of m'(θ)·h, from the values of h. By Lagrange it is Σ h(root)·m(θ)/(θ - root)."""
        by_parity = values, values  # what the weights of the even and of the odd powers of θ multiply
        if self._is_even:
            by_parity = [*map(sub, values[::2], values[1::2])], [*map(add, values[::2], values[1::2])]
        parts = [reduce(add, map(mul, by_parity[k % 2], weights)) for k, weights in enumerate(self._weights)]
        return [*parts, reduce(add, by_parity[1])]


def least_residues(poly: nmod_poly, prime: int) -> fmpz_poly:
    """The integer polynomial with the least coefficients that has some residues."""
    half = prime // 2
    return fmpz_poly([c - prime if c > half else c for c in map(int, poly.coeffs())])


class Lift:
    """Integer polynomials, as the least that have some residues modulo more and more primes (Chinese remaindering)."""

    def __init__(self) -> None:
        self.values: list[fmpz_poly] = []
        self.modulus = 1

    def add(self, residues: Sequence[nmod_poly], prime: int) -> bool:
        """Take in one more prime. True if that left room to spare, so that the values may well be final."""
        if self.values:
            inverse = pow(self.modulus, -1, prime)
            residues = [(new - nmod_poly(old, prime)) * inverse for old, new in zip(self.values, residues)]
        steps = [least_residues(poly, prime) for poly in residues]
        self.values = [old + step * self.modulus for old, step in zip(self.values, steps)] or steps
        self.modulus *= prime
        return max([step.height_bits() for step in steps]) < prime.bit_length() - 2


def _searched(found: list[T | None], search: Callable[[T | None], T | None]) -> Iterator[T]:
    """A list that all threads share, which grows as it is read. `search` gives the next item from the last, or None."""
    for place in count():
        if place == len(found):
            with exclusive:
                if place == len(found):
                    found.append(search(found[-1] if found else None))
        if (item := found[place]) is None:
            return
        yield item


def split_primes(field: Field) -> Iterator[SplitPrime]:
    """Word-size primes at which θ has all its roots. Ends where they prove too rare, or too slow to find."""

    def search(last: SplitPrime | None) -> SplitPrime | None:
        if field.degree > 16 and not field._squares:
            return None
        for prime in islice(primes_below(last.prime - 1 if last else 2**62), _SPLIT_SEARCH * field.degree):
            if _may_have_root(field, prime):
                modulus, x = nmod_poly(field._integer_modulus, prime), nmod_poly([0, 1], prime)
                if x.pow_mod(prime, modulus) == x:
                    return SplitPrime(modulus)
        return None

    return _searched(field._cache.setdefault("split primes", []), search)


def degree_one_primes(field: Field) -> Iterator[tuple[int, int]]:
    """Primes that do not divide the discriminant, each with one root of θ's polynomial."""

    def search(last: tuple[int, int] | None) -> tuple[int, int] | None:
        for prime in primes_below(last[0] - 1 if last else 2**30):
            if _may_have_root(field, prime):
                modulus = nmod_poly(field._integer_modulus, prime)
                roots = modulus.roots()
                if roots and modulus.gcd(modulus.derivative()).is_one():
                    return prime, min(int(root) for root, _ in roots)
        return None

    return _searched(field._cache.setdefault("degree one primes", []), search)


def least_factor_degree(field: Field, equation: list[fmpq_poly], tries: int = 6) -> int:
    """A lower bound on the degrees of the factors, over the field, of a monic integral polynomial."""
    degree = len(equation) - 1
    possible = set(range(1, degree + 1))
    for prime, root in islice(degree_one_primes(field), tries):
        image = nmod_poly([reduce_mod(c, prime)(root) for c in equation], prime)
        sums = {0}
        for factor, multiplicity in image.factor()[1]:
            for _ in range(multiplicity):
                sums |= {total + factor.degree() for total in sums}
        possible &= sums
        if possible == {degree}:
            break
    return min(possible)


def generated_degree(field: Field, elements: list[fmpq_poly]) -> int:
    """A lower bound on the degree of the field that some elements generate; almost always the degree itself."""
    prime, n = 2**61 - 1, field.degree
    modulus = nmod_poly(field._integer_modulus, prime)
    mixture = nmod_poly([], prime)
    for element in elements:
        mixture = mixture * 1_000_003 + nmod_poly(element.numer(), prime)
    power, entries = nmod_poly([1], prime), []
    for _ in range(n):
        entries += padded(power, n)
        power = power * mixture % modulus
    return int(nmod_mat(n, n, entries, prime).rank())
