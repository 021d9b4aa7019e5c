"""Number fields Q(θ) inside the complex numbers, and the linear maps between them.

θ is an algebraic integer. An element is an `fmpq_poly` in θ of less than the field's degree. Every field
but Q is its `parent` with one generator g adjoined, and θ = scale·g + twist·θ_parent. Arithmetic uses
the powers of θ; people are shown the tower basis, the products of powers of the generators.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from flint import acb, acb_poly, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly

from .._base.precision import cached_property, rising_precision, working_precision
from .._base.rational import ONE, ZERO, X, common_denominator
from . import large
from .generators import Generator, Radical, isolated_roots, refine_root
from .inverses import quartic_inverse, solved_quotient
from .linear import LinearMap, padded

_LONG_BITS = 1000  # from which a remainder at degree 32 repays splitting into even and odd powers
_SHORT_BITS = 100  # of a divisor, below which no other form of it is sought
_MINUS_X = fmpz_poly([0, -1])


def _halves(poly: fmpq_poly) -> tuple[fmpq_poly, fmpq_poly]:
    """(e, o) with poly(x) = e(x²) + x·o(x²)."""
    coefficients, denominator = poly.numer().coeffs(), poly.denom()
    return fmpq_poly(fmpz_poly(coefficients[::2]), denominator), fmpq_poly(fmpz_poly(coefficients[1::2]), denominator)


def _of_halves(even: fmpq_poly, odd: fmpq_poly) -> fmpq_poly:
    first, second = (fmpq_poly(half.numer().inflate(2), half.denom()) for half in (even, odd))
    return first + second.left_shift(1)


def _sparse_product(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    first, second, p, q = a.coeffs(), b.coeffs(), a.degree() % 2, b.degree() % 2
    if any(first[1 - p :: 2]) or any(second[1 - q :: 2]):
        return a * b
    return (fmpz_poly(first[p::2]) * fmpz_poly(second[q::2])).inflate(2).left_shift(p + q)


def _primitive(poly: fmpq_poly) -> tuple[fmpq_poly, fmpq]:
    common = poly.numer().content() or fmpz(1)
    return poly / common, fmpq(common)


class Field:
    """The representation of a number field. Two are equal only if they are one object, and so have the same θ."""

    def __init__(
        self,
        modulus: fmpz_poly,
        parent: Field | None = None,
        generator: Generator | None = None,
        relation: Sequence[fmpq_poly] = (),
        twist: int = 0,
    ):
        self.degree: int = modulus.degree()
        self._integer_modulus = modulus
        self._modulus = fmpq_poly(modulus)
        self._parent = parent
        self._tower: tuple[Generator, ...] = (*parent._tower, generator) if parent and generator else ()
        self._relation = relation  # the minimal polynomial of scale·g over the parent
        self._twist = twist
        self._parent_image = ZERO  # θ_parent in this field; `adjoin` sets it
        self.is_real: bool = all(step.is_real for step in self._tower)
        self._theta: tuple[int, acb] = (0, acb(0))
        self._all_thetas: tuple[int, list[acb]] = (0, [])
        self._ancestors: dict[int, Embedding] = {}
        self._cache: dict[str, Any] = {}

    @property
    def _has_cheap_subfields(self) -> bool:
        """False where finding a subfield takes long and would give no radicals to show for it."""
        return self.degree <= 16 or all(isinstance(step, Radical) for step in self._tower)

    @cached_property
    def _squares(self) -> list[fmpz]:
        """The radicands, if every generator is the square root of an integer; else nothing."""
        squares = [step.square for step in self._tower if isinstance(step, Radical) and step.square is not None]
        return squares if len(squares) == len(self._tower) else []

    @cached_property
    def _half(self) -> Field | None:
        """Q(θ²), for arithmetic only, if it is a proper subfield and large. Spectral factors have such fields.

        It pays for quotients from degree 8, and for products from 32.
        """
        coefficients = self._integer_modulus.coeffs()
        return Field(fmpz_poly(coefficients[::2])) if self.degree >= 8 and not any(coefficients[1::2]) else None

    def _reduce(self, poly: fmpq_poly) -> fmpq_poly:
        if self.degree <= 8:
            return poly % self._modulus
        return fmpq_poly(self._remainder(poly.numer()), poly.denom())

    def _remainder(self, poly: fmpz_poly) -> fmpz_poly:
        is_small = self.degree < 32 or (self.degree == 32 and poly.height_bits() < _LONG_BITS)
        if is_small or self._half is None or poly.degree() < self.degree:
            return poly % self._integer_modulus
        coefficients = poly.coeffs()
        even, odd = (self._half._remainder(fmpz_poly(coefficients[k::2])).inflate(2) for k in (0, 1))
        return even + odd.left_shift(1)

    def _multiply(self, a: fmpq_poly, b: fmpq_poly) -> fmpq_poly:
        if self.degree <= 8 or (self.degree == 32 and self._squares):  # short integers, not worth copying
            return a * b % self._modulus
        if self.degree < 32:
            return fmpq_poly(a.numer() * b.numer() % self._integer_modulus, a.denom() * b.denom())
        return fmpq_poly(self._sum_of_products([(a.numer(), b.numer())]), a.denom() * b.denom())

    def _sum_of_products(self, pairs: Iterable[tuple[fmpz_poly, fmpz_poly]]) -> fmpz_poly:
        """Σ a·b in Z[θ], with one reduction. Factors with only even or only odd powers shed their zeros first."""
        total = fmpz_poly()
        for a, b in pairs:
            total += _sparse_product(a, b) if self.degree >= 64 and self._half else a * b
        return self._remainder(total)

    def _divide(self, top: fmpq_poly, bottom: fmpq_poly) -> fmpq_poly:
        if bottom.degree() == 0:
            return top / bottom[0]
        if self.degree in (2, 4) or (self.degree == 8 and self._half):
            numerator, denominator = self._inverse_by_formula(bottom.numer())
            scale = bottom.denom()
            inverse = fmpq_poly(numerator if scale == 1 else numerator * scale, denominator)
            return inverse if top.is_one() else top * inverse % self._modulus
        if self._half:
            return self._divide_in_half(self._half, top, bottom)
        (top, top_content), (bottom, bottom_content) = _primitive(top), _primitive(bottom)
        return self._shortened_quotient(top, bottom) * (top_content / bottom_content)

    def _shortened_quotient(self, top: fmpq_poly, bottom: fmpq_poly) -> fmpq_poly:
        """A quotient, found as m'(θ) times it from the divisor times m'(θ), where those are far shorter.

        Coordinates on the powers of θ carry the index of Z[θ], which the derivative of θ's polynomial clears.
        """
        modulus, bits = self._integer_modulus, bottom.numer().height_bits()
        if self.degree >= 16 and bits > 2 * modulus.height_bits() + _SHORT_BITS:
            slope = self._modulus.derivative()
            divisor, size = _primitive(self._multiply(bottom, slope))
            if divisor.numer().height_bits() < bits - modulus.height_bits():
                dividend, own = _primitive(self._multiply(self._multiply(top, slope), slope))
                return self._multiply(self._quotient(dividend, divisor), self._inverse_slope) * (own / size)
        return self._quotient(top, bottom)

    @cached_property
    def _inverse_slope(self) -> fmpq_poly:
        return self._quotient(ONE, self._modulus.derivative())

    def _quotient(self, top: fmpq_poly, bottom: fmpq_poly) -> fmpq_poly:
        if self.degree > 64 and self._integer_modulus.height_bits() > 200:
            return large.quotient(top, bottom, self._integer_modulus)
        return solved_quotient(top.numer(), bottom.numer(), self._integer_modulus) * fmpq(bottom.denom(), top.denom())

    def _divide_in_half(self, half: Field, top: fmpq_poly, bottom: fmpq_poly) -> fmpq_poly:
        """A quotient by way of Q(θ²), which holds the divisor's product with its image under θ → -θ."""
        even, odd = _halves(bottom)
        if odd:
            mirrored = fmpq_poly(bottom.numer()(_MINUS_X), bottom.denom())
            top = mirrored if top.is_one() else self._multiply(top, mirrored)
            even = half._reduce(even * even - (odd * odd).left_shift(1))
        first, second = _halves(top)
        if first and second:
            return self._multiply(top, _of_halves(half._divide(ONE, even), ZERO))
        return _of_halves(*(part and half._divide(part, even) for part in (first, second)))

    def _inverse_by_formula(self, element: fmpz_poly) -> tuple[fmpz_poly, int | fmpz]:
        """An inverse's numerator and denominator: at degree 2 or 4, or at degree 8 by way of Q(θ²)."""
        if self.degree == 2:
            a, b = element[0], element[1]  # every quadratic field is built as θ² = -m(0)
            return fmpz_poly([a, -b]), a * a + b * b * self._lower_coefficients[0]
        if self._half is None:
            return quartic_inverse(element, self._lower_coefficients)
        mirrored = element(_MINUS_X)
        norm = (element * mirrored).deflate(2) % self._half._integer_modulus
        numerator, denominator = quartic_inverse(norm, self._half._lower_coefficients)
        return numerator.inflate(2) * mirrored % self._integer_modulus, denominator

    @cached_property
    def _lower_coefficients(self) -> list[int]:
        return [int(c) for c in self._integer_modulus.coeffs()[:-1]]

    def _multiples(self, vector: Sequence[fmpz_poly]) -> list[list[fmpz]]:
        """The coordinates of θ^k times a vector, for each k: rows whose span over Q is the vector's over the field."""
        rows = []
        for _ in range(self.degree):
            rows.append([c for entry in vector for c in padded(entry, self.degree)])
            vector = [entry.left_shift(1) % self._integer_modulus for entry in vector]
        return rows

    def _trace(self, poly: fmpq_poly) -> fmpq:
        # Euler: the trace of a is the coefficient of θ^(n-1) in a·m'(θ).
        return self._reduce(poly * self._modulus.derivative())[self.degree - 1]

    def _theta_ball(self, precision: int) -> acb:
        known, value = self._theta  # read once, since another thread may replace it
        if known < precision and self._parent is not None:
            generator = self._tower[-1]
            with working_precision(precision):
                value = generator.ball(precision) * generator.scale
                if self._twist:
                    value += self._parent._theta_ball(precision) * self._twist
            self._theta = (precision, value)
        return value

    def _ball(self, poly: fmpq_poly, precision: int) -> acb:
        """An enclosure of an element, to a relative accuracy of so many bits."""
        if poly.is_zero():
            return acb(0)
        for working in rising_precision(precision + 32):
            with working_precision(working):
                value = acb_poly(poly.numer())(self._theta_ball(working)) / poly.denom()
            if value.rel_accuracy_bits() >= precision:
                return value
        raise AssertionError("the precisions do not run out")

    def _theta_conjugates(self, precision: int) -> list[acb]:
        """Enclosures of θ under every embedding of the field."""
        if self._parent is None:
            return [acb(0)]
        accuracy, known = self._all_thetas
        if accuracy >= precision:
            return known
        if len(self._relation) == 3:
            values = []
            with working_precision(precision):
                constant, linear = (acb_poly(poly) for poly in self._relation[:2])
                for below in self._parent._theta_conjugates(precision):
                    half = linear(below) / -2
                    square = half * half - constant(below)
                    root = square.sqrt() if square.real.mid() >= 0 else (-square).sqrt() * acb(0, 1)
                    values += [half + sign * root + self._twist * below for sign in (1, -1)]
        else:
            known = known or isolated_roots(tuple(self._integer_modulus.coeffs()))
            values = [refine_root(self._integer_modulus, root, precision) for root in known]
        self._all_thetas = (precision, values)
        return values

    def _from_ancestor(self, ancestor: Field) -> Embedding:
        """The inclusion of a field that this one was built on."""
        if id(ancestor) not in self._ancestors:
            if ancestor is self or self._parent is None:
                image = X
            elif ancestor is self._parent:
                image = self._parent_image
            else:
                image = self._from_ancestor(self._parent)(self._parent._from_ancestor(ancestor).image)
            self._ancestors[id(ancestor)] = Embedding(ancestor, self, image)
        return self._ancestors[id(ancestor)]

    @cached_property
    def _reduction_rule(self) -> list[tuple[int, fmpz]]:
        """θ^n = -Σ c·θ^(n + offset), as pairs (offset, c)."""
        return [(k - self.degree, c) for k, c in enumerate(self._integer_modulus.coeffs()[:-1]) if c]

    @cached_property
    def _growth_bits(self) -> int:
        """The coordinates of a product are below 2^this times the largest of each factor's."""
        powers = (fmpz_poly([1]).left_shift(k) % self._integer_modulus for k in range(2 * self.degree - 1))
        return max(power.height_bits() for power in powers) + 2 * self.degree.bit_length()

    @cached_property
    def _monomials(self) -> list[tuple[int, ...]]:
        """The tower basis, as the exponents of the generators."""
        if self._parent is None:
            return [()]
        return [(*low, k) for k in range(len(self._relation) - 1) for low in self._parent._monomials]

    @cached_property
    def _monomial_scales(self) -> list[fmpz]:
        """What makes each member of the tower basis an algebraic integer."""
        if self._parent is None:
            return [fmpz(1)]
        scale = self._tower[-1].scale
        return [low * scale**k for k in range(len(self._relation) - 1) for low in self._parent._monomial_scales]

    @cached_property
    def _tower_matrix(self) -> fmpq_mat:
        """Row k holds θ^k in the integral tower basis. For fields of two steps or more."""
        parent = self._parent
        assert parent is not None
        power = [ONE] + [ZERO] * (len(self._relation) - 2)
        rows: list[fmpq_poly] = []
        for _ in range(self.degree):
            rows += power
            power = [
                parent._reduce(lower + same * X * self._twist - power[-1] * coefficient)
                for lower, same, coefficient in zip([ZERO, *power], power, self._relation)
            ]
        return fmpq_mat(self.degree, self.degree, parent._coordinates(rows).entries())

    def _coordinates(self, polys: Sequence[fmpq_poly]) -> fmpq_mat:
        """A row for each element: its coordinates in the integral tower basis."""
        rows = fmpq_mat(len(polys), self.degree, [c for poly in polys for c in padded(poly, self.degree)])
        return rows if len(self._tower) < 2 else rows * self._tower_matrix

    def _integral_multiplier(self, poly: fmpq_poly) -> fmpz:
        """A positive integer whose product with the element is an algebraic integer."""
        if len(self._tower) < 2 or poly.denom() == 1:
            return poly.denom()
        return poly.denom().gcd(self._coordinates([poly]).numer_denom()[1])


