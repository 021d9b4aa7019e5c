"""Random values, and an evaluator of the grammar that shares no code with the library."""

import re

import mpmath

from laurent import Laurent, LaurentMatrix, Symmetry
from numfield import Number

FIELDS = {
    "Q": ["1"],
    "sqrt5": ["1", "sqrt(5)"],
    "i": ["1", "i"],
    "i_sqrt6": ["1", "sqrt(-6)"],
    "cubic": ["1", "2^(1/3)", "2^(2/3)"],
    "quartic": ["1", "sqrt(2)", "sqrt(3)", "sqrt(6)"],
    "nested": ["1", "sqrt(2)", "sqrt(1 + sqrt(2))"],
    "generic": ["1", "root(x^5 - x - 1, 1.17)"],
}


def random_number(rng, field, size=4, nonzero=False):
    value = sum(Number(base) * rng.randint(-size, size) for base in FIELDS[field]) / rng.randint(1, 3)
    return value or Number(1) if nonzero else value


def random_laurent(rng, field, span):
    taps = [random_number(rng, field, nonzero=k in (0, span)) for k in range(span + 1)]
    return Laurent(taps, rng.randint(-3, 3))


def random_symmetric(rng, field, symmetry, reach):
    """A polynomial of the given type, with up to `reach` taps past its centre."""
    half = Laurent([random_number(rng, field) for _ in range(reach + 1)], (symmetry.power + 1) // 2)
    return half + half.reflect().shift(symmetry.power) * symmetry.sign


def random_type(rng, shifts=1):
    return Symmetry(rng.choice((1, -1)), rng.randint(-shifts, shifts))


def is_identity(matrix):
    return matrix == LaurentMatrix.identity(matrix.shape[0])


def product(matrices):
    result = matrices[0]
    for matrix in matrices[1:]:
        result = result @ matrix
    return result


def numeric(text, z=0):
    """Printed text, evaluated by mpmath at the current precision."""

    def value(expression, names):
        expression = re.sub(r"root\(([^,]*),", r"findroot(lambda x: \1,", expression.replace("^", "**"))
        return eval(re.sub(r"(?<![\w.])(\d+\.?\d*)", r"mpf('\1')", expression), names)

    def findroot(function, start):
        return mpmath.findroot(function, start, solver="newton", verify=False, maxsteps=200)

    names = {"z": z, "i": mpmath.j, "sqrt": mpmath.sqrt, "mpf": mpmath.mpf, "findroot": findroot}
    body, _, clause = text.partition(" where ")
    for binding in filter(None, clause.split("; ")):
        name, expression = binding.split(" = ")
        names[name] = value(expression, names)
    return value(body, names)
