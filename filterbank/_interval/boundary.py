"""The tables of Cohen, Daubechies and Vial for a bank: exact in a small field, and else enclosed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import NamedTuple, TypeAlias

from flint import acb

from laurent import Laurent
from numfield import Number
from numfield._internal import (
    cached_property,
    check_limit,
    current_precision,
    extra_room,
    np,
    option,
    working_precision,
)

from .._filters.caching import cached_per_filter
from .._filters.decimals import DEFAULT_DIGITS
from .._filters.filters import ScalarFilter
from .._filters.names import printable
from .._filters.number import AnyNumber, shared_numbers
from .._interface.base import FilterBank
from .._interface.defect import Json
from .edges import Edge, orthogonal_lowpass, starting_precision
from .matrices import DenseMatrix, NumberOrBall

EdgeRows: TypeAlias = tuple[tuple[AnyNumber, ...], ...]
_EXACT_SIZE = 36  # the field's degree times N², up to which exact entries can be read: db3 has it
_EXACT_TEXT = 3600  # the characters of a low-pass times N², likewise
_SHOWN = 6  # digits in a repr


class _Tables:
    """A dataclass whose fields are tables of numbers."""

    def _tables(self) -> dict[str, EdgeRows]:
        return {item.name: getattr(self, item.name) for item in fields(self)}  # type: ignore[arg-type]

    def __repr__(self) -> str:
        parts = [
            f"{name}: {len(rows)} rows, from {rows[0][0].decimal(_SHOWN)}" for name, rows in self._tables().items()
        ]
        return f"<{type(self).__name__}: {'; '.join(parts)}>"


@dataclass(frozen=True, repr=False)
class EdgeFilters(_Tables):
    """The filters at one end of a `Boundary`. Row k has N + 2k + 1 entries, counted from that end.

    Parameters
    ----------
    low, high
        The N rows of each band. Row k gives the band's coefficient k from that end.

    Examples
    --------
    >>> from exactwave import boundary
    >>> [x.decimal(6) for x in boundary("db2").left.low[0]]
    ['0.603333', '0.690896', '-0.398313']
    """

    low: EdgeRows
    high: EdgeRows


@dataclass(frozen=True, repr=False)
class Preconditioners(_Tables):
    """The N×N matrices of a `Boundary` that turn a signal's end samples into the first level's coordinates.

    Parameters
    ----------
    left, right
        The matrices for x[0..N-1] and for x[n-N..n-1]. After them a sampled polynomial leaves no details.
    left_inverse, right_inverse
        Their inverses.

    Examples
    --------
    >>> from exactwave import boundary
    >>> [x.decimal(6) for x in boundary("db2").precondition.left[0]]
    ['0.324894', '0.0371580']
    """

    left: EdgeRows
    left_inverse: EdgeRows
    right: EdgeRows
    right_inverse: EdgeRows


class ConditionNumbers(NamedTuple):
    """The condition numbers of the two preconditioners in the 2-norm, in floats."""

    left: float
    right: float


@dataclass(frozen=True, repr=False)
class Boundary:
    """The edge filters and preconditioners of Cohen, Daubechies and Vial. Get one from `exactwave.boundary`.

    An entry is a `Number` if the filters are exact, and else an `EnclosedNumber`, with any number of proven digits.
    Complex rows are conjugated when they analyse, as every filter is. `print` writes all the tables.

    Parameters
    ----------
    interior
        The low-pass h of 2N taps, times sqrt(2). Output i between the edges is the sum of h[t]*x[2i - N + 1 + t], with
        (-1)^t*conj(h[2N - 1 - t]) for the high band.
    left, right
        The rows on x[0], x[1], ... and those on x[n-1], x[n-2], ... Each high row ends in a positive entry.
    precondition
        The matrices to apply once, before the first level. Their diagonals are positive.
    name
        The bank's name.
    digits
        The significant digits to which entries are written; None for their exact form.
    notes
        Remarks on how the bank was read.

    Examples
    --------
    >>> from exactwave import boundary
    >>> boundary("haar").left.high
    ((-sqrt(2)/2, sqrt(2)/2),)
    """

    interior: tuple[AnyNumber, ...]
    left: EdgeFilters
    right: EdgeFilters
    precondition: Preconditioners
    name: str | None = field(default=None, compare=False)
    digits: int | None = field(default=None, compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)

    @property
    def exact(self) -> bool:
        """Whether the entries are exact numbers, and not known through enclosures."""
        return isinstance(self.interior[0], Number)

    @cached_property
    def condition(self) -> ConditionNumbers:
        """How much each preconditioner can magnify a relative error, to 8 digits in floats."""
        tables = self.precondition._tables()
        norms = {key: np.linalg.norm([list(map(complex, row)) for row in rows], 2) for key, rows in tables.items()}
        return ConditionNumbers(*(float(f"{norms[end] * norms[f'{end}_inverse']:.8g}") for end in ("left", "right")))

    def _parts(self) -> dict[str, _Tables]:
        return {"left": self.left, "right": self.right, "precondition": self.precondition}

    def _texts(self, row: tuple[AnyNumber, ...]) -> list[str]:
        return [str(x) if self.digits is None else x.decimal(self.digits) for x in row]

    def to_dict(self) -> Json:
        """Give everything as JSON values, with the numbers as texts in the grammar."""
        tables = {
            part: {key: [self._texts(row) for row in rows] for key, rows in value._tables().items()}
            for part, value in self._parts().items()
        }
        head = {"name": self.name, "exact": self.exact, "digits": self.digits, "interior": self._texts(self.interior)}
        return head | tables | {"condition": self.condition._asdict(), "notes": list(self.notes)}

    def _lines(self) -> Iterator[str]:
        form = "exact" if self.digits is None else f"correctly rounded to {self.digits} digits"
        yield f"{self._title}, {form}"
        yield from (f"note: {printable(note)}" for note in self.notes)
        yield from ("", "interior", *self._row_lines("h", self.interior))
        captions = {"left": "on x[0], x[1], ...", "right": "on x[n-1], x[n-2], ...", "precondition": "on N samples"}
        for part, value in self._parts().items():
            for key, rows in value._tables().items():
                yield from ("", f"{part}.{key}, {captions[part]}")
                for k, row in enumerate(rows):
                    yield from self._row_lines(f"[{k}]", row)
        left, right = self.condition
        yield from ("", f"the preconditioners' condition numbers: {left:.3g} on the left, {right:.3g} on the right")

    def _row_lines(self, label: str, row: tuple[AnyNumber, ...]) -> list[str]:
        return [f"  {label}[{j}] = {text}" for j, text in enumerate(self._texts(row))]

    @property
    def _title(self) -> str:
        name = f" of {printable(self.name)}" if self.name else ""
        return f"edge filters{name}, N = {len(self.interior) // 2}"

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def __repr__(self) -> str:
        form = "exact" if self.exact else "enclosed"
        return f"<Boundary: {self._title}, {form}, in .interior, .left, .right and .precondition; print shows them>"


@extra_room()
def boundary_of(bank: FilterBank, digits: int | None) -> Boundary:
    """Make the tables for a bank, to be written with so many digits."""
    lowpass = orthogonal_lowpass(bank, "boundary", option("repair"))
    half = (lowpass.span + 1) // 2
    check_limit("unknowns", 8 * half, "edge filters that cost as much as {} unknowns")
    tables: dict[str, EdgeRows]
    if isinstance(lowpass, Laurent) and _is_small(lowpass):
        tables = {key: tuple(map(tuple, rows)) for key, rows in _tables(lowpass.coefficients()).items()}
    else:
        digits = digits or DEFAULT_DIGITS
        tables = _enclosed_tables(lowpass, digits)
    left, right = (EdgeFilters(tables[f"{end}.low"], tables[f"{end}.high"]) for end in ("left", "right"))
    precondition = Preconditioners(*(tables[item.name] for item in fields(Preconditioners)))
    return Boundary(tables["interior"][0], left, right, precondition, bank.name, digits, bank.notes)


def _is_small(lowpass: Laurent) -> bool:
    half = (lowpass.span + 1) // 2
    return lowpass.field.degree * half**2 <= _EXACT_SIZE and len(str(lowpass)) * half**2 <= _EXACT_TEXT


def _tables(taps: list[NumberOrBall]) -> dict[str, DenseMatrix[NumberOrBall]]:
    """Compute every table, from the fixed point of each end's Gram matrix."""
    root = Edge(taps).scalar(2).sqrt()
    tables = {"interior": [[tap * root for tap in taps]]}
    for end, step in (("left", 1), ("right", -1)):
        edge = Edge(taps[::step])
        gram = edge.fixed_gram()
        tables[f"{end}.low"], tables[f"{end}.high"] = edge.rows(gram).normalised()
        for key, matrix in zip((end, f"{end}_inverse"), edge.preconditioner(gram)):
            tables[key] = [row[::step] for row in matrix[::step]]  # on the samples in their own order
    return tables


