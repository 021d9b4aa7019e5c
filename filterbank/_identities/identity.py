"""The identities that a bank or a low-pass must meet, and where they break."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations
from math import pi
from typing import TypeVar

from laurent import Laurent, LaurentMatrix
from laurent._internal import dot, tidy
from numfield._internal import Field, abbreviate, certify, import_on_demand, rising_precision

from .._filters.filters import Filter, alternating_flip, as_matrix
from .._interface.base import FilterBank
from .._interface.defect import Defect, largest_defect
from .._interface.lattice import on_lattice
from .._interface.layout import is_two_band
from .packed import plainly_reconstructs

if not import_on_demand(globals()):
    from laurent import negative_frequency
    from laurent._internal import value_on_circle

    from .._lattices.identity import lattice_defect, lattice_lowpass_defect

B = TypeVar("B", bound=FilterBank)


def reconstruction_defect(bank: FilterBank[Filter]) -> Defect | None:
    """Find the largest error in P* P̃ = I, or in the same with Θ; None if it holds."""
    if (sides := on_lattice(bank)) is not None:
        return lattice_defect(sides.primal, None if bank.dual is None else sides.analysis, sides.dilation)
    if plainly_reconstructs(bank):
        return None
    d = bank.dilation
    if is_two_band(bank) and _is_alternating_flip(bank) and lowpass_defect(bank.lowpass, bank.analysis[0], d) is None:
        return None
    residuals = sorted(_residuals(bank), key=lambda residual: residual[0])
    other = "P~" if bank.dual else "P"
    if bank.theta != 1:
        return largest_defect(f"P* diag(theta, I) {other}", residuals, "Theta")
    return largest_defect(f"P* {other}", residuals)


def _residuals(bank: FilterBank[Filter]) -> Iterator[tuple[int, int, Laurent]]:
    """Yield the entries of P* P̃ - I, with their places, in the rows that are not 0.

    Row (g, j) of P* P̃, with its cosets merged again, is one sum of products with whole filters.
    """
    d, r, theta = bank.dilation, bank.multiplicity, bank.theta
    shared = as_matrix(bank.lowpass).rows[0][0]._field
    primal = _tidy_rows(bank.primal, shared)
    dual = primal if bank.dual is None else _tidy_rows(bank.dual, shared)
    primal, dual = map(list, zip(*map(_without_shared_root, primal, dual)))
    if theta != 1:
        theta = theta.adjoint()
        dual = [[entry * theta.upsample(d) for entry in row] for row in dual[:r]] + dual[r:]
    for j, column in enumerate(zip(*primal)):
        cosets = [entry.adjoint().shift(d - 1).cosets(d)[::-1] for entry in column]  # the adjoints of its cosets
        for g in range(d):
            left = [own[g].upsample(d) for own in cosets]
            for k, right in enumerate(zip(*dual)):
                total, wanted = dot(left, right) * d, theta.shift(g) if j == k else Laurent()
                if total != wanted:
                    yield from ((g * r + j, h * r + k, error) for h, error in enumerate((total - wanted).cosets(d)))


def _without_shared_root(primal: list[Laurent], dual: list[Laurent]) -> tuple[list[Laurent], list[Laurent]]:
    """Put the square of a root that two rows share into the dual one, so that it is multiplied in only once."""
    root = primal[0]._radicand
    if root is None or any(entry._radicand is not root for entry in (*primal, *dual)):
        return primal, dual
    return [entry._under(None) for entry in primal], [entry._under(None) * root for entry in dual]


def _is_alternating_flip(bank: FilterBank[Filter]) -> bool:
    """Tell whether each high-pass is ±z^odd times the other side's low-pass at -1/z, with one sign and power.

    Then P* P̃ = I follows from the low-pass identity, which takes a quarter of the work.
    """
    a, b, dual_a, dual_b = (as_matrix(value).rows[0][0] for value in (*bank.primal, *bank.analysis))
    power = b.low + dual_a.high
    if power % 2 == 0 or b.span != dual_a.span:
        return False
    flips = alternating_flip(dual_a, power), alternating_flip(a, power)
    return any(b == flips[0] * sign and dual_b == flips[1] * sign for sign in (1, -1))


def _tidy_rows(filters: Iterable[Filter], shared: Field) -> list[list[Laurent]]:
    """Give the rows of filters over small fields, so that no large one is built for their sum.

    An entry in the low-pass's own field is left as it is, if that is quadratic: nothing would be gained.
    """

    def tidied(entry: Laurent) -> Laurent:
        is_small = entry._field.degree == 1 or (entry._field.degree == 2 and entry._field is shared)
        return entry if is_small else tidy(entry)

    return [[tidied(entry) for entry in row] for value in filters for row in as_matrix(value).rows]


def lowpass_gram(lowpass: Filter, dual: Filter, dilation: int) -> LaurentMatrix:
    """Compute P̃ P* for the polyphase rows of two filters: d times every d-th tap of ã·a*."""
    return (as_matrix(dual) @ as_matrix(lowpass).adjoint()).map(lambda p: p.cosets(dilation)[0] * dilation)


def lowpass_defect(lowpass: Filter, dual: Filter, dilation: int) -> Defect | None:
    """Find the largest error in the duality of two low-pass filters, or None. An orthogonal one is its own dual."""
    gram = lowpass_gram(lowpass, dual, dilation)
    errors = (gram - LaurentMatrix.identity(gram.shape[0])).rows
    return largest_defect("the low-pass P~ P*", [(j, k, p) for j, row in enumerate(errors) for k, p in enumerate(row)])


def duality_defect(bank: FilterBank[Filter]) -> Defect | None:
    """Give the largest error in the duality of a bank's two low-pass filters, in any dimension; None if it has none."""
    if (sides := on_lattice(bank)) is not None:
        return lattice_lowpass_defect(sides.primal[0], sides.analysis[0], sides.dilation)
    return lowpass_defect(bank.lowpass, bank.analysis[0], bank.dilation)


def excess_frequency(lowpass: Filter, dilation: int) -> Fraction | None:
    """Find t with Σ_j |a(ω^j z)|² > 1 at z = exp(iπt); None if there is none, so that a tight frame exists."""
    gram = lowpass_gram(lowpass, lowpass, dilation)
    size = gram.shape[0]
    slack = LaurentMatrix.identity(size) - gram
    for count in range(1, size + 1):  # a Hermitian matrix is semi-definite if all its principal minors are
        for chosen in combinations(range(size), count):
            turn = negative_frequency(LaurentMatrix([[slack[j, k] for k in chosen] for j in chosen]).det())
            if turn is not None:
                return turn / dilation
    return None


def excess_message(lowpass: Filter, dilation: int, turn: Fraction) -> str:
    """Say why no tight frame has this low-pass."""
    where = f"at the frequency {abbreviate(turn, 60)}*pi = {float(turn) * pi:.6g}"
    if isinstance(lowpass, LaurentMatrix):
        return f"no tight frame has this low-pass: its polyphase row has norm above 1 {where}"
    slack = 1 - lowpass_gram(lowpass, lowpass, dilation)[0, 0]
    values = (value_on_circle(slack, turn * dilation, bits) for bits in rising_precision(64))
    value = next(value for value in values if value.rel_accuracy_bits() >= 20)
    return (
        f"no tight frame has this low-pass: the sum of |a(w^j z)|^2 over the {dilation} shifts "
        f"exceeds 1 by {(-value).str(3, radius=False)} {where}"
    )


def certified(bank: B) -> B:
    """Give a constructed bank back, once it is proven to reconstruct."""
    certify(bank.certificate.perfect_reconstruction is True, "P* P~ = I")
    return bank
