"""Certificates as readable text: rows of a label and a value."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from laurent import Laurent
from numfield._internal import abbreviate, command, extra_room, import_on_demand, option

from .bank_text import note_lines, title
from .base import BankCertificate, FilterBank
from .defect import Json

if not import_on_demand(globals()):
    from html import escape

ReportRows: TypeAlias = Iterator[tuple[str, object]]

_COMPLETIONS = {"orthogonal": "an orthogonal bank", "tight": "a tight frame", "biorthogonal": "a biorthogonal bank"}


@extra_room()
def certificate_text(bank: FilterBank, filters: Iterable[str] = ()) -> str:
    """Write a bank's certificate, after any lines that show its filters."""
    certificate = bank.certificate
    facts = certificate.to_dict()
    rows = [*identity_rows(certificate), *tier_rows(facts), *side_rows(facts)]
    ending = [] if certificate else [f"FAILED: {certificate.failure}"]
    return "\n".join([title(bank), *note_lines(bank), *filters, *row_lines(rows), *ending, ""])


def row_lines(rows: Iterable[tuple[str, object]]) -> list[str]:
    """Write rows with their values under one another."""
    return [f"{label:23} {value}" for label, value in rows]


def report_html(text: str) -> str:
    """Set a report for a notebook: its first line is a heading, and its rows of a label and a value are a table."""
    heading, *lines = text.splitlines()
    left = 'style="text-align: left"'
    rows = []
    for line in lines:
        is_row = len(line) > 24 and line[0] != " " and line[22:24] == "  " and line[24] != " "
        if is_row or line.startswith("perfect reconstruction"):
            rows.append(f"<tr><th {left}>{escape(line[:23].strip())}</th><td {left}>{escape(line[24:])}</td></tr>")
        else:
            rows.append(f'<tr><td colspan="2" {left}>{escape(line)}</td></tr>')
    return f"<table><caption {left}><b>{escape(heading)}</b></caption>{''.join(rows)}</table>"


def identity_rows(certificate: BankCertificate) -> ReportRows:
    """Say whether a bank reconstructs, or what a low-pass alone completes to."""
    bank, defect = certificate.bank, certificate.defect
    if not bank.is_lowpass_only:
        proof = f"yes: {certificate.proof}" if certificate.tier == "enclosure" else "yes, certified exactly"
        yield "perfect reconstruction", proof if defect is None else f"NO: off by {defect._size_text()}"
        return
    if defect is not None:
        label = "dual to each other" if bank.dual else "orthogonal"
        yield label, f"no: off by {defect._size_text()}{_inner_product_text(bank)}"
    if certificate.kind == "dual-frame":
        yield "completes to", f"a dual frame, with {option('frame')}; not to a biorthogonal bank"
    elif certificate.kind is not None:
        yield "completes to", _COMPLETIONS[certificate.kind]
    elif certificate and bank.dimension > 1 and not bank.dual and certificate.sum_rules != 0:
        yield "completes to", f"no tight frame that is known at once; `{command('complete', 'SOURCE')}` looks for one"
    elif certificate:
        yield "completes to", "no bank" if bank.dual else "no orthogonal bank or tight frame that could be shown"


def _inner_product_text(bank: FilterBank) -> str:
    """Give the inner product of the two low-pass filters, if its three digits are not those of 1."""
    lowpass, dual = bank.lowpass, bank.analysis[0]
    if not (isinstance(lowpass, Laurent) and isinstance(dual, Laurent)):
        return ""
    inner = (dual * lowpass.adjoint())[0] * bank.dilation
    return f"; the inner product is {inner.decimal(3)}, not 1" if abs(complex(inner - 1)) > 0.005 else ""


def tier_rows(facts: Json) -> ReportRows:
    """Say how the taps are known, and in which field they lie."""
    yield "tier", facts["tier"]
    if facts["tier"] != "rounded":
        yield "field", abbreviate(facts["field"], 300)


def side_rows(facts: Json) -> ReportRows:
    """Give each side's orders, smoothness and filters. Rounded taps get what they appear to have."""
    apparent = facts.get("apparent") or {}
    is_rounded = facts["tier"] == "rounded"
    yield from _one_side_rows(facts, apparent, is_rounded, "", "")
    if facts["dual"] is not None:
        yield from _one_side_rows(facts["dual"], apparent.get("dual") or {}, is_rounded, "dual ", "~")
    if not apparent:
        yield from _system_rows(facts)


def _one_side_rows(exact: Json, apparent: Json, is_rounded: bool, prefix: str, mark: str) -> ReportRows:
    side = exact | apparent
    if apparent or not is_rounded:
        if side["sum_rules"] is not None:
            yield f"{prefix}sum rules", side["sum_rules"]
        if any(order is not None for order in side["vanishing_moments"]):
            moments = ", ".join("undefined" if n is None else str(n) for n in side["vanishing_moments"])
            yield f"{prefix}vanishing moments", moments
    if not apparent:
        yield from _function_rows(side, prefix)
    for k, ((low, high), kind) in enumerate(zip(side["support"], side["symmetry"])):
        if isinstance(low, list):
            text = f"support from {tuple(low)} to {tuple(high)}, {_group_text(kind)}"
        else:
            text = f"support [{low}, {high}], {_symmetry_text(kind)}"
        yield (f"b{k}" if k else "a") + mark, text


def _group_text(group: Json | None) -> str:
    if group is None:
        return "in a hyperplane"
    if group["order"] == 1:
        return "no symmetry"
    kind = f", {group['type']}" if group["type"] else ""
    return f"{group['order']} symmetries{kind} about ({', '.join(group['centre'])})"


def _symmetry_text(value: Json | list[object] | None) -> str:
    if isinstance(value, list):
        return "each entry has symmetry, compatibly"
    return "no symmetry" if value is None else f"{value['type']} about {value['centre']}"


def _system_rows(facts: Json) -> ReportRows:
    """Say what the wavelets are; nothing where the filters already fail, or are still to be chosen."""
    is_open = facts["lowpass_only"] and facts["kind"] not in ("orthogonal", "biorthogonal")
    if facts["system"] is not None or not (facts["failure"] or facts["tier"] == "rounded" or is_open):
        yield "system in L^2", f"{facts['system'] or 'undecided'}: {facts['system_reason']}"


def _function_rows(side: Json, prefix: str) -> ReportRows:
    """Give the smoothness and the stability of one side's φ."""
    if (text := _sobolev_text(side)) is not None:
        yield f"{prefix}Sobolev exponent", text
    if side["stable_shifts"] is not None:
        yield f"{prefix}stable shifts", "yes" if side["stable_shifts"] else "no"


def _sobolev_text(side: Json) -> str | None:
    """Give φ's exponent where it is known, and the filter's where that is only a bound on it."""
    bound, own = side["sobolev"], side["sobolev_of_phi"]
    own_text = None if own is None else f"{own:z.4f}"
    if bound is None:
        return own_text and f"phi's own is {own_text}"
    if side["stable_shifts"] or own_text == f"{bound:z.4f}":
        return f"{bound:z.4f}"
    if own is None:  # the nine places are rounded to nearest, so only one unit less is sure to be below the exponent
        return f"at least {_rounded_down(bound - 1e-9)}"
    return f"at least {_rounded_down(bound)} by the filter; phi's own is {own_text}"


def _rounded_down(exponent: float) -> str:
    """Write a number of nine places to four."""
    return f"{round(exponent * 10**9) // 10**5 / 10**4:.4f}"
