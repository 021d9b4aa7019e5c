"""Tight frames and orthogonal banks under a dilation matrix (Lai and Stöckler; Charina, Putinar, Scheiderer, Stöckler).

Given a low-pass with the polyphase row p. Since I - p*·p = (I - p*·p)² + p*·(1 - p·p*)·p, the m rows of I - p*·p and a
row q·p for each square in 1 - p·p* = Σ q·q* complete it. Guarantees: each high-pass is a square root times a filter
over the field of the low-pass; and with non-negative taps and a sum rule, the squares are always found.
"""

from filterbank import Bank
from filterbank._internal import certified, is_averaging, lattice_gram
from laurent import DilationMatrix, Laurent, MultiLaurent
from numfield import LimitError, Number
from numfield._internal import extra_room, import_on_demand, option

from .excess import require_no_excess
from .rows import centring_shift, complement, flipped
from .squares import WeightedSquare, laplacian_squares

if not import_on_demand(globals()):
    from .gram import rounded_squares
    from .separable import separable_basis


@extra_room()
def lattice_tight_frame(lowpass: MultiLaurent, dilation: DilationMatrix) -> Bank:
    """The tight frame of a low-pass. For an orthogonal low-pass with two cosets it is an orthogonal bank."""
    slack = 1 - lattice_gram(lowpass, lowpass, dilation)
    if not slack and (basis := separable_basis(lowpass, None, dilation)) is not None:
        return basis
    if not slack and dilation.bands == 2:
        framelets = [WeightedSquare(Number(1), flipped(lowpass, dilation))]
    else:
        squares = _squares(lowpass, slack, dilation)
        framelets = _from_squares(lowpass, squares, dilation)
        if len(lowpass.points()) - 1 <= len(framelets) and is_averaging(lowpass, dilation):
            framelets = _from_taps(lowpass)
    highpass = [b.shift(centring_shift(b, lowpass, dilation)) * Laurent.sqrt_of(weight) for weight, b in framelets]
    return certified(Bank([lowpass, *highpass], dilation=dilation))


def _squares(lowpass: MultiLaurent, slack: MultiLaurent, dilation: DilationMatrix) -> list[WeightedSquare]:
    """The slack 1 - p·p* as a sum of squares."""
    if not slack:
        return []
    if (squares := laplacian_squares(slack, [coset.points() for coset in lowpass.cosets(dilation)])) is not None:
        return squares
    if slack.is_constant and slack._total > 0:
        return [WeightedSquare(slack._total, slack**0)]
    require_no_excess(lowpass, slack, dilation)
    if (squares := rounded_squares(slack)) is not None:
        return squares
    raise LimitError(
        "no tight frame was found, nor a frequency that rules one out: 1 - P P* was not found to be a sum of squares "
        f"within the limit on unknowns; {option('frame')} gives a dual frame with this low-pass on both sides",
        limit="unknowns",
    )


def _from_squares(
    lowpass: MultiLaurent, squares: list[WeightedSquare], dilation: DilationMatrix
) -> list[WeightedSquare]:
    """The high-pass filters, each as a weight and the filter that its root multiplies."""
    if dilation.bands == 1:  # without subsampling the squares' factors are the filters
        return [WeightedSquare(weight, q.upsample(dilation)) for weight, q in squares]
    free = [WeightedSquare(Number(1) / dilation.bands, b) for b in complement(lowpass, lowpass, dilation) if b]
    return free + [WeightedSquare(weight, q.upsample(dilation) * lowpass) for weight, q in squares]


def _from_taps(lowpass: MultiLaurent) -> list[WeightedSquare]:
    """For an average, one filter fewer than it has taps, within its own support: each tap against those before it.

    These are Helmert's contrasts, whose squares add up to the covariance diag(a) - a·aᵀ. Haar's low-pass gets a basis.
    """
    (first, total), *others = lowpass.terms().items()
    earlier, framelets = MultiLaurent.monomial(first, total), []
    for point, tap in others:
        framelets.append(WeightedSquare(tap * total / (total + tap), earlier / total - MultiLaurent.monomial(point)))
        earlier, total = earlier + MultiLaurent.monomial(point, tap), total + tap
    return framelets