Q = Field(fmpz_poly([0, 1]))


def base_of(generator: Generator) -> Field:
    """The field that a generator's equation is over."""
    return generator.base if isinstance(generator.base, Field) else Q


class Embedding:
    """The Q-linear ring map from one field into another that sends θ to `image`."""

    def __init__(self, source: Field, target: Field, image: fmpq_poly):
        self.source = source
        self.target = target
        self.image = image
        self.is_identity = source is target and image == X

    @cached_property
    def powers(self) -> list[fmpq_poly]:
        """The images of the source's basis."""
        powers = [ONE]
        for _ in range(self.source.degree - 1):
            powers.append(self.target._reduce(powers[-1] * self.image))
        return powers

    @cached_property
    def matrix(self) -> fmpq_mat:
        """Row k holds the image of θ^k."""
        return fmpq_mat([padded(power, self.target.degree) for power in self.powers])

    @cached_property
    def on_parts(self) -> LinearMap:
        """The map on the coordinates of polynomials."""
        return LinearMap(self.matrix)

    @cached_property
    def _integer_powers(self) -> tuple[list[fmpz_poly], fmpz]:
        denominator = common_denominator(self.powers)
        return [(power * denominator).numer() for power in self.powers], denominator

    def __call__(self, poly: fmpq_poly) -> fmpq_poly:
        if self.is_identity or poly.degree() < 1:
            return poly
        if poly.degree() == 1:
            return self.image * poly[1] + poly[0]
        powers, denominator = self._integer_powers
        total = fmpz_poly()
        for coefficient, power in zip(poly.numer().coeffs(), powers):
            if coefficient:
                total += power * coefficient
        return fmpq_poly(total, denominator * poly.denom())

    @cached_property
    def _left_inverse(self) -> tuple[list[int], fmpq_mat]:
        reduced = self.matrix.rref()[0].tolist()
        pivots = [next(k for k, entry in enumerate(row) if entry) for row in reduced]
        return pivots, fmpq_mat([[power[k] for k in pivots] for power in self.powers]).inv()

    def preimage(self, poly: fmpq_poly) -> fmpq_poly | None:
        """The element that is sent to `poly`, or None."""
        if self.is_identity or poly.degree() < 1:
            return poly
        pivots, inverse = self._left_inverse
        candidate = fmpq_poly((fmpq_mat([[poly[k] for k in pivots]]) * inverse).entries())
        return candidate if self(candidate) == poly else None
