"""Matrix splitting with symmetry, and the dyadic framelets made with it."""

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from ._design import Design, design
    from ._framelets import split_framelets
    from ._split import Splitting, split

__all__ = ["Design", "Splitting", "design", "split", "split_framelets"]
