"""How often `repair` claims too much or too little, on seeded random tables: `python -m bench.calibration`.

The tables are made with floats and PyWavelets' lists, apart from the product. So what each stands for is known.
"""

import argparse
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import cos, pi, sin

import numpy as np
import pywt

import exactwave
from exactwave._verdicts.slips import Slip

LENGTHS = (4, 6, 8, 12, 20)
PLACES = (3, 4, 6, 10)
FAULTS = ("false name", "lost name", "false typo", "wrong value", "missed typo", "rivals", "refused", "far")
_NAMES = {
    4: ["db2"],
    6: ["db3", "coif1"],
    8: ["db4", "sym4"],
    12: ["db6", "sym6", "coif2"],
    20: ["db10", "sym10"],
}
_PAIRS = {
    4: ["bior3.1"],
    6: ["bior1.3", "bior2.2"],
    8: ["bior3.3", "bior2.4"],
    12: ["bior4.4", "bior3.5", "bior5.5"],
    20: ["bior3.9", "bior6.8"],
}
_BITS = {3: 11, 4: 15, 6: 23, 10: 31}  # of fixed point with about so many places


@dataclass(frozen=True)
class Trial:
    """Typed taps, and the truth: their error, the name that they stand for, and the place and value of a typo."""

    taps: Sequence[object]
    error: float
    name: str | None = None
    typo: tuple[int, str] | None = None
    tolerance: float | None = None
    lists: dict[str, Sequence[object]] | None = None  # of a whole bank, or of one side, in place of the taps


