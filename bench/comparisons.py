"""The work that exactwave and its peers both do, with its aims, and the cause where exactwave may be the slower."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from laurent import Laurent

from . import problems
from .problems import Draw, Problem, plain, separate

PAPERS = Path(__file__).parent.parent / "examples" / "papers"
FIELDS = {"Q(√15)": [15], "Q(√2,√3,√5)": [2, 3, 5]}
EXPERT, PARI, EXPR = ("sympy-gmpy", "sympy-flint"), ("pari", "pari-reduced"), ("sympy-expr",)
Inputs = Sequence[Callable[[], Problem]]

_THREE_PRODUCTS = (
    "the floor: FLINT's three products of integer polynomials, the fewest possible, alone take a fifth to a quarter "
    "of PARI's time"
)
_TOWER = "FLINT's 27 products alone take a third of PARI's time, and each sum between them is a call from Python"
_BASIS = "the peer's denominators are cleared before the clock starts, and exactwave keeps them"
_SAME_CALLS = (
    "the floor: FLINT's product and remainder, which SymPy calls too, alone take over 80% of SymPy's time, and "
    f"Barrett's remainder, a table and the even and odd powers apart each save a sixth at best; and {_BASIS}"
)
_PACKING = (
    "the floor: FLINT's 512 products and 64 remainders take nearly half of the time, and the 3,300 calls from Python "
    "that pack and unpack the entries a third; together they are past a thirtieth of SymPy's time"
)
_FIXED_COST = (
    "every step is short, in Python, and runs once: of the shortest bank's time, parsing its three texts takes a "
    "third, the file's keys a fifth, its bank, table and scale a fifth, the identity a seventh and the verdict the "
    "rest; the parsing and the identity alone are past a hundredth of Expr's time"
)
_CALLS = "the work is so short that the calls from Python into FLINT take most of the time"
_RESIDUES = (
    "the gcds modulo a prime take under a tenth of PARI's time; the rest is the many short calls from Python that "
    "reduce, lift (one object for each residue), multiply back and make monic"
)
_SPLITTING = "the polynomials are short, so nearly all of the time is calls in Python"


@dataclass(frozen=True)
class Comparison:
    """There is one of `inputs` for each kind of input. `aims` are the least ratios wanted, by the peer's column."""

    name: str
    operation: str
    inputs: Inputs
    peers: tuple[str, ...]
    aims: Mapping[str, float] = field(default_factory=dict)
    cause: str = ""
    curve: tuple[str, int] | None = None
    patience: float = 3  # seconds after which a run of a peer is stopped


def _both(radicands: list[int], make: Callable[[Draw], Sequence[Laurent]], power: int, **more: object) -> Inputs:
    return [partial(problems.over_field, radicands, on_powers, make, power, **more) for on_powers in (False, True)]


def _polynomial_rows(name: str, radicands: list[int], quick: bool) -> Iterator[Comparison]:
    both, is_quadratic = partial(_both, radicands), len(radicands) == 1
    pari = PARI[:1] if is_quadratic else PARI
    peers = (*EXPERT, *pari, "singular")
    aims = {"PARI": 5.0, "SymPy": 1000} if is_quadratic else {"PARI": 1.5, "SymPy": 100}
    for taps in (6, 40) if quick else (16, 64, 512):
        yield Comparison(
            f"product, {taps} taps, {name}",
            "product",
            both(partial(separate, 2, taps), 2),
            peers + EXPR if taps * 2 ** len(radicands) <= 48 else peers,
            aims if taps > 16 else {},
            _CALLS if taps <= 16 else _THREE_PRODUCTS if is_quadratic else _TOWER,
            (f"product over {name}", taps),
        )
    if not is_quadratic and not quick:
        cause = "clearing both factors' denominators and choosing their basis; PARI is given both"
        inputs = both(partial(separate, 2, 64), 2)
        yield Comparison(
            f"first product of two factors, 64 taps, {name}", "first_product", inputs, pari, {"PARI": 1}, cause
        )
    for half in (3,) if quick else (6, 12, 24):
        taps, inputs = 2 * half - 1, both(partial(problems.with_common_factor, half), 0)
        curve = f"gcd over {name}", taps
        yield Comparison(f"gcd, {taps} taps, {name}", "gcd", inputs, peers, {"PARI": 1}, _RESIDUES, curve)
    for taps in (4,) if quick else (24, 96) if is_quadratic else (24,):
        yield Comparison(f"xgcd, {taps} taps, {name}", "xgcd", both(partial(separate, 2, taps), -1), pari, {"PARI": 3})
    shape = [2, 2] if quick else [9, 9, 9] if is_quadratic else [4, 4, 4]
    title, inputs = f"factorisation, {sum(shape) - len(shape) + 1} taps", both(partial(problems.composite, shape), 0)
    cause = "PARI's `nffactor` works on an integral basis, which its set-up has found"
    yield Comparison(f"{title}, {name}", "factor", inputs, peers, cause=cause)


