"""Quick ways to factor over a number field, from the factors modulo a prime of degree one (Lenstra).

With R a root of θ's polynomial m modulo M = p^k, an element of Z[θ] that is small is known from its value at R: it
is the short member of its class in a lattice. If g is a monic factor of a, then lc(a)·m'(θ)·g lies in Z[θ][z], so it
can be read off a product of lifted local factors. The precision is a guess. So a factorisation is multiplied back,
and only the degrees of local factors ever prove a piece irreducible.
"""

from collections.abc import Iterator
from itertools import combinations, islice
from math import prod

from flint import fmpq_poly, fmpz, fmpz_mat, fmpz_mod, fmpz_mod_poly, fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

from .._fields.field import Field
from .._fields.primes import degree_one_primes
from . import dense
from .dense import Parts

_PRIMES = 12  # tried before a polynomial is left to Trager's algorithm
_MOST_FACTORS = 10  # past this there are too many subsets
_MARGIN = 12  # bits by which a true factor's coordinates are smaller than those of a wrong guess


def _local_factors(field: Field, a: list[fmpz_poly]) -> Iterator[tuple[int, int, list[nmod_poly]]]:
    """Primes at which the polynomial keeps its degree and stays square-free; θ's value there; and the factors."""
    for prime, root in islice(degree_one_primes(field), _PRIMES):
        image = nmod_poly(dense.horner(a, root), prime)
        if image.length() == max(part.length() for part in a):
            factors = image.factor()[1]
            if all(power == 1 for _, power in factors):
                yield prime, root, [factor for factor, _ in factors]


def is_plainly_irreducible(field: Field, a: Parts) -> bool:
    """Whether no degree of a proper factor is a sum of the degrees of local factors at every prime tried."""
    possible = 2 ** (dense.length(a) - 1) - 2  # a bit for each degree
    for _, _, factors in _local_factors(field, dense.integer_parts(a)[0]):
        sums = 1
        for factor in factors:
            sums |= sums << factor.degree()
        possible &= sums
        if not possible:
            return True
    return False


def guessed_factors(field: Field, a: Parts) -> list[Parts]:
    """Polynomials whose product is a constant times the square-free a. They are irreducible as a rule."""
    parts = dense.integer_parts(a)[0]
    found = min(islice(_local_factors(field, parts), 3), key=lambda entry: len(entry[2]), default=None)
    if found is None or not 1 < len(found[2]) <= _MOST_FACTORS:
        return [a]
    prime, root, factors = found
    bits = max(part.height_bits() for part in parts) + field._integer_modulus.height_bits() + field.degree
    exponent = field.degree * (bits + _MARGIN) // (prime.bit_length() - 1) + 1
    ring, steps = fmpz_mod_poly_ctx(fmpz(prime) ** exponent), exponent.bit_length()
    minimal = ring(field._integer_modulus)
    slope, theta = minimal.derivative(), ring([root])[0]
    for _ in range(steps):
        theta -= minimal(theta) / slope(theta)
    whole = dense.horner([ring(part) for part in parts], theta)
    lifted = [_lifted(whole, factor, prod(factors) // factor, steps) for factor in factors]
    lattice, multiplier = (
        _VanishingLattice(field.degree, theta, ring.modulus()),
        whole.leading_coefficient() * slope(theta),
    )
    pieces, size = [], 1
    while size <= len(lifted):
        for subset in combinations(range(len(lifted)), size):
            piece = lattice.short(prod(lifted[k] for k in subset) * multiplier, bits)
            if piece is not None:
                pieces.append(piece)
                lifted = [factor for k, factor in enumerate(lifted) if k not in subset]
                break
        else:
            size += 1
    return [a] if lifted or not _multiply_back(field, pieces, a) else pieces


def _lifted(whole: fmpz_mod_poly, factor: nmod_poly, cofactor: nmod_poly, steps: int) -> fmpz_mod_poly:
    """Hensel: Newton's iteration on a monic factor, and on the inverse of its cofactor."""
    ring, target = whole.context(), whole * whole.leading_coefficient() ** -1
    lifted, inverse = (ring([int(c) for c in poly.coeffs()]) for poly in (factor, cofactor.xgcd(factor)[1]))
    for _ in range(steps):
        quotient, remainder = divmod(target, lifted)
        inverse = inverse * (2 - quotient * inverse) % lifted
        lifted += remainder * inverse % lifted
    return lifted


class _VanishingLattice:
    """The elements of Z[θ] that vanish at a value of θ, with a reduced basis."""

    def __init__(self, degree: int, theta: fmpz_mod, modulus: fmpz):
        rows = [[-int(theta**j), *(int(j == k) for k in range(1, degree))] for j in range(1, degree)]
        self.modulus, self.basis = modulus, fmpz_mat([[modulus] + [0] * (degree - 1), *rows]).lll(delta=0.75)
        self.dual = [x.p for x in self.basis.transpose().solve(fmpz_mat([[modulus]] + [[0]] * (degree - 1))).entries()]

    def short(self, poly: fmpz_mod_poly, bits: int) -> Parts | None:
        """The polynomial with these values whose coordinates have at most so many bits, if rounding finds one."""
        taps = []
        for value in map(int, poly.coeffs()):
            nearest = fmpz_mat([[(2 * value * x + self.modulus) // (2 * self.modulus) for x in self.dual]])
            tap = value - fmpz_poly((nearest * self.basis).entries())
            if tap.height_bits() > bits:
                return None
            taps.append([tap[k] for k in range(len(self.dual))])
        return tuple(fmpq_poly(list(part)) for part in zip(*taps))


def _multiply_back(field: Field, pieces: list[Parts], a: Parts) -> bool:
    product = pieces[0]
    for piece in pieces[1:]:
        product = dense.multiply(field, product, piece)
    leads = [dense.coefficient(p, dense.length(a) - 1) for p in (a, product)]
    return dense.equal(dense.scale(field, product, leads[0]), dense.scale(field, a, leads[1]))
