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

_FLOAT_ERROR = 1e-11  # a relative error below this is taken for 0
_NOISE = 0.02  # rounded or learned taps leave the determinant's other terms at most so large, beside its largest
_FAR = 0.1  # the same, for filters whose shape shows that they are not meant to be orthogonal
_MARGIN = 15  # one wrong tap of an orthogonal bank may show so many times more in its Gram matrix than here
_FALL = 20  # a typo explains an error only if its correction divides that by so much
_UNITS = 100  # and leaves no more than so many units of the last place
_WORK = 3_000_000  # entries of all the matrices whose determinants are taken for the alignments
_TYPO_ALIGNMENTS = 8


@dataclass(frozen=True)
class Typo:
    """Taps of one filter that are all off by one amount, each times a sign: one tap, or two mirror images."""

    band: int
    signs: dict[int, int]  # by the taps' powers, once the filter is shifted
    power: int  # a term of the determinant that shows the amount well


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
    taps = [np.array([complex(tap) for tap in value.balls(53)]) for value in filters]
    if not all(1e-100 < abs(row).max() < 1e100 for row in taps):
        return None
    given = _Aligned(tuple(taps), tuple(value.low for value in filters))
    rivals = _best_alignments(given) if may_shift else [given]
    best, is_rounded = rivals[0], unit > 0
    is_monomial = best.error <= (_NOISE if is_rounded else _FLOAT_ERROR)
    if is_monomial and _is_biorthogonal(best, is_rounded, is_moved=best is not given):
        return best.fit(given)
    return None if given.are_mirrors else _faulty_fit(filters, given, rivals, unit)


def _faulty_fit(filters: Sequence[Laurent], given: _Aligned, rivals: list[_Aligned], unit: float) -> SideFit | None:
    """Find how filters are one side of a bank but for a typo; or but for more, if they can be nothing else."""
    best = rivals[0]
    allowed = max(min(best.error / _FALL, _UNITS * unit, _NOISE), _FLOAT_ERROR)
    corrections = [found for rival in rivals for found in _corrections(rival, allowed)]
    if any(fixed.seems_orthogonal for fixed, _ in corrections):
        return None
    for fixed, typo in sorted(corrections, key=lambda found: max(found[0].error, _FLOAT_ERROR)):
        if fixed.has_first_moments or fixed.equations > 3:
            return replace(fixed.fit(given), typo=typo)
    is_near = _FLOAT_ERROR < best.error <= _FAR and best.gram_error > 3 * best.error
    return best.fit(given) if is_near and best.has_first_moments_roughly and _is_never_orthogonal(filters) else None


def _is_biorthogonal(side: _Aligned, is_rounded: bool, is_moved: bool) -> bool:
    """Tell whether a determinant that is nearly a monomial is evidence for a biorthogonal bank."""
    if side.equations == 0 and (is_rounded or not side.has_first_moments):
        return False  # so few taps have such a determinant whatever their values
    if not side.seems_orthogonal:
        return True
    has_own_scales = np.ptp(side.norms) > _FLOAT_ERROR * side.norms.max()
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
        return float(second / first) if first > _FLOAT_ERROR else 1.0

    @cached_property
    def gram_error(self) -> float:
        """How far the filters are from being orthogonal, each at its own scale."""
        gram = self.matrices @ self.matrices.conj().swapaxes(1, 2) - np.eye(len(self.taps))
        return float(abs(np.fft.ifft(gram, axis=0)).max())

    @property
    def seems_orthogonal(self) -> bool:
        margin = _MARGIN if len({len(row) for row in self.taps}) == 1 or len(self.taps) > 2 else 3
        return self.gram_error <= margin * max(self.error, _FLOAT_ERROR)

    @property
    def are_mirrors(self) -> bool:
        """Whether a high-pass has the low-pass's taps but for their signs, as that of an orthogonal bank has."""
        if len(self.taps) != 2 or len(self.taps[0]) != len(self.taps[1]):
            return False
        low, high = (abs(row) / norm for row, norm in zip(self.taps, self.norms))
        return any(abs(row - high).max() < _FLOAT_ERROR for row in (low, low[::-1]))

    @cached_property
    def equations(self) -> int:
        """How many terms have to cancel: those that other values of the same taps would leave."""
        start = np.cumsum([0, *map(len, self.taps)])
        others = tuple((row != 0) * np.exp(1j * (k + np.arange(len(row))) ** 2) for row, k in zip(self.taps, start))
        sizes = abs(_Aligned(others, self.lows).terms)
        return max(int((sizes > _FLOAT_ERROR * sizes.max()).sum()) - 1, 0)

    @cached_property
    def _moment_error(self) -> float:
        """How far each high-pass is from summing to 0, and a low-pass of several taps from its first sum rule."""
        d, lowpass = len(self.taps), self.taps[0]
        errors = [abs(row.sum()) / norm for row, norm in zip(self.taps[1:], self.norms[1:])]
        if len(lowpass) > 1:
            errors += [abs(lowpass[g::d].sum() - lowpass.sum() / d) / self.norms[0] for g in range(d)]
        return float(max(errors))

    @property
    def has_first_moments(self) -> bool:
        return self._moment_error <= _MARGIN * max(self.error, _FLOAT_ERROR)

    @property
    def has_first_moments_roughly(self) -> bool:
        return self._moment_error <= 3 * _FAR

    def shifted(self, shifts: Sequence[int]) -> _Aligned:
        return _Aligned(self.taps, tuple(low + shift for low, shift in zip(self.lows, shifts)))

    def fit(self, given: _Aligned) -> SideFit:
        shifts = tuple(new - old for new, old in zip(self.lows, given.lows))
        return SideFit(shifts, self.first_power + int(np.argmax(abs(self.terms))), self.seems_orthogonal)


