"""Dual frames under a dilation matrix, in which every high-pass has a vanishing moment (Ehler and Han).

Given two low-pass filters with the polyphase rows p and p̃, each with a sum rule, and with one centre of mass: no such
frame exists otherwise. Now I - p̃*·p = (I - p̃*·p)² + p̃*·(1 - p·p̃*)·p, and 1 - p·p̃* has a double zero at 1. So it is
Σ (1 - z_i)·h_i with every h_i(1) = 0. Guarantees: at most m + n high-pass filters a side, over the filters' field.
"""

from filterbank import Bank
from filterbank._internal import certified, dual_frame_obstacle, lattice_gram
from laurent import DilationMatrix, MultiLaurent, variables
from numfield import ImpossibleError
from numfield._internal import extra_room

from .rows import complement, presented_pair


@extra_room()
def lattice_dual_frame(lowpass: MultiLaurent, dual: MultiLaurent, dilation: DilationMatrix) -> Bank:
    """The dual frame of two low-pass filters, in which every high-pass has a vanishing moment."""
    if (obstacle := dual_frame_obstacle(lowpass, dual, dilation)) is not None:
        raise ImpossibleError(f"no dual frame with these filters has a vanishing moment in every high-pass: {obstacle}")
    return frame_of(lowpass, dual, dilation)


def frame_of(lowpass: MultiLaurent, dual: MultiLaurent, dilation: DilationMatrix) -> Bank:
    """The dual frame of two low-pass filters whose 1 - p·p̃* is 0 at 1."""
    slack = 1 - lattice_gram(dual, lowpass, dilation)
    factors = [(q.upsample(dilation), h.adjoint().upsample(dilation)) for q, h in _by_variables(slack)]
    if dilation.bands == 1:  # without subsampling the factors are the filters
        pairs = factors
    else:
        free = zip(complement(lowpass, dual, dilation), complement(dual, lowpass, dilation))
        pairs = [(b, other / dilation.bands) for b, other in free] + [(q * lowpass, h * dual) for q, h in factors]
    pairs = [presented_pair(b, other, lowpass, dilation) for b, other in pairs if b and other]
    return certified(Bank([lowpass, *(b for b, _ in pairs)], [dual, *(b for _, b in pairs)], dilation))


def _by_variables(value: MultiLaurent) -> list[tuple[MultiLaurent, MultiLaurent]]:
    """The pairs (1 - z_i, h_i) whose products add up to a polynomial that is 0 at 1. h_i(1) is a derivative there."""
    n, pairs = value.dimension, []
    for axis, variable in enumerate(variables(n)):
        rest = value.upsample([[int(j == k != axis) for k in range(n)] for j in range(n)])  # at z_i = 1
        pairs.append((1 - variable, (value - rest) / (1 - variable)))
        value = rest
    return pairs
