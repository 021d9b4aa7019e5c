"""The command `boundary`."""

from argparse import ArgumentParser, Namespace

from numfield._internal import import_on_demand

from ..options import Command, add_digits, add_output, add_repair
from ..output import deliver, wants_json

if not import_on_demand(globals()):
    from ..._commands.boundary import boundary
    from ..._writing.files import json_text

_DESCRIPTION = """Compute the edge filters and preconditioners of Cohen, Daubechies and Vial, which fit a two-band
orthogonal bank of 2N taps to an interval. They are exact for a short filter in a small field, and else every digit is
proven. The interior low-pass h sums to sqrt(2), and gives output i from x[2i - N + 1] on. At each end, row k of a band
has N + 2k + 1 entries and gives output k, all counted from that end. The preconditioners act once, before the first
level, on the N first and the N last samples."""


def _flags(parser: ArgumentParser) -> None:
    source = "an orthogonal bank or its low-pass: a family's name (sym8), a file, - for standard input, or taps"
    parser.add_argument("source", metavar="SOURCE", help=source)
    add_repair(parser)
    add_digits(parser)
    add_output(parser, "the tables in JSON")


def _run(options: Namespace) -> None:
    tables = boundary(options.source, options.digits, repair=options.repair)
    deliver(options, json_text(tables.to_dict()) if wants_json(options) else f"{tables}\n")


BOUNDARY = Command(
    "boundary",
    "edge filters for an orthogonal bank on an interval",
    _DESCRIPTION,
    "boundary sym8 --digits 30",
    _flags,
    _run,
)
