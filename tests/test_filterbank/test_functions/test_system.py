"""Stability, the system of wavelets, and Sobolev exponents."""

from collections import Counter
from itertools import product
from math import log
from random import Random

import numpy as np
import pytest

from exactwave import Bank, complete, family, verify
from filterbank._functions.cycles import reduction
from filterbank._interface.certificate_text import _sobolev_text
from filterbank._internal import box
from laurent import Laurent, LaurentMatrix, z
from numfield import Number

GHM = family("ghm").lowpass
HERMITE = LaurentMatrix(
    [["(1+z)^2/4", "3/8*(1-z^2)"], ["(z^2-1)/16", "(-1+4*z-z^2)/16"]],
)
CHUI_LIAN = LaurentMatrix([["(1+z)^2/4", "(1-z^2)/4"], ["sqrt(7)/8*(z^2-1)", "z/4 - sqrt(7)/8*(1+z^2)"]])


def in_blocks(a):
    """The low-pass of (φ(2x), φ(2x - 1)), which spans the same space."""
    (even, odd), (shifted_even, shifted_odd) = a.cosets(2), (a * z**2).cosets(2)
    return LaurentMatrix([[even, odd], [shifted_even, shifted_odd]])


@pytest.mark.parametrize(
    ("source", "system", "stable"),
    [
        ("db2", "orthonormal basis", True),
        ("coif4", "orthonormal basis", True),
        ("cdb3", "orthonormal basis", True),
        ("db2-d3", "orthonormal basis", True),
        ("ghm", "orthonormal basis", True),
        ("bior2.2", "Riesz basis", True),
        ("cdf97", "Riesz basis", True),
        ("bior3.1", "none", True),
        ("rbio3.1", "none", False),
        ("bspline3", "tight frame", True),
        ("bspline20", "tight frame", True),
        ("(1+z^3)/2", "tight frame", False),
        ("((1+z^3)/2)^2", None, False),
        ("((1+z)/2)^2", None, True),
        ("(3+z)/4", "none", False),
    ],
)
def test_the_system(source, system, stable):
    facts = verify(source).to_dict()
    assert (facts["system"], facts["stable_shifts"]) == (system, stable) and facts["system_reason"]


def test_an_enclosed_pair_is_a_riesz_basis():
    certificate = family("bior6.8", exact=False).certificate
    assert (certificate.system, certificate.stable_shifts, certificate.dual.stable_shifts) == (
        "Riesz basis",
        True,
        True,
    )


@pytest.mark.parametrize(
    ("lowpass", "dilation", "witness"),
    [
        ("(1+z^3)/2", 2, "cycle of frequencies 2*pi/3, 4*pi/3"),
        ("(1+z^7)/2", 2, "cycle of frequencies 2*pi/7, 4*pi/7, 8*pi/7"),
        ("(1+z^2+z^4)/3", 3, "cycle of frequencies pi"),
    ],
)
def test_a_cycle_is_shown(lowpass, dilation, witness):
    certificate = complete(lowpass, dilation=dilation).certificate
    assert certificate.system == "tight frame" and certificate.system_reason.endswith(witness)


@pytest.mark.parametrize("seed", range(12))
def test_a_combination_of_shifts_is_seen_through(seed):
    random, d = Random(seed), 2 + seed % 3
    core = box(d) ** random.randint(2, 3) * (z + 4) / 5
    cycle = Laurent([1] * (5 if d != 5 else 3))
    on_circle, off_circle = z - Number("3/5 + 4/5*i"), z - random.randint(2, 5)
    for c, stable in ((cycle, False), (on_circle, False), (off_circle, True), (cycle * off_circle, False)):
        extra = (c / cycle if cycle.divides(c) else c).monic()
        base = core * extra / extra(1)  # c(z) must divide what it is taken from
        lowpass = base * c.upsample(d) / c
        found, certificate = reduction(lowpass, d), Bank([lowpass], dilation=d).certificate
        assert found.lowpass * found.combination.upsample(d) == lowpass * found.combination
        own = Bank([base], dilation=d).certificate
        assert certificate.stable_shifts is stable and own.stable_shifts
        assert certificate.sobolev <= certificate.sobolev_of_phi == own.sobolev


def test_half_of_the_conjugate_cycles_is_enough():
    """The roots 1, 2, 4 of the seventh roots of unity are a cycle over Q(√-7)."""
    c = z**3 + Number("(1 - sqrt(-7))/2") * z**2 - Number("(1 + sqrt(-7))/2") * z - 1
    certificate = Bank([box(2) * c.upsample(2) / c]).certificate
    assert (certificate.stable_shifts, certificate.sobolev_of_phi) == (False, 0.5)


def test_the_text_says_at_least_only_for_unstable_shifts(run):
    assert "at least 0.0000 by the filter; phi's own is 1.5000" in run("verify", "((1+z^3)/2)^2").out
    assert "at least" not in run("verify", "((1+z)/2)^2").out


def test_frames_with_a_theta():
    assert complete("((1+z)/2)^2", vanishing_moments=2).certificate.system == "tight frame"
    assert complete("((1+z)/2)^4", dual="((1+z)/2)^2", frame=True).certificate.system == "dual frames"


