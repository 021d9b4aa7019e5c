"""What is proven about a bank. Each part is computed when it is first asked for."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import arb

from laurent import Laurent, LaurentMatrix, Symmetry
from laurent._smallest import tidy
from numfield import LimitError, Number, NumberField
from numfield._generators import Radical
from numfield._printing import field_text
from numfield._rational import independent_radicands
from numfield._subfield import compositum, is_square_in

from . import _identity, _moments
from ._bank import Bank, Filter, as_matrix
from ._identity import Defect
from ._rounding import rounding_error, rounding_message
from ._sobolev import sobolev_enclosure


class Certificate:
    """The exact facts about a bank. `failure` says why it is not what it should be, and is None if it is.

    For a low-pass alone `perfect_reconstruction` is None, and `kind` is what `complete` can make of it.

    >>> certificate = Bank(["(z^-1+2+z)/4", "(z^-1-2+z)/4", "sqrt(2)/4*(z-z^-1)"]).certificate
    >>> certificate.kind, certificate.field, certificate.vanishing_moments, certificate.sobolev
    ('tight', 'Q(sqrt(2))', (2, 1), 1.5)
    """

    def __init__(self, bank: Bank):
        self._bank = bank

    def __reduce__(self) -> tuple[Any, ...]:
        return Certificate, (self._bank,)

    def __eq__(self, other: object) -> bool:
        return self._bank == other._bank if isinstance(other, Certificate) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._bank)

    def __bool__(self) -> bool:
        return self.failure is None

    def __repr__(self) -> str:
        return f"<Certificate: {self.failure or self.kind or 'a low-pass filter'}>"

    @property
    def bank(self) -> Bank:
        """The bank that this is about."""
        return self._bank

    @cached_property
    def defect(self) -> Defect | None:
        """The largest error in P* P̃ = I; for a low-pass alone, in its orthogonality or duality."""
        bank = self._bank
        if bank.is_lowpass_only:
            return _identity.lowpass_defect(bank.lowpass, bank.analysis[0], bank.dilation)
        return _identity.reconstruction_defect(bank)

    @property
    def perfect_reconstruction(self) -> bool | None:
        """Whether P* P̃ = I, exactly."""
        return None if self._bank.is_lowpass_only else self.defect is None

    @cached_property
    def _excess(self) -> Fraction | None:
        return _identity.excess_frequency(self._bank.lowpass, self._bank.dilation)

    @property
    def kind(self) -> str | None:
        """orthogonal, tight, biorthogonal or dual-frame."""
        bank = self._bank
        if not bank.is_lowpass_only:
            return bank.kind
        if self.rounding is not None:
            return None
        if bank.dual is not None:
            return "biorthogonal" if self.defect is None else "dual-frame"
        try:
            return "orthogonal" if self.defect is None else "tight" if self._excess is None else None
        except LimitError:  # too long for its roots on the circle to be found
            return None

    @cached_property
    def rounding(self) -> str | None:
        """If the taps are decimals that only nearly meet an identity: how far off they are."""
        sign = rounding_error(self._bank, self.defect)
        return None if sign is None else rounding_message(*sign)

    @cached_property
    def failure(self) -> str | None:
        """Where perfect reconstruction breaks, or how the stated kind is wrong."""
        bank, claim = self._bank, self._bank.stated_kind
        if not bank.is_lowpass_only:
            if self.defect is not None:
                short = f"; a dilation of {bank.dilation} needs that many filters" if bank.kind is None else ""
                return f"no perfect reconstruction: {self.defect}{short}{f'; {self.rounding}' * bool(self.rounding)}"
            return None if claim in (None, bank.kind) else f"the bank is stated to be {claim}, but it is {bank.kind}"
        if self.rounding is not None:
            return f"not exact: {self.rounding}"
        if claim == "tight" and bank.dual is None and self._excess is not None:
            return _identity.excess_message(bank.lowpass, bank.dilation, self._excess)
        if claim in ("orthogonal", "tight") and bank.dual is not None:
            return f"the low-pass is stated to be {claim}, but it comes with a dual"
        if self.defect is not None and claim == ("biorthogonal" if bank.dual else "orthogonal"):
            return f"the low-pass is stated to be {claim}, but {self.defect}"
        return None

    @cached_property
    def _entries(self) -> list[Laurent]:
        filters = (*self._bank.primal, *(self._bank.dual or ()))
        return [tidy(entry) for value in filters for entry in as_matrix(value)._entries()]

    @cached_property
    def base_field(self) -> NumberField:
        """A field F such that every entry of every filter is √t times a polynomial over F, with t in F."""
        radicands = [entry._radicand._field for entry in self._entries if entry._radicand is not None]
        return compositum([*(entry._field for entry in self._entries), *radicands])

    @cached_property
    def field(self) -> str:
        """The field of all coefficients, by its generators. It is named, not built: it may be huge."""
        base = self.base_field
        radicands = [t for t in dict.fromkeys(entry._radicand for entry in self._entries) if t is not None]
        if base.degree <= 32:
            radicands = [t for t in radicands if not is_square_in(t, base)]
        known = [step.square for step in base._tower if isinstance(step, Radical) and step.square is not None]
        rational = sorted(t.as_fmpq().p for t in radicands if t.is_rational)
        fresh = [Number(t) for t in independent_radicands([*known, *rational]) if t not in known]
        return field_text(base.generators, [*fresh, *(t for t in radicands if not t.is_rational)])

    @cached_property
    def sum_rules(self) -> int:
        """The order of the sum rules of the primal low-pass."""
        return _moments.sum_rules(self._bank.lowpass, self._bank.dilation)

    @cached_property
    def vanishing_moments(self) -> tuple[int | None, ...]:
        """The vanishing moments of each primal high-pass."""
        return tuple(_moments.vanishing_moments(self._bank.lowpass, self._bank.highpass, self._bank.dilation))

    @cached_property
    def symmetry(self) -> tuple[Any, ...]:
        """Each primal filter's `Symmetry`, or a matrix filter's `SymmetryPattern`; None for one without."""
        return tuple(value.symmetry() for value in self._bank.primal)

    @property
    def support(self) -> tuple[tuple[int, int], ...]:
        """Each primal filter's lowest and highest power."""
        return tuple(value.support for value in self._bank.primal)

    @cached_property
    def sobolev_enclosure(self) -> arb | None:
        """A ball that holds ν₂ of a scalar low-pass with a(1) = 1; None for others, and for very long ones."""
        lowpass = self._bank.lowpass
        return sobolev_enclosure(lowpass, self._bank.dilation, self.sum_rules) if self._bank.multiplicity == 1 else None

    @property
    def sobolev(self) -> float | None:
        """ν₂, to nine decimal places."""
        return rounded_exponent(self.sobolev_enclosure)

    @cached_property
    def dual(self) -> Certificate | None:
        """The certificate of the bank with its two sides exchanged, for the dual filters' properties."""
        bank = self._bank
        return None if bank.dual is None else Certificate(Bank(bank.dual, bank.primal, bank.dilation))

    def to_dict(self) -> dict[str, Any]:
        """Everything, as JSON values."""
        defect = None if self._bank.is_lowpass_only else self.defect
        return {
            "perfect_reconstruction": self.perfect_reconstruction,
            "kind": self.kind,
            "dilation": self._bank.dilation,
            "multiplicity": self._bank.multiplicity,
            "lowpass_only": self._bank.is_lowpass_only,
            "tier": "exact" if self.rounding is None else "rounded",
            "field": self.field,
            **side_json(self),
            "dual": None if self.dual is None else side_json(self.dual),
            "failure": self.failure,
            "defect": defect and _defect_json(defect),
        }


