"""An enclosed tight frame, from a recipe that computes its high-pass filters in balls."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeAlias

from flint import acb, acb_poly

from laurent import Laurent, LaurentMatrix, Symmetry, z
from laurent._internal import BallLaurent, symmetric_part
from numfield._internal import certify, working_precision

from .._filters.enclosed import EnclosedFilter
from .._filters.enclosed_matrix import EnclosedMatrix
from .._filters.filters import ScalarFilter
from .._filters.presentation import centring_power
from .._identities.identity import certified
from .enclosed import EnclosedBank

# From a working precision to the same filters, ever more tightly. It must be hashable, and should pickle.
Recipe: TypeAlias = Callable[[int], Sequence[BallLaurent]]
_FIRST_PRECISION = 256


def enclosed_frame(
    lowpass: ScalarFilter,
    recipe: Recipe,
    dilation: int,
    proof: str,
    is_real: bool,
    symmetries: Sequence[Symmetry] | None = None,
    *,
    moments: Sequence[int] | None = None,
    theta: Laurent | int = 1,
    exact: Sequence[Laurent] = (),
) -> EnclosedBank:
    """Make the tight frame of a low-pass, some `exact` high-pass filters and those of the recipe, shortest first.

    The identity, the symmetries and being real are the caller's theorem, which `proof` states. The vanishing moments
    follow from the identity: Σ|b|² = Θ(z) - Θ(z^d)·|a|², so each b has at least half the order of that zero at 1,
    or as many as the caller knows in `moments`.
    """
    theta, least = Laurent(theta), 0
    if isinstance(lowpass, Laurent):
        least = (theta - theta.upsample(dilation) * lowpass * lowpass.adjoint()).multiplicity(z - 1) // 2
    highpass: list[ScalarFilter] = [*exact]
    for place, value in enumerate(_filters(recipe, _FIRST_PRECISION)):
        taps = _RecipeTaps(recipe, place, value.low, value.high, symmetries[place] if symmetries else None, is_real)
        highpass.append(_presented(taps, max(least, moments[place] if moments else 0), lowpass, dilation))
    highpass.sort(key=lambda b: b.span)
    notes = [
        f"a high-pass may have more vanishing moments than the {b.rules} that are proven for it"
        for b in highpass
        if isinstance(b, EnclosedFilter) and _may_have_more_moments(b)
    ]
    return certified(EnclosedBank((lowpass, *highpass), None, None, proof, dilation, tuple(sorted({*notes})), theta))


def enclosed_matrix_frame(
    lowpass: LaurentMatrix,
    recipe: Recipe,
    dilation: int,
    proof: str,
    is_real: bool,
    symmetries: Sequence[Symmetry] | None,
    moments: Sequence[int | None],
) -> EnclosedBank:
    """Make the tight frame of a matrix low-pass and the high-pass filters of a recipe.

    The recipe and `symmetries` list the entries, by rows, and `moments` the rows.
    Zero rows fill up the last filter. All that the arguments say is the caller's theorem, which `proof` states.
    """
    r, entries = lowpass.shape[0], list[EnclosedFilter | Laurent]()
    for place, value in enumerate(_filters(recipe, _FIRST_PRECISION)):
        kind = symmetries[place] if symmetries else None
        taps = _RecipeTaps(recipe, place, value.low, value.high, kind, is_real)
        entries.append(EnclosedFilter(value.low, value.high, 0, taps, kind, is_real) if value else Laurent())
    entries += [Laurent()] * (-len(entries) % (r * r))
    rows = [tuple(entries[start : start + r]) for start in range(0, len(entries), r)]
    highpass = [
        EnclosedMatrix(tuple(rows[j : j + r]), min((n for n in moments[j : j + r] if n is not None), default=None))
        for j in range(0, len(rows), r)
    ]
    return certified(EnclosedBank((lowpass, *highpass), None, None, proof, dilation))


def _may_have_more_moments(b: EnclosedFilter) -> bool:
    """Tell whether the first moment that need not vanish is enclosed round 0, as those before it must be."""
    precision = _FIRST_PRECISION // 2 + b.rules * b.span.bit_length()
    with working_precision(precision):
        at_one = acb_poly(b.balls(precision))(acb_poly([1, 1]))
    certify(all(at_one[k].contains(0) for k in range(b.rules)), "the vanishing moments")
    return bool(at_one[b.rules].contains(0))


@lru_cache(maxsize=32)
def _filters(recipe: Recipe, precision: int) -> Sequence[BallLaurent]:
    with working_precision(precision):
        return recipe(precision)


@dataclass(frozen=True)
class _RecipeTaps:
    """The taps of one of a recipe's filters, with what is known of them put in."""

    recipe: Recipe
    place: int
    low: int
    high: int
    symmetry: Symmetry | None
    is_real: bool
    sign: int = 1

    def __call__(self, precision: int) -> list[acb]:
        value, kind = _filters(self.recipe, max(precision, _FIRST_PRECISION))[self.place], self.symmetry
        with working_precision(precision):
            value = (value.real_part() if self.is_real else value) * self.sign
            value = symmetric_part(value, kind) if kind else value
            centre = kind.power if kind and kind.sign < 0 else None  # twice the place of a tap that must be 0
            return [acb(0) if 2 * power == centre else value[power] for power in range(self.low, self.high + 1)]


def _presented(taps: _RecipeTaps, moments: int, lowpass: ScalarFilter, dilation: int) -> EnclosedFilter:
    """Make the filter, with the shift and the sign that an exact one would get."""
    kind, shift = taps.symmetry, centring_power((taps.low, taps.high), lowpass, dilation)
    if kind is not None:
        moments += (-1) ** moments != kind.sign  # a symmetric filter's order is even, an antisymmetric one's odd
        kind *= Symmetry(1, 2 * shift)
    value = EnclosedFilter(taps.low + shift, taps.high + shift, moments, taps, kind, taps.is_real)
    last = next(tap for tap in value.balls()[::-1] if not tap.contains(0))
    is_negative = last.imag < 0 if last.real.contains(0) else last.real < 0
    return replace(value, _enclose=replace(taps, sign=-1)) if is_negative else value


_Taps = _RecipeTaps  # its name in the pickles of earlier releases