def _best_alignments(given: _Aligned) -> list[_Aligned]:
    """List the alignments whose determinants are nearest to monomials. The given one leads if it is about as near."""
    d = len(given.taps)
    choices = [[0], *(_shifts_by_centre(given, band) for band in range(1, d))]
    if d ** (d + 1) * given.size <= _WORK:
        rivals = [given.shifted(shifts) for shifts in product(*choices)]
    else:
        rivals = [
            _descended(given.shifted([own[0] for own in choices]), choices, given),
            _descended(given, choices, given),
        ]
    rivals.sort(key=lambda rival: max(rival.error, _FLOAT_ERROR))
    if given.error <= 2 * max(rivals[0].error, _FLOAT_ERROR):
        rivals.insert(0, given)
    return rivals[:_TYPO_ALIGNMENTS]


def _shifts_by_centre(given: _Aligned, band: int) -> list[int]:
    """List one shift of a high-pass for each remainder by d: 0, or else the one that centres it on the low-pass."""
    d = len(given.taps)
    centres = [low + (len(row) - 1) / 2 for low, row in zip(given.lows, given.taps)]
    gap = centres[0] - centres[band]
    nearest = sorted(range(int(gap) - d, int(gap) + d + 1), key=lambda shift: (abs(shift - gap), -shift))[:d]
    return [shift if shift % d else 0 for shift in nearest]


def _descended(start: _Aligned, choices: list[list[int]], given: _Aligned) -> _Aligned:
    """Move one filter at a time to its best place, where there are too many alignments to try them all."""
    best, d = start, len(given.taps)
    for band in range(1, min(d, _WORK // (d**3 * given.size))):
        if best.error <= _FLOAT_ERROR:
            break
        moves = (given.lows[band] + shift - best.lows[band] for shift in choices[band])
        rivals = [best.shifted([move if k == band else 0 for k in range(d)]) for move in moves]
        best = min([best, *rivals], key=lambda rival: rival.error)
    return best


def _corrections(side: _Aligned, allowed: float) -> Iterator[tuple[_Aligned, Typo]]:
    """Yield each correction of one tap, or of two mirror images, that leaves a small error, and its result."""
    d = len(side.taps)
    if side.error <= _FLOAT_ERROR or side.equations < 2 or d**4 * side.size > 10 * _WORK:
        return
    for band, taps in enumerate(side.taps):
        slopes = _slopes(side, band)
        for signs in _typo_places(taps):
            slope = np.sum([sign * slopes[k] for k, sign in signs.items()], axis=0)
            amount, left, telling = _cancelling(side.terms, slope)
            if left > allowed:
                continue
            row = taps.copy()
            row[list(signs)] += amount * np.array(list(signs.values()))
            fixed = _Aligned((*side.taps[:band], row, *side.taps[band + 1 :]), side.lows)
            powers = {side.lows[band] + k: sign for k, sign in signs.items()}
            if abs(row).max() > _FLOAT_ERROR * side.norms[band]:
                yield fixed, Typo(band, powers, side.first_power + telling)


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


def _cancelling(terms: Array, slope: Array) -> tuple[complex, float, int]:
    """Find the multiple of a slope that best leaves one term. Give it, the error left, and a term that tells it."""
    found = [(0j, 1.0, 0)]
    for peak in np.argsort(-abs(terms), kind="stable")[:3]:
        others = slope.copy()
        others[peak] = 0
        if abs(others).max() > _FLOAT_ERROR * abs(slope).max():
            amount = -complex(np.vdot(others, terms)) / complex(np.vdot(others, others))
            sizes = abs(terms + amount * slope)
            size, sizes[peak] = sizes[peak], 0
            if size > _FLOAT_ERROR * abs(terms).max():
                is_large = abs(others) > 0.9 * abs(others).max()  # the first, so that no float breaks a tie
                found.append((amount, sizes.max() / size, int(np.argmax(is_large))))
    return min(found, key=lambda option: option[1])
