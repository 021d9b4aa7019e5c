"""Banks with a dilation matrix through the reader and the commands."""

import json
import pickle
import random
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import sympy

import exactwave
from exactwave import Bank, InputError, MultiLaurent, load, show, sqrt, variables, verify
from exactwave._cli import main

SAVED = Path(__file__).parent.parent / "saved"
z1, z2 = variables(2)
TWICE = "[[2,0],[0,2]]"
BILINEAR = (1 + z1) ** 2 * (1 + z2) ** 2 / 16
RED_BLACK = (z1 + 1 / z1 + z2 + 1 / z2) / 4


def red_black(predictor=RED_BLACK):
    lowpass, dual_high = (1 + predictor) / 2, z1 * (1 - predictor.adjoint())
    highpass, dual = z1 * (1 - predictor * lowpass) / 2, 1 + predictor.adjoint() * (1 - predictor.adjoint()) / 2
    return Bank([lowpass, highpass], [dual, dual_high], "quincunx")


def grid(value, cell=str):
    return {"start": value.low, "taps": [[cell(tap) for tap in row] for row in value.coefficients()]}


@pytest.mark.parametrize(
    "source",
    [
        "[[1,2,1],[2,4,2],[1,2,1]]/16",
        "h = 1/16 * [1 2 1; 2 4 2; 1 2 1];",
        "np.array([[1, 2, 1],\n [2, 4, 2],\n [1, 2, 1]]) / 4",
        "0.0625,0.125,0.0625\n0.125,0.25,0.125\n0.0625,0.125,0.0625",
        "1 2 1\n2 4 2\n1 2 1",
        "a(z1, z2) = (1+z1)^2*(1+z2)^2",
        '{"dilation": 2, "primal": [{"start": [0, 0], "taps": [[1, 2, 1], [2, 4, 2], [1, 2, 1]]}]}',
        np.outer([1, 2, 1], [1, 2, 1]) / 16,
        sympy.sympify("(1+z1)**2*(1+z2)**2"),
        BILINEAR * 4,
    ],
    ids=lambda source: str(source)[:12],
)
def test_the_forms_of_a_mask(source):
    bank = load(source, dilation=TWICE)
    assert bank.primal == (BILINEAR,) and bank.dilation == [[2, 0], [0, 2]] and bank.bands == 4


def test_a_grid_runs_down_z1_and_can_be_placed(tmp_path):
    np.save(tmp_path / "mask.npy", [[1.0, 2.0, 0.0], [0.0, 0.0, 5.0]])
    assert (
        load(tmp_path / "mask.npy", dilation="quincunx", start=(-1, 0)).lowpass
        == (1 / z1 + 2 * z2 / z1 + 5 * z2**2) / 8
    )
    assert load("1 + z1*z3", dilation=3).dilation == [[3, 0, 0], [0, 3, 0], [0, 0, 3]]


@pytest.mark.parametrize(
    ("source", "options", "reason"),
    [
        ("[[1,2],[1]]", {"dilation": TWICE}, "ragged"),
        ("[[1,2],[2,1]]/6 + 1", {"dilation": TWICE}, "more than a list"),
        ("h = [1 2; 3 4]; g = [1 1; 1 1];", {"dilation": TWICE}, "one grid"),
        ("1,,1\n2,4,2", {"dilation": TWICE}, "empty"),
        ("[1, 2, 1]", {"dilation": TWICE}, "2 levels"),
        ("1 + z", {"dilation": TWICE}, "z1, z2"),
        ("db2", {"dilation": "quincunx"}, "one variable"),
        ("1 + z3", {"dilation": "quincunx"}, "have 3"),
        ("z1 - z2", {}, "sum to 0"),
        ("1 + z1", {"start": (1, 1)}, "start"),
        ("1 + z1", {"dilation": "[[1,2],[2,4]]"}, "singular"),
        ('{"dilation": [[2,0],[0,2]], "primal": ["1+z1"]}', {"dilation": "quincunx"}, "not the bank's own"),
    ],
)
def test_errors_name_the_cause(source, options, reason):
    with pytest.raises(InputError, match=reason):
        load(source, **options)


def test_a_dual_grid_is_put_where_it_is_dual():
    dual = "[[0,0,-1,0,0],[0,-2,4,-2,0],[-1,4,28,4,-1],[0,-2,4,-2,0],[0,0,-1,0,0]]"
    verdict = verify("[[0,1,0],[1,4,1],[0,1,0]]", dual=dual, dilation="quincunx")
    assert verdict.kind == "biorthogonal" and verdict.dual.sum_rules == 2


def test_other_scales_are_divided_out():
    bank = red_black()
    sides = {
        key: [grid(value * sqrt(2)) for value in side] for key, side in (("primal", bank.primal), ("dual", bank.dual))
    }
    assert load(sides | {"dilation": "quincunx"}) == bank


