"""Constants of a few bits, judged in NumPy apart from the search."""

from itertools import islice, product
from math import floor

import numpy as np
import pytest
from flint import arb

from exactwave import Bank, ImpossibleError, InputError, Laurent, Number, Scheme, lift, to_numpy, z
from lifting import Step
from lifting._factorisation.euclid import _common_quotient
from lifting._factorisation.taps import FieldTaps, UndecidedError
from lifting._rounding.spare import longer_schemes
from lifting._steps.integer import signed_digits


def distance(filters, true, free_scale=False):
    errors = []
    for pair in zip(filters, true):
        low, high = min(f.low for f in pair), max(f.high for f in pair)
        ours, theirs = (np.pad(to_numpy(f), (f.low - low, high - f.high)) for f in pair)
        scales = [1.0]
        if free_scale:  # the best scale makes two errors equal in size
            with np.errstate(all="ignore"):
                scales = [(theirs + sign * theirs[:, None]) / (ours + sign * ours[:, None]) for sign in (1, -1)]
        errors.append(
            np.nanmin(abs(np.nan_to_num(np.ravel(scales), posinf=0, neginf=0)[:, None] * ours - theirs).max(1))
        )
    return max(errors)


def plainly_rounded(scheme, bits):
    def nearest(value):
        return Laurent({k: Number(floor(tap * 2**bits + Number("1/2"))) / 2**bits for k, tap in value.terms().items()})

    return Scheme(tuple(Step(s.kind, s.filter and nearest(s.filter)) for s in scheme.steps), scheme.scale)


CASES = [("cdf97", 3), ("cdf97", 8), ("cdf97", 20), ("bior5.5", 5), ("bior6.8", 10), ("bior2.8", 6), ("rbio3.7", 5)]
CASES += [("bior6.2", 2), ("rbio3.1", 2), ("db2", 0), ("db3", 7), ("coif1", 12), ("sym9", 9)]


@pytest.mark.parametrize(("name", "bits"), CASES)
def test_the_promises(name, bits):
    true, lifting = lift(name), lift(name, bits=bits)
    (scheme,) = lifting
    taps = [tap * 2**bits for step in scheme.steps if step.filter for tap in step.filter.coefficients()]
    assert lifting.exact and all(tap == int(tap) for tap in taps)
    assert ["spare steps" in note for note in lifting.notes] == [True] * (name in ("bior5.5", "rbio3.1"))
    assert scheme.matrix() == Bank(lifting.analysis).polyphase()
    assert scheme.distance == pytest.approx(distance(lifting.analysis, true.analysis), rel=1e-6)
    plain = distance(plainly_rounded(true[0], bits).analysis(), true.analysis, free_scale=True)
    assert scheme.distance <= min(2.0**-bits, plain * (1 + 1e-9))
    assert [f.symmetry() for f in lifting.analysis] == [f.symmetry() for f in true.analysis] or bits == 0
    assert scheme.leak * scheme.scale[1](1) == lifting.analysis[1](1) * Number(2).sqrt()
    assert not scheme.leak or name not in ("bior2.8", "rbio3.7")


def test_a_step_that_needs_more_bits_is_magnified():
    """The last update adds a large d to a small s, so the filters feel its rounding many times over."""
    true, lifting = lift("bior8.8"), lift("bior8.8", bits=2, mirror=True)
    assert distance(lifting.analysis, true.analysis) < 2**-2 and all(f.symmetry() for f in lifting.analysis)
    x = [k**3 for k in range(11)]
    assert list(lifting[0].waverec(lifting[0].wavedec(x, 2, integer=True), integer=True)) == x


@pytest.mark.parametrize("power", [-1, 1, 2])
def test_where_a_filter_of_even_length_starts_does_not_matter(power):
    bank = Bank([value.shift(power) for value in lift("bior3.5").analysis])
    lifting = lift(bank, bits=4)
    assert all(f.symmetry() for f in lifting.analysis) and distance(lifting.analysis, bank.analysis) < 2**-4


