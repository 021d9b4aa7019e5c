"""exactwave's constructions, each at a size. Every cache is emptied before each run that starts from text."""

import random
from collections.abc import Callable
from functools import partial
from pathlib import Path

import exactwave
import extension
import laurent
import splitting
from filterbank._filters.symbols import box
from laurent import Laurent, LaurentMatrix, z
from numfield import LimitError, Number, groebner

from .. import inputs
from ..engines import Job
from ..rows import Command, Growth, Ratio, Row, Slowest, Target, forget, printed, python, saved

EXAMPLES = Path(__file__).parent.parent.parent / "examples"
RATIONALS = [Number(1)]
_CUBIC = "elimination, which is cubic in the size of the matrix"
_NORM = "FLINT's factorisation of the norm over Q"
_GROEBNER = "one Gröbner basis for each shape of the factor, on equations whose number grows"


def _polynomials(count: int, taps: int, basis: list[Number] | None = None) -> list[Laurent]:
    rng = random.Random(0)
    return [inputs.polynomial(rng, basis or inputs.radical_basis([15]), taps) for _ in range(count)]


def _powers(degree: int) -> list[Number]:
    return [Number(2).root(degree) ** k for k in range(degree)]


def coefficients(order: int) -> Job:
    framelet = exactwave.family(f"bspline{order}", exact=True).highpass[0]
    assert isinstance(framelet, Laurent)
    return Job(framelet.coefficients, lambda taps: [str(taps[0])], forget)


def refused(equations: list[str]) -> Job:
    def work() -> object:
        try:
            return groebner(equations)
        except LimitError as error:
            return error

    return printed(work)


def complete_file(size: str) -> Job:
    return saved(lambda: exactwave.complete(EXAMPLES / size))


def six_roots(size: int) -> Job:
    text = "+".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13))
    return Job(lambda: bool(Number(text)), lambda _: [text], forget)


def design(size: tuple[int, int, int], complex: bool = False) -> Job:
    return saved(lambda: exactwave.design(*size, complex))


def lift_all(size: str) -> Job:
    return saved(lambda: exactwave.lift(size, all=True))


def lift(size: int) -> Job:
    return saved(lambda: exactwave.lift(f"db{size // 2}"))


def digits(size: int) -> Job:
    return Job(lambda: exactwave.show(f"db{size // 2}", "pywt", 100), lambda text: [text], forget)


def certificate(size: str) -> Job:
    return Job(lambda: exactwave.verify(size).to_dict(), lambda table: [str(table)], forget)


def parse(size: int) -> Job:
    text = str(_polynomials(1, size)[0])
    return printed(lambda: Laurent.parse(text))


def product(size: int) -> Job:
    a, b = _polynomials(2, size)
    return printed(lambda: a * b)


def product_by_degree(size: int) -> Job:
    a, b = _polynomials(2, 64, _powers(size))
    return printed(lambda: a * b)


def inverse_by_degree(size: int) -> Job:
    number = _polynomials(1, 1, _powers(size))[0][0]
    return printed(lambda: 1 / number)


def _gcd(common: Laurent, *cofactors: Laurent) -> Job:
    a, b = (common * cofactor for cofactor in cofactors)
    return printed(lambda: laurent.gcd(a, b))


