"""A bank in several dimensions, with the types that its parts have there."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, cast

from laurent import DilationMatrix, MultiLaurent
from numfield import InputError
from numfield._internal import import_on_demand

from .defect import Json
from .layout import BankShape

if not import_on_demand(globals()):
    from laurent import SymmetryGroup


class LatticeSides(NamedTuple):
    """The filters and the dilation of a bank whose dilation is a matrix."""

    primal: Sequence[MultiLaurent]
    analysis: Sequence[MultiLaurent]
    dilation: DilationMatrix


def on_lattice(bank: BankShape) -> LatticeSides | None:
    """Give the parts of a bank whose dilation is a matrix; None for a bank in one dimension."""
    dilation: object = bank.dilation
    if not isinstance(dilation, DilationMatrix):
        return None
    primal, analysis = (cast(Sequence[MultiLaurent], side) for side in (bank.primal, bank.analysis))
    return LatticeSides(primal, analysis, dilation)


def require_one_dimension(bank: BankShape, what: str) -> None:
    """Refuse a bank in several dimensions, for some work."""
    if (sides := on_lattice(bank)) is not None:
        raise InputError(
            f"{what} is for banks in one dimension, but this one has {sides.dilation.dimension}, "
            f"with the dilation {sides.dilation}"
        )


def group_json(group: SymmetryGroup) -> Json:
    """Write a symmetry group as JSON values. `type` is its symmetry under the reflection in `centre`."""
    kinds = {1: "symmetric", -1: "antisymmetric", None: None}
    centre = [str(x) for x in group.centre] if group.order > 1 else None
    return {"order": group.order, "type": kinds[group.sign], "centre": centre}
