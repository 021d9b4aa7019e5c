import pickle
import random
from itertools import islice, product

import pytest
from papers import CDF_4_2
from support import product as matrix_product
from support import random_laurent

from exactwave import family, lift
from filterbank import Bank
from laurent import Laurent, LaurentMatrix, z
from lifting import Scheme, Step, branch_scheme, euclidean_schemes, stable_scheme, symbolic_schemes
from lifting._factorisation.euclid import OPTIONS
from lifting._factorisation.problem import LiftingProblem
from lifting._factorisation.shapes import shared_leaves
from lifting._factorisation.taps import Divider, FieldTaps
from numfield import ImpossibleError, InputError, LimitError, Number, sqrt

ROTATION = "(1+t)/(2+2*t^2)*(1+t*z) + (1-t)/(2+2*t^2)*(z^3-t*z^2)"


def multiplies_back(scheme, bank):
    return matrix_product(scheme.factors()) == bank.polyphase(dual=True).map(Laurent.conjugate)


def spelled(scheme):
    return [(step.kind, step.filter) for step in scheme.steps]


def test_the_three_divisions_of_section_2_3():
    a, b = FieldTaps(-1, tuple(map(Number, (1, 3, -2)))), FieldTaps(-2, tuple(map(Number, (-6, 3))))
    expected = [("-2*z^2/3 - z/3", "-1/z"), ("-2*z^2/3 - z/6", "-1/2"), ("-7*z^2/12 - z/6", "-z/4")]
    for from_low, (quotient, remainder) in enumerate(expected):
        ours = Divider(a, b).quotient(from_low)
        rest = Divider(a, b).remainder(ours, from_low)
        assert (Laurent(ours.values, ours.low), Laurent(rest.values, rest.low)) == (
            Laurent(quotient),
            Laurent(remainder),
        )
        assert Laurent(a.values, -1).divide(Laurent(b.values, -2), from_low) == (Laurent(quotient), Laurent(remainder))


