"""A scheme whose step constants are multiples of 2^-B, near a bank's own.

Several schemes of the bank are rounded in many ways. A rounding is near enough if it is within 2^-B of the true
filters, and no further than the first scheme with each constant rounded to nearest. Of those that also keep the
filters' symmetry, one whose high-pass sums to 0 exactly is preferred, and then the nearest. If there is none, longer
schemes are tried. The result's `distance` is a proven bound, and a note names any wish that it does not meet.

Symmetry may be out of reach for filters of even length. The determinant of dyadic steps is 1, and it is a product of
two dyadic numbers at z = 1 and again at z = i, so that |a(i)/a(1)|² is a power of 2 for every such low-pass a.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import inf, nextafter

from flint import arb

from filterbank import FilterBank
from filterbank._internal import TieredFilter, two_band_filters
from laurent import Laurent
from laurent._internal import BallLaurent
from numfield import ImpossibleError, InputError
from numfield._internal import working_precision

from .._factorisation.lift import best_branches, branch_scheme, stable_scheme
from .._factorisation.problem import LiftingProblem
from .._factorisation.structured import has_structure, structured_schemes
from .._schemes.scheme import Lifting, Scheme
from .roundings import Numerators, Roundings
from .spare import is_multiple, longer_schemes

_LARGEST = 16  # a scheme with a constant above this is a rival only if the first has one too
_FINER = 8  # more bits, to which spare steps may have to meet a step exactly
_COMPLEX = "constants of a few bits are for real filters, and these are complex"


def rival_schemes(bank: FilterBank, bits: int, mirror: bool, branch: Sequence[str] | None) -> list[Scheme]:
    """The schemes of a bank that are worth rounding to so many bits, with the one that `lift` gives first."""
    problem = LiftingProblem(bank)
    if not problem.is_real:
        raise InputError(_COMPLEX)
    digits = None if problem.degree == 1 else bits // 3 + 20  # over Q, exact is as quick
    if branch is not None:
        return [branch_scheme(bank, branch, digits)]
    structured = structured_schemes(bank) if has_structure(bank) else []
    if structured and mirror:
        return structured
    first = stable_scheme(bank, digits)
    if first.is_symmetric:  # no other scheme has symmetric steps
        return [first]
    length = two_band_filters(bank, "lifting")[2].span + 1
    others = [*structured, *best_branches(bank, digits, 4000 // length**2)] if length < 45 else structured
    largest = max(_LARGEST, first.largest_constant)
    return list(dict.fromkeys([first, *(scheme for scheme in others if scheme.largest_constant <= largest)]))


def dyadic_lifting(true: Lifting, bits: int, mirror: bool) -> Lifting:
    """The best rounding found of any of the schemes, with the filters that it computes. `mirror` demands symmetry."""
    if not all(scheme.is_real for scheme in true):
        raise InputError(_COMPLEX)
    exact = [s for s in true if s.digits is None and all(is_multiple(value, bits) for value in s._filters)]
    notes: list[str] = []
    if exact:
        best = exact[0] if exact[0] is true[0] else min(exact, key=lambda scheme: scheme.adders or 0)
        best = replace(best, bits=bits, distance=0.0)
    else:
        with working_precision(bits + 192 + 4 * max(len(scheme.steps) for scheme in true)):
            best = _best_rounding(true, bits, mirror, notes)
            best = replace(best, distance=_distance(best, true.analysis, bits))
    return Lifting(best.analysis(), (replace(best, mirrored=mirror),), None, true.name, (*true.notes, *notes))


def _best_rounding(true: Lifting, bits: int, mirror: bool, notes: list[str]) -> Scheme:
    """The rounding that the module's preferences choose. Each wish that it does not meet is added to `notes`."""
    searches = _searched(true, bits)
    bound = min(1 - 1e-9, *map(searches[0].distance, searches[0].plain_roundings()))
    is_symmetric = mirror or true[0].is_symmetric or all(value.symmetry() for value in true.analysis)
    if best := _first(_near_enough(searches, bound), is_symmetric):
        return best

    steady = next((s for s in searches if is_symmetric and _stays_symmetric(s.scheme, bits)), None)
    if steady or not (mirror or _near_enough(searches, bound)):
        best = _with_spare_steps(steady or searches[0], true.analysis, bound, steady is not None)
        if best:
            notes.append(f"the scheme has spare steps, since {bits} bits are too few for the bank's own")

    best = best or _second_best(searches, bound, mirror or true[0].is_symmetric, notes)
    if is_symmetric and not _keeps_symmetry(best):
        notes.append(f"no rounding to {bits} bits was found that is as near and keeps the filters' symmetry")
    return best


