import itertools
import random

import pytest
from support import FIELDS, random_number, random_symmetric

from laurent import Laurent, LaurentMatrix, Symmetry, z
from numfield import ImpossibleError, InputError, LimitError, field_of
from splitting import split

TYPES = [Symmetry(1, 0), Symmetry(-1, 0), Symmetry(1, 1), Symmetry(-1, 1)]


def check_theorem_1(m, field=None):
    result = split(m, field)
    u = result.matrix
    assert u @ u.adjoint() == m
    assert u.symmetry() is not None
    if 2 * m[0, 1].span <= m[0, 0].span + m[1, 1].span:
        assert all(not entry or 2 * entry.span <= m[j, j].span for j in (0, 1) for entry in u[j])
    assert result.core.field <= field_of(m.field, field or 1) and all(weight > 0 for weight in result.weights)


def test_the_matrix_that_needs_the_linear_system():
    check_theorem_1(LaurentMatrix.parse([["3+z+1/z", "z-1/z"], ["1/z-z", "3-z-1/z"]]))


@pytest.mark.parametrize("field", ["Q", "sqrt5", "i_sqrt6"])
@pytest.mark.parametrize(("first", "row", "column"), list(itertools.product(TYPES, repeat=3)))
def test_random_products_of_every_symmetry_type(field, first, row, column):
    rng = random.Random(f"{field}{first}{row}{column}")
    u = LaurentMatrix(
        [
            [random_symmetric(rng, field, first * r * c, rng.randint(1, 3)) for c in (TYPES[0], column)]
            for r in (TYPES[0], row)
        ]
    )
    if rng.random() < 0.4:
        u = LaurentMatrix.diagonal([random_symmetric(rng, field, rng.choice(TYPES), 1) or 1 for _ in "12"]) @ u
    weights = [1 + abs(random_number(rng, field)) ** 2 for _ in "12"]
    m = u @ LaurentMatrix.diagonal(weights) @ u.adjoint()
    check_theorem_1(m, field_of(*FIELDS[field]))


@pytest.mark.parametrize(
    "rows",
    [
        [["1+z", 0], [0, "sqrt(3)*(z-1/z)"]],
        [["1+z", 0], ["1-z", 0]],
        [[0, 0], ["z+3+1/z", 0]],
        [[0, 0], [0, 0]],
        [["(1+z)^2", "1+z"], ["1-z^2", "0"]],
        [["z+i+1/z", 0], [0, "z+i+1/z"]],
        [["z+i+1/z", "z+i+1/z"], ["z-i+1/z", "(z-i+1/z)*(z+1/z)"]],
    ],
)
def test_degenerate_matrices(rows):
    u = LaurentMatrix(rows)
    m = u @ u.adjoint()
    check_theorem_1(m, u.field if not all(p.is_real for row in u.rows for p in row) else None)


@pytest.mark.parametrize(
    ("rows", "error", "reason"),
    [
        ([[1, z], [z, 1]], ImpossibleError, "Hermitian"),
        ([[9, 1 + 2 * z], [1 + 2 / z, 9]], ImpossibleError, "no symmetry"),
        ([[1, 2], [2, 1]], ImpossibleError, "determinant is negative"),
        ([[-1, 0], [0, -1]], ImpossibleError, "trace is negative"),
        ([[z + 3 + 1 / z, 0], [0, 1]], ImpossibleError, r"residue z \+ 3 \+ z\^-1"),
        ([[z + 3 + 1 / z, 0], [0, z + 3 + 1 / z]], LimitError, "share a factor"),
        ([[Laurent(1)]], InputError, "2x2"),
    ],
)
def test_refusals_name_the_cause(rows, error, reason):
    with pytest.raises(error, match=reason):
        split(LaurentMatrix(rows))
