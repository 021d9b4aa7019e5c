"""Square-free and full factorisation."""

from dataclasses import dataclass

from numfield import InputError, NumberField, _polyfactor, field_of
from numfield._errors import certify
from numfield._poly import Parts

from ._laurent import Laurent, build
from ._smallest import smallest


@dataclass(frozen=True)
class Factorisation:
    """unit · Π factor^multiplicity, where the unit is a monomial and the factors are monic with lowest power 0.

    >>> Laurent.parse("2*z - 4/z").factor(field_of("sqrt(2)"))
    Factorisation(unit=2*z^-1, factors=((z - sqrt(2), 1), (z + sqrt(2), 1)))
    """

    unit: Laurent
    factors: tuple[tuple[Laurent, int], ...]

    def expand(self) -> Laurent:
        """The product."""
        product = Laurent(1)
        for factor, multiplicity in self.factors:
            product *= factor**multiplicity
        return product * self.unit


def squarefree(p: Laurent) -> Factorisation:
    """Coprime square-free factors, one for each multiplicity."""
    _require_nonzero(p)
    return _checked(p, p._field, _polyfactor.squarefree(p._field, p._parts))


def factor(p: Laurent, field: NumberField | None) -> Factorisation:
    """Irreducible factors."""
    _require_nonzero(p)
    plain = smallest(p._plain())
    return factor_over(plain, plain._field if field is None else field_of(plain._field, field))


def factor_over(p: Laurent, field: NumberField) -> Factorisation:
    """Irreducible factors over a field that holds the polynomial's own, its square root aside."""
    return _checked(p, field, _polyfactor.factor(field, p._over(field)._parts))


def _require_nonzero(p: Laurent) -> None:
    if not p:
        raise InputError("the zero polynomial has no factorisation")


def _checked(p: Laurent, field: NumberField, pieces: list[tuple[Parts, int]]) -> Factorisation:
    factors = [(build(field, parts), multiplicity) for parts, multiplicity in pieces]
    factors.sort(key=lambda pair: (pair[0].span, pair[1], [part.coeffs() for part in pair[0]._parts[::-1]]))
    result = Factorisation(p.section(p.high, p.high).shift(-p.span), tuple(factors))
    certify(result.expand() == p, "the factors multiply back")
    return result
