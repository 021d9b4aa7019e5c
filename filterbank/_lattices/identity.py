"""The identities of a bank under a dilation matrix, as what is left of them."""

from collections.abc import Sequence

from laurent import DilationMatrix, MultiLaurent
from laurent._internal import Point
from numfield import Number
from numfield._internal import abbreviate, working_precision

from .._interface.defect import Defect, largest_defect
from .moments import lattice_sum_rules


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
    return largest_defect("P* P" if dual is None else "P* P~", residuals)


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
    sums = {coset._total * dilation.bands for coset in lowpass.cosets(dilation)}
    return sums == {Number(1)} and lowpass.is_real and all(tap > 0 for tap in lowpass.terms().values())


def dual_frame_obstacle(lowpass: MultiLaurent, dual: MultiLaurent, dilation: DilationMatrix) -> str | None:
    """Say why no dual frame of two low-pass filters has a vanishing moment in every high-pass; None if one has."""
    product = lowpass * dual.adjoint()
    if product._total != 1:
        return f"at z = 1 their product is {abbreviate(product._total, 60)}, not 1"
    for name, value in (("low-pass", lowpass), ("dual low-pass", dual)):
        if dilation.bands > 1 and not lattice_sum_rules(value, dilation):
            return f"the {name} has no sum rule"
    terms = product.terms().items()
    gap = [sum((tap * point[axis] for point, tap in terms), Number(0)) for axis in range(dilation.dimension)]
    if not all(x.is_real for x in gap):
        return "the modulus of the product of their responses has a slope at the frequency 0"
    if any(gap):
        shift = abbreviate(", ".join(map(str, gap)), 80)
        return f"their centres of mass must agree, and the dual's would have to move by ({shift})"
    return None


def lattice_lowpass_defect(lowpass: MultiLaurent, dual: MultiLaurent, dilation: DilationMatrix) -> Defect | None:
    """Return the largest error in the duality of two low-pass filters, or None if they are dual."""
    return largest_defect("the low-pass P~ P*", [(0, 0, lattice_gram(lowpass, dual, dilation) - 1)])
