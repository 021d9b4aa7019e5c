"""What a filter bank is, and its polyphase form."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from laurent import Laurent, LaurentMatrix
from numfield import InputError
from numfield._errors import abbreviate, require_integer
from numfield._limits import check_limit

if TYPE_CHECKING:
    from ._certificate import Certificate

Filter: TypeAlias = Laurent | LaurentMatrix
# A filter, its text, or rows of those.
FilterLike: TypeAlias = Any

KINDS = ("orthogonal", "tight", "biorthogonal", "dual-frame")


def as_filter(value: FilterLike) -> Filter:
    """A scalar filter as a polynomial, any other as a square matrix."""
    if not isinstance(value, LaurentMatrix | list | tuple):
        return Laurent(value)
    matrix = LaurentMatrix(value)
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError("a matrix filter must be square, not {}x{}".format(*matrix.shape))
    return matrix.rows[0][0] if matrix.shape == (1, 1) else matrix


def as_matrix(value: Filter) -> LaurentMatrix:
    """A filter as a matrix, 1×1 if it is scalar."""
    return value if isinstance(value, LaurentMatrix) else LaurentMatrix._of([[value]])


def check_dilation(dilation: object) -> int:
    """A dilation that is a whole number, 2 or more, and within the limit."""
    value = require_integer("the dilation", dilation, 2)
    check_limit("dilation", value, "a dilation of {}")
    return value


def coset_rows(value: Filter, dilation: int) -> list[list[Laurent]]:
    """A filter's block row of the polyphase matrix, without the factor √d. Column g·r + k is coset g of column k."""
    return [
        [coset for block in zip(*[entry.cosets(dilation) for entry in row]) for coset in block]
        for row in as_matrix(value).rows
    ]


def merged_rows(rows: Sequence[Sequence[Laurent]], multiplicity: int) -> list[list[Laurent]]:
    """The rows of filters whose `coset_rows` are the given ones."""
    return [[Laurent.from_cosets(row[k::multiplicity]) for k in range(multiplicity)] for row in rows]


def stacked_filters(rows: Sequence[Sequence[Laurent]]) -> list[Filter]:
    """Rows of r entries, taken r at a time as filters."""
    r = len(rows[0])
    return [as_filter(rows[start : start + r]) for start in range(0, len(rows), r)]


@dataclass(frozen=True, init=False)
class Bank:
    """Filters, low-pass first: `primal` synthesises, and `dual` analyses (`primal` does, where it is None).

    Making one checks its shape, never its mathematics: `certificate` does that. `stated_kind` is a claim for the
    certificate to check, and `notes` are remarks on how the bank was read or made. A low-pass alone is a bank too.
    `decimal_places` is set if the taps were given as decimals or floats, which may have been rounded.

    >>> haar = Bank(["(1+z)/2", "(1-z)/2"])
    >>> haar.kind, haar.certificate.perfect_reconstruction
    ('orthogonal', True)
    """

    primal: tuple[Any, ...]
    dual: tuple[Any, ...] | None
    dilation: int
    name: str | None = field(compare=False)
    stated_kind: str | None = field(compare=False, repr=False)
    notes: tuple[str, ...] = field(compare=False, repr=False)
    decimal_places: int | None = field(compare=False, repr=False)

    def __init__(
        self,
        primal: Iterable[FilterLike],
        dual: Iterable[FilterLike] | None = None,
        dilation: int = 2,
        name: str | None = None,
        stated_kind: str | None = None,
        notes: Iterable[str] = (),
        decimal_places: int | None = None,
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
        }
        self.__dict__.update(values)
        if self.dual is not None and len(self.dual) != len(self.primal):
            raise InputError(f"primal has {len(self.primal)} filters but dual has {len(self.dual)}")
        sizes = {as_matrix(value).shape[0] for value in (*self.primal, *self.analysis)}
        if len(sizes) > 1:
            raise InputError(f"the filters must have one multiplicity, but they have {sorted(sizes)}")

    def __reduce__(self) -> tuple[Any, ...]:
        return Bank, tuple(getattr(self, item.name) for item in fields(self))

    def _annotated(self, name: str | None = None, notes: Iterable[str] = ()) -> Bank:
        """The same bank, with a name and with remarks before its own."""
        bank = replace(self, name=name or self.name, notes=(*notes, *self.notes))
        if "certificate" in self.__dict__:  # what is proven already need not be proven again
            bank.certificate.__dict__.update(self.certificate.__dict__, _bank=bank)
        return bank

    @property
    def lowpass(self) -> Any:
        """The first primal filter."""
        return self.primal[0]

    @property
    def highpass(self) -> tuple[Any, ...]:
        """The other primal filters."""
        return self.primal[1:]

    @property
    def analysis(self) -> tuple[Any, ...]:
        """The dual filters, or the primal ones if there are none."""
        return self.dual or self.primal

    @property
    def multiplicity(self) -> int:
        """r, for r×r filters."""
        return as_matrix(self.primal[0]).shape[0]

    @property
    def is_lowpass_only(self) -> bool:
        """Whether the high-pass filters are still to be made."""
        return len(self.primal) == 1

    @property
    def kind(self) -> str | None:
        """What the number of filters makes the bank, if it reconstructs; None if there are fewer than d."""
        if len(self.primal) < self.dilation:
            return None
        return KINDS[2 * (self.dual is not None) + (len(self.primal) > self.dilation)]

    def polyphase(self, dual: bool = False) -> LaurentMatrix:
        """P, or P̃: a block row for each filter and a block column for each coset, with the factor √d."""
        rows = [row for value in (self.analysis if dual else self.primal) for row in coset_rows(value, self.dilation)]
        return LaurentMatrix._of(rows) * Laurent.sqrt_of(self.dilation)

    @cached_property
    def certificate(self) -> Certificate:
        """What is proven about the bank."""
        from ._certificate import Certificate

        return Certificate(self)

    def latex(self) -> str:
        """The filters in LaTeX, without dollar signs."""
        return aligned_latex(self, lambda value: value.latex())

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"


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


def aligned_latex(bank: Any, spell: Callable[[Any], str]) -> str:
    """A bank's filters as aligned equations, given the LaTeX of each."""
    lines = [
        rf"{accent}{f'b_{{{k}}}' if k else 'a'}(z) &= {spell(value)}"
        for accent, side in (("", bank.primal), (r"\tilde ", bank.dual or ()))
        for k, value in enumerate(side)
    ]
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"
