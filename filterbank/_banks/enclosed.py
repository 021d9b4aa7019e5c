"""A bank whose field is too large to build."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TypeAlias

from laurent import Laurent
from numfield import InputError
from numfield._internal import cached_property

from .._certificates.enclosed import EnclosedCertificate
from .._filters.decimals import DEFAULT_DIGITS
from .._filters.filters import AnyFilter, check_dilation
from .._functions.constants import WithConstants
from .._interface.bank_text import brief_text, readable_bank_text
from .exact import Bank, rounded_bank


@dataclass(frozen=True, repr=False)
class EnclosedBank(WithConstants):
    """A bank whose field is too large to build, and whose taps can be had to any number of proven digits.

    `family` and `complete` return one where they must. Some of its filters may be exact. It has all that a
    `FilterBank` has.

    Attributes
    ----------
    proof : str
        Why the bank exists and reconstructs.

    Examples
    --------
    >>> from exactwave import family
    >>> bank = family("db10")
    >>> bank.is_exact, bank.certificate.sum_rules, bank.lowpass[1].decimal(20)
    (False, 10, '0.13306109139692089492')
    """

    primal: tuple[AnyFilter, ...]
    dual: tuple[AnyFilter, ...] | None
    name: str | None
    proof: str = field(repr=False)
    dilation: int = field(default=2, repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    theta: Laurent = field(default=Laurent(1), repr=False)
    stated_kind = None
    decimal_places = None
    _default_digits = DEFAULT_DIGITS

    def __post_init__(self) -> None:
        self._check_shape()
        if len(self.primal) < check_dilation(self.dilation):
            raise InputError(f"an enclosed bank of dilation {self.dilation} needs that many filters, or more")

    def __repr__(self) -> str:
        return brief_text(self)

    def __str__(self) -> str:
        return readable_bank_text(self)

    def _exchanged(self) -> EnclosedBank:
        return replace(self, primal=self.analysis, dual=self.primal, theta=self.theta.adjoint())

    def rounded(self, digits: int = DEFAULT_DIGITS) -> Bank:
        """Make the bank of the correctly rounded decimals, which reconstructs only to about that many digits."""
        return rounded_bank(self, digits)

    @cached_property
    def certificate(self) -> EnclosedCertificate:
        """What is proven about the bank."""
        return EnclosedCertificate(self)


AnyBank: TypeAlias = Bank | EnclosedBank  # a result of either tier; an argument is just a `FilterBank`