def test_a_dual_frame_needs_vanishing_moments_on_both_sides():
    haar = family("haar").primal
    bank = Bank([*haar, "1", "1"], [*haar, "1-z", "z-1"])
    assert bank.certificate.perfect_reconstruction and bank.certificate.system == "none"
    assert Bank([*haar, "1-z", "1-z"], [*haar, "1-z", "z-1"]).certificate.system == "dual frames"


def test_scaled_wavelets_are_a_riesz_basis_and_not_orthonormal():
    a, b = family("db2").primal
    assert Bank([a, b * 2], [a, b / 2]).certificate.system == "Riesz basis"
    assert Bank([a, b], [a, b]).certificate.system == "orthonormal basis"


def test_nothing_is_claimed_of_wrong_or_rounded_filters():
    a, b = family("db2").primal
    assert Bank([a, b * 2]).certificate.system is None
    for name in ("db4", "cdf97"):
        facts = verify(family(name, exact=False).rounded(8)).to_dict()
        assert (facts["system"], facts["stable_shifts"], (facts["dual"] or facts)["stable_shifts"]) == (None,) * 3


@pytest.mark.parametrize(("lowpass", "exponent"), [(GHM, 1.5), (CHUI_LIAN, 1.054582626), (HERMITE, 2.5)])
def test_matrix_exponents_in_any_basis(lowpass, exponent):
    change = LaurentMatrix([[1, "2*i*z"], [0, 3]])
    for a in (lowpass, change.map(lambda p: p.upsample(2)) @ lowpass @ change.inverse()):
        certificate = Bank([a]).certificate
        assert (certificate.sobolev, certificate.stable_shifts) == (exponent, True)


@pytest.mark.parametrize(
    ("a", "stable"),
    [
        (family("db2").lowpass, True),
        (family("bior2.2").dual[0], True),
        (family("bior3.1").dual[0], False),
        (box(2) ** 2 * (1 + z**2) / 2, False),
        (Laurent("(1+z^3)/2"), False),
    ],
)
def test_a_scalar_low_pass_in_blocks_keeps_its_facts(a, stable):
    scalar, blocks = Bank([a]).certificate, Bank([in_blocks(a)]).certificate
    assert blocks.stable_shifts is scalar.stable_shifts is stable
    assert blocks.system == scalar.system
    assert blocks.sobolev == scalar.sobolev if stable else blocks.sobolev <= scalar.sobolev_of_phi


def test_matrix_banks_that_give_no_basis():
    assert Bank([GHM.map(lambda p: p.upsample(3))]).certificate.system == "tight frame"
    twice = Bank([LaurentMatrix.diagonal([box(2)] * 2)]).certificate
    assert (twice.system, twice.stable_shifts, twice.sobolev) == ("tight frame", False, None)
    idle = Bank([LaurentMatrix.diagonal([box(2), box(2) / 2])]).certificate  # the second component is 0
    assert idle.stable_shifts is False


def test_a_long_filter_has_an_exponent():
    random = Random(1)
    rest = Laurent([random.randint(1, 9) * (k + 1) * (200 - k) for k in range(200)])
    rest /= rest(1)
    taps = [float(tap) for tap in rest.coefficients()]
    u, places = dict(enumerate(np.correlate(taps, taps, "full"), -199)), range(-199, 200)
    radius = abs(np.linalg.eigvals([[2 * u.get(2 * j - k, 0) for k in places] for j in places])).max()
    assert Bank([rest * box(2) ** 2]).certificate.sobolev == pytest.approx(2 - log(radius, 4), abs=1e-8)


def test_a_long_stretched_filter_has_an_exponent(monkeypatch):
    monkeypatch.setattr("filterbank._spectra.radius._MOST_ROWS", 20)  # squaring such a matrix is slow
    certificate = Bank([family("db2").lowpass.upsample(25)]).certificate
    assert (certificate.sobolev, certificate.sobolev_of_phi, certificate.system) == (0, 1, "tight frame")


@pytest.mark.parametrize("dilation", [3, 4])
def test_tiles_are_orthonormal_just_if_lawton_s_eigenvalue_is_simple(dilation):
    for digits in product([0], *(range(k, 10, dilation) for k in range(1, dilation))):
        places, gaps = range(-9, 10), Counter(j - k for j in digits for k in digits)
        matrix = np.array([[gaps[dilation * j - k] / dilation - (j == k) for k in places] for j in places])
        is_simple = np.linalg.matrix_rank(matrix, 1e-9) == len(places) - 1
        certificate = Bank([sum(z**k for k in digits) / dilation], dilation=dilation).certificate
        assert certificate.system == ("orthonormal basis" if is_simple else "tight frame")


@pytest.mark.parametrize("exponent, text", [(1.49996, "1.4999"), (1.5, "1.4999"), (1.500000001, "1.5000")])
def test_a_lower_bound_allows_for_the_rounding_of_its_nine_places(exponent, text):
    assert _sobolev_text({"sobolev": exponent, "sobolev_of_phi": None, "stable_shifts": None}) == f"at least {text}"
