"""What `verify` returns: a certificate, and what the taps appear to be. Only the certificate's part is proven."""

from __future__ import annotations

from dataclasses import dataclass

from filterbank import Bank, BankCertificate, Certificate, EnclosedCertificate
from filterbank._internal import (
    Json,
    is_explained,
    rounding_bound,
    rounding_message,
)
from numfield import Number
from numfield._internal import cached_property

from .._catalogue.matching import Match, distance_to, find_match, lost_order
from .._tables.flat import FEWEST_PLACES
from .._tables.one_side import one_side_advice
from .._tables.table import table_of
from .apparent import Structure
from .diagnosis import Mending, find_mendings


@dataclass(frozen=True, repr=False, eq=False)
class _Findings(BankCertificate):
    """What is said of a bank of any tier, beside its certificate."""

    known: Match | None = None  # the catalogue's bank that the source was named as, or that its steps stand for
    leak: Number | None = None  # of lifting steps: what their high-pass gives for the constant 1

    @property
    def _is_repairable(self) -> bool:
        """Whether the taps are not what was meant, and `repair` can tell what was."""
        return False

    @cached_property
    def apparent(self) -> Structure | None:
        """For rounded taps: the orders and the symmetry within the table's error, once any `diagnosis` is followed."""
        return None

    @cached_property
    def matches(self) -> Match | None:
        """The catalogue's bank that the taps stand for, in any orientation."""
        return self.known or find_match(self.bank)

    @cached_property
    def diagnosis(self) -> tuple[str, ...]:
        """Sentences, each naming one change that would make the identity hold."""
        return ()

    def to_dict(self) -> Json:
        """Everything, as JSON values."""
        return super().to_dict() | {
            "apparent": self.apparent and self.apparent._json(),
            "matches": self.matches and self.matches._json(),
            "diagnosis": list(self.diagnosis),
            "leak": None if self.leak is None else str(self.leak),
        }


class EnclosedVerdict(_Findings, EnclosedCertificate):
    """The `EnclosedCertificate` of a bank, and the name that it `matches`."""


class Verdict(_Findings, Certificate):
    """The `Certificate` of a bank, with its `apparent` structure, the name that it `matches`, and a `diagnosis`.

    >>> from exactwave import verify
    >>> verdict = verify([0.482963, 0.836516, 0.224144, -0.129410])
    >>> bool(verdict), verdict.tier, verdict.matches.name, verdict.apparent.sum_rules
    (False, 'rounded', 'db2', 2)
    >>> verify({"primal": ["(1+z)/2", "(1-z)/3"]}).diagnosis
    ('scale the high-pass b1 by 3/2, which makes the identity hold',)
    """

    bank: Bank

    @cached_property
    def _start(self) -> Mending:
        return Mending.start(self.bank)

    @cached_property
    def _mendings(self) -> list[Mending]:
        """Where nothing says that the taps should meet their identity, a pair or long decimals may still aim at it."""
        bank = self.bank
        is_claimed = not bank.is_lowpass_only or bank.stated_kind in ("orthogonal", "biorthogonal")
        if self.defect is None or not (is_claimed or bank.dual or (bank.decimal_places or 0) >= FEWEST_PLACES):
            return []
        found = find_mendings(self._start, may_change=is_claimed or bank.dual is not None)
        return [mending for mending in found if is_claimed or mending.keeps_sum_rules(bank)]

    @cached_property
    def diagnosis(self) -> tuple[str, ...]:
        """Sentences, each naming one change that would make the identity hold."""
        if advice := one_side_advice(table_of(self.bank)):
            return (advice,)
        return tuple(map(str, self._mendings))

    @cached_property
    def apparent(self) -> Structure | None:
        """For rounded taps: the orders and the symmetry within the table's error, once any `diagnosis` is followed."""
        has_rounded_steps = self.leak is not None and (self.bank.decimal_places or 0) >= FEWEST_PLACES
        if self.tier == "exact" and (not has_rounded_steps or (self.matches and not self.matches.distance)):
            return None
        mending = (self._mendings or [self._start])[0]
        apparent = mending.apparent()
        least = lost_order(self.matches, self.bank) if self.matches and self.matches.lowpasses else 0
        return None if apparent is None else Structure.of(apparent, mending.bank, least)

    @cached_property
    def matches(self) -> Match | None:
        """The catalogue's bank that the taps stand for, in any orientation. The distance counts any mistyped tap."""
        if self.known or not self._mendings:
            return self.known or find_match(self.bank)
        match = find_match(self._mendings[0].bank)
        return None if match is None else distance_to(match, self._mendings[0].mistyped)

    @cached_property
    def tier(self) -> str:
        """exact, or rounded."""
        if self._known_tier:
            return self._known_tier
        banks = [self.bank]
        if self.bank.decimal_places is not None and self.bank.certificate.tier == "exact":
            banks += [mending.bank for mending in self._mendings[:1]]
        return banks[-1].certificate.tier

    @cached_property
    def rounding(self) -> str | None:
        """If the taps are decimals that only nearly meet an identity: how far off they are."""
        if self.tier == "exact" or self.defect is None:
            return None
        is_mistyped = any(mending.corrected for mending in self._mendings)
        return rounding_message(self.bank, self.defect, None if is_mistyped else self._rounding_bound)

    @cached_property
    def _rounding_bound(self) -> float:
        """From the last place of each tap, and the scale at which it was typed."""
        scales = [abs(complex(scale[0])) for scale in table_of(self.bank).scales] or [1.0, 1.0]
        if (table := self._start.table) is None:
            return self.bank.certificate._rounding_bound
        return rounding_bound(self.bank, max(tap.unit / scales[tap.entry.side] for tap in table.taps))

    @property
    def _is_repairable(self) -> bool:
        if self.bank.theta != 1:  # whole filters can be changed, but its taps are not fitted
            return bool(self.diagnosis) and not self.rounding
        if self.diagnosis or (self.rounding and self.defect and is_explained(self.defect, self._rounding_bound)):
            return True
        is_near = self.bank.decimal_places is not None if self.defect is None else self.defect.size < 0.01
        return is_near and self.matches is not None and self.matches.distance > 0

    @cached_property
    def failure(self) -> str | None:
        """Where perfect reconstruction breaks, or how the stated kind is wrong; or that one slip spoils a pair."""
        failure = self._failure()
        if failure is None and self.diagnosis:
            return f"not {'dual' if self.bank.dual else 'orthogonal'}: {self.defect}"
        return failure
