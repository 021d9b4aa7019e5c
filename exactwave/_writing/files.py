"""Whatever can be saved, as the text of a file."""

import json
from collections.abc import Sequence
from typing import TypeAlias

from filterbank import FilterBank
from filterbank._internal import Json
from lifting import Lifting
from numfield import InputError
from splitting import Design

from .._repair.result import Repair
from .bank_file import bank_json
from .lifting_file import lifting_json
from .repairs import repair_json

Saveable: TypeAlias = FilterBank | Sequence[FilterBank] | Lifting


def to_json(value: Saveable | Repair, digits: int | None = None) -> Json | list[object]:
    """Write a bank, a list of banks, a `Lifting` or a `Repair` as JSON values."""
    if isinstance(value, Lifting):
        return lifting_json(value)
    if isinstance(value, Repair):
        return repair_json(value)
    if isinstance(value, Design | list | tuple):
        return [to_json(bank, digits) for bank in value]
    if not isinstance(value, FilterBank):
        raise InputError(f"only a bank, a list of banks or a lifting can be saved, not a {type(value).__name__}")
    return bank_json(value, digits)


def json_text(data: object) -> str:
    """Write JSON values as the text of a file."""
    return json.dumps(data, indent=1) + "\n"
