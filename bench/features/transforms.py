"""The cost of the interval, the memory of an image's transform, edge filters, and a bank with a dilation matrix."""

import tracemalloc
from functools import partial
from typing import Any

import exactwave
from numfield._internal import Array, np

from ..engines import Job
from ..rows import Growth, Ratio, Row, Target, printed

IMAGE = (1024, 1024)


def _noise(shape: tuple[int, ...]) -> Array:
    return np.random.default_rng(0).uniform(-1, 1, shape)


def transform(shape: tuple[int, ...], **options: Any) -> Job:
    """Three levels of sym4 along every axis, once its filters are made."""
    work = partial(exactwave.wavedec, _noise(shape), exactwave.family("sym4"), 3, tuple(range(len(shape))), **options)
    work()
    return printed(work)


def memory(of_output: bool, **options: Any) -> Job:
    """The bytes of an image's bands, or the most that were held on the way to them."""
    work = transform(IMAGE, **options).run

    def measure() -> int:
        tracemalloc.start()
        bands = work()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        output = bands.approximation.nbytes + sum(band.nbytes for level in bands.details for band in level)
        return output if of_output else peak

    return Job(measure, lambda size: [str(size)], seconds=float)


def edge_filters(name: str) -> Job:
    return printed(lambda: exactwave.boundary(name, 30), cold=True)


def quincunx(side: int) -> Job:
    x, bank = _noise((side, side)), exactwave.Bank(["(1+z1)/2", "(1-z1)/2"], dilation="quincunx")

    def work() -> list[Array]:
        return exactwave.wavedec(x, bank, 4).as_list()

    return Job(work, lambda bands: ["." * band.size for band in bands])


ROWS: list[Row] = [
    *(
        Ratio(
            f"time on an interval over periodic, {what}",
            partial(transform, shape, mode="interval"),
            partial(transform, shape),
            aim=1.5,
        )
        for what, shape in (("1,000 samples", (1000,)), ("2^20 samples", (2**20,)), ("a 1024×1024 image", IMAGE))
    ),
    *(
        Ratio(
            f"peak memory over the output, a 1024×1024 image, {what}",
            partial(memory, False, undecimated=undecimated),
            partial(memory, True, undecimated=undecimated),
            aim=3,
        )
        for what, undecimated in (("decimated", False), ("undecimated", True))
    ),
    Target("`boundary` of db38, to 30 digits", partial(edge_filters, "db38"), aim=5.0),
    Growth(
        "`boundary`, db4 → db40",
        edge_filters,
        "db4",
        "db40",
        cause="N³ products of balls, whose precision grows with N",
    ),
    Growth("quincunx transform, 320² → 1,012² samples", quincunx, 320, 1012),
]
