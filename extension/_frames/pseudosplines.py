"""The frames of the pseudo-splines of type I, for where the low-pass itself needs too large a field.

Such a low-pass is a spectral factor of the rational one of type II. So what it leaves of the identity is known
exactly, and its row is extended in balls as that of an exact low-pass is.
"""

from dataclasses import dataclass

from flint import acb

from filterbank import EnclosedBank, EnclosedFilter
from filterbank._internal import box, certified
from laurent import Laurent, Symmetry
from laurent._internal import FactorPlan, plan_factor
from numfield._internal import working_precision

from .._banks.pseudosplines import pseudospline
from .enclosed import enclosed_extension
from .theta import frame_slack

_PROOF = "it is a spectral factor of an exact orthogonal filter's square, as a product of enclosed roots"


def enclosed_pseudospline_frame(m: int, n: int, dilation: int, is_complex: bool) -> EnclosedBank:
    """The completion of `pseudospline`'s kind "I", or of its kind "complex" for an odd n."""
    square, spline = pseudospline(m, n, dilation), box(dilation) ** m
    rest = plan_factor(square / (spline * spline.adjoint()), symmetric=is_complex)
    span = spline.span + rest.span
    low = -(span // 2) if is_complex else 0
    kind = Symmetry(1, 2 * low + span) if is_complex else None
    a = EnclosedFilter(low, low + span, m, _Lowpass(spline, rest), kind, rest.is_real)
    slack = frame_slack(square, Laurent(1), dilation)
    if dilation == 2 and not slack:
        return certified(EnclosedBank((a, a.flipped(a.low + a.high)), None, None, _PROOF))
    return enclosed_extension(a, plan_factor(slack), dilation)


@dataclass(frozen=True)
class _Lowpass:
    """The recipe of the low-pass: called with a precision, it gives the taps in balls."""

    spline: Laurent
    rest: FactorPlan

    def __call__(self, precision: int) -> list[acb]:
        with working_precision(precision + 2 * self.rest.span):
            factor = self.rest.at(precision).adjoint()
            return (factor / factor(acb(1)) * self.spline).coefficients()
