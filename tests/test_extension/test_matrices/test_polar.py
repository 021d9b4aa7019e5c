import random

import pytest
from matrices import replaced
from support import is_identity, product, random_laurent, random_symmetric, random_type

from extension import extend_full_rank, extend_polar, mirror_divmod
from extension._matrices import swell
from laurent import Laurent, LaurentMatrix, Symmetry, z
from numfield import ImpossibleError, InputError


def column(*entries):
    return LaurentMatrix([[entry] for entry in entries])


def flip(size, apart=None):
    """The matrix F with F·v(1/z) = ±v(z) for Wang's vectors; the entry `apart` is its own mirror image."""
    rest = [k for k in range(size) if k != apart]
    images = dict(zip(rest, reversed(rest)))
    return LaurentMatrix(
        [[int(images[j] == k) if j in images else int(j == k) / z for k in range(size)] for j in range(size)]
    )


def check(a, b, mirror, shifts):
    result = extend_polar(a, b)
    assert result.matrix[:, :1] == a and (b is None or result.inverse[:1] == b.transpose())
    assert is_identity(result.matrix @ result.inverse) and product(result.factors) == result.matrix
    image = mirror @ result.matrix.map(Laurent.reflect)
    for k in range(a.shape[0]):
        assert any(image[:, k] == result.matrix[:, k] * sign * z**n for sign in (1, -1) for n in shifts)
    for factor in result.factors[:-1]:
        assert mirror @ factor.map(Laurent.reflect) == factor @ mirror


def test_wangs_example_7():
    a = column("-1/z+8+z", "-2/z+12-2*z", "1/z+8-z", "4+4/z") / 16
    b = column("2/z+6", "-1/z+10-z", "2*z+6", "4+4*z") / 16
    for dual in (b, None):
        check(a, dual, flip(4, 3), (-1, 0, 1))


def test_wangs_example_8():
    a = column("4-1/z^2-4/z+z", "2-z", "-2+1/z")
    b = column("(2+9*z-9*z^2-2*z^3)/z", "(4+21*z-7*z^2-13*z^3-2*z^4)/z^2", "(2+13*z+7*z^2-21*z^3-4*z^4)/z^2") / 6
    for dual in (b, None):
        check(a, dual, flip(3, 0), (-1, 0, 1))


@pytest.mark.parametrize("field", ["Q", "i"])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("size", range(2, 8))
def test_random_products_of_centrally_symmetric_matrices(size, sign, field):
    rng = random.Random(size)
    a = column(2 + z, *[0] * (size - 2), (2 + 1 / z) * sign)
    b = column((2 - 1 / z) / 6, *[0] * (size - 2), (2 - z) * sign / 6)
    for _ in range(size + 2 if size > 2 else 0):
        j, k = rng.choice([(j, k) for j in range(size) for k in range(size) if k not in (j, size - 1 - j)])
        q = random_laurent(rng, field, 1)
        step = replaced(size, {(j, k): q, (size - 1 - j, size - 1 - k): q.reflect()})
        a, b = step @ a, step.inverse().transpose() @ b
    for dual in (b, None):
        check(a, dual, flip(size), (0,))


def test_a_vector_without_symmetry_extends_too():
    result = extend_polar(column("1+2*z", "3+z^2", "z-5"))
    assert not result.symmetric and is_identity(result.matrix @ result.inverse)


@pytest.mark.parametrize("seed", range(20))
def test_mirror_division(seed):
    rng = random.Random(seed)
    kind = random_type(rng)
    a, b = random_symmetric(rng, "Q", kind, 5), random_laurent(rng, "Q", rng.randint(0, 5))
    quotient, remainder = mirror_divmod(a, b)
    assert a == quotient * b + (quotient * b).reflect().shift(kind.power) * kind.sign + remainder
    assert remainder.span <= b.span and remainder.symmetry() == (kind if remainder else Symmetry())


def test_refusals():
    with pytest.raises(ImpossibleError, match=r"share the factor z \+ 1"):
        extend_polar(column("1+z", "1+1/z"))
    with pytest.raises(ImpossibleError, match="not dual"):
        extend_polar(column(1, z), column(1, 1))
    with pytest.raises(InputError, match="column"):
        extend_polar(LaurentMatrix([[1, z]]))


@pytest.mark.parametrize("field", ["Q", "sqrt5", "i"])
@pytest.mark.parametrize("is_polar", [False, True])
def test_taking_out_common_factors_on_the_way_changes_no_result(field, is_polar, monkeypatch):
    rng = random.Random(3)
    entries = [random_laurent(rng, field, 4) for _ in range(4)]
    if is_polar:
        entries = [p + q.reflect() for p, q in zip(entries, entries[::-1])]
    column, results = LaurentMatrix([entries]).transpose(), []
    for bits in (0, 10**9):
        monkeypatch.setattr(swell, "_SHORT_BITS", bits)
        found = extend_polar(column)
        results.append((found, found.factors, extend_full_rank([entries])))
    assert results[0] == results[1] and found.symmetric == is_polar
