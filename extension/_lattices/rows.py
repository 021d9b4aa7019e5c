"""What the constructions under a dilation matrix share: filters made from a low-pass's row of cosets."""

from fractions import Fraction
from math import floor

from laurent import DilationMatrix, MultiLaurent
from laurent._internal import Point, transformed
from numfield import Number

from .points import centre_of


def energy(value: MultiLaurent) -> Number:
    """The sum of the taps' squared moduli."""
    return sum((tap * tap.conjugate() for tap in value.terms().values()), Number(0))


def centring_shift(highpass: MultiLaurent, lowpass: MultiLaurent, dilation: DilationMatrix) -> Point:
    """A point of the lattice that moves a high-pass near to the centre of the low-pass. That keeps every identity."""
    gap = [x - y for x, y in zip(centre_of(lowpass.points()), centre_of(highpass.points()))]
    steps = [sum(x * y for x, y in zip(row, gap)) / Fraction(dilation.bands) for row in dilation.scaled_inverse]
    return transformed(dilation.rows, [floor(step + Fraction(1, 2)) for step in steps])


def flipped(lowpass: MultiLaurent, dilation: DilationMatrix) -> MultiLaurent:
    """The high-pass ±conj(a[g - k]) for two cosets 0 and g, with the sign - on coset 0."""
    first, second = lowpass.cosets(dilation)
    return MultiLaurent.from_cosets([-second.adjoint(), first.adjoint()], dilation)


def complement(lowpass: MultiLaurent, dual: MultiLaurent, dilation: DilationMatrix) -> list[MultiLaurent]:
    """The filters whose cosets are the rows of I - p̃*·p, for the polyphase rows p of a low-pass and p̃ of its dual."""
    scaled = lowpass * dilation.bands
    return [
        MultiLaurent.monomial(point) - coset.adjoint().upsample(dilation) * scaled
        for point, coset in zip(dilation.cosets, dual.cosets(dilation))
    ]


def presented_pair(
    highpass: MultiLaurent, dual: MultiLaurent, lowpass: MultiLaurent, dilation: DilationMatrix
) -> tuple[MultiLaurent, MultiLaurent]:
    """A high-pass and its dual, centred, with a power of 2 moved from one to the other to make their norms alike."""
    ratio, factor = energy(dual) / energy(highpass), Fraction(1)
    while ratio >= 4:
        ratio, factor = ratio / 16, factor * 2
    while 4 * ratio < 1:
        ratio, factor = ratio * 16, factor / 2
    shift = centring_shift(highpass, lowpass, dilation)
    return highpass.shift(shift) * factor, dual.shift(shift) / factor
