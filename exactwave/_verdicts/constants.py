"""The norms and the bounds of a verdict, as JSON values and as rows of text."""

from __future__ import annotations

from collections.abc import Iterator

from filterbank._internal import Json
from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from filterbank import FrameBounds
    from filterbank._internal import Result


def constants_json(norms: list[list[Result]] | None, bounds: FrameBounds | None) -> Json:
    """The keys of those that were asked for. A norm is the float nearest to it."""
    facts: Json = {}
    if norms is not None:
        facts["norms"] = [[list(map(float, x)) if isinstance(x, tuple) else float(x) for x in level] for level in norms]
    if bounds is not None:
        facts["bounds"] = bounds._asdict()
    return facts


def constant_rows(norms: list[list[Result]] | None, bounds: FrameBounds | None) -> Iterator[tuple[str, str]]:
    """A row for the bounds, and one for each level's norms."""
    if bounds is not None:
        yield "eigenvalues of P* P", f"between {bounds.lower:.10g} and {bounds.upper:.10g}"
    for number, level in enumerate(norms or (), 1):
        yield f"norms at level {number}", ", ".join(map(_norm_text, level))


def _norm_text(norm: Result) -> str:
    return f"({', '.join(map(_norm_text, norm))})" if isinstance(norm, tuple) else norm.decimal(10)
