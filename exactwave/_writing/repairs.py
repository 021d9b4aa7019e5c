"""A repair as a bank file."""

from filterbank._internal import Json

from .._repair.result import Repair
from .bank_file import bank_json


def repair_json(repair: Repair) -> Json:
    """The filters that the table had, and the key `repair`."""
    table = bank_json(repair.bank, repair._written_digits)
    if repair._written_digits is None:
        table.pop("decimal_places", None)
    if repair.lowpass_only:
        table |= {side: table[side][:1] for side in ("primal", "dual") if side in table}
    return table | {"repair": repair.to_dict()}
