"""Rows of polynomials whose taps are points: midpoints of balls, which only propose the factors."""

from collections.abc import Sequence

from flint import acb, arb

from laurent._internal import BallLaurent, joint_support

MidpointRow = list[BallLaurent]


def midpoints(p: BallLaurent) -> BallLaurent:
    """The polynomial without its radii, which would swamp the taps after a few steps."""
    return BallLaurent([tap.mid() for tap in p.coefficients()], p.low)


def ends(row: Sequence[BallLaurent]) -> tuple[int, int]:
    """The lowest and the highest power in a row that is not zero."""
    return joint_support(row) or (0, 0)


def taps_at(row: Sequence[BallLaurent], power: int) -> list[acb]:
    """The coefficient of one power in each entry of a row."""
    return [entry[power] for entry in row]


def trimmed(row: Sequence[BallLaurent], tiny: arb) -> MidpointRow:
    """A row without the powers at its ends where every tap is under `tiny`."""
    if not any(row):
        return list(row)
    low, high = ends(row)
    while low <= high and all(abs(tap) < tiny for tap in taps_at(row, low)):
        low += 1
    while low <= high and all(abs(tap) < tiny for tap in taps_at(row, high)):
        high -= 1
    return [entry.section(low, high) for entry in row]
