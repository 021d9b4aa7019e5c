"""A common zero of no more Laurent polynomials than variables, where a Gröbner basis would take too long.

Such polynomials nearly always have simple zeros. With z = exp(w) no coordinate can be 0, and on a plane of as many
dimensions as there are polynomials the system is square. Newton's method finds a zero from seeded starts, and
Krawczyk's test proves it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import pi
from random import Random

from flint import acb, acb_mat, arb, arb_mat

from laurent import MultiLaurent
from numfield._internal import krawczyk, newton, progress, solve_approximately, working_precision

_STARTS, _STEPS = 12, 40
_PRECISION = 192
_RADIUS = 2.0**-80
_LONGEST_STEP = 0.25  # in w, so that the search stays near the torus


@dataclass(frozen=True)
class _PlaneSystem:
    """Some polynomials on the plane w = origin + directions·t. The unknowns are the real and imaginary parts of t.

    Each polynomial is a row of its taps, and a matrix with a row for the point of each.
    """

    polynomials: list[tuple[acb_mat, acb_mat]]
    origin: acb_mat
    directions: acb_mat

    def logarithms(self, unknowns: list[arb]) -> acb_mat:
        """Return w."""
        count = len(self.polynomials)
        return self.origin + self.directions * acb_mat(count, 1, list(map(acb, unknowns[:count], unknowns[count:])))

    def __call__(self, unknowns: list[arb]) -> tuple[arb_mat, arb_mat]:
        """Return the real and imaginary parts of the values, and their Jacobian."""
        w, values, slopes = self.logarithms(unknowns), [], []
        for taps, points in self.polynomials:
            terms = [tap * power.exp() for tap, power in zip(taps.entries(), (points * w).entries())]
            values.append(sum(terms, acb()))
            slopes.append((acb_mat([terms]) * points * self.directions).entries())
        of_real = [[x.real for x in row] + [-x.imag for x in row] for row in slopes]
        of_imaginary = [[x.imag for x in row] + [x.real for x in row] for row in slopes]
        return arb_mat([[x.real] for x in values] + [[x.imag] for x in values]), arb_mat(of_real + of_imaginary)


@working_precision(_PRECISION)
def simple_zero(values: Sequence[MultiLaurent]) -> list[acb] | None:
    """Balls that are proven to hold a common zero with no coordinate 0. None proves nothing."""
    present, n = [_centred(value) for value in values if value], values[0].dimension
    if len(present) > n:
        return None
    random = Random(0)
    for _ in range(_STARTS):
        progress("seeking a common zero")
        origin = acb_mat([[acb(random.random() - 0.5, 2 * pi * random.random())] for _ in range(n)])
        directions = acb_mat([[int(j == k) + random.random() / 4 for k in range(len(present))] for j in range(n)])
        system = _PlaneSystem(present, origin, directions)
        point = newton(partial(_correction, system), [0] * 2 * len(present), _RADIUS / 16, steps=_STEPS)
        if point is not None and (box := krawczyk(system, point, arb(_RADIUS))) is not None:
            return [w.exp() for w in system.logarithms(box).entries()]
    return None


def _centred(value: MultiLaurent) -> tuple[acb_mat, acb_mat]:
    """The taps and their points, about the middle of their box. That moves no zero, and helps Newton's method."""
    balls = value.shift([-(low + high) // 2 for low, high in zip(value.low, value.high)]).balls(_PRECISION)
    return acb_mat([list(balls.values())]), acb_mat([list(point) for point in balls])


def _correction(system: _PlaneSystem, unknowns: list[arb]) -> list[arb]:
    values, jacobian = system(unknowns)
    step = solve_approximately(jacobian, values).entries()
    length = max(x.abs_upper() for x in step)
    return [x * _LONGEST_STEP / length for x in step] if length > _LONGEST_STEP else list(step)
