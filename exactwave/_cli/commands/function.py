"""The command `function`."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from numfield import InputError
from numfield._internal import import_on_demand

from ..options import Command, add_digits, add_output, add_repair, add_source, arguments
from ..output import deliver, tell, wants_json

if not import_on_demand(globals()):
    from filterbank._internal import DEFAULT_DIGITS, HOLDER_SECONDS

    from ..._commands.refinable import Refinable, refinable
    from ..._writing.files import json_text
    from ..._writing.values import Answers, answers_json, answers_text, grid_csv

_DESCRIPTION = """Compute numbers of the refinable function phi(x) = d * sum of a[k]*phi(d*x - k), where the low-pass a
sums to 1 and phi has integral 1, and of the wavelets psi(x) = d * sum of b[k]*phi(d*x - k). They are exact, or have
only proven digits. Exit 1 if the function is not smooth enough for the question."""
_JUMPS = "where the function jumps, the grid has its limit from the right"


def _orders(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"\s*[-+]?\d{1,18}\s*((,\s*[-+]?\d{1,18}\s*){2})?", text):
        raise ArgumentTypeError("it takes one order, such as 1, or three, such as 0,1,0")
    return tuple(map(int, text.split(",")))


def _flags(parser: ArgumentParser) -> None:
    add_source(parser)
    add_repair(parser)
    add = parser.add_argument
    add("--at", action="append", default=[], metavar="X", help="give phi's value at a rational point, such as 1/3")
    add("--grid", type=int, metavar="N", help="give phi's values at all multiples of 1/N, as CSV")
    add("--derivative", type=int, metavar="K", help="with --at or --grid: take the K-th derivative")
    add("--wavelet", type=int, metavar="L", help="with --at or --grid: take wavelet L, counted from 1, in place of phi")
    add("--moments", type=int, metavar="N", help="give the integrals of x^n*phi(x), for n from 0 to N")
    add(
        "--connection",
        type=_orders,
        metavar="N",
        help="give the integrals of phi(x - l) times phi's N-th derivative; or for three orders, such as 0,1,0, those "
        "of the product of these derivatives of phi(x), phi(x - l) and phi(x - m)",
    )
    add("--holder", action="store_true", help="give proven bounds on phi's Hoelder exponent")
    add("--seconds", type=float, metavar="S", help=f"with --holder: the time to spend (default {HOLDER_SECONDS:g})")
    add_digits(parser)
    add_output(parser, "the numbers in JSON; a grid as CSV, unless FILE ends in .json")


def _check(options: Namespace) -> None:
    others = options.at or options.holder or options.moments is not None or options.connection is not None
    if len(options.at) > 1:
        raise InputError("--at takes one point; --grid gives many")
    if options.grid is not None and others:
        raise InputError("--grid writes a table of its own: ask the other questions apart")
    for flag in ("derivative", "wavelet"):
        if getattr(options, flag) is not None and not options.at and options.grid is None:
            raise InputError(f"--{flag} goes with --at or --grid")
    if options.seconds is not None and not options.holder:
        raise InputError("--seconds goes with --holder")


def _answers(phi: Refinable, options: Namespace) -> Answers:
    answers = Answers(phi.bank, phi.support, options.wavelet, options.derivative or 0)
    for x in options.at:
        answers.point = x.strip()
        if options.wavelet is None:
            answers.value = phi.value(x, answers.derivative)
        else:
            answers.value = phi.wavelet_value(x, options.wavelet, answers.derivative)
    if options.grid is not None:
        answers.grid = phi.grid(options.grid, options.wavelet, answers.derivative)
    if options.moments is not None:
        answers.moments = phi.moments(options.moments)
    if options.connection is not None:
        answers.orders, answers.connection = options.connection, phi.connection(*options.connection)
    if options.holder:
        answers.holder = phi.holder(HOLDER_SECONDS if options.seconds is None else options.seconds)
    return answers


def _run(options: Namespace) -> None:
    _check(options)
    wants_exact = options.at or options.moments is not None or options.connection is not None
    digits = DEFAULT_DIGITS if options.digits is None and not wants_exact else options.digits
    phi = refinable(options.source, digits=digits, **arguments(options))
    try:
        answers = _answers(phi, options)
    finally:
        tell(phi.notes)
    remarks = [_JUMPS] if options.grid is not None and phi.has_jumps(answers.derivative) else []
    tell(remarks)
    if not (wants_exact or options.holder or options.grid):
        tell(["ask for numbers with --at, --grid, --moments, --connection or --holder"])
    if digits is None and not answers.is_exact:
        tell([f"the exact numbers are too large to write, so these are {DEFAULT_DIGITS} proven digits of each"])
    if options.grid is not None and not (options.json or str(options.output).lower().endswith(".json")):
        deliver(options, grid_csv(answers, digits or DEFAULT_DIGITS))
    elif wants_json(options):
        deliver(options, json_text(answers_json(answers, digits) | {"notes": [*phi.notes, *remarks]}))
    else:
        deliver(options, answers_text(answers, digits))


FUNCTION = Command(
    "function",
    "exact values, moments and smoothness of the refinable function and the wavelets",
    _DESCRIPTION,
    "function db3 --at 1/2 --derivative 1",
    _flags,
    _run,
)
