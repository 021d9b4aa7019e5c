"""What `verify` returns: a certificate, and what the taps appear to be. Only the certificate's part is proven."""

from __future__ import annotations

from dataclasses import dataclass

from filterbank import Bank, BankCertificate, Certificate, EnclosedCertificate
from filterbank._internal import (
    Json,
    identity_rows,
    is_explained,
    note_lines,
    report_html,
    rounding_bound,
    rounding_message,
    row_lines,
    side_rows,
    tier_rows,
    title,
)
from numfield import Number
from numfield._internal import abbreviate, cached_property, command, extra_room, import_on_demand, on_command_line

from .._catalogue.matching import Match, distance_to, find_match, match_distance, sum_rules_of
from .._tables.one_side import one_side_advice
from .._tables.table import table_of
from .._tables.thresholds import AGREES, FAR, FEWEST_PLACES
from .constants import constant_rows, constants_json
from .intent import (
    aims_at_identity,
    has_two_scalar_bands,
    is_claimed,
    keeps_sum_rules,
    leaks_by_rounding,
    relative_unit,
    rounded_from,
    usual_tolerance,
)
from .text import ending_lines, match_rows

if not import_on_demand(globals()):
    from filterbank import FrameBounds
    from filterbank._internal import Result, band_norms, frame_bounds

    from .apparent import Structure
    from .search import Explanation, as_it_stands, explanations


@dataclass(frozen=True, repr=False, eq=False)
class _Findings(BankCertificate):
    """What is said of a bank of any tier, beside its certificate."""

    known: Match | None = None  # the catalogue's bank that the source was named as, or that its steps stand for
    leak: Number | None = None  # of lifting steps: what their high-pass gives for the constant 1
    norm_levels: int | None = None  # for how many levels `norms` were asked
    has_bounds: bool = False  # whether `bounds` were

    def __repr__(self) -> str:
        name = "Verdict" if self.bank.is_exact else "EnclosedVerdict"
        if self.failure is not None:
            return f"<{name}: {abbreviate(self.failure, 200)}>"
        return f"<{name}: {self.kind or 'a low-pass filter'}, {self.tier}>"

    def __str__(self) -> str:
        return self._text("SOURCE")

    def _repr_html_(self) -> str:
        return report_html(str(self))

    def _text(self, source: str) -> str:
        """How good the bank is, what it is, what is wrong, and how to mend it, given the words for its source."""
        facts = self.to_dict()
        rows = [*identity_rows(self), *tier_rows(facts), *match_rows(self.matches, self.bank.name)]
        if self.apparent is not None:
            once = ", once it is mended" if self.diagnosis else ""
            rows.append(("what follows holds", f"within the table's error{once}"))
        ending = ending_lines(self.failure, self.diagnosis, self._mend(source))
        rows += [*side_rows(facts), *constant_rows(self.norms, self.bounds)]
        return "\n".join([title(self.bank), *note_lines(self.bank), *row_lines(rows), *ending])

    def _mend(self, source: str) -> str | None:
        """The call that gives the bank which was meant."""
        if self._is_repairable:
            return command("repair", source)
        if self.matches is not None and self.matches.distance:
            return command("show" if on_command_line() else "family", self.matches.name)
        return None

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

    @cached_property
    def norms(self) -> list[list[Result]] | None:
        """The bank's `norms`, for as many levels as were asked of `verify`; None if none were."""
        return None if self.norm_levels is None else band_norms(self.bank, self.norm_levels)

    @cached_property
    def bounds(self) -> FrameBounds | None:
        """The bank's `bounds`, if they were asked of `verify`."""
        return frame_bounds(self.bank) if self.has_bounds else None

    def to_dict(self) -> Json:
        """Give every fact and finding as JSON values. Each key is an attribute."""
        return super().to_dict() | {
            "apparent": self.apparent and self.apparent._json(),
            "matches": self.matches and self.matches._json(),
            "diagnosis": list(self.diagnosis),
            "leak": None if self.leak is None else str(self.leak),
            **constants_json(self.norms, self.bounds),
        }


class EnclosedVerdict(_Findings, EnclosedCertificate):
    """The `EnclosedCertificate` of a bank, and the name that it `matches`, as `verify` returns them.

    Attributes
    ----------
    matches : Match or None
        The catalogue's bank: its `name`, and its `distance` from the taps.

    Examples
    --------
    >>> from exactwave import verify
    >>> verify("db20")
    <EnclosedVerdict: orthogonal, enclosure>
    """


