"""PARI through cypari, on polynomials with coefficients modulo θ's polynomial. Loops run inside PARI."""

from typing import Any

from cypari import pari

from . import Data, Job, polynomial_text

pari.allocatemem(2**30, silent=True)
pari("[z, t]")  # the variable that is named first ranks first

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


def _modulus(data: Data) -> Any:
    return pari(polynomial_text(data["modulus"], "t"))


def _taps(data: Data) -> list[Any]:
    modulus = _modulus(data)
    return [pari([pari(polynomial_text(tap, "t")).Mod(modulus) for tap in taps]) for taps in data["taps"]]


def _polynomials(data: Data) -> list[Any]:
    return [taps.Polrev("z") for taps in _taps(data)]


def _matrices(data: Data) -> list[Any]:
    entries, n = _polynomials(data), data["size"]
    return [pari.matrix(n, n, entries[k : k + n * n]) for k in range(0, len(entries), n * n)]


def _one(value: Any) -> list[str]:
    return [str(value.liftall())]


def product(data: Data) -> Job:
    a, b = _polynomials(data)
    return Job(lambda: a * b, _one)


def gcd(data: Data) -> Job:
    a, b = _polynomials(data)
    return Job(lambda: a.gcd(b), lambda p: _one(p / p.pollead()))


def factor(data: Data) -> Job:
    (a,), field = _polynomials(data), _modulus(data).nfinit()
    return Job(
        lambda: field.nffactor(a), lambda f: [_one(p / p.pollead())[0] for p, n in zip(f[0], f[1]) for _ in range(n)]
    )


def matrix_product(data: Data) -> Job:
    a, b = _matrices(data)
    return Job(lambda: a * b, lambda m: [_one(p)[0] for row in m.mattranspose() for p in row])


def determinant(data: Data) -> Job:
    (a,) = _matrices(data)
    return Job(a.matdet, _one)


def element_product(data: Data) -> Job:
    (a,), (b,) = _taps(data)
    return Job(lambda: a * b, _one)


def element_inverse(data: Data) -> Job:
    a, one = _taps(data)[0][0], pari(1)
    return Job(lambda: one / a, _one)


def tree(data: Data) -> Job:
    for definition in _TREE.split("};")[:-1]:
        pari(" ".join(definition.replace("{", "").split()))
    (a, b), lows, leaves = _taps(data), data["lows"], pari("leaves")
    return Job(lambda: leaves(lows[0], a, lows[1], b), lambda result: [_one(x)[0] for x in result])
