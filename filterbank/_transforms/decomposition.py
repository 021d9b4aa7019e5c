"""The bands of a multi-level transform, and PyWavelets' list of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import product
from textwrap import fill
from typing import TYPE_CHECKING, Any, Generic, NoReturn, TypeAlias

from numfield import InputError, Number
from numfield._internal import Array, ArrayLike, NumberLike, abbreviate, described, np

from .origin import Origin

Samples: TypeAlias = Sequence[NumberLike] | ArrayLike  # a signal as it is given
Band: TypeAlias = tuple[Number, ...] | tuple[int, ...] | Array
Axis: TypeAlias = int | Sequence[int]
Size: TypeAlias = tuple[int, ...]  # the number of samples along each transformed axis
BandKey: TypeAlias = str | tuple[int, ...]

if TYPE_CHECKING:  # for a checker, a bare `Decomposition` has bands of any type
    from typing_extensions import TypeVar

    B = TypeVar("B", bound=Band, covariant=True, default=Band)
else:
    from typing import TypeVar

    B = TypeVar("B")

_SHOWN_LEVELS, _SHOWN_SAMPLES = 10, 4
_EXACT_NOTE = (
    "A bank's exact transform leaves out the square roots that floats carry, such as sqrt(2) a level for two bands. "
    "Pass floats for PyWavelets' values."
)
_FLOAT_NOTE = (
    "In floats each level carries sqrt(d), as in PyWavelets: sqrt(2) for two bands. "
    "A list of integers is transformed exactly, without that factor."
)
_HOW_TO_CHANGE = (
    "the bands of a Decomposition cannot be replaced: write into one, as in band[...] = values, "
    "or change the list that as_list() gives and pass that to waverec"
)


class _IndexedLevel(dict[BandKey, Any]):
    """One level's details, as an index into a `Decomposition` gives them. A band assigned to it would be lost."""

    def __setitem__(self, key: BandKey, band: object) -> None:
        if band is not self.get(key):  # `level[key] *= 2` assigns the array that it has just changed
            raise TypeError(_HOW_TO_CHANGE)

    def update(self, *others: Any, **bands: Any) -> None:
        """Refuse other bands, as an assignment does."""
        for key, band in dict(*others, **bands).items():
            self[key] = band

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (dict(self),)  # a copy is its owner's to change


@dataclass(frozen=True, repr=False, eq=False)
class Decomposition(Generic[B]):
    """The bands that `wavedec` made of a signal, with all that `waverec` needs besides the bank.

    It unpacks, and takes an index, as its `as_list()` does. To change a band, write into its array, or use
    `dataclasses.replace`.

    Parameters
    ----------
    approximation
        The last low-pass band. A band is a tuple of numbers for an exact signal, and a NumPy array for any other.
    details
        For each level, coarsest first, its other bands in the order of their filters' indices. Along two axes that
        is (0, 1), (1, 0), (1, 1) for two filters.
    lengths
        The signal's length on entering each level, coarsest first; a tuple of them if `axis` is a tuple.
    axis, centred, mode, undecimated, integer
        As they were given to `wavedec`. A lifting scheme that mirrors a signal's ends gives the mode "mirrored".
    separable
        False if the bank has a dilation matrix, so that its filters work along all the axes at once.

    Examples
    --------
    >>> from filterbank import Bank, wavedec
    >>> bands = wavedec([4, 2, 5, 5], Bank(["(1+z)/2", "(1-z)/2"]), levels=2)
    >>> approximation, coarse, fine = bands
    >>> bands.details == ((coarse,), (fine,)), fine
    (True, (1, 0))
    """

    approximation: B
    details: tuple[tuple[B, ...], ...]
    lengths: tuple[int, ...] | tuple[Size, ...]
    axis: int | tuple[int, ...] = -1
    centred: bool = True
    _: KW_ONLY
    mode: str = "periodization"
    undecimated: bool = False
    integer: bool = False
    separable: bool = True
    _origin: Origin | None = None  # None unless `wavedec` made it. It is no part of the value, and can only refuse

    def as_list(self) -> list[Any]:
        """List the bands in PyWavelets' order: the approximation, then the details from the coarsest.

        If a bank in one variable ran along a tuple of axes, each level's details are one dict, as in `pywt.wavedecn`.
        Its keys are "ad", "da" and so on for two filters, and tuples of the filters' indices for more.
        """
        if isinstance(self.axis, int) or not self.separable:
            return list(self._bands())
        count = round((len(self.details[0]) + 1) ** (1 / len(self.axis)))
        keys = detail_keys(count, len(self.axis))
        return [self.approximation, *(dict(zip(keys, level)) for level in self.details)]

    def _layout(self) -> tuple[object, ...]:
        counts = tuple(map(len, self.details))
        return counts, self.lengths, self.axis, self.centred, self.mode, self.undecimated, self.integer, self.separable

    def _bands(self) -> tuple[B, ...]:
        return self.approximation, *(band for level in self.details for band in level)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Decomposition):
            return NotImplemented
        return self._layout() == other._layout() and all(map(_are_equal, self._bands(), other._bands()))

    def __hash__(self) -> int:
        return hash((self._layout(), self._bands()))

    def __iter__(self) -> Iterator[Any]:
        return iter(self.as_list())

    def __len__(self) -> int:
        return len(self.as_list())

    def __getitem__(self, index: int | slice) -> Any:
        return [_IndexedLevel(entry) if isinstance(entry, dict) else entry for entry in self.as_list()][index]

    def __setitem__(self, index: int | slice, value: object) -> NoReturn:
        raise TypeError(_HOW_TO_CHANGE)

    def __repr__(self) -> str:
        options = [f"levels={len(self.details)}", f"axis={self.axis}", f"mode={self.mode!r}"]
        options += [f"{name}=True" for name in ("undecimated", "integer") if getattr(self, name)]
        lines = [f"<Decomposition: {', '.join(options)}", f"  approximation: {_band_text(self.approximation)}"]
        for place, bands in enumerate(self.details[:_SHOWN_LEVELS]):
            others = f", the first of {len(bands)} bands" if len(bands) > 1 else ""
            lines.append(f"  level {len(self.details) - place}: {_band_text(bands[0])}{others}")
        if len(self.details) > _SHOWN_LEVELS:
            lines.append("  ...")
        if self.separable and not (self.undecimated or self.integer or self.mode != "periodization"):
            note = _EXACT_NOTE if isinstance(self.approximation, tuple) else _FLOAT_NOTE
            lines.append(fill(note, 100, initial_indent="  ", subsequent_indent="  "))
        return "\n".join(lines) + ">"


