"""`repair` claims a name, a typo or an order only on evidence, and says less or refuses otherwise."""

import pickle
import random
from math import cos, pi, sin

import numpy as np
import pytest
import pywt
from test_exactwave.test_repair.random_tables import Sample, defect, linear_phase, mp, sample_of

from exactwave import Bank, ImpossibleError, complete, family, lift, repair, verify
from laurent import Laurent

KEYS = ("dec_lo", "dec_hi", "rec_lo", "rec_hi")
JPEG = (-1.586134342059924, -0.052980118572961, 0.882911075530934, 0.443506852043971)


def lattice(rng, length, total=pi / 4):
    """A random orthogonal low-pass, with a sum rule if its angles add up to π/4."""
    angles = [rng.uniform(-pi, pi) for _ in range(length // 2 - 1)]
    even, odd = [cos(total - sum(angles))], [sin(total - sum(angles))]
    for angle in angles:
        pairs = list(zip([*even, 0], [0, *odd]))
        even, odd = (
            [c * x + s * y for x, y in pairs] for c, s in ((cos(angle), -sin(angle)), (sin(angle), cos(angle)))
        )
    return [tap for pair in zip(even, odd) for tap in pair]


def typed(taps, places):
    return [f"{tap:.{places}f}" for tap in taps]


def negated(text):
    return text[1:] if text.startswith("-") else f"-{text}"


def jpeg_steps(constants):
    return {"steps": [{"kind": kind, "filter": [c, c]} for kind, c in zip(["predict", "update"] * 2, constants)]}


def test_random_coarse_tables_get_a_near_bank_and_no_name():
    rng = random.Random(0)
    for _ in range(25):
        found = repair(typed(lattice(rng, 6), 3))
        assert (found.outcome, found.corrected) == ("nearest", ()) and found.distance < 1.2e-3


def test_a_coarse_table_is_identified_if_the_bank_rounds_to_it():
    assert repair("[0.483, 0.837, 0.224, -0.129]").matches == "db2"
    assert repair("[0.485, 0.836, 0.222, -0.129]").outcome == "nearest"


@pytest.mark.parametrize("length", [4, 6, 10])
def test_the_tolerance_only_permits_a_move(length):
    rng = random.Random(length)
    taps = typed([tap + rng.uniform(-0.01, 0.01) for tap in lattice(rng, length)], 8)
    first, *wider = (repair(taps, tolerance=tolerance) for tolerance in (0.02, 0.15, 5))
    assert (first.outcome, first.corrected) == ("nearest", ()) and first.distance < 0.015
    assert wider == [first, first]
    with pytest.raises(ImpossibleError, match="tolerance="):
        repair(taps, tolerance=first.distance * 0.99)


def test_noise_does_not_make_a_filter_symmetric():
    found = repair("[0.67236303, -0.03442834, 0.06568509, 0.74621335]", tolerance=0.15)
    assert found.outcome == "nearest" and found.distance < 0.03


@pytest.mark.parametrize("write", [float, str, "{:.9g}".format, np.float32], ids=["double", "short", "nine", "single"])
@pytest.mark.parametrize("name", ["db3", "bior2.2", "bior3.3"])
def test_float32_is_a_unit(name, write):
    lists = {key: [write(tap) for tap in np.float32(getattr(pywt.Wavelet(name), key))] for key in KEYS}
    found = repair(lists)
    assert (found.outcome, found.matches, found.corrected, found.changes) == ("identified", name, (), ())
    for own, known in zip(found.bank.primal, family(name).primal):
        assert own.coefficients() == known.coefficients()
    assert verify(lists).failure.endswith("would explain it")


@pytest.mark.parametrize(("name", "bits"), [("db2", 7), ("db9", 7), ("coif2", 11), ("db10", 15), ("sym5", 31)])
def test_fixed_point_is_a_unit(name, bits):
    whole = [round(tap * 2**bits) for tap in pywt.Wavelet(name).rec_lo]
    for source in (whole, [tap / 2**bits for tap in whole], f"{whole}/{2**bits}"):
        found = repair(source, digits=20)
        assert (found.outcome, found.matches, found.corrected) == ("identified", name, ())


@pytest.mark.parametrize("keys", [KEYS, KEYS[:2]], ids=["whole", "one side"])
def test_fixed_point_that_happens_to_reconstruct_gets_its_orders_back(keys):
    found = repair({key: [round(tap * 2**15) for tap in getattr(pywt.Wavelet("bior1.3"), key)] for key in keys})
    assert found.matches == "bior1.3" and found.bank.certificate.dual.sum_rules == 3 and found.bank.lowpass(1) == 1


def test_a_typo_in_fixed_point():
    found = repair([16126, 27411, 7345, -4240])
    assert found.matches == "db2" and [(slip.was, slip.now) for slip in found.corrected] == [("16126", "15826")]


@pytest.mark.parametrize(("places", "error"), [(3, 0), (14, 2e-5)])
def test_leaking_constants_that_verify_sends_to_repair_are_identified(places, error):
    steps = jpeg_steps(typed([c + error * sin(k * k + 1) for k, c in enumerate(JPEG)], places))
    assert str(verify(steps)).endswith("to mend it: repair(SOURCE)")
    found = repair(steps)
    assert found.matches == "bior4.4" and found.distance > 0 and found.bank.certificate.sum_rules == 4


def test_steps_that_do_not_leak_are_right_as_they_stand():
    steps = jpeg_steps(["-1.5", "-0.0625", "0.8", "0.46875"])
    assert repair(steps).is_unchanged and "repair" not in str(verify(steps))


def test_steps_with_tiny_outer_taps_have_a_match():
    steps = """d[n] += -0.32227589*s[n+1]
    s[n] += -1.11712361*d[n] - 0.30014226*d[n-1]
    d[n] += -0.01880835*s[n+2] + 0.11764809*s[n+1]
    s[n] += 2.13181671*d[n] + 0.63642827*d[n-1]
    d[n] += -0.46908348*s[n] + 0.14003924*s[n-1] - 0.02479124*s[n-2]"""
    assert verify(steps).matches.name == repair(steps).matches == "db4"


@pytest.mark.parametrize("length", [4, 6, 8])
def test_a_lost_sign_is_put_on_its_own_tap_by_both_commands(length):
    rng = random.Random(length)
    for place in range(length):
        taps = typed(lattice(rng, length), 6)
        right, taps[place] = taps[place], negated(taps[place])
        (slip,) = repair(taps).corrected
        assert (slip.index, slip.now) == (place, right) and verify(taps).diagnosis[0].startswith(str(slip))


def test_a_sign_that_any_tap_may_have_lost_gets_every_candidate():
    taps = typed(lattice(random.Random(3), 4, total=0.6), 6)
    taps[2] = negated(taps[2])
    with pytest.raises(ImpossibleError, match="cannot tell which tap") as caught:
        repair(taps)
    candidates = pickle.loads(pickle.dumps(caught.value)).candidates
    assert sorted(slip.index for (slip,) in candidates) == [0, 1, 2, 3] and len(verify(taps).diagnosis) > 1


def test_a_dropped_digit_is_restored_in_full():
    taps = typed(pywt.Wavelet("db4").rec_lo, 4)
    taps[5] = "0.008"
    assert [(slip.now, slip.is_estimate) for slip in repair(taps).corrected] == [("0.0308", False)]


def test_a_value_that_no_slip_of_the_hand_gives_is_called_an_estimate():
    right = lattice(random.Random(1), 10)
    taps = typed(right, 8)
    taps[4] = f"{right[4] + 0.01234567:.8f}"
    (slip,) = repair(taps).corrected
    assert slip.is_estimate and "should be about" in str(slip) and abs(float(slip.now) - right[4]) < 5e-8


def test_a_lost_sign_in_one_side_does_not_make_it_orthogonal():
    found = repair(
        [["-0.353553", "1.060660", "1.060660", "-0.353553"], ["0.176777", "0.530330", "-0.530330", "0.176777"]]
    )
    assert found.matches == "bior3.1" and [(slip.side, slip.filter) for slip in found.corrected] == [("dual", 1)]


@pytest.mark.parametrize("order", [2, 4, 6])
def test_three_places_show_no_more_orders_than_a_smooth_filter_has(order):
    """Battle and Lemarié's filters, from their frequency response."""
    omega = 2 * pi * np.arange(512) / 512

    def gram(angle):
        return sum(np.sinc(angle / (2 * pi) + k) ** (2 * order) for k in range(-40, 41))

    response = np.cos(omega / 2) ** order * np.sqrt(gram(omega) / gram(2 * omega))
    taps = np.round(np.fft.fftshift(np.fft.ifft(response).real), 3)
    assert 2 <= verify(typed(np.trim_zeros(taps), 3)).apparent.sum_rules <= order


def test_a_frame_whose_symmetry_is_no_mirror_s_is_polished():
    low, first, second, last = (row[0] for row in linear_phase(random.Random(1), 1, 2, 4).primal)
    c, s = mp.cos(0.3), mp.sin(0.3)
    turned = [{k: x * first[k] + y * second[k] for k in first} for x, y in ((c, s), (-s, c))]
    found = repair(Sample([[low], [turned[0]], [turned[1]], [last]]).table(9), digits=40)
    assert found.outcome == "polished" and found.distance < 1e-9 and found.bank.lowpass.symmetry()
    assert 0 < defect(sample_of(found.bank)) < 1e-40 and found.bank.certificate.tier == "rounded"


def test_results_show_themselves_as_their_commands_do(run):
    source = "[0.48296, 0.83652, 0.28414, -0.12941]"
    found, verdict = repair(source), verify(source)
    assert run("repair", source).out == f"{found}\n"
    assert run("verify", source).out.splitlines()[:-1] == str(verdict).splitlines()[:-1]
    for value in (found, verdict):
        assert len(repr(value)) < 240 and "0.22414" in value._repr_html_()
        assert all(hasattr(value, key) for key in value.to_dict())


def test_a_nearly_symmetric_filter_is_named_in_its_own_direction_beside_a_rough_estimate():
    taps = typed(pywt.Wavelet("coif2").dec_lo, 3)
    taps[2] = "0.06"
    found = repair(taps)
    assert (found.matches, [slip.now for slip in found.corrected]) == ("coif2 reversed", ["0.006"])


@pytest.mark.parametrize("write", [lambda tap: f"{tap:.3f}", lambda tap: round(tap * 2**23)], ids=["coarse", "fixed"])
@pytest.mark.parametrize("keys", [KEYS, KEYS[:2]], ids=["whole", "one side"])
def test_a_bank_that_reconstructs_however_it_is_rounded_keeps_its_name(keys, write):
    assert repair({key: list(map(write, getattr(pywt.Wavelet("bior1.3"), key))) for key in keys}).matches == "bior1.3"


def test_float32_is_known_at_another_scale():
    lists = {key: [float(tap) / 2**0.5 for tap in np.float32(getattr(pywt.Wavelet("bior2.2"), key))] for key in KEYS}
    assert repair(lists).matches == "bior2.2"


def nine_seven(first):
    """The constants of the 9/7 banks with two vanishing moments or more, of which JPEG 2000's is one."""
    odd = 1 + 2 * first
    last = (4 - 2 / odd**3 + (1 - 8 * first) / odd**2) / 16
    return [first, -1 / (4 * odd**2), -(odd**2) / (1 + 4 * first), last]


@pytest.mark.parametrize(("first", "places"), [(-1.66, 2), (-1.5967, 3), (-1.5765, 3), (-1.605, 4), (-1.58, 6)])
def test_leaking_steps_of_another_bank_get_their_moments_and_no_name(first, places):
    steps = jpeg_steps(typed(nine_seven(first), places))
    found = repair(steps)
    assert (found.outcome, found.matches, found.is_unchanged) == ("nearest", None, False)
    assert found.bank.certificate.sum_rules >= 2 and found.distance < 10 * 10.0**-places
    assert str(verify(steps)).endswith("to mend it: repair(SOURCE)")


@pytest.mark.parametrize(("name", "digits"), [("db2", 3), ("coif1", 3), ("db3", 6)])
def test_a_rounded_scheme_is_identified_as_a_value_and_as_text(name, digits):
    rounded = lift(name, digits=digits)
    assert repair(rounded).matches == repair(str(rounded)).matches == name


def test_two_significant_digits_are_rounding():
    found = repair("[0.019, 0.0092, 0.85, 0.36, -0.17, 0.34]")
    assert (found.outcome, found.corrected) == ("nearest", ()) and found.distance < 0.01


def test_a_corrected_tap_has_the_places_of_its_table():
    found = repair("[0.15666, 0.14419, 0.77473, 0.46514, -0.30293, 0.18263, 0.07811, -0.08486]")
    assert [(slip.now, slip.is_estimate) for slip in found.corrected] == [("-0.30239", False)]


@pytest.mark.parametrize(
    ("name", "band", "place"),
    [("rbio3.1", 0, 3), ("bior3.1", 0, 2), ("bior1.3", 0, 2), ("rbio3.9", 1, 9), ("rbio1.5", 1, 9)],
)
def test_a_lost_sign_in_one_side_of_a_short_bank(name, band, place):
    side = [typed(np.trim_zeros(taps), 8) for taps in pywt.Wavelet(name).filter_bank[:2]]
    right, side[band][place] = side[band][place], negated(side[band][place])
    found = repair(side)
    assert [(slip.filter, slip.now) for slip in found.corrected] == [(band, right)]
    assert found.matches[4:] == name[4:]


def test_a_lost_sign_beside_a_wrong_scale_in_symmetric_exact_filters():
    bank = complete("((1 + z + z^2)/(3*z))^2", dual="(1 + z + z^2)^2*(11*z - 4 - 4*z^2)/(27*z^3)", dilation=3)
    low, first, second = bank.dual
    wrong = Laurent([-second.coefficients()[0], *second.coefficients()[1:]], second.low)
    [sentence] = verify(Bank(bank.primal, (low, 3 * first, 3 * wrong), 3)).diagnosis
    assert (
        sentence.startswith(f"the tap at z^{second.low} of dual[2] is {3 * wrong[second.low]},")
        and "by 1/3" in sentence
    )


@pytest.mark.parametrize("table", ["[0.35355, 0.70711, 0.35355]", "[0.01, 0.35, 0.69, 0.35, 0.01]"])
def test_a_wide_tolerance_gives_a_lowpass_and_no_delay(table):
    found = repair(table, tolerance=0.4)
    assert verify(found.bank) and found.bank.certificate.sum_rules >= 1


def test_a_solution_outside_the_catalogue_is_not_identified_by_two_places():
    assert repair("[0.16, 0.59, 0.34, -0.09]").outcome == "nearest"


def test_a_lost_sign_in_doubles_that_are_nearly_fixed_point():
    high = [3 / 128, 3 / 128, -22 / 128, -22 / 128, 1 + 2**-52, -1 - 2**-52, 22 / 128, 22 / 128, -3 / 128, 3 / 128]
    found = repair([typed([0.5 + 2**-53] * 2, 16), typed(high, 16)])
    assert found.matches == "rbio1.5" and [slip.now for slip in found.corrected] == ["-0.0234375000000000"]


@pytest.mark.parametrize(
    ("name", "key", "right", "wrong"),
    [
        ("bior2.4", "rec_lo", "0.3535533906", "0.353553306"),  # √2 times a short fraction is no float32
        ("bior3.9", "dec_lo", "0.0020500227", "0.0020503227"),
        ("bior1.5", "dec_lo", "0.7071067812", "0.7070167812"),  # the pair is dual at an odd scale
        ("rbio3.9", "rec_lo", "0.942126", "-0.942126"),  # the pair is nearly dual at another shift
    ],
)
def test_a_typo_that_another_explanation_would_hide(name, key, right, wrong):
    pair = {own: typed(getattr(pywt.Wavelet(name), own), len(right) - 2) for own in ("dec_lo", "rec_lo")}
    pair[key][pair[key].index(right)] = wrong
    found = repair(pair)
    assert (found.matches, found.changes) == (name, ())
    assert [(slip.was, slip.now) for slip in found.corrected] == [(wrong, right)]


def test_a_typo_that_changes_only_the_gain_of_a_lowpass():
    found = repair("[0.1078, 0.2604, -0.0085, 0.6904, 0.6078, -0.2517]")
    assert [(slip.index, slip.now) for slip in found.corrected] == [(3, "0.6984")]
