"""What would mend a table in several variables: a mistyped tap's right value, or a filter's scale or shift."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import floor, log10
from typing import NamedTuple, TypeAlias

from filterbank import Bank
from filterbank._internal import (
    LatticeSides,
    duality_defect,
    lattice_sum_rules,
    lattice_vanishing_moments,
    on_lattice,
    peak,
)
from laurent import MultiLaurent
from laurent._internal import find_symmetries
from numfield import ExactwaveError, Number
from numfield._internal import abbreviate

from ..._tables.lattice_scales import lattice_gain, lattice_scales
from ..._tables.numerals import TypedList, exact_float
from ..._tables.scales import is_alone
from ..._tables.table import Table, table_of
from ..._tables.thresholds import FAR, FEWEST_MASK_TAPS, MANY_WITNESSES, MOST_TAPS, STANDS_OUT
from .apparent import apparent_order, labels, relative_unit, residuals
from .typos import OrbitTypo, orbit_typos

# The steps in words, and the primal and dual filters that they give.
_Proposal: TypeAlias = tuple[list[str], tuple[Sequence[MultiLaurent], Sequence[MultiLaurent] | None]]
_MOST_SHIFTED = 50_000  # taps in all the banks with one filter shifted


@dataclass(frozen=True)
class LatticeMending:
    """A `sentence` that says what to change, and the `bank` that this gives. Symmetry alone does not make it `sure`."""

    sentence: str
    bank: Bank
    is_sure: bool


class _TypoEvidence(NamedTuple):
    """What speaks for a correction, weightiest first."""

    is_sure: bool
    order: int
    symmetries: int


def lattice_mendings(bank: Bank) -> list[LatticeMending]:
    """List the mendings of a bank, each enough by itself."""
    search = _MendingSearch(bank)
    return search.typos() or search.changes()


class _MendingSearch:
    def __init__(self, bank: Bank):
        self.bank, self.table, self.unit = bank, table_of(bank), relative_unit(bank)
        self.sides = _sides(self.table.typed)
        self.filters = [*self.sides.primal, *(self.sides.analysis if bank.dual else ())]
        self.current = bank  # with the corrections so far, as `filters` is

    def with_filters(self, filters: Sequence[MultiLaurent]) -> Bank:
        """Return the bank of other typed filters, in our convention."""
        count, bank = len(self.sides.primal), self.bank
        typed = Bank(filters[:count], filters[count:] or None, bank.dilation, decimal_places=bank.decimal_places)
        return Table.of(typed, (), tuple(lattice_scales(typed))).settled

    def label(self, place: int) -> str:
        side, k = divmod(place, len(self.sides.primal))
        return f"{('primal', 'dual')[side]}[{k}]"

    def order(self, place: int, value: MultiLaurent) -> tuple[int, float]:
        """Return a filter's sum rules or vanishing moments; and for rounded taps, how far they are from the first."""
        dilation = None if place % len(self.sides.primal) else self.sides.dilation
        if dilation is not None and dilation.bands == 1:
            return 0, 0.0
        if self.unit:
            return apparent_order(value, dilation, self.unit), next(residuals(value, dilation), 0.0)
        return (lattice_vanishing_moments(value) if dilation is None else lattice_sum_rules(value, dilation)), 0.0

    def lowers_error(self, mended: Bank) -> bool:
        return not is_alone(self.bank) and _error(mended) < _error(self.current) / STANDS_OUT

    def lowers_either_error(self, mended: Bank) -> bool:
        """Return whether the error falls; or in a basis, that of the low-pass filters, whatever the others do."""
        if self.lowers_error(mended):
            return True
        if len(mended.primal) != mended.bands:
            return False
        before, after = (duality_defect(bank) for bank in (self.current, mended))
        return before is not None and (after is None or after.size < before.size / STANDS_OUT)

    def typos(self) -> list[LatticeMending]:
        """Correct, in each filter, the one typo that the evidence singles out."""
        sentences, is_sure = [], False
        for place, value in enumerate(self.filters):
            if (found := self.best_typo(place, value)) is not None:
                evidence, typo = found
                sentences.append(self.sentence(place, typo, evidence))
                self.filters[place], is_sure = typo.corrected(value), is_sure or evidence.is_sure
                self.current = self.with_filters(self.filters)
        if not sentences:
            return []
        return [LatticeMending("; ".join(sentences) + self.outcome(self.current), self.current, is_sure)]

    def best_typo(self, place: int, value: MultiLaurent) -> tuple[_TypoEvidence, OrbitTypo] | None:
        typos = orbit_typos(labels(value, self.unit)) if len(value.points()) <= MOST_TAPS else []
        weighed = [(evidence, typo) for typo in typos if (evidence := self.evidence(place, typo)) is not None]
        weighed.sort(key=lambda pair: pair[0], reverse=True)
        is_tied = len(weighed) > 1 and weighed[0][0] == weighed[1][0]
        return weighed[0] if weighed and not is_tied else None

    def evidence(self, place: int, typo: OrbitTypo) -> _TypoEvidence | None:
        """Weigh a correction; None if nothing but a weak symmetry speaks for it, or something speaks against it."""
        value = self.filters[place]
        corrected = typo.corrected(value)
        try:
            mended = self.with_filters([*self.filters[:place], corrected, *self.filters[place + 1 :]])
        except ExactwaveError:  # no low-pass is left
            return None
        (order, miss), (new_order, new_miss) = self.order(place, value), self.order(place, corrected)
        group = find_symmetries(labels(corrected, self.unit))
        if group is None or new_order < order:
            return None
        is_right = _error(self.bank) == 0  # then only lost orders can show a typo, as one in a lifting step does
        if order > 0 and (is_right or not typo.witnesses):
            return None
        has_witnesses = typo.witnesses >= MANY_WITNESSES
        gains_order = new_order > order or (order == 0 and new_miss < miss / STANDS_OUT)
        gains_much = group.order > 2 and _is_beyond_chance(new_order - order, typo, corrected)
        if gains_much or (gains_order and has_witnesses) or self.lowers_either_error(mended):
            return _TypoEvidence(True, new_order, group.order)
        if is_right or order > 0 or not _is_outvoted(typo, group.order):
            return None
        return _TypoEvidence(False, new_order, group.order)

    def sentence(self, place: int, typo: OrbitTypo, evidence: _TypoEvidence) -> str:
        value = self.filters[place]
        (point, source, sign), *others = typo.sources
        was, right = (
            _as_typed(tap, value, self.table.lists, bool(self.unit)) for tap in (value[point], value[source] * sign)
        )
        images = f" (and likewise at {', '.join(str(other) for other, _, _ in others)})" if others else ""
        gains = f"{evidence.symmetries} symmetries"
        if evidence.order > (before := self.order(place, value)[0]):
            orders = "vanishing moments" if place % len(self.sides.primal) else "sum rules"
            gains += f", and takes its {orders} from {before} to {evidence.order}"
        verb = "should" if evidence.is_sure else "by symmetry alone should"
        return (
            f"the tap at {point} of {self.label(place)} is {was}, and {verb} be {right}{images}: that gives it {gains}"
        )

    def outcome(self, mended: Bank) -> str:
        if is_alone(self.bank) or _error(self.bank) == 0:
            return ""
        left = mended.certificate.defect
        return "; then the identity holds" if left is None else f"; then the identity is off by {left._size_text()}"

    def changes(self) -> list[LatticeMending]:
        """Find a scale of the whole bank, or scales and shifts of its filters, under which the identity holds."""
        if is_alone(self.bank) or _error(self.bank) == 0:
            return []
        for steps, filters in self.proposals():
            mended = Bank(*filters, self.bank.dilation, decimal_places=self.bank.decimal_places)
            if steps and self.lowers_error(mended) and _error(mended) <= (FAR if self.unit else 0):
                return [LatticeMending(", and ".join(steps) + self.outcome(mended), mended, True)]
        return []

    def proposals(self) -> Iterator[_Proposal]:
        primal, analysis, dilation = sides = _sides(self.bank)
        total, other = primal[0]._total, analysis[0]._total
        if total and other and lattice_gain(sides) != 1:
            dual = None if self.bank.dual is None else [value / other for value in analysis]
            yield ["divide each side by the sum of its low-pass"], ([value / total for value in primal], dual)
        if len(primal) in (1, dilation.bands):
            yield from self.changes_of_highpass(sides) if self.bank.dual is None else self.changes_of_dual(sides)

    def changes_of_dual(self, sides: LatticeSides) -> Iterator[_Proposal]:
        """Propose shifts and scales of the duals: a filter's correlation with its dual must peak at 0, with 1/m."""
        primal, analysis, dilation = sides
        steps, duals = [], []
        for k, (value, dual_value) in enumerate(zip(primal, analysis)):
            correlation = dual_value * value.adjoint()
            point = peak(correlation)
            factor = self.plain(1 / (correlation[point] * dilation.bands))
            duals.append(dual_value.shift([-x for x in point]) * factor)
            if any(point):
                steps.append(f"shift dual[{k}] by {tuple(-x for x in point)}")
            if factor != 1:
                steps.append(f"scale dual[{k}] by {_text(factor, bool(self.unit))}")
        yield steps, (primal, duals)
        if len(primal) == 2:
            offset = dilation.cosets[1]
            moved = [primal[0], primal[1].shift(offset)], [duals[0], duals[1].shift(offset)]
            yield [*steps, f"shift both high-pass filters by {offset}"], moved

    def changes_of_highpass(self, sides: LatticeSides) -> Iterator[_Proposal]:
        """Propose changes of an orthogonal bank's high-passes: each must have the energy 1/m, on the right coset."""
        primal, m = list(sides.primal), sides.dilation.bands
        steps = []
        for k, value in enumerate(primal[1:], 1):
            square = 1 / ((value * value.adjoint())[(0,) * value.dimension] * m)
            factor = self.plain(square.sqrt()) if self.unit or square.is_rational else Number(1)
            if factor != 1:
                primal[k] = value * factor
                steps.append(f"scale primal[{k}] by {_text(factor, bool(self.unit))}")
        yield steps, (primal, None)
        if (m - 1) ** 2 * sum(len(value.points()) for value in primal) > _MOST_SHIFTED:
            return
        for k, offset in product(range(1, len(primal)), sides.dilation.cosets[1:]):
            moved = [*primal[:k], primal[k].shift(offset), *primal[k + 1 :]]
            yield [*steps, f"shift primal[{k}] by {offset}"], (moved, None)

    def plain(self, factor: Number) -> Number:
        """Return a factor without the digits that are only a rounded table's error."""
        if not self.unit:
            return factor
        if abs(complex(factor) - 1) < FAR:
            return Number(1)
        return Number(factor.decimal(max(3, floor(-log10(self.unit)) - 1)))


