"""`refinable`: the numbers of a bank's functions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from typing import Any, overload

from filterbank import FilterBank, HolderBounds
from filterbank._internal import (
    HOLDER_SECONDS,
    AnyBank,
    AnyFilter,
    AnyNumber,
    Evaluation,
    Result,
    require_one_dimension,
    rows_of,
    support_of,
)
from laurent import LaurentMatrix
from numfield import ImpossibleError, InputError
from numfield._internal import (
    Array,
    ArrayLike,
    NumberLike,
    abbreviate,
    check_digits,
    check_limit,
    described,
    extra_room,
    import_on_demand,
    np,
    option,
    progress,
    require_integer,
    require_number,
    require_type,
)

from .._catalogue.entry import Entry
from .._catalogue.needs import Need
from .._reading.sources import one_bank
from .banks import opened, require_exact, whole_bank

if not import_on_demand(globals()):
    from .._reading.kinds import Source

_FAR = 1e300  # a point past which every function is 0


@extra_room()
def refinable(
    source: Source,
    *,
    dual: Source | None = None,
    dilation: int | None = None,
    start: int | None = None,
    digits: int | None = None,
    repair: bool = False,
) -> Refinable:
    """Give the refinable function φ(x) = d·Σ a[k]·φ(d·x - k) of a low-pass or a bank, with ∫φ = 1.

    Parameters
    ----------
    source : Source
        A family's name, a file, a table as text, an expression in z, a list or array of taps, or a bank. See `load`.
    dual : Source, optional
        The dual low-pass, where the source is a low-pass. It shapes the wavelets, and φ stays the primal one.
    dilation : int, optional
        The factor d; 2 unless the source states another.
    start : int, optional
        The index of the first tap of a list; 0 by default.
    digits : int, optional
        Says that so many decimals will do. Over a large field, the numbers are then enclosed, which is much quicker.
    repair : bool
        Repair a table of decimals first. Rounded taps are refused otherwise.

    Returns
    -------
    Refinable
        The function, with methods for its values, moments, connection coefficients and smoothness, and its wavelets.

    Raises
    ------
    InputError
        If the source cannot be read as one bank in one dimension.
    ImpossibleError
        If the taps are rounded, or the low-pass defines no one function.

    Examples
    --------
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

    Parameters
    ----------
    bank : Bank or EnclosedBank
        A bank or a low-pass alone, whose taps sum to 1.
    digits : int, optional
        Says that so many decimals of each number will do.

    Examples
    --------
    >>> hat = refinable("bspline2")
    >>> hat.support, hat.value("1/3"), hat.sample([0.25, 1.5])
    ((Fraction(0, 1), Fraction(2, 1)), 1/3, array([0.25, 0.5 ]))
    """

    @extra_room()
    def __init__(self, bank: AnyBank, digits: int | None = None):
        require_type("bank", bank, FilterBank, "a Bank or an EnclosedBank; refinable() takes any source")
        require_one_dimension(bank, "working out a refinable function's numbers")
        if digits is not None:
            check_digits(digits)
        if bank.certificate.tier == "rounded":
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
        self._evaluation = Evaluation(functions.refinement, digits)
        self._completed: AnyBank | None = None  # the bank of a low-pass alone, once a wavelet was asked for

    def __reduce__(self) -> tuple[object, ...]:
        return Refinable, (self.bank, self._digits), {"_completed": self._completed}

    def __repr__(self) -> str:
        name = f"{self.bank.name}, " if self.bank.name else ""
        return "<Refinable: {}on [{}, {}]>".format(name, *self.support)

    @property
    def notes(self) -> tuple[str, ...]:
        """Remarks on how the bank was read, and completed if a wavelet was asked for."""
        if self._completed is None:
            return self.bank.notes
        return (*self._completed.notes, "the wavelets are those of the bank that `complete` gives")

    @property
    @extra_room()
    def support(self) -> tuple[Fraction, Fraction]:
        """The least interval outside which φ, with all its components, is 0."""
        return self._evaluation.support

    def _highpass(self, index: int) -> AnyFilter:
        if self.bank.is_lowpass_only and self._completed is None:
            self._completed = whole_bank(self.bank)
        filters = (self.bank if self._completed is None else self._completed).highpass
        if index > len(filters):
            has = "1 high-pass filter" if len(filters) == 1 else f"{len(filters)} high-pass filters"
            raise InputError(f"the bank has {has}, not {index}")
        return filters[index - 1]

    def _combination(self, wavelet: int | None) -> tuple[AnyFilter, int]:
        """The filter b and the factor s for which φ, or a wavelet, is s·Σ b[k]·φ(s·x - k)."""
        if wavelet is None:
            return LaurentMatrix.identity(self.bank.multiplicity), 1
        return self._highpass(require_integer("wavelet", wavelet, 1)), self.bank.dilation

    @extra_room()
    def _at(self, x: Fraction, wavelet: int | None, order: int, one_sided: bool = False) -> Result:
        combination, scale = self._combination(wavelet)
        return _result(self._evaluation.value(rows_of(combination), x * scale, order, scale ** (order + 1), one_sided))

    @extra_room()
    def value(self, x: NumberLike | str, derivative: int = 0) -> Result:
        """Give φ, or a derivative of it, at a rational point such as 2, ``"1/3"`` or ``"0.25"``."""
        return self._at(_point(x), None, _order(derivative))

    @extra_room()
    def wavelet_value(self, x: NumberLike | str, index: int = 1, derivative: int = 0) -> Result:
        """Give the wavelet ψ(x) = d·Σ b[k]·φ(d·x - k), or a derivative of it, at a rational point.

        b is the high-pass of that `index`, counted from 1. A low-pass alone is completed first.
        """
        return self._at(_point(x), require_integer("index", index, 1), _order(derivative))

    @extra_room()
    def grid(self, density: int, wavelet: int | None = None, derivative: int = 0) -> dict[Fraction, Result]:
        """Give the values of φ, or of a wavelet, at the multiples of 1/density that cover its support.

        Where a spline jumps, the value is its limit from the right. `has_jumps` says whether that can happen.
        """
        require_integer("density, the number of points in a unit interval,", density, 1)
        order, (combination, scale) = _order(derivative), self._combination(wavelet)
        low, high = ((end + k) / scale for end, k in zip(self.support, support_of(combination)))
        first, last = floor(low * density), ceil(high * density)
        check_limit("taps", last - first + 1, "a grid of {} points")
        values = {}
        for x in (Fraction(k, density) for k in range(first, last + 1)):
            progress("computing the grid")
            values[x] = self._at(x, wavelet, order, one_sided=True)
        return values

    @extra_room()
    def has_jumps(self, derivative: int = 0) -> bool:
        """Tell whether φ is a spline with a jump in that derivative, or in a lower one."""
        return self._evaluation.may_jump(_order(derivative))

    @extra_room()
    def sample(self, x: ArrayLike, *, wavelet: int | None = None, derivative: int = 0) -> Array:
        """Give φ, a wavelet or a derivative in floats, at an array of floats.

        The values are those of the function itself, up to rounding errors, and not of some steps of the cascade.

        Parameters
        ----------
        x : array_like
            Real points, in an array of any shape.
        wavelet : int, optional
            Take the wavelet of this high-pass, counted from 1, in place of φ.
        derivative : int
            The order of the derivative.

        Returns
        -------
        numpy.ndarray
            The values, in the shape of `x`, and complex if the filters are. A matrix low-pass adds a last axis for the
            components. Where a spline jumps, the value is its limit from the right.

        Raises
        ------
        ImpossibleError
            If the function is neither continuous nor a spline, so that it has no values.

        Examples
        --------
        >>> refinable("db2").sample([0.5, 1, 3.5]).round(6)
        array([0.933013, 1.366025, 0.      ])
        >>> refinable("haar").sample([0.25, 0.75], wavelet=1)
        array([ 1., -1.])
        """
        points, order, (combination, scale) = _floats(x), _order(derivative), self._combination(wavelet)
        near = np.clip(np.nan_to_num(points.ravel()), -_FAR, _FAR)
        values = self._evaluation.sample(rows_of(combination), near * scale, order) * float(scale) ** (order + 1)
        values[np.isnan(points.ravel())] = np.nan
        r = self.bank.multiplicity
        return values.reshape(points.shape if r == 1 else (*points.shape, r))

    @extra_room()
    def moment(self, n: int) -> Result:
        """Give the moment ∫xⁿ·φ(x) dx."""
        return self.moments(n)[-1]

    @extra_room()
    def moments(self, n: int) -> list[Result]:
        """Give the moments of φ of the orders 0 to n."""
        return [
            _result(moment) for moment in self._evaluation.moments(require_integer("n, the order of a moment,", n, 0))
        ]

    @overload
    def connection(self, n: int) -> dict[int, AnyNumber]: ...

    @overload
    def connection(self, n: int, second: int, third: int) -> dict[tuple[int, int], AnyNumber]: ...

    @extra_room()
    def connection(self, n: int, second: int | None = None, third: int | None = None) -> dict[Any, AnyNumber]:
        """Give the connection coefficients of two terms, or of three, for a scalar low-pass.

        Parameters
        ----------
        n : int
            The order of the derivative of φ(x).
        second, third : int, optional
            The orders b and c of the derivatives of two more factors. Give both or neither.

        Returns
        -------
        dict
            With one order, from l to ∫φ(x - l)·φ⁽ⁿ⁾(x) dx, where a complex φ(x - l) is conjugated. With three, from
            (l, m) to ∫φ⁽ⁿ⁾(x)·φ⁽ᵇ⁾(x - l)·φ⁽ᶜ⁾(x - m) dx. The keys are the shifts at which the supports overlap.

        Raises
        ------
        ImpossibleError
            If φ is not smooth enough for the integrals to exist.
        LimitError
            If they could not be shown to exist, or their system is past the limit `unknowns`.

        Examples
        --------
        >>> hat = refinable("bspline2")
        >>> hat.connection(0), hat.connection(0, 1, 0)[1, 0]
        ({-1: 1/6, 0: 2/3, 1: 1/6}, 1/3)
        """
        if second is None and third is None:
            return self._evaluation.connection(_order(n, "the order n"))
        if second is None or third is None:
            raise InputError("connection takes one order, or three, as in connection(0, 1, 0)")
        orders = _order(n, "the order n"), _order(second, "second"), _order(third, "third")
        return self._evaluation.triple_connection(orders)

    @extra_room()
    def holder(self, seconds: float = HOLDER_SECONDS) -> HolderBounds:
        """Give proven bounds on the Hölder exponent of φ, in about so many `seconds` at most.

        With SciPy they are usually less than 1e-6 apart. They are wider without it, and if the time runs out.
        """
        if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 <= seconds < 1e9:
            raise InputError(f"the time must be a number of seconds, 0 or more; it is {described(seconds)}")
        return self._evaluation.smoothness.bounds(seconds)


def _floats(x: ArrayLike) -> Array:
    try:
        points = np.asarray(x)
        if points.dtype.kind in "iufO" and not (points.dtype.kind == "O" and None in points):
            return points.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"x must be an array of real numbers; it is {described(x)}")


def _point(x: NumberLike | str) -> Fraction:
    if isinstance(x, float | list | tuple) or getattr(x, "ndim", 0) > 0:
        raise InputError(f'x must be one exact point, such as "1/3"; it is {described(x)}, and sample(x) takes floats')
    number = require_number("x", x)
    if not number.is_rational:
        raise InputError(f"the point must be rational, such as 1/3 or 0.25; it is {abbreviate(number, 60)}")
    return number.as_fraction()


def _order(derivative: int, name: str = "derivative") -> int:
    order = require_integer(name, derivative, 0)
    check_limit("unknowns", order, "a derivative of order {}")
    return order


def _result(components: Sequence[AnyNumber]) -> Result:
    return components[0] if len(components) == 1 else tuple(components)