def lattice(rng: random.Random, length: int) -> list[float]:
    """A random orthogonal low-pass with one sum rule and the norm 1."""
    angles = [rng.uniform(-pi, pi) for _ in range(length // 2 - 1)]
    first = pi / 4 - sum(angles)
    even, odd = [cos(first)], [sin(first)]
    for angle in angles:
        pairs = list(zip([*even, 0.0], [0.0, *odd]))
        even = [cos(angle) * x - sin(angle) * y for x, y in pairs]
        odd = [sin(angle) * x + cos(angle) * y for x, y in pairs]
    return [tap for pair in zip(even, odd) for tap in pair]


def known(rng: random.Random, length: int) -> tuple[str, list[float]]:
    """A name of the catalogue, and its low-pass in either direction and at a usual scale."""
    name, scale = rng.choice(_NAMES[length]), rng.choice((1, 2**0.5, 0.5**0.5))
    return name, [scale * tap for tap in pywt.Wavelet(name).rec_lo[:: rng.choice((1, -1))]]


def rounded(rng: random.Random, length: int, places: int) -> Trial:
    """A random filter, rounded."""
    return Trial([f"{tap:.{places}f}" for tap in lattice(rng, length)], 10.0**-places)


def named(rng: random.Random, length: int, places: int) -> Trial:
    """A filter of the catalogue, rounded."""
    name, taps = known(rng, length)
    return Trial([f"{tap:.{places}f}" for tap in taps], 10.0**-places, name)


def single(rng: random.Random, length: int, _: int) -> Trial:
    """A filter of the catalogue in float32: as such, as doubles, or printed in one of three ways."""
    name, taps = known(rng, length)
    array = np.array(taps, dtype=np.float32)
    printed = [list(map(str, array)), [f"{x:.9g}" for x in array], [f"{x:.10f}" for x in array]]
    forms: list[Sequence[object]] = [list(array), array.tolist(), *printed]
    return Trial(rng.choice(forms), 2e-7, name)


def fixed_point(rng: random.Random, length: int, places: int) -> Trial:
    """A filter of the catalogue in fixed point of about so many places: whole numbers, or the floats that they mean."""
    name, taps = known(rng, length)
    one = 2 ** _BITS[places]
    whole = [round(tap * one) for tap in taps]
    return Trial(whole, 1.0, name) if rng.random() < 0.7 else Trial([x / one for x in whole], 1 / one, name)


def biorthogonal(rng: random.Random, length: int, places: int) -> Trial:
    """A biorthogonal bank of the catalogue, or its analysis side, in decimals, float32 or fixed point."""
    name, one = rng.choice(_PAIRS[length]), 2 ** _BITS[places]
    write, error = rng.choice(
        [
            (lambda tap: f"{tap:.{places}f}", 10.0**-places),
            (lambda tap: float(np.float32(tap)), 2e-7),
            (lambda tap: round(tap * one), 1.0),
        ]
    )
    keys = ("dec_lo", "dec_hi", "rec_lo", "rec_hi")[: rng.choice((2, 4))]
    return Trial((), error, name, lists={key: list(map(write, getattr(pywt.Wavelet(name), key))) for key in keys})


def noisy(rng: random.Random, length: int, places: int) -> Trial:
    """A random filter, printed to 8 places, with errors of ten units in the given place: 0.01 for 3."""
    error = 10.0 ** (1 - min(places, 7))
    taps = [f"{tap + rng.uniform(-error, error):.8f}" for tap in lattice(rng, length)]
    return Trial(taps, error, tolerance=0.1)


def _slipped(rng: random.Random, text: str, slip: str) -> str:
    if slip == "sign":
        return text[1:] if text.startswith("-") else f"-{text}"
    k = rng.randrange(text.index(".") + 1, len(text) - 2)
    if slip == "digit":
        return text[:k] + rng.choice("0123456789".replace(text[k], "")) + text[k + 1 :]
    return rng.choice(
        [text[:k] + text[k + 1 :], text[: k + 1] + text[k:], text[:k] + text[k + 1] + text[k] + text[k + 2 :]]
    )


def mistyped(slip: str) -> Callable[[random.Random, int, int], Trial]:
    """Rounded filters, half of them random, in which a slip moves one tap by 50 units or more."""

    def trial(rng: random.Random, length: int, places: int) -> Trial:
        right = rng.choice((rounded, named))(rng, length, places)
        while True:
            k = rng.randrange(length)
            was = _slipped(rng, now := str(right.taps[k]), slip)
            if abs(float(was) - float(now)) >= 50 * right.error:
                return replace(right, taps=[*right.taps[:k], was, *right.taps[k + 1 :]], typo=(k, now))

    return trial


KINDS = {
    "random, rounded": rounded,
    "catalogue, rounded": named,
    "catalogue, float32": single,
    "catalogue, fixed point": fixed_point,
    "biorthogonal, any format": biorthogonal,
    "random, noisy": noisy,
    "a lost sign": mistyped("sign"),
    "a wrong digit": mistyped("digit"),
    "a dropped, doubled or swapped digit": mistyped("order"),
}


def faults(trial: Trial) -> Iterator[str]:
    """What is wrong with the repair of a table."""
    try:
        found = exactwave.repair(trial.lists or {"primal": [trial.taps]}, digits=20, tolerance=trial.tolerance)
    except exactwave.ExactwaveError as error:
        yield "rivals" if getattr(error, "candidates", ()) else "refused"
        return
    is_named = trial.name is not None and (found.matches or "").split()[:1] == [trial.name]
    if found.outcome == "identified" and not is_named and not found.is_unchanged:
        yield "false name"
    elif trial.name is not None and not is_named:
        yield "lost name"
    places = [slip.index for slip in found.corrected]
    if trial.typo is not None and places == [trial.typo[0]]:
        if not _is_right_value(found.corrected[0], trial.typo[1], trial.error):
            yield "wrong value"
    elif places:
        yield "false typo"
    elif trial.typo is not None:
        yield "missed typo"
    if found.distance > 3 * trial.error:
        yield "far"


def _is_right_value(slip: Slip, truth: str, unit: float) -> bool:
    """Whether a value is the true one; or within five units, where it is given as an estimate."""
    if slip.is_estimate:
        return abs(float(slip.now) - float(truth)) <= 5 * unit
    return float(slip.now) == float(truth) and slip.now.lstrip("-") == truth.lstrip("-")


def trials(count: int, seed: int, only: str = "") -> Iterator[tuple[str, int, int, Trial]]:
    """So many tables of each kind, length and number of places."""
    for kind, make in KINDS.items():
        for length in LENGTHS if only in kind else ():
            for places in PLACES:
                rng = random.Random(f"{kind} {length} {places} {seed}")
                yield from ((kind, length, places, make(rng, length, places)) for _ in range(count))


def main() -> None:
    """Print the counts of faults by kind, by length and by places, as Markdown."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=10, help="tables of each kind, length and number of places")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="a part of a kind's name")
    parser.add_argument("--show", action="store_true", help="print each table that has a fault")
    options = parser.parse_args()
    counts: dict[str, dict[object, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for kind, length, places, trial in trials(options.count, options.seed, options.only):
        found = list(faults(trial))
        if found and options.show:
            print(*found, trial, sep="; ")
        for heading, row in (("kind", kind), ("taps", length), ("places", places)):
            counts[heading][row].update(["tables", *found])
    for heading, rows in counts.items():
        columns = ("tables", *FAULTS)
        print(f"\n| {heading} | {' | '.join(columns)} |\n|{' --- |' * (len(columns) + 1)}")
        for label, own in rows.items():
            print(f"| {label} | {' | '.join(str(own[column]) for column in columns)} |")


if __name__ == "__main__":
    main()
