"""The reader of plain texts agrees with the whole grammar, and leaves it everything else."""

import random

import pytest

from laurent import Laurent, z
from laurent._ring.plain_text import read_plain
from laurent._ring.text import LaurentRing
from numfield import LimitError, limits, sqrt
from numfield._internal import evaluate

ATOMS = ["0", "1", "2", "12", str(10**20), "z", "z^2", "z^-3", "z^0", "i", *(f"sqrt({n})" for n in (2, 3, 4, 6, 8))]


def random_sum(rng, depth):
    def factor():
        if depth and rng.random() < 0.2:
            return f"({random_sum(rng, depth - 1)})" + rng.choice(["", "", "", "^2", "^3", "^0", "^-1"])
        return rng.choice(ATOMS)

    def term():
        return factor() + "".join(rng.choice("***/") + factor() for _ in range(rng.randint(0, 2)))

    rest = [rng.choice([" + ", "-"]) + term() for _ in range(rng.randint(0, 2))]
    return "".join([rng.choice(["", "-", "+"]), term(), *rest])


def test_whatever_it_reads_the_grammar_reads_alike():
    rng, count = random.Random(0), 0
    for _ in range(700):
        text = random_sum(rng, 2)
        if rng.random() < 0.3:  # a slip of one character
            place = rng.randrange(len(text))
            text = text[:place] + rng.choice(["", *"()^-*/ z1i"]) + text[place + rng.randint(0, 1) :]
        if (plain := read_plain(text, Laurent)) is not None:
            expected, count = evaluate(text, LaurentRing(Laurent)), count + 1
            assert plain == expected and str(plain) == str(expected), text
    assert count > 200


def test_a_sum_of_two_roots_needs_only_a_quadratic_field():
    p = read_plain("(4*sqrt(2) - sqrt(3)*i)/7*(z + 2*sqrt(6)*i)", Laurent)
    assert p == (4 * sqrt(2) - sqrt(-3)) / 7 * (z + 2 * sqrt(-6))
    assert p._field.degree == 2


@pytest.mark.parametrize(
    "text",
    [
        *(
            "",
            "()",
            "1)",
            "(1",
            "1)+(2",
            "*z",
            "z+",
            "1 0",
            "2z",
            "z^2^3",
            "z^12345",
            "z1",
            "2^3",
            "2*z^2^2",
            "2e3",
            "0.5",
        ),
        *("1/0", "1/(z-z)", "1/(1+z)", "sqrt(2)+sqrt(3)+1", "i+sqrt(2)*i", "z\n+1", "pi", "(" * 150 + "z" + ")" * 150),
    ],
)
def test_other_texts_are_left_to_the_grammar(text):
    assert read_plain(text, Laurent) is None


@pytest.mark.parametrize(
    ("limit", "text"),
    [
        ({"taps": 9}, "z^5 + z^-5"),
        ({"taps": 9}, "((1 + z)^3)^3"),
        ({"taps": 9}, "(1 + z)^020"),
        ({"digits": 20}, "(12345 + z)^9"),
        ({"total_digits": 500}, "(1 + z)^80"),
        ({"nesting": 2}, "(((z)))"),
        ({"field_degree": 1}, "1 + sqrt(2)*z"),
        ({}, "((1 + z)^9999)^9999"),
    ],
)
def test_a_plain_text_is_held_to_the_limits(limit, text):
    with limits(**limit), pytest.raises(LimitError):
        Laurent.parse(text)
