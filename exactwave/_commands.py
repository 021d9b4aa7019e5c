"""The commands, each as one call. A `source` is anything that `load` reads."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from filterbank import Bank, EnclosedBank
from laurent import LaurentMatrix
from lifting import Lifting, branch_scheme, euclidean_schemes, stable_scheme
from lifting._lift import DEFAULT_DIGITS, check_count, count_estimate
from numfield import ImpossibleError, InputError, LimitError

from ._complete import complete_lowpass
from ._disk import write_file
from ._families import Entry
from ._files import json_text, to_json
from ._matching import rounding_advice
from ._sources import one_bank, read_source

if TYPE_CHECKING:
    from concurrent.futures import Executor

READABLE_DEGREE = 4  # of a catalogue bank's field, up to which its exact form is as quick as decimals, and readable


def load(source: Any, *, dual: Any = None, dilation: int | None = None, start: int | None = None) -> Any:
    """Read a bank, a list of banks or a lifting.

    The source is a file, "-" for standard input, a family's name, or a low-pass as an expression or as taps that
    begin at `start`; or a bank, a polynomial, a list, an array, a SymPy expression or a `pywt.Wavelet`.
    Other conventions are rescaled, and the bank's `notes` say so.

    >>> load("[1, 2, 1]", start=-1).lowpass
    (z + 2 + z^-1)/4
    """
    value = read_source(source, dual, dilation, start)
    return one_bank(value) if isinstance(value, Entry) else value


def save(value: Any, path: str | os.PathLike[str]) -> None:
    """Write a bank, a list of banks or a lifting as JSON, atomically."""
    write_file(path, json_text(to_json(value)).encode())


def verify(source: Any, *, dual: Any = None, dilation: int | None = None, start: int | None = None) -> Any:
    """A bank's certificate, computed afresh. It is false, and `failure` says why, if the bank is wrong.

    >>> verify("db2").to_dict()["vanishing_moments"]
    [2]
    """
    return one_bank(read_source(source, dual, dilation, start)).certificate


def complete(
    source: Any,
    dual: Any = None,
    dilation: int | None = None,
    *,
    dual_sum_rules: int | None = None,
    method: str | None = None,
    basis: Any = None,
    start: int | None = None,
) -> Any:
    """From a low-pass to a certified bank, symmetric wherever the input is.

    It is biorthogonal if there is a dual, or a number of sum rules for the shortest one; orthogonal if the low-pass
    is; else a tight frame with the fewest high-pass filters that can be reached. `method` is "zhuang" or "wang".
    `basis` is a constant matrix E for which E·a·E⁻¹ has symmetry.

    >>> complete("(z + 2 + 1/z)/4").highpass
    ((z - 2 + z^-1)/4, sqrt(2)/4*(z - z^-1))
    """
    given = one_bank(read_source(source, dual, dilation, start))
    if isinstance(given, EnclosedBank):
        if any(option is not None for option in (dual_sum_rules, method, basis)):
            raise LimitError(f"{given.name} is known through enclosures only, and this needs its exact taps")
        return given
    if not given.is_lowpass_only:
        notes = (*given.notes, "only the low-pass of the input was used")
        given = replace(
            given, primal=given.primal[:1], dual=given.dual and given.dual[:1], stated_kind=None, notes=notes
        )
        given = read_source(given)
    if dual_sum_rules is not None:
        given = replace(given, dual=None, stated_kind=None) if dual is None else given
    _require_exact(given)
    bank = complete_lowpass(given, dual_sum_rules, method, None if basis is None else LaurentMatrix(basis))
    return bank._annotated(given.name, given.notes)


def _require_exact(bank: Bank) -> None:
    certificate = bank.certificate
    if certificate.rounding:
        raise ImpossibleError(f"not exact: {certificate.rounding}; {rounding_advice(bank)}")
    if certificate.failure:
        raise ImpossibleError(certificate.failure)


def whole_bank(value: Any, largest_degree: int | None = None) -> Any:
    """What was read, as one bank with its high-pass filters."""
    bank = one_bank(value, largest_degree)
    return complete(bank) if bank.is_lowpass_only else bank


def lift(
    source: Any,
    all: bool = False,
    digits: int | None = None,
    *,
    branch: Sequence[str] | None = None,
    executor: "Executor | None" = None,
    progress: Callable[[Iterable[Any], int], Iterable[Any]] | None = None,
    dual: Any = None,
    start: int | None = None,
) -> Lifting:
    """The most stable lifting scheme found, or `all` the Euclidean ones, or the one of a named `branch`.

    The constants are exact, or correctly rounded to `digits`. A catalogue bank with a large field gets 17 digits by
    default; `lift(family(name))` is exact wherever the family is. `progress(schemes, estimate)` may wrap the stream.

    >>> [(step.kind, step.filter) for step in lift("cdf53")[0].steps]
    [('predict', (-z - 1)/2), ('update', (1 + z^-1)/4)]
    """
    if all and branch is not None:
        raise InputError("ask for all schemes or for one branch, not both")
    value = read_source(source, dual, None, start)
    if isinstance(value, Lifting) and not all and digits in (None, value.digits) and branch is None:
        return value
    is_euclidean = all or branch is not None  # remainders may vanish, which only exact arithmetic can tell
    bank = whole_bank(value, READABLE_DEGREE if not is_euclidean else None if digits is None else 15)
    if bank.kind == "tight" and bank.dilation == 2:
        raise InputError("the bank is a tight frame, and lifting needs just two filters: give the low-pass a dual")
    # Two filters with no dual and no stated kind are analysis filters, and any monomial determinant will do.
    if isinstance(bank, Bank) and (bank.dual or bank.stated_kind or bank.certificate.rounding):
        _require_exact(bank)
    if not isinstance(bank, Bank) and digits is None:
        digits = DEFAULT_DIGITS
    schemes: Iterable[Any]
    if all:
        schemes = euclidean_schemes(bank, digits, executor)
        check_count(bank)
        schemes = schemes if progress is None else progress(schemes, count_estimate(bank))
    else:
        schemes = [stable_scheme(bank, digits) if branch is None else branch_scheme(bank, branch, digits)]
    return Lifting(tuple(bank.analysis), tuple(schemes), digits, bank.name)