@pytest.mark.parametrize(
    "bank",
    [
        red_black(),
        red_black(RED_BLACK + sqrt(-3) * (z1 - z2)),
        Bank(["(1 + z1 + z2*z3 + z3)/4", "sqrt(3)*(z1 - z3)/4", "root(x^3 - x - 1, 1.3)*(z1 - z2)", "z1^9 - z2^9"]),
    ],
)
def test_what_is_written_reads_back(bank, tmp_path):
    exactwave.save(bank, tmp_path / "bank.json")
    assert json.loads((tmp_path / "bank.json").read_text())["format"] == "exactwave.bank/3"
    assert load(tmp_path / "bank.json") == load(show(bank)) == pickle.loads(pickle.dumps(bank)) == bank
    assert load(show(bank, digits=5)) == load(show(bank, "json", 5)) == bank.rounded(5)
    assert all(exactwave.from_sympy(exactwave.to_sympy(value)) == value for value in bank.primal)
    assert np.allclose(exactwave.to_numpy(bank)[1], np.array(bank.primal[1].coefficients(), complex))


def test_the_saved_file_of_the_third_format_opens_whole():
    verdict = verify(SAVED / "bank-3.json")
    assert verdict.bank == red_black() and verdict.perfect_reconstruction
    assert (verdict.sum_rules, verdict.vanishing_moments, verdict.symmetry[0].order) == (2, (2,), 8)
    assert verdict.to_dict().keys() == verify("bior2.2").to_dict().keys()
    assert verdict.to_dict()["dual"].keys() == verify("bior2.2").to_dict()["dual"].keys()


def box_spline(rng):
    directions = rng.choice([(z1, z2), (z1, z2, z1 * z2), (z1, z2, z1 * z2, z1 / z2)])
    mask, power = MultiLaurent(1), rng.randint(2, 3)
    for direction in directions:
        mask *= (1 + direction) ** power
    return mask


@pytest.mark.parametrize("seed", range(12))
def test_a_mistyped_tap_is_named_with_its_right_value(seed):
    rng = random.Random(seed)
    mask = box_spline(rng)
    centre = mask.symmetry().centre
    point = rng.choice([k for k in product(*map(range, mask.shape)) if k != centre])
    wrong = mask + MultiLaurent.monomial(point, rng.choice([-mask[point], -2 * mask[point], 10]) or 7)
    verdict = verify({"primal": [grid(wrong)], "dilation": 2})
    assert not verdict and verdict.sum_rules == 0
    assert f"{point} of primal[0] is {wrong[point]}, and should be {mask[point]}:" in verdict.diagnosis[0]
    assert verify({"primal": [grid(mask)], "dilation": 2}).diagnosis == ()


def test_a_typo_in_a_lifting_step_is_named_though_the_bank_reconstructs():
    predictor = RED_BLACK * (3 - RED_BLACK**2) / 2
    verdict = verify(red_black(predictor + z1**2 * z2 / 128))
    assert verdict.perfect_reconstruction and not verdict
    assert f"(2, 1) of primal[0] is -1/128, and should be {predictor[2, 1] / 2}" in verdict.diagnosis[0]


@pytest.mark.parametrize("seed", range(20))
def test_a_random_mask_has_no_typo(seed):
    rng = random.Random(seed)
    taps = [[rng.randint(1, 30) for _ in range(4)] for _ in range(4)]
    assert verify(taps, dilation="quincunx").diagnosis == ()


@pytest.mark.parametrize(("places", "power"), [(5, 1), (8, 2), (12, 3), (16, 3)])
def test_decimals_show_their_orders(places, power):
    mask = ((1 + RED_BLACK) / 2) ** power * (1 + sqrt(2) * z1 + z2 / 3)
    mask /= mask(1, 1)
    verdict = verify({"dilation": "quincunx", "primal": [grid(mask, lambda tap: f"{tap:.{places}f}")]})
    assert (verdict.tier, verdict.apparent.sum_rules, verdict.sobolev) == ("rounded", 2 * power, None)


def test_a_rounded_bank_has_its_defect_and_its_apparent_structure():
    verdict = verify(show(red_black(RED_BLACK * (1 + sqrt(2) * (1 - RED_BLACK**2))), digits=9))
    assert verdict.tier == "rounded" and 1e-11 < verdict.defect.size < 1e-8 and "would explain it" in verdict.failure
    apparent = verdict.apparent
    assert (apparent.sum_rules, apparent.vanishing_moments, apparent.dual.sum_rules) == (2, (2,), 2)
    assert apparent.symmetry[0].order == 8


