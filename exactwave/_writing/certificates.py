"""Verdicts as readable text."""

from collections.abc import Iterator

from filterbank._internal import Rows, identity_rows, note_lines, row_lines, side_rows, tier_rows, title

from .._verdicts.verdict import EnclosedVerdict, Verdict


def verdict_text(verdict: Verdict | EnclosedVerdict, arguments: str) -> str:
    """How good a bank is, what it is, what is wrong, and how to mend it. The arguments give it to another command."""
    facts = verdict.to_dict()
    rows = [*identity_rows(verdict), *tier_rows(facts), *_match_rows(verdict), *side_rows(facts)]
    ending = [f"FAILED: {verdict.failure}"] * (not verdict)
    ending += [f"{'or' if k else 'diagnosis'}: {sentence}" for k, sentence in enumerate(verdict.diagnosis)]
    ending += [f"to mend it: {command}" for command in _mends(verdict, arguments)]
    return "\n".join([title(verdict.bank), *note_lines(verdict.bank), *row_lines(rows), *ending, ""])


def _match_rows(verdict: Verdict | EnclosedVerdict) -> Rows:
    match = verdict.matches
    if match is not None and (match.distance or match.name != verdict.bank.name):
        yield "matches", f"{match}, at a distance of {match.distance:.2g}" if match.distance else match
    if verdict.apparent is not None:
        yield "what follows holds", f"within the table's error{', once it is mended' * bool(verdict.diagnosis)}"


def _mends(verdict: Verdict | EnclosedVerdict, arguments: str) -> Iterator[str]:
    """The commands that give the bank which was meant."""
    if verdict._is_repairable:
        yield f"exactwave repair {arguments}"
    elif verdict.matches is not None and verdict.matches.distance:
        yield f"exactwave show {verdict.matches.name}"
