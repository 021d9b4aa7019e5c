"""A bank's name is any text. These make it safe where text could be taken for code."""

import re

_LATEX = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}


def identifier(name: str) -> str:
    """Make a short name that is valid in C, Fortran and Python."""
    word = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")[:30].rstrip("_")
    return word if word[:1].isalpha() else f"bank_{word}".rstrip("_")


def comment_text(name: str) -> str:
    """Make one short line that can neither end a comment, in any of the languages, nor continue it."""
    return re.sub(r"[^A-Za-z0-9 .,:+=_-]", "_", name)[:60]


def latex_text(name: str) -> str:
    """Escape a text, so that LaTeX prints it as it is."""
    return re.sub(r"[\\^~#$%&_{}]", lambda match: _LATEX.get(match[0], "\\" + match[0]), printable(name))


def printable(name: str) -> str:
    """Make one line with no control characters."""
    return "".join(character if character.isprintable() else " " for character in name)
