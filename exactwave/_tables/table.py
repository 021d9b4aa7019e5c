"""A bank as it was typed, which is what a verdict on its digits has to speak of."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from filterbank import Bank
from laurent import Laurent
from numfield._internal import cached_property

from .numerals import TypedList, TypedNumber
from .scales import divided


@dataclass(frozen=True)
class Table:
    """What was typed. Reading makes it, and the bank that was read carries it as its `table`.

    `typed` has the filters before they were rescaled, and `lists` the texts and floats that they were read from.
    `scales` has the constant that each side was divided by, and `settled` is the bank that this gave.
    If only one side was typed, and the other follows from it, `typed_side` is 0 for the primal one or 1 for the dual.
    If lifting steps with decimals were typed, `step_error` is how far those may have moved a tap of a filter of norm 1.
    """

    typed: Bank
    lists: tuple[TypedList, ...] = field(repr=False)
    scales: tuple[Laurent, ...]
    settled: Bank = field(repr=False)
    typed_side: int | None = None
    step_error: float = 0.0

    @staticmethod
    def of(typed: Bank, lists: tuple[TypedList, ...] = (), scales: tuple[Laurent, ...] = ()) -> Table:
        """The table of some filters, each side of which is to be divided by its scale."""
        return Table(typed, lists, scales, divided(typed, scales))

    def describes(self, bank: Bank) -> bool:
        """Whether a bank has the taps that this table was read as."""
        return bank == self.settled and bank.decimal_places == self.settled.decimal_places

    @cached_property
    def numerals(self) -> list[TypedNumber]:
        """Every decimal, float and whole number that was typed."""
        return [numeral for typed in self.lists for numeral in typed.numerals()]


def table_of(bank: Bank) -> Table:
    """How a bank was typed. One that was made, and not read, is its own table."""
    if not isinstance(bank.table, Table):
        return Table.of(bank)
    if bank.name == bank.table.typed.name:
        return bank.table
    return replace(bank.table, typed=replace(bank.table.typed, name=bank.name))
