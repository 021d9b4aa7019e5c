"""The command `repair`."""

from argparse import ArgumentParser, Namespace

from numfield._internal import import_on_demand

from ..options import Command, add_digits, add_output, add_source, arguments
from ..output import deliver, tell, wants_json

if not import_on_demand(globals()):
    from ..._commands.repair import repair
    from ..._writing.files import json_text
    from ..._writing.repairs import repair_json

_DESCRIPTION = """Find the exact bank that a table of rounded or mistyped taps stands for. The outcome is `identified`
where the digits pin down one bank; `nearest` for an exact bank beside a table with free parameters; and `polished`
for decimals in which the identity holds to 30 digits. Each typo and each change is named. The bank is printed with its
low-pass summing to 1, and distances are at the table's own scale. Exit 1 if no bank is near enough."""


def _flags(parser: ArgumentParser) -> None:
    add_source(parser)
    add_digits(parser)
    how_far = "how far a tap may move (default: 1e-4, or ten units of the last place)"
    parser.add_argument("--tolerance", type=float, metavar="T", help=how_far)
    add_output(parser, "the bank, as a bank file in JSON that also says what was done")


def _run(options: Namespace) -> None:
    found = repair(options.source, **arguments(options, "digits", "tolerance"))
    if wants_json(options):
        tell([*found.bank.notes, *found._summary()])
    deliver(options, json_text(repair_json(found)) if wants_json(options) else f"{found}\n")


REPAIR = Command(
    "repair",
    "from a table of decimals to an exact bank",
    _DESCRIPTION,
    'repair "[0.482963, 0.836516, 0.224144, -0.129410]"',
    _flags,
    _run,
)
