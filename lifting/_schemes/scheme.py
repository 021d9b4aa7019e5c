"""Lifting schemes: their product, what they cost, and the ways to run them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeVar, overload

from filterbank import Decomposition
from filterbank._internal import Axis, Band, Bands, Samples, ScalarFilter, rounded
from laurent import Laurent, LaurentMatrix, z
from laurent._internal import tidy
from numfield import ImpossibleError, InputError
from numfield._internal import Array, abbreviate, certify, extra_room, import_on_demand, require_integer, require_type

from .._steps.ends import mirror_of
from .._steps.steps import Step
from .figures import MeasuredChain
from .text import CONVENTION, brief_lines, heading, notebook_latex, scheme_text

if not import_on_demand(globals()):
    from .._code.emit import emit
    from .._running.run import decompose_with, recompose_with

B = TypeVar("B", bound=Band)
NO_GAIN = "JPEG 2000's scale needs a low-pass, and the first filter sums to 0"
_MOST_BITS = 256


def check_bits(bits: int) -> int:
    """Check a number of fractional bits."""
    if require_integer("bits", bits, 0) > _MOST_BITS:
        raise InputError(f"bits must be at most {_MOST_BITS}; it is {abbreviate(bits, 20)}")
    return int(bits)


@dataclass(frozen=True, repr=False)
class Scheme(MeasuredChain):
    """A lifting scheme: steps on the even samples s[n] = x[2n] and the odd ones d[n] = x[2n + 1], and then a scale.

    In its filters z advances: (z·s)[n] = s[n + 1]. `print` shows the steps and their costs, `wavedec` runs them, and
    `emit` writes them as code.

    Parameters
    ----------
    steps : tuple of Step
        The steps, in the order of the analysis.
    scale : tuple of Laurent
        The two monomials by which s and d are multiplied last.
    digits : int, optional
        The digits to which the constants are correctly rounded; None if they are exact.
    mirrored : bool, default False
        Whether `wavedec` and the code mirror a signal at its ends, and do not repeat it.
    bits : int, optional
        If it is set, the steps' constants are multiples of 2^-bits.
    distance : float, optional
        With `bits`, a bound on the error of any tap against the filters that the steps stand for.

    Raises
    ------
    InputError
        If a scale is no monomial, or a constant has more than `bits` bits.
    ImpossibleError
        If the ends are to be mirrored and the filters are not symmetric.

    Examples
    --------
    >>> haar = Scheme((Step("predict", Laurent(-1)), Step("update", Laurent("1/2"))), (Laurent(1), Laurent(1)))
    >>> print(haar)
    scheme 1: 1 multiplications, 2 additions, largest constant 1, error growth 19
      predict  d += (-1) s
      update   s += (1/2) d
      scale    s *= 1
      scale    d *= 1
    """

    @extra_room()
    def __post_init__(self) -> None:
        super().__post_init__()
        if self.mirrored:
            mirror_of(self)
        if self.bits is not None:
            unit = 2 ** check_bits(self.bits)
            for tap in (tap for value in self._filters for tap in value.coefficients()):
                if not tap.is_rational or unit % tap.as_fmpq().q:
                    raise InputError(f"the constant {abbreviate(tap, 40)} is no multiple of 2^-{self.bits}")

    def __str__(self) -> str:
        return scheme_text(self, self.digits)

    def __repr__(self) -> str:
        tier = "exact" if self.digits is None else f"rounded to {self.digits} digits"
        return "\n".join([f"<Scheme: {tier}", *brief_lines(self)]) + ">"

    def _repr_latex_(self) -> str:
        return notebook_latex([self])

    @extra_room()
    def analysis(self) -> tuple[Laurent, Laurent]:
        """Give the two analysis filters that the steps and the scale compute."""
        low, high = (
            tidy((row * factor.upsample(2) / Laurent.sqrt_of(2)).conjugate())
            for row, factor in zip(self._unscaled(), self.scale)
        )
        return low, high

    def factors(self) -> list[LaurentMatrix]:
        """List the matrix factors as they multiply: the scale, and then the steps from the last."""
        return [LaurentMatrix.diagonal(self.scale), *(step.matrix() for step in reversed(self.steps))]

    @extra_room()
    def matrix(self) -> LaurentMatrix:
        """Multiply the factors back to the analysis polyphase matrix, with its coefficients conjugated."""
        s, d = LaurentMatrix.identity(2).rows
        for step in self.steps:
            if step.filter is None:
                s, d = d, s
            elif step.kind == "predict":
                d = tuple(x + step.filter * y for x, y in zip(d, s))
            else:
                s = tuple(x + step.filter * y for x, y in zip(s, d))
        return LaurentMatrix([[entry * factor for entry in row] for row, factor in zip((s, d), self.scale)])

    @extra_room()
    def with_constant_scale(self, forms: Sequence[int] | None = None) -> Scheme:
        """Turn the power of z in the scale of s into steps, by Maslen and Abbott's (15).

        Each z takes four steps. The power in the determinant stays with d.

        Parameters
        ----------
        forms : sequence of {1, 2}, optional
            For each z, which of the two ways to write it. By default all are 1.

        Returns
        -------
        Scheme
            A scheme with the same product.

        Raises
        ------
        InputError
            If the forms are not as many as the power, or one is neither 1 nor 2.
        """
        require_type("forms", forms, Iterable | None, "a list of 1s and 2s")
        power = self.scale[0].low
        forms = [1] * abs(power) if forms is None else list(forms)
        if len(forms) != abs(power) or any(form not in (1, 2) for form in forms):
            raise InputError(f"this scale needs {abs(power)} forms, each 1 or 2")
        x, one = z ** (1 if power > 0 else -1), Laurent(1)
        rewritings = {
            1: [("predict", x - x * x), ("update", -1 / x), ("predict", x - 1), ("update", one)],
            2: [("update", -one), ("predict", 1 - 1 / x), ("update", x), ("predict", x**-2 - 1 / x)],
        }
        steps = (*self.steps, *(Step(*pair) for form in forms for pair in rewritings[form]))
        result = replace(self, steps=steps, scale=(self.scale[0].shift(-power), self.scale[1].shift(power)))
        certify(result.matrix() == self.matrix(), "the rewriting of the scale")
        return result

    def with_mirrored_ends(self) -> Scheme:
        """Give the scheme for signals that are mirrored at their ends, so that n samples give n coefficients.

        Raises
        ------
        ImpossibleError
            If the filters are not symmetric.
        """
        return replace(self, mirrored=True)

    def with_jpeg2000_scale(self) -> Scheme:
        """Replace the scales by 1/K and K, where K is what the steps make of a constant 1 in the low band.

        Raises
        ------
        ImpossibleError
            If K is 0.
        """
        gain = self._gains()[0]
        if not gain:
            raise ImpossibleError(NO_GAIN)
        low, high = (Laurent(factor, old.low) for factor, old in zip((1 / gain, gain), self.scale))
        return replace(self, scale=(low, high))._rounded(self.digits)

    def _rounded(self, digits: int | None) -> Scheme:
        if digits is None:
            return self
        steps = tuple(Step(step.kind, rounded(step.filter, digits)) if step.filter else step for step in self.steps)
        low, high = (rounded(factor, digits) for factor in self.scale)
        return Scheme(steps, (low, high), digits, self.mirrored)

    @overload
    def wavedec(
        self, signal: Array, levels: int = 1, axis: Axis = -1, integer: bool = False, *, level: int | None = None
    ) -> Decomposition[Array]: ...

    @overload
    def wavedec(
        self, signal: Samples, levels: int = 1, axis: Axis = -1, integer: bool = False, *, level: int | None = None
    ) -> Decomposition: ...

    def wavedec(
        self, signal: Samples, levels: int = 1, axis: Axis = -1, integer: bool = False, *, level: int | None = None
    ) -> Decomposition:
        """Analyse a signal or an image by the steps. Its ends are periodic, unless the scheme is `mirrored`.

        Parameters
        ----------
        signal
            A list of exact numbers, which is transformed exactly and, as by a bank, without the factor sqrt(2) of each
            level; or an array, or a list with a float in it, which is transformed in floats.
        levels, level
            The number of levels, under either name.
        axis
            The axis, or a tuple of axes that each level takes in turn. JPEG 2000 has the order (0, 1): columns first.
        integer
            Map integers of any length to as many integers, by rounding each step and leaving out the scale. Symmetric
            steps then always mirror, as in JPEG 2000.

        Returns
        -------
        Decomposition
            The bands.

        Raises
        ------
        InputError
            If the signal is empty or lacks an axis, or if the integer form gets other numbers or could overflow.

        Examples
        --------
        >>> from exactwave import lift
        >>> bands = lift("cdf53")[0].wavedec([[3, 1, 4], [1, 5, 9], [2, 6, 5]], axis=(0, 1), integer=True)
        >>> bands.approximation.tolist()
        [[2, 6], [3, 9]]
        """
        return decompose_with(self, signal, levels, axis, integer, level)

    @overload
    def waverec(self, decomposition: Decomposition[B], integer: bool = False) -> B: ...

    @overload
    def waverec(self, decomposition: Bands, integer: bool = False, *, axis: Axis | None = None) -> Any: ...

    def waverec(self, decomposition: Bands, integer: bool = False, *, axis: Axis | None = None) -> Any:
        """Synthesise the signal that `wavedec` analysed.

        Parameters
        ----------
        decomposition
            What `wavedec` returned, or its `as_list()`.
        integer, axis
            For a list, as they were given to `wavedec`. A `Decomposition` remembers them.

        Returns
        -------
        tuple or numpy.ndarray
            The signal.

        Raises
        ------
        InputError
            If the scheme could not have made these bands.
        """
        return recompose_with(self, decomposition, integer, axis)

    @extra_room()
    def emit(self, language: str, name: str = "lifting", digits: int = 17) -> str:
        """Write one level of the scheme as code: forward, inverse, and from integers to integers.

        Parameters
        ----------
        language : {"c", "fortran", "python", "mathematica", "latex"}
            The language.
        name : str, default "lifting"
            The word with which the functions' names begin.
        digits : int, default 17
            The digits of exact constants. Rounded ones keep their own.

        Returns
        -------
        str
            The text of one source file.

        Raises
        ------
        InputError
            If the language is unknown, or the constants do not fit its numbers.
        """
        return emit(self, language, name, digits)


@dataclass(frozen=True, repr=False)
class Lifting(Sequence[Scheme]):
    """The lifting schemes that `lift` found for one pair of filters, as a sequence of `Scheme`.

    `print` shows them all, as the command does.

    Attributes
    ----------
    analysis : tuple of filters
        The low-pass and the high-pass that the schemes compute.
    schemes : tuple of Scheme
        The schemes; as a rule there is one.
    digits : int or None
        The digits to which the constants are correctly rounded; None if they are exact.
    name : str or None
        The name of the bank.
    notes : tuple of str
        Remarks on how the source was read and the schemes were made.

    Examples
    --------
    >>> from exactwave import lift
    >>> lift("cdf53")
    <Lifting: cdf53: 1 lifting scheme, exact
      predict  d += ((-z - 1)/2) s
      update   s += ((1 + z^-1)/4) d
      scale    s *= sqrt(2)
      scale    d *= sqrt(2)/2>
    """

    analysis: tuple[ScalarFilter, ScalarFilter]
    schemes: tuple[Scheme, ...]
    digits: int | None = None
    name: str | None = None
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    # For steps that were read: whether the filters came from the steps, and to how many places decimals give them.
    _steps_alone: bool = field(default=False, compare=False, repr=False)
    _places: int | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        require_type("analysis", self.analysis, tuple | list, "a pair of filters")
        require_type("schemes", self.schemes, tuple | list | Lifting, "a tuple of Schemes")
        for scheme in self.schemes:
            require_type("each of the schemes", scheme, Scheme, "a Scheme")
        require_type("name", self.name, str | None, "a string")
        if self.digits is not None:
            require_integer("digits", self.digits, 1)

    @property
    def exact(self) -> bool:
        """Whether the constants are exact, and not correctly rounded decimals."""
        return self.digits is None

    @overload
    def __getitem__(self, index: int) -> Scheme: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[Scheme, ...]: ...

    def __getitem__(self, index: int | slice) -> Scheme | tuple[Scheme, ...]:
        return self.schemes[index]

    def __len__(self) -> int:
        return len(self.schemes)

    if not TYPE_CHECKING:  # or a checker would let any attribute pass

        def __getattr__(self, name):
            if not name.startswith("_") and (hasattr(Scheme, name) or name in Scheme.__dataclass_fields__):
                raise AttributeError(f"a Lifting is a sequence of schemes: use lifting[0].{name} for the first")
            return object.__getattribute__(self, name)

    def __str__(self) -> str:
        blocks = [scheme_text(scheme, self.digits, place) for place, scheme in enumerate(self.schemes, 1)]
        return "\n\n".join([f"{heading(self.name, len(self), self.digits)}\n{CONVENTION}", *blocks])

    def __repr__(self) -> str:
        title = heading(self.name and abbreviate(self.name, 60), len(self), self.digits)
        if len(self) > 1:
            title += "; the first is"
        return "\n".join([f"<Lifting: {title}", *(brief_lines(self[0]) if self else ())]) + ">"

    def _repr_latex_(self) -> str:
        return notebook_latex(self.schemes)
