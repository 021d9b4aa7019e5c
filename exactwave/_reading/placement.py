"""The options that say where taps stand: the dilation, and the start of a list or a grid."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from filterbank._internal import any_dilation, check_dilation
from laurent import DilationMatrix
from laurent._internal import DilationLike, Point
from numfield import InputError
from numfield._internal import described, option

Start: TypeAlias = int | Sequence[int]  # the index of a list's first tap, or the point of a grid's


@dataclass(frozen=True)
class Placement:
    """A dilation and a start as the user gave them, before it is known how many variables the source has."""

    dilation: int | DilationMatrix | None = None
    start: int | Point | None = None

    @staticmethod
    def of(dilation: DilationLike | None, start: object) -> Placement:
        """Check the two arguments. A dilation of 1 is let through: in several variables it means no subsampling."""
        if dilation is None or str(dilation).strip() == "1":
            return Placement(None if dilation is None else 1, read_start(start))
        return Placement(any_dilation(dilation), read_start(start))

    @property
    def matrix(self) -> DilationMatrix | None:
        """The dilation, if it was given as a matrix."""
        return self.dilation if isinstance(self.dilation, DilationMatrix) else None

    @property
    def factor(self) -> int | None:
        """The dilation, if it is one for one dimension."""
        return self.dilation if isinstance(self.dilation, int) and self.dilation > 1 else None

    @property
    def index(self) -> int | None:
        """The start, if it is one for one dimension."""
        return None if isinstance(self.start, tuple) else self.start

    def require_one_dimension(self) -> None:
        """Refuse options for several dimensions, once the source has turned out to have one."""
        if self.matrix is not None:
            raise InputError(f"the dilation {self.matrix} is a matrix, but the source is in one variable")
        if isinstance(self.start, tuple):
            raise InputError(f"a start of several numbers is for a grid, which needs {option('dilation', 'MATRIX')}")
        if self.dilation is not None:
            check_dilation(self.dilation)

    def lattice(self, dimension: int, stated: int | DilationMatrix | None = None) -> DilationMatrix:
        """Return the matrix for filters in so many variables or fewer: the source's own, the given one, or 2·I."""
        given = [value for value in (stated, self.dilation) if value is not None] or [2]
        size = next((value.dimension for value in given if isinstance(value, DilationMatrix)), dimension)
        own, *others = (DilationMatrix(value, size if isinstance(value, int) else None) for value in given)
        if others and others[0] != own:
            raise InputError(f"the dilation {others[0]} is not the bank's own, {own}")
        if dimension > size:
            raise InputError(f"the dilation {own} is for {size} variables, but the filters have {dimension}")
        return own


def read_start(start: Any) -> int | Point | None:
    """Read the index of a first tap, or its point: whole numbers, or their text with commas between them."""
    if start is None or (hasattr(start, "__index__") and not getattr(start, "ndim", 0)):
        return None if start is None else start.__index__()
    cells = re.sub(r"[][(),]", " ", start).split() if isinstance(start, str) else start
    is_sequence = isinstance(cells, list | tuple) or getattr(cells, "ndim", 0) == 1
    if is_sequence and len(cells) in (2, 3) and all(re.fullmatch(r"[-+]?[0-9]{1,18}", str(x)) for x in cells):
        return tuple(map(int, cells))
    raise InputError(f"start must be a whole number, or one for each axis of a grid; it is {described(start)}")
