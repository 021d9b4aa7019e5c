"""The catalogue's names beside those of other libraries, which often count taps where PyWavelets counts moments."""

import re

from numfield._internal import import_on_demand, on_command_line

if not import_on_demand(globals()):
    from difflib import get_close_matches

_PAIRS = "1.1 1.3 1.5 2.2 2.4 2.6 2.8 3.1 3.3 3.5 3.7 3.9 4.4 5.5 6.8"
# Prefixes that come before a number of taps: our family, and its taps for each order.
_BY_TAPS = {"d": ("db", 2), "daub": ("db", 2), "la": ("sym", 2), "s": ("sym", 2), "c": ("coif", 6)}
# Prefixes that come before either count, as their authors please.
_IN_FULL = {"daubechies": ("db", 2), "symlet": ("sym", 2), "symmlet": ("sym", 2), "coiflet": ("coif", 6)}


def pywavelets_names() -> list[str]:
    """The 105 names that the catalogue shares with PyWavelets."""
    pairs = [prefix + pair for prefix in ("bior", "rbio") for pair in _PAIRS.split()]
    ranges = (("db", 1, 38), ("sym", 2, 20), ("coif", 1, 17))
    return ["haar", *(f"{prefix}{n}" for prefix, first, last in ranges for n in range(first, last + 1)), *pairs]


def name_notes(name: str) -> tuple[str, ...]:
    """A remark on a name of the catalogue that is often typed for another bank."""
    match = re.fullmatch(r"(?:bior|rbio)(9\.7|7\.9|5\.3)", name)
    if match is None:
        return ()
    long, short = sorted(match[1].split("."), reverse=True)
    return (f"{name} counts sum rules, not taps: the {long}/{short}-tap pair is cdf{long}{short}",)


def suggestion(name: str) -> str:
    """Words to add to a message about a name that is not in the catalogue."""
    word = re.sub(r"[ _()-]", "", name.lower()[:40])
    if foreign := _foreign_name(word):
        return foreign
    known = [*pywavelets_names(), "cdf53", "cdf97", "ghm", "cdb3", "bspline4", "pseudo4.2", "alpert3", "dd4"]
    known += ["box2.2.2", "loop", "butterfly", "sqrt3", "neville4", "cdf97-quincunx"]
    close = get_close_matches(word, known, n=1, cutoff=0.5)
    if close:
        return f"did you mean {close[0]}?"
    return "`exactwave list` shows the names" if on_command_line() else "families() shows the names"


def _foreign_name(word: str) -> str | None:
    if re.fullmatch(r"legall|(legall|cdf|bior)5\W?3", word):
        return "did you mean cdf53, the 5/3-tap pair?"
    if re.fullmatch(r"antonini|(cdf|daub|daubechies|bior)(9\W?7|7\W?9)", word):
        return "did you mean cdf97, the 9/7-tap pair?"
    if match := re.fullmatch(r"(?:cdf|bs)(\d)\W?(\d)", word):
        return f"did you mean bior{match[1]}.{match[2]}, with {match[1]} and {match[2]} sum rules?"
    match = re.fullmatch(r"([a-z]+)([1-9]\d{0,3})", word)
    if match is None or match[1] not in _BY_TAPS | _IN_FULL:
        return None
    (family, step), number = (_BY_TAPS | _IN_FULL)[match[1]], int(match[2])
    by_taps = f"{family if number > 2 else 'db'}{number // step}, which has {number} taps"
    by_order = f"{family}{number}, which has {number * step} taps"
    if number % step:
        return f"did you mean {by_order}?"
    return f"did you mean {by_taps}?" if match[1] in _BY_TAPS else f"did you mean {by_order}, or {by_taps}?"
