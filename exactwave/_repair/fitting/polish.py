"""Solving quadratic equations near a point, to any precision.

Levenberg–Marquardt, damped by the square of the residual, converges quadratically wherever the residual bounds the
distance to the solutions. So the equations may be redundant, the solutions need not be isolated, and no step decides a
rank. Each unknown is measured in its own error, and the damping keeps a step to a few of those, so that the solution
stays beside the table. Only midpoints of balls are used: nothing here is a proof.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise, product
from math import hypot, log10
from typing import TypeAlias

from flint import arb, arb_mat, fmpq

from numfield import LimitError, Number
from numfield._internal import cached_property, least_squares, newton, progress, working_precision

from ..._tables.equations import ONE, Form, spread, value_at
from ..._tables.thresholds import CHANCE, GOOD_MOVE, MARGIN, MOST_PULLS, MOST_STEPS, PATIENCE

Tie: TypeAlias = tuple[int, int, int]  # two places, and the sign with which their numbers are equal

_SPARE_DIGITS = 30  # of a first solution, beyond twice those of the table


class SingularError(LimitError):
    """A solution cannot be refined."""


def bits_for(digits: float) -> int:
    """A working precision that holds so many digits, with room to spare."""
    return int(3.33 * digits) + 64


class QuadraticSystem:
    """Forms that are to vanish near a start. Tied numbers are one unknown, and fixed ones are none."""

    def __init__(
        self,
        forms: Iterable[Form],
        start: Sequence[arb],
        errors: Sequence[float],
        ties: Iterable[Tie],
        fixed: Mapping[int, Number],
    ):
        free, bound = [], []  # classes of tied numbers, each with its sign
        self.constants: list[Number] = []
        for members in _classes(len(start), ties):
            if (value := _fixed_value(members, fixed)) is None:
                free.append(members)
            else:
                bound.append(members)
                self.constants.append(value)
        self.slots = {k: (slot, sign) for slot, members in enumerate(free + bound) for k, sign in members}
        best = [min(members, key=lambda member: errors[member[0]]) for members in free]
        self.start = [start[k] if sign > 0 else start[k].neg(exact=True) for k, sign in best]
        self.errors = [errors[k] for k, _ in best]
        self.least_error = min(self.errors or errors)
        self.forms = [list(terms) for terms in dict.fromkeys(map(self._reduced, forms)) if terms]
        self._spreads = self._expected_sizes()

    def _expected_sizes(self) -> list[float]:
        """How large the errors make each form. A constant counts as a hundred times as sure as the surest unknown."""
        point = [*map(float, self.start), *map(float, self.constants), 1.0]
        sizes = [*self.errors, *[self.least_error / 100] * len(self.constants), 0.0]
        return [spread(form, point, sizes) or self.least_error for form in self.forms]

    def _reduced(self, form: Form) -> tuple[tuple[int | fmpq, int, int], ...]:
        """A form in the slots, written so that its negative is the same."""
        terms: dict[tuple[int, int], int | fmpq] = defaultdict(int)
        for c, i, j in form:
            (first, one), (second, other) = (self.slots.get(k, (ONE, 1)) for k in (i, j))
            terms[max(first, second), min(first, second)] += c if one == other else -c
        kept = [(c, *slots) for slots, c in sorted(terms.items()) if c]
        return tuple((-c, i, j) for c, i, j in kept) if kept and kept[0][0] < 0 else tuple(kept)

    def whole(self, unknowns: Sequence[arb], bits: int) -> list[arb]:
        """The unknowns, the constants and a 1."""
        return [*unknowns, *(value.ball(bits).real.mid() for value in self.constants), arb(1)]

    def residual(self, unknowns: Sequence[arb], bits: int) -> arb_mat:
        """Each form's value, over what the errors would give it."""
        with working_precision(bits):
            point = self.whole(unknowns, bits)
            values = [value_at(form, point) / size for form, size in zip(self.forms, self._spreads)]
            return arb_mat(len(values), 1, values).mid()

    def jacobian(self, unknowns: Sequence[arb], bits: int) -> arb_mat:
        """The residual's derivatives, with each unknown measured in its error."""
        point, rows = self.whole(unknowns, bits), []
        errors = [arb(error) for error in self.errors]
        for form, size in zip(self.forms, self._spreads):
            row = [arb(0)] * len(point)
            for c, i, j in form:
                row[i] += point[j] if c == 1 else point[j] * c
                if j != ONE:
                    row[j] += point[i] if c == 1 else point[i] * c
            weight = 1 / arb(size)
            rows += [slope * error * weight for slope, error in zip(row, errors)]
        return arb_mat(len(self.forms), len(unknowns), rows).mid()

    def amounts(self, step: arb_mat) -> list[arb]:
        """A step that is measured in errors, as a change of each unknown."""
        return [(amount * error).mid() for amount, error in zip(step.entries(), self.errors)]

    def offsets(self, unknowns: Sequence[arb]) -> list[float]:
        """How far each unknown is from its start, in errors."""
        with working_precision(64):
            return [float(x - start) / error for x, start, error in zip(unknowns, self.start, self.errors)]


