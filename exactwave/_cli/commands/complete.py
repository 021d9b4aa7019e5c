"""The command `complete`."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from numfield._internal import import_on_demand

from ..options import Command, add_digits, add_output, add_repair, add_source, arguments
from ..output import deliver, tell, wants_json

if not import_on_demand(globals()):
    from extension._internal import METHODS
    from filterbank import FilterBank
    from filterbank._internal import certificate_text, filter_lines, readable_lines

    from ..._commands.complete import complete
    from ..._writing.files import json_text, to_json

_DESCRIPTION = """Find the high-pass filters of a low-pass, prove exactly that the bank reconstructs, and print it with
its certificate. The bank is biorthogonal if there is a dual, and orthogonal if the low-pass is; otherwise it is a tight
frame with as few filters as can be reached. It is symmetric wherever the low-pass is. The low-pass a(z) is scaled to
sum 1; b1, b2, ... are the high-pass filters, and a ~ marks the analysis side. Exit 1 says why no such bank exists."""
_PASSED_ON = ("dual_sum_rules", "method", "basis", "vanishing_moments", "frame", "complex", "symmetric", "optimise")


def _flags(parser: ArgumentParser) -> None:
    add_source(parser)
    add = parser.add_argument
    add(
        "--dual-sum-rules",
        type=int,
        metavar="N",
        help="make a biorthogonal bank, by the shortest dual with N sum rules",
    )
    add("--method", type=str.lower, choices=METHODS, help="a biorthogonal bank's construction (default: the shorter)")
    add(
        "--basis",
        metavar="E",
        help="a matrix such as [[1,1],[1,-1]] for which E*a/E is symmetric, for a matrix low-pass",
    )
    add("--vanishing-moments", type=int, metavar="N", help="make a frame whose wavelets all have N vanishing moments")
    add("--frame", action="store_true", help="make a dual frame from two low-pass filters that need not be dual")
    add("--complex", action="store_true", help="let the framelets be complex where that saves a filter")
    add("--symmetric", action="store_true", help="keep the symmetry, even where the frame then needs more filters")
    add("--optimise", "--optimize", action="store_true", help="choose a well conditioned bank, with its bands in order")
    add_repair(parser)
    add_digits(parser)
    add_output(parser, "the bank, as a bank file in JSON")


def _run(options: Namespace) -> None:
    bank = complete(options.source, digits=options.digits, rounded=False, **arguments(options, *_PASSED_ON))
    if wants_json(options):
        tell(bank.notes)
        deliver(options, json_text(to_json(bank, options.digits)))
    else:
        deliver(options, certificate_text(bank, _filter_lines(bank, options.digits)))


def _filter_lines(bank: FilterBank, digits: int | None) -> list[str]:
    if digits is not None:
        return [*filter_lines(bank, digits), f"correctly rounded to {digits} digits"]
    return readable_lines(bank) if sys.stdout and sys.stdout.isatty() else filter_lines(bank, bank._default_digits)


COMPLETE = Command(
    "complete", "from a low-pass to a certified bank", _DESCRIPTION, 'complete "((1+z)/2)^3"', _flags, _run
)
