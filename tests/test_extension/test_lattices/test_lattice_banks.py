"""Completions under a dilation matrix, of random masks: each is checked in the frequency domain, in NumPy."""

import re
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest
import sympy

from exactwave import (
    Bank,
    DilationMatrix,
    ImpossibleError,
    InputError,
    LimitError,
    MultiLaurent,
    Number,
    complete,
    family,
    limits,
    sqrt,
    variables,
)
from extension._lattices import gram, semidefinite
from extension._lattices.simple_zeros import simple_zero

z1, z2 = variables(2)
QUINCUNX, TWICE, THREE = [[1, 1], [1, -1]], [[2, 0], [0, 2]], [[2, -1], [1, -2]]
FCC, CUBE = [[1, 0, 1], [-1, -1, 1], [0, -1, 0]], [[2, 0, 0], [0, 2, 0], [0, 0, 2]]


def response(value, frequencies):
    taps = value.balls()
    return np.exp(-1j * np.asarray(frequencies) @ np.array(list(taps)).T) @ [complex(tap) for tap in taps.values()]


def aliases(matrix):
    """The frequencies at which every wave is 1 on the lattice, with 0 first."""
    inverse, m = np.linalg.inv(np.array(matrix, float)), round(abs(np.linalg.det(matrix)))
    steps = np.array(list(product(range(m), repeat=len(inverse))))
    return 2 * np.pi * np.unique(np.round(steps @ inverse * m).astype(int) % m, axis=0) / m


def check(bank, lowpass, matrix):
    """The bank has the low-pass, cancels every alias, and has a vanishing moment in each high-pass."""
    shifts, point = aliases(matrix), np.array([0.7, 2.1, -1.3])[: len(matrix)]
    terms = np.array(
        [response(b, point) * response(c, point + shifts).conj() for b, c in zip(bank.primal, bank.analysis)]
    )
    assert terms.sum(axis=0) == pytest.approx(np.eye(len(shifts))[0], abs=1e-11 * max(1, abs(terms).max()))
    assert bank.lowpass == lowpass and all(
        sum(b.balls().values()).contains(0) for b in (*bank.highpass, *bank.analysis[1:])
    )


def has_sum_rules(value, matrix, order):
    points, taps = np.array(value.points()), np.array([complex(tap) for tap in value.terms().values()])
    waves = np.exp(-1j * aliases(matrix)[1:] @ points.T) * taps
    powers = [p for p in product(range(order), repeat=len(matrix)) if sum(p) < order]
    return all(abs(waves @ (points**p).prod(axis=1)).max() < 1e-9 * abs(taps).sum() for p in powers)


def random_dilation(random, dimension, bands):
    while True:
        matrix = [[random.randint(-2, 2) for _ in range(dimension)] for _ in range(dimension)]
        if round(abs(np.linalg.det(matrix))) in bands:
            return matrix


def random_mask(random, matrix, size, taps=(0, 1, 2, 3, 5)):
    """A low-pass with a sum rule."""
    n, dilation = len(matrix), DilationMatrix(matrix)
    grid = MultiLaurent({point: random.choice(taps) for point in product(range(-1, size - 1), repeat=n)})
    cosets = [coset if coset(*[1] * n) else coset + 1 for coset in grid.cosets(dilation)]
    return MultiLaurent.from_cosets([coset / coset(*[1] * n) for coset in cosets], dilation) / dilation.bands


def tensor(*factors):
    first, second = (family(f).lowpass.terms() for f in factors)
    return MultiLaurent({(j, k): x * y for j, x in first.items() for k, y in second.items()})


@pytest.mark.parametrize("seed", range(8))
def test_every_mask_without_negative_taps_has_its_tight_frame(seed):
    random, n = Random(seed), 2 + seed % 2
    matrix = random_dilation(random, n, range(2, 7))
    mask = random_mask(random, matrix, 6 - n, (0, 1, 2, sqrt(2)) if seed % 3 == 0 and n == 2 else (0, 1, 2, 3, 5))
    bank = complete(mask, dilation=matrix)
    check(bank, mask, matrix)
    assert bank.dual is None
    for b in bank.highpass:
        first = next(iter(b.terms().values()))
        assert (b / first).field <= mask.field and first * first in mask.field


