"""What is proven about a bank. Each part is computed when it is first asked for."""

from __future__ import annotations

from fractions import Fraction
from typing import cast

from laurent import Laurent
from laurent._internal import tidy
from numfield import LimitError, Number, NumberField
from numfield._internal import (
    Radical,
    abbreviate,
    cached_property,
    command,
    compositum,
    extra_room,
    field_text,
    import_on_demand,
    independent_radicands,
    is_square_in,
)

from .._filters.filters import Filter, tap_lists
from .._functions.system import Functions, WithFunctions
from .._identities.identity import duality_defect, excess_frequency, excess_message, reconstruction_defect
from .._identities.moments import sum_rules, vanishing_moments
from .._identities.rounding import is_rounded, rounding_bound, rounding_message
from .._interface.base import FilterBank
from .._interface.certificate_text import certificate_text, report_html
from .._interface.defect import Defect
from .._interface.lattice import LatticeSides, on_lattice

if not import_on_demand(globals()):
    from .._functions.lattice import LatticeFunctions
    from .._lattices.identity import dual_frame_obstacle, is_averaging
    from .._lattices.moments import lattice_sum_rules, lattice_vanishing_moments
    from .._lattices.torus import lattice_excess, lattice_excess_message


@extra_room()
def _defect(bank: FilterBank[Filter]) -> Defect | None:
    return duality_defect(bank) if bank.is_lowpass_only else reconstruction_defect(bank)


def identity_defect(bank: FilterBank[Filter]) -> Defect | None:
    """Give the `defect` of a bank's certificate without making one, as it would be kept until the collector runs."""
    return bank._checked(_defect)


@extra_room()
def _tier(bank: FilterBank[Filter]) -> str:
    return "rounded" if is_rounded(bank, identity_defect(bank)) else "exact"