@pytest.mark.parametrize(("name", "count"), [("db2", 4), ("db3", 12), ("db4", 36), ("db5", 108)])
def test_the_daubechies_counts(name, count):
    schemes = lift(name, all=True)
    assert schemes.exact and len({scheme.steps for scheme in schemes}) == len(schemes) == count
    assert all(multiplies_back(scheme, family(name)) for scheme in schemes[:: 1 + count // 12])


@pytest.mark.parametrize("source", ["db4", "bior2.8", "bior3.5", "coif1", "cdb3"])
def test_sharing_divisions_between_branches_changes_no_branch(source):
    start = LiftingProblem(family(source)).exact()
    assert [(n.moves, n.row) for n in shared_leaves(start)] == [(n.moves, n.row) for n in start.leaves()]


@pytest.mark.parametrize("seed", range(20))
def test_sharing_divisions_copes_with_taps_that_vanish(seed):
    rng, scalars = random.Random(seed), (0, 1, -1, 2, sqrt(2))
    steps = [
        Step(("predict", "update")[k % 2], Laurent([rng.choice(scalars) for _ in range(rng.randint(1, 3))], -1))
        for k in range(4)
    ]
    start = LiftingProblem(Bank(Scheme(tuple(steps), (Laurent(1), Laurent(1))).analysis())).exact()
    assert [(n.moves, n.row) for n in shared_leaves(start)] == [(n.moves, n.row) for n in start.leaves()]


def test_out_10_and_out_24():
    out_10 = [("predict", -sqrt(3)), ("update", (sqrt(3) + (sqrt(3) - 2) * z) / 4), ("predict", 1 / z)]
    (scheme,) = (s for s in lift("db2", all=True) if spelled(s) == out_10)
    assert scheme.scale[0] == sqrt(2 + sqrt(3))
    schemes = lift(Bank(CDF_4_2), all=True)
    out_24 = [("update", -(1 + 1 / z) / 4), ("predict", -1 - z), ("update", 3 * (1 + 1 / z) / 16)]
    assert len(schemes) == 9 and out_24 in map(spelled, schemes)
    assert spelled(lift(Bank(CDF_4_2))[0]) == out_24 and lift(Bank(CDF_4_2))[0].scale[0] == 2 * sqrt(2)


def test_the_named_branches_are_all_the_branches():
    bank = family("db3")
    assert {branch_scheme(bank, options) for options in product(OPTIONS, repeat=2)} == set(euclidean_schemes(bank))
    with pytest.raises(InputError, match="elimination option"):
        branch_scheme(bank, ["middle"])


@pytest.mark.parametrize("field", ["Q", "sqrt5", "i"])
@pytest.mark.parametrize("seed", range(8))
def test_long_quotients_zero_taps_and_any_determinant(field, seed):
    rng = random.Random(seed)
    steps = [
        Step(("predict", "update")[(k + seed) % 2], random_laurent(rng, field, rng.randint(0, 2)).upsample(1 + k % 2))
        for k in range(3)
    ]
    matrix = Scheme(tuple(steps), (random_laurent(rng, field, 0), random_laurent(rng, field, 0) * sqrt(3))).matrix()
    bank = Bank([Laurent.from_cosets(row) for row in matrix.rows])
    schemes = list(islice(euclidean_schemes(bank), 12))
    assert len(set(schemes)) == len(schemes)
    for scheme in (*schemes, stable_scheme(bank)):
        assert multiplies_back(scheme, bank)
    scale, inverse_steps = schemes[0].inverse()
    back = Scheme(inverse_steps, (Laurent(1), Laurent(1))).matrix() @ LaurentMatrix.diagonal(scale)
    assert back == schemes[0].matrix().inverse()


def test_a_scale_that_is_not_constant_is_rewritten():
    scheme = Scheme((Step("predict", 1 + z),), (3 * z**-2, z**2 / 3))
    for forms in (None, [2, 1], [2, 2]):
        rewritten = scheme.with_constant_scale(forms)
        assert rewritten.scale == (3, Number("1/3")) and rewritten.matrix() == scheme.matrix()
    assert pickle.loads(pickle.dumps(scheme)) == scheme


def test_long_filters_stream_but_are_not_listed():
    first, second = islice(euclidean_schemes(family("db12"), digits=12), 2)
    assert first != second and first.digits == 12
    with pytest.raises(LimitError, match="lifting schemes"):
        lift("db20", all=True)


def test_balls_and_fields_give_the_same_digits():
    exact, enclosed = (list(euclidean_schemes(family("db4", exact), digits=25)) for exact in (True, False))
    assert exact == enclosed


def test_refusals():
    with pytest.raises(ImpossibleError, match="not a monomial"):
        lift(Bank(["(1+z)^2/4", "(1-z)^3"]))
    with pytest.raises(InputError, match="two scalar filters"):
        lift("ghm")
    with pytest.raises(InputError, match="dual"):
        lift("(1+z)^2/4")


def test_the_one_parameter_family_factors_symbolically():
    schemes = list(symbolic_schemes(ROTATION))
    assert len(schemes) == 4
    for scheme, t in product(schemes, (Number(5), sqrt(3))):
        a = Laurent(f"{ROTATION} where t = {t}")
        assert multiplies_back(scheme.at({"t": t}), Bank([a, a.reflect().shift(1).alternate()]))
    assert "t + 1" in map(str, schemes[0].denominators)
    with pytest.raises(ImpossibleError, match="vanishes"):
        schemes[0].at({"t": -1})


def test_taps_tied_by_relations_reduce_to_one_symbol():
    relations = ["h0+h1+h2+h3-1", "h0-h1+h2-h3", "h1-2*h2+3*h3", "h0*h2+h1*h3"]
    schemes = list(symbolic_schemes("h0 + h1*z + h2*z^2 + h3*z^3", relations=relations))
    taps = dict(zip(["h0", "h1", "h2", "h3"], family("db2").lowpass.coefficients()))
    assert [scheme.at(taps).steps for scheme in schemes] == [scheme.steps for scheme in lift("db2", all=True)]
    assert not any(name in str(schemes) for name in ("h0", "h1", "h2"))
    with pytest.raises(ImpossibleError, match="not a monomial"):
        symbolic_schemes("h0 + h1*z + h2*z^2 + h3*z^3")
