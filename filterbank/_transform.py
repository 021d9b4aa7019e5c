"""Multi-level analysis and synthesis with periodic ends, for every kind, dilation and multiplicity.

One level of analysis is c[n] = √d·Σ_k conj(ã[k])·x[d·n + k] for each filter, and synthesis is its adjoint with the
primal filters. For multiplicity r the signal is read r samples at a time, and so is each band.
"""

from __future__ import annotations

from typing import Any

from numfield import ImpossibleError, InputError

from ._decomposition import Decomposition, check_decomposition, decompose, recompose
from ._exact_level import ExactLevel, is_exact
from ._layout import centring_shift


def _level(bank: Any, signal: Any, axis: int, centred: bool) -> Any:
    if bank.is_lowpass_only:
        raise InputError("a low-pass alone has no transform: complete it first")
    shift = centring_shift(bank) if centred else 0
    if is_exact(signal):
        if not hasattr(bank, "polyphase"):
            raise InputError(f"{bank.name} is known through enclosures only: give it a NumPy array")
        if bank.certificate.perfect_reconstruction is False:
            raise ImpossibleError(bank.certificate.failure)
        return ExactLevel(bank, shift)
    from ._array_level import ArrayLevel

    return ArrayLevel(bank, shift, axis)


def wavedec(signal: Any, bank: Any, levels: int = 1, axis: int = -1, centred: bool = True) -> Decomposition:
    """Analyse a signal: exactly if it is a list of exact numbers, else in floats along an axis of a NumPy array.

    A length that is no multiple of d·r is filled up with the last sample. `centred` shifts a two-band bank to where
    PyWavelets' periodization mode has it. The exact analysis leaves out √d and each high-pass row's own square
    root, and the synthesis makes up for them: so rational signals stay in the field of the low-pass.

    >>> from filterbank import Bank
    >>> haar = Bank(["(1+z)/2", "(1-z)/2"])
    >>> bands = wavedec([4, 2, 5, 5], haar, levels=2)
    >>> bands.as_list(), waverec(bands, haar)
    ([(4,), (-1,), (1, 0)], (4, 2, 5, 5))
    """
    return decompose(signal, _level(bank, signal, axis, centred), levels, axis, centred)


def waverec(decomposition: Decomposition, bank: Any) -> Any:
    """The signal that `wavedec` analysed."""
    check_decomposition(decomposition)
    return recompose(
        decomposition, _level(bank, decomposition.approximation, decomposition.axis, decomposition.centred)
    )
