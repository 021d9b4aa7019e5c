"""Where an identity fails."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from numfield import Number
from numfield._internal import working_precision

Json: TypeAlias = dict[str, Any]  # an object of JSON values


@dataclass(frozen=True)
class Defect:
    """The largest error in an identity X = I that a bank should meet. A certificate's `defect` is one.

    Attributes
    ----------
    identity : str
        The text of X.
    row, column : int
        The entry of X - I, counted from 0.
    power : int or tuple of int
        The power of z at which the error is; in several dimensions, that of each variable.
    amount : Number
        The error, exactly.
    target : str
        "I"; or for a bank with a Θ, the name of its polyphase matrix.

    Examples
    --------
    >>> from filterbank import Bank
    >>> print(Bank(["(1+z)/2", "(1-z)/3"]).certificate.defect)
    entry (0, 0) of P* P - I is off by -5/18 (about -0.278) at z^0
    """

    identity: str
    row: int
    column: int
    power: int | tuple[int, ...]
    amount: Number
    target: str = field(default="I", repr=False)

    @property
    def size(self) -> float:
        """The modulus of the amount."""
        return abs(complex(self.amount))

    def _size_text(self) -> str:
        """Write the size to two digits, however small it is."""
        return f"{self.size:.2g}" if 1e-300 < self.size < 1e300 else abs(self.amount).decimal(2)

    def __str__(self) -> str:
        exact = str(self.amount) if self.amount._field.degree <= 16 else ""
        about = self.amount.decimal(3)
        amount = f"{exact} (about {about})" if 0 < len(exact) <= 30 else f"about {about}"
        difference = f"{self.identity} - {self.target}"
        return f"entry ({self.row}, {self.column}) of {difference} is off by {amount} at z^{self.power}"

    def _json(self) -> Json:
        entry = [self.row, self.column]
        power = list(self.power) if isinstance(self.power, tuple) else self.power
        return {"entry": entry, "power": power, "amount": str(self.amount), "size": min(self.size, 1e308)}


@working_precision(64)
def largest_defect(identity: str, residuals: Iterable[tuple[int, int, Any]], target: str = "I") -> Defect | None:
    """Find the largest tap of the entries of X - I, each a row, a column and a polynomial in one variable or more."""
    worst = None
    for row, column, residual in residuals:
        balls = residual.balls(32)
        for power, ball in balls.items() if isinstance(balls, dict) else enumerate(balls, residual.low):
            size = abs(ball).mid()
            if worst is None or size > worst[0]:
                worst = size, row, column, power, residual
    if worst is None:
        return None
    _, row, column, power, residual = worst
    return Defect(identity, row, column, power, residual[power], target)
