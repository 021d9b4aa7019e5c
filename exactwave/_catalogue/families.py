"""The catalogue: named banks, computed from their definitions. The two-band names and layouts are PyWavelets'."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import comb
from typing import Literal, overload

from filterbank import Bank, EnclosedFilter
from filterbank._internal import Filter, alternating_flip, box, certified
from laurent import Laurent, MultiLaurent, Symmetry, z
from laurent._internal import IntegerRows
from numfield import ImpossibleError, InputError, LimitError, get_limits
from numfield._internal import (
    abbreviate,
    check_degree,
    check_limit,
    extra_room,
    import_on_demand,
    require_flags,
    require_type,
)

from .entry import Entry
from .names import name_notes
from .needs import Need

if not import_on_demand(globals()):
    from extension import biorthogonal_bank, pseudospline, shortest_dual
    from extension._internal import enclosed_pseudospline_frame
    from filterbank import EnclosedBank

    from .._completion.choice import complete_lowpass
    from . import plane
    from .alpert import alpert_bank
    from .bezout_roots import SpectralChoice, SymmetricChoice
    from .coiflets import Coiflet
    from .equations import ghm_lowpass
    from .names import suggestion

# Which side of the circle each group of roots is on (see `bezout_roots`), for the orders 2 to 20.
_SYMLETS = [
    "o",
    "o",
    "oi",
    "io",
    "ioi",
    "ioo",
    "oioi",
    "oiio",
    "ioioi",
    "oiioo",
    "ioioio",
    "ooiiio",
    "ooiioio",
    "ooiiioo",
    "iooiioio",
    "oiiioooi",
    "ioiiooioi",
    "ooioiiioo",
    "ioiooiioio",
]
# The `SymmetricChoice` of the primal and of the dual low-pass, for the pairs that are no splines.
_PAIRS: dict[tuple[int, int], tuple[tuple[int, int, tuple[int, ...]], ...]] = {
    (4, 4): ((4, 4, (0,)), (4, 4, (1,))),
    (5, 5): ((5, 6, (0,)), (5, 4, (1,))),
    (6, 8): ((7, 6, (1,)), (7, 8, (0, 2))),
}
_QUINCUNX = "-quincunx"
_BEZOUT_PROOF = "it is a product of roots of Daubechies' polynomial, each enclosed rigorously"
_NEWTON_PROOF = "Krawczyk's test proves that its equations have a solution within the enclosures"


def _orthogonal(
    name: str, choice: SpectralChoice | Coiflet, degree: int | None, low: int, length: int, rules: int, proof: str
) -> Entry:
    def enclosed() -> EnclosedBank:
        lowpass = EnclosedFilter(low, low + length - 1, rules, choice)
        return EnclosedBank((lowpass, lowpass.flipped(2 * low + length - 1)), None, name, proof)

    def exact() -> Bank:
        if degree is None:
            raise LimitError(f"{name} is known through enclosures only: its equations are too large to solve exactly")
        check_degree(degree)
        a = choice.exact()
        return certified(Bank([a, alternating_flip(a, a.low + a.high)]))

    return Entry(name, degree, exact, enclosed if degree != 1 else None)


def _daubechies(name: str, order: int, sides: str = "") -> Entry:
    check_limit("unknowns", 2 * order, "a filter with {} unknown taps")
    return _orthogonal(name, SpectralChoice(order, sides), 2 ** (order - 1), 0, 2 * order, order, _BEZOUT_PROOF)


def _symlet(name: str, order: int) -> Entry:
    if not 2 <= order <= len(_SYMLETS) + 1:
        raise InputError(f"there is no {name}: the symlets are sym2 to sym{len(_SYMLETS) + 1}")
    return _daubechies(name, order, _SYMLETS[order - 2])


def _coiflet(name: str, order: int) -> Entry:
    check_limit("unknowns", 24 * order, "a coiflet that costs as much as {} unknowns")
    return _orthogonal(name, Coiflet(order), {1: 2, 2: 4}.get(order), -2 * order, 6 * order, 2 * order, _NEWTON_PROOF)


def _pair(name: str, first: int, second: int, reverse: bool = False, sign: int | None = None) -> Entry:
    """bior: the primal low-pass has `first` sum rules. Each high-pass has the taps ±(-1)^k·a[1 - k]."""
    choices = [SymmetricChoice(*choice) for choice in _PAIRS.get((first, second), ())]
    if not choices and (first + second) % 2:
        raise ImpossibleError(f"there is no {name}: the two numbers must be both odd or both even")
    check_limit("unknowns", 2 * (first + second), "a filter with {} unknown taps")
    reach = max(choice.reach for choice in choices) if choices else second + (first - 2) // 2
    flip_sign = sign or (-1) ** reach  # PyWavelets' high-pass signs alternate from the start of its window
    step = -1 if reverse else 1

    def exact() -> Bank:
        spline = (((1 + z) / 2) ** first).shift(-(first // 2))
        a, dual = (choices[0].exact_pair() if choices else (spline, shortest_dual(spline, second)))[::step]
        return certified(Bank([a, alternating_flip(dual, 1) * flip_sign], [dual, alternating_flip(a, 1) * flip_sign]))

    def enclosed() -> EnclosedBank:
        a, dual = (EnclosedFilter(-c.reach, c.reach, c.rules, c, Symmetry()) for c in choices[::step])
        return EnclosedBank((a, dual.flipped(1, flip_sign)), (dual, a.flipped(1, flip_sign)), name, _BEZOUT_PROOF)

    return Entry(name, {4: 3, 5: 6, 6: 15}[first] if choices else 1, exact, enclosed if choices else None)


def _completed(name: str, lowpass: Callable[[], Filter | MultiLaurent], dilation: int | IntegerRows | None) -> Entry:
    def alone() -> Bank:
        return Bank([lowpass()], dilation=dilation or 2, name=name)

    def exact() -> Bank:
        bank = complete_lowpass(alone())
        if not isinstance(bank, Bank):
            raise LimitError(f"{name} is enclosed: its field is past the limit frame_degree", limit="frame_degree")
        return bank

    return Entry(name, None, exact, alone=alone)


def _pseudospline(name: str, m: int, n: int, dilation: int | None, kind: str) -> Entry:
    entry = _completed(name, lambda: pseudospline(m, n, dilation or 2, kind), dilation)
    if kind == "II" or n > m or (kind == "complex" and n % 2 == 0):
        return entry
    if kind == "complex" and m > n and dilation in (None, 2) and n <= get_limits().field_degree.bit_length():
        return entry  # it may split, which only its exact taps can tell
    check_limit("unknowns", 4 * n, "a filter that costs as much as {} unknowns")

    def enclosed() -> EnclosedBank:
        return enclosed_pseudospline_frame(m, n, dilation or 2, kind == "complex")._annotated(name)

    return replace(entry, degree=2 ** (n - 1), enclosed=enclosed)


def _bspline(order: int, dilation: int) -> Laurent:
    check_limit("unknowns", order * dilation, "a filter with {} unknown taps")
    return box(dilation) ** order


def _ron_shen(order: int) -> Bank:
    """The terms of the binomial expansion of (cos² + sin²)^order."""
    check_limit("dilation", order, "a bank that costs as much as a dilation of {}")
    plus, minus = Laurent([1, 1]) / 2, Laurent([1, -1]) / 2
    filters = [plus ** (order - k) * minus**k * Laurent.sqrt_of(comb(order, k)) for k in range(order + 1)]
    return certified(Bank(filters))


def _interpolatory(name: str, points: int) -> Entry:
    """Deslauriers and Dubuc's low-pass, which predicts a midpoint from so many points, with the one-tap dual."""
    if points % 2:
        raise InputError(f"there is no {name}: the number of points must be even, as in dd4")
    check_limit("unknowns", 2 * points, "a filter with {} unknown taps")
    return Entry(name, 1, lambda: biorthogonal_bank(pseudospline(points // 2, points // 2), 1))


def _mask(name: str, lowpass: Callable[[], MultiLaurent], dilation: IntegerRows | None = None) -> Entry:
    """A low-pass in the plane, whose bank is its tight frame. The dilation is 2·I unless it is given."""
    return _completed(name, lowpass, dilation or plane.TWICE)


def _quincunx(name: str) -> Entry | None:
    """McClellan's transform of the bank whose name this one begins with."""
    if (line := find_entry(name.removesuffix(_QUINCUNX))) is None:
        return None
    return Entry(name, line.degree, lambda: plane.mcclellan(line.bank(), name))


@dataclass(frozen=True)
class _Family:
    pattern: str
    label: str
    description: str
    make: Callable[..., Entry | None]


_N, _D = r"([1-9]\d{0,8})", r"(?:-d([1-9]\d{0,9}))?"
_FAMILIES = (
    _Family("haar", "haar", "Haar's bank; the same as db1", lambda name: _daubechies(name, 1)),
    _Family(f"db{_N}", "dbN", "Daubechies, N vanishing moments; exact to db8", _daubechies),
    _Family(f"sym{_N}", "symN", "symlets, N from 2 to 20; exact to sym8", _symlet),
    _Family(f"coif{_N}", "coifN", "coiflets, 2N vanishing moments; exact to coif2", _coiflet),
    _Family(rf"bior{_N}\.{_N}", "biorA.B", "spline pairs, A + B even; 4.4, 5.5 and 6.8 are no splines", _pair),
    _Family(
        rf"rbio{_N}\.{_N}",
        "rbioA.B",
        "the same with the two sides exchanged",
        lambda name, a, b: _pair(name, a, b, True),
    ),
    _Family(
        "cdf53",
        "cdf53",
        "JPEG 2000's 5/3 bank: bior2.2 with the high-pass negated",
        lambda name: _pair(name, 2, 2, sign=-1),
    ),
    _Family(
        "cdf97",
        "cdf97",
        "JPEG 2000's 9/7 bank: bior4.4 with the high-pass negated",
        lambda name: _pair(name, 4, 4, sign=-1),
    ),
    _Family(
        f"db{_N}-d{_N}",
        "dbN-dD",
        "D-band Daubechies",
        lambda name, n, d: _pseudospline(name, n, n, d, "I"),
    ),
    _Family(
        f"cdb{_N}{_D}",
        "cdbN[-dD]",
        "complex symmetric Daubechies, N odd",
        lambda name, n, d: _pseudospline(name, n, n, d, "complex"),
    ),
    _Family(
        f"bspline{_N}{_D}",
        "bsplineM[-dD]",
        "symmetric framelets of the B-spline of order M",
        lambda name, m, d: _completed(name, lambda: _bspline(m, d or 2), d),
    ),
    _Family(
        f"ronshen{_N}",
        "ronshenM",
        "Ron and Shen's M framelets of the B-spline of order M, for any M",
        lambda name, m: Entry(name, 1, lambda: _ron_shen(m)),
    ),
    *(
        _Family(
            rf"{prefix}pseudo{_N}\.{_N}{_D}",
            f"{prefix}pseudoM.N[-dD]",
            f"framelets of the pseudo-spline of order (M, N): {description}",
            lambda name, m, n, d, kind=kind: _pseudospline(name, m, n, d, kind),
        )
        for prefix, kind, description in (
            ("", "II", "type II"),
            ("r", "I", "real type I"),
            ("c", "complex", "complex type I, N odd"),
        )
    ),
    _Family(
        "ghm",
        "ghm",
        "the multiwavelet of Geronimo, Hardin and Massopust",
        lambda name: _completed(name, ghm_lowpass, 2),
    ),
    _Family(
        f"alpert{_N}",
        "alpertN",
        "Alpert's Legendre multiwavelets, with N to 2N - 1 vanishing moments",
        lambda name, n: Entry(name, 1, lambda: alpert_bank(n)),
    ),
    _Family(f"dd{_N}", "ddN", "the N-point interpolatory low-pass, N even, with its one-tap dual", _interpolatory),
    _Family(
        r"box(\d{1,4})\.(\d{1,4})\.(\d{1,4})(?:\.(\d{1,4}))?",
        "boxA.B.C[.D]",
        "2D: framelets of the box spline on (1,0), (0,1), (1,1) and (1,-1), so often each",
        lambda name, *counts: _mask(name, lambda: plane.box_spline([n or 0 for n in counts])),
    ),
    _Family(
        "loop",
        "loop",
        "2D: framelets of Loop's subdivision mask; the same as box2.2.2",
        lambda name: _mask(name, lambda: plane.box_spline([2, 2, 2])),
    ),
    _Family(
        "butterfly",
        "butterfly",
        "2D: framelets of the interpolatory butterfly mask",
        lambda name: _mask(name, plane.butterfly),
    ),
    _Family(
        "sqrt3",
        "sqrt3",
        "2D: framelets of Kobbelt's sqrt(3) subdivision mask",
        lambda name: _mask(name, plane.root_three, plane.ROOT_THREE),
    ),
    _Family(
        f"neville{_N}",
        "nevilleN",
        "2D: the quincunx lifting bank with Neville's predictor of order N, N even",
        lambda name, n: Entry(name, 1, lambda: plane.neville_bank(n)),
    ),
    _Family(
        f"[^-]+{_QUINCUNX}",
        f"NAME{_QUINCUNX}",
        "2D: McClellan's transform of a symmetric pair of odd lengths, such as cdf97",
        _quincunx,
    ),
)


def families() -> dict[str, str]:
    """List the forms of the catalogue's names, which `family` and every source accept.

    Returns
    -------
    dict
        From a form, in which capitals stand for numbers, to a line about it.

    Examples
    --------
    >>> families()["haar"]
    "Haar's bank; the same as db1"
    """
    return {item.label: item.description for item in _FAMILIES}


def find_entry(name: str) -> Entry | None:
    """The entry of a name, in any letter case; None if no family has names of its form."""
    key = re.sub(r"(?<=[a-z])[ _-](?=\d)|(?<=cdf\d)[/.]|(?<=cdf[ _-]\d)[/.]", "", name.strip().lower())
    if key == "dmey":
        raise ImpossibleError(
            "dmey is a truncation of Meyer's infinite filter, and no exact bank: it does not reconstruct"
        )
    for item in _FAMILIES:
        if match := re.fullmatch(item.pattern, key):
            entry = item.make(key, *(number and int(number) for number in match.groups()))
            return entry and replace(entry, notes=name_notes(key.removesuffix(_QUINCUNX)))
    return None


@overload
def family(name: str, exact: Literal[True]) -> Bank: ...


@overload
def family(name: str, exact: bool | None = None) -> Bank | EnclosedBank: ...


@extra_room()
def family(name: str, exact: bool | None = None) -> Bank | EnclosedBank:
    """Compute a named bank from its definition.

    Parameters
    ----------
    name : str
        A name such as ``"db4"``, ``"cdf97"`` or ``"bspline3"``, in any letter case. `families` lists the forms.
    exact : bool, optional
        True demands exact taps. False takes the quick way, enclosures, wherever there is one. By default the bank is
        exact where its field is small enough.

    Returns
    -------
    Bank or EnclosedBank
        The certified bank.

    Raises
    ------
    InputError
        If no family has the name. The message suggests a near one.
    ImpossibleError
        If the name has a known form, but no such bank exists.
    LimitError
        If the bank, or with ``exact=True`` its field, is past a limit.

    Examples
    --------
    >>> family("db2").lowpass
    ((1 - sqrt(3))*z^3 + (3 - sqrt(3))*z^2 + (3 + sqrt(3))*z + 1 + sqrt(3))/8
    """
    require_type("name", name, str, 'a string such as "db4"')
    require_flags(exact=exact)
    entry = find_entry(name)
    if entry is None:
        raise InputError(f"no family has the name {abbreviate(repr(name), 60)}; {suggestion(name)}")
    if exact:
        return entry.exact()._annotated(entry.name, entry.notes)
    return entry.bank(Need.EXACT if exact is None else 0)
