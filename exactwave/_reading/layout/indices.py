"""A column of indices: counting up or down, or with two to a cell, as in the half table of a symmetric filter."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from numbers import Real
from operator import eq

from numfield import InputError

from .cells import Cells, Series, quoted, trimmed
from .titles import is_half_title

PAIR = re.compile(r"±\s*(\d{1,9})|([-+]?\d{1,9})&([-+]?\d{1,9})")  # ±2; or 2&-2, from a table's "2, -2"
_WHOLE = re.compile(r"[-+]?\d{1,9}(?:\.\d{0,30})?(?:[eE]\+?\d{1,2})?")


def whole(cell: object) -> int | None:
    """The small whole number that a cell is, if it is one."""
    if isinstance(cell, str):
        if not _WHOLE.fullmatch(cell):
            return None
        cell = float(cell)
    if not isinstance(cell, float | Real) or not (cell < 1e9 and cell % 1 == 0):
        return None
    return None if cell < -1e9 else int(float(cell))


def _powers(cell: object, is_half: bool) -> tuple[int, ...]:
    if isinstance(cell, str) and (pair := PAIR.fullmatch(cell)):
        powers = (int(pair[1]), -int(pair[1])) if pair[1] else (int(pair[2]), int(pair[3]))
    elif (power := whole(cell)) is None:
        return ()
    else:
        powers = power, -power if is_half else power
    return powers[:1] if powers[0] == powers[1] else powers


@dataclass(frozen=True)
class Index:
    """The powers of z of each row. Together they are a range with no gap, and none comes twice."""

    powers: list[tuple[int, ...]]

    @staticmethod
    def of(cells: Cells, title: str = "") -> "Index | None":
        """The index that some cells are, if they are one."""
        powers, is_half, cells = [], is_half_title(title), trimmed(cells)
        if cells and not is_half and isinstance(cells[0], str) and (first := whole(cells[0])) is not None:
            counted = range(first, first + len(cells))
            if all(map(eq, cells, map(str, counted))):  # as nearly every long table has them
                return Index(list(zip(counted)))
        for cell in cells:
            powers.append(_powers(cell, is_half))
            if not powers[-1]:
                return None
        every = sorted(power for row in powers for power in row)
        return Index(powers) if every and every == list(range(every[0], every[0] + len(every))) else None

    @property
    def is_half(self) -> bool:
        """Whether some row stands for two taps."""
        return any(len(row) > 1 for row in self.powers)

    @property
    def step(self) -> int:
        """1 if it counts up, -1 if it counts down, and else 0."""
        steps = {b[0] - a[0] for a, b in pairwise(self.powers)} or {1}
        return steps.pop() if len(steps) == 1 and not self.is_half else 0

    def remark(self) -> str:
        """What a note should say of it, if it does not simply count up."""
        if self.is_half:
            return "the table gives half of a symmetric filter, and was mirrored"
        return "the indices do not count up, and the taps were put in their order" if self.step != 1 else ""

    def place(self, series: Series) -> Series:
        """A series in the order of its powers. A cell such as ±0.5 or ∓0.5 has a sign for each of its two."""
        if len(trimmed(series.cells)) > len(self.powers):
            raise InputError(f"the tap {quoted(str(series.cells[len(self.powers)]))} has no index")
        taps: dict[int, object] = dict.fromkeys(power for row in self.powers for power in row)
        for powers, cell in zip(self.powers, series.cells):
            taps[powers[0]] = taps[powers[-1]] = cell
            if isinstance(cell, str) and cell.startswith(("±", "∓")) and len(powers) == 2:
                taps |= dict(zip(powers[:: 1 if cell[0] == "±" else -1], (cell[1:], f"-({cell[1:]})")))
        return replace(series, cells=[taps[power] for power in sorted(taps)], start=min(taps))


def looks_like_index(cells: Cells) -> bool:
    """Whether cells that are no index may have been meant as one: whole numbers that mostly count."""
    powers = [found[0] for cell in cells if (found := _powers(cell, False))]
    counted = sum(abs(b - a) == 1 for a, b in pairwise(powers))
    return len(powers) >= max(len(cells) - 1, 3) and 2 * counted >= len(powers) - 1
