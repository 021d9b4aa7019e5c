"""Dense polynomials over a number field, as one rational polynomial for each power of θ.

A polynomial Σ p_j(z)·θ^j is the tuple of its `parts` p_j. A tuple of one part is a rational polynomial,
and is accepted beside any field.
"""

from collections.abc import Sequence
from functools import reduce
from operator import add as plus
from typing import TypeVar

from flint import acb_poly, fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from .._base.precision import rising_precision, working_precision
from .._base.progress import progress
from .._base.rational import ONE, ZERO, X, common_denominator
from .._fields import large
from .._fields.field import Embedding, Field, padded
from .._fields.generators import integral_scale
from .._fields.linear import horner as horner

Parts = tuple[fmpq_poly, ...]
P = TypeVar("P", fmpz_poly, fmpq_poly)


def length(a: Parts | list[fmpz_poly]) -> int:
    """The degree plus one."""
    return a[0].length() if len(a) == 1 else max([part.length() for part in a])


def coefficient(a: Parts, power: int) -> fmpq_poly:
    """One coefficient, as a field element."""
    return fmpq_poly([part[power] for part in a])


def _transpose(polys: Sequence[fmpq_poly], count: int) -> list[fmpq_poly]:
    denominator = common_denominator(polys)
    rows = [padded((poly * denominator).numer(), count) for poly in polys]
    return [fmpq_poly(fmpz_poly(list(column)), denominator) for column in zip(*rows)]


def coefficients(a: Parts) -> list[fmpq_poly]:
    """All coefficients, lowest first, as field elements."""
    return _transpose(a, length(a))


def from_coefficients(field: Field, elements: Sequence[fmpq_poly]) -> Parts:
    """The polynomial with the given field elements as coefficients, lowest first."""
    return tuple(_transpose(elements, field.degree)) or (ZERO,)


def constant(field: Field, element: fmpq_poly) -> Parts:
    """A field element as a polynomial."""
    if element.degree() < 1:
        return (element,)
    return tuple([fmpq_poly([c]) if c else ZERO for c in padded(element, field.degree)])


def add(a: Parts, b: Parts) -> Parts:
    """The sum."""
    if len(a) == len(b):
        return tuple([p + q for p, q in zip(a, b)])
    return (a[0] + b[0], *a[1:], *b[1:])


def negate(a: Parts) -> Parts:
    """The negative."""
    return tuple([-part for part in a])


def subtract(a: Parts, b: Parts) -> Parts:
    """The difference."""
    return add(a, negate(b))


def equal(a: Parts, b: Parts) -> bool:
    """Whether two polynomials over one field are the same."""
    return length(subtract(a, b)) == 0


def truncate(a: Parts, count: int) -> Parts:
    """The lowest terms."""
    return tuple([part.truncate(count) for part in a])


def reverse(a: Parts, count: int) -> Parts:
    """The first `count` coefficients in the opposite order."""
    return tuple([fmpq_poly(fmpz_poly(padded(part.numer(), count)[::-1]), part.denom()) for part in a])


def derivative(a: Parts) -> Parts:
    """The derivative."""
    return tuple([part.derivative() for part in a])


