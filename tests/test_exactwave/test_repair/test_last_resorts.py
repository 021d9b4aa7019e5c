"""Tables that need a second thought: a typo under a wrong sign, and a symmetry that no near bank has."""

import pytest

from exactwave import Bank, ImpossibleError, repair, verify

LOW, HIGH = [0.48296, 0.83652, 0.22414, -0.12941], [-0.12941, -0.22414, 0.83652, -0.48296]


def test_a_typo_is_named_with_the_sign_that_was_typed():
    found = repair({"primal": [LOW, HIGH], "dual": [LOW, [0.12941, 0.28414, -0.83652, 0.48296]]})
    (slip,) = found.corrected
    assert (slip.side, slip.filter, slip.was, slip.now) == ("dual", 1, "0.28414", "0.22414")
    assert verify(found.bank)


def test_only_a_tolerance_lets_a_repair_give_up_a_symmetry():
    table = "[-0.1, 0.35, 0.914, 0.35, -0.1]"
    with pytest.raises(ImpossibleError):
        repair(table)
    found = repair(table, tolerance=0.3)
    assert found.distance <= 0.3 and verify(found.bank).kind == "orthogonal" and found.bank.lowpass.symmetry() is None


def test_a_high_pass_in_the_plane_on_the_wrong_coset_is_shifted_back():
    (diagnosis,) = verify(Bank(["(1 + z1)/2", "z2*(1 - z1)/2"], dilation="quincunx")).diagnosis
    assert diagnosis.startswith("shift primal[1] by (1, 0)")
    assert verify(Bank(["(1 + z1)/2", "z1*z2*(1 - z1)/2"], dilation="quincunx"))
