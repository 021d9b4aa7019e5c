"""Random banks, written in random mixtures of forms, are read right or refused; and no text gives a traceback."""

import random
import re
from fractions import Fraction

import pytest
import pywt
from hypothesis import given
from hypothesis import strategies as st

from exactwave import ExactwaveError, InputError, Laurent, limits, load

WAVELETS = [name for name in pywt.wavelist(kind="discrete") if 4 <= pywt.Wavelet(name).dec_len <= 14]


def random_filters(rng):
    """Texts of a low-pass, perhaps with a high-pass, and perhaps with a wrong tap; and whether it has none."""
    kind = rng.choice(["wavelet", "wavelet", "whole", "fraction"])
    if kind == "wavelet":
        style = rng.choice([".4f", ".8f", ".10f", ".15f", ".6e"])
        low = [format(tap, style) for tap in pywt.Wavelet(rng.choice(WAVELETS)).rec_lo if tap]
    else:
        taps = Laurent([1, 1]) ** rng.randint(1, 4) * Laurent([rng.randint(1, 9), 40, rng.randint(-9, -1)])
        low = [f"{tap}{'/64' * (kind == 'fraction')}" for tap in taps.coefficients()]
    high = [("-" + tap).replace("--", "") if k % 2 else tap for k, tap in enumerate(low[::-1])]
    is_sound = len(low) < 4 or rng.random() < 0.85
    if not is_sound:
        place = rng.randrange(len(low))
        low[place] = ("-" + low[place]).replace("--", "")
    return [low, high][: rng.randint(1, 2)], is_sound


def spelling(rng, is_code):
    """One way to write a numeral."""

    def pointed(change):
        return lambda tap: change(tap) if "." in tap else tap

    in_code = [
        pointed(lambda tap: tap + "f"),
        pointed(lambda tap: tap.replace("e", "D") if "e" in tap else tap + "d0"),
        pointed(lambda tap: tap + "_dp"),
        pointed(lambda tap: f"np.float64({tap})"),
        pointed(lambda tap: tap.replace("e", "`*^") if "e" in tap else tap + "`"),
        lambda tap: tap.replace("/", "//"),
    ]
    in_print = [
        lambda tap: tap.replace("-", "−"),
        lambda tap: re.sub(r"^(-?)0\.", r"\1.", tap),
        lambda tap: re.sub(r"e([-+]\d+)", lambda found: f" × 10^{int(found[1])}", tap),
        lambda tap: re.sub(r"(\d{5})(?=\d{5})", r"\1 ", tap),
        lambda tap: tap if tap[0] == "-" else "+" + tap,
    ]
    return rng.choice([str, rng.choice(in_code if is_code else in_print)])


def wrapped(rng, cells, separator, end):
    width = rng.choice([2, 3, 4, 5, 99])
    return end.join(separator.join(cells[k : k + width]) for k in range(0, len(cells), width))


def as_code(rng, filters):
    form, separator, end = rng.choice(
        [
            ("{name} = [{taps}];", " ", " ...\n  "),
            ("{name} = sqrt(2)*[{taps}]'/4;", ", ", ", ... % more\n"),
            ("static const float {name}[{count}] = {{\n{taps}\n}};", ", ", ", /* 1 */\n\t"),
            ("real(8) :: {name}({count}) = (/ {taps} /)", ", ", ", &\n  "),
            ("{name} = np.array([{taps}], dtype=float)", ",", ",\n"),
            ("{name} <- c({taps})", ", ", ",\n"),
            ("constant {name} : taps_t(0 to 7) := ({taps});", ", ", ", -- 2\n"),
            ("[{taps}]", "  ", "\n "),
            ("{name} =\n\n{taps}\n", "   ", "\n"),
            ("{name}: {taps}", ", ", ",\n"),
        ]
    )
    spell, names = spelling(rng, True), rng.choice([("h", "g"), ("lo", "hi"), ("H0", "H1")])
    if "//" in spell("1/2") and "np." in form:  # which Python would floor
        spell = str
    return "\n".join(
        form.format(name=name, count=len(taps), taps=wrapped(rng, list(map(spell, taps)), separator, end))
        for name, taps in zip(names, filters)
    )


