"""Changes to whole filters, such as a sign, a shift or a reversal: what each does, and how it is said."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from filterbank import Bank
from filterbank._internal import Filter, as_filter, as_matrix
from laurent import Laurent, LaurentMatrix

Place: TypeAlias = tuple[int, int]  # the side, 0 for the primal one, and the filter
Verb: TypeAlias = Literal["shift", "scale", "reverse", "conjugate", "transpose", "alternate", "exchange"]

_PYWT_NAMES = {(0, 0): "rec_lo", (0, 1): "rec_hi", (1, 0): "dec_lo", (1, 1): "dec_hi"}


@dataclass(frozen=True)
class Edit:
    """One thing that is done to some filters, or to one `row` of them.

    A shift moves tap k to k + power, and a reversal to power - k. A scale multiplies by `factor`.
    """

    verb: Verb
    places: tuple[Place, ...]
    power: int = 0
    factor: str = "1"
    row: int | None = None

    def of(self, value: Filter) -> Filter:
        """What becomes of one filter. An exchange leaves it whole."""
        matrix = as_matrix(value)
        if self.verb == "transpose":
            return as_filter(matrix.transpose())
        rows = [list(map(self._entry, row)) if self.row in (None, k) else row for k, row in enumerate(matrix.rows)]
        return as_filter(LaurentMatrix(rows))

    def _entry(self, entry: Laurent) -> Laurent:
        match self.verb:
            case "shift":
                return entry.shift(self.power)
            case "reverse":
                return entry.reflect().shift(self.power)
            case "scale":
                return entry * Laurent(self.factor)
            case "conjugate":
                return entry.conjugate()
            case "alternate":
                return entry.alternate()
        return entry

    def source(self, place: Place) -> Place:
        """Where the filter that ends up at a place comes from."""
        is_moved = self.verb == "exchange" and place in self.places
        return self.places[1 - self.places.index(place)] if is_moved else place

    def phrase(self, bank: Bank) -> str:
        """The edit as an instruction."""
        what = ("" if self.row is None else f"row {self.row} of ") + _names(self.places, bank)
        count, z = abs(self.power), "z" if self.power == 1 else f"z^{self.power}"
        return {
            "shift": f"shift {what} by {'one place' if count == 1 else f'{count} places'} (multiply by {z})",
            "scale": f"change the sign of {what}" if self.factor == "-1" else f"scale {what} by {self.factor}",
            "reverse": f"reverse {what}",
            "conjugate": f"conjugate {what}",
            "transpose": f"transpose {what}",
            "alternate": f"change the sign of the taps at odd powers of z in {what}",
            "exchange": f"exchange {' and '.join(_name(place, bank) for place in self.places)}",
        }[self.verb]


@dataclass(frozen=True)
class Change:
    """Edits that together make a bank's identity hold, and the sentence that says them."""

    edits: tuple[Edit, ...]
    sentence: str

    @staticmethod
    def of(edits: tuple[Edit, ...], bank: Bank) -> "Change":
        """The change that these edits make to a bank."""
        return Change(edits, ", then ".join(edit.phrase(bank) for edit in edits))

    def __str__(self) -> str:
        return self.sentence

    def applied(self, bank: Bank) -> Bank:
        """The bank after the change."""
        filters = filters_of(bank)
        for edit in self.edits:
            filters |= {place: edit.of(filters[edit.source(place)]) for place in edit.places}
        primal, dual = (tuple(value for place, value in filters.items() if place[0] == side) for side in (0, 1))
        return replace(bank, primal=primal, dual=dual or None)


def filters_of(bank: Bank) -> dict[Place, Filter]:
    """Every filter of a bank, by its place."""
    sides = enumerate((bank.primal, bank.dual or ()))
    return {(side, number): value for side, values in sides for number, value in enumerate(values)}


def _names(places: tuple[Place, ...], bank: Bank) -> str:
    everything = list(filters_of(bank))
    if len(places) == 1:
        return _name(places[0], bank)
    groups = {
        "all the filters": everything,
        "the synthesis (primal) filters": [place for place in everything if place[0] == 0],
        "the analysis (dual) filters": [place for place in everything if place[0] == 1],
        f"{'both' if len(places) == 2 else 'all the'} high-pass filters": [place for place in everything if place[1]],
    }
    known = [name for name, members in groups.items() if sorted(places) == members]
    return known[0] if known else " and ".join(_name(place, bank) for place in places)


def _name(place: Place, bank: Bank) -> str:
    side, number = place
    band, label = ("high-pass", f"b{number}") if number else ("low-pass", "a")
    if bank.dual is None or bank.is_lowpass_only:
        return f"the dual {band} {label}~" if side else f"the {band} {label}"
    alias = f" ({_PYWT_NAMES[place]})" if len(bank.primal) == bank.dilation == 2 and bank.multiplicity == 1 else ""
    return f"the {('synthesis', 'analysis')[side]} {band} {label}{'~' if side else ''}{alias}"
