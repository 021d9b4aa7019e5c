"""Rows of cells as a source gives them, and the lists of taps that are made of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from numfield._internal import abbreviate

Cells: TypeAlias = list[object]  # texts or Python's numbers; None is an empty cell
Layout: TypeAlias = Literal["rows", "columns", "wrapped"]


@dataclass
class Grid:
    """Rows of cells, with what the source says about them."""

    rows: list[Cells]
    label: str = ""  # its name, or the words above it
    titles: list[str] = field(default_factory=list)  # one for each column, or none
    lines: Sequence[int] = ()  # of each row, in a text
    usual: Layout | None = None  # what this kind of source means as a rule; by default the longer side holds the taps
    is_table: bool = False  # typed or printed, and no literal of a language
    is_titled: bool = False  # the titles are cells of their own, and no words that happen to match the columns
    may_wrap: bool = False  # a line end may be no more than that
    is_packed: bool = False  # nothing shows in which columns the cells of a short row stand
    breaks: Sequence[int] = ()  # the rows that follow a blank line
    has_empty_row: bool = False  # one of those lines is a row of empty cells, as a spreadsheet has them
    factor: str = ""  # of every cell
    start: int | None = None
    multiplicity: int = 1  # if more, each row is a square matrix of that size, row by row: one tap of a matrix filter


@dataclass
class Series:
    """One filter's taps, with its own title and the label of the grid that it stood in."""

    cells: Cells
    title: str = ""
    label: str = ""
    start: int | None = None
    factor: str = ""

    def name(self, place: int) -> str:
        """What a message calls it."""
        return quoted(self.title or self.label) if self.title or self.label else f"list {place + 1}"


def quoted(text: str) -> str:
    """A piece of the input, short and on one line."""
    return repr(abbreviate(" ".join(abbreviate(text, 400).split()), 40))


def as_signed(word: int, bits: int) -> int:
    """The value of a machine word in two's complement."""
    top_bit = word >> (bits - 1)
    return word - (top_bit << bits)


def trimmed(cells: Cells) -> Cells:
    """Cells without the empty ones at their end."""
    end = len(cells)
    while end and cells[end - 1] is None:
        end -= 1
    return cells[:end]