def _matrix_rows(name: str, radicands: list[int], n: int) -> Iterator[Comparison]:
    both, is_quadratic = partial(_both, radicands, size=n, low=-2), len(radicands) == 1
    peers = (*EXPERT, *(PARI[:1] if is_quadratic else PARI))
    cause = _CALLS if is_quadratic else _PACKING
    inputs = both(partial(separate, 2 * n * n, 5), 2)
    aims = {"SymPy": 30.0, "PARI": 1}
    yield Comparison(f"{n}×{n} product, 5 taps, {name}", "matrix_product", inputs, peers, aims, cause)
    yield Comparison(
        f"{n}×{n} determinant, 5 taps, {name}", "determinant", both(partial(separate, n * n, 5), n), peers, cause=_BASIS
    )
    if not is_quadratic:
        constants = partial(separate, n * n, 1)
        yield Comparison(f"{n}×{n} inverse, {name}", "inverse", both(constants, -1, low=0), PARI, {"PARI": 1}, _BASIS)
        yield Comparison(f"{n}×{n} rank, full, {name}", "rank", both(constants, 0), PARI, {"PARI": 1})
        inputs, cause = (
            both(partial(problems.singular, n), 0),
            "a rank that is not full is proven modulo as many primes as a minor is long",
        )
        yield Comparison(f"{n}×{n} rank, {n - 2}, {name}", "rank", inputs, PARI, {"PARI": 1}, cause)


def _bank_rows(quick: bool) -> Iterator[Comparison]:
    banks = {path.stem: json.loads(path.read_text()) for path in sorted(PAPERS.glob("*.json"))}
    cause = _FIXED_COST
    for name in ["mo-zhuang-4"] if quick else banks:
        yield Comparison(f"read and verify {name}", "verify", [partial(plain, banks[name])], EXPR, {"Expr": 100}, cause)
    for name in ["mo-zhuang-1"] if quick else ["mo-zhuang-1", "mo-zhuang-3"]:
        inputs = [partial(plain, {"lowpass": banks[name]["primal"][0]}, False)]
        yield Comparison(f"splitting, {name}", "split", inputs, EXPR, {"Expr": 100}, _SPLITTING)
    count, size, span = (1, 4, 1) if quick else (2, 6, 3)
    name = f"symmetric extension, {count}×{size}, {span + 1} taps, Q(√5)"
    yield Comparison(name, "extend", [partial(problems.extension, count, size, span)], EXPR, patience=30)
    cause = (
        "exactwave also builds every step and the last division, which the peers do not; four fifths of its time are "
        "products and inverses in the field"
    )
    for name in ["db3"] if quick else ["db5", "db6"]:
        inputs, peers = [partial(problems.tree, name)], PARI if name == "db6" else PARI + EXPERT
        yield Comparison(f"Euclidean tree, {name}", "tree", inputs, peers, {"PARI": 1}, cause)
    length, cause = 6 if quick else 12, "the bookkeeping of pairs is in Python"
    name, inputs = f"lex Gröbner basis, {length}-tap Daubechies", [partial(problems.lex_basis, length)]
    yield Comparison(name, "lex_basis", inputs, (*EXPERT, "singular"), {"Singular": 0.5}, cause)


def comparisons(quick: bool) -> Iterator[Comparison]:
    """Every row; or small ones, that only check agreement."""
    for name, radicands in FIELDS.items():
        yield from _polynomial_rows(name, radicands, quick)
        yield from _matrix_rows(name, radicands, 4 if quick else 8)
    side = 4 if quick else 32  # a polynomial in two variables is given, and answered, as its rows
    inputs, aims = _both([3], partial(separate, 2 * side, side), 2), {"SymPy": 100.0, "PARI": 1, "Singular": 1}
    name, peers = f"product, {side}×{side} taps, Q(√3)", (*EXPERT, "pari", "singular")
    yield Comparison(name, "plane_product", inputs, peers, aims, patience=20)
    for taps in (64,) if quick else (64, 512):
        inputs, cause = _both([], partial(separate, 2, taps), 2)[1:], "exactwave calls it, and checks the limits first"
        yield Comparison(f"product, {taps} taps, Q", "product", inputs, ("fmpq_poly",), cause=cause)
    for radicands in ([2, 3],) if quick else ([15], [2, 3, 5], [2, 3, 5, 7, 11]):
        causes = {"product": _SAME_CALLS, "inverse": _BASIS} if len(radicands) > 3 else {}
        element_aims = {"SymPy": 1.5} if len(radicands) >= 3 else {}
        for what, power in (("product", 2), ("inverse", -1)):
            name, inputs = (
                f"element {what}, degree {2 ** len(radicands)}",
                _both(radicands, partial(separate, 2, 1), power),
            )
            yield Comparison(name, f"element_{what}", inputs, EXPERT + PARI, element_aims, causes.get(what, _CALLS))
    yield from _bank_rows(quick)
    count, cause = (
        200 if quick else 20_000,
        "exactwave also finds the layout and the scale; the peer only builds its value",
    )
    inputs = [partial(problems.decimals, count)]
    yield Comparison(
        f"reading a list of {count:,} decimals", "decimals", inputs, ("fmpq_poly",), {"other": 1 / 8}, cause
    )
    bits, cause = 12 if quick else 20, "with few taps the time goes to memory, and the banded matrix is mostly zeros"
    for name, aim in (("db3", 0.7), ("sym6", 1), ("db16", 2)):
        inputs = [partial(plain, {"name": name, "samples": 2**bits, "levels": 4})]
        title = f"float `wavedec`, 2^{bits} samples, 4 levels, {name}"
        yield Comparison(title, "wavedec", inputs, ("pywt",), {"other": aim}, cause)
    side = 64 if quick else 1024
    for operation, what in (("wavedec2", "`wavedec`"), ("swt2", "undecimated `wavedec`")):
        inputs = [partial(plain, {"name": "sym4", "side": side, "levels": 3})]
        title = f"{what} of a {side}×{side} image, 3 levels, sym4"
        yield Comparison(title, operation, inputs, ("pywt",), {"other": 2}, cause)
