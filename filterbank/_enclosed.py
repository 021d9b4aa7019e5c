"""Banks whose field is too large to build, known through enclosures at any precision."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from flint import acb, acb_poly, arb, ctx

from laurent import Laurent, Symmetry
from numfield._errors import certify

from ._bank import Bank, aligned_latex
from ._certificate import rounded_exponent, side_json
from ._decimals import decimal_latex, rounded
from ._sobolev import enclosure_from_balls


@dataclass(frozen=True)
class EnclosedFilter:
    """A real scalar filter with taps from z^low to z^high, none of them rational unless it is enclosed exactly.

    `rules` is the order of its zero at -1 (a low-pass) or at 1 (a high-pass), known from how it was made.
    """

    low: int
    high: int
    rules: int
    _enclose: Callable[[int], list[arb]] = field(repr=False)
    _symmetry: Symmetry | None = field(default=None, repr=False)
    is_real = True

    @property
    def span(self) -> int:
        """high - low."""
        return self.high - self.low

    @property
    def support(self) -> tuple[int, int]:
        """(low, high)."""
        return self.low, self.high

    def symmetry(self) -> Symmetry | None:
        """The symmetry type, if there is one."""
        return self._symmetry

    def balls(self, precision: int = 64) -> list[acb]:
        """Arb enclosures of the taps from `low` to `high`, each to so many bits."""
        working = 128
        while working < precision + 32:  # few distinct precisions, so that they are computed once
            working += max(128, working // 256 * 64)
        while True:
            taps = self._enclose(working)
            if all(tap.rel_accuracy_bits() >= precision for tap in taps):
                with ctx.workprec(working):
                    return [acb(tap) for tap in taps]
            working *= 2

    def flipped(self, power: int, sign: int = 1) -> EnclosedFilter:
        """The high-pass with taps sign·(-1)^k·a[power - k]."""
        low, kind = power - self.high, self._symmetry
        mirrored = kind and Symmetry(kind.sign * (-1) ** (kind.power % 2), 2 * power - kind.power)
        return EnclosedFilter(
            low, power - self.low, self.rules, _Flip(self._enclose, sign * (-1) ** (low % 2)), mirrored
        )


@dataclass(frozen=True)
class _Flip:
    enclose: Callable[[int], list[arb]]
    first_sign: int

    def __call__(self, precision: int) -> list[arb]:
        taps = self.enclose(precision)[::-1]
        return [tap if self.first_sign == (-1) ** k else tap.neg(exact=True) for k, tap in enumerate(taps)]


@dataclass(frozen=True)
class EnclosedBank:
    """A real two-band bank of the catalogue. It exists and reconstructs by the `proof`; every digit of it is proven."""

    primal: tuple[EnclosedFilter, ...]
    dual: tuple[EnclosedFilter, ...] | None
    name: str
    proof: str = field(repr=False)
    dilation = 2
    multiplicity = 1
    is_lowpass_only = False
    notes = ()

    @property
    def lowpass(self) -> EnclosedFilter:
        """The first primal filter."""
        return self.primal[0]

    @property
    def analysis(self) -> tuple[EnclosedFilter, ...]:
        """The dual filters, or the primal ones if there are none."""
        return self.dual or self.primal

    @property
    def kind(self) -> str:
        """orthogonal or biorthogonal."""
        return "orthogonal" if self.dual is None else "biorthogonal"

    def rounded(self, digits: int = 17) -> Bank:
        """The bank of the correctly rounded decimals, which reconstructs only to about that many digits."""
        primal, dual = ([rounded(value, digits) for value in side] for side in (self.primal, self.dual or ()))
        return Bank(primal, dual or None, name=self.name, decimal_places=digits)

    def latex(self) -> str:
        """The filters in LaTeX, to 17 digits, without dollar signs."""
        return aligned_latex(self, lambda value: decimal_latex(value, 17))

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"

    @cached_property
    def certificate(self) -> EnclosedCertificate:
        """What is proven about the bank."""
        return EnclosedCertificate(self)


@dataclass(frozen=True)
class EnclosedCertificate:
    """A `Certificate` for an `EnclosedBank`. Making one checks that P* P̃ - I is enclosed round 0."""

    bank: EnclosedBank
    perfect_reconstruction = True
    failure = None
    defect = None
    field = "not built"

    def __post_init__(self) -> None:
        a, dual = self.bank.lowpass, self.bank.analysis[0]
        with ctx.workprec(256):
            product = acb_poly(a.balls(192)) * acb_poly(dual.balls(192)[::-1]) * 2
            errors = [tap - (k == 0) for k, tap in enumerate(product.coeffs(), a.low - dual.high) if k % 2 == 0]
            certify(all(error.contains(0) and error.abs_upper() < 1e-40 for error in errors), "P* P~ = I")

    @property
    def kind(self) -> str:
        """orthogonal or biorthogonal."""
        return self.bank.kind

    @property
    def sum_rules(self) -> int:
        """The order of the sum rules of the primal low-pass."""
        return self.bank.lowpass.rules

    @property
    def vanishing_moments(self) -> tuple[int, ...]:
        """The vanishing moments of the primal high-pass."""
        return (self.bank.primal[1].rules,)

    @property
    def symmetry(self) -> tuple[Symmetry | None, ...]:
        """Each primal filter's symmetry type, or None."""
        return tuple(value.symmetry() for value in self.bank.primal)

    @property
    def support(self) -> tuple[tuple[int, int], ...]:
        """Each primal filter's lowest and highest power."""
        return tuple(value.support for value in self.bank.primal)

    @cached_property
    def sobolev(self) -> float | None:
        """ν₂, to nine decimal places; None for a very long filter."""
        box = (Laurent([1, 1]) / 2) ** self.sum_rules

        def rest(precision: int) -> list[acb]:
            bits = precision + 4 * self.bank.lowpass.span
            with ctx.workprec(bits):
                taps = (acb_poly(self.bank.lowpass.balls(bits)) // box._ball_poly(bits)).coeffs()
                return [acb(tap.real) for tap in taps]

        return rounded_exponent(enclosure_from_balls(rest, self.sum_rules, 2))

    def to_dict(self) -> dict[str, Any]:
        """Everything, as JSON values."""
        bank = self.bank
        return {
            "perfect_reconstruction": True,
            "kind": self.kind,
            "dilation": 2,
            "multiplicity": 1,
            "lowpass_only": False,
            "tier": "enclosure",
            "proof": bank.proof,
            "field": self.field,
            **side_json(self),
            "dual": bank.dual and side_json(EnclosedBank(bank.dual, bank.primal, bank.name, bank.proof).certificate),
            "failure": None,
            "defect": None,
        }
