"""The ways to make a bank's identity hold: a change to whole filters, the correction of mistyped taps, or both."""

from __future__ import annotations

from dataclasses import dataclass, replace

from filterbank import Bank
from filterbank._internal import as_matrix, identity_tolerance
from laurent import Laurent
from numfield import InputError
from numfield._internal import cached_property

from .._tables.flat import FlatTable
from .._tables.moments import Apparent
from .._tables.scales import normalised
from .._tables.table import Table, table_of
from .changes import find_changes
from .edits import Change, filters_of
from .slips import mended, slips_between

_MOST_TAPS, _LARGEST_DEGREE = 20_000, 16  # of a table
_MOST_SEARCHED = 1000  # taps, for work that grows with their square
_DOUBLE_NOISE, _DOUBLE_PLACES = 2e-11, 25  # a table that was computed in double precision has no slips so small


@dataclass(frozen=True)
class Mending:
    """A bank after some `steps`, at its own scale; and as it is `mistyped`, after its changes but no correction."""

    source: Table
    mistyped: Bank
    steps: tuple[str, ...] = ()
    corrected: FlatTable | None = None

    @staticmethod
    def start(bank: Bank) -> Mending:
        """A bank as it was read, with no step yet."""
        source = table_of(bank)
        return Mending(source, source.typed)

    @cached_property
    def bank(self) -> Bank:
        """In our convention."""
        return normalised(self.source.typed) if self.steps else self.source.settled

    @cached_property
    def table(self) -> FlatTable | None:
        """For an analysis of its structure."""
        return self.corrected or _flattened(self.source)

    @property
    def _has_equations(self) -> bool:
        """Whether the table's identity can be written out, term by term."""
        return (
            self.table is not None
            and len(self.table.taps) <= _MOST_SEARCHED * self.table.parts
            and self.bank.theta == 1
        )

    def apparent(self) -> Apparent | None:
        """What holds within the table's error."""
        if self.table is None:
            return None
        return Apparent(self.table, known_noise=None if self._has_equations else 2 * self.error)

    @property
    def error(self) -> float:
        """What is left of the identity's."""
        defect = self.bank.certificate.defect
        return 0.0 if defect is None else defect.size

    def keeps_sum_rules(self, original: Bank) -> bool:
        """Whether each low-pass nearly has one, and has lost none. Short filters may be made dual by chance."""
        if any(new < old > 1 for new, old in zip(_sum_rules(self.bank), _sum_rules(original))):
            return False
        values = [value for value in (self.bank.lowpass, self.bank.analysis[0]) if isinstance(value, Laurent)]
        cosets = [coset(1) for value in values for coset in value.cosets(self.bank.dilation)]
        return all(abs(complex(total * self.bank.dilation) - 1) < 0.1 for total in cosets)

    def __str__(self) -> str:
        left = self.bank.certificate.defect
        result = "makes the identity hold" if left is None else f"leaves an error of {left._size_text()}"
        return f"{'; then '.join(self.steps)}, which {result}"

    def after(self, change: Change) -> Mending:
        """With a change to whole filters."""
        typed = Table.of(change.applied(self.source.typed), self.source.lists)
        return Mending(typed, change.applied(self.mistyped), (*self.steps, str(change)))

    def without_slips(self) -> Mending | None:
        """With its mistyped taps corrected, if it has any. They are found whatever the filters' scales."""
        table, bank = self.table, self.source.typed
        is_noise = self.error < _DOUBLE_NOISE and (bank.decimal_places or 0) <= _DOUBLE_PLACES
        if table is None or is_noise or not self._has_equations:
            return None
        slips = slips_between(table, fixed := mended(table))
        is_swap = len(slips) == 2 and (slips[0].was, slips[0].now) == (slips[1].now, slips[1].was)
        if not 0 < len(slips) - is_swap <= max(len(table.taps) // table.parts // 4, 1):  # more make another filter
            return None
        try:
            taps = fixed.bank([tap.value for tap in fixed.taps])
            normalised(bank := replace(bank, primal=taps.primal, dual=taps.dual))
        except InputError:  # no filter is left, or no low-pass
            return None
        steps = (*self.steps, "; ".join(map(str, slips)))
        return Mending(Table.of(bank, self.source.lists), self.mistyped, steps, fixed)

    def improves_on(self, other: Mending) -> bool:
        """Whether the identity nearly holds, and better than before."""
        return self.error < min(other.error / 2, float(identity_tolerance(self.bank)) + _DOUBLE_NOISE)


def find_mendings(start: Mending, may_change: bool = True) -> list[Mending]:
    """Each is enough by itself; the likeliest is first."""
    changed = [start.after(change) for change in find_changes(start.source.typed)] if may_change else []
    if changed:
        return [both if (both := one.without_slips()) and both.improves_on(one) else one for one in changed]
    corrected = start.without_slips()
    if corrected is None or corrected.improves_on(start):
        return [] if corrected is None else [corrected]
    return [corrected.after(change) for change in find_changes(corrected.source.typed)] if may_change else []


def _flattened(source: Table) -> FlatTable | None:
    """None for a bank that floats cannot speak of, or not quickly."""
    entries = [entry for value in filters_of(source.typed).values() for entry in as_matrix(value)._entries() if entry]
    if sum(entry.span + 1 for entry in entries) > _MOST_TAPS:
        return None
    if any(entry._field.degree > _LARGEST_DEGREE for entry in entries):
        return None
    sizes = [max(abs(complex(tap)) for tap in entry.balls(32)) for entry in entries]
    return FlatTable.of(source.typed, source.numerals) if 1e-30 < min(sizes) <= max(sizes) < 1e30 else None


def _sum_rules(bank: Bank) -> list[int]:
    return [side.sum_rules for side in (bank.certificate, bank.certificate.dual) if side is not None]
