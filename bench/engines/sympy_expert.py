"""SymPy as an expert uses it: `Poly`, rings and `DomainMatrix` over `QQ.algebraic_field`."""

import os
from collections.abc import Iterator

from sympy import QQ, CRootOf, Poly, Rational, ring, symbols, sympify
from sympy.external.gmpy import GROUND_TYPES
from sympy.polys.domains import AlgebraicField
from sympy.polys.fglmtools import matrix_fglm
from sympy.polys.groebnertools import groebner
from sympy.polys.matrices import DomainMatrix
from sympy.polys.orderings import grevlex, lex
from sympy.polys.polyclasses import ANP
from sympy.polys.rings import PolyElement

from . import Data, Job, polynomial_text

assert os.environ["SYMPY_GROUND_TYPES"] == GROUND_TYPES, f"SymPy fell back to {GROUND_TYPES} ground types"
t, z = symbols("t z")
Taps = tuple[int, list[ANP]]


def _taps(data: Data) -> tuple[AlgebraicField, list[list[ANP]]]:
    """The field, and each polynomial's coefficients in it, lowest first."""
    modulus = Poly([Rational(c) for c in reversed(data["modulus"])], t, domain=QQ)
    field = QQ.algebraic_field((modulus, sympify(data["theta"]) if "theta" in data else CRootOf(modulus, 0)))
    return field, [[field([QQ.from_sympy(Rational(c)) for c in tap[::-1]]) for tap in taps] for taps in data["taps"]]


def _polynomials(data: Data) -> list[Poly]:
    field, lists = _taps(data)
    return [Poly.from_list(taps[::-1], z, domain=field) for taps in lists]


def _matrices(data: Data) -> list[DomainMatrix]:
    (field, lists), n = _taps(data), data["size"]
    domain = field[z]
    entries = [domain.ring.from_list(taps[::-1]) for taps in lists]
    rows = [entries[k : k + n] for k in range(0, len(entries), n)]
    return [DomainMatrix(rows[k : k + n], (n, n), domain) for k in range(0, len(rows), n)]


def _number(value: ANP) -> str:
    return polynomial_text(value.to_list()[::-1], "t")


def _text(p: Poly | PolyElement) -> str:
    return polynomial_text(map(_number, (p.rep.to_list() if isinstance(p, Poly) else p.to_dense())[::-1]), "z")


def product(data: Data) -> Job:
    a, b = _polynomials(data)
    return Job(lambda: a * b, lambda p: [_text(p)])


def plane_product(data: Data) -> Job:
    field, rows = _taps(data)
    halves = rows[: len(rows) // 2], rows[len(rows) // 2 :]
    tables = ({(j, k): tap for j, row in enumerate(half) for k, tap in enumerate(row)} for half in halves)
    a, b = (Poly.from_dict(table, symbols("w"), z, domain=field) for table in tables)
    return Job(
        lambda: a * b, lambda p: [polynomial_text(map(_number, row[::-1]), "z") for row in p.rep.to_list()[::-1]]
    )


def gcd(data: Data) -> Job:
    a, b = _polynomials(data)
    return Job(lambda: a.gcd(b), lambda p: [_text(p.monic())])


def factor(data: Data) -> Job:
    (a,) = _polynomials(data)
    return Job(a.rep.factor_list, lambda result: [_text(a.per(p).monic()) for p, n in result[1] for _ in range(n)])


def matrix_product(data: Data) -> Job:
    a, b = _matrices(data)
    return Job(lambda: a * b, lambda m: [_text(p) for p in m.to_list_flat()])


def determinant(data: Data) -> Job:
    (a,) = _matrices(data)
    return Job(a.det, lambda p: [_text(p)])


def element_product(data: Data) -> Job:
    (a,), (b,) = _taps(data)[1]
    return Job(lambda: a * b, lambda x: [_number(x)])


def element_inverse(data: Data) -> Job:
    a = _taps(data)[1][0][0]
    return Job(lambda: a**-1, lambda x: [_number(x)])


def _leaves(a: Taps, b: Taps) -> Iterator[Taps]:
    """The last remainder of each branch. Like exactwave, it inverts each end of a divisor once for all branches."""
    (low, top), (_, bottom) = a, b
    if len(bottom) == 1:
        yield b
        return
    inverses = bottom[0] ** -1, bottom[-1] ** -1

    def without(values: list[ANP], end: int) -> list[ANP]:
        values = values + [values[0] * 0] * (len(bottom) - len(values)) if end == 0 else values
        values = [values[0] * 0] * (len(bottom) - len(values)) + values
        quotient, n = values[-end] * inverses[end], len(bottom)
        if end == 0:
            return [x - quotient * y for x, y in zip(values[1:], bottom[1:])] + values[n:]
        return values[:-n] + [x - quotient * y for x, y in zip(values[-n:-1], bottom)]

    lowered, cut = without(top, 0), without(top, 1)
    if len(top) == len(bottom):
        remainders = [(low - 1, without(cut, 1)), (low, cut), (low + 1, lowered), (low + 2, without(lowered, 0))]
    else:
        remainders = [(low, without(cut, 1)), (low + 1, without(cut, 0)), (low + 2, without(lowered, 0))]
    for remainder in remainders:
        yield from _leaves(b, remainder)


def tree(data: Data) -> Job:
    a, b = zip(data["lows"], _taps(data)[1])
    return Job(
        lambda: list(_leaves(a, b)), lambda leaves: [polynomial_text([_number(x)], "z", low) for low, (x,) in leaves]
    )


def lex_basis(data: Data) -> Job:
    graded = ring(data["variables"], QQ, grevlex)[0]
    equations = [graded.from_expr(sympify(text)) for text in data["equations"]]
    return Job(lambda: matrix_fglm(groebner(equations, graded), graded, lex), lambda basis: [str(p) for p in basis])
