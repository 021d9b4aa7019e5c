"""The commands that only display: `show`, `plot` and `list`."""

from argparse import ArgumentParser, Namespace

from numfield._internal import import_on_demand

from ..options import Command, add_digits, add_json, add_limit, add_output, add_repair, add_source, arguments
from ..output import deliver, tell_note, wants_json

if not import_on_demand(globals()):
    import textwrap

    from ..._catalogue.families import families
    from ..._commands.convert import wavelist
    from ..._commands.plot import plot
    from ..._commands.show import FORMATS, show
    from ..._writing.files import json_text

_SHOW = """Print a bank's filters, exactly or correctly rounded, without verifying them. The low-pass a(z) sums to 1;
b1, b2, ... are the high-pass filters, and a ~ marks the analysis side. Only the format pywt has another convention:
PyWavelets' four lists, in which a low-pass sums to sqrt(2) and the analysis filters are reversed."""
_PLOT = """Draw the refinable function phi, which has integral 1, each wavelet, and the filters' frequency responses;
for the dual side too. A low-pass alone is completed first. The picture is made in floats, and needs Matplotlib."""
_LIST = """List the families whose names any command takes as its SOURCE. Each bank is computed from its definition,
and those that PyWavelets also has keep its names, signs and order of taps."""


def _show_flags(parser: ArgumentParser) -> None:
    add_source(parser)
    add_repair(parser)
    formats = "text for people (the default), a bank file in JSON, LaTeX, PyWavelets' lists in JSON, or a C header"
    parser.add_argument("--format", type=str.lower, choices=FORMATS, default="text", help=formats)
    add_digits(parser)
    add_output(parser, "the bank in the --format, but a bank file in JSON in place of text")


def _show(options: Namespace) -> None:
    format = "json" if options.format == "text" and wants_json(options) else options.format
    on_note = None if format == "text" else tell_note  # a text has its notes in it
    deliver(options, show(options.source, format, options.digits, on_note=on_note, **arguments(options)))


def _plot_flags(parser: ArgumentParser) -> None:
    add_source(parser)
    add_repair(parser)
    what = "write the picture to FILE, whose ending names the format: .png, .svg or .pdf"
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help=what)
    add_limit(parser)


def _plot(options: Namespace) -> None:
    plot(options.source, options.output, on_note=tell_note, **arguments(options))


def _list(options: Namespace) -> None:
    lines = [
        *(f"{label:16} {description}" for label, description in families().items()),
        "\n-dD sets the dilation. Past the exact tier, a bank is known through enclosures, and every digit is proven.",
        "\nPyWavelets' names (all but dmey, which is no exact bank):",
        textwrap.fill(" ".join(wavelist()), 100, initial_indent="  ", subsequent_indent="  "),
    ]
    names = {"families": families(), "pywavelets": wavelist()}
    deliver(options, json_text(names) if options.json else "\n".join([*lines, ""]))


SHOW = Command(
    "show", "a bank for people or programs", _SHOW, "show sym8 --format pywt --digits 30", _show_flags, _show
)
PLOT = Command(
    "plot", "the refinable function, wavelets and frequency responses", _PLOT, "plot ghm -o ghm.png", _plot_flags, _plot
)
LIST = Command("list", "the named families", _LIST, "list", add_json, _list)
