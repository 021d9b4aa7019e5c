"""Among the completions of a low-pass, one that is well conditioned, with graded moments and ordered bands.

Guarantees: the low-pass filters, Θ, the number of filters and their symmetry stay; the least number of vanishing
moments does not fall on either side; and the condition number, as floats estimate it, is above that of no method.
Scalar filters come in the order of their peaks, and the rows of matrix filters in the order of their moments.
"""

from dataclasses import replace
from typing import TypeVar

from filterbank import EnclosedBank, FilterBank
from filterbank._internal import AnyBank, certified
from laurent import LaurentMatrix
from numfield._internal import import_on_demand, working_precision

from .._banks.bases import symmetry_basis
from .._banks.biorthogonal import METHODS, biorthogonal_bank
from .._banks.orthogonal import orthogonal_bank

if not import_on_demand(globals()):
    from .balancing import balanced
    from .bands import band, in_balls
    from .classes import wavelet_rows
    from .rotations import rotated

SomeBank = TypeVar("SomeBank", bound=FilterBank)


def optimised(bank: AnyBank, method: str | None = None, basis: LaurentMatrix | None = None) -> AnyBank:
    """A better completion than the one that was made with this `method` and `basis`."""
    if bank.dual is None:
        result = _ordered(rotated(bank, _basis(bank, basis)))
        return result._annotated(bank.name, [note for note in bank.notes if note not in result.notes])
    if isinstance(bank, EnclosedBank):  # two bands, which leave no freedom but a scale
        return bank
    a, dual, dilation, banks = bank.lowpass, bank.analysis[0], bank.dilation, [bank]
    if bank.kind == "biorthogonal" and method is None and bank.theta == 1:
        if a == dual:
            result = _as_own_dual(optimised(orthogonal_bank(a, dilation, basis), None, basis))
            note = "the low-pass is its own dual, so the bank is orthogonal, with the condition number 1"
            return certified(result._annotated(bank.name, [note]))
        if bank.multiplicity == 1 and dilation > 2:
            banks = list(dict.fromkeys([bank, *(biorthogonal_bank(a, dual, dilation, name) for name in METHODS)]))
    result, before, after = balanced(banks, _basis(bank, basis))
    note = f"the condition number is about {after:.3g}, where it is about {before:.3g} without optimising"
    return _ordered(result)._annotated(bank.name, [note])


def has_symmetry(bank: FilterBank, basis: LaurentMatrix | None = None) -> bool:
    """Whether all the filters have symmetry, if only in the basis that is given or found."""
    filters = (*bank.primal, *bank.analysis)
    return all(value.symmetry() is not None for value in filters) or _basis(bank, basis) is not None


def _basis(bank: FilterBank, given: LaurentMatrix | None) -> LaurentMatrix | None:
    """The basis in which the bank was given its symmetry."""
    a, dual = bank.lowpass, bank.dual and bank.dual[0]
    if not isinstance(a, LaurentMatrix):
        return None
    return symmetry_basis(a, dual if isinstance(dual, LaurentMatrix) else None, bank.dilation, given, unitary=not dual)


def _as_own_dual(bank: SomeBank) -> SomeBank:
    return replace(bank, dual=bank.primal)


def _ordered(bank: SomeBank) -> SomeBank:
    """A bank with its scalar high-pass filters put in the order of their peaks."""
    if bank.multiplicity > 1:
        return bank
    with working_precision(64):
        bands = [*map(band, in_balls(wavelet_rows(bank.primal)))]
    order = [0, *sorted(range(1, len(bank.primal)), key=lambda place: bands[place - 1])]
    if order == sorted(order):
        return bank
    primal, dual = (side and tuple(side[place] for place in order) for side in (bank.primal, bank.dual))
    return certified(replace(bank, primal=primal, dual=dual))
