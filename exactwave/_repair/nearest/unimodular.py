"""An exact biorthogonal bank beside one that is known to many digits, with the same symmetry.

The primal side is folded to a matrix with a monomial determinant, which `extension` factors and rounds.
"""

from collections.abc import Iterator, Sequence

from flint import arb

from extension._internal import DualRows, factor_unimodular
from laurent import Laurent
from numfield import Number
from numfield._internal import working_precision

from ..._tables.flat import TableEntry
from ..._tables.thresholds import SAME_BANK
from ..fitting.polish import bits_for
from ..fitting.structure import Fit
from .folding import Folding


def unimodular_banks(fit: Fit, ladder: Sequence[int]) -> Iterator[dict[TableEntry, Laurent]]:
    """Exact banks beside a solution of d filters a side. Large steps lose digits, so more places are tried in turn."""
    for places in (ladder[-1], 2 * ladder[-1], 4 * ladder[-1]):
        digits = 2 * places + 10
        point = fit.solution.point(digits)
        with working_precision(bits_for(digits)):
            folding = Folding(fit, point, arb(10) ** -(digits // 2))
            rows = [[folding.cell(row, coset) for coset in folding.cosets] for row in folding.rows]
            signs = [row.sign for row in folding.rows] if folding.is_symmetric else None
            factors = factor_unimodular(rows, signs, tiny=folding.tiny)
            if factors is None:
                continue
            pair = factors.rounded(places)
        _restore_sum_rules(pair, folding, [fit.structure.orders.get(TableEntry(side, 0), 0) for side in (0, 1)])
        yield _unfolded(pair, folding)


def _unfolded(pair: DualRows, folding: Folding) -> dict[TableEntry, Laurent]:
    cells = [(k, j, row, coset) for k, row in enumerate(folding.rows) for j, coset in enumerate(folding.cosets)]
    primal = ((row, coset, pair.primal[k][j] / (row.square * coset.square)) for k, j, row, coset in cells)
    dual = ((row, coset, pair.dual[k][j] / folding.dilation) for k, j, row, coset in cells)
    return folding.unfolded(primal) | folding.unfolded(dual, 1)


def _restore_sum_rules(pair: DualRows, folding: Folding, orders: list[int]) -> None:
    """Make a first sum rule exact. It says that the other side's high-pass filters sum to 0, which tiny steps give."""
    shares = [Number(sum(line.weights.values())) for line in folding.cosets]
    weights = [share / line.square for share, line in zip(shares, folding.cosets)]
    if orders[0]:
        _cancel_sums(pair.exchanged(), folding, shares)
    if orders[1]:
        _cancel_sums(pair, folding, weights)
    total = _tap_sum(pair.primal[0], weights)
    if any(orders) and abs(complex(total * total - 1)) < SAME_BANK:
        pair.scale(0, Laurent(round(complex(total).real) / total))


def _cancel_sums(pair: DualRows, folding: Folding, weights: list[Number]) -> None:
    """Make each primal high-pass sum to 0, by a symmetric multiple of the low-pass."""
    sums = [_tap_sum(row, weights) for row in pair.primal]
    for k, line in enumerate(folding.rows[1:], 1):
        half = (line.offset - folding.rows[0].offset) % 2
        pair.shear(k, 0, (Laurent.monomial(half) + Laurent.monomial(-half)) * (-sums[k] / sums[0] / 2))


def _tap_sum(row: list[Laurent], weights: list[Number]) -> Number:
    return sum((entry(1) * weight for entry, weight in zip(row, weights)), Number(0))
