"""Certificates of random masks and banks under random dilation matrices, against oracles in NumPy."""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy.linalg import null_space
from scipy.signal import correlate

from filterbank import Bank
from filterbank._lattices.cycles import periodic_zero
from laurent import DilationMatrix, Laurent, MultiLaurent, variables
from numfield import InputError, sqrt

z1, z2 = variables(2)
ISOTROPIC = [[[2, 0], [0, 2]], [[1, 1], [1, -1]], [[1, -1], [1, 1]], [[2, -1], [1, -2]], [[0, 2], [1, 0]]]


def random_dilation(rng, n):
    while True:
        rows = [[rng.randint(-2, 2) for _ in range(n)] for _ in range(n)]
        if 2 <= abs(round(np.linalg.det(rows))) <= 5:
            return DilationMatrix(rows)


def random_filter(rng, n, count=3, unit=1):
    points = [tuple(rng.randint(-1, 1) for _ in range(n)) for _ in range(count)]
    return MultiLaurent({k: Fraction(rng.randint(1, 5), 8) + unit * Fraction(rng.randint(0, 2), 8) for k in points})


def haar(matrix):
    return sum(map(MultiLaurent.monomial, matrix.cosets)) / matrix.bands


def aliases(matrix):
    """The frequencies other than 0 that subsampling cannot tell from it."""
    inverse = np.linalg.inv(np.array(matrix.rows).T)
    turns = {tuple(np.round(inverse @ k % 1, 9) % 1) for k in product(range(matrix.bands), repeat=len(matrix))}
    return [2 * np.pi * np.array(turn) for turn in sorted(turns)[1:]]


def derivative(p, frequency, exponents):
    terms = p.terms().items()
    return sum(complex(c) * np.prod(np.power(k, exponents)) * np.exp(-1j * np.dot(k, frequency)) for k, c in terms)


def zero_order(p, frequencies):
    powers = sorted(product(range(7), repeat=p.dimension), key=sum)
    return next(sum(e) for e in powers if any(abs(derivative(p, x, e)) > 1e-6 for x in frequencies))


def lifted(rng, matrix, unit):
    """The lazy bank after random lifting steps."""
    primal = [MultiLaurent.monomial(g) for g in matrix.cosets]
    dual = [value / matrix.bands for value in primal]
    for _ in range(3):
        j, k = rng.sample(range(matrix.bands), 2)
        step = random_filter(rng, len(matrix), 2, unit).upsample(matrix)
        primal[j] += step * primal[k]
        dual[k] -= step.adjoint() * dual[j]
    return primal, dual


@pytest.mark.parametrize("seed", range(12))
def test_reconstruction_is_that_of_the_frequency_domain(seed):
    rng = random.Random(seed)
    matrix = random_dilation(rng, 2 + seed % 2)
    primal, dual = lifted(rng, matrix, [1, sqrt(2), sqrt(-1)][seed % 3])
    spoilt = [primal[0] + random_filter(rng, len(matrix), 1) / 1000, *primal[1:]]
    at = np.array([0.3, 1.1, 2.3][: len(matrix)])
    for filters, holds in ((primal, True), (spoilt, False)):
        bank = Bank(filters, dual, matrix)
        gains = [bank.response(at + shift) @ bank.response(at, dual=True).conj() for shift in (0, *aliases(matrix))]
        assert np.allclose(gains, np.eye(matrix.bands)[0], rtol=0, atol=1e-7) == holds
        assert bank.certificate.perfect_reconstruction == holds and bank.kind == "biorthogonal"


@pytest.mark.parametrize("seed", range(12))
def test_orders_are_those_of_the_zeros(seed):
    rng = random.Random(seed)
    matrix = random_dilation(rng, 2 + seed % 2)
    n = len(matrix)
    lowpass = haar(matrix) ** (seed % 3) * random_filter(rng, n, unit=sqrt(3))
    highpass = random_filter(rng, n) * (1 - variables(n)[0]) ** (seed % 4) * (1 - variables(n)[-1])
    certificate = Bank([lowpass, highpass], dilation=matrix).certificate
    assert certificate.sum_rules == zero_order(lowpass, aliases(matrix))
    assert certificate.vanishing_moments == (zero_order(highpass, [np.zeros(n)]),)


