"""A bank with exact taps, and its polyphase form."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from numbers import Integral
from typing import Any, Protocol, Self, cast

from laurent import DilationMatrix, Laurent, LaurentMatrix, MultiLaurent
from laurent._internal import DilationLike, LaurentSource
from numfield import InputError
from numfield._internal import cached_property, described, require_flags, require_type

from .._certificates.exact import Certificate
from .._filters.decimals import DEFAULT_DIGITS, rounded
from .._filters.filters import AnyFilter, Filter, FilterLike, any_dilation, as_filter, coset_rows, dimension_of, rows_of
from .._functions.constants import WithConstants
from .._interface.bank_text import brief_text, is_brief, readable_bank_text
from .._interface.base import KINDS, FilterBank
from .._interface.lattice import on_lattice

_NO_THETA = Laurent(1)


class TypedForm(Protocol):
    """How a bank's taps were typed. The reader makes it, and the verdicts on digits use it."""

    def describes(self, bank: Bank) -> bool:
        """Tell whether a bank has the taps that were typed."""


@dataclass(frozen=True, init=False, repr=False)
class Bank(WithConstants[Filter]):
    """A filter bank with exact taps, or a low-pass alone.

    Making one checks its shape, never its mathematics: `certificate` does that. The taps are taken as they are, with
    no rescaling; `load` reads other conventions.

    Parameters
    ----------
    primal : list of filters
        The filters that synthesise, low-pass first. Each is a `Laurent`, a square `LaurentMatrix`, or the text of one.
        In two or three dimensions it is a `MultiLaurent`, its text in z1, z2 and z3, or a grid of exact taps.
    dual : list of filters, optional
        The filters that analyse. By default `primal` does that too.
    dilation : int or matrix
        The factor of subsampling; or anything that `DilationMatrix` takes, such as "quincunx".
    name : str, optional
        Any text.
    stated_kind : {"orthogonal", "tight", "biorthogonal", "dual-frame"}, optional
        A claim for the certificate to check.
    notes : list of str
        Remarks on how the bank was read or made.
    decimal_places : int, optional
        Set if the taps were given as decimals or floats, which may have been rounded.
    theta : Laurent or str
        The scalar Θ of a frame, which stands in its identity for the 1.
    table : optional
        What was typed, which `load` records. A bank that is made from another with new taps has none.

    Raises
    ------
    InputError
        If a filter is zero or unreadable, or the sides differ in their number of filters or in their size.

    Examples
    --------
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
        primal: Iterable[FilterLike | MultiLaurent],
        dual: Iterable[FilterLike | MultiLaurent] | None = None,
        dilation: DilationLike = 2,
        name: str | None = None,
        stated_kind: str | None = None,
        notes: Iterable[str] = (),
        decimal_places: int | None = None,
        theta: LaurentSource = 1,
        *,
        table: TypedForm | None = None,
    ):
        if stated_kind is not None and not (isinstance(stated_kind, str) and stated_kind in KINDS):
            raise InputError(f"stated_kind must be one of {', '.join(KINDS)}; it is {described(stated_kind)}")
        require_type("name", name, str | None, "a string")
        require_type("notes", notes, Iterable, "a list of strings")
        require_type("decimal_places", decimal_places, Integral | None, "a whole number")
        if table is not None and not hasattr(table, "describes"):
            raise InputError(f"table must be that of a bank which was read; it is {described(table)}")
        primal, dual = _listed("primal", primal), None if dual is None else _listed("dual", dual)
        subsampling = any_dilation(dilation, max(map(dimension_of, [*primal, *(dual or ())])))
        values = {
            "dilation": subsampling,
            "primal": _filters("primal", primal, subsampling),
            "dual": None if dual is None else _filters("dual", dual, subsampling),
            "name": name,
            "stated_kind": stated_kind,
            "notes": (notes,) if isinstance(notes, str) else tuple(notes),
            "decimal_places": decimal_places,
            "theta": _theta(theta),
        }
        for key, value in values.items():
            object.__setattr__(self, key, value)
        self._check_shape()
        object.__setattr__(self, "table", table if table is not None and table.describes(self) else None)

    def __reduce__(self) -> tuple[object, ...]:
        facts = self.dilation, self.name, self.stated_kind, self.notes, self.decimal_places, self.theta
        return Bank if self.table is None else partial(Bank, table=self.table), (self.primal, self.dual, *facts)

    def __repr__(self) -> str:
        if not is_brief(self):
            return brief_text(self)
        theta = "" if self.theta == 1 else f", theta={self.theta!r}"
        return f"Bank(primal={self.primal!r}, dual={self.dual!r}, dilation={self.dilation}, name={self.name!r}{theta})"

    def __str__(self) -> str:
        return readable_bank_text(self)

    def rounded(self, digits: int = DEFAULT_DIGITS) -> Bank:
        """Make the bank of the correctly rounded decimals, which reconstructs only to about that many digits."""
        return rounded_bank(self, digits)

    def _replaced(self, labels: Mapping[str, object]) -> Self:
        bank = object.__new__(type(self))  # its filters have been checked already
        for name in self.__dataclass_fields__:
            object.__setattr__(bank, name, labels[name] if name in labels else getattr(self, name))
        return bank

    def _exchanged(self) -> Bank:
        return Bank(
            self.analysis, self.primal, self.dilation, decimal_places=self.decimal_places, theta=self.theta.adjoint()
        )

    def polyphase(self, dual: bool = False) -> LaurentMatrix:
        """Make P, or P̃: a block row for each filter and a block column for each coset, with the factor √d.

        Under a dilation matrix it is a list of rows of `MultiLaurent`, with the columns of the dilation's `cosets`.
        """
        require_flags(dual=dual)
        if (sides := on_lattice(self)) is not None:
            filters, root = sides.analysis if dual else sides.primal, Laurent.sqrt_of(self.bands)
            return cast(LaurentMatrix, [[coset * root for coset in value.cosets(sides.dilation)] for value in filters])
        rows = [row for value in (self.analysis if dual else self.primal) for row in coset_rows(value, self.dilation)]
        return LaurentMatrix._of(rows) * Laurent.sqrt_of(self.dilation)

    @cached_property
    def certificate(self) -> Certificate:
        """What is proven about the bank."""
        return Certificate(self)


def _theta(value: LaurentSource) -> Laurent:
    if type(value) is int and value == 1:
        return _NO_THETA
    try:
        return Laurent(value)
    except InputError as error:
        raise type(error)(f"theta must be a polynomial in z: {error}") from None


def rounded_bank(bank: FilterBank, digits: int) -> Bank:
    """Round the taps of a bank of any tier correctly to so many digits."""

    def rounded_filter(value: AnyFilter | MultiLaurent) -> FilterLike | MultiLaurent:
        if isinstance(value, MultiLaurent):
            return value._with(rounded(value._packed, digits))
        return [[rounded(entry, digits) for entry in row] for row in rows_of(value)]

    primal, dual = ([rounded_filter(value) for value in side] for side in (bank.primal, bank.dual or ()))
    return Bank(primal, dual or None, bank.dilation, bank.name, None, bank.notes, digits, rounded(bank.theta, digits))


def _listed(side: str, values: Iterable[Any]) -> list[Any]:
    if isinstance(values, str | dict) or not isinstance(values, Iterable):
        raise InputError(f"{side} must be a list of filters, low-pass first")
    if not (listed := list(values)):
        raise InputError(f"{side} is empty: it needs a low-pass filter at least")
    return listed


def _filters(side: str, values: Iterable[Any], dilation: int | DilationMatrix) -> tuple[Filter | MultiLaurent, ...]:
    filters: list[Filter | MultiLaurent] = []
    for place, value in enumerate(values):
        try:
            filters.append(
                as_filter(value) if isinstance(dilation, int) else MultiLaurent(value, dimension=dilation.dimension)
            )
        except InputError as error:
            if isinstance(value, str | Filter | MultiLaurent):
                raise
            advice = "a Bank takes exact polynomials in z, and `load` reads lists of taps and floats"
            raise type(error)(f"{side}[{place}]: {error}; {advice}") from None
        if not filters[-1]:
            raise InputError(f"{side}[{place}] is the zero filter")
    return tuple(filters)
