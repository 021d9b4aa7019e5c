"""The orders and the symmetry that rounded taps in several variables appear to have.

The conditions of an order are linear in the taps. They are made orthonormal, degree by degree, so that each residual is
on the scale of one tap's error. An order is reported only where the residuals then step up clearly.
"""

from collections.abc import Iterator
from itertools import islice
from math import floor, log10

from filterbank import Bank
from filterbank._internal import tap_lists
from laurent import DilationMatrix, MultiLaurent, SymmetryGroup
from laurent._internal import Label, Point, find_symmetries
from numfield._internal import np

from ..._tables.table import table_of
from ..._tables.thresholds import AGREES, CHANCE, DOUBLE_NOISE, DOUBLE_UNIT, LOST_DIGITS, MARGIN

_FLOAT_NOISE = 64 * DOUBLE_UNIT  # of the largest tap: what a short computation in doubles leaves in a table
_MOST_ORDERS = 32  # past which floats cannot tell the conditions apart
_MOST_SHARE = 16.0  # a filter that is smaller still is written with more places, or has none to speak of


def relative_unit(bank: Bank) -> float:
    """Return a unit in the last place of the largest numeral that was typed, over that numeral; 0 if exact."""
    if bank.decimal_places is None:
        return 0.0
    sizes = [(abs(complex(one.value)), one.places) for one in table_of(bank).numerals if one.value and one.places > 0]
    if not sizes:
        return max(10.0 ** -min(bank.decimal_places, 300), _FLOAT_NOISE)
    largest = max(max(size for size, _ in sizes), 1e-300)
    digits = max(places + floor(log10(max(size, 1e-300))) + 1 for size, places in sizes)
    places = min(max(places for _, places in sizes), digits - floor(log10(largest)) - 1, 300)
    return max(10.0**-places / largest, _FLOAT_NOISE)


def error_shares(bank: Bank) -> list[float]:
    """Return, for each filter and then each dual, by how much a last place is more to it than to the largest filter."""
    typed = table_of(bank).typed
    sizes = [max(abs(tap).mid() for tap in tap_lists(f)[0].balls(32)) for f in (*typed.primal, *(typed.dual or ()))]
    return [min(float(max(sizes) / size), _MOST_SHARE) for size in sizes]


def residuals(value: MultiLaurent, dilation: DilationMatrix | None) -> Iterator[float]:
    """Yield, degree by degree, how far a filter is from its sum rules; with no dilation, from vanishing moments.

    Each is the root mean square of that degree's conditions, over the largest tap. Taps that are 0 count as exact.
    Equal taps are rounded alike, so where their errors add up, the residual is divided by what that adds.
    """
    balls = value.balls(64)
    largest = max(abs(ball).mid() for ball in balls.values())
    taps, points = np.array([complex(ball / largest) for ball in balls.values()]), np.array(list(balls), float)
    points = (points - points.mean(axis=0)) / max(value.shape)
    if dilation is None:
        block = np.ones((len(taps), 1))
    else:
        cosets = np.array([dilation.split(point)[0] for point in balls])
        block = np.stack([(cosets == g).astype(float) - (cosets == 0) for g in range(1, dilation.bands)], axis=1)
    basis = np.zeros((len(taps), 0))
    _, classes = np.unique(abs(taps), return_inverse=True)
    while block.size:
        for _ in range(2):
            block = block - basis @ (basis.T @ block)
        vectors, sizes, _ = np.linalg.svd(block, full_matrices=False)
        fresh = vectors[:, sizes > 1e-7]
        if fresh.size:
            together = np.zeros((len(taps), fresh.shape[1]), complex)
            np.add.at(together, classes, fresh * np.exp(1j * np.angle(taps))[:, None])
            yield float(np.linalg.norm(taps @ fresh) / max(np.linalg.norm(together), np.sqrt(fresh.shape[1])))
        basis, block = np.hstack([basis, fresh]), np.hstack([fresh * axis[:, None] for axis in points.T])


def apparent_order(value: MultiLaurent, dilation: DilationMatrix | None, unit: float) -> int:
    """Return the sum rules, or with no dilation the vanishing moments, that hold if each tap is off by a unit."""
    order, before = 0, 0.0
    for degree, residual in enumerate(islice(residuals(value, dilation), _MOST_ORDERS)):
        is_within = before <= AGREES * unit
        if (is_within and (degree == 1 or residual > max(MARGIN * before, AGREES * unit))) or (
            before <= LOST_DIGITS and residual > max(before / CHANCE, AGREES * unit)
        ):
            order = degree
        before = max(before, residual)
        if before > max(AGREES * unit, LOST_DIGITS):
            break
    return order


def labels(value: MultiLaurent, unit: float) -> dict[Point, Label]:
    """Label the taps, so that those which differ only by the noise of floats count as equal."""
    if not unit or unit > DOUBLE_NOISE:  # equal numbers round to equal decimals
        return value._labels()
    taps = {point: complex(ball) for point, ball in value.balls(64).items()}
    noise = _FLOAT_NOISE * max(map(abs, taps.values()))
    ranks, rank, last = {}, 0, 0.0
    for size in sorted({abs(part) for tap in taps.values() for part in (tap.real, tap.imag)}):
        rank += size - last > noise
        ranks[size], ranks[-size], last = rank, -rank, size
    found = {point: (ranks[tap.real], ranks[tap.imag]) for point, tap in taps.items()}
    return {point: label for point, label in found.items() if any(label)}


def apparent_symmetry(value: MultiLaurent, unit: float) -> SymmetryGroup | None:
    """Return a filter's symmetry group, but for the noise of floats."""
    return find_symmetries(labels(value, unit))