def _classes(count: int, ties: Iterable[Tie]) -> list[list[tuple[int, int]]]:
    """The places that are tied together, each with its sign. One that equals its own negative has both."""
    links: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for first, second, sign in ties:
        links[first].append((second, sign))
        links[second].append((first, sign))
    seen: set[int] = set()
    classes = []
    for first in range(count):
        if first not in seen:
            members = [(first, 1)]
            for k, sign in members:
                members += dict.fromkeys((j, sign * link) for j, link in links[k] if (j, sign * link) not in members)
            seen.update(k for k, _ in members)
            classes.append(members)
    return classes


def _fixed_value(members: list[tuple[int, int]], fixed: Mapping[int, Number]) -> Number | None:
    if (members[0][0], -1) in members:
        return Number(0)
    return next((fixed[k] * sign for k, sign in members if k in fixed), None)


class PolishedSolution:
    """A zero of a system, which is refined when more digits are asked for."""

    def __init__(self, system: QuadraticSystem, unknowns: list[arb]):
        self.system, self._first, self._unknowns = system, unknowns, unknowns
        self._digits = self._first_digits = _first_digits(system)
        self.move = max(map(abs, system.offsets(unknowns)), default=0.0)

    @cached_property
    def _linearised(self) -> tuple[arb_mat, arb_mat]:
        """The Jacobian and its pseudo-inverse, in which a singular value under the residual's root counts as 0."""
        digits = self._first_digits + log10(self.system.least_error) / 2
        with working_precision(bits := bits_for(2 * digits)):
            jacobian = self.system.jacobian(self._first, bits)
            return jacobian, least_squares(jacobian, damping=arb(10) ** -int(digits))

    @cached_property
    def tangents(self) -> list[list[float]]:
        """The projection onto the directions in which the solution can move, with the unknowns in their errors."""
        jacobian, inverse = self._linearised
        with working_precision(bits_for(self._first_digits)):
            rows = (inverse * jacobian).tolist()
            return [[float((j == k) - value) for k, value in enumerate(row)] for j, row in enumerate(rows)]

    @property
    def freedom(self) -> int:
        """The number of free parameters."""
        return round(sum(row[k] for k, row in enumerate(self.tangents)))

    def along(self, slopes: Mapping[int, float]) -> list[float]:
        """The part of a gradient by the numbers, made of norm 1, that lies along the solutions."""
        errors, slots = self.system.errors, self.system.slots
        weights = [
            (slot, c * slots[k][1] * errors[slot]) for k, c in slopes.items() if (slot := slots[k][0]) < len(errors)
        ]
        norm = hypot(*(weight for _, weight in weights)) or 1.0
        return [sum(row[slot] * weight for slot, weight in weights) / norm for row in self.tangents]

    def point(self, digits: int) -> list[arb]:
        """All the numbers, to so many places."""
        if self._digits < digits and self.system.start:
            refined = self._refined(digits) or _descent(self.system, self._unknowns, 1.0, digits)
            if refined is None:
                raise SingularError("the equations are too singular beside these taps for more digits to be found")
            self._unknowns, self._digits = refined, digits
        whole = self.system.whole(self._unknowns, bits_for(max(digits, self._digits)))
        places = (self.system.slots[k] for k in range(len(self.system.slots)))
        return [whole[slot] if sign > 0 else whole[slot].neg(exact=True) for slot, sign in places]

    def _refined(self, digits: int) -> list[arb] | None:
        """The Jacobian is kept, so each step adds the same number of digits; None where it adds too few."""
        system, sizes = self.system, [arb("inf")]
        bits = bits_for(digits + self._first_digits)

        def correction(unknowns: list[arb]) -> list[arb] | None:
            progress(f"polishing to {digits} digits")
            step = self._linearised[1] * system.residual(unknowns, bits)
            sizes.append(_norm(step) * max(system.errors))
            return system.amounts(step) if sizes[-1] < sizes[-2] * CHANCE else None

        with working_precision(bits):
            return newton(correction, self._unknowns, arb(10) ** -digits, steps=digits)