def test_longer_schemes_compute_the_same_filters():
    (scheme,) = lift("bior3.3")
    longer = list(islice(longer_schemes(scheme, 2, [1.0] * len(scheme.steps)), 14))
    assert all(0 < distance(cut.analysis(), scheme.analysis()) < 1e-8 for cut in longer[:6])
    assert longer[6].matrix() == longer[13].matrix() == scheme.matrix()


def test_symmetry_that_dyadic_steps_cannot_have_is_given_up_aloud():
    """Here |a(i)/a(1)|² = 9/98, which is no power of 2."""
    bank = Bank(["(2 + 5*z + 5*z^2 + 2*z^3)/(14*z)", "(2 + 5*z - 5*z^2 - 2*z^3)/(6*z)"])
    lifting = lift(bank, bits=10)
    assert lifting[0].distance < 2**-10 and "keeps the filters' symmetry" in lifting.notes[-1]
    with pytest.raises(ImpossibleError, match="no rounding to 10 bits"):
        lift(bank, bits=10, mirror=True)


def test_no_neighbouring_rounding_of_the_nine_seven_is_nearer():
    true, (best,) = lift("cdf97"), lift("cdf97", bits=6)
    for moves in product((0, 1), repeat=4):
        steps = [
            Step(step.kind, step.filter / step.filter[0] * (floor(step.filter[0] * 64) + move) / 64)
            for step, move in zip(true[0].steps, moves)
        ]
        near = distance(Scheme(tuple(steps), true[0].scale).analysis(), true.analysis, free_scale=True)
        assert best.distance <= near * (1 + 1e-9)


def test_constants_that_are_dyadic_in_some_scheme_are_exact():
    assert lift("cdf53", bits=2)[0].steps == lift("cdf53")[0].steps
    for name in ("cdf53", "bior3.3"):
        lifting = lift(name, bits=4)
        assert lifting.analysis == lift(name).analysis and lifting[0].distance == 0


def test_many_bits_are_neither_lost_in_floats_nor_cut_by_the_integer_form():
    (scheme,) = lift("cdf97", bits=100)
    assert 0 < scheme.distance < 2.0**-100
    x = [2**500, 0, -(2**500), 2**500, 0]
    bare = Scheme(scheme.steps, (Laurent(1), Laurent(1)), mirrored=True).with_jpeg2000_scale()
    assert scheme.wavedec(x, integer=True).approximation == tuple(
        v / bare.scale[0][0] for v in bare.wavedec(x).approximation
    )


def test_adders_and_headroom():
    (five_three,) = lift("cdf53", bits=2)
    assert (five_three.adders, five_three.headroom) == (4, (1, 1)) and lift("db2")[0].adders is None
    steps = Step("predict", 7 * (1 + z) / 8), Step("swap"), Step("predict", Laurent([-11, 4]) / 16)
    scheme = Scheme(steps, five_three.scale)
    assert (scheme.adders, scheme.headroom) == (1 + 2 + 3 + 1, (2, 0, 2))  # the middle of a signal needs only (2, 0, 1)
    fewest = {0: 0}
    for count in range(1, 6):
        fewest = {n + s * 2**k: count for n in fewest for k in range(9) for s in (1, -1)} | fewest
    assert all(signed_digits(n) == fewest[n] for n in range(-256, 257))


def test_refusals():
    for options, message in [
        ({"bits": -1}, "bits"),
        ({"bits": 10**6}, "at most"),
        ({"bits": 4, "digits": 4}, "not both"),
    ]:
        with pytest.raises(InputError, match=message):
            lift("db2", **options)
    with pytest.raises(InputError, match="complex"):
        lift("cdb3", bits=8)


def test_a_ball_round_zero_is_never_taken_for_zero():
    """The quotient is 10⁻⁴⁰ + z, of which these balls cannot tell the first term from 0."""
    tiny, one = arb("1e-40", "1e-30"), arb(1)
    quotient = _common_quotient([FieldTaps(0, (tiny, one))], [FieldTaps(0, (one,))])
    assert quotient.span == 1 and not quotient.values[0].is_zero()
    with pytest.raises(UndecidedError):
        FieldTaps(0, (tiny,)).only_term()
