"""What is asked of a completion."""

from dataclasses import dataclass

from laurent import LaurentMatrix


@dataclass(frozen=True)
class CompletionRequest:
    """What is asked of a completion: the arguments of `complete` that choose the bank."""

    dual_sum_rules: int | None = None
    method: str | None = None
    basis: LaurentMatrix | None = None
    vanishing_moments: int | None = None
    frame: bool = False
    complex: bool = False
    symmetric: bool = False
    optimise: bool = False
