"""What a command is, and the flags that several commands share."""

import argparse
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

from numfield import Limits

_SOURCE = (
    "a file (a bank file, a table, or a program's constants), - for standard input, a family's name (db4), "
    'or a low-pass as an expression ("(1+z)^2/4") or a list of taps ("[1, 2, 1]")'
)
_DILATION = (
    "the factor of subsampling, or number of bands (default 2); for filters in z1, z2, z3 or a grid of taps, "
    'a matrix such as "[[2,0],[0,2]]", or quincunx'
)
_START = 'the power of z of a list\'s first tap (default 0); for a grid, a point such as "(-1,-1)"'


@dataclass(frozen=True)
class Command:
    """A command's help, the function that adds its flags, and the one that runs it and may give an exit status."""

    name: str
    summary: str  # a line in the list of commands
    description: str  # a paragraph: what it does, and in which convention
    example: str
    add_flags: Callable[[ArgumentParser], None]
    run: Callable[[Namespace], int | None]


def add_source(parser: ArgumentParser, dilation: bool = True) -> None:
    """Add SOURCE, and the flags that say how to read it."""
    parser.add_argument("source", metavar="SOURCE", help=_SOURCE)
    parser.add_argument("--dual", metavar="EXPR", help="the dual (analysis) low-pass, where SOURCE is a low-pass")
    if dilation:
        parser.add_argument("--dilation", type=_whole_or_text, metavar="D", help=_DILATION)
    parser.add_argument("--start", type=_whole_or_text, metavar="K", help=_START)


def _whole_or_text(text: str) -> int | str:
    """Leave what is no whole number to the reader, which knows matrices and points."""
    try:
        return int(text)
    except ValueError:
        return text


def arguments(options: Namespace, *names: str) -> dict[str, Any]:
    """Give the flags that say how to read the source, and some others, as the keyword arguments of a function."""
    reading = [name for name in ("dual", "dilation", "start", "repair") if name in options]
    return {name: getattr(options, name) for name in (*reading, *names)}


def add_repair(parser: ArgumentParser) -> None:
    """Add --repair."""
    parser.add_argument("--repair", action="store_true", help="first find the exact bank that rounded taps stand for")


def add_digits(parser: ArgumentParser) -> None:
    """Add --digits."""
    parser.add_argument("--digits", type=int, metavar="N", help="round correctly to N significant digits")


def add_workers(parser: ArgumentParser) -> None:
    """Add --jobs and --scheduler."""
    parser.add_argument("--jobs", type=int, metavar="N", help="share the work among N local processes")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="share the work on the Dask cluster at ADDRESS")


def add_json(parser: ArgumentParser) -> None:
    """Add --json."""
    parser.add_argument("--json", action="store_true", help="print JSON in place of text")


def add_output(parser: ArgumentParser, what: str) -> None:
    """Add the flags that end most commands: --json, -o, which writes `what`, and --limit."""
    add_json(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help=f"write to FILE, whole or not at all: {what}")
    add_limit(parser)


def add_limit(parser: ArgumentParser) -> None:
    """Add --limit."""
    names = ", ".join(field.name for field in fields(Limits))
    parser.add_argument(
        "--limit",
        type=_limit,
        action="append",
        default=[],
        metavar="NAME=N",
        help=f"change a limit on the size of the work; NAME is one of {names}",
    )


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.strip().partition("=")
    if not re.fullmatch(r"\d[\d_,]{0,24}", value):
        raise argparse.ArgumentTypeError("expected NAME=N, such as field_degree=512")
    return name.replace("-", "_"), int(re.sub("[_,]", "", value))