class Verdict(_Findings, Certificate):
    """The `Certificate` of a bank, and what its taps appear to be, as `verify` returns them.

    It is false if the bank is wrong or only rounded, and `print` shows what the command `verify` prints. The attributes
    of a `Certificate` are proven. Those below are found in floats, though a diagnosis states an exact error.

    Attributes
    ----------
    matches : Match or None
        The catalogue's bank that the taps stand for: its `name`, `distance`, `is_reversed` and `is_conjugated`.
    apparent : Structure or None
        For rounded taps, the `sum_rules`, `vanishing_moments` and `symmetry` that their digits show.
    diagnosis : tuple of str
        Sentences, each naming one change that would make the identity hold. Several are alternatives.
    leak : Number or None
        For lifting steps, what their high-pass gives for the constant 1.
    norms, bounds : list of lists, FrameBounds or None
        Where they were asked for, the bank's `Bank.norms` and `Bank.bounds`. These are proven.

    Examples
    --------
    >>> from exactwave import verify
    >>> verdict = verify([0.482963, 0.836516, 0.224144, -0.129410])
    >>> bool(verdict), verdict.tier, verdict.matches.name, verdict.apparent.sum_rules
    (False, 'rounded', 'db2', 2)
    >>> verify({"primal": ["(1+z)/2", "(1-z)/3"]}).diagnosis
    ('scale the high-pass b1 by 3/2, which makes the identity hold',)
    """

    bank: Bank

    @cached_property
    def _mendings(self) -> list[Explanation]:
        """The explanations that suppose a mistake."""
        found = [one for one in self._explanations if one.assumptions]
        return found if is_claimed(self.bank) else [one for one in found if keeps_sum_rules(one, self.bank)]

    @cached_property
    def _explanations(self) -> list[Explanation]:
        return explanations(table_of(self.bank)) if self.defect is not None and aims_at_identity(self.bank) else []

    @cached_property
    @extra_room()
    def _one_side_advice(self) -> str | None:
        return one_side_advice(table_of(self.bank))

    @cached_property
    def _finding(self) -> Explanation:
        """The likeliest explanation."""
        plain = [one for one in self._explanations if not one.assumptions]
        return next(iter(self._mendings or plain), None) or as_it_stands(table_of(self.bank))

    @cached_property
    @extra_room()
    def diagnosis(self) -> tuple[str, ...]:
        """Sentences, each naming one change that would make the identity hold."""
        if self._one_side_advice:
            return (self._one_side_advice,)
        return tuple(map(str, self._mendings))

    @cached_property
    @extra_room()
    def apparent(self) -> Structure | None:
        """For rounded taps: the orders and the symmetry within the table's error, once any `diagnosis` is followed."""
        has_rounded_steps = self.leak is not None and (self.bank.decimal_places or 0) >= FEWEST_PLACES
        if self.tier == "exact" and (not has_rounded_steps or (self.matches and not self.matches.distance)):
            return None
        apparent = self._finding.apparent()
        if apparent is None:
            return None
        match, known = self._mended_match, []
        if match is not None and has_two_scalar_bands(self.bank):
            error = max(apparent.errors) / apparent.table.largest
            known = sum_rules_of(match) if match.distance <= AGREES * error else []
        return Structure.of(apparent, self._finding.bank, known)

    @cached_property
    def _mended_match(self) -> Match | None:
        """The match of the taps once they are mended. Whole taps may be as far from it as their rounding."""
        if not self._mendings and self.bank.decimal_places is None and has_two_scalar_bands(self.bank):
            return find_match(self.bank, match_distance(relative_unit(self.bank)))
        return find_match(self._finding.bank if self._mendings else self.bank)

    @cached_property
    @extra_room()
    def matches(self) -> Match | None:
        """The catalogue's bank that the taps stand for, in any orientation. The distance counts any mistyped tap."""
        if self.known is not None:
            return self.known
        if self._mended_match is None or not self._mendings:
            return self._mended_match
        return distance_to(self._mended_match, self._finding.table.typed)

    @cached_property
    def tier(self) -> str:
        """The tier of the taps, once they are mended: exact, or rounded."""
        tier = self._known_tier or self.bank.certificate.tier
        if self._known_tier is None and tier == "exact" and self.bank.decimal_places is not None and self._mendings:
            return self._finding.bank.certificate.tier
        return tier

    @cached_property
    @extra_room()
    def rounding(self) -> str | None:
        """If the taps are decimals that only nearly meet an identity: how far off they are."""
        if self.tier == "exact" or self.defect is None:
            return None
        is_mistyped = any(mending.typos for mending in self._mendings)
        return rounding_message(self.bank, self.defect, None if is_mistyped else self._rounding_bound)

    @cached_property
    def _rounding_bound(self) -> float:
        """The most that rounding could put into the defect, from each tap's unit and the scale that it was typed at."""
        table = table_of(self.bank)
        flat = (as_it_stands(table) if self._finding.change else self._finding).flat
        if flat is None:
            return self.bank.certificate._rounding_bound
        scales = [abs(complex(scale[0])) for scale in table.scales] or [1.0, 1.0]
        return rounding_bound(self.bank, max(tap.unit / scales[tap.entry.side] for tap in flat.taps))

    @property
    def _is_repairable(self) -> bool:
        if self._one_side_advice:
            return False
        if self.bank.theta != 1:  # whole filters can be changed, but its taps are not fitted
            return bool(self.diagnosis) and not self.rounding
        if self.defect is None:
            match = rounded_from(self.bank)
            return leaks_by_rounding(self.bank) if match is None else match.distance <= usual_tolerance(self.bank)
        if self.diagnosis or (self.rounding and is_explained(self.defect, self._rounding_bound)):
            return True
        return self.defect.size < FAR / 2 and self.matches is not None and self.matches.distance > 0

    @cached_property
    @extra_room()
    def failure(self) -> str | None:
        """Where perfect reconstruction breaks, or how the stated kind is wrong; or that one slip spoils a pair."""
        failure = self._failure()
        if failure is None and self.diagnosis:
            return f"not {'dual' if self.bank.dual else 'orthogonal'}: {self.defect}"
        return failure
