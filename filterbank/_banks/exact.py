"""A bank with exact taps, and its polyphase form."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Protocol

from laurent import Laurent, LaurentMatrix
from laurent._internal import LaurentSource
from numfield import InputError
from numfield._internal import abbreviate, cached_property

from .._certificates.exact import Certificate
from .._filters.filters import Filter, FilterLike, as_filter, check_dilation, coset_rows
from .._interface.base import KINDS, FilterBank


class TypedForm(Protocol):
    """How a bank's taps were typed. The reader makes it, and the verdicts on digits use it."""

    def describes(self, bank: Bank) -> bool:
        """Whether a bank has the taps that were typed."""


@dataclass(frozen=True, init=False, repr=False)
class Bank(FilterBank[Filter]):
    """Exact filters, low-pass first: `primal` synthesises, and `dual` analyses (`primal` does, where it is None).

    Making one checks its shape, never its mathematics: `certificate` does that. `stated_kind` is a claim for the
    certificate to check, and `notes` are remarks on how the bank was read or made. A low-pass alone is a bank too.
    `decimal_places` is set if the taps were given as decimals or floats, which may have been rounded. A frame may
    carry a scalar `theta`, which then stands in its identity for the 1. A bank that was read has a `table` of what
    was typed; one that is made from it with other taps has none.

    >>> haar = Bank(["(1+z)/2", "(1-z)/2"])
    >>> haar.kind, haar.certificate.perfect_reconstruction
    ('orthogonal', True)
    """

    primal: tuple[Filter, ...]
    dual: tuple[Filter, ...] | None
    dilation: int
    name: str | None = field(compare=False)
    stated_kind: str | None = field(compare=False, repr=False)
    notes: tuple[str, ...] = field(compare=False, repr=False)
    decimal_places: int | None = field(compare=False, repr=False)
    theta: Laurent
    table: TypedForm | None = field(compare=False, repr=False)
    proof = None
    _default_digits = None

    def __init__(
        self,
        primal: Iterable[FilterLike],
        dual: Iterable[FilterLike] | None = None,
        dilation: int = 2,
        name: str | None = None,
        stated_kind: str | None = None,
        notes: Iterable[str] = (),
        decimal_places: int | None = None,
        theta: LaurentSource = 1,
        *,
        table: TypedForm | None = None,
    ):
        if stated_kind is not None and stated_kind not in KINDS:
            raise InputError(f"the kind must be one of {', '.join(KINDS)}; it is {abbreviate(repr(stated_kind), 40)}")
        values = {
            "dilation": check_dilation(dilation),
            "primal": _filters("primal", primal),
            "dual": None if dual is None else _filters("dual", dual),
            "name": name,
            "stated_kind": stated_kind,
            "notes": tuple(notes),
            "decimal_places": decimal_places,
            "theta": Laurent(theta),
        }
        for key, value in values.items():
            object.__setattr__(self, key, value)
        self._check_shape()
        object.__setattr__(self, "table", table if table is not None and table.describes(self) else None)

    def __reduce__(self) -> tuple[object, ...]:
        facts = self.dilation, self.name, self.stated_kind, self.notes, self.decimal_places, self.theta
        return Bank if self.table is None else partial(Bank, table=self.table), (self.primal, self.dual, *facts)

    def __repr__(self) -> str:
        theta = f", theta={self.theta!r}" * (self.theta != 1)
        return f"Bank(primal={self.primal!r}, dual={self.dual!r}, dilation={self.dilation}, name={self.name!r}{theta})"

    def _exchanged(self) -> Bank:
        return Bank(
            self.analysis, self.primal, self.dilation, decimal_places=self.decimal_places, theta=self.theta.adjoint()
        )

    def polyphase(self, dual: bool = False) -> LaurentMatrix:
        """P, or P̃: a block row for each filter and a block column for each coset, with the factor √d."""
        rows = [row for value in (self.analysis if dual else self.primal) for row in coset_rows(value, self.dilation)]
        return LaurentMatrix._of(rows) * Laurent.sqrt_of(self.dilation)

    @cached_property
    def certificate(self) -> Certificate:
        """What is proven about the bank."""
        return Certificate(self)


def _filters(side: str, values: Iterable[FilterLike]) -> tuple[Filter, ...]:
    if isinstance(values, str | dict) or not isinstance(values, Iterable):
        raise InputError(f"{side} must be a list of filters, low-pass first")
    filters = tuple(as_filter(value) for value in values)
    if not filters:
        raise InputError(f"{side} is empty: it needs a low-pass filter at least")
    for place, value in enumerate(filters):
        if not value:
            raise InputError(f"{side}[{place}] is the zero filter")
    return filters