def integer_parts(a: Parts) -> tuple[list[fmpz_poly], fmpz]:
    """The parts over their common denominator."""
    own = [part.denom() for part in a]
    common = own[0]
    if own.count(common) == len(own):
        return [part.numer() for part in a], common
    for denominator in own[1:]:
        common = common.lcm(denominator)
    return [part.numer() if d == common else part.numer() * (common // d) for part, d in zip(a, own)], common


def pack(parts: Sequence[P], stride: int) -> P:
    """Kronecker's substitution θ = z^stride."""
    if len(parts) <= 8:
        packed = parts[-1]
        for part in parts[-2::-1]:
            packed = packed.left_shift(stride) + part
        return packed
    half = len(parts) // 2
    return pack(parts[:half], stride) + pack(parts[half:], stride).left_shift(half * stride)


def _split(packed: fmpz_poly, stride: int, count: int) -> list[fmpz_poly]:
    if count <= 4:
        return [packed.truncate(stride), *[packed.right_shift(k * stride).truncate(stride) for k in range(1, count)]]
    half = count // 2
    low, high = packed.truncate(half * stride), packed.right_shift(half * stride)
    return _split(low, stride, half) + _split(high, stride, count - half)


def unpack(field: Field, packed: fmpz_poly, stride: int, denominator: fmpz) -> Parts:
    """Undo `pack` on a product, and reduce the powers of θ."""
    n = field.degree
    if stride == 1:
        return tuple([fmpq_poly([c], denominator) for c in padded(packed % field._integer_modulus, n)])
    if n > 16 and stride < n:
        return _tap_by_tap(field, _split(packed, stride, 2 * n - 1), stride, 1, denominator)
    if n <= 16 and (stride <= 4 or (stride <= 12 and packed.height_bits() < 62)):  # calls cost more than the zeros do
        reduced = packed % field._integer_modulus.inflate(stride) if n > 1 else packed
        starts = range(0, n * stride, stride)
        return tuple([fmpq_poly(reduced.right_shift(start).truncate(stride), denominator) for start in starts])
    return _reduced(field, _split(packed, stride, 2 * n - 1), denominator)


def _tap_by_tap(field: Field, a: list[fmpz_poly], size: int, factor: fmpz_poly | int, denominator: fmpz) -> Parts:
    """a·factor/denominator, for an element as the factor. Where terms are fewer than parts, this takes fewer calls."""
    columns = zip(*[padded(part, size) for part in a])
    rows = [padded(field._remainder(fmpz_poly(list(column)) * factor), field.degree) for column in columns]
    return tuple([fmpq_poly(fmpz_poly(list(part)), denominator) for part in zip(*rows)])


def _reduced(field: Field, parts: list[fmpz_poly], denominator: fmpz) -> Parts:
    """The parts of a product, from those of θ^0 to θ^(2n - 2)."""
    n = field.degree
    for power in range(2 * n - 2, n - 1, -1):
        top = parts[power]
        if top:
            for offset, c in field._reduction_rule:
                parts[power + offset] -= top * c
    return tuple([fmpq_poly(part, denominator) for part in parts[:n]])


def _karatsuba(a: list[fmpz_poly], b: list[fmpz_poly]) -> list[fmpz_poly]:
    """The product of two polynomials in θ whose number of terms is a power of 2."""
    half = len(a) // 2
    if half == 1:
        p, q = a[0] * b[0], a[1] * b[1]
        return [p, (a[0] + a[1]) * (b[0] + b[1]) - p - q, q]
    low, high = _karatsuba(a[:half], b[:half]), _karatsuba(a[half:], b[half:])
    sums = _karatsuba([*map(plus, a[:half], a[half:])], [*map(plus, b[:half], b[half:])])
    shared = [x - y for x, y in zip(low[half:], high)]  # low's upper half less high's lower one is needed twice
    lower = [s - x + t for s, x, t in zip(sums, low, shared)]
    upper = [s - y - t for s, y, t in zip(sums[half:], high[half:], shared)]
    return [*low[:half], *lower, sums[half - 1] - low[half - 1] - high[half - 1], *upper, *high[half - 1 :]]


def multiply(field: Field, a: Parts, b: Parts) -> Parts:
    """The product."""
    if len(a) == 1:
        return tuple([a[0] * part for part in b])
    if len(b) == 1:
        return tuple([part * b[0] for part in a])
    if len(a) == 2:  # every quadratic field is built as θ² = -m(0)
        (a0, a1), (b0, b1) = a, b
        low, high = a0 * b0, a1 * b1
        cross = a0 * b1 + a1 * b0 if a0.length() < 32 else (a0 + a1) * (b0 + b1) - low - high
        return low - high * field._integer_modulus[0], cross
    if len(a) >= 32 and field._half and not (_is_mixed(a) and _is_mixed(b)):
        return _product_in_half(field._half, *((b, a) if _is_mixed(a) else (a, b)))
    return _cleared_product(field, a, b)


def _is_mixed(a: Parts) -> bool:
    """Whether a polynomial has both even and odd powers of θ."""
    return any(a[::2]) and any(a[1::2])


def _product_in_half(half: Field, pure: Parts, other: Parts) -> Parts:
    """The product with a factor that is over Q(θ²), or θ times such a one."""
    is_odd = any(pure[1::2])
    factor = pure[1::2] if is_odd else pure[::2]
    even, odd = (multiply(half, factor, parts) if any(parts) else parts for parts in (other[::2], other[1::2]))
    if is_odd:
        even, odd = _times_theta(half, odd), even
    return tuple([part for pair in zip(even, odd) for part in pair])


def _times_theta(field: Field, a: Parts) -> Parts:
    """The product with θ, which moves the parts up and folds the top one back."""
    top, rule = a[-1], field._integer_modulus.coeffs()
    return tuple([low - top * c if c else low for low, c in zip((ZERO, *a[:-1]), rule)])


def _cleared_product(field: Field, a: Parts, b: Parts) -> Parts:
    """The product, by way of integer polynomials."""
    (left, left_denominator), (right, right_denominator) = integer_parts(a), integer_parts(b)
    denominator = left_denominator * right_denominator
    if len(a) <= 16:
        return _integer_product(field, left, right, denominator)
    # In a large field, clearing a denominator elsewhere often leaves a content that is longer than the rest.
    p, q = (reduce(fmpz.gcd, [part.content() for part in parts]) or fmpz(1) for parts in (left, right))
    ratio = fmpq(p * q, denominator)
    product = _integer_product(field, [part / p for part in left], [part / q for part in right], ratio.q)
    return product if ratio.p == 1 else tuple([part * ratio.p for part in product])


def _integer_product(field: Field, a: list[fmpz_poly], b: list[fmpz_poly], denominator: fmpz) -> Parts:
    first, second = length(a), length(b)
    if min(first, second) == 1 and first * second <= len(a):
        taps, factor = (a, b) if second == 1 else (b, a)
        return _tap_by_tap(field, taps, first * second, fmpz_poly([part[0] for part in factor]), denominator)
    return product_over(field, a, b, first + second - 1, denominator)


def product_over(field: Field, a: list[fmpz_poly], b: list[fmpz_poly], size: int, denominator: fmpz) -> Parts:
    """a·b/denominator, for a product of at most `size` terms."""
    if len(a) in (4, 8, 16) and size >= 10 * len(a):  # Kronecker's substitution would be half zeros, or more
        return _reduced(field, _karatsuba(a, b), denominator)
    stride = max(size, 1)
    return unpack(field, pack(a, stride) * pack(b, stride), stride, denominator)


def over_element(field: Field, a: list[fmpz_poly], element: fmpz_poly) -> Parts:
    """An integer polynomial, divided by a non-zero element."""
    if len(a) == 2:
        (a0, a1), u, v, m = a, element[0], element[1], field._integer_modulus[0]
        norm = u * u + v * v * m
        return fmpq_poly(a0 * u + a1 * (v * m), norm), fmpq_poly(a1 * u - a0 * v, norm)
    inverse, size = field._divide(ONE, fmpq_poly(element)), length(a)
    if len(a) == field.degree <= min(2 * size, 8) and size <= 16:  # one product of matrices, in place of a call a tap
        rows = fmpz_mat(field._multiples([inverse.numer()])).transpose() * fmpz_mat([padded(part, size) for part in a])
        return tuple([fmpq_poly(fmpz_poly(row), inverse.denom()) for row in rows.tolist()])
    if size <= field.degree:
        return _tap_by_tap(field, a, size, inverse.numer(), inverse.denom())
    return scale(field, tuple([fmpq_poly(part) for part in a]), inverse)


def scale(field: Field, a: Parts, element: fmpq_poly) -> Parts:
    """The product with a field element."""
    return multiply(field, a, constant(field, element))


def monic(field: Field, a: Parts) -> Parts:
    """A non-zero polynomial over its leading coefficient."""
    return scale(field, a, field._divide(ONE, coefficient(a, length(a) - 1)))


def quotient(field: Field, a: Parts, b: Parts) -> Parts:
    """The Euclidean quotient of a by a non-zero b."""
    size_a, size_b = length(a), length(b)
    count = size_a - size_b + 1
    if count <= 0:
        return (ZERO,)
    if len(b) == 1:
        return tuple([part // b[0] for part in a])
    drop = max(size_b - count, 0)  # lower terms cannot reach the quotient
    a, b = tuple([part.right_shift(drop) for part in a]), tuple([part.right_shift(drop) for part in b])
    if len(b) == 2:
        rational = norm(field, b)
        return tuple([part // rational for part in multiply(field, a, (b[0], -b[1]))])
    top, bottom = truncate(reverse(a, size_a - drop), count), reverse(b, size_b - drop)
    inverse, known = constant(field, field._divide(ONE, coefficient(bottom, 0))), 1
    while known < count:  # Newton's iteration for the power series 1/bottom
        known = min(2 * known, count)
        product = truncate(multiply(field, truncate(bottom, known), inverse), known)
        inverse = truncate(multiply(field, inverse, add((ONE * 2,), negate(product))), known)
    return reverse(truncate(multiply(field, top, inverse), count), count)


def translate(field: Field, a: Parts, multiple: int) -> Parts:
    """The polynomial a(z + multiple·θ)."""
    size = length(a)
    if multiple == 0 or size < 2:
        return a
    # Taylor's formula, by Horner's rule in θ.
    terms = [a]
    for k in range(1, size):
        terms.append(tuple([part.derivative() * multiple / k for part in terms[-1]]))
    result: Parts = (ZERO,) * field.degree
    for term in reversed(terms):
        result = add(_times_theta(field, result), term)
    return result


def embed(embedding: Embedding, a: Parts) -> Parts:
    """Apply a map between fields to every coefficient."""
    if embedding.is_identity or len(a) == 1:
        return a
    return embedding.on_parts(*integer_parts(a))


def conjugate_product(field: Field, a: Parts, with_theta: bool = False) -> fmpz_poly:
    """Π σa over the embeddings σ, for a with algebraic integer coefficients; or Σ σθ·σa'·Π_{τ≠σ} τa.

    At a root of a, the second is θ times the derivative of the first. Both have integer coefficients,
    so balls that hold one integer each prove them.
    """
    numerators, denominator = integer_parts(a)
    for precision in rising_precision(128):
        with working_precision(precision):
            parts = [acb_poly(part) for part in numerators]
            pairs = []
            for theta in field._theta_conjugates(precision):
                value = horner(parts, theta) * acb_poly(ONE / denominator)
                pairs.append((value, value.derivative() * theta))
            while len(pairs) > 1:
                (p, r), (q, s), *pairs = pairs
                pairs.append((p * q, r * q + s * p if with_theta else r))
            result = pairs[0][with_theta].unique_fmpz_poly()
        if result is not None:
            return result
        progress(f"taking a norm in a field of degree {field.degree}")
    raise AssertionError("the precisions do not run out")


def norm(field: Field, a: Parts) -> fmpq_poly:
    """The product of a polynomial's conjugates over Q."""
    if len(a) == 1:
        return a[0] ** field.degree
    if len(a) == 2:
        return a[0] * a[0] + a[1] * a[1] * field._integer_modulus[0]
    denominator = common_denominator(a)
    if field.degree > 16 and denominator.bit_length() > 64:  # most of it is owed to the basis
        minimal = (large.characteristic_polynomial(tap, field._integer_modulus) for tap in coefficients(a))
        denominator = denominator.gcd(reduce(fmpz.lcm, [integral_scale(tuple(p.numer().coeffs())) for p in minimal]))
    product = conjugate_product(field, tuple([part * denominator for part in a]))
    return fmpq_poly(product, denominator**field.degree)


def characteristic_polynomial(field: Field, element: fmpq_poly) -> fmpq_poly:
    """The monic polynomial whose roots are an element's images under the embeddings of the field."""
    if field.degree <= 2:
        return norm(field, add((X,), constant(field, -element)))
    if field.degree >= 16:
        return large.characteristic_polynomial(element, field._integer_modulus)
    multiplier = field._integral_multiplier(element)
    product = conjugate_product(field, add((X * multiplier,), constant(field, -element * multiplier)))
    return fmpq_poly(product, multiplier**field.degree)
