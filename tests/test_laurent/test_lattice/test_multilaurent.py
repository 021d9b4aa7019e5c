"""The ring in several variables and the dilation matrix, against dictionaries, SymPy and NumPy."""

import copy
import pickle
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import sympy

from laurent import DilationMatrix, Laurent, MultiLaurent, variables, z
from numfield import DivisionByZeroError, ImpossibleError, InputError, LimitError, Number, sqrt

z1, z2 = variables(2)
UNITS = [Number(1), sqrt(3), sqrt(-1), sqrt(2) + sqrt(3)]


def random_terms(rng, dimension, unit):
    points = [tuple(rng.randint(-2, 2) for _ in range(dimension)) for _ in range(rng.randint(1, 6))]
    return {k: Fraction(rng.choice([-3, -1, 1, 2]), rng.randint(1, 3)) + unit * rng.randint(4, 6) for k in points}


def random_matrix(rng, dimension):
    while True:
        rows = [[rng.randint(-2, 2) for _ in range(dimension)] for _ in range(dimension)]
        if round(np.linalg.det(rows)):
            return rows


@pytest.mark.parametrize("seed", range(16))
def test_the_ring_agrees_with_dictionaries(seed):
    rng = random.Random(seed)
    n, unit = 2 + seed % 2, UNITS[seed // 2 % 4]
    left, right = random_terms(rng, n, unit), random_terms(rng, n, unit)
    a, b = MultiLaurent(left), MultiLaurent(right)
    expected = {}
    for (j, x), (k, y) in product(left.items(), right.items()):
        point = tuple(p + q for p, q in zip(j, k))
        expected[point] = expected.get(point, 0) + x * y
    assert (a * b).terms() == {k: c for k, c in expected.items() if c}
    assert (a + b).terms() == {k: left.get(k, 0) + right.get(k, 0) for k in {*left, *right}}
    assert a + b - b == a == a * b / b and hash(a + b - b) == hash(a) and a**3 == a * a * a
    assert a.adjoint().terms() == {tuple(-x for x in k): c.conjugate() for k, c in left.items()}
    assert b.is_monomial or not b.divides(a * b + 1)
    point = [Fraction(2, 3), sqrt(3), -2][:n]
    assert (a * b)(*point) == a(*point) * b(*point)
    assert a.modulate([-1] + [1] * (n - 1))(*point) == a(-point[0], *point[1:])
    rooted = a * Laurent.sqrt_of(7)
    assert MultiLaurent(str(rooted), dimension=n) == rooted == MultiLaurent(rooted.latex())
    assert pickle.loads(pickle.dumps(rooted)) == rooted == copy.deepcopy(rooted)
    assert MultiLaurent(a.coefficients(), a.low) == a


@pytest.mark.parametrize("seed", range(20))
def test_cosets_split_the_taps_and_merge_again(seed):
    rng = random.Random(seed)
    rows = random_matrix(rng, 2 + seed % 2)
    matrix, terms = DilationMatrix(rows), random_terms(rng, len(rows), sqrt(3))
    assert len(set(matrix.cosets)) == abs(round(np.linalg.det(rows))) and not any(matrix.cosets[0])
    parts = MultiLaurent(terms).cosets(rows)
    found = {tuple(g + np.dot(rows, k)): c for g, part in zip(matrix.cosets, parts) for k, c in part.terms().items()}
    assert found == terms and MultiLaurent.from_cosets(parts, matrix) == MultiLaurent(terms)
    moduli = abs(np.linalg.eigvals(rows))
    assert matrix.is_expanding == (min(moduli) > 1.001)
    assert matrix.is_isotropic == (matrix.is_expanding and np.ptp(moduli) < 1e-4)


def test_a_quotient_that_wraps_round_the_packing_is_refused():
    # Packed two to a row, these are 1 + z^3 and 1 + z.
    with pytest.raises(ImpossibleError):
        (1 + z1 * z2) / (1 + z2)
    with pytest.raises(DivisionByZeroError):
        z1 / (z2 - z2)


def test_a_square_root_stays_outside_the_field():
    p = MultiLaurent("sqrt(5)*(z1 + sqrt(3)*z2)")
    assert p._split_root() == (5, z1 + sqrt(3) * z2)
    assert p * p.adjoint() == 20 + 5 * sqrt(3) * (z1 / z2 + z2 / z1)


def test_text_and_arrays():
    assert MultiLaurent("a(z1, z2) = z_1 + z₂^-1") == z1 + 1 / z2 == variables(3)[0] + 1 / z2
    expected = sympy.expand(sympy.sympify("(1 + sqrt(3)*z1 - z2/z1)**3"))
    assert sympy.expand(sympy.sympify(str((1 + sqrt(3) * z1 - z2 / z1) ** 3))) == expected
    array = np.array([[0.1, 0], [2, -3j]])
    assert (MultiLaurent.from_numpy(array, (-1, 0)).to_numpy() == array).all()
    assert MultiLaurent(np.array([[0, 0], [1, 2]])) == z1 + 2 * z1 * z2
    assert len(repr((1 + z1 + z2) ** 40)) < 100


@pytest.mark.parametrize("text", ["(1+z1+z2)^400", "z1^1000 + z2^1000", "(1+z1)^400*(1+z2)^400"])
def test_the_limits_hold(text):
    with pytest.raises(LimitError):
        MultiLaurent(text)


@pytest.mark.parametrize("taps", [[[1, 2], [3]], [[0.5]], "z + z1", 1 + z, {1: 2}, {(0, 0): 1, (1,): 2}, None])
def test_bad_taps_are_refused(taps):
    with pytest.raises(InputError):
        MultiLaurent(taps)


@pytest.mark.parametrize("text", ["quincunx", "[[1,1],[1,-1]]", "[1 1; 1 -1]", "1,1;1,-1", "{{1, 1}, {1, -1}}"])
def test_spellings_of_a_matrix(text):
    assert DilationMatrix(text) == [[1, 1], [1, -1]] == pickle.loads(pickle.dumps(DilationMatrix(text)))


@pytest.mark.parametrize("matrix", [[[1, 2], [2, 4]], [[2]], [[1, 2]], [[1.5, 0], [0, 2]], "hex", "", 2, None, [2, 2]])
def test_bad_matrices_are_refused(matrix):
    with pytest.raises(InputError):
        DilationMatrix(matrix)
