"""The symmetry group of taps on Zⁿ: the integer matrices E with p[E·k + s] = ±p[k] for some shift s.

Such a map permutes the support. So it fixes its centroid, and keeps the inner product that the inverse of its
covariance matrix defines. It is determined by the images of n independent points, which must have the same lengths,
angles and taps as those. That leaves few candidates, and each is tried on every tap.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from operator import add, mul
from typing import NamedTuple, TypeAlias

from flint import fmpq_mat, fmpz_mat

from .dilation import IntegerRows, Point, transformed

# It stands for a non-zero tap: equal taps have one label, and opposite taps have opposite ones.
Label: TypeAlias = tuple[int, ...]


class SymmetryMap(NamedTuple):
    """One symmetry of a filter: p[matrix·k + shift] = sign·p[k] for all k."""

    matrix: IntegerRows
    shift: Point
    sign: int

    def image(self, point: Point) -> Point:
        """Return matrix·point + shift."""
        return tuple(map(add, transformed(self.matrix, point), self.shift))


@dataclass(frozen=True, repr=False)
class SymmetryGroup:
    """The integer matrices that map a filter in several variables onto a shift of itself or of its negative.

    Attributes
    ----------
    elements
        Each `matrix` with its `shift` and `sign`: p[matrix·k + shift] = sign·p[k].
    centre
        The centroid of the non-zero taps' points, which all those maps fix.

    Examples
    --------
    >>> from laurent import MultiLaurent
    >>> print(MultiLaurent("(1 + z1)*(1 + z2)*(1 + z1*z2)").symmetry())
    a symmetry group of order 12, symmetric about (1, 1)
    """

    elements: tuple[SymmetryMap, ...]
    centre: tuple[Fraction, ...]

    @property
    def order(self) -> int:
        """The number of matrices; 1 for a filter with no symmetry."""
        return len(self.elements)

    @property
    def sign(self) -> int | None:
        """1 or -1 if the filter is symmetric or antisymmetric about its centre, so has linear phase; else None."""
        size = len(self.centre)
        opposite = tuple(tuple(-int(j == k) for k in range(size)) for j in range(size))
        return next((element.sign for element in self.elements if element.matrix == opposite), None)

    def __str__(self) -> str:
        if self.order == 1:
            return "no symmetry"
        kind = {1: ", symmetric", -1: ", antisymmetric", None: ""}[self.sign]
        return f"a symmetry group of order {self.order}{kind} about ({', '.join(map(str, self.centre))})"

    def __repr__(self) -> str:
        return f"<SymmetryGroup: {self}>"


def signed(label: Label, sign: int) -> Label:
    """Return the label of a tap times 1 or -1."""
    return label if sign > 0 else tuple([-x for x in label])


def unsigned(label: Label) -> Label:
    """Return a label that a tap shares with its negative."""
    return max(label, signed(label, -1))


def find_symmetries(taps: Mapping[Point, Label]) -> SymmetryGroup | None:
    """Return the group of some labelled points; None if they lie in a hyperplane, where it would be infinite."""
    count, total = len(taps), [sum(axis) for axis in zip(*taps)]
    centred = {tuple([count * x - s for x, s in zip(point, total)]): unsigned(label) for point, label in taps.items()}
    form = _invariant_form(centred)
    if form is None:
        return None
    elements: dict[IntegerRows, SymmetryMap] = {}
    for matrix in _isometries(centred, form):
        if matrix not in elements and (found := _symmetry_with(matrix, taps, total)) is not None:
            elements = _generated([*elements.values(), found])
    return SymmetryGroup(tuple(sorted(elements.values())), tuple(Fraction(s, count) for s in total))


def _invariant_form(centred: Collection[Point]) -> list[list[int]] | None:
    """Return the adjugate of the points' covariance, which each symmetry keeps; None if they lie in a hyperplane."""
    vectors = fmpz_mat([list(vector) for vector in centred])
    covariance = vectors.transpose() * vectors
    if not centred or not covariance.det():
        return None
    return [[int(x) for x in row] for row in (fmpq_mat(covariance).inv() * covariance.det()).tolist()]


def _symmetry_with(matrix: IntegerRows, taps: Mapping[Point, Label], total: list[int]) -> SymmetryMap | None:
    """Return the symmetry that has a matrix, if any. Its shift is the one that keeps `total`, the sum of the points."""
    shift = [divmod(s - moved, len(taps)) for s, moved in zip(total, transformed(matrix, total))]
    if any(rest for _, rest in shift):
        return None
    maps = (SymmetryMap(matrix, tuple(whole for whole, _ in shift), sign) for sign in (1, -1))
    return next((one for one in maps if _keeps(one, taps)), None)


def _generated(generators: list[SymmetryMap]) -> dict[IntegerRows, SymmetryMap]:
    """Return all products of some symmetries, by their matrices. They need not be tried on the taps."""
    elements, queue = {one.matrix: one for one in generators}, list(generators)
    for first in queue:
        for second in generators:
            matrix = tuple(zip(*(transformed(second.matrix, column) for column in zip(*first.matrix))))
            if matrix not in elements:
                elements[matrix] = SymmetryMap(matrix, second.image(first.shift), first.sign * second.sign)
                queue.append(elements[matrix])
    return elements


def _keeps(candidate: SymmetryMap, taps: Mapping[Point, Label]) -> bool:
    return all(taps.get(candidate.image(point)) == signed(label, candidate.sign) for point, label in taps.items())


def _isometries(labels: Mapping[Point, Label], form: list[list[int]]) -> Iterator[IntegerRows]:
    """Yield the integer matrices that keep a form, and send a basis among the vectors to vectors of its labels."""
    basis, images = _basis_and_images(labels, form)
    inverse = fmpq_mat([list(x) for x in basis]).inv()
    for some in images:
        matrix = (inverse * fmpq_mat([list(y) for y in some])).transpose().tolist()
        if all(x.q == 1 for row in matrix for x in row):
            yield tuple(tuple(map(int, row)) for row in matrix)


def _basis_and_images(labels: Mapping[Point, Label], form: list[list[int]]) -> tuple[list[Point], list[list[Point]]]:
    """Choose a basis among the rarest vectors, and list all others that have its labels and its inner products."""

    def inner(x: Point, y: Point) -> int:
        return sum(map(mul, x, transformed(form, y)))

    classes = defaultdict(list)
    for vector, label in labels.items():
        classes[label, inner(vector, vector)].append(vector)
    basis: list[Point] = []
    images: list[list[Point]] = [[]]
    for members in sorted(classes.values(), key=len):
        for vector in members:
            if len(basis) < len(form) and fmpz_mat([list(x) for x in (*basis, vector)]).rank() > len(basis):
                angles = [inner(x, vector) for x in basis]
                images = [[*some, y] for some in images for y in members if [inner(x, y) for x in some] == angles]
                basis.append(vector)
    return basis, images
