"""Random exact banks of each kind, rounded to 5 to 15 places, with and without a typo."""

import pytest
from test_exactwave.test_repair.random_tables import KINDS, defect, distance, mistyped, mp, sample, sample_of

from exactwave import Laurent, repair
from exactwave._tables.flat import entries


def symmetry(taps):
    taps = {k: tap for k, tap in taps.items() if abs(tap) > 1e-60}
    ends = min(taps) + max(taps)
    return [(e, ends) for e in (1, -1) if all(abs(tap - e * taps.get(ends - k, 0)) < 1e-60 for k, tap in taps.items())]


def check(bank, places, found):
    result = sample_of(found.bank)
    assert found.outcome == "nearest"
    assert defect(result) < 1e-70
    assert distance(bank, result) < 5 * 10.0**-places
    assert found.distance < 3 * 10.0**-places
    assert found.changes == ()
    rows = zip(bank.primal + (bank.dual or []), result.primal + (result.dual or []))
    for given, new in ((p, q) for one, other in rows for p, q in zip(one, other) if p):
        assert symmetry(new) == symmetry(given) or not symmetry(given)
        assert abs(mp.fsum(new.values())) < 1e-30 or abs(mp.fsum(given.values())) > 1e-60 or len(bank.primal[0]) > 1
    for _, entry in entries(found.bank):
        shape = entry / entry.section(entry.low, entry.low) if entry else Laurent()
        assert all(tap.real.is_rational and tap.imag.is_rational for tap in shape.coefficients())


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_a_right_table_gets_an_exact_neighbour_and_no_correction(kind, seed):
    bank, places, _ = sample(kind, seed)
    found = repair(bank.table(places))
    assert found.corrected == ()
    check(bank, places, found)


@pytest.mark.parametrize("seed", (5, 6))
@pytest.mark.parametrize("kind", KINDS)
def test_a_wrong_digit_is_located(kind, seed):
    bank, places, rng = sample(kind, seed)
    wrong, (side, row, power) = mistyped(bank, places, rng)
    found = repair(wrong.table(places))
    where = ("primal", "dual")[side], row // len(bank.primal[0]), power
    assert [(slip.side, slip.filter, slip.index) for slip in found.corrected] == [where]
    check(bank, places, found)


@pytest.mark.parametrize("kind", ["three biorthogonal bands", "symmetric biorthogonal bands"])
def test_a_biorthogonal_neighbour_has_its_first_sum_rules_exactly(kind):
    bank, places, _ = sample(kind, 3)
    found = repair(bank.table(places)).bank
    assert found.certificate.sum_rules >= 1 and found.certificate.dual.sum_rules >= 1
    assert found.lowpass(1) == found.dual[0](1) == 1


@pytest.mark.parametrize("kind", ["four taps", "three and nine taps"])
def test_one_free_parameter_is_not_identified_by_chance(kind):
    for step in range(20, 40):
        t = mp.frac(mp.sqrt(2) * (step + 1) * mp.pi) + mp.mpf(1) / 5
        if kind == "four taps":
            c, s = mp.cos(t), mp.sin(t)
            table = {"primal": [[f"{float(x / mp.sqrt(8)):.5f}" for x in (1 - c + s, 1 + c + s, 1 + c - s, 1 - c - s)]]}
        else:  # the duals of the hat filter
            dual = [t / 16, -t / 8, -1 / 8, 1 / 4 + t / 8, 3 / 4 - t / 8]
            table = {
                "primal": [["0", "0", "0", "0.353553", "0.707107", "0.353553", "0", "0", "0"]],
                "dual": [[f"{float(x * mp.sqrt(2)):.6f}" for x in (*dual, *dual[-2::-1])]],
            }
        assert repair(table).outcome == "nearest", step
