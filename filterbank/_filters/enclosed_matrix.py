"""A matrix filter whose entries are known through enclosures."""

from dataclasses import dataclass

from laurent import Laurent, SymmetryPattern
from laurent._internal import find_pattern, joint_support

from .enclosed import EnclosedFilter


@dataclass(frozen=True, repr=False)
class EnclosedMatrix:
    """An r×r high-pass whose entries are known through enclosures, as `complete` may give for a matrix low-pass.

    Attributes
    ----------
    rows : tuple of tuples
        Its entries, each an `EnclosedFilter`; or the exact `Laurent()`, where it is known to be zero.
    rules : int or None
        The number of vanishing moments that every row is proven to have; None where φ is not determined.

    Examples
    --------
    >>> from exactwave import Laurent, family
    >>> entry = family("db10").highpass[0]
    >>> matrix = EnclosedMatrix(((entry, Laurent()), (Laurent(), entry)), None)
    >>> matrix, matrix[1, 1][0].decimal(5)
    (<EnclosedMatrix: 2x2, from z^0 to z^19>, '-0.0000093792')
    """

    rows: tuple[tuple[EnclosedFilter | Laurent, ...], ...]
    rules: int | None

    def __repr__(self) -> str:
        return "<EnclosedMatrix: {}x{}, from z^{} to z^{}>".format(*self.shape, *self.support)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self.rows), len(self.rows)

    @property
    def support(self) -> tuple[int, int]:
        """The lowest and the highest power in any entry."""
        return joint_support(entry for row in self.rows for entry in row) or (0, 0)

    def __getitem__(self, place: tuple[int, int]) -> EnclosedFilter | Laurent:
        return self.rows[place[0]][place[1]]

    def symmetry(self) -> SymmetryPattern | None:
        """Give the compatible symmetry, if the entries are known to have one."""
        if any(entry and entry.symmetry() is None for row in self.rows for entry in row):
            return None
        return find_pattern([[entry.symmetry() if entry else None for entry in row] for row in self.rows])
