"""Headroom, held against the integer transform itself on the signals that are worst for it."""

import random

import numpy as np
import pytest

from exactwave import Laurent, Scheme, lift, z
from lifting import Step
from lifting._steps import headroom as headroom_module
from lifting._steps.integer import IntegerPass, integer_passes

LARGE = 2**400  # so that the roundings are nothing beside it


def stored(passes, signal):
    """What each pass stores, by the rules at the ends as the manual states them."""
    x, n, history = np.array(signal, dtype=object), len(signal), []
    for target, numerators, denominator, rule in passes:
        half = x[1 - target :: 2]
        for k in range(len(x[target::2])):
            total = sum(c * read(half, rule, k + power, 1 - target, n) for power, c in numerators.items())
            x[2 * k + target] += (total + denominator // 2) // denominator
        history.append(x[target::2].copy())
    return x, history


def read(half, rule, k, parity, n):
    if rule == "periodic":
        return half[k % len(half)]
    if rule == "whole":
        return half[[*range(n), *range(n - 2, 0, -1)][(2 * k + parity) % (2 * n - 2)] // 2]
    first, second = ([*range(n), *range(n - 1, -1, -1)][place % (2 * n)] for place in (2 * k, 2 * k + 1))
    return half[min(first // 2, len(half) - 1)] * (second - first if parity else 1)


def worst_sizes(scheme, lengths):
    """For each pass, the most that it stores for |x| ≤ LARGE. The signs of its response to impulses reach that."""
    passes, worst = integer_passes(scheme), {}
    for n in lengths:
        _, responses = stored(passes, np.identity(n, object) * LARGE)
        for k, response in enumerate(responses):
            row = max(response, key=lambda row: abs(row).sum())
            worst[k] = max(worst.get(k, (0, [])), (abs(row).sum(), [LARGE if c > 0 else -LARGE for c in row]))
    sizes = []
    for k, (_, signal) in worst.items():
        x, history = stored(passes, signal)
        bands = scheme.wavedec(signal, integer=True).as_list()
        assert sorted(map(list, bands)) == sorted([list(x[0::2]), list(x[1::2])])
        sizes.append(abs(history[k]).max())
    return sizes


def check(scheme, lengths):
    bits = [h for h, step in zip(scheme.headroom, scheme.steps) if step.filter]
    for h, size in zip(bits, worst_sizes(scheme, lengths), strict=True):
        assert size <= (LARGE << h) + 2**200
        assert h == 0 or size > LARGE << (h - 1)


def test_an_odd_length_spoils_the_cancellations_of_sym5():
    (scheme,) = lift("sym5", bits=8)
    bands = scheme.wavedec([100, 100, 100, -100, 100, -100, -100], integer=True).as_list()
    assert max(abs(x) for band in bands for x in band) <= 100 * 2 ** max(scheme.headroom[-2:])
    check(scheme, range(2, 24))


@pytest.mark.parametrize(("name", "bits"), [("rbio3.1", 4), ("bior3.3", 6), ("rbio1.5", 8), ("cdf97", 8)])
def test_mirrored_ends(name, bits):
    check(lift(name, bits=bits, mirror=True)[0], range(2, 16))


def test_a_swap_stores_nothing_and_changes_which_half_is_read():
    steps = Step("predict", 7 * (1 + z) / 8), Step("swap"), Step("predict", Laurent([-11, 4]) / 16)
    check(Scheme(steps, (Laurent(1), Laurent(1))), range(2, 12))


@pytest.mark.parametrize("seed", range(16))
def test_random_steps(seed):
    rng, steps = random.Random(seed), []
    for k in range(rng.randint(2, 5)):
        taps = [rng.choice((-8, -4, -3, 1, 2, 4, 5)) for _ in range(rng.randint(1, 2))]
        steps.append(Step(("predict", "update")[k % 2], Laurent(taps, rng.randint(-2, 1)) / 4))
        if rng.random() < 0.2:
            steps.append(Step("swap"))
    steps += [Step(step.kind, step.filter and -step.filter) for step in steps[:-3:-1]]  # these cancel, in the middle
    check(Scheme(tuple(steps), (Laurent(1), Laurent(1)), bits=2), [*range(2, 20), 31])


@pytest.mark.parametrize("seed", range(12))
def test_a_longer_signal_shows_nothing_new_under_any_rule(seed):
    rng = random.Random(seed)
    rules = ["periodic"] if seed % 3 == 0 else ["whole", "paired"]
    passes = [
        IntegerPass(k % 2, {rng.randint(-3, 3): rng.randint(-9, 9) for _ in range(2)}, 8, rng.choice(rules))
        for k in range(5)
    ]
    last = headroom_module._telling_lengths(passes)[-1]
    norms = np.array([headroom_module._largest_norms(passes, n, exact=False) for n in range(2, 2 * last)])
    assert (norms[: last - 1].max(0) == norms.max(0)).all()


def test_steps_that_reach_too_far_to_go_through_still_get_a_bound():
    far = z**30000
    scheme = Scheme((Step("predict", far), Step("update", -1 / far)), (Laurent(1), Laurent(1)), bits=0)
    assert all(size <= LARGE << h for h, size in zip(scheme.headroom, worst_sizes(scheme, range(2, 8))))
