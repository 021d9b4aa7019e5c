import pytest

from exactwave import Bank, family, wavedec, waverec
from laurent import Laurent, LaurentMatrix, z
from numfield import LimitError, Number, Polynomial, limits, sqrt

x, y = (Polynomial(name, "x y") for name in "xy")


def squared(value, times=40):
    for _ in range(times):
        value = value @ value if isinstance(value, LaurentMatrix) else value * value
    return value


@pytest.mark.parametrize(
    "work",
    [
        lambda: (1 + z) ** 200_000,
        lambda: (1 + z) ** 90_000,
        lambda: (1 + sqrt(2) * z) ** 90_000,
        lambda: (2 * z) ** -(10**12),
        lambda: Laurent.sqrt_of(2) ** 10**12,
        lambda: Number(10) ** 10**12,
        lambda: (1 + z**60_000) * (1 - z**60_000),
        lambda: Laurent([1] * 5000) * 10**20_000,
        lambda: (1 + z).upsample(256).upsample(256).upsample(256).upsample(256),
        lambda: (1 + z**90_000)(10**100),
        lambda: (x + y + 1) ** 5000,
        lambda: x**10**9,
    ],
)
def test_huge_results_are_refused_before_they_are_made(work):
    with pytest.raises(LimitError):
        work()


@pytest.mark.parametrize(
    "value",
    [Number(3), 1 / (1 + sqrt(2)), Laurent(3), 1 + z, x + y, x * 0 + 3, LaurentMatrix([[1 + z, 2, z]] * 3)],
)
def test_squaring_again_and_again_meets_a_limit(value):
    with limits(taps=200, digits=500), pytest.raises(LimitError):
        squared(value)


@pytest.mark.parametrize("text", ["(1+z)**{}", "(1+z)**4 * (1+z)**({} - 4)", "1 + z**{}", "z**-4 - z**({} - 4)"])
def test_operators_and_text_have_the_same_limit(text):
    with limits(taps=10):
        assert eval(text.format(9)) == Laurent(text.format(9))
        for read in (eval, Laurent):
            with pytest.raises(LimitError) as caught:
                read(text.format(10))
            assert caught.value.limit == "taps"


def test_what_does_not_grow_is_not_refused():
    assert Number("i") ** (10**18 + 2) == -1 and ((-z) ** 10**18).low == 10**18
    with limits(taps=50):
        signal = list(range(200))
        assert waverec(wavedec(signal, family("db2"), 2), family("db2")) == tuple(signal)
        assert (Laurent(signal) * 2 * z).high == 200


@pytest.mark.parametrize("last", [39, 99_999])
def test_algorithms_have_room_for_filters_within_the_limit(last):
    low, high = (1 + z**last) / 2, (1 - z**last) / 2
    with limits(taps=last + 1):
        assert Bank([low, high]).certificate.perfect_reconstruction
        assert not Bank([low, low]).certificate.perfect_reconstruction
        assert low.multiplicity(low) == 1
        assert LaurentMatrix([[low, high], [high, low]]).det() == z**last
        with pytest.raises(LimitError):
            low * high


@pytest.mark.parametrize("stated_kind", [None, "tight"])
@pytest.mark.parametrize(("fact", "value"), [("kind", "tight"), ("failure", None), ("tier", "exact")])
def test_a_fact_has_room_when_it_is_the_first_asked_for(stated_kind, fact, value):
    bank = Bank([((1 + z) / 2) ** 19], stated_kind=stated_kind)
    with limits(taps=24):
        assert getattr(bank.certificate, fact) == value


def test_algorithms_have_room_for_numbers_within_the_limit():
    with limits(digits=100):
        large = Number(10) ** 90
        assert LaurentMatrix([[large, large + z], [large - z, large]]).det() == z**2
        with pytest.raises(LimitError):
            large * large


def test_the_room_is_bounded():
    matrix = LaurentMatrix([[1 + z**500, z], [1, 1 - z**500]])
    with limits(taps=10), pytest.raises(LimitError):
        matrix.det()


@pytest.mark.parametrize("module", ["mine", "lifting.mine", "numfield._grammar.mine"])
def test_an_operator_meets_the_limit_in_a_module_of_any_name(module):
    with limits(taps=10), pytest.raises(LimitError):
        eval("(lambda: p * p)()", {"__name__": module, "p": 1 + z**9})
