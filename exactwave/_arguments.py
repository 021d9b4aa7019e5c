"""The command line's arguments and help."""

import argparse
import re
from dataclasses import fields
from difflib import get_close_matches
from typing import Any, NoReturn

from extension._biorthogonal_banks import METHODS
from lifting._emit import LANGUAGES
from lifting._euclid import OPTIONS
from numfield import InputError, Limits

from ._show import FORMATS
from ._version import __version__

_SOURCE = "a file, - for standard input, a family's name (db4), or a low-pass as an expression or a list of taps"
_COMMANDS = {
    "complete": ("from a low-pass to a certified bank", 'complete "((1+z)/2)^3"'),
    "verify": ("the certificate of a bank", "verify db2 --json"),
    "design": (
        "low-pass filters that have two symmetric framelets",
        "design --sum-rules 3 --vanishing-moments 3 --terms 3",
    ),
    "lift": ("the most stable lifting scheme found, or every Euclidean one", "lift cdf97 --digits 20"),
    "show": ("a bank for people or programs", "show sym8 --format pywt --digits 30"),
    "plot": ("the refinable function, wavelets and frequency responses", "plot ghm -o ghm.png"),
    "list": ("the named families", "list"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        known = [*_COMMANDS, *FORMATS, *LANGUAGES, *(flag for flag in _flags if flag.startswith("--"))]
        word = re.search(r"invalid choice: '([^']*)'|unrecognized arguments: (\S+)", message)
        close = get_close_matches(word[1] or word[2] or "", known, n=1) if word else []
        raise InputError(f"{message}{f'; did you mean {close[0]}?' if close else ''} (see `{self.prog} --help`)")

    def add_argument(self, *names: str, **options: Any) -> argparse.Action:
        _flags.update(names)
        return super().add_argument(*names, **options)


_flags: set[str] = set()


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.strip().partition("=")
    if not re.fullmatch(r"\d[\d_,]{0,24}", value):
        raise argparse.ArgumentTypeError("expected NAME=N, such as field_degree=512")
    return name.replace("-", "_"), int(re.sub("[_,]", "", value))


def parse_arguments(arguments: list[str]) -> argparse.Namespace:
    """The parsed command line."""
    parser = _Parser(
        prog="exactwave",
        description="Construct and verify wavelet and framelet filter banks with no rounding error.",
        epilog="Exit status: 0 done; 1 the mathematical answer is no; 2 the input is unreadable or past a limit.",
    )
    parser.add_argument("--version", action="version", version=f"exactwave {__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    commands = {
        name: subparsers.add_parser(
            name,
            help=summary,
            description=summary[0].upper() + summary[1:] + ".",
            epilog=f"example:\n  exactwave {example}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        for name, (summary, example) in _COMMANDS.items()
    }

    def add(names: str, *flags: str, **options: Any) -> None:
        for name in names.split():
            commands[name].add_argument(*flags, **options)

    readers = "complete verify lift show plot"
    add(readers, "source", metavar="SOURCE", help=_SOURCE)
    add(readers, "--dual", metavar="EXPR", help="the dual low-pass")
    add("complete verify show plot", "--dilation", type=int, metavar="D", help="the dilation (default 2)")
    add(readers, "--start", type=int, metavar="K", help="the index of the first tap of a list (default 0)")
    add("complete", "--dual-sum-rules", type=int, metavar="N", help="find the shortest dual with N sum rules")
    add(
        "complete",
        "--method",
        type=str.lower,
        choices=METHODS,
        help="for a biorthogonal bank (default: the shorter)",
    )
    add("complete", "--basis", metavar="E", help="a constant matrix that reveals symmetry, such as [[1,1],[1,-1]]")
    add("design", "--sum-rules", type=int, metavar="M", required=True, help="the order of the sum rules")
    add("design", "--vanishing-moments", type=int, metavar="N", required=True, help="of each framelet")
    add("design", "--terms", type=int, metavar="K", required=True, help="the number of unknown coefficients")
    add("design", "--complex", action="store_true", help="allow complex coefficients")
    add("lift", "--all", action="store_true", help="every Euclidean scheme")
    add(
        "lift",
        "--branch",
        metavar="OPTIONS",
        help=f"one Euclidean scheme, by a comma-separated list of {', '.join(OPTIONS)}",
    )
    add(
        "lift",
        "--emit",
        type=str.lower,
        choices=LANGUAGES,
        metavar="LANGUAGE",
        help=f"write code: {', '.join(LANGUAGES)}",
    )
    add("lift", "--constant-scale", action="store_true", help="turn a power of z in the scale into steps")
    add("lift", "--symbols", metavar="NAMES", help="SOURCE is an analysis low-pass with these symbols in its taps")
    add(
        "lift",
        "--highpass",
        metavar="EXPR",
        help="with --symbols: the analysis high-pass (default: the orthogonal one)",
    )
    add(
        "lift",
        "--relation",
        action="append",
        default=[],
        metavar="EXPR",
        help="with --symbols: an expression that equals 0",
    )
    add("show", "--format", type=str.lower, choices=FORMATS, default="text", help="(default text)")
    add("lift show", "--digits", type=int, metavar="N", help="round correctly to N significant digits")
    add("lift design", "--jobs", type=int, metavar="N", help="share the work among N local processes")
    add("lift design", "--scheduler", metavar="ADDRESS", help="share the work on a Dask cluster")
    add("complete verify design lift show list", "--json", action="store_true", help="print JSON")
    add("complete verify design lift show", "-o", "--output", metavar="FILE", help="write a file, atomically")
    add("plot", "-o", "--output", metavar="FILE", required=True, help="the picture: .png, .svg or .pdf")
    limits = ", ".join(field.name for field in fields(Limits))
    add(
        f"{readers} design",
        "--limit",
        type=_limit,
        action="append",
        default=[],
        metavar="NAME=N",
        help=f"change a limit: {limits}",
    )
    # An expression may begin with a minus. With a space before it, argparse takes it for no option.
    is_option = re.compile(r"--([a-z].*)?|-h|-o.*|-", re.DOTALL).fullmatch
    return parser.parse_args(
        [f" {word}" if word.startswith("-") and not is_option(word) else word for word in arguments]
    )
