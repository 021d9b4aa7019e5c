"""To and from PyWavelets, SymPy, NumPy and gmpy2. Each library is imported when it is first needed."""

from collections.abc import Callable
from functools import cache
from typing import Any

from flint import fmpq

from filterbank._decimals import floats
from laurent import Laurent, LaurentMatrix
from numfield import QQ, InputError, Number
from numfield._errors import abbreviate, optional, require_integer
from numfield._generators import Generator, Radical
from numfield._number import element
from numfield._printing import Printer

from ._commands import READABLE_DEGREE, whole_bank
from ._show import padded_lists
from ._sources import read_source


def to_pywt(source: Any) -> Any:
    """A real two-band bank as a `pywt.Wavelet`, with correctly rounded floats."""
    pywt = optional("pywt", "pywt")
    bank = whole_bank(read_source(source), READABLE_DEGREE)
    lists = padded_lists(bank, lambda value: floats(value, radicand=2), 0.0)
    wavelet = pywt.Wavelet(bank.name or "exactwave", filter_bank=list(lists.values()))
    wavelet.biorthogonal = bool(bank.certificate.perfect_reconstruction)
    wavelet.orthogonal = wavelet.biorthogonal and bank.dual is None
    return wavelet


def to_numpy(value: Any) -> Any:
    """A filter's taps from its lowest power on, correctly rounded; of shape (taps, rows, columns) for a matrix."""
    np = optional("numpy", "numpy")
    if not isinstance(value, LaurentMatrix):
        return np.array(floats(value))
    low, high = value.support or (0, -1)
    tables = [[dict(enumerate(floats(entry), entry.low)) for entry in row] for row in value.rows]
    return np.array([[[table.get(k, 0.0) for table in row] for row in tables] for k in range(low, high + 1)])


def to_gmpy2(value: Any, precision: int | None = None) -> Any:
    """A rational as an `mpq`; or, given a precision in bits, any number as a correctly rounded `mpfr` or `mpc`."""
    import gmpy2

    number = Number(value)
    if precision is None:
        return gmpy2.mpq(number.as_fraction())
    bits = require_integer("the precision", precision, 2)

    def nearest(rational: fmpq) -> Any:
        return gmpy2.mpfr(gmpy2.mpq(int(rational.p), int(rational.q)), bits, gmpy2.context())

    real = number._round(nearest, bits + 32)
    return real if number.is_real else gmpy2.mpc(real, number._round(nearest, bits + 32, imaginary=True), bits)


def to_sympy(value: Any) -> Any:
    """A number, a polynomial (in the symbol z) or a matrix as a SymPy expression or matrix.

    >>> to_sympy(Laurent.parse("sqrt(2)*(1 + i/z)"))
    sqrt(2)*(1 + I/z)
    """
    import sympy

    @cache
    def generator(step: Generator) -> Any:
        if isinstance(step, Radical):
            return sympy.Pow(number(element(step.base or QQ, step.radicand)), sympy.Rational(1, step.index))
        return _root_of(step)

    def number(x: Number) -> Any:
        field = x._field
        terms = zip(field._coordinates([x._poly]).entries(), field._monomial_scales, field._monomials)
        return sympy.Add(
            *(
                sympy.Mul(
                    sympy.Rational(int(c.p * scale), int(c.q)),
                    *(generator(g) ** k for g, k in zip(field._tower, powers) if k),
                )
                for c, scale, powers in terms
                if c
            )
        )

    if isinstance(value, LaurentMatrix):
        return sympy.Matrix([[to_sympy(entry) for entry in row] for row in value.rows])
    p = Laurent(value)
    body = sympy.Add(*(number(c) * sympy.Symbol("z") ** k for k, c in p._under(None).terms().items()))
    return body if p._radicand is None else sympy.sqrt(number(p._radicand)) * body


def _root_of(step: Any) -> Any:
    """SymPy's `CRootOf` for a root, told from the others by an enclosure."""
    import sympy

    poly = sympy.Poly([int(c) for c in reversed(step.poly.coeffs())], sympy.Symbol("x"))
    ours = Number._of_generator(step)
    roots = poly.real_roots(radicals=False) if step.is_real else poly.all_roots(radicals=False)
    return next(root for root in roots if Number(sympy_text(root)) == ours)


def sympy_text(value: Any) -> str:
    """A SymPy expression in at most one symbol, in the grammar. The symbol becomes z."""
    import sympy

    expression = value.as_expr() if isinstance(value, sympy.Poly) else value
    if len(expression.free_symbols) > 1:
        raise InputError(
            f"a filter has one variable, but this has {', '.join(sorted(map(str, expression.free_symbols)))}"
        )

    def joined(separator: str, spell: Callable[[Any], str], parts: Any) -> str:
        return "(" + separator.join(map(spell, parts)) + ")"

    def spell(x: Any) -> str:
        if x.is_Symbol or x is sympy.I:
            return "z" if x.is_Symbol else "i"
        if x.is_Rational or x.is_Float:
            return f"({fmpq(int(x.p), int(x.q)) if x.is_Rational else x})"
        if x.is_Add or x.is_Mul or x.is_Pow:
            return joined("+" if x.is_Add else "*" if x.is_Mul else "^", spell, x.args)
        if isinstance(x, sympy.CRootOf):
            terms = "+".join(f"{spell(c)}*x^{k}" for (k,), c in x.poly.terms())
            real, imaginary = x.eval_approx(30 + 2 * x.poly.degree()).as_real_imag()
            return Printer().polynomial_root(
                terms, f"{spell(sympy.Rational(real))}+{spell(sympy.Rational(imaginary))}*i"
            )
        if isinstance(x, sympy.AlgebraicNumber) or x is sympy.GoldenRatio:
            return spell(x.as_expr() if isinstance(x, sympy.AlgebraicNumber) else x.rewrite(sympy.sqrt))
        raise InputError(f"{abbreviate(x, 60)} is not built from rationals, radicals and roots of polynomials")

    return spell(expression)


def from_sympy(value: Any) -> Any:
    """A SymPy number as a `Number`, an expression in one symbol as a `Laurent`, a matrix as a `LaurentMatrix`."""
    if getattr(value, "is_Matrix", False):
        return LaurentMatrix([[sympy_text(entry) for entry in row] for row in value.tolist()])
    if not hasattr(value, "free_symbols"):
        raise InputError(f"a SymPy expression is needed, not a {type(value).__name__}")
    return (Laurent if value.free_symbols else Number)(sympy_text(value))
