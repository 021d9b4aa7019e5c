"""Which of exactwave's constructions are measured alone, and at what sizes."""

from typing import Any

# The name, the operation, its size, and the aim in seconds.
TARGETS: list[tuple[str, str, Any, float]] = [
    ("six square roots of primes, summed and zero-tested", "six_roots", 6, 2),
    ("mo-zhuang-3, from its file to a certified bank", "complete_file", "papers/mo-zhuang-3.json", 0.02),
    ("zhuang-1, the same", "complete_file", "zhuang-1.json", 0.1),
    ("zhuang-3, the same", "complete_file", "zhuang-3.json", 0.1),
    ("extension of a rational 4×16 matrix of support length 16", "paraunitary", (4, 16, 16), 5),
    ("the same, with symmetry", "symmetric_paraunitary", (4, 16, 16), 5),
    ("16 bands from the order-4 spline and its dual", "biorthogonal", (4, 16), 2),
    ("design (3, 3, 3)", "design", (3, 3, 3), 5),
    ("design (3, 3, 4)", "design", (3, 3, 4), 5),
    ("design (5, 3, 3)", "design", (5, 3, 3), 5),
    ("design (4, 3, 1), complex", "design", (4, 3, 1, True), 5),
    ("all 108 exact lifting schemes of db5", "lift_all", "db5", 1),
    ("db100 to 100 digits", "digits", 200, 5),
    ("the stable lifting scheme of db38", "lift", 76, 5),
    ("exact db8 with its certificate", "certificate", "db8", 30),
]

# The name, the operation, the usual size, and ten times it.
GROWTH: list[tuple[str, str, Any, Any]] = [
    ("reading, 2,000 → 20,000 taps", "parse", 2000, 20_000),
    ("product, 64 → 640 taps", "product", 64, 640),
    ("product, field degree 4 → 40", "product_by_degree", 4, 40),
    ("element inverse, field degree 8 → 80", "inverse_by_degree", 8, 80),
    ("gcd, 48 → 480 taps", "gcd", 48, 480),
    ("gcd, field degree 4 → 40", "gcd_by_degree", 4, 40),
    ("xgcd, 12 → 120 taps", "xgcd", 12, 120),
    ("factorisation, 24 → 240 taps", "factor", 24, 240),
    ("Fejér–Riesz, 8 → 80 taps", "fejer_riesz", 8, 80),
    ("determinant, 3 → 30 rows", "determinant", 3, 30),
    ("splitting, 16 → 160 taps", "split", 16, 160),
    ("paraunitary extension 2×4, length 4 → 40", "paraunitary", (2, 4, 4), (2, 4, 40)),
    ("paraunitary extension, 4 → 40 bands", "paraunitary", (2, 4, 4), (2, 40, 4)),
    ("symmetric extension 2×4, length 4 → 40", "symmetric_paraunitary", (2, 4, 4), (2, 4, 40)),
    ("symmetric extension, 4 → 40 bands", "symmetric_paraunitary", (2, 4, 4), (2, 40, 4)),
    ("3-band biorthogonal bank, spline order 2 → 20", "biorthogonal", (2, 3), (20, 3)),
    ("biorthogonal bank, 4 → 40 bands", "biorthogonal", (4, 4), (4, 40)),
    ("tight frame, 3 → 30 bands", "tight_frame", (2, 3), (2, 30)),
    ("prewavelets, spline order 2 → 20", "prewavelets", (2, 2), (20, 2)),
    ("Daubechies to 100 digits, 20 → 200 taps", "digits", 20, 200),
    ("stable lifting, 20 → 200 taps", "lift", 20, 200),
    ("exact transform, 1,024 → 10,240 samples", "transform", 1024, 10_240),
]
