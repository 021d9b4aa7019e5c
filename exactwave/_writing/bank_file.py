"""Writing a bank file."""

from filterbank import FilterBank
from filterbank._internal import AnyFilter, Json, ScalarFilter, dilation_json, filter_text
from laurent import MultiLaurent

from .._reading.json_values import BANK_FORMAT, LATTICE_FORMAT, THETA_FORMAT


def filter_json(value: AnyFilter | MultiLaurent, digits: int | None) -> str | list[list[str]]:
    """A filter as text or rows of text, exact or rounded."""
    if isinstance(value, ScalarFilter | MultiLaurent):
        return filter_text(value, digits)
    return [[filter_text(entry, digits) for entry in row] for row in value.rows]


def _format(bank: FilterBank) -> str:
    """Name the oldest format that holds a bank, so that every release which knows enough can read it."""
    if bank.dimension > 1:
        return LATTICE_FORMAT
    return BANK_FORMAT if bank.theta == 1 else THETA_FORMAT


def bank_json(bank: FilterBank, digits: int | None = None) -> Json:
    """A bank as JSON values. An enclosed one is rounded, to 17 digits by default."""
    digits = digits or bank._default_digits
    table: Json = {
        "format": _format(bank),
        "name": bank.name,
        "kind": bank.kind or bank.stated_kind or bank.certificate.kind,
        "dilation": dilation_json(bank),
        "decimal_places": digits or bank.decimal_places,
    }
    for key, side in (("primal", bank.primal), ("dual", bank.dual)):
        table[key] = side and [filter_json(one, digits) for one in side]
    table["theta"] = None if bank.theta == 1 else filter_text(bank.theta, digits)
    return {key: item for key, item in table.items() if item is not None or key == "kind"}
