"""The inputs of a comparison as each system takes them, and how the answers are compared."""

import random
from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import prod

from flint import fmpq_mat, fmpq_poly, fmpz_mat

import exactwave
from laurent import Laurent, LaurentMatrix
from laurent._ring.text import LaurentRing
from lifting._factorisation.problem import LiftingProblem
from numfield import Number, Polynomial, sqrt
from numfield._elements.subfields import unify
from numfield._fields.linear import padded
from numfield._grammar.evaluate import evaluate

from . import inputs
from .engines import Data

Draw = Callable[[int], Laurent]  # a random polynomial of so many taps


@dataclass(frozen=True)
class Problem:
    """`read` gives the value of one text of an answer. A peer's values are `scale` times exactwave's."""

    data: Data
    read: Callable[[str], Hashable]
    is_ordered: bool = True
    scale: Number | None = None

    def agreement(self, ours: list[str], answers: Mapping[str, list[str] | None]) -> dict[str, bool]:
        """Whether each peer that gave an answer gave exactwave's."""
        read, collect = cache(self.read), list if self.is_ordered else Counter
        expected = collect(p * self.scale if self.scale and isinstance(p, Laurent) else p for p in map(read, ours))
        return {peer: collect(map(read, texts)) == expected for peer, texts in answers.items() if texts is not None}


def _reader(theta: Number) -> Callable[[str], Laurent]:
    ring = LaurentRing(Laurent)
    ring.variables = {**ring.variables, "t": Laurent(theta)}
    return lambda text: evaluate(text, ring)


def in_powers(theta: Number, polynomials: Sequence[Laurent]) -> tuple[Data, int]:
    """The taps on the powers of θ, times the integer that clears their denominators: peers are far quicker so."""
    modulus = theta.minimal_polynomial()
    n = modulus.degree()
    numbers = unify([*(theta**k for k in range(n)), *(c for p in polynomials for c in p.coefficients())])[1]
    rows = [padded(number, n) for number in numbers]
    integers: fmpz_mat
    integers, denominator = (fmpq_mat(rows[n:]) * fmpq_mat(rows[:n]).inv()).numer_denom()
    taps = iter(integers.tolist())
    lists = [[[str(c) for c in next(taps)] for _ in range(p.span + 1)] for p in polynomials]
    return {"modulus": [str(c) for c in modulus.coeffs()], "taps": lists}, int(denominator)


def over_field(
    radicands: list[int], on_powers: bool, make: Callable[[Draw], Sequence[Laurent]], power: int, **more: object
) -> Problem:
    """Random polynomials of one of the two kinds. Scaling them all by c scales the answer by c^power."""
    rng, theta = random.Random(0), sum(map(sqrt, radicands), Number(0))
    powers, radicals = [theta**k for k in range(2 ** len(radicands))], inputs.radical_basis(radicands)
    polynomials = make(
        lambda taps: (
            inputs.integer_polynomial(rng, powers, taps) if on_powers else inputs.polynomial(rng, radicals, taps)
        )
    )
    data, scale = in_powers(theta, polynomials)
    data |= {"theta": str(theta), "texts": [str(p) for p in polynomials], "scale": scale, "power": power, **more}
    return Problem(data, _reader(theta), len(polynomials) > 1, Number(scale) ** power)


def separate(count: int, taps: int, draw: Draw) -> list[Laurent]:
    """Unrelated polynomials."""
    return [draw(taps) for _ in range(count)]


def with_common_factor(taps: int, draw: Draw) -> list[Laurent]:
    """Two polynomials that share a factor of so many taps, and have another each."""
    common = draw(taps)
    return [common * draw(taps) for _ in range(2)]


def composite(shape: Sequence[int], draw: Draw) -> list[Laurent]:
    """One product of polynomials."""
    return [prod(map(draw, shape), start=Laurent(1))]


def singular(size: int, draw: Draw) -> list[Laurent]:
    """The entries of a constant matrix whose rank is two less than its size."""
    left, right = (LaurentMatrix([separate(size - 2, 1, draw) for _ in range(size)]) for _ in range(2))
    return [entry for row in (left @ right.transpose()).rows for entry in row]


def tree(name: str) -> Problem:
    """The cosets from which the Euclidean tree of a bank grows."""
    start = LiftingProblem(exactwave.family(name)).exact()
    cosets = [start.row[start.target], start.row[1 - start.target]]
    taps = [[tap for tap in coset.values if isinstance(tap, Number)] for coset in cosets]
    theta = Number._of(taps[0][0]._field, fmpq_poly([0, 1]))
    data, scale = in_powers(theta, [Laurent(values) for values in taps])
    data |= {"name": name, "lows": [coset.low for coset in cosets], "power": 1}
    return Problem(data, _reader(theta), False, Number(scale))


def lex_basis(length: int) -> Problem:
    """Daubechies' equations."""
    equations = exactwave.daubechies_equations(length)
    names = equations[0].variables
    data = {"variables": names, "equations": [str(equation) for equation in equations]}
    return Problem(data, lambda text: Polynomial(text, names), False)


def plain(data: Data, is_ordered: bool = True) -> Problem:
    """Data that all systems take as it is."""
    return Problem(data, Laurent.parse, is_ordered)


def extension(count: int, size: int, span: int) -> Problem:
    """Orthonormal rows with symmetry, over Q(√5)."""
    rows = inputs.symmetric_paraunitary(random.Random(1), inputs.radical_basis([5]), count, size, span)
    return plain({"rows": rows.to_strings()})


def decimals(count: int) -> Problem:
    """A list of decimals of 16 places."""
    rng = random.Random(0)
    return plain({"text": f"[{', '.join(f'{rng.uniform(-1, 1):.16f}' for _ in range(count))}]"})
