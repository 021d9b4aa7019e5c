"""Biorthogonal banks under a dilation matrix, from a dual pair with the polyphase rows p and p̃.

For two cosets there is a formula. Otherwise set one coset j apart, and seek a column c with p·c = 1:
if the other cosets have a Bézout identity Σ p_i·u_i = 1, then c = e_j + (1 - p_j)·u. The columns e_i - p_i·c
span the kernel of p, and are the dual high-pass filters. The rows e_i - (1 - p_j)·u_i·e_j are dual to them, and
lifting them by p makes them orthogonal to p̃. Where no m - 1 cosets are coprime, multiples of the last are first added
to them. Almost all multiples do, if m - 1 exceeds the dimension (Bertini).
"""

from collections.abc import Iterator, Sequence
from itertools import product
from random import Random

from filterbank import Bank
from filterbank._internal import certified
from laurent import DilationMatrix, MultiLaurent
from numfield import ImpossibleError
from numfield._internal import extra_room, option

from .dual_frames import frame_of
from .duals import nearest_dual
from .points import centre_of
from .rows import flipped, presented_pair
from .separable import separable_basis
from .zeros import quickly_coprime

Pairs = list[tuple[MultiLaurent, MultiLaurent]]  # each high-pass with its dual
_MIXTURES = 12
_USUAL_GROWTH = 6  # from the taps of some cosets to those of their Bézout identity


@extra_room()
def lattice_biorthogonal_bank(lowpass: MultiLaurent, dual: MultiLaurent, dilation: DilationMatrix) -> Bank:
    """The basis of a dual pair; or where none is found, a dual frame with one filter more, and a note."""
    if (defect := Bank([lowpass], [dual], dilation).certificate.defect) is not None:
        error = ImpossibleError(f"the low-pass filters are not dual: {defect}")
        error.add_note(f"{option('frame')} builds a dual frame from two low-pass filters that are not dual")
        raise error
    if (basis := separable_basis(lowpass, dual, dilation)) is not None:
        return basis
    if dilation.bands == 2:
        pairs: Pairs | None = [(flipped(dual, dilation), flipped(lowpass, dilation))]
    else:
        pairs = _by_lifting(lowpass, dual, dilation)
    if pairs is None:
        note = f"no basis was found, as no {dilation.bands - 1} combinations of the cosets were shown to be coprime"
        return frame_of(lowpass, dual, dilation)._annotated(
            notes=[f"{note}: this is a dual frame, with one filter more"]
        )
    highpass, duals = zip(*(presented_pair(b, other, lowpass, dilation) for b, other in pairs))
    return certified(Bank([lowpass, *highpass], [dual, *duals], dilation))


def _by_lifting(lowpass: MultiLaurent, dual: MultiLaurent, dilation: DilationMatrix) -> Pairs | None:
    """The high-pass filters, from the cosets of whichever side allows it with the simplest multiples."""
    sides = [(lowpass, dual), (dual, lowpass)]
    rows = [side.cosets(dilation) for side, _ in sides]
    trials = list(_trials(rows))
    for number, (side, last, multiples) in enumerate(trials, 1):
        cosets = rows[side]
        mixed = [coset + cosets[last] * multiple for coset, multiple in zip(cosets, multiples)]
        is_last_hope = number == len(trials) and dilation.bands - 1 > dilation.dimension
        if (lifted := _lifted(mixed, last, dilation, is_last_hope)) is not None:
            pairs = [_filters(row, column, last, multiples, *sides[side], dilation) for row, column in lifted]
            return [(b, other) if side == 0 else (other, b) for b, other in pairs]
    return None


def _trials(rows: list[list[MultiLaurent]]) -> Iterator[tuple[int, int, list[int]]]:
    """A side, its coset that is set apart, and the multiples of that to add to the others: the best cases first."""
    m = len(rows[0])
    places = sorted(product(range(2), range(m)), key=lambda at: not rows[at[0]][at[1]].is_monomial)
    for side, last in places[:_MIXTURES]:
        yield side, last, [0] * m
    random = Random(0)
    for trial in range(_MIXTURES):
        last, reach = trial % m, 1 + trial // 2 + trial**2 // 16
        yield 0, last, [0 if k == last else int(random.random() * (2 * reach + 1)) - reach for k in range(m)]


def _lifted(
    cosets: list[MultiLaurent], last: int, dilation: DilationMatrix, is_last_hope: bool
) -> list[tuple[list[MultiLaurent], list[MultiLaurent]]] | None:
    """Rows, and the columns dual to them that span the kernel of a row; None if its other entries are not coprime."""
    zero, apart = cosets[last] * 0, cosets[last]
    if apart.is_monomial:
        unit, steps = apart, [zero] * len(cosets)
    else:
        bezout = _bezout([zero if k == last else coset for k, coset in enumerate(cosets)], dilation, is_last_hope)
        if bezout is None:
            return None
        middle = [round(x) for x in centre_of(apart.points())] if apart else [0] * dilation.dimension
        unit = MultiLaurent.monomial(middle) / dilation.bands
        steps = [(unit - apart) * factor for factor in bezout]
    turning = [(step + int(k == last)) / unit for k, step in enumerate(steps)]  # the column c
    return [
        (
            [-steps[i] if k == last else zero + int(k == i) for k in range(len(cosets))],
            [int(k == i) - coset * entry for k, entry in enumerate(turning)],
        )
        for i, coset in enumerate(cosets)
        if i != last
    ]


def _bezout(cosets: list[MultiLaurent], dilation: DilationMatrix, is_last_hope: bool) -> list[MultiLaurent] | None:
    """Polynomials u with Σ cosets[i]·u[i] = 1; None if there are none, or none are found within the limits."""
    if (are_coprime := quickly_coprime(cosets)) is False:
        return None
    merged = MultiLaurent.from_cosets(cosets, dilation)
    most_taps = 0 if are_coprime or is_last_hope else _USUAL_GROWTH * len(merged.points())
    dual = nearest_dual(merged, 0, dilation, most_taps=most_taps)
    return None if dual is None else [coset.adjoint() * dilation.bands for coset in dual.cosets(dilation)]


def _filters(
    row: list[MultiLaurent],
    column: list[MultiLaurent],
    last: int,
    multiples: Sequence[int],
    lowpass: MultiLaurent,
    dual: MultiLaurent,
    dilation: DilationMatrix,
) -> tuple[MultiLaurent, MultiLaurent]:
    """A high-pass and its dual, from a row and a column that belong to the mixed cosets."""
    n, m = dilation.dimension, dilation.bands
    row = [entry - row[last] * multiple for entry, multiple in zip(row, multiples)]
    added = MultiLaurent._sum([entry * multiple for entry, multiple in zip(column, multiples)], n)
    column = [entry + added if k == last else entry for k, entry in enumerate(column)]
    overlap = MultiLaurent._sum([entry * coset.adjoint() for entry, coset in zip(row, dual.cosets(dilation))], n)
    highpass = MultiLaurent.from_cosets(row, dilation) - overlap.upsample(dilation) * lowpass * m
    return highpass, MultiLaurent.from_cosets([entry.adjoint() for entry in column], dilation) / m
