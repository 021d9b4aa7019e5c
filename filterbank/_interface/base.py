"""The one interface of a bank, and the one of a certificate, whatever the tier."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from dataclasses import field as dataclass_field
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self

from flint import arb

from laurent import Laurent, MultiLaurent, Symmetry, SymmetryPattern
from laurent._internal import Point
from numfield import InputError
from numfield._internal import (
    Array,
    ArrayLike,
    cached_property,
    check_digits,
    extra_room,
    import_on_demand,
    np,
    require_flags,
    require_type,
)

from .._filters.filters import AnyFilter, ScalarFilter, rows_of, support_of, tap_lists
from .defect import Defect, Json
from .lattice import group_json, on_lattice
from .pywavelets import WaveletAttributes

if not import_on_demand(globals()):
    from laurent import SymmetryGroup

    from .._filters.arrays import frequencies, frequency_response
    from .._filters.grids import variable_names
    from .._filters.text import filter_latex, readable_text

if TYPE_CHECKING:  # for a checker, a bare `FilterBank` has filters of any tier
    from typing_extensions import TypeVar

    F = TypeVar("F", bound=AnyFilter, covariant=True, default=AnyFilter)
else:
    from typing import TypeVar

    F = TypeVar("F")

T = TypeVar("T")
KINDS = ("orthogonal", "tight", "biorthogonal", "dual-frame")
# What a user of PyWavelets looks for on a bank, and where it is.
_ELSEWHERE = {
    "orthogonal": "see bank.kind, and bank.certificate for whether it reconstructs",
    "biorthogonal": "see bank.kind, and bank.certificate for whether it reconstructs",
    "vanishing_moments_psi": "see bank.certificate.vanishing_moments",
    "wavefun": "refinable(bank).sample(x) gives phi, or a wavelet, at an array of points",
    "plot": "plot(bank) draws it",
    "polyphase": "that needs exact taps, such as bank.rounded(digits) has",
    "lower": "PyWavelets' functions take to_pywt(bank), and not the bank itself",  # they take it for a name
}
_NOTEBOOK_TAPS = 200  # in all, past which a notebook shows a bank's `repr` and not its formulas
_NOTEBOOK_DIGITS = 6


class FilterBank(WaveletAttributes, ABC, Generic[F]):
    """A filter bank of any tier: a `Bank` knows its taps exactly, and an `EnclosedBank` through enclosures.

    `family`, `complete` and `load` return one. It is frozen. Its low-pass sums to 1; `dec_lo` and the rest give the
    taps at PyWavelets' scale.

    Attributes
    ----------
    primal : tuple of filters
        The filters that synthesise, low-pass first.
    dual : tuple of filters, or None
        The filters that analyse. Where it is None, `primal` does that too.
    dilation : int or DilationMatrix
        The factor of subsampling. In several dimensions it is a matrix, and each filter is a `MultiLaurent`.
    theta : Laurent
        The Θ of the oblique extension principle; 1 for most banks.
    name : str or None
        Any text.
    notes : tuple of str
        Remarks on how the bank was read or made.
    certificate : BankCertificate
        What is proven about the bank.

    Examples
    --------
    >>> from exactwave import family
    >>> bank = family("haar")
    >>> bank.kind, bank.lowpass, bank.dec_lo
    ('orthogonal', (z + 1)/2, [0.7071067811865476, 0.7071067811865476])
    """

    __dataclass_fields__: ClassVar[dict[str, Any]]
    primal: tuple[F, ...]
    dual: tuple[F, ...] | None
    dilation: int  # these three are typed for one dimension; `on_lattice` gives them as they are in several
    theta: Laurent  # the Θ of the oblique extension principle; 1 for most banks
    name: str | None
    notes: tuple[str, ...]
    stated_kind: str | None
    decimal_places: int | None
    proof: str | None  # why it reconstructs, where exact arithmetic on its taps cannot show that
    _default_digits: ClassVar[int | None]  # to which it is written if none are asked for; None for its exact form

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), tuple(getattr(self, item.name) for item in fields(self))

    if not TYPE_CHECKING:  # or a checker would let any attribute pass

        def __getattr__(self, name):
            is_fact = not name.startswith("_") and hasattr(BankCertificate, name)
            advice = f"see bank.certificate.{name}" if is_fact else _ELSEWHERE.get(name)
            if advice is None:
                return object.__getattribute__(self, name)
            raise AttributeError(f"a bank has no attribute {name!r}: {advice}")

    def _check_shape(self) -> None:
        if self.dual is not None and len(self.dual) != len(self.primal):
            raise InputError(f"primal has {len(self.primal)} filters but dual has {len(self.dual)}")
        if not self.theta:
            raise InputError("theta is zero")
        if self.is_lowpass_only and self.theta != 1:
            raise InputError("theta belongs to a whole bank, and this is a low-pass alone")
        if self.dimension > 1:
            if self.theta != 1:
                raise InputError("a bank with a dilation matrix can have no theta")
            return
        sizes = {len(rows_of(value)) for value in (*self.primal, *self.analysis)}
        if len(sizes) > 1:
            raise InputError(f"the filters must have one multiplicity, but they have {sorted(sizes)}")

    def _annotated(self, name: str | None = None, notes: Iterable[str] = (), after: Iterable[str] = ()) -> Self:
        """Copy the bank, with a name and with remarks before and after its own."""
        return self._relabelled(name=name or self.name, notes=(*notes, *self.notes, *after))

    def _relabelled(self, **labels: object) -> Self:
        """Copy the bank with other values of fields that no check reads, and keep what was checked."""
        bank = self._replaced(labels)
        bank._checks.update(self._checks)
        return bank

    def _replaced(self, labels: Mapping[str, object]) -> Self:
        """Copy the bank with other values of some fields."""
        return replace(self, **labels)

    @cached_property
    def _checks(self) -> dict[Callable[..., Any], Any]:
        """The results of `_checked`, which are facts about the filters and so change no answer."""
        return {}

    def _checked(self, check: Callable[[Self], T]) -> T:
        """Run a costly check once for this bank and its annotated copies. It must not read the name or the notes."""
        if check not in self._checks:
            self._checks[check] = check(self)
        return self._checks[check]

    @abstractmethod
    def _exchanged(self) -> Self:
        """Make the bank with its two sides exchanged."""

    @cached_property
    @abstractmethod
    def certificate(self) -> BankCertificate[F]:
        """What is proven about the bank."""

    @property
    def lowpass(self) -> F:
        """The first primal filter."""
        return self.primal[0]

    @property
    def highpass(self) -> tuple[F, ...]:
        """The other primal filters."""
        return self.primal[1:]

    @property
    def analysis(self) -> tuple[F, ...]:
        """The dual filters, or the primal ones if there are none."""
        return self.dual or self.primal

    @property
    def multiplicity(self) -> int:
        """The r of r×r filters; 1 for scalar ones."""
        return len(rows_of(self.primal[0])) if self.dimension == 1 else 1

    @property
    def dimension(self) -> int:
        """The number of variables: 1, or the size of the dilation matrix."""
        return 1 if (sides := on_lattice(self)) is None else sides.dilation.dimension

    @property
    def bands(self) -> int:
        """The number of cosets, and so of filters in a basis: the dilation, or the modulus of its determinant."""
        return self.dilation if (sides := on_lattice(self)) is None else sides.dilation.bands

    @property
    def is_exact(self) -> bool:
        """Whether every tap is held exactly, be it a decimal, and none through enclosures."""
        return self.proof is None

    @property
    def is_lowpass_only(self) -> bool:
        """Whether the high-pass filters are still to be made."""
        return len(self.primal) == 1

    @property
    def kind(self) -> str | None:
        """What Θ and the number of filters make the bank, if it reconstructs; None if there are fewer than d."""
        if len(self.primal) < max(self.bands, 2):
            return None
        is_frame = len(self.primal) > self.bands or self.theta != 1
        if self.dual is None:
            return "tight" if is_frame else "orthogonal"
        return "dual-frame" if is_frame else "biorthogonal"

    def response(self, omega: ArrayLike, *, dual: bool = False) -> Array:
        """Evaluate each primal filter's frequency response Σ a[k]·e^(-ikω), in floats.

        Parameters
        ----------
        omega : float or array of floats
            Frequencies, in radians a sample. A low-pass has the response 1 at 0. In several dimensions the last axis
            holds the components of a frequency, and the result lacks it.
        dual : bool
            Take the analysis filters instead.

        Returns
        -------
        numpy.ndarray
            Complex, with a row for each filter and then the shape of `omega`. Matrix filters add two axes of length r.

        Examples
        --------
        >>> from exactwave import family
        >>> abs(family("haar").response([0, 3.14159])).round(3).tolist()
        [[1.0, 0.0], [0.0, 1.0]]
        """
        require_flags(dual=dual)
        angles = frequencies(omega)
        return np.array([frequency_response(value, angles) for value in (self.analysis if dual else self.primal)])

    def latex(self, digits: int | None = None) -> str:
        """Write the filters in LaTeX, without dollar signs: exactly where they can be, or rounded to `digits`."""
        if digits is not None:
            check_digits(digits)
        z = "z" if self.dimension == 1 else variable_names(self.dimension).replace("z", "z_")
        lines = [
            rf"{accent}{f'b_{{{k}}}' if k else 'a'}({z}) &= {filter_latex(value, digits or self._default_digits)}"
            for accent, side in (("", self.primal), (r"\tilde ", self.dual or ()))
            for k, value in enumerate(side)
        ]
        if self.theta != 1:
            lines.append(rf"\Theta(z) &= {filter_latex(self.theta, digits or self._default_digits)}")
        return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"

    def _repr_latex_(self) -> str | None:
        filters = (*self.primal, *(self.dual or ()))
        entries = [entry for value in filters for entry in _tap_lists(value)]
        if sum(entry.span + 1 for entry in entries) > _NOTEBOOK_TAPS:
            return None
        return f"$${self.latex(None if all(map(readable_text, entries)) else _NOTEBOOK_DIGITS)}$$"


def _tap_lists(value: AnyFilter | MultiLaurent) -> Sequence[ScalarFilter]:
    return tap_lists(value) if isinstance(value, MultiLaurent) else [entry for row in rows_of(value) for entry in row]


@dataclass(frozen=True, repr=False, eq=False)
class BankCertificate(ABC, Generic[F]):
    """What is proven about a bank of any tier. Each fact is an attribute, computed when it is first asked for.

    A certificate is false, and `failure` says why, if the bank is not what it should be. `print` shows every fact.

    Parameters
    ----------
    bank : FilterBank
        The bank. Its own `certificate` is the usual way to get one.

    Examples
    --------
    >>> from exactwave import family
    >>> certificate = family("db2").certificate
    >>> bool(certificate), certificate.kind, certificate.sum_rules, certificate.sobolev
    (True, 'orthogonal', 2, 1.0)
    """

    bank: FilterBank[F]
    _known_tier: str | None = dataclass_field(default=None, kw_only=True)  # a dual side has its primal side's

    def __post_init__(self) -> None:
        require_type("bank", self.bank, FilterBank, "a bank, as `load` gives one")

    def __reduce__(self) -> tuple[object, ...]:
        return partial(type(self), **{item.name: getattr(self, item.name) for item in fields(self)}), ()

    def __eq__(self, other: object) -> bool:
        return self.bank == other.bank if isinstance(other, BankCertificate) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.bank)

    def __bool__(self) -> bool:
        return self.failure is None

    def __repr__(self) -> str:
        name = "Certificate" if self.bank.is_exact else "EnclosedCertificate"
        return f"<{name}: {self.failure or self.kind or 'a low-pass filter'}>"

    @cached_property
    @abstractmethod
    def tier(self) -> str:
        """How the taps are known: "exact", "enclosure" or "rounded"."""

    @cached_property
    @abstractmethod
    def field(self) -> str:
        """The field of all coefficients, by its generators."""

    @cached_property
    @abstractmethod
    def sum_rules(self) -> int:
        """The order of the sum rules of the primal low-pass."""

    @cached_property
    @abstractmethod
    def vanishing_moments(self) -> tuple[int | None, ...]:
        """The vanishing moments of each primal high-pass."""

    @cached_property
    @abstractmethod
    def sobolev_enclosure(self) -> arb | None:
        """A ball that holds ν₂ of the low-pass; None if that defines no φ, or is very long."""

    @property
    @abstractmethod
    def sobolev_of_phi(self) -> float | None:
        """The Sobolev exponent of φ itself, where it is known. It is ν₂ if the shifts are stable, and never less."""

    @property
    @abstractmethod
    def stable_shifts(self) -> bool | None:
        """Whether the integer shifts of φ are a Riesz sequence in L²; None if undecided."""

    @property
    @abstractmethod
    def system(self) -> str | None:
        """In L²: orthonormal basis, Riesz basis, tight frame, dual frames or none; None if undecided."""

    @property
    @abstractmethod
    def system_reason(self) -> str:
        """Why the wavelets are that system, or why it is undecided."""

    @property
    def proof(self) -> str | None:
        """Why the bank reconstructs, where that is not shown by exact arithmetic on its taps."""
        return self.bank.proof

    @property
    def notes(self) -> tuple[str, ...]:
        """The remarks on how the bank was read or made."""
        return self.bank.notes

    @property
    def dilation(self) -> int:
        """The bank's dilation."""
        return self.bank.dilation

    @property
    def multiplicity(self) -> int:
        """The r of the bank's r×r filters."""
        return self.bank.multiplicity

    @property
    def lowpass_only(self) -> bool:
        """Whether the bank has no high-pass filters."""
        return self.bank.is_lowpass_only

    @cached_property
    def defect(self) -> Defect | None:
        """The largest error in P* P̃ = I; for a low-pass alone, in its orthogonality or duality."""
        return None

    @cached_property
    @extra_room()
    def rounding(self) -> str | None:
        """If the taps are decimals that only nearly meet an identity: how far off they are."""
        return None

    @cached_property
    @extra_room()
    def failure(self) -> str | None:
        """Where perfect reconstruction breaks, or how the stated kind is wrong."""
        return None

    @property
    def perfect_reconstruction(self) -> bool | None:
        """Whether P* P̃ = I, exactly; None for a low-pass alone."""
        return None if self.bank.is_lowpass_only else self.defect is None

    @property
    def kind(self) -> str | None:
        """One of orthogonal, tight, biorthogonal and dual-frame; for a low-pass alone, what it completes to."""
        return self.bank.kind

    @cached_property
    def symmetry(self) -> tuple[Symmetry | SymmetryPattern | SymmetryGroup | None, ...]:
        """Each primal filter's `Symmetry`, or a matrix filter's `SymmetryPattern`; None for one without.

        In several dimensions it is a `SymmetryGroup`, and None where the taps lie in a hyperplane.
        """
        return tuple(value.symmetry() for value in self.bank.primal)

    @property
    def support(self) -> tuple[tuple[int, int], ...]:
        """Each primal filter's lowest and highest power."""
        return tuple(map(support_of, self.bank.primal))

    @property
    def sobolev(self) -> float | None:
        """The exponent ν₂, to nine places. Rounded taps get none: theirs says nothing of the filter that was meant."""
        enclosure = None if self.tier == "rounded" else self.sobolev_enclosure
        return nine_places(enclosure)

    @cached_property
    def dual(self) -> Self | None:
        """The certificate of the bank with its two sides exchanged, for the dual filters' properties."""
        if self.bank.dual is None:
            return None
        return type(self)(self.bank._exchanged(), _known_tier=self.tier)

    @extra_room()
    def to_dict(self) -> Json:
        """Give every fact as JSON values."""
        return {
            "perfect_reconstruction": self.perfect_reconstruction,
            "kind": self.kind,
            "dilation": dilation_json(self.bank),
            "multiplicity": self.multiplicity,
            "lowpass_only": self.lowpass_only,
            "tier": self.tier,
            **({} if self.proof is None else {"proof": self.proof}),
            "field": self.field,
            **self._side_json(),
            "dual": None if self.dual is None else self.dual._side_json(),
            "system": self.system,
            "system_reason": self.system_reason,
            "failure": self.failure,
            "defect": None if self.defect is None else self.defect._json(),
        }

    def _side_json(self) -> Json:
        return {
            "sum_rules": self.sum_rules,
            "vanishing_moments": list(self.vanishing_moments),
            "symmetry": [_filter_symmetry_json(value) for value in self.bank.primal],
            "support": [_support_json(support) for support in self.support],
            "sobolev": self.sobolev,
            "sobolev_of_phi": self.sobolev_of_phi,
            "stable_shifts": self.stable_shifts,
        }


