"""PARI through cypari, on polynomials with coefficients modulo θ's polynomial. Loops run inside PARI.

With PARI_REDUCED in the environment, the field is first given the polynomial that `polredbest` finds.
"""

import os

from cypari import pari
from cypari._pari import Gen

from . import Data, Job, polynomial_text

pari.allocatemem(2**30, silent=True)
pari("[w, z, t]")  # the variable that is named first ranks first

_TREE = """
without(v, b, inverse, high) = {
  my(n = #b, q);
  if(#v < n, v = if(high, concat(0, v), concat(v, 0)));
  q = inverse[high + 1] * v[if(high, #v, 1)];
  if(high, concat(v[1..#v-n], v[#v-n+1..#v-1] - q*b[1..n-1]), concat(v[2..n] - q*b[2..n], v[n+1..#v]))
};
leaves(low, a, own, b) = {
  if(#b == 1, return([b[1] * z^own]));
  my(inverse = [1/b[1], 1/b[#b]], lowered = without(a, b, inverse, 0), cut = without(a, b, inverse, 1), r);
  r = if(#a == #b,
    [[low-1, without(cut, b, inverse, 1)], [low, cut], [low+1, lowered], [low+2, without(lowered, b, inverse, 0)]],
    [[low, without(cut, b, inverse, 1)], [low+1, without(cut, b, inverse, 0)],
     [low+2, without(lowered, b, inverse, 0)]]);
  concat([leaves(own, b, x[1], x[2]) | x <- r])
};
"""


class _Inputs:
    """Each polynomial's taps, as polmods with integer coordinates."""

    def __init__(self, data: Data):
        self.modulus = given = pari(polynomial_text(data["modulus"], "t"))
        theta = pari("t").Mod(given)
        if os.environ.get("PARI_REDUCED"):
            self.modulus, theta = given.polredbest(1)
        taps = pari(
            [[pari(polynomial_text(tap, "t")).subst("t", theta) * theta**0 for tap in own] for own in data["taps"]]
        )
        scale = pari("v -> denominator(content(apply(content, concat(liftall(v)))))")(taps)
        self.taps, self.size = list(taps * scale), data.get("size", 0)
        self._back, self._excess = theta.modreverse(), scale ** data["power"]

    def polynomials(self) -> list[Gen]:
        return [taps.Polrev("z") if len(taps) > 1 else taps[0] for taps in self.taps]

    def matrices(self) -> list[Gen]:
        entries, n = self.polynomials(), self.size
        return [pari.matrix(n, n, entries[k : k + n * n]) for k in range(0, len(entries), n * n)]

    def texts(self, *values: Gen) -> list[str]:
        """Answers in the given θ, at the given scale."""
        return [str((value.liftall().subst("t", self._back) / self._excess).liftall()) for value in values]


def product(data: Data) -> Job:
    given = _Inputs(data)
    a, b = given.polynomials()
    return Job(lambda: a * b, given.texts)


first_product = element_product = product


def plane_product(data: Data) -> Job:
    given = _Inputs(data)
    rows = given.polynomials()
    a, b = (pari(half).Polrev("w") for half in (rows[: len(rows) // 2], rows[len(rows) // 2 :]))
    return Job(lambda: a * b, lambda p: given.texts(*p.Vecrev()))


def gcd(data: Data) -> Job:
    given = _Inputs(data)
    a, b = given.polynomials()
    return Job(lambda: a.gcd(b), lambda p: given.texts(p / p.pollead()))


def xgcd(data: Data) -> Job:
    given = _Inputs(data)
    a, b = given.polynomials()
    return Job(lambda: a.gcdext(b), lambda r: given.texts(*((p / r[2]).subst("z", 2) for p in r[:2])))


def factor(data: Data) -> Job:
    given = _Inputs(data)
    (a,), field = given.polynomials(), given.modulus.nfinit()
    return Job(
        lambda: field.nffactor(a),
        lambda f: given.texts(*(p / p.pollead() for p, n in zip(f[0], f[1]) for _ in range(n))),
    )


def matrix_product(data: Data) -> Job:
    given = _Inputs(data)
    a, b = given.matrices()
    return Job(lambda: a * b, lambda m: given.texts(*(p for row in m.mattranspose() for p in row)))


def determinant(data: Data) -> Job:
    given = _Inputs(data)
    return Job(given.matrices()[0].matdet, given.texts)


def inverse(data: Data) -> Job:
    given = _Inputs(data)
    (a,) = given.matrices()
    return Job(lambda: a**-1, lambda m: given.texts(*m.mattranspose()[0]))


def rank(data: Data) -> Job:
    return Job(_Inputs(data).matrices()[0].matrank, lambda r: [str(r)])


def element_inverse(data: Data) -> Job:
    given = _Inputs(data)
    a, one = given.taps[0][0], pari(1)
    return Job(lambda: one / a, given.texts)


def tree(data: Data) -> Job:
    for definition in _TREE.split("};")[:-1]:
        pari(" ".join(definition.replace("{", "").split()))
    given, lows, leaves = _Inputs(data), data["lows"], pari("leaves")
    a, b = given.taps
    return Job(lambda: leaves(lows[0], a, lows[1], b), lambda result: given.texts(*result))
