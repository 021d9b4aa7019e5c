"""The command `design`."""

from argparse import ArgumentParser, Namespace

from numfield._internal import import_on_demand

from ..options import Command, add_output, add_workers
from ..output import deliver, fail, tell, wants_json

if not import_on_demand(globals()):
    from filterbank._internal import certificate_text, filter_lines
    from splitting import design

    from ..._writing.files import json_text, to_json
    from ..workers import workers

_DESCRIPTION = """Find the symmetric low-pass filters, with dilation 2 and sum 1, whose tight frame needs only two
framelets, each symmetric or antisymmetric. The low-pass is given M sum rules and K unknown coefficients, the equations
for those are solved exactly, and each bank is printed with its certificate. Exit 1 if there is none."""


def _flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--sum-rules", type=int, metavar="M", required=True, help="the order of the low-pass's sum rules")
    add("--vanishing-moments", type=int, metavar="N", required=True, help="the vanishing moments of each framelet")
    add("--terms", type=int, metavar="K", required=True, help="the number of the low-pass's unknown coefficients")
    add("--complex", action="store_true", help="allow a low-pass with complex coefficients")
    add_workers(parser)
    add_output(parser, "the banks, as a JSON list of bank files")


def _run(options: Namespace) -> int:
    with workers(options) as executor:
        found = design(options.sum_rules, options.vanishing_moments, options.terms, options.complex, executor)
    if wants_json(options):
        tell(found.notes)
        deliver(options, json_text(to_json(found)))
    else:
        notes = "".join(f"note: {note}\n" for note in found.notes)
        banks = [certificate_text(bank, filter_lines(bank, None)) for bank in found]
        deliver(options, "\n".join(filter(None, [notes, *banks])))
    if not found:
        lowpass = "isolated low-pass" if found.notes else "low-pass"
        return fail(f"no {lowpass} of this form has two symmetric framelets", 1)
    return 0


DESIGN = Command(
    "design",
    "low-pass filters that have two symmetric framelets",
    _DESCRIPTION,
    "design --sum-rules 3 --vanishing-moments 3 --terms 3",
    _flags,
    _run,
)
