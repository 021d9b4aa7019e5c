"""A bank's analysis polyphase matrix as taps, exact or in balls; and factorisations back to schemes."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeAlias, TypeVar, cast

from flint import acb, arb, fmpq

from filterbank import FilterBank
from filterbank._internal import TieredFilter, from_decimals, rounded, two_band_filters
from laurent import Laurent
from laurent._internal import tidy
from numfield import ImpossibleError, LimitError, Number
from numfield._internal import (
    abbreviate,
    check_digits,
    check_limit,
    compositum,
    require_flags,
    require_type,
    rising_precision,
    round_ball,
    to_decimal,
    working_precision,
)

from .._schemes.scheme import NO_GAIN, Scheme
from .._steps.steps import Step
from .euclid import Node, StepFactors, TapsMatrix, TapsRow, determinant_of
from .taps import FieldTaps, UndecidedError, inverse, is_zero, trimmed

T = TypeVar("T")
Known: TypeAlias = dict[int, tuple[FieldTaps, Laurent]]  # steps that branches share, by their identity
_DOUBLINGS = 6  # of the precision, before a ball round 0 is taken to be a true zero that balls cannot decide


class LiftingProblem:
    """The two analysis filters of a bank, to be factored. With `jpeg2000_scale` its schemes end with 1/K and K."""

    def __init__(self, bank: FilterBank, jpeg2000_scale: bool = False):
        require_type("bank", bank, FilterBank, "a bank, as `family` and `load` give")
        require_flags(jpeg2000_scale=jpeg2000_scale)
        self.jpeg2000_scale = jpeg2000_scale
        self.filters = two_band_filters(bank, "lifting")[2:]
        exact = [value for value in self.filters if isinstance(value, Laurent)]
        self.has_exact_form = len(exact) == 2
        self._length = len(exact[0]._under(None).terms()) if self.has_exact_form else self.filters[0].span + 1
        check_limit("unknowns", self._length, "a lifting scheme with about {} constants")
        self.degree = 0
        if self.has_exact_form:
            self._set_exact_form(exact)
        self.is_real = all(value.is_real for value in self.filters)
        self.is_orthogonal = self.is_real and all(p == q for p, q in zip(bank.primal, bank.analysis))
        if self.is_orthogonal and self.has_exact_form:  # an enclosed bank reconstructs by the way it was made
            self.is_orthogonal = bool(bank.certificate.perfect_reconstruction)

    def _set_exact_form(self, filters: list[Laurent]) -> None:
        """Write each filter as a square root times a core over one field, and check the cores' determinant."""
        tidied = [tidy(value).conjugate() for value in filters]
        field = compositum(value._field for value in tidied)
        self.degree = field.degree
        self.cores = [value._under(None)._over(field) for value in tidied]
        self.roots = [Laurent.sqrt_of(2 * (value._radicand or 1)) for value in tidied]
        (a, b), (c, d) = (core.cosets(2) for core in self.cores)
        self.determinant = a * d - b * c
        if not self.determinant.is_monomial:
            determinant = abbreviate(self.determinant * self.roots[0] * self.roots[1])
            raise ImpossibleError(f"no lifting scheme: the polyphase determinant {determinant} is not a monomial")

    def exact(self, pivot: int = 0) -> Node:
        """The start over the number field, with each row's square root set aside."""
        first, second, determinant = map(taps_of, (*self.cores, self.determinant))
        return Node.start((first.cosets(), second.cosets()), determinant, pivot)

    def in_balls(self, precision: int, pivot: int = 0) -> Node:
        """The start in balls, with the factor √2. The working precision is the caller's to set."""

        def taps(value: TieredFilter) -> FieldTaps:
            balls = [ball.real if self.is_real else ball.conjugate() for ball in value.balls(precision)]
            root = arb(2).sqrt()
            return trimmed(value.low, [ball * root for ball in balls])

        matrix: TapsMatrix = taps(self.filters[0]).cosets(), taps(self.filters[1]).cosets()
        return Node.start(matrix, determinant_of(matrix).only_term(), pivot)

    def try_balls(self, work: Callable[[Node], T], digits: int, pivot: int = 0) -> T | None:
        """Do some work in balls, at rising precision. None if that leaves a zero or a tie to exact arithmetic."""
        start = check_digits(digits) + 128 + 4 * self._length
        for precision in rising_precision(start, tries=4 if self.has_exact_form else _DOUBLINGS):
            with suppress(UndecidedError), working_precision(precision):
                return work(self.in_balls(precision, pivot))
        if self.has_exact_form:
            return None
        raise LimitError(f"a remainder cannot be told from zero with {precision} bits, and the bank has no exact form")

    def exact_scheme(self, factors: StepFactors, digits: int | None, known: Known | None = None) -> Scheme:
        """A scheme from exact taps, rounded if digits are given."""
        known = {} if known is None else known

        def convert(taps: FieldTaps, root: Laurent | int = 1) -> Laurent:
            value = laurent_of(taps) * root
            return value if digits is None else rounded(value, digits)

        for _, taps in factors.moves:
            if id(taps) not in known:
                known[id(taps)] = taps, convert(taps)
        filters = [known[id(taps)][1] for _, taps in factors.moves]
        if self.jpeg2000_scale:
            return _scheme(factors, filters, list(map(convert, _unit_gain(factors))), digits)
        return _scheme(factors, filters, list(map(convert, factors.scale, self.roots)), digits)

    def ball_scheme(self, factors: StepFactors, digits: int) -> Scheme:
        """A scheme from balls, correctly rounded."""
        scale = _unit_gain(factors) if self.jpeg2000_scale else factors.scale
        filters = [_rounded(taps, digits) for _, taps in factors.moves]
        return _scheme(factors, filters, [_rounded(taps, digits) for taps in scale], digits)


