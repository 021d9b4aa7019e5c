"""Filters made from roots of Daubechies' polynomial P_N(y) = Σ C(N-1+k, k)·y^k, where y = sin²(ξ/2).

A root y and its conjugate form a group, and the groups are ordered by their real parts. A Daubechies filter or a
symlet keeps, of each group's pairs {w, 1/w} in z, those inside or those outside the circle. A biorthogonal pair
gives each group to one side.
"""

from dataclasses import dataclass
from functools import lru_cache
from math import comb

from flint import acb, acb_poly, arb, fmpz_poly

from filterbank._internal import SINE_SQUARED
from laurent import Laurent, z
from laurent._internal import reciprocal_pair, subset_factor, substitute
from numfield._internal import import_on_demand, isolated_roots, refine_root, working_precision

if not import_on_demand(globals()):
    from laurent._internal import radical_half


@lru_cache(maxsize=64)
def _polynomial(order: int) -> fmpz_poly:
    """4^(N-1)·P_N(u/4): its roots in u = 4y are far better conditioned than P's."""
    return fmpz_poly([comb(order - 1 + k, k) * 4 ** (order - 1 - k) for k in range(order)])


@lru_cache(maxsize=64)
def _groups(order: int, precision: int) -> list[list[acb]]:
    """The roots u = 4y."""
    poly = _polynomial(order)
    upper = [root for root in isolated_roots(tuple(poly.coeffs())) if root.imag >= 0]
    roots = sorted((refine_root(poly, root, precision) for root in upper), key=lambda root: root.real.mid())
    return [[root] if root.imag.is_zero() else [root, root.conjugate(exact=True)] for root in roots]


def _taps(rules: int, roots: list[acb]) -> list[arb]:
    """The real low-pass with so many sum rules and the given other roots."""
    poly = acb_poly.from_roots(roots) * acb_poly(fmpz_poly([1, 1]) ** rules)
    total = poly(1).real
    return [tap.real / total for tap in poly.coeffs()]


@dataclass(frozen=True)
class SpectralChoice:
    """An orthogonal low-pass. `sides` has "i" or "o" for each group, and is empty for all outside: Daubechies' own."""

    order: int
    sides: str = ""

    def roots(self, precision: int) -> list[acb]:
        """The roots in z other than -1."""
        chosen = []
        with working_precision(precision):
            for place, group in enumerate(_groups(self.order, precision)):
                for root in group:
                    inner, outer = sorted(reciprocal_pair(2 - root), key=lambda w: abs(w).mid())
                    chosen.append(inner if self.sides[place : place + 1] == "i" else outer)
        return chosen

    def __call__(self, precision: int) -> list[arb]:
        precision += 3 * self.order  # the product of the roots cancels about this many bits
        with working_precision(precision):
            return _taps(self.order, self.roots(precision))

    def exact(self) -> Laurent:
        """The low-pass in its field, of degree 2^(N-1)."""
        square = substitute(Laurent(_polynomial(self.order).coeffs()), 4 * SINE_SQUARED)
        if self.order <= 3:
            rest = radical_half(square).reflect().shift(self.order - 1) if self.order > 1 else Laurent(1)
        else:
            rest = subset_factor(square, self.roots, paired=True)
        return ((1 + z) / 2) ** self.order * (rest / rest(1))


@dataclass(frozen=True)
class SymmetricChoice:
    """A symmetric low-pass, centred on 0, with an even number of sum rules and some of the groups."""

    order: int
    rules: int
    groups: tuple[int, ...]

    def _chosen(self, precision: int) -> list[acb]:
        return [root for place in self.groups for root in _groups(self.order, precision)[place]]

    @property
    def reach(self) -> int:
        """The highest power."""
        return self.rules // 2 + len(self._chosen(64))

    def __call__(self, precision: int) -> list[arb]:
        with working_precision(precision):
            return _taps(self.rules, [w for root in self._chosen(precision) for w in reciprocal_pair(2 - root)])

    def exact_pair(self) -> tuple[Laurent, Laurent]:
        """The low-pass and its dual, which has the other groups and sum rules, in their field."""
        whole = Laurent(_polynomial(self.order).coeffs())
        factor = subset_factor(whole, self._chosen, paired=False)
        parts = (factor, self.rules), (whole / factor, 2 * self.order - self.rules)
        first, second = (substitute(p / p[0], 4 * SINE_SQUARED) * (1 - SINE_SQUARED) ** (n // 2) for p, n in parts)
        return first, second
