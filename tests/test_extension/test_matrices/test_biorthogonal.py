import random
from collections import Counter

import pytest
from matrices import random_lowpass_pair, random_paraunitary, random_symmetric_pair, replaced
from support import FIELDS, is_identity, product, random_laurent

from extension import biorthogonal_bank, extend_biorthogonal, shortest_dual
from filterbank import Bank
from laurent import Laurent, LaurentMatrix, z
from numfield import QQ, ImpossibleError, field_of


def longest(matrix):
    return max(entry.span for row in matrix.rows for entry in row)


def check_theorem_4(p, dual, field):
    result, r = extend_biorthogonal(p, dual), p.shape[0]
    assert (result.matrix[:r], result.dual[:r]) == (p, dual)
    assert is_identity(result.matrix @ result.dual.adjoint())
    assert field_of(result.matrix.field, result.dual.field) <= field_of(*FIELDS[field])
    assert (product(result.factors), product(result.dual_factors)) == (result.matrix, result.dual)
    assert all(is_identity(f @ g.adjoint()) for f, g in zip(result.factors, result.dual_factors))
    return result


@pytest.mark.parametrize("field", ["Q", "sqrt5", "i"])
@pytest.mark.parametrize(("r", "s"), [(r, s) for s in range(2, 7) for r in range(1, s + 1)])
def test_with_symmetry(r, s, field):
    matrix, dual = random_symmetric_pair(random.Random(f"{r}{s}{field}"), field, s, s + 2)
    result = check_theorem_4(matrix[:r], dual[:r], field)
    assert LaurentMatrix([*result.matrix.rows, *result.dual.rows]).symmetry() is not None
    for left, right in zip(result.factors, result.dual_factors[1:]):
        assert LaurentMatrix([*left.rows, *right.adjoint().rows]).symmetry() is not None


def test_one_row_meets_the_support_bound():
    signs_of_longest = Counter()
    for seed in range(150):
        rng = random.Random(seed)
        matrix, dual = random_symmetric_pair(rng, "Q", rng.randint(2, 6), rng.randint(1, 8))
        result = extend_biorthogonal(matrix[:1], dual[:1])
        assert max(longest(result.matrix), longest(result.dual)) <= longest(matrix[:1]) + longest(dual[:1])
        if reach := longest(matrix[:1]):
            signs_of_longest[len({p.symmetry().sign for p in matrix[0] if p.span == reach})] += 1
    # Lemma 5 shortens a row in one way if its longest entries have one sign, and in another if they have both.
    assert min(signs_of_longest[1], signs_of_longest[2]) >= 5


@pytest.mark.parametrize("field", ["Q", "i"])
@pytest.mark.parametrize(("r", "s"), [(1, 2), (1, 4), (2, 3), (3, 5)])
def test_without_symmetry(r, s, field):
    rng = random.Random(s)
    start, factor = random_paraunitary(rng, field, s, 2), random_laurent(rng, field, 2)
    matrix, dual = start @ replaced(s, {(0, 1): factor}), start @ replaced(s, {(1, 0): -factor.adjoint()})
    assert not check_theorem_4(matrix[:r], dual[:r], field).symmetric


def test_a_pair_that_is_not_dual_is_refused():
    with pytest.raises(ImpossibleError, match=r"entry \(0, 0\)"):
        extend_biorthogonal(LaurentMatrix([[1, z]]), LaurentMatrix([[1, 1]]))


@pytest.mark.parametrize("method", ["zhuang", "wang", None])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("centre", [0, 1])
@pytest.mark.parametrize("dilation", range(2, 8))
def test_symmetric_m_band_banks(dilation, centre, sign, method):
    pair = random_lowpass_pair(random.Random(dilation), dilation, centre, sign, 2)
    if pair is None:  # both cosets of such a two-band filter vanish at 1, so it has no dual
        assert (dilation, centre, sign) == (2, 0, -1)
        return
    bank = biorthogonal_bank(*pair, dilation, method)
    assert (bank.primal[0], bank.dual[0]) == pair and len(bank.primal) == dilation
    assert is_identity(bank.polyphase().adjoint() @ bank.polyphase(dual=True))
    assert all(b.symmetry() == c.symmetry() is not None for b, c in zip(bank.primal, bank.dual))
    assert all(b.field is QQ for b in (*bank.primal, *bank.dual))


def test_the_default_is_the_shorter_method():
    pair = random_lowpass_pair(random.Random(3), 5, 1, 1, 2)
    banks = [biorthogonal_bank(*pair, 5, method) for method in (None, "zhuang", "wang")]
    default, *others = (max(b.span for b in (*bank.highpass, *bank.dual[1:])) for bank in banks)
    assert default == min(others)


def test_the_dual_of_the_hat_is_the_five_three_banks():
    assert shortest_dual("((1+z)/2)^2", 2) == Laurent([-1, 2, 6, 2, -1], -1) / 8


@pytest.mark.parametrize("rules", [0, 1, 2, 3])
@pytest.mark.parametrize(
    ("text", "dilation"),
    [("((1+z)/2)^3", 2), ("((1+z+z^2)/3)^2", 3), ("(1+z)^2*(1+3*z)/16", 2), ("(1+z)*(2+i*z)/(4+2*i)", 2)],
)
def test_duals_have_their_sum_rules_and_symmetry(text, dilation, rules):
    a = Laurent.parse(text)
    dual = shortest_dual(a, rules, dilation)
    assert Bank([dual], dilation=dilation).certificate.sum_rules >= rules
    assert biorthogonal_bank(a, dual, dilation).certificate.perfect_reconstruction
    assert a.symmetry() in (None, dual.symmetry())
    assert dilation > 2 or dual.span <= a.span + 2 * max(rules, 1)


def test_cosets_with_a_common_factor_have_no_dual():
    with pytest.raises(ImpossibleError, match=r"share the factor z \+ 3"):
        shortest_dual("(1+z)*(3+z^2)/8", 1)