@pytest.mark.parametrize("seed", range(12))
def test_the_symmetry_group_is_what_a_search_finds(seed):
    rng = random.Random(seed)
    turn = rng.choice([[[0, 1], [1, 0]], [[0, -1], [1, 0]], [[0, -1], [1, -1]], [[1, -1], [1, 0]], [[1, 0], [0, 1]]])
    p, image = 0, random_filter(rng, 2) * z1 + z2**3
    for k in range(12):
        p, image = p + image * (-1 if seed % 2 and k % 2 and turn[1][1] == 0 else 1), image.upsample(turn)
    taps = p.terms()
    found = set()
    for a, b, c, d in product(range(-3, 4), repeat=4):
        if abs(a * d - b * c) == 1:
            moved = {(a * j + b * k, c * j + d * k): tap for (j, k), tap in taps.items()}
            shift = np.subtract(min(taps), min(moved))
            if any({tuple(shift + k): tap * sign for k, tap in moved.items()} == taps for sign in (1, -1)):
                found.add(((a, b), (c, d)))
    assert {element.matrix for element in p.symmetry().elements} == found
    assert all(p[g.image(k)] == g.sign * tap for g in p.symmetry().elements for k, tap in taps.items())
    assert p.upsample([[1, 7], [3, 22]]).shift((5, -1)).symmetry().order == len(found)


def test_a_filter_in_a_hyperplane_has_no_group():
    assert (1 + z1 * z2 + (z1 * z2) ** 3).symmetry() is None


def float_sobolev(lowpass, matrix, rules):
    """From the eigenvalues of the transition operator on a whole invariant set."""
    taps = lowpass.to_numpy()
    weight = {tuple(np.add(k, 1) - taps.shape): x for k, x in np.ndenumerate(correlate(taps, taps)) if abs(x) > 1e-14}
    points, inverse = list(product(range(-rules, rules + 1), repeat=2)), np.linalg.inv(matrix.rows)
    places, entries = {point: k for k, point in enumerate(points)}, []
    for point in points:
        for s, x in weight.items():
            if abs((target := inverse @ np.add(point, s)) - np.rint(target)).max() < 1e-9:
                key = tuple(np.rint(target).astype(int))
                if key not in places:
                    places[key] = len(points)
                    points.append(key)
                entries.append((places[key], places[point], x * matrix.bands))
    operator = np.zeros((len(points),) * 2, complex)
    for row, column, x in entries:
        operator[row, column] = x
    powers = [e for e in product(range(2 * rules), repeat=2) if sum(e) < 2 * rules]
    basis = null_space([np.prod(np.power(points, e), axis=1) for e in powers])
    return -np.log(abs(np.linalg.eigvals(basis.T @ operator @ basis)).max()) / np.log(matrix.bands)


@pytest.mark.parametrize("seed", range(10))
def test_the_sobolev_exponent_is_that_of_the_eigenvalues(seed):
    rng = random.Random(seed)
    matrix = DilationMatrix(ISOTROPIC[seed % 5])
    lowpass = haar(matrix) ** (1 + seed % 2) * random_filter(rng, 2, 2, [1, sqrt(2), sqrt(-1)][seed % 3])
    lowpass /= lowpass(1, 1)
    certificate = Bank([lowpass], dilation=matrix).certificate
    assert certificate.sobolev_enclosure.rad() < 1e-10
    assert certificate.sobolev == pytest.approx(float_sobolev(lowpass, matrix, certificate.sum_rules), abs=1e-5)


@pytest.mark.parametrize("text", ["(1+z)^2*(1+sqrt(3)+(1-sqrt(3))*z)/8", "(1+z^3)/2", "(1+z)^2*(-1+4*z-z^2)/8"])
def test_a_separable_mask_is_as_smooth_as_its_factor(text):
    line = Bank([Laurent(text)]).certificate
    plane = Bank([MultiLaurent(text.replace("z", "z1")) * MultiLaurent(text.replace("z", "z2"))]).certificate
    assert (plane.sum_rules, plane.sobolev) == (line.sum_rules, pytest.approx(line.sobolev, abs=2e-9))
    assert plane.stable_shifts in (line.stable_shifts, None) and bool(plane.stable_shifts) == line.stable_shifts


@pytest.mark.parametrize("text", ["(1+z)*(2+i+(1-i)*z)/6", "(1+z)^2*(1+2*i-2*i*z)/4", "(1+z)*(1+2*i-2*i*z)/2"])
def test_a_separable_complex_mask_has_the_facts_of_its_factor(text):
    line = Bank([Laurent(text)]).certificate
    plane = Bank([MultiLaurent(text.replace("z", "z1")) * (1 + z2) ** 3 / 8]).certificate
    assert plane.sobolev == pytest.approx(line.sobolev, abs=1e-8)
    assert (plane.stable_shifts, plane.system) == (line.stable_shifts, line.system)


