"""`boundary`: the edge filters of a bank on an interval."""

from __future__ import annotations

from filterbank import Boundary
from filterbank._internal import boundary_of
from numfield._internal import check_digits, extra_room, import_on_demand

from .._catalogue.needs import Need
from .._reading.sources import one_bank
from .banks import opened

if not import_on_demand(globals()):
    from .._reading.kinds import Source


@extra_room()
def boundary(source: Source, digits: int | None = None, *, repair: bool = False) -> Boundary:
    """Compute the edge filters and preconditioners of Cohen, Daubechies and Vial.

    They are the tables for a program of your own. To transform a signal, `wavedec` with ``mode="interval"`` needs none.

    Parameters
    ----------
    source : Source
        A two-band orthogonal bank with a vanishing moment, or its low-pass: a name, a file, taps or a bank.
    digits : int, optional
        The significant digits to which the entries are written. By default they are exact for a short filter in a
        small field, such as db2, db3 and coif1, and else have 17. Any entry gives more by its method `decimal`.
    repair : bool
        First turn rounded taps into the exact bank that they stand for, as `repair` does.

    Returns
    -------
    Boundary
        The tables `interior`, `left.low`, `left.high`, `right.low`, `right.high` and `precondition`.

    Raises
    ------
    InputError
        If the source cannot be read, or is a frame, a biorthogonal bank or one with other than two scalar filters.
    ImpossibleError
        If the taps are rounded or not orthogonal, or have no vanishing moment.

    Examples
    --------
    >>> boundary("sym8").left.low[0][0].decimal(30)
    '0.928113625956516891449143637816'
    """
    if digits is not None:
        check_digits(digits)
    with opened(source, Need.DIGITS, repair=repair) as value:
        return boundary_of(one_bank(value, Need.DIGITS), digits)
