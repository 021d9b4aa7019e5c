"""Parsing a command line, running its command, and the exit status."""

import argparse
import atexit
import gc
import re
import sys
from argparse import Namespace
from collections.abc import Iterable
from functools import partial
from typing import Any, NoReturn

from numfield import CertificationError, ExactwaveError, ImpossibleError, InputError, limits
from numfield._internal import abbreviate, command_line_words, extra_room, import_on_demand

from .._version import __version__
from .commands import COMMANDS
from .output import fail, print_whole
from .ticker import ticking

if not import_on_demand(globals()):
    import textwrap
    from difflib import get_close_matches

    from lifting._internal import LANGUAGES

    from .._commands.show import FORMATS

_COMMANDS = {command.name: command for command in COMMANDS}
_OBJECTS_PER_COLLECTION = 100_000  # more than a short command makes; Python's own is 700 to 2,000
_DESCRIPTION = """Construct, verify and repair wavelet and framelet filter banks with no rounding error.

A filter is a(z) = sum of a[k]*z^k, and a low-pass sums to 1. Taps at another scale are rescaled, with a note.
Most commands take a SOURCE: a family's name, a file, an expression in z or a list of taps.
`exactwave COMMAND --help` says what a command does."""
_EPILOG = """examples:
  exactwave show db4
  exactwave repair "[0.482963, 0.836516, 0.224144, -0.129410]"
  exactwave complete "((1+z)/2)^3"

Exit status: 0 done; 1 the mathematical answer is no; 2 the input is unreadable or past a limit."""


@extra_room()
def main(arguments: list[str] | None = None) -> int:
    """Run one command, and give its exit status."""
    if arguments is None:  # the process is ours: what the imports build need not be searched for garbage, even at exit
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        atexit.register(gc.freeze)
    try:
        options = _parse(sys.argv[1:] if arguments is None else arguments)
        with limits(**dict(getattr(options, "limit", []))), command_line_words(), ticking():
            return _COMMANDS[options.command].run(options) or 0
    except BrokenPipeError:
        return 141
    except KeyboardInterrupt:
        return 130
    except ImpossibleError as error:
        return fail(error, 1)
    except CertificationError as error:
        return fail(error, 3)
    except (ExactwaveError, OSError) as error:
        return fail(error, 2)
    except MemoryError:
        return fail("out of memory", 2)
    except Exception as error:
        return fail(f"internal error: {type(error).__name__}: {error}", 3)


class _Formatter(argparse.HelpFormatter):
    def _fill_text(self, text: str, width: int, indent: str) -> str:
        """Wrap each paragraph to the screen, but leave the lines of examples as they are."""
        paragraphs = [
            paragraph
            if paragraph.startswith("example")
            else textwrap.fill(" ".join(paragraph.split()), width, break_on_hyphens=False)
            for paragraph in text.split("\n\n")
        ]
        return "\n\n".join(paragraphs)


class _CommandLineParser(argparse.ArgumentParser):
    def __init__(self, **settings: Any):
        # argparse makes a formatter to check each flag, and one that has no width imports shutil to ask for it.
        super().__init__(formatter_class=partial(_Formatter, width=80), **settings)

    def format_help(self) -> str:
        """Write the help, as wide as the screen is."""
        self.formatter_class = _Formatter
        return super().format_help()

    def error(self, message: str) -> NoReturn:
        choice = re.search(r"invalid choice: '([^']*)'(.*)", message)
        offered = [word for word in (*_COMMANDS, *FORMATS, *LANGUAGES) if choice and word in choice[2]]
        raise InputError(f"{message}{_close(choice[1], offered) if choice else ''} (see `{self.prog} --help`)")

    def _print_message(self, message: str, file: object = None) -> None:
        print_whole(message)  # the help or the version; argparse itself would ignore a full disk


def _close(word: str, known: Iterable[str]) -> str:
    return "".join(f"; did you mean {close}?" for close in get_close_matches(word, known, n=1))


def _flags_of(command: str) -> list[str]:
    parser = argparse.ArgumentParser()
    _COMMANDS[command].add_flags(parser)
    return [flag for action in parser._actions for flag in action.option_strings]


def _stray_message(words: list[str], command: str) -> str:
    """Say what is wrong with the words that a command does not take."""
    flags = {name: _flags_of(name) for name in _COMMANDS}
    flag = words[0].partition("=")[0]
    if others := [name for name in flags if flag in flags[name] and name != command]:
        return f"{command} has no {flag}, which is a flag of {', '.join(others)}"
    message = f"unrecognized arguments: {abbreviate(' '.join(word.strip() for word in words), 200)}"
    if flag.startswith("--"):
        return message + _close(flag, set(flags[command]) - {flag})
    return f"{message}; put quotes round a source that has spaces in it"


def _parse(arguments: list[str]) -> Namespace:
    parser = _CommandLineParser(
        prog="exactwave",
        description=_DESCRIPTION,
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"exactwave {__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    named = _COMMANDS.get(arguments[0]) if arguments else None
    for command in COMMANDS if named is None else [named]:
        subparser = subparsers.add_parser(
            command.name,
            help=command.summary,
            description=command.description,
            epilog=f"example:\n  exactwave {command.example}",
            allow_abbrev=False,
        )
        if command.name in arguments:  # flags may import their command's code
            command.add_flags(subparser)
    if not arguments:
        parser.print_help()
        parser.exit()
    # An expression may begin with a minus. With a space before it, argparse takes it for no option.
    is_option = re.compile(r"--([a-z].*)?|-h|-o.*|-", re.DOTALL).fullmatch
    options, stray = parser.parse_known_args(
        [f" {word}" if word.startswith("-") and not is_option(word) else word for word in arguments]
    )
    if stray:
        raise InputError(f"{_stray_message(stray, options.command)} (see `exactwave {options.command} --help`)")
    return options
