"""The command `verify`."""

from argparse import ArgumentParser, Namespace
from shlex import quote

from numfield._internal import import_on_demand

from ..options import Command, add_output, add_source, arguments
from ..output import deliver, fail, tell, wants_json

if not import_on_demand(globals()):
    from ..._commands.verify import verify
    from ..._writing.files import json_text

_DESCRIPTION = """Check by exact arithmetic whether a bank reconstructs, and print its kind, field, sum rules, vanishing
moments, symmetry and smoothness. Of a low-pass alone, say what it completes to. Rounded or wrong taps get the size of
their error, the name that they match and a diagnosis. Filters are polynomials in z, and the low-pass is scaled to sum
1; a ~ marks the analysis side. Exit 1 if the bank is wrong, or only rounded."""
_LONGEST_ARGUMENT = 100  # that is repeated in a command to copy


def _flags(parser: ArgumentParser) -> None:
    add_source(parser)
    add = parser.add_argument
    add("--norms", type=int, metavar="L", help="add the norm of each band's synthesis sequence, for L levels")
    add("--bounds", action="store_true", help="add proven bounds on the factor by which one level changes the energy")
    add_output(parser, "the certificate and the findings, in JSON")


def _source_words(options: Namespace) -> str:
    """Repeat the source as it was given, for another command."""
    words = []
    for flag in ("source", "dual", "dilation", "start"):
        if (value := getattr(options, flag)) is not None:
            text = str(value).strip()
            is_short = len(text) <= _LONGEST_ARGUMENT and text.isprintable()
            word = quote(text) if is_short else flag.upper()
            words.append(word if flag == "source" else f"--{flag} {word}")
    return " ".join(words)


def _run(options: Namespace) -> int:
    found = verify(options.source, each=True, **arguments(options, "norms", "bounds"))
    verdicts = found if isinstance(found, list) else [found]
    failed = [verdict for verdict in verdicts if not verdict]
    if not wants_json(options):
        source = "SOURCE" if isinstance(found, list) else _source_words(options)
        deliver(options, "\n".join(verdict._text(source) + "\n" for verdict in verdicts))
        return int(bool(failed))
    tell(note for verdict in verdicts for note in verdict.notes)
    facts = [verdict.to_dict() | {"notes": list(verdict.notes)} for verdict in verdicts]
    deliver(options, json_text(facts if isinstance(found, list) else facts[0]))
    return fail(failed[0].failure, 1) if failed else 0


VERIFY = Command("verify", "the certificate of a bank", _DESCRIPTION, "verify db2 --json", _flags, _run)