def side_json(certificate: Any) -> dict[str, Any]:
    """What an exact or an enclosed certificate says of its primal filters, as JSON values."""
    return {
        "sum_rules": certificate.sum_rules,
        "vanishing_moments": list(certificate.vanishing_moments),
        "symmetry": [_symmetry_json(value) for value in certificate.bank.primal],
        "support": [list(support) for support in certificate.support],
        "sobolev": certificate.sobolev,
    }


def rounded_exponent(enclosure: arb | None) -> float | None:
    """An enclosure of ν₂ as a number for people."""
    return None if enclosure is None else round(float(enclosure.mid()), 9) + 0.0


def _defect_json(defect: Defect) -> dict[str, Any]:
    entry: Sequence[int] = [defect.row, defect.column]
    return {"entry": entry, "power": defect.power, "amount": str(defect.amount), "size": min(defect.size, 1e308)}


def _type_json(symmetry: Symmetry | None) -> dict[str, Any] | None:
    """A symmetry type as JSON."""
    if symmetry is None:
        return None
    return {"type": "symmetric" if symmetry.sign > 0 else "antisymmetric", "centre": str(Fraction(symmetry.power, 2))}


def _symmetry_json(value: Filter) -> Any:
    if not isinstance(value, LaurentMatrix):
        return _type_json(value.symmetry())
    if value.symmetry() is None:
        return None
    return [[_type_json(entry.symmetry()) if entry else None for entry in row] for row in value.rows]
