"""The public classes `FilterBank` and `BankCertificate`, each of which leads to the other.

Here is what makes them values: equality, pickles, copies and caches. Their attributes are in `bare_bank` and `facts`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from dataclasses import field as dataclass_field
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar

from numfield._internal import (
    cached_property,
    require_type,
)

from .bare_bank import BareBank, F
from .facts import BankFacts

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


class FilterBank(BareBank[F], ABC):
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

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), tuple(getattr(self, item.name) for item in fields(self))

    if not TYPE_CHECKING:  # or a checker would let any attribute pass

        def __getattr__(self, name):
            is_fact = not name.startswith("_") and hasattr(BankCertificate, name)
            advice = f"see bank.certificate.{name}" if is_fact else _ELSEWHERE.get(name)
            if advice is None:
                return object.__getattribute__(self, name)
            raise AttributeError(f"a bank has no attribute {name!r}: {advice}")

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


@dataclass(frozen=True, repr=False, eq=False)
class BankCertificate(BankFacts, Generic[F]):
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
    def dual(self) -> Self | None:
        """The certificate of the bank with its two sides exchanged, for the dual filters' properties."""
        if self.bank.dual is None:
            return None
        return type(self)(self.bank._exchanged(), _known_tier=self.tier)