def _searched(true: Lifting, bits: int) -> list[Roundings]:
    """A quick search of each scheme's roundings, and a thorough one of the first scheme and of the best three."""
    searches = [Roundings(scheme, true.analysis, bits) for scheme in true]
    for search in dict.fromkeys([searches[0], *sorted(searches, key=lambda s: s.search(thorough=False))[:3]]):
        search.search(thorough=True)
    return searches


def _second_best(searches: list[Roundings], bound: float, needs_symmetry: bool, notes: list[str]) -> Scheme:
    """A rounding that is near enough with only the symmetry that is needed; or else the nearest that has it."""
    if best := _first(_near_enough(searches, bound), needs_symmetry):
        return best
    bits = searches[0].bits
    if best := _first(_nearest_first(searches), needs_symmetry):
        notes.append(f"no rounding was found that is both within 2^-{bits} of the filters and as near as the plain one")
        return best
    raise ImpossibleError(
        f"mirrored ends need symmetric filters, and no rounding to {bits} bits was found that has them"
    )


def _with_spare_steps(
    start: Roundings, filters: Sequence[TieredFilter], bound: float, needs_symmetry: bool
) -> Scheme | None:
    """The first of the longer schemes that has a rounding near enough."""
    scheme, bits, sensitivities = start.scheme, start.bits, start.sensitivities()
    if needs_symmetry:  # the steps that it rests on must be met exactly
        for k, value in enumerate(scheme._filters):
            if _bears_symmetry(scheme, value) and not is_multiple(value, bits):
                sensitivities[k] = inf
    for longer in longer_schemes(scheme, bits, sensitivities):
        search = Roundings(longer, filters, bits)
        search.search(thorough=True)
        if best := _first(_near_enough([search], bound), needs_symmetry):
            return best
    return None


def _nearest_first(searches: list[Roundings]) -> list[tuple[Roundings, Numerators]]:
    found = ((search, point) for search in searches for point in search.distances)
    return sorted(found, key=lambda item: item[0].distance(item[1]))


def _near_enough(searches: list[Roundings], bound: float) -> list[tuple[Roundings, Numerators]]:
    """The roundings within a bound, those with no leak first."""
    near = ((search, point) for search, point in _nearest_first(searches) if search.distance(point) <= bound)
    return sorted(near, key=lambda item: item[0].leaks(item[1]))


def _first(found: Iterable[tuple[Roundings, Numerators]], needs_symmetry: bool) -> Scheme | None:
    schemes = (search.rounded(point) for search, point in found)
    return next((scheme for scheme in schemes if not needs_symmetry or _keeps_symmetry(scheme)), None)


def _keeps_symmetry(scheme: Scheme) -> bool:
    return scheme.is_symmetric or all(row.symmetry() for row in scheme._unscaled())


def _stays_symmetric(scheme: Scheme, bits: int) -> bool:
    """Whether a scheme of symmetric filters can keep them so, with spare steps."""
    return all(is_multiple(value, bits + _FINER) for value in scheme._filters if _bears_symmetry(scheme, value))


def _bears_symmetry(scheme: Scheme, value: Laurent) -> bool:
    """Whether the filters would lose their symmetry if this step were rounded."""
    kind = value.symmetry()
    return not (scheme.is_symmetric or (kind and kind.sign < 0))


def _distance(scheme: Scheme, filters: Sequence[TieredFilter], bits: int) -> float:
    """An upper bound of the largest error of a tap."""
    largest = arb(0)
    for pair in zip(scheme.analysis(), filters):
        ours, true = (BallLaurent(value.balls(bits + 96), value.low) for value in pair)
        largest = max([largest, *(abs(error).upper() for error in (ours - true).coefficients())])
    return nextafter(float(largest), inf)