def test_systems():
    def facts(*arguments, **options):
        certificate = Bank(*arguments, **options).certificate
        return certificate.kind, certificate.stable_shifts, certificate.system

    twin_dragon, stretched = ["(1+z1)/2", "(1-z1)/2"], ["(1+z1^3)/2", "(1-z1^3)/2"]
    assert facts(twin_dragon, dilation=[[1, -1], [1, 1]]) == ("orthogonal", True, "orthonormal basis")
    assert facts(stretched, dilation="quincunx") == ("orthogonal", False, "tight frame")
    zwart = [(1 + j * z1) * (1 + k * z2) / 4 for j in (1, -1) for k in (1, -1)]
    assert facts(zwart, dilation="quincunx") == ("tight", False, "tight frame")
    assert facts(twin_dragon, dilation=1) == ("tight", None, None)
    assert facts(twin_dragon, dilation=[[2, 0], [0, 1]]) == ("orthogonal", None, None)
    uneven = Bank([(1 + z1) * (1 + z2 + z2**2) / 6], dilation=[[2, 0], [0, 3]]).certificate
    assert (uneven.stable_shifts, uneven.sobolev) == (True, None)


@pytest.mark.parametrize("text", ["(1+z)*(-1+4*z-z^2)/4", "(1+z)^3*(-3+10*z-3*z^2)/32", "(1+z)*(3-z)/4", "(1+z^3)/2"])
def test_a_separable_phi_is_outside_l2_just_if_its_factor_is(text):
    line = Bank([Laurent(text)]).certificate
    plane = Bank([MultiLaurent(text.replace("z", "z1")) * (1 + z2) / 2]).certificate
    assert (plane.system == "none") == (line.system == "none")


def test_a_box_spline_is_stable_just_if_its_directions_are_unimodular():
    three = (1 + z1) * (1 + z2) * (1 + z1 * z2) / 8
    assert Bank([three**5]).certificate.sobolev_of_phi == 9.5
    assert Bank([(three * (1 + z1 / z2) / 2) ** 2]).certificate.stable_shifts is False


@pytest.mark.parametrize("direction", [(1, 1), (1, 2), (1, 3), (3, 1), (2, 3), (1, 5), (1, -1)])
def test_a_box_spline_with_any_third_direction_is_decided(direction):
    mask = (1 + z1) * (1 + z2) * (1 + MultiLaurent.monomial(direction)) / 8
    assert Bank([mask]).certificate.stable_shifts is (max(map(abs, direction)) == 1)


@pytest.mark.parametrize("matrix", ISOTROPIC)
@pytest.mark.parametrize("stretch", [1, 3, 5, 7])
def test_a_periodic_zero_is_one_of_the_infinite_product(matrix, stretch):
    dilation = DilationMatrix(matrix)
    mask = haar(dilation).upsample(stretch)
    turns = periodic_zero(mask, dilation, range(2, 8))
    assert (turns is None) == (stretch == 1)
    if turns is not None and stretch % dilation.bands:
        points = np.pi * np.array(turns, float) + 2 * np.pi * np.array(list(product(range(-2, 3), repeat=2)))
        factors = [Bank([mask]).response(points @ np.linalg.matrix_power(matrix, -j))[0] for j in range(1, 30)]
        assert abs(np.prod(factors, axis=0)).max() < 1e-12


def test_a_pair_completes_to_a_dual_frame_only_if_its_centres_agree():
    mask = (1 + z1) ** 2 * (1 + z2) ** 2 / 16
    assert [Bank([mask], [dual]).certificate.kind for dual in (mask, mask * z1)] == ["dual-frame", None]


def test_the_polyphase_matrices_of_a_basis_are_inverse():
    matrix = DilationMatrix([[2, -1], [1, -2]])
    bank = Bank(*lifted(random.Random(1), matrix, sqrt(2)), matrix)
    for (j, row), (k, other) in product(enumerate(bank.polyphase()), enumerate(bank.polyphase(dual=True))):
        assert sum(x * y.adjoint() for x, y in zip(row, other, strict=True)) == int(j == k)


def test_a_false_claim_of_a_tight_frame_is_refuted_at_a_frequency():
    certificate = Bank([(1 + z1) * (3 - z2) / 4], dilation="quincunx", stated_kind="tight").certificate
    turns = [Fraction(x) for x in certificate.failure.partition("pi*(")[2].rstrip(")").split(",")]
    at = np.pi * np.array(turns, float)
    assert (abs(certificate.bank.response([at, at + np.pi])) ** 2).sum() > 1


@pytest.mark.parametrize(
    "make",
    [
        lambda: Bank(["1+z"], dilation="quincunx"),
        lambda: Bank(["1+z3"], dilation="quincunx"),
        lambda: Bank(["1+z1", "1-z1"], dilation="quincunx", theta="(1+z)/2"),
        lambda: Bank(["1+z1"]).response([1, 2, 3]),
    ],
)
def test_what_does_not_fit_is_refused(make):
    with pytest.raises(InputError):
        make()


def test_unstable_shifts_of_a_long_period_are_not_called_stable():
    """Here φ is a box of width 31, whose transform vanishes on a cycle that is longer than those which are sought."""
    assert Bank([(1 + z1**31) * (1 + z2) / 4], dilation=2).certificate.stable_shifts is None
