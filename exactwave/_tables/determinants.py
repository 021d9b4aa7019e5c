"""Whether d scalar filters are one side of a biorthogonal bank.

They are just if their polyphase determinant is a monomial. Lists say nothing of where they start, so each alignment is
tried. The determinant is linear in each tap, so a typo shows as one cofactor that cancels all its other terms.
All this is in floats, and only proposes a reading: the certificate of the bank that is read decides.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from laurent import Laurent
from numfield._internal import Array, cached_property, np

from .alignments import flattest_alignments
from .thresholds import (
    CHANCE,
    DOUBLE_NOISE,
    FAR,
    LARGEST_MOVE,
    LARGEST_SIZE,
    MARGIN,
    MOST_ENTRIES,
    MOST_SCREENED,
    SHORTLIST,
    SIDE_UNITS,
    STANDS_OUT,
)


@dataclass(frozen=True)
class Typo:
    """Taps of one filter that are all off by one amount, each times a sign: one tap, or two mirror images."""

    band: int
    signs: dict[int, int]  # by the taps' powers, once the filter is shifted
    power: int | None  # a term of the determinant that shows the amount well; None if the taps lost their sign


@dataclass(frozen=True)
class SideFit:
    """How filters are one side of a bank: each one's shift, the power of the determinant, and any typo."""

    shifts: tuple[int, ...]
    power: int
    is_orthogonal: bool  # but for the scale of each filter
    typo: Typo | None = None


def fit_one_side(filters: Sequence[Laurent], may_shift: bool, unit: float = 0.0) -> SideFit | None:
    """Find how d filters are one side of a bank. None if they are not, or are better taken for an orthogonal bank.

    That is so of any that a shift, a corrected typo, or a scale of rounded taps makes orthogonal. `unit` is the
    last place of rounded taps, beside the largest of them.
    """
    given = _in_floats(filters)
    if given is None:
        return None
    rivals = _best_alignments(given) if may_shift else [given]
    best, is_rounded = rivals[0], unit > 0
    is_side = _is_biorthogonal(best, is_rounded, is_moved=best is not given)
    rounding = max(min(MARGIN * unit, FAR), DOUBLE_NOISE)
    if is_side and best.error <= rounding:
        return best.fit(given)
    if signed := [found for rival in rivals for found in _with_lost_sign(rival, rounding)]:
        fixed, typo = signed[0]
        return None if any(one.seems_orthogonal for one, _ in signed) else replace(fixed.fit(given), typo=typo)
    if is_side:
        return best.fit(given)
    return None if given.are_mirrors else _faulty_fit(filters, given, rivals, unit)


def _in_floats(filters: Sequence[Laurent]) -> _Aligned | None:
    """Give filters in floats, where they stand; None if one is too large or too small for that."""
    taps = tuple(np.array([complex(tap) for tap in value.balls(53)]) for value in filters)
    if not all(1 / LARGEST_SIZE < abs(row).max() < LARGEST_SIZE for row in taps):
        return None
    return _Aligned(taps, tuple(value.low for value in filters))


def _faulty_fit(filters: Sequence[Laurent], given: _Aligned, rivals: list[_Aligned], unit: float) -> SideFit | None:
    """Find how filters are one side of a bank but for a typo; or but for more, if they can be nothing else."""
    best = rivals[0]
    allowed = max(min(best.error / STANDS_OUT, SIDE_UNITS * unit, FAR), DOUBLE_NOISE)
    corrections = [found for rival in rivals for found in _corrections(rival, allowed)]
    with_moments = [found for found in corrections if found[0].moment_error <= MARGIN * allowed]
    if any(fixed.seems_orthogonal for fixed, _ in with_moments or corrections):
        return None
    for fixed, typo in sorted(corrections, key=lambda found: found[0].moment_error > MARGIN * allowed):
        if fixed.moment_error <= MARGIN * allowed or fixed.equations > 3:
            return replace(fixed.fit(given), typo=typo)
    is_near = DOUBLE_NOISE < best.error <= LARGEST_MOVE and best.moment_error <= 3 * LARGEST_MOVE
    return best.fit(given) if is_near and _is_never_orthogonal(filters) else None


def _is_biorthogonal(side: _Aligned, is_rounded: bool, is_moved: bool) -> bool:
    """Tell whether a determinant is nearly a monomial, and that is evidence for a biorthogonal bank."""
    allowed = FAR if is_rounded else DOUBLE_NOISE
    if not side.error <= allowed:
        return False
    has_moments = side.moment_error <= allowed
    if side.equations == 0 and (is_rounded or not has_moments):
        return False  # so few taps have such a determinant whatever their values
    if is_rounded and side.are_mirrors and (side.error > CHANCE or not has_moments):
        return False
    if not side.seems_orthogonal:
        return True
    has_own_scales = np.ptp(side.norms) > DOUBLE_NOISE * side.norms.max()
    return bool(has_own_scales) and not is_rounded and not is_moved  # as the integer transforms of codecs have


