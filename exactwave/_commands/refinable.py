"""`refinable`: the numbers of a bank's functions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from filterbank import Bank, EnclosedBank, HolderBounds
from filterbank._internal import (
    DEFAULT_DIGITS,
    HOLDER_SECONDS,
    AnyFilter,
    Evaluation,
    Result,
    Value,
    rows_of,
    support_of,
)
from laurent import LaurentMatrix
from numfield import ImpossibleError, InputError, Number
from numfield._internal import (
    NumberLike,
    abbreviate,
    cached_property,
    check_digits,
    check_limit,
    option,
    progress,
    require_integer,
)

from .._catalogue.families import Entry
from .._catalogue.needs import Need
from .._reading.sources import Source, one_bank
from .banks import opened, require_exact, whole_bank


def refinable(
    source: Source,
    *,
    dual: Source | None = None,
    dilation: int | None = None,
    start: int | None = None,
    digits: int | None = None,
    repair: bool = False,
) -> Refinable:
    """The function φ(x) = d·Σ a[k]·φ(d·x - k) of a low-pass or a bank, with ∫φ = 1.

    `digits` says that so many decimals will do: a name whose field is large is then taken through enclosures.
    `repair` repairs a table of decimals first.

    >>> phi = refinable("db2")
    >>> phi.value("1/2"), phi.moment(1), phi.connection(1)[1]
    (1/2 + sqrt(3)/4, 3/2 - sqrt(3)/2, -2/3)
    """
    if digits is not None:
        check_digits(digits)
    need = Need.of(digits)
    with opened(source, need, dual=dual, dilation=dilation, start=start, repair=repair) as value:
        if isinstance(value, Entry) and value.alone and value.is_exact_tier:
            return Refinable(value.alone(), digits)
        return Refinable(one_bank(value, need), digits)


class Refinable:
    """The refinable function of a bank's primal side, and its wavelets. Get one from `refinable`.

    A result is a `Number`, exact in the filters' field. It is an `EnclosedNumber` if the filters are enclosed, or if
    a point's digits have so long a period that the exact value would be past the limit on digits. For a matrix
    low-pass it is a tuple; ∫φ then has length 1, and its first entry other than 0 is positive.
    Where φ is not smooth enough for a question, that raises `ImpossibleError`.
    """

    def __init__(self, bank: Bank | EnclosedBank, digits: int | None = None):
        if isinstance(bank, Bank) and bank.certificate.tier == "rounded":
            require_exact(bank)
        functions = bank.certificate._functions
        if functions.slip is not None:
            raise ImpossibleError(
                f"not exact: the taps are decimals, and miss the first sum rule by {functions.slip.decimal(2)}; "
                f"{option('repair')} looks for the bank that they stand for"
            )
        if functions.refinement is None:
            raise ImpossibleError(f"the low-pass defines no one function: {functions.undefined}")
        self.bank, self._digits = bank, digits
        self._evaluation = Evaluation(functions.refinement, digits or DEFAULT_DIGITS)

    def __reduce__(self) -> tuple[object, ...]:
        return Refinable, (self.bank, self._digits)

    def __repr__(self) -> str:
        return "<Refinable: {}on [{}, {}]>".format(f"{self.bank.name}, " * bool(self.bank.name), *self.support)

    @property
    def notes(self) -> tuple[str, ...]:
        """Remarks on how the bank was read, and completed if a wavelet was asked for."""
        if self.bank.is_lowpass_only and "_whole" in vars(self):
            return (*self._whole.notes, "the wavelets are those of the bank that `complete` gives")
        return self.bank.notes

    @property
    def support(self) -> tuple[Fraction, Fraction]:
        """An interval outside which φ is 0; the least one, for a scalar low-pass."""
        return self._evaluation.support

    @cached_property
    def _whole(self) -> Bank | EnclosedBank:
        return whole_bank(self.bank)

    def value(self, x: NumberLike | str, derivative: int = 0) -> Result:
        """φ, or a derivative of it, at a rational point."""
        identity = rows_of(LaurentMatrix.identity(self.bank.multiplicity))
        return _result(self._evaluation.value(identity, _point(x), _order(derivative)))

    def wavelet_value(self, x: NumberLike | str, index: int = 1, derivative: int = 0) -> Result:
        """The same for ψ(x) = d·Σ b[k]·φ(d·x - k), with the high-pass of that index. A low-pass alone is completed."""
        d, point, order = self.bank.dilation, _point(x), _order(derivative)
        return _result(self._evaluation.value(rows_of(self._highpass(index)), point * d, order, d ** (order + 1)))

    def _highpass(self, index: int) -> AnyFilter:
        require_integer("the wavelet's index", index, 1)
        filters = self._whole.highpass
        if index > len(filters):
            raise InputError(f"the bank has {len(filters)} high-pass filter{'s' * (len(filters) > 1)}, not {index}")
        return filters[index - 1]

    def grid(self, density: int, wavelet: int | None = None, derivative: int = 0) -> dict[Fraction, Result]:
        """The values of φ, or of a wavelet, at the multiples of 1/density that cover its support."""
        require_integer("the number of points in a unit interval", density, 1)
        ends: Sequence[Fraction] = self.support
        if wavelet is not None:
            ends = [(end + k) / self.bank.dilation for end, k in zip(ends, support_of(self._highpass(wavelet)))]
        first, last = floor(ends[0] * density), ceil(ends[1] * density)
        check_limit("taps", last - first + 1, "a grid of {} points")
        values = {}
        for x in (Fraction(k, density) for k in range(first, last + 1)):
            progress("computing the grid")
            values[x] = self.value(x, derivative) if wavelet is None else self.wavelet_value(x, wavelet, derivative)
        return values

    def moment(self, n: int) -> Result:
        """∫xⁿ·φ(x) dx."""
        return self.moments(n)[-1]

    def moments(self, n: int) -> list[Result]:
        """The moments of the orders 0 to n."""
        return [_result(moment) for moment in self._evaluation.moments(require_integer("a moment's order", n, 0))]

    def connection(self, n: int) -> dict[int, Value]:
        """∫φ(x - l)·φ⁽ⁿ⁾(x) dx for each l at which the supports overlap. A complex φ(x - l) is conjugated."""
        return self._evaluation.connection(_order(n))

    def holder(self, seconds: float = HOLDER_SECONDS) -> HolderBounds:
        """Proven bounds on the Hölder exponent: with SciPy usually less than 1e-6 apart, and wider if time runs out."""
        if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 <= seconds < 1e9:
            raise InputError(f"the time must be a number of seconds, 0 or more; it is {abbreviate(repr(seconds), 40)}")
        return self._evaluation.smoothness.bounds(seconds)


def _point(x: NumberLike | str) -> Fraction:
    number = Number(x)
    if not number.is_rational:
        raise InputError(f"the point must be rational, such as 1/3 or 0.25; it is {abbreviate(number, 60)}")
    return number.as_fraction()


def _order(derivative: int) -> int:
    order = require_integer("the order of a derivative", derivative, 0)
    check_limit("unknowns", order, "a derivative of order {}")
    return order


def _result(components: Sequence[Value]) -> Result:
    return components[0] if len(components) == 1 else tuple(components)
