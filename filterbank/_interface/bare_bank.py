"""What follows from a bank's filters with no proof: its shape, its responses and its formulas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, Generic

from laurent import Laurent, MultiLaurent
from numfield import InputError
from numfield._internal import (
    Array,
    ArrayLike,
    check_digits,
    import_on_demand,
    np,
    require_flags,
)

from .._filters.filters import AnyFilter, ScalarFilter, rows_of, tap_lists
from .lattice import on_lattice
from .pywavelets import WaveletAttributes

if not import_on_demand(globals()):
    from .._filters.arrays import frequencies, frequency_response
    from .._filters.grids import variable_names
    from .._filters.text import filter_latex, readable_text

if TYPE_CHECKING:  # for a checker, a bare `FilterBank` has filters of any tier
    from typing_extensions import TypeVar

    F = TypeVar("F", bound=AnyFilter, covariant=True, default=AnyFilter)
else:
    from typing import TypeVar

    F = TypeVar("F")

_NOTEBOOK_TAPS = 200  # in all, past which a notebook shows a bank's `repr` and not its formulas
_NOTEBOOK_DIGITS = 6


class BareBank(WaveletAttributes, Generic[F]):
    """The fields of a bank of any tier, and what they make it. The public `FilterBank` adds the certificate."""

    primal: tuple[F, ...]
    dual: tuple[F, ...] | None
    dilation: int  # these three are typed for one dimension; `on_lattice` gives them as they are in several
    theta: Laurent  # the Θ of the oblique extension principle; 1 for most banks
    name: str | None
    notes: tuple[str, ...]
    stated_kind: str | None
    decimal_places: int | None
    proof: str | None  # why it reconstructs, where exact arithmetic on its taps cannot show that
    _default_digits: ClassVar[int | None]  # to which it is written if none are asked for; None for its exact form

    def _check_shape(self) -> None:
        if self.dual is not None and len(self.dual) != len(self.primal):
            raise InputError(f"primal has {len(self.primal)} filters but dual has {len(self.dual)}")
        if not self.theta:
            raise InputError("theta is zero")
        if self.is_lowpass_only and self.theta != 1:
            raise InputError("theta belongs to a whole bank, and this is a low-pass alone")
        if self.dimension > 1:
            if self.theta != 1:
                raise InputError("a bank with a dilation matrix can have no theta")
            return
        sizes = {len(rows_of(value)) for value in (*self.primal, *(self.dual or ()))}
        if len(sizes) > 1:
            raise InputError(f"the filters must have one multiplicity, but they have {sorted(sizes)}")

    @property
    def lowpass(self) -> F:
        """The first primal filter."""
        return self.primal[0]

    @property
    def highpass(self) -> tuple[F, ...]:
        """The other primal filters."""
        return self.primal[1:]

    @property
    def analysis(self) -> tuple[F, ...]:
        """The dual filters, or the primal ones if there are none."""
        return self.dual or self.primal

    @property
    def multiplicity(self) -> int:
        """The r of r×r filters; 1 for scalar ones."""
        return len(rows_of(self.primal[0])) if self.dimension == 1 else 1

    @property
    def dimension(self) -> int:
        """The number of variables: 1, or the size of the dilation matrix."""
        return 1 if (sides := on_lattice(self)) is None else sides.dilation.dimension

    @property
    def bands(self) -> int:
        """The number of cosets, and so of filters in a basis: the dilation, or the modulus of its determinant."""
        return self.dilation if (sides := on_lattice(self)) is None else sides.dilation.bands

    @property
    def is_exact(self) -> bool:
        """Whether every tap is held exactly, be it a decimal, and none through enclosures."""
        return self.proof is None

    @property
    def is_lowpass_only(self) -> bool:
        """Whether the high-pass filters are still to be made."""
        return len(self.primal) == 1

    @property
    def kind(self) -> str | None:
        """What Θ and the number of filters make the bank, if it reconstructs; None if there are fewer than d."""
        if len(self.primal) < max(self.bands, 2):
            return None
        is_frame = len(self.primal) > self.bands or self.theta != 1
        if self.dual is None:
            return "tight" if is_frame else "orthogonal"
        return "dual-frame" if is_frame else "biorthogonal"

    def response(self, omega: ArrayLike, *, dual: bool = False) -> Array:
        """Evaluate each primal filter's frequency response Σ a[k]·e^(-ikω), in floats.

        Parameters
        ----------
        omega : float or array of floats
            Frequencies, in radians a sample. A low-pass has the response 1 at 0. In several dimensions the last axis
            holds the components of a frequency, and the result lacks it.
        dual : bool
            Take the analysis filters instead.

        Returns
        -------
        numpy.ndarray
            Complex, with a row for each filter and then the shape of `omega`. Matrix filters add two axes of length r.

        Examples
        --------
        >>> from exactwave import family
        >>> abs(family("haar").response([0, 3.14159])).round(3).tolist()
        [[1.0, 0.0], [0.0, 1.0]]
        """
        require_flags(dual=dual)
        angles = frequencies(omega)
        return np.array([frequency_response(value, angles) for value in (self.analysis if dual else self.primal)])

    def latex(self, digits: int | None = None) -> str:
        """Write the filters in LaTeX, without dollar signs: exactly where they can be, or rounded to `digits`."""
        if digits is not None:
            check_digits(digits)
        z = "z" if self.dimension == 1 else variable_names(self.dimension).replace("z", "z_")
        lines = [
            rf"{accent}{f'b_{{{k}}}' if k else 'a'}({z}) &= {filter_latex(value, digits or self._default_digits)}"
            for accent, side in (("", self.primal), (r"\tilde ", self.dual or ()))
            for k, value in enumerate(side)
        ]
        if self.theta != 1:
            lines.append(rf"\Theta(z) &= {filter_latex(self.theta, digits or self._default_digits)}")
        return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"

    def _repr_latex_(self) -> str | None:
        filters = (*self.primal, *(self.dual or ()))
        entries = [entry for value in filters for entry in _tap_lists(value)]
        if sum(entry.span + 1 for entry in entries) > _NOTEBOOK_TAPS:
            return None
        return f"$${self.latex(None if all(map(readable_text, entries)) else _NOTEBOOK_DIGITS)}$$"


def _tap_lists(value: AnyFilter | MultiLaurent) -> Sequence[ScalarFilter]:
    return tap_lists(value) if isinstance(value, MultiLaurent) else [entry for row in rows_of(value) for entry in row]