def gcd(size: int) -> Job:
    return _gcd(*_polynomials(3, size // 2))


def gcd_by_degree(size: int) -> Job:
    return _gcd(*_polynomials(3, 12, _powers(size)))


def xgcd(size: int) -> Job:
    a, b = _polynomials(2, size)
    return printed(lambda: laurent.xgcd(a, b))


def factor(size: int) -> Job:
    a, b, c = _polynomials(3, size // 3)
    return printed((a * b * c).factor)


def fejer_riesz(size: int) -> Job:
    (a,) = _polynomials(1, size)
    square = a * a.adjoint()
    return printed(lambda: laurent.fejer_riesz(square).factor)


def determinant(size: int) -> Job:
    n = size
    entries = _polynomials(n * n, 3)
    return printed(LaurentMatrix([entries[k : k + n] for k in range(0, n * n, n)]).det)


def split(size: int) -> Job:
    halves = _polynomials(4, size // 4, RATIONALS)
    a, b, c, d = (p + p.reflect() * sign / z for p, sign in zip(halves, (1, 1, -1, -1)))
    factor = LaurentMatrix([[a, b], [c, d]])
    matrix = factor @ factor.adjoint()
    return printed(lambda: splitting.split(matrix).matrix)


def _extension(make: Callable[..., LaurentMatrix], *shape: int) -> Job:
    matrix = make(random.Random(0), RATIONALS, *shape)
    return printed(lambda: extension.extend_paraunitary(matrix).matrix)


def paraunitary(size: tuple[int, ...]) -> Job:
    return _extension(inputs.paraunitary, *size)


def symmetric_paraunitary(size: tuple[int, ...]) -> Job:
    return _extension(inputs.symmetric_paraunitary, *size)


def polar(taps: int) -> Job:
    column = LaurentMatrix([[p] for p in _polynomials(3, taps, RATIONALS)])
    return printed(lambda: extension.extend_polar(column).matrix)


def full_rank(taps: int) -> Job:
    entries = _polynomials(8, taps, RATIONALS)
    matrix = LaurentMatrix([entries[:4], entries[4:]])
    return printed(lambda: extension.extend_full_rank(matrix).matrix)


def biorthogonal(size: tuple[int, ...]) -> Job:
    order, dilation = size
    return saved(lambda: exactwave.complete(box(dilation) ** order, dilation=dilation, dual_sum_rules=order))


def tight_frame(size: tuple[int, ...]) -> Job:
    order, dilation = size
    return saved(lambda: exactwave.complete(box(dilation) ** order, dilation=dilation))


def prewavelets(size: tuple[int, ...]) -> Job:
    return printed(lambda: extension.bspline_prewavelets(*size))


def transform(size: int) -> Job:
    rng, bank = random.Random(0), exactwave.family("db2")
    signal = [rng.randint(-999, 999) for _ in range(size)]
    return printed(lambda: exactwave.wavedec(signal, bank, 3).as_list())


ROWS: list[Row] = [
    Command(
        ["verify", "examples/papers/mo-zhuang-3.json"], 0.5, cause="nearly all of it is Python importing exactwave"
    ),
    *(
        Ratio(
            f"`verify {name}` as a process, over `import flint`",
            partial(python, ["-m", "exactwave", "verify", f"examples/{name}"]),
            partial(python, ["-c", "import flint"]),
            aim=2.5,
        )
        for name in ("zhuang-1.json", "papers/ron-shen.json", "papers/mo-zhuang-3.json")
    ),
    *(Slowest(arguments) for arguments in (["verify"], ["show"], ["lift"], ["complete", "--digits", "17"])),
    Target("six square roots of primes, summed and zero-tested", partial(six_roots, 6), 2),
    Target("mo-zhuang-3, from its file to a certified bank", partial(complete_file, "papers/mo-zhuang-3.json"), 0.02),
    Target("zhuang-1, the same", partial(complete_file, "zhuang-1.json"), 0.1),
    Target("zhuang-3, the same", partial(complete_file, "zhuang-3.json"), 0.1),
    Target("extension of a rational 4×16 matrix of support length 16", partial(paraunitary, (4, 16, 16)), 5),
    Target(
        "the same, with symmetry",
        partial(symmetric_paraunitary, (4, 16, 16)),
        1,
        "the exact check of rows with 900 digits",
    ),
    Target("16 bands from the order-4 spline and its dual", partial(biorthogonal, (4, 16)), 2),
    Target("design (3, 3, 3)", partial(design, (3, 3, 3)), 5),
    Target("design (3, 3, 4)", partial(design, (3, 3, 4)), 5),
    Target("design (5, 3, 3)", partial(design, (5, 3, 3)), 5),
    Target("design (4, 3, 1), complex", partial(design, (4, 3, 1), True), 5),
    Target(
        "all 108 exact lifting schemes of db5", partial(lift_all, "db5"), 1, "each scheme is multiplied back exactly"
    ),
    Target("db100 to 100 digits", partial(digits, 200), 5),
    Target("the stable lifting scheme of db38", partial(lift, 76), 5),
    Target("exact db8 with its certificate", partial(certificate, "db8"), 30),
    Target("the coefficients of a framelet over a field of degree 32", partial(coefficients, 12), 1),
    Target(
        "a Gröbner basis past the limit, refused", partial(refused, ["x^20000-x*y-1", "y^3-x^2-3*x", "x^2*y-5*w"]), 5
    ),
    Growth("design, 2 → 20 sum rules (20 has no solution)", design, (2, 1, 1), (20, 1, 1), _GROEBNER),
    Growth("`extend_polar`, 3×1, 4 → 40 taps", polar, 4, 40),
    Growth("`extend_full_rank`, 2×4, 2 → 20 taps", full_rank, 2, 20),
    Growth("reading, 2,000 → 20,000 taps", parse, 2000, 20000),
    Growth("product, 64 → 640 taps", product, 64, 640),
    Growth("product, field degree 4 → 40", product_by_degree, 4, 40),
    Growth("element inverse, field degree 8 → 80", inverse_by_degree, 8, 80, _CUBIC),
    Growth("gcd, 48 → 480 taps", gcd, 48, 480),
    Growth("gcd, field degree 4 → 40", gcd_by_degree, 4, 40),
    Growth("xgcd, 12 → 120 taps", xgcd, 12, 120),
    Growth("factorisation, 24 → 240 taps", factor, 24, 240, _NORM),
    Growth("Fejér–Riesz, 8 → 80 taps", fejer_riesz, 8, 80, _NORM),
    Growth("determinant, 3 → 30 rows", determinant, 3, 30, _CUBIC),
    Growth("splitting, 16 → 160 taps", split, 16, 160, _CUBIC),
    Growth("paraunitary extension 2×4, length 4 → 40", paraunitary, (2, 4, 4), (2, 4, 40)),
    Growth("paraunitary extension, 4 → 40 bands", paraunitary, (2, 4, 4), (2, 40, 4)),
    Growth("symmetric extension 2×4, length 4 → 40", symmetric_paraunitary, (2, 4, 4), (2, 4, 40)),
    Growth("symmetric extension, 4 → 40 bands", symmetric_paraunitary, (2, 4, 4), (2, 40, 4)),
    Growth("3-band biorthogonal bank, spline order 2 → 20", biorthogonal, (2, 3), (20, 3)),
    Growth("biorthogonal bank, 4 → 40 bands", biorthogonal, (4, 4), (4, 40)),
    Growth("tight frame, 3 → 30 bands", tight_frame, (2, 3), (2, 30)),
    Growth("prewavelets, spline order 2 → 20", prewavelets, (2, 2), (20, 2)),
    Growth(
        "Daubechies to 100 digits, 20 → 200 taps",
        digits,
        20,
        200,
        "each of N roots is refined on a polynomial of degree N",
    ),
    Growth("stable lifting, 20 → 200 taps", lift, 20, 200, "L steps on L taps, at a precision that grows with L"),
    Growth("exact transform, 1,024 → 10,240 samples", transform, 1024, 10240),
]