@pytest.mark.parametrize(("name", "framelets"), [("box1.1.0", 3), ("box1.1.1", 6), ("loop", 10), ("sqrt3", 9)])
def test_the_number_of_framelets(name, framelets):
    assert len(family(name).highpass) == framelets


@pytest.mark.parametrize(
    ("mask", "matrix"),
    [
        (lambda: family("butterfly").lowpass, TWICE),
        (lambda: family("neville4").lowpass, QUINCUNX),
        (lambda: tensor("dd4", "bspline2"), TWICE),  # the slack has the order 4 along one axis, and 2 along the other
        (lambda: tensor("db2", "dd4").upsample([[1, 1], [0, 1]]), TWICE),  # it vanishes on a line
        (lambda: tensor("cdb3", "dd4"), TWICE),
        (lambda: (1 + Number("i") * (z1 - 1) ** 3 / 64) * (1 + z1) ** 2 * (1 + z2) / 8, TWICE),
        (lambda: (6 + 2 * z1 + 2 / z1 - z2 / 8 - 1 / (8 * z2) + z1 * z2 + 1 / (z1 * z2)) * 4 / 47, [[1, 0], [0, 1]]),
    ],
)
def test_tight_frames_of_masks_with_other_taps(mask, matrix):
    check(complete(mask(), dilation=matrix), mask(), matrix)


@pytest.mark.parametrize("seed", range(8))
def test_a_mask_with_negative_taps_has_a_frame_or_a_frequency(seed):
    random = Random(seed)
    matrix = random_dilation(random, 2, (2, 3, 4))
    mask = random_mask(random, matrix, 3 + seed % 2, (-1, 2, 3, 4, 6))
    try:
        bank = complete(mask, dilation=matrix)
    except ImpossibleError as error:
        turns = [float(Fraction(x)) for x in re.search(r"pi\*\((.*)\)", str(error))[1].split(",")]
        assert (abs(response(mask, np.pi * np.array(turns) + aliases(matrix))) ** 2).sum() > 1
    else:
        check(bank, mask, matrix)


def test_a_shallow_dip_beside_zero_is_found():
    mask = tensor("dd4", "dd4") + (2 - z1**2 - z1**-2) * (z2 + 1 / z2) / 10**5
    with pytest.raises(ImpossibleError, match="frequency"):
        complete(mask, dilation=TWICE)


def test_a_frame_that_is_not_found_is_not_called_impossible():
    mask = tensor("dd4", "dd4")
    with limits(unknowns=40), pytest.raises(LimitError, match="no tight frame was found"):
        complete(mask, dilation=TWICE)


@pytest.mark.parametrize("seed", range(4))
def test_an_orthogonal_mask_with_two_cosets_has_a_basis(seed):
    random, n = Random(seed), 2 + seed % 2
    matrix, row = random_dilation(random, n, (2,)), [MultiLaurent(1, dimension=n) / 2] * 2
    for variable in variables(n):  # delay one direction of the row
        x, y = random.randint(1, 4), random.randint(-4, 4)
        part = (row[0] * x + row[1] * y) * (variable - 1) / (x * x + y * y)
        row = [row[0] + part * x, row[1] + part * y]
    mask = MultiLaurent.from_cosets(row, matrix)
    bank = complete(mask, dilation=matrix)
    check(bank, mask, matrix)
    assert bank.kind == "orthogonal"