class Certificate(WithFunctions[Filter]):
    """The exact facts about a bank. `failure` says why it is not what it should be, and is None if it is.

    For a low-pass alone `perfect_reconstruction` is None, and `kind` is what `complete` can make of it.

    Parameters
    ----------
    bank : Bank
        The bank. Its own `certificate` is the usual way to get one.

    Examples
    --------
    >>> from filterbank import Bank
    >>> certificate = Bank(["(z^-1+2+z)/4", "(z^-1-2+z)/4", "sqrt(2)/4*(z-z^-1)"]).certificate
    >>> certificate.kind, certificate.field, certificate.vanishing_moments, certificate.sobolev
    ('tight', 'Q(sqrt(2))', (2, 1), 1.5)
    """

    def __str__(self) -> str:
        return certificate_text(self.bank).removesuffix("\n")

    def _repr_html_(self) -> str:
        return report_html(str(self))

    @cached_property
    def defect(self) -> Defect | None:
        """The largest error in P* P̃ = I; for a low-pass alone, in its orthogonality or duality."""
        return identity_defect(self.bank)

    @cached_property
    def tier(self) -> str:
        """How the taps are known: "exact", or "rounded" for decimals that only nearly meet an identity."""
        return self._known_tier or self.bank._checked(_tier)

    @cached_property
    def _rounding_bound(self) -> float:
        """The most that rounding the taps could put into the defect."""
        places = self.bank.decimal_places
        return 0.0 if places is None else rounding_bound(self.bank, 10.0 ** -min(max(places, 0), 400))

    @cached_property
    def _excess(self) -> Fraction | None:
        return excess_frequency(self.bank.lowpass, self.bank.dilation)

    def _tight_failure(self) -> str | None:
        """Say at which frequency the low-pass belongs to no tight frame, or that none is known; None if one exists."""
        bank = self.bank
        if (sides := on_lattice(bank)) is None:
            return None if self._excess is None else excess_message(bank.lowpass, bank.dilation, self._excess)
        if self.defect is None or is_averaging(sides.primal[0], sides.dilation):
            return None
        if (turns := lattice_excess(sides.primal[0], sides.dilation)) is not None:
            return lattice_excess_message(turns, sides.dilation)
        return f"the low-pass is stated to be tight, which is not proven: {command('verify', 'SOURCE')} seeks its frame"

    @cached_property
    def _functions(self) -> Functions:
        sides = on_lattice(self.bank)
        return Functions(self) if sides is None else LatticeFunctions(self, sides)

    @property
    @extra_room()
    def kind(self) -> str | None:
        """One of orthogonal, tight, biorthogonal and dual-frame; for a low-pass alone, what it completes to."""
        bank = self.bank
        if not bank.is_lowpass_only:
            return bank.kind
        if self._failure() is not None:
            return None
        if (sides := on_lattice(bank)) is not None:
            return self._lattice_kind(sides)
        if bank.dual is not None and self.defect is not None:
            a, dual = tap_lists(bank.lowpass)[0], tap_lists(bank.dual[0])[0]
            has_frame = bank.multiplicity == 1 and dual(1).conjugate() * a(1) == 1
            return "dual-frame" if has_frame else None
        if bank.dual is not None:
            return "biorthogonal"
        try:
            return "orthogonal" if self.defect is None else "tight" if self._excess is None else None
        except LimitError:  # too long for its roots on the circle to be found
            return None

    def _lattice_kind(self, sides: LatticeSides) -> str | None:
        """Say what a low-pass in several variables completes to. A stated tight frame has been proven by now."""
        lowpass, dual, dilation = sides.primal[0], sides.analysis[0], sides.dilation
        if self.bank.dual is not None:
            if self.defect is None:
                return "biorthogonal"
            return "dual-frame" if dual_frame_obstacle(lowpass, dual, dilation) is None else None
        if self.defect is None:  # an orthogonal row is known to extend only with two cosets
            return "orthogonal" if dilation.bands == 2 else "tight"
        return "tight" if self.bank.stated_kind == "tight" or is_averaging(lowpass, dilation) else None

    @cached_property
    @extra_room()
    def rounding(self) -> str | None:
        """If the taps are decimals that only nearly meet an identity: how far off they are."""
        if self.tier == "exact" or self.defect is None:
            return None
        return rounding_message(self.bank, self.defect, self._rounding_bound)

    @cached_property
    @extra_room()
    def failure(self) -> str | None:
        """Where perfect reconstruction breaks, or how the stated kind is wrong."""
        return self._failure()

    def _failure(self) -> str | None:
        return self._lowpass_failure() if self.bank.is_lowpass_only else self._bank_failure()

    def _bank_failure(self) -> str | None:
        bank, claim = self.bank, self.bank.stated_kind
        if self.defect is not None:
            needed = "that many" if bank.dimension == 1 else bank.bands
            shortage = f"a dilation of {bank.dilation} needs {needed} filters" if bank.kind is None else None
            return "; ".join(filter(None, [f"no perfect reconstruction: {self.defect}", shortage, self.rounding]))
        if bank.theta(1) != 1:
            return f"theta must be 1 at z = 1, but it is {abbreviate(bank.theta(1), 60)}"
        return None if claim in (None, bank.kind) else f"the bank is stated to be {claim}, but it is {bank.kind}"

    def _lowpass_failure(self) -> str | None:
        bank, claim = self.bank, self.bank.stated_kind
        if self.rounding is not None:
            return f"not exact: {self.rounding}"
        if claim == "tight" and bank.dual is None and (failure := self._tight_failure()) is not None:
            return failure
        if claim in ("orthogonal", "tight") and bank.dual is not None:
            return f"the low-pass is stated to be {claim}, but it comes with a dual"
        if self.defect is not None and claim == ("biorthogonal" if bank.dual else "orthogonal"):
            return f"the low-pass is stated to be {claim}, but {self.defect}"
        return None

    @cached_property
    def _entries(self) -> list[Laurent]:
        filters = (*self.bank.primal, *(self.bank.dual or ()))
        return [tidy(entry) for value in filters for entry in tap_lists(value)]

    @cached_property
    def base_field(self) -> NumberField:
        """A field F such that every entry of every filter is √t times a polynomial over F, with t in F."""
        radicands = [entry._radicand._field for entry in self._entries if entry._radicand is not None]
        return NumberField._of(compositum([*(entry._field for entry in self._entries), *radicands]))

    @cached_property
    def field(self) -> str:
        """The field of all coefficients, by its generators. It is named, not built: it may be huge."""
        base = self.base_field._field
        radicands = [t for t in dict.fromkeys(entry._radicand for entry in self._entries) if t is not None]
        if base.degree <= 32:
            radicands = [t for t in radicands if not is_square_in(t, base)]
        known = [step.square for step in base._tower if isinstance(step, Radical) and step.square is not None]
        rational = sorted(t.as_fmpq().p for t in radicands if t.is_rational)
        fresh = [Number(t) for t in independent_radicands([*known, *rational]) if t not in known]
        return field_text(base, [*fresh, *(t for t in radicands if not t.is_rational)])

    @cached_property
    def sum_rules(self) -> int:
        """The order of the sum rules of the primal low-pass; None for a bank that does not subsample."""
        if (sides := on_lattice(self.bank)) is not None:
            return lattice_sum_rules(sides.primal[0], sides.dilation) if self.bank.bands > 1 else cast(int, None)
        return sum_rules(self.bank.lowpass, self.bank.dilation)

    @cached_property
    def vanishing_moments(self) -> tuple[int | None, ...]:
        """The vanishing moments of each primal high-pass."""
        if (sides := on_lattice(self.bank)) is not None:
            return tuple(map(lattice_vanishing_moments, sides.primal[1:]))
        return tuple(vanishing_moments(self.bank.lowpass, self.bank.highpass, self.bank.dilation))