def _are_equal(band: Any, other: Any) -> bool:
    if hasattr(band, "shape") and hasattr(other, "shape"):
        return bool(np.array_equal(band, other))
    return type(band) is type(other) and band == other


def _band_text(band: object) -> str:
    """Show a band's first samples, and its size."""
    if hasattr(band, "dtype") and hasattr(band, "flat") and hasattr(band, "shape"):
        first, size = band.flat[: _SHOWN_SAMPLES + 1].tolist(), f"{band.dtype}, shape {band.shape}"
    elif isinstance(band, tuple | list):
        first, size = band[: _SHOWN_SAMPLES + 1], f"length {len(band)}"
    else:
        return described(band)
    texts = [_sample_text(sample) for sample in first[:_SHOWN_SAMPLES]]
    if len(first) > _SHOWN_SAMPLES:
        texts.append("...")
    return f"[{', '.join(texts)}] ({size})"


def _sample_text(sample: object) -> str:
    if isinstance(sample, float | complex):
        return f"{sample:.6g}"
    if isinstance(sample, int | Number):
        text = repr(Number(sample))
        return text if len(text) <= 24 else f"~{Number(sample).decimal(6)}"
    return abbreviate(sample, 24)


def detail_keys(count: int, dimensions: int) -> Sequence[BandKey]:
    """Name the details that so many filters make along so many axes, in their order."""
    if count == 2:
        return ["".join(letters) for letters in product("ad", repeat=dimensions)][1:]
    return [*product(range(count), repeat=dimensions)][1:]


def _is_triple(entry: object) -> bool:
    """Tell whether an entry of a list is three images, as a level of `pywt.wavedec2` is."""
    return isinstance(entry, tuple | list) and len(entry) == 3 and all(getattr(band, "ndim", 0) > 1 for band in entry)


def listed_axes(bands: Sequence[Any], axis: Axis | None) -> Axis:
    """Find the axes of a list of bands where none are given: the last one, or all that its dicts' keys count."""
    if _is_triple(bands[1]):
        raise InputError(
            "a level's three details need keys, since their order differs between `details` and pywt.wavedec2: "
            "for (cH, cV, cD) give dict(da=cH, ad=cV, dd=cD)"
        )
    if axis is not None:
        return axis
    if not isinstance(bands[1], Mapping):
        return -1
    key = next(iter(bands[1]), None)
    dimensions = getattr(bands[0], "ndim", 1)
    if not isinstance(key, str | tuple) or len(key) != dimensions:
        raise InputError(
            f"the keys of the details do not name all {dimensions} axes of the bands: say which with axis="
        )
    return tuple(range(dimensions))


def listed_details(entries: Sequence[Any], count: int, dimensions: int | None) -> tuple[tuple[Any, ...], ...]:
    """Undo `as_list` for what follows the approximation. `dimensions` is None for a flat list of bands."""
    if dimensions is not None:
        keys = detail_keys(count, dimensions)
        if not all(isinstance(entry, Mapping) and set(entry) == set(keys) for entry in entries):
            raise InputError(f"each level in the list must be a dict with the keys {abbreviate(keys, 100)}")
        return tuple(tuple(entry[key] for key in keys) for entry in entries)
    if any(isinstance(entry, Mapping) for entry in entries):
        raise InputError("a dict of details belongs to a bank in one variable that ran along a tuple of axes")
    if len(entries) % (count - 1):
        raise InputError(f"the bank makes {count - 1} details a level, but the list has {len(entries)} in all")
    return tuple(tuple(entries[start : start + count - 1]) for start in range(0, len(entries), count - 1))
