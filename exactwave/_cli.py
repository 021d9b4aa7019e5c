"""The command line."""

import io
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from filterbank._names import printable
from lifting import symbolic_schemes
from numfield import CertificationError, ExactwaveError, ImpossibleError, InputError, limits
from numfield._errors import optional, require_integer
from numfield._limits import check_limit
from splitting import Design, design

from . import _reports
from ._arguments import parse_arguments
from ._commands import complete, lift
from ._disk import write_file
from ._families import families, pywavelets_names
from ._files import json_text, parse_json, to_json
from ._plot import plot
from ._show import show
from ._sources import one_bank, read_source


def main(arguments: list[str] | None = None) -> int:
    """Run one command, and give its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            options = parse_arguments(sys.argv[1:] if arguments is None else arguments)
            with limits(**dict(getattr(options, "limit", []))):
                return _COMMANDS[options.command](options) or 0
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        return 141
    except KeyboardInterrupt:
        return 130
    except ImpossibleError as error:
        return _fail(error, 1)
    except CertificationError as error:
        return _fail(error, 3)
    except (ExactwaveError, OSError) as error:
        return _fail(error, 2)
    except MemoryError:
        return _fail("out of memory", 2)
    except Exception as error:
        return _fail(f"internal error: {type(error).__name__}: {error}", 3)


def _fail(reason: object, status: int) -> int:
    print("exactwave:", "\n".join(map(printable, str(reason).split("\n"))), file=sys.stderr)
    return status


def _tell(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"note: {printable(note)}", file=sys.stderr)


def _deliver(options: Namespace, text: str) -> None:
    """Print a text, or write it to the output file."""
    if options.output in (None, "-"):
        sys.stdout.write(text)
    else:
        write_file(options.output, text.encode())


def _wants_json(options: Namespace) -> bool:
    return bool(options.json or options.output)


def _read(options: Namespace, tell: bool) -> Any:
    """The source, read once. `tell` prints the reader's notes."""
    value = read_source(options.source, options.dual, getattr(options, "dilation", None), options.start)
    if tell:
        _tell(getattr(value, "notes", ()))
    return value


@contextmanager
def _executor(options: Namespace) -> Iterator[Any]:
    if options.jobs is not None and options.scheduler is not None:
        raise InputError("give --jobs or --scheduler, not both")
    if options.scheduler is not None:
        try:
            client = optional("distributed", "dask").Client(options.scheduler, timeout=10)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {options.scheduler}: {error}") from None
        with client:
            yield client.get_executor(pure=False)
    elif options.jobs is not None and require_integer("--jobs", options.jobs, 1) > 1:
        from concurrent.futures import ProcessPoolExecutor

        with ProcessPoolExecutor(min(options.jobs, 4 * (os.cpu_count() or 1))) as pool:
            yield pool
    else:
        yield None


def _complete(options: Namespace) -> None:
    bank = complete(
        options.source,
        options.dual,
        options.dilation,
        dual_sum_rules=options.dual_sum_rules,
        method=options.method,
        basis=options.basis and parse_json(options.basis),
        start=options.start,
    )
    if _wants_json(options):
        _tell(bank.notes)
    _deliver(options, json_text(to_json(bank)) if _wants_json(options) else _reports.completed_text(bank))


def _verify(options: Namespace) -> int:
    value = _read(options, tell=False)
    is_list = isinstance(value, Design) and len(value) > 0
    certificates = [bank.certificate for bank in (value if is_list else [one_bank(value)])]
    failures = [certificate.failure for certificate in certificates if certificate.failure]
    if not _wants_json(options):
        _deliver(options, "\n".join(map(_reports.certificate_text, certificates)))
        return int(bool(failures))
    _tell(note for certificate in certificates for note in certificate.bank.notes)
    facts = [certificate.to_dict() | {"notes": list(certificate.bank.notes)} for certificate in certificates]
    _deliver(options, json_text(facts if is_list else facts[0]))
    return _fail(failures[0], 1) if failures else 0


def _design(options: Namespace) -> int:
    with _executor(options) as executor:
        found = design(options.sum_rules, options.vanishing_moments, options.terms, options.complex, executor)
    if _wants_json(options):
        _tell(found.notes)
        _deliver(options, json_text(to_json(found)))
    else:
        notes = "".join(f"note: {note}\n" for note in found.notes)
        _deliver(options, "\n".join(filter(None, [notes, *map(_reports.completed_text, found)])))
    if not found:
        return _fail(f"no {'isolated ' * bool(found.notes)}low-pass of this form has two symmetric framelets", 1)
    return 0


def _progress(schemes: Iterable[Any], estimate: int) -> Iterable[Any]:
    from tqdm import tqdm

    bar: Iterable[Any] = tqdm(schemes, total=estimate, unit=" schemes", leave=False)
    return bar


def _lift(options: Namespace) -> None:
    if options.symbols or options.relation or options.highpass:
        _lift_symbols(options)
        return
    if options.emit and (options.all or options.json):
        raise InputError("--emit writes the code of one scheme, so it goes with neither --all nor --json")
    source = _read(options, tell=False)
    branch = None if options.branch is None else options.branch.lower().replace(",", " ").split()
    with _executor(options) as executor:
        progress = _progress if sys.stderr.isatty() else None
        lifting = lift(source, options.all, options.digits, branch=branch, executor=executor, progress=progress)
    _tell(getattr(source, "notes", ()))
    if options.constant_scale:
        lifting = replace(lifting, schemes=tuple(scheme.with_constant_scale() for scheme in lifting))
    if options.emit:
        _deliver(options, lifting[0].emit(options.emit, lifting.name or "lifting"))
    else:
        _deliver(options, json_text(to_json(lifting)) if _wants_json(options) else _reports.lifting_text(lifting))


def _lift_symbols(options: Namespace) -> None:
    if options.json or options.emit or options.digits or options.branch or options.dual or options.constant_scale:
        raise InputError("schemes with symbols are printed as text: only --all, --highpass, --relation and -o apply")
    schemes = []
    for scheme in symbolic_schemes(options.source, options.highpass, options.relation, options.symbols):
        schemes.append(scheme)
        check_limit("schemes", len(schemes), "a list of {} lifting schemes or more")
        if not options.all and len(schemes) == 36:
            break
    _deliver(options, _reports.symbolic_text(schemes if options.all else [min(schemes, key=lambda s: len(str(s)))]))


def _show(options: Namespace) -> None:
    format = "json" if options.format == "text" and _wants_json(options) else options.format
    _deliver(options, show(_read(options, tell=format != "text"), format, options.digits))


def _plot(options: Namespace) -> None:
    plot(_read(options, tell=True), options.output)


def _list(options: Namespace) -> None:
    if options.json:
        sys.stdout.write(json_text({"families": families(), "pywavelets": pywavelets_names()}))
        return
    import textwrap

    print(*(f"{label:16} {description}" for label, description in families().items()), sep="\n")
    print(
        "\n-dD sets the dilation. Past the exact tier, a bank is known through enclosures, and every digit is proven."
    )
    print("\nPyWavelets' names (all but dmey, which is no exact bank):")
    print(textwrap.fill(" ".join(pywavelets_names()), 100, initial_indent="  ", subsequent_indent="  "))


_COMMANDS: dict[str, Callable[[Namespace], int | None]] = {
    "complete": _complete,
    "verify": _verify,
    "design": _design,
    "lift": _lift,
    "show": _show,
    "plot": _plot,
    "list": _list,
}
