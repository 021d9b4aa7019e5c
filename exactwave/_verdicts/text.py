"""The rows and lines of a verdict's text that a certificate does not have."""

from collections.abc import Sequence

from filterbank._internal import ReportRows

from .._catalogue.matching import Match


def match_rows(match: Match | None, own_name: str | None) -> ReportRows:
    """The name that the taps match, unless they were given by it."""
    if match is not None and match.distance:
        yield "matches", f"{match}, at a distance of {match.distance:.2g}"
    elif match is not None and match.name != own_name:
        yield "matches", match


def ending_lines(failure: str | None, diagnosis: Sequence[str], mend: str | None) -> list[str]:
    """Why a bank fails, each change that would cure it, and the command that does."""
    lines = [] if failure is None else [f"FAILED: {failure}"]
    lines += [f"{'or' if k else 'diagnosis'}: {sentence}" for k, sentence in enumerate(diagnosis)]
    return lines if mend is None else [*lines, f"to mend it: {mend}"]
