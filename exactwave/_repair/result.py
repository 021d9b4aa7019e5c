"""What a repair is asked for, and what it returns."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from filterbank._internal import AnyBank, Json, filter_lines, note_lines, readable_lines, report_html, title
from numfield._internal import bound_text

from .._catalogue.needs import Need
from .._verdicts.slips import Slip

DIGITS = 30  # to which whatever is not exact holds, unless more are asked for
Outcome: TypeAlias = Literal["identified", "nearest", "polished"]


@dataclass(frozen=True)
class RepairRequest:
    """What is asked for. An `upright` low-pass has a positive sum, whatever sign the table has.

    Without `may_identify`, only the symmetry and the first orders are kept, and no bank of the catalogue is sought.
    """

    digits: int | None = None
    tolerance: float | None = None
    largest_degree: int = Need.EXACT  # of a field in which a bank of the catalogue is given exactly
    upright: bool = False
    may_identify: bool = True


@dataclass(frozen=True, repr=False)
class Repair:
    """The bank that a table was mended to, and how, as `repair` returns them.

    It is a source for any other call, and `print` shows what the command `repair` prints.

    Attributes
    ----------
    bank : Bank or EnclosedBank
        The mended filters. An enclosed bank always has its high-pass, even if the table was `lowpass_only`.
    outcome : str
        "identified" for the one bank that the table stands for; "nearest" for an exact bank beside a table with free
        parameters; "polished" for decimals that are good to 30 digits, or to `digits`.
    distance : float
        The farthest that a tap moved, at the table's own scale, apart from the `corrected` ones.
    corrected : tuple of Slip
        Each typo: its `side`, `filter` and `index`, what it `was`, and what it is `now`.
    changes : tuple of str
        A sentence for each change to whole filters, such as a sign or a shift.
    matches : str or None
        The bank's name in the catalogue.

    Examples
    --------
    >>> from exactwave import repair
    >>> found = repair("[0.48296, 0.83652, 0.28414, -0.12941]")
    >>> found
    <Repair: identified as db2, 1 typo, distance 3.7e-06>
    >>> print(found.corrected[0])
    the tap at z^2 of primal[0] is 0.28414, and should be 0.22414
    """

    bank: AnyBank
    outcome: Outcome
    distance: float = 0.0
    corrected: tuple[Slip, ...] = ()
    changes: tuple[str, ...] = ()
    matches: str | None = None
    digits: int | None = None
    lowpass_only: bool = False
    is_unchanged: bool = False  # the source was exact, and needed nothing

    def __repr__(self) -> str:
        counts = (("typo", len(self.corrected)), ("change", len(self.changes)))
        parts = [self.outcome if self.matches is None else f"{self.outcome} as {self.matches}"]
        parts += [f"{count} {word}" if count == 1 else f"{count} {word}s" for word, count in counts if count]
        return f"<Repair: {', '.join(parts)}, distance {self.distance:.2g}>"

    def __str__(self) -> str:
        bank, digits = self.bank, self._written_digits
        filters = readable_lines(bank) if digits is None else filter_lines(bank, digits)
        rows = [f"{label:8} {text}" for label, text in self._rows()]
        return "\n".join([title(bank), *note_lines(bank), *rows, *filters])

    def _repr_html_(self) -> str:
        return report_html(str(self))

    @property
    def _written_digits(self) -> int | None:
        """To which the bank is written; None for its exact form."""
        is_exact = self.outcome != "polished" and self.bank.is_exact
        return self.digits or (None if is_exact else DIGITS + 2)

    def _outcome_text(self) -> str:
        digits = max(self.digits or 0, DIGITS)
        if self.outcome == "nearest":
            return f"nearest: an exact bank beside the table, with its symmetry, and its orders to {digits} digits"
        if self.outcome == "polished":
            return f"polished: decimals in which the identity and the table's structure hold to {digits} digits"
        if self.is_unchanged:
            return "identified: the source is exact, and is unchanged"
        tier = "exact" if self.bank.is_exact else "enclosed (every digit is proven)"
        return f"identified: {self.matches or 'the one bank that the table stands for'}, {tier}"

    def _rows(self) -> list[tuple[str, str]]:
        rows = [("outcome", self._outcome_text())]
        rows += [("changed", change) for change in self.changes] + [("typo", str(slip)) for slip in self.corrected]
        if self.distance:
            most = bound_text(self.distance, 2, is_upper=True)
            rows.append(("moved", f"no {'other tap' if self.corrected else 'tap'} by more than {most}"))
        return rows

    def _summary(self) -> list[str]:
        """What was done, as notes for the result of another command."""
        return [f"repaired, {text}" if label == "outcome" else f"{label}: {text}" for label, text in self._rows()]

    def to_dict(self) -> Json:
        """Give what a bank file holds under the key `repair`. Each key is an attribute."""
        return {
            "outcome": self.outcome,
            "distance": float(f"{self.distance:.2e}"),
            "corrected": [slip._json() for slip in self.corrected],
            "changes": list(self.changes),
            "matches": self.matches,
        }
