"""What a text holds besides its taps: each numeral there gets a note, or is refused if it may be a tap."""

import re

from numfield import InputError

from ..layout.cells import quoted

ADVICE = "give the taps alone, or put # before what is no tap"
# A decimal that is no version and no table's number; and two in a row.
TAP_LIKE = re.compile(r"(?<![\w.])(?:0?\.\d++|\d++\.\d{3,}+|\d\.?\d*+[eE]-\d++)(?!\.\d)")
TAPS = re.compile(rf"{TAP_LIKE.pattern}\w*+[\s,;|]++[-+]?{TAP_LIKE.pattern}")
_NUMERAL = re.compile(r"(?<![\w.])\d|\.\d|[¼-¾⅐-⅞]")
_SUMMARY = re.compile(r"(?i)sum|total|norm|gain|scale|factor|err|tol|eps|energy|cutoff|band\b|ripple|time")
_NOTED = 5  # lines that get a note of their own


def is_summary(words: str) -> bool:
    """Whether words name a figure that is stated about a filter, such as its sum."""
    return _SUMMARY.search(words) is not None


class Skipped:
    """The lines that were left out."""

    def __init__(self) -> None:
        self.lines: set[tuple[int, str]] = set()

    def add(self, line: int, text: str) -> None:
        """Leave out some words, unless they plainly hold taps."""
        is_figure = is_summary(text) and len(TAP_LIKE.findall(text)) < 3
        if not is_figure and (TAPS.search(text) or re.search(r"(?<!\d\d)\.\d{4}", text)):
            raise InputError(f"{quoted(text)} has taps among words that are not understood: {ADVICE}")
        if _NUMERAL.search(text):
            self.note(line, text)

    def note(self, line: int, text: str) -> None:
        """Leave out anything, with a note."""
        self.lines.add((line, text))

    def notes(self, first: int) -> list[str]:
        """The notes, given the line on which the taps start."""
        lines = sorted({(line, quoted(text)) for line, text in self.lines})
        notes = [f"line {n}, {text}, was {'read as a heading' if n < first else 'skipped'}" for n, text in lines]
        if len(lines) > _NOTED:
            notes[_NOTED:] = [f"{len(lines) - _NOTED} more lines with numbers were skipped, up to line {lines[-1][0]}"]
        return notes
