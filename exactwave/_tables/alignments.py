"""Screening all alignments of d filters at once, for those whose polyphase determinant may be a monomial.

A monomial has one modulus all round the circle, so a few points tell. By Laplace's expansion along half of the rows,
the determinants of all d^(d-1) alignments at a point are one product of two matrices of minors.
"""

from collections.abc import Sequence

from numfield._internal import Array, np

ANGLES = (0.7137, 1.9319, 2.6180, 4.0503, 5.3417)  # points of the circle at which no filter is special


def flattest_alignments(taps: Sequence[Array], starts: Sequence[Sequence[int]], count: int) -> list[tuple[int, ...]]:
    """Choose a start for each filter so that the determinant's modulus varies least. Give the best few choices."""
    least = greatest = abs(_determinants(taps, starts, ANGLES[0]))
    for angle in ANGLES[1:]:
        moduli = abs(_determinants(taps, starts, angle))
        least, greatest = np.minimum(least, moduli), np.maximum(greatest, moduli)
    flatness = np.round(least / (greatest + 1e-9 * greatest.max() + 1e-300), 6)  # so that no float breaks a tie
    good = np.flatnonzero(flatness >= np.partition(flatness, -count)[-count])
    best = good[np.argsort(-flatness[good], kind="stable")[:count]]
    places = zip(*np.unravel_index(best, [len(own) for own in starts]))
    return [tuple(own[k] for own, k in zip(starts, place)) for place in places]


def _determinants(taps: Sequence[Array], starts: Sequence[Sequence[int]], angle: float) -> Array:
    """Evaluate the determinant of every alignment at one point. The last filter's start varies fastest."""
    d, half = len(taps), len(taps) // 2
    rows = [np.array([_cosets_at(row, start, d, angle) for start in own]) for row, own in zip(taps, starts)]
    upper, lower = _minors(rows[:half], d), _minors(rows[half:], d)
    left = [(-1) ** sum(columns) * minors for columns, minors in upper.items()]
    right = [lower[frozenset(range(d)) - columns] for columns in upper]
    return (np.array(left).T @ np.array(right)).ravel()


def _cosets_at(taps: Array, start: int, d: int, angle: float) -> Array:
    periods, cosets = np.divmod(start + np.arange(len(taps)), d)
    values = np.zeros(d, complex)
    np.add.at(values, cosets, taps * np.exp(1j * angle * periods))
    return values


def _minors(rows: Sequence[Array], d: int) -> dict[frozenset[int], Array]:
    """Give the minors of some rows by their columns, for each choice of one version of each row."""
    minors: dict[frozenset[int], Array] = {frozenset(): np.ones(1)}
    for versions in rows:
        larger: dict[frozenset[int], Array] = {}
        for columns, values in minors.items():
            for column in set(range(d)) - columns:
                sign = (-1) ** sum(other > column for other in columns)
                term = sign * np.outer(values, versions[:, column]).ravel()
                larger[columns | {column}] = larger.get(columns | {column}, 0) + term
        minors = larger
    return minors
