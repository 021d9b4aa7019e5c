"""One module for each system measured. A function named for an operation turns a case's data into a `Job`.

Fields and inputs are built before the clock starts, unless reading them is the work. An answer is a list of texts in
exactwave's grammar, in which `t` is the generator of the case's field.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

Data = dict[str, Any]


@dataclass(frozen=True)
class Job:
    """`run` is timed. `reset` empties the caches before each run. A job that times itself has `seconds`."""

    run: Callable[[], Any]
    answer: Callable[[Any], list[str]]
    reset: Callable[[], Any] | None = None
    seconds: Callable[[Any], float] | None = None


def polynomial_text(coefficients: Iterable[Any], variable: str, low: int = 0) -> str:
    """A polynomial as text, from its coefficients, lowest first."""
    return " + ".join(f"({c})*{variable}^({k})" for k, c in enumerate(coefficients, low)) or "0"
