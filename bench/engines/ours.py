"""exactwave itself, on the work that its peers do too."""

from typing import cast

import exactwave
from extension import extend_paraunitary
from laurent import Laurent, LaurentMatrix, MultiLaurent
from laurent import gcd as laurent_gcd
from laurent import xgcd as laurent_xgcd
from lifting._factorisation.euclid import Node
from lifting._factorisation.problem import LiftingProblem
from lifting._factorisation.shapes import shared_leaves
from numfield import Number, groebner

from ..rows import forget
from . import Data, Job, polynomial_text


def _polynomials(data: Data) -> list[Laurent]:
    """As a user has them: over whatever tower their text builds."""
    return [Laurent.parse(text) for text in data["texts"]]


def _matrices(data: Data) -> list[LaurentMatrix]:
    entries, n = [p.shift(data["low"]) for p in _polynomials(data)], data["size"]
    rows = [entries[k : k + n] for k in range(0, len(entries), n)]
    return [LaurentMatrix(rows[k : k + n]) for k in range(0, len(rows), n)]


def _one(value: object) -> list[str]:
    return [str(value)]


def product(data: Data) -> Job:
    a, b = _polynomials(data)
    return Job(lambda: a * b, _one)


def plane_product(data: Data) -> Job:
    rows = [p.coefficients() for p in _polynomials(data)]
    a, b = MultiLaurent(rows[: len(rows) // 2]), MultiLaurent(rows[len(rows) // 2 :])
    return Job(lambda: a * b, lambda p: [str(Laurent(row)) for row in p.coefficients()])


def first_product(data: Data) -> Job:
    factors = _polynomials(data)

    def renew() -> None:
        factors[:] = [p.shift(1).shift(-1) for p in factors]

    return Job(lambda: factors[0] * factors[1], _one, renew)


def xgcd(data: Data) -> Job:
    a, b = _polynomials(data)
    return Job(lambda: laurent_xgcd(a, b), lambda result: [str(p(2)) for p in result[1:]])


def inverse(data: Data) -> Job:
    (a,) = _matrices(data)
    return Job(a.inverse, lambda m: [str(p) for p in m[0]])


def rank(data: Data) -> Job:
    (a,) = _matrices(data)
    return Job(a.rank, _one)


def gcd(data: Data) -> Job:
    a, b = _polynomials(data)
    return Job(lambda: laurent_gcd(a, b), _one)


def factor(data: Data) -> Job:
    (a,) = _polynomials(data)
    return Job(a.factor, lambda result: [str(p) for p, power in result.factors for _ in range(power)])


def matrix_product(data: Data) -> Job:
    a, b = _matrices(data)
    return Job(lambda: a @ b, lambda m: [str(p.shift(-2 * data["low"])) for row in m.rows for p in row])


def determinant(data: Data) -> Job:
    (a,) = _matrices(data)
    return Job(a.det, lambda p: [str(p.shift(-data["size"] * data["low"]))])


def element_product(data: Data) -> Job:
    a, b = (p[0] for p in _polynomials(data))
    return Job(lambda: a * b, _one)


def element_inverse(data: Data) -> Job:
    a, one = _polynomials(data)[0][0], Number(1)
    return Job(lambda: one / a, _one)


def verify(data: Data) -> Job:
    return Job(lambda: exactwave.verify(data).perfect_reconstruction, lambda ok: [str(int(ok))], forget)


def split(data: Data) -> Job:
    return Job(
        lambda: exactwave.complete(data["lowpass"]), lambda bank: [str(b * b.adjoint()) for b in bank.highpass], forget
    )


def extend(data: Data) -> Job:
    def answer(matrix: LaurentMatrix) -> list[str]:
        return [str(x * row[0].adjoint()) for row in matrix.rows for x in row]

    return Job(lambda: extend_paraunitary(LaurentMatrix(data["rows"]), symmetric=True).matrix, answer, forget)


def tree(data: Data) -> Job:
    problem = LiftingProblem(exactwave.family(data["name"]))

    def answer(leaves: list[Node]) -> list[str]:
        last = [max(leaf.row, key=lambda entry: entry.span) for leaf in leaves]
        return [
            polynomial_text([polynomial_text(cast(Number, p.values[0])._poly.coeffs(), "t")], "z", p.low) for p in last
        ]

    return Job(lambda: list(shared_leaves(problem.exact())), answer)


def lex_basis(data: Data) -> Job:
    equations = exactwave.daubechies_equations(len(data["variables"]))
    return Job(lambda: groebner(equations, order="lex").polynomials, lambda basis: [str(p) for p in basis])


def decimals(data: Data) -> Job:
    def answer(bank: object) -> list[str]:
        assert isinstance(bank, exactwave.Bank) and isinstance(bank.lowpass, Laurent)
        return [str(bank.lowpass(-1) / bank.lowpass(1))]

    return Job(lambda: exactwave.load(data["text"]), answer)


def wavedec(data: Data) -> Job:
    from .floats import fingerprint, signal

    x, bank = signal(data), exactwave.family(data["name"])
    return Job(lambda: exactwave.wavedec(x, bank, data["levels"]).as_list(), fingerprint)


def wavedec2(data: Data, undecimated: bool = False) -> Job:
    from .floats import fingerprint, image

    x, bank = image(data), exactwave.family(data["name"])
    return Job(
        lambda: exactwave.wavedec(x, bank, data["levels"], (0, 1), undecimated=undecimated),
        lambda bands: fingerprint([bands.approximation, *(band for level in bands.details for band in level)]),
    )


def swt2(data: Data) -> Job:
    return wavedec2(data, undecimated=True)