def _is_never_orthogonal(filters: Sequence[Laurent]) -> bool:
    """Tell whether two filters have lengths, or a symmetry, that no orthogonal bank has."""
    if len(filters) != 2:
        return False
    low, high = filters
    return abs(low.span - high.span) >= 2 or (low.span > 1 and low.is_real and bool(low.symmetry() and high.symmetry()))


@dataclass(frozen=True, eq=False)
class _Aligned:
    """Filters in floats, each with the power of its first tap."""

    taps: tuple[Array, ...]
    lows: tuple[int, ...]

    @cached_property
    def norms(self) -> Array:
        return np.array([np.linalg.norm(row) for row in self.taps])

    @property
    def size(self) -> int:
        """A number of points that is enough for the determinant, and for the Gram matrix, at any alignment."""
        lengths = [len(row) // len(self.taps) + 2 for row in self.taps]
        return max(sum(lengths), 2 * max(lengths))

    @property
    def first_power(self) -> int:
        """The power of the determinant's term number 0."""
        return sum(low // len(self.taps) for low in self.lows)

    def sampled_row(self, taps: Array, low: int) -> Array:
        """Evaluate a filter's cosets round the circle, from the period in which it starts: a row for each point."""
        d = len(self.taps)
        padded = np.zeros(self.size * d, complex)
        padded[low % d : low % d + len(taps)] = taps
        return np.fft.fft(padded.reshape(-1, d), axis=0)

    @cached_property
    def matrices(self) -> Array:
        """The polyphase matrix at each point, with filters of norm 1."""
        rows = zip(self.taps, self.norms, self.lows)
        return np.stack([self.sampled_row(row / norm, low) for row, norm, low in rows], axis=1)

    @cached_property
    def terms(self) -> Array:
        """The coefficients of the determinant."""
        return np.fft.ifft(np.linalg.det(self.matrices))

    @cached_property
    def error(self) -> float:
        """The determinant's second largest term, beside its largest."""
        second, first = np.sort(abs(self.terms))[-2:]
        return float(second / first) if first > DOUBLE_NOISE else 1.0

    @cached_property
    def gram_error(self) -> float:
        """How far the filters are from being orthogonal, each at its own scale."""
        gram = self.matrices @ self.matrices.conj().swapaxes(1, 2) - np.eye(len(self.taps))
        return float(abs(np.fft.ifft(gram, axis=0)).max())

    @property
    def seems_orthogonal(self) -> bool:
        margin = MARGIN if len({len(row) for row in self.taps}) == 1 or len(self.taps) > 2 else 3
        return self.gram_error <= margin * max(self.error, DOUBLE_NOISE)

    @property
    def are_mirrors(self) -> bool:
        """Whether a high-pass has the low-pass's taps but for their signs, as that of an orthogonal bank has."""
        if len(self.taps) != 2:
            return False
        low, high = (abs(row) for row in self.taps)
        shared = np.intersect1d(low[low > 0], high)
        if len(shared) >= max(3, min(len(low), len(high)) / 2):  # a few may be mistyped or lost
            return True
        low, high = low / self.norms[0], high / self.norms[1]
        return len(low) == len(high) and any(abs(row - high).max() < DOUBLE_NOISE for row in (low, low[::-1]))

    @cached_property
    def equations(self) -> int:
        """How many terms have to cancel: those that other values of the same taps would leave."""
        start = np.cumsum([0, *map(len, self.taps)])
        others = tuple((row != 0) * np.exp(1j * (k + np.arange(len(row))) ** 2) for row, k in zip(self.taps, start))
        sizes = abs(_Aligned(others, self.lows).terms)
        return max(int((sizes > DOUBLE_NOISE * sizes.max()).sum()) - 1, 0)

    @cached_property
    def moment_error(self) -> float:
        """How far each high-pass is from summing to 0, and a low-pass of several taps from its first sum rule."""
        d, lowpass = len(self.taps), self.taps[0]
        errors = [abs(row.sum()) / norm for row, norm in zip(self.taps[1:], self.norms[1:])]
        if len(lowpass) > 1:
            errors += [abs(lowpass[g::d].sum() - lowpass.sum() / d) / self.norms[0] for g in range(d)]
        return float(max(errors))

    def shifted(self, shifts: Sequence[int]) -> _Aligned:
        return _Aligned(self.taps, tuple(low + shift for low, shift in zip(self.lows, shifts)))

    def corrected(self, band: int, signs: dict[int, int], amount: complex, power: int | None) -> tuple[_Aligned, Typo]:
        """Add an amount to some taps of one filter, each times its sign. Give the filters, and that as a typo."""
        row = self.taps[band].copy()
        row[list(signs)] += amount * np.array(list(signs.values()))
        typo = Typo(band, {self.lows[band] + k: sign for k, sign in signs.items()}, power)
        return _Aligned((*self.taps[:band], row, *self.taps[band + 1 :]), self.lows), typo

    def fit(self, given: _Aligned) -> SideFit:
        shifts = tuple(new - old for new, old in zip(self.lows, given.lows))
        return SideFit(shifts, self.first_power + int(np.argmax(abs(self.terms))), self.seems_orthogonal)


def _best_alignments(given: _Aligned) -> list[_Aligned]:
    """List the alignments whose determinants are nearest to monomials. The given one leads if it is about as near."""
    d = len(given.taps)
    choices = [[0], *(_shifts_by_centre(given, band) for band in range(1, d))]
    if d ** (d - 1) <= 2 * SHORTLIST:
        rivals = [given.shifted(shifts) for shifts in product(*choices)]
    elif given.error <= FAR:
        rivals = [given]
    elif d <= MOST_SCREENED:
        starts = [[low + shift for shift in own] for low, own in zip(given.lows, choices)]
        rows = [row / norm for row, norm in zip(given.taps, given.norms)]
        rivals = [given, *(_Aligned(given.taps, lows) for lows in flattest_alignments(rows, starts, 4 * SHORTLIST))]
    else:
        rivals = [given, given.shifted([own[0] for own in choices])]
    rivals.sort(key=lambda rival: max(rival.error, DOUBLE_NOISE))
    if given.error <= 2 * max(rivals[0].error, DOUBLE_NOISE):
        rivals = [given, *(rival for rival in rivals if rival.lows != given.lows)]
    return rivals[:SHORTLIST]


def _shifts_by_centre(given: _Aligned, band: int) -> list[int]:
    """List one shift of a high-pass for each remainder by d: 0, or else the one that centres it on the low-pass."""
    d = len(given.taps)
    centres = [low + (len(row) - 1) / 2 for low, row in zip(given.lows, given.taps)]
    gap = centres[0] - centres[band]
    nearest = sorted(range(int(gap) - d, int(gap) + d + 1), key=lambda shift: (abs(shift - gap), -shift))[:d]
    return [shift if shift % d else 0 for shift in nearest]


def _corrections(side: _Aligned, allowed: float) -> Iterator[tuple[_Aligned, Typo]]:
    """Yield each correction of one tap, or of two mirror images, that leaves a small error, and its result."""
    d = len(side.taps)
    if side.error <= DOUBLE_NOISE or side.equations < 2 or d**4 * side.size > MOST_ENTRIES:
        return
    for band, taps in enumerate(side.taps):
        slopes = _slopes(side, band)
        for signs in _typo_places(taps):
            slope = np.sum([sign * slopes[k] for k, sign in signs.items()], axis=0)
            for amount, telling in _cancelling(side.terms, slope, allowed):
                fixed, typo = side.corrected(band, signs, amount, side.first_power + telling)
                if abs(fixed.taps[band]).max() > DOUBLE_NOISE * side.norms[band]:
                    yield fixed, typo


def _with_lost_sign(side: _Aligned, allowed: float) -> Iterator[tuple[_Aligned, Typo]]:
    """Yield each change of a sign that gives both a monomial and the first moments, which tell in short filters."""
    for band, taps in enumerate(side.taps) if side.moment_error > allowed else ():
        for signs in _typo_places(taps):
            fixed, typo = side.corrected(band, signs, -2 * taps[min(signs)], None)
            if fixed.moment_error <= allowed and fixed.error <= allowed:
                yield fixed, typo


def _slopes(side: _Aligned, band: int) -> list[Array]:
    """List what the determinant's terms gain as each tap of one filter grows by 1."""
    d, cofactors = len(side.taps), []
    for coset in range(d):
        matrices = side.matrices.copy()
        matrices[:, band] = np.eye(d)[coset] / side.norms[band]
        cofactors.append(np.fft.ifft(np.linalg.det(matrices)))
    first = side.lows[band] % d
    return [np.roll(cofactors[k % d], k // d) for k in range(first, first + len(side.taps[band]))]


def _typo_places(taps: Array) -> Iterator[dict[int, int]]:
    """Yield each tap; then each two that mirror each other, since a table prints half of a symmetric filter."""
    last = len(taps) - 1
    yield from ({k: 1} for k in range(last + 1))
    for k, sign in product(range((last + 1) // 2), (1, -1)):
        if taps[k] == sign * taps[last - k]:
            yield {k: 1, last - k: sign}


def _cancelling(terms: Array, slope: Array, allowed: float) -> Iterator[tuple[complex, int]]:
    """Yield each multiple of a slope that leaves nearly one term alone, with a cancelled term that tells it well."""
    peaks = np.argsort(-abs(terms), kind="stable")[:SHORTLIST]
    rows = np.arange(len(peaks))
    others = np.tile(slope, (len(peaks), 1))
    others[rows, peaks] = 0
    energies = (abs(others) ** 2).sum(axis=1)
    amounts = -(others.conj() * terms).sum(axis=1) / np.maximum(energies, 1e-300)
    sizes = abs(terms + amounts[:, None] * slope)
    kept = sizes[rows, peaks]
    sizes[rows, peaks] = 0
    is_determined = energies > (DOUBLE_NOISE * abs(slope).max()) ** 2
    for k in np.flatnonzero(is_determined & (kept > DOUBLE_NOISE) & (sizes.max(axis=1) <= allowed * kept)):
        is_large = abs(others[k]) > 0.9 * abs(others[k]).max()  # the first of those, so that no float breaks a tie
        yield complex(amounts[k]), int(np.argmax(is_large))
