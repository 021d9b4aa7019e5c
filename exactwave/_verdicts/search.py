"""The one search for what is wrong with a table. `verify` reports what it finds, and `repair` goes on from that.

Explanations are tried in the order of what they assume, and the first that fits is taken:

1. the table is right as it stands;
2. it is right under another convention: reading has tried the scale and the side, and here whole filters are changed;
3. it is rounded, in one of the readings of its units;
4. it has typos, if those are far likelier than noise;
5. it is noisy.

A scale that no convention gives assumes more than a typo that alone accounts for it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

from filterbank import Bank
from numfield import InputError, Number
from numfield._internal import cached_property, import_on_demand

from .._tables.equations import has_usual_gains, is_rounding
from .._tables.flat import SIDES, FlatTable
from .._tables.moments import Apparent
from .._tables.numerals import TypedList
from .._tables.scales import divided, is_alone, normalised
from .._tables.table import Table
from .._tables.thresholds import MISTYPED, MOST_SEARCHED
from .._tables.units import readings
from .edits import Change, Edit
from .slips import Slip, slips_between
from .typos import Typos, find_typos

if not import_on_demand(globals()):
    from .changes import find_changes


@dataclass(frozen=True)
class Explanation:
    """A table once a `change` is made, as flat numbers in the units that suit them, before and after its typos.

    It `fits` if nothing but rounding is left. A table that floats cannot speak of has no flat form.
    """

    table: Table
    change: Change | None = None
    flat: FlatTable | None = None
    corrected: FlatTable | None = None
    typos: int = 0
    fits: bool = False

    @property
    def assumptions(self) -> int:
        """How many mistakes it supposes."""
        return self.typos + (len(self.change.edits) if self.change else 0)

    @cached_property
    def typed(self) -> Bank:
        """The mended filters, at the table's own scale."""
        return self.corrected.typed_bank(self.table.typed) if self.corrected and self.typos else self.table.typed

    @cached_property
    def bank(self) -> Bank:
        """The mended filters, in our convention."""
        if not self.assumptions:
            return self.table.settled
        return normalised(self.typed) if self.table.typed_side is None else divided(self.typed, self.table.scales)

    @property
    def error(self) -> float:
        """What is left of the identity's error."""
        defect = self.bank.certificate.defect
        return 0.0 if defect is None else defect.size

    def apparent(self) -> Apparent | None:
        """What holds of the mended table within its error."""
        if self.corrected is None:
            return None
        has_equations = _has_equations(self.corrected, self.table.typed)
        return Apparent(self.corrected, known_noise=None if has_equations else 2 * self.error)

    def slips(self, corrected: FlatTable | None = None) -> tuple[Slip, ...]:
        """The mistyped taps, where they stood as they were read. A repair may know better what they should be."""
        corrected = corrected or self.corrected
        if self.flat is None or corrected is None:
            return ()
        edits = self.change.edits[::-1] if self.change else ()
        sides = SIDES if self.table.typed_side is None else (SIDES[self.table.typed_side],)
        found = slips_between(_unscaled(self.flat, edits), _unscaled(corrected, edits))
        slips = [slip for slip in found if slip.side in sides]
        return tuple(reduce(Slip._before, edits, slip) for slip in slips)

    def __str__(self) -> str:
        steps = ["; ".join(map(str, self.slips())), str(self.change or "")]
        left = self.bank.certificate.defect
        result = "makes the identity hold" if left is None else f"leaves an error of {left._size_text()}"
        return f"{'; then '.join(filter(None, steps))}, which {result}"


def _unscaled(flat: FlatTable, edits: Sequence[Edit]) -> FlatTable:
    """A table whose exact taps have the sizes that they had before some edits. A decimal keeps its digits anyway."""
    taps = list(flat.taps)
    for edit in edits:
        if edit.verb == "scale" and edit.factor != "-1" and (factor := Number(edit.factor)).is_real:
            for k, tap in enumerate(taps):
                if tap.places is None and tap.entry[:2] in edit.places and edit.row in (None, tap.entry.row):
                    taps[k] = replace(tap, value=tap.value / factor)
    return flat.with_taps(taps)


def explanations(table: Table) -> list[Explanation]:
    """What explains a table that misses its identity. The likeliest is first, and any others are alternatives."""
    if table.typed_side is not None or is_alone(table.typed):  # no filter can be changed against another
        return _of_taps(table)
    changed = _of_changes(table, table.typed)
    if changed and changed[0].fits and changed[0].assumptions == 1:
        return _typos_in_place_of(changed[0].change, table) or changed
    plain = _of_taps(table)
    if not plain[0].typos:
        return changed or plain
    hidden = _of_changes(table, plain[0].typed)  # the typos may have hidden a change
    mistyped = hidden if hidden and hidden[0].typos else plain
    if not changed:
        return mistyped
    return min(changed, mistyped, key=lambda found: (not found[0].fits, found[0].assumptions))


def is_mistyped_in_place(given: Table, shifted: Table) -> bool:
    """Whether typos explain a table where it stands, while its shift would need as many."""
    if shifted.typed.decimal_places is None or not (needed := _of_taps(shifted)[0].typos):
        return False
    plain = _of_taps(given)[0]
    return plain.fits and 0 < plain.typos <= needed


