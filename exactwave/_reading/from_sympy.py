"""SymPy's expressions in the grammar. SymPy is imported only when one of them is given."""

from collections.abc import Iterable
from math import log10

from flint import fmpq

from numfield import InputError, Number
from numfield._internal import SymPy, abbreviate, check_limit, root_from_sympy


def check_one_symbol(values: Iterable[object]) -> None:
    """Refuse the entries of one filter if there are several SymPy symbols among them."""
    symbols = {symbol for value in values for symbol in getattr(value, "free_symbols", ())}
    if len(symbols) > 1:
        raise InputError(f"a filter has one variable, but this has {', '.join(sorted(map(str, symbols)))}")


def symbols_in(value: SymPy) -> list[str]:
    """List the names of an expression's symbols, in order."""
    return sorted(map(str, value.free_symbols))


def _variable_names(value: SymPy, dimension: int) -> dict[str, str]:
    """Name each symbol in the grammar. In several variables z1, z2, ... keep their names, and others go by order."""
    symbols, names = symbols_in(value), [f"z{axis}" for axis in range(1, dimension + 1)]
    if dimension == 1:
        check_one_symbol([value])
        return dict.fromkeys(symbols, "z")
    if {*symbols} <= {*names}:
        return dict(zip(names, names))
    if len(symbols) != dimension:
        raise InputError(
            f"the symbols must be {', '.join(names)}, or {dimension} others; they are {', '.join(symbols)}"
        )
    return dict(zip(symbols, names))


def float_digits(value: SymPy) -> int | None:
    """The significant digits of an expression's least precise `Float`; None if it has none."""
    import sympy

    return min((int(x._prec * log10(2) + 0.5) for x in value.as_expr().atoms(sympy.Float)), default=None)


def sympy_text(value: SymPy, dimension: int = 1) -> str:
    """A SymPy expression in at most so many symbols, in the grammar.

    One symbol becomes z, several become z1, z2, ..., and a `Float` the rational that it is.
    """
    import sympy

    def spell(x: SymPy) -> str:
        if x.is_Symbol or x is sympy.I:
            return names[str(x)] if x.is_Symbol else "i"
        if x.is_Float:
            check_limit("digits", abs(int(x._mpf_[2])) * 3 // 10, "a number of {} digits")
            x = sympy.Rational(x)
        if x.is_Rational:
            return f"({fmpq(int(x.p), int(x.q))})"
        if x.is_Add or x.is_Mul or x.is_Pow:
            return "(" + ("+" if x.is_Add else "*" if x.is_Mul else "^").join(map(spell, x.args)) + ")"
        if isinstance(x, sympy.CRootOf):
            return f"({Number(root_from_sympy(x))})"
        if isinstance(x, sympy.AlgebraicNumber) or x is sympy.GoldenRatio:
            return spell(x.as_expr() if isinstance(x, sympy.AlgebraicNumber) else x.rewrite(sympy.sqrt))
        raise InputError(f"{abbreviate(x, 60)} is not built from rationals, radicals and roots of polynomials")

    expression = value.as_expr() if isinstance(value, sympy.Poly) else value
    names = _variable_names(expression, dimension)
    return spell(expression)
