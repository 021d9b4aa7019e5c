"""Fields of square roots of integers, in which adjoining another needs no primes and no balls."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from .._base.rational import X
from .._fields.field import Field
from .._fields.generators import Radical


def integer_root(square: fmpz) -> Radical:
    """The generator √square."""
    return Radical(2, None, (fmpq(square),), 1 if square > 0 else -1)


def square_classes(squares: Sequence[fmpz]) -> list[fmpz]:
    """The products of some radicands, without the squares that they share. The bits of a place tell the factors."""
    products = [fmpz(1)]
    for square in squares:
        products += [square * other // square.gcd(other) ** 2 for other in products]
    return products


def place_among(square: fmpz, classes: Sequence[fmpz]) -> int | None:
    """The place of the product whose root is a rational multiple of √square, if there is one."""
    return next((place for place, other in enumerate(classes) if (square * other).is_square()), None)


def least_radicands(squares: Sequence[fmpz]) -> list[fmpz]:
    """The least integers whose roots generate the field that the roots of some independent ones do."""
    classes = square_classes(squares)
    least, reached = [], {0}
    for place in sorted(range(len(classes)), key=lambda k: (abs(classes[k]), classes[k] < 0)):
        if place not in reached:
            least.append(classes[place])
            reached |= {place ^ other for other in reached}
    return least


def with_new_root(field: Field, generator: Radical, square: fmpz) -> tuple[Field, fmpq_poly]:
    """The field of γ = θ + √square, for a root that is not yet in a field of square roots; and that root in it.

    If m(x - √square) = A - B·√square for θ's polynomial m, then γ's is A² - square·B², and the root is A/B.
    """
    a = b = fmpz_poly()
    for coefficient in reversed(field._integer_modulus.coeffs()):
        a, b = a.left_shift(1) + b * square + coefficient, b.left_shift(1) + a
    larger = Field(a * a - b * b * square, field, generator, generator.equation(), 1)
    root = larger._divide(fmpq_poly(a), fmpq_poly(b))
    larger._parent_image = X - root
    return larger, root
