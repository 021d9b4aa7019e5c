"""Filters and banks in two variables."""

import random

import exactwave
from exactwave import Bank, MultiLaurent, sqrt, variables

from ..engines import Job
from ..rows import Growth, Row, Target, printed


def _mask(side: int, seed: int) -> MultiLaurent:
    rng = random.Random(seed)
    grids = [[[rng.randint(-99, 99) for _ in range(side)] for _ in range(side)] for _ in range(2)]
    return MultiLaurent(grids[0]) + MultiLaurent(grids[1]) * sqrt(3)


def product(side: int) -> Job:
    a, b = _mask(side, 0), _mask(side, 1)
    return printed(lambda: a * b)


def quotient(side: int) -> Job:
    divisor = _mask(4, 1) + MultiLaurent.monomial((4, 4))
    multiple = _mask(side, 0) * divisor
    return printed(lambda: multiple / divisor)


def ladder(reach: int) -> Bank:
    """A quincunx bank over Q(√2) from three lifting steps, each a flat filter that reaches 2·reach - 1 taps."""
    z1, z2 = variables(2)
    mean = (z1 + 1 / z1 + z2 + 1 / z2) / 4
    step, term, weight = mean * 0, mean, exactwave.Number(1)
    for k in range(reach):  # the series of mean/|mean|, so that the step is flat to high order
        step, term, weight = step + term * weight, term * (1 - mean * mean), weight * (2 * k + 1) / (2 * k + 2)
    primal, dual = [MultiLaurent(1), z1], [MultiLaurent(1) / 2, z1 / 2]
    for k, factor in enumerate((sqrt(2) - 1, -1 / sqrt(2), sqrt(2) - 1)):
        j, move = k % 2, step * factor * z1 ** (1 if k % 2 else -1)
        primal[j] += move * primal[1 - j]
        dual[1 - j] -= move.adjoint() * dual[j]
    total = primal[0](1, 1)
    return Bank([value / total for value in primal], [value * total for value in dual], "quincunx")


def verdict(reach: int) -> Job:
    """Read a file of grids, and find every fact."""
    bank = ladder(reach)
    text = exactwave.show(bank)
    return Job(lambda: exactwave.verify(text).to_dict(), lambda facts: [text, str(facts)])


def smoothness(power: int) -> Job:
    """The Sobolev exponent of a mask with no symmetry."""
    z1, z2 = variables(2)
    mask = ((1 + z1) * (1 + z2) / 4) ** 2 * ((5 + 2 * z1 + z2 + z1 * z2) / 9) ** power
    return printed(lambda: Bank([mask]).certificate.sobolev)


ROWS: list[Row] = [
    Target("verify a quincunx bank of 79×79 taps over Q(√2)", lambda: verdict(7), aim=5.0),
    Target("the Sobolev exponent of a mask with no symmetry, 1,089 rows", lambda: smoothness(15), aim=5.0),
    Growth("product in two variables, 32×32 → 101×101 taps", product, 32, 101),
    Growth("exact quotient in two variables, 16×16 → 51×51 taps", quotient, 16, 51),
    Growth("verify a quincunx bank, 19×19 → 67×67 taps", verdict, 2, 6),
    Growth(
        "Sobolev exponent in two variables, 81 → 841 rows",
        smoothness,
        3,
        13,
        cause="the output does not grow; the operator's entries grow with the square of its rows",
    ),
]