@cached_per_filter
def _ball_tables(lowpass: ScalarFilter, bits: int) -> dict[str, DenseMatrix[acb]]:
    """Enclose the tables to about so many bits."""
    bits += starting_precision(lowpass)
    with working_precision(bits):
        return _tables(lowpass.balls(bits))


def _ball_entries(lowpass: ScalarFilter) -> dict[tuple[str, int, int], acb]:
    tables = _ball_tables(lowpass, current_precision()).items()
    return {(key, k, j): ball for key, rows in tables for k, row in enumerate(rows) for j, ball in enumerate(row)}


def _enclosed_tables(lowpass: ScalarFilter, digits: int) -> dict[str, EdgeRows]:
    """Give the tables as numbers that share their work. A preconditioner's zeros are exact."""
    enclosed = shared_numbers(_ball_entries, lowpass, digits=digits)

    def entry(key: str, k: int, j: int, ball: acb) -> AnyNumber:
        if ball.is_zero() and key != "interior":
            return Number(0)
        return enclosed((key, k, j))

    return {
        key: tuple(tuple(entry(key, k, j, ball) for j, ball in enumerate(row)) for k, row in enumerate(rows))
        for key, rows in _ball_tables(lowpass, 192).items()  # the precision that an enclosed number tries first
    }