def as_named_taps(rng, filters):
    form, spell = rng.choice(["{}{} = {}", "{}[{}] = {};", "{}({}) = {}", "{}_{{{}}}: {}"]), spelling(rng, False)
    lines = [form.format(name, k, spell(tap)) for name, taps in zip("hg", filters) for k, tap in enumerate(taps)]
    return "\n".join(lines)


def as_table(rng, filters):
    spell, start = spelling(rng, False), rng.choice([0, 1, -2])
    columns, titles = [list(map(spell, taps)) for taps in filters], ["low", "high"][: len(filters)]
    if has_index := rng.random() < 0.6:
        columns, titles = [[str(start + k) for k in range(len(filters[0]))], *columns], [rng.choice("kn"), *titles]
    rows = list(zip(*columns))[:: rng.choice([1, 1, -1]) if has_index else 1]
    if has_titles := rng.random() < 0.5:
        rows = [[rng.choice([titles[0], "tap"]) if has_index else titles[0], *titles[1:]], *rows]
    if (rng.random() < 0.25 and start == 0 and rows[has_titles][0] == "0") or (not has_index and rng.random() < 0.25):
        rows = list(zip(*rows))
    before, separator, after = rng.choice(
        [
            ("", " ", ""),
            ("  ", "   ", " "),
            ("", "\t", ""),
            ("", ",", ""),
            ("", ";", ""),
            ("| ", " | ", " |"),
            ("", " & ", " \\\\"),
        ]
    )
    return "\n".join(before + separator.join(row) + after for row in rows)


def shape(taps):
    value = Laurent(taps)
    return value.shift(-value.low) / value[value.low]


@pytest.mark.parametrize("seed", range(4))
def test_a_random_bank_in_a_random_form_is_never_read_wrong(seed, tmp_path):
    rng, refused = random.Random(seed), 0
    for _ in range(100):
        filters, is_sound = random_filters(rng)
        text = rng.choice(["", "", "Table 3. A filter of 8 taps\n", "# 0.5 0.5\n\n"])
        text += rng.choice([as_code, as_table, as_table, as_named_taps])(rng, filters) + rng.choice(["", "\n", "\n\n"])
        text = text.replace("\n", rng.choice(["\n", "\r\n", "\r"]))
        (tmp_path / "taps").write_bytes(
            text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32-le"]))
        )
        try:
            bank = load(tmp_path / "taps")
        except InputError:
            refused += is_sound
            continue
        is_one_side = "as the analysis side of a biorthogonal bank" in str(bank.notes)
        read = bank.dual if is_one_side else bank.primal
        assert list(map(shape, read)) == [shape(list(map(Fraction, taps))) for taps in filters], text
        assert is_one_side or bank.dual is None, text
    assert refused <= 3


WORDS = """
0 1 2 3 -1 0.5 0.25 -0.125 0,5 1/2 1e-3 ± ±1 1,-1 0x1F 8'hF 0.123 456 sqrt(2) cos(pi/3) i
h h0 h1 g k low high dec_lo rec_lo re im N = = : <- [ ] [ ] ( ) { } , , ; | & ... * / - ' " # // [1] [,1]
"""
PIECES = [
    *WORDS.split(),
    *["\\\\", "array(", "c(", "Columns 1 through 2", "2×1", "data h /", "radix=16;coefdata=", "h(1)", "_{[0,1]}"],
    *["\n"] * 12,
    *[" "] * 12,
    "\t",
]


@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_fuzzing_gives_only_our_errors(text):
    with limits(digits=2000, taps=500):
        try:
            bank = load(text + "\n#")
        except ExactwaveError:
            return
    assert bank.primal
