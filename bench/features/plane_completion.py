"""Completing a low-pass in two variables."""

import exactwave

from ..engines import Job
from ..rows import Growth, Row, Target, python, saved


def _box(order: int) -> exactwave.MultiLaurent:
    return exactwave.MultiLaurent("(1 + z1)*(1 + z2)*(1 + z1*z2)/8") ** order


def tight(order: int) -> Job:
    return saved(lambda: exactwave.complete(_box(order)))


def basis(order: int) -> Job:
    return saved(lambda: exactwave.complete(_box(order), dual_sum_rules=2))


def dual_frame(order: int) -> Job:
    return saved(lambda: exactwave.complete(_box(order), frame=True))


ROWS: list[Row] = [
    Target("`complete loop`, as a process", lambda: python(["-m", "exactwave", "complete", "loop"]), aim=1.0),
    Target("the butterfly's tight frame", lambda: saved(lambda: exactwave.complete("butterfly")), aim=1.0),
    Growth("tight frame of a box spline, 19 → 169 taps", tight, 2, 7),
    Growth("dual and basis of a box spline, 19 → 169 taps", basis, 2, 7),
    Growth("dual frame of a box spline, 19 → 169 taps", dual_frame, 2, 7),
]
