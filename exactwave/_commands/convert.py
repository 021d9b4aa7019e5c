"""To and from NumPy, PyWavelets, SymPy and gmpy2. Each library is imported when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast, overload

from flint import fmpq

from filterbank import EnclosedFilter, EnclosedMatrix, FilterBank
from filterbank._internal import AnyFilter, dimension_of, tap_array
from laurent import Laurent, LaurentMatrix, MultiLaurent
from laurent._internal import LaurentSource, variables_in
from numfield import InputError, Number
from numfield._internal import (
    Array,
    NumberLike,
    SymPy,
    check_limit,
    described,
    extra_room,
    import_on_demand,
    number_to_sympy,
    optional,
    require_flags,
    require_integer,
    require_number,
)

from .._catalogue.names import pywavelets_names
from .._catalogue.needs import Need
from .._reading.from_sympy import check_one_symbol, symbols_in, sympy_text
from .banks import bank_for, bank_for_pywavelets, opened

if not import_on_demand(globals()):
    from .._reading.kinds import Source

if TYPE_CHECKING:
    from gmpy2 import mpc, mpfr, mpq
    from pywt import Wavelet
else:
    mpc = mpfr = mpq = Wavelet = Any


@overload
def to_numpy(value: AnyFilter | MultiLaurent) -> Array: ...  # type: ignore[overload-overlap]


@overload
def to_numpy(value: Source, *, dual: bool = ...) -> tuple[Array, ...]: ...


@extra_room()
def to_numpy(value: AnyFilter | Source, *, dual: bool = False) -> Array | tuple[Array, ...]:
    """Give the taps of a filter, or of each filter of a bank, as arrays of correctly rounded floats.

    An array runs from its filter's lowest power, `support[0]`. A low-pass sums to 1; a bank's `dec_lo` and the rest
    are at PyWavelets' scale and in its layout.

    Parameters
    ----------
    value : filter or Source
        One filter of any tier; or a bank, a family's name or any other source.
    dual : bool
        Take a bank's analysis filters, in place of its primal ones.

    Returns
    -------
    numpy.ndarray, or a tuple of them
        An array for a filter, and a tuple for a bank, low-pass first. A matrix filter has the shape (taps, r, r).
        A filter in several variables has an axis for each, from its `low` on.

    Raises
    ------
    InputError
        If the source cannot be read.

    Examples
    --------
    >>> to_numpy("haar")
    (array([0.5, 0.5]), array([ 0.5, -0.5]))
    >>> to_numpy(Laurent("1 + z^2/4"))
    array([1.  , 0.  , 0.25])
    """
    require_flags(dual=dual)
    if isinstance(value, AnyFilter | MultiLaurent):
        if dual:
            raise InputError("dual=True is for a bank, and this is one filter")
        return tap_array(value)
    bank = bank_for(value, Need.DIGITS)
    return tuple(map(tap_array, bank.analysis if dual else bank.primal))


@extra_room()
def to_pywt(source: Source) -> Wavelet:
    """Make a `pywt.Wavelet` of a real two-band bank, with correctly rounded floats.

    Parameters
    ----------
    source : Source
        A bank, a family's name or any other source. A low-pass alone is completed first.

    Returns
    -------
    pywt.Wavelet
        Its flags `orthogonal` and `biorthogonal` are set only where the bank is proven to reconstruct.

    Raises
    ------
    InputError
        If the bank is complex, or has other than two scalar filters with dilation 2.
    MissingExtraError
        If PyWavelets is not installed.

    Examples
    --------
    >>> wavelet = to_pywt("cdf53")
    >>> wavelet.dec_len, wavelet.biorthogonal, wavelet.orthogonal
    (6, True, False)
    """
    pywt = optional("pywt", "pywt")
    with opened(source, Need.DIGITS) as value:
        bank = bank_for_pywavelets(value)
    wavelet = pywt.Wavelet(bank.name or "exactwave", filter_bank=bank.filter_bank)
    wavelet.biorthogonal = bool(bank.certificate.perfect_reconstruction)
    wavelet.orthogonal = wavelet.biorthogonal and bank.dual is None
    return wavelet


def wavelist() -> list[str]:
    """List PyWavelets' names of discrete wavelets, each of which `family` takes. `families` describes all the others.

    Returns
    -------
    list of str
        All of PyWavelets' but dmey, which is no exact bank.

    Examples
    --------
    >>> "sym8" in wavelist()
    True
    """
    return list(pywavelets_names())


def to_gmpy2(value: NumberLike | str, precision: int | None = None) -> mpq | mpfr | mpc:
    """Convert an exact number to gmpy2: a rational exactly, or any number correctly rounded.

    Parameters
    ----------
    value : Number, int, Fraction or str
        The number.
    precision : int, optional
        The bits to round to. Without it the number must be rational.

    Returns
    -------
    gmpy2.mpq, gmpy2.mpfr or gmpy2.mpc
        An `mpq` if there is no precision.

    Raises
    ------
    InputError
        If the value is no number, or is irrational and has no precision.

    Examples
    --------
    >>> to_gmpy2("1/3"), to_gmpy2("sqrt(2)", 20)
    (mpq(1,3), mpfr('1.4142132',20))
    """
    import gmpy2

    number = require_number("value", value)
    if precision is None:
        return gmpy2.mpq(number.as_fraction())
    bits = require_integer("precision", precision, 2)
    check_limit("digits", bits * 3 // 10, "a precision of {} digits")

    def nearest(rational: fmpq) -> mpfr:
        return gmpy2.mpfr(gmpy2.mpq(int(rational.p), int(rational.q)))

    with gmpy2.context(precision=bits):  # the caller's has its own range, rounding and flags
        real = number._round(nearest, bits + 32)
        return real if number.is_real else gmpy2.mpc(real, number._round(nearest, bits + 32, imaginary=True))


def to_sympy(value: LaurentSource | LaurentMatrix | MultiLaurent) -> SymPy:
    """Convert a number, a polynomial or a matrix of them to SymPy, exactly.

    Parameters
    ----------
    value : Number, Laurent, LaurentMatrix, MultiLaurent or str
        What to convert. Of a bank, take one filter at a time.

    Returns
    -------
    sympy.Expr or sympy.Matrix
        A polynomial is in the symbol z, or in z1, z2, ...

    Raises
    ------
    InputError
        If the value is none of those.

    Examples
    --------
    >>> to_sympy(Laurent.parse("sqrt(2)*(1 + i/z)"))
    sqrt(2)*(1 + I/z)
    """
    import sympy

    if isinstance(value, FilterBank | EnclosedFilter | EnclosedMatrix):
        raise InputError(f"value must be one exact filter, such as an exact bank's lowpass; it is {described(value)}")
    if not isinstance(value, Laurent | LaurentMatrix | MultiLaurent | Iterable):
        value = require_number("value", value)
    if isinstance(value, LaurentMatrix):
        return sympy.Matrix([[to_sympy(entry) for entry in row] for row in value.rows])
    if dimension_of(value) > 1:
        radicand, q = MultiLaurent(cast(MultiLaurent | str, value))._split_root()
        symbols = sympy.symbols(f"z1:{q.dimension + 1}")
        terms = (sympy.Mul(number_to_sympy(c), *map(pow, symbols, point)) for point, c in q.terms().items())
        return sympy.sqrt(number_to_sympy(radicand)) * sympy.Add(*terms)
    p = Laurent(cast(LaurentSource, value))
    body = sympy.Add(*(number_to_sympy(c) * sympy.Symbol("z") ** k for k, c in p._under(None).terms().items()))
    return body if p._radicand is None else sympy.sqrt(number_to_sympy(p._radicand)) * body


def from_sympy(value: SymPy) -> Number | Laurent | LaurentMatrix | MultiLaurent:
    """Convert an algebraic number, a Laurent polynomial or a matrix of them from SymPy, exactly.

    Parameters
    ----------
    value : sympy.Expr or sympy.Matrix
        An expression in at most one symbol, which stands for z; or in several, named z1, z2, ...

    Returns
    -------
    Number, Laurent, LaurentMatrix or MultiLaurent
        A `Number` if the expression has no symbol.

    Raises
    ------
    InputError
        If the expression has several symbols of other names, or is not algebraic.

    Examples
    --------
    >>> import sympy
    >>> from_sympy((1 + sympy.Symbol("x")) ** 2 / 4)
    (z^2 + 2*z + 1)/4
    """
    if getattr(value, "is_Matrix", False):
        check_one_symbol(value)
        return LaurentMatrix([[sympy_text(entry) for entry in row] for row in value.tolist()])
    if not hasattr(value, "free_symbols"):
        raise InputError(f"value must be a SymPy expression or matrix; it is {described(value)}")
    if len(symbols := symbols_in(value)) > 1 and (count := variables_in(" ".join(symbols))):
        return MultiLaurent(sympy_text(value, max(count, 2)), dimension=max(count, 2))
    return (Laurent if value.free_symbols else Number)(sympy_text(value))
