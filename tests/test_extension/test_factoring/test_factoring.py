"""A matrix that is known only in digits comes back exactly of its kind, and near to itself."""

import random

import pytest
from flint import arb, fmpq
from matrices import random_paraunitary, replaced
from support import is_identity, random_laurent

from extension._internal import Channel, factor_paraunitary, factor_unimodular
from laurent import LaurentMatrix
from laurent._internal import BallLaurent
from numfield._internal import working_precision

TINY = arb(10) ** -60


def in_balls(lines):
    return [[BallLaurent.of(entry) for entry in line] for line in lines]


def is_near(found, given):
    return all(abs(tap) < 1e-20 for row in (found - given).rows for entry in row for tap in entry.balls())


@pytest.mark.parametrize("field", ["sqrt5", "i"])
@pytest.mark.parametrize(("size", "count"), [(2, 2), (4, 2), (3, 1)])
@working_precision(500)
def test_orthonormal_columns(size, count, field):
    given = random_paraunitary(random.Random(size), field, size, 3)[:, :count].map(lambda p: p.upsample(2))
    channels = [Channel(fmpq(1))] * size
    factors = factor_paraunitary(in_balls(given.columns), channels, [range(count)], symmetric=False, tiny=TINY)
    found = LaurentMatrix(factors.rounded(30)).transpose()
    assert is_identity(found.adjoint() @ found) and is_near(found, given)
    assert all(tap.real.is_rational for row in found.rows for entry in row for tap in entry.coefficients())


@pytest.mark.parametrize("size", [2, 3])
@working_precision(500)
def test_a_monomial_determinant(size):
    rng, given = random.Random(size), LaurentMatrix.identity(size)
    for step in range(4):
        given = given @ replaced(size, {(step % size, (step + 1) % size): random_laurent(rng, "sqrt5", 1)})
    pair = factor_unimodular(in_balls(given.rows), None, tiny=TINY).rounded(40)
    found = LaurentMatrix(pair.primal)
    assert is_identity(found @ LaurentMatrix(pair.dual).adjoint()) and is_near(found, given)


@working_precision(500)
def test_a_matrix_that_is_not_of_the_kind_has_no_factors():
    rows = in_balls(LaurentMatrix([["1 + z^2", "2"], ["3", "z^2 - 5"]]).rows)
    assert factor_unimodular(rows, None, tiny=TINY) is None
    assert factor_paraunitary(rows, [Channel(fmpq(1))] * 2, [(0, 1)], symmetric=False, tiny=TINY) is None
