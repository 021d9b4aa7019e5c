import pickle
import random

import pytest
from matrices import random_paraunitary, random_symmetric_paraunitary
from support import FIELDS, is_identity, product

from extension import extend_paraunitary
from extension._matrices import peeling
from laurent import Laurent, LaurentMatrix, z
from numfield import ImpossibleError, InputError, field_of, limits

SHAPES = [(r, s) for s in range(2, 9) for r in range(1, s)]
cases = pytest.mark.parametrize(
    ("r", "s", "field"), [(r, s, field) for r, s in SHAPES for field in ("Q", "sqrt5", "i")]
)


def check_extension(p, field):
    """The promises that hold with and without symmetry. The limit proves that no field grows on the way."""
    with limits(field_degree=2):
        result = extend_paraunitary(p)
        assert result.matrix[: p.shape[0]] == p
        assert is_identity(result.matrix @ result.matrix.adjoint())
        assert result.weighted.field <= field_of(*FIELDS[field])
        assert all(is_identity(factor @ factor.adjoint()) for factor in result.factors)
        assert product(result.factors) == result.matrix
    for outer in (result.factors[0], result.factors[-1]):
        assert all(entry.is_monomial == (j == k) for j, row in enumerate(outer.rows) for k, entry in enumerate(row))
    assert all(factor.support[0] >= -1 and factor.support[1] <= 1 for factor in result.factors[1:-1])
    return result


@cases
def test_without_symmetry(r, s, field):
    rng = random.Random(f"{r}{s}{field}")
    p = random_paraunitary(rng, field, s, 3)[:r]
    result = check_extension(p, field)
    assert result.matrix.support == p.support or result.symmetric


@cases
def test_with_every_mix_of_symmetry(r, s, field):
    rng = random.Random(f"{r}{s}{field}")
    zero_columns = rng.randint(0, 1) if s > r + 1 else 0
    top = random_symmetric_paraunitary(rng, field, s - zero_columns, rng.randint(2, 5))[:r]
    p = LaurentMatrix([[*row[:1], *[0] * zero_columns, *row[1:]] for row in top.rows])
    result = check_extension(p, field)
    assert result.symmetric and result.matrix.symmetry() is not None
    for given, extended in zip(p.columns, result.matrix.columns):
        assert max(entry.span for entry in extended) <= max(0, *(entry.span for entry in given))
    for left, right in zip(result.factors, result.factors[1:]):
        assert LaurentMatrix([*left.rows, *right.adjoint().rows]).symmetry() is not None


def test_weights_in_the_input_build_no_field():
    p = LaurentMatrix([[Laurent.sqrt_of(t) * z**k / Laurent.sqrt_of(41) for k, t in enumerate((2, 3, 5, 7, 11, 13))]])
    result = check_extension(p, "Q")
    assert pickle.loads(pickle.dumps(result)) == result and hash(result) == hash(extend_paraunitary(p))


def test_symmetry_can_be_turned_off_or_demanded():
    p = LaurentMatrix([["(1+z)/2", "(1-z)/2"]])
    assert extend_paraunitary(p, symmetric=True).symmetric and not extend_paraunitary(p, symmetric=False).symmetric
    with pytest.raises(ImpossibleError, match="no compatible symmetry"):
        extend_paraunitary(LaurentMatrix([["(1+2*z)*2/5", "(1-2*z)/5+3/5*z^9-3/5*z^9"]]), symmetric=True)


def test_bad_input_is_named():
    with pytest.raises(ImpossibleError, match=r"entry \(0, 0\) of P P\* - I is 1"):
        extend_paraunitary(LaurentMatrix([[1, z]]))
    with pytest.raises(InputError, match="more rows"):
        extend_paraunitary(LaurentMatrix([[1], [0]]))


@pytest.mark.parametrize("seed", range(25))
def test_the_linear_system_gives_the_rows_that_the_steps_give(seed, monkeypatch):
    rng = random.Random(seed)
    size = rng.randint(2, 6)
    matrix = random_symmetric_paraunitary(rng, "Q", size, rng.randint(0, 4))[: rng.randint(1, size)]
    solved = extend_paraunitary(matrix).matrix
    monkeypatch.setattr(peeling, "_MOST_SOLVED", -1)
    assert extend_paraunitary(matrix).matrix == solved


@pytest.mark.parametrize("seed", range(16))
def test_the_linear_system_in_a_field_gives_the_rows_that_the_steps_give(seed, monkeypatch):
    rng = random.Random(seed)
    size, field = rng.randint(2, 5), rng.choice(["sqrt5", "cubic"])
    matrix = random_symmetric_paraunitary(rng, field, size, rng.randint(1, 2))[: rng.randint(1, size - 1)]
    by_steps = extend_paraunitary(matrix)
    monkeypatch.setattr(peeling, "_LARGE_FIELD", 2)
    solved = extend_paraunitary(matrix)
    assert (solved.matrix, solved.factors) == (by_steps.matrix, by_steps.factors)