def polished(system: QuadraticSystem, reach: float) -> PolishedSolution | None:
    """A solution beside the start; None if there is none to be found within the reach."""
    unknowns = _descent(system, system.start, reach, _first_digits(system))
    if unknowns is None:
        return None
    solution = PolishedSolution(system, unknowns)
    for _ in range(MOST_PULLS):  # slide along the solutions toward the table
        if solution.move <= GOOD_MOVE or not solution.freedom:
            break
        offsets = system.offsets(solution._first)
        slide = [sum(c * offset for c, offset in zip(row, offsets)) for row in solution.tangents]
        if max(map(abs, slide)) < solution.move / 4:
            break
        with working_precision(bits_for(solution._digits)):
            slid = [(x - arb(amount) * error).mid() for x, amount, error in zip(solution._first, slide, system.errors)]
        unknowns = _descent(system, slid, reach, _first_digits(system))
        if unknowns is None or (nearer := PolishedSolution(system, unknowns)).move >= solution.move:
            break
        solution = nearer
    return solution


def _first_digits(system: QuadraticSystem) -> int:
    return int(-2 * log10(system.least_error)) + _SPARE_DIGITS


def _descent(system: QuadraticSystem, unknowns: list[arb], reach: float, digits: int) -> list[arb] | None:
    """A zero to so many digits, by damped steps that stay within the reach; None if they come to none."""
    with working_precision(bits := bits_for(digits + _SPARE_DIGITS)):
        return newton(_DampedStep(system, reach, digits, bits), unknowns, 0, steps=MOST_STEPS)


class _DampedStep:
    """The corrections of one descent.

    With the damping (residual/radius)², a step is at most half the radius. That grows while it hinders progress.
    """

    def __init__(self, system: QuadraticSystem, reach: float, digits: int, bits: int):
        self._system, self._reach, self._bits = system, reach, bits
        self._goal = arb(10) ** -(digits + 10) / system.least_error
        self._size = self._least = self._length = arb(0)  # the last residual, the least one, and the last step
        self._radius, self._idle = 0.0, 0
        self._lengths: list[arb] = []

    def __call__(self, unknowns: list[arb]) -> list[arb] | None:
        system = self._system
        residual = system.residual(unknowns, self._bits)
        size = _norm(residual)
        if not self._radius:
            self._radius, self._least = max(MARGIN / 2, float(size)), size
        elif self._has_left(unknowns) or not self._makes_progress(size):
            return None
        self._size = size
        if size < self._goal:
            return []
        if self._idle > PATIENCE or not unknowns:
            return None
        progress("polishing")
        with working_precision(precision := 96 + 3 * max(int(float((self._radius / size).log())), 0)):
            step = least_squares(system.jacobian(unknowns, precision), residual, damping=(size / self._radius) ** 2)
            self._length = _norm(step)
            self._lengths.append(self._length)
            if self._length * CHANCE > size and (multiplicity := _multiplicity(self._lengths)) > 1:
                step, self._lengths = step * multiplicity, []
        return system.amounts(step)

    def _has_left(self, unknowns: list[arb]) -> bool:
        """Whether a step has gone far beyond the reach."""
        offsets = zip(self._system.offsets(unknowns), self._system.errors)
        return any(abs(offset) * error > 3 * self._reach for offset, error in offsets)

    def _makes_progress(self, size: arb) -> bool:
        """Note a residual, and widen the radius if that held the step back. False if the least residual is not 0."""
        fall = size / self._size
        if size < self._least / 2:
            self._least, self._idle = size, 0
        elif fall > 0.4:
            self._idle += 1
        if fall <= 0.5:
            return True
        if self._length > self._radius * CHANCE and self._radius * max(self._system.errors) < 8 * self._reach:
            self._radius, self._idle = 4 * self._radius, 0
            return True
        return not self._length < size * CHANCE


def _multiplicity(lengths: Sequence[arb]) -> int:
    """At a root of multiplicity m, Newton's steps go 1/m of the way. A short step or two may come between them."""
    for period, m in product((1, 2, 3), range(2, 9)):
        ratios = [float(earlier / later) for later, earlier in pairwise(lengths[::-period][:3])]
        is_longest = all(length <= lengths[-1] for length in lengths[-period:])
        if is_longest and len(ratios) == 2 and all(abs(ratio * (m - 1) / m - 1) < 0.1 / m**2 for ratio in ratios):
            return m
    return 1


@working_precision(64)
def _norm(column: arb_mat) -> arb:
    return sum((x * x for x in column.entries()), arb(0)).mid().sqrt().mid()
