"""Division that keeps symmetry, and greatest common divisors."""

from __future__ import annotations

from numfield import DivisionByZeroError, InputError
from numfield._internal import abbreviate, bezout, extra_room, polygcd

from .._ring.over_field import together
from .._ring.symmetry import Symmetry
from .laurent import Laurent, LaurentSource


def mirrored(p: Laurent, kind: Symmetry) -> Laurent:
    """sign·z^power·p(1/z)."""
    return p.reflect().shift(kind.power) * kind.sign


@extra_room()
def symmetric_divmod(a: Laurent, b: Laurent) -> tuple[Laurent, Laurent]:
    """Divide one symmetric polynomial by another, keeping the symmetry.

    Parameters
    ----------
    a, b : Laurent
        The dividend and the divisor, each symmetric or antisymmetric.

    Returns
    -------
    q, r : Laurent
        With a = q·b + r, where r has a's symmetry. r is shorter than b, except that it may be as long where q is
        antisymmetric about a whole number.

    Raises
    ------
    InputError
        If either has no symmetry, or b is zero.

    Examples
    --------
    >>> symmetric_divmod(Laurent.parse("z^2 + 3*z + 3/z + z^-2"), Laurent.parse("z + 1/z"))
    (z + 3 + z^-1, -2)
    """
    a, b = Laurent(a), Laurent(b)
    if not b:
        raise DivisionByZeroError("division by the zero polynomial")
    types = a.symmetry(), b.symmetry()
    if types[0] is None or types[1] is None:
        raise InputError(f"{abbreviate(a if types[0] is None else b, 80)} has no symmetry")
    wanted = types[0] / types[1]
    full = a // b
    upper = full.section(wanted.power // 2 + 1, full.high)
    quotient = upper + mirrored(upper, wanted)
    if wanted.sign > 0 and wanted.power % 2 == 0:
        quotient += full.section(wanted.power // 2, wanted.power // 2)
    return quotient, a - quotient * b


def gcd(*polynomials: LaurentSource) -> Laurent:
    """Find the greatest common divisor of some polynomials.

    Parameters
    ----------
    *polynomials : Laurent or str
        Any number of polynomials.

    Returns
    -------
    Laurent
        The divisor, monic and with lowest power 0; zero if all are zero.

    Examples
    --------
    >>> gcd(Laurent.parse("z^2 - 2"), Laurent.parse("1 + sqrt(2)/z"))
    z + sqrt(2)
    """
    present = [p for p in map(Laurent, polynomials) if p]
    if len(present) < 2:
        return present[0].monic() if present else Laurent()
    result = present[0]
    for other in present[1:]:
        field, a, b = together(result, other)
        result = Laurent._of(field, polygcd.gcd(field, a, b))
    return result


@extra_room()
def xgcd(a: LaurentSource, b: LaurentSource) -> tuple[Laurent, Laurent, Laurent]:
    """Find the greatest common divisor of two polynomials, with the cofactors of Bézout's identity.

    Parameters
    ----------
    a, b : Laurent or str
        The two polynomials.

    Returns
    -------
    g, s, t : Laurent
        With s·a + t·b = g = gcd(a, b), and s shorter than b/g.

    Examples
    --------
    >>> xgcd(Laurent.parse("1 + z"), Laurent.parse("1 - z"))
    (1, 1/2, 1/2)
    """
    a, b = Laurent(a), Laurent(b)
    common = gcd(a, b)
    if not a or not b:
        return common, common / a if a else a, common / b if b else b
    left, right = (p._under(None) / common if common.span else p._under(None) for p in (a, b))
    field, p, q = together(left, right)
    s, t = (Laurent._of(field, parts, -rest.low) for parts, rest in zip(bezout(field, p, q), (left, right)))
    return common, _over_root(s, a), _over_root(t, b)


def _over_root(p: Laurent, other: Laurent) -> Laurent:
    """The quotient of p by the square root that another polynomial holds outside its field."""
    return p if other._radicand is None else p / Laurent(1)._under(other._radicand)
