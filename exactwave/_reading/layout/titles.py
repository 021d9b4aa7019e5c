"""What a title says about the taps under it."""

import re
from typing import Literal, TypeAlias

# "convolution" is the dual side, with its taps in the order in which a convolution applies them.
Side: TypeAlias = Literal["primal", "dual", "convolution"]
BandTitle: TypeAlias = Literal["low", "high"]

_BAND = r"(?:lo|hi|low|high|lpf?|hpf?) ?"
_SIDES: dict[Side, str] = {
    "primal": rf"\b(?:rec|recon\w*|syn|synth\w*|primal|inverse|sf|rf|rec{_BAND}|{_BAND}r)\b",
    "dual": r"dual|analy|\b(?:ana|anal|(?:wide)?tilde|forward)\b",
    "convolution": rf"\b(?:dec|decomp\w*|af|df|dec{_BAND}|{_BAND}d)\b",
}
_BANDS: dict[BandTitle, str] = {
    "low": r"\b(?:low\w*|(?:dec|rec)?lo[dr]?|lpf?|scaling)\b|lowpass",
    "high": r"\b(?:high\w*|(?:dec|rec)?hi[dr]?|hpf?|bandpass)\b|highpass",
}
_INDEX = r"[kni]|j|m|l|index|idx|ind|indices|power|position|pos|lag|offset|no|nr|(?:tap|coef\w*) (?:index|no|number)"
_REMARK = r"(?:remark|comment|note|description|(?:abs |rel )?(?:err|error|diff|difference)|residual)s?"


def _words(title: str) -> str:
    """A title in lower case, with a space for whatever parts its words."""
    title = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub("[~\u0303ãẽĩñõũ]", " tilde ", title[:400]))
    return " ".join(re.findall(r"[^\W\d_]+", title.lower()))


def sides_in(title: str) -> list[Side]:
    """The sides that a title names, in its order."""
    words = _words(title)
    found = {match.start(): side for side, pattern in _SIDES.items() if (match := re.search(pattern, words))}
    return [found[place] for place in sorted(found)]


def side_of(title: str) -> Side | None:
    """The one side that a title names.

    >>> side_of("Lo_D"), side_of("Analysis low-pass"), side_of("rec_hi"), side_of("h0")
    ('convolution', 'dual', 'primal', None)
    """
    sides = sides_in(title)
    return sides[0] if len(sides) == 1 else "convolution" if sides and "primal" not in sides else None


def band_of(title: str) -> BandTitle | None:
    """The one band that a title names."""
    words = _words(title)
    bands = [band for band, pattern in _BANDS.items() if re.search(pattern, words)]
    return bands[0] if len(bands) == 1 else "high" if not bands and "wavelet" in words else None


def has_role(title: str) -> bool:
    """Whether a title names a side or a band."""
    return bool(side_of(title) or band_of(title))


def is_index_title(title: str) -> bool:
    """Whether a title is one of those that only indices have."""
    return re.fullmatch(_INDEX, _words(title)) is not None and not re.search(r"\d", title)


def is_half_title(title: str) -> bool:
    """Whether a title, such as |k| or ±n, says that each index stands for its negative too."""
    return re.fullmatch(r"(?:[|∣]|abs\(|±) ?\w+ ?[|∣)]?", title.strip()) is not None


def is_remark_title(title: str) -> bool:
    """Whether a column holds words or figures about the taps."""
    return re.fullmatch(_REMARK, _words(title)) is not None


def is_part_title(title: str) -> bool:
    """Whether a column holds a part of each tap, and so is no filter by itself."""
    return re.fullmatch(r"den|denom\w*|phase|angle|exponent|sign", _words(title)) is not None


def complex_part(title: str) -> Literal["real", "imaginary"] | None:
    """The part of complex taps that a title names."""
    words = set(_words(title).split())
    return "real" if words & {"re", "real"} else "imaginary" if words & {"im", "imag", "imaginary"} else None