def as_it_stands(table: Table) -> Explanation:
    """A table in the first reading of its units, with nothing sought."""
    flat = next(iter(readings(table.typed, table.numerals)), None)
    return Explanation(table, None, flat, flat)


def _is_odd_scale(change: Change | None) -> bool:
    """Whether a change only scales, by a decimal that is no short fraction or root of one."""
    return change is not None and all(edit.verb == "scale" and "." in edit.factor for edit in change.edits)


def _typos_in_place_of(change: Change | None, table: Table) -> list[Explanation]:
    """The typos that explain a table with no change, if the change is an odd scale and so assumes more."""
    if not _is_odd_scale(change):
        return []
    found = _of_taps(table)
    return found if found[0].typos and found[0].fits else []


def _of_changes(table: Table, typed: Bank) -> list[Explanation]:
    """A table after each change that mends some filters: the first with its rival typos, and then the others."""
    found = [_after(table, change) for change in find_changes(typed)]
    return [*found[0], *(others[0] for others in found[1:])] if found else []


def _after(table: Table, change: Change) -> list[Explanation]:
    """The explanations of the taps, once a change is made. A tap that is scaled is still a decimal."""
    factors = dict.fromkeys([*(Number(edit.factor) for edit in change.edits), Number(1)])
    lists = tuple(TypedList(one.values, one.factor * factor) for factor in factors for one in table.lists)
    changed = Table.of(change.applied(table.typed), lists)
    return [replace(one, change=change) for one in _of_taps(changed)]


def _of_taps(table: Table) -> list[Explanation]:
    """Rounding, in the first reading that it explains; or else typos, with their rivals; or else noise."""
    flats = readings(table.typed, table.numerals)
    if not flats or not _has_equations(flats[0], table.typed):
        return [as_it_stands(table)]
    for flat in flats:
        if is_rounding(flat):
            return _typos_behind_a_scale(table, flat) or [Explanation(table, None, flat, flat, fits=True)]
    found = [one for flat in flats if (one := _with_typos(table, flat, flats[-1]))]
    if found:
        return min(found[::-1], key=lambda one: _doubts(one[0]))
    return [Explanation(table, None, flats[-1], flats[-1])]


def _typos_behind_a_scale(table: Table, flat: FlatTable) -> list[Explanation]:
    """A typo may change nothing of the identity but its gain. So an odd scale must compete with one that undoes it."""
    if flat.form != "typed" or not flat.usual_unit or has_usual_gains(flat):
        return []
    found = _with_typos(table, flat, flat)
    return [one for one in found if one.typos == 1 and one.fits and one.corrected and has_usual_gains(one.corrected)]


def _doubts(explanation: Explanation) -> tuple[bool, int, bool, bool]:
    """What speaks against the typos of one reading, the gravest first."""
    has_estimate = any(slip.is_estimate for slip in explanation.slips())
    return not explanation.fits, explanation.typos, explanation.error > 0, has_estimate


def _with_typos(table: Table, flat: FlatTable, coarsest: FlatTable) -> list[Explanation]:
    """The typos of one reading, unless they are so small that they are the rounding of another."""
    is_copied = table.typed_side is not None and flat.dilation == 2
    typos = _typos_of_copies(flat) if is_copied else find_typos(flat, table.typed_side)
    if typos is None:
        return []
    moves = zip(flat.floats, typos.corrected[0].floats, coarsest.taps)
    if flat is not coarsest and any(0 < abs(old - new) <= MISTYPED * tap.unit for old, new, tap in moves):
        return []
    found = [Explanation(table, None, flat, one, typos.count, typos.fit or is_rounding(one)) for one in typos.corrected]
    return [one for one in found if _has_lowpass(one)]


def _typos_of_copies(flat: FlatTable) -> Typos | None:
    """The typos of two bands with one typed side. Each high-pass is the other side's low-pass, flipped."""
    typos = find_typos(flat.lowpasses())
    return typos and replace(typos, corrected=tuple(_with_flips(flat, one) for one in typos.corrected))


def _with_flips(flat: FlatTable, lowpasses: FlatTable) -> FlatTable:
    """A table of two bands with other low-pass filters, and with the high-pass filters that follow from those."""
    taps = list(flat.taps)
    for entry, span in lowpasses.spans.items():
        own, copy = flat.spans[entry], flat.spans[entry._replace(side=1 - entry.side, filter=1)]
        for part in range(2 * flat.parts):  # the sign of a copy depends on the parity, and on being an imaginary part
            copies = copy[part % flat.parts :: flat.parts][::-1][part // flat.parts :: 2]
            places = list(zip(span[part :: 2 * flat.parts], own[part :: 2 * flat.parts], copies))
            sign = 1 if sum(flat.floats[j] * flat.floats[k] for _, j, k in places) > 0 else -1
            for source, j, k in places:
                taps[j] = new = lowpasses.taps[source]
                taps[k] = replace(new, entry=taps[k].entry, power=taps[k].power, value=new.value * sign)
    return flat.with_taps(taps)


def _has_lowpass(explanation: Explanation) -> bool:
    try:
        return bool(explanation.bank)
    except InputError:  # the corrected taps sum to 0
        return False


def _has_equations(flat: FlatTable, typed: Bank) -> bool:
    """Whether a table's identity can be written out, term by term."""
    return len(flat.taps) <= MOST_SEARCHED * flat.parts and typed.theta == 1