@pytest.mark.parametrize("seed", range(8))
def test_duals_and_bases_of_random_masks(seed):
    random, n = Random(seed), 2 + (seed % 3 == 2)
    matrix, rules = random_dilation(random, n, range(n + 2, n + 4)), 1 + seed % 2
    mask = random_mask(random, matrix, 8 - 2 * n, (1, 2, 3, 7, -1) if seed else (1, 2, 5, Number("i")))
    bank = complete(mask, dilation=matrix, dual_sum_rules=rules)
    check(bank, mask, matrix)
    assert bank.kind == "biorthogonal" and has_sum_rules(bank.dual[0], matrix, rules)


@pytest.mark.parametrize(
    ("name", "rules"), [("loop", 3), ("butterfly", 4), ("sqrt3", 2), ("box4.4.0", 2), ("neville4", 6)]
)
def test_a_dual_keeps_the_symmetry(name, rules):
    bank = complete(name, dual_sum_rules=rules)
    matrix, dual = bank.dilation.tolist(), bank.dual[0].terms()
    check(bank, bank.lowpass, matrix)
    assert bank.kind == "biorthogonal" and has_sum_rules(bank.dual[0], matrix, rules)
    assert all(
        {element.image(k): tap for k, tap in dual.items()} == dual for element in bank.lowpass.symmetry().elements
    )


def test_a_symmetry_that_the_dual_loses_is_noted():
    bank = complete("(1 + z1)*(1 + z2)*(1 + z1*z2)/8", dilation=[[2, 0], [0, 3]], dual_sum_rules=1)
    assert bank.dual[0].symmetry().order < 12 and "symmetries" in bank.notes[-1]


def test_a_product_gets_the_product_bank():
    bank = complete(tensor("bior2.2", "bior2.2"), dilation=TWICE, dual_sum_rules=2)
    assert bank.dual[0] == tensor("rbio2.2", "rbio2.2") and sorted(b.shape for b in bank.highpass) == [
        (3, 5),
        (5, 3),
        (5, 5),
    ]
    assert complete(tensor("db2", "db3"), dilation=TWICE).kind == "orthogonal"


def test_a_given_dual_is_completed_or_refused():
    lowpass, dual = (side[0] for side in (family("neville4").primal, family("neville4").dual))
    check(complete(lowpass, dual, QUINCUNX), lowpass, QUINCUNX)
    sheared = [tensor(name, name).upsample([[1, 1], [0, 1]]) for name in ("bior3.1", "rbio3.1")]
    check(complete(*sheared, TWICE), sheared[0], TWICE)
    with pytest.raises(ImpossibleError, match="not dual"):
        complete(lowpass, lowpass, QUINCUNX)


def test_three_cosets_may_give_a_frame_with_a_note():
    mask = random_mask(Random(1), THREE, 4, (1, 2, 3, 5))
    bank = complete(mask, dilation=THREE, dual_sum_rules=2)
    check(bank, mask, THREE)
    assert len(bank.primal) == 4 and "dual frame" in bank.notes[-1]


@pytest.mark.parametrize(
    ("matrix", "size", "factor"),
    [
        (QUINCUNX, 3, 1),
        ([[2, -1], [-2, 2]], 5, 1),
        (FCC, 3, 1),
        (TWICE, 3, "(sqrt(2) + z1^2 + z2^2)/(2 + sqrt(2))"),  # the cosets vanish on a curve
        (CUBE, 2, "(5 + z1^2 + z2^2 + z3^4)/8"),
        (QUINCUNX, 13, "1"),  # too large for a Gröbner basis, as the next is
        (FCC, 5, "1"),
    ],
)
def test_no_dual_comes_with_a_common_zero(matrix, size, factor):
    mask = random_mask(Random(size), matrix, size, (1, 2, 3, 5, 7)) * MultiLaurent(factor)
    with pytest.raises(ImpossibleError, match="no dual") as caught:
        complete(mask, dilation=matrix, dual_sum_rules=1)
    text = re.search(r"\) [=~] (\(.*\));", str(caught.value))[1]
    point = np.array([complex(x) for x in sympy.sympify(text, locals={"i": sympy.I})])
    assert point.all()
    for coset in mask.cosets(matrix):
        terms = [complex(tap) * (point**k).prod() for k, tap in coset.terms().items()]
        assert abs(sum(terms)) < 1e-9 * sum(map(abs, terms))


