"""Determinants, as determinants of integer matrices.

With θ taken for a free variable, the determinant of an integral matrix is an integer polynomial in z and θ, whose
coefficients the product of the rows' ℓ¹ norms bounds. So θ becomes a power of 2 past that bound (Kronecker), z runs
through consecutive integers, and Newton's interpolation and the binary digits give the polynomial back.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import factorial, prod
from typing import TypeAlias

from flint import fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from numfield._internal import Q, compositum, dense, progress

from .._polynomials.laurent import Laurent
from .._ring.shape import joint_support
from .elimination import eliminate
from .products import LaurentRows, dot, integral_row

_IntegralRow: TypeAlias = Sequence[list[fmpz_poly]]  # of each entry, a polynomial in z for each power of θ
_MOST_POINTS = 256  # for a longer determinant z becomes a power of 2 as well


def determinant(rows: LaurentRows) -> Laurent:
    """The determinant of a square matrix."""
    if len(rows) == 1:
        return rows[0][0]
    if len(rows) <= 3:
        minors = [determinant([[*row[:k], *row[k + 1 :]] for row in rows[1:]]) for k in range(len(rows))]
        return dot([-entry if k % 2 else entry for k, entry in enumerate(rows[0])], minors)
    if not all(map(any, rows)):
        return Laurent()
    entries = [entry for row in rows for entry in row if entry]
    low, high = joint_support(entries) or (0, 0)
    is_sparse = high - low > 8 * max(entry.span + 2 for entry in entries)
    # Elimination keeps square roots outside the field, and is not slowed by short entries that lie far apart.
    if any(entry._radicand is not None for entry in entries) or is_sparse:
        return eliminate(rows, len(rows)).determinant
    return _by_evaluation(rows)


def _by_evaluation(rows: LaurentRows) -> Laurent:
    """Clear the denominators, take the determinant over Z[z, θ], and reduce its taps in the field."""
    field = compositum(entry._field for row in rows for entry in row)
    lows, highs = zip(*(joint_support(row) or (0, 0) for row in rows))
    integral, multiples = zip(*(integral_row(row, field) for row in rows))
    length, powers = 1 + sum(highs) - sum(lows), len(rows) * (field.degree - 1) + 1
    taps, denominator = _integer_determinant(integral, length, powers), prod(multiples)
    elements = [fmpq_poly(tap if field is Q else tap % field._integer_modulus, denominator) for tap in taps]
    return Laurent._of(field, dense.from_coefficients(field, elements), sum(lows))


def _coefficient_bound(rows: Sequence[_IntegralRow]) -> int:
    """The product of the rows' ℓ¹ norms."""
    return int(prod(sum(abs(c) for entry in row for part in entry for c in part.coeffs()) for row in rows))


def _integer_determinant(rows: Sequence[_IntegralRow], length: int, powers: int) -> list[fmpz_poly]:
    """The determinant's `length` taps, each a polynomial in θ with so many powers."""
    width = _coefficient_bound(rows).bit_length() // 8 + 1  # in bytes, with room for a sign
    base = fmpz(256) ** width
    packed = [dense.horner(entry, base) for row in rows for entry in row]

    def at(point: int | fmpz) -> fmpz:
        progress("finding a determinant")
        return fmpz_mat(len(rows), len(rows), [entry(point) for entry in packed]).det()

    if length <= _MOST_POINTS:
        values = _interpolated([at(k - length // 2) for k in range(length)], -(length // 2))
        digits = [digit for k in range(length) for digit in _digits(values[k], width, powers)]
    else:
        digits = _digits(at(base**powers), width, powers * length)
    return [fmpz_poly(digits[k : k + powers]) for k in range(0, len(digits), powers)]


def _interpolated(values: list[fmpz], first: int) -> fmpz_poly:
    """The integer polynomial with the given values at first, first + 1, and so on."""
    differences: list[fmpz] = []
    while values:
        differences.append(values[0] // factorial(len(differences)))
        values = [b - a for a, b in pairwise(values)]
    result = fmpz_poly()
    for k, difference in reversed(list(enumerate(differences))):
        result = result.left_shift(1) - result * (first + k) + difference
    return result


def _digits(value: fmpz, width: int, count: int) -> list[int]:
    """Signed digits of so many bytes each, lowest first."""
    half = 1 << (8 * width - 1)
    offset = int.from_bytes(half.to_bytes(width, "little") * count, "little")
    data = (int(value) + offset).to_bytes(width * count, "little")
    return [int.from_bytes(data[k : k + width], "little") - half for k in range(0, len(data), width)]
