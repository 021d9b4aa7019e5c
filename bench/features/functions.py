"""Certificates with their facts about the functions, and the numbers of a refinable function."""

import exactwave

from ..engines import Job
from ..rows import Command, Growth, Row, Target, printed, python


def certificate(name: str) -> Job:
    return printed(lambda: exactwave.verify(name).to_dict(), cold=True)


def grid(density: int) -> Job:
    return printed(lambda: exactwave.refinable("db3").grid(density))


def saved_value() -> Job:
    text = exactwave.show("db8", "json")
    return python(["-m", "exactwave", "function", "-", "--at", "1/2", "--digits", "17"], stdin=text)


def samples(count: int) -> Job:
    points = [7 * k / count for k in range(count)]
    return printed(lambda: exactwave.refinable("db4").sample(points).tolist())


def holder() -> Job:
    return printed(lambda: exactwave.refinable("db9").holder(), cold=True)


_EXACT_FRAME = (
    "the frame is built and checked exactly, over a field of degree 64 with coordinates of thousands of bits; "
    "most of the time is FLINT's products, remainders and quotients of those"
)

ROWS: list[Row] = [
    *(
        Command(["verify", name], aim=3, cause=_EXACT_FRAME if name == "bspline14" else "")
        for name in ("sym8", "coif15", "db90", "bspline14")
    ),
    Target("`verify bspline500`, refused", lambda: python(["-m", "exactwave", "verify", "bspline500"], 2), aim=5.0),
    Target("the Hölder exponent of db9, to 1e-6", holder, aim=60.0),
    Growth(
        "verify, db9 → db90",
        certificate,
        "db9",
        "db90",
        cause="the output does not grow; the roots, their precision and the transition operator all do",
    ),
    Command(["function", "rbio6.8", "--connection", "1"], aim=3),
    Target("one value of a saved db8, to 17 digits", saved_value, aim=3.0),
    Growth("samples of db4, 10⁴ → 10⁵ points", samples, 10**4, 10**5),
    Growth("exact grid of db3, 16 → 160 points a unit", grid, 16, 160),
]