def nine_places(exponent: arb | None) -> float | None:
    """Round an enclosed exponent as a certificate gives it, with no negative zero."""
    return None if exponent is None else round(float(exponent.mid()), 9) + 0.0


def dilation_json(bank: FilterBank) -> int | list[list[int]]:
    """Write a bank's dilation as a JSON value."""
    return bank.dilation if (sides := on_lattice(bank)) is None else sides.dilation.tolist()


def _support_json(support: Sequence[int | Point]) -> list[int | list[int]]:
    return [list(end) if isinstance(end, tuple) else end for end in support]


def symmetry_json(symmetry: Symmetry | SymmetryGroup | None) -> Json | None:
    """Write a symmetry type, or a group of symmetries, as JSON values."""
    if symmetry is None:
        return None
    if not isinstance(symmetry, Symmetry):
        return group_json(symmetry)
    return {"type": "symmetric" if symmetry.sign > 0 else "antisymmetric", "centre": str(Fraction(symmetry.power, 2))}


def _filter_symmetry_json(value: AnyFilter | MultiLaurent) -> Json | list[list[Json | None]] | None:
    if isinstance(value, ScalarFilter | MultiLaurent):
        return symmetry_json(value.symmetry())
    if value.symmetry() is None:
        return None
    return [[symmetry_json(entry.symmetry()) if entry else None for entry in row] for row in value.rows]