def _is_outvoted(typo: OrbitTypo, group_order: int) -> bool:
    """Tell whether a lone tap stands against many of its images, under more than a mirror."""
    return len(typo.sources) == 1 and group_order > 2 and typo.witnesses >= MANY_WITNESSES


def _is_beyond_chance(gain: int, typo: OrbitTypo, corrected: MultiLaurent) -> bool:
    """Return whether a correction gains too many orders for chance. Symmetry brings them in pairs."""
    return len(corrected.points()) >= FEWEST_MASK_TAPS and gain >= (2 if typo.witnesses else 3)


def _sides(bank: Bank) -> LatticeSides:
    sides = on_lattice(bank)
    assert sides is not None
    return sides


def _error(bank: Bank) -> float:
    defect = bank.certificate.defect
    return 0.0 if defect is None else max(defect.size, 1e-300)


def _text(number: Number, is_rounded: bool) -> str:
    return f"{float(number):.15g}" if is_rounded and number.is_real else abbreviate(number, 60)


def _as_typed(tap: Number, value: MultiLaurent, lists: Sequence[TypedList], is_rounded: bool) -> str:
    """Write a tap as the grid of its filter has it, without the factor outside that grid."""
    taps = set(value.terms().values())
    for typed in lists:
        if len(typed.values) >= len(value.points()) > 1:
            texts = {_number(cell) * typed.factor: str(cell).strip() for cell in typed.values}
            if taps <= texts.keys():
                return texts.get(tap) or _text(tap / typed.factor, is_rounded)
    return _text(tap, is_rounded)


def _number(cell: object) -> Number:
    is_float = hasattr(cell, "imag") and not hasattr(cell, "denominator") and not isinstance(cell, Number)
    return exact_float(cell.real) + exact_float(cell.imag) * Number("i") if is_float else Number(str(cell))  # type: ignore[attr-defined]
