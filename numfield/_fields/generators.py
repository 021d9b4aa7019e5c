"""The numbers that fields are built from: principal radicals, and roots of rational polynomials."""

from __future__ import annotations

from functools import lru_cache
from typing import Protocol

from flint import acb, acb_poly, arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from .._base.precision import rising_precision, working_precision
from .._base.rational import ONE, ZERO, power_part, smooth_factors


class Base(Protocol):
    """What a radical needs of the field that holds its radicand."""

    def _ball(self, poly: fmpq_poly, precision: int) -> acb: ...

    def _integral_multiplier(self, poly: fmpq_poly) -> fmpz: ...


class Generator:
    """A complex number g, with an equation over the field `base` for the algebraic integer scale·g."""

    base: Base | None  # None stands for Q
    scale: fmpz
    is_real: bool
    _key: tuple[object, ...]

    def equation(self) -> list[fmpq_poly]:
        """The coefficients, lowest first, of a monic square-free polynomial with the root scale·g."""
        raise NotImplementedError

    def ball(self, precision: int) -> acb:
        """An enclosure of g, which tightens without end as the precision rises."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Generator) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


class Radical(Generator):
    """The principal root, of prime index, of an integer or of an element of `base`.

    `axis` is the radicand's sign if it is real and 0 if not: a ball alone cannot tell on which side
    of the branch cut a negative number lies.
    """

    def __init__(self, index: int, base: Base | None, coefficients: tuple[fmpq, ...], axis: int):
        self.index = index
        self.base = base
        self.radicand = fmpq_poly(list(coefficients))
        self.axis = axis
        outside, inside = power_part(base._integral_multiplier(self.radicand) if base else fmpz(1), index)
        self.scale = outside * inside
        self.is_real = axis > 0
        self._key = (index, base, coefficients)

    def __reduce__(self) -> tuple[object, ...]:
        return Radical, (self.index, self.base, self._key[2], self.axis)

    @property
    def square(self) -> fmpz | None:
        """The integer of which this is the square root, if there is one."""
        return self.radicand[0].p if self.index == 2 and self.base is None else None

    def equation(self) -> list[fmpq_poly]:
        return [-self.radicand * self.scale**self.index, *[ZERO] * (self.index - 1), ONE]

    def ball(self, precision: int) -> acb:
        with working_precision(precision + 16):
            value = acb(self.radicand[0]) if self.base is None else self.base._ball(self.radicand, precision + 16)
            if self.axis == 0:
                return value.root(self.index)
            size = acb(abs(value.real).root(self.index))
            if self.axis > 0:
                return size
            sine, cosine = arb.sin_cos_pi_fmpq(fmpq(1, self.index))
            return size * acb(cosine, sine)


@lru_cache(maxsize=256)
def isolated_roots(coefficients: tuple[fmpz, ...]) -> list[acb]:
    """Disjoint balls round the roots of a square-free polynomial; real roots have no imaginary part."""
    with working_precision(64):
        return [root for root, _ in fmpz_poly(list(coefficients)).complex_roots()]


def refine_root(poly: fmpz_poly, root: acb, precision: int) -> acb:
    """Tighten a ball that isolates a root of a square-free polynomial."""
    if root.rel_accuracy_bits() >= precision:
        return root
    guard = 64 + poly.degree() * 2
    for attempt in range(4):
        with working_precision(precision + (guard << 2 * attempt)):
            function = acb_poly(poly)
            slope = function.derivative()
            point = root.mid()
            for _ in range(precision.bit_length() + 4):
                step = function(point) / slope(point)
                if not step.is_finite() or step.abs_upper() < point.abs_lower() * arb(2) ** -(precision + 16):
                    break
                point = (point - step).mid()
            else:
                continue
            # Some root lies within degree·|f/f'| of any point; inside the isolating ball, it is ours.
            radius = arb(0, step.abs_upper() * poly.degree())
            parts = (point.real + radius, point.imag + radius)
            tight = acb(*parts)
            others = [other for other in isolated_roots(tuple(poly.coeffs())) if not other.overlaps(root)]
            if step.is_finite() and len(others) == poly.degree() - 1 and not any(map(tight.overlaps, others)):
                return acb(parts[0]) if root.imag.is_zero() else tight
    with working_precision(precision):
        near = [other for other, _ in poly.complex_roots() if other.overlaps(root)]
    return near[0] if len(near) == 1 else refine_root(poly, root, 2 * precision)


class Root(Generator):
    """A root of an irreducible integer polynomial, by its place among `isolated_roots`."""

    def __init__(self, coefficients: tuple[fmpz, ...], place: int):
        self.coefficients = coefficients
        self.poly = fmpz_poly(list(coefficients))
        self.place = place
        self.base = None
        self.scale = integral_scale(coefficients)
        self._key = (coefficients, place)
        self._best = self.siblings[place]
        self.is_real = self._best.imag.is_zero()

    def __reduce__(self) -> tuple[object, ...]:
        return Root, self._key

    @property
    def siblings(self) -> list[acb]:
        """Isolating balls of all the polynomial's roots."""
        return isolated_roots(self.coefficients)

    def conjugate(self) -> Root:
        """The complex conjugate root."""
        for precision in rising_precision(64):
            mirror = self.ball(precision).conjugate(exact=True)
            places = [place for place, root in enumerate(self.siblings) if root.overlaps(mirror)]
            if len(places) == 1:
                return Root(self.coefficients, places[0])
        raise AssertionError("the precisions do not run out")

    def equation(self) -> list[fmpq_poly]:
        degree = self.poly.degree()
        lead = self.poly[degree]
        return [fmpq_poly([self.poly[k] * self.scale ** (degree - k)], lead) for k in range(degree + 1)]

    def ball(self, precision: int) -> acb:
        best = self._best = refine_root(self.poly, self._best, precision)
        return best  # another thread may already have stored a wider one


def integral_scale(coefficients: tuple[fmpz, ...]) -> fmpz:
    """A small integer whose product with a root of the polynomial is an algebraic integer."""
    *lower, lead = coefficients
    denominators = [fmpq(coefficient, lead).q for coefficient in reversed(lower)]
    scale = lead
    for factor, exponent in smooth_factors(lead):
        for _ in range(exponent):
            smaller = scale // factor
            if any(smaller**k % denominator for k, denominator in enumerate(denominators, 1)):
                break
            scale = smaller
    return scale
