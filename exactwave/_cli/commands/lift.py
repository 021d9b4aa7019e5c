"""The command `lift`."""

from argparse import ArgumentParser, Namespace

from numfield import InputError
from numfield._internal import import_on_demand

from ..options import Command, add_digits, add_output, add_repair, add_source, add_workers, arguments
from ..output import deliver, tell, wants_json

if not import_on_demand(globals()):
    from lifting._internal import LANGUAGES, OPTIONS, symbolic_text

    from ..._commands.lift import lift
    from ..._writing.files import json_text, to_json
    from ..workers import workers

_DESCRIPTION = """Factor the analysis filters of a two-band bank into lifting steps, and print the most stable scheme
found, with its costs. The even samples are s and the odd ones d: a predict step adds a filter of s to d, an update step
adds a filter of d to s, and at the end each is scaled. The constants are exact, correctly rounded, or short binary
fractions. SOURCE may also be lifting steps. Exit 1 if the filters have no scheme."""
_PASSED_ON = ("all", "digits", "branch", "bits", "mirror", "jpeg2000_scale", "constant_scale")


def _flags(parser: ArgumentParser) -> None:
    add_source(parser, dilation=False)
    add = parser.add_argument
    add("--all", action="store_true", help="give every scheme of Euclid's algorithm")
    add(
        "--branch",
        metavar="OPTIONS",
        help=f"give one Euclidean scheme, by its choices with commas: {', '.join(OPTIONS)}",
    )
    add("--emit", type=str.lower, choices=LANGUAGES, metavar="LANGUAGE", help=f"write code in {', '.join(LANGUAGES)}")
    add("--bits", type=int, metavar="B", help="make the steps' constants multiples of 2^-B, for shifts and adds")
    add("--mirror", action="store_true", help="mirror the signal's ends; even lengths get the scheme that codecs use")
    add("--jpeg2000-scale", action="store_true", help="scale by 1/K and K, so that the low band has gain 1")
    add("--constant-scale", action="store_true", help="turn a power of z in the final scale into steps")
    add("--symbols", metavar="NAMES", help="take SOURCE as an analysis low-pass with these symbols in its taps")
    add("--highpass", metavar="EXPR", help="with --symbols: the analysis high-pass (default: the orthogonal one)")
    add("--relation", action="append", default=[], metavar="EXPR", help="with --symbols: an expression that equals 0")
    add_repair(parser)
    add_digits(parser)
    add_workers(parser)
    add_output(parser, "the schemes, as a lifting file in JSON; with --emit the code, and with --symbols the text")


def _run(options: Namespace) -> None:
    if options.symbols or options.relation or options.highpass:
        if options.json or options.emit:
            raise InputError("schemes with symbols are printed as text, so neither --json nor --emit applies")
        given = arguments(options, *_PASSED_ON, "highpass", "relation")
        deliver(options, symbolic_text(lift(options.source, symbols=options.symbols, **given)) + "\n")
        return
    if options.emit and (options.all or options.json):
        raise InputError("--emit writes the code of one scheme, so it goes with neither --all nor --json")
    with workers(options) as executor:
        lifting = lift(options.source, executor=executor, **arguments(options, *_PASSED_ON))
    tell(lifting.notes)
    if options.emit:
        deliver(options, lifting[0].emit(options.emit, lifting.name or "lifting"))
    else:
        deliver(options, json_text(to_json(lifting)) if wants_json(options) else f"{lifting}\n")


LIFT = Command(
    "lift", "lifting steps for a two-band bank, and their code", _DESCRIPTION, "lift cdf97 --digits 20", _flags, _run
)
