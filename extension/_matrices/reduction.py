"""Invertible column operations on a matrix, with their product B and its inverse kept up to date."""

from collections.abc import Iterable, Sequence

from laurent import Laurent, LaurentMatrix, Symmetry, symmetric_divmod, z
from laurent._internal import LaurentRows, dot

from .swell import is_swollen, reducing_factor, without_swell

# The columns that an operation touches, its block T there, and T⁻¹.
ColumnOperation = tuple[Sequence[int], LaurentRows, LaurentRows]

_ZERO, _ONE = Laurent(), Laurent(1)


class Reduction:
    """P·B and D·B⁻ᵀ, for rows P and optional dual rows D with P·Dᵀ = I. No conjugate is ever taken."""

    def __init__(self, rows: LaurentRows, duals: LaurentRows = ()):
        identity = LaurentMatrix.identity(len(rows[0])).rows
        self.count, self.dual_count = len(rows), len(duals)
        # Column k of P·B above column k of B; and column k of D·B⁻ᵀ above row k of B⁻¹.
        self.forward = [list(column) for column in zip(*rows, *identity)]
        self.backward = [list(column) for column in zip(*duals, *identity)]
        self.stages: list[list[ColumnOperation]] = [[]]
        self.pivots: list[int] = []
        # Between `shrink` and `restore`, each column is held as this many times itself. `stages` are never scaled.
        self.scales: dict[int, Laurent] = {}

    def entry(self, row: int, column: int) -> Laurent:
        """An entry of P·B."""
        return self.forward[column][row]

    def active(self, row: int) -> list[int]:
        """The columns, pivots aside, in which a row of P·B is not zero."""
        return [k for k, column in enumerate(self.forward) if column[row] and k not in self.pivots]

    def mix(self, columns: Sequence[int], block: LaurentRows, inverse: LaurentRows) -> None:
        """Multiply some columns by an invertible block."""
        for side, lines in ((self.forward, list(zip(*block))), (self.backward, inverse)):
            old = list(zip(*[side[k] for k in columns]))
            for k, line in zip(columns, lines):
                side[k] = [dot(values, line) for values in old]
        self.stages[-1].append((columns, block, inverse))

    def shear(self, target: int, source: int, factor: Laurent) -> None:
        """Add a multiple of one column to another."""
        if factor:
            self.forward[target] = _plus(self.forward[target], self.forward[source], factor)
            self.backward[source] = _plus(self.backward[source], self.backward[target], -factor)
            self._record_shear(target, source, factor)

    def _record_shear(self, target: int, source: int, factor: Laurent) -> None:
        if self.scales:
            factor = factor * self.scales.get(source, _ONE) / self.scales.get(target, _ONE)
        self.stages[-1].append(((source, target), [[_ONE, factor], [_ZERO, _ONE]], [[_ONE, -factor], [_ZERO, _ONE]]))

    def shrink(self, columns: Sequence[int]) -> None:
        """Hold some columns without the long factor that they share. Only shears may follow, until `restore`."""
        entries = [entry for k in columns for entry in self.forward[k]]
        if is_swollen(entries):
            factor = Laurent(reducing_factor(entries))
            for k in columns:
                self._rescale(k, factor)
                self.scales[k] = self.scales.get(k, _ONE) * factor

    def restore(self) -> None:
        """Give each column its factor back."""
        for k, factor in self.scales.items():
            self._rescale(k, 1 / factor)
        self.scales = {}

    def _rescale(self, column: int, factor: Laurent) -> None:
        self.forward[column] = [entry * factor for entry in self.forward[column]]
        inverse = 1 / factor
        self.backward[column] = [entry * inverse for entry in self.backward[column]]

    def scale(self, column: int, monomial: Laurent) -> None:
        """Multiply a column by a monomial."""
        if monomial != 1:
            self.mix([column], [[monomial]], [[1 / monomial]])

    def butterfly(self, first: int, second: int, shift: int = 0) -> None:
        """Replace columns x and y by x + z^shift·y and x - z^shift·y."""
        delay, half = Laurent.monomial(shift), _ONE / 2
        self.mix([first, second], [[_ONE, _ONE], [delay, -delay]], [[half, half / delay], [half, -half / delay]])

    def end_stage(self) -> None:
        """Start a new factor of the cascade."""
        if self.stages[-1]:
            self.stages.append([])

    def euclid(self, row: int) -> None:
        """Divide by the shortest entry until a row has one entry left, their gcd."""
        while len(columns := self.active(row)) > 1:
            shortest = min(columns, key=lambda k: self.entry(row, k).span)
            for k in columns:
                if k != shortest:
                    a, b = self.entry(row, k), self.entry(row, shortest)
                    self.shear(k, shortest, -a.divide(b, (a.span - b.span + 1) // 2)[0])
                    self.shrink([k])
            self.end_stage()
        self.restore()

    def symmetric_euclid(self, row: int) -> None:
        """Reduce a row to its gcd with compatible symmetry, by Zhuang's Lemma 5. No step lengthens the dual row."""
        while len(columns := self.active(row)) > 1:
            reach = max(self.entry(row, k).span for k in columns)
            longest = [k for k in columns if self.entry(row, k).span == reach]
            # Constant operations (Lemma 4) leave one longest entry of each sign.
            by_sign = ([k for k in longest if self._sign(row, k) == sign] for sign in (1, -1))
            tops = [self._merge(row, group) for group in by_sign if group]
            if len(tops) == 2:
                self._rotate(row, *tops)
            elif others := [k for k in self.active(row) if k != tops[0]]:  # case (c)
                k = max(others, key=lambda k: self.entry(row, k).span)
                self.shear(tops[0], k, -symmetric_divmod(self.entry(row, tops[0]), self.entry(row, k))[0])
            self.end_stage()

    def _sign(self, row: int, column: int) -> int:
        return (self.entry(row, column).symmetry() or Symmetry()).sign

    def _top_ratio(self, row: int, first: int, second: int) -> Laurent:
        a, b = self.entry(row, first), self.entry(row, second)
        return a.section(a.high, a.high) / b.section(b.high, b.high)

    def _merge(self, row: int, columns: list[int]) -> int:
        for k in columns[1:]:
            self.shear(k, columns[0], -self._top_ratio(row, k, columns[0]))
        return columns[0]

    def _rotate(self, row: int, even: int, odd: int) -> None:
        """Cases (a) and (b): with equal tops, x + y has lost its lowest term and x - y its highest."""
        self.scale(odd, self._top_ratio(row, even, odd))
        plus, minus = (1 + z) / 2, (1 - z) / 2
        self.mix([even, odd], [[plus, minus], [minus, plus]], [[plus / z, -minus / z], [-minus / z, plus / z]])

    def settle(self, row: int) -> None:
        """Make a row's one monomial entry 1, and clear the rest of its dual row."""
        (pivot,) = self.active(row)
        self.scale(pivot, 1 / self.entry(row, pivot))
        for k, column in enumerate(self.backward if self.dual_count else ()):
            if k != pivot:
                self.shear(pivot, k, column[row])
        self.pivots.append(pivot)
        self.end_stage()

    @property
    def order(self) -> list[int]:
        """The pivot columns, then the others."""
        return self.pivots + [k for k in range(len(self.forward)) if k not in self.pivots]

    def inverse_rows(self) -> list[list[Laurent]]:
        """The rows of B⁻¹, in `order`."""
        return [self.backward[k][self.dual_count :] for k in self.order]

    def product_columns(self) -> list[list[Laurent]]:
        """The columns of B, in `order`."""
        return [self.forward[k][self.count :] for k in self.order]

    def cascade(self) -> list[tuple[LaurentMatrix, LaurentMatrix]]:
        """Pairs (F, F⁻¹) whose F multiply, left to right, to the matrix of `inverse_rows`."""
        identity = LaurentMatrix.identity(len(self.forward)).rows
        permutation = LaurentMatrix([identity[k] for k in self.order])
        pairs = [(permutation, permutation.transpose())]
        for stage in filter(None, reversed(self.stages)):
            alone = Reduction(identity[:1])
            for operation in stage:
                alone.mix(*operation)
            pairs.append((LaurentMatrix(alone.inverse_rows()), LaurentMatrix(alone.product_columns()).transpose()))
        return pairs


class KernelReduction(Reduction):
    """A reduction of which only the columns of P·B and of B are wanted, and those only up to constant factors."""

    def __init__(self, rows: LaurentRows):
        super().__init__(rows)
        self.backward = [[] for _ in self.forward]

    def shrink(self, columns: Sequence[int]) -> None:
        """Take the long factor out of each of some columns, for good."""
        for k in columns:
            self.forward[k] = without_swell(self.forward[k])

    def end_stage(self) -> None:
        """Forget the operations, and shrink the columns that they changed."""
        self.shrink(list({k for columns, *_ in self.stages[-1] for k in columns}))
        self.stages = [[]]


def _plus(values: Iterable[Laurent], others: Iterable[Laurent], factor: Laurent) -> list[Laurent]:
    return [value + other * factor if other else value for value, other in zip(values, others)]


def product(factors: Sequence[LaurentMatrix]) -> LaurentMatrix:
    """The product, left to right."""
    result = factors[0]
    for factor in factors[1:]:
        result = result @ factor
    return result