@pytest.mark.parametrize("name", ["loop", "butterfly", "sqrt3", "box2.1.3", "box1.2.1.1", "neville4", "neville6"])
def test_a_named_mask_is_recognised_exactly_or_rounded(name):
    bank = exactwave.family(name)
    moved = bank.lowpass * z1**3
    assert verify(moved, dilation=bank.dilation).matches.name == name
    rounded = verify(grid(moved, lambda tap: f"{tap:.5f}"), dilation=bank.dilation).matches
    assert rounded.name == name and rounded.distance < 1e-4
    assert verify(moved + z1**3 * (z1 - 1) / 1000, dilation=bank.dilation).matches is None


def test_a_misplaced_filter_is_diagnosed():
    bank = red_black()
    wrong = Bank(bank.primal, [bank.dual[0], -bank.dual[1] * z2], "quincunx")
    assert verify(wrong).diagnosis == ("shift dual[1] by (0, -1), and scale dual[1] by -1; then the identity holds",)


@pytest.mark.parametrize("words", ["repair", "lift", "function", "boundary", "show --repair", "show --format pywt"])
@pytest.mark.parametrize("source", ["(1+z1)/2", "0.2501 + 0.25*z1 + 0.5*z2", str(SAVED / "bank-3.json")])
def test_commands_for_one_dimension_refuse(words, source, capsys):
    command, *flags = words.split()
    assert main([command, source, *flags]) == 2
    assert "in one dimension" in capsys.readouterr().err


def test_a_picture_has_phi_where_it_lives():
    phi, response = (axes.images[0] for axes in exactwave.plot(BILINEAR).axes if axes.images)
    left, right, bottom, top = phi.get_extent()
    x, y = np.meshgrid(np.linspace(left, right, 161), np.linspace(bottom, top, 161))
    hat = np.maximum(1 - abs(x - 1), 0) * np.maximum(1 - abs(y - 1), 0)
    assert abs(phi.get_array() - hat).max() < 0.02 and response.get_array()[80, 80] == pytest.approx(1)


def test_a_stated_tight_frame_passes_only_once_it_is_proven():
    def stated(mask):
        return Bank([mask], dilation=TWICE, stated_kind="tight")

    line = MultiLaurent("(-z1^-3 + 9/z1 + 16 + 9*z1 - z1^3)/32") * (1 + z2) / 2
    assert "not proven" in stated(line).certificate.failure
    assert verify(stated(line)) and verify(stated(line)).kind == "tight"
    assert exactwave.complete(stated(line)).kind == "tight"
    with exactwave.limits(unknowns=8):
        assert "not proven" in verify(stated(line)).failure
    dipping = line + (2 - z1**2 - z1**-2) * (1 + z2) / 10**7  # by too little for a grid to show
    assert "frequency" in verify(stated(dipping)).failure


def test_a_dilation_may_be_a_sympy_matrix():
    assert load("(1 + z1)/2", dilation=sympy.Matrix([[1, 1], [1, -1]])).dilation == [[1, 1], [1, -1]]


@pytest.mark.parametrize("places", [4, 5, 6, 7])
def test_equal_taps_that_round_alike_keep_their_apparent_order(places):
    bank = load("neville4")
    sides = [
        [grid(value, lambda tap: f"{float(tap):.{places}f}") for value in side] for side in (bank.primal, bank.dual)
    ]
    apparent = verify(json.dumps({"dilation": "quincunx", "primal": sides[0], "dual": sides[1]})).apparent
    assert (apparent.sum_rules, apparent.dual.sum_rules, apparent.vanishing_moments) == (4, 4, (4,))


def test_a_typo_in_a_mirrored_quarter_is_named_though_it_is_half_of_its_orbit():
    slip = (z1**2 + z1**-2) * (z2 + 1 / z2) * 40
    verdict = verify({"dilation": "quincunx", "primal": [grid(load("neville4").lowpass * 64 + slip)]})
    assert not verdict and "is 39, and should be -1" in verdict.diagnosis[0]


@pytest.mark.parametrize(
    ("factor", "advice"), [(z1, "shift primal["), (2, "scale primal[3] by 1/2;"), (sqrt(2), "scale")]
)
def test_one_wrong_highpass_of_an_orthogonal_bank_is_named(factor, advice):
    line = exactwave.family("db2").lowpass.terms()
    mask = MultiLaurent({(j, k): x * y for j, x in line.items() for k, y in line.items()})
    *others, last = exactwave.complete(mask).primal
    (sentence,) = verify(Bank([*others, last * factor])).diagnosis
    assert sentence.startswith(advice) and sentence.endswith("then the identity holds")


def test_a_constant_named_z1_changes_nothing_in_a_table():
    named, other = (load(f"{name} = 0.123456789012\nh = [0.4830, 0.8365, 0.2241, -0.1294]") for name in ("z1", "y1"))
    assert named.decimal_places == 4 and named.table == other.table
    assert not any("dilation" in note for note in named.notes)