def test_a_dual_past_the_limit_is_said_to_exist():
    with limits(unknowns=4), pytest.raises(LimitError, match="a dual exists"):
        complete("(1 + z1)^2*(1 + z2)^2*(1 + z1*z2)^2/64", dilation=TWICE, dual_sum_rules=1)


@pytest.mark.parametrize("seed", range(8))
def test_every_mask_with_a_sum_rule_has_a_dual_frame(seed):
    random, n = Random(seed), 2 + seed % 2
    matrix = random_dilation(random, n, range(2, 6))
    mask = random_mask(random, matrix, 6 - n, (-3, 1, 2, 7))
    bank = complete(mask, dilation=matrix, frame=True)
    check(bank, mask, matrix)
    assert bank.dual[0] == mask and len(bank.highpass) <= bank.bands + n


def test_dual_frames_of_two_masks():
    loop, linear = (family(name).lowpass for name in ("loop", "box1.1.1"))
    for matrix in (TWICE, [[1, 0], [0, 1]]):
        check(complete(loop, linear, matrix, frame=True), loop, matrix)
    with pytest.raises(ImpossibleError, match=r"move by \(-1, 0\)"):
        complete(loop, linear * z1, TWICE, frame=True)
    turned = linear * (1 + Number("i") * (z1 - z2))
    check(complete(turned, turned.conjugate(), TWICE, frame=True), turned, TWICE)
    with pytest.raises(ImpossibleError, match="slope"):
        complete(turned, dilation=TWICE, frame=True)
    with pytest.raises(ImpossibleError, match="no sum rule"):
        complete(Bank([(2 + z1 + z2) / 4], dilation=TWICE), frame=True)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "wang", "dual_sum_rules": 2},
        {"basis": [[1]]},
        {"complex": True},
        {"symmetric": True},
        {"optimise": True},
        {"vanishing_moments": 2},
        {"frame": True, "dual_sum_rules": 2},
        {"dual_sum_rules": -1},
    ],
)
def test_options_that_do_not_apply_are_refused(options):
    with pytest.raises(InputError):
        complete("loop", **options)


def test_the_errors_of_floats_do_not_choose_the_frame(monkeypatch):
    mask, in_floats = tensor("dd4", "haar"), semidefinite._in_floats
    bank, noise = complete(mask, dilation=TWICE), np.random.default_rng(0)
    centres = []

    def shaken(*arguments):
        found = in_floats(*arguments)
        return found and tuple(part * (1 + 1e-7 * noise.normal(size=part.shape)) for part in found)

    def recorded(*arguments):
        found = semidefinite.analytic_centre(*arguments)
        centres.extend(found[:1] if found else ())
        return found

    monkeypatch.setattr(semidefinite, "_in_floats", shaken)
    monkeypatch.setattr(gram, "analytic_centre", recorded)
    assert complete(mask, dilation=TWICE) == bank == complete(mask, dilation=TWICE)
    assert max(abs(x) for x in (centres[0] - centres[1]).entries()) < 1e-25


def test_no_zero_is_proven_for_coprime_polynomials():
    assert simple_zero([1 + z1 * z2, 2 + z1 * z2]) is None
    assert simple_zero([z1 + z2, z1 - z2]) is None  # they meet only on the axes


@pytest.mark.parametrize(("mask", "is_symmetric"), [("(1 + z1)^2/4", True), ("(1 + z1)*(1 + 2*z1)/6", False)])
def test_a_mask_on_a_line_gets_a_dual_that_keeps_its_mirror(mask, is_symmetric):
    bank = complete(mask, dilation=QUINCUNX, dual_sum_rules=1)
    assert bank.certificate.perfect_reconstruction and bank.certificate.dual.sum_rules >= 1
    assert (bank.dual[0].reflect() * z1**2 == bank.dual[0]) == is_symmetric