def _unit_gain(factors: StepFactors) -> TapsRow:
    """The scale of `Scheme.with_jpeg2000_scale`, before anything is rounded."""
    gains = [factors.scale[0].values[0] * 0 + 1] * 2
    for target, taps in factors.moves:
        gains[1 - target] += sum(taps.values[1:], taps.values[0]) * gains[target]
    gain = gains[factors.swap]
    if is_zero(gain):
        raise ImpossibleError(NO_GAIN)
    return FieldTaps(factors.scale[0].low, (inverse(gain),)), FieldTaps(factors.scale[1].low, (gain,))


def taps_of(value: Laurent) -> FieldTaps:
    """A polynomial as exact taps."""
    return FieldTaps(value.low, tuple(value.coefficients()))


def laurent_of(taps: FieldTaps) -> Laurent:
    """Exact taps as a polynomial."""
    return Laurent(cast(tuple[Number, ...], taps.values), taps.low)


def _rounded(taps: FieldTaps, digits: int) -> Laurent:
    rounder: Callable[[fmpq], str] = partial(to_decimal, digits=digits)
    pairs = [[round_ball(part, rounder) for part in (acb(value).real, acb(value).imag)] for value in taps.values]
    if any(None in pair for pair in pairs):
        raise UndecidedError
    return from_decimals([(str(real), str(imaginary)) for real, imaginary in pairs], taps.low)


def steps_of(factors: StepFactors, filters: list[T]) -> tuple[Step[T], ...]:
    """The steps of a factorisation, given their filters."""
    steps = [Step(("predict", "update")[target], value) for (target, _), value in zip(factors.moves, filters)]
    if factors.swap:
        steps.append(Step("swap"))
    return tuple(steps)


def _scheme(factors: StepFactors, filters: list[Laurent], scale: list[Laurent], digits: int | None) -> Scheme:
    return Scheme(steps_of(factors, filters), (scale[0], scale[1]), digits)
