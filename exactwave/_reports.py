"""Banks, certificates and schemes as readable text."""

from collections.abc import Sequence
from typing import Any

from filterbank import Bank
from filterbank._decimals import decimal_text
from filterbank._names import printable
from laurent import LaurentMatrix
from lifting import Lifting, SymbolicScheme
from numfield._errors import abbreviate

from ._files import filter_json

_KIND_NAMES = {
    "orthogonal": "orthogonal bank",
    "tight": "tight frame",
    "biorthogonal": "biorthogonal bank",
    "dual-frame": "dual frame",
}
_STEPS = {"predict": "predict  d += ({}) s", "update": "update   s += ({}) d", "swap": "swap     s, d = d, s"}


def labelled_filters(bank: Any) -> list[tuple[str, Any]]:
    """The filters as a, b1, b2, ... and a~, b1~, ..."""
    sides = (("", bank.primal), ("~", bank.dual or ()))
    return [((f"b{k}" if k else "a") + mark, value) for mark, side in sides for k, value in enumerate(side)]


def _title(bank: Any) -> str:
    kind = (
        "low-pass filter" + "s" * (bank.dual is not None)
        if bank.is_lowpass_only
        else _KIND_NAMES.get(bank.kind, "filters")
    )
    size = f", multiplicity {bank.multiplicity}" * (bank.multiplicity > 1)
    return f"{printable(bank.name) + ': ' if bank.name else ''}{kind}, dilation {bank.dilation}{size}"


def _note_lines(bank: Any) -> list[str]:
    return [f"note: {printable(note)}" for note in bank.notes]


def _filter_lines(bank: Any, digits: int | None) -> list[str]:
    lines = []
    for label, value in labelled_filters(bank):
        text = filter_json(value, digits)
        if isinstance(value, LaurentMatrix):
            lines += [f"  {label}[{j},{k}](z) = {entry}" for j, row in enumerate(text) for k, entry in enumerate(row)]
        else:
            lines.append(f"  {label + '(z)':6} = {text}")
    return lines


def bank_text(bank: Any, digits: int | None = None, exact_degree: int | None = None) -> str:
    """A bank's filters, and which tier they come from. Nothing is verified."""
    rounding = "" if digits is None else f"; shown correctly rounded to {digits} digits"
    if isinstance(bank, Bank):
        tier = (
            "exact"
            if bank.decimal_places is None or bank.certificate.rounding is None
            else "rounded decimals, as given"
        )
    elif exact_degree:
        tier = f"exact, in a field of degree {exact_degree} (--format json has the exact taps)"
    else:
        tier = "enclosure (every digit is proven)"
    return "\n".join([_title(bank), *_note_lines(bank), f"tier: {tier}{rounding}", *_filter_lines(bank, digits), ""])


def completed_text(bank: Any) -> str:
    """A bank with its certificate."""
    filters = _filter_lines(bank, None if isinstance(bank, Bank) else 17)
    return "\n".join([_title(bank), *_note_lines(bank), *filters, *_certificate_lines(bank.certificate), ""])


def certificate_text(certificate: Any) -> str:
    """A certificate."""
    return "\n".join([_title(certificate.bank), *_note_lines(certificate.bank), *_certificate_lines(certificate), ""])


def _symmetry_text(value: Any) -> str:
    if isinstance(value, list):
        return "each entry has symmetry, compatibly"
    return "no symmetry" if value is None else f"{value['type']} about {value['centre']}"


def _certificate_lines(certificate: Any) -> list[str]:
    facts = certificate.to_dict()
    if facts["lowpass_only"] and facts["failure"]:
        rows = []
    elif facts["lowpass_only"]:
        admits = {
            "dual-frame": "no biorthogonal bank: the two are not dual",
            None: "no orthogonal bank or tight frame that could be shown",
        }
        rows = [
            (
                "completes to",
                admits.get(facts["kind"])
                or f"{'an' if facts['kind'] == 'orthogonal' else 'a'} {_KIND_NAMES[facts['kind']]}",
            )
        ]
    elif facts["tier"] != "enclosure":
        rows = [("perfect reconstruction", "yes, certified exactly" if facts["perfect_reconstruction"] else "NO")]
    else:
        rows = [("perfect reconstruction", f"yes: {facts['proof']}")]
    rows += [("tier", facts["tier"]), ("field", abbreviate(facts["field"], 300))]
    for prefix, mark, side in (("", "", facts), ("dual ", "~", facts["dual"])):
        if side is not None:
            rows.append((f"{prefix}sum rules", side["sum_rules"]))
            if side["vanishing_moments"]:
                moments = ", ".join("undefined" if n is None else str(n) for n in side["vanishing_moments"])
                rows.append((f"{prefix}vanishing moments", moments))
            if side["sobolev"] is not None:
                rows.append((f"{prefix}Sobolev exponent", f"{side['sobolev']:.4f}"))
            for k, ((low, high), kind) in enumerate(zip(side["support"], side["symmetry"])):
                rows.append(((f"b{k}" if k else "a") + mark, f"support [{low}, {high}], {_symmetry_text(kind)}"))
    return [f"{label:23} {value}" for label, value in rows] + [f"FAILED: {facts['failure']}"] * bool(facts["failure"])


def lifting_text(lifting: Lifting) -> str:
    """The schemes, each with its costs. An exact constant that is not rational gets its decimals too."""

    def lines_of(template: str, value: Any) -> list[str]:
        if not lifting.exact:
            return [template.format(decimal_text(value, lifting.digits or 0))]
        about = (
            []
            if value._field.degree == 1 and value._radicand is None
            else [f"           = {decimal_text(value, 20)} to 20 digits"]
        )
        return [template.format(value), *about]

    tier = "exact" if lifting.exact else f"correctly rounded to {lifting.digits} digits"
    count = f"{len(lifting)} lifting scheme{'s' * (len(lifting) != 1)}"
    lines = [f"{printable(lifting.name) + ': ' if lifting.name else ''}{count}, {tier}"]
    lines += ["Start with s[n] = x[2n] and d[n] = x[2n+1]; (z s)[n] = s[n+1]."]
    for place, scheme in enumerate(lifting, 1):
        costs = f"{scheme.multiplications} multiplications, {scheme.additions} additions"
        sizes = f"largest constant {scheme.largest_constant:.4g}, error growth {scheme.error_growth:.3g}"
        lines += ["", f"scheme {place}: {costs}, {sizes}"]
        for step in scheme.steps:
            lines += lines_of(f"  {_STEPS[step.kind]}", step.filter) if step.kind != "swap" else [f"  {_STEPS['swap']}"]
        for half, factor in zip("sd", scheme.scale):
            lines += lines_of(f"  scale    {half} *= {{}}", factor)
    return "\n".join([*lines, ""])


def symbolic_text(schemes: Sequence[SymbolicScheme]) -> str:
    """Schemes with symbolic taps."""
    lines = []
    for place, scheme in enumerate(schemes, 1):
        conditions = f", where none of these vanishes: {'; '.join(map(str, scheme.denominators))}" * bool(
            scheme.denominators
        )
        lines += [
            f"scheme {place}{conditions}",
            *(f"  {_STEPS[step.kind].format(step.filter)}" for step in scheme.steps),
        ]
        lines += [f"  scale    {half} *= {factor}" for half, factor in zip("sd", scheme.scale)] + [""]
    return "\n".join(lines)
