"""From symmetric filters to polyphase rows with compatible symmetry, and back (Zhuang, Lemma 1)."""

from collections.abc import Sequence

from filterbank._internal import Filter, as_matrix, coset_rows
from laurent import Laurent, LaurentMatrix, Symmetry
from laurent._internal import joint_support

from .._matrices.polar import Mirror


def column_types(filters: Sequence[Filter], dilation: int) -> list[Symmetry] | None:
    """The first row's types, of which every row has ±z^(dk) times; None if the filters lack the symmetry (36)."""
    stack = LaurentMatrix([row for value in filters for row in as_matrix(value).rows])
    pattern = stack.symmetry()
    if pattern is None:
        return None
    types = []
    for column, kind in zip(stack.columns, pattern.columns):
        offsets = {row.power % dilation for row, entry in zip(pattern.rows, column) if entry}
        if len(offsets) > 1:
            return None
        types.append(kind * Symmetry(1, min(offsets, default=0)))
    return [kind * pattern.rows[0] / Symmetry(1, pattern.rows[0].power % dilation) for kind in types]


def coset_mirror(types: Sequence[Symmetry], dilation: int) -> Mirror:
    """How the cosets of such filters are mirror images of one another."""
    r = len(types)
    places = [(divmod(kind.power - g, dilation), k, kind) for g in range(dilation) for k, kind in enumerate(types)]
    partners = tuple(h * r + k for (_, h), k, _ in places)
    return Mirror(partners, tuple(Symmetry(kind.sign, power) for (power, _), _, kind in places))


class Symmetriser:
    """Replaces each pair of mirror-image cosets by their sum and difference. With no symmetry, it does nothing."""

    def __init__(self, filters: Sequence[Filter], dilation: int):
        self.filter_types = column_types(filters, dilation)
        self.pairs: list[tuple[int, int, int]] = []
        self.types: list[Symmetry] | None = None
        if self.filter_types is None:
            return
        mirror = coset_mirror(self.filter_types, dilation)
        columns = list(zip(*[row for value in filters for row in coset_rows(value, dilation)]))
        self.types = list(mirror.types)
        for j, k in enumerate(mirror.partners):
            if j < k:
                first, second = (sum(joint_support(columns[place]) or (0, 0)) for place in (j, k))
                shift = (first - second) // 2  # lays one coset on the other
                self.pairs.append((j, k, shift))
                self.types[j], self.types[k] = (mirror.types[j] * Symmetry(sign, shift) for sign in (1, -1))

    def forward(self, rows: Sequence[Sequence[Laurent]], scale: Laurent) -> list[list[Laurent]]:
        """Sums and differences, times a constant."""
        result = [list(row) for row in rows]
        for row in result:
            for j, k, shift in self.pairs:
                x, y = row[j], row[k].shift(shift)
                row[j], row[k] = (x + y) * scale, (x - y) * scale
        return result

    def backward(self, rows: Sequence[Sequence[Laurent]], scale: Laurent) -> list[list[Laurent]]:
        """The inverse of `forward`, if the two constants multiply to 1/2."""
        result = [list(row) for row in rows]
        for row in result:
            for j, k, shift in self.pairs:
                x, y = row[j], row[k]
                row[j], row[k] = (x + y) * scale, (x - y).shift(-shift) * scale
        return result
