"""What is proven about a bank that is known through enclosures."""

from dataclasses import dataclass

from laurent import Laurent, LaurentMatrix, z
from numfield._internal import cached_property, certify

from .._filters.filters import Filter
from .._functions.system import WithFunctions
from .._identities.in_balls import encloses_identity
from .._identities.moments import sum_rules
from .._interface.certificate_text import certificate_text, report_html


@dataclass(frozen=True, repr=False, eq=False)
class EnclosedCertificate(WithFunctions):
    """The facts about an `EnclosedBank`. Making one checks that P* P̃ - I is enclosed round 0.

    Parameters
    ----------
    bank : EnclosedBank
        The bank. Its own `certificate` is the usual way to get one.

    Examples
    --------
    >>> from exactwave import family
    >>> certificate = family("db10").certificate
    >>> certificate.tier, certificate.vanishing_moments
    ('enclosure', (10,))
    """

    tier = "enclosure"
    field = "not built"

    def __post_init__(self) -> None:
        super().__post_init__()
        certify(self.bank._checked(encloses_identity), "P* P~ = I")

    def __str__(self) -> str:
        return certificate_text(self.bank).removesuffix("\n")

    def _repr_html_(self) -> str:
        return report_html(str(self))

    @cached_property
    def sum_rules(self) -> int:
        """The order of the sum rules of the primal low-pass."""
        lowpass = self.bank.lowpass
        return sum_rules(lowpass, self.bank.dilation) if isinstance(lowpass, Filter) else lowpass.rules or 0

    @cached_property
    def vanishing_moments(self) -> tuple[int | None, ...]:
        """The vanishing moments of each primal high-pass."""
        return tuple(
            b.multiplicity(z - 1) if isinstance(b, Laurent) else None if isinstance(b, LaurentMatrix) else b.rules
            for b in self.bank.highpass
        )
