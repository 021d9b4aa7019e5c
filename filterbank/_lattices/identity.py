"""The identities of a bank under a dilation matrix, as what is left of them."""

from collections.abc import Sequence

from flint import arb

from laurent import DilationMatrix, MultiLaurent
from laurent._internal import Point
from numfield import Number
from numfield._internal import working_precision

from .._interface.defect import Defect


def lattice_defect(
    primal: Sequence[MultiLaurent], dual: Sequence[MultiLaurent] | None, dilation: DilationMatrix
) -> Defect | None:
    """Return the largest error in P* P̃ = I, or None if there is none.

    Row g of P* P̃, with its cosets merged again, is m·Σ (a primal filter's coset g)*(z^M)·(its dual).
    """
    synthesis = [value._tidy() for value in primal]
    analysis = synthesis if dual is None else [value._tidy() for value in dual]
    residuals = []
    for g, column in enumerate(zip(*(value.cosets(dilation) for value in synthesis))):
        products = [coset.adjoint().upsample(dilation) * other for coset, other in zip(column, analysis) if coset]
        error = MultiLaurent._sum(products, dilation.dimension) * dilation.bands
        error -= MultiLaurent.monomial(dilation.cosets[g])
        residuals += [(g, h, coset) for h, coset in enumerate(error.cosets(dilation))]
    return _largest("P* P" if dual is None else "P* P~", residuals)


def lattice_gram(lowpass: MultiLaurent, dual: MultiLaurent, dilation: DilationMatrix) -> MultiLaurent:
    """Return P̃ P* for the polyphase rows of two filters: m times the taps of ã·a* on the lattice."""
    return (dual * lowpass.adjoint()).cosets(dilation)[0] * dilation.bands


@working_precision(64)
def peak(value: MultiLaurent) -> Point:
    """Return the point of a tap of the largest modulus."""
    balls = value.balls(32)
    return max(balls, key=lambda point: abs(balls[point]).mid())


def is_averaging(lowpass: MultiLaurent, dilation: DilationMatrix) -> bool:
    """Return whether no tap is negative and each coset sums to 1/m, which is enough for a tight frame."""
    sums = {coset._packed(1) * dilation.bands for coset in lowpass.cosets(dilation)}
    return sums == {Number(1)} and lowpass.is_real and all(tap > 0 for tap in lowpass.terms().values())


def lattice_lowpass_defect(lowpass: MultiLaurent, dual: MultiLaurent, dilation: DilationMatrix) -> Defect | None:
    """Return the largest error in the duality of two low-pass filters, or None if they are dual."""
    return _largest("the low-pass P~ P*", [(0, 0, lattice_gram(lowpass, dual, dilation) - 1)])


@working_precision(64)
def _largest(identity: str, residuals: list[tuple[int, int, MultiLaurent]]) -> Defect | None:
    worst: tuple[arb, int, int, Point, MultiLaurent] | None = None
    for row, column, residual in residuals:
        for point, ball in residual.balls(32).items():
            size = abs(ball).mid()
            if worst is None or size > worst[0]:
                worst = size, row, column, point, residual
    return None if worst is None else Defect(identity, *worst[1:4], worst[4][worst[3]])
